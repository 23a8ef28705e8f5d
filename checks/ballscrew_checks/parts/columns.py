"""Whole columns that no design explains. Their rows agree with each other, so only the laws can show them."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median

from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS
from ballscrew_checks.fields import Kind
from ballscrew_checks.parts.blame import Explanation, explanations
from ballscrew_checks.parts.comparisons import WithAnyDesign
from ballscrew_checks.parts.laws import BORE, DYNAMIC_100_KM, SIZE
from ballscrew_checks.parts.part import Part, parts_of
from ballscrew_checks.parts.review import LEAST_ODDS
from ballscrew_checks.rules.rule import Row

STRAY_SHARE = 0.6
# The rest of a table in another unit may have misprints.
_FITTING_SHARE = 0.75
# A unit is a factor of ten or more. A column that is far nearer than that has another fault.
_UNIT_WITHIN = math.log(3.2)
_MOST_ROWS = 24


@dataclass(frozen=True)
class StrayColumns:
    fields: tuple[str, ...]
    found: list[tuple[list[WithAnyDesign], Explanation]]
    """For each row that prints them: its comparisons, and how those fields would explain them."""

    @property
    def is_swap(self) -> bool:
        return self.found[0][1].is_swap

    @property
    def cells(self) -> int:
        return len(self.found) * len(self.fields)

    @property
    def errors(self) -> list[float]:
        return [explanation.errors[self.fields[0]] for _, explanation in self.found]

    @property
    def log_odds(self) -> float:
        return sum(explanation.log_odds for _, explanation in self.found)

    def best_scale(self, scales: Iterable[float]) -> float | None:
        """The factor that brings most rows within known designs, if one does."""
        near = (scale for scale in scales if abs(median(self.errors) + math.log(scale)) < _UNIT_WITHIN)
        fits = {scale: fit for scale in near if (fit := _fit(list(self._scaled(scale)))) is not None}
        return min(fits, key=fits.__getitem__, default=None)

    def _scaled(self, scale: float) -> Iterator[list[WithAnyDesign]]:
        undone = Explanation(dict.fromkeys(self.fields, -math.log(scale)), 0, 0)
        for comparisons, _ in self.found:
            yield [replace(each, miss=each.miss - shift) for each in comparisons if (shift := undone.shift(each))]


def stray_columns(table: Sequence[Part]) -> Iterator[StrayColumns]:
    """Each is left out of the parts before the next is looked for."""
    sample = table[:: math.ceil(len(table) / _MOST_ROWS) or 1]
    while stray := _worst(sample):
        yield stray
        for part in sample:
            for name in stray.fields:
                part.logs.pop(name, None)


def _worst(table: Sequence[Part]) -> StrayColumns | None:
    compared = {part: list(part.with_any_design()) for part in table}
    printed = Counter(name for part in table for name in part.logs)
    beyond = Counter(name for own in compared.values() for name in {n for c in own if c.is_beyond for n in c.powers})
    if not any(count >= STRAY_SHARE * printed[name] for name, count in beyond.items()):
        return None
    tried = ((own, each) for part, own in compared.items() if own for each in explanations(own, part))
    groups = grouped(tried, lambda found: (tuple(found[1].errors), found[1].is_swap))
    strays = [StrayColumns(fields, found) for (fields, _), found in groups.items()]
    return max(filter(_is_stray, strays), key=lambda stray: stray.log_odds, default=None)


def _is_stray(columns: StrayColumns) -> bool:
    odd = sum(explanation.log_odds > math.log(LEAST_ODDS) / 2 for _, explanation in columns.found)
    return odd >= STRAY_SHARE * len(columns.found) and columns.log_odds > math.log(LEAST_ODDS)


def with_rating_for_100_km(stray: StrayColumns, table: Sequence[Row]) -> tuple[str, ...]:
    """The fields that share the fault: a guide's two dynamic ratings are worked out from each other."""
    follows = DYNAMIC in stray.fields and any(row[DYNAMIC_100_KM] for row in table)
    return tuple(name for name in table[0].kind.by_name if name in stray.fields or (follows and name == DYNAMIC_100_KM))


def fit_as(kind: Kind, sized: Sequence[tuple[float | None, Row]], scale: float = 1) -> float | None:
    """How surprising the rows' ratings, times `scale`, would be for that kind in those sizes. None if too much so."""
    rows = [
        Row(kind, {SIZE: size, BORE: size} | {name: (row[name] or 0) * scale for name in RATINGS})
        for size, row in sized
    ]
    return _fit([list(part.with_any_design()) for part in parts_of(rows)])


def _fit(compared: Sequence[Sequence[WithAnyDesign]]) -> float | None:
    rows = [own for own in compared if own]
    fitting = sum(not any(each.is_beyond for each in own) for own in rows)
    if not rows or fitting < _FITTING_SHARE * len(rows):
        return None
    return median(float(sum(each.surprise(each.miss) for each in own)) for own in rows)
