"""The tables of one page, in the frame where their text stands upright."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from ballscrew.read.grid import Box
from ballscrew.read.layout.blocks import Block, find_blocks
from ballscrew.read.layout.body import Patch, read_body
from ballscrew.read.layout.columns import Column, find_columns, with_neighbours_parted
from ballscrew.read.layout.geometry import holds_middle, overlap
from ballscrew.read.layout.header import read_header
from ballscrew.read.layout.regions import aligned_panels, lone_rows, ruled_panels
from ballscrew.read.layout.rulings import TOUCH, Rules
from ballscrew.read.layout.words import Phrase


@dataclass(frozen=True, slots=True)
class PageTable:
    xs: tuple[tuple[float, float], ...]
    """The left and right edge of each column."""
    ys: tuple[float, ...]
    """The heights that bound the rows."""
    patches: tuple[Patch, ...]
    heading_rows: int

    @property
    def box(self) -> Box:
        return (self.xs[0][0], self.ys[0], self.xs[-1][1], self.ys[-1])

    @property
    def body(self) -> list[Patch]:
        return [patch for patch in self.patches if patch.rows.start >= self.heading_rows]


def find_tables(
    phrases: Sequence[Phrase], rules: Rules, accept: Callable[[PageTable], bool] = lambda table: True
) -> tuple[list[PageTable], list[Phrase]]:
    """The tables, and the phrases that are in none. A table that `accept` refuses leaves its phrases to others."""
    finder = _Finder(list(phrases), rules, accept)
    panels = ruled_panels(rules)
    for panel in panels:
        finder.take(block for block in finder.blocks(panel, panels) if _is_ruled(block))
    for find_panels in (aligned_panels, lone_rows):
        panels = find_panels(finder.free)
        for panel in panels:
            finder.take(finder.blocks(panel, panels))
    return finder.tables, finder.free


class _Finder:
    def __init__(self, free: list[Phrase], rules: Rules, accept: Callable[[PageTable], bool]) -> None:
        self.free, self.rules, self.accept = free, rules, accept
        self.tables: list[PageTable] = []

    def blocks(self, panel: Box, panels: Sequence[Box]) -> list[Block]:
        return [
            b for b in self._all_blocks(panel) if not any(self._runs_on(b, panel, side, panels) for side in (-1, 1))
        ]

    def take(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            columns = find_columns(block)
            table = table_of(with_neighbours_parted(block, columns), columns) if len(columns) > 1 else None
            if table is None or not _is_regular(table) or not self.accept(table):
                continue
            if parts := _abreast(table, block, columns):
                for part in parts:
                    self.take(self._all_blocks(part))
                continue
            self.tables.append(table)
            used = {*block.headings, *block.entries}
            self.free = [phrase for phrase in self.free if phrase not in used]

    def _all_blocks(self, panel: Box) -> list[Block]:
        return list(find_blocks(panel, self.free, self.rules, [table.box for table in self.tables]))

    def _runs_on(self, block: Block, own: Box, side: int, panels: Sequence[Box]) -> bool:
        """Whether the rows go on past a side, so that the panel is only a highlight or a part of its table."""
        (x0, _, x1, _), (_, top, _, bottom) = own, block.box
        edge = x1 if side > 0 else x0
        used = {*block.headings, *block.entries}
        beyond = [p for p in self.free if top <= p.y <= bottom and (p.x - edge) * side > 0 and p not in used]
        inner = [
            rule for rule in block.rules.level_between(top + TOUCH, bottom - TOUCH) if rule.covers(edge - side * TOUCH)
        ]
        if sum(any(rule.covers(phrase.x) for rule in inner) for phrase in beyond) >= 2:
            return True
        apart = [panel for panel in panels if panel[2] < x0 - TOUCH or panel[0] > x1 + TOUCH]
        near = [
            phrase.y
            for phrase in beyond
            if (phrase.is_value or phrase.is_code)
            and -overlap(phrase.x0, phrase.x1, x0, x1) < 8 * phrase.size
            and not any(holds_middle(panel, phrase.box) for panel in apart)
        ]
        rows = [line for line in block.body if line.is_data]
        return sum(any(abs(y - line.y) < 0.1 * line.size for y in near) for line in rows) >= max(2, 0.8 * len(rows))


def _is_ruled(block: Block) -> bool:
    """The rules at the head and foot of a page, or a frame, say nothing of a table's width."""
    x0, top, x1, bottom = block.box
    walled = block.rules.walls(x0 + TOUCH, x1 - TOUCH, block.body[0].y)
    return bool(walled or block.rules.across(top + TOUCH, bottom - TOUCH, x0, x1, share=0.5))


def table_of(block: Block, columns: Sequence[Column]) -> PageTable:
    headings = read_header(block, columns)
    depth = max((patch.rows.stop for patch in headings), default=0)
    edges, body = read_body(block, columns)
    tops = [block.box[1]]
    for level in range(1, depth):
        first = min((p for patch in headings if patch.rows.start == level for p in patch.phrases), key=lambda p: p.top)
        top = max(block.rules.floors(tops[-1] + TOUCH, first.y, first.x), default=first.top)
        tops.append(min(max(top, tops[-1]), block.divide))
    shifted = [replace(patch, rows=range(patch.rows.start + depth, patch.rows.stop + depth)) for patch in body]
    xs = tuple((column.x0, column.x1) for column in columns)
    return PageTable(xs, (*tops[:depth], *edges), (*headings, *shifted), depth)


def _is_regular(table: PageTable) -> bool:
    """The labels of a drawing or a chart leave most of their grid empty."""
    rows, columns = len(table.ys) - 1 - table.heading_rows, len(table.xs)
    body = table.body
    headed = len({index for patch in table.patches if patch.rows.start < table.heading_rows for index in patch.columns})
    filled = sum(len(patch.rows) * len(patch.columns) for patch in body) / (rows * columns)
    if rows == 1:
        # The last row of a table may stand alone on the next page.
        is_named = headed == columns >= 3 or (not headed and any(patch.phrases[0].is_code for patch in body))
        return is_named and filled >= 0.7
    used = len({patch.columns.start for patch in body})
    is_listing = rows > 3 or sum(patch.phrases[0].is_code for patch in body) >= rows
    return used > 1 and len(body) >= 1.5 * rows and filled >= (0.3 if headed == columns and is_listing else 0.65)


def _abreast(table: PageTable, block: Block, columns: Sequence[Column]) -> list[Box]:
    """The parts of what is really two or more tables side by side, with their rows level."""
    headings = [patch for patch in table.patches if patch.rows.start < table.heading_rows]
    names = [[p.text for patch in headings if i in patch.columns for p in patch.phrases] for i in range(len(columns))]
    codes = Counter(patch.columns.start for patch in table.body if patch.phrases[0].is_code)
    gaps = [right.left - left.right for left, right in pairwise(columns)]
    starts = [0]
    # A model column that is repeated at the far edge only guides the eye along the same row.
    for index in range(2, len(columns) - 1):
        repeats = names[0] and names[index] == names[0]
        is_gutter = gaps[index - 1] > 1.3 * median(gaps) and not block.rules.floors(*block.box[1::2], columns[index].x0)
        both_name_models = codes[starts[-1]] > 1 and codes[index] > 1
        starts_a_table = repeats or (is_gutter and both_name_models)
        if index - starts[-1] > 1 and starts_a_table:
            starts.append(index)
    spans = pairwise([*starts, len(columns)]) if len(starts) > 1 else ()
    return [(columns[start].x0, table.ys[0], columns[stop - 1].x1, table.ys[-1]) for start, stop in spans]
