import json
from itertools import permutations

import pytest

from ballscrew.refresh.publish import publish
from tests.warehouse.workshop import flag, nut

RIGIDITY = "rigidity_n_per_um"


def test_editions_become_one_product_with_nulls_filled(shop):
    shop.put("ru", [nut(nut_mass_kg=0.4)]).put("zh", [nut(nut_length_mm=51.0)]).build()
    assert shop.one("SELECT nut_mass_kg, nut_length_mm, status, row_ids FROM ball_screws") == (
        *(0.4, 51.0, "ok"),
        ["ru:AB2505-4", "zh:AB2505-4"],
    )


def test_vendor_process_and_variant_tell_products_apart(shop):
    rows = [nut(), nut(key="g", process="ground"), nut(key="v", variant="D40"), nut(key="again")]
    shop.put("a", rows).put("b", [nut()], vendor="Other").build()
    assert shop.one("SELECT count(*), count(DISTINCT product_id), max(len(row_ids)) FROM ball_screws") == (4, 4, 2)


def test_a_disagreement_that_no_rule_caught_is_flagged_and_the_smaller_value_published(shop):
    shop.put("a", [nut(flange_thickness_mm=12.0), nut(key="again", flange_thickness_mm=10.0)]).build()
    assert shop.one("SELECT flange_thickness_mm, status FROM ball_screws") == (10, "warning")
    assert shop.one("SELECT rule, printed_value, expected_value FROM flags") == ("rows_disagree", "12", None)
    assert "expected 10 mm" in shop.one("SELECT message FROM flags")


def test_a_printing_that_the_others_outvote_is_offered_their_value(shop):
    rows = [nut(key=str(key), flange_thickness_mm=mm) for key, mm in enumerate((12.0, 10.0, 10.0))]
    shop.put("a", rows).build()
    assert shop.one("SELECT printed_value, expected_value FROM flags") == ("12", "10")


def test_rounding_between_printings_is_noted_but_not_queued(shop):
    shop.put("a", [nut(), nut(key="again", dynamic_load_n=14004.0)]).build()
    assert shop.one("SELECT status FROM flags") == "noted"
    assert shop.one("SELECT dynamic_load_n, status FROM ball_screws") == (14000, "ok")


def test_two_masses_are_queued_unless_they_differ_by_rounding(shop):
    masses = {"NEAR": (0.017, 0.02), "FAR": (1.09, 1.0)}
    shop.put("a", [nut(model, key=model + str(kg), nut_mass_kg=kg) for model in masses for kg in masses[model]]).build()
    assert dict(shop.rows("SELECT model, status FROM flags")) == {"NEAR": "noted", "FAR": "open"}


def test_the_value_that_no_rule_doubts_is_published(shop):
    shop.put("a", [nut(**{RIGIDITY: 30.0}), nut(key="again", **{RIGIDITY: 300.0})], [flag(field=RIGIDITY)]).build()
    assert shop.one(f"SELECT {RIGIDITY}, status FROM ball_screws") == (300, "warning")
    assert shop.one("SELECT rule FROM flags") == "odd"


def test_the_majority_outvotes_a_smaller_value(shop):
    shop.put("a", [nut(key=key, **{RIGIDITY: value}) for key, value in zip("abc", (30.0, 300.0, 300.0), strict=True)])
    shop.build()
    assert shop.one(f"SELECT {RIGIDITY} FROM ball_screws") == 300


def test_a_derived_value_comes_from_the_input_that_was_chosen(shop):
    rows = [nut(key=str(d), ball_center_diameter_mm=d, dn_limit=7e4, dn_speed_rpm=7e4 / d) for d in (25.0, 28.0)]
    shop.put("a", rows).build()
    assert shop.one("SELECT ball_center_diameter_mm, dn_speed_rpm FROM ball_screws") == (25, 2800)
    assert shop.one("SELECT field FROM flags") == "ball_center_diameter_mm"


@pytest.mark.parametrize(
    ("b1", "merged"), [("2", {"A1": "1.5", "B1": "2", "油孔": "M6", 'x"y': "4"}), ("3", {"A1": "1.5"})]
)
def test_attributes_are_united_unless_a_clash_shows_that_headings_slipped(shop, b1, merged):
    first, second = {"A 1": "1,5", "B 1": "2", "油孔": "M6"}, {"A1": "1.5", "B1": b1, 'x"y': "4"}
    shop.put("a", [nut(attributes=first), nut(key="again", attributes=second)]).build()
    assert json.loads(shop.one("SELECT attributes FROM ball_screws")) == merged


def test_a_product_is_one_of_its_printed_rows_and_no_blend(shop):
    short, long = {"nut_mass_kg": 0.9, RIGIDITY: 300.0}, {"nut_mass_kg": 0.5, RIGIDITY: 400.0}
    shop.put("a", [nut(**short), nut(key="again", **long)]).build()
    assert shop.one(f"SELECT nut_mass_kg, {RIGIDITY} FROM ball_screws") in {(0.9, 300), (0.5, 400)}


def test_status_is_the_worst_open_flag(shop):
    flags = [flag("W"), flag("E"), flag("E", rule="worse", severity="error"), flag("I", severity="info")]
    shop.put("a", [nut(model) for model in "EINW"], flags).build()
    assert dict(shop.rows("SELECT model, status FROM ball_screws")) == {
        "E": "error",
        "I": "ok",
        "N": "ok",
        "W": "warning",
    }


def test_a_flag_on_a_table_marks_its_products_and_no_others(shop):
    shop.put("a", [nut("A1"), nut("A2")], [flag(None, severity="error")]).put("b", [nut("B1")]).build()
    assert dict(shop.rows("SELECT model, status FROM ball_screws")) == {"A1": "error", "A2": "error", "B1": "ok"}
    assert shop.one("SELECT count(*), count(DISTINCT flag_id) FROM product_flags") == (2, 1)


def test_flag_and_product_ids_survive_moved_lines_and_changed_values(shop):
    shop.put("a", [nut()], [flag()]).build()
    before = shop.one("SELECT flag_id, product_id FROM flags")
    shop.put("a", [nut("X1"), nut(ball_diameter_mm=6.0)], [flag(message="Other words.")], first_line=90).build()
    assert shop.one("SELECT flag_id, product_id, source_line FROM flags") == (*before, 91)


def test_two_findings_of_one_rule_on_one_value_get_different_ids(shop):
    shop.put("a", [nut()], [flag(), flag(), flag(message="Also this.")]).build()
    assert shop.one("SELECT count(*), count(DISTINCT flag_id) FROM flags") == (2, 2)


def test_the_order_of_catalogs_does_not_matter(shop):
    for name, value in (("a", 330.0), ("b", 300.0), ("c", 360.0)):
        shop.put(name, [nut(**{RIGIDITY: value}, attributes={"A": name})], [flag()])
    results = []
    for index, catalogs in enumerate(list(permutations(shop.catalogs.values()))[::5]):
        shop.db = publish(shop.root / f"out{index}", catalogs).database
        results.append(shop.contents(without=["builds"]))
    assert results[0] == results[1]
    assert len(results[0]["ball_screws"]) == 1


def test_a_flag_in_a_design_table_names_its_row(shop):
    row = {"key": "r", "grade": "C5", "length_over_mm": 100.0, "length_up_to_mm": 200.0, "travel_error_um": 20.0}
    shop.put("a", [row], [flag("r", "travel_error_um")], kind="lead_accuracy").build()
    assert shop.one("SELECT model FROM flags") == "C5 100 200"
