"""Turns the lines of a laid-out table into rows of values."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ballscrew.extract.facts.sidecar import IGNORE, Sidecar
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.figures import Defaults, Scale, scale_of
from ballscrew.extract.panels import Panel
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.numbers import decimal_mark, parse_number, parse_range
from ballscrew.extract.parse.text import plain
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.recipes import Recipe, Rule
from ballscrew.extract.result import Note, Origin, Row, Scalar, Value
from ballscrew.extract.table import Entry, Line, Table, shape
from ballscrew_checks.findings import Severity

_DOUBTFUL_OCR = 0.9


@dataclass
class Reading:
    """One line's values while they are being settled."""

    anchor: Entry
    values: dict[str, Value] = field(default_factory=dict)
    attributes: dict[str, Value] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    blank: set[str] = field(default_factory=set)
    """Fields whose column exists and whose cell is empty, as opposed to a dash."""
    shifted: bool = False

    def get(self, name: str) -> Scalar | None:
        return self.values[name].value if name in self.values else None

    def number(self, name: str) -> float | None:
        value = self.get(name)
        return value if isinstance(value, float) else None

    def derive(self, name: str, value: Scalar | None, origin: Origin, source: str = "model") -> None:
        """Set a field that another field's cell implies."""
        if value is not None:
            basis = self.values.get(source, Value("", origin))
            self.values[name] = replace(basis, value=value, origin=origin, printed_unit=None)

    def row(self, kind: str, table: int) -> Row:
        return Row(kind, table, self.anchor.cell, self.values, self.attributes, tuple(self.notes))


def read_lines(table: Table, panel: Panel, recipe: Recipe, context: Context, sidecar: Sidecar) -> list[Reading]:
    scales = dict(_scales(table, panel, recipe, context, sidecar))
    table.notes += [scale.note for scale in scales.values() if scale.note and scale.note not in table.notes]
    names = _attribute_names(table, panel)
    models = table.column(panel.model) if panel.model is not None else []
    coded = 2 * sum(_has_digit(entry.text) for entry in models) > len(models)
    readings = []
    for line in table.lines:
        model = line[panel.model] if panel.model is not None else None
        if (model and shape(model.text) == "dash") or not any(line[index] for index in panel.columns):
            continue
        reading = Reading(model or next(entry for entry in line if entry))
        # Among codes, a word such as "Total" names no product.
        if model and panel.model is not None and (_has_digit(model.text) if coded else codes.model_code(model.text)):
            reading.values["model"] = _value(codes.model_code(model.text), model, table, panel.model, reading, "model")
        for name, index in panel.fields.items():
            _read_cell(reading, line[index], recipe.rules[name], scales.get(name), table, index)
        for index, name in names.items():
            if (entry := line[index]) and shape(entry.text) != "dash":
                reading.attributes[name] = _value(_one_line(entry.text), entry, table, index)
        _note_repairs(reading, line)
        if reading.shifted:
            # What a shifted row lacks at its end was lost, and not merged.
            last = max(index for index, entry in enumerate(line[: table.own_columns]) if entry)
            reading.blank -= {
                name for name, index in panel.fields.items() if last < index < (table.own_columns or len(line))
            }
        readings.append(reading)
    return readings


def _scales(
    table: Table, panel: Panel, recipe: Recipe, context: Context, sidecar: Sidecar
) -> Iterator[tuple[str, Scale]]:
    stated = sidecar.load_unit_of(recipe.kind.name)
    mark = decimal_mark(
        parse_number(entry.text) for line in table.lines for entry in line if entry and not entry.cell.exact
    )
    if sidecar.decimal_mark:
        mark = "," if sidecar.decimal_mark == "," else "."
    defaults = Defaults((*context.units, *filter(None, [stated])), mark)
    load_unit = None
    for name, rule in recipe.rules.items():
        if name in panel.fields and rule.field.type == "DOUBLE":
            index = panel.fields[name]
            column = [
                (entry, size) for line, size in zip(table.lines, panel.sizes, strict=True) if (entry := line[index])
            ]
            scale = scale_of(rule, table.headings[index], column, defaults, load_unit)
            load_unit = load_unit or (scale.unit if rule.is_load else None)
            yield name, scale


def _attribute_names(table: Table, panel: Panel) -> dict[int, str]:
    names: dict[int, str] = {}
    for index in panel.columns:
        heading = table.headings[index]
        if index not in panel.fields.values() and heading.field != IGNORE:
            bare = not heading.own.symbols and not heading.own.concepts - {"tolerance"}
            name = (heading.text if bare else heading.label) or f"column {index + 1}"
            names[index] = f"{name} ({index + 1})" if name in names.values() else name
    return names


def _read_cell(
    reading: Reading, entry: Entry | None, rule: Rule, scale: Scale | None, table: Table, index: int
) -> None:
    if entry is None:
        reading.blank.add(rule.name)
        return
    if shape(entry.text) == "dash":
        return
    unit, value = None, _text_value(rule, entry.text) if scale is None else None
    if scale and (number := parse_number(entry.text)) and (read := scale.read(number, entry.cell.exact)):
        value, unit = read
        if number.alternative:
            message = f"Two values are offered, {_one_line(entry.text)}; the first was taken."
            reading.notes.append(Note("two_values", "warning" if rule.is_load else "info", message, rule.name, value))
    if value is None:
        printed = _one_line(entry.text)
        reading.attributes[table.headings[index].label] = _value(printed, entry, table, index)
        severity: Severity = "info" if parse_range(entry.text) and not rule.is_load else "warning"
        message = f"'{printed}' is not a single value, so the field is empty."
        reading.notes.append(Note("value_unreadable", severity, message, rule.name, printed))
    else:
        reading.values[rule.name] = _value(value, entry, table, index, reading, rule.name, unit)


def _text_value(rule: Rule, text: str) -> Scalar | None:
    concepts = meaning(text).concepts
    if rule.name == "circuits":
        return codes.circuits(text)
    if rule.name == "series":
        return codes.model_code(text)
    if rule.field.choices:
        return next((choice for choice in rule.field.choices if choice in concepts), None)
    return "none" not in concepts if rule.field.type == "BOOLEAN" else _one_line(text)


def _value(
    value: Scalar,
    entry: Entry,
    table: Table,
    index: int,
    reading: Reading | None = None,
    name: str = "",
    unit: str | None = None,
) -> Value:
    cell = entry.cell
    if reading and cell.confidence is not None and cell.confidence < _DOUBTFUL_OCR:
        message = (
            f"OCR read '{_one_line(cell.text)}' with a confidence of {cell.confidence:.2f}; compare it with the page."
        )
        reading.notes.append(Note("ocr_doubtful", "warning", message, name, value))
    if reading and cell.disputed is not None:
        message = f"One PDF reader sees '{_one_line(cell.text)}' here and the other '{_one_line(cell.disputed)}'."
        reading.notes.append(Note("readers_differ", "warning", message, name, value))
    origin = "ocr" if cell.confidence is not None else entry.origin
    source = table.index if entry.table is None else entry.table
    return Value(value, origin, cell, unit, table.headings[index].text or None, entry.column + 1, source)


def _note_repairs(reading: Reading, line: Line) -> None:
    reading.shifted = any(entry and entry.origin == "shifted" for entry in line)
    if any(value.origin == "shifted" for value in reading.values.values()):
        reading.notes.append(
            Note("row_shifted", "info", "The row's cells were out of their columns and were moved back.")
        )
    if "model" in reading.values and codes.was_misread(reading.anchor.text):
        message = f"A digit among the series letters of '{_one_line(reading.anchor.text)}' was read as a letter."
        reading.notes.append(Note("series_misread", "info", message, "model"))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, codes.model_code(text)))


def _one_line(text: str) -> str:
    return " ".join(plain(text).split())


def fill_merged(readings: list[Reading], recipe: Recipe, sizes: list[object]) -> None:
    """An empty cell stands for the one above, in a column that has several, within one size."""
    for name, rule in recipe.rules.items():
        if not rule.merged or sum(name in reading.blank for reading in readings) < 2:
            continue
        for at, reading in enumerate(readings[1:], start=1):
            above = readings[at - 1].values.get(name)
            if name in reading.blank and above and sizes[at] == sizes[at - 1] and name not in reading.values:
                reading.values[name] = replace(above, origin="merged")
