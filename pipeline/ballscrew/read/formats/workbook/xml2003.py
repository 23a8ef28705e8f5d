"""Excel 2003 XML, which accounting programs export under the name .xls and no library reads."""

import datetime
import io
import re
from collections.abc import Iterator
from dataclasses import replace

from lxml.etree import _Element

from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.formats.workbook.sheet import CellAddress, Run, Sheet, attributes, elements, local_name

_DECLARATION = re.compile(r"\s*<\?xml[^>]*>")
_NAMED_FORMATS = {"Percent": "0.00%"}
_MOST_HIDDEN = 20_000


def load_xml2003(text: str, file: File) -> list[Sheet]:
    limits.CELLS.check(file, text.count("Cell>") // 2)
    stream = io.BytesIO(_DECLARATION.sub("", text, count=1).encode())
    sheets, formats, strikes = [], dict[str, str](), dict[str, bool]()
    sheet, row, column = Sheet(""), 0, 0
    column_styles: dict[int, str] = {}
    for name, element in elements(stream, "Style", "Column", "Row", "Worksheet"):
        said = attributes(element)
        if name == "Style":
            code = attributes(element.find("{*}NumberFormat")).get("Format", formats.get(said.get("Parent", ""), ""))
            formats[said["ID"]] = _NAMED_FORMATS.get(code, code) if re.search("[0#@]|^Percent", code) else ""
            strike = attributes(element.find("{*}Font")).get("StrikeThrough")
            strikes[said["ID"]] = strike == "1" if strike else strikes.get(said.get("Parent", ""), False)
        elif name == "Column":
            columns = _spanned(said, column)
            column = columns[-1]
            column_styles |= dict.fromkeys(columns, said.get("StyleID", ""))
            sheet.hidden_columns.update(columns if said.get("Hidden") == "1" or said.get("Width") == "0" else ())
        elif name == "Row":
            rows = _spanned(said, row)
            row = rows[-1]
            sheet.hidden_rows.update(rows if said.get("Hidden") == "1" else ())
            for place, own_style in _read_row(sheet, element, rows[0]):
                style = own_style or said.get("StyleID") or column_styles.get(place[1], "")
                sheet.formats[place] = formats.get(style, "")
                sheet.struck.update([place] if strikes.get(style) else ())
        else:
            sheet.name, sheet.is_hidden = said.get("Name", ""), "Hidden" in element.findtext(".//{*}Visible", "")
            sheets.append(sheet)
            sheet, row, column, column_styles = Sheet(""), 0, 0, {}
    return sheets


def _spanned(said: dict[str, str], previous: int) -> range:
    first = int(said.get("Index", previous + 1))
    return range(first, first + 1 + min(int(said.get("Span", 0)), _MOST_HIDDEN))


def _read_row(sheet: Sheet, element: _Element, row: int) -> list[tuple[CellAddress, str]]:
    """Returns the places that got a value, each with its style."""
    filled, column = [], 0
    for cell in element.iterfind("{*}Cell"):
        said, data = attributes(cell), cell.find("{*}Data")
        place = row, int(said.get("Index", column + 1))
        corner = row + int(said.get("MergeDown", 0)), place[1] + int(said.get("MergeAcross", 0))
        column = corner[1]
        if corner != place:
            sheet.merges.append((place, corner))
        if data is not None and (text := "".join(data.itertext())):
            if len(data):
                sheet.runs[place] = list(_runs(data, Run("", is_struck=False)))
            sheet.values[place] = _typed(text, attributes(data).get("Type"))
            filled.append((place, said.get("StyleID", "")))
        elif data is None and "Formula" in said:
            sheet.unsaved[place] = said["Formula"]
    return filled


def _runs(element: _Element, outer: Run) -> Iterator[Run]:
    """Rich text is written in HTML's tags, and spells out the cell's own font too."""
    name = local_name(element)
    look = Run(element.text or "", outer.is_raised or name == "Sup", outer.is_struck or name == "S")
    yield look
    for child in element:
        yield from _runs(child, look)
        yield replace(look, text=child.tail or "")


def _typed(text: str, kind: str | None) -> object:
    try:
        if kind == "Number":
            return float(text)
        return datetime.datetime.fromisoformat(text) if kind == "DateTime" else text
    except ValueError:
        return text
