"""Gives screws the masses that a table of weights prints under a shorter code."""

from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.result import ExtractedRow
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.kinds.design_tables import WEIGHTS

_MASSES = ("nut_mass_kg", "shaft_mass_kg_per_m")


def with_masses(products: Sequence[ExtractedRow], design_rows: Sequence[ExtractedRow]) -> list[ExtractedRow]:
    """The size and turns must be equal, and the series too but for a maker's initial before it."""
    weights = grouped((row for row in design_rows if row.kind == WEIGHTS.name), lambda row: _key(str(row.get("model"))))
    if not weights:
        return list(products)
    joined = []
    for row in products:
        model = str(row.get("model"))
        found = weights.get(_key(model)) or weights.get(_key(model[1:]), [])
        printed = found[0].values if len(found) == 1 else {}
        masses = {name: replace(printed[name], origin="joined") for name in _MASSES if name in printed}
        joined.append(replace(row, values={**masses, **row.values}))
    return joined


def _key(model: str) -> tuple[object, ...]:
    size = codes.common_size(model)
    return (codes.series_of(model), size) if size and size.turns else (model,)
