"""What a catalog forbids outside its table of ratings. The limits are made up, so that none can come from the code."""

import csv

import pytest
from pytest import approx

from ballscrew import alternatives, size
from tests.sizing.axis import AXIS, MOTION, assumed, make_database, one, screw, steady

HELD = MOTION | {"mounting": "fixed-fixed", "temperature_rise_k": 10}
ROTARY = {"nut_inertia_kg_cm2": 3, "bearing_dynamic_load_n": 4000, "bearing_static_load_n": 5000}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    screws = [
        screw(),
        screw("ONEWAY", reverse_load_ratio=0.07),
        screw("ROTARY", **ROTARY),
        screw("ROTARY2", **ROTARY),
        screw("UNRATED", nut_inertia_kg_cm2=3),
        screw("COOL", max_temperature_c=60),
        screw("WARM", max_temperature_c=120),
        screw("GROUND", process="ground"),
        screw("NOTED", caution="Not for a vertical axis."),
    ]
    unit = {"model": "FX12", "side": "fixed", "bore_mm": 12, "dynamic_load_n": 20000, "permissible_load_n": 5000}
    return make_database(tmp_path_factory.mktemp("limits"), screws, support_units=[unit])


def both_ways(forth_n, back_n):
    return AXIS | {"phase": [{"load_n": load, "speed_m_s": 0.01, "time_percent": 50} for load in (forth_n, -back_n)]}


def test_the_lesser_direction_must_stay_under_the_reverse_limit(db):
    assert one(both_ways(1000, 690), db, "ONEWAY").verdict == one(both_ways(690, 1000), db, "ONEWAY").verdict == "pass"
    assert one(both_ways(1000, 710), db, "ONEWAY").failed == ("reverse_load",)
    assert one(both_ways(1000, 710), db).verdict == "pass"


def test_a_rotary_nut_is_held_to_its_own_bearing_and_gets_no_support_unit(db):
    candidate = one(steady(500), db, "ROTARY")
    assert candidate.failed == ("bearing_life",)
    assert candidate.results["bearing_life_h"] == approx(0.4**3 * candidate.results["life_h"])
    assert one(steady(2100, 1e-5), db, "ROTARY").failed == ("bearing_static_safety",)
    light = one(steady(100, require_support_unit=True), db, "ROTARY")
    assert (light.verdict, light.results["support_unit"]) == ("pass", None)
    assert one(steady(100), db, "UNRATED").undecided == ("bearing_life", "bearing_static_safety")


@pytest.mark.parametrize(
    ("keys", "verdicts"),
    [
        ({"temperature_c": 55}, ["pass", "pass", "pass"]),
        ({"temperature_c": 55, "temperature_rise_k": 10}, ["fail", "pass", "pass"]),
        ({"temperature_c": 90}, ["fail", "pass", "unknown"]),
        ({"temperature_c": 200}, ["fail", "fail", "unknown"]),
    ],
)
def test_each_screw_is_held_to_its_own_temperature(db, keys, verdicts):
    assert [one(steady(100, **keys), db, model).verdict for model in ("COOL", "WARM", "AB2010")] == verdicts


def test_a_stroke_of_under_one_turn_is_unknown(db):
    assert one(steady(100, stroke_mm=9), db).undecided == ("short_stroke",)
    assert one(steady(100, stroke_mm=10), db).verdict == "pass"


def test_a_catalogs_caution_is_passed_on(db):
    assert assumed(one(MOTION, db, "NOTED"), "Not for a vertical axis.")


def test_between_two_fixed_ends_warming_loads_the_shaft_and_its_supports(db):
    free, held, stretched = (
        one(HELD | keys, db) for keys in ({"mounting": "fixed-supported"}, {}, {"pretension_k": 10})
    )
    thrust_n = 12e-6 * 10 * 206_000 * 3.14159 / 4 * 17.2**2
    assert free.results["thermal_thrust_n"] is None and held.results["thermal_thrust_n"] == approx(thrust_n, rel=1e-4)
    loads = [{check.name: check.demand for check in each.checks} for each in (free, held, stretched)]
    assert [each["buckling"] for each in loads] == approx([250, 250 + thrust_n, 250], rel=1e-4)
    assert loads[2]["tensile"] == approx(250 + thrust_n, rel=1e-4)
    assert [each.results["support_unit"] for each in (free, held, stretched)] == ["Acme FX12", None, None]


def test_wodtops_example_of_pretension(db):
    """Its 177 kgf come from an elongation that is rounded from 0.0168 mm, on our coefficient, to 0.016."""
    own = {"nominal_diameter_mm": 25, "lead_mm": 10, "dynamic_load_n": 29000, "static_load_n": 71000}
    duty = HELD | {"temperature_rise_k": 2, "pretension_k": 2, "screw": own | {"root_diameter_mm": 21.86}}
    [candidate] = size(duty, db).candidates
    assert candidate.results["pretension_n"] / 9.80665 == approx(177 * 0.0168 / 0.016, rel=0.02)


def test_only_a_ground_screw_has_its_lead_compensated(db):
    duty = MOTION | {"temperature_rise_k": 3, "lead_compensation_k": 3, "accuracy_grade": "C5"}
    ground, rolled = one(duty, db, "GROUND"), one(duty | {"accuracy_grade": "C7"}, db)
    assert (ground.results["lead_compensation_mm"], ground.results["thermal_growth_mm"]) == approx((-0.018, 0))
    assert rolled.results["thermal_growth_mm"] == approx(0.018) and assumed(rolled, "not compensated")


def test_a_screw_in_no_catalog_is_checked_as_its_twin_in_one_is(db):
    names = ("nominal_diameter_mm", "lead_mm", "dynamic_load_n", "static_load_n", "root_diameter_mm", "dn_limit")
    own = {name: screw()[name] for name in (*names, "ball_center_diameter_mm")}
    [candidate] = size(steady(2000, screw=own | {"model": "Mine"}), db).candidates
    twin = one(steady(2000), db)
    assert (candidate.model, candidate.failed) == ("Mine", ("life",))
    for name in ("life_h", "buckling_load_n", "critical_speed_rpm", "dn_speed_rpm"):
        assert candidate.results[name] == approx(twin.results[name])


def test_a_rotary_nut_is_replaced_only_by_a_rotary_nut(db):
    assert {each.model for each in alternatives("ROTARY", db)} == {"ROTARY2", "UNRATED"}
    assert not {each.model for each in alternatives("AB2010", db)} & {"ROTARY", "ROTARY2", "UNRATED"}


def test_every_verdict_on_the_unsafe_duties(shared, shipped):
    with (shared / "expected/unsafe.csv").open(encoding="utf-8") as file:
        lines = list(csv.DictReader(file))
    assert lines
    for line in lines:
        found = size(shared / f"duties/unsafe/{line['duty']}.toml", shipped).find(line["model"])
        assert found and all(each.verdict in line["verdict"].split("|") for each in found), line


@pytest.mark.parametrize(("model", "grade"), [("BLR2020-3.6", "C0"), ("BNS2020A", "C0")])
def test_no_nut_passes_in_a_grade_that_it_is_not_made_in(shipped, model, grade):
    found = size(steady(100, stroke_mm=200, span_mm=300, accuracy_grade=grade), shipped).find(model)
    assert found and all("accuracy_grade" in each.failed for each in found)


def test_a_nut_made_in_one_grade_is_offered_in_it(shipped):
    [candidate] = size(steady(100, stroke_mm=200, span_mm=300, accuracy_grade="C7"), shipped).find("BNS2020A")
    assert candidate.results["accuracy_grade"] == "C5"
