"""The claim that a column holds a field, and what can be measured of it."""

from dataclasses import dataclass
from itertools import combinations
from math import log
from statistics import median

from ballscrew.extract.matching.column_set import ColumnSet
from ballscrew.extract.matching.heading_evidence import WORDED, Match, printed_unit
from ballscrew.extract.matching.ranges import LIKELY_MASS_UNITS, mostly_has_form, rows_are_usual, unit_factor
from ballscrew.extract.parse.cells import possible_values
from ballscrew.extract.parse.units import FACTORS, LIKELY_LOAD_UNITS
from ballscrew.extract.specs import RATINGS, FieldSpec
from ballscrew.extract.structure.headers import Heading
from ballscrew.quick import lazy

MOST = 0.7
"""The share of a column's rows that must agree, which leaves room for misprints and merged cells."""
# Two bodies of one nut differ by up to 1.11 in a real catalog, where a flange is at least 1.4 times its body.
_WIDEST_CHOICE = 1.18


@dataclass(frozen=True, eq=False)
class Claim:
    """That a column holds a field."""

    sheet: ColumnSet
    column: int
    field: FieldSpec
    match: Match | None
    """None where the heading does not name the field, and only the values speak for it."""

    @property
    def heading(self) -> Heading:
        return self.sheet.table.headings[self.column]

    @property
    def cells(self) -> tuple[str, ...]:
        return self.sheet.table.figures(self.column)

    @property
    def is_sure(self) -> bool:
        return self.match is not None and self.match.sure

    @property
    def is_worded(self) -> bool:
        return self.match is not None and self.match.score >= WORDED

    @property
    def heading_score(self) -> float:
        return self.match.score if self.match else 0

    @lazy
    def factor(self) -> float | None:
        """From the printed unit to the field's, where the unit is stated."""
        stated = FACTORS["N"].get(self.sheet.load_unit or "") if self.field.is_load else None
        return unit_factor(self.heading, self.field) or stated

    @lazy
    def in_range(self) -> bool | None:
        """For the lines' sizes. A load or a mass that states no unit may be in any of the likely ones."""
        if self.field.of:
            return None
        verdicts = {rows_are_usual(self.field, self.cells, self.sheet.sizes, factor) for factor in self._factors()}
        return max(verdicts - {None}, key=bool, default=None)

    def _factors(self) -> list[float]:
        if self.field.unit == "kg" and self.is_sure and not printed_unit(self.heading, self.field):
            return [FACTORS["kg"][unit] for unit in LIKELY_MASS_UNITS]
        if self.factor:
            return [self.factor]
        return [FACTORS["N"][unit] for unit in LIKELY_LOAD_UNITS] if self.field.is_load else []

    @lazy
    def oddness(self) -> float | None:
        """How far the values lie from the middle of their range, on a log scale: 0.5 at its ends."""
        rows = zip(self.sheet.sizes, map(possible_values, self.cells), strict=True) if self.factor else ()
        ranges = [(values[0], limits) for size, values in rows if values and (limits := self.field.usual_range(size))]
        places = [log(value * (self.factor or 1) / low) / log(high / low) for value, (low, high) in ranges if value]
        return abs(median(places) - 0.5) if places else None

    @lazy
    def growth(self) -> float | None:
        """The power of the size that a load goes with, where the sizes differ enough to tell."""
        rows = zip(self.sheet.sizes, map(possible_values, self.cells), strict=True) if self.field.is_load else ()
        points = [(log(size), log(values[0])) for size, values in rows if size and values and values[0]]
        pairs = combinations(points[:: len(points) // 20 + 1], 2)
        slopes = [(a[1] - b[1]) / (a[0] - b[0]) for a, b in pairs if abs(a[0] - b[0]) > log(1.45)]
        return median(slopes) if len(slopes) >= 3 else None

    @lazy
    def alternative(self) -> int | None:
        """The column beside it that offers another value of the field, under the same heading."""
        table = self.sheet.table
        if not self.field.offered_twice or not self.heading:
            return None
        beside = {self.column - 1, self.column + 1}.intersection(self.sheet.columns)
        twins = (at for at in sorted(beside) if table.headings[at].text == self.heading.text)
        return next((at for at in twins if _are_close(table.typical(at), table.typical(self.column))), None)


def _are_close(one: float, other: float) -> bool:
    return one != other and max(one, other) < _WIDEST_CHOICE * min(one, other)


def mostly(verdicts: list[bool]) -> bool:
    return sum(verdicts) > MOST * len(verdicts)


# These rule out a claim, with a heading or without.


def values_have_another_form(claim: Claim) -> bool:
    verdict = mostly_has_form(claim.field, claim.sheet.table.texts(claim.column))
    return not (verdict or (verdict is None and claim.is_sure))


def the_own_page_has_ratings(claim: Claim) -> bool:
    """Those on the facing page are then another part's, such as the bearing of a rotary nut."""
    table = claim.sheet.table
    return table.has_own_ratings and claim.field.name in RATINGS and claim.column not in table.own
