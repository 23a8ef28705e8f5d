"""Small faults in a nut's ratings and rigidity, which only its closest relatives in the catalog can show."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ballscrew_checks.calibration import FITTED, calibration
from ballscrew_checks.evidence.designs import scaled_alike
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import MODELLED, RATINGS, RIGIDITY, Nut, nuts_of
from ballscrew_checks.evidence.odds import Hearing, Testimony
from ballscrew_checks.evidence.precision import printed_steps
from ballscrew_checks.evidence.witnesses import Kinship
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rule
from ballscrew_checks.wording import departure, percent

# One ball more or less in a turn moves a rating by 3%, and the nut's body adds to its rigidity.
LEAST_DEVIATIONS = (math.log(1.035), math.log(1.035), math.log(1.065))
# Fewer cannot show how closely the catalog's nuts agree.
_FEWEST_SIZES = 3
_ROUNDS = 3
# With no ball printed, its relatives may be other designs.
_WITHOUT_BALL = 10
_TIE = 2.0
_SPREADS = 1.5
# The other rating moves along where it is off by this share of the deviation, and by over two balls in a turn.
_ALONG, _OF_DESIGN = 0.4, 0.06
_WITNESSES = {
    Kinship.SAME_TRACK: "which has the same ball track",
    Kinship.TWIN: "which has the same ball track",
    Kinship.SAME_BALL: "a near size with the same ball",
    Kinship.SAME_SERIES: "a near size of its series",
    Kinship.SAME_VENDOR: "a near size of another series",
}


@rule(
    "ratings",
    "warning",
    BALL_SCREWS,
    threshold=f"A misprint makes the figures {FITTED.rating_odds:g} times as likely as none does "
    f"({FITTED.rigidity_odds:g} times for rigidity, and {_WITHOUT_BALL} times that with no ball printed), "
    f"and the value lies over {percent(LEAST_DEVIATIONS[0])} "
    f"({percent(LEAST_DEVIATIONS[2])}) and a step of its column's last digit from the expected one. Never a figure "
    "that a second nut of the same size prints too or bears out with other turns, nor a rating that the other follows "
    f"by {_ALONG:.0%} of the way.",
)
def figures_agree(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Ca, C0a and rigidity stand to each other as they do in the nut's relatives, scaled to its size and turns.

    A difference in the design moves all three, and a misprint only one. How closely relatives agree is measured in the
    catalog itself, for each two series, and each column's rounding is allowed for.
    """
    nuts = sorted(nuts_of(rows), key=lambda nut: nut.row["row_id"])
    if len({nut.size for nut in nuts}) < _FEWEST_SIZES:
        return
    hearing, least = Hearing(nuts), _least_deviations(nuts)
    limits = np.array(
        [calibration().rigidity_odds if name == RIGIDITY else calibration().rating_odds for name in MODELLED]
    )
    limits = limits * np.array([[1 if nut.ball_known else _WITHOUT_BALL] for nut in nuts])
    for attempt in range(_ROUNDS):
        testimony = hearing.testimony()
        for column, name in enumerate(MODELLED if attempt == 0 else ()):
            yield Examined([nuts[place].row for place in np.flatnonzero(testimony.odds[:, column])], name)
        is_far = np.abs(testimony.deviation) > np.maximum(least, _SPREADS * testimony.spread)
        excess = testimony.odds / limits * is_far * _stands_alone(testimony)
        odd = np.flatnonzero(excess.max(axis=1) > 1).tolist()
        # One misprint makes its witnesses look odd too, so each size gives up only its oddest nut at a time.
        for alike in grouped(odd, lambda place: nuts[place].size).values():
            place = max(alike, key=lambda place: excess[place].max())
            columns = np.flatnonzero(excess[place] > max(1, excess[place].max() / _TIE)).tolist()
            for at, column, diagnosis in _blamed(place, columns, excess, testimony):
                hearing.set_aside(at, column)
                yield _suspect(nuts, at, column, testimony, diagnosis)
        if len(odd) == len({nuts[place].size for place in odd}):
            break


def _stands_alone(testimony: Testimony) -> np.ndarray:
    """Whether the other rating stays where it is. Where it moves along, the nut is of another design."""
    along = testimony.shared * np.sign(testimony.deviation)
    return np.asarray(along < np.maximum(_OF_DESIGN, _ALONG * np.abs(testimony.deviation)))


def _is_undoubted(nut: Nut) -> bool:
    return nut.row.doubted.keys().isdisjoint((*MODELLED, "ball_diameter_mm", "lead_mm", "circuits", "loaded_turns"))


def _least_deviations(nuts: Sequence[Nut]) -> np.ndarray:
    """Infinite for a figure that another bears out: two slips are not alike, and a copied one has rules of its own."""
    least = np.full((len(nuts), len(MODELLED)), np.inf)
    for column, name in enumerate(MODELLED):
        steps = printed_steps((nut.row for nut in nuts if nut.row.trusted(name)), name)
        borne_out = _printed_twice(nuts, name) | scaled_alike(nuts, name)
        for place, nut in enumerate(nuts):
            if nut.row in steps and nut not in borne_out and _is_undoubted(nut):
                least[place, column] = max(LEAST_DEVIATIONS[column], 1.2 * steps[nut.row] / nut.row[name])
    return least


def _printed_twice(nuts: Sequence[Nut], name: str) -> set[Nut]:
    """For the same size, or with both ratings for another lead, which hardly changes them."""
    groups = [*grouped(nuts, lambda nut: (nut.size, nut.track.loaded_turns, nut.row[name])).values()]
    if name in RATINGS:
        groups += grouped(nuts, lambda nut: (nut.size[0], nut.track.loaded_turns, *map(nut.row.get, RATINGS))).values()
    return {nut for group in groups if len(group) > 1 for nut in group}


def _blamed(
    place: int, columns: list[int], excess: np.ndarray, testimony: Testimony
) -> Iterator[tuple[int, int, Diagnosis | None]]:
    """The odd figures. Of two that speak only against each other, both if they share a track, and else neither."""
    for column in columns:
        witness = int(testimony.witness[place, column])
        is_mutual = testimony.witness[witness, column] == place
        is_tie = is_mutual and excess[witness, column] > max(1, excess[place, column] / _TIE)
        if not is_tie:
            yield place, column, Diagnosis.UNKNOWN if columns[1:] else None
        elif testimony.kinship[place, column] <= Kinship.TWIN:
            yield from ((each, column, Diagnosis.NEIGHBOUR) for each in (place, witness))


def _suspect(
    nuts: Sequence[Nut], place: int, column: int, testimony: Testimony, diagnosis: Diagnosis | None
) -> Suspect:
    nut, name, deviation = nuts[place], MODELLED[column], float(testimony.deviation[place, column])
    witness, kinship = nuts[testimony.witness[place, column]], Kinship(testimony.kinship[place, column])
    expected = Estimate(
        nut.row[name] / math.exp(deviation), min(2 * float(testimony.spread[place, column]), 0.7 * abs(deviation))
    )
    why = f"it is {departure(deviation)} what its other figures give, going by {witness.name}, {_WITNESSES[kinship]}"
    return Suspect(nut.row, name, expected, why, diagnosis=diagnosis)
