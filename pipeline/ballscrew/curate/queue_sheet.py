"""A filled-in queue back into rows of cells, however a spreadsheet saved it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ballscrew.errors import InputError
from ballscrew.read.decode import Decoded
from ballscrew.read.files import decode_file
from ballscrew.read.forms import WORKBOOKS, Form, form_of
from ballscrew.text.inert import from_spreadsheet

_REQUIRED = ("flag_id", "decision")
_READ = (*_REQUIRED, "check", "value", "reason", "by")
_EXCEL_TEXT = re.compile(r'="(.*)"')
_SPILLED = "the row has more cells than there are headings; quote a value that holds the separator"

_Lines = Iterable[tuple[int, Sequence[object]]]


@dataclass(frozen=True)
class QueueRow:
    place: str
    cells: dict[str, object]
    """By heading; empty cells are left out."""
    damage: str | None = None


def read_sheet(path: Path, encoding: str | None) -> tuple[list[QueueRow], tuple[str, ...]]:
    """The rows under the queue's headings, and any guess that was made about the file."""
    if (form := form_of(path)) in WORKBOOKS:
        found = (_rows(path, lines, f"{name} row") for name, lines in _sheets(path, form))
        sheets = [rows for rows in found if rows is not None]
        if sheets:
            return [row for rows in sheets for row in rows], ()
    else:
        decoded = _decode(path, encoding)
        for separator in ",;\t|":
            if (rows := _rows(path, _lines(path, decoded.text, separator), "line")) is not None:
                return rows, decoded.assumptions
    raise InputError(
        path, f"has no row with the headings {' and '.join(_REQUIRED)}; start from `ballscrew queue export`"
    )


def _decode(path: Path, encoding: str | None) -> Decoded:
    try:
        return decode_file(path, encoding)
    except InputError as error:
        # The reader's advice is for catalogs, and a queue has no sidecar.
        raise InputError(path, re.sub(r"in the sidecar.*", "with --encoding", error.cause), error.place) from error


def _sheets(path: Path, form: Form) -> Iterator[tuple[str, _Lines]]:
    from ballscrew.read.formats.workbook.reader import standing_values

    for name, values in standing_values(path, form).items():
        rows: dict[int, list[object]] = {}
        for (row, column), value in sorted(values.items()):
            cells = rows.setdefault(row, [])
            cells += [None] * (column - len(cells) - 1)
            cells.append(int(value) if isinstance(value, float) and value.is_integer() else value)
        yield name, rows.items()


def _lines(path: Path, text: str, separator: str) -> _Lines:
    if not any(_headings(line.replace('"', "").split(separator)) for line in text.split("\n")):
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line, width = 1, 0
    try:
        for cells in reader:
            # A stray quote swallows the rows after it.
            if any("\n" in cell and re.search(rf"\nf[0-9a-f]{{11}}{re.escape(separator)}", cell) for cell in cells):
                raise csv.Error
            width = len(cells) if _headings(cells) else width
            if not text.endswith("\n") and reader.line_num > text.count("\n") and 1 < len(cells) < width:
                raise InputError(path, "ends in the middle of a row: it was cut off", f"line {line}")
            yield line, [from_spreadsheet(_EXCEL_TEXT.sub(r"\1", cell.strip())) for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(path, "has a quotation mark out of place or never closed", f"line {line}") from None


def _headings(cells: Sequence[object]) -> list[str] | None:
    names = ["_".join(unicodedata.normalize("NFKC", str(cell or "")).lower().split()) for cell in cells]
    return names if all(name in names for name in _REQUIRED) else None


def _rows(path: Path, lines: _Lines, unit: str) -> list[QueueRow] | None:
    """None where there are no headings."""
    names: list[str] | None = None
    rows = []
    for number, cells in lines:
        place = f"{unit} {number}"
        if found := _headings(cells):
            names = found
            if twice := [name for name in _READ if names.count(name) > 1]:
                raise InputError(path, f"has two columns headed {twice[0]}", place)
        elif names:
            filled = {index: cell for index, cell in enumerate(cells) if cell is not None and str(cell).strip()}
            read = {
                names[index]: cell for index, cell in filled.items() if index < len(names) and names[index] in _READ
            }
            spilled = unit == "line" and len(cells) > len(names)
            rows.append(QueueRow(place, read, _SPILLED if spilled else None))
    return None if names is None else rows
