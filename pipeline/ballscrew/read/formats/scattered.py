"""Tables that a converter scattered: one cell to a line, or with tabs and spaces at changing places.

Only the order of their cells holds. This finds the stretches of text, and extraction rebuilds their rows.
"""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

from ballscrew.read.formats.page_numbers import page_number_lines
from ballscrew.read.grid import Cell, Document, Grid
from ballscrew.text.memo import remembered

_GAP = re.compile(r"\s*\t\s*| {2,}")
_WORD = re.compile(r"[^\W\d_A-ZА-Я×φΦØ]{3}|[\u4e00-\u9fff]")
_TAG = re.compile("</?su[bp]>")
_NUMBER = re.compile(r"(?<!\S)[φΦØ(]?\d[\d.,]*\)?(?!\S)")
# A model code, or the ball circuits of a table that has no codes.
_ROW_MARK = re.compile(r"(?<!\w)(?:[A-ZА-Я]{2,}[\s-]*\d|[RL]?\d+-[\d.]+[A-Z]\d|\d{4,5}[A-Z]?-\d|[\d.]+ ?[×xX*] ?\d)")
_MODEL_LINE = re.compile(r"(?:[A-Z]{2,6}[ -]?\d|[RL]?\d+-[\d.]+[A-Z]\d)[\dA-Zx×.,/)*-]*(?: [A-Z\d-]{1,6})?")
_PAGE_BREAK = re.compile(r"-{2,}(?: \d+ of \d+ --)?|\f.*|#+ .*")
_LONGEST_CELL, _LONGEST_HEADING = 16, 60
_MOST_HEADING_LINES = 90
_LINES_OF_LOOSE_HEADINGS = 7
_FEWEST_NUMBERS = 6
# A chart's axes have fewer.
_FEWEST_LONE_FIGURES = 36
_FEWEST_IN_A_ROW, _FEWEST_IN_A_COLUMN = 5, 5
# Fewer runs of tabbed lines than this say nothing about the converter.
_FEWEST_BLOCKS = 8
# Of a text layer's figures 60% or more stand in full lines, and of a scattered text's under a tenth.
_SHARE_IN_ROWS = 0.2


@remembered
def _count_figures(text: str) -> int:
    return len(_NUMBER.findall(text))


@remembered
def _is_cells(text: str) -> bool:
    untagged = _TAG.sub("", text)
    worded = sum(1 for _ in filter(_WORD.search, untagged.split())) if _WORD.search(untagged) else 0
    return (not worded or 3 * worded <= _count_figures(text)) and not _PAGE_BREAK.fullmatch(text)


def _is_prose(text: str) -> bool:
    """A tier of headings may be as long, with single spaces, but few of its words are in small letters."""
    if len(text) <= _LONGEST_HEADING:
        return False
    words = text.split()
    is_running = sum(len(word) > 2 and word.islower() and word[0].isalpha() for word in words) > len(words) * 0.4
    return is_running or max(map(len, words)) > _LONGEST_CELL


class _LooseLine(NamedTuple):
    number: int
    text: str

    @property
    def figures(self) -> int:
        return _count_figures(self.text)

    @property
    def is_cells(self) -> bool:
        """Figures, codes and symbols, with a word or two only among many figures."""
        return _is_cells(self.text)

    @property
    def is_model(self) -> bool:
        return len(self.text) <= 2 * _LONGEST_CELL and bool(_MODEL_LINE.fullmatch(self.text))

    @property
    def ends_headings(self) -> bool:
        return any(map(_is_prose, _GAP.split(self.text))) or bool(_PAGE_BREAK.fullmatch(self.text))

    def cells(self) -> tuple[Cell, ...]:
        return tuple(Cell(text, self.number) for text in _GAP.split(self.text) if text)


def with_scattered_tables(text: str, document: Document) -> Document:
    """The document with a grid for each scattered table, in place of the fragments that were found of it."""
    printed = text.split("\n")
    numbers = page_number_lines(printed)
    # A page's number leaves its form feed behind.
    kept = ["\f" * line.count("\f") if number in numbers else line for number, line in enumerate(printed, 1)]
    lines = [_LooseLine(number, own) for number, line in enumerate(kept, 1) if (own := line.strip(" \t\r"))]
    tabs_are_gaps = _tabs_are_gaps(printed)
    if _has_a_cell_to_a_line(lines):
        # What looks like a text layer's table there is some cells that happened to share lines.
        document = replace(document, grids=tuple(grid for grid in document.grids if grid.aligned))
    sound = [grid for grid in document.grids if _is_sound(grid, printed, tabs_are_gaps)]
    placed = {cell.line for grid in sound for row in grid.rows for cell in row}
    bodies = _with_columns_joined(lines, list(_bodies(lines, placed)), placed)
    if not bodies and not tabs_are_gaps:
        return document
    scattered = {lines[at].number for body in bodies for at in body}
    others = [grid for grid in document.grids if scattered.isdisjoint(_span(grid))]
    if tabs_are_gaps:
        others = [grid if grid in sound else _as_scattered(grid) for grid in others if grid in sound or _is_card(grid)]
    return replace(document, grids=tuple(_in_order(lines, bodies, others)))


def _has_a_cell_to_a_line(lines: Sequence[_LooseLine]) -> bool:
    figures = [line.figures for line in lines]
    return sum(count for count in figures if count >= _FEWEST_IN_A_ROW) < _SHARE_IN_ROWS * sum(figures)


def _tabs_are_gaps(lines: list[str]) -> bool:
    """Some converters put a tab at any wide gap, so that few runs of tabbed lines have as many in each."""
    blocks = [[line.count("\t") for line in run] for tabbed, run in groupby(lines, lambda line: "\t" in line) if tabbed]
    even = sum(len(counts) > 1 and len(set(counts)) == 1 for counts in blocks)
    return len(blocks) >= _FEWEST_BLOCKS and 2 * even < len(blocks)


def _span(grid: Grid) -> range:
    numbers = [cell.line for row in grid.rows for cell in row if cell.line]
    return range(min(numbers, default=0), max(numbers, default=0) + 1)


def _is_sound(grid: Grid, printed: list[str], tabs_are_gaps: bool) -> bool:
    """Whether a grid's cells are where they belong: it was marked up, or its tabs count its columns."""
    tabbed = [line for number in _span(grid) if "\t" in (line := printed[number - 1]) and "|" not in line]
    if not tabbed:
        return not _has_loose_headings(grid, printed)
    counts = {line.count("\t") for line in tabbed if len(_NUMBER.findall(line)) > 1}
    # A row may be shorter than its headings, as editors trim the tabs of its last, empty cells.
    is_headed = len(tabbed) > 1 and tabbed[0].count("\t") >= max(counts, default=0)
    is_even = len(counts) <= 1 or len(_NUMBER.findall(tabbed[0])) <= 1
    has_empty_cells = any("\t\t" in line or line[0] == "\t" for line in tabbed)
    return not tabs_are_gaps and ((is_headed and is_even) or has_empty_cells)


def _has_loose_headings(grid: Grid, printed: list[str]) -> bool:
    """Rows with single spaces may be regular, and yet have their headings a word to a line."""
    is_spaced = not any(_GAP.search(line := printed[number - 1].strip()) or "|" in line for number in _span(grid))
    is_headed = any(_WORD.search(cell.text) for cell in grid.rows[0])
    near = [*grid.above[-_LINES_OF_LOOSE_HEADINGS:], *grid.below[:_LINES_OF_LOOSE_HEADINGS]]
    short = sum(len(line) <= _LONGEST_CELL for line in near)
    return grid.aligned and is_spaced and not is_headed and short >= _LINES_OF_LOOSE_HEADINGS - 2


def _is_card(grid: Grid) -> bool:
    """Labels down the side, each with its figures."""
    return sum(bool(_WORD.search(row[0].text) and _NUMBER.match(row[1].text)) for row in grid.rows if row[1:]) >= 3


def _as_scattered(grid: Grid) -> Grid:
    return Grid(tuple(tuple(cell for cell in row if cell.text) for row in grid.rows), aligned=False, scattered=True)


def _bodies(lines: Sequence[_LooseLine], placed: set[int | None]) -> Iterator[range]:
    """Runs of cells that hold rows, and that for the most part are in no sound grid."""
    for is_cells, group in groupby(range(len(lines)), key=lambda at: _is_in_body(lines, at)):
        places = list(group)
        run = [lines[at] for at in places] if is_cells else []
        free = [line for line in run if line.number not in placed]
        figures = sum(line.figures for line in free)
        if figures >= _FEWEST_NUMBERS and 2 * figures > sum(line.figures for line in run) and _holds_rows(free):
            yield range(places[0], places[-1] + 1)


def _with_columns_joined(lines: Sequence[_LooseLine], bodies: list[range], placed: set[int | None]) -> list[range]:
    """A column of models, one to a line, has the other columns after it, with their headings in between."""
    marked = [line.number not in placed and line.is_model for line in lines]
    runs = (list(run) for is_model, run in groupby(range(len(lines)), marked.__getitem__) if is_model)
    starts = [run[0] for run in runs if len(run) >= _FEWEST_IN_A_COLUMN]
    tables: list[range] = []
    for start, limit in pairwise([*starts, len(lines)]):
        free = takewhile(lambda at: lines[at].number not in placed, range(start, limit))
        page = takewhile(lambda at: not _PAGE_BREAK.fullmatch(lines[at].text), free)
        figures = [at for at in page if lines[at].figures and lines[at].is_cells and not marked[at]]
        if len(figures) >= _FEWEST_NUMBERS and not any(start in body and figures[-1] in body for body in bodies):
            tables.append(range(start, figures[-1] + 1))
    joined: list[range] = []
    for each in sorted([*bodies, *tables], key=lambda each: each.start):
        overlaps = bool(joined) and each.start < joined[-1].stop
        joined.append(range((last := joined.pop()).start, max(last.stop, each.stop)) if overlaps else each)
    return joined


def _is_in_body(lines: Sequence[_LooseLine], at: int) -> bool:
    """One short line of words with figures all round it is a cell, such as "on request"."""
    if lines[at].is_cells:
        return True
    around = [*lines[max(0, at - 2) : at], *lines[at + 1 : at + 3]]
    is_short = len(lines[at].text) <= _LONGEST_CELL and not lines[at].ends_headings
    return is_short and all(line.is_cells for line in around) and sum(line.figures == 1 for line in around) >= 2


def _holds_rows(run: Sequence[_LooseLine]) -> bool:
    has_full_lines = sum(line.figures >= _FEWEST_IN_A_ROW for line in run) > 1
    has_lone_figures = sum(line.figures == 1 for line in run) >= _FEWEST_LONE_FIGURES
    return has_full_lines or has_lone_figures or any(_ROW_MARK.search(line.text) for line in run)


def _in_order(lines: Sequence[_LooseLine], bodies: list[range], others: list[Grid]) -> Iterator[Grid]:
    """Each grid with the lines since the one before it above it."""
    places = {line.number: at for at, line in enumerate(lines)}
    found: list[tuple[range, Grid | None]] = [(body, None) for body in bodies]
    for grid in others:
        inside = [places[number] for number in _span(grid) if number in places]
        found.append((range(inside[0], inside[-1] + 1), grid))
    done = 0
    starts = [*(body.start for body in bodies), len(lines)]
    for span, whole in sorted(found, key=lambda entry: entry[0].start):
        start = span.start if whole else _first_heading(lines, span.start, done)
        above = tuple(re.sub("^#+ *", "# ", line.text) for line in lines[done:start])
        rows = tuple(line.cells() for line in lines[start : span.stop])
        if whole is None:
            yield Grid(
                rows,
                above,
                aligned=False,
                scattered=True,
                below=_rest_of_page(lines, span.stop, starts[bisect(starts, span.start)]),
            )
        else:
            yield replace(whole, above=above) if whole.scattered else whole
        done = span.stop


def _rest_of_page(lines: Sequence[_LooseLine], start: int, limit: int) -> tuple[str, ...]:
    """The lines after a table, where a converter may have put its headings."""
    page = takewhile(lambda line: not _PAGE_BREAK.fullmatch(line.text), lines[start:limit][:_MOST_HEADING_LINES])
    return tuple(line.text for line in page)


def _first_heading(lines: Sequence[_LooseLine], body: int, limit: int) -> int:
    start = body
    while start > max(limit, body - _MOST_HEADING_LINES) and not lines[start - 1].ends_headings:
        start -= 1
    return start
