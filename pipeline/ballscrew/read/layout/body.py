"""A table's body: its rows, and which rows and columns each entry belongs to."""

import re
from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, takewhile
from statistics import median

from pdfplumber.utils import cluster_list

from ballscrew.read.layout.blocks import Block
from ballscrew.read.layout.columns import Column, columns_under
from ballscrew.read.layout.geometry import overlap
from ballscrew.read.layout.rulings import TOUCH
from ballscrew.read.layout.words import Phrase, TextLine
from ballscrew.read.layout.wraps import Wrap, without_wraps

# A second unit, an alternative or a tolerance, printed under a value.
_AFTERTHOUGHT = re.compile(r"[(\[{（]|[+\-−±]\s?\d|0$")
_MOST_ROWS_OF_A_SIZE = 6


@dataclass(frozen=True, slots=True)
class Patch:
    """Phrases that make one cell, and the rows and columns that it covers."""

    phrases: tuple[Phrase, ...]
    rows: range
    columns: range
    run_on: frozenset[int] = frozenset()
    """Which of the phrases are the rest of a word that wraps."""


def read_body(block: Block, columns: Sequence[Column]) -> tuple[list[float], list[Patch]]:
    """The heights that bound the rows, and the cells."""
    block, wraps = without_wraps(block, columns)
    body = _Body(block, columns)
    patches = [patch for index in range(len(columns)) for patch in body.patches(index)]
    return body.edges, [_with_wraps(patch, wraps) for patch in patches] if wraps else patches


def _with_wraps(patch: Patch, wraps: Mapping[Phrase, Wrap]) -> Patch:
    pieces = [(piece, place) for phrase in patch.phrases for place, piece in enumerate(wraps.get(phrase, [phrase]))]
    run_on = frozenset(at for at, (_, place) in enumerate(pieces) if place)
    return Patch(tuple(piece for piece, _ in pieces), patch.rows, patch.columns, run_on)


def _is_cut(stack: list[Phrase], floors: list[float]) -> bool:
    """Shaded bands run on behind merged cells, which shows where an edge cuts through a value."""
    return any(abs(phrase.y - y) < 0.25 * phrase.size for phrase in stack for y in floors)


class _Body:
    def __init__(self, block: Block, columns: Sequence[Column]) -> None:
        self.block, self.columns, self.em = block, columns, block.size
        self.under = {phrase: columns_under(phrase, columns) for phrase in block.entries}
        self.stacks: list[list[Phrase]] = [[] for _ in columns]
        for phrase in block.entries:
            self.stacks[self.under[phrase][0]].append(phrase)
        self.floors = [self._floors(column) for column in columns]
        heights = cluster_list(sorted({y for floors in self.floors for y in floors}), TOUCH)
        self.bands = [sum(cluster) / len(cluster) for cluster in heights]
        self.overflow = self._overflow()
        self.lines = [line for line in block.body if not self.overflow.issuperset(line.phrases)]
        self.rows = self._rows()
        striped = all(floors == self.floors[0] for floors in self.floors)
        self.is_see_through = striped and any(map(_is_cut, self.stacks, self.floors))
        inner = [next((y for y in self.bands if a < y < b), (a + b) / 2) for a, b in pairwise(self.rows)]
        self.edges = [block.divide, *inner, block.box[3]]
        self.walled = [self._walled_rows(column) for column in columns]
        self.centres = any(map(self._shows_centring, self.stacks))

    def _floors(self, column: Column) -> list[float]:
        """Rules across the column; an underline is no wider than its text."""
        rules = self.block.rules.level_between(self.block.body[0].y, self.block.body[-1].y)
        least = min(0.8 * (column.x1 - column.x0), column.right - column.left + 2 * self.em)
        return [rule.at for rule in rules if overlap(rule.start, rule.end, column.x0, column.x1) >= least]

    def _walled_rows(self, column: Column) -> list[bool]:
        """For each row, whether a rule stands on the column's left."""
        pieces = self.block.rules.plumb_between(column.x0 - TOUCH, column.x0 + TOUCH)
        return [any(rule.covers(y) for rule in pieces) for y in self.rows]

    def _used(self, line: TextLine) -> set[int]:
        return {self.under[phrase][0] for phrase in line.phrases}

    def _overflow(self) -> set[Phrase]:
        """Part numbers of one inner column that run on below the rows of their ruled band.

        Such a column is a list for the whole band, and its lines are level with the rows only by chance.
        """
        overflow: set[Phrase] = set()
        for _, band in groupby(self.block.body, key=lambda line: bisect(self.bands, line.y)):
            lines = list(band)
            tail = list(takewhile(self._is_lone_code, reversed(lines)))
            if self.bands and sum(line.values >= 3 for line in lines) >= 2:
                overflow.update(line.phrases[0] for line in tail)
        return overflow

    def _is_lone_code(self, line: TextLine) -> bool:
        first = line.phrases[0]
        return len(line.phrases) == 1 and first.is_code and self.under[first][0] > 1

    def _rows(self) -> list[float]:
        """The heights of the rows. Lines of merged cells lie between rows and share no column with them."""
        used = {line: self._used(line) for line in self.lines}
        lines = [line for line in self.lines if self._is_record(line, used[line])]
        density = [sum(index in used[line] for line in lines) for index in range(len(self.columns))]
        kept: list[TextLine] = []
        for line in sorted(lines, key=lambda line: (-max(density[index] for index in used[line]), -len(used[line]))):
            place = bisect(kept, line.y, key=lambda line: line.y)
            if all(used[line] & used[other] for other in kept[max(0, place - 1) : place + 1]):
                kept.insert(place, line)
        rows = [line.y for line in kept]
        rows = sorted(rows + list(self._ruled_rows(rows)))
        return sorted(rows + list(self._label_rows(rows)))

    def _is_record(self, line: TextLine, used: set[int]) -> bool:
        plain = sum(phrase.is_value and not _AFTERTHOUGHT.match(phrase.text) for phrase in line.phrases)
        if plain >= 2 or (plain == 1 and len(used) >= max(2, len(self.columns) / 2)):
            return True
        return any(phrase.is_code and self._is_whole_code(phrase) for phrase in line.phrases)

    def _is_whole_code(self, phrase: Phrase) -> bool:
        """Not the tail of a part number that wraps."""
        stack = self.stacks[self.under[phrase][0]]
        index = stack.index(phrase)
        return not (index and stack[index - 1].text.endswith(("-", "/", "+")) and not stack[index - 1].is_value)

    def _ruled_rows(self, rows: list[float]) -> Iterator[float]:
        """A row for each ruled band that has text of its own but no line of values."""
        filled = {bisect(self.bands, y) for y in rows}
        own: dict[int, list[float]] = {}
        for stack, floors in zip(self.stacks, self.floors, strict=True):
            for phrase in stack:
                band = bisect(self.bands, phrase.y)
                sides = self.bands[max(0, band - 1) : band + 1]
                closed = all(any(abs(y - side) < TOUCH for y in floors) for side in sides)
                if band not in filled and closed:
                    own.setdefault(band, []).append(phrase.y)
        yield from (median(heights) for heights in own.values())

    def _label_rows(self, rows: list[float]) -> Iterator[float]:
        """Lines of words that take a row's worth of space between unruled rows."""
        pitch = max(1.3 * self.em, 0.85 * min((b - a for a, b in pairwise(rows)), default=1e6))
        last = -1e6
        for line in self.lines:
            place = bisect(rows, line.y)
            near = [last, *rows[max(0, place - 1) : place + 1]]
            in_band = sum(bisect(self.bands, y) == bisect(self.bands, line.y) for y in rows)
            if not rows or (in_band > 1 and all(abs(line.y - y) >= pitch for y in near)):
                last = line.y
                yield line.y

    def _shows_centring(self, stack: list[Phrase]) -> bool:
        """Whether a column proves that this table centres a shared value on its rows, as blank cells could not."""
        heights = [phrase.y for phrase in stack if phrase.is_value]
        spans = self._centred(heights, range(len(self.rows))) if len(heights) < len(self.rows) else None
        if not spans:
            return False
        between_rows = any(len(span) % 2 == 0 for span in spans)
        return between_rows or (len(spans[0]) > 1 and sum(len(span) > 1 for span in spans) > 1)

    def patches(self, index: int) -> Iterator[Patch]:
        floors, stack = self.floors[index], self.stacks[index]
        ruled = bool(floors) or self._is_one_ruled_cell(index)
        if self.is_see_through or _is_cut(stack, floors):
            floors, ruled = [], False
        places = [bisect(floors, y) for y in self.rows]
        for place, found in groupby(stack, key=lambda phrase: bisect(floors, phrase.y)):
            phrases = list(found)
            rows = range(bisect(places, place - 1), bisect(places, place))
            if not rows:
                row = self._nearest(phrases[0].y, range(len(self.rows)))
                rows = range(row, row + 1)
            for entry, covered in self._shared_out(phrases, rows, ruled):
                yield Patch(tuple(entry), covered, self._width(entry, covered))

    def _is_one_ruled_cell(self, index: int) -> bool:
        """A cell that is merged over all the rows of a short table has no floors but the one under the headings."""
        top, x = self.block.divide, self.columns[index].x
        is_alone = len(self.stacks[index]) == 1 and len(self.rows) <= _MOST_ROWS_OF_A_SIZE
        return is_alone and bool(self.block.rules.floors(top - TOUCH, top + TOUCH, x))

    def _nearest(self, y: float, rows: range) -> int:
        return min(rows, key=lambda row: abs(self.rows[row] - y))

    def _is_on_row(self, y: float, rows: range) -> bool:
        return abs(self.rows[self._nearest(y, rows)] - y) < 0.3 * self.em

    def _shared_out(self, phrases: list[Phrase], rows: range, ruled: bool) -> list[tuple[list[Phrase], range]]:
        """Gives the rows between two rules of a column to the entries there."""
        if len(rows) == 1:
            return [(phrases, rows)]
        entries = self._entries(phrases, rows)
        if self.overflow.intersection(phrases):
            return [(phrases, rows)]
        # A long dash in a row is no rule between rows.
        divided = any(self.rows[rows[0]] < y < self.rows[rows[-1]] and not self._is_on_row(y, rows) for y in self.bands)
        if len(entries) == 1 and divided and ruled:
            return [(phrases, rows)]
        middles = [(entry[0].y + entry[-1].y) / 2 for entry in entries]
        # Blank cells can look centred by chance; a value between two rows, or alone between two rules, cannot.
        merges = self.centres or (ruled and len(entries) == 1) or not all(self._is_on_row(y, rows) for y in middles)
        spans = (merges and self._centred(middles, rows)) or [self._own_rows(entry, rows) for entry in entries]
        shared: list[tuple[list[Phrase], range]] = []
        for entry, span in zip(entries, spans, strict=True):
            if shared and shared[-1][1][-1] >= span[0]:
                shared[-1][0].extend(entry)
            else:
                shared.append((entry, span))
        return shared

    def _entries(self, phrases: list[Phrase], rows: range) -> list[list[Phrase]]:
        """Joins the lines of a wrapped cell."""
        entries = [[phrases[0]]]
        for upper, lower in pairwise(phrases):
            level = lower.y - upper.y < 0.3 * self.em
            tight = lower.y - upper.y < 1.45 * self.em
            off_row = not (self._is_on_row(upper.y, rows) and self._is_on_row(lower.y, rows))
            bracketed = lower.text[0] in "([{（" and upper.text[0] not in "([{（"
            words = not any(phrase.is_value or phrase.is_code for phrase in (upper, lower))
            is_aside = bracketed and (off_row or len(phrases) == 2)
            is_wrapped = words and off_row
            if level or (tight and (is_aside or is_wrapped)):
                entries[-1].append(lower)
            else:
                entries.append([lower])
        return entries

    def _centred(self, middles: list[float], rows: range) -> list[range] | None:
        """The spans, if every entry stands in the middle of a run of rows and the runs use up the rows."""
        spans, start = [], rows.start
        for middle in middles:
            if start == rows.stop:
                return None
            end = self._nearest(2 * middle - self.rows[start], range(start, rows.stop))
            if abs((self.rows[start] + self.rows[end]) / 2 - middle) > 0.3 * self.em:
                return None
            spans.append(range(start, end + 1))
            start = end + 1
        return spans if start == rows.stop else None

    def _own_rows(self, entry: list[Phrase], rows: range) -> range:
        """The nearest row, or both rows of a value that stands halfway between them."""
        y = entry[0].y if self._is_on_row(entry[0].y, rows) else (entry[0].y + entry[-1].y) / 2
        row = self._nearest(y, rows)
        other = row + (1 if y > self.rows[row] else -1)
        if other in rows and abs((self.rows[row] + self.rows[other]) / 2 - y) < 0.15 * self.em:
            stack = self.stacks[self.under[entry[0]][0]]
            if not any(abs(phrase.y - self.rows[side]) < 0.3 * self.em for side in (row, other) for phrase in stack):
                return range(min(row, other), max(row, other) + 1)
        return range(row, row + 1)

    def _width(self, entry: list[Phrase], rows: range) -> range:
        """Out to the next rules, where the rules that most rows have are missing and no other text is."""
        start = min(self.under[phrase].start for phrase in entry)
        stop = max(self.under[phrase].stop for phrase in entry)
        if stop - start == 1 and (pair := self._straddled(entry[0])):
            return pair
        while start > 0 and self._is_open(start, start - 1, rows):
            start -= 1
        while stop < len(self.columns) and self._is_open(stop, stop, rows):
            stop += 1
        return range(start, stop)

    def _straddled(self, phrase: Phrase) -> range | None:
        """Both columns of a value that stands midway between them, where the row has nothing else in either."""
        column = self.columns[own := self.under[phrase][0]]
        other = own + (1 if phrase.x > column.x else -1)
        if column.left <= phrase.x <= column.right or other not in range(len(self.columns)):
            return None
        midway = abs((column.x + self.columns[other].x) / 2 - phrase.x) < 0.5 * self.em
        taken = any(abs(rival.y - phrase.y) < self.em for rival in self.stacks[other])
        return range(min(own, other), max(own, other) + 1) if midway and not taken else None

    def _is_open(self, edge: int, beyond: int, rows: range) -> bool:
        walled = self.walled[edge]
        if any(walled[row] for row in rows) or 3 * sum(walled) < len(walled):
            return False
        top, bottom = self.edges[rows.start], self.edges[rows.stop]
        # The column beyond may hold a cell that is merged downwards, with its text in another row.
        floors = [self.edges[0], *self.floors[beyond], self.edges[-1]]
        if not all(any(abs(y - floor) < TOUCH for floor in floors) for y in (top, bottom)):
            return False
        level = [phrase for phrase in self.block.entries if top <= phrase.y <= bottom]
        row_is_ruled = len(level) <= 2 or any(other[rows.start] for other in self.walled[1:])
        return row_is_ruled and not any(beyond in self.under[phrase] for phrase in level)
