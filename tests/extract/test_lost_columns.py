"""Columns that are easily lost or misnamed, in tables of made-up series."""

from dataclasses import replace

import pytest

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.parse.model_codes import screw_sizes
from ballscrew.extract.pipeline import read_document
from ballscrew.read.grid import Cell, Document, Grid

KGF = 9.80665


def page(text, blurred=(), confidence=None):
    """The rows and the report of a table on a page. `<` continues the cell to its left."""
    rows = []
    for line in text.strip().split("\n"):
        row = []
        for printed in map(str.strip, line.split("|")):
            cell = Cell(printed, page=1, box=(0, 0, 1, 1), confidence=0.3 if printed in blurred else confidence)
            row.append(replace(row[-1], spanned=True) if printed == "<" else cell)
        rows.append(tuple(row))
    reading = read_document(Document((Grid(tuple(rows)),)), Sidecar())
    return reading.rows, reading.reports[0]


def column(rows, name):
    return [row.get(name) for row in rows]


def attributes(row):
    return {name: value.value for name, value in row.attributes.items()}


def rules(report):
    return {(note.rule, note.field) for note in report.notes}


NUTS = """
    Model | Lead | Ca (N) | C0a (N) | {} | L
    XA3205-3 | 5 | 11000 | 30000 | {} | 46
    XA3210-3 | 10 | 25000 | 52000 | {} | 72
"""


@pytest.mark.parametrize("heading", ["D | <", "D | D"])
@pytest.mark.parametrize("pairs", [("45 | 49", "52 | 57"), ("49 | 45", "57 | 52")])
def test_of_two_nut_diameters_the_larger_is_taken_and_the_other_kept(heading, pairs):
    rows, report = page(NUTS.format(heading, *pairs))
    assert column(rows, "nut_diameter_mm") == [49, 57]
    assert attributes(rows[0]) == {"D": "45"}
    assert ("two_values", "nut_diameter_mm") in rules(report)


def test_a_flange_that_lost_its_subscript_is_no_second_nut_diameter():
    rows, _ = page(NUTS.format("D | D", "48 | 74", "56 | 82"))
    assert column(rows, "nut_diameter_mm") == [None, None]


GUIDES = """
    Model | Block dimensions | < | Rail dimensions | < | < | Load rating | < | Static moment (N-m) | < | <
     | W | L | {} | C (kN) | C0 (kN) | {}
    XG15 | 34 | 61 | 15 | 14 | 7.5 | 11 | 17 | {}
    XG25 | 48 | 84 | 23 | 21 | 11 | 26 | 36 | {}
"""
MOMENTS = ("roll_moment_nm", "pitch_moment_nm", "yaw_moment_nm")


@pytest.mark.parametrize(
    ("symbols", "first", "second", "expected"),
    [
        ("M4 | MP | M1", "120 | 100 | 100", "420 | 330 | 330", [120, 100, 100]),
        ("M1 | M2 | M3", "100 | 100 | 120", "330 | 330 | 420", [120, 100, 100]),
        ("MR | MP | My", "120 | 100 | 90", "420 | 330 | 300", [120, 100, 90]),
        ("MX | MY | MZ", "120 | 100 | 90", "420 | 330 | 300", [120, 100, 90]),
        ("M1 | M2 | M3", "120 | 100 | 90", "420 | 330 | 300", [None, None, None]),
        ("M4 | MP | M1", "120 | 100 | 120", "420 | 330 | 420", [None, 100, None]),
        ("MR | MP | M2", "120 | 100 | 560", "420 | 330 | 1800", [120, 100, None]),
    ],
)
def test_moments_with_unknown_symbols_are_read_only_where_they_can_be_told(symbols, first, second, expected):
    rows, _ = page(GUIDES.format("WR | HR | D", symbols, first, second))
    assert [rows[0].get(name) for name in MOMENTS] == expected


def guides(rail, **ocr):
    return page(GUIDES.format(rail, "MR | MP | MY", "120 | 100 | 100", "420 | 330 | 330"), **ocr)[0]


@pytest.mark.parametrize("rail", ["WB | Ha | D", "W8 | H1 | D"])
def test_the_rails_letters_name_its_width_and_height_whatever_their_subscripts(rail):
    rows = guides(rail)
    assert (column(rows, "rail_width_mm"), column(rows, "rail_height_mm")) == ([15, 23], [14, 21])


def test_a_known_symbol_of_the_rail_outranks_an_unknown_one():
    assert column(guides("WB | WR | D"), "rail_width_mm") == [14, 21]


@pytest.mark.parametrize(("symbol", "blurred"), [("D5", {"D5"}), ("O", ()), ("D\ufffd", ())])
def test_no_attribute_stands_under_a_symbol_that_was_not_made_out(symbol, blurred):
    row = guides(f"WR | HR | {symbol}", blurred=blurred)[0]
    assert (attributes(row), [value.value for value in row.unplaced]) == ({}, ["7.5"])


def test_an_attribute_that_was_not_made_out_is_not_published():
    assert list(map(attributes, guides("WR | HR | D", blurred={"7.5"}))) == [{}, {"D": "11"}]


MINIATURES = """
    Model | Load rating | < | Weight | <
     | C (N) | C0 (N) | {} | Rail kg/m
    MGN7C | 1000 | 1300 | {} | 0.2
    MGN12C | 2800 | 3900 | {} | 0.6
"""


@pytest.mark.parametrize(
    ("heading", "masses", "is_inferred"),
    [("Block g", (11, 35), False), ("Block", (11, 35), True), ("Block", (0.011, 0.035), False)],
)
def test_grams_are_not_taken_for_kilograms(heading, masses, is_inferred):
    rows, report = page(MINIATURES.format(heading, *masses))
    assert column(rows, "block_mass_kg") == [0.011, 0.035]
    assert (("unit_inferred", "block_mass_kg") in rules(report)) == is_inferred


BUSHINGS = """
    Model | {} | dr | C (N) | Co (N)
    LM10UU | 4 | 30 | 10 | 370 | 550
    LM16UU | 5 | 70 | 16 | 770 | 1180
    LM25UU | 6 | 220 | 25 | 980 | 1570
"""


@pytest.mark.parametrize(
    ("headings", "masses"),
    [
        ("Weight | <", [0.03, 0.07, 0.22]),
        ("Ball circuit Weight (g) | <", [0.03, 0.07, 0.22]),
        ("Weight | Ball circuit", [None] * 3),
        ("Weight (kg) | B", [None] * 3),
    ],
)
def test_a_count_of_ball_rows_is_no_mass(headings, masses):
    rows, _ = page(BUSHINGS.format(headings))
    assert column(rows, "mass_kg") == masses
    assert "4" not in attributes(rows[0]).values()


def test_the_smallest_bushings_do_weigh_a_few_grams():
    rows, _ = page("Model | Weight (g) | C (N) | Co (N)\nLM4UU | 2 | 90 | 130\nLM6UU | 8 | 200 | 260")
    assert column(rows, "mass_kg") == [0.002, 0.008]


FLANGED = """
     | Part No. | | dr | D | L | PCD | W | C (N) | Co (N)
    LMF6UU | LMK6UU | {} | 6 | 12 | 19 | 20 | 18 | 200 | 260
    LMF8UU | LMK8UU | LMH8UU | 8 | 15 | 24 | 24 | 21 | 270 | 400
    LMF40UU | LMK40UU | - | 40 | 60 | 80 | 78 | - | 2150 | 4000
"""


def test_one_heading_names_the_columns_of_codes_on_both_sides():
    rows, _ = page(FLANGED.format("LMH6UU"))
    assert len(rows) == 8
    assert {(row.get("outer_diameter_mm"), row.get("width_mm")) for row in rows if row.get("bore_mm") == 6} == {
        (12, None)
    }


@pytest.mark.parametrize(("confidence", "model"), [(0.95, "LMH6UU"), (None, "LMH8UU")])
def test_a_size_is_mended_from_the_codes_beside_it_only_after_ocr(confidence, model):
    rows, _ = page(FLANGED.format("LMH8UU"), confidence=confidence)
    assert [row.get("model") for row in rows if row.get("bore_mm") == 6] == ["LMF6UU", "LMK6UU", model]


@pytest.mark.parametrize("model", ["XUCR12-2LS", "XB20-2RS", "XB25-2Z"])
def test_a_count_of_seals_is_no_lead(model):
    assert screw_sizes(model) == ()


@pytest.mark.parametrize(
    "text",
    [
        "Model | A | J | Da | N | C (N) | C0 (N)\nXB1630 | 22 | 35 | 26 | 5.5 | 4300 | 7500",
        "Model | Ball circuits | A | J | Ca (N) | C0a (N)\nXB16A | 5 | 22 | 35 | 4300 | 7500",
    ],
)
def test_nothing_is_a_screw_without_a_lead(text):
    rows, _ = page(text)
    assert "ball_screws" not in {row.kind for row in rows}


def test_a_short_list_may_leave_the_lead_to_its_codes():
    rows, _ = page("Model | Nut D | Ca (N) | C0a (N)\nXB1605 | 28 | 7600 | 13000")
    assert [(row.kind, row.get("lead_mm")) for row in rows] == [("ball_screws", 5)]


@pytest.mark.parametrize(
    ("model", "kind"), [("LF-12UU", "linear_bearings"), ("LF12", "support_units"), ("XBK12", "support_units")]
)
def test_the_trades_codes_tell_bushings_from_supports(model, kind):
    rows, _ = page(f"Model | d | L | B | H\n{model} | 12 | 30 | 60 | 43")
    assert [row.kind for row in rows] == [kind]


def test_a_dimension_among_codes_is_no_model():
    rows, _ = page(
        "Model | dr | C (N) | Co (N)\nLM10UU | 10 | 370 | 550\nLM16UU | 16 | 770 | 1180\n40 | 60 | 2150 | 4000"
    )
    assert column(rows, "model") == ["LM10UU", "LM16UU"]


def test_a_series_that_ends_the_code_is_not_put_before_it_too():
    rows, _ = page(
        "Part number | Series | Lead | Ca (N) | C0a (N) | Max DN\n20-5K4-XDC | XDC | 5 | 14000 | 35000 | 90000"
    )
    assert [(row.get("model"), row.get("dn_limit")) for row in rows] == [("20-5K4-XDC", 90000)]


@pytest.mark.parametrize("word", ["Total", "Итого:", "合计"])
def test_a_row_of_totals_is_no_lost_product(word):
    rows, report = page(
        f"Model | dr | C (N) | Co (N)\nLM10UU | 10 | 370 | 550\nLM16UU | 16 | 770 | 1180\n{word} | 26 | 1140 | 1730"
    )
    assert (len(rows), report.status) == (2, "read")


@pytest.mark.parametrize(("printed", "mass"), [("3.5", 3.5), ("62", None)])
def test_a_bare_unit_names_the_one_field_that_has_it_if_the_values_fit(printed, mass):
    rows, _ = page(f"Model | Lead | Ca (N) | C0a (N) | kg/m\nXA2505-3 | 5 | 9000 | 22000 | {printed}")
    assert column(rows, "shaft_mass_kg_per_m") == [mass]


@pytest.mark.parametrize(
    "heading", ["Preload torque (N-m) 9.8", "The blocks are greased and can be used at once. " * 3]
)
def test_a_label_that_took_in_other_text_heads_no_attribute(heading):
    rows, _ = page(f"Model | Lead | Ca (N) | C0a (N) | {heading}\nXA2505-3 | 5 | 9000 | 22000 | 17")
    assert (attributes(rows[0]), len(rows[0].unplaced)) == ({}, 1)


@pytest.mark.parametrize(("printed", "expected"), [("MGN15H16", ("MGN15H", 16)), ("MGN15H2", ("MGN15H2", None))])
def test_a_code_is_parted_from_a_figure_that_touches_it(printed, expected):
    rows, _ = page(
        f"Model | H | C (N) | C0 (N)\nMGN12C | 13 | 2800 | 3900\nMGN15C | 16 | 4600 | 5600\n{printed} | < | 6400 | 9100"
    )
    assert (rows[2].get("model"), rows[2].get("height_mm")) == expected
