"""Nuts of one catalog that share a size and a ball, whatever their turns."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from ballscrew_checks.calibration import FITTED, calibration
from ballscrew_checks.evidence.blame import Arbiter, Blame
from ballscrew_checks.evidence.designs import scaled_alike
from ballscrew_checks.evidence.digits import gap, last_place, transpositions
from ballscrew_checks.evidence.fit import Fit, fit_field
from ballscrew_checks.evidence.groups import grouped, pairs_of
from ballscrew_checks.evidence.nuts import MODELLED, RATINGS, RIGIDITY, Nut, nuts_of
from ballscrew_checks.evidence.peers import SCATTERS, peer_tolerance
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rule

_FEWEST_PAIRS = 4
_TRANSPOSED_WITHIN = 0.003


@rule(
    "agreement",
    "warning",
    BALL_SCREWS,
    threshold=f"{FITTED.turns_factor - 1:.0%} beyond rounding ({FITTED.rigidity_turns_factor - 1:.0%} for rigidity), "
    f"or {SCATTERS} times the series' median mismatch if that is more; {FITTED.peer_factor - 1:.0%} with under "
    f"{_FEWEST_PAIRS} pairs. Any mismatch that two exchanged digits explain. "
    "Never a figure that a third nut with other turns bears out.",
)
def scales_with_turns(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Nuts of one series that differ only in their turns i have C0a ∝ i, Ca ∝ i^0.86 and rigidity nearly ∝ i."""
    nuts = [nut for nut in nuts_of(rows) if nut.turns_known and nut.ball_known]
    # Other series are left out: they may have copied the misprint.
    arbiters = {family: Arbiter(own) for family, own in grouped(nuts, lambda nut: nut.family).items()}
    for name in MODELLED:
        fits = fit_field(nuts, name)
        for family in grouped((nut for nut in fits if nut.row.trusted(name)), lambda nut: nut.family).values():
            tracks = grouped(family, lambda nut: (nut.size, nut.track.ball_diameter_mm)).values()
            siblings = [group for group in tracks if len({nut.track.loaded_turns for nut in group}) > 1]
            yield Examined([nut.row for group in siblings for nut in group], name)
            yield from _out_of_scale(siblings, name, fits, arbiters[family[0].family])


def _out_of_scale(siblings: list[list[Nut]], name: str, fits: dict[Nut, Fit], arbiter: Arbiter) -> Iterator[Suspect]:
    pairs = [pair for group in siblings for pair in pairs_of(group)]
    mismatches = [abs(fits[first].deviation - fits[second].deviation) for first, second in pairs]
    usual = median(mismatches) if len(pairs) >= _FEWEST_PAIRS else None
    least = math.log(calibration().rigidity_turns_factor if name == RIGIDITY else calibration().turns_factor)
    tolerance = peer_tolerance() if usual is None else max(least, SCATTERS * usual)
    for group in siblings:
        # The reference is the nut nearest to the rest, with the peers' norm as one more voice to settle a tie.
        voices = [0.0, *(fits[nut].deviation for nut in group)]
        sound = [nut for nut in group if nut.row.doubted.keys().isdisjoint(RATINGS)] or group
        reference = min(sound, key=lambda nut: sum(abs(fits[nut].deviation - voice) for voice in voices))
        borne_out = scaled_alike(group, name)
        for nut in (nut for nut in group if nut not in borne_out):
            mismatch, printed = fits[nut].deviation - fits[reference].deviation, nut.row[name]
            per_turn = [other.row[name] / other.track.loaded_turns for other in (nut, reference)]
            # Some vendors make Ca plainly proportional to the turns.
            if abs(mismatch) < 5 * _TRANSPOSED_WITHIN or gap(*per_turn) < _TRANSPOSED_WITHIN:
                continue
            expected = printed / math.exp(mismatch)
            exact = usual is not None and usual < _TRANSPOSED_WITHIN
            slips = [value for value in transpositions(printed) if exact and gap(value, expected) < _TRANSPOSED_WITHIN]
            rounding = (last_place(printed) + last_place(reference.row[name])) / 2
            if not slips and abs(mismatch) <= tolerance + rounding:
                continue
            margin = _TRANSPOSED_WITHIN if slips else rounding + max(_TRANSPOSED_WITHIN, SCATTERS * (usual or 0))
            blame = Blame([nut], is_clear=True) if slips else arbiter.at_fault(nut, reference, name, abs(mismatch))
            for odd in blame.nuts:
                other, error = (reference, mismatch) if odd is nut else (nut, -mismatch)
                turns = f"from {other.track.loaded_turns:g} to {odd.track.loaded_turns:g} turns"
                why = f"{other.row['model']} has the same balls, and gives that when scaled {turns}"
                estimate = Estimate(odd.row[name] / math.exp(error), least if usual is None else margin)
                yield Suspect(odd.row, name, estimate, why, diagnosis=None if blame.is_clear else Diagnosis.NEIGHBOUR)


@rule("agreement", "warning", BALL_SCREWS, threshold="The same track, Ca, C0a and doubted value, as printed.")
def repeats_misprint(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A row that copies the figures of a flagged one has the same misprint, though its own series cannot show it."""
    for copies in grouped(nuts_of(rows), _printed_figures).values():
        for flagged in copies:
            for name, doubt in flagged.row.doubted.items():
                if doubt and name in MODELLED and (printed := flagged.row.printed.get(name)):
                    why = f"{flagged.name} prints the same figures, and is flagged because {doubt.why}"
                    repeats = (nut.row for nut in copies if nut.row.trusted(name) == printed)
                    yield from (replace(doubt, row=row, why=why) for row in repeats)


def _printed_figures(nut: Nut) -> tuple[object, ...]:
    row = nut.row
    # Where the preload is not known, another series may be the preloaded one, for which the figure is right.
    build = row["series"] if row["preloaded"] is None else row["preloaded"]
    return (
        nut.size,
        nut.track.loaded_turns,
        round(nut.track.ball_diameter_mm, 1),
        build,
        *map(row.printed.get, RATINGS),
    )
