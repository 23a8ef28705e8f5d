import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from ballscrew import InputError, size
from ballscrew.sizing.duty_file import parse_duty_text
from ballscrew.sizing.duty_keys import template
from tests.sizing.axis import AXIS, MOTION, assumed, one, without

LIFT = AXIS | {"orientation": "vertical", "mass_kg": 100, "friction_coefficient": 0}
WEIGHT_N = 980.665


def move(distance_mm, **keys):
    return {"distance_mm": distance_mm, "speed_m_s": 0.25, "accel_time_s": 0.1, "dwell_s": 1} | keys


@settings(max_examples=25)
@given(
    st.sampled_from(["horizontal", "vertical"]),
    st.floats(1, 300),
    st.floats(0, 2000),
    st.floats(0.05, 3),
    st.sampled_from(["AB2010", "PRELOADED"]),
)
def test_a_round_trip_written_as_moves_gives_the_same_life_and_torque(
    plain, orientation, mass_kg, force_n, speed, model
):
    axis = AXIS | {"orientation": orientation, "mass_kg": mass_kg, "guide_resistance_n": 15}
    trip = axis | {"max_speed_m_s": speed, "accel_time_s": 0.2, "dwell_s": 1, "external_force_n": force_n}
    moves = [move(distance, speed_m_s=speed, accel_time_s=0.2, force_n=force_n) for distance in (500, -500)]
    old, new = (one(duty, plain, model).results for duty in (trip, axis | {"move": moves}))
    for name in ("life_h", "max_axial_load_n", "peak_torque_nm", "rms_torque_nm", "mean_speed_rpm"):
        assert new[name] == approx(old[name])


def test_a_force_acts_only_in_its_own_move(plain):
    gently = {"accel_time_s": 0.001, "speed_m_s": 0.001}
    moves = [move(-400, **gently), move(-100, force_n=800, **gently), move(500, **gently)]
    mean_n = ((900 * WEIGHT_N**3 + 100 * (WEIGHT_N - 800) ** 3) / 1000) ** (1 / 3)
    assert one(LIFT | {"move": moves}, plain).results["mean_load_n"] == approx(mean_n, rel=1e-3)


def test_a_life_that_rests_on_a_force_relieving_whole_strokes_is_unknown(plain):
    trip = MOTION | {"orientation": "vertical"}
    needed_h = 1.2 * one(trip, plain).results["life_h"]
    relieved = trip | {"life_h": needed_h, "external_force_n": 800, "external_force_acts": "return"}
    candidate = one(relieved, plain)
    assert candidate.results["life_h"] > needed_h
    assert (candidate.verdict, candidate.undecided) == ("unknown", ("life_without_force",))


def test_a_lighter_move_needs_less_torque(plain):
    level = LIFT | {"orientation": "horizontal"}
    heavy, mixed, light = (
        one(level | {"mass_kg": out, "move": [move(500), move(-500, mass_kg=back)]}, plain).results
        for out, back in ((100, 100), (100, 20), (20, 20))
    )
    assert mixed["peak_torque_nm"] == approx(heavy["peak_torque_nm"])
    assert mixed["rms_torque_nm"] ** 2 == approx((heavy["rms_torque_nm"] ** 2 + light["rms_torque_nm"] ** 2) / 2)


@pytest.mark.parametrize("name", ["life_km", "life_cycles"])
def test_a_life_may_be_asked_for_in_distance_or_in_cycles(plain, name):
    reached = one(MOTION, plain).results
    assert reached["life_cycles"] == approx(reached["life_h"] * 60 * 6) == approx(reached["life_km"] * 1000)
    enough, short = (one(without(MOTION, "life_h") | {name: share * reached[name]}, plain) for share in (0.99, 1.01))
    assert (enough.verdict, short.failed) == ("pass", ("life",))


def test_an_acceleration_stands_for_its_time(plain):
    assert one(without(MOTION, "accel_time_s") | {"accel_m_s2": 2.5}, plain).results == one(MOTION, plain).results


def test_a_vertical_axis_drives_its_screw_back_and_needs_a_brake(plain):
    lift = MOTION | {"orientation": "vertical", "life_h": 1000}
    candidate = one(lift, plain)
    assert candidate.results["back_drive_torque_nm"] == approx(WEIGHT_N * 0.010 * 0.9 / 6.2832, rel=1e-4)
    assert candidate.motor["brake_torque_nm"] == approx(2 * candidate.results["back_drive_torque_nm"])
    assert assumed(candidate, "needs a brake") and not assumed(one(MOTION, plain), "brake")
    assert one(lift | {"motor": {"brake_torque_nm": 2}}, plain).failed == ("brake_torque",)
    assert one(lift | {"motor": {"brake_torque_nm": 2, "gear_ratio": 2}}, plain).verdict == "pass"


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ({"move": [move(0)]}, "distance_mm"),
        ({"move": [move(600), move(-600)]}, "stroke_mm"),
        ({"move": [without(move(500), "accel_time_s"), move(-500)]}, "accel"),
        ({"move": [move(500), move(-500)], "max_speed_m_s": 1}, "max_speed_m_s"),
        ({"move": [move(500), move(-500)], "life_km": 1}, "life_"),
        ({"move": []}, "move"),
    ],
)
def test_a_list_of_moves_that_cannot_be_meant_is_refused(plain, keys, place):
    with pytest.raises(InputError) as refused:
        size(LIFT | keys, plain)
    assert place in f"{refused.value.place} {refused.value.cause}"


@pytest.mark.parametrize(
    ("typed", "is_doubted"), [("20.000", True), ("1.500", True), ("20.5", False), ("20000", False)]
)
def test_a_point_that_may_part_thousands_is_pointed_out(plain, typed, is_doubted):
    lines = [line for line in template().splitlines() if not line.startswith("life_h")]
    duty = parse_duty_text("\n".join([f"life_h = {typed}", *lines]))
    assert assumed(one(duty, plain), typed + " ") == bool(duty.notices) == is_doubted
