"""How a flag's message writes fields and numbers."""

import math

from ballscrew_checks.evidence.digits import was_kgf
from ballscrew_checks.fields import NEWTONS_PER_KGF, Field

_FORCE_UNITS = ("N", "N/µm", "N·m")
_LABELS = {"dynamic_load_100km_n": "dynamic load for 100 km", "dn_limit": "DN limit"}
_UNIT_SUFFIXES = ("_kg_cm2_per_mm", "_kg_per_m", "_n_per_um", "_kg_cm2", "_rpm", "_mm", "_um", "_nm", "_kg", "_n")
CHECK_AND_CORRECT = "Compare it with the source, then correct it to {}, or accept it."
CHECK_BOTH = "Either may be the misprint: compare both with the source, and correct the wrong one."
CHECK_AND_ENTER = "Compare it with the source or ask the vendor, then enter the right value, or accept it."

Expectation = float | str | tuple[float, float] | None
"""A value, or the range of an estimate."""


def label(name: str) -> str:
    suffix = next((suffix for suffix in _UNIT_SUFFIXES if name.endswith(suffix)), "")
    return _LABELS.get(name) or name.removesuffix(suffix).replace("_", " ")


def quantity(value: float | str, field: Field, like: float | str | None = None) -> str:
    """In kgf as well if it was printed so, or if `like` was: a reviewer looks for the printed digits."""
    if isinstance(value, str):
        return value
    printed = value if like is None or isinstance(like, str) else like
    if field.unit in _FORCE_UNITS and was_kgf(printed):
        return f"{_figure(value / NEWTONS_PER_KGF)} kgf{field.unit[1:]} ({_figure(value)} {field.unit})"
    return f"{_figure(value)} {field.unit or ''}".rstrip()


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def rounded(value: float, digits: int = 3) -> float:
    """An estimate, without digits that it cannot vouch for."""
    return float(f"{value:.{digits}g}")


def outward(low: float, high: float, like: object) -> tuple[float, float]:
    """A range, widened to three digits in the unit that the vendor prints."""
    unit = NEWTONS_PER_KGF if isinstance(like, float) and 0 < like < math.inf and was_kgf(like) else 1
    if not 0 < low <= high < math.inf:
        return low, high
    step = unit * 10 ** (math.floor(math.log10(low / unit)) - 2)
    return float(f"{math.floor(low / step) * step:.12g}"), float(f"{math.ceil(high / step) * step:.12g}")


def percent(log_ratio: float) -> str:
    return f"{math.expm1(abs(log_ratio)):.0%}"


def departure(log_ratio: float) -> str:
    """Such as `16% below`, or for a gross one `3.2 times`."""
    if abs(log_ratio) > math.log(1.95):
        return f"{math.exp(log_ratio):.3g} times"
    return f"{abs(math.expm1(log_ratio)):.0%} {'above' if log_ratio > 0 else 'below'}"


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def statement(field: Field, printed: float | str | None, expected: Expectation) -> str:
    stated = "is missing" if printed is None else f"is printed as {quantity(printed, field)}"
    if isinstance(expected, tuple):
        return f"{label(field.name)} {stated}, expected {_span(*expected, field, printed)}"
    likely = "" if expected is None else f", expected {quantity(expected, field, printed)}"
    return f"{label(field.name)} {stated}{likely}"


def _span(low: float, high: float, field: Field, printed: float | str | None) -> str:
    if field.unit in _FORCE_UNITS and isinstance(printed, float) and was_kgf(printed):
        return f"{_figure(low / NEWTONS_PER_KGF)} to {_figure(high / NEWTONS_PER_KGF)} kgf{field.unit[1:]}"
    return f"{_figure(low)} to {_figure(high)} {field.unit or ''}".rstrip()
