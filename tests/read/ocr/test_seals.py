"""A seal comes off the print under it, and print in colour stays."""

import io
import math

import numpy as np
import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFont, ImageOps

from ballscrew.read.ocr import read_image
from ballscrew.read.ocr.seals import without_seals
from tests.read.cells import texts
from tests.read.ocr.scans import ENGLISH, LATIN_FONT, draw, figures

BODY = figures(6, seed=1)
SIZE = 22
RED, BLUE, VIOLET = (225, 45, 50), (40, 70, 190), (120, 50, 160)


def table(ink="black"):
    return ImageOps.colorize(draw([ENGLISH, *BODY], size=SIZE), ink, "white")


def sealed(image, colour, width=1.0, opaque=False):
    mask = Image.new("L", image.size)
    pen, radius = ImageDraw.Draw(mask), 4.8 * SIZE
    x, y = image.width - 9 * SIZE, image.height - 7.5 * SIZE
    pen.ellipse((x - radius * width, y - radius, x + radius * width, y + radius), outline=255, width=5)
    for at, letter in enumerate("ACMEMOTION"):
        angle = math.radians(27 * at - 210)
        place = (x + 0.76 * radius * width * math.cos(angle), y + 0.76 * radius * math.sin(angle))
        pen.text(place, letter, 255, ImageFont.truetype(LATIN_FONT, 28), "mm", stroke_width=1)
    if opaque:
        image.paste(colour, mask=mask)
    else:
        image = ImageChops.multiply(image, ImageOps.colorize(mask, "white", colour))
    jpeg = io.BytesIO()
    image.save(jpeg, "JPEG", quality=85)
    return Image.open(jpeg)


@pytest.mark.parametrize(("ink", "colour", "width"), [("black", RED, 1), ("black", VIOLET, 1.3), ("#c00", BLUE, 1)])
def test_figures_under_a_seal_are_read(ink, colour, width):
    (grid,) = read_image(sealed(table(ink), colour, width), 1, 1)
    assert texts(grid)[1:] == BODY
    assert min(cell.confidence for row in grid.rows[1:] for cell in row) > 0.9


def test_figures_under_opaque_ink_are_doubted():
    (grid,) = read_image(sealed(table(), RED, opaque=True), 1, 1)
    cells = [pair for row, printed in zip(grid.rows[1:], BODY, strict=True) for pair in zip(row, printed, strict=True)]
    assert all(cell.text == text or cell.confidence < 0.9 for cell, text in cells)
    assert grid.rows[2][4].confidence < 0.9 < grid.rows[2][1].confidence


@pytest.mark.parametrize("coloured", ["all", "figures in a frame"])
def test_print_in_red_is_no_seal(coloured):
    image = table("#c00")
    if coloured != "all":
        box = (image.width - 8 * SIZE, 8 * SIZE, image.width - 2 * SIZE, image.height - 2 * SIZE)
        image, red = table(), image.crop(box)
        image.paste(red, box)
        ImageDraw.Draw(image).rectangle(box, outline="#c00", width=3)
    grey = np.asarray(image.convert("L"))
    assert np.array_equal(without_seals(np.asarray(image), grey, 0.73 * SIZE)[0], grey)
