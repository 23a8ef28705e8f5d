"""Places a rebuilt table's tier of symbols: H H1 N W B and so on.

A converter keeps a tier in order, but may put it before or after the others. So each stretch of symbols is slid along
the columns, and is trusted only between places that the values pin.
"""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import groupby
from typing import NamedTuple

Pair = tuple[int, int]
"""A label and its column."""
_FEWEST_POINTS = 3
# Two wide ranges can meet by chance, so one point more than a rival is no ground.
_CLEAR_LEAD = 2


class Fit(IntEnum):
    CONTRADICTED = -1
    UNTOLD = 0
    POSSIBLE = 1
    PINNED = 2
    """The column suits the label, and its neighbours do not."""


class _Stretch(NamedTuple):
    points: int
    pairs: list[Pair]


def place_symbols(fits: Sequence[Sequence[Fit]]) -> Iterator[Pair]:
    """`fits` is by label and column. A stretch is taken only if it clearly beats all that it overlaps."""
    width = len(fits[0]) if fits else 0
    diagonals = (
        [(at, at + shift) for at in range(len(fits)) if 0 <= at + shift < width] for shift in range(-len(fits), width)
    )
    stretches = sorted((each for diagonal in diagonals for each in _stretches(diagonal, fits)), reverse=True)
    for stretch in stretches:
        rivals = (other for other in stretches if other is not stretch and other.points + _CLEAR_LEAD > stretch.points)
        if stretch.points >= _FEWEST_POINTS and not any(_overlap(stretch, other) for other in rivals):
            yield from stretch.pairs


def _stretches(diagonal: Sequence[Pair], fits: Sequence[Sequence[Fit]]) -> Iterator[_Stretch]:
    """From the first pin to the last, and on over the possible fits that touch those."""
    for is_broken, group in groupby(diagonal, lambda pair: fits[pair[0]][pair[1]] is Fit.CONTRADICTED):
        pairs = [] if is_broken else list(group)
        own = [fits[label][column] for label, column in pairs]
        if pins := [at for at, fit in enumerate(own) if fit is Fit.PINNED]:
            first, last = pins[0], pins[-1]
            while first and own[first - 1]:
                first -= 1
            while last + 1 < len(own) and own[last + 1]:
                last += 1
            yield _Stretch(sum(own[first : last + 1]), pairs[first : last + 1])


def _overlap(one: _Stretch, other: _Stretch) -> bool:
    return any(mine[side] == theirs[side] for mine in one.pairs for theirs in other.pairs for side in (0, 1))
