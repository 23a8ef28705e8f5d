"""The source beside a finding."""

import io

import docx
import numpy as np
import pytest
from openpyxl import Workbook
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from ballscrew.read.grid import Cell, Grid
from ballscrew.warehouse.connect import connect
from ballscrew.web.source.excerpt import excerpt
from ballscrew.web.source.values import Mark, SourceValue
from ballscrew.web.source.view import view_source
from tests.read import offices
from tests.read.pdf.typeset import Sheet
from tests.web.desk import CHINESE, FLAGS, RUSSIAN, UNREADABLE

SOURCE = "//*[@id='source']"
TABLE = [line.split("\t") for line in CHINESE.splitlines()[2:]]
ENGLISH = [["Model", "Diameter", "Lead", "Ball diameter", "Ca (kgf)", "Coa (kgf)"], *TABLE[1:]]


def test_a_flag_shows_its_cell_under_english_headings_in_both_units(reading_desk):
    page = reading_desk.open(reading_desk.flag("AB2505-4"))
    assert page.texts(f"{SOURCE}//td.marked") == ["7124"]
    assert page.text(f"{SOURCE}//th.marked") == "Dynamic load kgf 动额定负荷 Ca (kgf)"
    assert page.texts("//*.values/div") == ["Printed 7,124 kgf 69,863 N", "Expected 1,724 kgf 16,907 N"]
    assert "It looks odd." in page.text("//*[@id='finding']")


def test_a_flag_shows_the_other_edition_and_where_it_differs(desk):
    desk.write("ru.csv", RUSSIAN.replace("69,86", "16,91"))
    desk.build(zh=FLAGS.values())
    page = desk.open(desk.flag("AB2505-4"))
    assert page.texts("//section.edition//td.marked") == ["16,91"]
    assert page.texts("//section.edition//*.badge") == ["Dynamic load 16,910 N"]


def test_the_plot_puts_the_printed_value_above_its_peers_and_the_expected_one_among_them(reading_desk):
    page = reading_desk.open(reading_desk.flag("AB2505-4") + "?against=static_load_n")
    [printed], [expected], peers = (
        [float(y) for y in page.texts(f"//circle.{role}/@cy")] for role in ("printed", "expected", "peer")
    )
    assert len(peers) == 4
    assert printed < min(peers) < expected < max(peers)


def test_a_flag_on_a_table_marks_its_column(empty_desk):
    empty_desk.write("zh.txt", CHINESE)
    empty_desk.build(zh=[{"field": "static_load_n", "scale": 10}])
    assert empty_desk.open(empty_desk.flag(None)).texts("//td.marked") == [row[-1] for row in TABLE[1:]]


def test_a_flag_on_a_catalog_lists_its_unread_tables_and_can_only_be_accepted(empty_desk):
    empty_desk.write("zh.txt", CHINESE + UNREADABLE)
    empty_desk.build(zh=[{"table_id": None}])
    page = empty_desk.open(empty_desk.flag(None))
    assert page.texts(f"{SOURCE}//*.badge") == ["unread"]
    assert page.texts("//input[@name='action']/@value") == ["accept"]


def test_a_code_that_spaces_have_split_is_one_cell_again():
    grid = Grid((tuple(Cell(text, 7) for text in ("AB", "2005-4", "20", "20")),), aligned=False)
    values = [
        SourceValue("r", "c", "t", field, text, None, None, "printed", 7, None, None, None, column, None, None)
        for field, text, column in (("model", "AB 2005-4", 1), ("shaft_diameter_mm", "20", 2), ("lead_mm", "20", 3))
    ]
    [line] = excerpt(grid, values, Mark("r", ("lead_mm",)), 1).lines
    assert line.cells == [("AB 2005-4", False), ("20", False), ("20", True)]


def test_a_row_strewn_over_many_lines_is_shown_put_together(built):
    query = """SELECT table_id, row_id, arg_max(field, source_line), arg_max(printed_text, source_line)
        FROM source_values SEMI JOIN ball_screw_rows USING (row_id)
        WHERE origin = 'printed' AND ends_with(field, '_mm')
        GROUP BY ALL ORDER BY count(DISTINCT source_line) DESC, row_id LIMIT 1"""
    with connect(built / "ballscrew.duckdb") as con:
        table_id, row_id, field, text = con.execute(query).fetchall()[0]
        view = view_source(con, None, table_id, Mark(row_id, (field,)), 5)
    [line] = [line for line in view.excerpt.lines if line.current]
    assert (text, True) in line.cells
    assert view.text


def _workbook(path):
    book = Workbook()
    for row in TABLE:
        book.active.append(row)
    book.save(path)


def _html_on_one_line(path):
    rows = "".join(f"<tr>{''.join(f'<td>{text}</td>' for text in row)}</tr>" for row in TABLE)
    path.write_text(f"<table>{rows}</table>", encoding="utf-8")


def _named_code_page(path):
    path.write_text("\n".join(map(",".join, TABLE)), encoding="utf-16-be")
    path.with_suffix(".toml").write_text('encoding = "utf-16-be"')


@pytest.mark.parametrize(
    ("name", "write"), [("zh.xlsx", _workbook), ("zh.html", _html_on_one_line), ("zh.csv", _named_code_page)]
)
def test_the_cell_is_found_in_every_form_of_file(empty_desk, name, write):
    write(empty_desk.catalogs / name)
    empty_desk.build(zh=[FLAGS["twin"]])
    page = empty_desk.open(empty_desk.flag("AB3205-4"))
    assert page.texts(f"{SOURCE}//tr[td.marked]/td") == TABLE[4]
    assert page.texts(f"{SOURCE}//td.marked") == ["3.715"]
    assert not page.texts(f"{SOURCE}//*.notice")


@pytest.mark.parametrize("degrees", [0, 90, 270])
def test_a_pdf_page_is_cropped_upright_with_the_cell_outlined(empty_desk, degrees):
    canvas = Canvas(str(empty_desk.catalogs / "en.pdf"), (800, 800))
    canvas.translate(400, 400)
    canvas.rotate(degrees)
    canvas.setFont("Helvetica", 9)
    canvas.grid(range(-240, 241, 80), range(-120, 1, 20))
    for row, texts in enumerate(ENGLISH):
        for column, text in enumerate(texts):
            canvas.drawCentredString(-200 + 80 * column, -14 - 20 * row, text)
    canvas.save()
    empty_desk.build(en=[FLAGS["load"]])
    address = empty_desk.open(empty_desk.flag("AB2505-4")).text(f"{SOURCE}//img/@src")
    pixels = np.asarray(Image.open(io.BytesIO(empty_desk.client.get(address).content))).astype(int)

    def extent(mask):
        ys, xs = np.nonzero(mask)
        return np.array([xs.min(), ys.min()]), np.array([xs.max(), ys.max()])

    start, end = extent(pixels.sum(axis=2) < 200)
    middle = sum(extent((pixels == (200, 30, 45)).all(axis=2))) / 2
    column, row = ((middle - start) / (end - start) * 6).astype(int)
    assert ENGLISH[row][column] == "7124"
    assert pixels.shape[0] < pixels.shape[1] / 1.5


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda path: path.write_text("other"), "has changed since it was built"),
        (lambda path: path.unlink(), "is not in"),
    ],
)
def test_a_file_that_is_no_longer_the_one_built_is_not_passed_off_as_it(desk, change, cause):
    change(desk.catalogs / "zh.txt")
    page = desk.open(desk.flag("AB2005-4"))
    assert cause in page.text(f"{SOURCE}//*.notice")
    assert page.texts(f"{SOURCE}//td.marked") == ["5.175"]


def test_a_link_out_of_the_catalog_folder_is_not_followed(desk):
    outside = (desk.catalogs / "zh.txt").rename(desk.root / "outside.txt")
    (desk.catalogs / "zh.txt").symlink_to(outside)
    page = desk.open(desk.flag("AB2005-4"))
    assert "outside the catalog folder" in page.text(SOURCE)
    assert "滚珠丝杠" not in page.text(SOURCE)


@pytest.mark.parametrize(
    "address",
    ["/static/%2e%2e/app.py", "/static/..%2fapp.py", "/tables/..%2fout%2fballscrew.duckdb/picture", "/zh.txt"],
)
def test_no_address_names_a_file(reading_desk, address):
    reading_desk.open(address, 404)


def test_each_form_shows_its_source_from_inside_an_archive(empty_desk, tmp_path):
    def table(series):
        return [ENGLISH[0], *([series + row[0], *row[1:]] for row in ENGLISH[1:])]

    word = docx.Document()
    for row, texts in zip(word.add_table(len(ENGLISH), 6).rows, table("W"), strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    sheet = Sheet(tmp_path)
    sheet.table("\n".join(" | ".join(row) for row in table("P")).replace("\n", "\n=\n", 1))
    divs = "\n".join(f"<div><div>{'</div><div>'.join(row)}</div></div>" for row in table("M"))
    members = {
        "x.xls": offices.xls(offices.Page(table("X"))),
        "o.ods": offices.ods(offices.Page(table("O"))),
        "w.docx": offices.saved(word),
        "m.mht": f"MIME-Version: 1.0\nContent-Type: text/html\n\n<div>{divs}</div>",
        "p.pdf": sheet.save().read_bytes(),
    }
    (empty_desk.catalogs / "all.zip").write_bytes(offices.zipped(members))
    flagged = {name: f"{name[0].upper()}AB2505-4" for name in members}
    empty_desk.build(all=[{"model": model, "field": "dynamic_load_n"} for model in flagged.values()])
    for name, model in flagged.items():
        page = empty_desk.open(empty_desk.flag(model))
        assert page.texts(f"{SOURCE}//td.marked") == ["7124"]
        assert f"all.zip {name}, " in page.text(f"{SOURCE}//h2")
        assert "cannot be shown" not in page.text(SOURCE)
    [picture] = page.texts(f"{SOURCE}//img/@src")
    assert empty_desk.client.get(picture).content.startswith(b"\x89PNG")
