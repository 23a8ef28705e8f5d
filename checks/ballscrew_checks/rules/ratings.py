"""Ca and C0a against each other and against the geometry."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from ballscrew_checks.calibration import FITTED
from ballscrew_checks.evidence import fit, peers
from ballscrew_checks.evidence.designs import Miss, by_design
from ballscrew_checks.evidence.fit import Fit, fit_ratings, fit_ratio, misfit
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS, STATIC, Nut, nuts_of
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rule
from ballscrew_checks.wording import label, percent

# The model's C0a/Ca falls to 1.2 for a 4 mm screw, and vendors' ratios lie up to 30% under the model's.
MINIATURE_DIAMETER_MM = 8
MINIATURE_EXCESS = 1.15
SWAPPED_SHARE = 0.75
EXPLAINED = math.log(1.08)
OWN_SHARE = 0.6
"""A rating is off by itself where C0a/Ca shows this much of its deviation."""
# In the shipped catalogs, sound nuts whose ball is estimated from the groove miss together by up to 45%, and by up to
# 2 times where the ball is under 1 mm and the groove's last digit is a tenth of it.
TOGETHER, TOGETHER_FROM_GROOVE, TOGETHER_FROM_FINE_GROOVE = math.log(1.3), math.log(1.65), math.log(2.5)
# C0a goes with the number of balls, and Ca with its power 2/3.
TOGETHER_IN_STATIC = 1.5 * TOGETHER
FINE_BALL_MM = 1.0
# A series may mix two designs, such as nuts with and without spacer balls. In the shipped catalogs they lie 40% apart.
BY_DESIGN, _ALIKE = math.log(1.5), 0.1
# A series' smallest sizes have C0a/Ca up to 24% under its trend in the shipped catalogs.
RATIO_TOLERANCE = math.log(1.26)
# C0a/Ca falls with the ball to the power 0.4, and a guessed ball is 10% off.
RATIO_WITHOUT_BALL = 0.04
_RATIO_SPREAD = 0.15
# In squared standard deviations: what it costs to leave one rating unexplained, and the lead that settles it.
_UNEXPLAINED, _CLEAR_LEAD = 9.0, 2.0
_MADE_SIZE = 0.002
_INPUTS = ("ball_diameter_mm", "loaded_turns", "root_diameter_mm", "ball_center_diameter_mm")
PEER_THRESHOLD = (
    f"{FITTED.peer_factor - 1:.0%} from the median of the {peers.NEAREST_SIZES} nearest sizes of the series, or "
    f"{peers.SCATTERS} median deviations if that is more. With under {peers.FEWEST_SIZES} sizes: at least "
    f"{percent(peers.OTHER_SERIES_TOLERANCE)} from the other series, or else a factor of {fit.ABSOLUTE_FACTOR}. "
    f"At least a factor of {fit.GUESSED_BALL_FACTOR} with no ball or circuits printed, and "
    f"{fit.ABSOLUTE_FACTOR_WITHOUT_TURNS:g} with no turns in the code either. Both ratings together: "
    f"{percent(TOGETHER)} in Ca and {percent(TOGETHER_IN_STATIC)} in C0a, or {percent(BY_DESIGN)} where the next size "
    f"misses alike, or {percent(TOGETHER_FROM_GROOVE)} where the ball is estimated from the groove, or "
    f"{percent(TOGETHER_FROM_FINE_GROOVE)} if that ball is under {FINE_BALL_MM:g} mm. "
    f"{percent(fit.CORROBORATED_TOLERANCE)} where a nut of the same size with other turns misses alike, and "
    f"{percent(fit.ELSEWHERE_TOLERANCE)} where another series prints the same figures and they fit there."
)


@rule(
    "ratings",
    "error",
    BALL_SCREWS,
    threshold=f"Ca < C0a; up to {MINIATURE_DIAMETER_MM} mm, Ca may exceed C0a by {MINIATURE_EXCESS - 1:.0%}.",
    compares=[RATINGS],
)
def rating_order(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """The static rating exceeds the dynamic one.

    The geometry says which of the two is wrong, or that they have changed places. A slipped point in one can look
    like an exchange, so the two are weighed against each other.
    """
    odd = [row for row in rows if row[DYNAMIC] and row[STATIC] and _is_out_of_order(row)]
    if not odd:
        return
    nuts = {nut.row: nut for nut in nuts_of(rows)}
    fits = fit_ratings(list(nuts.values()))
    tables = _swapped_tables(rows, odd)
    for row in odd:
        nut = nuts.get(row)
        is_column = row[DYNAMIC] != row[STATIC] and row["table_id"] in tables
        costs = _costs(nut, fits) if nut and not is_column else {}
        best, *rivals = sorted(costs, key=costs.__getitem__) or [None]
        is_clear = bool(rivals) and costs[rivals[0]] - costs[best] >= _CLEAR_LEAD
        if is_column or (is_clear and best is None):
            cause = f"{row['table_id']}: Ca and C0a have changed places"
            why = "Ca exceeds C0a, and they seem to have changed places"
            for name, other in (RATINGS, RATINGS[::-1]):
                yield Suspect(row, name, row[other], why, cause, diagnosis=Diagnosis.SWAPPED_CELLS)
        elif nut:
            names = [best] if is_clear and best else RATINGS
            for name in names:
                found = fits[name][nut]
                why = f"Ca must be under C0a, and this is {found.describe()}"
                if is_clear:
                    yield Suspect(row, name, found.expected(row[name]), why)
                else:
                    why = (
                        "Ca must be under C0a, and the geometry does not show whether one is wrong or they are swapped"
                    )
                    yield Suspect(row, name, found.expected(row[name]), why, diagnosis=Diagnosis.UNKNOWN)
        else:
            yield from (Suspect(row, name, None, "Ca must be under C0a") for name in RATINGS)


def _is_out_of_order(row: Row) -> bool:
    miniature = (row["nominal_diameter_mm"] or row["shaft_diameter_mm"] or math.inf) <= MINIATURE_DIAMETER_MM
    return row[DYNAMIC] == row[STATIC] or row[DYNAMIC] > row[STATIC] * (MINIATURE_EXCESS if miniature else 1)


def _costs(nut: Nut, fits: dict[str, dict[Nut, Fit]]) -> dict[str | None, float]:
    """How badly the geometry is met with each rating to blame, and under None with the two exchanged."""
    dynamic, static = (fits[name][nut].deviation for name in RATINGS)
    level_spread = fits[DYNAMIC][nut].norm.tolerance / 2

    def cost(dynamic: float, static: float) -> float:
        return ((dynamic - static) / _RATIO_SPREAD) ** 2 + ((dynamic + static) / 2 / level_spread) ** 2

    shift, tenfold = math.log(nut.row[DYNAMIC] / nut.row[STATIC]), math.log(10)
    return {
        DYNAMIC: min(cost(dynamic - tenfold, static), cost(static, static) + _UNEXPLAINED),
        STATIC: min(cost(dynamic, static + tenfold), cost(dynamic, dynamic) + _UNEXPLAINED),
        None: cost(dynamic - shift, static + shift) if shift else math.inf,
    }


def _swapped_tables(rows: Sequence[Row], odd: list[Row]) -> set[str]:
    """Where whole columns have changed places, the peers agree with every row and cannot tell."""
    rated = Counter(row["table_id"] for row in rows if row[DYNAMIC] and row[STATIC])
    reversed_ = Counter(row["table_id"] for row in odd if row[DYNAMIC] != row[STATIC])
    return {table for table, count in reversed_.items() if count >= max(2, SWAPPED_SHARE * rated[table])}


@rule(
    "geometry",
    "warning",
    BALL_SCREWS,
    threshold=f"Both ratings over {percent(TOGETHER)} off, and within {percent(EXPLAINED)} after it; or the misfit "
    "halved by the geometry of a nut with the very same ratings.",
)
def one_input_explains_ratings(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Where both ratings miss the geometry, and another ball, root or number of turns fits both, that is the misprint.

    Only values that the catalog prints for a like nut are tried.
    """
    nuts = nuts_of(rows)
    fits = fit_ratings(nuts)
    by_lead = grouped(nuts, lambda nut: nut.size[1])
    comparable = [nut.row for nut in fits[DYNAMIC] if nut in fits[STATIC] and len(by_lead[nut.size[1]]) > 1]
    yield from (Examined(comparable, name) for name in _INPUTS)
    for nut in nuts:
        if not all(nut.row.trusted(name) for name in RATINGS) or not any(fits[name][nut].is_off for name in RATINGS):
            continue
        errors, stated = {}, set()
        for other, name in _other_inputs(nut, by_lead[nut.size[1]]):
            error = misfit(nut, fits, **{name: other.row[name]})
            same_ratings = other.size == nut.size and all(other.row[name] == nut.row[name] for name in RATINGS)
            if (error < misfit(nut, fits) / 2) if same_ratings else (error < EXPLAINED and _both_miss(nut, fits)):
                errors[name, other.row[name]] = error
                stated |= {(name, other.row[name])} if same_ratings else set()
        if errors:
            name, value = min(errors, key=lambda trial: (errors[trial], trial))
            factors = " and ".join(f"{math.exp(fits[rating][nut].deviation):.2f}" for rating in RATINGS)
            why = f"Ca and C0a are {factors} times what this geometry gives, and with {label(name)} {value:g} both fit"
            if name == "loaded_turns" and nut.row["circuits"]:
                yield Suspect(nut.row, "circuits", f"{value:g}", why, likely={name: value})
            else:
                # Only a nut with the very same ratings states the value. Any other that fits is an estimate.
                yield Suspect(nut.row, name, value if (name, value) in stated else Estimate(value, _MADE_SIZE), why)


def _both_miss(nut: Nut, fits: dict[str, dict[Nut, Fit]]) -> bool:
    return all(abs(fits[name][nut].deviation) > TOGETHER for name in RATINGS)


def _other_inputs(nut: Nut, same_lead: list[Nut]) -> Iterator[tuple[Nut, str]]:
    row = nut.row
    for other in same_lead:
        names = ["ball_diameter_mm"] if row["code_turns"] else ["ball_diameter_mm", "loaded_turns"]
        if other.size == nut.size:
            names += ["root_diameter_mm", "ball_center_diameter_mm"]
        yield from (
            (other, name) for name in names if row.trusted(name) and other.row.trusted(name) not in (None, row[name])
        )


@rule("ratings", "warning", BALL_SCREWS, threshold=PEER_THRESHOLD)
def rating_fits_geometry(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Ca and C0a are what the ball track gives, once the model is calibrated on the nut's peers.

    An unprinted difference in the balls moves both ratings together, so they get more room where C0a/Ca still fits.
    """
    nuts = nuts_of(rows)
    ratios = fit_ratio(nuts)
    for name, fits in fit_ratings(nuts).items():
        yield Examined([nut.row for nut in fits], name)
        off = [nut for nut, found in fits.items() if nut.row.trusted(name) and found.is_off]
        together = {nut for nut in off if _own_share(nut, name, fits[nut], ratios) <= OWN_SHARE}
        designed = _by_design(fits, name)
        for nut in off:
            found = fits[nut]
            has_room = nut in together and (abs(found.deviation) <= _room_together(nut, name) or nut.row in designed)
            if found.is_off_beyond_rounding(nut.row[name]) and not has_room:
                yield Suspect(nut.row, name, found.expected(nut.row[name]), f"it is {found.describe()}")


def _own_share(nut: Nut, name: str, found: Fit, ratios: dict[Nut, Fit]) -> float:
    return ratios[nut].deviation * (1 if name == STATIC else -1) / found.deviation if nut in ratios else 1


def _by_design(fits: dict[Nut, Fit], name: str) -> set[Row]:
    far = (nut for nut, found in fits.items() if abs(found.deviation) > peers.peer_tolerance())
    return {
        row
        for series in grouped(far, lambda nut: nut.family).values()
        for row in by_design(
            (Miss(nut.row, nut.row[name], fits[nut].deviation, nut.position) for nut in series), BY_DESIGN, _ALIKE
        )
    }


def _ratio_tolerance(nut: Nut) -> float:
    return RATIO_TOLERANCE + (0 if nut.ball_known else RATIO_WITHOUT_BALL)


def _room_together(nut: Nut, name: str) -> float:
    if not nut.row["root_diameter_mm"]:
        # A row that has one fault already is likelier to have another than to be a design of its own.
        return TOGETHER_IN_STATIC if name == STATIC and not nut.row.doubted else TOGETHER
    return TOGETHER_FROM_FINE_GROOVE if nut.track.ball_diameter_mm < FINE_BALL_MM else TOGETHER_FROM_GROOVE


@rule(
    "ratings",
    "warning",
    BALL_SCREWS,
    threshold=f"At least {percent(RATIO_TOLERANCE)} from its peers, or {percent(RATIO_TOLERANCE + RATIO_WITHOUT_BALL)} "
    f"with no ball printed; with no peers, {fit.ABSOLUTE_RATIO_FACTOR:g} times.",
)
def rating_ratio(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """C0a/Ca is that of the nut's size. The ratio hardly depends on the turns, so it holds where none are printed.

    The flag goes on the rating that lies further from the geometry.
    """
    nuts = nuts_of(rows)
    yield from (Examined([nut.row for nut in fit_ratio(nuts)], name) for name in RATINGS)
    odd = {
        nut: found
        for nut, found in fit_ratio(nuts).items()
        if found.is_off and abs(found.deviation) > _ratio_tolerance(nut) and nut.row.doubted.keys().isdisjoint(RATINGS)
    }
    fits = fit_ratings(nuts) if odd else {}
    for nut, found in odd.items():
        name = max(RATINGS, key=lambda name: abs(fits[name][nut].deviation))
        ratio = nut.row[STATIC] / nut.row[DYNAMIC]
        expected = Fit(found.deviation if name == STATIC else -found.deviation, found.norm).expected(nut.row[name])
        why = f"C0a/Ca is {ratio:.2f}, where the model gives {found.expected(ratio).value:.2f} from {found.norm.basis}"
        yield Suspect(nut.row, name, expected, why)
