"""Puts the labels of the two ratings over the columns that physics finds for them."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.matching.sizes import Sizes
from ballscrew.extract.parse.cells import possible_values
from ballscrew.extract.parse.units import FORCE_UNITS, LIKELY_LOAD_UNITS
from ballscrew.extract.parse.vocabulary import unit_named
from ballscrew.extract.repair.rating_columns import (
    Column,
    RatingPair,
    find_ratings,
    pair_cost,
)
from ballscrew.extract.specs import (
    DYNAMIC,
    DYNAMIC_100_KM,
    RATINGS,
    STATIC,
    KindSpec,
)
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import BodyLine, HeadedTable

# A long block is rated at most this many times as high as the standard one that shares its row.
_LONG_OVER_STANDARD = 1.9
_MOST = 0.75


class RatingLabels:
    """What loose labels say of the ratings."""

    def __init__(self, labels: Sequence[Heading], kind: KindSpec) -> None:
        named = [
            (not label.own.unknown, match.score, at, match.field.name)
            for at, label in enumerate(labels)
            for match in matches(label, kind)
        ]
        self.places = {name: at for *_, at, name in sorted(named) if name in RATINGS}
        """The label that names each rating best."""
        self.labels = labels
        self.units = {unit for label in labels for unit in units_of(label)} & FORCE_UNITS

    @property
    def name_a_pair(self) -> bool:
        return STATIC in self.places and len(set(self.places.values())) == 2

    @property
    def dynamic(self) -> str:
        return DYNAMIC if DYNAMIC in self.places else DYNAMIC_100_KM

    @property
    def static_first(self) -> bool:
        """Only two labels that stand together show their order."""
        return self.places[STATIC] + 1 == self.places[self.dynamic]

    def heading(self, name: str, unit: str) -> Heading:
        return replace(self.labels[self.places[name]], unit=unit if self.units else None)


def units_of(label: Heading) -> tuple[str, ...]:
    """A Cyrillic Н alone is the newton, but a Latin N is as often a dimension."""
    is_latin_symbol = label.text.isascii() and len(label.text) == 1 and label.text.isupper()
    alone = None if is_latin_symbol else unit_named(label.text)
    return (alone,) if alone else label.own.units


def with_ratings(
    table: HeadedTable, anchor: int, sizes: Sizes, said: RatingLabels, kind: KindSpec
) -> HeadedTable | None:
    """None unless one pair of columns is clearly the ratings. Where two models' alternate, they are stacked."""
    columns = [table.figures(at) for at in range(len(table.headings))]
    units, models = said.units or LIKELY_LOAD_UNITS, {text.count("\n") + 1 for text in table.texts(anchor)}
    interleaved = _interleaved_pairs(columns, sizes, kind, units) if models != {1} else []
    found = interleaved or find_ratings(columns, sizes, kind, units, said.static_first)
    is_clear = len({(pair.dynamic, pair.unit if said.units else None) for pair in found}) == 1
    if not is_clear or (interleaved and models != {2}):
        return None
    dynamic, static, unit, _ = found[0]
    if interleaved:
        table, static = _stacked_at(_stacked_at(table, static), dynamic), dynamic + 1
    headings = list(table.headings)
    headings[dynamic], headings[static] = said.heading(said.dynamic, unit), said.heading(STATIC, unit)
    return replace(table, headings=headings)


def _interleaved_pairs(
    columns: Sequence[Column], sizes: Sizes, kind: KindSpec, units: Collection[str]
) -> list[RatingPair]:
    """Four columns in a row: each model's dynamic rating, then each one's static rating."""
    found = []
    for at in range(len(columns) - 3):
        if _steps_up(columns[at], columns[at + 1]) and _steps_up(columns[at + 2], columns[at + 3]):
            for unit in sorted(units):
                costs = [pair_cost(columns[at + own], columns[at + own + 2], sizes, kind, unit) for own in (0, 1)]
                if costs[0] is not None and costs[1] is not None:
                    found.append(RatingPair(at, at + 2, unit, costs[0] + costs[1]))
    return found


def _steps_up(first: Column, second: Column) -> bool:
    pairs = [
        (one[0], other[0])
        for one, other in zip(map(possible_values, first), map(possible_values, second), strict=True)
        if one and other
    ]
    return sum(one <= other <= _LONG_OVER_STANDARD * one for one, other in pairs) > _MOST * len(pairs)


def _stacked_at(table: HeadedTable, column: int) -> HeadedTable:
    """With the next column's cells as the second lines of this one's."""

    def stacked(line: BodyLine) -> BodyLine:
        first, second = line[column : column + 2]
        both = first and second and first.saying(f"{first.text}\n{second.text}")
        return [*line[:column], both, *line[column + 2 :]]

    headings = [*table.headings[: column + 1], *table.headings[column + 2 :]]
    return replace(table, headings=headings, lines=list(map(stacked, table.lines)))
