"""A nut's rigidity against the contact model and against its twin."""

import math
from collections.abc import Sequence
from statistics import median

from ballscrew_checks.evidence.designs import Miss, by_design
from ballscrew_checks.evidence.digits import last_place
from ballscrew_checks.evidence.fit import fit_field
from ballscrew_checks.evidence.groups import grouped, pairs_of, scatter
from ballscrew_checks.evidence.nuts import DYNAMIC, RIGIDITY, STATIC, Nut, nuts_of
from ballscrew_checks.evidence.peers import SCATTERS
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rule
from ballscrew_checks.wording import percent

# Between two series of the shipped catalogs, the ratio of sound twins varies by up to 4%, rounding apart.
TWIN_TOLERANCE = math.log(1.06)
FEWEST_TWINS = 4
# Well under the factor of 2 by which a figure copied from a preloaded twin is off.
BY_DESIGN = math.log(1.5)
_ALIKE = 0.06


@rule(
    "rigidity",
    "warning",
    BALL_SCREWS,
    threshold=f"As `rating_fits_geometry`; {percent(BY_DESIGN)} where the next size misses alike.",
)
def rigidity_fits_contact(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Rigidity is what Hertz contact gives on the vendor's basis, once the model is calibrated on the nut's peers.

    With no basis stated, it is a preload of 0.1 Ca for a preloaded nut and a load of 0.3 Ca for any other.
    """
    fits = fit_field(nuts_of(rows), RIGIDITY)
    yield Examined([nut.row for nut in fits], RIGIDITY)
    off = [nut for nut, found in fits.items() if nut.row.trusted(RIGIDITY) and found.is_off]
    designed = by_design(
        (Miss(nut.row, nut.row[RIGIDITY], fits[nut].deviation, nut.position) for nut in off), BY_DESIGN, _ALIKE
    )
    for nut in off:
        found, printed = fits[nut], nut.row[RIGIDITY]
        if nut.row not in designed and found.is_off_beyond_rounding(printed):
            basis, ratio = nut.rigidity_basis
            why = f"under a {basis} of {ratio:g} Ca it is {found.describe()}"
            yield Suspect(nut.row, RIGIDITY, found.expected(printed), why)


@rule(
    "rigidity",
    "warning",
    BALL_SCREWS,
    threshold=f"{percent(TWIN_TOLERANCE)} from the median ratio of the two series, or {SCATTERS} median deviations if "
    f"that is more. With under {FEWEST_TWINS} pairs, only that the preloaded nut is the stiffer.",
)
def preloaded_twin(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A preloaded nut is stiffer than the plain nut with the same track and ratings, by the vendor's usual factor.

    The flag goes on the one that lies further from the contact model.
    """
    nuts = nuts_of(rows)
    fits = fit_field(nuts, RIGIDITY)
    pairs = [
        (first, second) if first.row["preloaded"] else (second, first)
        for twins in grouped((nut for nut in fits if nut.row.trusted(RIGIDITY)), _track_and_ratings).values()
        for first, second in pairs_of(twins)
        if bool(first.row["preloaded"]) != bool(second.row["preloaded"])
    ]
    yield Examined([nut.row for pair in pairs for nut in pair], RIGIDITY)
    # Series that print one figure stand or fall together, and the most regular of them knows best.
    misfits = {
        figures: min((fits[nut] for nut in copies), key=lambda fit: fit.norm.tolerance).deviation
        for figures, copies in grouped(fits, _figures).items()
    }
    for series in grouped(pairs, lambda pair: (pair[0].family, pair[1].family)).values():
        ratios = [math.log(preloaded.row[RIGIDITY] / plain.row[RIGIDITY]) for preloaded, plain in series]
        usual = median(ratios) if len(ratios) >= FEWEST_TWINS else None
        tolerance = max(TWIN_TOLERANCE, SCATTERS * scatter(ratios))
        for pair, ratio in zip(series, ratios, strict=True):
            rounding = sum(last_place(nut.row[RIGIDITY]) for nut in pair) / 2
            if (ratio >= -rounding) if usual is None else (abs(ratio - usual) <= tolerance + rounding):
                continue
            odd, twin = sorted(pair, key=lambda nut: -abs(misfits[_figures(nut)]))
            why = f"with its twin {twin.row['model']}, preloaded over plain is {math.exp(ratio):.2f}"
            if usual is None:
                yield Suspect(odd.row, RIGIDITY, fits[odd].expected(odd.row[RIGIDITY]), f"{why}, but must exceed 1")
            else:
                expected = Estimate(twin.row[RIGIDITY] * math.exp(usual if odd is pair[0] else -usual), tolerance)
                yield Suspect(odd.row, RIGIDITY, expected, f"{why}, where the two series have {math.exp(usual):.2f}")


def _figures(nut: Nut) -> tuple[object, ...]:
    return *_track_and_ratings(nut), nut.row[RIGIDITY]


def _track_and_ratings(nut: Nut) -> tuple[object, ...]:
    return nut.size, nut.row["process"], nut.row[DYNAMIC], nut.row[STATIC]
