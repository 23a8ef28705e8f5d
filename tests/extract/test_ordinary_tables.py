"""Ordinary ways to print a table that invite a silent misreading. The figures are of the usual size."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew.extract.parse.model_codes import model_code, split_models
from ballscrew.extract.parse.numbers import parse_number


def screws(extraction, *names):
    return [tuple(row[name] for name in names) for row in extraction.tables["ball_screw_rows"]]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Screw pitch | Lead", ["5 | 20", "4 | 4"]),
        ("Шаг | Ход", ["5 | 20", "4 | 4"]),
        ("導程 | 螺距", ["20 | 5", "4 | 4"]),
        ("Pitch | Starts", ["5 | 4", "4 | 1"]),
        ("Шаг | Число заходов", ["5 | 4", "4 | 1"]),
    ],
)
def test_the_pitch_of_several_starts_is_not_the_lead(read, headings, cells):
    extraction = read(f"""
        Model | d | {headings} | Ca (kN) | C0a (kN)
        XE2020-3 | 20 | {cells[0]} | 11.2 | 28
        XE2504-3 | 25 | {cells[1]} | 9.1 | 26.5
        """)
    assert screws(extraction, "lead_mm", "circuits") == [(20, None), (4, None)]


@pytest.mark.parametrize(
    "remark", ["*1", " ※2", "†3", "（现货）", " (in stock)", " [под заказ]", " NEW", " Новинка", " . . . . ."]
)
def test_a_remark_is_no_part_of_the_code(remark):
    assert model_code(f"XE2005-4{remark}") == "XE2005-4"


@pytest.mark.parametrize("code", ["XE2005-4(左旋)", "XE2005-4 (left hand)", "XE2005-4(B)"])
def test_a_remark_that_names_another_product_stays(code):
    assert model_code(code) != "XE2005-4"


def test_a_slash_parts_two_codes_but_not_one(read):
    assert split_models("XU2510-4/2") == ("XU2510-4/2",)
    extraction = read("""
        Model | Lead | Ca (kN) | C0a (kN)
        XU1605-4 / YU1605-4 | 5 | 13.5 | 29.9
        XU2005-4/YU2005-4 | 5 | 15.2 | 38
        """)
    found = screws(extraction, "model", "static_load_n")
    assert found == [("XU1605-4", 29900), ("YU1605-4", 29900), ("XU2005-4", 38000), ("YU2005-4", 38000)]


def test_a_support_bearings_ratings_are_not_the_screws(read):
    extraction = read("""
        Model | Lead | Support unit Ca (kN) | Support unit C0a (kN) | Ca (kN) | C0a (kN)
        XU1605-4 | 5 | 11.5 | 21 | 13.5 | 29.9
        XU2005-4 | 5 | 14.4 | 26.2 | 15.2 | 38
        """)
    assert screws(extraction, "dynamic_load_n", "static_load_n") == [(13500, 29900), (15200, 38000)]


@pytest.mark.parametrize(
    ("unit", "cells"),
    [
        ("", ["0.625″ | 0.2″", "1.25″ | 0.5″"]),
        ("", ["5/8 in | 0.2 in", "1-1/4 in | 1/2 in"]),
        ("(in)", ["5/8 | .200", "1 1/4 | 1/2"]),
        ("in [mm]", ["0.625 [15.875] | 0.2 [5.08]", "1.25 [31.75] | 0.5 [12.7]"]),
    ],
)
def test_inches(read, unit, cells):
    extraction = read(f"""
        Ball screws
        Model | Screw diameter {unit} | Lead {unit} | Dynamic load (lbf) | Static load (lbf)
        QB-A1 | {cells[0]} | 1450 | 4300
        QB-B7 | {cells[1]} | 5200 | 16000
        """)
    assert screws(extraction, "shaft_diameter_mm", "lead_mm") == [(15.875, 5.08), (31.75, 12.7)]
    assert not [finding for finding in extraction.findings if finding.rule == "two_values"]


@given(st.integers(1, 9), st.integers(0, 7), st.sampled_from(" -"))
def test_a_mixed_fraction_is_its_sum(whole, half, gap):
    assert parse_number(f"{whole}{gap}{2 * half + 1}/16").value() == whole + (2 * half + 1) / 16


@pytest.mark.parametrize("mark", ["〃", "″", "-//-", "同上", "То же"])
def test_a_ditto_mark_stands_for_the_cell_above(read, mark):
    extraction = read(f"""
        Model | Lead | Nut length | Ca (kN) | C0a (kN)
        XU1605-4 | 5 | 50 | 13.5 | 29.9
        YU1605-4 | {mark} | 100 | {mark} | {mark}
        ZU1605-4 | {mark} | {mark} | {mark} | {mark}
        """)
    assert screws(extraction, "nut_length_mm", "dynamic_load_n") == [(50, 13500), (100, 13500), (100, 13500)]


def warnings(extraction):
    return [finding.message for finding in extraction.findings if finding.severity != "info"]


def models(extraction):
    tables = extraction.tables.items()
    return {name: [row["model"] for row in rows] for name, rows in tables if rows and "model" in rows[0]}


@pytest.mark.parametrize(
    "headings",
    [
        "Single nut | Double nut | Lead | L single | L double",
        "单螺母型号 | 双螺母型号 | 导程 | 单螺母长度 | 双螺母长度",
        "Одинарная гайка | Двойная гайка | Шаг | Длина одинарной гайки | Длина двойной гайки",
        "Nut XU | Nut YU | Lead | L (XU) | L (YU)",
        "Model, right hand | Model, left hand | Lead | L | L",
    ],
)
def test_two_nuts_in_a_row_share_its_ratings_and_have_their_own_lengths(read, headings):
    extraction = read(f"""
        {headings} | Ca (kN) | C0a (kN)
        XU1605-4 | YU1605-4 | 5 | 50 | 100 | 13.5 | 29.9
        XU2005-4 | - | 5 | 51 | - | 15.2 | 38
        XU2505-4 | YU2505-4 | 5 | 52 | 102 | 17 | 48
        """)
    assert screws(extraction, "model", "nut_length_mm", "static_load_n") == [
        *(("XU1605-4", 50, 29900), ("XU2005-4", 51, 38000), ("XU2505-4", 52, 48000)),
        *(("YU1605-4", 100, 29900), ("YU2505-4", 102, 48000)),
    ]
    assert warnings(extraction) == []


@pytest.mark.parametrize("other", ["Equivalent", "Аналог", "Old model", "Zenith model"])
def test_another_name_for_the_nut_is_no_second_product(read, other):
    extraction = read(f"""
        Model | {other} | Lead | Ca (kN) | C0a (kN)
        SFU1605-4 | FSI1605-4 | 5 | 13.5 | 29.9
        SFU2005-4 | FSI2005-4 | 5 | 15.2 | 38
        """)
    assert screws(extraction, "model") == [("SFU1605-4",), ("SFU2005-4",)]


@pytest.mark.parametrize(
    "names",
    [
        ["Ball nut XU1605-4", "Support unit QK12", "Ball nut XU2005-4", "Carriage QG20A", "Coupling QC25"],
        ["滚珠螺母 XU1605-4", "支撑座 QK12", "滚珠螺母 XU2005-4", "滑块 QG20A", "联轴器 QC25"],
    ],
)
def test_a_price_list_names_the_kind_of_each_row(read, names):
    extraction = read(f"""
        Description | Diameter | Lead | Dynamic load (kN) | Static load (kN) | Price
        {names[0]} | 16 | 5 | 13.5 | 29.9 | 90
        {names[1]} | 12 | | 6.7 | 2.8 | 120
        {names[2]} | 20 | 5 | 15.2 | 38 | 95
        {names[3]} | | | 17.75 | 27.76 | 190
        {names[4]} | 25 | | | | 20
        """)
    assert models(extraction) == {
        "ball_screw_rows": ["XU1605-4", "XU2005-4"],
        "support_unit_rows": ["QK12"],
        "linear_guide_rows": ["QG20A"],
        "other_part_rows": ["QC25"],
    }


def test_a_row_with_no_lead_and_no_size_in_its_code_borrows_neither(read):
    extraction = read("""
        Model | Diameter | Lead | Dynamic load (kN) | Static load (kN)
        XU1605-4 | 16 | 5 | 13.5 | 29.9
        XU2005-4 | 20 | 5 | 15.2 | 38
        QG20A | | | 17.75 | 27.76
        """)
    assert models(extraction) == {"ball_screw_rows": ["XU1605-4", "XU2005-4"], "other_part_rows": ["QG20A"]}


def test_subtitles_and_a_column_of_categories_name_kinds(read):
    subtitled = read("""
        Model | Diameter | Lead | Dynamic load (kN) | Static load (kN)
        Support units | | | |
        QK12 | 12 | | 6.7 | 2.8
        Ball nuts | | | |
        XU1605-4 | 16 | 5 | 13.5 | 29.9
        Linear guides | | | |
        QG20A | | | 17.75 | 27.76
        """)
    categorised = read("""
        Category | Model | Diameter | Lead | Dynamic load (kN) | Static load (kN)
        Support unit | QK12 | 12 | | 6.7 | 2.8
        Ball nut | XU1605-4 | 16 | 5 | 13.5 | 29.9
        Linear guide | QG20A | | | 17.75 | 27.76
        """)
    right = {"ball_screw_rows": ["XU1605-4"], "support_unit_rows": ["QK12"], "linear_guide_rows": ["QG20A"]}
    assert models(subtitled) == models(categorised) == right


@pytest.mark.parametrize(
    "other",
    ["Ca at 10 million rev", "Ca for 25×10^6 rev", "Нагрузка при 10 млн оборотов", "1000万转动负荷", "Ca, 20000 h"],
)
def test_a_rating_for_another_life_is_not_the_basic_one(read, other):
    extraction = read(f"""
        Model | Lead | {other} (kN) | Ca for 10^6 rev (kN) | C0a (kN)
        XU1605-4 | 5 | 6.3 | 13.5 | 29.9
        XU2005-4 | 5 | 7.1 | 15.2 | 38
        """)
    assert (screws(extraction, "dynamic_load_n"), warnings(extraction)) == ([(13500,), (15200,)], [])


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        ("Ca | C0a | Unit", ["13.5 | 29.9 | kN", "1520 | 3800 | daN"]),
        ("Ед. изм. | Динамическая нагрузка | Статическая нагрузка", ["кН | 13,5 | 29,9", "Н | 15200 | 38000"]),
        ("Ca | Unit | C0a | Unit", ["13.5 | kN | 29900 | N", "15.2 | kN | 38000 | N"]),
    ],
)
def test_a_column_that_holds_the_unit(read, headings, rows):
    extraction = read(f"""
        Model | Lead | {headings}
        XU1605-4 | 5 | {rows[0]}
        XU2005-4 | 5 | {rows[1]}
        """)
    assert screws(extraction, "dynamic_load_n", "static_load_n") == [(13500, 29900), (15200, 38000)]
    assert warnings(extraction) == []


@pytest.mark.parametrize(
    "note",
    [
        "All dimensions are in inches.",
        "Unit: inch",
        "* Размеры указаны в дюймах",
        "注：尺寸单位为英寸",
        "Note: sizes in inches | | | |",
    ],
)
def test_a_unit_under_the_table(read, note):
    extraction = read(f"""
        Ball screws
        Model | Screw diameter | Lead | Dynamic load (lbf) | Static load (lbf)
        QB-A1 | 0.625 | 0.2 | 1450 | 4300
        QB-B7 | 1.25 | 0.5 | 5200 | 16000
        {note}
        """)
    assert screws(extraction, "shaft_diameter_mm", "lead_mm") == [(15.875, 5.08), (31.75, 12.7)]


def test_a_note_under_one_table_leaves_the_next_alone(read):
    extraction = read("""
        Model | Screw diameter | Lead | Dynamic load (lbf) | Static load (lbf)
        QB-A1 | 0.625 | 0.2 | 1450 | 4300
        All dimensions are in inches.
        # Metric ball screws
        Model | Screw diameter | Lead | Ca (kN) | C0a (kN)
        XU1605-4 | 16 | 5 | 13.5 | 29.9
        """)
    assert screws(extraction, "lead_mm") == [(5.08,), (5,)]


def test_a_code_that_wraps_at_its_hyphen_is_one_product(read):
    extraction = read("""
        Model | Lead | Ca (kN) | C0a (kN)
        XU1605- | 5 | 13.5 | 29.9
        4 | | |
        XU2005- | 5 | 15.2 | 38
        3-RH | | |
        """)
    assert screws(extraction, "model") == [("XU1605-4",), ("XU2005-3-RH",)]
