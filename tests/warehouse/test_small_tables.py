"""A small table borrows its relatives from other catalogs, or says that it could not be checked."""

from functools import partial

import pytest

from ballscrew.curate.review import Doubted
from tests.checks.tables import changed, guides, nuts, scaled
from tests.warehouse.workshop import Workshop
from tests.web.desk import Desk

CA, C0A = "dynamic_load_n", "static_load_n"
FLAGS = "SELECT catalog_id, model, rule, field FROM flags ORDER BY ALL"
ROUGH = ("sheet", None, "few_relatives", f"{CA},{C0A}")
SHEET, REST = nuts()[2:3], nuts()[:2] + nuts()[3:]
MISPRINTED = scaled(SHEET, 1.3, CA)


@pytest.fixture
def shop(shop):
    shop.put = partial(shop.put, examined=False)
    return shop


def test_a_lone_row_stays_ok_and_says_that_it_was_checked_only_roughly(shop, ballscrew):
    shop.put("sheet", SHEET).build()
    assert shop.rows(FLAGS) == [ROUGH]
    assert shop.one("SELECT status, checked FROM ball_screws JOIN product_flags USING (product_id)") == ("ok", True)
    assert "(ball_screws): ok, only roughly checked" in ballscrew("show", "S2505-4", "--db", shop.db).stdout


def test_a_whole_series_gets_no_note(shop):
    shop.put("a", nuts()).put("b", guides(), kind="linear_guides").build()
    assert shop.rows("FROM internal.findings") == []


def test_only_the_lone_row_of_a_larger_table_gets_the_note(shop):
    shop.put("a", [*guides(), guides()[0] | {"model": "M15", "series": "M"}], kind="linear_guides").build()
    assert shop.rows("SELECT model, rule FROM flags") == [("M15", "few_relatives")]


def test_ratings_with_no_size_are_not_ok_until_a_reviewer_accepts_them(shop):
    shop.put("a", [{"model": "X", CA: 900.0, C0A: 1400.0}], kind="linear_bearings").build()
    assert shop.one("SELECT rule FROM flags") == "ratings_unchecked"
    assert shop.one("SELECT status FROM linear_bearings") == "warning"
    shop.decide("accept")
    assert shop.one("SELECT status FROM linear_bearings") == "ok"


def test_the_vendors_other_catalog_shows_a_misprint_and_takes_the_flag_along_when_it_goes(shop):
    shop.put("sheet", MISPRINTED).build()
    assert shop.rows(FLAGS) == [ROUGH]
    shop.put("rest", REST).build()
    assert shop.rows(FLAGS) == [("sheet", "S2505-4", "rating_fits_geometry", CA)]
    assert "taken from rest" in shop.one("SELECT message FROM flags")
    assert shop.one("SELECT status FROM ball_screws WHERE model = 'S2505-4'") == "warning"
    del shop.catalogs["rest"]
    shop.build()
    assert shop.rows(FLAGS) == [ROUGH]


def test_borrowed_relatives_count_as_checks_of_the_value(shop):
    shop.put("sheet", SHEET).put("rest", REST).build()
    assert shop.rows(FLAGS) == []
    assert "figures_agree" in shop.one("SELECT rules FROM value_checks WHERE catalog_id = 'sheet' AND field = ?", CA)


def test_data_sheets_of_one_size_each_check_each_other(shop):
    for place, row in enumerate(changed(guides(), "G25C", static_load_n=12160.0)):
        shop.put(f"sheet{place}", [row], kind="linear_guides")
    shop.build()
    assert shop.rows("SELECT model, field FROM flags") == [("G25C", C0A)]


def test_a_correction_is_held_against_the_borrowed_relatives_too(shop):
    shop.put("sheet", MISPRINTED).put("rest", REST).build()
    with pytest.raises(Doubted):
        shop.decide("correct", "12500")
    shop.decide("correct", "16900")
    assert shop.one(f"SELECT {CA}, status FROM ball_screws WHERE model = 'S2505-4'") == (16900, "ok")
    at_once = shop.contents()
    shop.db.unlink()
    shop.build()
    assert shop.contents() == at_once


@pytest.mark.parametrize(("kind", "rows"), [("ball_screws", nuts()), ("linear_guides", guides())])
def test_another_vendors_like_part_shows_a_misprint(shop, kind, rows):
    shop.put("maker", rows, kind=kind).put("sheet", scaled(rows[2:3], 1.1, C0A), kind=kind, vendor="Shop").build()
    assert shop.rows(FLAGS) == [("sheet", rows[2]["model"], "equivalents_agree", C0A)]


def test_another_vendors_equal_part_vouches_for_a_row_under_any_code(shop):
    shop.put("maker", nuts()).put("sheet", nuts("T")[2:3], vendor="Shop").build()
    assert shop.rows(FLAGS) == []


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param(scaled(SHEET, 0.7, CA, C0A), id="rated otherwise"),
        pytest.param(scaled(nuts("T")[2:3], 1.1, CA), id="one rating in common by chance"),
        pytest.param(scaled(nuts()[1:3], 1.1, CA), id="one rating in a way of its own"),
    ],
)
def test_another_vendors_design_is_no_witness(shop, rows):
    shop.put("maker", nuts()).put("sheet", rows, vendor="Shop").build()
    assert shop.rows(FLAGS) == [ROUGH]


def test_a_guide_rated_for_another_life_is_no_misprint(shop):
    shop.put("maker", guides(), kind="linear_guides")
    shop.put("sheet", scaled(guides()[2:3], 1 / 1.26, CA), kind="linear_guides", vendor="Shop").build()
    assert shop.rows("FROM flags WHERE status = 'open'") == []


def test_the_product_page_says_so_too(tmp_path):
    desk = Desk(tmp_path)
    shop = Workshop(tmp_path)
    shop.put("sheet", SHEET, examined=False).build()
    page = desk.client.get(f"/products/{shop.one('SELECT product_id FROM ball_screws')}").text
    assert "only roughly checked</span></h1>" in page
