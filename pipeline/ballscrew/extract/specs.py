"""What fields.toml says of each kind and field, and trade_series.toml of model codes."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ballscrew.quick import lazy
from ballscrew.text.memo import remembered
from ballscrew_checks.fields import Field, Kind, text
from ballscrew_checks.kinds import KINDS

SCREWS, GUIDES, SUPPORTS, BUSHINGS, OTHER = (
    "ball_screws", "linear_guides", "support_units", "linear_bearings", "other_parts",
)  # fmt: skip
DYNAMIC, STATIC, DYNAMIC_100_KM = "dynamic_load_n", "static_load_n", "dynamic_load_100km_n"
RATINGS = frozenset({DYNAMIC, STATIC, DYNAMIC_100_KM})

PACKED_SIZE = text("packed_size", "Diameter, lead and perhaps ball and turns in one cell.")
CIRCUIT_ROWS = text("circuit_rows", "How many circuits there are, where the turns of one have another column.")
_STEPPING_STONES = {field.name: field for field in (PACKED_SIZE, CIRCUIT_ROWS)}

Concepts = frozenset[str]
_NAMING_ORDER = (
    (OTHER, {"sliding", "foreign", "nut_bracket", "lock_nut", "motor_bracket", "shaft_support", "plain_shaft"}),
    (SUPPORTS, {"support"}),
    (BUSHINGS, {"bushing"}),
    (GUIDES, {"block", "guide"}),
    (SCREWS, {"screw", "nut"}),
)


@dataclass(frozen=True, eq=False)
class FieldSpec:
    """How to know one field's column. The head of fields.toml explains the attributes."""

    declared: Field
    words: tuple[Concepts, ...]
    maybe: tuple[Concepts, ...]
    symbols: tuple[str, ...]
    qualified: tuple[str, ...]
    hints: tuple[str, ...]
    excluded: Concepts
    ratio: tuple[float, float] | None
    power: float
    of: str | None
    above: str | None
    unless: str | None
    letter: str | None
    largest: bool
    offered_twice: bool
    merged: bool

    @lazy
    def name(self) -> str:
        return self.declared.name

    @lazy
    def unit(self) -> str:
        return self.declared.unit or ""

    @lazy
    def is_number(self) -> bool:
        return self.declared.type == "DOUBLE"

    @lazy
    def is_load(self) -> bool:
        return self.unit == "N"

    @lazy
    def is_force(self) -> bool:
        return self.unit in {"N", "N/µm"}

    @lazy
    def concepts(self) -> Concepts:
        return frozenset[str]().union(*self.words, *self.maybe)

    @lazy
    def triggers(self) -> frozenset[str]:
        """A heading that has none of these cannot name the field."""
        return self.concepts | {symbol.lower() for symbol in self.symbols}

    def usual_range(self, reference: float | None) -> tuple[float, float] | None:
        """For a row of this size, or with this value in the field that it is measured against."""
        if self.ratio is None or not reference:
            return None
        return self.ratio[0] * reference**self.power, self.ratio[1] * reference**self.power


@dataclass(frozen=True, eq=False)
class KindSpec:
    """How to know one kind of product."""

    declared: Kind
    names: tuple[Concepts, ...]
    signs: tuple[Concepts, ...]
    size: str
    outline: frozenset[str]
    static_over_dynamic: tuple[float, float] | None
    fields: dict[str, FieldSpec]

    @lazy
    def name(self) -> str:
        return self.declared.name

    @lazy
    def symbols(self) -> frozenset[str]:
        return frozenset(symbol for field in self.fields.values() for symbol in field.symbols)


@cache
def kind_specs() -> dict[str, KindSpec]:
    return {name: _kind_spec(KINDS[name], entry) for name, entry in _load("fields.toml").items()}


@remembered
def trade_kind(model: str) -> str | None:
    """The kind of product that the trade sells under this code."""
    return next((kind for kind, pattern in _trade_series().items() if pattern.match(model)), None)


def kind_named(concepts: Concepts) -> str | None:
    """The kind that a product's description or a row of subtitles names. "Support for a ball screw" is no screw."""
    return next((kind for kind, names in _NAMING_ORDER if names & concepts), None)


@cache
def _trade_series() -> dict[str, re.Pattern[str]]:
    return {kind: re.compile("|".join(patterns)) for kind, patterns in _load("trade_series.toml").items()}


def _load(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / "matching" / name).read_text(encoding="utf-8"))


def _concept_sets(entries: list[str]) -> tuple[Concepts, ...]:
    return tuple(frozenset(entry.split()) for entry in entries)


def _kind_spec(kind: Kind, entry: dict[str, Any]) -> KindSpec:
    return KindSpec(
        kind,
        _concept_sets(entry["names"]),
        _concept_sets(entry["signs"]),
        entry["size"],
        frozenset(entry.get("outline", ())),
        tuple(entry["static_over_dynamic"]) if "static_over_dynamic" in entry else None,
        {name: _field_spec(kind, name, field) for name, field in entry["fields"].items()},
    )


def _field_spec(kind: Kind, name: str, entry: dict[str, Any]) -> FieldSpec:
    return FieldSpec(
        _STEPPING_STONES.get(name) or kind.by_name[name],
        _concept_sets(entry.get("words", [])),
        _concept_sets(entry.get("maybe", [])),
        tuple(entry.get("symbols", ())),
        tuple(entry.get("qualified", ())),
        tuple(entry.get("hints", ())),
        frozenset(entry.get("not", ())),
        tuple(entry["ratio"]) if "ratio" in entry else None,
        entry.get("power", 1),
        entry.get("of"),
        entry.get("above"),
        entry.get("unless"),
        entry.get("letter"),
        entry.get("largest", False),
        entry.get("offered_twice", False),
        entry.get("merged", False),
    )
