"""Stock items, options, supports' fits and details, on made-up catalogs."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew.extract.companions.series_runs import ListedRow, series_of_rows
from ballscrew.extract.parse.threads import thread

SCREWS = """
    Model | d | Lead | Nut length | Ca (kN) | C0a (kN)
    XA1605-4 | 16 | 5 | 50 | 13.5 | 29.9
    XA2005-4 | 20 | 5 | 51 | 15.2 | 38
    XA2505-4 | 25 | 5 | 52 | 17 | 48
    XB1605-4 | 16 | 5 | 100 | 13.5 | 29.9
    XB2005-4 | 20 | 5 | 102 | 15.2 | 38
    XB3205-4 | 32 | 5 | 104 | 19 | 62
"""


def listed(extraction, table, *names):
    return [tuple(row[name] for name in names) for row in extraction.tables[table]]


def test_stock_items_share_merged_lengths_by_their_codes_and_get_their_class_back(read):
    extraction = read(f"""{SCREWS}
    Axial clearance
    Clearance symbol | G0 | G2
    Axial clearance | 0 or less | 0 to 0.02

    Model | Stroke | Shaft length L1 | Shaft length L3
    XA 1605-4G0+300LC3 | 150 | 220 | 300
    XA 1605-462+300LC7 | | |
    XA 1605-4G0+400LC5 | 250 | 320 | 400
    """)
    names = ("order_code", "model", "grade", "axial_clearance_mm", "stroke_mm", "shaft_length_mm")
    assert listed(extraction, "stock_item_rows", *names) == [
        ("XA1605-4G0+300LC3", "XA1605-4", "C3", 0, 150, 300),
        ("XA1605-4G2+300LC7", "XA1605-4", "C7", 0.02, 150, 300),
        ("XA1605-4G0+400LC5", "XA1605-4", "C5", 0, 250, 400),
    ]
    assert extraction.tables["other_part_rows"] == []


def test_a_stock_list_with_columns_for_grade_and_clearance(read):
    extraction = read(f"""{SCREWS}
    Order code | Accuracy grade | Axial clearance | Stroke | Overall length
    XA2005-4-S1 | C5 | 0.01 | 300 | 450
    XA2005-4-S2 | C7 | 0.05 | 500 | 650
    """)
    names = ("model", "grade", "axial_clearance_mm", "stroke_mm", "shaft_length_mm")
    assert listed(extraction, "stock_item_rows", *names) == [
        ("XA2005-4", "C5", 0.01, 300, 450),
        ("XA2005-4", "C7", 0.05, 500, 650),
    ]


def test_options_find_their_series_though_its_cell_is_misplaced_or_lost(read):
    extraction = read(f"""{SCREWS}
    Model | | Option WW | Option QZ | Dimensions with WW | Protrusion of QZ | Dimensions with QZ and WW
    | 1605-4 | ○ | △ | 50 | 25 | 100
    | 2005-4 | ○ | × | 51 | — | —
    XA | 2505-4 | × | ○ | — | 28 | 108
    1605-4 | ○ | ○ | 100 | 25 | (150) |
    3205-4 | ○ | × | 104 | — | — |
    """)
    assert listed(extraction, "nut_option_rows", "model", "option", "availability", "nut_length_mm") == [
        ("XA1605-4", "WW", "standard", 50),
        ("XA1605-4", "QZ", "on request", None),
        ("XA1605-4", "QZ+WW", "on request", 100),
        ("XA2005-4", "WW", "standard", 51),
        ("XA2505-4", "QZ", "standard", 108),
        ("XB1605-4", "WW", "standard", 100),
        ("XB1605-4", "QZ", "standard", None),
        ("XB3205-4", "WW", "standard", 104),
    ]


def test_a_size_that_two_series_could_have_gets_neither():
    assert series_of_rows([ListedRow({"A": 0, "B": 0}, False)]) == [None]


@given(st.lists(st.integers(1, 6), min_size=1, max_size=5))
def test_one_row_that_only_its_series_has_settles_a_whole_run(lengths):
    everywhere = dict.fromkeys(range(len(lengths)), 0.0)
    runs = [(series, at) for series, length in enumerate(lengths) for at in range(length)]
    steps = [ListedRow({series: 0.0} if at == 0 else everywhere, at == 0) for series, at in runs]
    assert series_of_rows(steps) == [series for series, _ in runs]


SUPPORTS = """
    Support unit model | Bore | Ca (kN) | A | B | E | H | L
    BK10 | 10 | 6.1 | 60 | 46 | 30 | 39 | 25
    BK12 | 12 | 6.7 | 60 | 46 | 30 | 43 | 25
"""


def test_fits_shaft_ends_and_the_envelope_of_supports(read):
    extraction = read(f"""{SUPPORTS}
    Model | Screw diameter | Journal | B | E | F | M
    BK10 | 14 | 10 | 8 | 39 | 15 | M10x1
    BK12 | φ16, φ18 | 12 | 10 | 39 | 15 | M12x1
    """)
    names = ("model", "screw_diameter_mm", "journal_diameter_mm", "thread", "drive_diameter_mm")
    assert listed(extraction, "shaft_end_rows", *names) == [
        ("BK10", 14, 10, "M10×1", 8),
        ("BK12", 16, 12, "M12×1", 10),
        ("BK12", 18, 12, "M12×1", 10),
    ]
    names = ("min_screw_diameter_mm", "max_screw_diameter_mm", "width_mm", "height_mm", "length_mm")
    assert listed(extraction, "support_unit_rows", *names) == [(14, 14, 60, 39, 25), (16, 18, 60, 43, 25)]
    assert extraction.tables["support_unit_rows"][0]["attributes"]["B"] == "46"


def test_bolt_holes_oil_holes_and_an_estimated_root(read):
    extraction = read("""
    Model | d | Lead | Da | D | A | W | X | Q | Axial clearance | Ca (kN) | C0a (kN)
    XA1605-4 | 16 | 5 | 3.175 | 28 | 48 | 38 | 5.5 | M6x1P | 0.05 | 13.5 | 29.9
    XA4010-4 | 40 | 10 | 6.35 | 63 | 93 | 78 | 9 | PT 1/8 | 0.1 | 53 | 152
    """)
    names = ("bolt_hole_mm", "oil_hole", "axial_clearance_mm", "root_diameter_estimate_mm", "root_diameter_mm")
    assert listed(extraction, "ball_screw_rows", *names) == [
        (5.5, "M6×1", 0.05, 12.8, None),
        (9, "PT1/8", 0.1, 33.6, None),
    ]


@pytest.mark.parametrize("text", ["M", "1/8", "6", "M6 deep 10"])
def test_what_is_no_thread(text):
    assert thread(text) is None


def test_a_column_with_no_heading_or_a_shared_one_stays_in_the_source_values(read):
    extraction = read("""
    Model | Lead | Ca (kN) | C0a (kN) | Colour | T | T |
    XA1605-4 | 5 | 13.5 | 29.9 | red | 1 | 2 | 77
    XA2005-4 | 5 | 15.2 | 38 | blue | 3 | 4 | 78
    """)
    assert extraction.tables["ball_screw_rows"][0]["attributes"] == {"Colour": "red"}
    kept = {
        value["printed_text"] for value in extraction.tables["source_values"] if value["field"].startswith("unplaced.")
    }
    assert kept == {"1", "2", "3", "4", "77", "78"}
