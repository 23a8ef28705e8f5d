"""The working of one duty over many products: every value is an array with one entry per product.

A value that is not known is NaN, which spreads to whatever depends on it and ends as the verdict `unknown`.
Formulas, assumptions and advice are templates over the values' names, filled in only for a product that is shown.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ballscrew.sizing.units import readable, unit_of
from ballscrew_checks.mechanics.values import Values

Columns = Mapping[str, Values]
PLACEHOLDER = re.compile(r"\{(\w+)\}")
# A motor chosen for exactly the speed in use must not fail on rounding.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class WorkedLine:
    section: str
    name: str
    label: str
    formulas: tuple[tuple[Values, str], ...]
    """Each with the products that it holds for; the first that holds is the one used."""


@dataclass(frozen=True)
class Limit:
    name: str
    label: str
    demand: Values
    capacity: Values
    unit: str
    advice: str
    applies: Values
    failed: Values
    undecided: Values
    margin: Values
    governs: bool
    """False where a small margin is no risk, as with the room for a nut."""
    power: int
    """How fast the margin grows with size; makes shortfalls comparable."""


class Worksheet:
    def __init__(self, products: Columns) -> None:
        self.products = products
        self.count = len(products["product_id"])
        self.values: dict[str, Values] = {}
        self.lines: list[WorkedLine] = []
        self.limits: list[Limit] = []
        self.assumptions: list[tuple[Values, str]] = []
        self.used: dict[str, Values] = {}
        self.section = ""

    def __getitem__(self, name: str) -> Values:
        return self.values[name]

    def catalog(self, field: str, where: Values = True) -> Values:
        """A column of the catalog, noted as used for these products, so that flags on it are shown."""
        self.used[field] = self.used.get(field, False) | where
        self.values.setdefault(field, self.products[field])
        return self.products[field]

    def given(self, **values: Values) -> None:
        """Name values for templates without making them results."""
        self.values.update(values)

    def put(self, name: str, label: str, value: Values, formula: str = "", *cases: tuple[Values, str]) -> Values:
        self.values[name] = value
        self.lines.append(WorkedLine(self.section, name, label, (*cases, (True, formula))))
        return value

    def assume(self, where: Values, text: str) -> None:
        if np.any(where):
            self.assumptions.append((where, text))

    def check(
        self,
        name: str,
        label: str,
        demand: Values | None,
        capacity: Values | None,
        unit: str,
        advice: str,
        *,
        applies: Values = True,
        doubtful: Values = False,
        governs: bool = True,
        power: int = 1,
    ) -> None:
        """Require demand ≤ capacity, unless the duty leaves either out. A `doubtful` shortfall rests on a guess."""
        if demand is None or capacity is None:
            return
        demand, capacity, applies = self._spread(demand), self._spread(capacity), self._spread(applies)
        margin = np.where(demand == 0, np.inf, capacity / demand)
        short, doubtful = applies & (margin < 1 - _ROUNDING), self._spread(doubtful)
        failed, undecided = short & ~doubtful, (short & doubtful) | (applies & np.isnan(margin))
        self.limits.append(
            Limit(name, label, demand, capacity, unit, advice, applies, failed, undecided, margin, governs, power)
        )

    def refuse(self, name: str, label: str, advice: str, *, failed: Values = False, undecided: Values = False) -> None:
        """A condition that has no margin. It is listed only where it is not met."""
        failed, undecided, none = self._spread(failed), self._spread(undecided), self._spread(np.nan)
        self.limits.append(
            Limit(name, label, none, none, "", advice, failed | undecided, failed, undecided & ~failed, none, False, 1)
        )

    def margin(self, name: str) -> Values:
        return next(limit.margin for limit in self.limits if limit.name == name)

    def fill(self, template: str, index: int) -> str:
        return PLACEHOLDER.sub(lambda match: _text(at(self.values[match[1]], index), match[1]), template)

    def _spread(self, value: Values) -> Values:
        return np.broadcast_to(value, self.count)


def at(values: Values, index: int) -> Any:
    """One product's entry as a plain Python value; None where it is not known or has no bound."""
    value = values.item(index if values.ndim else 0) if hasattr(values, "ndim") else values
    return None if isinstance(value, float) and not math.isfinite(value) else value


def known(values: Values) -> Values:
    return ~np.isnan(values)


def either(*choices: Values) -> Values:
    """For each product, the first of these that is known."""
    first, *others = choices
    return np.where(known(first), first, either(*others)) if others else first


def _text(value: object, name: str) -> str:
    return "?" if value is None else readable(value, unit_of(name))
