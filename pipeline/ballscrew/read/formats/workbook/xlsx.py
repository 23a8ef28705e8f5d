"""How an xlsx workbook's cells look, which calamine does not say: formats, fonts, errors and what is hidden."""

import posixpath
import re
import zipfile
from typing import IO

from lxml.etree import _Element

from ballscrew.read import limits
from ballscrew.read.archive import File, open_zip
from ballscrew.read.formats.workbook.sheet import CellAddress, Run, Sheet, attributes, elements
from ballscrew.read.formats.workbook.values import fill_values

_REFERENCE = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d+)")
# The only built-in formats that change what a number says.
_BUILT_IN = {"9": "0%", "10": "0.00%"}
_MOST_COLUMNS = 16384


def load_xlsx(file: File) -> list[Sheet]:
    with open_zip(file, "workbook") as archive:
        package = _Package(archive)
        parts = [name for name in package.names if name.endswith(".xml")]
        limits.CELLS.check(file, sum(package.open(name).read().count(b"c r=") for name in parts))
        sheets = package.sheets()
    fill_values(file, sheets)
    return sheets


class _Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        # 1C writes SharedStrings.xml, and refers to it in small letters.
        self.names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        self.formats: list[str] = []
        self.struck_styles: set[int] = set()
        self.struck_by_rule: set[str] = set()
        self.runs: dict[str, list[Run]] = {}

    def open(self, name: str) -> IO[bytes]:
        return self.archive.open(self.names[name.lower()])

    def sheets(self) -> list[Sheet]:
        if "xl/styles.xml" in self.names:
            self._read_styles()
        if "xl/sharedstrings.xml" in self.names:
            strings = enumerate(elements(self.open("xl/sharedStrings.xml"), "si"))
            self.runs = {str(at): runs for at, (_, string) in strings if (runs := _runs(string))}
        links = [attributes(link) for _, link in elements(self.open("xl/_rels/workbook.xml.rels"), "Relationship")]
        parts = {link["Id"]: link["Target"] for link in links if link["Type"].endswith("/worksheet")}
        listed = [attributes(sheet) for _, sheet in elements(self.open("xl/workbook.xml"), "sheet")]
        return [self._sheet(each, parts[each["id"]]) for each in listed if each.get("id") in parts]

    def _read_styles(self) -> None:
        codes, struck_fonts = dict(_BUILT_IN), set[str]()
        for name, element in elements(self.open("xl/styles.xml"), "numFmts", "fonts", "cellXfs", "dxfs"):
            if name == "numFmts":
                codes |= {each.get("numFmtId"): each.get("formatCode", "") for each in element}
            elif name == "fonts":
                struck_fonts = {str(at) for at, font in enumerate(element) if _strikes(font)}
            elif name == "dxfs":
                self.struck_by_rule |= {str(at) for at, look in enumerate(element) if _strikes(look)}
            else:
                styles = element.findall("{*}xf")
                self.formats = [codes.get(each.get("numFmtId"), "") for each in styles]
                self.struck_styles = {at for at, each in enumerate(styles) if each.get("fontId") in struck_fonts}

    def _sheet(self, listed: dict[str, str], target: str) -> Sheet:
        sheet = Sheet(listed["name"], listed.get("state", "visible") != "visible")
        part = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
        row = 0
        for name, element in elements(self.open(part), "row", "col", "mergeCell", "drawing", "cfRule"):
            if name == "row":
                row = int(element.get("r", row + 1))
                self._read_row(sheet, element, row)
            elif name == "col" and _is_hidden(element, "width"):
                last = min(int(element.get("max")), _MOST_COLUMNS)
                sheet.hidden_columns.update(range(int(element.get("min")), last + 1))
            elif name == "mergeCell":
                corners = element.get("ref").split(":")
                sheet.merges.append((_place(corners[0]), _place(corners[-1])))
            elif name == "cfRule":
                sheet.strikes_by_rule |= element.get("dxfId") in self.struck_by_rule
            elif name == "drawing":
                sheet.has_pictures = any(each.startswith("xl/media/") for each in self.names)
        return sheet

    def _read_row(self, sheet: Sheet, element: _Element, row: int) -> None:
        if _is_hidden(element, "ht"):
            sheet.hidden_rows.add(row)
        place = row, 0
        for cell in element.iterfind("{*}c"):
            place = _place(reference) if (reference := cell.get("r")) else (row, place[1] + 1)
            if not len(cell):
                continue
            sheet.reach(*place)
            style = int(cell.get("s", 0))
            if number_format := "".join(self.formats[style : style + 1]):
                sheet.formats[place] = number_format
            if style in self.struck_styles:
                sheet.struck.add(place)
            stored, kind = cell.findtext("{*}v"), cell.get("t")
            if kind == "s" and stored in self.runs:
                sheet.runs[place] = self.runs[stored]
            elif kind == "inlineStr" and (runs := _runs(cell)):
                sheet.runs[place] = runs
            elif kind == "e" and stored:
                sheet.values[place] = stored
            # An empty string is a result.
            if not stored and kind != "str" and (formula := cell.findtext("{*}f")) is not None:
                sheet.unsaved[place] = f"={formula or '…'}"


def _is_hidden(element: _Element, size: str) -> bool:
    return element.get("hidden") in ("1", "true") or float(element.get(size, 1)) == 0


def _place(reference: str) -> CellAddress:
    if not (match := _REFERENCE.fullmatch(reference)):
        raise ValueError(f"{reference!r} names no cell")
    column = 0
    for letter in match[1].upper():
        column = 26 * column + ord(letter) - 64
    return int(match[2]), column


def _strikes(font: _Element) -> bool:
    strike = font.find(".//{*}strike")
    return strike is not None and strike.get("val") not in ("0", "false")


def _runs(string: _Element) -> list[Run]:
    """Empty for a string in the cell's own font."""
    if len(string) == 1 and not len(string[0]):
        return []
    return [_run(run.findtext("{*}t", ""), run.find("{*}rPr")) for run in string.iter("{*}r")]


def _run(text: str, font: _Element | None) -> Run:
    if font is None:
        return Run(text)
    return Run(text, attributes(font.find("{*}vertAlign")).get("val") == "superscript", _strikes(font))
