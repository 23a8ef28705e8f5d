"""Guides and bushings with one cell to a line, whose labels come in tiers or far from their rows."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.extract.test_scattered import read_lines

GUIDE_LABELS = [
    *("Linear guideway dimensions", "Model", "Dimensions of the block [mm]", "Dimensions of the rail [mm]"),
    *("Dynamic load Cdyn [kN]", "Static load C0 [kN]", "Static moment", "Mx [Nm]", "My [Nm]", "Block [kg]"),
    *("H", "H1", "N", "W", "B", "C", "L1", "L", "WR", "HR"),
]
BUSHING_LABELS = [
    "Linear bushings",
    "Model",
    "Rows",
    "Basic load (N)",
    "Weight",
    "dr",
    "D",
    "L",
    "Dyn. C",
    "Stat. Co",
    "g",
]
FIGURES = ("model", "dynamic_load_n", "static_load_n")


def guide(size, long=False):
    """H1 and N would pass for ratings in kN, but for how they grow."""
    grown = 1.3 if long else 1
    lengths = [round(factor * size * grown, 1) for factor in (1.7, 2.6, 3.9)]
    ratings = [round(factor * size**2 * grown, 2) for factor in (0.04, 0.07)]
    rest = [round(factor * size**3 * grown, 2) for factor in (0.03, 0.02, 0.00004)]
    shared = [1.6 * size, 0.3 * size, 0.63 * size, 2.2 * size, 1.4 * size]
    cells = [*(round(value, 1) for value in shared), *lengths, size, round(0.8 * size, 1), *ratings, *rest]
    return [f"HGH{size}{'HA' if long else 'CA'}", *cells]


def bushing(size, series="LM"):
    dimensions = [size, round(1.7 * size), round(2.6 * size)]
    return [f"{series}{size}", 4, *dimensions, round(11 * size**1.5), round(17 * size**1.5), round(0.08 * size**2.5)]


def figures(outcome, *more):
    return [tuple(map(row.get, (*FIGURES, *more))) for row in outcome.rows]


def rated(each):
    return each[0], pytest.approx(1000 * each[11]), pytest.approx(1000 * each[12])


@settings(max_examples=15)
@given(st.sets(st.sampled_from([15, 20, 25, 30, 35, 45, 55]), min_size=3))
def test_ratings_go_to_the_columns_that_grow_like_ratings_and_not_to_the_first_in_range(tmp_path_factory, sizes):
    guides = [guide(size) for size in sorted(sizes)]
    outcome = read_lines(tmp_path_factory.mktemp("lines"), [*GUIDE_LABELS, *(cell for each in guides for cell in each)])
    assert figures(outcome, "height_mm", "block_width_mm", "block_length_mm", "rail_width_mm") == [
        (*rated(each), each[1], each[4], each[8], each[9]) for each in guides
    ]


def test_one_size_whose_dimensions_could_be_its_ratings_is_not_guessed(tmp_path):
    rows = [[f"HGH15{letter}A", *guide(15)[1:]] for letter in "CSH"]
    outcome = read_lines(tmp_path, [*GUIDE_LABELS, *(cell for each in rows for cell in each)])
    assert {row.get("dynamic_load_n") for row in outcome.rows} <= {9000}


@pytest.mark.parametrize("starts_with_a_single", [False, True])
def test_a_second_model_takes_its_own_cells_and_shares_the_rest(tmp_path, starts_with_a_single):
    guides, lines = [guide(15)] * starts_with_a_single, [*GUIDE_LABELS, *guide(15) * starts_with_a_single]
    for first, second in ((guide(size), guide(size, long=True)) for size in (20, 25, 35, 45)):
        lines += [first[0], second[0], *first[1:], *second[6:9], *second[11:]]
        guides += [first, second]
    assert figures(read_lines(tmp_path, lines), "block_width_mm", "block_length_mm") == [
        (*rated(each), each[4], each[8]) for each in guides
    ]


def test_two_models_whose_cells_alternate_get_their_own_ratings_and_lengths(tmp_path):
    guides, lines = [], list(GUIDE_LABELS)
    for first, second in ((guide(size), guide(size, long=True)) for size in (20, 25, 35, 45)):
        lines += [cell for pair in zip(first, second, strict=True) for cell in dict.fromkeys(pair)]
        guides += [first, second]
    assert figures(read_lines(tmp_path, lines), "block_length_mm") == [(*rated(each), each[8]) for each in guides]


def test_variants_after_their_row_share_it_with_its_grouped_thousands(tmp_path):
    bushings, lines = [bushing(size) for size in (12, 20, 30, 50)], list(BUSHING_LABELS)
    for model, *cells in bushings:
        lines += [*(f"{cell:,}".replace(",", " ") for cell in cells), model, f"{model}-2LS"]
    assert figures(read_lines(tmp_path, lines), "outer_diameter_mm", "mass_kg") == [
        (each[0] + suffix, each[5], each[6], each[3], pytest.approx(each[7] / 1000))
        for each in bushings
        for suffix in ("", "-2LS")
    ]


def test_labels_may_follow_the_rows_on_their_page(tmp_path):
    bushings = [bushing(size) for size in (8, 12, 20, 30)]
    outcome = read_lines(tmp_path, [*(cell for each in bushings for cell in each), *BUSHING_LABELS, "---"])
    assert figures(outcome) == [(each[0], each[5], each[6]) for each in bushings]


def test_an_inch_series_does_not_take_its_bore_from_its_code(tmp_path):
    rows = [[f"LMB{sixteenths}", *bushing(round(sixteenths * 25.4 / 16, 2))[1:]] for sixteenths in (8, 12, 16, 24)]
    outcome = read_lines(tmp_path, [*BUSHING_LABELS, *(cell for each in rows for cell in each)])
    assert {row.get("bore_mm") for row in outcome.rows} <= {each[2] for each in rows}
    assert outcome.rows or outcome.reports[0].status == "unread"


def test_screws_named_by_a_size_and_a_part_number_in_groups(tmp_path):
    sizes = [(16, 5, 3), (25, 10, 3), (40, 10, 6), (63, 20, 6.5)]
    rows = [
        [f"{size} x {lead}R x {ball} - 4", f"Q1502 0{size} 65", 40 * size**2, 70 * size**2, 6 * lead]
        for size, lead, ball in sizes
    ]
    labels = ["Ball screw nuts", "Size", "Part number", "Speed", "C", "C0", "vmax", "(N)", "(N)", "[m/min]"]
    outcome = read_lines(tmp_path, [*labels, *(cell for each in rows for cell in each)])
    assert figures(outcome, "nominal_diameter_mm", "lead_mm") == [
        (row[1].replace(" ", ""), row[2], row[3], *size[:2]) for row, size in zip(rows, sizes, strict=True)
    ]


def test_a_rails_pitch_and_end_distance_are_not_taken_for_its_width_and_height(tmp_path):
    labels = ["Linear guideway", "Model", "WR", "HR", "D", "h", "d", "P", "E", "Bolt", "C (kN)", "C0 (kN)", "Rail kg/m"]
    rails = {
        15: (15, 15, 7.5, 5.3, 4.5, 60, 20),
        20: (20, 17.5, 9.5, 8.5, 6, 60, 20),
        25: (23, 22, 11, 9, 7, 60, 20),
        30: (28, 26, 14, 12, 9, 80, 20),
        35: (34, 29, 14, 12, 9, 80, 20),
        45: (45, 38, 20, 17, 14, 105, 22.5),
    }
    rows = [[guide(size)[0], *rail, "M6×20", *guide(size)[11:13], size / 5] for size, rail in rails.items()]
    outcome = read_lines(tmp_path, [*labels, *(cell for each in rows for cell in each)])
    found = [(row.get("rail_width_mm"), row.get("rail_height_mm")) for row in outcome.rows]
    assert found == [rail[:2] for rail in rails.values()]
