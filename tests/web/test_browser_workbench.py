"""Repairs in headless Chromium, at a laptop's size. Set BALLSCREW_SCREENSHOTS to a folder to keep pictures."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.web.chromium import served
from tests.web.test_teaching import MISLEADING, SIZES, ratings, write_missed_table


@pytest.fixture
def laptop(page):
    page.set_viewport_size({"width": 1366, "height": 768})
    return page


def keep(page, name):
    if folder := os.environ.get("BALLSCREW_SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{name}.png")


def settled(page):
    expect(page.locator("#lesson[data-behind]")).to_have_count(0)


def choose(page, **menus):
    for name, value in menus.items():
        page.select_option(f"[name='{name.replace('_at_', '.')}']", value)
        settled(page)


def save_lesson(page, reason):
    page.fill("[name=reason]", reason)
    page.fill("#lesson [name=by]", "qa-1")
    with page.expect_navigation():
        page.keyboard.press("Enter")


def sign_off(page):
    page.keyboard.press("v")
    expect(page.locator("#sign-off .badge")).to_have_text("verified")


def rebuild(desk, ballscrew):
    result = ballscrew("build", "--catalogs", desk.catalogs, "--out", desk.out)
    assert result.returncode == 0, result.stderr
    return result.stderr


def verified(desk):
    return desk.all("SELECT verified FROM ball_screws ORDER BY model")


def test_a_misread_table_is_repaired_verified_and_right_in_the_next_edition(laptop, empty_desk, ballscrew):
    page, desk = laptop, empty_desk
    printed = MISLEADING.replace("AB2505-4;25", "AB2505-4;52") + "XX9905-4;32;5;1922;6343\n"
    desk.write("acme.csv", printed)
    desk.refresh()
    with served(desk) as address:
        page.goto(f"{address}/tables/next")
        with page.expect_navigation():
            page.keyboard.press("t")
        choose(page, field_at_3="dynamic_load_n", field_at_4="static_load_n", unit_at_3="daN", unit_at_4="daN")
        expect(page.locator("#trial th[data-field=dynamic_load_n]")).to_contain_text("daN")
        keep(page, "teach")
        save_lesson(page, "The vendor confirms swapped headings, and daN.")
        loads = []
        page.on("load", loads.append)

        page.locator("#source td[data-links]:text-is('52')").click()
        expect(page.locator("#chosen")).to_have_text("AB2505-4 · Shaft diameter · mm")
        page.keyboard.type("25")
        expect(page.locator("#edit .verdict")).to_contain_text("The checks pass")
        page.keyboard.press("Enter")
        page.keyboard.type("Swapped digits.\n")
        expect(page.locator("td.edited")).to_have_text("25")
        page.keyboard.press("ArrowDown")
        expect(page.locator("#source td.marked")).to_have_text("32")
        page.keyboard.press("x")
        expect(page.locator("tr.removed")).to_have_count(1)
        page.keyboard.press("u")
        expect(page.locator("tr.removed")).to_have_count(0)
        page.keyboard.press("x")
        expect(page.locator("tr.removed")).to_have_count(1)
        page.keyboard.press("n")
        for text, key in zip(("AB3205-4", "32", "5", "1922", "6343"), ["Tab"] * 4 + ["Enter"], strict=True):
            page.keyboard.type(text)
            page.keyboard.press(key)
        page.keyboard.type("Misprinted as XX9905-4.\n")
        expect(page.locator("tr.added")).to_have_count(1)
        sign_off(page)
        keep(page, "workbench")
        assert not loads
    rebuild(desk, ballscrew)
    assert (ratings(desk), verified(desk)) == ([13800, 15510, 17240, 19220], [True] * 4)

    desk.write("acme.csv", printed.replace("1551", "1560"))
    assert "its table has changed or gone; add the row again" in rebuild(desk, ballscrew)
    assert (ratings(desk), verified(desk)) == ([13800, 15600, 17240], [True, False, True])
    assert desk.value("AB2505-4", "shaft_diameter_mm") == 25


def test_a_missed_table_is_drawn_verified_and_right_in_the_next_edition(laptop, empty_desk, ballscrew):
    page, desk = laptop, empty_desk
    write_missed_table(desk, slope=2.2)
    desk.refresh()
    assert desk.one("SELECT status FROM catalogs") == "failed"

    def drag(start, end):
        on_screen = (
            "([x, y]) => { const p = new DOMPoint(x, y).matrixTransform(picture.getScreenCTM()); return [p.x, p.y] }"
        )
        page.mouse.move(*page.evaluate(on_screen, start))
        page.mouse.down()
        page.mouse.move(*page.evaluate(on_screen, end), steps=4)
        page.mouse.up()
        settled(page)

    with served(desk) as address:
        page.goto(address)
        page.click("text=Teach how to read it")
        page.click("text=Draw a missed table")
        page.wait_for_url("**/teach?*page=1*")
        page.locator(".sheet-of-paper").evaluate("frame => frame.scrollTo(0, 170)")
        drag([50, 285], [480, 462])
        lines = page.locator(".handle[data-list=lines]")
        expect(lines).to_have_count(4)
        second = float(page.input_value("[name=lines]").split(",")[1])
        drag([second, 370], [second + 15, 370])
        assert float(page.input_value("[name=lines]").split(",")[1]) == pytest.approx(second + 15, abs=3)
        choose(page, kind="ball_screws", header_rows="1", field_at_0="model", field_at_1="shaft_diameter_mm")
        choose(page, field_at_2="lead_mm", field_at_3="dynamic_load_n", field_at_4="static_load_n")
        choose(page, unit_at_3="daN", unit_at_4="daN")
        expect(page.locator("#trial h2")).to_have_text("Preview: 3 rows")
        keep(page, "box")
        save_lesson(page, "Missed by the reader.")
        page.locator("#page rect[data-links]").last.click()
        expect(page.locator("#chosen")).to_contain_text("AB2505-4 · Static load")
        sign_off(page)
        keep(page, "page")
    rebuild(desk, ballscrew)
    assert (ratings(desk), verified(desk)) == ([13800, 15510, 17240], [True] * 3)

    write_missed_table(desk, [*SIZES[:2], ("AB2505-4", 25, 5, 1730, 4904)], top=200, slope=2.2)
    assert "1 of its 3 rows changed" in rebuild(desk, ballscrew)
    assert (ratings(desk), verified(desk)) == ([13800, 15510, 17300], [True, True, False])
