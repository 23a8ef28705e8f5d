import csv
import io

import openpyxl
import pytest

from tests.web.desk import CHINESE, Desk

MODELS = "//main//a.model"


@pytest.mark.parametrize(
    ("query", "sizes"),
    [("diameter_min=20&diameter_max=25", "20 25"), ("lead_min=6", ""), ("dynamic_min=20000&static_max=60000", "25")],
)
def test_products_are_filtered_by_ranges(reading_desk, query, sizes):
    assert reading_desk.open(f"/products?{query}").texts(MODELS) == [f"AB{size}05-4" for size in sizes.split()]


def test_a_limit_that_is_no_number_is_named(reading_desk):
    assert "lead_min" in reading_desk.open("/products?lead_min=1;DROP", 400).text("//main")


def test_downloads_hold_what_the_list_shows_and_text_stays_text(empty_desk):
    empty_desk.write("zh.txt", CHINESE, 'vendor = "=1+1"')
    empty_desk.build()
    addresses = empty_desk.open("/products?diameter_min=32&sort=-model").texts("//a[contains(., 'Download')]/@href")
    as_csv, as_xlsx = (empty_desk.client.get(address).content for address in addresses)
    rows = list(csv.DictReader(io.StringIO(as_csv.decode("utf-8-sig"))))
    assert [(row["vendor"], row["model"]) for row in rows] == [("'=1+1", "AB4005-4"), ("'=1+1", "AB3205-4")]
    headings, first, _ = openpyxl.load_workbook(io.BytesIO(as_xlsx)).active
    cells = {heading.value: cell for heading, cell in zip(headings, first, strict=True)}
    assert (cells["vendor"].data_type, cells["vendor"].value, cells["lead_mm"].value) == ("s", "=1+1", 5)


def test_the_plot_has_a_point_for_each_product(reading_desk):
    assert len(reading_desk.open("/products?plot=1&diameter_max=25").texts("//*[@id='plot']//circle")) == 3


def test_a_comparison_marks_what_differs(reading_desk):
    first, second = reading_desk.open("/products").texts("//input[@name='p']/@value")[:2]
    differing = reading_desk.open(f"/compare?p={first}&p={second}").texts("//tr.differs/th")
    assert "Dynamic load" in differing and "Lead" not in differing


def test_a_screw_shows_its_alternatives_stock_items_and_supports(built, tmp_path):
    (tmp_path / "out").symlink_to(built)
    desk = Desk(tmp_path)
    product_id = desk.one("SELECT min(product_id) FROM ball_screws WHERE model LIKE 'BNK20%'")
    page = desk.open(f"/products/{product_id}")
    assert all(code.startswith("BNK20") for code in page.texts("//*[@id='stock']//a") or [""])
    assert any(not model.startswith("BNK") for model in page.texts("//*[@id='alternatives']//a"))
    assert any(model.startswith("EK") for model in page.texts("//*[@id='supports']//a"))
