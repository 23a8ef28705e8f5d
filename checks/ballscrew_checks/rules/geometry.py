"""A ball screw's dimensions against each other."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from statistics import median

from ballscrew_checks.evidence.digits import gap
from ballscrew_checks.evidence.fit import Fit, fit_ratings, misfit
from ballscrew_checks.evidence.nuts import RATINGS, Nut, nuts_of
from ballscrew_checks.evidence.peers import peer_tolerance
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.mechanics.geometry import BALL_CIRCLE_RISE_IN_BALLS, GROOVE_DEPTH_IN_BALLS
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rule
from ballscrew_checks.wording import label

ROOT, SHAFT, CENTER, BALL = "root_diameter_mm", "shaft_diameter_mm", "ball_center_diameter_mm", "ball_diameter_mm"
# From the inside out, each with its median ratio to the shaft in the shipped catalogs.
_DIAMETERS = {
    ROOT: 0.87,
    SHAFT: 1.0,
    CENTER: 1.035,
    "nut_diameter_mm": 1.8,
    "bolt_circle_mm": 2.3,
    "flange_diameter_mm": 2.75,
}
# The largest ball in the shipped catalogs is 0.8 of its lead.
LARGEST_BALL_IN_LEADS = 0.9
# The shipped rows that print a ball have grooves of 0.98 to 1.26 balls.
GROOVE_IN_BALLS = (0.85, 1.45)
_GROOVE_MARGIN_IN_BALLS = 0.15
_MADE_SIZE = 0.002
INCH_BALL_STEP_MM = 25.4 / 64
_COMMON_BALLS_MM = (0.6, 0.8, 1, 1.2, 1.588, 2, 2.381, 2.5, 2.778, 3.175, 3.969, 4.762, 6.35, 7.144, 7.938, 9.525, 12.7)
SHORTEST_NUT_IN_TRACKS = 0.75
_SINGLE_START_LEAD_IN_DIAMETERS = 0.4


@rule(
    "geometry",
    "error",
    BALL_SCREWS,
    threshold="Strict, but the ball circle may equal the shaft.",
    compares=combinations(_DIAMETERS, 2),
)
def diameter_order(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Root < shaft < ball circle < nut < bolt circle < flange.

    The flag goes on the diameter that agrees least with the rest, among those whose removal restores the order.
    """
    for row in rows:
        sizes = {name: row[name] for name in _DIAMETERS if row[name]}
        if not (broken := _out_of_order(sizes)):
            continue
        culprits = [name for name in sizes if not _out_of_order({n: v for n, v in sizes.items() if n != name})]
        implied = {name: size / _DIAMETERS[name] for name, size in sizes.items()}
        inner = [implied[name] for name in (ROOT, SHAFT, CENTER) if name in implied]
        reference = median(inner if set(broken) <= {ROOT, SHAFT, CENTER} else implied.values())
        name = max(culprits or broken, key=lambda name: gap(implied[name], reference))
        other = broken[0] if name == broken[1] else broken[1]
        side = "smaller" if list(_DIAMETERS).index(name) < list(_DIAMETERS).index(other) else "larger"
        why = f"it must be {side} than the {label(other)} of {sizes[other]:g} mm"
        if name == SHAFT and row["code_lead_mm"] and row["nominal_diameter_mm"] == row[SHAFT]:
            why += "; the model code bears the shaft out, so the track's figures may be those of another size"
            yield Suspect(row, name, _from_the_others(row, name), why, diagnosis=Diagnosis.SHIFTED_ROW)
        else:
            yield Suspect(row, name, _from_the_others(row, name), why)


def _out_of_order(sizes: dict[str, float]) -> tuple[str, str] | None:
    for inner, outer in pairwise(sizes):
        if sizes[inner] > sizes[outer] or (sizes[inner] == sizes[outer] and (inner, outer) != (SHAFT, CENTER)):
            return inner, outer
    return None


def _from_the_others(row: Row, name: str) -> Estimate | None:
    """The root, shaft or ball circle that the ball and one of the other two give."""
    offsets = {ROOT: BALL_CIRCLE_RISE_IN_BALLS - GROOVE_DEPTH_IN_BALLS, SHAFT: 0, CENTER: BALL_CIRCLE_RISE_IN_BALLS}
    other = next((other for other in (SHAFT, CENTER, ROOT) if other != name and row[other]), None)
    if name not in offsets or other is None or not row[BALL]:
        return None
    size = row[other] + (offsets[name] - offsets[other]) * row[BALL]
    return Estimate(size, _GROOVE_MARGIN_IN_BALLS * row[BALL] / size) if size > 0 else None


@rule(
    "geometry",
    "error",
    BALL_SCREWS,
    threshold=f"Ball under {LARGEST_BALL_IN_LEADS} of the lead.",
    compares=[(BALL, "lead_mm")],
)
def ball_fits_lead(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Neighbouring turns of the groove need a ridge between them, so the ball is smaller than the lead."""
    odd = [row for row in rows if row[BALL] and row["lead_mm"] and not _fits_lead(row[BALL], row)]
    return _wrong_balls(rows, {row: f"it does not fit a lead of {row['lead_mm']:g} mm" for row in odd})


@rule(
    "geometry",
    "warning",
    BALL_SCREWS,
    threshold="A multiple of 1/64 in, 0.1 mm or 0.25 mm, to the printed digits.",
    compares=[(BALL,)],
)
def ball_size_exists(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Bearing balls are made in steps of 1/64 inch and in round metric sizes."""
    odd = [row for row in rows if row.trusted(BALL) and not _is_made(row[BALL])]
    return _wrong_balls(rows, dict.fromkeys(odd, "no ball is made in that size"))


def _fits_lead(ball_mm: float, row: Row) -> bool:
    return ball_mm < LARGEST_BALL_IN_LEADS * (row["lead_mm"] or math.inf)


def _is_made(ball_mm: float) -> bool:
    last_place_mm = 0.01 if round(ball_mm, 2) == ball_mm else 0.0015
    steps = ((INCH_BALL_STEP_MM, last_place_mm), (0.1, 1e-6), (0.25, 1e-6))
    return any(abs(math.remainder(ball_mm, step)) < slack for step, slack in steps)


def _ball_misfit(nut: Nut, fits: dict[str, dict[Nut, Fit]], ball_mm: float) -> float:
    if nut.row[CENTER] and nut.row[ROOT]:
        # Squared, as the ratings go with the square of the ball.
        return 2 * gap(ball_mm, nut.track.ball_diameter_mm)
    return misfit(nut, fits, **{BALL: ball_mm})


def _wrong_balls(rows: Sequence[Row], reasons: dict[Row, str]) -> Verdicts:
    if not reasons:
        return
    nuts = {nut.row: nut for nut in nuts_of(rows)}
    fits = fit_ratings(list(nuts.values()))
    sound = [row for row in rows if row[BALL] and row not in reasons and _is_made(row[BALL])]
    for row, why in reasons.items():
        likely = None
        # A ball that the vendor uses with this lead is likelier than any other that fits.
        for sizes in (sorted({other[BALL] for other in sound if other["lead_mm"] == row["lead_mm"]}), _COMMON_BALLS_MM):
            errors = {ball: _ball_misfit(nuts[row], fits, ball) for ball in sizes if row in nuts}
            fitting = [ball for ball, error in errors.items() if error < 2 * peer_tolerance() and _fits_lead(ball, row)]
            likely = likely or min(fitting, key=errors.__getitem__, default=None)
        if likely is None:
            yield Suspect(row, BALL, None, why)
        elif twin := next((other for other in sound if other[BALL] == likely and _rated_alike(other, row)), None):
            yield Suspect(row, BALL, likely, f"{why}, and {twin['model']} has the same ratings with that ball")
        else:
            yield Suspect(row, BALL, Estimate(likely, _MADE_SIZE), f"{why}, and the rest of the row fits {likely:g} mm")


def _rated_alike(first: Row, second: Row) -> bool:
    return all(first[name] == second[name] for name in ("nominal_diameter_mm", "lead_mm", *RATINGS))


@rule(
    "geometry",
    "warning",
    BALL_SCREWS,
    threshold="From {} to {} balls; with no ball printed, less than 1.1 leads.".format(*GROOVE_IN_BALLS),
    compares=[(CENTER, ROOT), (CENTER, ROOT, BALL)],
)
def groove_depth(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """The ball circle lies about one ball above the root."""
    for row in rows:
        center, root, shaft, ball = (row.trusted(name) for name in (CENTER, ROOT, SHAFT, BALL))
        if not center or not root:
            continue
        low, high = [ball * share for share in GROOVE_IN_BALLS] if ball else (0, 1.1 * (row["lead_mm"] or math.inf))
        if low <= center - root <= high:
            continue
        name = ROOT
        if shaft and center - shaft > shaft - root:
            name = CENTER
        elif shaft and ball and 0.15 < (center - shaft) / (center - root) < 0.3:
            name = BALL  # The three diameters agree with each other.
        room = f"a ball of {ball:g} mm" if ball else f"a lead of {row['lead_mm']:g} mm"
        why = f"a ball circle of {center:g} mm over a root of {root:g} mm does not suit {room}"
        from_groove = Estimate((center - root) / GROOVE_DEPTH_IN_BALLS, _GROOVE_MARGIN_IN_BALLS)
        yield Suspect(row, name, from_groove if name == BALL else _from_the_others(row, name), why)


@rule(
    "geometry",
    "warning",
    BALL_SCREWS,
    threshold=f"At least {SHORTEST_NUT_IN_TRACKS} of turns × lead, at leads to {_SINGLE_START_LEAD_IN_DIAMETERS} d.",
)
def nut_holds_turns(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A nut on a single-start thread is at least as long as its turns of balls."""
    for nut in nuts_of(rows):
        (diameter, lead), length = nut.size, nut.row["nut_length_mm"]
        track_mm = nut.track.loaded_turns * lead
        single_start = lead <= _SINGLE_START_LEAD_IN_DIAMETERS * diameter
        if not (length and nut.turns_known and single_start):
            continue
        yield Examined([nut.row], "nut_length_mm")
        if length < SHORTEST_NUT_IN_TRACKS * track_mm:
            why = f"{nut.track.loaded_turns:g} turns at a lead of {lead:g} mm take {track_mm:g} mm"
            yield Suspect(nut.row, "nut_length_mm", None, why)
