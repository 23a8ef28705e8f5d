"""The units that end the names of duty keys and results."""

import math
from functools import lru_cache

from ballscrew_checks.fields import NEWTONS_PER_KGF

# Longer endings stand before those that they end in.
_SYMBOLS = {
    "_kg_cm2_per_mm": "kg·cm²/mm",
    "_n_per_um": "N/µm",
    "_per_min": "/min",
    "_per_rev": "/rev",
    "_kg_cm2": "kg·cm²",
    "_kg_m2": "kg·m²",
    "_m_s2": "m/s²",
    "_m_s": "m/s",
    "_percent": "%",
    "_cycles": "cycles",
    "_arcsec": "″",
    "_deg": "°",
    "_rpm": "rpm",
    "_rev": "rev",
    "_hrc": "HRC",
    "_nm": "N·m",
    "_mm": "mm",
    "_um": "µm",
    "_km": "km",
    "_kg": "kg",
    "_hz": "Hz",
    "_w": "W",
    "_n": "N",
    "_h": "h",
    "_s": "s",
    "_c": "°C",
    "_k": "K",
}
_OTHER_UNITS = {
    "_n": {"_kgf": NEWTONS_PER_KGF, "_kn": 1000.0},
    "_m_s": {"_m_min": 1 / 60, "_mm_s": 1e-3},
    "_m_s2": {"_mm_s2": 1e-3},
}
# Wear, grease and age end a screw's life long before fatigue would at such figures.
_MOST_CREDIBLE = {"h": 1e6, "km": 1e6, "rev": 1e11, "cycles": 1e9}
_GREATEST_MARGIN = 1000


@lru_cache(maxsize=1024)
def _ending(name: str) -> str:
    return next((ending for ending in _SYMBOLS if name.endswith(ending)), "")


def unit_of(name: str) -> str:
    return _SYMBOLS.get(_ending(name), "")


def without_unit(name: str) -> str:
    return name.removesuffix(_ending(name))


def other_spellings(key: str) -> dict[str, float]:
    """The same key in other units, each with the factor to the key's own."""
    return {without_unit(key) + ending: factor for ending, factor in _OTHER_UNITS.get(_ending(key), {}).items()}


def number_text(value: float) -> str:
    """Four significant figures, with an exponent only where the digits would be hard to count."""
    size = abs(value)
    if 1000 <= size < 1e7:
        return f"{value:,.0f}"
    if size >= 1e7 or 0 < size < 1e-3:
        return f"{value:.3g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    return f"{value + 0.0:.4g}"


def readable(value: object, unit: str) -> str:
    """A result for people to read, without its unit. A life beyond belief is given as a bound."""
    if not isinstance(value, int | float) or isinstance(value, bool):
        return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    most = _MOST_CREDIBLE.get(unit, math.inf)
    return f"> {number_text(most)}" if value > most else number_text(value)


def margin_text(margin: float | None) -> str:
    """A shortfall is never rounded up to 1."""
    if margin is None:
        return ""
    return (
        f"> {_GREATEST_MARGIN:,}"
        if margin > _GREATEST_MARGIN
        else f"{min(margin, 0.99) if margin < 1 - 1e-9 else margin:,.2f}"
    )


def quantity_text(value: float, unit: str) -> str:
    return f"{readable(value, unit)} {unit}".rstrip()
