"""What a page break leaves of a table: a row or two, or only its headings. The rest of the table gives the columns."""

from collections.abc import Sequence
from dataclasses import dataclass

from ballscrew.read.layout.blocks import block_around
from ballscrew.read.layout.columns import Column
from ballscrew.read.layout.rulings import TOUCH, Rules
from ballscrew.read.layout.runs import Run
from ballscrew.read.layout.tables import PageTable, table_of
from ballscrew.read.layout.words import Phrase, TextLine, find_lines, phrase_of
from ballscrew.read.layout.wraps import code_shape

# A running head or foot, a page number, and a note such as "continued".
_MOST_MARGIN_LINES = 4
# In ems: the widest step from row to row, and from a row to a cell that it shares or a heading's next line.
_ROW_STEP, _LINE_STEP = 4.0, 2.0
_FEWEST_HEADINGS = 3
_SHARE_HEADED = 0.7


@dataclass(frozen=True, slots=True)
class Pattern:
    """What is known of a table from its part on the other page."""

    columns: tuple[Column, ...]
    code_shapes: frozenset[str]

    def shifted_to(self, rules: Rules) -> "Pattern":
        """Odd and even pages may have different margins."""
        x0, x1 = self.columns[0].x0, self.columns[-1].x1
        alike = (rule.start - x0 for rule in rules.level if abs(rule.end - rule.start - (x1 - x0)) < TOUCH)
        by = min(alike, key=abs, default=0)
        columns = (Column(each.x0 + by, each.x1 + by, each.left + by, each.right + by) for each in self.columns)
        return Pattern(tuple(columns), self.code_shapes)

    def lines_of(self, phrases: Sequence[Phrase]) -> list[TextLine]:
        x0, x1 = _sides(self)
        return find_lines(p for p in phrases if p.upright and x0 < p.x1 and p.x0 < x1)

    def fits(self, line: TextLine) -> bool:
        """Each phrase has a column to itself."""
        homes = {column for phrase in line.phrases for column in self.columns if _holds(column, phrase)}
        return len(homes) == len(line.phrases)

    def is_row(self, line: TextLine) -> bool:
        is_named = any(phrase.is_code and code_shape(phrase.text) in self.code_shapes for phrase in line.phrases)
        return is_named and self.fits(line) and 2 * sum(p.is_worded for p in line.phrases) < len(line.phrases)


def find_rows(phrases: Sequence[Phrase], rules: Rules, pattern: Pattern, at_foot: bool) -> PageTable | None:
    """The rows at the foot or at the top of a page, with any headings over them."""
    lines = pattern.lines_of(phrases)
    inwards = range(len(lines))[:: -1 if at_foot else 1]
    start = next((place for place, at in enumerate(inwards) if pattern.is_row(lines[at])), None)
    if start is None:
        return None
    rows = [inwards[start]]
    for step in (-1, 1):
        at = inwards[start]
        while at + step in inwards and _goes_on(lines[at], lines[at + step], pattern):
            rows.append(at := at + step)
    first, last = min(rows), max(rows)
    table = _table(lines, rules, pattern, first, last)
    outside = [line for line in lines if (line.y > table.box[3] if at_foot else line.y < table.box[1])]
    # A code alone may be a title, unless it has its place among rules or under headings.
    is_tabular = any(line.values for line in lines[first : last + 1]) or table.heading_rows
    return table if is_tabular and len(outside) <= _MOST_MARGIN_LINES else None


def _goes_on(line: TextLine, other: TextLine, pattern: Pattern) -> bool:
    step = abs(other.y - line.y) / line.size
    is_shared = other.values == len(other.phrases) and pattern.fits(other)
    return (pattern.is_row(other) and step < _ROW_STEP) or (is_shared and step < _LINE_STEP)


def find_headings(phrases: Sequence[Phrase], rules: Rules, pattern: Pattern) -> PageTable | None:
    """The headings at the foot of a page, over one row that only stands for those of the next page."""
    lines = pattern.lines_of(phrases)
    for last in reversed(range(len(lines))[-_MOST_MARGIN_LINES - 1 :]):
        line, following = lines[last], lines[last + 1 : last + 2]
        if line.is_data or any(each.y - line.y < _LINE_STEP * line.size and not each.is_data for each in following):
            continue
        floor = min(
            rules.across(line.y, line.y + 3 * line.size, *_sides(pattern)), default=line.bottom + 0.3 * line.size
        )
        table = _table([*lines[: last + 1], _stand_in(pattern, floor, line.size)], rules, pattern, last + 1, last + 1)
        headings = [patch for patch in table.patches if patch.rows.stop == table.heading_rows]
        is_worded = any(phrase.is_worded for patch in table.patches for phrase in patch.phrases)
        if is_worded and len(headings) >= max(_FEWEST_HEADINGS, _SHARE_HEADED * len(pattern.columns)):
            return table
    return None


def _holds(column: Column, phrase: Phrase) -> bool:
    overhang = max(column.x0 - phrase.x0, phrase.x1 - column.x1)
    return column.x0 <= phrase.x < column.x1 and overhang < phrase.size


def _sides(pattern: Pattern) -> tuple[float, float]:
    return pattern.columns[0].x0, pattern.columns[-1].x1


def _stand_in(pattern: Pattern, floor: float, em: float) -> TextLine:
    top = floor + 0.3 * em
    runs = (Run(column.left, top, column.right, top + em, "0", 0, False, False) for column in pattern.columns)
    return find_lines(phrase_of([run]) for run in runs)[0]


def _table(lines: list[TextLine], rules: Rules, pattern: Pattern, first: int, last: int) -> PageTable:
    return table_of(block_around(lines, rules, _sides(pattern), first, last), pattern.columns)
