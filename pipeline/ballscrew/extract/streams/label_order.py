"""Finds the sequence of labels that suits a stretch of columns best. Converters keep the order within a tier.

Each column that gets a label counts. So where a sequence has a label for every column between two that the values pin,
all of them are settled, and where it has one too few, those that could move are not.
"""

from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple

Span = tuple[int, int]
"""A label's first column and the one after its last. It has several where each holds one model of a stack."""
_CLEAR_LEAD = 0.6


class Label(NamedTuple):
    gains: Mapping[Span, float]
    """Where it may stand, and what that is worth."""
    gap: float = 0.0
    """The cost of each column that is passed over between the label before and this one."""
    skip: float = 0.0
    """The cost of leaving it out of a sequence that goes on after it."""
    follows: float = 0.0
    """The cost of going on with it from any label before."""
    opens: float = 0.0
    closes: float = 0.0
    """What it gains by starting a sequence at the first free column, and by ending one at the last."""
    meanings: frozenset[object] = frozenset()
    """Two labels with one meaning, such as a field's words and its symbol, are no rivals for a column."""


class Order(NamedTuple):
    score: float
    clear: dict[int, Span]
    """By label, the spans that no nearly best sequence contradicts."""
    close: list[tuple[int, Span]]
    """The labels and spans of all the nearly best sequences."""


def best_order(labels: Sequence[Label], counted: Sequence[bool], free: range) -> Order:
    """`counted` says of each column whether passing over it costs, and `free` reaches over those without a label."""
    ends = range(len(counted) + 1)
    # By the column after the last label that was placed.
    so_far = [-inf for _ in ends]
    entries: list[list[float]] = []
    for label in labels:
        ways = _ways_in(so_far, counted, label.gap) if label.gains else []
        entries.append(
            [max(way - label.follows, label.opens * (start <= free.start)) for start, way in enumerate(ways)]
        )
        so_far = [score - label.skip for score in so_far]
        for (start, end), gain in label.gains.items():
            so_far[end] = max(so_far[end], entries[-1][start] + gain)
    to_come = [-inf for _ in ends]
    totals: dict[tuple[int, Span], float] = {}
    for at, label in reversed(list(enumerate(labels))):
        onward = [-inf for _ in ends]
        for (start, end), gain in label.gains.items():
            rest = gain + max(to_come[end], label.closes * (end >= free.stop))
            totals[at, (start, end)] = entries[at][start] + rest
            onward[start] = max(onward[start], rest)
        ways = _ways_in(onward[::-1], counted[::-1], label.gap)[::-1] if label.gains else onward
        to_come = [max(score - label.skip, way - label.follows) for score, way in zip(to_come, ways, strict=True)]
    best = max(totals.values(), default=0.0)
    close = [pair for pair, total in totals.items() if total > best - _CLEAR_LEAD]

    def conflict(at: int, span: Span, other: int, theirs: Span) -> bool:
        if span == theirs:
            return at != other and labels[at].meanings.isdisjoint(labels[other].meanings)
        return at == other or (span[0] < theirs[1] and theirs[0] < span[1])

    return Order(best, dict(sorted(one for one in close if not any(conflict(*one, *other) for other in close))), close)


def _ways_in(scores: Sequence[float], counted: Sequence[bool], gap: float) -> list[float]:
    """The best of the scores from which each place can be reached, less the columns that are passed over."""
    ways = [scores[0]]
    for score, costs in zip(scores[1:], counted, strict=True):
        passing = ways[-1] - gap if costs else ways[-1]
        ways.append(score if score > passing else passing)
    return ways
