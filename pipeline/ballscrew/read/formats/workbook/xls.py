"""Excel 97-2003 workbooks, from xlrd, as calamine gives neither their number formats nor their hidden columns."""

import io
from itertools import pairwise

import xlrd

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.formats.workbook.sheet import Run, Sheet

_SUPERSCRIPT = 1


def load_xls(file: File) -> list[Sheet]:
    options = {"formatting_info": True, "ragged_rows": True, "on_demand": True, "logfile": io.StringIO()}
    try:
        # 1C and some web shops write a container that Excel accepts and a strict reader does not.
        book = xlrd.open_workbook(file_contents=file.read_bytes(), ignore_workbook_corruption=True, **options)
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError(file, "is encrypted; save a copy without the password") from error
        raise
    sheets, cells = [], 0
    for index in range(book.nsheets):
        sheets.append(_sheet(book, book.sheet_by_index(index)))
        book.unload_sheet(index)
        cells += len(sheets[-1].values)
        limits.CELLS.check(file, cells)
    return sheets


def _sheet(book: xlrd.Book, stored: xlrd.sheet.Sheet) -> Sheet:
    sheet = Sheet(stored.name, bool(stored.visibility))
    sheet.merges = [((top + 1, left + 1), (bottom, right)) for top, bottom, left, right in stored.merged_cells]
    sheet.hidden_rows = {row + 1 for row, info in stored.rowinfo_map.items() if info.hidden}
    sheet.hidden_columns = {column + 1 for column, info in stored.colinfo_map.items() if info.hidden or not info.width}
    for row in range(stored.nrows):
        for column, cell in enumerate(stored.row(row)):
            if cell.value != "":
                place = row + 1, column + 1
                sheet.values[place] = _value(book, cell)
                style = book.xf_list[cell.xf_index]
                if known := book.format_map.get(style.format_key):
                    sheet.formats[place] = known.format_str or ""
                if _run(book, "", style.font_index).is_struck:
                    sheet.struck.add(place)
    for (row, column), runs in stored.rich_text_runlist_map.items():
        text = stored.cell_value(row, column)
        fonts = dict(runs)
        cuts = pairwise(sorted({0, len(text), *fonts}))
        sheet.runs[row + 1, column + 1] = [_run(book, text[start:end], fonts.get(start)) for start, end in cuts]
    return sheet


def _run(book: xlrd.Book, text: str, font_index: int | None) -> Run:
    if font_index is None or font_index >= len(book.font_list):
        return Run(text)
    font = book.font_list[font_index]
    return Run(text, font.escapement == _SUPERSCRIPT, bool(font.struck_out))


def _value(book: xlrd.Book, cell: xlrd.sheet.Cell) -> object:
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
