"""Tables that are read wrongly or not at all, taught through the page's form."""

import pytest

from ballscrew.refresh import withdrawing
from tests.read.pdf.typeset import Sheet
from tests.web.test_workbench import KGF, SIGNED

# The ratings' headings are swapped, and their unit is in truth daN.
MISLEADING = """\
Ball screws AB;;;;
Model;Shaft diameter (mm);Lead (mm);Static load (kgf);Dynamic load (kgf)
AB1605-4;16;5;1380;3052
AB2005-4;20;5;1551;3875
AB2505-4;25;5;1724;4904
"""
PUT_RIGHT = {"field.3": "dynamic_load_n", "field.4": "static_load_n"}
IN_DAN = {"unit.3": "daN", "unit.4": "daN"}
NAMELESS = "Kode;Alfa;Beta\n16-5;13800;30520\n20-5;15510;38750\n25-5;17240;49040\n"
SIZES = [("AB1605-4", 16, 5, 1380, 3052), ("AB2005-4", 20, 5, 1551, 3875), ("AB2505-4", 25, 5, 1724, 4904)]


def teach(desk, address, *steps, status=200):
    """Each step changes some menus and looks at the preview."""
    page = desk.open(address)
    for changes in steps:
        [form] = page.tree.xpath("//form[@id='lesson']")
        page = type(page)(desk.client.get("/teach", params=dict(form.form_values()) | changes), 200)
    return desk.submit(page, "lesson", status, **SIGNED)


def address_of(desk, catalog, number=0):
    return desk.open(f"/teach?catalog={catalog}").texts("//a.model/@href")[number]


def ratings(desk):
    return desk.all("SELECT round(dynamic_load_n) FROM ball_screws ORDER BY model")


@pytest.fixture
def taught(empty_desk):
    empty_desk.write("acme.csv", MISLEADING)
    empty_desk.refresh()
    teach(empty_desk, address_of(empty_desk, "acme"), PUT_RIGHT, IN_DAN)
    assert ratings(empty_desk) == [13800, 15510, 17240]
    return empty_desk


def test_a_lesson_survives_a_build_from_nothing_and_can_be_undone(taught):
    (taught.out / "ballscrew.duckdb").unlink()
    assert (taught.refresh(), ratings(taught)) == ("", [13800, 15510, 17240])
    withdrawing.undo(taught.out, [taught.decisions[0].id], "qa-1")
    assert ratings(taught) != [13800, 15510, 17240]
    assert taught.one("SELECT taught_by FROM source_tables") == []


def test_teaching_and_undoing_do_not_read_the_file_again(empty_desk, monkeypatch):
    empty_desk.write("acme.csv", MISLEADING.replace("AB", "AK"))
    empty_desk.refresh()
    monkeypatch.delattr("ballscrew.refresh.steps.read_file")
    teach(empty_desk, address_of(empty_desk, "acme"), PUT_RIGHT, IN_DAN)
    assert ratings(empty_desk) == [13800, 15510, 17240]
    withdrawing.undo(empty_desk.out, [empty_desk.decisions[0].id], "qa-1")
    assert empty_desk.one("SELECT status FROM catalogs") == "ok"


def test_a_lesson_reads_other_tables_with_its_headings_and_says_so(taught):
    swapped = "Model;Lead (mm);Shaft diameter (mm);Dynamic load (kgf);Static load (kgf)\n"
    swapped += "AC3205-4;5;32;6343;1922\nAC4005-4;5;40;7988;2110\n"
    taught.write("next.csv", swapped)
    taught.write("rival.csv", swapped.replace("AC", "AZ"), 'vendor = "Rival"')
    taught.refresh()
    assert taught.value("AC3205-4", "dynamic_load_n") == 19220
    assert taught.value("AZ3205-4", "dynamic_load_n") != 19220
    assert "which has the same headings" in taught.open(f"/tables/{taught.table('AC3205-4')}").text(
        "//*[@id='lesson-note']"
    )


@pytest.mark.parametrize(
    ("old", "new"),
    [("Static load (kgf)", "Static load (kN)"), ("AB;;;;\n", "AB;;;;\nLoads in lbf;;;;\n")],
    ids=["a heading", "a unit line"],
)
def test_a_lesson_that_no_longer_fits_goes_stale_loudly(taught, old, new):
    taught.write("acme.csv", MISLEADING.replace(old, new))
    assert "stale decision" in taught.refresh()
    assert taught.all("SELECT status FROM flags WHERE rule = 'lesson_unfit'") == ["open"]


def test_a_lesson_that_git_brings_is_applied(taught):
    log = taught.out / "decisions.jsonl"
    lines = log.read_text()
    log.unlink()
    withdrawing.sync(taught.out)
    assert ratings(taught)[0] != 13800
    log.write_text(lines)
    withdrawing.sync(taught.out)
    assert ratings(taught)[0] == 13800


def test_a_second_lesson_takes_the_place_of_the_first(taught):
    teach(taught, address_of(taught, "acme"), {"unit.3": "kgf", "unit.4": "kgf"})
    assert ratings(taught)[0] == round(1380 * KGF)
    assert taught.all("SELECT state FROM decisions ORDER BY decided_at") == ["withdrawn", "applied"]


def test_a_catalog_that_gave_nothing_is_taught_and_its_series_holds_in_the_next_edition(empty_desk):
    desk = empty_desk
    desk.write("acme.csv", NAMELESS)
    desk.refresh()
    assert desk.one("SELECT status FROM catalogs") == "failed"
    columns = {"field.0": "model", "field.1": "dynamic_load_n", "field.2": "static_load_n", "series": "QX"}
    teach(
        desk,
        address_of(desk, "acme"),
        {"kind": "ball_screws", "header_rows": "1"},
        columns,
        {"unit.1": "N", "unit.2": "N"},
    )
    assert (desk.one("SELECT status FROM catalogs"), ratings(desk)) == ("ok", [13800, 15510, 17240])
    desk.write("acme.csv", NAMELESS.replace("15510", "15600"))
    desk.refresh()
    assert desk.value("20-5", "(series, dynamic_load_n)") == ("QX", 15600)
    withdrawing.undo(desk.out, [desk.decisions[0].id], "qa-1")
    assert (desk.one("SELECT status FROM catalogs"), ratings(desk)) == ("failed", [])


def test_a_table_is_taught_to_hold_no_products(taught):
    taught.write(
        "old.csv", MISLEADING.replace("AB", "AD") + "\n\n" + MISLEADING.replace("AB", "AE").replace("Model", "Type")
    )
    taught.refresh()
    teach(taught, address_of(taught, "old"), {"kind": "none", "only_here": "on"})
    taught.refresh()
    assert taught.all("SELECT DISTINCT series FROM ball_screws ORDER BY ALL") == ["AB", "AE"]


def test_a_lesson_that_cannot_be_right_is_not_saved(taught):
    page = teach(taught, address_of(taught, "acme"), {"field.4": "dynamic_load_n"}, status=422)
    assert "more than one column" in page.text("//*[@id='refusal']")
    assert len(taught.decisions) == 1


def write_missed_table(desk, sizes=SIZES, top=300, left=60, cover_pages=0, slope=0):
    """Its headings mean nothing, so the reader finds no screws. With a slope of 2.2 it finds no table at all."""
    sheet = Sheet(desk.catalogs)
    for _ in range(cover_pages):
        sheet.write(60, 60, "Contents", size=14)
        sheet.canvas.showPage()
    sheet.write(left, top - 40, "Screws", size=12)
    for at, row in enumerate([("Kode", "Alfa", "Beta", "Gamma", "Delta"), *sizes]):
        for column, text in enumerate(row):
            sheet.write(left + 90 * column, top + 48 * at + slope * column, str(text))
    sheet.save().with_suffix(".toml").write_text('vendor = "Acme"')


DRAWN_COLUMNS = dict(
    zip(
        (f"field.{at}" for at in range(5)),
        ("model", "shaft_diameter_mm", "lead_mm", "dynamic_load_n", "static_load_n"),
        strict=True,
    )
)


def test_a_drawn_table_is_found_again_where_the_next_edition_has_moved_and_grown_it(empty_desk):
    desk = empty_desk
    write_missed_table(desk)
    desk.refresh()
    assert ratings(desk) == []
    steps = {"kind": "ball_screws", "header_rows": "1"}, DRAWN_COLUMNS, IN_DAN
    teach(desk, "/teach?catalog=catalog&page=1&box=50,285,480,455", *steps)
    assert ratings(desk) == [13800, 15510, 17240]
    write_missed_table(
        desk, [*SIZES[:2], ("AB2505-4", 25, 5, 1730, 4904), ("AB3205-4", 32, 5, 1922, 6343)], 120, 100, 1
    )
    assert (desk.refresh(), ratings(desk)) == ("", [13800, 15510, 17300, 19220])


def test_a_table_is_drawn_on_a_picture(empty_desk, require):
    from importlib.util import find_spec

    from ballscrew.read.pdf.render import render_page

    require(find_spec("rapidocr"), "the ocr extra")
    desk = empty_desk
    write_missed_table(desk)
    render_page(desk.catalogs / "catalog.pdf", 1, 3).save(desk.catalogs / "catalog.png")
    (desk.catalogs / "catalog.pdf").unlink()
    desk.refresh()
    teach(
        desk,
        "/teach?catalog=catalog&page=1&box=150,855,1440,1365",
        {"kind": "ball_screws", "header_rows": "1"},
        DRAWN_COLUMNS,
        IN_DAN,
    )
    assert ratings(desk) == [13800, 15510, 17240]
    assert desk.all("SELECT DISTINCT origin FROM source_values WHERE field = 'dynamic_load_n'") == ["ocr"]


def test_two_tables_in_one_grid_keep_a_lesson_each(empty_desk):
    desk = empty_desk
    second = "Type;Diameter (mm);Lead (mm);Dynamic load (N);Static load (N)\n"
    second += "AC3205-4;32;5;1922;6343\nAC4005-4;40;5;2110;7988\n"
    desk.write("acme.csv", MISLEADING + second)
    desk.refresh()
    teach(desk, address_of(desk, "acme"), PUT_RIGHT, IN_DAN)
    teach(desk, address_of(desk, "acme"), {"part": "1"}, IN_DAN)
    assert ratings(desk) == [13800, 15510, 17240, 19220, 21100]
