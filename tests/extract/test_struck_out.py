"""Values and rows that an editor struck out, in every format that can show it."""

import docx
import openpyxl
import pytest
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from ballscrew.read.formats.struck import stroked, without_struck
from ballscrew.read.grid import Cell, Document, Grid
from tests.extract.edited import HEAD, RIGHT, ROWS, WRITERS, Result, changed, markdown, web_page, word
from tests.read.cells import read, texts
from tests.read.offices import saved

OLD = ["AX2010", "20", "10", "3.969", "14.4", "31.1"]
CORRECTED = [HEAD, *changed(ROWS, {(1, 4): "~~14.1~~ 15.2", (2, 5): "48.1 ~~44~~"})]


def struck(row):
    return [f"~~{cell}~~" for cell in row]


@pytest.fixture(params=WRITERS)
def written(request, tmp_path):
    return lambda rows: Result(tmp_path / request.param, WRITERS[request.param](rows))


def test_the_value_that_stands_is_read_and_the_old_one_named(written):
    result = written(CORRECTED)
    assert result.clean_rows == RIGHT
    assert "Struck-out values were left out: '14.1' (" in result.notes


def test_a_struck_row_gives_no_product_and_is_named(written):
    result = written([HEAD, struck(OLD), *ROWS[:2], struck(OLD), *ROWS[2:], struck(OLD)])
    assert result.clean_rows == RIGHT
    assert result.notes.count("'AX2010'") == 3


def test_a_value_struck_with_none_in_its_place_is_empty_and_not_merged(written):
    rows = changed(ROWS, {(1, 3): "~~3.175~~", (3, 3): "~~4.762~~"})
    assert written([HEAD, *rows]).rows == changed(RIGHT, {(1, 3): None, (3, 3): None})


def test_a_struck_column_gives_way_to_the_new_one(written):
    rows = [[*row[:4], f"~~{float(row[4]) - 2:.1f}~~", *row[4:]] for row in ROWS]
    assert written([[*HEAD[:5], *HEAD[4:]], *rows]).clean_rows == RIGHT


@pytest.mark.parametrize(
    "cell",
    ["~~14.1~~15.2", "~~14.1~~ → 15.2", "~~14.1~~ / 15.2", "15.2 (~~14.1~~)", "1~~4~~5.2", "~~14.1~~<br>15.2",
     "~~13~~ ~~14 100~~ **15.2**", "<s>14.1</s> 15.2", r"$\cancel{14.1}$ 15.2", "~~**14.1**~~ 15.2",
     '<span style="text-decoration: line-through">14.1</span> 15.2'],
)  # fmt: skip
def test_ways_to_correct_a_figure(tmp_path, cell):
    rows = [HEAD, *changed(ROWS, {(1, 4): cell})]
    text = markdown(rows).replace("1~~4~~5", "1<del>4</del>5")
    assert Result(tmp_path / "a.md", text).clean_rows == RIGHT


@pytest.mark.parametrize(
    "row",
    [
        ["~~AX2010~~", *OLD[1:]],
        ["~~Nut AX2010~~", *OLD[1:]],
        ["AX2010", *struck(OLD[1:])],
        ["~~AX2010~~ discontinued", *struck(OLD[1:])],
        ["~~AX2010", *OLD[1:-1], "31.1~~"],
    ],
)
def test_ways_to_withdraw_a_row(tmp_path, row):
    assert Result(tmp_path / "a.md", markdown([HEAD, *ROWS[:2], row, *ROWS[2:]])).clean_rows == RIGHT


def test_a_corrected_code_keeps_its_row(tmp_path):
    rows = changed(ROWS, {(1, 0): "~~AX2010~~ AX2005"})
    assert Result(tmp_path / "a.md", markdown([HEAD, *rows])).clean_rows == RIGHT


@pytest.mark.parametrize("mark", ["", "〃"])
def test_a_cell_that_repeated_a_struck_row_does_not_repeat_the_one_before(tmp_path, mark):
    rows = changed(ROWS, {(1, 3): mark, (3, 3): mark})
    rows.insert(3, struck(["AX2508", "25", "8", "4.762", "27", "70"]))
    assert Result(tmp_path / "a.md", markdown([HEAD, *rows])).rows[-1] == changed(RIGHT, {(3, 3): None})[-1]


def test_a_struck_model_leaves_a_table_with_models_across(tmp_path):
    rows = list(zip(HEAD, ROWS[0], struck(OLD), *ROWS[1:], strict=True))
    assert Result(tmp_path / "a.md", markdown(rows)).clean_rows == RIGHT


@pytest.mark.parametrize(
    ("markup", "styles"),
    [
        (r"<s>\1</s>", ""),
        (r"<STRIKE><b>\1</b></STRIKE>", ""),
        (r'<span style="color:red; TEXT-DECORATION: underline line-through">\1</span>', ""),
        (r'<span class="a old">\1</span>', "/* } */ h1, table > tbody td .old { text-decoration-line: line-through }"),
        (r'<font class="font5">\1</font>', "<!-- .font5\n{color:red;\ntext-line-through:single;} -->"),
        (r'<span class="text-decoration-line-through">\1</span>', ""),
    ],
)
def test_ways_to_strike_on_a_web_page(tmp_path, markup, styles):
    assert Result(tmp_path / "a.html", web_page(CORRECTED, markup, styles)).clean_rows == RIGHT


@pytest.mark.parametrize("tag", ['<tr style="text-decoration:line-through">', '<tr class="gone">'])
def test_a_style_on_a_row_strikes_its_cells(tmp_path, tag):
    page = web_page([HEAD, *ROWS, OLD], styles="tr.gone td {text-decoration: line-through} a:hover {color: red}")
    assert Result(tmp_path / "a.html", page.replace("<tr><td>AX2010", f"{tag}<td>AX2010")).clean_rows == RIGHT


def _tracked(run, name="w:del"):
    holder = OxmlElement(name)
    run._r.addprevious(holder)
    holder.append(run._r)
    for text in run._r.iter(qn("w:t")):
        text.tag = qn("w:delText") if name == "w:del" else text.tag


def _styled(run):
    styles = run.part.styles
    if "Old" not in styles:
        styles.add_style("Base", docx.enum.style.WD_STYLE_TYPE.CHARACTER).font.strike = True
        styles.add_style("Old", docx.enum.style.WD_STYLE_TYPE.CHARACTER).base_style = styles["Base"]
    run.style = "Old"


@pytest.mark.parametrize(
    "strike",
    [
        lambda run: setattr(run.font, "double_strike", True),
        lambda run: setattr(run.font, "hidden", True),
        lambda run: _tracked(run, "w:moveFrom"),
        _tracked,
        _styled,
    ],
)
def test_ways_to_remove_text_in_word(tmp_path, strike):
    assert Result(tmp_path / "a.docx", word([*CORRECTED, struck(OLD)], strike)).clean_rows == RIGHT


def test_a_row_deleted_by_a_tracked_change_is_named(tmp_path):
    def delete(table):
        table.rows[1]._tr.get_or_add_trPr().append(OxmlElement("w:del"))

    result = Result(tmp_path / "a.docx", word([HEAD, OLD, *ROWS], edit=delete))
    assert (result.clean_rows, result.notes) == (RIGHT, "Struck-out rows were left out: 'AX2010' (line 3).")


def _sheet():
    sheet = openpyxl.Workbook().active
    for row in [["Ball screws"], HEAD, *ROWS]:
        sheet.append(row)
    return sheet


def test_a_run_without_a_font_has_its_cells(tmp_path):
    sheet = _sheet()
    sheet["E4"] = CellRichText("14.1", TextBlock(InlineFont(b=True), " 15.2"))
    sheet["E4"].font = Font(strike=True)
    assert Result(tmp_path / "a.xlsx", saved(sheet.parent)).clean_rows == RIGHT


def test_a_conditional_strike_is_reported(tmp_path):
    sheet = _sheet()
    sheet.conditional_formatting.add("A3:F6", FormulaRule(formula=["$C3=10"], font=Font(strike=True)))
    [warning] = Result(tmp_path / "a.xlsx", saved(sheet.parent)).warnings
    assert "a conditional format strikes out cells" in warning.message


@pytest.mark.parametrize(("name", "write"), [("a.md", markdown), ("a.html", web_page)])
def test_struck_text_stays_nowhere_in_the_document(tmp_path, name, write):
    text = write([HEAD, *ROWS, struck(OLD)]).replace("Ball screws", "Ball screws <del>AX2010</del>")
    document = read(tmp_path, name, f"{text}\n\nSee <s>AX2010</s>.\n")
    [grid] = document.grids
    assert (grid.above, grid.below) == (("# Ball screws",), ("See .",))
    assert "2010" not in repr([grid, document.lines]).replace("\u0336", "")


def test_tildes_of_ranges_strike_nothing(tmp_path):
    rows = [["Model", "Stroke", "Length"], ["AX1605", "10~~20", "30~~40"], ["AX2005", "10~20", "30~40"]]
    assert texts(read(tmp_path, "a.md", markdown(rows)).grids[0]) == rows


_FIGURES = st.from_regex(r"[1-9][0-9]{0,3}(\.[0-9])?", fullmatch=True)


@given(st.lists(st.lists(st.tuples(_FIGURES, st.none() | _FIGURES), min_size=3, max_size=3), min_size=1, max_size=4))
def test_any_corrections_leave_just_the_new_figures(rows):
    cells = tuple(tuple(Cell(f"{stroked(old or '')} {new}".strip()) for new, old in row) for row in rows)
    [grid] = without_struck(Document((Grid(cells),))).grids
    assert texts(grid) == [[new for new, _ in row] for row in rows]
