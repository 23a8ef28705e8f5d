"""The tables on every sheet of a workbook, with what the spreadsheet did to their values."""

import datetime
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.formats.sheet_tables import split_tables
from ballscrew.read.formats.struck import stroked
from ballscrew.read.formats.workbook.number_formats import number_text, text_in_format
from ballscrew.read.formats.workbook.ods import load_ods
from ballscrew.read.formats.workbook.sheet import CellAddress, Run, Sheet
from ballscrew.read.formats.workbook.xls import load_xls
from ballscrew.read.formats.workbook.xlsx import load_xlsx
from ballscrew.read.formats.workbook.xml2003 import load_xml2003
from ballscrew.read.forms import Form
from ballscrew.read.grid import Cell, Document, Grid, Unreadable, with_last_lines
from ballscrew.text.phrases import first_few
from ballscrew.text.placeholders import is_error_value

_DATES = (datetime.date, datetime.time, datetime.timedelta)
_LINE_END = re.compile(r"(_x000D_|\r)\n?")
_LOADERS = {Form.XLSX: load_xlsx, Form.XLS: load_xls, Form.ODS: load_ods}


def read_workbook(file: File, form: Form) -> Document:
    return _read(_loaded(lambda: _LOADERS[form](file), file), file)


def read_xml_workbook(text: str, file: File) -> Document:
    return _read(_loaded(lambda: load_xml2003(text, file), file), file)


def standing_values(file: File, form: Form) -> dict[str, dict[CellAddress, object]]:
    """By sheet, the stored values without what is struck out. For a workbook that is no catalog."""
    sheets = _loaded(lambda: _LOADERS[form](file), file)
    return {sheet.name: {place: _standing(sheet, place) for place in sheet.values} for sheet in sheets}


def _standing(sheet: Sheet, place: CellAddress) -> object:
    if runs := sheet.runs.get(place):
        return "".join(run.text for run in runs if not _is_struck(run, place in sheet.struck))
    return None if place in sheet.struck else sheet.values[place]


def _loaded(load: Callable[[], list[Sheet]], file: File) -> list[Sheet]:
    try:
        return load()
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Each parser has its own, with no common base.
        raise InputError(file, f"is a damaged or cut-off workbook ({error})") from error


def _read(sheets: list[Sheet], file: File) -> Document:
    merges = [merge for sheet in sheets for merge in sheet.merges]
    limits.CELLS.check(file, sum((bottom - top + 1) * (right - left + 1) for (top, left), (bottom, right) in merges))
    grids: list[Grid] = []
    unreadable: list[Unreadable] = []
    assumptions: list[str] = []
    for sheet in sheets:
        found, after = split_tables(_rows(sheet, file), sheet=sheet.name)
        grids += with_last_lines(found, after)
        unreadable += _losses(sheet, found)
        assumptions += _hidden(sheet, found) if found else ()
    return Document(tuple(grids), tuple(unreadable), tuple(assumptions))


def _rows(sheet: Sheet, file: File) -> Iterator[list[Cell]]:
    cells = {place: _cell(sheet, place) for place in sheet.values}
    # The formula stands in for its result, since an empty cell would be taken for a merged one.
    cells |= {place: Cell(formula, place[0]) for place, formula in sheet.unsaved.items()}
    width = max((column for _, column in cells), default=0)
    for (top, left), (bottom, right) in sheet.merges:
        if first := cells.get((top, left)):
            cells |= dict.fromkeys(
                product(range(top, bottom + 1), range(left, right + 1)), replace(first, spanned=True)
            )
            cells[top, left] = first
    cells |= {place: replace(cell, hidden=True) for place, cell in cells.items() if place[1] in sheet.hidden_columns}
    filled = {row for row, _ in cells}
    limits.CELLS.check(file, len(filled) * width, f"sheet {sheet.name}")
    for row in sorted(filled):
        if row - 1 not in filled:
            yield []
        empty = Cell("", row)
        yield [cells.get((row, column), empty) for column in range(1, width + 1)]


def _cell(sheet: Sheet, place: CellAddress) -> Cell:
    value, number_format, is_struck = sheet.values[place], sheet.formats.get(place, ""), place in sheet.struck
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if not is_number and (runs := sheet.runs.get(place)):
        text = text_in_format("".join(_run_text(run, is_struck) for run in runs), number_format)
    else:
        text = _run_text(Run(_value_text(value, number_format)), is_struck)
    return Cell(text.strip(), place[0], exact=is_number)


def _value_text(value: object, number_format: str) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_text(value, number_format)
    if isinstance(value, _DATES):
        return f"date {str(value).removesuffix(' 00:00:00')}"
    return str(value) if is_error_value(str(value)) else text_in_format(str(value), number_format)


def _run_text(run: Run, in_struck_cell: bool) -> str:
    text = _LINE_END.sub("\n", run.text)
    if _is_struck(run, in_struck_cell):
        text = stroked(text)
    return f"<sup>{text}</sup>" if run.is_raised else text


def _is_struck(run: Run, in_struck_cell: bool) -> bool:
    return in_struck_cell if run.is_struck is None else run.is_struck


def _losses(sheet: Sheet, grids: list[Grid]) -> Iterator[Unreadable]:
    if unsaved := list(sheet.unsaved):
        reason = f"formulas in {_names(unsaved)} have no saved result; open the workbook in Excel and save it"
        yield Unreadable(reason, line=min(unsaved)[0], sheet=sheet.name)
    lines = _table_lines(grids)
    in_tables = {place: value for place, value in sheet.values.items() if place[0] in lines}
    numeric = {column for (_, column), value in in_tables.items() if isinstance(value, int | float)}
    if dates := [place for place, value in in_tables.items() if isinstance(value, _DATES) and place[1] in numeric]:
        reason = f"Excel turned {_names(dates)} into dates, and the typed numbers are lost; type them again"
        yield Unreadable(reason, line=min(dates)[0], sheet=sheet.name)
    if grids and sheet.strikes_by_rule:
        reason = "a conditional format strikes out cells, and all were read as if it did not; exclude those products"
        yield Unreadable(reason, sheet=sheet.name)
    if not grids and sheet.has_pictures:
        yield Unreadable("the sheet has pictures and no table; save a pictured table as PNG", sheet=sheet.name)


def _table_lines(grids: list[Grid]) -> set[int | None]:
    return {cell.line for grid in grids for row in grid.rows for cell in row}


def _names(places: list[CellAddress]) -> str:
    return first_few([f"{_letters(column)}{row}" for row, column in sorted(places)])


def _letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(ord("A") + last)


def _hidden(sheet: Sheet, grids: list[Grid]) -> Iterator[str]:
    """A filter hides rows as a withdrawal does, so they are read, and the user is told."""
    if sheet.is_hidden:
        yield f"Sheet {sheet.name} is hidden and was read."
    if rows := sorted(sheet.hidden_rows & _table_lines(grids)):
        yield f"Sheet {sheet.name} has hidden rows ({first_few(list(map(str, rows)))}), which were read."
    if columns := sorted(sheet.hidden_columns & {column for _, column in sheet.values}):
        names = first_few(list(map(_letters, columns)))
        yield f"Sheet {sheet.name} has hidden columns ({names}), which count only where the others lack the ratings."
