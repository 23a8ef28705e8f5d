"""Which cause a flag names, and when it offers a value."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ballscrew_checks.evidence.digits import substitutions
from tests.checks.tables import KGF, NUTS, accuracy, changed, check, guides, nuts, points_to, scaled, summary

CA, C0A, K = "dynamic_load_n", "static_load_n", "rigidity_n_per_um"
NUT = "S2505-4"
# Bore, C and C0 (N) of plain ball bushings.
BUSHINGS = ((8, 274, 392), (10, 372, 549), (12, 510, 784), (16, 774, 1180), (20, 882, 1370), (25, 980, 1570))


def without(rows, *names):
    return [{name: value for name, value in row.items() if name not in names} for row in rows]


@settings(max_examples=40)
@given(
    st.integers(0, len(NUTS) - 1),
    st.sampled_from([CA, C0A]),
    st.sampled_from([10, 0.1]),
    st.sampled_from([(), ("ball_diameter_mm",), ("circuits", "loaded_turns")]),
)
def test_a_slipped_point_is_never_called_a_swap(index, name, factor, missing):
    rows = without(nuts(), *missing)
    (finding,) = check(changed(rows, index, **{name: rows[index][name] * factor}))
    assert (finding.field, finding.diagnosis) == (name, "slipped point")
    assert finding.expected_value == pytest.approx(rows[index][name])


def test_a_lone_row_with_a_slipped_point_is_not_offered_a_swap():
    (finding,) = check([{"model": "X2510", "shaft_diameter_mm": 25, "lead_mm": 10, CA: 188000, C0A: 45000}])
    assert finding.diagnosis != "swapped cells"
    assert finding.expected_value in (None, 18800)


def test_an_estimate_is_a_range_and_no_offer():
    (finding,) = check(changed(nuts(), NUT, **{CA: 2345 * KGF}))
    assert (finding.expected_value, finding.diagnosis) == (None, "unknown")
    assert finding.expected_low < 1724 * KGF < finding.expected_high < 2345 * KGF
    assert "above what its geometry gives" in finding.message
    assert "the check allows up to 17% above" in finding.message


def test_a_limit_is_worded_in_the_direction_of_the_miss():
    (finding,) = check(changed(nuts(), NUT, **{CA: 1410 * KGF}))
    assert "18% below what" in finding.message or "19% below what" in finding.message
    assert "allows up to 15% below" in finding.message


def test_a_value_that_repeats_the_row_above_is_a_shifted_row():
    (finding,) = check(changed(nuts(), "S2510-4", **{CA: 1724 * KGF}))
    assert (finding.diagnosis, finding.expected_value) == ("shifted row", None)


def test_both_ratings_in_another_unit_are_one_flag_with_no_guess_between_ten_and_a_kgf():
    (finding,) = check(changed(nuts(), NUT, **{CA: 1724.0, C0A: 4904.0}))
    assert (finding.field, finding.diagnosis, finding.expected_value) == (f"{CA},{C0A}", "another unit", None)


def test_missing_ratings_are_one_flag_with_a_next_step():
    (finding,) = check(changed(nuts(), NUT, **{CA: None, C0A: None}))
    assert (finding.field, finding.diagnosis) == (f"{CA},{C0A}", "missing value")
    assert "exclude the product" in finding.message


def test_a_value_is_not_offered_if_the_row_would_still_fail():
    track = {"ball_center_diameter_mm": 20.75, "root_diameter_mm": 17.2}
    findings = check(changed(nuts(), NUT, shaft_diameter_mm=20, **track))
    assert summary(findings)[0] == ("code_diameter", NUT, "shaft_diameter_mm")
    assert [found.expected_value for found in findings] == [None] * len(findings)


def test_a_shaft_that_its_code_bears_out_is_not_corrected_to_suit_another_sizes_track():
    first, *_ = check(changed(nuts(), NUT, ball_center_diameter_mm=20.75, root_diameter_mm=17.2))
    assert (first.rule, first.diagnosis, first.expected_value) == ("diameter_order", "shifted row", None)


def test_masses_that_are_each_off_by_a_factor_of_their_own_come_from_another_column():
    rows = [row | {"block_width_mm": 2 * row["size_mm"], "height_mm": 1.6 * row["size_mm"]} for row in guides()]
    rows = [row | {"block_mass_kg": mass} for row, mass in zip(rows, (0.13, 0.3, 5.1, 21.75, 1.4, 2.7), strict=True)]
    findings = check(
        rows + [row | {"model": "W" + row["model"], "block_mass_kg": 22.5} for row in rows[4:5]], "linear_guides"
    )
    assert {(found.diagnosis, found.expected_value) for found in findings} == {("another column", None)}


@pytest.mark.parametrize("count", [2, 6])
def test_bushings_read_as_guides_are_offered_no_factor(count):
    rows = [{"model": f"LM{bore}UU", "size_mm": bore, CA: c, C0A: c0} for bore, c, c0 in BUSHINGS[-count:]]
    (finding,) = check(rows, "linear_guides")
    assert (finding.rule, finding.diagnosis, finding.scale) == ("table_unit", "another kind", None)
    assert "linear bearings" in finding.message


def test_guides_with_moments_are_guides_and_get_their_factor():
    (finding,) = check(scaled(guides(), 1 / KGF, CA, C0A), "linear_guides")
    assert (finding.diagnosis, finding.scale) == ("another unit", pytest.approx(KGF))


def test_a_column_that_does_not_follow_the_sizes_is_offered_no_factor():
    (finding,) = check([row | {"roll_moment_nm": 1e5 + index} for index, row in enumerate(guides())], "linear_guides")
    assert (finding.diagnosis, finding.scale) == ("another column", None)


def test_a_fixed_supports_axial_static_rating_is_no_wrong_unit():
    ratings = ((6, 4900, 6100), (10, 6900, 8500), (12, 18600, 24700), (17, 20700, 31000), (20, 28500, 47000))
    assert check([{"model": f"S{b}", "bore_mm": b, CA: c, C0A: c0} for b, c, c0 in ratings], "support_units") == []


def test_a_range_that_all_grades_share_is_one_flag_for_all_their_rows():
    rows = [row | {"grade": grade} for grade in ("C3", "C5") for row in changed(accuracy(), 3, length_over_mm=135)]
    (finding,) = check(rows, "lead_accuracy")
    assert (finding.row_id, finding.other_row_ids, finding.diagnosis) == ("a//3", ("a//9",), "swapped digits")
    assert points_to(finding, 315)


@given(st.integers(10, 99999).filter(lambda number: number % 10))
def test_a_substitution_changes_exactly_one_digit(number):
    others = [str(round(value)) for value in substitutions(float(number))]
    assert len(set(others)) == 9 * len(str(number)) - 1
    assert {sum(a != b for a, b in zip(other, str(number), strict=True)) for other in others} == {1}
