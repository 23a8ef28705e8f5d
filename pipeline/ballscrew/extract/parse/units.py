"""The units that headings may name, and their factors to the units of the fields."""

from ballscrew_checks.fields import NEWTONS_PER_KGF

_FORCES = {
    "N": 1.0,
    "kN": 1000.0,
    "daN": 10.0,
    "hN": 100.0,
    "kgf": NEWTONS_PER_KGF,
    "lbf": 4.4482216,
    "kip": 4448.2216,
    "tf": 1000 * NEWTONS_PER_KGF,
}

FACTORS: dict[str, dict[str, float]] = {
    # Over a load column, kg can only mean kgf.
    "N": {**_FORCES, "kg": NEWTONS_PER_KGF},
    # Over a rigidity, N·m is N/m from a column name that could hold no slash.
    "N/µm": {**{f"{force}/µm": factor for force, factor in _FORCES.items()}, "N/mm": 0.001, "N/m": 1e-6, "N·m": 1e-6},
    "N·m": {"N·m": 1.0, "kN·m": 1000.0, "kgf·m": NEWTONS_PER_KGF, "kgf·cm": NEWTONS_PER_KGF / 100},
    "mm": {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4},
    "µm": {"µm": 1.0, "mm": 1000.0},
    "kg": {"kg": 1.0, "g": 0.001, "lbf": 0.45359237},
    "kg/m": {"kg/m": 1.0, "g/m": 0.001, "lb/ft": 1.4881639},
    "kg·cm²": {"kg·cm²": 1.0},
    "kg·cm²/mm": {"kg·cm²/mm": 1.0, "kg·cm²/m": 0.001, "kg·mm²/m": 1e-5},
    "rpm": {"rpm": 1.0},
}
"""By the field's unit, then the printed one."""


LIKELY_LOAD_UNITS = ("N", "kgf", "kN")
"""What a load that states no unit may be in."""
FORCE_UNITS = frozenset(_FORCES)


def convert(value: float, printed_unit: str, field_unit: str) -> float:
    # Rounding drops the binary noise of 5.3 * 1000.
    return float(f"{value * FACTORS[field_unit][printed_unit]:.12g}")
