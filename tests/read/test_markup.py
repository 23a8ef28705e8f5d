import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew.errors import InputError
from ballscrew.read.formats.html import read_html
from ballscrew.read.limits import SizeLimit
from tests.read.cells import read, texts

TABLE = "<table><tr><th>Model<th>Ca<tr><td>A1605<td>{}</table>"


def only_grid(text):
    (grid,) = read_html(text, "a.html").grids
    return grid


def test_spans_repeat_their_cell_and_keep_its_line():
    grid = only_grid("""<h2>Series A</h2><p>Unit: mm</p><table><caption>Ratings</caption>
        <tr><th rowspan=2>Model<th rowspan=2>d<th colspan=2>Load
        <tr><th>Ca<th>C0a
        <tr><td>A1604<td rowspan=0>16<td>973<td>2406
        <tr><td>A1605<td>1380<td>3052</table>""")
    assert texts(grid)[:2] == [["Model", "d", "Load", "Load"], ["Model", "d", "Ca", "C0a"]]
    assert [(cell.text, cell.line, cell.spanned) for cell in grid.rows[3][:2]] == [("A1605", 5, False), ("16", 4, True)]
    assert grid.above == ("# Series A", "Unit: mm", "# Ratings")


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("1780<sup>1)</sup>", "1780<sup>1)</sup>"),
        ('1780<span style="vertical-align: super">2</span>', "1780<sup>2</sup>"),
        ("C<sub>0a</sub><br>kN", "C0a\nkN"),
        ("<p>12</p><p>14</p>", "12\n14"),
        ("<b>1</b>780\n  N<!-- 5 --><script>6</script>", "1780 N"),
        ('<span style="display:none">0001</span>1780', "1780"),
        ("14&nbsp;200", "14\xa0200"),
        ("<table><tr><td>12<tr><td>14</table>", "12\n14"),
    ],
)
def test_a_cell_reads_as_a_browser_shows_it(markup, text):
    assert texts(only_grid(TABLE.format(markup)))[1] == ["A1605", text]


def test_a_table_inside_a_layout_table_is_read_with_the_text_beside_it():
    grid = only_grid(f"<table><tr><td>Menu<td><h1>Series A</h1>{TABLE.format(7)}</table>")
    assert (texts(grid), grid.above) == ([["Model", "Ca"], ["A1605", "7"]], ("Menu", "# Series A"))


def test_a_table_inside_a_data_table_becomes_a_grid_of_its_own():
    outer = f"<table><tr><th>Type<th>d<th>Ratings<tr><td>B<td>16<td>{TABLE.format(7)}</table>"
    assert [texts(grid)[1] for grid in read_html(outer, "a.html").grids] == [["B", "16", ""], ["A1605", "7"]]


def test_lines_are_right_in_a_long_page():
    assert only_grid("<p>" + "\n" * 70_000 + TABLE.format(7)).rows[1][0].line == 70_001


def test_a_declared_charset_is_used(tmp_path):
    page = '<?xml version="1.0" encoding="koi8-r"?><html>' + TABLE.format("нет")
    assert texts(read(tmp_path, "a.html", page.encode("koi8-r")).grids[0])[1][1] == "нет"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n" + TABLE.format(1780)[:-10], "line 2: has a table that never ends"),
        ("<table>" + "<tr><td colspan=1000 rowspan=9000>1" * 6000 + "</table>", "table cells"),
        ("<div>" * 5000 + TABLE.format(7), "nested too deeply"),
    ],
    ids=["cut off", "huge spans", "deep"],
)
def test_cut_off_and_oversized_pages_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_html(text, "a.html")


PIECES = [
    "<table>",
    "</table>",
    "<tr>",
    "</tr>",
    "<td>",
    "<td rowspan=3>",
    "<th colspan=2>",
    "<td colspan=x>",
    "A",
    "5",
]


@given(st.lists(st.sampled_from(PIECES), max_size=40))
def test_any_tag_soup_gives_rectangles(pieces):
    for grid in read_html("<table>" + "".join(pieces) + "</table>", "a.html").grids:
        assert len({len(row) for row in grid.rows}) == 1


def test_a_table_past_the_limit_is_refused_before_it_is_parsed(tmp_path, monkeypatch):
    monkeypatch.setattr("ballscrew.read.limits.CELLS", SizeLimit(10, "table cells"))
    monkeypatch.delattr("lxml.etree.HTMLParser")
    with pytest.raises(InputError, match="has 12 table cells"):
        read(tmp_path, "a.html", f"<table>{'<tr><td>1<td>2' * 6}</table>")


def test_running_out_of_memory_is_a_refusal(tmp_path, monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr("ballscrew.read.formats.html.retag_tables", fail)
    with pytest.raises(InputError, match="needs more memory"):
        read(tmp_path, "a.html", "<table><tr><td>1<td>2</table>")
