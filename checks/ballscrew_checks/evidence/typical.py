"""What a value typically is for a part of that size, roughly enough to tell one unit from another.

The factors for guides, supports and bushings are the middle of the shipped catalogs, whose rows lie within a factor
of 2.3 of them.
"""

import math
from collections.abc import Callable

from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS, RIGIDITY, STATIC, nut_of
from ballscrew_checks.mechanics.geometry import STEEL_KG_PER_MM3, cylinder_mass_kg, shaft_inertia_kg_cm2_per_mm
from ballscrew_checks.rules.rule import Row

MOMENTS = ("roll_moment_nm", "pitch_moment_nm", "yaw_moment_nm")
# The sides of the box around a part, and the share of it that steel of the same mass would fill; a rail is 1 m long.
_BOXES = {
    "block_mass_kg": (("block_width_mm", "height_mm", "block_length_mm"), 0.38),
    "rail_mass_kg_per_m": (("rail_width_mm", "rail_height_mm"), 0.82 * 1000),
    "mass_kg": (("width_mm", "height_mm", "length_mm"), 0.4),
}
_FILLED_TUBE = 0.5
Estimates = dict[str, float]


def size_of(row: Row) -> float | None:
    """The size of a guide, or the bore of a support or bushing, in mm."""
    size = row["size_mm"] or row["rail_width_mm"] or row["bore_mm"]
    return size if size and size > 0 else None


def nut_envelope_mass_kg(row: Row) -> float | None:
    """The nut's body and flange as solid steel, less the shaft."""
    shaft, length = row["shaft_diameter_mm"] or row["nominal_diameter_mm"], row["nut_length_mm"]
    body, flange = row["nut_diameter_mm"], row["flange_diameter_mm"]
    if not (shaft and length and body) or not 0 < shaft < body or length < 0:
        return None
    mass = cylinder_mass_kg(body, length) - cylinder_mass_kg(shaft, length)
    if flange and flange > body:
        thickness = min(abs(row["flange_thickness_mm"] or 0.14 * flange), length)
        mass += cylinder_mass_kg(flange, thickness) - cylinder_mass_kg(body, thickness)
    return mass


def usual_mass_kg(row: Row, name: str) -> float | None:
    """For a part other than a screw, from the box or tube around it."""
    if name == "mass_kg" and row["outer_diameter_mm"] and row["length_mm"]:
        return _FILLED_TUBE * cylinder_mass_kg(row["outer_diameter_mm"], row["length_mm"])
    sides, filled = _BOXES[name]
    lengths = [row[side] for side in sides]
    return filled * STEEL_KG_PER_MM3 * math.prod(lengths) if all(lengths) else None


def _ball_screw(row: Row) -> Estimates:
    nut = nut_of(row)
    if nut is None:
        return {}
    estimates = {name: nut.computed(name) for name in RATINGS}
    # From the computed Ca, as the printed one may be in the wrong unit too.
    estimates[RIGIDITY] = nut.rigidity_at(estimates[DYNAMIC])
    estimates["shaft_mass_kg_per_m"] = 0.9 * cylinder_mass_kg(nut.size[0], 1000)
    estimates["shaft_inertia_kg_cm2_per_mm"] = shaft_inertia_kg_cm2_per_mm(nut.size[0])
    if envelope := nut_envelope_mass_kg(row):
        estimates["nut_mass_kg"] = envelope
    return estimates


def _guide(row: Row) -> Estimates:
    if not (size := size_of(row)):
        return {}
    dynamic_n, static_n = 42 * size**2, 62 * size**2
    loads = {DYNAMIC: dynamic_n, "dynamic_load_100km_n": 0.8 * dynamic_n, STATIC: static_n}
    return loads | dict.fromkeys(MOMENTS, 0.45 * static_n * size / 1000) | {"block_mass_kg": 4e-5 * size**3}


def _support(row: Row) -> Estimates:
    # A fixed support's static rating may be the axial one, which is up to five times the radial.
    static = 90 if row["side"] == "floating" else 190
    return {DYNAMIC: 165 * bore**1.5, STATIC: static * bore**1.5} if (bore := size_of(row)) else {}


def _bushing(row: Row) -> Estimates:
    bore = size_of(row)
    return {DYNAMIC: 15 * bore**1.5, STATIC: 26 * bore**1.5, "mass_kg": 3e-5 * bore**3} if bore else {}


TYPICAL: dict[str, Callable[[Row], Estimates]] = {
    "ball_screws": _ball_screw,
    "linear_guides": _guide,
    "support_units": _support,
    "linear_bearings": _bushing,
}
