import re

import pytest

from tests.checks.tables import KGF, changed, check, nuts, points_to, scaled, summary

CA, C0A, K = "dynamic_load_n", "static_load_n", "rigidity_n_per_um"
NUT = "S2505-4"
GROOVE = {"ball_center_diameter_mm": 25.75, "root_diameter_mm": 22.2}
BODY = {"nut_diameter_mm": 40, "bolt_circle_mm": 51, "flange_diameter_mm": 62, "nut_length_mm": 51}


def without(rows, *names):
    return [{name: value for name, value in row.items() if name not in names} for row in rows]


@pytest.mark.parametrize("count", [1, 2, 3, 9])
@pytest.mark.parametrize(
    "missing",
    [
        (),
        ("ball_diameter_mm",),
        ("circuits", "loaded_turns"),
        ("ball_diameter_mm", "circuits", "loaded_turns", "code_turns", "series", "process"),
        ("nominal_diameter_mm", "code_lead_mm", "code_turns"),
        ("nominal_diameter_mm", "shaft_diameter_mm", "lead_mm", "code_lead_mm"),
    ],
)
def test_sound_rows_raise_nothing_however_few_and_whatever_is_missing(count, missing):
    assert check(without(nuts()[:count], *missing)) == []


@pytest.mark.parametrize("factor", [0.5, 1.6])
def test_a_series_may_rate_far_from_the_formula(factor):
    assert check(nuts() + scaled(nuts("T"), factor, CA, C0A, K)) == []


@pytest.mark.parametrize(
    ("values", "rule", "field", "expected"),
    [
        ({"lead_mm": 10}, "code_lead", "lead_mm", 5),
        ({"shaft_diameter_mm": 20}, "code_diameter", "shaft_diameter_mm", 25),
        ({"circuits": "1×3", "loaded_turns": 3}, "code_turns", "circuits", "4"),
        ({"ball_diameter_mm": 5.175}, "ball_fits_lead", "ball_diameter_mm", 3.175),
        ({"ball_diameter_mm": 3.715}, "ball_size_exists", "ball_diameter_mm", 3.175),
        ({"ball_diameter_mm": 2.0}, "one_input_explains_ratings", "ball_diameter_mm", 3.175),
        ({"code_turns": None, "loaded_turns": 2}, "one_input_explains_ratings", "circuits", "4"),
        (GROOVE | {"root_diameter_mm": 27.2}, "diameter_order", "root_diameter_mm", 22.2),
        (GROOVE | {"ball_center_diameter_mm": 23.75}, "diameter_order", "ball_center_diameter_mm", 25.8),
        (GROOVE | {"root_diameter_mm": 12.2}, "groove_depth", "root_diameter_mm", 22.2),
        (BODY | {"flange_diameter_mm": 26}, "diameter_order", "flange_diameter_mm", None),
        (BODY | {"nut_length_mm": 5.1}, "nut_holds_turns", "nut_length_mm", None),
        (BODY | {"nut_mass_kg": 4.2}, "nut_mass", "nut_mass_kg", 0.42),
        ({"shaft_mass_kg_per_m": 5.35}, "shaft_mass", "shaft_mass_kg_per_m", 3.5),
        ({"shaft_inertia_kg_cm2_per_mm": 3.01e-2}, "shaft_inertia", "shaft_inertia_kg_cm2_per_mm", 3.01e-3),
        ({CA: 4904 * KGF}, "rating_order", CA, 1724 * KGF),
        ({C0A: 490.4 * KGF}, "rating_order", C0A, 4904 * KGF),
        ({CA: 2300 * KGF}, "rating_fits_geometry", CA, 1724 * KGF),
        ({C0A: 49040 * KGF}, "rating_fits_geometry", C0A, 4904 * KGF),
        ({K: 90 * KGF}, "rigidity_fits_contact", K, 45 * KGF),
        ({CA: None}, "field_bounds", CA, None),
        ({"lead_mm": -5}, "field_bounds", "lead_mm", None),
        ({"process": "cast"}, "field_bounds", "process", None),
        (
            {"dn_limit": 70000, "dn_speed_rpm": 2718.4, "permissible_speed_rpm": 3718},
            "speed_within_dn",
            "permissible_speed_rpm",
            2718,
        ),
    ],
)
def test_one_misprint_raises_one_flag_on_its_field_with_the_likely_value(values, rule, field, expected):
    findings = check(changed(nuts(), NUT, **values))
    assert summary(findings) == [(rule, NUT, field)]
    assert points_to(findings[0], expected)


def test_a_message_says_what_is_printed_what_was_expected_and_why():
    (finding,) = check(changed(nuts(), NUT, lead_mm=10))
    assert finding.message.startswith("Lead is printed as 10 mm, expected 5 mm: the model code says 5. ")
    assert finding.message.endswith("Compare it with the source, then correct it to 5 mm, or accept it.")


def test_a_message_gives_forces_in_the_unit_that_was_printed():
    (in_kgf,) = check(changed(nuts(), NUT, **{CA: 2300 * KGF}))
    assert re.search(r"printed as 2,300 kgf \(22,555 N\), expected 1,\d+ to 2,\d+ kgf:", in_kgf.message)
    (in_newtons,) = check(changed(nuts(), NUT, **{CA: 22600}))
    assert re.search(r"printed as 22,600 N, expected 1\d,\d+ to \d\d,\d+ N:", in_newtons.message)


def test_a_misprinted_code_does_not_drag_the_ratings_down_with_it():
    (finding,) = check(changed(nuts(), NUT, code_turns=1.8))
    assert finding.field == "circuits"
    assert "the code may be the misprint" in finding.message


def test_codes_that_count_both_halves_or_mean_something_else_are_left_alone():
    assert check(nuts(code_turns=8, preloaded=True)) == []
    assert check(nuts(code_lead_mm=2)) == []


def test_a_shaft_may_measure_a_little_under_its_nominal_size():
    assert check(changed(nuts(), "S1605-4", shaft_diameter_mm=15)) == []


@pytest.mark.parametrize("count", [1, 9])
def test_swapped_ratings_are_one_flag_that_offers_both(count):
    findings = check(changed(nuts()[:count], 0, **{CA: 3052 * KGF, C0A: 1380 * KGF}))
    assert [(found.field, found.diagnosis) for found in findings] == [(f"{CA},{C0A}", "swapped cells")]
    assert dict(findings[0].expected_values) == pytest.approx({CA: 1380 * KGF, C0A: 3052 * KGF})


def test_swapped_columns_are_found_although_every_peer_agrees():
    findings = check([row | {CA: row[C0A], C0A: row[CA]} for row in nuts()])
    assert len(findings) == len(nuts())
    assert len({found.cause for found in findings}) == 1


def test_the_ratio_finds_a_misprint_where_no_turns_are_printed():
    rows = without(changed(nuts(), NUT, **{C0A: 7400 * KGF}), "circuits", "loaded_turns", "code_turns")
    assert summary(check(rows)) == [("rating_ratio", NUT, C0A)]


def test_a_lone_row_is_held_to_absolute_bounds():
    assert summary(check(changed(nuts()[:1], 0, **{CA: 138 * KGF}))) == [("rating_fits_geometry", "S1605-4", CA)]


def test_a_ball_that_the_vendor_rates_high_everywhere_is_no_misprint():
    rows = [
        row | {CA: row[CA] * 1.5, C0A: row[C0A] * 1.5} if row["ball_diameter_mm"] == 6.35 else row for row in nuts()
    ]
    assert check(rows) == []


def test_two_exchanged_digits_are_outvoted_by_the_twins():
    rows = nuts() + nuts(process="rolled") + changed(nuts("D"), "D4008-4", **{CA: 3721 * KGF})
    (finding,) = check(rows)
    assert summary([finding]) == [("same_track", "D4008-4", CA)]
    assert finding.expected_value == pytest.approx(3712 * KGF)


def test_twins_may_differ_in_the_last_digit():
    assert check(nuts() + changed(nuts("D"), "D4008-4", **{CA: 3713 * KGF, C0A: 11950 * KGF})) == []


def test_ground_and_rolled_may_differ_throughout():
    assert check(nuts() + scaled(nuts(process="rolled"), 0.7, CA)) == []


def test_a_model_printed_twice_must_agree():
    assert summary(check([*nuts(), nuts()[2] | {C0A: 5404 * KGF}])) == [("printed_twice", NUT, C0A)]


def test_more_turns_scale_the_ratings():
    longer = [row | {"model": row["model"] + "L"} for row in nuts(loaded_turns=6, code_turns=6)]
    rows = nuts() + scaled(scaled(longer, 1.5, C0A, K), 1.5**0.86, CA)
    assert check(rows) == []
    assert summary(check(changed(rows, NUT, **{C0A: 4504 * KGF}))) == [("scales_with_turns", NUT, C0A)]


def test_two_twins_that_the_geometry_cannot_tell_apart_are_both_flagged():
    rows = changed(nuts(), NUT, **{CA: 1500 * KGF}) + changed(nuts("D"), "D2505-4", **{CA: 1990 * KGF})
    assert {place for _, place, _ in summary(check(rows))} == {NUT, "D2505-4"}


def test_a_series_that_matches_none_of_its_twins_does_not_drag_them_in():
    assert check(nuts() + nuts("D") + scaled(nuts("X")[:3], 0.65, CA, C0A)) == []


def test_a_copy_of_a_misprint_is_flagged_where_its_own_table_cannot_show_it():
    longer = [row | {"model": row["model"] + "L"} for row in nuts(loaded_turns=6, code_turns=6)]
    slipped = changed(nuts(), NUT, **{C0A: 4504 * KGF})
    rolled = [row | {"process": "rolled", "model": row["model"] + "R"} for row in slipped]
    findings = check(slipped + scaled(scaled(longer, 1.5, C0A, K), 1.5**0.86, CA) + rolled)
    assert summary(findings) == [("scales_with_turns", NUT, C0A), ("repeats_misprint", f"{NUT}R", C0A)]


def test_a_size_whose_nuts_all_miss_a_little_is_a_design():
    high = changed(nuts(), NUT, **{C0A: 6000 * KGF})
    longer = high[2] | {
        "model": "S2505-8",
        "loaded_turns": 8,
        "code_turns": 8,
        CA: 3129 * KGF,
        C0A: 12000 * KGF,
        K: None,
    }
    assert summary(check(high)) == [("rating_fits_geometry", NUT, C0A)]
    assert check([*high, longer]) == []


def test_hollow_shafts_are_light_throughout_but_one_light_shaft_is_a_misprint():
    def weighed(share):
        return [row | {"shaft_mass_kg_per_m": share * 6.17e-3 * row["shaft_diameter_mm"] ** 2} for row in nuts()]

    assert check(weighed(0.48)) == []
    rows = changed(weighed(0.88), NUT, shaft_mass_kg_per_m=1.85)
    assert summary(check(rows)) == [("shaft_mass", NUT, "shaft_mass_kg_per_m")]


@pytest.mark.parametrize("misprint", [500, 15000])
def test_speeds_with_no_dn_limit_fall_with_size(misprint):
    rows = [row | {"permissible_speed_rpm": min(5000, 130000 // row["shaft_diameter_mm"])} for row in nuts()]
    assert check(rows) == []
    findings = check(changed(rows, NUT, permissible_speed_rpm=misprint))
    assert summary(findings) == [("speed_without_dn", NUT, "permissible_speed_rpm")]


def test_a_speed_with_no_dn_limit_keeps_to_the_vendors_highest():
    rows = nuts(dn_limit=70000) + nuts("F", permissible_speed_rpm=3500)[:3]
    assert summary(check(rows)) == [("speed_without_dn", "F2505-4", "permissible_speed_rpm")]


def test_a_preloaded_nut_keeps_the_vendors_ratio_to_its_twin():
    rows = nuts() + scaled(nuts("D", preloaded=True), 2, K)
    assert check(rows) == []
    (finding,) = check(changed(rows, "D2505-4", **{K: 80 * KGF}))
    assert summary([finding]) == [("preloaded_twin", "D2505-4", K)]
    assert points_to(finding, 90 * KGF)


@pytest.mark.parametrize("factor", [1 / KGF, KGF, 1e-3, 1e3, 1e3 / KGF])
@pytest.mark.parametrize("count", [1, 9])
def test_a_table_in_the_wrong_unit_is_one_flag(factor, count):
    (finding,) = check(scaled(nuts()[:count], factor, CA, C0A, K) + nuts("T"))
    assert (finding.rule, finding.row_id, finding.field) == ("table_unit", None, f"{CA},{C0A},{K}")
    assert finding.scale == pytest.approx(1 / factor)


def test_a_misprint_is_still_found_in_a_table_in_the_wrong_unit():
    findings = check(scaled(changed(nuts(), NUT, **{CA: 2600 * KGF}), 1 / KGF, CA, C0A))
    assert summary(findings) == [("table_unit", None, f"{CA},{C0A}"), ("rating_fits_geometry", NUT, CA)]
    # In the table's printed scale, so that correcting the table and then the row comes out right.
    assert findings[1].printed_value == pytest.approx(2600)
    assert points_to(findings[1], 1724)
