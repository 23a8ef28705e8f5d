"""Text that runs column by column: all the models, and a block of as many cells for each column."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf, log

from ballscrew.extract.streams.records import Record, stated_by
from ballscrew.extract.streams.tokens import WRONG_MAGNITUDE, Form, Token, Tokens, unlike
from ballscrew.read.grid import Cell

FEWEST_MODELS = 3
# A cell that fills no block: a merged one, or a drawing's figure. A block's cells cost less than this each.
_LEFT_OVER = 0.9
# Some columns may have come row by row, side by side.
_MOST_ABREAST, _ABREAST = 12, 0.3
_CLEAR_LEAD = 0.8
_FEWEST_COLUMNS = 2
# From one row to the next, a rating may double.
_ONE_ROW, _UNLIKE = log(2.2), 0.4
_NO_CELL = Token(Cell("—"), 0, Form.DASH)


def heads_columns(anchor: Token) -> bool:
    """Whether a stack of models is a whole column of them."""
    sizes = {stated_by(each) for each in anchor.stacked}
    return len(anchor.stacked) >= FEWEST_MODELS and (len(sizes) > 1 or len(anchor.stacked) > 2 * FEWEST_MODELS)


def by_column(tokens: Tokens, at: int) -> list[Record]:
    """The records of the models at this place, with the columns on either side that clearly have a cell for each."""
    models = tokens[at].stacked
    stated = [stated_by(model) for model in models]
    steps = [log(b[0] / a[0]) if a and b else 0.0 for a, b in pairwise(stated)]
    columns = [*_columns(tokens[:at], steps), models, *_columns(tokens[at + 1 :], steps)]
    if len(columns) <= _FEWEST_COLUMNS:
        return []
    # They stand as if on one line, so that none is taken for a stack.
    rows = (
        [replace(token, line=models[order].line) for token in row]
        for order, row in enumerate(zip(*columns, strict=True))
    )
    place = next(order for order, column in enumerate(columns) if column is models)
    return [Record(row, order, row[place], 1, stated[order]) for order, row in enumerate(rows)]


def _columns(tokens: Tokens, steps: Sequence[float]) -> list[Tokens]:
    """The blocks of the cheapest way to cut the cells, but for those that another cut nearly as cheap would move."""
    height, count = len(steps) + 1, len(tokens)
    blocks = {
        (start, width): cost
        for start in range(count)
        for width in range(1, min(_MOST_ABREAST, (count - start) // height) + 1)
        if (cost := _cost(tokens[start : start + height * width], width, steps)) < inf
    }
    so_far, to_come = [0.0] + [inf] * count, [inf] * count + [0.0]
    for start in range(count):
        so_far[start + 1] = min(so_far[start + 1], so_far[start] + _LEFT_OVER)
        for width in (width for width in range(1, _MOST_ABREAST + 1) if (start, width) in blocks):
            end = start + height * width
            so_far[end] = min(so_far[end], so_far[start] + blocks[start, width])
    for start in reversed(range(count)):
        ways = (
            blocks[start, each] + to_come[start + height * each]
            for each in range(1, _MOST_ABREAST + 1)
            if (start, each) in blocks
        )
        to_come[start] = min(to_come[start + 1] + _LEFT_OVER, *ways, inf)
    close = [
        range(start, start + height * width)
        for (start, width), cost in blocks.items()
        if so_far[start] + cost + to_come[start + height * width] < to_come[0] + _CLEAR_LEAD
    ]
    clear = [one for one in close if sum(one.start < other.stop and other.start < one.stop for other in close) == 1]
    columns: list[Tokens] = []
    done = 0
    for block in (each for each in clear if _stands_apart(tokens, each, clear)):
        # An empty column keeps the place of the cells that were passed over, for the labels' sake.
        passed = sum(token.is_figure for token in tokens[done : block.start])
        columns += [[_NO_CELL] * height] * round(passed / height + 0.2)
        width, done = len(block) // height, block.stop
        columns += [tokens[block.start + first : block.stop : width] for first in range(width)]
    return columns


def _stands_apart(tokens: Tokens, block: range, clear: Sequence[range]) -> bool:
    """A cell beside it that is left over must not look like one more of its own, or it may be a row out."""
    meets_before = block.start == 0 or any(other.stop == block.start for other in clear)
    meets_after = block.stop == len(tokens) or any(other.start == block.stop for other in clear)
    starts = meets_before or unlike(tokens[block.start - 1], tokens[block.start], 0, _ONE_ROW) > _UNLIKE
    return starts and (meets_after or unlike(tokens[block.stop], tokens[block.stop - 1], 0, _ONE_ROW) > _UNLIKE)


def _cost(block: Tokens, width: int, steps: Sequence[float]) -> float:
    total = _ABREAST * len(block) * (width > 1)
    for first in range(width):
        column = block[first::width]
        if any(token.form is Form.WORD for token in column) or (cost := _roughness(column, steps)) > _LEFT_OVER:
            return inf
        total += cost * len(column)
    return total


def _roughness(column: Tokens, steps: Sequence[float]) -> float:
    """How far a column's cells are from growing with the size, on average. A lead varies widely within one size."""
    total = 0.0
    for above, token, step in zip(column, column[1:], steps, strict=False):
        if (cost := unlike(token, above, 1.3 * step, 0.4 + abs(step))) > WRONG_MAGNITUDE:
            return inf
        total += cost
    return total / len(steps)
