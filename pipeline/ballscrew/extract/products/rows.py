"""Turns the lines of a laid-out table into rows of values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ballscrew.columns import Origin
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.matching.column_units import Defaults, Scale, scale_of
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import one_line, shape
from ballscrew.extract.parse.numbers import decimal_mark, is_dash, parse_number, parse_range
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.products.attributes import attribute_names, displaced_lines, spare_columns
from ballscrew.extract.products.undecided import undecided_cell, with_rigidities_placed
from ballscrew.extract.result import ExtractedRow, Note, Scalar, Value
from ballscrew.extract.specs import RATINGS, FieldSpec, KindSpec
from ballscrew.extract.structure.headers import is_blurred
from ballscrew.extract.structure.table import BodyLine, Entry, HeadedTable
from ballscrew.read.grid import Cell
from ballscrew.text.placeholders import is_error_value
from ballscrew_checks.findings import Severity

_DOUBTFUL_OCR = 0.9
_DIMENSION = re.compile(r"[-+]?\d{1,3}(?:[.,]\d+)?")


@dataclass
class RowDraft:
    """One line's values while they are being settled."""

    anchor: Entry
    line: int
    values: dict[str, Value] = field(default_factory=dict)
    attributes: dict[str, Value] = field(default_factory=dict)
    unplaced: list[Value] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    blank: set[str] = field(default_factory=set)
    """Fields whose column exists and whose cell is empty, as opposed to a dash."""
    shifted: bool = False

    @property
    def is_rated(self) -> bool:
        return not RATINGS.isdisjoint(self.values)

    @property
    def spare_cells(self) -> list[Value]:
        return [*self.attributes.values(), *self.unplaced]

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

    def name_series(self, context: Context) -> None:
        """From the letters that start the code, or for a code without any, from the title."""
        if "series" not in self.values:
            self.derive("series", codes.series_of(str(self.get("model"))), "code")
        if "series" not in self.values and context.series:
            self.values["series"] = Value(context.series, "title", Cell(context.title or ""))

    def row(self, kind: str, table: int) -> ExtractedRow:
        return ExtractedRow(
            kind, table, self.anchor.cell, self.values, self.attributes, tuple(self.notes), tuple(self.unplaced)
        )


def read_lines(reading: Reading, group: ColumnGroup, scales: dict[str, Scale]) -> list[RowDraft]:
    """A draft for each line that has a cell in the group's columns."""
    table, fields = reading.table, group.fields
    names, spare = attribute_names(reading, group), spare_columns(table, group)
    displaced = displaced_lines(reading, spare)
    models = table.texts(group.model) if group.model is not None else ()
    are_codes = 2 * sum(map(_has_digit, models)) > len(models)
    are_lettered = 2 * sum(map(codes.is_model, models)) > len(models)
    drafts = []
    lines = with_rigidities_placed(group) if reading.section.layout == "rebuilt" else table.lines
    for at, line in enumerate(lines):
        model = line[group.model] if group.model is not None else None
        if (model and is_dash(model.text)) or not any(line[index] for index in group.sheet.columns):
            continue
        draft = RowDraft(model or next(entry for entry in line if entry), at)
        if model and group.model is not None and _names_a_product(model.text, are_codes, are_lettered):
            draft.values["model"] = _value(codes.model_code(model.text), model, table, group.model, draft, "model")
        for name, index in fields.items():
            _read_cell(draft, line[index], reading.kind.fields[name], scales.get(name), table, index)
        for index in spare:
            if (entry := line[index]) and shape(entry.text) != "dash":
                value = _value(one_line(entry.text), entry, table, index)
                if index in names and at not in displaced and not is_blurred(entry.cell):
                    draft.attributes[names[index]] = value
                else:
                    draft.unplaced.append(value)
        undecided = dict.fromkeys(cell for entry in line if entry and (cell := undecided_cell(entry)))
        draft.unplaced += [Value(cell.text, "printed", cell, table=table.index) for cell in undecided]
        _note_repairs(draft, line)
        _note_errors(draft, line, table, group)
        if draft.shifted:
            # What a shifted row lacks at its end was lost, and not merged.
            last = max((index for index in table.own if line[index]), default=0)
            draft.blank -= {name for name, index in fields.items() if index in table.own[last + 1 :]}
        drafts.append(draft)
    return drafts


def split_listed(drafts: list[RowDraft]) -> list[RowDraft]:
    """A draft for each model of a cell that lists several."""
    split = []
    for draft in drafts:
        models = codes.split_models(draft.anchor.text) if "model" in draft.values else ()
        if len(models) < 2:
            split.append(draft)
            continue
        for model in models:
            values = {**draft.values, "model": replace(draft.values["model"], value=codes.model_code(model))}
            split.append(replace(draft, values=values, attributes=dict(draft.attributes), notes=list(draft.notes)))
    return split


def _names_a_product(text: str, among_codes: bool, among_lettered: bool) -> bool:
    """Among codes, a word such as "Total" names none. Nor does a dimension among codes that start with letters."""
    if is_error_value(text) or (among_lettered and _DIMENSION.fullmatch(one_line(text))):
        return False
    return _has_digit(text) if among_codes else bool(codes.model_code(text))


def column_scales(reading: Reading, group: ColumnGroup) -> dict[str, Scale]:
    """The unit and the decimal mark of each column of numbers."""
    table, stated = reading.table, reading.clues.sidecar.decimal_mark
    typed = (entry.text for line in table.lines for entry in line if entry and not entry.cell.exact)
    mark = ("," if stated == "," else ".") if stated else decimal_mark(map(parse_number, typed))
    defaults = Defaults((*reading.context.units, *filter(None, [group.sheet.load_unit])), mark)
    scales: dict[str, Scale] = {}
    load_unit = None
    for name, claim in group.solution.best.claims.items():
        if claim.field.is_number:
            rows = zip(table.lines, group.sizes, strict=True)
            column = [(entry, size) for line, size in rows if (entry := line[claim.column])]
            scales[name] = scale_of(claim.field, claim.heading, column, defaults, load_unit)
            load_unit = load_unit or (scales[name].unit if claim.field.is_load else None)
    return scales


def _read_cell(
    draft: RowDraft, entry: Entry | None, spec: FieldSpec, scale: Scale | None, table: HeadedTable, index: int
) -> None:
    if entry is None:
        draft.blank.add(spec.name)
        return
    if shape(entry.text) == "dash":
        return
    unit, value = None, _text_value(spec, entry.text) if scale is None else None
    if scale and (number := parse_number(entry.text)) and (read := scale.read(number, entry.cell.exact)):
        value, unit = read
        if number.alternative and not (unit == "inch" and number.fraction):
            message = f"Two values are offered, {one_line(entry.text)}; the first was taken."
            draft.notes.append(Note("two_values", "warning" if spec.is_load else "info", message, spec.name, value))
    if value is None:
        printed = one_line(entry.text)
        if label := table.headings[index].label:
            draft.attributes[label] = _value(printed, entry, table, index)
        else:
            draft.unplaced.append(_value(printed, entry, table, index))
        severity: Severity = "info" if parse_range(entry.text) and not spec.is_load else "warning"
        message = f"'{printed}' is not a single value, so the field is empty."
        draft.notes.append(Note("value_unreadable", severity, message, spec.name, printed))
    else:
        draft.values[spec.name] = _value(value, entry, table, index, draft, spec.name, unit)


def _text_value(spec: FieldSpec, text: str) -> Scalar | None:
    concepts = meaning(text).concepts
    if spec.name == "circuits":
        return codes.circuits(text)
    if spec.name == "series":
        return codes.model_code(text)
    if spec.declared.choices:
        return next((choice for choice in spec.declared.choices if choice in concepts), None)
    return "none" not in concepts if spec.declared.type == "BOOLEAN" else one_line(text)


def _value(
    value: Scalar,
    entry: Entry,
    table: HeadedTable,
    index: int,
    draft: RowDraft | None = None,
    name: str = "",
    unit: str | None = None,
) -> Value:
    cell = entry.cell
    if draft and cell.confidence is not None and cell.confidence < _DOUBTFUL_OCR:
        message = (
            f"OCR read '{one_line(cell.text)}' with a confidence of {cell.confidence:.2f}; compare it with the page."
        )
        draft.notes.append(Note("ocr_doubtful", "warning", message, name, value))
    if draft and cell.disputed is not None:
        message = f"One PDF reader sees '{one_line(cell.text)}' here and the other '{one_line(cell.disputed)}'."
        draft.notes.append(Note("readers_differ", "warning", message, name, value))
    if draft and cell.doubt:
        draft.notes.append(Note("page_unclear", "warning", f"{cell.doubt} Compare it with the page.", name, value))
    origin = "ocr" if cell.confidence is not None else entry.origin
    source = table.index if entry.table is None else entry.table
    return Value(value, origin, cell, unit, table.headings[index].text or None, entry.column + 1, source)


def _note_repairs(draft: RowDraft, line: BodyLine) -> None:
    draft.shifted = any(entry and entry.origin == "shifted" for entry in line)
    if any(value.origin == "shifted" for value in draft.values.values()):
        draft.notes.append(
            Note("row_shifted", "info", "The row's cells were out of their columns and were moved back.")
        )
    if "model" in draft.values and codes.was_misread(draft.anchor.text):
        message = f"A digit among the series letters of '{one_line(draft.anchor.text)}' was read as a letter."
        draft.notes.append(Note("series_misread", "info", message, "model"))


def _note_errors(draft: RowDraft, line: BodyLine, table: HeadedTable, group: ColumnGroup) -> None:
    names = {index: name for name, index in group.fields.items()}
    for index in group.sheet.columns:
        if (entry := line[index]) and is_error_value(entry.text):
            column = table.headings[index].label or f"column {index + 1}"
            message = f"'{entry.text}' under '{column}' is a spreadsheet's error, so it was left empty."
            draft.notes.append(Note("value_unreadable", "warning", message, names.get(index), entry.text))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, codes.model_code(text)))


def fill_merged(drafts: list[RowDraft], kind: KindSpec, sizes: Sequence[object]) -> None:
    """An empty cell stands for the one above, in a column that has several, within one size."""
    for name, spec in kind.fields.items():
        if not spec.merged or sum(name in draft.blank for draft in drafts) < 2:
            continue
        for at, draft in enumerate(drafts[1:], start=1):
            above = drafts[at - 1].values.get(name)
            is_open = name in draft.blank and name not in draft.values
            if is_open and above and sizes[at] == sizes[at - 1]:
                draft.values[name] = replace(above, origin="merged")
