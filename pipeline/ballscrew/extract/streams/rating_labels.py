"""What loose labels say of the ratings: that there are two, in which order, and in which unit."""

from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.matching.heading_evidence import matches, ratings_named
from ballscrew.extract.parse.units import FORCE_UNITS
from ballscrew.extract.parse.vocabulary import unit_named
from ballscrew.extract.specs import DYNAMIC, DYNAMIC_100_KM, RATINGS, STATIC, KindSpec, kind_specs
from ballscrew.extract.structure.headers import Heading
from ballscrew.read.grid import Cell


class RatingLabels:
    def __init__(self, labels: Sequence[Heading], kind: KindSpec) -> None:
        named = [
            (bool(label.own.units), not label.own.unknown, bool(label.own.symbols), match.score, at, match.field.name)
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
    """A Cyrillic letter alone is a unit, but a Latin N is as often a dimension."""
    is_latin_symbol = label.text.isascii() and len(label.text) == 1 and label.text.isupper()
    alone = None if is_latin_symbol else unit_named(label.text)
    return (alone,) if alone else label.own.units


def name_ratings(labels: Sequence[Cell]) -> bool:
    headings = [Heading((label.text,)) for label in labels]
    return any(len(ratings_named(headings, kind)) > 1 for kind in kind_specs().values())
