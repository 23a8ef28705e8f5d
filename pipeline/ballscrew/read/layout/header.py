"""A table's headings: the columns that each one covers, and the rows that they stack into."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations, pairwise

from ballscrew.read.layout.blocks import Block
from ballscrew.read.layout.body import Patch
from ballscrew.read.layout.columns import Column, columns_under
from ballscrew.read.layout.geometry import overlap
from ballscrew.read.layout.rulings import TOUCH
from ballscrew.read.layout.words import Phrase, phrase_of

# A heading that stands without a group above it, unlike a symbol, a unit or "static".
_NAME = re.compile(r"[A-ZА-ЯЁ][a-zа-яё]{2}|[\u3400-\u9fff]")


def read_header(block: Block, columns: Sequence[Column]) -> list[Patch]:
    """Cells whose rows count from the top of the heading; each reaches down to the next cell in its columns."""
    phrases = [part for phrase in block.headings for part in _parted(phrase, columns)]
    spans = _Header(block, columns, phrases).spans()
    cells: list[list[Phrase]] = []
    lowest: dict[int, int] = {}
    levels: list[int] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.y):
        above = {lowest.get(column) for column in spans[phrase]}
        cell = next(iter(above)) if len(above) == 1 else None
        continues = cell is not None and spans[cells[cell][0]] == spans[phrase]
        if cell is not None and continues and not block.rules.floors(cells[cell][-1].y, phrase.y, phrase.x):
            cells[cell].append(phrase)
            continue
        levels.append(max((levels[index] + 1 for index in above if index is not None), default=0))
        lowest |= dict.fromkeys(spans[phrase], len(cells))
        cells.append([phrase])
    depth = max(levels, default=-1) + 1
    patches = []
    for cell_phrases, level in zip(cells, levels, strict=True):
        span = spans[cell_phrases[0]]
        lower = (below for other, below in zip(cells, levels, strict=True) if _meet(spans[other[0]], span))
        stop = min((below for below in lower if below > level), default=depth)
        patches.append(Patch(tuple(cell_phrases), range(level, stop), span))
    return patches


def _meet(a: range, b: range) -> bool:
    return a.start < b.stop and b.start < a.stop


def _parted(phrase: Phrase, columns: Sequence[Column]) -> list[Phrase]:
    """Splits the headings of neighbouring columns that nearly touch."""
    if len(phrase.runs) < 2 or not phrase.upright or len(columns_under(phrase, columns)) < 2:
        return [phrase]
    gaps = [((b.x0 - a.x1) / b.size, b.spaced) for a, b in pairwise(phrase.runs)]
    cuts = [index for index, (gap, spaced) in enumerate(gaps, 1) if gap > (0.5 if spaced else 0.05)]
    parts = [phrase_of(phrase.runs[start:stop]) for start, stop in pairwise([0, *cuts, len(phrase.runs)])]
    centred = all(any(abs(part.x - column.x) < 0.4 * part.size for column in columns) for part in parts)
    left = all(any(abs(part.x0 - column.left) < 0.05 * part.size for column in columns) for part in parts)
    right = all(any(abs(part.x1 - column.right) < 0.05 * part.size for column in columns) for part in parts)
    return parts if centred or left or right else [phrase]


class _Header:
    def __init__(self, block: Block, columns: Sequence[Column], phrases: list[Phrase]) -> None:
        self.block, self.columns, self.phrases = block, columns, phrases
        self.alignment = _alignment(phrases)
        self.rooms = {phrase: self._room(phrase) for phrase in phrases}
        self.found = {phrase: self._base(phrase) for phrase in phrases}
        for line in block.head:
            if len(line.phrases) == len(columns) and all(phrase in self.found for phrase in line.phrases):
                self.found |= self._in_order(line.phrases)

    def spans(self) -> dict[Phrase, range]:
        """From the bottom up, so that a group is centred over cells that are already known."""
        for phrase in sorted(self.phrases, key=lambda phrase: -phrase.y):
            self.found[phrase] = self._walled(phrase) or self._underlined(phrase) or self._spread(phrase)
        for upper, lower in combinations(sorted(self.phrases, key=lambda phrase: phrase.y), 2):
            if self._is_unit_of_group(upper, lower):
                self.found[lower] = self.found[upper]
        return self.found

    def _is_unit_of_group(self, group: Phrase, line: Phrase) -> bool:
        """A group's heading that wraps before its unit."""
        if line.text[0] not in "([（" or not -0.2 < (line.top - group.bottom) / line.size < 0.35:
            return False
        span = self.found[group]
        flush = min(abs(line.x0 - group.x0), abs(line.x - group.x), abs(line.x1 - group.x1)) < 0.1 * line.size
        return flush and self.found[line][0] in span and not self._covered(self._level_with(line)) & set(span)

    def _in_order(self, phrases: Sequence[Phrase]) -> dict[Phrase, range]:
        """Headings set flush left may miss numbers set flush right."""
        pairs = list(enumerate(phrases))
        if any(abs(self.found[phrase].start - index) > 1 or index not in self.rooms[phrase] for index, phrase in pairs):
            return {}
        return {phrase: range(index, index + 1) for index, phrase in pairs}

    def _room(self, phrase: Phrase) -> range:
        """The columns between the plumb rules on either side."""
        x0, _, x1, _ = self.block.box
        lefts = [x0, *self.block.rules.walls(x0, phrase.x, phrase.y)]
        rights = [*self.block.rules.walls(phrase.x, x1, phrase.y), x1]
        left, right = max(lefts), min(rights)
        if min(len(lefts), len(rights)) > 1 and self._is_highlight(phrase, left, right):
            left, right = sorted(lefts)[-2], sorted(rights)[1]
        return self._between(left, right) or columns_under(phrase, self.columns)

    def _is_highlight(self, phrase: Phrase, left: float, right: float) -> bool:
        """Whether these rules are the sides of a box round the phrase: one of them stands over a column's text."""
        is_centred = abs(left + right - 2 * phrase.x) < 0.5 * phrase.size
        return is_centred and any(c.left + TOUCH < x < c.right - TOUCH for c in self.columns for x in (left, right))

    def _between(self, x0: float, x1: float) -> range:
        inside = [index for index, column in enumerate(self.columns) if x0 <= column.x <= x1]
        return range(inside[0], inside[-1] + 1) if inside else range(0)

    def _level_with(self, phrase: Phrase) -> list[Phrase]:
        return [
            other
            for other in self.phrases
            if other is not phrase and overlap(other.top, other.bottom, phrase.top, phrase.bottom) > 0.25 * phrase.size
        ]

    def _overlapped(self, phrase: Phrase) -> bool:
        return any(phrase.x0 < column.right and column.left < phrase.x1 for column in self.columns)

    def _longer_line(self, phrase: Phrase) -> range | None:
        """The one column of a line that this one is set under or over."""
        for other in sorted(self.phrases, key=lambda other: abs(other.y - phrase.y)):
            flush = min(abs(other.x0 - phrase.x0), abs(other.x - phrase.x)) < 0.03 * phrase.size
            if flush and self._overlapped(other) and len(span := self._base(other)) == 1:
                return span
        return None

    def _base(self, phrase: Phrase) -> range:
        """The columns that the phrase overlaps more than its neighbours do."""
        if not self._overlapped(phrase) and (span := self._longer_line(phrase)):
            return span
        room, rivals = self.rooms[phrase], self._level_with(phrase)

        def claim(other: Phrase, index: int) -> float:
            return overlap(other.x0, other.x1, self.columns[index].left, self.columns[index].right)

        won = [i for i in room if all(claim(phrase, i) >= claim(rival, i) for rival in rivals if claim(rival, i) > 0)]
        met = [index for index in won if claim(phrase, index) > 0]
        nearest = max(room, key=lambda index: claim(phrase, index))
        met = met or [max((i for i in won if abs(i - nearest) <= 1), key=lambda i: claim(phrase, i), default=nearest)]
        own = [index for index in met if abs(self.columns[index].x - phrase.x) < 0.25 * phrase.size]
        if own and all(claim(phrase, index) < 0.6 * phrase.size for index in met if index not in own):
            met = own
        return range(met[0], met[-1] + 1)

    def _walled(self, phrase: Phrase) -> range | None:
        """The whole ruled cell, unless other headings stand side by side in it."""
        room, rules = self.rooms[phrase], self.block.rules
        if len(room) == len(self.columns):
            return None
        mates = [
            other
            for other in self.phrases
            if self.rooms[other] == room and not rules.floors(min(phrase.y, other.y), max(phrase.y, other.y), phrase.x)
        ]
        if len(room) == len(mates) == 2 and _are_staggered(*sorted(mates, key=lambda mate: mate.x)):
            index = room[phrase.x == max(mate.x for mate in mates)]
            return range(index, index + 1)
        # Over a rule with more headings under it, wide spaces are those of justified text.
        is_group = rules.floors(phrase.y, self.block.divide - TOUCH, phrase.x)
        beside = ((a, min((b.x0 for b in mates if b.x0 > a.x1), default=None)) for a in mates)
        abreast = any(x0 is not None and x0 - a.x1 > (a.size if is_group else 0) for a, x0 in beside)
        return room if len(room) == 1 or not abreast else None

    def _underlined(self, phrase: Phrase) -> range | None:
        """The columns of a short rule under a group's heading."""
        lower = self.block.rules.level_between(phrase.y, self.block.divide - TOUCH)
        rule = next((rule for rule in lower if rule.covers(phrase.x)), None)
        if rule is None:
            return None
        floors = self.block.rules.floors
        over = [p for p in self.phrases if rule.covers(p.x) and p.y < rule.at and not floors(p.y, rule.at - TOUCH, p.x)]
        span, room = self._between(rule.start, rule.end), self.rooms[phrase]
        alone = all(overlap(other.x0, other.x1, phrase.x0, phrase.x1) > 0 for other in over)
        if not alone or len(span) == len(self.columns):
            return None
        return range(max(span.start, room.start), min(span.stop, room.stop))

    def _spread(self, phrase: Phrase) -> range:
        """With no rule to go by: the free columns over which the heading is centred or set flush."""
        base = self.found[phrase]
        free = set(self.rooms[phrase]) - self._covered(self._level_with(phrase))
        lower = [other for other in self.phrases if other.top > phrase.y]
        under = [other for other in lower if _meet(self.found[other], base)]
        if not under:
            return self._shared_unit(phrase, free)
        free &= self._covered(lower)
        below = min(under, key=lambda other: (round(other.top), abs(other.x - phrase.x)))
        if self._is_first_line_of_group(phrase, below):
            return self.found[below]
        wraps = below.top - phrase.bottom < 0.28 * phrase.size and len(base) == 1
        named = self._covered([other for other in lower if _NAME.match(other.text)])
        if self.alignment and any(
            abs(_edge(other, self.alignment) - _edge(phrase, self.alignment)) < 0.5 for other in under
        ):
            free -= self._covered([other for other in self.phrases if other.bottom < phrase.y])
            peers = self._covered(self._level_with(below)) if _NAME.match(below.text) else set()
            is_symbol = len(phrase.text) <= 3 and not phrase.is_worded
            return base if wraps or is_symbol else _extended(base, self.alignment, free - (named - peers))
        misses = {
            span: self._off_centre(phrase, span, lower)
            for span in _ranges(base, free)
            if self._holds_whole(span, lower)
        }
        if wraps and abs(below.x - phrase.x) < 0.1 * phrase.size:
            misses = {s: miss for s, miss in misses.items() if base.start - s.start == s.stop - base.stop} | {base: 0}
        fits = [span for span, miss in misses.items() if miss < 0.6]
        if not fits:
            return base
        # Columns with names of their own join a group only where that centres it better.
        best = min(fits, key=lambda span: misses[span] + 0.02 * len(span))
        return max((s for s in fits if not (set(s) - set(best)) & named and misses[s] < misses[best] + 0.3), key=len)

    def _is_first_line_of_group(self, phrase: Phrase, below: Phrase) -> bool:
        """A group's heading on two lines, as in two languages."""
        span, base = self.found[below], self.found[phrase]
        is_stacked = below.top - phrase.bottom < 0.5 * phrase.size and abs(below.x - phrase.x) < 0.3 * phrase.size
        is_ruled_off = bool(self.block.rules.floors(phrase.y, below.y, phrase.x))
        is_free = not self._covered(self._level_with(phrase)) & set(span)
        return is_stacked and is_free and set(base) < set(span) and not is_ruled_off

    def _holds_whole(self, span: range, lower: list[Phrase]) -> bool:
        """A group takes in all of a smaller group, or none of it."""
        inner = [self.found[other] for other in lower if _meet(self.found[other], span)]
        return all(other[0] in span and other[-1] in span for other in inner)

    def _covered(self, phrases: list[Phrase]) -> set[int]:
        return {index for phrase in phrases for index in self.found[phrase]}

    def _shared_unit(self, phrase: Phrase, free: set[int]) -> range:
        """A last heading line, such as a unit, belongs to both columns if it stands midway between them."""
        base = self.found[phrase]
        if self._overlapped(phrase) or self._longer_line(phrase):
            return base
        pairs = (span for span in _ranges(base, free) if len(span) == 2)
        return next((span for span in pairs if self._off_centre(phrase, span, []) < 0.3), base)

    def _off_centre(self, phrase: Phrase, span: range, lower: list[Phrase]) -> float:
        """In ems."""
        first, last = self.columns[span[0]], self.columns[span[-1]]
        within = [other for other in lower if self.found[other][0] in span and self.found[other][-1] in span]
        left = min([first.left, *(other.x0 for other in within)])
        right = max([last.right, *(other.x1 for other in within)])
        middles = ((left + right) / 2, (first.x0 + last.x1) / 2, (first.x + last.x) / 2)
        return min(abs(middle - phrase.x) for middle in middles) / phrase.size


def _are_staggered(left: Phrase, right: Phrase) -> bool:
    """Headings of two columns that are too wide to stand abreast, so that one is set a line lower."""
    return abs(left.y - right.y) > 0.7 * left.size and left.x < right.x0 < left.x1 + left.size < right.x


def _alignment(phrases: list[Phrase]) -> int:
    """1 where most headings are set flush left with those under them, -1 where flush right, 0 where centred."""
    votes = Counter({0: 0})
    for a, b in combinations(phrases, 2):
        offsets = {0: a.x - b.x, 1: a.x0 - b.x0, -1: a.x1 - b.x1}
        votes.update(side for side, offset in offsets.items() if abs(offset) < 0.03 * a.size)
    return votes.most_common(1)[0][0]


def _edge(phrase: Phrase, alignment: int) -> float:
    return phrase.x0 if alignment > 0 else phrase.x1


def _extended(base: range, step: int, free: set[int]) -> range:
    start, stop = base.start, base.stop
    while step < 0 and start - 1 in free:
        start -= 1
    while step > 0 and stop in free:
        stop += 1
    return range(start, stop)


def _ranges(base: range, free: set[int]) -> list[range]:
    """Every widening of a range over free columns, narrowest first."""
    starts = range(_extended(base, -1, free).start, base.start + 1)
    stops = range(base.stop, _extended(base, 1, free).stop + 1)
    return sorted((range(start, stop) for start in starts for stop in stops), key=len)
