"""Tables as spreadsheets, converters, editors and hand-written markup leave them."""

import re
from importlib.util import find_spec

import pandas as pd
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from hypothesis import given
from hypothesis import strategies as st

from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.read.formats.html import read_html
from ballscrew.read.formats.split_decimals import with_decimals_whole
from ballscrew.read.grid import Cell, Document, Grid
from ballscrew.text.normal import plain
from ballscrew.text.placeholders import is_error_value
from benchmarks.forms import faults
from benchmarks.real_files import read_csv
from tests.extract.edited import HEAD, RIGHT, ROWS, WRITERS, Result, changed, delimited, markdown, web_page, word
from tests.read.cells import read, texts
from tests.read.offices import ERRORS, parts, zipped


@pytest.mark.parametrize("name", WRITERS)
def test_an_error_is_empty_with_a_warning_and_not_the_value_above(tmp_path, name):
    rows = changed(ROWS, {(0, 3): "", (1, 3): "", (3, 3): "#N/A", (1, 5): "#DIV/0!"})
    result = Result(tmp_path / name, WRITERS[name]([HEAD, *rows]))
    assert result.rows == changed(RIGHT, dict.fromkeys([(0, 3), (1, 3), (3, 3), (1, 5)]))
    assert {(each.field, each.printed_value) for each in result.warnings} == {
        ("ball_diameter_mm", "#N/A"),
        ("static_load_n", "#DIV/0!"),
    }


def test_a_column_that_is_mostly_errors_keeps_its_other_values(tmp_path):
    places = [(0, 4), (1, 4), (3, 4)]
    result = Result(tmp_path / "a.csv", delimited([HEAD, *changed(ROWS, dict.fromkeys(places, "#Н/Д"))]))
    assert result.rows == changed(RIGHT, dict.fromkeys(places))
    assert [each.field for each in result.warnings] == ["dynamic_load_n"] * 3


def test_an_error_is_no_model(tmp_path):
    result = Result(tmp_path / "a.csv", delimited([HEAD, *changed(ROWS, {(1, 0): "#DIV/0!"})]))
    assert result.rows == [RIGHT[0], *RIGHT[2:]]
    assert [each.rule for each in result.warnings] == ["tables_unread"]


def test_errors_are_known_in_any_language():
    spellings = [*ERRORS, "#Н/Д", "#ДЕЛ/0!", "#ССЫЛКА!", "#ИМЯ?", "#NV", "#¡REF!", "#SPILL!", "Err:502", "#####"]
    others = ["#", "#10", "#10-32", "# Series", "#N/A 5", "N/A", "#holes"]
    assert list(filter(is_error_value, [*spellings, *others])) == spellings


@pytest.mark.parametrize("split", [". ", " .", " . ", ", ", " ,", ".\xa0", "． ", "，\u3000"])
@pytest.mark.parametrize("name", ["a.md", "a.html", "plain.xlsx"])
def test_a_space_at_the_decimal_mark_is_closed(tmp_path, name, split):
    rows = [[cell.replace(".", split) for cell in row] if at != 2 else row for at, row in enumerate(ROWS)]
    result = Result(tmp_path / name, WRITERS[name]([HEAD, *rows]))
    assert result.clean_rows == RIGHT
    assert "a space at the decimal mark" in result.notes


def test_every_decimal_comma_of_a_table_may_have_a_space(tmp_path):
    rows = [[cell.replace(".", ", ") for cell in row] for row in ROWS]
    assert Result(tmp_path / "a.md", markdown([HEAD, *rows])).clean_rows == RIGHT


def test_every_thousands_comma_of_a_column_may_have_a_space(tmp_path):
    rows = [
        [*row[:4], *(f"{load:,}".replace(",", ", ") for load in right[4:])]
        for row, right in zip(ROWS, RIGHT, strict=True)
    ]
    assert Result(tmp_path / "a.md", markdown([[*HEAD[:4], "Ca (N)", "C0a (N)"], *rows])).clean_rows == RIGHT


def test_a_split_decimal_is_one_cell_where_spaces_part_the_cells():
    row = tuple(map(Cell, ["1.", "16", "13.", "5", "29.9"]))
    [grid] = with_decimals_whole(Document((Grid((row,), aligned=False),))).grids
    assert texts(grid) == [["1.", "16", "13.5", "29.9"]]


def _closed(*columns):
    rows = tuple(tuple(map(Cell, row)) for row in zip(*columns, strict=True))
    return [row[0] for row in texts(with_decimals_whole(Document((Grid(rows),))).grids[0])]


@pytest.mark.parametrize(
    "column",
    [
        ["5, 10", "10, 20", "16"],
        ["4, 5", "5, 8", "10"],
        ["16, 10", "20, 10", "25"],
        ["500, 1000", "300, 600", "2,5"],
        ["4, 5, 10", "2,5", "5, 10"],
        ["13.5 15.2", "13.5, 15.2", "15\n5"],
        ["1 .25", ".5", ".75"],
        ["1. 5 mm from the end", "No. 5", "Fig. 2. 5"],
    ],
)
@pytest.mark.parametrize("beside", ["1,5", "1.5"])
def test_lists_and_stacked_values_stay_apart(column, beside):
    assert _closed(column, [beside] * 3) == column


@given(st.integers(0, 9999), st.from_regex("[0-9]{1,3}", fullmatch=True), st.sampled_from([". ", " .", " . ", ".\n"]))
def test_any_split_point_is_closed(whole, decimals, split):
    assert _closed([f"{whole}{split}{decimals} kN"]) == [f"{whole}.{decimals} kN"]


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Lead (in. / turn of screw)", "inch"),
        ("Lead [in per turn]", "inch"),
        ("Lead, in. per rev.", "inch"),
        ("Lead in.", "inch"),
        ('Lead (")', "inch"),
        ("Dia. (nominal, in.)", "inch"),
        ("Dia. (in mm)", "mm"),
        ("Шаг (мм на оборот)", "mm"),
        ("Dynamic load (lb. at 1 million in. of travel)", "lbf"),
        ("Dynamic load (N at 1 million rev)", "N"),
        ("Dynamic load (thousands of lbs)", "kip"),
        ("Load in newtons", "N"),
        ("Нагрузка, тыс. Н", "kN"),
        ("Mass (g per piece)", "g"),
        ("Weight (kg per m)", "kg/m"),
        ("Rigidity (N per μm)", "N/µm"),
        ("Lead (turns per inch)", "1/inch"),
    ],
)
def test_a_unit_is_found_inside_a_phrase(heading, unit):
    assert meaning(heading).units == (unit,)


@pytest.mark.parametrize("lead", ["Lead (in. / turn of screw)", "Lead"])
def test_the_lead_of_an_inch_screw_is_in_inches(tmp_path, lead):
    head = ["Model", "Nominal dia. (in.)", lead, "Dynamic load (lb)", "Static load (lb)"]
    rows = [["PX0500", "0.5", "0.2", "1200", "3300"], ["PX1000", "1.0", "0.25", "2700", "9100"]]
    assert [row[2] for row in Result(tmp_path / "a.csv", delimited([head, *rows])).clean_rows] == [5.08, 6.35]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("a.html", '<a href="1.html">{}</a> <a href="1.step">STEP</a>'),
        ("a.html", '{}<a href="1.pdf">Чертёж</a>'),
        ("a.html", '{} (<a href="1.pdf">PDF, 2 MB</a> | <a href="1.stp">3D</a>)'),
        ("a.html", '<a href="/cad">CAD</a> <b>{}</b><br><button>BUY</button>'),
        ("a.html", '{0} <a href="x">{0}.step</a>'),
        ("a.html", '{}<a href="#note">1</a>'),
        ("a.html", '{} <a href="a">3D-модель</a> <a href="b">PDF 120 KB</a> <a href="c.stp">AP214</a>'),
        ("a.html", '<a href="a">{0}</a><br><a href="b">Скачать {0}</a>'),
        ("a.html", '{} <i class="material-icons">download</i><svg><title>FILE</title></svg>'),
        ("a.html", '{} <span class="badge badge-ok">IN STOCK</span><select><option>C5<option>C7</select>'),
        ("a.md", "[{}](1.html) [Datasheet](1.pdf) / [![](cad.png)](1.zip) [DWG](1.dwg)"),
        ("a.md", '{} <a href="1.zip">MODEL</a>'),
        ("plain.xlsx", "{} STEP"),
    ],
)
def test_a_link_beside_the_model_is_no_part_of_it(tmp_path, name, cell):
    rows = [[cell.format(row[0]), *row[1:]] for row in ROWS]
    assert Result(tmp_path / name, WRITERS[name]([HEAD, *rows])).clean_rows == RIGHT


@pytest.mark.parametrize(
    "cell",
    ["<a>AX</a>1605", "AX1605<a>-DFC7</a>", "AX1605 <a>L</a>", "AX1605 <a>left hand</a>", "AX1605, <a>DX1605</a>",
     "13.5 <a>kN</a>", "<a>Dynamic load</a> C100"],
)  # fmt: skip
def test_a_link_that_is_part_of_its_cell_stays(cell):
    [grid] = read_html(web_page([HEAD, [cell, *ROWS[0][1:]]]), "a.html").grids
    assert grid.rows[1][0].text == re.sub("</?a>", "", cell)


BROKEN = {
    "no opening tr": lambda page: page.replace("<tr>", ""),
    "one opening tr lost": lambda page: page.replace("<tr><td>AX2005", "<td>AX2005"),
    "both tags between two rows lost": lambda page: page.replace("</tr>\n<tr><td>AX2005", "\n<td>AX2005"),
    "the table ends early": lambda page: page.replace("<tr><td>AX2505", "</table><tr><td>AX2505"),
    "no end tags": lambda page: re.sub("</t[dr]>", "", page),
    "open formatting and no end tags": lambda page: re.sub("</t[dr]>", "", page).replace("<td>", "<td><b><div>"),
    "th ended as td": lambda page: page.replace("<td>AX", "<th>AX"),
    "tr ended as a start": lambda page: page.replace("</tr>", "<tr/>"),
    "doubled end tags": lambda page: re.sub("</t[dr]>", r"\g<0>\g<0>", page),
    "a form in each row": lambda page: page.replace("<tr>", "<tr><form><input>").replace("</tr>", "</form></tr>"),
    "a font round cells": lambda page: page.replace("<td>25", "<font size=2><td>25"),
    "the page ends early": lambda page: page.replace("<tr><td>AX2505", "</body></html><tr><td>AX2505"),
    "stray ends": lambda page: "<div>" + page.replace("16</td>", "16</div></p></tbody></td>"),
    "an unended caption": lambda page: page.replace("<table>", "<table><caption>Ratings"),
    "no end of the table": lambda page: page.replace("</table>", "</div><p>Call us"),
    "a table opened twice": lambda page: page.replace("<table>", "<table><table>"),
    "a stray quote": lambda page: page.replace("<td>20", '<td width=5">20'),
    "a span past the head": lambda page: page.replace("<tr><td>Model", "<thead><tr><td rowspan=2>Model").replace(
        "</tr>", "</tr></thead><tbody>", 1
    ),
}


@pytest.mark.parametrize("damage", BROKEN)
def test_broken_markup_is_read_as_a_browser_shows_it(tmp_path, damage):
    result = Result(tmp_path / "a.html", BROKEN[damage](web_page([HEAD, *ROWS])))
    assert result.clean_rows == RIGHT
    assert [row["source_line"] for row in result.records] == [3, 4, 5, 6]


def test_text_between_rows_stands_above_the_table():
    [grid] = read_html(web_page([HEAD, *ROWS]).replace("<table>", "<table><p>Unit: mm</p>"), "a.html").grids
    assert grid.above == ("# Ball screws", "Unit: mm")


def test_a_hidden_row_is_read_with_a_note_and_a_locked_field_as_its_value(tmp_path):
    page = web_page([HEAD, *changed(ROWS, {(0, 4): '<input value="13.5" readonly>'})])
    result = Result(tmp_path / "a.html", page.replace("<tr><td>AX2510", "<tr hidden><td>AX2510"))
    assert (result.clean_rows, result.notes) == (RIGHT, "The page hides rows (at line 6), which were read.")


def _math(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


def _with_equations(equations):
    def edit(table):
        for place, equation in equations.items():
            table.cell(*place).paragraphs[0]._p.insert(0, parse_xml(equation.replace(">", f" {nsdecls('m', 'w')}>", 1)))

    return edit


def test_equations_are_read_in_cells_and_headings(tmp_path):
    unit = f"<m:d><m:dPr/><m:e>{_math('kN')}</m:e></m:d>"
    power = f"<m:sSup><m:e>{_math('10')}</m:e><m:sup>{_math('1')}</m:sup></m:sSup>"
    equations = {
        (0, 5): f"<m:oMath><m:sSub><m:e>{_math('𝐶')}</m:e><m:sub>{_math('0a')}</m:sub></m:sSub>{unit}</m:oMath>",
        (1, 4): f"<m:oMathPara><m:oMath>{_math('13')}{_math('.5')}</m:oMath></m:oMathPara>",
        (2, 4): f"<m:oMath>{_math('1.52×')}{power}</m:oMath>",
        (3, 4): f"<m:oMath><w:del>{_math('11')}</w:del><w:ins>{_math('16.9')}</w:ins></m:oMath>",
        (4, 4): '<w:fldSimple w:instr="REF a"><w:r><w:t>28.9</w:t></w:r></w:fldSimple>',
    }
    rows = changed([HEAD, *ROWS], dict.fromkeys(equations, ""))
    assert Result(tmp_path / "a.docx", word(rows, edit=_with_equations(equations))).clean_rows == RIGHT


def test_a_strict_document_has_its_equations_read(tmp_path):
    edit = _with_equations({(1, 4): f"<m:oMath>{_math(13.5)}</m:oMath>"})
    members = parts(word(changed([HEAD, *ROWS], {(1, 4): ""}), edit=edit))
    members["word/document.xml"] = re.sub(
        rb"schemas.openxmlformats.org/(\w+)/2006/(main|math)",
        rb"purl.oclc.org/ooxml/\1/\2",
        members["word/document.xml"],
    )
    assert Result(tmp_path / "a.docx", zipped(members)).clean_rows == RIGHT


def test_a_fraction_and_an_old_equation_do_not_vanish(tmp_path):
    equations = {
        (1, 1): f"<m:oMath>{_math(1)}<m:f><m:num>{_math(1)}</m:num><m:den>{_math(4)}</m:den></m:f></m:oMath>",
        (1, 2): '<w:r><w:object><OLEObject ProgID="Equation.3"/></w:object></w:r>',
    }
    content = word([HEAD[:3], ["AX1605", "", ""]], edit=_with_equations(equations))
    assert texts(read(tmp_path, "a.docx", content).grids[0])[1] == ["AX1605", "1 1/4", "(an equation as a picture)"]


def test_mathml_is_read_once(tmp_path):
    cell = "<math><semantics><mrow><mn>1.52</mn> <mo>×</mo><msup><mn>10</mn> <mn>1</mn></msup></mrow>"
    cell += "<annotation>1.52e1</annotation></semantics></math>"
    assert Result(tmp_path / "a.html", web_page([HEAD, *changed(ROWS, {(1, 4): cell})])).clean_rows == RIGHT


@pytest.mark.parametrize("index", [False, True])
@pytest.mark.parametrize("name", ["a.md", "a.html", "a.csv"])
def test_what_pandas_puts_in_empty_cells_is_empty(tmp_path, name, index):
    rows = changed(ROWS, {(1, 3): "", (3, 1): ""})
    sheet = [["Ball screws", *[""] * 6], [*HEAD, ""], *([*row, ""] for row in rows), [""] * 7, ["See note", *[""] * 6]]
    (tmp_path / "sheet.csv").write_text("\n".join(map(",".join, sheet)))
    frame = pd.read_csv(tmp_path / "sheet.csv")
    write = {"a.md": frame.to_markdown, "a.html": frame.to_html}.get(name)
    result = Result(tmp_path / name, write(index=index) if write else frame.to_csv(index=index, na_rep="None"))
    assert result.clean_rows == changed(RIGHT, {(1, 3): None})
    assert not re.search("(?i)nan|Unnamed|'None'", repr([row["attributes"] for row in result.records]))


def test_none_stays_a_word_among_words(tmp_path):
    rows = [["Model", "Preload", "Ca"], ["AX1605", "None", "NaN"], ["AX2005", "Light", "15"]]
    assert texts(read(tmp_path, "a.md", markdown(rows)).grids[0])[1] == ["AX1605", "None", ""]
    card = [["Model", "AX1605"], ["Preload", "None"], ["Ca", "15"]]
    assert texts(read(tmp_path, "a.md", markdown(card)).grids[0]) == card


def test_radicals_are_their_characters(tmp_path):
    assert plain("螺⺟⻓度 ⾼度 ⻆ ⻋") == "螺母长度 高度 角 车"
    head = ["型号", "公称直径(mm)", "导程(mm)", "螺⺟⻓度(mm)", "Ca(kN)", "C0a(kN)"]
    text = markdown([head, *([*row[:3], "50", *row[4:]] for row in ROWS)]) + "\n最⾼温度\n"
    assert [row["nut_length_mm"] for row in Result(tmp_path / "a.md", text).records] == [50] * 4
    assert read(tmp_path, "a.md", text).lines[-1].text == "最高温度"


@pytest.mark.parametrize("space", ["\xa0", "\u202f", "\u2009", "\u3000", " \u200b", "\ufeff "])
def test_a_sidecar_may_have_any_spaces(tmp_path, space):
    sidecar = '  load_unit = "kN" # as printed\n[headings]\n"Rated A" = "dynamic_load_n kN"\n'
    (tmp_path / "a.toml").write_text(sidecar.replace(" ", space), encoding="utf-8")
    assert Result(tmp_path / "a.md", markdown([[*HEAD[:4], "Rated A", "C0a"], *ROWS])).clean_rows == RIGHT


def test_columns_may_be_named_in_metres_beside_prose_that_holds_another_separator(tmp_path):
    head = "model,nominal_diameter_m,lead_m,dynamic_load_rating_n,static_load_rating_n,axial_stiffness_n_m,notes"
    rows = ["R14-10K3,0.014,0.01,7700,15000,304000000,a; b; c", "R16-10K3,0.016,0.01,8900,19000,350000000,a; b; c"]
    first = Result(tmp_path / "a.csv", "\n".join([head, *rows, ""])).records[0]
    assert (first["nominal_diameter_mm"], first["lead_mm"], first["rigidity_n_per_um"]) == (14, 10, 304)


def test_every_shared_edited_file_is_right(shared, require):
    require(find_spec("rapidocr"), "OCR")
    key = read_csv(shared / "more_forms" / "expected.csv")
    found = {name: faults(shared / "more_forms" / name, key) for name in {row["file"] for row in key}}
    assert (len(found), {name: each for name, each in found.items() if each}) == (17, {})
