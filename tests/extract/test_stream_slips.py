"""Scattered tables in which a slip would move every value by a row or a column."""

import pytest

from tests.extract.test_scattered import LABELS, SIZES, assert_read, nut, read_lines
from tests.extract.test_scattered_parts import BUSHING_LABELS, bushing, figures
from tests.extract.test_streams import BUSHINGS, NUTS, by_row, wrong_ratings


def spaced(cells):
    return " ".join(map(str, cells))


@pytest.mark.parametrize("lost", range(len(NUTS)))
@pytest.mark.parametrize("model_last", [False, True])
def test_a_lost_model_gives_no_other_model_its_ratings(tmp_path, lost, model_last):
    rows = [[*each[1:], each[0]] if model_last else each for each in NUTS]
    cells = [cell for cell in by_row(rows) if cell != NUTS[lost][0]]
    outcome = read_lines(tmp_path, [*LABELS, "Model", *cells] if model_last else ["Model", *LABELS, *cells])
    assert wrong_ratings(outcome.rows, NUTS) == []


@pytest.mark.parametrize("diameters", [(40, 62), (21.9, 25.6)])
def test_two_diameters_do_not_stand_in_for_ratings_that_are_not_printed(tmp_path, diameters):
    labels = ["Ball screws", "Model", "Dynamic load Ca (kN)", "Static load Coa (kN)", "Lead", "Nut", "Flange", "d", "L"]
    rows = [[f"FSW25{lead:02}-2.5", 25, lead, *diameters, "M6", 9 * lead] for lead in (4, 5, 6, 10)]
    outcome = read_lines(tmp_path, [*labels, *by_row(rows)])
    assert [row.get("dynamic_load_n") for row in outcome.rows if row.get("dynamic_load_n")] == []


def test_a_merged_cell_above_a_row_that_ends_with_its_model_is_that_rows(tmp_path):
    nuts, lines = [], [*LABELS, "Model"]
    for diameter, lead, ball in SIZES:
        first, second = nut(diameter, lead, ball), nut(diameter, lead, ball, rows=2)
        lines += [diameter, lead, ball, spaced([*first[4:], first[0]]), spaced([*second[4:], second[0]])]
        nuts += [first, second]
    outcome = read_lines(tmp_path, lines)
    assert_read(outcome, nuts)
    assert [row.get("ball_diameter_mm") for row in outcome.rows] == [each[3] for each in nuts]


def test_variants_side_by_side_share_their_row(tmp_path):
    lines = [" ".join(map(str, [model, f"{model}UU", *cells])) for model, *cells in NUTS]
    outcome = read_lines(tmp_path, ["Model", "Standard", "Sealed", *LABELS, *lines])
    assert_read(outcome, [[each[0] + suffix, *each[1:]] for each in NUTS for suffix in ("", "UU")])


@pytest.mark.parametrize("symbols", [("D", "D", "L"), ("Nut D", "Nut D", "Nut L")])
def test_a_second_diameter_under_the_same_symbol_is_not_the_length(tmp_path, symbols):
    rows = [[*each, 2 * each[1], 2 * each[1] + 4, 3 * each[1] + 5 * each[2]] for each in NUTS]
    outcome = read_lines(tmp_path, ["Model", *LABELS, *symbols, *by_row(rows)])
    assert_read(outcome, NUTS)
    assert all(row.get("nut_length_mm") in {None, each[-1]} for row, each in zip(outcome.rows, rows, strict=True))


def test_a_tolerance_class_under_a_symbol_has_no_column(tmp_path):
    rows = [[*each, 2 * each[1], 3 * each[1] + 5 * each[2], each[1], each[1] // 2] for each in NUTS]
    outcome = read_lines(tmp_path, ["Model", *LABELS, "D", "g7", "L", "L1", "L2", *by_row(rows)])
    assert [(row.get("nut_diameter_mm"), row.get("nut_length_mm")) for row in outcome.rows] == [
        tuple(each[7:9]) for each in rows
    ]


def test_a_bolts_hole_is_not_the_ball(tmp_path):
    labels = ["Model", "Ball diameter", "Mass (kg)", *LABELS[:2], *LABELS[3:], "D", "d1"]
    rows = [[*each, 2 * each[1], 4.5 if each[1] < 25 else 6.6, round(each[1] ** 2 / 1200, 2)] for each in NUTS]
    outcome = read_lines(tmp_path, [*labels, *by_row(rows)])
    assert [row.get("ball_diameter_mm") for row in outcome.rows] == [each[3] for each in NUTS]


def test_the_key_to_a_formula_gives_no_table_its_unit(tmp_path):
    key = ["Linear bushings", "Ls : length of stroke (m)"]
    lines = ["| Model | dr | D | C (N) | C0 (N) |", "|---|---|---|---|---|"]
    lines += [f"| {each[0]} | {each[2]} | {each[3]} | {each[5]} | {each[6]} |" for each in BUSHINGS]
    outcome = read_lines(tmp_path, [*key, "", *lines])
    assert [row.get("outer_diameter_mm") for row in outcome.rows] == [each[3] for each in BUSHINGS]


def test_regular_rows_with_single_spaces_take_headings_that_stand_a_word_to_a_line(tmp_path):
    bushings = [bushing(size) for size in (8, 10, 12, 16, 20, 25, 30, 40)]
    outcome = read_lines(tmp_path, [*BUSHING_LABELS, *(" ".join(map(str, each)) for each in bushings)])
    assert [(row.get("model"), row.get("dynamic_load_n"), row.get("static_load_n")) for row in outcome.rows] == [
        (each[0], *each[5:7]) for each in bushings
    ]


def test_a_table_that_lost_its_headings_takes_those_of_one_with_rows_like_its_own(tmp_path):
    def rows(series):
        sizes = [(16, 5), (25, 10), (40, 10), (63, 20)]
        return [[f"{d} x {lead}R x 3 - 4", f"{series} 0{d} 65", 40 * d**2, 70 * d**2, 6 * lead] for d, lead in sizes]

    labels = ["Ball screw nuts", "Size", "Part number", "Speed", "C", "C0", "vmax", "(N)", "(N)", "[m/min]"]
    prose = ["---", "These nuts are made to order, and they are delivered within four weeks of the day of the order."]
    lines = [*labels, *by_row(rows("Q1502")), *prose, "Order code", "A", "B", *by_row(rows("Q2542"))]
    assert figures(read_lines(tmp_path, lines)) == [
        (each[1].replace(" ", ""), *each[2:4]) for each in rows("Q1502") + rows("Q2542")
    ]


def test_the_word_height_is_not_put_over_the_last_of_three_mounting_dimensions(tmp_path):
    labels = ["Linear guideway", "Model", "Height", "Width", "Length", "M", "K", "W2", "W", "L", "C (kN)", "C0 (kN)"]
    sizes = (15, 20, 25, 35, 45)
    rows = [[f"HGH{n}CA", 1.6 * n, n / 4, n + 1, 3 * n, 4 * n, 0.04 * n * n, 0.07 * n * n] for n in sizes]
    outcome = read_lines(
        tmp_path, [*labels, *(cell if isinstance(cell, str) else round(cell, 1) for cell in by_row(rows))]
    )
    assert len(outcome.rows) == len(sizes)
    assert all(row.get("height_mm") in {None, round(1.6 * n, 1)} for row, n in zip(outcome.rows, sizes, strict=True))
