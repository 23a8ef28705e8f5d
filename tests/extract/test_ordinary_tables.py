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
