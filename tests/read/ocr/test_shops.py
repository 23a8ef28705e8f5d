"""Pictures as shops publish them: made-up ones, and real ones from the shared folder."""

import random
from collections import Counter

import pytest

from ballscrew.read.files import read_file
from ballscrew.read.grid import ReadOptions
from ballscrew.read.ocr import read_image
from tests.read.cells import texts
from tests.read.ocr import shops
from tests.read.ocr.scoring import compare


def faults(found, true):
    return [(printed, read) for _, _, printed, read in compare(found, true) if printed != read]


@pytest.mark.parametrize(("seed", "style"), list(enumerate(shops.STYLES)))
def test_each_style_is_read_and_its_drawings_give_no_table(seed, style):
    image, (true,) = shops.shop_picture(shops.STYLES[style], seed, digit_pixels=11)
    found = read_image(image, 1, 1.0)
    assert (len(found), faults(found, true)) == (1, [])
    assert "# QX series" in found[0].above


def test_two_tables_in_a_picture_stay_apart():
    image, true = shops.shop_picture(shops.STYLES["ruled"], 1, digit_pixels=11, tables=2)
    assert [faults([grid], own) for grid, own in zip(read_image(image, 1, 1.0), true, strict=True)] == [[], []]


def test_under_a_watermark_small_print_is_right_or_doubted():
    image, (true,) = shops.shop_picture(shops.STYLES["dark band"], 2, digit_pixels=8, watermark=True)
    outcomes = Counter(outcome for _, outcome, _, _ in compare(read_image(image, 1, 1.0), true))
    assert outcomes["wrong"] == 0
    assert outcomes["right"] > 0.85 * outcomes.total()


def test_a_series_named_only_by_a_large_logo_reaches_the_grid():
    chance = random.Random(0)
    page, _ = shops.draw_page([shops.bushings(chance)[:4]], shops.Style(), chance, title="QHG", logo_ems=9)
    (grid,) = read_image(shops.published(page, 0.5), 1, 1.0)
    assert "# QHG" in grid.above


def test_a_legible_misprint_survives_its_column():
    rows = [["Model", "L", "C (kN)"], *([f"AB{size}", f"{size}.5", f"{size}.25"] for size in (12, 16, 20, 25, 30))]
    rows[3][2] = "2025"
    (grid,) = read_image(shops.published(shops.draw_table(rows, shops.Style())[0], 0.5), 1, 1.0)
    assert texts(grid) == rows


def real_rows(shared, name):
    """Each body row's cells by model, and the lowest heading of each column."""
    grid = max(read_file(shared / "real" / name, ReadOptions()).grids, key=lambda grid: len(grid.rows))
    first = next(index for index, row in enumerate(grid.rows) if any(map(str.isdigit, row[0].text)))
    return {row[0].text.replace(" ", ""): row for row in grid.rows[first:]}, texts(grid)[first - 1]


def test_columns_parted_only_by_shading_in_a_soft_picture(shared):
    rows, headings = real_rows(shared, "shop_hgh_zh.jpg")
    assert (len(rows), len(headings), headings[8:10]) == (15, 32, ["L1", "L"])
    ratings = [cell for model in ("HGH15CA", "HGH25HA", "HGH65HA") for cell in rows[model][25:27]]
    assert [cell.text for cell in ratings] == ["11.38", "16.97", "32.75", "49.44", "208.36", "303.13"]


def test_several_rows_in_a_ruled_band_and_two_columns_in_a_ruled_column(shared):
    rows, headings = real_rows(shared, "sm_bush.jpg")
    dynamic, static = headings.index("Load\nCN"), headings.index("Rating\nCoN")
    ratings = {model: (row[dynamic].text, row[static].text) for model, row in rows.items() if model}
    assert len(ratings) == 16
    assert [ratings[model] for model in ("SM4", "SM6", "SM60")] == [("", ""), ("200", "260"), ("4700", "9990")]


def test_a_webp_with_white_headings_on_a_band(shared):
    rows, headings = real_rows(shared, "syk_ef.webp")
    assert headings[:3] == ["Model No.", "Shaft\ndiameter\nd1", "L"]
    assert [rows[model][1].text for model in ("EF06", "EF12", "EF20")] == ["6", "10", "20"]
