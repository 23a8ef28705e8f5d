"""Tables in forms that the bundled catalogs do not have."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew_checks.kinds.design_tables import DESIGN_KINDS
from tests.extract.design_tables.tables import grid, lengths_listed, read, table

ACCURACY = ("grade", "length_over_mm", "length_up_to_mm", "travel_error_um", "fluctuation_um")
LENGTHS = ("grade", "diameter_from_mm", "diameter_to_mm", "max_length_mm")
CLEARANCE = ("process", "clearance_class", "diameter_from_mm", "diameter_to_mm", "max_clearance_mm")
TWO_GRADES = {("C3", None, 100, 8, 8), ("C5", None, 100, 18, 18), ("C3", 100, 200, 10, 8), ("C5", 100, 200, 20, 18)}


@pytest.mark.parametrize(
    "text",
    [
        "Thread length|=Thread length|C3|=C3|C5|=C5\nOver|Up to|±ep|Vu|±ep|Vu\n-|100|8|8|18|18\n100|200|10|8|20|18",
        "Length|C3||C5|\n|Variation|Mean error|Variation|Mean error\n≤100|8|8|18|18\n100-200|8|10|18|20",
        "Длина резьбы|Погрешность хода||Колебание|\n|C3|C5|C3|C5\nдо 100|8|18|8|18\nсв. 100 до 200|10|20|8|18",
        "螺紋長度|C3||C5|\n|±E|e|±E|e\n100以下|0.008|0.008|0.018|0.018\n200以下|0.010|0.008|0.020|0.018",
        "Length||0~100|100~200\nC3|±E|8|10\n|e|8|8\nC5|±E|18|20\n|e|18|18",
    ],
    ids=["merged", "fluctuation first", "by quantity", "millimetres", "turned"],
)
def test_lead_accuracy_in_any_layout(text):
    rows, report = read(text, "Table 4 Lead accuracy")
    assert set(table(rows, *ACCURACY)) == TWO_GRADES
    assert (report.status, report.notes) == ("read", ())


def test_grades_that_are_bare_numbers_stay_bare():
    rows, _ = read("Tolerance grade|1|3|5\n0-315|6|12|23\n315-400|7|13|25", "Mean travel deviation, µm")
    assert table(rows, *ACCURACY)[-2:] == [("3", 315, 400, 13, None), ("5", 315, 400, 25, None)]


def test_figures_for_300mm_and_one_turn_are_read_inside_the_table_of_lengths():
    rows, report = read(
        "Grade||C3||C5|\ne2π||6||8|\ne300||8||18|\nabove|below|±E|e|±E|e\n|100|8|8|18|18\n100|200|10|8|20|18"
    )
    assert set(table(rows[:4], *ACCURACY)) == TWO_GRADES
    assert table(rows[4:], "grade", "fluctuation_per_turn_um", "error_per_300mm_um") == [
        ("C3", 6, None), ("C5", 8, None), ("C3", None, 8), ("C5", None, 18),
    ]  # fmt: skip
    assert report.rows_read == report.rows_found == 4


def test_errors_per_300mm_may_be_listed_downwards():
    rows, _ = read("Grade|Lead error per 300 mm\nC5|±0.018\nC7|±0.05")
    assert table(rows, "grade", "error_per_300mm_um") == [("C5", 18), ("C7", 50)]


@pytest.mark.parametrize(("tail", "aligned"), [("", False), ("||", True)])
def test_a_short_row_of_errors_goes_to_the_only_columns_that_it_carries_on(tail, aligned):
    text = f"||C0||C1|\n1000|1250|9|6|13|9\n1250|1600|11|7|15|10\n1600|2000|18|11{tail}"
    rows, _ = read(text, "Lead accuracy", aligned=aligned)
    assert table(rows, *ACCURACY)[-2:] == [("C1", 1250, 1600, 15, 10), ("C1", 1600, 2000, 18, 11)]
    assert rows[-1].values["travel_error_um"].origin == "shifted"
    assert [(note.rule, note.severity) for note in rows[-1].notes] == [("row_shifted", "info")]


def test_a_misprint_in_a_row_with_empty_cells_stays_for_the_checks():
    rows, _ = read("||C0||C1|\n1000|1250|9|6|13|9\n1250|1600|11|7|15|10\n1600|2000|||8|11", "Lead accuracy")
    assert table(rows, *ACCURACY)[-1] == ("C1", 1600, 2000, 8, 11)


def test_lengths_may_have_the_grades_down_the_side():
    rows, _ = read("Diameter|16|20\nC3|1,000|1,400\nC5|1,100|—", "Maximum length of ground screws")
    assert table(rows, *LENGTHS) == [("C3", 16, 16, 1000), ("C5", 16, 16, 1100), ("C3", 20, 20, 1400)]
    length = rows[-1].values["max_length_mm"]
    assert (length.cell.line, length.column, rows[-1].get("process")) == (2, 3, "ground")


def test_lengths_may_go_by_process_alone():
    rows, _ = read("Shaft diameter|Rolled|Ground\n12-16|3000|1200", "Maximum screw length")
    assert table(rows, "process", *LENGTHS) == [("rolled", None, 12, 16, 3000), ("ground", None, 12, 16, 1200)]


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Maximum length of model XYZ", "XYZ"),
        ("XYZ型的最大制造长度", "XYZ"),
        ("Максимальная длина винтов серии XYZ", "XYZ"),
        ("Maximum length (DIN screws)", "DIN"),
        ("ACME maximum screw length", None),
        ("For DIN screws ask the factory. Table 2 Maximum length", None),
    ],
)
def test_a_table_for_one_series_or_standard_says_so(title, expected):
    rows, _ = read("Shaft diameter|C5\n16|1100", title)
    assert table(rows, "applies_to") == [(expected,)]


def test_columns_that_would_share_an_identity_are_not_read():
    rows, report = read("Diameter|Solid||Hollow|\n|C3|C5|C3|C5\n32|2500|2800|1500|1800", "Maximum length")
    assert (rows, report.status, report.reason) == ([], "unread", "the headings do not tell the columns apart")


def test_a_short_row_of_lengths_is_left_out_and_reported():
    rows, report = read("Diameter|C3|C5|C7\n16|1000|1100|1400\n20|1600|1800", "Maximum length", aligned=False)
    assert {row.get("diameter_to_mm") for row in rows} == {16}
    assert (report.status, report.rows_found, report.rows_read) == ("partial", 2, 1)
    assert "'20' (line 3)" in report.reason


def test_a_sheet_says_where_its_empty_and_merged_cells_are():
    rows, report = read("Diameter|C1|C3|C5\n63|4000|5800|6700\n70|=4000||7650", "Maximum length", sheet="Limits")
    assert table(rows[3:], *LENGTHS) == [("C1", 70, 70, 4000), ("C5", 70, 70, 7650)]
    assert (rows[3].values["max_length_mm"].origin, report.status) == ("merged", "read")


@pytest.mark.parametrize("garbled", ["11O0", "1\ufffd00", "ask", "1100~1200"])
def test_a_cell_that_is_no_number_is_reported(garbled):
    rows, report = read(f"Diameter|C3|C5\n14|870|890\n16|1000|{garbled}", "Maximum length")
    assert len(rows) == 3
    assert report.status == "partial"
    assert garbled in report.reason


def test_clearance_in_micrometres_between_two_columns_of_diameters():
    text = "Shaft diameter||Axial play (µm)\nOver|Up to|\n—|12|50\n12|28|100"
    rows, _ = read(text, process="rolled")
    assert table(rows, *CLEARANCE) == [("rolled", None, None, 12, 0.05), ("rolled", None, 12, 28, 0.1)]


def test_clearance_by_diameter_and_class():
    rows, _ = read("Диаметр винта|Осевой зазор|\n|T|S\n16...25|0,005|0,020")
    assert table(rows, *CLEARANCE) == [(None, "T", 16, 25, 0.005), (None, "S", 16, 25, 0.02)]


def test_a_dimensions_symbol_is_no_class():
    rows, _ = read("Shaft diameter d|Max. axial play S\n16|0.08")
    assert table(rows, *CLEARANCE) == [(None, None, 16, 16, 0.08)]


def test_classes_may_be_listed_downwards():
    rows, _ = read("Code|Axial play\nZ|0 (preload)\nT|0.005 or less")
    assert table(rows, *CLEARANCE) == [(None, "Z", None, None, 0), (None, "T", None, None, 0.005)]


def test_weights_side_by_side_and_in_grams():
    rows, _ = read("Модель|Масса гайки, г|Модель|Масса гайки, г\nSFU 1605-4|183|SFU 4010-4|1,218")
    assert table(rows, "model", "nut_mass_kg") == [("SFU1605-4", 0.183), ("SFU4010-4", 1.218)]


def test_a_weight_with_no_unit_is_not_guessed():
    rows, report = read("Model|Nut weight|Shaft weight (kg/m)\nSFU1605-4|183|1.56")
    assert table(rows, "nut_mass_kg", "shaft_mass_kg_per_m") == [(None, 1.56)]
    assert report.reason == "the unit of 'Nut weight' is not printed"


def test_a_list_of_shafts_gives_lengths_without_being_claimed():
    text = "Code|Grades|Max. length of rolled shaft\nXS1402|C7|1800\n"
    text += "XS1404|C7|3000\nXS1405|C7|\nXS1604|C7|3000\nXS1605|C5|"
    assert read(text) is None
    assert table(lengths_listed(grid(text)), "process", "lead_mm", *LENGTHS) == [
        ("rolled", 2, "C7", 14, 14, 1800),
        ("rolled", 4, "C7", 14, 14, 3000),
        ("rolled", 4, "C7", 16, 16, 3000),
        ("rolled", 5, "C5", 16, 16, 3000),
    ]


@pytest.mark.parametrize(
    ("title", "text"),
    [
        ("Ball screws", "Model|Ca (kN)|Nut mass (kg)\nSFU1605-4|13.5|0.18"),
        ("Ball screws", "Model|Ca|Nut mass (kg)\nSFU1605-4|1380|\nSFU2005-4||0.3"),
        ("Ball screws", "Size|Shaft diameter|Lead|Axial play\n1605|16|5|0.05"),
        ("Ball screws", "Shaft diameter|Ca|C0a|Axial play\n16|1380|3052|0.05"),
        ("Lock nuts", "Model|Nut weight (kg)\nRN12|0.014"),
        ("Guides", "Model|Block weight (kg)|Rail weight (kg/m)\nHGH20CA|0.3|2.21"),
        ("Linear shafts", "Diameter|Max. length\n20|6000"),
        ("Radial clearance", "Shaft diameter|Clearance\n20|0.009"),
        ("Run-out, max.", "Shaft diameter||C3|C5\nover|up to||\n8|12|8|11\n12|20|9|12"),
        ("Parallelism, max.", "Mounting length||C3|C5\nover|up to||\n-|50|8|10\n50|100|10|13"),
        ("Max. run-out over the length, µm", "Shaft diameter|C3|C5\n12|90|120\n20|80|110"),
    ],
)
def test_other_tables_are_not_claimed(title, text):
    assert read(text, title) is None


WORDS = ["", "", "C3", "C5", "C7", "G1", "Diameter", "Axial play", "Max. length", "Rolled", "±E", "e", "e300", "over"]
WORDS += ["up to", "—", "16", "6~12", "100", "200", "1200", "0.05", "±50/300mm", "Nut mass (kg)", "SFU1605", "Unit: mm"]


@given(
    st.lists(st.lists(st.sampled_from(WORDS), min_size=1, max_size=5), max_size=5),
    st.sampled_from(["Diameter|C3|C5", "||C3|C5", "Diameter|Axial play", "Model|Nut mass (kg)", "Symbol|G1"]),
    st.sampled_from(["Lead accuracy", "Maximum length", "Weights"]),
    st.booleans(),
)
def test_any_grid_is_declined_or_accounted_for(body, head, title, aligned):
    rows, report = read("\n".join([head, *map("|".join, body)]), title, aligned=aligned) or ([], None)
    fields = {kind.name: set(kind.by_name) for kind in DESIGN_KINDS}
    assert all(set(row.values) <= fields[row.kind] for row in rows)
    assert all(value.cell or value.origin == "title" for row in rows for value in row.values.values())
    assert report is None or (
        report.rows_read <= report.rows_found and (report.status == "read") != bool(report.reason)
    )
