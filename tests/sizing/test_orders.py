"""The order of the list, and what can be ordered from it."""

import json
import tomllib

import lxml.html
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from ballscrew import render_sheet, size
from ballscrew.order_scheme import NAMES, fill_scheme, scheme_problem
from ballscrew.sizing.duty_keys import template
from tests.sizing.axis import MOTION, one, screw, steady
from tests.sizing.test_commands import run

SCHEME = "{model} {process|rolled=F,ground=G} +{length:04}L {grade|C10=}"
PRELOADED = {"preloaded": True, "rigidity_basis": "preload", "rigidity_load_ratio": 0.1}


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ({"grade": "C7"}, "AB F +0720L C7"),
        ({"grade": "C10"}, "AB F +0720L"),
        ({"grade": "C3", "process": "ground", "length": 12000}, "AB G +12000L C3"),
        ({"grade": None}, None),
    ],
)
def test_a_scheme_is_filled_whole_or_not_at_all(values, code):
    assert fill_scheme(SCHEME, {"model": "AB", "process": "rolled", "length": 720} | values) == code


def test_a_scheme_may_give_all_other_values_one_symbol_or_none():
    assert [fill_scheme("{turns|1=T,*=?}", {"turns": turns}) for turns in (1.0, 2.5)] == ["T", None]


@pytest.mark.parametrize("scheme", ["{colour}", "{model", "model}", "{grade|C7}", "{model.__class__}", "{length:>9}"])
def test_a_bad_scheme_is_told_and_gives_no_code(scheme):
    assert scheme_problem(scheme) and fill_scheme(scheme, dict.fromkeys(NAMES, "1")) is None


@given(st.text("{}|=,*?:0 ab"), st.text("{}\\1gmodel|", min_size=1))
def test_no_scheme_crashes_and_no_value_is_read_as_a_scheme(scheme, model):
    assert (fill_scheme(scheme, {"model": model}) is None) == bool(scheme_problem(scheme))
    assert fill_scheme("<{model}>", {"model": model}) == f"<{model}>"


def test_a_candidate_has_a_code_only_in_a_known_scheme_and_a_length_that_is_made(database):
    db = database([screw(order_code_scheme=SCHEME), screw("NOSCHEME")])
    assert one(MOTION | {"shaft_length_mm": 720, "accuracy_grade": "C7"}, db).order_code == "AB2010 F +0720L C7"
    assert one(MOTION | {"accuracy_grade": "C0"}, db).order_code is None
    assert one(MOTION, db, "NOSCHEME").to_dict()["order_code"] is None


@pytest.mark.parametrize(
    "worse",
    [
        {"nominal_diameter_mm": 25},
        {"process": "ground"},
        PRELOADED,
        {"nut_inertia_kg_cm2": 1, "bearing_dynamic_load_n": 10000, "bearing_static_load_n": 20000},
        {"flange_diameter_mm": None},
        {"status": "warning"},
        {"verified": False},
        {"order_code_scheme": None},
        {"lead_mm": 20},
    ],
)
def test_of_two_screws_alike_the_plainer_comes_first(database, worse):
    usual = {"verified": True, "order_code_scheme": SCHEME}
    db = database([screw("A", **usual | worse | {"dynamic_load_n": 9999}), screw("B", **usual)])
    assert [each.model for each in size(steady(300), db).passing] == ["B", "A"]


def test_where_backlash_matters_a_preloaded_nut_comes_first(database):
    db = database([screw("A", process="ground", axial_clearance_mm=0.005), screw("B", process="ground", **PRELOADED)])
    assert [each.model for each in size(MOTION | {"backlash_mm": 0.005}, db).passing] == ["B", "A"]


@pytest.mark.parametrize(("order", "result"), [("life", "life_h"), ("rigidity", "axial_rigidity_n_per_um")])
def test_the_user_may_choose_another_order(plain, tmp_path, order, result):
    (tmp_path / "axis.toml").write_text(template(), encoding="utf-8")
    shown = run("size", tmp_path / "axis.toml", "--db", plain, "--rank-by", order, "--format", "json").stdout
    values = [each["results"][result] for each in json.loads(shown)["candidates"]]
    assert values == sorted(values, reverse=True) and len(set(values)) > 1


def test_candidates_are_compared_side_by_side(plain, tmp_path):
    (tmp_path / "axis.toml").write_text(template(), encoding="utf-8")
    shown = run(
        "size", tmp_path / "axis.toml", "--db", plain, "--model", "DIN", "--model", "ROTARY", "--compare"
    ).stdout
    head, _, verdicts, *_ = shown.splitlines()
    assert "Acme DIN" in head and "Acme ROTARY" in head and verdicts.split() == ["Verdict", "pass", "fail"]


def test_a_life_beyond_belief_is_capped_for_people_and_kept_for_programs(plain):
    sizing = size(steady(1), plain)
    assert sizing.passing[0].results["life_h"] > 1e11
    text = lxml.html.fromstring(render_sheet(sizing, sizing.passing[0])).text_content()
    assert "1,000,000" in text and "e+1" not in text and ",000,000,000" not in text


def test_the_router_gets_the_usual_screw_with_its_supports(shared, shipped):
    best = size(shared / "duties/router.toml", shipped).passing[:3]
    assert {(each.results["nominal_diameter_mm"], each.results["lead_mm"]) for each in best} <= {(16, 10), (20, 10)}
    parts = {part.role: (part.model, part.quantity) for part in best[0].bill_of_materials}
    assert (parts["fixed_support"], parts["floating_support"]) == (("BK12", 1), ("BF12", 1))


def test_the_mill_gets_a_preloaded_screw_and_in_c3_once_its_lead_is_compensated(shared, shipped):

    duty = tomllib.loads((shared / "duties/mill_z.toml").read_text(encoding="utf-8"))
    assert all(each.results["preload_n"] > 0 for each in size(duty, shipped).passing[:3])
    assert size(duty | {"lead_compensation_k": 2}, shipped).passing[0].results["accuracy_grade"] == "C3"


def test_a_stocked_screw_is_ordered_by_its_items_code(shared, shipped):
    duty = tomllib.loads((shared / "duties/unsafe/zero_backlash.toml").read_text(encoding="utf-8"))
    codes = [one(duty | keys, shipped, "BNK0601-3").order_code for keys in ({}, {"accuracy_grade": "C3"})]
    assert codes == ["BNK0601-3G0+130LC5Y", "BNK0601-3G0+130LC3Y"]


def test_the_bill_lists_every_part_of_the_axis(shipped):
    guide = {"block_spacing_mm": 200, "rail_spacing_mm": 300, "offset_height_mm": 100}
    duty = MOTION | {"guide": guide, "vendor": "THK", "shaft_length_mm": 720}
    [candidate] = size(duty, shipped).find("WTF2040-2")
    lines = candidate.to_dict()["bill_of_materials"]
    assert candidate.order_code == "WTF2040-2 +720L T"
    assert [(line["role"], line["quantity"]) for line in lines if line["role"] != "nut_bracket"] == [
        ("screw", 1),
        ("fixed_support", 1),
        ("floating_support", 1),
        ("lock_nut", 1),
        ("guide_block", 4),
        ("rail", 2),
    ]
    assert all(line["vendor"] and line["model"] for line in lines)
    assert candidate.motor["peak_torque_nm"] == approx(candidate.results["peak_torque_nm"])
    [held] = size(duty | {"mounting": "fixed-fixed", "temperature_rise_k": 1}, shipped).find("WTF2040-2")
    assert [(part.role, part.quantity) for part in held.bill_of_materials if "support" in part.role] == [
        ("fixed_support", 2)
    ]


@pytest.mark.parametrize(("mounting", "supports"), [("fixed-free", 1), ("fixed-supported", 2), ("fixed-fixed", 2)])
def test_the_sheet_draws_the_shaft_to_scale(plain, mounting, supports):
    sizing = size(MOTION | {"mounting": mounting, "shaft_length_mm": 750}, plain)
    [drawing] = lxml.html.fromstring(render_sheet(sizing, *sizing.find("AB2010"))).find_class("shaft")

    def boxes(role):
        return [[float(box.get(name)) for name in ("x", "width", "height")] for box in drawing.find_class(role)]

    (start, length, diameter), nut, moved = boxes("thread")[0], boxes("nut")[0], boxes("ghost")[0]
    assert (diameter, nut[1:], moved[0] - nut[0]) == (20, [60, 36], approx(500))
    assert start <= nut[0] and moved[0] + 60 <= start + length
    assert max(x + width for x, width, _ in boxes("end") + boxes("thread")) == approx(750)
    assert len(boxes("support")) == supports
