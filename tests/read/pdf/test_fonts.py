"""Fonts whose glyphs are not the characters that the file gives for them."""

import random
import string

import pytest

from ballscrew.read import ocr
from ballscrew.read.grid import ReadOptions
from ballscrew.read.pdf import read_pdf
from ballscrew.read.pdf.fonts import hanzi
from tests.read.forms import find_font
from tests.read.pdf.miscoded import CLAIMS, FORMS, by_table, miscoded, shuffled
from tests.read.pdf.test_text import turn
from tests.read.pdf.typeset import PLAIN, SCREWS, Sheet, assert_reads

# The atlas holds no glyph of this face.
UNSEEN = "wqy-microhei.ttc"
RUSSIAN = PLAIN.replace("Model | Diameter | Lead", "Модель | Диаметр вала, мм | Шаг").replace("Nut length", "Длина")
CHINESE = PLAIN.replace("Model | Diameter | Lead", "型号 | 丝杠外径 | 导程").replace("Nut length", "螺母长度")


@pytest.fixture(autouse=True)
def scanned(monkeypatch):
    """The pages that were handed to OCR, which finds nothing on them."""
    pages = []
    monkeypatch.setattr(ocr, "read_image", lambda image, page, scale: pages.append(page) or [])
    return pages


def font(claim, form="subset", face=UNSEEN):
    return miscoded(find_font(face), CLAIMS.get(claim, claim), form)


def doubted(document):
    return [cell.text for grid in document.grids for row in grid.rows for cell in row if cell.confidence is not None]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("claim", CLAIMS)
def test_glyphs_are_read_by_their_shapes_without_ocr(sheet, monkeypatch, claim, form):
    monkeypatch.setattr(hanzi, "find_spec", lambda name: None)
    sheet.table(SCREWS, font=font(claim, form))
    document = sheet.read()
    assert_reads(document, SCREWS)
    assert "by their shapes" in document.assumptions[0]


@pytest.mark.parametrize("claim", ["private use", "no map", "digits permuted"])
def test_plain_figures_are_not_doubted(sheet, claim):
    sheet.table(SCREWS, font=font(claim))
    assert [text for text in doubted(sheet.read()) if text[0].isdigit()] == []


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("face", [UNSEEN, "DejaVuSerifCondensed-BoldItalic.ttf"])
def test_a_sound_font_is_left_alone(sheet, face, form):
    sheet.table(SCREWS, font=font(str, form, face))
    document = sheet.read()
    assert_reads(document, SCREWS)
    assert (document.assumptions, doubted(document)) == ((), [])


@pytest.mark.parametrize("seed", range(12))
def test_any_scrambling_of_any_figures_gives_what_is_printed(tmp_path, seed):
    chance = random.Random(seed)
    rows = [
        [f"{chance.uniform(1, 999):.{chance.randrange(3)}f}" for _ in range(4)] for _ in range(chance.randint(3, 9))
    ]
    source = "Model | d | Lead | Ca | Coa\n=\n" + "\n".join(
        f"RSB{12 + n}05 | {' | '.join(r)}" for n, r in enumerate(rows)
    )
    scrambled = chance.choice([string.digits, string.digits + string.ascii_letters, string.printable[:94]])
    face = chance.choice([UNSEEN, "DejaVuSansCondensed-Bold.ttf", "DejaVuSerifCondensed.ttf"])
    sheet = Sheet(tmp_path)
    sheet.table(source, font=font(by_table(shuffled(scrambled, seed)), chance.choice(FORMS), face), size=5 + seed % 6)
    assert [[cell.text for cell in row[1:]] for row in sheet.read().grids[0].rows[1:]] == rows


def test_one_scrambled_font_among_sound_ones_is_found(sheet):
    sheet.table(SCREWS, font=font(str))
    sheet.table(PLAIN, top=300, font=font("two digits swapped"))
    assert_reads(sheet.read(), SCREWS, PLAIN)


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_turned_table_in_a_placed_page_is_recognised(sheet, degrees):
    sheet.canvas.beginForm("placed")
    sheet.table(PLAIN, font=font("private use"))
    sheet.canvas.endForm()
    turn(sheet, degrees)
    sheet.canvas.scale(0.8, 0.8)
    sheet.canvas.doForm("placed")
    assert_reads(sheet.read(), PLAIN)


@pytest.mark.parametrize("claim", ["no map", "shifted"])
def test_cyrillic_words_take_cyrillic_twins_of_latin_letters(sheet, claim):
    sheet.table(RUSSIAN, font=font(claim))
    assert_reads(sheet.read(), RUSSIAN)


@pytest.mark.usefixtures("with_ocr")
def test_chinese_headings_are_recognised_glyph_by_glyph(sheet, scanned):
    sheet.table(CHINESE, font=font("no map"))
    assert_reads(sheet.read(), CHINESE)
    assert scanned == []


def test_headings_that_cannot_be_recognised_send_the_page_to_ocr(sheet, monkeypatch, scanned):
    monkeypatch.setattr(hanzi, "find_spec", lambda name: None)
    sheet.table(CHINESE, font=font("no map"))
    sheet.canvas.showPage()
    sheet.table(PLAIN)
    assert [page.page for page in sheet.read().unreadable] == scanned == [1]


def test_the_font_program_names_what_the_atlas_lacks(sheet):
    source = PLAIN.replace("Nut length", "Price, €").replace("| 50", "| 5⅓")
    sheet.table(source, font=font("no map", "cid", "DejaVuSans.ttf"))
    assert_reads(sheet.read(), source)


@pytest.mark.parametrize("odd", ["⅓", "❶", "∞"])
def test_an_unknown_glyph_never_becomes_a_sure_figure(sheet, odd):
    sheet.table(PLAIN.replace("1380", f"13{odd}"), font=font("no map", face="DejaVuSans.ttf"))
    cell = sheet.read().grids[0].rows[2][3]
    assert cell.text == "13\ufffd" or cell.confidence < 0.9


def test_one_digit_that_looks_like_another_is_doubted(sheet):
    source = PLAIN.replace("7", "6").replace("1380", "1370").replace("8", "6")
    sheet.table(source, font=font(by_table({"7": "8"})))
    assert doubted(sheet.read()) == ["1380"]


def test_verifying_does_not_dispute_recognised_figures(sheet):
    sheet.table(PLAIN, font=font("digits permuted"))
    assert {cell.disputed for row in sheet.read(verify=True).grids[0].rows for cell in row} == {None}


@pytest.mark.parametrize("embedded", [True, False])
def test_dingbats_are_bullets_and_not_letters(sheet, embedded):
    dingbats = font(by_table({"■": "Q", "☎": "E"}), face="DejaVuSans.ttf") if embedded else "ZapfDingbats"
    for baseline, mark, words in ((50, "■", "Features"), (65, "☎", "Orders")):
        sheet.write(40, baseline, mark, dingbats)
        sheet.write(47.5 + 2 * (mark == "☎"), baseline, words)
    sheet.table(PLAIN)
    above = sheet.read().grids[0].above
    assert ["".join(filter(str.isalnum, line)) for line in above] == ["Features", "Orders"]


def test_a_printer_drivers_private_use_font_is_read(shared):
    document = read_pdf(shared / "real" / "hiwin_fsi.pdf", ReadOptions())
    assert [len(grid.rows) - 2 for grid in document.grids] == [31, 31, 21]
    row = [cell.text for cell in document.grids[0].rows[4]]
    assert row[:10] == ["14-4T3", "14", "4", "2.000", "14.2", "12.136", "3", "12", "339", "655"]
    assert doubted(document) == []
