"""The fields of the design tables that sizing queries."""

from ballscrew_checks.fields import MODEL, PROCESS, VENDOR, Kind, length, number, text

_APPLIES_TO = text("applies_to", "The series or standard (DIN, ISO) that the table is limited to; null for all.")
_DIAMETERS = (
    length("diameter_from_mm", "Smallest shaft diameter that the row covers.", 1, 300),
    length("diameter_to_mm", "Largest shaft diameter that the row covers; null for no limit.", 1, 300),
)

LEAD_ACCURACY = Kind(
    "lead_accuracy",
    "lead_accuracy_rows",
    "Permissible travel error by grade and thread length.",
    (
        VENDOR,
        text("grade", "Accuracy grade, such as C5.", required=True),
        length("length_over_mm", "Threads longer than this; null in the first range and per 300 mm.", 0, 30000),
        length("length_up_to_mm", "Threads up to this length; null in the row of figures per 300 mm.", 1, 30000),
        number("travel_error_um", "µm", 0.5, 2000, "Representative travel error, ±E."),
        number("fluctuation_um", "µm", 0.5, 2000, "Fluctuation over the thread's length, e."),
        number("error_per_300mm_um", "µm", 0.5, 2000, "Error in any 300 mm, e300; C7 and up state nothing else."),
        number("fluctuation_per_turn_um", "µm", 0.5, 2000, "Fluctuation in one turn of the shaft, e2π."),
    ),
    ("vendor", "grade", "length_over_mm", "length_up_to_mm"),
    checked_by=(("travel_error_um", "fluctuation_um", "error_per_300mm_um"),),
)

AXIAL_CLEARANCE = Kind(
    "axial_clearance",
    "axial_clearance_rows",
    "Greatest axial clearance by shaft diameter and process.",
    (
        VENDOR,
        PROCESS,
        _APPLIES_TO,
        text("clearance_class", "The vendor's symbol, where clearance is ordered by class."),
        *_DIAMETERS,
        length("max_clearance_mm", "Greatest axial clearance.", 0, 2),
    ),
    ("vendor", "process", "applies_to", "clearance_class", "diameter_from_mm", "diameter_to_mm"),
    checked_by=(("diameter_from_mm",), ("max_clearance_mm",)),
)

MAX_SHAFT_LENGTHS = Kind(
    "max_shaft_lengths",
    "max_shaft_length_rows",
    "The longest shaft made, by diameter and grade.",
    (
        VENDOR,
        PROCESS,
        _APPLIES_TO,
        text("grade", "Accuracy grade, such as C5; null where one length holds for all."),
        text("clearance_class", "Set where the limit holds only for a screw ordered in this class of clearance."),
        *_DIAMETERS,
        length("lead_mm", "Set where the limit is printed for the shaft of one lead.", 0.5, 200),
        length("max_length_mm", "Greatest overall length.", 20, 30000),
    ),
    ("vendor", "process", "applies_to", "grade", "clearance_class", "diameter_from_mm", "diameter_to_mm", "lead_mm"),
    checked_by=(("diameter_from_mm",), ("max_length_mm",)),
)

WEIGHTS = Kind(
    "weights",
    "weight_rows",
    "Masses that a vendor prints apart from its product tables.",
    (
        VENDOR,
        MODEL,
        number("nut_mass_kg", "kg", 0.001, 1000, "Mass of the nut."),
        number("shaft_mass_kg_per_m", "kg/m", 0.005, 600, "Mass of the shaft per metre."),
    ),
    ("vendor", "model"),
)

DESIGN_KINDS = (LEAD_ACCURACY, AXIAL_CLEARANCE, MAX_SHAFT_LENGTHS, WEIGHTS)
