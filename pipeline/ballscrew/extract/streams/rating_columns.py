"""Finds the two ratings of a rebuilt table by physics, where its labels say only that they are somewhere in it.

A rating grows faster than the size, unlike a dimension, and keeps its ratio to the other, unlike a mass or a moment.
"""

from collections.abc import Collection, Sequence
from itertools import combinations
from math import inf, log
from statistics import median
from typing import NamedTuple

from ballscrew.extract.matching.sizes import Sizes
from ballscrew.extract.parse.cells import possible_values
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.specs import DYNAMIC, STATIC, FieldSpec, KindSpec

Column = Sequence[str]
"""A text for each row, empty where it has none."""
# Sizes closer than this say too little of how a value grows.
_APART = log(1.45)
# Dimensions go with the size to the power of 1 or less, and masses and moments with about 3.
_SLOWEST, _FASTEST = 1.05, 2.75
# A small guide's static rating may be a little under its dynamic one.
_LEAST_RATIO = 0.8
_ANY_RATIO = (0.8, 4.0)
# A long block is rated at most this many times as high as the short one that shares its row.
_WITHIN_A_STACK = 2.1
_MOST_ROWS_OUT = 0.25
_CLEAR_LEAD, _WIDE_RANGE = 0.25, 2
_ROWS_SAMPLED = 20


class RatingPair(NamedTuple):
    dynamic: int
    static: int
    unit: str
    cost: float
    span: int = 1
    """How many columns each rating has: one for each model of a stack, or for each direction of load."""


def find_ratings(
    columns: Sequence[Column],
    firsts: Sequence[int],
    sizes: Sizes,
    kind: KindSpec,
    units: Collection[str],
    static_first: bool,
    span: int,
) -> list[RatingPair]:
    """The neighbouring columns that could be the ratings in one of the units: the best, and any nearly as good."""
    found = []
    for first in firsts:
        dynamic, static = (first + span, first) if static_first else (first, first + span)
        if all(are_of_a_stack(columns[at : at + span]) for at in (dynamic, static)):
            for unit in sorted(units):
                own = (pair_cost(columns[dynamic + at], columns[static + at], sizes, kind, unit) for at in range(span))
                if (cost := sum(own) / span) < inf:
                    found.append(RatingPair(dynamic, static, unit, cost, span))
    found.sort(key=lambda pair: pair.cost)
    # Over a few sizes, a rail's height and pitch may look more usual than the ratings do.
    lead = _CLEAR_LEAD if _range_widely(sizes) else inf
    return [pair for pair in found if pair.cost < found[0].cost + lead]


def _range_widely(sizes: Sizes) -> bool:
    known = [size for size in sizes if size]
    return bool(known) and max(known) >= _WIDE_RANGE * min(known)


def are_of_a_stack(columns: Sequence[Column], most: float = _WITHIN_A_STACK) -> bool:
    """Whether each column could hold another model's value of the one before."""
    return all(
        steps and sum(abs(step) <= log(most) for step in steps) > (1 - _MOST_ROWS_OUT) * len(steps)
        for steps in map(steps_between, columns, columns[1:])
    )


def steps_between(first: Column, second: Column) -> list[float]:
    """The logarithm of the second's value over the first's, in each row that has both."""
    pairs = zip(map(possible_values, first), map(possible_values, second), strict=True)
    return [min((log(b / a) for a in one for b in other), key=abs) for one, other in pairs if any(one) and any(other)]


def pair_cost(dynamic: Column, static: Column, sizes: Sizes, kind: KindSpec, unit: str) -> float:
    """How unlike a pair of ratings two columns are; infinite if they cannot be one."""
    factor = FACTORS["N"][unit]
    rows = [
        (
            size,
            _usual_value(kind.fields[DYNAMIC], one, size, factor),
            _usual_value(kind.fields[STATIC], other, size, factor),
        )
        for size, one, other in zip(sizes, dynamic, static, strict=True)
        if size and (possible_values(one) or possible_values(other))
    ]
    least, most = kind.static_over_dynamic or _ANY_RATIO
    sound = [
        (size, one, other)
        for size, one, other in rows
        if one and other and min(least, _LEAST_RATIO) <= other / one <= most
    ]
    if not sound or len(sound) < (1 - _MOST_ROWS_OUT) * len(rows) or all(one == other for _, one, other in sound):
        return inf
    slopes = [growth([(row[0], row[side]) for row in sound]) for side in (1, 2)]
    fastest = _FASTEST if _range_widely(sizes) else inf
    if any(slope is not None and not _SLOWEST < slope < fastest for slope in slopes):
        return inf
    ratios = [log(other / one) for _, one, other in sound]
    spread = median(abs(ratio - median(ratios)) for ratio in ratios)
    oddness = [
        abs(median(_place_in_range(kind.fields[name], row[side], row[0]) for row in sound) - 0.5)
        for side, name in enumerate((DYNAMIC, STATIC), 1)
    ]
    return sum(oddness) + 3 * spread + 1 - len(sound) / sum(map(bool, sizes))


def have_a_usual_ratio(dynamic: Column, static: Column, kind: KindSpec) -> bool:
    least, most = kind.static_over_dynamic or _ANY_RATIO
    steps = steps_between(dynamic, static)
    return not steps or log(min(least, _LEAST_RATIO)) <= median(steps) <= log(most)


def sizes_tell_growth(sizes: Sizes) -> bool:
    return growth([(size, size) for size in sizes if size]) is not None


def growth_of(column: Column, sizes: Sizes) -> float | None:
    rows = zip(sizes, map(possible_values, column), strict=True)
    return growth([(size, min(values)) for size, values in rows if size and any(values)])


def growth(points: Sequence[tuple[float, float]]) -> float | None:
    """The power of the size that the values go with; None if the sizes are too alike to tell."""
    logs = [(log(size), log(value)) for size, value in points[:: len(points) // _ROWS_SAMPLED + 1]]
    slopes = [(a[1] - b[1]) / (a[0] - b[0]) for a, b in combinations(logs, 2) if abs(a[0] - b[0]) > _APART]
    return median(slopes) if slopes else None


def _usual_value(field: FieldSpec, text: str, size: float, factor: float) -> float:
    """In newtons, or 0 if no reading of the text is in the field's range."""
    low, high = field.usual_range(size) or (0, 0)
    return next((value * factor for value in possible_values(text) if low <= value * factor <= high), 0)


def _place_in_range(field: FieldSpec, value: float, size: float) -> float:
    low, high = field.usual_range(size) or (value, value * 2)
    return log(value / low) / log(high / low)
