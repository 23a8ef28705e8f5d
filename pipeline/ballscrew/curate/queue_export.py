"""The queue as a spreadsheet, with empty columns for a reviewer's decisions."""

import hashlib
import io
import re
from collections.abc import Sequence
from pathlib import Path

from ballscrew.curate.request import ACTIONS, offered_values
from ballscrew.errors import InputError
from ballscrew.text.inert import csv_for_spreadsheet, for_workbook
from ballscrew.warehouse.files import write_atomically
from ballscrew.warehouse.records import Record, as_text

CORRECT_ANYWAY = "correct anyway"
TO_FILL = ("decision", "value", "reason", "by")
_WIDTHS = {
    **{"flag_id": 14, "check": 10, "catalog_id": 11, "model": 18, "field": 20, "severity": 9},
    **{"printed_value": 13, "expected_value": 15, "unit": 7, "decision": 14, "value": 12, "reason": 30, "by": 10},
    **{"message": 80, "rule": 22, "source_line": 12, "source_page": 12},
}
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]\d+)?")


def check_code(flag: Record) -> str:
    """Stands for the printed value, which a spreadsheet would round or turn into a date."""
    return "v" + hashlib.sha256((flag["printed_value"] or "").encode()).hexdigest()[:6]


def export_queue(flags: Sequence[Record], path: Path) -> None:
    writer = {".xlsx": _workbook, ".csv": _delimited}.get(path.suffix.lower())
    if writer is None:
        raise InputError(path, "the queue is written as .xlsx or .csv")
    write_atomically(path, writer([_cells(flag) for flag in flags]))


def _cells(flag: Record) -> dict[str, str]:
    shown = flag | {"check": check_code(flag)}
    if flag["scale"]:
        shown |= {"expected_value": flag["scale"], "unit": "factor"}
    if offered := offered_values(flag):
        shown["expected_value"] = "; ".join(as_text(value) or "" for value in offered.values())
    return {name: for_workbook(as_text(shown.get(name)) or "") for name in _WIDTHS}


def _delimited(rows: list[dict[str, str]]) -> bytes:
    return csv_for_spreadsheet([_WIDTHS, *(row.values() for row in rows)])


def _workbook(rows: list[dict[str, str]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "queue"
    bold, to_fill, wrapped = Font(bold=True), PatternFill("solid", fgColor="FFF8DC"), Alignment(wrap_text=True)
    for column, (name, width) in enumerate(_WIDTHS.items(), 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
        sheet.cell(1, column, name).font = bold
        for line, row in enumerate(rows, 2):
            cell, text = sheet.cell(line, column), row[name]
            if name in TO_FILL:
                # As text, or Russian Excel takes 3.5 for the third of May.
                cell.fill, cell.number_format = to_fill, "@"
            elif name.endswith(("_value", "_line", "_page")) and _NUMBER.fullmatch(text):
                cell.value = float(text)
            elif text:
                cell.value, cell.data_type, cell.alignment = text, "s", wrapped
    choices = DataValidation(type="list", formula1=f'"{",".join((*ACTIONS, CORRECT_ANYWAY))}"', allow_blank=True)
    letter = get_column_letter(list(_WIDTHS).index("decision") + 1)
    choices.add(f"{letter}2:{letter}{len(rows) + 2}")
    sheet.add_data_validation(choices)
    sheet.freeze_panes = "E2"
    sheet.auto_filter.ref = sheet.dimensions
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
