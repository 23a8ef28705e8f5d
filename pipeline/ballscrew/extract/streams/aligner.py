"""Puts records into columns, so that the columns are as coherent as they can be.

The records that lack nothing give a first profile of the columns. Each other record is placed against the records
nearest to it in size, and then joins the profile.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf, log

from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.streams.own_cells import own_columns, without_own_cells
from ballscrew.extract.streams.placing import EXTRA, Content, Expected, Placing, Sample, place, states, straight_cost
from ballscrew.extract.streams.records import Record
from ballscrew.extract.streams.tokens import Form, Token
from ballscrew.extract.structure.table import Cells, Stack, Undecided
from ballscrew.read.grid import Cell

_SAMPLES = 3
_NEIGHBOURS = 12
# A hole stays as it is from size to size, and a moment goes with the cube.
_POWERS = (0.0, 3.3)
# Two sizes closer than this say nothing of how a column grows.
_APART = log(1.2)
# How far a column strays from its own trend, as a power of the size.
_LEEWAY, _WITHIN_A_SIZE = 0.35, 0.3
# Where the records show no trend: each power that a column may go with, and the cost of supposing it.
_USUAL_POWERS = ((1.0, 0.0), (0.2, 0.3), (1.9, 0.3), (2.8, 0.4))
_MOST = 0.8
# A record fits no pattern if its cells cost more than this each.
_WORST_FIT = 0.8
# A row that shares its nut with the one above prints little more than its circuits and ratings.
_FEWEST_CELLS = 4
_FEWEST_REGULAR_ROWS = 3
# After the last column: a further model's own cell, and a page's number or a drawing's figure.
_OWN_CELL, _AFTER_THE_TABLE = 0.35, 0.9
# Where more of the records than this fit no pattern, the rest fit it by chance.
_MOST_LOST = 0.4


@dataclass(frozen=True)
class Alignment:
    rows: Sequence[Cells | None]
    """One for each record; None for a record that fits no pattern."""
    cost: float
    pattern: Sequence[Record]
    """The records that lack nothing, by which a table of the same layout can be aligned."""


def align_records(records: Sequence[Record], siblings: Sequence[Record] = ()) -> Alignment:
    """`siblings` is the pattern of a table with the same headings, which may show columns that this one hides."""
    best = Alignment([None] * len(records), inf, ())
    for pattern in _patterns(records, siblings):
        has_stacks = pattern[0].height == 1 and any(record.height > 1 for record in records)
        found = [_Profile(pattern, has_own_cells).aligned(records) for has_own_cells in (False, True)[: 1 + has_stacks]]
        best = min(best, *found, key=lambda each: (each.rows.count(None), each.cost))
        if all(best.rows):
            break
    return best if best.rows.count(None) <= _MOST_LOST * len(records) else replace(best, rows=[None] * len(records))


def _patterns(records: Sequence[Record], siblings: Sequence[Record]) -> Iterator[Sequence[Record]]:
    """Sets of records that could each have one token to a column, likeliest first."""
    height = min(record.height for record in records)
    lowest = [record for record in records if record.height == height]
    if (
        siblings
        and siblings[0].height == height == 1
        and len(siblings[0].tokens) > max(len(each.tokens) for each in records)
    ):
        yield siblings
    if height > 1 and (rows := without_own_cells(lowest)):
        yield rows
    plain = [replace(each, tokens=[token for token in each.tokens if not token.is_optional]) for each in lowest]
    is_mixed = len({len(each.tokens) for each in plain}) < len({len(each.tokens) for each in lowest})
    for version in (plain, lowest) if is_mixed else (lowest,):
        for width in _widths([len(record.tokens) for record in version], height):
            yield [record for record in version if len(record.tokens) == width]
    if siblings:
        yield siblings


def _widths(lengths: list[int], height: int) -> list[int]:
    """Merged cells shorten a record, so the first alone may be whole. Stacked cells lengthen one."""
    # The last record runs on into whatever follows the table.
    counts = Counter(lengths[:-1] or lengths)
    commonest = max(counts, key=lambda length: (counts[length], length))
    if height > 1:
        return list(dict.fromkeys((min(length for length in counts if length > commonest / 2), commonest)))
    repeated = [each for each, count in counts.items() if count > (1 if each <= commonest + 2 else len(lengths) / 5)]
    widest = max(length for length in (commonest, lengths[0], *repeated) if length <= 2 * commonest + 2)
    return list(dict.fromkeys((widest, commonest)))


class _Profile:
    """The columns, as the records that have been placed show them."""

    def __init__(self, pattern: Sequence[Record], has_own_cells: bool) -> None:
        self._pattern, self._has_own_cells = pattern, has_own_cells
        self._width = len(pattern[0].tokens)
        self._placed: list[tuple[Record, list[Content]]] = [
            (each, [(token,) for token in each.tokens]) for each in pattern
        ]
        self._stated = _stated_columns(pattern)
        self._stacked: set[int] = set()

    def aligned(self, records: Sequence[Record]) -> Alignment:
        inner = records[:-1] or records
        is_regular = len(records) >= _FEWEST_REGULAR_ROWS and all(len(each.tokens) == self._width for each in inner)
        placings: dict[int, Placing] = {}
        for at in sorted(range(len(records)), key=lambda at: self._distance(records[at])):
            placing = self._place(records[at], is_regular, is_last=at == len(records) - 1)
            if self._fits(records[at], placing):
                placings[at] = placing
                self._learn(records[at], placing)
        rows = _rows(records, placings)
        return Alignment(rows, sum(each.cost for each in placings.values()), self._pattern)

    def _distance(self, record: Record) -> int:
        """Records are placed outwards from the pattern, so that each has a near neighbour to go by."""
        return min(abs(record.order - self._pattern[end].order) for end in (0, -1)) * (
            len(record.tokens) != self._width
        )

    def _place(self, record: Record, is_regular: bool, is_last: bool) -> Placing:
        tokens = record.tokens
        if len(tokens) == self._width and (is_regular or (len(self._placed) == 1 and record is self._pattern[0])):
            # Where no record lacks a cell, a large step in size is no sign of a slip.
            return Placing(0.0, [(token,) for token in tokens], {}, ())
        columns = self._expected(record)
        if len(tokens) == self._width and (cost := straight_cost(tokens, columns)) <= EXTRA:
            return Placing(cost, [(token,) for token in tokens], {}, ())
        may_have_own_cells = record.height > 1 and self._has_own_cells
        rest_cost = _OWN_CELL if may_have_own_cells else _AFTER_THE_TABLE if is_last else EXTRA
        return _with_sizes_settled(place(tokens, columns, record.height, rest_cost), columns)

    def _fits(self, record: Record, placing: Placing) -> bool:
        filled = sum(map(bool, placing.contents))
        has_anchor = record.anchor is None or (record.anchor,) in placing.contents
        is_cheap = placing.cost - _AFTER_THE_TABLE * len(placing.rest) <= _WORST_FIT * self._width + EXTRA
        return has_anchor and is_cheap and filled >= min(_FEWEST_CELLS, self._width / 3)

    def _learn(self, record: Record, placing: Placing) -> None:
        sure = [() if slot in placing.doubts else content for slot, content in enumerate(placing.contents)]
        self._stacked |= {slot for slot, content in enumerate(sure) if len(content) > 1}
        if len(record.tokens) != self._width:
            self._placed.append((record, sure))

    def _expected(self, record: Record) -> list[Expected]:
        def nearness(other: Record) -> tuple[float, int]:
            return abs(_step(other, record)), abs(other.order - record.order)

        others = [each for each in self._placed if each[0].tokens[0] is not record.tokens[0]] or self._placed
        near = sorted(others, key=lambda each: nearness(each[0]))[:_NEIGHBOURS]
        near += [each for each in self._placed[:1] if each not in near]
        return [self._column(record, near, slot) for slot in range(self._width)]

    def _column(self, record: Record, near: Sequence[tuple[Record, list[Content]]], slot: int) -> Expected:
        cells = [(_step(other, record), contents[slot][0]) for other, contents in near if contents[slot]]
        power = _power(cells)
        powers = _USUAL_POWERS if power is None else ((power, 0.0),)
        valued = [cell for cell in cells if cell[1].form is not Form.DASH][:_SAMPLES]
        dashes = [cell for cell in cells[:_SAMPLES] if cell[1].form is Form.DASH][:1]
        # A row that lacks many cells is a variant of its size, and prints those in which it differs.
        variant = _WITHIN_A_SIZE * (len(record.tokens) < _MOST * self._width)
        samples = [
            Sample(token, rate * step, _LEEWAY * abs(step) + variant, cost)
            for step, token in valued + dashes
            for rate, cost in (powers if step and token.magnitude is not None else ((0.0, 0.0),))
        ]
        role = self._stated.get(slot)
        stated = record.stated[role] if role is not None and role < len(record.stated) else None
        wholes = [token.is_whole for _, token in cells if token.form is Form.NUMBER]
        is_whole = wholes[0] if len(wholes) >= _SAMPLES and len(set(wholes)) == 1 else None
        return Expected(samples, stated, slot in self._stacked, is_whole)


def _with_sizes_settled(placing: Placing, columns: Sequence[Expected]) -> Placing:
    """One 20 before a 20 × 20 screw is its diameter or its lead, and right as either."""
    contents, doubts = list(placing.contents), dict(placing.doubts)
    for slot, token in placing.doubts.items():
        if least_value(token.text) == (columns[slot].stated or inf):
            contents[slot] = (doubts.pop(slot),)
    return placing._replace(contents=contents, doubts=doubts)


def _step(one: Record, other: Record) -> float:
    return log(other.size / one.size) if one.size and other.size else 0.0


def _power(cells: Sequence[tuple[float, Token]]) -> float | None:
    """The power of the size that a column goes with, from its smallest and its largest record."""
    points = [(-step, token.magnitude) for step, token in cells if token.magnitude is not None]
    (low, first), (high, last) = min(points, default=(0, 0)), max(points, default=(0, 0))
    return min(_POWERS[1], max(_POWERS[0], (last - first) / (high - low))) if high - low > _APART else None


def _stated_columns(pattern: Sequence[Record]) -> dict[int, int]:
    """The columns that repeat a size from the code, each with that size's place in `Record.stated`."""
    columns: dict[int, int] = {}
    sized = [record for record in pattern if record.stated]
    for role in range(min((len(record.stated) for record in sized), default=0)):
        for slot in (slot for slot in range(len(pattern[0].tokens)) if slot not in columns):
            if sum(states(record.tokens[slot], record.stated[role]) for record in sized) >= _MOST * len(sized):
                columns[slot] = role
                break
    return columns


def _rows(records: Sequence[Record], placings: dict[int, Placing]) -> list[Cells | None]:
    """A record whose further models have cells of their own is lost unless those find their columns."""
    rows: list[Cells | None] = [None] * len(records)
    owning = {at: each for at, each in placings.items() if each.rest and records[at].height > 1}
    columns = own_columns({at: (each.contents, each.rest, records[at].height) for at, each in owning.items()})
    for at, placing in placings.items():
        contents = columns.get(at, placing.contents)
        runs_on = at == len(records) - 1 and len(placing.rest) < _FEWEST_CELLS
        if at in columns or at not in owning or runs_on:
            rows[at] = tuple(_cell(content, placing.doubts.get(slot)) for slot, content in enumerate(contents))
    return rows


def _cell(content: Content, doubt: Token | None) -> Cell:
    # An empty cell would be taken for a merged one, and filled from above.
    if doubt:
        return Undecided.of(doubt.cell)
    parts = content[0].stacked or content if content else ()
    return Stack.of([token.cell for token in parts]) if len(parts) > 1 else parts[0].cell if parts else Cell("")
