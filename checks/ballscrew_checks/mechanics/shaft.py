"""What a steel screw shaft can bear: buckling, stress, whirling and stretch."""

import math
from dataclasses import dataclass

from ballscrew_checks.fields import NEWTONS_PER_KGF
from ballscrew_checks.mechanics.geometry import STEEL_KG_PER_MM3
from ballscrew_checks.mechanics.values import Values

YOUNG_N_PER_MM2 = 2.06e5
TENSILE_N_PER_MM2 = 147
SHEAR_N_PER_MM2 = 49
EXPANSION_PER_K = 12e-6


@dataclass(frozen=True)
class Mounting:
    """Coefficients rounded as catalogs print them, so that results can be compared with a vendor's."""

    buckling: float
    """Half of Euler's load, for safety."""
    whirling: float
    """0.8 of the first bending frequency."""
    stiffness: float
    """A shaft held at both ends is softest in the middle, where two half lengths share the load."""
    sag: float
    """The greatest deflection under its own weight w, in w L⁴ / E I."""


MOUNTINGS = {
    "fixed-free": Mounting(1.3, 3.4, 1, 1 / 8),
    "supported-supported": Mounting(5, 9.7, 1, 5 / 384),
    "fixed-supported": Mounting(10, 15.1, 1, 1 / 185),
    "fixed-fixed": Mounting(20, 21.9, 4, 1 / 384),
}


def _section_mm2(diameter_mm: Values) -> Values:
    return math.pi / 4 * diameter_mm**2


def buckling_load_n(root_diameter_mm: Values, span_mm: Values, mounting: str) -> Values:
    return MOUNTINGS[mounting].buckling * root_diameter_mm**4 / span_mm**2 * 1e4


def tensile_limit_n(root_diameter_mm: Values) -> Values:
    return TENSILE_N_PER_MM2 * _section_mm2(root_diameter_mm)


def critical_speed_rpm(root_diameter_mm: Values, span_mm: Values, mounting: str) -> Values:
    return MOUNTINGS[mounting].whirling * root_diameter_mm / span_mm**2 * 1e7


def dn_speed_rpm(dn_limit: Values, ball_center_diameter_mm: Values) -> Values:
    return dn_limit / ball_center_diameter_mm


def shaft_rigidity_n_per_um(root_diameter_mm: Values, span_mm: Values, mounting: str) -> Values:
    """With the nut where the shaft is softest."""
    return MOUNTINGS[mounting].stiffness * _section_mm2(root_diameter_mm) * YOUNG_N_PER_MM2 / (1000 * span_mm)


def thermal_growth_mm(temperature_rise_k: Values, length_mm: Values) -> Values:
    return EXPANSION_PER_K * temperature_rise_k * length_mm


def thermal_thrust_n(temperature_rise_k: Values, root_diameter_mm: Values) -> Values:
    """Between rigid bearings. A pretension of this size takes up the growth."""
    return EXPANSION_PER_K * temperature_rise_k * YOUNG_N_PER_MM2 * _section_mm2(root_diameter_mm)


def sag_mm(shaft_diameter_mm: Values, root_diameter_mm: Values, span_mm: Values, mounting: str) -> Values:
    """Lying level, with the weight of a full bar and the stiffness of the root, and no help from the nut."""
    weight_n_per_mm = NEWTONS_PER_KGF * STEEL_KG_PER_MM3 * _section_mm2(shaft_diameter_mm)
    second_moment_mm4 = math.pi / 64 * root_diameter_mm**4
    return MOUNTINGS[mounting].sag * weight_n_per_mm * span_mm**4 / (YOUNG_N_PER_MM2 * second_moment_mm4)


def equivalent_torque_nm(torque_nm: Values, bending_moment_nm: Values) -> Values:
    """Steel takes twice the stress in bending, so the equivalent moment never asks for a thicker end than this."""
    return (torque_nm**2 + bending_moment_nm**2) ** 0.5


def torque_limit_nm(diameter_mm: Values) -> Values:
    return SHEAR_N_PER_MM2 * math.pi * diameter_mm**3 / 16_000


def min_shaft_end_diameter_mm(torque_nm: Values, bending_moment_nm: Values) -> Values:
    return (equivalent_torque_nm(torque_nm, bending_moment_nm) / torque_limit_nm(1)) ** (1 / 3)


def bearing_rigidity_n_per_um(preload_n: float, ball_diameter_mm: float, balls: int, contact_angle_deg: float) -> float:
    """Of a preloaded pair of angular contact ball bearings."""
    sine = math.sin(math.radians(contact_angle_deg))
    deflection_um = 0.45 / sine * ((preload_n / (balls * sine)) ** 2 / ball_diameter_mm) ** (1 / 3)
    return 3 * preload_n / deflection_um
