import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew import size
from ballscrew.sizing.duty_file import parse_duty, parse_duty_text
from ballscrew.sizing.duty_keys import examples
from ballscrew.web.duty_form import from_boxes, to_boxes, to_toml
from ballscrew.web.templating import url

DUTY = {
    "orientation": "horizontal",
    "mass_kg": 40,
    "max_speed_m_s": 0.1,
    "accel_time_s": 0.1,
    "dwell_s": 1,
    "stroke_mm": 300,
    "mounting": "fixed-supported",
    "span_mm": 400,
    "life_h": 10000,
}


@pytest.mark.parametrize("name", examples())
def test_an_example_is_the_same_duty_after_the_form_and_after_its_download(reading_desk, name):
    [form] = reading_desk.open(f"/sizing?example={name}").tree.xpath("//form[@id='duty']")
    boxes, duty = dict(form.form_values()), parse_duty_text(examples()[name])
    assert parse_duty(from_boxes(boxes)) == duty
    assert parse_duty_text(reading_desk.client.get(url("/sizing/duty.toml", boxes)).text) == duty


def test_the_candidates_are_ranked_as_the_library_ranks_them_each_with_its_sheet(reading_desk):
    page = reading_desk.open(url("/sizing", DUTY))
    ranked = [each.model for each in size(DUTY, reading_desk.out / "ballscrew.duckdb").candidates]
    assert page.texts("//a.model") == ranked
    assert ranked[-1] == "AB2005-4"
    assert reading_desk.open(page.texts("//a[text()='Sheet']/@href")[0]).text("//h1") == f"Acme {ranked[0]}"


def test_a_decision_reaches_sizing(desk):
    row = "//tbody[.//a[text()='AB2005-4']]"
    assert "open error" in desk.open(url("/sizing", DUTY)).text(row)
    desk.decide("AB2005-4", "correct")
    assert "open error" not in desk.open(url("/sizing", DUTY)).text(row)


@pytest.mark.parametrize(("name", "text"), [("mass_kg", "heavy"), ("span_mm", "1,000"), ("motor.gear_ratio", "-1")])
def test_a_bad_box_is_named_and_marked(reading_desk, name, text):
    page = reading_desk.open(url("/sizing", DUTY | {name: text}), 422)
    assert page.text("//*[@role='alert']").startswith(name)
    assert page.text("//input[@aria-invalid]/@value") == text


def test_a_pasted_duty_fills_the_form_or_is_kept_with_its_fault(reading_desk):
    page = reading_desk.submit(reading_desk.open("/sizing"), "paste", toml=to_toml(DUTY))
    assert page.text("//form[@id='duty']//input[@name='mass_kg']/@value") == "40"
    page = reading_desk.submit(page, "paste", 422, toml="mass_kg = 40 kg")
    assert (page.text("//textarea"), page.text("//*[@role='alert']/b")) == ("mass_kg = 40 kg", "line 1, mass_kg")


def test_a_decimal_comma_is_read():
    assert from_boxes({"accel_time_s": "0,125", "mass_kg": "1,5"}) == {"accel_time_s": 0.125, "mass_kg": 1.5}


@given(st.floats(1e-3, 1e6), st.text(st.characters(codec="utf-8", exclude_characters=";")).map(str.strip).filter(bool))
def test_any_duty_comes_back_from_its_boxes_and_its_file(mass, vendor):
    data = from_boxes(to_boxes(parse_duty(DUTY | {"mass_kg": mass, "vendor": vendor})))
    assert (data["mass_kg"], data["vendor"]) == (mass, vendor)
    assert tomllib.loads(to_toml(data)) == data


def test_ticked_candidates_are_compared_side_by_side(reading_desk):
    [form] = reading_desk.open(url("/sizing", DUTY)).tree.xpath("//form[@id='compare']")
    first, second = size(DUTY, reading_desk.out / "ballscrew.duckdb").candidates[:2]
    address = url("/sizing/compare", dict(form.form_values()), product=first.product_id)
    page = reading_desk.open(f"{address}&product={second.product_id}")
    assert page.texts("//thead//a") == [first.name, second.name]
    assert page.texts("//tr[th='Grade']/td") == [each.results["accuracy_grade"] for each in (first, second)]


def test_the_list_shows_what_to_order_and_can_be_put_in_another_order(reading_desk):
    page = reading_desk.open(url("/sizing", DUTY))
    assert "1 × screw: Acme" in page.text("(//details[contains(@class, 'order')])[1]")
    by_life = reading_desk.open(page.text("//a[text()='By life']/@href"))
    ranked = size(DUTY | {"rank_by": "life"}, reading_desk.out / "ballscrew.duckdb").candidates
    assert by_life.texts("//a.model") == [each.model for each in ranked] != page.texts("//a.model")
