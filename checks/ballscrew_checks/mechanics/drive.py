"""Speed, torque and inertia at the screw."""

import math

from ballscrew_checks.mechanics.values import Values


def screw_speed_rpm(speed_m_s: Values, lead_mm: Values) -> Values:
    return speed_m_s * 60_000 / lead_mm


def travel_per_radian_m(lead_mm: Values) -> Values:
    return lead_mm / (2000 * math.pi)


def load_torque_nm(load_n: Values, lead_mm: Values, efficiency: float) -> Values:
    return load_n * travel_per_radian_m(lead_mm) / efficiency


def back_drive_torque_nm(load_n: Values, lead_mm: Values, efficiency: float) -> Values:
    """What a load turns the screw with. Friction now works against the load."""
    return load_n * travel_per_radian_m(lead_mm) * efficiency


def preload_torque_nm(preload_n: Values, lead_mm: Values, ball_center_diameter_mm: Values) -> Values:
    lead_angle_tangent = lead_mm / (math.pi * ball_center_diameter_mm)
    return 0.05 * lead_angle_tangent**-0.5 * preload_n * travel_per_radian_m(lead_mm)


def mass_inertia_kg_m2(mass_kg: Values, lead_mm: Values) -> Values:
    """A sliding mass as the screw feels it."""
    return mass_kg * travel_per_radian_m(lead_mm) ** 2
