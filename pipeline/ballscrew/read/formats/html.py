"""HTML tables, with their spans, and the text between them."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from lxml import etree
from lxml.etree import _Element

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.formats.equations import retag_mathml
from ballscrew.read.formats.html_layouts import retag_tables
from ballscrew.read.formats.html_repair import with_tables_closed
from ballscrew.read.formats.html_rows import is_grid, rows_of, rows_of_closed_head, span
from ballscrew.read.formats.html_styles import apply_styles, shown_text
from ballscrew.read.formats.html_text import content, flowed, offers_in
from ballscrew.read.formats.html_tidying import joined, without_cell_labels
from ballscrew.read.formats.labelled import among_lines
from ballscrew.read.formats.links import without_separators
from ballscrew.read.formats.sheet_tables import split_tables
from ballscrew.read.grid import Cell, Document, Grid, with_last_lines
from ballscrew.text.phrases import first_few

_PAGE_START = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--.{0,500}?-->\s*)?<(!doctype html|head|meta|html[^>]*>\s*<head)", re.I | re.S
)
_TABLE_TAG = re.compile(r"<(/?)table\b", re.IGNORECASE)
_CELL_TAG = re.compile(r"<(?:t[dh]|d[dt]|div|span|li|p)(?![\w:-])", re.IGNORECASE)
_BLOCK_TAG = re.compile(r"<(?:table|div|dl|ul)\b", re.IGNORECASE)
_COMMENT_OR_SCRIPT = re.compile(r"<!--.*?(?:-->|\Z)|<script\b.*?(?:</script|\Z)", re.IGNORECASE | re.DOTALL)
_AFTER_LAST_ROW = re.compile(
    r"</(body|html)|</tr>\s*(</t(body|foot)>\s*)?</?(div|p|h\d|section|main)\b(?!.*<t[dh]\b)", re.I | re.S
)
_HIDDEN_ROW = re.compile(r"<tr\b[^<>]*(?:\shidden\b|display\s*:\s*none)", re.IGNORECASE)
# Carries a block's line through the page's text, which holds no such character.
_LINE_MARK = re.compile(r"\x00(\d{1,9})\x00")
# A browser shows such text above the table.
_OUTSIDE_CELLS = "(. | tr | thead | tbody | tfoot | */tr)/text()"
# The largest that the HTML standard allows.
_MOST_COLUMNS = 1000


def is_web_page(text: str, named_html: bool) -> bool:
    return bool(_PAGE_START.match(text) or (named_html and _BLOCK_TAG.search(text)))


def read_html(text: str, path: File) -> Document:
    return Document(with_last_lines(*html_tables(text, path)), assumptions=_hidden_rows(text))


def _hidden_rows(text: str) -> tuple[str, ...]:
    """Filters and paging hide rows as a withdrawal does, so they are read, and the user is told."""
    lines = [str(number) for number, line in enumerate(text.split("\n"), 1) if _HIDDEN_ROW.search(line)]
    return (f"The page hides rows (at line {first_few(lines)}), which were read.",) if lines else ()


def html_tables(
    text: str, path: File, first_line: int = 1, above: Sequence[str] = (), clean: Callable[[str], str] = str
) -> tuple[list[Grid], list[str]]:
    """Return the tables of a page or a fragment, and the lines of text after the last."""
    limits.CELLS.check(path, sum(map(text.count, ("<td", "<TD", "<th", "<TH", "<div", "<DIV"))))
    _refuse_cut_off(text, path, first_line)
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True, no_network=True)
    root = etree.fromstring(with_tables_closed(_with_lines(text, first_line)).encode(errors="replace"), parser)
    if fatal := parser.error_log.filter_from_fatals():
        raise InputError(path, "has HTML that is broken or nested too deeply", f"line {first_line - 1 + fatal[0].line}")
    page = _Page(path, list(above), clean)
    if root is not None:
        retag_mathml(root)
        apply_styles(root)
        retag_tables(root)
        if root.find(".//h1") is None:
            page.above += page.lines([f"# {flowed(root.findtext('head/title'))}"])
        page.read(root)
    return page.grids, page.above


def _label(cell: _Element) -> str:
    """What may be a copy of the column's heading."""
    leads = len(cell) and not (cell.text or "").strip()
    return cell.get("data-label") or cell.get("data-th") or (shown_text(cell[0]) if leads else "")


def _with_lines(text: str, first_line: int) -> str:
    """Write each cell's line into its tag, because the parser stops counting at 65,535."""
    lines = enumerate(text.split("\n"), first_line)
    return "\n".join(_CELL_TAG.sub(rf"\g<0> data-line={number} ", line) for number, line in lines)


def _refuse_cut_off(text: str, path: File, first_line: int) -> None:
    """The parser would close the table by itself, and keep half a number in its last cell."""
    visible = _COMMENT_OR_SCRIPT.sub(lambda match: "\n" * match[0].count("\n"), text)
    tags = list(_TABLE_TAG.finditer(visible))
    if tags and not tags[-1][1] and not _AFTER_LAST_ROW.search(visible, tags[-1].end()):
        line = first_line + visible.count("\n", 0, tags[-1].start())
        raise InputError(path, "has a table that never ends: the file was cut off", f"line {line}")


class _Page:
    """Collects grids in reading order, each with the text since the one before."""

    def __init__(self, path: File, above: list[str], clean: Callable[[str], str]) -> None:
        self.path, self.above, self.clean = path, above, clean
        self.grids: list[Grid] = []
        self.cells = 0

    def read(self, element: _Element) -> None:
        text: list[str] = []
        for piece in content(element, in_page=True):
            if isinstance(piece, str):
                text.append(piece)
            else:
                self._read_text(text)
                text = []
                self._read_table(piece)
        self._read_text(text)

    def _read_text(self, pieces: list[str]) -> None:
        lines, number = [], None
        for line in self.lines(pieces):
            *_, number = number, *map(int, _LINE_MARK.findall(line))
            if (text := _LINE_MARK.sub("", line).strip()) not in ("", "#"):
                lines.append(Cell(text, number))
        grids, self.above = among_lines(lines, self.above)
        for grid in grids:
            self._add(grid)

    def _add(self, grid: Grid) -> None:
        if whole := self.grids and joined(self.grids[-1], grid):
            self.grids[-1] = whole
        else:
            self.grids.append(grid)

    def _read_table(self, table: _Element) -> None:
        self.above += self.lines([flowed(text) for text in table.xpath(_OUTSIDE_CELLS)])
        for caption in table.iterchildren("caption"):
            self.above += [f"# {line}" for line in self.lines(content(caption))]
        rows = rows_of(table)
        holders = [cell for row in rows for cell in row if any(map(is_grid, cell.iter("table")))]
        laid_out = self._lay_out(rows)
        if holders and sum(sum(bool(cell.text) and not cell.spanned for cell in row) > 1 for row in laid_out) < 2:
            # The table only arranges the page.
            holders = [cell for row in rows for cell in row]
        else:
            laid_out = without_cell_labels(laid_out, [list(map(_label, row)) for row in rows])
            grids, self.above = split_tables(laid_out, self.above)
            for grid in grids:
                self._add(grid)
        for holder in holders:
            self.read(holder)

    def _lay_out(self, rows: list[list[_Element]]) -> list[list[Cell]]:
        placed: list[dict[int, Cell]] = [{} for _ in rows]
        head = rows_of_closed_head(rows)
        for top, row in enumerate(rows):
            left = 0
            for element in row:
                while left in placed[top]:
                    left += 1
                cell = Cell(self._cell_text(element), int(element.get("data-line", 0)) or None)
                width = min(span(element, "colspan") or 1, _MOST_COLUMNS)
                covered = placed[
                    top : min(top + (span(element, "rowspan") or len(rows)), head if top < head else len(rows))
                ]
                self.cells += width * len(covered)
                limits.CELLS.check(self.path, self.cells)
                repeats = dict.fromkeys(range(left, left + width), replace(cell, spanned=True))
                for columns in covered:
                    columns.update(repeats)
                placed[top][left] = cell
        limits.CELLS.check(self.path, len(rows) * max((max(columns, default=0) for columns in placed), default=0))
        return [[columns.get(index, Cell("")) for index in range(max(columns, default=-1) + 1)] for columns in placed]

    def _cell_text(self, cell: _Element) -> str:
        offers = offers_in(cell) if len(cell) else []
        for link in offers:
            link.set("hidden", "")
        text = "\n".join(self.lines(content(cell)))
        return without_separators(text) if offers else text

    def lines(self, pieces: Iterator[str | _Element] | list[str]) -> list[str]:
        text = self.clean("".join(piece for piece in pieces if isinstance(piece, str)))
        lines = (re.sub(" +", " ", line).strip() for line in text.split("\n"))
        return [line for line in lines if line not in ("", "#")]
