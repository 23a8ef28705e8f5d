"""The fields of the parts around a ball screw."""

from ballscrew_checks.fields import ATTRIBUTES, MODEL, SERIES, VARIANT, VENDOR, Kind, length, number, text

_NAMED = (VENDOR, SERIES, MODEL, VARIANT)
_IDENTITY = ("vendor", "model", "variant")
_MASS = number("mass_kg", "kg", 1e-4, 500, "Mass of the part.")
_STATIC_LOAD = number("static_load_n", "N", 10, 1e7, "Basic static load rating.")
_ENVELOPE = (length("width_mm", "Overall width."), length("height_mm", "Overall height."))

LINEAR_GUIDES = Kind(
    "linear_guides",
    "linear_guide_rows",
    "A guide block on its profiled rail.",
    (
        *_NAMED,
        length("size_mm", "The size in the model code.", 1, 200),
        number("dynamic_load_n", "N", 10, 5e6, "Basic dynamic load rating for 50 km of travel."),
        number("dynamic_load_100km_n", "N", 10, 5e6, "Basic dynamic load rating for 100 km of travel."),
        _STATIC_LOAD,
        number("roll_moment_nm", "N·m", 0.05, 1e6, "Permissible static moment about the rail."),
        number("pitch_moment_nm", "N·m", 0.05, 1e6, "Permissible static pitching moment of one block."),
        number("yaw_moment_nm", "N·m", 0.05, 1e6, "Permissible static yawing moment of one block."),
        length("height_mm", "Height of the block on its rail."),
        length("block_width_mm", "Width of the block."),
        length("block_length_mm", "Overall length of the block."),
        length("rail_width_mm", "Width of the rail."),
        length("rail_height_mm", "Height of the rail."),
        length("rail_pitch_mm", "Distance between the rail's bolt holes."),
        number("block_mass_kg", "kg", 1e-4, 200, "Mass of the block."),
        number("rail_mass_kg_per_m", "kg/m", 0.01, 200, "Mass of the rail per metre."),
        ATTRIBUTES,
    ),
    _IDENTITY,
    checked_by=(("dynamic_load_n",), ("size_mm", "static_load_n")),
)

SUPPORT_UNITS = Kind(
    "support_units",
    "support_unit_rows",
    "A bearing housing for one end of a ball screw.",
    (
        *_NAMED,
        text("side", "Which end of the shaft it holds.", "fixed", "floating"),
        text("bearing", "The bearing inside, as printed."),
        length("bore_mm", "Diameter of the shaft end that it takes.", 1, 200),
        number("dynamic_load_n", "N", 10, 5e6, "Basic dynamic load rating: axial if fixed, radial if floating."),
        _STATIC_LOAD,
        number("permissible_load_n", "N", 10, 5e6, "Greatest static axial load."),
        number("rigidity_n_per_um", "N/µm", 1, 1e4, "Axial rigidity."),
        text("screw_diameters", "The screw diameters that it fits, as printed."),
        length("min_screw_diameter_mm", "The smallest screw that it fits.", 1, 300),
        length("max_screw_diameter_mm", "The largest screw that it fits.", 1, 300),
        *_ENVELOPE,
        length("length_mm", "Length along the shaft."),
        _MASS,
        ATTRIBUTES,
    ),
    _IDENTITY,
    checked_by=(("dynamic_load_n",), ("bore_mm", "static_load_n")),
)

LINEAR_BEARINGS = Kind(
    "linear_bearings",
    "linear_bearing_rows",
    "A ball bushing for a round shaft, bare or in a block.",
    (
        *_NAMED,
        length("bore_mm", "Diameter of the shaft that it runs on.", 1, 200),
        length("outer_diameter_mm", "Outer diameter of a bushing."),
        length("length_mm", "Length along the shaft."),
        *_ENVELOPE,
        number("ball_rows", None, 2, 12, "Number of ball circuits."),
        number("dynamic_load_n", "N", 10, 1e6, "Basic dynamic load rating."),
        _STATIC_LOAD,
        _MASS,
        ATTRIBUTES,
    ),
    _IDENTITY,
    checked_by=(("dynamic_load_n",), ("bore_mm", "static_load_n")),
)

OTHER_PARTS = Kind(
    "other_parts",
    "other_part_rows",
    "Any other table with a model column: brackets, lock nuts, shafts, rails and option dimensions.",
    (*_NAMED, text("kind", "What the part is, from the table's title."), _MASS, ATTRIBUTES),
    ("vendor", "model", "kind", "variant"),
)
