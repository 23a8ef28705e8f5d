import math
import re

import lxml.html
import pytest

from ballscrew import render_sheet, size
from tests.sizing.axis import MOTION, bare_screw, screw, steady
from tests.warehouse.workshop import Workshop, flag, nut

FULL = MOTION | {
    "orientation": "inclined",
    "incline_deg": 10,
    "reliability_percent": 95,
    "hardness_hrc": 56,
    "min_feed_mm": 0.01,
    "approach": "both-ways",
    "pitching_arcsec": 10,
    "pitching_offset_mm": 150,
    "housing_rigidity_n_per_um": 500,
    "shaft_end_moment_nm": 1,
    "motor": {"inertia_kg_m2": 1e-4, "gear_ratio": 2, "encoder_pulses_per_rev": 4000, "screw_gear_inertia_kg_m2": 1e-4},
    "bearing": {"preload_n": 750, "ball_diameter_mm": 8, "balls": 12, "contact_angle_deg": 60},
    "guide": {"block_load_n": 500, "dynamic_load_n": 9000, "static_load_n": 15000, "blocks_in_contact": 2},
}
PYTHON = {
    r"(?<=\d),(?=\d{3})": "",
    "×": "*",
    "2000π": "(2000*pi)",
    "π": "pi",
    "∛": "cbrt",
    "√": "sqrt",
    r"ln 0\.9": "log(0.9)",
    "ln": "log",
    r"\^": "**",
    "°": "*pi/180",
    "″": "*pi/648000",
    "⁻⁶": "**-6",
    **{raised: f"**{power}" for raised, power in zip("²³⁴⁶⁷", "23467", strict=True)},
}


def sheet(duty, db, model="AB2010"):
    sizing = size(duty, db)
    return lxml.html.fromstring(render_sheet(sizing, sizing.find(model)[0]))


def calculate(text):
    for sign, python in PYTHON.items():
        text = re.sub(sign, python, text)
    return eval(text, vars(math).copy())


@pytest.mark.parametrize("model", ["AB2010", "PRELOADED", "DIN", "ROTARY"])
def test_the_numbers_in_each_formula_give_the_value_beside_it(plain, model):
    rows = [(row[1][1].tail[2:], row[2].text) for row in sheet(FULL, plain, model).xpath("//tr[td[2]/br]")]
    arithmetic = [(numbers, value) for numbers, value in rows if not re.search("Σ|mean load", numbers)]
    assert len(arithmetic) > 35
    for numbers, value in arithmetic:
        assert calculate(numbers) == pytest.approx(calculate(value), rel=0.01), numbers


def test_the_sheet_has_bars_and_a_plot_and_needs_no_other_file(plain):
    page = sheet(MOTION, plain)
    assert len(page.xpath("//svg[contains(@class, 'bar')]")) >= 7
    assert "Critical speed: 7,214 rpm" in page.find_class("plot")[0].text_content()
    assert not page.xpath("//script | //link | //*[@src or @href]")


@pytest.mark.parametrize(("speed", "inside"), [(0.5, True), (0.6, False)])
def test_a_step_over_a_limit_is_drawn_outside_the_safe_region(plain, speed, inside):
    plot = sheet(steady(100, speed), plain).find_class("plot")[0]
    region, step = plot.find("rect"), plot.find("circle")
    assert (float(step.get("cx")) < float(region.get("x")) + float(region.get("width"))) == inside


def test_catalog_text_stays_text(database):
    attack = "<script>alert(1)</script>{life_h}"
    db = database([screw(vendor=attack, status="warning")], [{"product_id": "AB2010", "message": attack}])
    page = sheet(MOTION, db)
    assert not page.xpath("//script")
    assert page.body.text_content().count(attack) == 3


def test_a_product_that_cannot_be_placed_still_gets_a_sheet(database):
    page = sheet(MOTION, database([bare_screw(lead_mm=None)]), "ZZ2010")
    assert "Verdict: unknown" in page.text_content()


def test_each_rating_shows_its_source_and_any_correction(tmp_path):
    shop = Workshop(tmp_path).put("acme", [nut(dynamic_load_n=1400.0)], [flag(field="dynamic_load_n")], first_line=42)
    shop.build()
    shop.decide("correct", "14000", force=True)
    [row] = sheet(MOTION, shop.db, "AB2505-4").xpath("//tr[td[1]/code = 'dynamic_load_n' and not(td[1]/br)]")
    assert re.search(r"1400.*corrected to 14000 N by qa-1.*line 42", row.text_content(), re.DOTALL)
