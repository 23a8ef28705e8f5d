"""The rules of vocabulary/fields.toml, and how well a heading matches each."""

import tomllib
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

from ballscrew.extract.headings import Heading
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.parse.vocabulary import FOLDER
from ballscrew_checks.fields import Field, Kind, text
from ballscrew_checks.kinds import KINDS

PACKED_SIZE = text("packed_size", "Diameter, lead and perhaps ball and turns in one cell.")
CIRCUIT_ROWS = text("circuit_rows", "How many circuits there are, where the turns of one have another column.")
_STEPPING_STONES = {field.name: field for field in (PACKED_SIZE, CIRCUIT_ROWS)}
# Concepts that may stand beside a lone symbol without changing what it means.
_HARMLESS = frozenset({"load", "size", "nominal", "moment", "static", "permissible", "nut"})


@dataclass(frozen=True, eq=False)
class Rule:
    field: Field
    words: tuple[frozenset[str], ...]
    maybe: tuple[frozenset[str], ...]
    symbols: tuple[str, ...]
    hints: tuple[str, ...]
    excluded: frozenset[str]
    ratio: tuple[float, float] | None
    power: float
    of: str | None
    above: str | None
    unless: str | None
    largest: bool
    merged: bool

    @property
    def name(self) -> str:
        return self.field.name

    @cached_property
    def triggers(self) -> frozenset[str]:
        return frozenset(self.symbols).union(*self.words, *self.maybe)

    @property
    def is_load(self) -> bool:
        return self.field.unit == "N"

    @property
    def is_force(self) -> bool:
        return self.field.unit in {"N", "N/µm"}

    def usual_range(self, reference: float | None) -> tuple[float, float] | None:
        if self.ratio is None or not reference:
            return None
        return self.ratio[0] * reference**self.power, self.ratio[1] * reference**self.power


@dataclass(frozen=True, eq=False)
class Recipe:
    """How to read one kind of product."""

    kind: Kind
    evidence: tuple[frozenset[str], ...]
    size: str
    rules: dict[str, Rule]


@dataclass(frozen=True, slots=True)
class Match:
    rule: Rule
    score: float
    sure: bool
    """Named in words, so it holds whatever the values are."""


@cache
def recipes() -> dict[str, Recipe]:
    declared = tomllib.loads((FOLDER / "fields.toml").read_text(encoding="utf-8"))
    return {
        name: Recipe(
            KINDS[name],
            _sets(entry["evidence"]),
            entry["size"],
            {field: _rule(KINDS[name], field, rule) for field, rule in entry["fields"].items()},
        )
        for name, entry in declared.items()
    }


def _sets(entries: list[str]) -> tuple[frozenset[str], ...]:
    return tuple(frozenset(entry.split()) for entry in entries)


def _rule(kind: Kind, name: str, entry: dict[str, Any]) -> Rule:
    return Rule(
        _STEPPING_STONES.get(name) or kind.by_name[name],
        _sets(entry.get("words", [])),
        _sets(entry.get("maybe", [])),
        tuple(entry.get("symbols", ())),
        tuple(entry.get("hints", ())),
        frozenset(entry.get("not", ())),
        tuple(entry["ratio"]) if "ratio" in entry else None,
        entry.get("power", 1),
        entry.get("of"),
        entry.get("above"),
        entry.get("unless"),
        entry.get("largest", False),
        entry.get("merged", False),
    )


@lru_cache(maxsize=8192)
def matches(heading: Heading, recipe: Recipe) -> tuple[Match, ...]:
    """The fields that a heading could name, best first."""
    if heading.field is not None:
        return (Match(recipe.rules[heading.field], 99, True),) if heading.field in recipe.rules else ()
    said = heading.own.concepts.union(heading.group.concepts, heading.symbols)
    rules = (rule for rule in recipe.rules.values() if not said.isdisjoint(rule.triggers))
    found = (match for rule in rules if (match := _match(heading, rule)))
    return tuple(sorted(found, key=lambda match: -match.score))


def printed_unit(heading: Heading, field: Field) -> str | None:
    known = FACTORS.get(field.unit or "", {})
    return next((unit for unit in (heading.unit, *heading.own.units, *heading.group.units) if unit in known), None)


def _match(heading: Heading, rule: Rule) -> Match | None:
    own, every = heading.own, heading.own.concepts | heading.group.concepts
    named = any(words <= own.concepts for words in (rule.words + rule.maybe * bool({*own.symbols} & {*rule.symbols})))
    # A group's heading is often out of step with its columns, so it cannot overrule a column's own words.
    if rule.excluded & (own.concepts if named and not every & {"bearing", "spline", "double"} else every):
        return None
    if own.units and not _unit_fits(heading, rule):
        return None
    symbol = next((symbol for symbol in heading.symbols if symbol in rule.symbols), None)
    bonus = 1.5 - 0.05 * rule.symbols.index(symbol) if symbol else 0.0
    unit_bonus = 0.25 * (printed_unit(heading, rule.field) is not None)
    for sure, alternatives in ((True, rule.words), (False, rule.maybe)):
        for words in sorted(alternatives, key=len, reverse=True):
            if words <= own.concepts:
                return Match(rule, 2 + 2 * sure + 0.25 * len(words) + bonus + unit_bonus, sure)
            if words <= every and (
                words & own.concepts
                or symbol
                or {*own.symbols} & {*rule.hints}
                or not (own.symbols or own.concepts or own.unknown)
            ):
                return Match(rule, 1 + 2 * sure + bonus + unit_bonus, sure)
    related = _HARMLESS.union(*rule.words, *rule.maybe)
    if (
        symbol
        and own.concepts <= related
        and (len(set(heading.symbols)) == 1 or rule.field is PACKED_SIZE)
        and (not own.unknown or unit_bonus)
    ):
        # Ca or K with a force's unit is as good as words.
        certain = rule.field.unit in {"N", "N/µm", "N·m"} and (bool(unit_bonus) or "load" in every)
        return Match(rule, bonus + unit_bonus + 2 * certain, certain)
    return None


def _unit_fits(heading: Heading, rule: Rule) -> bool:
    if rule.field.unit is None:
        return rule.field.type == "VARCHAR" and set(heading.own.units) <= {"mm"}
    # "Inertia/mm" names no unit of inertia, and contradicts none.
    per_length = set(heading.own.units) == {"mm"} and rule.field.unit.endswith("/mm")
    return per_length or any(unit in FACTORS.get(rule.field.unit, {}) for unit in heading.own.units)
