"""Gives the tags of a table to what a page merely lays out as one: rows of divs, lists, and grids of loose cells."""

import re
from collections.abc import Sequence

from lxml import etree
from lxml.etree import _Element

from ballscrew.read.formats.html_styles import shown_text
from ballscrew.read.formats.struck import unstroked

_FIGURE = re.compile(r"[\W_ØøφΦ]{0,2}\d[\d\s.,×x*/-]*[^\d]{0,12}")
_CELL_ROLES = ("cell", "gridcell", "columnheader", "rowheader")
_ROLES = {"table": "table", "grid": "table", "row": "tr"} | dict.fromkeys(_CELL_ROLES, "td")
_NO_CELLS = frozenset({"script", "style", "br", "hr", "img", "svg", "meta", "sub", "sup", "input", "select", "option"})
_TABULAR = frozenset({"table", "thead", "tbody", "tfoot", "tr", "td", "th"})
_TITLES = frozenset({"h1", "h2", "h3", "h4", "h5", "h6"})
_LONGEST_CELL, _MOST_COLUMNS = 120, 40
# Of a grid's cells, the share that must be a figure, or not, as the rest of their column is.
_REGULAR = 0.85

Rows = list[list[_Element]]


def retag_tables(root: _Element) -> None:
    """In place, and innermost first, as the frame of a page can look regular too."""
    for element in root.xpath("//*[@role='table' or @role='grid'][not(self::table)]"):
        _retag_by_roles(element)
    for element in reversed(root.xpath("//body//*[count(*) > 1][not(ancestor::td[not(.//div or .//dl or .//ul)])]")):
        if element.tag in _TABULAR or element.getparent() is None or next(element.iter("table"), None) is not None:
            continue
        if rows := _definitions(element) or _rows(element) or _loose_cells(element):
            _rebuild(element, [*_headings_before(element, len(rows[0])), *rows])


def _retag_by_roles(table: _Element) -> None:
    for element in table.iter():
        if tag := _ROLES.get(element.get("role", "")):
            element.tag = tag
            element.attrib.update({name: element.get(f"aria-{name}", "1") for name in ("colspan", "rowspan")})
    for row in table.iter("tr"):
        for wrapper in [child for child in row if child.tag != "td" and child.find(".//td") is not None]:
            wrapper.tag = "wrapper"
    etree.strip_tags(table, "wrapper")


def _is_figure(cell: _Element) -> bool:
    return bool(_FIGURE.fullmatch(unstroked(shown_text(cell))))


def _parts(element: _Element) -> list[_Element]:
    """The children, under any wrappers. None if the element has text of its own."""
    children = [child for child in element if child.tag not in _NO_CELLS]
    if any(text and text.strip(" \n\t\xa0:：") for text in (element.text, *(child.tail for child in element))):
        return []
    return _parts(children[0]) if len(children) == 1 else children


def _are_cells(parts: Sequence[_Element]) -> bool:
    return all(len(shown_text(part)) <= _LONGEST_CELL and part.tag not in _TITLES for part in parts)


def _definitions(element: _Element) -> Rows:
    terms = element.findall(".//dt") if element.tag == "dl" else []
    rows = [[term, value] for term in terms if (value := term.getnext()) is not None and value.tag == "dd"]
    return rows if sum(_is_figure(value) for _, value in rows) > 1 else []


def _rows(element: _Element) -> Rows:
    """Children of one width, with perhaps a title or a remark among them."""
    children = [child for child in element if child.tag not in _NO_CELLS and shown_text(child)]
    cells = [_parts(child) or _label_and_value(child) for child in children]
    widths = [len(row) for row in cells]
    width = max(set(widths), key=widths.count, default=0)
    full = [row for row in cells if len(row) == width]
    if width < 2 or len(full) * width < 6 or len(full) < 0.7 * len(cells) or not all(map(_are_cells, full)):
        return []
    if sum(_is_figure(cell) for row in full for cell in row) < 2 or any(1 < len(row) != width for row in cells):
        return []
    return [row if len(row) == width else [child] for row, child in zip(cells, children, strict=True)]


def _label_and_value(item: _Element) -> list[_Element]:
    """A list item of which one half is marked up and the other is bare text."""
    if item.tag != "li" or len(item) != 1 or item[0].tag in _NO_CELLS:
        return []
    texts = [text for text in (item.text, shown_text(item[0]), item[0].tail) if text and text.strip(" \n\t:：")]
    halves = [etree.Element("span", {"data-line": item.get("data-line", "0")}) for _ in texts]
    for half, text in zip(halves, texts, strict=True):
        half.text = text.strip(" \n\t:：")
    # A raised mark within the value would run into its digits.
    return halves if len(halves) == 2 and not len(item[0]) else []


def _loose_cells(element: _Element) -> Rows:
    """A style sheet breaks them into rows, whose width shows in where the figures recur."""
    cells = _parts(element)
    if len(cells) < 6 or not _are_cells(cells):
        return []
    figures = list(map(_is_figure, cells))
    for width in (width for width in range(2, min(_MOST_COLUMNS, len(cells) // 2) + 1) if not len(cells) % width):
        is_headed = width > 2 and not any(figures[:width])
        columns = [figures[start + width * is_headed :: width] for start in range(width)]
        regular = sum(max(sum(column), len(column) - sum(column)) for column in columns) / sum(map(len, columns))
        is_card = width == 2 and not any(columns[0]) and sum(columns[1]) > 2
        if is_card or (is_headed and regular >= _REGULAR and 2 * sum(figures[width : 2 * width]) >= width):
            return [cells[start : start + width] for start in range(0, len(cells), width)]
    return []


def _headings_before(body: _Element, width: int) -> Rows:
    """A row of headings may stand outside the element that holds the other rows."""
    previous = body.getprevious()
    if previous is None or width == 2 or next(previous.iter("table"), None) is not None:
        return []
    cells = _parts(previous)
    return [cells] if len(cells) == width and _are_cells(cells) and not any(map(_is_figure, cells)) else []


def _rebuild(element: _Element, rows: Rows) -> None:
    table = etree.Element("table")
    for cells in rows:
        row = etree.SubElement(table, "tr")
        for cell in cells:
            holder = etree.SubElement(row, "td", {"data-line": cell.get("data-line", "0")})
            cell.tail = None
            holder.append(cell)
    table.tail = element.tail
    element.getparent().replace(element, table)
