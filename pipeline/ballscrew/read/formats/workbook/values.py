"""The values of xlsx and ods sheets, from calamine, which also opens what 1C and strict Office write."""

from collections.abc import Sequence

from python_calamine import CalamineWorkbook

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.formats.workbook.sheet import Sheet


def fill_values(file: File, sheets: Sequence[Sheet]) -> None:
    """calamine lays a sheet out in full, so its extent is checked first. It gives no errors: a sheet has those."""
    for sheet in sheets:
        limits.SHEET_AREA.check(file, sheet.extent[0] * sheet.extent[1], f"sheet {sheet.name}")
    try:
        with file.open("rb") as stream, CalamineWorkbook.from_filelike(stream) as workbook:
            for sheet in (sheet for sheet in sheets if all(sheet.extent)):
                stored = workbook.get_sheet_by_name(sheet.name)
                top, left = stored.start or (0, 0)
                for row, values in enumerate(stored.to_python(), top + 1):
                    for column, value in enumerate(values, left + 1):
                        if value != "":
                            sheet.values.setdefault((row, column), value)
    except BaseException as error:
        # A panic in Rust is no Exception.
        if type(error).__name__ != "PanicException":
            raise
        raise InputError(file, f"is a damaged or cut-off workbook ({error})") from None
