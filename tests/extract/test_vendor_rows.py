"""Rows of vendors' converted catalogs, model-labelled from the text itself."""

import pytest

from ballscrew.extract.catalog import extract_catalog
from tests.extract.test_scattered import KGF

SCREW = ("nominal_diameter_mm", "lead_mm", "dynamic_load_n", "static_load_n")
NUT = (*SCREW, "nut_diameter_mm", "nut_length_mm", "flange_diameter_mm", "bolt_circle_mm")
GUIDE = ("dynamic_load_n", "static_load_n")
BLOCK = (*GUIDE, "height_mm", "block_width_mm", "block_length_mm", "rail_width_mm")
BUSHING = ("bore_mm", "outer_diameter_mm", "dynamic_load_n", "static_load_n")
PRINTED = {
    "iyp_sci_zh.txt": {
        "SCI01604-4": (SCREW, 16, 4, 640 * KGF, 1340 * KGF),
        "SCI02510-4": (SCREW, 25, 10, 1944 * KGF, 3877 * KGF),
        "SCI08010-4": (SCREW, 80, 10, 5620 * KGF, 21300 * KGF),
    },
    "tbi_sfnu.md": {
        "SFNU01610-3": (SCREW, 16, 10, 1103 * KGF, 2401 * KGF),
        "SFNU04010-4": (SCREW, 40, 10, 5399 * KGF, 15500 * KGF),
        "SFU01204-4": (SCREW, 12, 4, 902 * KGF, 1884 * KGF),
        "SFU10020-4": (SCREW, 100, 20, 14303 * KGF, 60698 * KGF),
    },
    "hiwin_compact.md": {
        "R16-05T3-FSIDIN": (NUT, 16, 5, 7320, 12470, 28, 40, 48, 38),
        "DEB3210-R-4EF": (NUT, 32, 10, 40900, 63200, 50, 85, 80, 65),
        "HGH25CA": (BLOCK, 26480, 56190, 40, 48, 84, 23),
        "HGH25HA": (BLOCK, 32750, 76000, 40, 48, 104.6, 23),
    },
    "skf_bushings_ru.md": {
        "LBBR8": (BUSHING, 8, 15, 490, 355),
        "LBBR10-2LS": (BUSHING, 10, 17, 585, 415),
        "LBCR20A": (BUSHING, 20, 32, 2240, 2040),
    },
    "technix_rails_ru.md": {
        "HGW-15-CC-ZAH": (GUIDE, 11400, 16970),
        "HGW-55-HG-ZA-H": (GUIDE, 163600, 244400),
        "MGN7C": (GUIDE, 980, 1240),
        "MGN15H": (GUIDE, 6370, 9110),
        "RGH-20-HA": (GUIDE, 26900, 63000),
    },
}


@pytest.mark.parametrize("name", PRINTED)
def test_rows_hold_what_the_text_prints(shared, name):
    tables = extract_catalog(shared / "vendors" / name).tables
    rows = [row for kind in ("ball_screw", "linear_guide", "linear_bearing") for row in tables[f"{kind}_rows"]]
    for model, (fields, *values) in PRINTED[name].items():
        found = [[row[field] for field in fields] for row in rows if row["model"] == model]
        assert found == [pytest.approx(values)], model
