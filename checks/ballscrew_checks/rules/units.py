"""Whole columns that are in another unit than their heading says, and tables of another kind of part."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median

from ballscrew_checks.evidence.groups import grouped, scatter
from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS, STATIC, nuts_of
from ballscrew_checks.evidence.typical import TYPICAL
from ballscrew_checks.fields import NEWTONS_PER_KGF, Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import BALL_SCREWS, LINEAR_BEARINGS
from ballscrew_checks.parts.columns import STRAY_SHARE, StrayColumns, fit_as, stray_columns, with_rating_for_100_km
from ballscrew_checks.parts.laws import MOMENTS, PART_KINDS
from ballscrew_checks.parts.part import parts_of, size_of
from ballscrew_checks.parts.standards import build_of
from ballscrew_checks.rules.rule import Examined, Row, SuspectTable, Verdicts, rule
from ballscrew_checks.wording import label

_THOUSANDS = {1e3: "a unit 1,000 times larger", 1e-3: "a unit 1,000 times smaller"}
_FORCES = {
    1e3: "kN under a heading in N",
    1e-3: "N under a heading in kN",
    NEWTONS_PER_KGF: "kgf under a heading in N",
    1 / NEWTONS_PER_KGF: "N under a heading in kgf",
    NEWTONS_PER_KGF / 1e3: "kgf under a heading in kN",
    1e3 / NEWTONS_PER_KGF: "kN under a heading in kgf",
}
# By the field's unit: the factor that would put the numbers right, and the mistake that it undoes.
_MISTAKES = {
    "N": _FORCES,
    "N/µm": _FORCES,
    "N·m": {scale: text.replace(" under", "·m under") + "·m" for scale, text in _FORCES.items()},
    "kg": {1e-3: "g under a heading in kg", 1e3: "kg under a heading in g"},
    "kg/m": _THOUSANDS,
    "mm": {25.4: "inches under a heading in mm"},
    "kg·cm²/mm": _THOUSANDS | {1e4: "kg·m² under a heading in kg·cm²", 1e-4: "kg·cm² under a heading in kg·m²"},
}
_JUDGED = _MISTAKES.keys() - {"mm"}
"""Of a screw, whose lengths are what the rest is judged by."""
# Sound series of screws lie within 2.3 times of the estimates, so one that is 9.8 times off lies beyond 4.2.
SUSPICIOUS_FACTOR = 3.6
EXPLAINED_FACTOR = 3.0
COLUMN_SHARE = 0.75
_SMALLEST = 1e-15
# The median distance from the median, as a log ratio. The shipped tables' ratings reach 0.31.
_MOST_SCATTER = 0.4
# What a table of another kind would hardly print. With one of these read, the kind is not in doubt.
_HALLMARKS = {
    "ball_screws": ("lead_mm", "ball_diameter_mm", "loaded_turns"),
    "linear_guides": MOMENTS,
    "support_units": ("bearing", "screw_diameters"),
    "linear_bearings": ("ball_rows", "outer_diameter_mm"),
}
# What only a ball screw has. The lead is not among them, as any number in a model code may have been taken for it.
BALL_TRACK = ("ball_diameter_mm", "loaded_turns", "root_diameter_mm", "ball_center_diameter_mm")
# The C0a/Ca of sound screws lies up to 30% under the contact model's.
SCREW_RATIO_FACTOR = 1.7
_FEWEST_ROWS = 2


@rule(
    "units",
    "error",
    BALL_SCREWS,
    threshold=f"No ball track printed, and in {COLUMN_SHARE:.0%} of the rows C0a/Ca over {SCREW_RATIO_FACTOR} times "
    "under the contact model's while the ratings suit bushings.",
)
def table_kind(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A table that was read as ball screws has their ratio of ratings, and not that of bushings of those sizes.

    The ratio is the same in any unit, so it shows the mistake even where a guessed unit makes the ratings look right.
    """
    for table in grouped(rows, lambda row: row["table_id"]).values():
        if any(row[name] for row in table for name in BALL_TRACK):
            continue
        nuts = [nut for nut in nuts_of(table) if {*RATINGS} <= nut.residuals.keys()]
        low = [nut.row for nut in nuts if nut.residuals[DYNAMIC] - nut.residuals[STATIC] > math.log(SCREW_RATIO_FACTOR)]
        if len(low) < max(_FEWEST_ROWS, COLUMN_SHARE * len(nuts)):
            continue
        sized = [(_size(row), row) for row in low]
        if any(fit_as(LINEAR_BEARINGS, sized, scale) is not None for scale in (1, *_FORCES)):
            ratio = median(row[STATIC] / row[DYNAMIC] for row in low)
            message = (
                f"This table's static load is about {ratio:.2g} times its dynamic load, too little for ball screws of "
                "those sizes, and it prints no ball track. That suits linear bearings, so it may not list ball screws."
            )
            yield SuspectTable(table, RATINGS, message, Diagnosis.KIND)


@rule(
    "units",
    "error",
    BALL_SCREWS,
    *PART_KINDS,
    threshold=f"For screws, {COLUMN_SHARE:.0%} of a column over {SUSPICIOUS_FACTOR} times from what the sizes give, "
    f"and its median within {EXPLAINED_FACTOR:g} times in another unit. For other parts, {STRAY_SHARE:.0%} of a "
    "column beyond every known design, and within them in another unit.",
)
def table_unit(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A table's loads, rigidity, moments and masses are of the order that its sizes give.

    That is one flag on the table. A unit that the heading prints is doubted last: a factor is offered only if the
    values fit no other kind of part as they stand, and follow the sizes as a column of that field would.
    """
    for table in grouped(rows, lambda row: row["table_id"]).values():
        yield from (_units_of_screws if kind is BALL_SCREWS else _units_of_parts)(table, kind)


def _units_of_screws(table: list[Row], kind: Kind) -> Iterator[SuspectTable | Examined]:
    sizes = [(field.name, *field.bounds) for field in kind.fields if field.bounds and field.unit not in _JUDGED]
    # This rule runs before `field_bounds`, so that a wrong unit is not one flag for each cell.
    sized = (row for row in table if all(row[name] is None or low <= row[name] <= high for name, low, high in sizes))
    residuals: dict[str, dict[Row, float]] = defaultdict(dict)
    for row in sized:
        for name, estimate in TYPICAL[kind.name](row).items():
            if row[name] and _SMALLEST < row[name] < 1 / _SMALLEST:
                residuals[name][row] = math.log(row[name] / estimate)
    yield from (Examined(column, name) for name, column in residuals.items())
    columns = {name: list(column.values()) for name, column in residuals.items()}
    scales = {name: _scale(column, kind.by_name[name].unit or "") for name, column in columns.items()}
    for scale, names in grouped(scales, scales.__getitem__).items():
        # A single cell is a misprint rather than a unit.
        if scale and sum(len(columns[name]) for name in names) > 1:
            yield _diagnosed(table, kind, {name: columns[name] for name in names}, scale)


def _units_of_parts(table: list[Row], kind: Kind) -> Iterator[SuspectTable | Examined]:
    parts = parts_of(table)
    for part in parts:
        compared = {name for comparison in part.with_any_design() for name in comparison.powers}
        yield from (Examined([part.row], name) for name in compared if kind.by_name[name].unit in _MISTAKES)
    for stray in stray_columns(parts):
        if stray.is_swap or stray.cells < 2:
            continue
        names, scale = with_rating_for_100_km(stray, table), _scale_of_parts(stray, table, kind)
        if scale:
            yield _diagnosed(table, kind, dict.fromkeys(names, stray.errors), scale)
        elif len(table) >= _FEWEST_ROWS and _kind_that_fits(table, kind, names):
            yield _diagnosed(table, kind, dict.fromkeys((*names, *RATINGS), stray.errors), None)
            return


def _scale_of_parts(stray: StrayColumns, table: list[Row], kind: Kind) -> float | None:
    unit = kind.by_name[stray.fields[0]].unit or ""
    # Moments share a heading. Where only some are too high, those are more likely the moments of two blocks.
    if unit == "N·m" and any(row[name] for row in table for name in MOMENTS if name not in stray.fields):
        return None
    return stray.best_scale(_MISTAKES.get(unit, {}))


def _diagnosed(table: list[Row], kind: Kind, residuals: dict[str, list[float]], scale: float | None) -> SuspectTable:
    names = tuple(residuals)
    factor = math.exp(median(residuals[names[0]]))
    doubt = f"This table's {', '.join(map(label, names))} values are about {factor:,.4g} times what its sizes give"
    # A code that the trade shares settles the kind, so long as a unit explains the figures.
    if not (scale and any(map(build_of, table))) and (other := _kind_that_fits(table, kind, names)):
        message = f"{doubt}. As printed they suit {label(other)} of those sizes, so it may not list {label(kind.name)}."
        return SuspectTable(table, names, message, Diagnosis.KIND)
    if scale is None or any(scatter(column) > _MOST_SCATTER for column in residuals.values()):
        message = f"{doubt}, and do not follow the sizes in any unit, so they may come from another column."
        return SuspectTable(table, names, message, Diagnosis.COLUMN)
    mistake = _MISTAKES[kind.by_name[names[0]].unit or ""][scale]
    return SuspectTable(table, names, f"{doubt}: they look like {mistake}.", Diagnosis.UNIT, scale)


def _kind_that_fits(table: list[Row], kind: Kind, names: tuple[str, ...]) -> str | None:
    """Another kind of part that has such ratings in those sizes."""
    has_hallmark = any(row[name] for row in table for name in _HALLMARKS[kind.name])
    if has_hallmark or {*RATINGS}.isdisjoint(names):
        return None
    sized = [(_size(row), row) for row in table]
    fits = {other.name: fit for other in PART_KINDS if other is not kind and (fit := fit_as(other, sized)) is not None}
    return min(fits, key=fits.__getitem__, default=None)


def _size(row: Row) -> float | None:
    return size_of(row) or row["nominal_diameter_mm"] or row["shaft_diameter_mm"] or None


def _scale(residuals: list[float], unit: str) -> float | None:
    level = median(residuals)
    far = sum(residual * math.copysign(1, level) > math.log(SUSPICIOUS_FACTOR) for residual in residuals)
    if far < COLUMN_SHARE * len(residuals):
        return None
    scale = min(_MISTAKES[unit], key=lambda scale: abs(level + math.log(scale)))
    return scale if abs(level + math.log(scale)) < math.log(EXPLAINED_FACTOR) else None
