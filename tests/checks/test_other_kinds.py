import pandas as pd
import pytest

from ballscrew_checks.validate import check_across
from tests.checks.tables import accuracy, changed, check, frame, guides, nuts, points_to, scaled, summary

C, C0 = "dynamic_load_n", "static_load_n"


def across(kind, *frames):
    return check_across({kind: pd.concat(frames)})


def places(findings):
    return [(found.rule, found.row_id, found.field, found.expected_value) for found in findings]


@pytest.mark.parametrize("count", [1, 2, 6])
def test_sound_guides_raise_nothing(count):
    assert check(guides()[:count], "linear_guides") == []


@pytest.mark.parametrize(
    ("values", "rule", "field", "expected"),
    [
        ({C: 2648}, "static_to_dynamic", C, 26480),
        ({C0: 63490}, "static_to_dynamic", C0, 36490),
        ({"roll_moment_nm": 4200}, "moments_fit_size", "roll_moment_nm", 420),
        ({"block_width_mm": 4.8}, "part_dimensions", "block_width_mm", None),
    ],
)
def test_a_misprint_in_a_guide_raises_one_flag(values, rule, field, expected):
    findings = check(changed(guides(), "G25C", **values), "linear_guides")
    assert summary(findings) == [(rule, "G25C", field)]
    assert points_to(findings[0], expected)


def test_a_guides_swapped_ratings_are_put_back():
    findings = check(changed(guides(), "G25C", **{C: 36490, C0: 26480}), "linear_guides")
    assert [dict(found.expected_values) for found in findings] == [{C: 26480, C0: 36490}]


def test_a_block_that_shares_one_rating_with_its_twins_shares_the_other():
    rows = guides() + [row | {"model": letter + row["model"]} for letter in "WL" for row in guides()]
    findings = check(changed(rows, "WG25C", **{C: 20480}), "linear_guides")
    assert summary(findings) == [("twin_parts_agree", "WG25C", C)]
    assert findings[0].expected_value == 26480


@pytest.mark.parametrize(("bores", "flagged"), [((5, 15), [5]), ((15, 15), []), ((5, 6), [5, 6])])
def test_a_code_with_two_bores_is_doubted_where_it_does_not_state_the_bore(bores, flagged):
    rows = [{"model": "EK15", "variant": str(at), "bore_mm": bore} for at, bore in enumerate(bores)]
    found = [each for each in check(rows, "support_units") if each.rule == "one_bore_to_a_code"]
    assert [each.printed_value for each in found] == flagged


def test_a_dimension_under_the_mass_heading_is_flagged():
    block = {"block_width_mm": 48, "height_mm": 40}
    assert check(changed(guides(), "G25C", **block, block_mass_kg=0.51), "linear_guides") == []
    findings = check(changed(guides(), "G25C", **block, block_mass_kg=18.5), "linear_guides")
    assert summary(findings) == [("part_mass", "G25C", "block_mass_kg")]


def test_moments_in_newton_metres_under_a_kilonewton_heading_are_one_flag():
    (finding,) = check(scaled(guides(), 1000, "roll_moment_nm", "pitch_moment_nm"), "linear_guides")
    assert (finding.row_id, finding.field, finding.scale) == (None, "roll_moment_nm,pitch_moment_nm", 1e-3)
    assert "N·m under a heading in kN·m" in finding.message


def test_a_support_may_take_a_lighter_bearing_but_not_a_tenth_of_the_rating():
    ratings = {12: 6660, 15: 7600, 17: 13700, 20: 12700, 25: 20200, 30: 28000}
    rows = [{"model": f"B{bore}", "side": "fixed", "bore_mm": bore, C: load} for bore, load in ratings.items()]
    assert check(rows, "support_units") == []
    assert summary(check(changed(rows, "B25", **{C: 2020}), "support_units")) == [("ratings_rise_with_size", "B25", C)]
    assert summary(check(changed(rows, "B15", **{C: 76000}), "support_units")) == [("ratings_rise_with_size", "B15", C)]
    assert summary(check(changed(rows, "B30", **{C: 280000}), "support_units")) == [("ratings_fit_size", "B30", C)]


@pytest.mark.parametrize(
    ("index", "field", "printed", "expected"), [(3, "length_over_mm", 135, 315), (3, "length_up_to_mm", 480, 400)]
)
def test_a_broken_range_is_blamed_on_the_end_that_breaks_the_progression(index, field, printed, expected):
    findings = check(changed(accuracy(), index, **{field: printed}), "lead_accuracy")
    assert places(findings) == [("lengths_contiguous", f"a//{index}", field, expected)]


def test_travel_error_rises_with_length():
    (finding,) = check(changed(accuracy(), 3, travel_error_um=52), "lead_accuracy")
    assert (finding.rule, finding.row_id) == ("limits_rise", "a//3")


@pytest.mark.parametrize(("start", "sound"), [(50, True), (30, False), (80, False)])
def test_diameter_ranges_may_skip_only_sizes_that_are_not_made(start, sound):
    ranges = ((4, 14, 0.05), (15, 40, 0.08), (start, 100, 0.12))
    rows = [dict(zip(("diameter_from_mm", "diameter_to_mm", "max_clearance_mm"), row, strict=True)) for row in ranges]
    assert [found.rule for found in check(rows, "axial_clearance")] == ([] if sound else ["diameters_contiguous"])


def test_two_vendors_outvote_a_third_on_lead_accuracy():
    odd = frame(changed(accuracy(), 2, travel_error_um=24), "c", "C")
    others = frame(accuracy(), "a", "A"), frame(accuracy(), "b", "B")
    assert places(across("lead_accuracy", *others, odd)) == [("lead_accuracy_agrees", "c//2", "travel_error_um", 23)]
    assert {found.row_id for found in across("lead_accuracy", others[0], odd)} == {"a//2", "c//2"}


def test_a_shifted_lead_accuracy_table_is_one_flag():
    shifted = [row | {"travel_error_um": row["fluctuation_um"]} for row in accuracy()]
    tables = frame(accuracy(), "a", "A"), frame(accuracy(), "b", "B"), frame(shifted, "c", "C")
    (finding,) = across("lead_accuracy", *tables)
    assert (finding.catalog_id, finding.row_id, finding.kind) == ("c", None, "lead_accuracy")


def test_editions_that_disagree_are_both_flagged_unless_a_twin_sides_with_one():
    first, second = nuts(), changed(nuts(), 0, **{C: 15000})
    assert {found.catalog_id for found in across("ball_screws", frame(first), frame(second, "b"))} == {"a", "b"}
    findings = across("ball_screws", frame(first + nuts("T")), frame(second, "b"))
    assert places(findings) == [("editions_agree", "b/S1605-4/0", C, first[0][C])]


def test_a_catalog_that_contradicts_itself_is_not_at_odds_with_the_other_edition():
    twice = [*nuts(nut_mass_kg=0.4), nuts(nut_mass_kg=0.3)[0]]
    assert across("ball_screws", frame(twice), frame(nuts(nut_mass_kg=0.4), "b")) == []


def test_other_vendors_and_other_processes_are_not_editions():
    lower = scaled(nuts(), 0.7, C)
    assert across("ball_screws", frame(nuts()), frame(lower, "b", vendor="W")) == []
    assert across("ball_screws", frame(nuts()), frame(lower, "b").assign(process="rolled")) == []


@pytest.mark.parametrize(
    ("smallest", "largest", "flagged"),
    [(20, 25, []), (19.05, 25.4, []), (20, 27, ["max"]), (25, 20, ["min", "max"])],
)
def test_a_support_fits_a_rising_range_of_screws_that_are_made(smallest, largest, flagged):
    row = {"model": "S15", "bore_mm": 15, "min_screw_diameter_mm": smallest, "max_screw_diameter_mm": largest}
    fields = ",".join(f"{end}_screw_diameter_mm" for end in flagged)
    assert summary(check([row], "support_units")) == ([("screw_range_exists", "S15", fields)] if flagged else [])
