"""Deals one record's tokens, in order, to the columns that they resemble most."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from math import inf, log
from typing import NamedTuple

from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.parse.model_codes import THINNEST_SHAFT
from ballscrew.extract.streams.tokens import WRONG_FORM, WRONG_MAGNITUDE, Form, Token, Tokens, unlike

# Merged cells stand side by side, so the first that is missing costs more than the next.
_FIRST_MISSING, _NEXT_MISSING = 0.7, 0.3
EXTRA = 3.0
_OPTIONAL, _HALVED = 0.3, 0.4
_STACKED, _STACKED_AGAIN = 0.5, 0.1
# The models of a stack differ by less than this in a dimension or a rating, and by little more in a moment.
_WITHIN_A_STACK = log(1.8)
_STATED, _OTHER_DECIMALS = -0.6, 0.35
_SLACK = 1
# A cell could belong elsewhere if that costs less than this.
# The more cells a row lacks, the less its pattern says.
_CLEAR_LEAD, _PER_MISSING, _MOST_LEAD = 0.35, 0.08, 0.9
Content = tuple[Token, ...]
"""What a column gets: nothing, one token, or one for each model."""


class Sample(NamedTuple):
    """A cell of another record, and how the values of its column grow from there to here."""

    token: Token
    growth: float = 0.0
    leeway: float = 0.0
    cost: float = 0.0
    """Of supposing that growth."""


class Expected(NamedTuple):
    """What one record should hold in one column."""

    samples: Sequence[Sample]
    stated: float | None = None
    """The size that the record's code states for it."""
    is_stacked: bool = False
    """Whether another record has a value for each model here."""
    is_whole: bool | None = None
    """Whether its numbers are all whole or all have decimals; None if neither."""

    def misfit(self, token: Token) -> float:
        if self.stated is not None and token.form is Form.NUMBER:
            return _STATED if states(token, self.stated) else WRONG_MAGNITUDE
        least = min([unlike(token, other, growth, leeway) + cost for other, growth, leeway, cost in self.samples])
        is_odd = self.is_whole is not None and token.form is Form.NUMBER and token.is_whole != self.is_whole
        return least + _OTHER_DECIMALS * is_odd


class Placing(NamedTuple):
    cost: float
    contents: list[Content]
    """By column."""
    doubts: dict[int, Token]
    """The columns that could as well hold something else, each with a token that it might hold."""
    rest: Tokens
    """What follows the last column."""


_Place = tuple[int, int]
"""A token and a column."""
_Move = tuple[_Place, _Place, float, tuple[Content, ...]]
"""From, to, the cost, and what the columns in between get. A plain tuple, as there are millions."""


def states(token: Token, size: float) -> bool:
    """A shaft may measure a little under the size in its code."""
    return THINNEST_SHAFT * size <= (least_value(token.text) or 0) <= size


def straight_cost(tokens: Tokens, columns: Sequence[Expected]) -> float:
    """With a token to each column."""
    return sum(column.misfit(token) for token, column in zip(tokens, columns, strict=True))


def place(tokens: Tokens, columns: Sequence[Expected], height: int = 1, rest_cost: float = EXTRA) -> Placing:
    """The cheapest placing.

    A column takes one token or none, or `height` of them where the record has that many models.
    Each token after the last column costs `rest_cost`.
    """
    moves = _Moves(tokens, columns, height)
    reached: dict[_Place, float] = {(0, 0): 0.0}
    steps: list[_Move] = []
    for slot in range(len(columns)):
        for item in moves.band(slot):
            if (so_far := reached.get((item, slot))) is not None:
                steps += (own := moves.from_(item, slot))
                for _, to, cost, _ in own:
                    if to not in reached or so_far + cost < reached[to]:
                        reached[to] = so_far + cost
    to_go = dict.fromkeys(reached, inf)
    to_go |= {(item, len(columns)): rest_cost * (len(tokens) - item) for item in range(len(tokens) + 1)}
    onward: dict[_Place, tuple[_Place, tuple[Content, ...]]] = {}
    for start, to, cost, own_contents in reversed(steps):
        if cost + to_go[to] < to_go[start]:
            to_go[start], onward[start] = cost + to_go[to], (to, own_contents)
    contents: list[Content] = []
    here = 0, 0
    while here in onward:
        here, own_contents = onward[here]
        contents += own_contents
    limit = to_go[0, 0] + min(_MOST_LEAD, _CLEAR_LEAD + _PER_MISSING * contents.count(()))
    close = [(start[1], each) for start, to, cost, each in steps if reached[start] + cost + to_go[to] < limit]
    return Placing(to_go[0, 0], contents, _doubts(close), tokens[here[0] :])


def _doubts(close: Sequence[tuple[int, tuple[Content, ...]]]) -> dict[int, Token]:
    options: dict[int, dict[tuple[str, ...], Content]] = defaultdict(dict)
    for first, contents in close:
        for slot, content in enumerate(contents, first):
            options[slot][tuple(token.text for token in content)] = content
    return {slot: next(filter(None, own.values()))[0] for slot, own in options.items() if len(own) > 1}


class _Moves:
    """The ways on from each pair of a token and a column."""

    def __init__(self, tokens: Tokens, columns: Sequence[Expected], height: int) -> None:
        self._tokens, self._columns, self._height = tokens, columns, height
        spare = len(tokens) - len(columns)
        self._most_missing = max(0, -spare) + _SLACK + sum(token.is_optional for token in tokens)
        self._most_extra = max(0, spare) + _SLACK
        self._extra = [_OPTIONAL if token.is_optional else EXTRA for token in tokens]
        self._halves = [token.halves() for token in tokens]
        stacks = [tuple(tokens[item : item + height]) for item in range(len(tokens)) if height > 1]
        self._stacks = {
            item: (stack, sum(unlike(token, above, 0.0, _WITHIN_A_STACK) for above, token in pairwise(stack)))
            for item, stack in enumerate(stacks)
            if len({token.line for token in stack}) == height
        }
        self._misfit = cache(lambda item, slot: columns[slot].misfit(tokens[item]))

    def band(self, slot: int) -> range:
        return range(max(0, slot - self._most_missing), min(len(self._tokens), slot + self._most_extra) + 1)

    def from_(self, item: int, slot: int) -> list[_Move]:
        columns, here, height = self._columns, (item, slot), self._height
        counts = range(1, min(len(columns), item + self._most_missing) - slot + 1)
        moves: list[_Move] = [
            (here, (item, slot + count), _FIRST_MISSING + _NEXT_MISSING * (count - 1), ((),) * count)
            for count in counts
        ]
        if item == len(self._tokens):
            return moves
        moves += [
            (here, (item + 1, slot + 1), self._misfit(item, slot), ((self._tokens[item],),)),
            (here, (item + 1, slot), self._extra[item], ()),
        ]
        if (halves := self._halves[item]) and slot + 1 < len(columns):
            cost = _HALVED + straight_cost(halves, columns[slot : slot + 2])
            moves.append((here, (item + 1, slot + 2), cost, ((halves[0],), (halves[1],))))
        if item in self._stacks:
            stack, apart = self._stacks[item]
            nearest = min([self._misfit(each, slot) for each in range(item, item + height)])
            cost = min(WRONG_FORM * height, nearest + apart) + (
                _STACKED_AGAIN if columns[slot].is_stacked else _STACKED
            )
            moves.append((here, (item + height, slot + 1), cost, (stack,)))
        return moves
