"""Each step of the procedure on screws whose answers can be worked by hand."""

import pytest
from pytest import approx

from tests.sizing.axis import AXIS, MOTION, assumed, one, screw, steady, without

MOTOR = {"inertia_kg_m2": 1e-4}


def test_life_in_revolutions_hours_and_kilometres(plain):
    results = one(steady(1000, load_factor=2), plain).results
    assert (results["life_rev"], results["life_h"], results["life_km"]) == approx((125e6, 125e6 / 60 / 600, 1250))


def test_each_direction_has_its_own_mean_load_and_a_standstill_only_adds_time(plain):
    rows = [(1000, 0.1, 25), (-2000, 0.1, 25), (5000, 0, 50)]
    duty = AXIS | {"phase": [{"load_n": n, "speed_m_s": v, "time_percent": t} for n, v, t in rows]}
    results = one(duty, plain).results
    assert (results["mean_load_positive_n"], results["mean_load_n"]) == approx((793.7, 1587.4), rel=1e-4)
    assert (results["mean_speed_rpm"], results["static_safety"]) == approx((300, 4))


@pytest.mark.parametrize(
    ("keys", "life_share", "static_share"),
    [
        ({"reliability_percent": 99}, 0.2088, 1),
        ({"hardness_hrc": 54}, 0.72**3, 0.61),
        ({"temperature_c": 200}, 0.75**3, 0.65),
        ({"preload_n": 1000}, 1 / 1.5748**3, 1 / 1.5748),
        ({"preload_percent": 10}, 1 / 1.5748**3, 1 / 1.5748),
    ],
)
def test_what_shortens_life(plain, keys, life_share, static_share):
    base, changed = one(steady(1000), plain).results, one(steady(1000, **keys), plain).results
    assert changed["life_h"] / base["life_h"] == approx(life_share, rel=1e-3)
    assert changed["static_safety"] / base["static_safety"] == approx(static_share, rel=1e-3)


def test_a_preloaded_nut_gets_the_usual_preload_and_says_so(plain):
    preloaded = one(MOTION, plain, "PRELOADED")
    assert preloaded.results["preload_n"] == approx(0.05 * 10000)
    assert preloaded.results["life_h"] < one(MOTION, plain).results["life_h"]
    assert assumed(preloaded, "5% of Ca, the preload that catalogs give")
    assert one(steady(2100), plain, "PRELOADED").results["preload_n"] == approx(700)
    assert one(steady(6000), plain, "PRELOADED").results["preload_n"] == approx(1000)


def test_a_nut_that_loses_rating_in_grade_c7_keeps_it_in_c5(plain):
    coarse, fine = (one(steady(500, accuracy_grade=grade), plain, "DIN") for grade in ("C7", "C5"))
    assert coarse.results["life_h"] / fine.results["life_h"] == approx(0.9**3)
    assert assumed(coarse, "0.9 of its Ca")


@pytest.mark.parametrize(
    ("duty", "model", "failed"),
    [
        (steady(2000), "AB2010", "life"),
        (steady(3500, 1e-4), "HEAVY", "permissible_load"),
        (steady(9000, 1e-5), "AB2010", "static_safety"),
        (steady(3000, 1e-4, span_mm=2000, max_slenderness=100, max_sag_mm=5), "AB2010", "buckling"),
        (steady(100, 1e-4, span_mm=1800, max_sag_mm=5), "AB2010", "slenderness"),
        (steady(100, max_sag_mm=0.01), "AB2010", "sag"),
        (steady(100, 0.4, span_mm=1200), "AB2010", "critical_speed"),
        (steady(100, 0.6), "AB2010", "dn_limit"),
        (steady(100, 0.2), "ROTARY", "bearing_speed"),
        (MOTION | {"span_mm": 520, "shaft_length_mm": 540}, "AB2010", "nut_travel"),
        (MOTION | {"max_diameter_mm": 16}, "AB2010", "max_diameter"),
        (MOTION | {"min_diameter_mm": 25}, "AB2010", "min_diameter"),
        (MOTION | {"max_lead_mm": 5}, "AB2010", "max_lead"),
        (MOTION | {"max_nut_length_mm": 59}, "AB2010", "nut_length"),
        (MOTION | {"max_flange_diameter_mm": 50}, "AB2010", "flange_diameter"),
        (MOTION | {"max_nut_diameter_mm": 59}, "SQUARE", "nut_diameter"),
        (MOTION | {"accuracy_grade": "C5"}, "AB2010", "accuracy_grade"),
        (MOTION | {"positioning_accuracy_mm": 0.1}, "AB2010", "positioning"),
        (MOTION | {"min_rigidity_n_per_um": 60}, "AB2010", "rigidity"),
        (MOTION | {"max_deflection_um": 5}, "AB2010", "deflection"),
        (MOTION | {"motor": {"rated_speed_rpm": 2999, "gear_ratio": 2}}, "AB2010", "motor_speed"),
        (MOTION | {"motor": {"peak_torque_nm": 0.5}}, "AB2010", "peak_torque"),
        (MOTION | {"motor": {"peak_torque_nm": 1, "step_angle_deg": 1.8}}, "AB2010", "peak_torque"),
        (MOTION | {"motor": {"rated_torque_nm": 0.1}}, "AB2010", "rms_torque"),
        (MOTION | {"motor": {"inertia_kg_m2": 3e-5}}, "AB2010", "inertia_ratio"),
        (MOTION | {"min_feed_mm": 0.005, "motor": {"encoder_pulses_per_rev": 1000}}, "AB2010", "resolution"),
        (MOTION | {"min_feed_mm": 0.04, "motor": {"step_angle_deg": 1.8}}, "AB2010", "resolution"),
        (MOTION | {"shaft_end_diameter_mm": 8, "shaft_end_moment_nm": 6}, "AB2010", "shaft_end"),
        (MOTION | {"shaft_end_diameter_mm": 18}, "AB2010", "shaft_end_fit"),
    ],
)
def test_each_check_can_fail_alone(plain, duty, model, failed):
    candidate = one(duty, plain, model)
    assert (candidate.verdict, candidate.failed, candidate.governing) == ("fail", (failed,), failed)


def test_the_tensile_limit_and_a_printed_speed_can_fail(plain, database):
    assert one(steady(100, 0.9, span_mm=500), plain, "PRINTEDSPEED").failed == ("permissible_speed",)
    strong = database([screw(dynamic_load_n=1e6, static_load_n=1e6)])
    assert "tensile" in one(steady(35000), strong).failed


def test_a_motor_at_exactly_its_rated_speed_passes(plain):
    assert one(MOTION | {"motor": {"rated_speed_rpm": 1500}}, plain).verdict == "pass"


def test_rigidities_add_in_series(plain):
    duty = steady(375, support_rigidity_n_per_um=100, housing_rigidity_n_per_um=400)
    results = one(duty, plain).results
    total = 1 / (1 / 79.77 + 1 / (0.8 * 200 * 0.5) + 1 / 100 + 1 / 400)
    assert (results["axial_rigidity_n_per_um"], results["deflection_um"]) == approx((total, 375 / total), rel=1e-3)
    assert one(duty | {"mounting": "fixed-fixed"}, plain).results["shaft_rigidity_n_per_um"] == approx(319.1, rel=1e-3)
    assert one(duty | {"preload_n": 125}, plain, "PRELOADED").results["nut_rigidity_n_per_um"] == approx(80)


def test_a_preloaded_nuts_rigidity_follows_its_preload_even_if_the_catalog_does_not_say_so(database):
    db = database([screw(preloaded=True, rigidity_basis=None, rigidity_load_ratio=None)])
    candidate = one(steady(3000, preload_n=125), db)
    assert candidate.results["nut_rigidity_n_per_um"] == approx(80) and assumed(candidate, "taken as 0.1 Ca")


def test_a_bearings_rigidity_follows_from_its_balls_and_preload(plain):
    # Each ball bears 125 N, and gives 0.45 / sin 30° × ∛(125² / 8) = 11.25 µm.
    bearing = {"preload_n": 750, "ball_diameter_mm": 8, "balls": 12, "contact_angle_deg": 30}
    assert one(steady(100, bearing=bearing), plain).results["support_rigidity_n_per_um"] == approx(200)


def test_a_gear_divides_torque_and_inertia_and_multiplies_speed(plain):
    direct = one(steady(1000, mass_kg=100), plain).results
    geared = one(steady(1000, mass_kg=100, motor={"gear_ratio": 2, "gear_efficiency": 0.8}), plain).results
    assert direct["peak_torque_nm"] == approx(1.7684, rel=1e-4)
    names = ("peak_torque_nm", "load_inertia_kg_m2", "motor_speed_rpm")
    assert [geared[name] / direct[name] for name in names] == approx([1 / 1.6, 1 / 4, 2])


def test_the_rotor_accelerates_faster_behind_a_gear(plain):
    results = one(MOTION | {"motor": MOTOR | {"gear_ratio": 2}}, plain).results
    assert results["peak_torque_nm"] == approx((results["load_inertia_kg_m2"] + 1e-4) * 3141.6, rel=1e-4)


def test_drag_adds_to_a_load_in_either_direction(plain):
    peaks = [one(steady(load, friction_torque_nm=0.5), plain).results["peak_torque_nm"] for load in (1000, -1000)]
    assert peaks == approx([2.2684, 2.2684], rel=1e-4)


def test_a_brake_spares_the_motor_at_rest(plain):
    lift = MOTION | {"orientation": "vertical", "round_trips_per_min": 1}
    held, braked = (one(lift | {"motor": {"holding_brake": on}}, plain).results for on in (False, True))
    assert braked["rms_torque_nm"] == approx(held["rms_torque_nm"] * (4.2 / 60) ** 0.5, rel=0.01)


def test_resolution_and_pulse_rate(plain):
    results = one(MOTION | {"min_feed_mm": 0.01, "motor": {"gear_ratio": 2}}, plain).results
    assert [results[name] for name in ("required_pulses_per_rev", "max_step_angle_deg", "pulse_rate_hz")] == approx(
        [500, 0.72, 25000]
    )


def test_a_missing_load_factor_follows_the_speed_and_is_listed(plain):
    candidate = one(without(steady(100, 0.3), "load_factor"), plain)
    assert candidate.results["load_factor"] == 1.5
    assert assumed(candidate, "load_factor")
