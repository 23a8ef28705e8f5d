"""Finds the series of each row in a list of bare sizes, whose merged series cells were moved or lost.

The list runs through one series after another, each in rising order of size. So the likeliest path through the
catalog's series is sought, and a row keeps its series only if every other path costs clearly more.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import TypeVar

Series = TypeVar("Series", bound=Hashable)

_NOT_MADE = 6.0
_CHANGE = 4.0
_MARGIN = 1.0


@dataclass(frozen=True)
class ListedRow:
    """One row of the list."""

    costs: Mapping[Hashable, float]
    """For each series that is made in this size. Evidence for a series is negative."""
    starts_again: bool
    """Its size is under that of the row before, as it is where a series begins."""


def series_of_rows(steps: Sequence[ListedRow]) -> list[Hashable | None]:
    states = list(dict.fromkeys(state for step in steps for state in step.costs))
    if not states:
        return [None] * len(steps)
    forward = _sweep(steps, states, [step.starts_again for step in steps])
    backward = _sweep(steps[::-1], states, [False, *(step.starts_again for step in steps[:0:-1])])[::-1]
    found = []
    for step, before, after in zip(steps, forward, backward, strict=True):
        totals = {state: before[state] + after[state] - step.costs.get(state, _NOT_MADE) for state in states}
        best, *others = sorted(states, key=totals.__getitem__)
        is_clear = min(map(totals.__getitem__, others), default=inf) - totals[best] >= _MARGIN
        found.append(best if is_clear and best in step.costs else None)
    return found


def _sweep(steps: Sequence[ListedRow], states: list[Hashable], breaks: Sequence[bool]) -> list[dict[Hashable, float]]:
    """The least cost of reaching each row in each series."""
    reached, costs = [], dict.fromkeys(states, 0.0)
    for step, is_break in zip(steps, breaks, strict=True):
        changed = min(costs.values()) + (0 if is_break else _CHANGE)
        costs = {state: min(costs[state], changed) + step.costs.get(state, _NOT_MADE) for state in states}
        reached.append(costs)
    return reached
