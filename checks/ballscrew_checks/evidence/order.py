"""Finds the values that break a rising sequence."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from ballscrew_checks.rules.rule import Estimate, Row

_TREND_MARGIN = math.log(1.3)


@dataclass(frozen=True, slots=True)
class Rung:
    row: Row
    size: float
    value: float


@dataclass(frozen=True, slots=True)
class Dip:
    odd: Rung
    neighbour: Rung
    expected: Estimate | None


def dips(steps: Sequence[Rung], slack: float) -> Iterator[Dip]:
    """Wherever a value falls by more than `slack` as the size rises, the one of the two further from the trend."""
    ordered = sorted(steps, key=lambda step: (step.size, step.value))
    for index in range(len(ordered) - 1):
        smaller, larger = ordered[index : index + 2]
        if larger.value >= smaller.value * (1 - slack):
            continue
        rest = ordered[max(index - 2, 0) : index] + ordered[index + 2 : index + 4]
        trend = {step: _trend(rest, step.size) for step in (larger, smaller)}
        odd = max(trend, key=lambda step: abs(math.log(step.value / (trend[step] or step.value))))
        expected = trend[odd]
        yield Dip(odd, smaller if odd is larger else larger, Estimate(expected, _TREND_MARGIN) if expected else None)


def in_sequence(steps: Sequence[Rung]) -> list[Row]:
    """The rows that `dips` has anything to compare with."""
    return [step.row for step in steps] if len(steps) > 1 else []


def _trend(steps: list[Rung], size: float) -> float | None:
    """A power law through the steps, by the median of their slopes."""
    slopes = [math.log(b.value / a.value) / math.log(b.size / a.size) for a in steps for b in steps if b.size > a.size]
    if not slopes:
        return None
    slope = min(max(median(slopes), 0), 4)
    return median(step.value * (size / step.size) ** slope for step in steps)
