"""Tables that a page break cuts. A page is read again only where its text shows that a part was left behind."""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import pypdfium2 as pdfium

from ballscrew.read.archive import File
from ballscrew.read.formats.struck import unstroked
from ballscrew.read.grid import Grid
from ballscrew.read.layout.columns import Column
from ballscrew.read.layout.cut_cells import heading_depth, with_cut_cells_filled
from ballscrew.read.layout.fragments import Pattern, find_headings, find_rows
from ballscrew.read.layout.grids import to_grids
from ballscrew.read.layout.rulings import Rules
from ballscrew.read.layout.tables import PageTable
from ballscrew.read.layout.words import Phrase
from ballscrew.read.layout.wraps import code_shape
from ballscrew.read.pdf.annotations import shown_page
from ballscrew.read.pdf.document import open_pdf
from ballscrew.read.pdf.libraries.filling import phrases_of
from ballscrew.read.pdf.libraries.finders import UprightPage
from ballscrew.read.pdf.page import PageReading, outline, table_phrases
from ballscrew.read.pdf.shading import find_rules
from ballscrew.read.pdf.text import PageText, read_text

_CODE = re.compile(r"[A-ZА-Я]{1,8}[ -]?\d\d[^\s]*")
_ROW = re.compile(rf"^[\d., ]*({_CODE.pattern})[\d\s.,×x/\-–—]*?$", re.MULTILINE)
# How PDFium gives a hyphen that ends a line.
_WRAPPED = re.compile(r"\ufffe|-\r\n")
# A footer or a note has fewer words than a table's headings, for each of its columns.
_WORDS_TO_A_COLUMN = 0.7
# With their headings.
_MOST_STRAY_ROWS = 5


def with_breaks_mended(path: File, pages: dict[int, PageReading]) -> dict[int, PageReading]:
    """Adds the rows and headings that are too few to be found as a table, and fills merged cells that were cut."""
    pages = dict(pages)
    for upper, lower in pairwise(pages):
        with suppress(pdfium.PdfiumError):
            pages[lower] = _with_last_rows(path, lower, pages[lower], pages[upper])
            pages[upper] = _with_first_rows(path, upper, pages[upper], pages[lower])
            pages[lower] = _with_headings(path, upper, pages[upper], pages[lower])
        if (before := pages[upper].grids) and (after := pages[lower].grids):
            last, first = with_cut_cells_filled(before[-1], after[0])
            pages[upper] = replace(pages[upper], grids=(*before[:-1], last))
            pages[lower] = replace(pages[lower], grids=(first, *after[1:]))
    return pages


def _with_last_rows(path: File, number: int, page: PageReading, before: PageReading) -> PageReading:
    if not before.grids:
        return page
    rest = before.grids[-1]
    may_lack_columns = page.grids and not heading_depth(page.grids[0]) and _is_narrower(page.grids[0], rest)
    others = replace(page, grids=page.grids[1:]) if may_lack_columns else page
    found = _stray_rows(path, number, others, rest, at_foot=False)
    if not found or (others is not page and len(found[0].rows) < len(page.grids[0].rows)):
        return page
    return replace(page, grids=(*found, *others.grids))


def _is_narrower(grid: Grid, rest: Grid) -> bool:
    """In a few unruled rows, a column of merged cells may not show at all."""
    return len(grid.rows[0]) < len(rest.rows[0])


def _with_first_rows(path: File, number: int, page: PageReading, after: PageReading) -> PageReading:
    if not after.grids:
        return page
    rest = after.grids[0]
    if page.grids and len(page.grids[-1].rows) <= _MOST_STRAY_ROWS and _is_narrower(page.grids[-1], rest):
        others = replace(page, grids=page.grids[:-1])
        found = _stray_rows(path, number, others, rest, at_foot=True)
        if found and _texts(found[0]) > _texts(page.grids[-1]):
            return replace(page, grids=(*others.grids, *found))
    return replace(page, grids=(*page.grids, *_stray_rows(path, number, page, rest, at_foot=True)))


def _texts(grid: Grid) -> set[str]:
    return {cell.text for row in grid.rows for cell in row if cell.text}


def _stray_rows(path: File, number: int, page: PageReading, rest: Grid, at_foot: bool) -> list[Grid]:
    codes = {match[1].replace(" ", "") for match in _ROW.finditer(_WRAPPED.sub("-", unstroked(page.plain)))}
    if not codes or not (pattern := _pattern(rest)):
        return []
    read = "".join("".join(cell.text.split()) for grid in page.grids for row in grid.rows for cell in row)
    if not any(code_shape(code) in pattern.code_shapes and code not in read for code in codes):
        return []
    margin = _read_margin(path, number, page, at_foot)
    table = find_rows(margin.phrases, margin.rules, pattern.shifted_to(margin.rules), at_foot)
    return [margin.grid(table, number)] if table else []


def _with_headings(path: File, number: int, page: PageReading, after: PageReading) -> PageReading:
    """`after`, with the headings and the titles that its first table left at the foot of the page."""
    if not after.grids or not _may_end_in_headings(page, rest := after.grids[0]) or not (pattern := _pattern(rest)):
        return after
    margin = _read_margin(path, number, page, at_foot=True)
    if not (table := find_headings(margin.phrases, margin.rules, pattern.shifted_to(margin.rules))):
        return after
    found = margin.grid(table, number)
    headings = () if heading_depth(rest) else found.rows[: table.heading_rows]
    # A grid lies on one page, so the headings have no place in it.
    rows = tuple(tuple(replace(cell, page=number + 1, box=None) for cell in row) for row in headings)
    joined = replace(rest, rows=(*rows, *rest.rows), above=(*found.above, *rest.above))
    return replace(after, grids=(joined, *after.grids[1:]))


def _may_end_in_headings(page: PageReading, rest: Grid) -> bool:
    words = " ".join(page.grids[-1].below).split() if page.grids else page.plain.split()
    if heading_depth(rest):
        return {word for cell in rest.rows[0] for word in cell.text.split()} <= set(words)
    return len(words) >= _WORDS_TO_A_COLUMN * len(rest.rows[0])


def _pattern(grid: Grid) -> Pattern | None:
    """None for a table on its side."""
    columns = []
    for cells in zip(*grid.rows, strict=True):
        x0, _, x1, _ = min((cell.box for cell in cells if cell.box), key=lambda box: box[2] - box[0])
        columns.append(Column(x0, x1, x0 + (x1 - x0) / 4, x1 - (x1 - x0) / 4))
    if any(left.right > right.left for left, right in pairwise(columns)):
        return None
    texts = (unstroked(cell.text) for row in grid.rows for cell in row)
    return Pattern(tuple(columns), frozenset(code_shape(text) for text in texts if _CODE.fullmatch(text)))


class _Margin(NamedTuple):
    """What lies above the first table of a page, or below the last."""

    text: PageText
    rules: Rules
    phrases: list[Phrase]

    def grid(self, table: PageTable, number: int) -> Grid:
        used = set(phrases_of(table))
        (grid,) = to_grids([table], [phrase for phrase in self.phrases if phrase not in used], number, turns=0)
        return self.text.with_doubts(grid)


def _read_margin(path: File, number: int, page: PageReading, at_foot: bool) -> _Margin:
    with open_pdf(path) as document, shown_page(document, number) as shown:
        text = read_text(shown, {} if page.repaired or not page.grids else None, whole=True)
        rules, upright = find_rules(text.artwork, 0), UprightPage(shown.page, shown.number, 0)
        phrases = [] if text.garbled else table_phrases(text.runs, rules, upright, number)
    tables = list(map(outline, page.grids))
    beyond = (p for p in phrases if all(p.y > box[3] if at_foot else p.y < box[1] for box in tables))
    return _Margin(text, rules, list(beyond))
