from hypothesis import given
from hypothesis import strategies as st

from ballscrew.read.formats.sheet_tables import split_tables
from ballscrew.read.grid import Cell
from tests.read.cells import texts

HEAD, FIRST, SECOND = "Model;d;Lead;Ca;C0a", "A1605;16;5;7.6;13", "A2005;20;5;8.6;17"


def split(*lines):
    return split_tables([[Cell(text, number) for text in line.split(";")] for number, line in enumerate(lines, 1)])[0]


def joined(grid):
    return [";".join(row) for row in texts(grid)]


def test_titles_and_unit_lines_go_above_and_notes_are_left_out():
    (grid,) = split("Series A;;;;Rolled", ";;;;Unit: mm", HEAD, FIRST, "Note: see page 4")
    assert grid.above == ("Series A Rolled", "Unit: mm")
    assert joined(grid) == [HEAD, FIRST]


def test_blank_rows_and_subtitles_do_not_end_a_table():
    (grid,) = split(HEAD, "", FIRST, "", "Large sizes", SECOND)
    assert joined(grid) == [HEAD, FIRST, "Large sizes;;;;", SECOND]


def test_new_headings_start_a_new_table():
    other = "Type;Bore;Width;C;C0"
    grids = split(HEAD, FIRST, HEAD, SECOND, "", "Supports", other, "B12;12;60;6.6;2.8")
    assert [joined(grid)[0] for grid in grids] == [HEAD, HEAD, other]
    assert [grid.above for grid in grids] == [(), (), ("Supports",)]


def test_a_sparse_first_heading_row_stays_in_the_table():
    for first, second in [(";;;Load kN;", HEAD), ("Model;;;Load kN;", ";d;Lead;Ca;C0a")]:
        assert joined(split("Title", first, second, FIRST)[0]) == [first, second, FIRST]


def test_a_last_row_with_few_cells_is_kept():
    assert joined(split(HEAD, FIRST, "A1610;;10;;")[0])[-1] == "A1610;;10;;"


def test_a_row_of_words_within_a_card_does_not_split_it():
    assert len(split("Model;A1605;A2005", "Lead;5;5", "Thread;right;right", "Ca;7.6;8.6")) == 1


def test_tables_side_by_side_are_parted_but_a_spacer_column_is_not():
    left, right = split(f";{HEAD};;{HEAD}", f";{FIRST};;{SECOND}")
    assert (joined(left), joined(right)) == ([HEAD, FIRST], [HEAD, SECOND])
    assert len(split(f"{HEAD};;D;L;B", f"{FIRST};;28;50;10")) == 1


@given(st.lists(st.lists(st.sampled_from(["", "", "Model", "Lead", "5", "7.6"]), max_size=8), max_size=12))
def test_no_row_of_three_cells_is_lost_and_grids_are_rectangles(rows):
    grids = split(*map(";".join, rows))
    kept = [cell.line for grid in grids for row in grid.rows for cell in row if cell.text]
    for number, row in enumerate(rows, 1):
        if (filled := sum(map(bool, row))) >= 3:
            assert kept.count(number) == filled
    assert all(len({len(row) for row in grid.rows}) == 1 for grid in grids)
