"""Guides, support units and linear bearings."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ballscrew_checks.evidence.digits import gap, last_place
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS, RIGIDITY, STATIC
from ballscrew_checks.evidence.order import Rung, dips, in_sequence
from ballscrew_checks.evidence.peers import Norm, Sample, calibrate
from ballscrew_checks.evidence.typical import MOMENTS, TYPICAL, size_of, usual_mass_kg
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import LINEAR_BEARINGS, LINEAR_GUIDES, SUPPORT_UNITS
from ballscrew_checks.rules.rule import Estimate, Examined, Row, Suspect, Verdicts, rule
from ballscrew_checks.wording import departure, label, percent, quantity

RATED_KINDS = (LINEAR_GUIDES, SUPPORT_UNITS, LINEAR_BEARINGS)
# C0/C in the shipped catalogs: guides 1.2 to 2.1, bushings 1.2 to 2.7, deep-groove supports 0.4 to 0.6. A fixed
# support's static rating may be radial or axial.
USUAL_RATIO = {LINEAR_GUIDES.name: 1.65, LINEAR_BEARINGS.name: 1.4, "floating": 0.5}
RATIO_FACTOR = 2.2
RATIO_TOLERANCE = math.log(1.4)
# A support one size up may take a lighter series of bearing, rated 7% lower.
FALL_SLACK = 0.1
# Bushings step unevenly with their ball sizes, and lie up to 1.6 times from their neighbours' trend.
SIZE_TOLERANCE = math.log(1.9)
SIZE_FACTOR = 5.0
# The lever arms in the shipped catalogs: 0.40 to 0.57 of the rail's width, and 0.08 to 0.15 of the block's length.
ROLL_ARM_IN_RAIL_WIDTHS = 0.48
PITCH_ARM_IN_BLOCK_LENGTHS = 0.11
ARM_IN_SIZES = 0.5
MOMENT_TOLERANCE = math.log(1.6)
MOMENT_FACTOR = 3.0
# Twins in the shipped catalogs are equal, so this is room for another way of rounding.
TWIN_TOLERANCE = math.log(1.04)
FEWEST_TWINS = 2
# The smallest parts of a series are up to 2.2 times as heavy for their dimensions as the rest.
MASS_TOLERANCE = math.log(2.5)
MASS_FACTOR = 4.0
_USUAL_MASS_MARGIN = math.log(1.5)
_INSIDE = (("bore_mm", "outer_diameter_mm"), ("rail_width_mm", "block_width_mm"), ("rail_height_mm", "height_mm"))


@rule("geometry", "error", LINEAR_GUIDES, LINEAR_BEARINGS, threshold="Strict.", compares=_INSIDE)
def part_dimensions(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A bushing's bore is under its outer diameter, and a rail is narrower and lower than its block."""
    for row in rows:
        for inner, outer in _INSIDE:
            if row[inner] and row[outer] and row[inner] >= row[outer]:
                yield Suspect(row, outer, None, f"it must exceed the {label(inner)} of {row[inner]:g} mm", likely={})


@rule(
    "ratings",
    "warning",
    *RATED_KINDS,
    threshold=f"At least {percent(RATIO_TOLERANCE)} from its peers; a factor of {RATIO_FACTOR} from the usual ratio.",
)
def static_to_dynamic(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """C0/C is that of the nearest sizes in the series, and usual for the kind of part.

    The flag goes on the rating that lies further from the trend with size, or on both if they have changed places.
    """
    rated = [row for row in rows if row[DYNAMIC] and row[STATIC]]
    usual = {row: ratio for row in rated if (ratio := USUAL_RATIO.get(row["side"] or kind.name))}
    residuals = {row: math.log(row[STATIC] / row[DYNAMIC] / ratio) for row, ratio in usual.items()}
    yield from (Examined(residuals, name) for name in RATINGS)
    odd = dict(_outliers(residuals, RATIO_TOLERANCE, RATIO_FACTOR))
    off_trend = {name: _off_trend(rated, kind, name) for name in RATINGS} if odd else {}
    for row, deviation in odd.items():
        ratio = row[STATIC] / row[DYNAMIC]
        why = f"C0/C is {ratio:.2f}, where like parts have {ratio / math.exp(deviation):.2f}"
        dynamic, static = (off_trend[name].get(row, 0) for name in RATINGS)
        if max(abs(dynamic + math.log(ratio)), abs(static - math.log(ratio))) < min(abs(dynamic), abs(static)):
            for name, other in (RATINGS, RATINGS[::-1]):
                cause = f"{row['table_id']}: C and C0 swapped"
                yield Suspect(
                    row, name, row[other], f"{why}; they fit exchanged", cause, diagnosis=Diagnosis.SWAPPED_CELLS
                )
        elif abs(dynamic) > abs(static):
            yield Suspect(row, DYNAMIC, _estimate(row[DYNAMIC], -deviation, RATIO_TOLERANCE), why)
        else:
            yield Suspect(row, STATIC, _estimate(row[STATIC], deviation, RATIO_TOLERANCE), why)


@rule("ratings", "warning", *RATED_KINDS, threshold=f"A fall of over {FALL_SLACK:.0%}.")
def ratings_rise_with_size(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Among models that differ only in size, the larger is rated no lower, and is no less rigid.

    A size that is printed in several builds, such as the lengths of a slide, is no measure for another.
    """
    for style in grouped((row for row in rows if size_of(row)), _style).values():
        for name in (*RATINGS, RIGIDITY, "permissible_load_n"):
            steps = [Rung(row, size_of(row) or 0, row[name]) for row in style if row.trusted(name)]
            builds = Counter(size for size, _ in {(step.size, step.value) for step in steps})
            yield Examined(in_sequence(steps), name)
            for dip in (
                dip for dip in dips(steps, FALL_SLACK) if 1 in (builds[dip.odd.size], builds[dip.neighbour.size])
            ):
                side = "smaller" if dip.neighbour.size < dip.odd.size else "larger"
                why = f"the {side} {dip.neighbour.row['model']} has {quantity(dip.neighbour.value, kind.by_name[name])}"
                yield Suspect(dip.odd.row, name, dip.expected, why)


@rule(
    "ratings",
    "warning",
    *RATED_KINDS,
    threshold=f"At least {percent(SIZE_TOLERANCE)} from its peers; with none, {SIZE_FACTOR:g} times.",
)
def ratings_fit_size(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A guide's ratings go with its size squared, and those of a support or bushing with its bore to the power 1.5."""
    for name in RATINGS:
        residuals = _size_residuals([row for row in rows if row.trusted(name)], kind, name)
        yield Examined(residuals, name)
        for row, deviation in _outliers(residuals, SIZE_TOLERANCE, SIZE_FACTOR):
            why = f"it is {departure(deviation)} what like parts of that size have"
            yield Suspect(row, name, _estimate(row[name], deviation, SIZE_TOLERANCE), why)


@rule(
    "ratings",
    "warning",
    LINEAR_GUIDES,
    threshold=f"At least {percent(MOMENT_TOLERANCE)} from its peers; a factor of {MOMENT_FACTOR:g} from the formula.",
)
def moments_fit_size(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A permissible moment is C0 times a lever arm: 0.48 rail widths in roll, 0.11 block lengths in pitch and yaw."""
    for name in MOMENTS:
        arms = {row: arm for row in rows if row[name] and row[STATIC] and (arm := _arm_mm(row, name))}
        residuals = {row: math.log(row[name] / (row[STATIC] * arm / 1000)) for row, arm in arms.items()}
        yield Examined(residuals, name)
        for row, deviation in _outliers(residuals, MOMENT_TOLERANCE, MOMENT_FACTOR):
            if abs(deviation) > MOMENT_TOLERANCE + last_place(row[name]):
                why = f"it is {departure(deviation)} what its static rating and size give"
                yield Suspect(row, name, _estimate(row[name], deviation, MOMENT_TOLERANCE), why)


@rule(
    "agreement",
    "warning",
    LINEAR_GUIDES,
    SUPPORT_UNITS,
    threshold=f"{percent(TWIN_TOLERANCE)} from a value that at least {FEWEST_TWINS} twins, and most of them, print.",
)
def twin_parts_agree(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """Parts of one size that share one rating have the same balls inside, and so share the other rating too.

    Bushings are left out: one long bushing and a block with two short ones share only their static rating.
    """
    for name, other in (RATINGS, RATINGS[::-1]):
        rated = (row for row in rows if size_of(row) and row.trusted(name) and row.trusted(other))
        for twins in grouped(((size_of(row), row[other], row) for row in rated), lambda twin: twin[:2]).values():
            (usual, count), *_ = Counter(row[name] for *_, row in twins).most_common(1)
            if count >= FEWEST_TWINS and 2 * count > len(twins):
                yield Examined([row for *_, row in twins], name)
                why = f"{count} parts of this size with the same {label(other)} print that"
                odd = (row for *_, row in twins if gap(row[name], usual) > TWIN_TOLERANCE)
                yield from (Suspect(row, name, usual, why) for row in odd)


@rule("agreement", "warning", SUPPORT_UNITS, LINEAR_BEARINGS, threshold="Any difference.")
def one_bore_to_a_code(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A table that prints one model code with two bores has misprinted a code or a bore.

    The flag goes on the bore that the code does not state, or on both.
    """
    for twins in grouped((row for row in rows if row["bore_mm"]), lambda row: (row["table_id"], row["model"])).values():
        yield Examined(twins if twins[1:] else (), "bore_mm")
        for row in twins:
            other = next((twin for twin in twins if twin["bore_mm"] != row["bore_mm"]), None)
            if other and f"{row['bore_mm']:g}" not in re.findall(r"\d+", row["model"]):
                why = f"the table also prints {row['model']} with {other['bore_mm']:g} mm, so a code may be misprinted"
                yield Suspect(row, "bore_mm", None, why, likely={})


@rule(
    "geometry",
    "warning",
    *RATED_KINDS,
    threshold=f"At least {percent(MASS_TOLERANCE)} from its peers; with none, a factor of {MASS_FACTOR:g}.",
)
def part_mass(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A block, rail, support or bushing weighs the usual share of the steel that its dimensions enclose."""
    for name in ("block_mass_kg", "rail_mass_kg_per_m", "mass_kg"):
        usual = {row: mass for row in rows if row[name] and (mass := usual_mass_kg(row, name))}
        residuals = {row: math.log(row[name] / mass) for row, mass in usual.items()}
        yield Examined(residuals, name)
        for row, deviation in _outliers(residuals, MASS_TOLERANCE, MASS_FACTOR):
            why = f"it is {departure(deviation)} what like parts of those dimensions weigh"
            yield Suspect(row, name, _estimate(row[name], deviation, _USUAL_MASS_MARGIN), why)


def _estimate(printed: float, deviation: float, margin: float) -> Estimate:
    return Estimate(printed / math.exp(deviation), margin)


def _arm_mm(row: Row, moment: str) -> float | None:
    roll = moment == "roll_moment_nm"
    if lever := row["rail_width_mm" if roll else "block_length_mm"]:
        return lever * (ROLL_ARM_IN_RAIL_WIDTHS if roll else PITCH_ARM_IN_BLOCK_LENGTHS)
    return ARM_IN_SIZES * size if (size := size_of(row)) else None


def _style(row: Row) -> tuple[object, ...]:
    """The model without its size: HGH20HA and HGH25HA are one style."""
    return re.sub(r"\d+", "#", row["model"] or "", count=1), row["side"]


def _calibrated(residuals: dict[Row, float], uncalibrated: Norm) -> Iterator[tuple[Row, float, Norm]]:
    samples = [
        Sample(_style(row), row["model"], (0, math.log(size_of(row) or 1)), residual)
        for row, residual in residuals.items()
    ]
    return zip(residuals, residuals.values(), calibrate(samples, uncalibrated), strict=True)


def _outliers(residuals: dict[Row, float], tolerance: float, factor: float) -> Iterator[tuple[Row, float]]:
    absolute = Norm(0, math.log(factor), "")
    for row, residual, peers in _calibrated(residuals, absolute):
        norm = peers if peers.from_own_series and abs(peers.level) < absolute.tolerance else absolute
        if abs(residual - norm.level) > max(min(norm.tolerance, absolute.tolerance), tolerance):
            yield row, residual - norm.level


def _size_residuals(rows: list[Row], kind: Kind, name: str) -> dict[Row, float]:
    typical = {row: TYPICAL[kind.name](row) for row in rows}
    return {row: math.log(row[name] / values[name]) for row, values in typical.items() if values}


def _off_trend(rows: list[Row], kind: Kind, name: str) -> dict[Row, float]:
    calibrated = _calibrated(_size_residuals(rows, kind, name), Norm(0, 0, ""))
    return {row: residual - norm.level for row, residual, norm in calibrated}
