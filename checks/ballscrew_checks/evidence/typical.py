"""What a value typically is for a ball screw of that size, roughly enough to tell one unit from another."""

from collections.abc import Callable

from ballscrew_checks.evidence.nuts import DYNAMIC, RATINGS, RIGIDITY, nut_of
from ballscrew_checks.mechanics.geometry import cylinder_mass_kg, shaft_inertia_kg_cm2_per_mm
from ballscrew_checks.rules.rule import Row

Estimates = dict[str, float]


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


TYPICAL: dict[str, Callable[[Row], Estimates]] = {"ball_screws": _ball_screw}
