import pytest

from ballscrew import InputError, size
from tests.sizing.axis import MOTION, bare_screw, make_database, one, screw, steady


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    screws = [
        screw("BIG", nominal_diameter_mm=25, dynamic_load_n=9000),
        screw("STRONG", dynamic_load_n=11000, series="CD", process="ground"),
        screw("SMALL"),
        screw("WEAK", dynamic_load_n=4000),
        screw("WEAKER", dynamic_load_n=2000, nominal_diameter_mm=16),
        screw("WRONG", status="error", dynamic_load_n=90000),
        screw("DROPPED", status="excluded"),
        screw("DOUBTED", status="warning", dynamic_load_n=12000),
        bare_screw("VAGUE", lead_mm=2, dynamic_load_n=20000),
    ]
    flags = [
        {"product_id": "WRONG", "severity": "error", "field": "nut_mass_kg"},
        {"product_id": "DOUBTED", "field": "dynamic_load_n"},
        {"product_id": "DOUBTED", "field": "dynamic_load_n"},
        {"product_id": "DOUBTED", "field": "nut_mass_kg,static_load_n"},
        {"product_id": "DOUBTED", "field": "ball_diameter_mm"},
        {"product_id": "DOUBTED", "field": "flange_diameter_mm"},
        {"product_id": "DOUBTED", "field": "lead_mm", "status": "accepted"},
    ]
    return make_database(tmp_path_factory.mktemp("ranking"), screws, flags)


def models(candidates):
    return [candidate.model for candidate in candidates]


def test_by_size_the_smallest_adequate_comes_first_and_failures_by_nearness(db):
    sizing = size(steady(500, rank_by="size"), db)
    assert models(sizing.passing) == ["SMALL", "STRONG", "DOUBTED", "BIG"]
    assert models(sizing.candidates[4:]) == ["VAGUE", "WEAK", "WEAKER", "DROPPED", "WRONG"]


def test_the_check_with_the_least_margin_governs(db):
    light, heavy = (one(steady(load), db, "SMALL") for load in (500, 800))
    assert (light.governing, light.margin) == ("dn_limit", pytest.approx(70000 / 20.75 / 600))
    assert (heavy.governing, heavy.margin) == ("life", pytest.approx((10000 / 1200) ** 3 / 360))


def test_an_open_error_or_an_exclusion_never_passes(db):
    assert [one(MOTION, db, model).failed for model in ("WRONG", "DROPPED")] == [("open_error",), ("excluded",)]
    assert [flag.severity for flag in one(MOTION, db, "WRONG").flags] == ["error"]


def test_only_open_warnings_on_values_that_were_used_are_shown(db):
    def fields(duty):
        return [flag.field for flag in one(duty, db, "DOUBTED").flags]

    assert fields(MOTION) == ["dynamic_load_n", "nut_mass_kg,static_load_n"]
    assert "flange_diameter_mm" in fields(MOTION | {"max_flange_diameter_mm": 80})


def test_following_the_advice_on_the_nearest_miss_makes_it_pass(db):
    duty = steady(2000, vendor="acme")
    sizing = size(duty, db)
    assert sizing.passing == [] and "WRONG" not in models(sizing.nearest_misses)
    nearest = sizing.nearest_misses[0]
    assert (nearest.model, nearest.advice) == (
        "DOUBTED",
        ("life: lower life_h below 1,778, or the loads below 56.23% of the duty's",),
    )
    assert models(size(duty | {"life_h": 1777}, db).passing) == ["DOUBTED"]
    assert models(size(steady(2000 * 0.562, vendor="acme"), db).passing) == ["DOUBTED"]


def test_filters_narrow_the_products(db):
    assert models(size(MOTION | {"vendor": ["bare"]}, db).candidates) == ["VAGUE"]
    assert models(size(MOTION | {"series": "CD"}, db).candidates) == ["STRONG"]
    assert models(size(MOTION | {"process": "ground"}, db).candidates) == ["STRONG", "VAGUE"]


@pytest.mark.parametrize("vendor", ["Acne", "Acme' OR 1=1 --"])
def test_a_vendor_that_is_not_there_is_an_error_and_not_an_empty_list(db, vendor):
    with pytest.raises(InputError, match=r"vendor: .* which has: Acme, Bare"):
        size(MOTION | {"vendor": vendor}, db)


def test_a_database_that_is_replaced_is_read_anew(database):
    db = database([screw()])
    assert one(MOTION, db).verdict == "pass"
    database([screw(status="excluded")]).replace(db)
    assert one(MOTION, db).failed == ("excluded",)


def test_a_pass_that_rests_on_a_high_rating_says_so(database):
    db = database([screw("BOLD", vendor="Bold", dynamic_load_n=18000), screw("A"), screw("B", vendor="Other")])
    [flag] = one(steady(1300), db, "BOLD").flags
    assert (flag.rule, flag.field) == ("optimistic_rating", "dynamic_load_n")
    assert "1.80 times the 10,000 N" in flag.message
    assert one(steady(500), db, "BOLD").flags == ()
