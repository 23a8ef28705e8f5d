"""Excel workbooks: every sheet, with merged cells, rich text and what Excel did to the values."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet.worksheet import Worksheet

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.formats.sheet_tables import split_tables
from ballscrew.read.grid import Cell, Document, Grid, Unreadable

_Place = tuple[int, int]

_OTHER_PACKAGES = {
    "word/document.xml": "a Word document; save it as PDF",
    "content.xml": "an OpenDocument file; save it as .xlsx or PDF",
    "xl/workbook.bin": "a binary workbook (.xlsb); save it as .xlsx",
}
_RANGE = re.compile(rb"<(?:\w+:)?(?:mergeCell|hyperlink)\s[^>]*?ref=[\"']([A-Z]{1,3}\d+:[A-Z]{1,3}\d+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_DATES = (datetime.date, datetime.time, datetime.timedelta)
_LITERALS = re.compile(r'(?:"([^"]*)")?(?:General|[#0,.]+)\\? ?(?:"([^"]*)")?')


def read_workbook(path: Path) -> Document:
    try:
        has_formulas = _screen(path)
        values = _load(path, data_only=True)
        formulas = _load(path, data_only=False) if has_formulas else values
    except (InputError, OSError):
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each have their own, with no common base
        raise InputError(path, f"is a damaged or cut-off workbook ({error})") from error
    grids: list[Grid] = []
    unreadable: list[Unreadable] = []
    assumptions: list[str] = []
    for sheet, with_formulas in zip(values, formulas, strict=True):
        unsaved = _unsaved_formulas(sheet, with_formulas)
        found, _ = split_tables(_rows(sheet, unsaved, path), sheet=sheet.title)
        grids += found
        unreadable += _losses(sheet, unsaved, found)
        assumptions += _hidden(sheet, found)
    return Document(tuple(grids), tuple(unreadable), tuple(assumptions))


def _screen(path: Path) -> bool:
    """Refuse what is no workbook or would fill the memory, and say whether there are formulas."""
    with zipfile.ZipFile(path) as archive:
        entries = archive.infolist()
        if any(entry.flag_bits & 1 for entry in entries):
            raise InputError(path, "is encrypted; save a copy without the password")
        names = set(archive.namelist())
        other = next((what for name, what in _OTHER_PACKAGES.items() if name in names), None)
        if other or "[Content_Types].xml" not in names:
            raise InputError(path, f"is not an xlsx workbook but {other or 'a zip archive; unpack it'}")
        # zipfile never unpacks more than an entry declares.
        limits.UNPACKED_BYTES.check(path, sum(entry.file_size for entry in entries))
        cells, has_formulas = 0, False
        for part in (archive.read(name) for name in names if name.endswith(".xml")):
            # openpyxl makes an object for every cell of a merged or linked range.
            cells += part.count(b"<c ") + sum(_area(reference.decode()) for reference in _RANGE.findall(part))
            has_formulas |= bool(_FORMULA.search(part))
    limits.CELLS.check(path, cells)
    return has_formulas


def _area(reference: str) -> int:
    left, top, right, bottom = (bound or 0 for bound in range_boundaries(reference))
    return (abs(right - left) + 1) * (abs(bottom - top) + 1)


def _load(path: Path, data_only: bool) -> list[Worksheet]:
    # An open file, because openpyxl refuses a path by its suffix. Its warnings are about styles and extensions.
    with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
        return list(openpyxl.load_workbook(file, data_only=data_only, rich_text=True, keep_links=False).worksheets)


def _stored(sheet: Worksheet) -> dict[_Place, Any]:
    """Only the cells in the file: `iter_rows` would create every one up to a stray style in the last row."""
    return sheet._cells


def _unsaved_formulas(sheet: Worksheet, with_formulas: Worksheet) -> dict[_Place, str]:
    """Formulas that a script wrote and no spreadsheet has calculated. An empty string is a result."""
    results = _stored(sheet)
    return {
        place: cell.value if isinstance(cell.value, str) else "=…"
        for place, cell in _stored(with_formulas).items()
        if cell.data_type == "f" and results[place].value is None and results[place].data_type != "str"
    }


def _rows(sheet: Worksheet, unsaved: dict[_Place, str], path: Path) -> Iterator[list[Cell]]:
    cells = {place: _cell(cell) for place, cell in _stored(sheet).items() if cell.value is not None}
    # The formula stands in for its result, since an empty cell would be taken for a merged one.
    cells |= {place: Cell(formula, place[0]) for place, formula in unsaved.items()}
    width = max((column for _, column in cells), default=0)
    for merged in sheet.merged_cells.ranges:
        if first := cells.get((merged.min_row, merged.min_col)):
            for row, column in list(merged.cells)[1:]:
                cells[row, column] = replace(first, spanned=True)
    filled = {row for row, _ in cells}
    limits.CELLS.check(path, len(filled) * width, f"sheet {sheet.title}")
    for row in sorted(filled):
        if row - 1 not in filled:
            yield []
        empty = Cell("", row)
        yield [cells.get((row, column), empty) for column in range(1, width + 1)]


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Cell(_number_text(value, cell.number_format), cell.row, exact=True)
    if isinstance(value, CellRichText):
        value = "".join(f"<sup>{run}</sup>" if _is_raised(run) else str(run) for run in value)
    elif isinstance(value, _DATES):
        value = f"date {str(value).removesuffix(' 00:00:00')}"
    return Cell(re.sub(r"(_x000D_|\r)\n?", "\n", str(value)).strip(), cell.row)


def _is_raised(run: str | TextBlock) -> bool:
    return isinstance(run, TextBlock) and run.font.vertAlign == "superscript"


def _number_text(value: float, number_format: str) -> str:
    """Excel's own 15 digits, with the words of a format such as `"M"0` or `0.0" kN"`."""
    if number_format.endswith("%"):
        return f"{value * 100:.15g}%"
    literals = _LITERALS.fullmatch(number_format)
    before, after = literals.groups("") if literals else ("", "")
    return f"{before}{value:.15g}{after}".strip()


def _losses(sheet: Worksheet, unsaved: dict[_Place, str], grids: list[Grid]) -> Iterator[Unreadable]:
    if unsaved:
        reason = f"formulas in {_names(list(unsaved))} have no saved result; open the workbook in Excel and save it"
        yield Unreadable(reason, line=min(unsaved)[0], sheet=sheet.title)
    stored, lines = _stored(sheet), _table_lines(grids)
    numeric = {column for (row, column), cell in stored.items() if row in lines and isinstance(cell.value, int | float)}
    dates = [
        place
        for place, cell in stored.items()
        if isinstance(cell.value, _DATES) and place[0] in lines and place[1] in numeric
    ]
    if dates:
        reason = f"Excel turned {_names(dates)} into dates, and the typed numbers are lost; type them again"
        yield Unreadable(reason, line=min(dates)[0], sheet=sheet.title)
    if not grids and sheet._images:  # type: ignore[attr-defined]
        yield Unreadable("the sheet has pictures and no table; save a pictured table as PNG", sheet=sheet.title)


def _table_lines(grids: list[Grid]) -> set[int | None]:
    return {cell.line for grid in grids for row in grid.rows for cell in row}


def _names(places: list[_Place]) -> str:
    return _first_few([f"{get_column_letter(column)}{row}" for row, column in sorted(places)])


def _first_few(names: list[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")


def _hidden(sheet: Worksheet, grids: list[Grid]) -> Iterator[str]:
    """A filter hides rows as a withdrawal does, so they are read, and the user is told."""
    lines = _table_lines(grids)
    rows = [str(row) for row, dimension in sheet.row_dimensions.items() if dimension.hidden and row in lines]
    columns = [letter for letter, dimension in sheet.column_dimensions.items() if dimension.hidden]
    if grids and sheet.sheet_state != "visible":
        yield f"Sheet {sheet.title} is hidden and was read."
    for what, names in (("rows", rows), ("columns", columns)):
        if grids and names:
            yield f"Sheet {sheet.title} has hidden {what} ({_first_few(names)}), which were read."
