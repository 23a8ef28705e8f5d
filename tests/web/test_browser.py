"""End to end in headless Chromium. Set BALLSCREW_SCREENSHOTS to a folder to keep a picture of every page."""

import os
import shutil
from pathlib import Path

import duckdb
from playwright.sync_api import expect

from tests.conftest import ROOT
from tests.web.chromium import served
from tests.web.desk import CHINESE, FLAGS, serving

HOSTILE = """=1+1"'><script>document.title="ran"</script><img src=x>"""


def press(page, key, heading):
    """A key that opens another page."""
    with page.expect_navigation():
        page.keyboard.press(key)
    expect(page.locator("h1")).to_contain_text(heading)


def test_a_misprint_is_corrected_by_keyboard_and_stays_corrected(page, ballscrew, tmp_path):
    catalogs, out = tmp_path / "catalogs", tmp_path / "out"
    catalogs.mkdir()
    for path in (ROOT / "raw_catalogs").glob("thzk.*"):
        shutil.copy(path, catalogs)

    def build():
        result = ballscrew("build", "--catalogs", catalogs, "--out", out)
        assert result.returncode == 0, result.stderr

    def ball_diameters():
        with duckdb.connect(out / "ballscrew.duckdb", read_only=True) as con:
            query = "SELECT DISTINCT ball_diameter_mm FROM {} WHERE model = 'SFU5005-4'"
            return [con.execute(query.format(table)).fetchall() for table in ("ball_screws", "ball_screw_rows")]

    build()
    with serving(out) as (address, _):
        page.goto(f"{address}/flags?severity=error")
        page.get_by_label("Model", exact=True).fill("sfu 5005")
        press(page, "Enter", "Queue")
        page.keyboard.press("j")
        press(page, "Enter", "SFU5005-4")
        expect(page.locator("#source td.marked")).to_have_text("5.175")
        page.keyboard.press("c")
        expect(page.locator("#preview")).to_have_text("The checks pass with 3.175 mm.")
        page.keyboard.press("Enter")
        page.keyboard.type("Its ratings fit 3.175.")
        page.get_by_label("Your name").fill("qa-1")
        press(page, "Enter", "Queue")
        expect(page.get_by_role("status")).to_contain_text("corrected from 5.175 mm to 3.175 mm")
        assert ball_diameters() == [[(3.175,)], [(5.175,)]]

        (out / "ballscrew.duckdb").unlink()
        [source] = catalogs.glob("thzk.txt")
        source.write_bytes(b"\n\n" + source.read_bytes())
        build()
        assert ball_diameters() == [[(3.175,)], [(5.175,)]]
        page.keyboard.press("/")
        page.keyboard.type("SFU5005-4")
        press(page, "Enter", "Products")
        page.get_by_role("link", name="SFU5005-4").click()
        expect(page.locator("#values tr", has_text="Ball diameter")).to_contain_text("3.175 mm corrected")


def test_keys_move_decide_a_group_and_undo(page, desk):
    with served(desk) as address:
        page.goto(address + desk.flag("AB2505-4"))
        press(page, "k", "AB2005-4")
        press(page, "j", "AB2505-4")
        with page.expect_navigation():
            page.dispatch_event("body", "keydown", {"key": "о", "code": "KeyJ"})
        page.keyboard.press("g")
        page.keyboard.type("a jux")
        page.keyboard.press("Escape")
        page.keyboard.press("x")
        page.get_by_label("Your name").fill("qa-1")
        press(page, "Enter", "AB2005-4")
        assert [(each.action, each.reason) for each in desk.decisions] == [("exclude", "a jux")] * 2
        press(page, "u", "AB3205-4")
        assert desk.one("SELECT count(*) FROM flags WHERE status = 'excluded'") == 0


def test_the_checks_run_as_a_value_is_typed_and_the_mouse_decides(page, desk):
    with served(desk) as address:
        page.goto(address + desk.flag("AB2005-4"))
        page.get_by_role("radio", name="Correct").check()
        page.get_by_label("Correct value").fill("6.35")
        expect(page.locator("#preview")).to_contain_text("impossible")
        expect(page.locator("#force")).to_be_hidden()
        page.get_by_label("Correct value").fill("2,0")
        expect(page.locator("#preview")).to_contain_text("doubt")
        page.get_by_label("although the checks doubt it").check()
        page.get_by_label("Reason").fill("Measured.")
        page.get_by_label("Your name").fill("qa-1")
        page.get_by_role("button", name="Save and next").dblclick()
        expect(page.get_by_role("status")).to_contain_text("Saved")
    assert desk.value("AB2005-4", "ball_diameter_mm") == 2


def test_the_duty_form_gives_candidates_and_a_sheet(page, reading_desk):
    with served(reading_desk) as address:
        page.goto(f"{address}/sizing")
        page.get_by_role("radio", name="Load spectrum").check()
        expect(page.get_by_label("Orientation")).to_be_hidden()
        page.get_by_role("combobox", name="Mounting").select_option("fixed-fixed")
        typed = {"phase[1].load_n": 900, "phase[1].speed_m_s": 0.1, "phase[1].time_percent": 100}
        for name, value in (typed | {"stroke_mm": 300, "span_mm": 400, "life_h": 10000}).items():
            page.fill(f"[name='{name}']", str(value))
        press(page, "Enter", "Sizing")
        assert "=&" not in page.url
        page.get_by_role("link", name="Sheet", exact=True).first.click()
        expect(page.locator("h1")).to_have_text("Acme AB1605-4")


def test_every_page_fits_both_widths_loads_only_from_us_and_keeps_hostile_text_as_text(page, empty_desk):
    desk = empty_desk
    table = CHINESE.replace("(kgf)\n", f"(kgf)\t备注 {HOSTILE}\n").replace("3875", f"3875\t{HOSTILE}")
    desk.write("zh.txt", table.replace("滚珠丝杠", f"滚珠丝杠 {HOSTILE}"), f"vendor = '''{HOSTILE}'''")
    desk.build(zh=[flag | {"message": HOSTILE} for flag in FLAGS.values()])
    desk.decide("AB2005-4", "correct", reason=HOSTILE, by=HOSTILE)
    product = desk.value("AB2005-4", "product_id")
    sizing = desk.open("/sizing?example=lift")
    pages = {
        "overview": "/",
        "changes": "/changes",
        "tables": "/tables",
        "table": desk.open("/tables").text("//a.model/@href"),
        "queue": "/flags",
        "flag": desk.flag("AB3205-4"),
        "decided": desk.flag("AB2005-4"),
        "spreadsheet": f"/spreadsheet?q={HOSTILE.replace('+', '%2B')}",
        "decisions": "/decisions",
        "products": "/products",
        "product": f"/products/{product}",
        "sizing": sizing.url.raw_path.decode(),
        "sheet": sizing.texts("//a[text()='Sheet']/@href")[0],
    }
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    with served(desk) as address:
        for name, path in pages.items():
            assert page.goto(address + path).ok
            assert HOSTILE in page.text_content("main"), name
            assert page.locator("main script, main img").count() == 0, name
            for width in (1440, 390):
                page.set_viewport_size({"width": width, "height": 900})
                if folder := os.environ.get("BALLSCREW_SCREENSHOTS"):
                    page.screenshot(path=Path(folder, f"{name}-{width}.png"), full_page=True)
                assert page.evaluate("document.documentElement.scrollWidth") <= width, name
    assert all(each.startswith(f"{address}/") for each in requested)
