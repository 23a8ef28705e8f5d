"""A vendor whose catalog prints little: every gap is a listed estimate or the verdict unknown."""

import csv

import pytest

from ballscrew import size
from tests.sizing.axis import MOTION, assumed, bare_screw, one, screw, steady


def test_a_bare_screw_passes_an_easy_duty_with_every_estimate_listed(plain):
    bare, full = one(MOTION, plain, "ZZ2010"), one(MOTION, plain)
    assert bare.verdict == "pass"
    for words in ("root_diameter_mm", "dn_limit", "ball_center_diameter_mm", "preloaded", "clearance", "shaft length"):
        assert assumed(bare, words)
    for limit in ("buckling_load_n", "critical_speed_rpm", "dn_speed_rpm", "tensile_limit_n"):
        assert bare.results[limit] < full.results[limit]
    assert not assumed(full, "root_diameter_mm") and not assumed(full, "dn_limit")


@pytest.mark.parametrize(
    ("duty", "check"),
    [
        (steady(100, 0.4), "dn_limit"),
        (MOTION | {"min_rigidity_n_per_um": 10}, "rigidity"),
        (MOTION | {"max_nut_diameter_mm": 500}, "nut_diameter"),
        (MOTION | {"max_nut_length_mm": 500}, "nut_length"),
        (MOTION | {"backlash_mm": 0.02}, "backlash"),
        (MOTION | {"accuracy_grade": "C3"}, "accuracy_grade"),
        (MOTION | {"positioning_accuracy_mm": 0.06}, "positioning"),
        (MOTION | {"process": "ground"}, "process"),
        (MOTION | {"require_support_unit": True}, "support_unit"),
        (steady(100, 0.01, span_mm=1700, max_sag_mm=10), "shaft_length"),
        (steady(100, 0.3, span_mm=1200), "critical_speed"),
        (steady(3000, 1e-4, span_mm=1400), "buckling"),
        (MOTION | {"shaft_end_diameter_mm": 16}, "shaft_end_fit"),
    ],
)
def test_what_the_catalog_cannot_settle_is_unknown(plain, duty, check):
    candidate = one(duty, plain, "ZZ2010")
    assert (candidate.verdict, candidate.undecided) == ("unknown", (check,))


def test_what_no_missing_value_could_mend_fails(plain):
    assert "dn_limit" in one(steady(100, 2), plain, "ZZ2010").failed
    assert "critical_speed" in one(steady(100, 0.35, span_mm=1200), plain, "ZZ2010").failed
    assert "positioning" in one(MOTION | {"positioning_accuracy_mm": 0.01}, plain, "ZZ2010").failed


def test_a_printed_speed_stands_in_for_the_dn_limit(plain):
    candidate = one(steady(100, 0.8), plain, "PRINTEDSPEED")
    assert candidate.verdict == "pass" and not assumed(candidate, "dn_limit")


def test_a_rotary_nut_with_no_speed_for_its_bearing_says_so(plain, database):
    db = database([screw(nut_inertia_kg_cm2=3)])
    assert assumed(one(steady(100), db), "own bearing: confirm 600 rpm")
    assert not assumed(one(steady(100), plain, "ROTARY"), "confirm 600 rpm")


def test_a_screw_with_no_lead_diameter_or_rating_never_passes(database):
    gaps = ("lead_mm", "nominal_diameter_mm", "dynamic_load_n", "static_load_n")
    db = database([bare_screw(gap.upper(), **{gap: None}) for gap in gaps])
    assert [candidate.verdict for candidate in size(MOTION, db).candidates] == ["unknown"] * 4


def test_an_empty_database_gives_no_candidates(database):
    sizing = size(MOTION | {"guide": {"block_load_n": 100}}, database([]))
    assert (list(sizing.candidates), sizing.nearest_misses, sizing.guide) == ([], [], None)


@pytest.mark.parametrize("printed", [(), ("shaft_diameter_mm",), ("shaft_diameter_mm", "ball_diameter_mm")])
def test_estimates_are_on_the_safe_side_of_every_printed_groove(shared, database, printed):
    with (shared / "expected/ball_screws.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["catalog_id"] == "thk_zh" and row["root_diameter_mm"]]
    screws = [
        bare_screw(str(n), nominal_diameter_mm=float(row["shaft_diameter_mm"]), lead_mm=float(row["lead_mm"]))
        | {name: float(row[name]) for name in printed if row[name]}
        for n, row in enumerate(rows)
        if row["shaft_diameter_mm"]
    ]
    work = size(MOTION, database(screws)).candidates.work
    assert work.count > 800
    for model, root, gain, circle in zip(
        work.products["model"],
        work["root_diameter_mm"],
        work["root_gain"],
        work["ball_center_diameter_mm"],
        strict=True,
    ):
        assert root <= float(rows[int(model)]["root_diameter_mm"]) <= root * gain
        assert circle >= float(rows[int(model)]["ball_center_diameter_mm"])
