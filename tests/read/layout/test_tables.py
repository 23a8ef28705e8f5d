"""The geometry alone, on pages sketched in text: a character is 4 points wide and a line 12 high."""

import re

from ballscrew.read.layout.grids import to_grids
from ballscrew.read.layout.rulings import merge_rules
from ballscrew.read.layout.runs import Run
from ballscrew.read.layout.tables import find_tables
from ballscrew.read.layout.words import phrase_of
from tests.read.cells import texts


def read(sketch, extra_rules=(), **options):
    """`|` is a plumb rule, and a run of `=` a level one, on a line that takes no room."""
    phrases, rules, y = [], list(extra_rules), 0
    for line in sketch.strip("\n").splitlines():
        if "=" in line:
            rules += [(4 * run.start() + 2, y, 4 * run.end() - 2, y) for run in re.finditer("=+", line)]
            continue
        rules += [(4 * bar.start() + 2, y, 4 * bar.start() + 2, y + 12) for bar in re.finditer(r"\|", line)]
        for word in re.finditer(r"[^\s|]+( [^\s|]+)*", line):
            phrases.append(phrase_of([Run(4 * word.start(), y + 2, 4 * word.end(), y + 10, word[0], 0, False, False)]))
        y += 12
    return [texts(grid) for grid in to_grids(*find_tables(phrases, merge_rules(rules), **options), 1, 0)]


BANDS = """
=========================================
| Model | Bore | Open     | C    | Co   |
=========================================
| AB10  | 10   | AB10-OP  | 370  | 540  |
| AB12  | 12   | AB10G-OP | 410  | 590  |
|       |      | AB12-OP  |      |      |
|       |      | AB12G-OP |      |      |
=========================================
| AB14  | 14   |          |      |      |
| AB16  | 16   |          | 770  | 1170 |
=========================================
"""


def test_a_list_that_runs_on_below_its_band_is_one_cell_of_the_band():
    (grid,) = read(BANDS)
    assert [row[0] for row in grid] == ["Model", "AB10", "AB12", "AB14", "AB16"]
    assert grid[1][2] == grid[2][2] == "AB10-OP\nAB10G-OP\nAB12-OP\nAB12G-OP"


def test_a_long_dash_in_a_row_does_not_make_the_next_rows_ratings_shared():
    (grid,) = read(BANDS, [(62, 66, 106, 66)])
    assert [row[3:] for row in grid[3:]] == [["", ""], ["770", "1170"]]


def test_a_refused_table_is_left_out():
    assert read(BANDS, accept=lambda table: False) == []


def test_staggered_headings_in_one_ruled_column_go_to_their_own_columns():
    (grid,) = read("""
=================================
| Model | dr             | C    |
|       |   Tolerance    |      |
=================================
| AB10  | 10.5   -0.009  | 370  |
| AB12  | 12     -0.009  | 410  |
| AB16  | 16     -0.010  | 770  |
=================================
""")
    assert grid[0] == ["Model", "dr", "Tolerance", "C"]


def test_a_symbol_that_looks_like_a_thread_does_not_start_the_body():
    (grid,) = read("""
=======================================
| Model |     |     |     |     |     |
|       |     |     |     | M1  | MY  |
|       | H   | W   | L   | kNm | kNm |
=======================================
| AB15  | 28  | 34  | 61  | 0.1 | 0.2 |
| AB20  | 30  | 44  | 77  | 0.2 | 0.3 |
=======================================
""")
    assert grid[0] == ["Model", "H", "W", "L", "M1\nkNm", "MY\nkNm"]


def test_the_sides_of_a_highlight_do_not_narrow_a_group_heading():
    sketch = """
=================================================
|           | Part No. |          | Load        |
=================================================
| Rail   | NB    | Case  | Ref    | C    | Co   |
=================================================
| AB10S  | CE10  | AB10U | SM10U  | 370  | 550  |
| AB12S  | CE12  | AB12U | SM12U  | 490  | 760  |
=================================================
"""
    (grid,) = read(sketch)
    assert grid[0][:4] == ["Part No."] * 4
