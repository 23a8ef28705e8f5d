"""Every rule, in running order."""

from typing import Any

from ballscrew_checks import schemas
from ballscrew_checks.rules import (
    across,
    axis_parts,
    companions,
    design_tables,
    geometry,
    masses,
    model_codes,
    ratings,
    rigidity,
    siblings,
    speed,
    twins,
    units,
)
from ballscrew_checks.rules.rule import Rule

CATALOG_RULES = (
    units.table_unit,
    schemas.field_bounds,
    model_codes.code_diameter,
    model_codes.code_lead,
    model_codes.code_turns,
    geometry.diameter_order,
    geometry.ball_fits_lead,
    geometry.ball_size_exists,
    geometry.groove_depth,
    geometry.nut_holds_turns,
    ratings.rating_order,
    ratings.one_input_explains_ratings,
    twins.printed_twice,
    twins.same_track,
    ratings.rating_fits_geometry,
    ratings.rating_ratio,
    rigidity.rigidity_fits_contact,
    siblings.scales_with_turns,
    rigidity.preloaded_twin,
    siblings.repeats_misprint,
    masses.shaft_mass,
    masses.shaft_inertia,
    masses.nut_mass,
    speed.speed_within_dn,
    speed.speed_without_dn,
    axis_parts.part_dimensions,
    axis_parts.twin_parts_agree,
    axis_parts.one_bore_to_a_code,
    axis_parts.static_to_dynamic,
    axis_parts.ratings_rise_with_size,
    axis_parts.ratings_fit_size,
    axis_parts.moments_fit_size,
    axis_parts.part_mass,
    companions.shaft_lengths_in_order,
    companions.stock_length,
    companions.option_lengthens_nut,
    companions.screw_suits_support,
    companions.end_fits_support,
    companions.wall_has_thickness,
    design_tables.lengths_contiguous,
    design_tables.diameters_contiguous,
    design_tables.limits_rise,
)
ACROSS_RULES = (across.editions_agree, across.lead_accuracy_agrees)
RULES: dict[str, Rule[Any]] = {rule.name: rule for rule in (*CATALOG_RULES, *ACROSS_RULES)}
GROUPS = {
    "schema": "Values are present and within their declared bounds.",
    "units": "A table's numbers are in the unit that its heading states.",
    "geometry": "Dimensions, masses and the model code agree with each other.",
    "ratings": "Load ratings agree with each other and with the geometry.",
    "rigidity": "Rigidity agrees with the contact model and with the nut's twin.",
    "speed": "Printed speeds keep to the vendor's DN limit.",
    "agreement": "What is printed twice is printed alike.",
    "design_tables": "Ranges are contiguous, and limits run in order.",
}
