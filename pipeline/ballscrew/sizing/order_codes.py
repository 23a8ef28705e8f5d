"""A screw's order code: that of its stock item, or its vendor's scheme filled in."""

import math
import re
from functools import lru_cache

import numpy as np

from ballscrew.order_scheme import NAMES, fill_scheme
from ballscrew.sizing.grades import COARSE_GRADES
from ballscrew.sizing.worksheet import Worksheet, at
from ballscrew_checks.mechanics.values import Values

# A screw that fails one of these is not made as the duty needs it, so a code would order what does not exist.
_NOT_MADE = frozenset({"shaft_length", "shortest_shaft", "stock_stroke", "accuracy_grade"})
_TURNS_AND_ROWS = re.compile(r"(\d+(?:\.\d+)?)×(\d+(?:\.\d+)?)")


def order_code(work: Worksheet, index: int, failed: tuple[str, ...]) -> str | None:
    product = {name: at(column, index) for name, column in work.products.items()}
    if not _NOT_MADE.isdisjoint(failed):
        return None
    if product["is_stocked"]:
        return at(work["stock_order_code"], index)
    if not product["order_code_scheme"]:
        return None
    grade, length = work["accuracy_grade"][index], at(work["shaft_length_mm"], index)
    turns, rows = _circuits(product["circuits"])
    values = {
        "model": product["model"],
        "series": product["series"],
        "diameter": at(work["nominal_diameter_mm"], index),
        "lead": product["lead_mm"],
        "turns": turns,
        "rows": rows,
        "process": product["process"] or ("rolled" if grade in COARSE_GRADES else "ground"),
        "grade": grade,
        "clearance": work["clearance_class"][index],
        "preloaded": "yes" if at(work["is_preloaded"], index) else "no",
        "length": length and math.ceil(length - 1e-6),
    }
    return fill_scheme(product["order_code_scheme"], values)


def have_order_codes(work: Worksheet) -> Values:
    """Whether each screw's scheme has symbols for its series and circuits."""
    known = zip(*(work.products[name] for name in ("order_code_scheme", "series", "circuits")), strict=True)
    return work.products["is_stocked"] | np.array([_can_be_filled(*each) for each in known], bool)


@lru_cache(maxsize=4096)
def _can_be_filled(scheme: str | None, series: str | None, circuits: str | None) -> bool:
    turns, rows = _circuits(circuits)
    chosen = {"grade": "C7", "process": "rolled", "preloaded": "no"}
    values = dict.fromkeys(NAMES, "1") | chosen | {"series": series, "turns": turns, "rows": rows}
    return bool(scheme and fill_scheme(scheme, values))


def _circuits(printed: str | None) -> tuple[float | None, float | None]:
    """Turns in a circuit, and the number of circuits. Vendors print them in either order; a lone number is circuits."""
    if found := _TURNS_AND_ROWS.fullmatch(printed or ""):
        first, second = map(float, found.groups())
        return (second, first) if second % 1 else (first, second)
    return (1, float(printed)) if printed and printed.isdecimal() else (None, None)
