"""Sound nuts that depart from their relatives, each beside the misprint that it must not hide."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew_checks.evidence.nuts import nut_of
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.mechanics import geometry
from ballscrew_checks.rules.rule import Row
from tests.checks.tables import changed, check, nuts, scaled, summary

CA, C0A, K = "dynamic_load_n", "static_load_n", "rigidity_n_per_um"


def with_turns(rows, turns):
    rows = [row | {"model": f"{row['model'][:-1]}{turns}", "loaded_turns": turns, "code_turns": turns} for row in rows]
    return scaled(scaled(scaled(rows, turns / 4, C0A), (turns / 4) ** 0.86, CA), (turns / 4) ** 0.95, K)


def flagged(rows):
    return {place[1:] for place in summary(check(rows))}


def spoiled(rows, factor, name, *models):
    return [row | {name: row[name] * factor} if row["model"] in models else row for row in rows]


def test_two_turns_that_bear_each_other_out_are_a_design_and_one_alone_is_a_misprint():
    rows = [row for turns in (3, 4, 5, 6) for row in with_turns(nuts(), turns)]
    assert flagged(spoiled(rows, 0.88, K, "S2505-5", "S2505-6")) == set()
    assert flagged(spoiled(rows, 0.88, K, "S2505-5")) == {("S2505-5", K)}


def test_a_twin_with_fewer_balls_is_a_design_and_one_low_rating_is_a_misprint():
    rows = spoiled([*nuts(), *nuts("T"), nuts("U")[2]], 0.8, C0A, "U2505-4")
    assert flagged(spoiled(spoiled(rows, 0.87, CA, "U2505-4"), 0.87, K, "U2505-4")) == set()
    assert flagged(rows) == {("U2505-4", C0A)}


def test_neighbouring_sizes_whose_ratings_miss_alike_are_a_design():
    def raised(*models):
        return spoiled(spoiled(nuts(rigidity_n_per_um=None), 1.4, CA, *models), 1.4, C0A, *models)

    assert flagged(raised("S3210-4", "S4010-4")) == set()
    assert {model for model, _ in flagged(raised("S3210-4"))} == {"S3210-4"}


@pytest.mark.parametrize(("root", "expected"), [(11.8, set()), (13.2, {("S1605-4", "shaft_diameter_mm")})])
def test_an_undersized_shaft_may_lie_under_its_code_by_the_depth_of_its_thread(root, expected):
    rows = [row | {"shaft_diameter_mm": row["shaft_diameter_mm"] - 0.3} for row in nuts()]
    found = flagged(changed(rows, "S1605-4", shaft_diameter_mm=14.4, root_diameter_mm=root))
    assert {place for place in found if place[1] == "shaft_diameter_mm"} == expected


@given(st.floats(16, 100), st.floats(0.4, 0.75))
def test_an_unprinted_ball_comes_from_the_depth_of_the_thread(shaft, share):
    lead = shaft / 4
    ball = share * lead
    root = geometry.typical_ball_center_diameter_mm(shaft, ball) - geometry.GROOVE_DEPTH_IN_BALLS * ball
    nut = nut_of(Row(BALL_SCREWS, {"shaft_diameter_mm": shaft, "lead_mm": lead, "root_diameter_mm": root}))
    assert nut.track.ball_diameter_mm == pytest.approx(ball)
    assert not nut.ball_known


def test_a_root_that_cannot_be_right_says_nothing_of_the_ball():
    nut = nut_of(Row(BALL_SCREWS, {"shaft_diameter_mm": 25, "lead_mm": 5, "root_diameter_mm": 2.23}))
    assert (nut.track.ball_diameter_mm, nut.ball_doubt) == (geometry.typical_ball_mm(25, 5), math.inf)


def test_a_rigidity_with_no_helix_term_is_the_vendors_formula():
    def computed(diameter, lead):
        row = nuts()[0] | {"model": f"S{diameter}{lead}-4", "lead_mm": lead, "code_lead_mm": lead}
        row |= dict.fromkeys(("nominal_diameter_mm", "shaft_diameter_mm"), diameter)
        nut = nut_of(Row(BALL_SCREWS, row))
        rigidity = nut.rigidity_at(nut.computed(CA)) / nut.track.helix_cosine ** (5 / 3)
        return row | {CA: round(nut.computed(CA)), C0A: round(nut.computed(C0A)), K: round(rigidity)}

    rows = [computed(20, 60), *(computed(diameter, lead) for diameter in (20, 25, 32) for lead in (10, 12, 16))]
    assert flagged(rows) == set()
    assert flagged(spoiled(rows, 1.3, K, "S2060-4")) == {("S2060-4", K)}


def test_a_size_taken_over_from_another_range_is_a_design():
    lower = scaled(nuts("T", rigidity_n_per_um=None), 0.8, CA)
    mixed = changed(nuts(rigidity_n_per_um=None), 2, **{CA: lower[2][CA]})
    assert flagged(mixed + lower) == set()
    assert flagged(mixed) == {("S2505-4", CA)}


@pytest.mark.parametrize(("model", "expected"), [("S16025", False), ("S1625", True)])
def test_a_zero_before_the_lead_in_a_code_stands_for_its_point(model, expected):
    rows = changed(nuts(), 0, model=model, lead_mm=2.5, code_lead_mm=25)
    assert (("code_lead", model, "lead_mm") in summary(check(rows))) == expected
