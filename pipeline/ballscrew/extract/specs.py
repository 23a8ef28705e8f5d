"""How to know each kind of product and its fields: what the data files in kinds/ say, as its README explains."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from ballscrew.extract.evidence import WEIGHTS
from ballscrew.extract.parse import model_codes as codes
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


def _sets(entries: Iterable[str]) -> tuple[Concepts, ...]:
    return tuple(frozenset(entry.split()) for entry in entries)


class FieldSpec:
    """How to know one field's column."""

    def __init__(self, declared: Field, data: Mapping[str, Any]) -> None:
        self.declared, self.name, self.unit = declared, declared.name, declared.unit or ""
        self.is_number = declared.type == "DOUBLE"
        self.is_load = self.unit == "N"
        self.is_force = self.unit in {"N", "N/µm"}
        self.words = _sets(data.get("words", ()))
        self.maybe = _sets(data.get("maybe", ()))
        self.symbols: tuple[str, ...] = tuple(data.get("symbols", ()))
        self.qualified: tuple[str, ...] = tuple(data.get("qualified", ()))
        self.hints: Concepts = frozenset(data.get("hints", ()))
        self.excluded: Concepts = frozenset(data.get("not", ()))
        self.ratio: list[float] | None = data.get("ratio")
        self.power: float = data.get("power", 1)
        self.of: str | None = data.get("of")
        self.above: str | None = data.get("above")
        self.unless: str | None = data.get("unless")
        self.letter: str | None = data.get("letter")
        self.by_values: bool = data.get("by_values", False)
        self.by_size: bool = data.get("by_size", False)
        self.coded: bool = data.get("coded", False)
        self.largest: bool = data.get("largest", False)
        self.offered_twice: bool = data.get("offered_twice", False)
        self.merged: bool = data.get("merged", False)
        self.concepts = frozenset[str]().union(*self.words, *self.maybe)
        self.triggers = self.concepts | {symbol.lower() for symbol in self.symbols}
        """A heading that has none of these cannot name the field."""

    def usual_range(self, reference: float | None) -> tuple[float, float] | None:
        """For a row of this size, or with this value in the field that it is measured against."""
        if self.ratio is None or not reference:
            return None
        return self.ratio[0] * reference**self.power, self.ratio[1] * reference**self.power


class KindSpec:
    """How to know one kind of product. `products.kind.ProductKind` adds how its rows are made."""

    def __init__(self, declared: Kind, data: Mapping[str, Any]) -> None:
        self.declared, self.name = declared, declared.name
        self.names = _sets(data.get("names", ()))
        self.signs = _sets(data.get("signs", ()))
        self.excluded: Concepts = frozenset(data.get("not", ()))
        self.described_by: Concepts = frozenset(data.get("described_by", ()))
        self.precedence: int = data["precedence"]
        self.trade_series = [re.compile(pattern) for pattern in data.get("trade_series", ())]
        self.needs_ratings: bool = data.get("needs_ratings", False)
        self.size: str = data.get("size", "")
        self.size_columns: list[str] = data.get("size_columns", [])
        self.ordered_by = _sets(data.get("ordered_by", ()))
        self.listed_by_size = _sets(data.get("listed_by_size", ()))
        self.variants_by: list[str] = data.get("variants_by", [])
        self.outline: frozenset[str] = frozenset(data.get("outline", ()))
        self.static_over_dynamic: list[float] | None = data.get("static_over_dynamic")
        known = declared.by_name | _STEPPING_STONES
        self.fields = {name: FieldSpec(known[name], entry) for name, entry in data["fields"].items()}
        self.symbols = frozenset(symbol for field in self.fields.values() for symbol in field.symbols)
        self.has_coded_columns = any(field.coded for field in self.fields.values())
        """Whether its codes state some of its columns, which then bear out both the codes and each other."""

    def size_in(self, model: str) -> float | None:
        """The size that a model code states."""
        return codes.leading_size(model)


@cache
def kind_specs() -> dict[str, KindSpec]:
    """The declared kinds that have a module in kinds/. They are found by name, so that nothing else lists them."""
    package = import_module("ballscrew.extract.kinds")
    specs = {}
    for name, declared in KINDS.items():
        for path in filter(Path.exists, (Path(folder, f"{name}.toml") for folder in package.__path__)):
            data = tomllib.loads(path.read_text(encoding="utf-8"))
            WEIGHTS.update(data.get("weights", {}))
            specs[name] = import_module(f"{package.__name__}.{name}").Kind(declared, data)
    return specs


@remembered
def trade_kind(model: str) -> str | None:
    """The first kind of product that the trade sells under this code."""
    kinds = kind_specs().values()
    return next((kind.name for kind in kinds for series in kind.trade_series if series.match(model)), None)


def kind_named(concepts: Concepts) -> str | None:
    """The kind that a product's description or a row of subtitles names."""
    named = [kind for kind in kind_specs().values() if kind.described_by & concepts]
    return min(named, key=lambda kind: kind.precedence).name if named else None
