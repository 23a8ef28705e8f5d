"""Weighs the rival causes of one doubted number. Each has a prior, times how well it accounts for what is printed."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist

from ballscrew_checks.evidence.digits import gap, substitutions, transpositions
from ballscrew_checks.evidence.precision import suits_column
from ballscrew_checks.fields import NEWTONS_PER_KGF
from ballscrew_checks.findings import Diagnosis
from ballscrew_checks.rules.rule import Estimate, Row, Suspect, point_value

CLEAR_LEAD = 4
"""A cause wins if it is this many times as likely as all the others together."""
# The share of faults that each cause is taken to have. A unit that the heading prints is doubted last.
_PRIORS = {
    Diagnosis.POINT: 0.2,
    Diagnosis.DIGIT: 0.25,
    Diagnosis.SWAPPED_DIGITS: 0.15,
    Diagnosis.UNIT: 0.01,
    Diagnosis.UNKNOWN: 0.4,
}
_POINT_SHIFTS = {10: 0.4, 0.1: 0.4, 100: 0.05, 0.01: 0.05, 1000: 0.05, 0.001: 0.05}
_FORCE_UNITS = ("N", "N/µm", "N·m")
_COINCIDENCE = 5.0
"""The weight of a cause that accounts for every printed digit, as a copy of another cell does."""
_OFF_COLUMN = 0.05
"""For a value with more decimals than its column is printed in."""
_USUAL_ERROR = 0.35
_GROSS, _FEWEST_ASTRAY = math.log(3), 3
_STATED_MARGIN = 0.0004


@dataclass(frozen=True)
class Cause:
    diagnosis: Diagnosis
    value: float | str | None = None
    """The right value, if this is the cause and it gives one."""
    weight: float = 1.0


def diagnose(suspect: Suspect, table: Sequence[Row]) -> Cause:
    """`table` has the rows of the suspect's table in printed order. The cause has a value only if it clearly wins."""
    printed, expected = _as_checked(suspect.row, suspect.field), suspect.expected
    if suspect.diagnosis:
        return Cause(suspect.diagnosis, point_value(expected) if suspect.diagnosis is Diagnosis.SWAPPED_CELLS else None)
    if printed is None:
        return Cause(Diagnosis.MISSING)
    stated = None if isinstance(expected, Estimate) else expected
    estimate = Estimate(stated, _STATED_MARGIN) if isinstance(stated, int | float) else expected
    if not isinstance(estimate, Estimate) or not _is_positive(printed) or not _is_positive(estimate.value):
        return Cause(Diagnosis.UNKNOWN, stated)
    rivals = list(_rivals(suspect, printed, estimate, table))
    best = max(rivals, key=lambda cause: cause.weight)
    others = sum(cause.weight for cause in rivals if cause is not best)
    if stated is not None:
        # The catalog itself prints the right value, so the causes only differ in how it was lost.
        return Cause(best.diagnosis, stated)
    return best if best.weight >= CLEAR_LEAD * others else Cause(Diagnosis.UNKNOWN)


def _is_positive(value: object) -> bool:
    return isinstance(value, int | float) and 0 < value < math.inf


def _as_checked(row: Row, name: str) -> float | None:
    """The printed value, in the unit that its table is taken to be in."""
    value = row.printed.get(name)
    return value * row.scales[name] if value is not None and name in row.scales else value


def _rivals(suspect: Suspect, printed: float, estimate: Estimate, table: Sequence[Row]) -> Iterator[Cause]:
    row, name = suspect.row, suspect.field
    error = gap(printed, estimate.value) / _USUAL_ERROR
    # Student's t with two degrees of freedom: most errors are moderate, and a few are not.
    yield Cause(Diagnosis.UNKNOWN, None, _PRIORS[Diagnosis.UNKNOWN] * (2 + error**2) ** -1.5 / _USUAL_ERROR)
    spread = NormalDist(0, max(estimate.margin, _STATED_MARGIN) / 2)
    scale = row.scales.get(name, 1)
    for diagnosis, value, share in _slips(printed / scale, row.kind.by_name[name].unit):
        if (miss := gap(value * scale, estimate.value)) <= estimate.margin:
            fits = 1 if suits_column(value, [other for other in table if other is not row], name) else _OFF_COLUMN
            yield Cause(diagnosis, value * scale, _PRIORS[diagnosis] * share * fits * spread.pdf(miss))
    if _repeats_another_cell(row, name) or _column_is_astray(name, table):
        yield Cause(Diagnosis.COLUMN, None, _COINCIDENCE)
    if any(_slid_from(neighbour, row, name, estimate) for neighbour in _neighbours(row, table)):
        yield Cause(Diagnosis.SHIFTED_ROW, None, _COINCIDENCE)


def _slips(printed: float, unit: str | None) -> Iterator[tuple[Diagnosis, float, float]]:
    """What may have been meant, each with its share among the slips of its sort."""
    yield from ((Diagnosis.POINT, printed * factor, share) for factor, share in _POINT_SHIFTS.items())
    for diagnosis, slip in ((Diagnosis.SWAPPED_DIGITS, transpositions), (Diagnosis.DIGIT, substitutions)):
        values = list(slip(printed))
        yield from ((diagnosis, value, 1 / max(len(values), 2)) for value in values)
    if unit in _FORCE_UNITS:
        yield from ((Diagnosis.UNIT, printed * factor, 0.5) for factor in (NEWTONS_PER_KGF, 1 / NEWTONS_PER_KGF))


def _repeats_another_cell(row: Row, name: str) -> bool:
    printed, unit = row.printed[name], row.kind.by_name[name].unit
    others = (field.name for field in row.kind.fields if field.unit == unit and field.name != name)
    if unit in _FORCE_UNITS and any(row.printed.get(other) == printed for other in others):
        return True
    # A round figure may well stand twice in a row of dimensions.
    return printed % 1 != 0 and f"{printed:g}" in _attributes(row).values()


def _column_is_astray(name: str, table: Sequence[Row]) -> bool:
    """Several of its cells are far off, each by a factor of its own, which no slip accounts for."""
    doubts = ((other, other.doubted.get(name)) for other in table)
    errors = [
        gap(printed or 0, doubt.expected.value)
        for other, doubt in doubts
        if doubt and isinstance(doubt.expected, Estimate) and _is_positive(printed := _as_checked(other, name))
    ]
    gross = [error for error in errors if error > _GROSS]
    return len(gross) >= _FEWEST_ASTRAY and max(gross) - min(gross) > _USUAL_ERROR


def _attributes(row: Row) -> Mapping[str, object]:
    attributes = row["attributes"]
    try:
        attributes = json.loads(attributes) if isinstance(attributes, str) else attributes
    except ValueError:
        return {}
    return attributes if isinstance(attributes, dict) else {}


def _neighbours(row: Row, table: Sequence[Row]) -> list[Row]:
    place = next((place for place, other in enumerate(table) if other is row), None)
    return [] if place is None else [*table[max(place - 1, 0) : place], *table[place + 1 : place + 2]]


def _slid_from(neighbour: Row, row: Row, name: str, estimate: Estimate) -> bool:
    """The neighbour rightly prints this row's value, or wrongly prints the one that this row should have."""
    theirs = _as_checked(neighbour, name)
    if name not in neighbour.doubted:
        return theirs == _as_checked(row, name)
    return _is_positive(theirs) and gap(theirs or 0, estimate.value) <= estimate.margin
