"""Torque, inertia, the motor and the strength of the driven end."""

import numpy as np

from ballscrew.sizing.cycle import Cycle, Step
from ballscrew.sizing.duty import Duty, SpectrumDuty
from ballscrew.sizing.worksheet import Worksheet, known
from ballscrew_checks.mechanics import drive, shaft
from ballscrew_checks.mechanics.values import Values

# A stepper that stalls loses its place, so it is chosen for twice the torque.
_STEPPER_SAFETY = 2
# A brake's torque falls with wear and oil.
_BRAKE_SAFETY = 2


def check_drive(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    work.section = "Drive"
    _inertia(work, duty, cycle)
    _torque(work, duty, cycle)
    _motor(work, duty)
    _brake(work, duty, cycle)
    _resolution(work, duty)
    _shaft_end(work, duty)


def _inertia(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    motor, nut = duty.motor, work.catalog("nut_inertia_kg_cm2")
    turning = np.where(known(nut), nut, work["shaft_inertia_kg_cm2_per_mm"] * work["shaft_length_mm"]) / 1e4
    formula, rotary = (
        "{shaft_inertia_kg_cm2_per_mm} × {shaft_length_mm} / 10⁴",
        (known(nut), "{nut_inertia_kg_cm2} / 10⁴"),
    )
    work.put("screw_inertia_kg_m2", "Inertia of the screw", turning, formula, rotary)
    work.assume(
        work["is_rotary"], "This is a rotary nut: the nut is driven, in its own bearing, and the shaft stands still."
    )
    at_screw = drive.mass_inertia_kg_m2(cycle.mass_kg or 0, work["lead_mm"]) + turning + motor.screw_gear_inertia_kg_m2
    work.given(inertia_at_screw=at_screw, greatest_mass_kg=cycle.mass_kg)
    at_motor = at_screw / motor.gear_ratio**2 + motor.motor_gear_inertia_kg_m2 if cycle.mass_kg else np.nan
    formula = (
        "({greatest_mass_kg} × ({lead_mm} / 2000π)² + {screw_inertia_kg_m2} + {screw_gear_inertia_kg_m2}) "
        "/ {gear_ratio}² + {motor_gear_inertia_kg_m2}"
    )
    work.put("load_inertia_kg_m2", "Load inertia at the motor", at_motor, formula)


def _torque(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    lead, motor = work["lead_mm"], duty.motor
    preload = drive.preload_torque_nm(work["preload_n"], lead, work["ball_center_diameter_mm"])
    formula = "0.05 × √(π × {ball_center_diameter_mm} / {lead_mm}) × {preload_n} × {lead_mm} / 2000π"
    work.put("preload_torque_nm", "Preload torque", preload, formula)
    at_screw = np.array([_screw_torque_nm(work, duty, step) for step in cycle.steps])
    accelerations = np.array([[step.acceleration_m_s2] for step in cycle.steps]) / drive.travel_per_radian_m(lead)
    own_inertia = (motor.inertia_kg_m2 or 0) + motor.motor_gear_inertia_kg_m2
    at_motor = at_screw / (motor.gear_ratio * motor.gear_efficiency) + own_inertia * motor.gear_ratio * accelerations
    work.given(step_torques_nm=at_motor)
    work.put("screw_torque_nm", "Peak torque at the screw", abs(at_screw).max(axis=0), "the greatest of the steps")
    work.put("peak_torque_nm", "Peak torque at the motor", abs(at_motor).max(axis=0), "the greatest of the steps")
    rms = np.average(at_motor**2, axis=0, weights=[step.time_s for step in cycle.steps]) ** 0.5
    work.put("rms_torque_nm", "RMS torque at the motor", rms, "√(Σ torque² × time / {cycle_s})")
    speeds = (
        np.array([[abs(step.speed_m_s)] for step in cycle.steps]) / drive.travel_per_radian_m(lead) * motor.gear_ratio
    )
    work.put(
        "peak_power_w", "Peak power at the motor", (abs(at_motor) * speeds).max(axis=0), "the greatest of the steps"
    )
    if isinstance(duty, SpectrumDuty):
        work.assume(True, "A load spectrum has no acceleration: the torques are those at steady speed.")
    elif motor.inertia_kg_m2 is None:
        work.assume(True, "motor.inertia_kg_m2 is not in the duty: the torques leave out the motor's own rotor.")


def _screw_torque_nm(work: Worksheet, duty: Duty, step: Step) -> Values:
    # A load that drives the screw is divided by the efficiency too, which overstates the torque that holds it back.
    load = drive.load_torque_nm(step.steady_load_n, work["lead_mm"], duty.efficiency)
    # A spectrum does not say which way it moves, so there the drag adds to the load.
    heading = np.sign(step.speed_m_s) * (-1 if isinstance(duty, SpectrumDuty) and step.load_n < 0 else 1)
    drag = heading * (work["preload_torque_nm"] + duty.friction_torque_nm)
    if not step.acceleration_m_s2:
        return load + drag
    # The inertia is that of the greatest mass; a move may carry less.
    moved_kg, travel = (
        (step.load_n - step.steady_load_n) / step.acceleration_m_s2,
        drive.travel_per_radian_m(work["lead_mm"]),
    )
    inertia = work["inertia_at_screw"] - (work["greatest_mass_kg"] - moved_kg) * travel**2
    return load + drag + inertia * step.acceleration_m_s2 / travel


def _motor(work: Worksheet, duty: Duty) -> None:
    motor = duty.motor
    speed = work["max_speed_rpm"] * motor.gear_ratio
    work.put("motor_speed_rpm", "Motor speed", speed, "{max_speed_rpm} × {gear_ratio}")
    advice = "take a motor for {motor_speed_rpm} rpm, or a lower gear_ratio"
    work.check("motor_speed", "Motor speed", speed, motor.rated_speed_rpm, "rpm", advice)
    safety = _STEPPER_SAFETY if motor.step_angle_deg else 1
    work.given(peak_needed=safety * work["peak_torque_nm"])
    work.assume(
        safety > 1, "A stepper is asked for twice the peak torque, {peak_needed} N·m, at {motor_speed_rpm} rpm."
    )
    # A stepper has no short-time reserve above its rated torque.
    peak = motor.peak_torque_nm or (motor.rated_torque_nm if motor.step_angle_deg else None)
    work.check(
        "peak_torque",
        "Peak torque",
        work["peak_needed"],
        peak,
        "N·m",
        "take a motor that peaks above {peak_needed} N·m",
    )
    advice = "take a motor rated above {rms_torque_nm} N·m"
    work.check("rms_torque", "RMS torque", work["rms_torque_nm"], motor.rated_torque_nm, "N·m", advice)
    work.given(rotor_needed=work["load_inertia_kg_m2"] / motor.max_inertia_ratio)
    if motor.inertia_kg_m2:
        load, ratio = work["load_inertia_kg_m2"], motor.max_inertia_ratio
        work.put("inertia_ratio", "Inertia ratio", load / motor.inertia_kg_m2, "{load_inertia_kg_m2} / {inertia_kg_m2}")
        advice = "take a rotor above {rotor_needed} kg·m², gear down, or allow a ratio above {inertia_ratio}"
        work.check("inertia_ratio", "Inertia ratio", load, ratio * motor.inertia_kg_m2, "kg·m²", advice, power=2)


def _brake(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    """A ball screw does not lock itself, and its drag falls as it runs in, so no drag is counted on."""
    motor, hanging = duty.motor, cycle.hanging_load_n or np.nan
    work.given(hanging_load_n=hanging)
    torque = drive.back_drive_torque_nm(hanging, work["lead_mm"], duty.efficiency) / motor.gear_ratio
    formula = "{hanging_load_n} × {lead_mm} × {efficiency} / (2000π × {gear_ratio})"
    work.put("back_drive_torque_nm", "Back-driving torque at the motor", torque, formula)
    needed = work.put(
        "required_brake_torque_nm",
        "Brake torque needed",
        _BRAKE_SAFETY * torque,
        f"{_BRAKE_SAFETY} × {{back_drive_torque_nm}}",
    )
    advice = "take a brake for {required_brake_torque_nm} N·m"
    work.check(
        "brake_torque", "Brake torque", needed, motor.brake_torque_nm, "N·m", advice, applies=bool(cycle.hanging_load_n)
    )
    work.assume(
        bool(cycle.hanging_load_n) and motor.brake_torque_nm is None,
        "The load drives the screw backwards with the motor off: it needs a brake for {required_brake_torque_nm} N·m.",
    )


def _resolution(work: Worksheet, duty: Duty) -> None:
    motor, per_turn = duty.motor, work["lead_mm"] / duty.motor.gear_ratio
    feed = duty.min_feed_mm
    if feed:
        formula = "{lead_mm} / ({gear_ratio} × {min_feed_mm})"
        pulses = work.put("required_pulses_per_rev", "Encoder resolution needed", per_turn / feed, formula)
        work.put("max_step_angle_deg", "Greatest step angle", 360 / pulses, "360 / {required_pulses_per_rev}")
    if pulses_per_rev := (360 / motor.step_angle_deg if motor.step_angle_deg else motor.encoder_pulses_per_rev):
        work.given(pulses_per_rev=pulses_per_rev)
        formula = "{lead_mm} / ({gear_ratio} × {pulses_per_rev})"
        feed = work.put("feed_per_pulse_mm", "Travel per pulse", per_turn / pulses_per_rev, formula)
        advice = "take {required_pulses_per_rev} pulses per turn, a step of {max_step_angle_deg}°"
        work.check("resolution", "Travel per pulse", feed, duty.min_feed_mm, "mm", advice, governs=False)
    if feed is not None:
        work.given(pulse_mm=feed)
        work.put(
            "pulse_rate_hz", "Pulse rate", 1000 * work["peak_speed_m_s"] / feed, "1000 × {peak_speed_m_s} / {pulse_mm}"
        )


def _shaft_end(work: Worksheet, duty: Duty) -> None:
    least = shaft.min_shaft_end_diameter_mm(work["screw_torque_nm"], duty.shaft_end_moment_nm)
    formula = f"∛(16,000 × √({{screw_torque_nm}}² + {{shaft_end_moment_nm}}²) / (π × {shaft.SHEAR_N_PER_MM2}))"
    work.put("min_shaft_end_diameter_mm", "Least diameter of the driven end", least, formula)
    root, given = work["root_diameter_mm"], duty.shaft_end_diameter_mm
    advice = "make the driven end thicker than {min_shaft_end_diameter_mm} mm, or cut the torque or shaft_end_moment_nm"
    # Compared as torques, since a margin in diameter would look a cube root smaller than it is.
    torque = shaft.equivalent_torque_nm(work["screw_torque_nm"], duty.shaft_end_moment_nm)
    limit, doubtful = shaft.torque_limit_nm(given or root), not given and least <= root * work["root_gain"]
    work.check(
        "shaft_end",
        "Strength of the driven end",
        torque,
        limit,
        "N·m",
        advice,
        applies=~work["is_rotary"],
        doubtful=doubtful,
    )
    advice = "cut shaft_end_diameter_mm to {root_diameter_mm}, the root of the thread"
    doubtful = (given or 0) <= root * work["root_gain"]
    work.check(
        "shaft_end_fit",
        "Driven end within the root",
        given,
        root,
        "mm",
        advice,
        applies=~work["is_rotary"],
        doubtful=doubtful,
        governs=False,
    )
