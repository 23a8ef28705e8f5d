"""Evidence from a column's heading: its words, symbol and unit, and the heading of its group."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.parse.languages import spelled
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.specs import PACKED_SIZE, RATINGS, Concepts, FieldSpec, KindSpec
from ballscrew.extract.structure.headers import Heading
from ballscrew.quick import lazy, record
from ballscrew.text.normal import plain

# Concepts that may stand beside a lone symbol without changing what it means.
_HARMLESS = frozenset({"load", "size", "nominal", "moment", "static", "permissible", "nut", "single"})
# A group under one of these describes another part, whatever its columns are called.
_OTHER_SUBJECTS = frozenset({"bearing", "spline", "double"})
_TELLING_UNITS = frozenset({"N", "N/µm", "N·m"})
# "10^{6} rev", "25,000,000 revolutions", "100万转"
_REVOLUTIONS = re.compile(
    rf"(?<![A-Za-z\d^{{])(?=\d|{spelled('million')})(?:(?P<count>\d+(?:[ ,]\d{{3}})*)(?!\d*\^) ?[×x·]? ?)?"
    rf"(?:10\^\{{(?P<power>\d)\}})? ?(?:(?P<million>{spelled('million')})|(?P<myriad>{spelled('ten_thousand')}))? ?"
    rf"{spelled('revolutions')}(?!\w*/)"
)
_HOURS = re.compile(rf"\d{{3}} ?{spelled('hours')}")
WORDED = 2.0
"""The least score of a heading that has more than a symbol to go by."""


@dataclass(frozen=True)
class Naming:
    """The claim that a heading names a field."""

    heading: Heading
    field: FieldSpec
    kind: KindSpec

    @lazy
    def known_symbols(self) -> tuple[str, ...]:
        """`W` beside "Width" is as likely the block's, so that word does not qualify it for the rail."""
        field, concepts = self.field, self.heading.concepts
        shared = {concept for other in self.kind.fields.values() for words in other.maybe for concept in words}
        if concepts & field.concepts - shared:
            return field.symbols + field.qualified
        distinct = tuple(symbol for symbol in field.qualified if symbol not in self.kind.symbols)
        return field.symbols + distinct if concepts & field.concepts else field.symbols

    @lazy
    def symbol(self) -> str | None:
        """The field's symbol that the heading has. Case is ignored only where it tells no two symbols apart."""
        printed, known = self.heading.symbols, self.known_symbols
        if exact := next((symbol for symbol in printed if symbol in known), None):
            return exact
        folded = {symbol.lower() for symbol in printed if self._may_change_case(symbol)}
        return next((symbol for symbol in known if symbol.lower() in folded), None)

    def _may_change_case(self, symbol: str) -> bool:
        is_uniform = symbol.isupper() or symbol.islower()
        is_distinct = self.field.is_load or (symbol.isalpha() and len(symbol) > 1)
        return is_uniform and is_distinct and symbol not in self.kind.symbols

    @lazy
    def words(self) -> tuple[str, int] | None:
        """Which piece of evidence the heading's words give, and how many of them count."""
        for strength, alternatives in (("name", self.field.words), ("suggest", self.field.maybe)):
            for words in sorted(alternatives, key=len, reverse=True):
                if words <= self.heading.own.concepts:
                    return f"own {strength}", len(words)
                if words <= self.heading.concepts and self._leans_on_group(words):
                    return f"group {strength}", len(words)
        return None

    def _leans_on_group(self, words: Concepts) -> bool:
        own = self.heading.own
        if not own.symbols and not own.is_worded:
            return True
        return bool(words & own.concepts or self.symbol or {*own.symbols} & {*self.field.hints})

    def rests_on(self, basis: str) -> bool:
        return self.words is not None and self.words[0] == basis

    @lazy
    def has_unit(self) -> bool:
        return printed_unit(self.heading, self.field) is not None

    @property
    def is_named_by_own_words(self) -> bool:
        own = self.heading.own
        alternatives = self.field.words + (self.field.maybe if {*own.symbols} & {*self.field.symbols} else ())
        return any(words <= own.concepts for words in alternatives)


HEADINGS = Criteria[Naming]()


@HEADINGS.veto
def words_name_another_thing(naming: Naming) -> bool:
    """A group's heading is often out of step with its columns, so it cannot overrule a column's own words."""
    heading = naming.heading
    stands_alone = naming.is_named_by_own_words and not heading.concepts & _OTHER_SUBJECTS
    return not naming.field.excluded.isdisjoint(heading.own.concepts if stands_alone else heading.concepts)


@HEADINGS.veto
def unit_is_of_another_quantity(naming: Naming) -> bool:
    units, field = set(naming.heading.own.units), naming.field
    if not units or units & FACTORS.get(field.unit, {}).keys():
        return False
    # "Inertia/mm" names no unit of inertia and contradicts none, and a size such as 16×5 is text in mm.
    tolerates_mm = field.unit.endswith("/mm") or field.declared.type == "VARCHAR"
    return not (units == {"mm"} and tolerates_mm)


@HEADINGS.veto
def a_dimension_is_no_load(naming: Naming) -> bool:
    """`C` under "Dimensions" is a distance between bolts. `Ca` there has slipped under its neighbour's group."""
    heading = naming.heading
    if naming.words or naming.has_unit or not naming.field.is_force:
        return False
    among_dimensions = "size" in heading.group.concepts or "mm" in heading.group.units
    return among_dimensions and "load" not in heading.concepts and len(naming.symbol or "") < 2


@HEADINGS.veto
def symbol_belongs_to_other_words(naming: Naming) -> bool:
    """`L` is the nut's length, but not in "Keyway width L" or in "L × W"."""
    if naming.words:
        return False
    several = len(set(naming.heading.symbols)) > 1 and naming.field.declared is not PACKED_SIZE
    foreign = naming.heading.own.concepts - _HARMLESS - naming.field.concepts
    if naming.field.is_load:
        # "Ball screw Ca" sets the screw's rating apart from that of its bearing or spline.
        foreign = foreign.difference(*naming.kind.names)
    return several or bool(foreign) or not naming.symbol


@HEADINGS.veto
def rating_is_for_another_life(naming: Naming) -> bool:
    """The basic rating is for a million revolutions, or for a guide's 50 or 100 km."""
    return naming.field.name in RATINGS and states_another_life(naming.heading)


def states_another_life(heading: Heading) -> bool:
    """Inch catalogs rate for a million inches of travel, and mean that as their basic rating."""
    text = plain(" ".join((*heading.groups, *heading.parts)))
    found = _REVOLUTIONS.search(text)
    if not found:
        return bool(_HOURS.search(text))
    count = float(re.sub(r"[ ,]", "", found["count"] or "1")) * 10 ** int(found["power"] or 0)
    return count * (1e6 if found["million"] else 1e4 if found["myriad"] else 1) != 1e6


@HEADINGS.weighed
def words_name_it(naming: Naming) -> bool:
    return naming.rests_on("own name")


@HEADINGS.weighed
def group_names_it(naming: Naming) -> bool:
    return naming.rests_on("group name")


@HEADINGS.weighed
def words_suggest_it(naming: Naming) -> bool:
    return naming.rests_on("own suggest")


@HEADINGS.weighed
def group_suggests_it(naming: Naming) -> bool:
    return naming.rests_on("group suggest")


@HEADINGS.weighed
def own_words_agree(naming: Naming) -> int:
    return naming.words[1] if naming.words and naming.words[0].startswith("own") else 0


@HEADINGS.weighed
def has_its_symbol(naming: Naming) -> bool:
    return naming.symbol is not None


@HEADINGS.weighed
def symbol_is_a_rarer_one(naming: Naming) -> int:
    return naming.known_symbols.index(naming.symbol) if naming.symbol else 0


@HEADINGS.weighed
def symbol_lost_a_character(naming: Naming) -> bool:
    """It had a subscript, so a whole symbol of the same letter is likelier."""
    return naming.symbol is not None and naming.heading.is_damaged


@HEADINGS.weighed
def has_its_unit(naming: Naming) -> bool:
    return naming.has_unit


@HEADINGS.weighed
def symbol_stands_with_a_force(naming: Naming) -> bool:
    """`Ca` or `K` with a force's unit, or under "Load", is as good as words."""
    is_force = naming.has_unit or "load" in naming.heading.concepts
    return is_force and not naming.words and naming.field.unit in _TELLING_UNITS


_DECISIVE = {piece.__name__ for piece in (words_name_it, group_names_it, symbol_stands_with_a_force)}


@record
class Match:
    """A field that a heading could name."""

    field: FieldSpec
    case: Case
    score: float
    sure: bool
    """Named outright, so it holds whatever the values are."""
    hedged: bool = False
    """A symbol beside unknown words, which may say that it means something else here."""


@lru_cache(maxsize=16384)
def possible_matches(heading: Heading, kind: KindSpec) -> tuple[Match, ...]:
    """Every field that a heading could name, best first."""
    if heading.field is not None:
        # It settles the column. For the table's kind it counts as any heading does that names a field in words.
        stated = Case(override="its_field_is_stated") + Case.of(words_name_it.__name__, 1)
        return (Match(kind.fields[heading.field], stated, stated.score, True),) if heading.field in kind.fields else ()
    said = heading.concepts | {symbol.lower() for symbol in heading.symbols}
    namings = (Naming(heading, field, kind) for field in kind.fields.values() if not said.isdisjoint(field.triggers))
    found = (match for naming in namings if (match := _match(naming)).case.stands)
    return tuple(sorted(found, key=lambda match: -match.score))


@lru_cache(maxsize=16384)
def matches(heading: Heading, kind: KindSpec) -> tuple[Match, ...]:
    """Those of `possible_matches` that need no values to bear them out."""
    return tuple(match for match in possible_matches(heading, kind) if not match.hedged)


def _match(naming: Naming) -> Match:
    case = HEADINGS.judge(naming)
    sure = any(evidence.name in _DECISIVE for evidence in case.evidence)
    hedged = bool(naming.heading.own.unknown) and not (naming.words or naming.has_unit)
    return Match(naming.field, case, case.score, sure, hedged)


def printed_unit(heading: Heading, field: FieldSpec) -> str | None:
    known = FACTORS.get(field.unit, {})
    return next((unit for unit in (heading.unit, *heading.own.units, *heading.group.units) if unit in known), None)


def ratings_named(headings: Iterable[Heading], kind: KindSpec) -> set[str]:
    return {match.field.name for heading in headings for match in matches(heading, kind)} & RATINGS


def names_a_rating(headings: Iterable[Heading], kind: KindSpec) -> bool:
    """A lone C is more often a dimension, so one rating must be named in words, or both by their symbols."""
    found = [match for heading in headings for match in matches(heading, kind) if match.field.name in RATINGS]
    return any(match.score >= WORDED for match in found) or len({match.field.name for match in found}) > 1
