"""Reads a column's numbers: settles its decimal mark and its unit, and says where either is a guess."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log, sqrt
from statistics import median

from ballscrew.extract.matching.heading_evidence import printed_unit
from ballscrew.extract.matching.ranges import LIKELY_MASS_UNITS
from ballscrew.extract.parse.numbers import DecimalMark, Number, decimal_mark, parse_number
from ballscrew.extract.parse.units import FACTORS, LIKELY_LOAD_UNITS, convert
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import Note
from ballscrew.extract.specs import FieldSpec
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Entry

_MARKS: tuple[DecimalMark, ...] = (".", ",")
# The two readings of 14,200 are 1000 times apart, so one within 30 times of the usual value is the only one.
_CLEAR_DISTANCE = log(30)


@dataclass(frozen=True)
class Defaults:
    """What holds for a column that says nothing itself."""

    units: tuple[str, ...]
    """From the unit line, then the sidecar."""
    mark: DecimalMark | None


@dataclass(frozen=True)
class Scale:
    field: FieldSpec
    mark: DecimalMark
    unit: str | None
    note: Note | None = None

    def read(self, number: Number, exact: bool = False) -> tuple[float, str | None] | None:
        """The value in the field's unit, and the unit that it was printed in."""
        unit, target = self.unit, self.field.unit
        if number.suffix:
            unit = next((unit for unit in meaning(f"({number.suffix})").units if unit in FACTORS.get(target, {})), None)
            if unit is None:
                return None
        value = (unit == "inch" and number.fraction) or number.value("." if exact else self.mark)
        return (convert(value, unit, target) if unit else value), unit


def scale_of(
    field: FieldSpec,
    heading: Heading,
    column: Sequence[tuple[Entry, float | None]],
    defaults: Defaults,
    load_unit: str | None,
) -> Scale:
    """How to read a column, given each cell with its row's size. `load_unit` is that of the table's other loads."""
    numbers = [(number, size) for entry, size in column if (number := parse_number(entry.text))]
    stated = _stated_unit(field, heading, [number for number, _ in numbers], defaults)
    units = [stated] if stated else _likely_units(field, load_unit)
    typed = {number for entry, _ in column if not entry.cell.exact and (number := parse_number(entry.text))}
    numbers = [pair for pair in numbers if pair[0] in typed] or numbers
    proven = decimal_mark(typed)
    open_question = proven is None and any(number.ambiguous for number in typed)
    marks = _MARKS if open_question else (proven or ".",)
    options = [(mark, unit) for unit in units for mark in marks]
    distances = {option: _distance(Scale(field, *option), numbers) if options[1:] else 0.0 for option in options}
    near = [reading for reading, distance in distances.items() if distance < _CLEAR_DISTANCE] or list(distances)
    agreeing = [reading for reading in near if reading[0] == defaults.mark] or near
    mark, unit = min(agreeing, key=lambda reading: distances[reading])
    note = None
    if stated is None and field.unit in {"N", "N/µm", "N·m"} and numbers:
        note = _guessed_unit(field, heading, unit, from_loads=load_unit is not None and field.unit != "N·m")
    elif stated is None and unit == "g":
        note = _guessed_unit(field, heading, unit, from_loads=False)
    elif open_question and len({reading[0] for reading in agreeing}) > 1:
        example = next(number.digits for number, _ in numbers if number.ambiguous)
        message = (
            f"'{heading.label}' has numbers such as {example}, which could hold a decimal or a thousands mark. "
            f"'{mark}' was taken as the decimal mark; set decimal_mark in the sidecar to settle it."
        )
        note = Note("number_ambiguous", "warning", message, field.name)
    return Scale(field, mark, unit, note)


def _stated_unit(field: FieldSpec, heading: Heading, numbers: list[Number], defaults: Defaults) -> str | None:
    known = FACTORS.get(field.unit, {})
    in_cells = (unit for number in numbers if number.suffix for unit in meaning(f"({number.suffix})").units)
    # A unit line's kg is about masses, and its µm about tolerances.
    lined = [unit for unit in defaults.units if not (field.is_load and unit == "kg")]
    lined += [f"{unit}/µm" for unit in lined if unit not in {"kN", "tf"}]
    return printed_unit(heading, field) or next((unit for unit in (*in_cells, *lined) if unit in known), None)


def _likely_units(field: FieldSpec, load_unit: str | None) -> list[str | None]:
    if field.is_load:
        return [load_unit] if load_unit else list(LIKELY_LOAD_UNITS)
    if field.unit == "N/µm":
        return [f"{load_unit}/µm" if load_unit in {"kgf", "daN"} else "N/µm"]
    if field.unit == "kg" and field.ratio:
        return list(LIKELY_MASS_UNITS)
    return [field.unit if field.unit in FACTORS else None]


def _distance(scale: Scale, numbers: Sequence[tuple[Number, float | None]]) -> float:
    """How far the column's values are from the usual ones for their sizes, as the logarithm of a ratio."""
    ratios = []
    for number, size in numbers:
        read, bounds = scale.read(number), scale.field.declared.bounds
        if not read or not read[0] or not bounds:
            continue
        limits = scale.field.usual_range(size) if scale.field.of is None else None
        if limits:
            ratios.append(abs(log(read[0] / sqrt(limits[0] * limits[1]))))
        else:
            ratios.append(0.0 if bounds[0] <= read[0] <= bounds[1] else 2 * _CLEAR_DISTANCE)
    return median(ratios) if ratios else 0.0


def _guessed_unit(field: FieldSpec, heading: Heading, unit: str | None, from_loads: bool) -> Note:
    basis = "the unit of the table's other loads" if from_loads else "the size of the values for this geometry"
    if heading:
        place, setting = f"'{heading.label}'", f' under [headings]: "{heading.label}" = "{field.name} {unit}"'
    else:
        place, setting = "its column", f': load_unit = "{unit}"' * field.is_load
    advice = f" To confirm or change that, add to the sidecar{setting}" if setting else ""
    message = f"No unit is printed for {place}. It was read as {unit}, going by {basis}.{advice}"
    return Note("unit_inferred", "warning", message, field.name, expected_value=unit)
