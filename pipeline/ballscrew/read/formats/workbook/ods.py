"""How an OpenDocument workbook's cells look, which calamine does not say: merges, styles, errors, what is hidden."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from lxml.etree import _Element

from ballscrew.read import limits
from ballscrew.read.archive import File, open_zip
from ballscrew.read.formats.workbook.sheet import Run, Sheet, attributes, elements, local_name
from ballscrew.read.formats.workbook.values import fill_values
from ballscrew.text.placeholders import is_error_value

_STYLES = ("number-style", "percentage-style", "currency-style", "style")
_SPACES = {"s": " ", "tab": " ", "line-break": "\n"}
# A run of hidden rows may go on to the sheet's end.
_MOST_HIDDEN = 20_000


def load_ods(file: File) -> list[Sheet]:
    walk = _Walk(file)
    with open_zip(file, "workbook") as archive:
        for part in (name for name in ("styles.xml", "content.xml") if name in archive.namelist()):
            for name, element in elements(archive.open(part), *_STYLES, "table-column", "table-row", "table"):
                walk.take(name, element)
    fill_values(file, walk.sheets)
    return walk.sheets


class _Walk:
    def __init__(self, file: File) -> None:
        self.file, self.cells = file, 0
        self.sheets: list[Sheet] = []
        self.codes: dict[str, str] = {}
        self.styles: dict[str, dict[str, str]] = {}
        self._start_sheet()

    def _start_sheet(self) -> None:
        self.sheet, self.row = Sheet(""), 1
        self.column_styles: list[str] = []

    def take(self, name: str, element: _Element) -> None:
        own = attributes(element)
        if name == "table-row":
            self._take_row(element, own)
        elif name == "table-column":
            first, count = len(self.column_styles) + 1, min(int(own.get("number-columns-repeated", 1)), _MOST_HIDDEN)
            self.column_styles += [own.get("default-cell-style-name", "")] * count
            if own.get("visibility", "visible") != "visible":
                self.sheet.hidden_columns.update(range(first, first + count))
        elif name == "table":
            self.sheet.name = own.get("name", "")
            self.sheet.is_hidden = self.styles.get(own.get("style-name", ""), {}).get("display") == "false"
            self.sheets.append(self.sheet)
            self._start_sheet()
        elif name == "style":
            looks = {key: value for each in element for key, value in attributes(each).items()}
            self.styles[own["name"]] = self.styles.get(own.get("parent-style-name", ""), {}) | looks | own
        else:
            self.codes[own["name"]] = self._code(element)

    def _code(self, style: _Element) -> str:
        """In Excel's notation."""
        sections, own = [], ""
        for part in style:
            said, name = attributes(part), local_name(part)
            if name == "map":
                sections.append(f"[{said['condition'].removeprefix('value()')}]{self.codes[said['apply-style-name']]}")
            elif name in ("text", "currency-symbol"):
                own += "".join(character if character == "%" else f"\\{character}" for character in part.text or "")
            elif name in ("number", "fraction", "scientific-number"):
                decimals = ".0" * (said.get("decimal-places", "0") != "0")
                thousands = "," * (len(said.get("display-factor", "1")) // 3)
                own += "#" + "0" * min(int(said.get("min-integer-digits", 0)), 30) + decimals + thousands
        return ";".join([*sections, own])

    def _take_row(self, element: _Element, own: dict[str, str]) -> None:
        rows = range(self.row, self.row + int(own.get("number-rows-repeated", 1)))
        self.row, column = rows.stop, 1
        if own.get("visibility", "visible") != "visible":
            self.sheet.hidden_rows.update(rows[:_MOST_HIDDEN])
        for cell in element:
            said = attributes(cell)
            columns = range(column, column + int(said.get("number-columns-repeated", 1)))
            column = columns.stop
            if len(cell) or "value-type" in said or "formula" in said:
                self.cells += len(rows) * len(columns)
                limits.CELLS.check(self.file, self.cells)
                self._take_cell(cell, said, rows, columns)

    def _take_cell(self, cell: _Element, said: dict[str, str], rows: range, columns: range) -> None:
        sheet = self.sheet
        sheet.reach(rows[-1], columns[-1])
        sheet.has_pictures |= cell.find(".//{*}image") is not None
        height, width = int(said.get("number-rows-spanned", 1)), int(said.get("number-columns-spanned", 1))
        runs = [run for line in cell.iterfind("{*}p") for run in (Run("\n"), *self._runs(line, Run("")))][1:]
        text = "".join(run.text for run in runs)
        for place in product(rows, columns):
            style = self.styles.get(said.get("style-name") or "".join(self.column_styles[place[1] - 1 : place[1]]), {})
            if code := self.codes.get(style.get("data-style-name", "")):
                sheet.formats[place] = code
            if _strikes(style):
                sheet.struck.add(place)
            if self._strikes_by_rule(style):
                sheet.strikes_by_rule = True
            if any(run.is_raised or run.is_struck is not None for run in runs):
                sheet.runs[place] = runs
            # Its stored value is 0 or empty.
            if is_error_value(text) and text.strip("#"):
                sheet.values[place] = text
            if "formula" in said and "value-type" not in said and not len(cell):
                sheet.unsaved[place] = said["formula"].removeprefix("of:")
            if height * width > 1:
                sheet.merges.append((place, (place[0] + height - 1, place[1] + width - 1)))

    def _strikes_by_rule(self, style: dict[str, str]) -> bool:
        return bool(_strikes(self.styles.get(style.get("apply-style-name", ""), {})))

    def _runs(self, element: _Element, outer: Run) -> Iterator[Run]:
        style = self.styles.get(attributes(element).get("style-name", ""), {})
        is_raised = outer.is_raised or not style.get("text-position", "0").startswith(("0", "-", "sub"))
        is_struck = outer.is_struck if _strikes(style) is None else _strikes(style)
        look = Run(_SPACES.get(local_name(element), element.text or ""), is_raised, is_struck)
        yield look
        for child in element:
            yield from self._runs(child, look)
            yield replace(look, text=child.tail or "")


def _strikes(style: dict[str, str]) -> bool | None:
    """None where the style does not say."""
    line = style.get("text-line-through-style")
    return None if line is None else line != "none"
