"""The fields of what goes with a ball screw: stock lengths, options, supports' fits, shaft ends and small parts."""

from ballscrew_checks.fields import MODEL, PROCESS, VENDOR, Kind, length, number, text

_SCREW = text("model", "The ball screw's model in `ball_screws`.", required=True)
_SUPPORT = text("model", "The support's model in `support_units`.", required=True)
_SIDE = text("side", "Which end of the shaft the support holds.", "fixed", "floating")
_SCREW_DIAMETER = number("screw_diameter_mm", "mm", 1, 300, "Outer diameter of the screw's shaft.", required=True)
_MASS = number("mass_kg", "kg", 1e-4, 500, "Mass of the part.")

STOCK_ITEMS = Kind(
    "stock_items",
    "stock_item_rows",
    "A screw that is stocked in a fixed length.",
    (
        VENDOR,
        text("order_code", "The code to order it by, in Latin capitals and without spaces.", required=True),
        _SCREW,
        PROCESS,
        text("grade", "Accuracy grade, such as C5."),
        text("clearance_class", "The vendor's symbol for its clearance or preload."),
        length("axial_clearance_mm", "Greatest axial clearance.", 0, 2),
        length("stroke_mm", "Travel of the nut.", 1, 30000),
        length("shaft_length_mm", "Overall length of the shaft.", 10, 30000),
        length("code_length_mm", "The length that the order code states.", 10, 30000),
    ),
    ("vendor", "order_code"),
    checked_by=(("shaft_length_mm",), ("stroke_mm", "code_length_mm")),
)

NUT_OPTIONS = Kind(
    "nut_options",
    "nut_option_rows",
    "A wiper or lubricator that a nut can have.",
    (
        VENDOR,
        _SCREW,
        PROCESS,
        text("option", "The vendor's symbol; several that are fitted together are joined by +.", required=True),
        text("availability", "As the table marks it.", "standard", "on request"),
        length("nut_length_mm", "Overall length of the nut with the option.", 3, 1500),
        length("plain_nut_length_mm", "Its length without, from its own table.", 3, 1500),
    ),
    ("vendor", "model", "process", "option"),
    checked_by=(("nut_length_mm",), ("plain_nut_length_mm",)),
)

SUPPORT_FITS = Kind(
    "support_fits",
    "support_fit_rows",
    "A screw diameter that a support is recommended for.",
    (VENDOR, _SUPPORT, _SIDE, _SCREW_DIAMETER, length("bore_mm", "The support's bore.", 1, 200)),
    ("vendor", "model", "screw_diameter_mm"),
    checked_by=(("bore_mm",),),
)

SHAFT_ENDS = Kind(
    "shaft_ends",
    "shaft_end_rows",
    "How the end of a screw is machined for a support.",
    (
        VENDOR,
        _SUPPORT,
        _SIDE,
        _SCREW_DIAMETER,
        length("journal_diameter_mm", "Diameter of the bearing's seat.", 1, 200),
        length("journal_length_mm", "From the shoulder to the end of the seat and its thread, E.", 1, 500),
        text("thread", "The lock nut's thread, such as M12×1."),
        length("drive_diameter_mm", "Diameter of the seat for the coupling at a fixed end, B.", 1, 200),
        length("drive_length_mm", "Length of that seat, F.", 1, 500),
        length("bore_mm", "The support's bore, from its own table.", 1, 200),
    ),
    ("vendor", "model", "screw_diameter_mm"),
    checked_by=(("journal_diameter_mm",), ("bore_mm", "thread")),
)

NUT_BRACKETS = Kind(
    "nut_brackets",
    "nut_bracket_rows",
    "A housing that bolts a flanged nut to the carriage.",
    (
        VENDOR,
        MODEL,
        length("bore_mm", "Diameter of the hole for the nut's body.", 3, 600),
        length("bolt_circle_mm", "Pitch circle of the holes for the nut's flange.", 4, 800),
        length("length_mm", "Length along the shaft."),
        text("screw_models", "The screws or sizes that it fits, as printed."),
        _MASS,
    ),
    ("vendor", "model"),
    checked_by=(("bore_mm",), ("bolt_circle_mm",)),
)

LOCK_NUTS = Kind(
    "lock_nuts",
    "lock_nut_rows",
    "The nut that clamps a fixed support's bearing on the shaft.",
    (
        VENDOR,
        MODEL,
        text("thread", "Its thread, such as M12×1."),
        length("outer_diameter_mm", "Outer diameter."),
        length("length_mm", "Length along the shaft."),
        _MASS,
    ),
    ("vendor", "model"),
    checked_by=(("thread",), ("outer_diameter_mm",)),
)

COMPANION_KINDS = (STOCK_ITEMS, NUT_OPTIONS, SUPPORT_FITS, SHAFT_ENDS, NUT_BRACKETS, LOCK_NUTS)
