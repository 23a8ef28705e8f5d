"""Scattered tables whose rows go on across a facing page, which has their ratings."""

import pytest

from tests.extract.test_scattered import read_lines
from tests.extract.test_scattered_parts import figures, guide, rated
from tests.extract.test_streams import by_row

LEFT = [
    *("Linear guideway dimensions", "Model", "Dimensions of the block [mm]"),
    *("H", "H1", "N", "W", "B", "C", "L1", "L"),
]
RIGHT = [
    *("Dimensions of the rail [mm]", "WR", "HR", "Dynamic load Cdyn [kN]", "Static load C0 [kN]"),
    *("Static moment", "Mx [Nm]", "My [Nm]", "Block [kg]"),
]
SIZES = (15, 20, 25, 30, 35, 45, 55, 65)
GUIDES = [guide(size) for size in SIZES]


def read_spread(folder, right):
    return read_lines(folder, [*LEFT, *by_row(each[:9] for each in GUIDES), "---", *right])


def assert_joined(outcome):
    assert figures(outcome, "height_mm", "block_length_mm", "rail_width_mm") == [
        (*rated(each), each[1], each[8], each[9]) for each in GUIDES
    ]


def test_a_facing_page_without_models_is_paired_by_the_order_of_its_rows(tmp_path):
    assert_joined(read_spread(tmp_path, [*RIGHT, *by_row(each[9:] for each in GUIDES)]))


def test_a_facing_page_that_repeats_the_models_gives_each_one_row(tmp_path):
    assert_joined(read_spread(tmp_path, ["Model", *RIGHT, *by_row([each[0], *each[9:]] for each in GUIDES)]))


@pytest.mark.parametrize("sizes", [SIZES[1:], SIZES[:-1], (*SIZES[:3], *SIZES[4:]), (12, *SIZES)])
def test_a_page_with_another_number_of_rows_is_not_paired(tmp_path, sizes):
    outcome = read_spread(tmp_path, [*RIGHT, *by_row(guide(size)[9:] for size in sizes)])
    assert [row.get("model") for row in outcome.rows if row.get("dynamic_load_n") or row.get("static_load_n")] == []
    assert "unread" in {report.status for report in outcome.reports}


def test_a_page_whose_figures_fall_as_the_sizes_rise_is_not_paired(tmp_path):
    outcome = read_spread(tmp_path, [*RIGHT, *by_row(each[9:] for each in reversed(GUIDES))])
    assert [row.get("model") for row in outcome.rows if row.get("dynamic_load_n") or row.get("static_load_n")] == []
    assert "unread" in {report.status for report in outcome.reports}
