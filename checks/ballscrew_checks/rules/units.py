"""Whole columns that are in another unit than their heading says."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import median

from ballscrew_checks.evidence.groups import grouped, scatter
from ballscrew_checks.evidence.typical import MOMENTS, TYPICAL, size_of
from ballscrew_checks.fields import NEWTONS_PER_KGF, Kind
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.kinds import KINDS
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
    "kg·cm²/mm": _THOUSANDS | {1e4: "kg·m² under a heading in kg·cm²", 1e-4: "kg·cm² under a heading in kg·m²"},
}
# Sound series lie within 2.3 times of the estimates, so one that is 9.8 times off lies beyond 4.2.
SUSPICIOUS_FACTOR = 3.6
EXPLAINED_FACTOR = 3.0
COLUMN_SHARE = 0.75
_SMALLEST = 1e-15
# The median distance from the median, as a log ratio. The shipped tables' ratings reach 0.31.
_MOST_SCATTER = 0.4
_RATINGS = ("dynamic_load_n", "static_load_n")
# What a table of another kind would hardly print. With one of these read, the kind is not in doubt.
_HALLMARKS = {
    "ball_screws": ("lead_mm", "ball_diameter_mm", "loaded_turns"),
    "linear_guides": MOMENTS,
    "support_units": ("bearing", "screw_diameters"),
    "linear_bearings": ("ball_rows",),
}


@rule(
    "units",
    "error",
    *(KINDS[name] for name in TYPICAL),
    threshold=f"{COLUMN_SHARE:.0%} of a column over {SUSPICIOUS_FACTOR} times from what the sizes give, and its median "
    f"within {EXPLAINED_FACTOR:g} times in another unit.",
)
def table_unit(rows: Sequence[Row], kind: Kind) -> Verdicts:
    """A table's loads, rigidity, moments and masses are of the order that its sizes give.

    That is one flag on the table. A unit that the heading prints is doubted last: a factor is offered only if the
    values fit no other kind of part as they stand, and follow the sizes as a column of that field would.
    """
    sizes = [(field.name, *field.bounds) for field in kind.fields if field.bounds and field.unit not in _MISTAKES]
    examined = defaultdict(list)
    for table in grouped(rows, lambda row: row["table_id"]).values():
        residuals = defaultdict(list)
        for row in table:
            # This rule runs before `field_bounds`, so that a wrong unit is not one flag for each cell.
            if not all(row[name] is None or low <= row[name] <= high for name, low, high in sizes):
                continue
            for name, estimate in TYPICAL[kind.name](row).items():
                if row[name] and _SMALLEST < row[name] < 1 / _SMALLEST:
                    residuals[name].append(math.log(row[name] / estimate))
                    examined[name].append(row)
        scales = {name: _scale(column, kind.by_name[name].unit or "") for name, column in residuals.items()}
        for scale, names in grouped(scales, scales.__getitem__).items():
            # A single cell is a misprint rather than a unit.
            if scale and sum(len(residuals[name]) for name in names) > 1:
                yield _diagnosed(table, kind, {name: residuals[name] for name in names}, scale)
    yield from (Examined(found, name) for name, found in examined.items())


def _diagnosed(table: list[Row], kind: Kind, residuals: dict[str, list[float]], scale: float) -> SuspectTable:
    names = tuple(residuals)
    factor = math.exp(median(residuals[names[0]]))
    doubt = f"This table's {', '.join(map(label, names))} values are about {factor:,.4g} times what its sizes give"
    mistake = _MISTAKES[kind.by_name[names[0]].unit or ""][scale]
    if other := _kind_that_fits(table, kind, names):
        message = f"{doubt}. As printed they suit {label(other)} of those sizes, so it may not list {label(kind.name)}."
        return SuspectTable(table, names, message, Diagnosis.KIND)
    if any(scatter(column) > _MOST_SCATTER for column in residuals.values()):
        message = f"{doubt}, and do not follow the sizes in any unit, so they may come from another column."
        return SuspectTable(table, names, message, Diagnosis.COLUMN)
    return SuspectTable(table, names, f"{doubt}: they look like {mistake}.", Diagnosis.UNIT, scale)


def _kind_that_fits(table: list[Row], kind: Kind, names: tuple[str, ...]) -> str | None:
    """Another kind of part that has such ratings in those sizes."""
    ratings = [name for name in names if name in _RATINGS]
    if not ratings or any(row[name] for row in table for name in _HALLMARKS[kind.name]):
        return None
    misfits = {other: _misfit(table, other, ratings) for other in TYPICAL if other != kind.name}
    best = min(misfits, key=misfits.__getitem__)
    return best if misfits[best] < math.log(SUSPICIOUS_FACTOR) else None


def _misfit(table: list[Row], kind_name: str, ratings: list[str]) -> float:
    residuals = defaultdict(list)
    for row in table:
        size = size_of(row) or row["nominal_diameter_mm"] or row["shaft_diameter_mm"]
        for name, estimate in TYPICAL[kind_name](Row(KINDS[kind_name], {"bore_mm": size})).items():
            if name in ratings and (row[name] or 0) > 0:
                residuals[name].append(math.log(row[name] / estimate))
    return max((abs(median(column)) for column in residuals.values()), default=math.inf)


def _scale(residuals: list[float], unit: str) -> float | None:
    level = median(residuals)
    far = sum(residual * math.copysign(1, level) > math.log(SUSPICIOUS_FACTOR) for residual in residuals)
    if far < COLUMN_SHARE * len(residuals):
        return None
    scale = min(_MISTAKES[unit], key=lambda scale: abs(level + math.log(scale)))
    return scale if abs(level + math.log(scale)) < math.log(EXPLAINED_FACTOR) else None
