"""Gives screws the masses that a table of weights prints under a shorter code."""

from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.result import ExtractedRow
from ballscrew.extract.specs import SCREWS
from ballscrew_checks.kinds.design_tables import WEIGHTS

_MASSES = ("nut_mass_kg", "shaft_mass_kg_per_m")


def with_masses(products: Sequence[ExtractedRow], design_rows: Sequence[ExtractedRow]) -> list[ExtractedRow]:
    """The size and turns must be equal, and the series too but for a maker's initial before it."""
    weights: dict[tuple[object, ...], list[ExtractedRow]] = {}
    for row in (row for row in design_rows if row.kind == WEIGHTS.name):
        weights.setdefault(_key(str(row.get("model"))), []).append(row)
    if not weights:
        return list(products)
    joined = []
    for row in products:
        model = str(row.get("model"))
        found = weights.get(_key(model)) or weights.get(_key(model[1:]), []) if row.kind == SCREWS else []
        masses = {
            name: replace(each.values[name], origin="joined")
            for each in found
            for name in _MASSES
            if name in each.values
        }
        joined.append(replace(row, values={**masses, **row.values}) if len(found) == 1 else row)
    return joined


def _key(model: str) -> tuple[object, ...]:
    size = codes.common_size(model)
    return (codes.series_of(model), size) if size and size.turns else (model,)
