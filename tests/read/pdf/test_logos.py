"""A series that is set beside a title as a logo."""

import pytest
from PIL import Image, ImageDraw, ImageFont
from reportlab.lib.utils import ImageReader

from ballscrew.read.grid import ReadOptions
from ballscrew.read.pdf import logos, read_pdf
from tests.read.forms import find_font
from tests.read.pdf.test_text import turn
from tests.read.pdf.typeset import HEIGHT, PLAIN

LETTERLESS = PLAIN.replace("RSB", "").replace("04-4", "-4T3").replace("05-4", "-5T4").replace("4010-4", "40-10T4")


def ink(letter):
    picture = Image.new("L", (100, 100))
    ImageDraw.Draw(picture).text((50, 50), letter, 255, ImageFont.truetype(find_font("wqy-microhei.ttc"), 80), "mm")
    return picture


def as_text(sheet, x, letter):
    sheet.canvas.circle(x + 12, HEIGHT - 45, 12)
    sheet.write(x + 7, 50, letter, size=15)


def as_picture(sheet, x, letter):
    """White in a dark disc."""
    picture = Image.new("L", (100, 100), 255)
    ImageDraw.Draw(picture).ellipse((0, 0, 99, 99), fill=90)
    picture.paste(255, mask=ink(letter))
    sheet.canvas.drawImage(ImageReader(picture), x, HEIGHT - 57, 24, 24)


def as_shapes(sheet, x, letter):
    """Black in a ring, of filled paths."""
    sheet.canvas.circle(x + 12, HEIGHT - 45, 12)
    path = sheet.canvas.beginPath()
    for index, level in enumerate(ink(letter).tobytes()):
        if level > 127:
            path.rect(x + 0.24 * (index % 100), HEIGHT - 33 - 0.24 * (index // 100), 0.24, 0.24)
    sheet.canvas.drawPath(path, stroke=0, fill=1)


def titles(sheet, draw, series, title="TYPE", table=PLAIN):
    for index, letter in enumerate(series):
        draw(sheet, 40 + 28 * index, letter)
    sheet.write(50 + 28 * len(series), 50, title, size=15)
    sheet.table(table)
    (grid,) = sheet.read().grids
    return grid.above


@pytest.mark.parametrize("series", ["FSI", "OFSW", "PDV", "R1"])
@pytest.mark.parametrize("draw", [as_text, as_picture, as_shapes])
def test_circled_letters_join_a_bare_title(sheet, draw, series):
    assert titles(sheet, draw, series) == (f"# {series} TYPE",)


@pytest.mark.parametrize("degrees", [90, 270])
def test_a_logo_is_read_on_a_sideways_page(sheet, degrees):
    turn(sheet, degrees)
    assert titles(sheet, as_picture, "RSV") == ("# RSV TYPE",)


def test_any_title_takes_a_logo_if_the_codes_lack_their_series(sheet):
    assert titles(sheet, as_picture, "FSV", "Flanged nuts", LETTERLESS) == ("# FSV Flanged nuts",)


def test_no_picture_is_taken_where_the_codes_have_their_series(sheet, monkeypatch):
    monkeypatch.setattr(logos, "grey_area", lambda *_: pytest.fail("the page was rendered"))
    assert titles(sheet, as_picture, "FSV", "Flanged nuts") == ("# Flanged nuts",)


@pytest.mark.parametrize("series", ["FS国", "国FS", "F"])
def test_a_logo_that_is_not_read_whole_gives_no_series(sheet, series):
    assert titles(sheet, as_picture, series) == ("# TYPE",)


def test_a_printer_drivers_pictures_of_letters_are_read(shared):
    grids = read_pdf(shared / "real" / "hiwin_fsi.pdf", ReadOptions()).grids
    assert [[line for line in grid.above if line.startswith("# ")] for grid in grids] == [["# FSI TYPE"]] * 3
