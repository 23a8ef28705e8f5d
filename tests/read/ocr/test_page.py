import numpy as np
import pytest
from PIL import Image, ImageDraw

from ballscrew.read.ocr import OcrUnavailable, read_image
from tests.read.cells import texts
from tests.read.ocr.scans import (
    CHINESE,
    CHINESE_FONTS,
    ENGLISH,
    MERGED,
    RUSSIAN,
    draw,
    figures,
    find_font,
    scanned,
)

BODY = figures(4)


def only_grid(image, scale=1.0):
    (grid,) = read_image(image, 3, scale)
    return grid


def doubted(grid):
    return [cell.text for row in grid.rows[1:] for cell in row if cell.confidence < 0.9]


@pytest.mark.parametrize(("rules", "skew"), [("grid", 2.5), ("level", -1.2), ("none", 0.6)])
def test_a_skewed_table_is_read_whatever_its_rules(rules, skew):
    grid = only_grid(scanned(draw([ENGLISH, *BODY], rules), skew))
    assert texts(grid) == [ENGLISH, *BODY]
    assert (grid.above, doubted(grid)) == (("# Rolled screws",), [])


@pytest.mark.parametrize("turn", [90, 180, 270])
def test_a_turned_page_is_read_and_its_boxes_lie_on_the_given_image(turn):
    image = scanned(draw([ENGLISH, *BODY]), skew=turn + 1)
    grid = only_grid(image, scale=2.0)
    assert texts(grid) == [ENGLISH, *BODY]
    cell = grid.rows[2][3]
    blotted = image.copy()
    x0, top, x1, bottom = (2 * edge for edge in cell.box)
    ImageDraw.Draw(blotted).rectangle((x0 + 8, top + 8, x1 - 8, bottom - 8), fill=255)
    assert (cell.page, texts(only_grid(blotted))[2]) == (3, [*BODY[1][:3], "", *BODY[1][4:]])


@pytest.mark.parametrize(
    ("look", "damage"),
    [
        ({"band": 200}, {"shadow": 0.5, "skew": 1.5}),
        ({"band": 60}, {}),
        ({"sideways": True}, {"skew": 1}),
        ({}, {"zoom": 0.67, "bilevel": True, "noise": 20, "skew": 0.8}),
    ],
    ids=["shaded", "white on dark", "headings on their side", "broken rules"],
)
def test_shading_and_poor_scanning_change_nothing(look, damage):
    assert texts(only_grid(scanned(draw([ENGLISH, *BODY], **look), **damage))) == [ENGLISH, *BODY]


def test_merged_cells_repeat_and_footnote_marks_are_no_digits():
    body = [list(row) for row in BODY]
    body[1][1], body[2][4] = MERGED, "1780^1)"
    grid = only_grid(scanned(draw([ENGLISH, *body]), skew=1))
    assert (grid.rows[2][1].text, grid.rows[2][1].spanned) == (BODY[0][1], True)
    assert grid.rows[3][4].text == "1780<sup>1)</sup>"


def test_chinese_headings(require):
    require(font := find_font(*CHINESE_FONTS), "a Chinese font")
    assert texts(only_grid(scanned(draw([CHINESE, *BODY], font=font), skew=-1))) == [CHINESE, *BODY]


@pytest.mark.parametrize("sideways", [False, True])
def test_russian_headings_and_decimal_commas(require, sideways):
    from ballscrew.read.ocr.cyrillic import has_tesseract

    require(has_tesseract(), "Tesseract with Russian")
    body = [[text.replace(".", ",") for text in row] for row in BODY]
    assert texts(only_grid(scanned(draw([RUSSIAN, *body], sideways=sideways), skew=1))) == [RUSSIAN, *body]


def test_a_russian_page_without_tesseract_says_what_to_install(monkeypatch):
    monkeypatch.setattr("ballscrew.read.ocr.cyrillic.has_tesseract", lambda: False)
    with pytest.raises(OcrUnavailable, match="tesseract-ocr-rus"):
        only_grid(scanned(draw([RUSSIAN, *BODY])))
    assert texts(only_grid(scanned(draw([ENGLISH, *BODY]))))[0] == ENGLISH


def test_a_missing_model_is_named(monkeypatch):
    from ballscrew.read.ocr import recognise

    monkeypatch.setattr(recognise, "MODEL", "other_rec.onnx")
    with pytest.raises(OcrUnavailable, match=r"lacks the model other_rec\.onnx.*\[ocr\]"):
        recognise.load_model.__wrapped__()


def test_a_page_photographed_at_an_angle_is_straightened():
    rows = [ENGLISH, *figures(8)]
    image = draw(rows)
    corners = (-40, 0, 0, image.height, image.width, image.height, image.width + 40, 15)
    grid = only_grid(scanned(image.transform(image.size, Image.QUAD, corners, Image.BICUBIC, fillcolor=255)))
    assert texts(grid) == rows


def test_a_number_whose_point_did_not_print_is_doubted():
    body = [list(row) for row in BODY]
    body[1][4] = "27\u20084"  # a space as wide as a point
    assert [text.replace(" ", "") for text in doubted(only_grid(scanned(draw([ENGLISH, *body]))))] == ["274"]


@pytest.mark.parametrize("damage", [{"dust": 600}, {"zoom": 0.25}], ids=["dust", "75 dpi"])
def test_on_a_bad_scan_every_wrong_cell_is_doubted(damage):
    grid = only_grid(scanned(draw([ENGLISH, *BODY]), skew=-0.7, **damage))
    pairs = [pair for rows in zip(grid.rows[-4:], BODY, strict=True) for pair in zip(*rows, strict=True)]
    assert [cell.text for cell, text in pairs if cell.text != text and cell.confidence >= 0.9] == []
    assert doubted(grid)


@pytest.mark.parametrize(
    "pixels",
    [np.full((600, 400), 255), np.zeros((1, 1)), np.random.default_rng(0).integers(0, 256, (300, 300))],
    ids=["blank", "one pixel", "noise"],
)
def test_a_picture_without_text_has_no_tables(pixels):
    assert read_image(Image.fromarray(pixels.astype(np.uint8)), 1, 1.0) == []
