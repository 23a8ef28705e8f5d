"""Rows as a CSV file or a workbook, in which text stays text."""

import io
from collections.abc import Sequence

from ballscrew.text.inert import csv_for_spreadsheet, for_workbook
from ballscrew.warehouse.records import Record, as_text

MEDIA_TYPES = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


def as_csv(columns: Sequence[str], rows: Sequence[Record]) -> bytes:
    return csv_for_spreadsheet([columns, *([as_text(row[name]) or "" for name in columns] for row in rows)])


def as_workbook(title: str, columns: Sequence[str], rows: Sequence[Record]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, for_workbook(value))
        text.data_type = "s"
        return text

    sheet.append(list(columns))
    for row in rows:
        sheet.append([cell(row[name]) for name in columns])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
