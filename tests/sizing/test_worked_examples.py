"""The vendors' worked examples and the bundled duties, on the database built from the shipped catalogs."""

import csv
import json
import os
import re
import subprocess

import lxml.html
import pytest
from pytest import approx

from ballscrew import alternatives, render_sheet, size
from ballscrew.sizing.duty_file import parse_duty_text
from ballscrew.sizing.duty_keys import examples
from ballscrew.warehouse.connect import connect
from tests.conftest import ROOT
from tests.sizing.axis import MOTION, steady


@pytest.mark.parametrize("name", ["horizontal", "vertical", "machining"])
def test_every_expected_value_and_verdict(ballscrew, shared, shipped, name):
    result = ballscrew("size", shared / f"duties/{name}.toml", "--db", shipped, "--all", "--format", "json")
    candidates = json.loads(result.stdout)["candidates"]
    with (shared / "expected/sizing.csv").open(encoding="utf-8") as file:
        lines = [line for line in csv.DictReader(file) if line["duty"] == name]
    assert lines
    for line in lines:
        # A nut that is sold both ground and rolled is two products.
        products = [each for each in candidates if each["model"] == line["model"]]
        assert {each["verdict"] for each in products} == {line["verdict"]}, line
        for each in products:
            assert each["results"][line["result"]] == approx(float(line["value"]), rel=0.01), line


def test_the_grades_and_clearances_that_the_catalog_chooses(shared, shipped):
    [fast] = size(shared / "duties/horizontal.toml", shipped).find("WTF3060-2")
    [lift] = size(shared / "duties/vertical.toml", shipped).find("BLK1510-5.6")
    assert (fast.results["accuracy_grade"], fast.results["axial_clearance_mm"]) == ("C7", 0.14)
    assert (lift.results["accuracy_grade"], lift.results["max_shaft_length_mm"]) == ("C10", 1500)
    # The unit with a 10 mm bore is rated 6,080 N, and would last 15,500 of the 20,000 h.
    assert lift.results["support_bore_mm"] == 12
    assert lift.results["support_life_h"] == approx((6660 / 1.5 / 492) ** 3 * 1e6 / 60 / 600, rel=0.01)


def test_the_sheet_traces_a_rating_to_both_editions_and_a_dn_limit_to_the_sidecar(shipped):
    sizing = size(steady(100), shipped)
    text = " ".join(lxml.html.fromstring(render_sheet(sizing, *sizing.find("WTF2040-2"))).text_content().split())
    assert re.search(r"dynamic_load_n 5,4 kN printed thk_ru.txt, page \d+, line \d+ 5.4 kN printed thk_zh.txt", text)
    assert re.search(r"dn_limit 70000\S* sidecar the sidecar of thk_ru.txt", text)


def test_the_guide_example_on_the_catalogs_own_rating(shipped):
    block = {"model": "HGH30CA", "block_load_n": 1530, "hardness_hrc": 55, "blocks_in_contact": 2, "load_factor": 2}
    assert size(MOTION | {"guide": block}, shipped).guide.results["life_km"] == approx(27606, abs=1)


def test_the_stretch_example(shipped):
    """THK hangs 1,500 N on this screw, and finds that it stretches 11.6 µm more at the end of a 600 mm stroke."""
    [screw] = size(steady(1500, stroke_mm=600, span_mm=700, vendor="THK"), shipped).find("BNF2512-2.5")
    assert screw.results["stretch_error_mm"] == approx(0.0116, rel=0.01)


def test_what_the_catalog_says_of_single_series_reaches_the_result(shipped):
    sizing = size(steady(1000, vendor="THK", accuracy_grade="C7"), shipped)
    [din], [heavy] = sizing.find("EBA2505-3"), sizing.find("HBN3210-5")
    assert din.results["effective_dynamic_load_n"] == approx(0.9 * 12100)
    assert [check.capacity for check in heavy.checks if check.name == "permissible_load"] == approx([31900])


@pytest.mark.parametrize("name", examples())
def test_each_bundled_example_has_an_answer_and_a_sheet(shipped, name):
    sizing = size(parse_duty_text(examples()[name]), shipped)
    best = sizing.passing[0]
    assert f"<h1>{best.vendor} {best.model}" in render_sheet(sizing, best)
    assert sizing.guide.verdict == "pass" if sizing.duty.guide else sizing.guide is None


def test_the_docs_name_every_result_and_check(shipped):
    page = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("sizing*.md"))
    sizing = size(parse_duty_text(examples()["gantry"]), shipped)
    names = {
        *sizing.passing[0].results,
        *sizing.guide.results,
        *(limit.name for limit in sizing.candidates.work.limits),
    }
    assert {name for name in names if f"`{name}`" not in page} == set()


def test_a_din_nut_has_a_drop_in_from_another_vendor(shipped):
    found = alternatives("WSFNU01605-4", shipped)
    assert "THZK" in {each.vendor for each in found if each.fit in ("drop-in", "same mounting")}


def test_the_macros_run_in_an_old_client(shipped, require):
    python = os.environ.get("BALLSCREW_OLD_DUCKDB_PYTHON")
    require(python, "BALLSCREW_OLD_DUCKDB_PYTHON")
    query = """SELECT life_h(dynamic_load_n, 225, 1.5, 400), life_km(dynamic_load_n, 225, 1.5, lead_mm),
        critical_speed_rpm(root_diameter_mm, 1100, 'fixed-supported'),
        buckling_load_n(root_diameter_mm, 1100, 'fixed-fixed')
        FROM ball_screws WHERE model = 'WTF2040-2'"""
    code = "import duckdb, sys; print(*duckdb.connect(sys.argv[1], read_only=True).execute(sys.argv[2]).fetchone())"
    printed = subprocess.run([python, "-c", code, shipped, query], capture_output=True, text=True, check=True).stdout
    assert list(map(float, printed.split())) == approx([171000, 164000, 2180, 15500], rel=0.01)


def test_the_documented_examples_run(shipped):
    def blocks(page, language):
        return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)

    motion, moves, spectrum = blocks("duty.md", "toml")
    assert size(parse_duty_text(moves), shipped).passing and size(parse_duty_text(spectrum), shipped).passing
    [query], [guided] = blocks("sizing.md", "sql"), blocks("guides/size-an-axis.md", "toml")
    with connect(shipped) as con:
        assert "WTF2040-2" in {model for _, model, _ in con.execute(query).fetchall()}
    assert all(size(parse_duty_text(text), shipped).passing for text in (motion, guided))
