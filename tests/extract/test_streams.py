"""The orders in which converters give a table's cells, and the figures that could be taken for others."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.extract.test_scattered import KGF, LABELS, SIZES, assert_read, nut, read_lines
from tests.extract.test_scattered_parts import BUSHING_LABELS, GUIDE_LABELS, bushing, figures, guide, rated

FORCES = ("dynamic_load_n", "static_load_n")
NUTS = [nut(*size) for size in SIZES]
BUSHINGS = [bushing(size) for size in (12, 16, 20, 30, 40, 50)]


def by_row(rows):
    return [cell for row in rows for cell in row]


def by_column(rows):
    return by_row(zip(*rows, strict=True))


def wrong_ratings(rows, nuts):
    """The models with a rating that is not their own. A missing rating is not a wrong one."""
    printed = {each[0]: each[5:7] for each in nuts}
    return [
        row.get("model")
        for row in rows
        for name, rating in zip(FORCES, printed.get(row.get("model"), (0, 0)), strict=True)
        if row.get(name) not in (None, pytest.approx(rating * KGF))
    ]


def test_a_diameter_and_a_ball_that_are_merged_over_rows_serve_them_all(tmp_path):
    nuts, lines = [], ["Model", *LABELS]
    for diameter, lead, ball in SIZES:
        first, second = nut(diameter, lead, ball), nut(diameter, lead, ball, rows=2)
        lines += [*first, second[0], *second[4:]]
        nuts += [first, second]
    outcome = read_lines(tmp_path, lines)
    assert_read(outcome, nuts)
    assert [row.get("ball_diameter_mm") for row in outcome.rows] == [each[3] for each in nuts]


@pytest.mark.parametrize("labels_last", [False, True])
def test_text_may_run_column_by_column(tmp_path, labels_last):
    labels, cells = ["Model", *LABELS], by_column(NUTS)
    assert_read(read_lines(tmp_path, [*cells, *labels] if labels_last else [*labels, *cells]), NUTS)


@pytest.mark.parametrize("cut", range(1, 6))
@pytest.mark.parametrize("columns_between", [1, 4, 6])
def test_a_column_of_models_that_is_broken_up_gives_no_wrong_row(tmp_path, cut, columns_between):
    models, cells = [each[0] for each in NUTS], by_column([each[1:] for each in NUTS])
    between = columns_between * len(NUTS)
    outcome = read_lines(tmp_path, ["Model", *LABELS, *models[:cut], *cells[:between], *models[cut:], *cells[between:]])
    assert wrong_ratings(outcome.rows, NUTS) == []
    assert len(outcome.rows) == len(NUTS) or {report.status for report in outcome.reports} & {"unread", "partial"}


def test_short_rows_may_be_followed_by_the_other_columns_and_then_the_headings(tmp_path):
    rows = [[each[0], *each[1:3], *each[5:]] for each in NUTS]
    others = [[each[3], 2 * each[1], 9 * each[2], 2 * each[1] + 24] for each in NUTS]
    lines = [*by_row(rows), *by_column(others), "D", "L", "A", "Model", *LABELS[:3], *LABELS[4:]]
    assert_read(read_lines(tmp_path, lines), NUTS)


def test_a_whole_table_on_one_line_is_read_by_the_legend_before_it(tmp_path):
    legend = "滚珠丝杠 单位:mm I:导程 Da:珠径 n:圈数 Ca:动额定负荷(kgf) Coa:静额定负荷(kgf) 型号 d I Da n Ca Coa"
    nuts = [nut(*size, rows) for size in SIZES for rows in (1, 2, 3)]
    assert_read(read_lines(tmp_path, [" ".join(map(str, [legend, *by_row(nuts)]))]), nuts)


def test_a_table_of_one_size_is_read_like_its_sibling_with_the_same_headings(tmp_path):
    several, alone = [guide(size) for size in (20, 25, 35, 45)], [guide(15), guide(15, long=True)]
    lines = [*GUIDE_LABELS, *by_row(several), "---", *GUIDE_LABELS, *by_row(alone)]
    assert figures(read_lines(tmp_path, lines)) == [rated(each) for each in several + alone]


@pytest.mark.parametrize("first", [5, 7])
def test_a_summary_chooses_between_two_pairs_that_could_be_the_ratings(tmp_path, first):
    rows = [[*each[:7], round(1.05 * each[5]), round(1.05 * each[6])] for each in BUSHINGS]
    table = ["Linear bushings", "Model", "dr", "D", "L", "Basic load (N)", "Dyn. C", "Stat. Co", *by_row(rows)]
    summary = [[each[0], *each[first : first + 2]] for each in rows[:3]]
    lines = [*table, "---", "Linear bushings", "Model", "Dynamic load C (N)", "Static load Co (N)", *by_row(summary)]
    assert figures(read_lines(tmp_path, lines))[: len(rows)] == [(each[0], *each[first : first + 2]) for each in rows]


@pytest.mark.parametrize("at_the_foot", [False, True])
def test_page_numbers_between_rows_are_no_cells(tmp_path, at_the_foot):
    lines = []
    for number, page in enumerate(([["Model", *LABELS], *NUTS[:2]], NUTS[2:4], NUTS[4:]), 31):
        lines += [*by_row(page), number, "---"] if at_the_foot else [number, *by_row(page), "---"]
    assert_read(read_lines(tmp_path, lines), NUTS)


def test_a_page_number_does_not_stand_in_for_a_lost_rating(tmp_path):
    nuts = [*NUTS[:3], NUTS[3][:-1], *NUTS[4:]]
    pages = ([["Model", *LABELS], *nuts[:2]], nuts[2:4], nuts[4:])
    lines = by_row([*by_row(page), number, "---"] for number, page in enumerate(pages, 3700))
    outcome = read_lines(tmp_path, lines)
    assert wrong_ratings(outcome.rows, NUTS) == []
    assert len(outcome.rows) >= len(NUTS) - 1


def test_a_space_groups_thousands_in_one_row_and_parts_two_cells_in_another(tmp_path):
    rows = [[f"{cell:,}".replace(",", " ") if isinstance(cell, int) else cell for cell in each] for each in BUSHINGS]
    assert (rows[0][5:7], rows[-1][5:7]) == (["457", "707"], ["3 889", "6 010"])
    rows[0][5:7] = ["457 707"]
    outcome = read_lines(tmp_path, [*BUSHING_LABELS, *by_row(rows)])
    assert figures(outcome) == [(each[0], each[5], each[6]) for each in BUSHINGS]


@pytest.mark.parametrize(("unit", "sizes"), [("g", (5, 6, 8, 10)), ("kg", (30, 40, 60, 80))])
def test_the_label_of_the_mass_is_not_put_on_a_count_in_the_range_of_masses(tmp_path, unit, sizes):
    labels = ["Linear bushings", "Model", f"Weight ({unit})", "dr", "D", "L", "Dyn. C (N)", "Stat. Co (N)"]
    rows = [[each[0], count, *each[2:7]] for each, count in zip(map(bushing, sizes), (4, 4, 5, 6), strict=True)]
    outcome = read_lines(tmp_path, [*labels, *by_row(rows)])
    assert figures(outcome, "mass_kg") == [(each[0], each[5], each[6], None) for each in rows]


@pytest.mark.parametrize("diameters", [(40, 62), (21.9, 25.6)])
def test_two_diameters_of_one_screw_size_are_not_taken_for_ratings_in_kilonewtons(tmp_path, diameters):
    labels = ["Ball screws", "Model", "Dynamic load Ca (kN)", "Static load Coa (kN)", "Lead", "Nut", "Flange", "d", "L"]
    ratings = {4: (8.4, 20.1), 5: (11.1, 25.2), 6: (14.6, 30.8), 10: (18.2, 36.9)}
    rows = [[f"FSW25{lead:02}-2.5", 25, lead, *diameters, "M6", *own] for lead, own in ratings.items()]
    assert figures(read_lines(tmp_path, [*labels, *by_row(rows)])) == [
        (each[0], pytest.approx(1000 * each[-2]), pytest.approx(1000 * each[-1])) for each in rows
    ]


@settings(max_examples=72)
@given(st.integers(0, len(NUTS) - 1), st.integers(0, len(LABELS) - 1), st.booleans())
def test_a_lost_value_gives_no_wrong_rating_without_a_warning(tmp_path_factory, row, column, model_last):
    lost = row * len(NUTS[0]) + column + (not model_last)
    cells = by_row([*each[1:], each[0]] if model_last else each for each in NUTS)
    labels = [*LABELS, "Model"] if model_last else ["Model", *LABELS]
    outcome = read_lines(tmp_path_factory.mktemp("lines"), [*labels, *cells[:lost], *cells[lost + 1 :]])
    unwarned = [each for each in outcome.rows if all(note.severity == "info" for note in each.notes)]
    assert wrong_ratings(unwarned, NUTS) == []
    assert len(outcome.rows) >= len(NUTS) - 1
