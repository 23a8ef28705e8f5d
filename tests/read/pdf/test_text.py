"""Text that is turned, doubled, raised, hidden or wrongly encoded."""

import pypdfium2 as pdfium
import pytest
from PIL import ImageOps
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from ballscrew.read.grid import ReadOptions
from ballscrew.read.pdf import read_pdf
from ballscrew.read.pdf.render import render_page
from tests.read.pdf.typeset import HEIGHT, PLAIN, SCREWS, WIDTH, assert_reads


def turn(sheet, degrees):
    sheet.canvas.translate(WIDTH / 2, HEIGHT / 2)
    sheet.canvas.rotate(degrees)
    sheet.canvas.translate(-WIDTH / 2, -HEIGHT / 2)


@pytest.mark.parametrize("page_rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("text_rotation", [0, 90, 270])
def test_turned_and_cropped_pages_give_boxes_on_the_picture(sheet, text_rotation, page_rotation):
    turn(sheet, text_rotation)
    sheet.table(PLAIN.replace("1884", ""), x=90, top=120, ruling="three")
    document = pdfium.PdfDocument(sheet.save().read_bytes())
    document[0].set_rotation(page_rotation)
    document[0].set_cropbox(30, 50, 820, 800)
    document.save(sheet.path)
    (grid,) = read_pdf(sheet.path, ReadOptions(verify=True)).grids
    picture = ImageOps.invert(render_page(sheet.path, 1, 2))

    def has_ink(cell):
        x0, top, x1, bottom = (2 * edge for edge in cell.box)
        return picture.crop((x0 + 3, top + 3, x1 - 3, bottom - 3)).getbbox() is not None

    assert [cell.text for cell in grid.rows[1]] == ["RSB1204-4", "12", "4", "902", "", "40"]
    assert [has_ink(cell) for cell in grid.rows[1]] == [True, True, True, True, False, True]
    assert all(cell.disputed is None for row in grid.rows for cell in row)


def test_an_upright_table_and_a_sideways_one_share_a_page(sheet):
    sheet.table(SCREWS, x=400)
    turn(sheet, 90)
    sheet.table(PLAIN, ruling="level")
    assert_reads(sheet.read(), SCREWS, PLAIN)


@pytest.mark.parametrize("ruling", ["grid", "none"])
def test_text_overprinted_for_bold_is_read_once(sheet, ruling):
    sheet.table(SCREWS, ruling=ruling, overprint=True)
    assert_reads(sheet.read(), SCREWS)


def test_a_whole_table_printed_twice_is_read_once(sheet):
    sheet.table(SCREWS)
    sheet.table(SCREWS, x=40.3, top=80.2)
    assert_reads(sheet.read(), SCREWS)


@pytest.mark.parametrize(
    ("printed", "text"),
    [
        ("1780^{1)}", "1780<sup>1)</sup>"),
        ("1780^{2}", "1780<sup>2</sup>"),
        ("^{3)}1780", "<sup>3)</sup>1780"),
        ("1780¹", "1780<sup>1</sup>"),
        ("1780_{1}", "1780<sup>1</sup>"),
        ("C_{0a}", "C0a"),
        ("kg cm^{2}/m", "kg cm<sup>2</sup>/m"),
    ],
)
@pytest.mark.parametrize("ruling", ["grid", "none"])
def test_marks_never_become_digits(sheet, ruling, printed, text):
    sheet.table(PLAIN.replace("1380", printed), ruling=ruling, leading=0.15)
    assert [row[3].text for row in sheet.read().grids[0].rows[1:]] == ["902", text, "1551", "5399"]


def test_tolerances_stacked_after_a_size_stay_apart_from_it(sheet):
    xs, ys = sheet.table(PLAIN, align="left")
    x, baseline = xs[1] + 4.8 + pdfmetrics.stringWidth("16", "Helvetica", 8), ys[2] + 9.2
    sheet.write(x + 2, baseline - 3.5, "0", size=4.5)
    sheet.write(x + 0.5, baseline + 1, "-0.011", size=4.5)
    rows = sheet.read().grids[0].rows
    assert len(rows) == 5
    assert rows[2][1].text == "16<sup>-0.011 0</sup>"


def test_text_outside_the_page_is_left_out(sheet):
    sheet.table(SCREWS, x=-500)
    sheet.table(SCREWS, x=WIDTH + 5)
    sheet.table(PLAIN)
    assert_reads(sheet.read(), PLAIN)


def test_a_value_that_is_painted_over_gives_way_to_its_correction(sheet):
    xs, ys = sheet.table(PLAIN.replace("1380", "9999"))
    sheet.shade(xs[3] + 2, ys[2] + 1.5, xs[4] - 2, ys[3] - 1.5, grey=1)
    sheet.write(xs[3] + 11, ys[2] + 9.2, "1380")
    assert_reads(sheet.read(), PLAIN)


def test_a_see_through_highlight_hides_nothing(sheet):
    xs, ys = sheet.table(PLAIN)
    sheet.canvas.setFillAlpha(0.3)
    sheet.canvas.rect(xs[0], HEIGHT - ys[3], xs[-1] - xs[0], ys[3] - ys[2], stroke=0, fill=1)
    assert_reads(sheet.read(), PLAIN)


def test_a_placed_page_is_read_as_far_as_its_clip_shows_it(sheet):
    sheet.canvas.beginForm("placed")
    sheet.table(PLAIN)
    sheet.table(SCREWS, top=300)
    sheet.canvas.endForm()
    sheet.canvas.translate(100, -50)
    sheet.canvas.scale(0.9, 0.9)
    window = sheet.canvas.beginPath()
    window.rect(0, HEIGHT - 250, WIDTH, 250)
    sheet.canvas.clipPath(window, stroke=0)
    sheet.canvas.doForm("placed")
    assert_reads(sheet.read(), PLAIN)


@pytest.mark.parametrize("degrees", [0, 30])
def test_a_watermark_is_no_cell_text(sheet, degrees):
    sheet.canvas.saveState()
    sheet.canvas.translate(70, HEIGHT - 170)
    sheet.canvas.rotate(degrees)
    sheet.canvas.setFillGray(0.9)
    sheet.write(0, HEIGHT, "Sample 2020", size=40)
    sheet.canvas.restoreState()
    sheet.table(SCREWS)
    assert_reads(sheet.read(), SCREWS)


def test_letters_that_are_placed_one_by_one_make_words(sheet, monkeypatch):
    draw = sheet.canvas.drawString

    def one_by_one(x, y, text):
        for index, letter in reversed(list(enumerate(text))):
            draw(x + sheet.canvas.stringWidth(text[:index]), y, letter)

    monkeypatch.setattr(sheet.canvas, "drawString", one_by_one)
    sheet.table(SCREWS, ruling="three")
    assert_reads(sheet.read(), SCREWS)


def test_a_listing_in_a_typewriter_face_is_split_at_single_spaces(sheet):
    for index, line in enumerate(
        ["Model    d Ph   Ca  Coa", "RSB1204 12  4  902 1884", "RSB1605 16  5 1380 3052", "RSB2510 25 10 2954 7295"]
    ):
        sheet.write(40, 80 + 11 * index, line, font="Courier")
    rows = [[cell.text for cell in row] for row in sheet.read().grids[0].rows]
    assert (rows[0], rows[3]) == (["Model", "d", "Ph", "Ca", "Coa"], ["RSB2510", "25", "10", "2954", "7295"])


def test_cyrillic_that_a_font_gives_as_accented_latin_is_restored_and_reported(sheet):
    headings = {"Model": "Модель", "Diameter": "Диаметр", "Lead": "Шаг"}
    source = PLAIN.replace("| 40\n", "| Ø40×2\n")
    garbled = source
    for english, russian in headings.items():
        source, garbled = (
            source.replace(english, russian),
            garbled.replace(english, russian.encode("cp1251").decode("latin1")),
        )
    pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))
    sheet.table(garbled, font="Vera")
    document = sheet.read()
    assert_reads(document, source)
    assert "Windows-1251" in document.assumptions[0]


def test_letter_spacing_does_not_split_a_number_at_its_thousands(sheet, monkeypatch):
    draw = sheet.canvas.drawString
    monkeypatch.setattr(sheet.canvas, "drawString", lambda x, y, text: draw(x, y, text, charSpace=0.9))
    source = PLAIN.replace("| 1884", "| 11 884").replace("| 3052", "| 13 052").replace("| 15500", "| 15 500")
    sheet.table(source, ruling="none", padding=1.5)
    assert_reads(sheet.read(), source)


def test_numbers_that_all_but_touch_across_a_rule_stay_apart(sheet):
    source = "Model | D | L | F | Load\n=\n" + "\n".join(
        f"RSB{d}05 | {d + 12} | 50 | {2 * d} | 90" for d in (16, 20, 25)
    )
    sheet.table(source, padding=0.03)
    assert_reads(sheet.read(), source)
