import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew.errors import InputError
from ballscrew.read.formats.csv import find_separator, read_delimited
from tests.read.cells import read, texts

ROWS = [["Номер модели", "Шаг, мм", "Ca, кН", "C0a, кН"], ["A 1604", "4", "5,3", "8,1"], ["A 1605", "5", "9,2", "12,9"]]


def written(rows, separator, **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **options).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.txt"])
def test_the_separator_is_found_among_decimal_commas(tmp_path, separator, quoting, name):
    (grid,) = read(tmp_path, name, written([["Серия A"], [], *ROWS], separator, quoting=quoting)).grids
    assert texts(grid) == ROWS
    assert grid.above[-1].endswith("Серия A")


def test_a_sep_line_is_obeyed_and_counted(tmp_path):
    (grid,) = read(tmp_path, "a.csv", "sep=~\r\n" + written(ROWS, "~")).grids
    assert texts(grid) == ROWS
    assert [row[0].line for row in grid.rows] == [2, 3, 4]


def test_a_heading_of_two_lines_keeps_later_line_numbers_right(tmp_path):
    (grid,) = read(tmp_path, "a.csv", 'Model,"Ca\nkN",Lead\n="0802", 1.2 ,2\n').grids
    assert texts(grid) == [["Model", "Ca\nkN", "Lead"], ["0802", "1.2", "2"]]
    assert grid.rows[1][0].line == 3


def test_space_separated_numbers_with_decimal_commas_are_not_csv():
    assert find_separator("A1604 16 4 16,5 13,8 5,3 8\nA1605 16 5 16,75 13,2 9,2 12,9\n", False) is None


def test_a_row_with_an_unquoted_separator_is_reported_and_not_shifted(tmp_path):
    document = read(tmp_path, "a.csv", "Model,Ca,C0a\nA1604,973,2406\nA1605,1,380,3052\n")
    assert texts(document.grids[0])[1:] == [["A1604", "973", "2406"]]
    assert [(lost.line, "4 cells under 3" in lost.reason) for lost in document.unreadable] == [(3, True)]


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("A1610,11", "line 3: ends after 2 of a row's 3 cells"),
        ('"A1610","1103","24', "line 3: has a quotation mark"),
        ('A1610,"1103,2401\nA2005,1551,3875\nA2505,1724,4904\n', "line 3: has a quotation mark"),
    ],
)
def test_cut_off_and_misquoted_files_are_refused(tmp_path, ending, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "a.csv", "Model,Ca,C0a\nA1604,973,2406\n" + ending)


NUMBERS = st.from_regex(r"[1-9][0-9]{0,2}([., ][0-9]{1,3})?", fullmatch=True)


@given(st.lists(st.lists(NUMBERS, min_size=3, max_size=3), min_size=1, max_size=5), st.sampled_from(",;\t|"))
def test_any_table_of_numbers_comes_back_as_written(body, separator):
    rows = [["Lead", "Ca", "C0a"], *body]
    text = written(rows, separator, lineterminator="\n")
    assert texts(read_delimited(text, "a.csv", find_separator(text, True)).grids[0]) == rows
