"""Lists of screws that are stocked in fixed lengths."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.companions.coded_tables import CodedRow, CodedTable, RowsByKind, Sort, coded_table
from ballscrew.extract.design_tables.source import DesignGrid, RowsWithReport, where
from ballscrew.extract.evidence import Criteria
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.parse.limits import figure, fraction, grades, span, whole
from ballscrew.extract.parse.vocabulary import Meaning
from ballscrew.extract.result import ExtractedRow, Note, Value
from ballscrew.extract.specs import SCREWS
from ballscrew.extract.structure.table import Entry
from ballscrew.text.memo import remembered
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.kinds.companions import STOCK_ITEMS
from ballscrew_checks.kinds.design_tables import AXIAL_CLEARANCE

_SERIES_AND_SIZE = ("series", "nominal_diameter_mm", "lead_mm")
_LENGTH = re.compile(r"(?:\+|(?<=C\d)-|(?<=C10)-|-L)(\d{2,5})(?![\d.])|-(\d{2,5})L")
_GRADE = re.compile(r"C[PT]?(?:10|\d)(?!\d)")
_CLASS = re.compile(r"(G[0-3T])(?=[+-])|-(P[0-4])$")
_LOOKALIKES = str.maketrans("GO", "60")
_Screws = Mapping[str, Sequence[ExtractedRow]]
"""By model."""


@dataclass(frozen=True)
class _Item:
    code: Entry
    line: list[Entry]
    figures: list[Entry]

    @classmethod
    def of(cls, row: CodedRow) -> "_Item":
        code = max(row.codes, key=lambda entry: len(entry.text))
        return cls(code, row.line, [entry for entry in row.cells if figure(entry.text)])

    @property
    def order_code(self) -> str:
        return codes.model_code(self.code.text)

    @property
    def coded_length(self) -> float | None:
        match = _LENGTH.search(self.order_code)
        return float(match[1] or match[2]) if match else None


_SIGNS = Criteria[CodedTable]()


@_SIGNS.weighed
def order_codes_state_lengths(table: CodedTable) -> bool:
    return "length" in table.said.concepts and all(_Item.of(row).coded_length for row in table.rows)


@_SIGNS.weighed
def headings_name_strokes_and_lengths(table: CodedTable) -> bool:
    return {"stroke", "length"} <= table.said.concepts


def _find(source: DesignGrid) -> CodedTable | None:
    return coded_table(source, _is_sized_code)


@remembered
def _is_sized_code(text: str) -> bool:
    return shape(text) != "number" and codes.is_model(text) and bool(codes.size_in(text))


def _read(tables: Sequence[CodedTable], known: RowsByKind) -> Iterator[RowsWithReport]:
    screws = grouped(known[SCREWS], lambda row: str(row.get("model")))
    classes = {str(row.get("clearance_class")): row for row in known[AXIAL_CLEARANCE.name]}
    return (_read_list(table, screws, classes) for table in tables)


STOCK_LISTS = Sort("stock items", _read, _find, _SIGNS)


def _read_list(table: CodedTable, screws: _Screws, classes: dict[str, ExtractedRow]) -> RowsWithReport:
    source, items = table.source, list(map(_Item.of, table.rows))
    with_figures = {item.coded_length: item for item in reversed(items) if item.figures and item.coded_length}
    rows, left_out = [], []
    for item in items:
        screw = min(_screws_of(item, screws), key=lambda row: (abs(row.table - source.index), row.table), default=None)
        if screw is None:
            left_out.append(f"{where(item.code)} names no screw of this catalog")
            continue
        figures = item.figures
        if not figures and (twin := with_figures.get(item.coded_length or 0)):
            figures = [replace(entry, origin="merged") for entry in twin.figures]
        code, notes = _repaired(item.order_code, str(screw.get("model")), classes)
        values = _from_code(source, item, code, screw, classes) | _from_columns(table, item, figures)
        rows.append(replace(source.row(STOCK_ITEMS.name, item.code, values), notes=notes))
    return rows, source.report(STOCK_ITEMS.name, len(items), len(rows), left_out, has_models=True)


def _screws_of(item: _Item, screws: _Screws) -> Sequence[ExtractedRow]:
    """Those whose model a cell of the row is, or starts the code. Failing that, those of its series and size."""
    code = item.order_code
    if named := [row for entry in item.line for row in screws.get(codes.model_code(entry.text), ())]:
        return named
    if starting := next((code[:end] for end in range(len(code), 0, -1) if code[:end] in screws), None):
        return screws[starting]
    if not (size := codes.common_size(code)):
        return []
    wanted = (codes.series_of(code), size.diameter, size.lead)
    return [row for rows in screws.values() for row in rows if tuple(map(row.get, _SERIES_AND_SIZE)) == wanted]


def _repaired(code: str, model: str, classes: dict[str, ExtractedRow]) -> tuple[str, tuple[Note, ...]]:
    """OCR reads the G of a class of clearance as a 6, which then runs on from the model's last digit."""
    rest = code.removeprefix(model)
    for name in classes if rest != code else ():
        match = re.match(rf"([A-Z]*)({name.translate(_LOOKALIKES)}|{name.replace('0', 'O')})(?=\+)", rest)
        if match and match[2] != name:
            note = Note("series_misread", "info", f"'{match[2]}' in {code} was read as the class {name}.", "order_code")
            return model + match[1] + name + rest[match.end() :], (note,)
    return code, ()


def _from_code(
    source: DesignGrid, item: _Item, code: str, screw: ExtractedRow, classes: dict[str, ExtractedRow]
) -> dict[str, Value | None]:
    def stated(value: str | float | None) -> Value | None:
        return None if value is None else source.value(value, replace(item.code, origin="code"))

    rest = code[len(codes.series_of(code) or "") :]
    grade, named = _GRADE.search(rest), _CLASS.search(rest)
    name = named and (named[1] or named[2])
    limit = classes[name].values.get("max_clearance_mm") if name in classes else None
    return {
        "order_code": source.value(code, item.code),
        "model": stated(str(screw.get("model"))),
        "process": screw.values.get("process"),
        "grade": stated(grades(grade[0])[0] if grade else None),
        "clearance_class": stated(name),
        "axial_clearance_mm": limit and replace(limit, origin="joined"),
        "shaft_length_mm": stated(item.coded_length),
        "code_length_mm": stated(item.coded_length),
    }


def _from_columns(table: CodedTable, item: _Item, figures: list[Entry]) -> dict[str, Value | None]:
    """The overall length is the longest of a row's figures. Without columns, the stroke is the shortest."""
    source = table.source

    def under(entry: Entry) -> Meaning:
        return table.said_over(entry.column) if source.aligned else Meaning()

    def length(entry: Entry) -> Value:
        number = figure(entry.text)
        return source.millimetres(whole(number) if number else 0, entry, source.length_unit(under(entry)))

    values: dict[str, Value | None] = {}
    lengths = [entry for entry in figures if under(entry).concepts <= {"length", "shaft", "screw", "size"}]
    if lengths:
        values["shaft_length_mm"] = max(map(length, lengths), key=lambda value: float(value.value))
    strokes = [entry for entry in figures if "stroke" in under(entry).concepts]
    if not source.aligned and len(figures) > 1 and "stroke" in table.said.concepts:
        strokes = figures
    if strokes:
        values["stroke_mm"] = min(map(length, strokes), key=lambda value: float(value.value))
    for entry in item.line:
        if "grade" in under(entry).concepts and len(listed := grades(entry.text)) == 1:
            values["grade"] = source.value(listed[0], entry)
        elif "clearance" in under(entry).concepts and (limits := span(entry.text)) and limits.high:
            values["axial_clearance_mm"] = source.millimetres(
                fraction(limits.high), entry, source.length_unit(under(entry))
            )
    return values
