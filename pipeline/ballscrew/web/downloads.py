"""Rows as a CSV file or a workbook, in which text stays text."""

import csv
import io
import re
from collections.abc import Sequence

from ballscrew.safe_text import for_spreadsheet, for_terminal
from ballscrew.warehouse.records import Record, as_text

MEDIA_TYPES = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
_NOT_XML = re.compile("[\ufffe\uffff]")


def as_csv(columns: Sequence[str], rows: Sequence[Record]) -> bytes:
    text = io.StringIO()
    cells = ([for_spreadsheet(as_text(row[name]) or "") for name in columns] for row in rows)
    csv.writer(text).writerows([columns, *cells])
    # Without the mark, Excel reads the file in the system's code page.
    return text.getvalue().encode("utf-8-sig")


def as_workbook(title: str, columns: Sequence[str], rows: Sequence[Record]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, _NOT_XML.sub("", for_terminal(value)))
        text.data_type = "s"
        return text

    sheet.append(list(columns))
    for row in rows:
        sheet.append([cell(row[name]) for name in columns])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
