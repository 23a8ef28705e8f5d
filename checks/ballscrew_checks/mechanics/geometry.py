"""The shape and mass of a steel shaft, its nut and the balls between them."""

import math

STEEL_KG_PER_MM3 = 7.85e-6
# Ball circle less root diameter, in balls: 1.07 to 1.16 on the 104 rows that print all three.
GROOVE_DEPTH_IN_BALLS = 1.12
# Ball circle less shaft diameter, in balls: 0.19 to 0.28 on the same rows.
BALL_CIRCLE_RISE_IN_BALLS = 0.25


def ball_from_groove_mm(ball_center_diameter_mm: float, root_diameter_mm: float) -> float:
    return (ball_center_diameter_mm - root_diameter_mm) / GROOVE_DEPTH_IN_BALLS


def ball_from_thread_mm(shaft_diameter_mm: float, root_diameter_mm: float) -> float:
    """Rougher than from the ball circle, as makers cut the crest to different heights."""
    return (shaft_diameter_mm - root_diameter_mm) / (GROOVE_DEPTH_IN_BALLS - BALL_CIRCLE_RISE_IN_BALLS)


def typical_ball_mm(shaft_diameter_mm: float, lead_mm: float) -> float:
    """A guess for a table that prints neither ball nor groove: the lead limits the ball, and so does the shaft."""
    return min(0.62 * lead_mm, 0.17 * shaft_diameter_mm + 0.3)


def typical_ball_center_diameter_mm(shaft_diameter_mm: float, ball_diameter_mm: float) -> float:
    return shaft_diameter_mm + BALL_CIRCLE_RISE_IN_BALLS * ball_diameter_mm


def cylinder_mass_kg(diameter_mm: float, length_mm: float) -> float:
    return STEEL_KG_PER_MM3 * math.pi / 4 * diameter_mm**2 * length_mm


def shaft_inertia_kg_cm2_per_mm(diameter_mm: float) -> float:
    return cylinder_mass_kg(diameter_mm, 1) * (diameter_mm / 10) ** 2 / 8
