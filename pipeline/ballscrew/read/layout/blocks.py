"""Cut the lines in a panel into tables, each with its heading lines and its body lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import Span, hull, overlap
from ballscrew.read.layout.rulings import TOUCH, Rules, Ruling
from ballscrew.read.layout.words import Phrase, TextLine, find_lines

# In ems of the body: the widest blank between rows, and between heading lines, that no rule vouches for.
_ROW_GAP = 3.0
_HEADING_GAP = 2.6
TITLE_SIZE = 1.25
_CAPTION = re.compile(r".*[:：]|[(\[（](mm|мм)[)\]）]$|(table|tab\.|таблица|табл\.|表)\s*\d", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Block:
    head: tuple[TextLine, ...]
    body: tuple[TextLine, ...]
    box: Box
    divide: float
    """The height at which the body starts."""
    rules: Rules

    @property
    def size(self) -> float:
        return median(line.size for line in self.body)

    @property
    def headings(self) -> list[Phrase]:
        return [phrase for line in self.head for phrase in line.phrases]

    @property
    def entries(self) -> list[Phrase]:
        return [phrase for line in self.body for phrase in line.phrases]


def find_blocks(panel: Box, phrases: Sequence[Phrase], rules: Rules, taken: Sequence[Box]) -> Iterator[Block]:
    """Tables whose bodies reach into the panel. They may run on above and below it, but not over a taken box."""
    x0, top, x1, bottom = panel
    if sum(p.is_value and x0 <= p.x <= x1 and top <= p.y <= bottom + 3 * p.size for p in phrases) < 3:
        return
    inside = [p for p in phrases if x0 <= p.x <= x1 or (p.x0 < x1 - TOUCH and p.x1 > x0 + TOUCH and not p.is_prose)]
    beside = [box for box in taken if overlap(box[0], box[2], x0, x1) > TOUCH]
    ceiling = max((box[3] + 1 for box in beside if box[3] <= top + TOUCH), default=-1e6)
    floor = min((box[1] - 1 for box in beside if box[1] >= bottom - TOUCH), default=1e6)
    lines = find_lines(phrase for phrase in inside if ceiling < phrase.y < floor)
    lane = _Lane(lines, rules.within((x0 - TOUCH, ceiling, x1 + TOUCH, floor)), x0, x1, ceiling)
    for block in lane.blocks():
        if overlap(block.body[0].top - 2 * block.size, block.body[-1].bottom, top, bottom) > 0:
            yield block


def block_around(lines: list[TextLine], rules: Rules, sides: Span, first: int, last: int) -> Block:
    """The lines from first to last, which are known to be rows, with the headings over them."""
    lane = _Lane(lines, rules.within((sides[0] - TOUCH, -1e6, sides[1] + TOUCH, 1e6)), *sides, -1e6)
    return lane.block(lane.first_heading_line(first, 0), first, last)


@dataclass(slots=True)
class _Lane:
    lines: list[TextLine]
    rules: Rules
    x0: float
    x1: float
    ceiling: float
    passing: dict[TextLine, set[Ruling]] = field(default_factory=dict)

    def blocks(self) -> Iterator[Block]:
        free = index = 0
        while index < len(self.lines):
            if not self.lines[index].is_data or self._is_in_headings(index):
                index += 1
                continue
            last = self._last_body_line(index, self.first_heading_line(index, free))
            if _is_body(self.lines[index : last + 1]):
                first = self._first_body_line(index, last, free)
                block = self.block(self.first_heading_line(first, free), first, last)
                if block.head or len(block.body) > 1 or block.body[0].values >= 4:
                    yield block
                    free, self.ceiling = last + 1, block.box[3] + 1
            index = last + 1

    def _is_in_headings(self, index: int) -> bool:
        """Whether a line's few values, such as M1, are among many words that a rule parts from a row of values."""
        band = [self.lines[index]]
        for line in self.lines[index + 1 : index + 6]:
            if self._rules_between(band[-1].y, line.y):
                values, count = sum(own.values for own in band), sum(len(own.phrases) for own in band)
                is_named = any(phrase.is_code for own in band for phrase in own.phrases)
                return not is_named and count >= 4 * values + 2 and 2 * line.values >= max(len(line.phrases), 8)
            band.append(line)
        return False

    def _walls(self, line: TextLine) -> set[int]:
        return {round(rule.at) for rule in self._beside(line)}

    def _beside(self, line: TextLine) -> set[Ruling]:
        """The inner plumb rules that pass the line."""
        if line not in self.passing:
            inner = self.rules.plumb_between(self.x0 + 2 * TOUCH, self.x1 - 2 * TOUCH)
            self.passing[line] = {rule for rule in inner if rule.start <= line.y <= rule.end}
        return self.passing[line]

    def _tied(self, upper: TextLine, lower: TextLine) -> bool:
        """Whether inner plumb rules run from one line to the other."""
        above, below = self._beside(upper), self._beside(lower)
        return bool(above & below) and 2 * len(above & below) >= min(len(above), len(below))

    def _rules_between(self, top: float, bottom: float, share: float = 0.9) -> list[float]:
        return self.rules.across(max(top, self.ceiling), bottom, self.x0, self.x1, share)

    def _last_body_line(self, first: int, start: int) -> int:
        lines = self.lines
        headings = {phrase.text for line in lines[start:first] for phrase in line.phrases if not phrase.is_value}
        last = last_data = first
        for index in range(first + 1, len(lines)):
            line, body = lines[index], lines[max(first, last - 8) : last + 1]
            repeated = sum(phrase.text in headings for phrase in line.phrases)
            if repeated >= 2 and 2 * repeated > len(line.phrases):
                last = last_data
                break
            if last + 1 == index and self._tied(lines[last], line):
                last = index
            elif self._ends_body(body, lines[last + 1 : index + 1]):
                break
            elif _is_row(line, body):
                last = index
            if line.is_data:
                last_data = last
        return self._with_last_row(last)

    def _ends_body(self, body: list[TextLine], pending: list[TextLine]) -> bool:
        """Whether the last pending line is past the table. Those before it may be labels or merged cells."""
        previous, line = [body[-1], *pending][-2:]
        em = body[0].size
        closed = self._rules_between(previous.y, line.y, 0.5)
        step = max((lower.top - upper.bottom for upper, lower in pairwise(body)), default=0)
        reach = max(_ROW_GAP * em * (2 if len(closed) == 1 else 1), 1.5 * step)
        if line.top - previous.bottom > reach or (closed and closed[-1] - closed[0] > 2 * em):
            return True
        if _is_row(line, body):
            before, now = self._walls(body[-1]), self._walls(line)
            other_walls = len(pending) > 1 and len(before & now) < min(len(before), len(now)) / 2
            interrupted = len(pending) > 1 or line.top - previous.bottom > (step if body[1:] else em) + em
            return other_walls or not _same_columns(body, line) or (interrupted and not _lines_up(body, line))
        captioned = any(_CAPTION.match(phrase.text) and not phrase.is_value for phrase in line.phrases)
        return captioned or _is_heading(line, body) or line.size > TITLE_SIZE * em or len(pending) > 3

    def _with_last_row(self, last: int) -> int:
        """Adds the further lines of the last row."""
        lines = self.lines
        while last + 1 < len(lines):
            line, previous = lines[last + 1], lines[last]
            if line.y - previous.y > 1.4 * previous.size or self._rules_between(previous.y, line.y, 0.5):
                break
            closed = self._rules_between(line.y, line.y + 1.5 * line.size, 0.5)
            if not (closed or _is_entries(line)) or any(phrase.is_prose for phrase in line.phrases):
                break
            last += 1
        return last

    def _first_body_line(self, first: int, last: int, free: int) -> int:
        lines = self.lines
        # Numbers under a spanning heading, such as sizes, are headings too.
        if free < first < last and self._is_ruled_off(first):
            return first + 1
        while first > free:
            line, below = lines[first - 1], lines[first]
            if self._rules_between(line.y, below.y, 0.5) or below.y - line.y > 2.5 * below.size:
                break
            ruled_off = first - 1 > free and self._rules_between(lines[first - 2].y, line.y)
            in_row = below.y - line.y < 0.9 * below.size or len(line.phrases) == 1
            if not (_is_entries(line) or (ruled_off and in_row and self._has_headings_above(first - 1, free))):
                break
            first -= 1
        return first

    def _has_headings_above(self, index: int, free: int) -> bool:
        return any(len(line.phrases) > 1 for line in self.lines[max(free, index - 3) : index])

    def _is_ruled_off(self, index: int) -> bool:
        above, line, below = self.lines[index - 1 : index + 2]
        if line.phrases[0].x0 < below.phrases[0].x1 and not self._is_under_span(index):
            return False
        return bool(self._rules_between(line.y, below.y)) and not self._rules_between(above.y, line.y)

    def _is_under_span(self, index: int) -> bool:
        line = self.lines[index]
        partial = self._rules_between(line.y - 1.5 * line.size, line.y, 0.2)
        return bool(partial) and not line.phrases[0].is_value and not line.phrases[0].is_code

    def first_heading_line(self, first: int, free: int) -> int:
        lines, em = self.lines, self.lines[first].size
        start = first
        while start > free:
            line, below = lines[start - 1], lines[start]
            if not self._tied(line, below) and not self._may_head(start - 1, first, em):
                break
            start -= 1
        while start < first and self._is_caption(start, first):
            start += 1
        return start

    def _may_head(self, index: int, first: int, em: float) -> bool:
        line, below = self.lines[index], self.lines[index + 1]
        between = self._rules_between(line.y, below.y)
        if between and between[-1] - between[0] > em:
            return False
        # The rule that closed the block above may open this one too.
        roof = self.rules.across(max(line.top - 4 * em, self.ceiling - 1.5), line.y, self.x0, self.x1)
        begun = any(len(other.phrases) > 1 for other in self.lines[index + 1 : first])
        if begun and not roof and (between or self._is_label(index, first)):
            return self._ends_names(index, first, em)
        gap = min(other.top for other in self.lines[index + 1 : first + 1]) - line.bottom
        if gap > _HEADING_GAP * em * (2 if roof and not (between and begun) else 1):
            return False
        if len(line.phrases) <= 2 and (line.size > TITLE_SIZE * em or any(p.is_prose for p in line.phrases)):
            return bool(roof) and not between and line.phrases[0].x0 > self.x0 + 3 * em
        return not (line.is_data and line.values > 2 and begun)

    def _ends_names(self, index: int, first: int, em: float) -> bool:
        """Whether the line ends a row that names most columns, in a table that has no rule at its top."""
        entries = self.lines[first].phrases
        for line, below in zip(self.lines[index::-1][:4], self.lines[index + 1 :: -1], strict=False):
            if below.top - line.bottom > em or line.is_data or any(p.is_prose for p in line.phrases):
                break
            names = [p for p in line.phrases if p.is_worded and not _CAPTION.match(p.text)]
            if len(names) >= max(3, len(entries) / 3):
                return True
        return False

    def _is_label(self, index: int, first: int) -> bool:
        """Signs and figures over a full set of headings belong to a drawing."""
        line, lower, widest = self.lines[index], self.lines[index + 1 : first], len(self.lines[first].phrases)
        if any(phrase.is_worded or len(phrase.text) > 6 for phrase in line.phrases):
            return False
        if _runs_on(line):
            return False
        if any(2 * sum(p.is_worded and p.text[0] not in "([" for p in other.phrases) > widest for other in lower):
            return True
        is_apart = not 0.9 < line.size / self.lines[first].size < 1.1 or lower[0].top - line.bottom > line.size
        return is_apart and sum(len(other.phrases) for other in lower) > widest

    def _is_caption(self, index: int, first: int) -> bool:
        """Whether the top line is a title or a note on units."""
        line, below = self.lines[index], self.lines[index + 1]
        if len(line.phrases) > 2 or self._tied(line, below) or _runs_on(line):
            return False
        rest = [phrase for phrase in line.phrases if not _CAPTION.match(phrase.text)]
        if len(rest) != 1:
            return not rest
        (phrase,) = rest
        entries = max(self.lines[first : first + 3], key=lambda line: len(line.phrases)).phrases
        roofed = self._rules_between(line.top - 2 * line.size, line.y)
        if self._rules_between(line.y, below.y):
            return not roofed or phrase.x0 < entries[0].x1 or abs(phrase.x - (self.x0 + self.x1) / 2) < line.size
        if roofed or len(entries) < 2:
            return False
        stacked = any(
            overlap(phrase.x0, phrase.x1, other.x0, other.x1) > 0 and other.top - phrase.bottom < 0.5 * line.size
            for lower in self.lines[index + 1 : first]
            for other in lower.phrases
        )
        if phrase.x0 < entries[0].x1:
            return phrase.x1 > entries[1].x0 or not (stacked or below.y - line.y < line.size)
        return not stacked and phrase.x0 > entries[-2].x1 and below.y - line.y > line.size

    def block(self, start: int, first: int, last: int) -> Block:
        lines = self.lines
        head, body = lines[start:first], lines[first : last + 1]
        x0, top, x1, bottom = hull(phrase.box for line in head + body for phrase in line.phrases)
        em = body[0].size
        above = lines[start - 1].y if start else -1e6
        below = lines[last + 1].y if last + 1 < len(lines) else 1e6
        top = max(self._rules_between(max(above, top - 3 * em), top + 0.3 * em, 0.5), default=top)
        bottom = min(self._rules_between(bottom - 0.3 * em, min(below, bottom + 3 * em), 0.5), default=bottom)
        divide = top
        if head:
            lowest = max(phrase.y for line in head for phrase in line.phrases)
            divide = max(self._rules_between(lowest, body[0].y, 0.5), default=(head[-1].bottom + body[0].top) / 2)
        box = (min(x0, self.x0), top, max(x1, self.x1), bottom)
        near = self.rules.within((box[0] - 1, top - 1, box[2] + 1, bottom + 1))
        return Block(tuple(head), tuple(body), box, divide, near)


def _runs_on(line: TextLine) -> bool:
    """A heading that wraps before its unit."""
    return any(phrase.text.endswith(",") and not phrase.is_prose for phrase in line.phrases)


def _is_entries(line: TextLine) -> bool:
    return all(phrase.is_value or phrase.is_code for phrase in line.phrases)


def _is_row(line: TextLine, body: Sequence[TextLine]) -> bool:
    """A footer or a numbered note also has a number in it."""
    if not line.values:
        # Where each row names a property, some rows hold only words.
        named = all(row.phrases[0].is_worded for row in body) and len(line.phrases) == len(body[-1].phrases)
        return named and line.top - body[-1].bottom < 2 * line.size and _lines_up(body, line)
    if line.values >= 2 or not line.is_data:
        return line.is_data
    narrow = max(len(row.phrases) for row in body) <= 4
    return narrow or any(phrase.is_code for phrase in line.phrases)


def _lines_up(body: Sequence[TextLine], line: TextLine) -> bool:
    known = [phrase for row in body for phrase in row.phrases]
    return sum(any(map(phrase.lines_up_with, known)) for phrase in line.phrases) >= 0.8 * len(line.phrases)


def _is_heading(line: TextLine, body: Sequence[TextLine]) -> bool:
    words = sum(not phrase.is_value and not phrase.is_code for phrase in line.phrases)
    return words >= max(3, max(len(row.phrases) for row in body) / 3)


def _is_body(lines: Sequence[TextLine]) -> bool:
    rows = [line for line in lines if line.is_data]
    return any(line.values >= 3 for line in rows) or sum(line.values for line in rows) >= 3


def _same_columns(body: Sequence[TextLine], line: TextLine) -> bool:
    """Whether few of the line's phrases lie across the gaps of the fullest line so far."""
    fullest = max(body, key=lambda line: len(line.phrases))
    gaps = [(left.x1, right.x0) for left, right in pairwise(fullest.phrases)]
    bridging = sum(any(phrase.x0 < start and end < phrase.x1 for start, end in gaps) for phrase in line.phrases)
    return bridging <= max(1, len(line.phrases) / 4)
