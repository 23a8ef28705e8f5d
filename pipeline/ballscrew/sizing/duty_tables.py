"""The tables of a duty file: its phases or moves, and its motor, bearing, guide and screw."""

from typing import Literal, Self

from pydantic import model_validator

from ballscrew.sizing.keys import (
    BEARING,
    GUIDE,
    MAX_LENGTH_MM,
    MAX_LOAD_N,
    MAX_SPEED_M_S,
    MOMENTS,
    MOTOR,
    MOVES,
    SCREW,
    SPECTRUM,
    KeyProblem,
    KeyTable,
    Names,
    key,
    number,
)
from ballscrew_checks.mechanics.motion import Move, plan_move

OFFSETS = ("offset_along_mm", "offset_across_mm", "offset_height_mm")


def plan_ramps(distance_mm: float, speed_m_s: float, table: KeyTable) -> Move:
    """For a table that gives each ramp as a time or as an acceleration."""
    keys = dict(table)
    accel_s = keys["accel_time_s"] or speed_m_s / keys["accel_m_s2"]
    decel_s = keys["decel_time_s"] or (speed_m_s / keys["decel_m_s2"] if keys["decel_m_s2"] else accel_s)
    return plan_move(abs(distance_mm), speed_m_s, accel_s, decel_s)


class ListedMove(KeyTable):
    """From rest to rest."""

    distance_mm: float = number(
        MOVES, "The sign is the direction; positive is out, or up.", -MAX_LENGTH_MM, MAX_LENGTH_MM, ..., 400
    )
    speed_m_s: float = number(MOVES, "Greatest speed.", 1e-6, MAX_SPEED_M_S, ..., 0.4)
    accel_time_s: float | None = number(
        MOVES, "Time from rest to that speed. Give this or accel_m_s2.", 1e-3, 60, example=0.1
    )
    force_n: float = number(
        MOVES, "A working force that resists the move; negative if it helps.", -MAX_LOAD_N, MAX_LOAD_N, 0
    )
    dwell_s: float = number(MOVES, "Rest after the move.", 0, 1e6, 0, 1)
    accel_m_s2: float | None = number(MOVES, "Acceleration.", 1e-4, 300, example=4)
    decel_time_s: float | None = number(MOVES, "Time from that speed to rest, if it differs.", 1e-3, 60, example=0.1)
    decel_m_s2: float | None = number(MOVES, "Deceleration, if it differs.", 1e-4, 300, example=4)
    mass_kg: float | None = number(MOVES, "The moving mass in this move, if it differs.", 1e-3, 1e6, example=60)
    down_force_n: float = number(MOVES, "A force onto the guides in this move.", -MAX_LOAD_N, MAX_LOAD_N, 0)
    side_force_n: float = number(MOVES, "A force across the guides in this move.", -MAX_LOAD_N, MAX_LOAD_N, 0)

    @property
    def profile(self) -> Move:
        return plan_ramps(self.distance_mm, self.speed_m_s, self)

    @model_validator(mode="after")
    def _agree(self) -> Self:
        if abs(self.distance_mm) < 1e-3:
            raise KeyProblem("distance_mm", "is 0; a rest is the dwell_s of the move before it")
        self._need_one("accel_time_s", "accel_m_s2")
        self._exclude("decel_time_s", "decel_m_s2")
        return self


class Screw(KeyTable):
    """Checked in place of the catalogs' screws. Its keys are columns of `ball_screws`."""

    model: str = key(SCREW, "A name for it.", "the duty's screw", "X2010")
    nominal_diameter_mm: float = number(SCREW, "Diameter of the shaft.", 1, 300, ..., 20)
    lead_mm: float = number(SCREW, "Travel per revolution.", 0.25, 300, ..., 10)
    dynamic_load_n: float = number(SCREW, "Dynamic rating, Ca.", 20, 1e7, ..., 10000)
    static_load_n: float = number(SCREW, "Static rating, C0a.", 20, 5e7, ..., 20000)
    root_diameter_mm: float | None = number(SCREW, "Diameter at the bottom of the groove.", 0.8, 300, example=17.2)
    ball_diameter_mm: float | None = number(SCREW, "Diameter of a ball.", 0.3, 40, example=3.175)
    ball_center_diameter_mm: float | None = number(SCREW, "Diameter of the ball circle.", 1, 320, example=20.75)
    dn_limit: float | None = number(SCREW, "Limit on ball circle times speed, in mm·rpm.", 1e4, 4e5, example=70000)
    process: Literal["ground", "rolled", "peeled"] | None = key(SCREW, "How its thread is made.", example="rolled")
    preloaded: bool = key(SCREW, "Whether its nut is preloaded.", False, strict=True)
    axial_clearance_mm: float | None = number(SCREW, "Greatest axial clearance.", 0, 2, example=0.05)
    rigidity_n_per_um: float | None = number(SCREW, "Rigidity of the nut.", 1, 3e4, example=200)
    nut_length_mm: float | None = number(SCREW, "Length of the nut.", 3, 1500, example=60)
    nut_diameter_mm: float | None = number(SCREW, "Diameter of the nut's body.", 3, 600, example=36)
    flange_diameter_mm: float | None = number(SCREW, "Diameter of its flange.", 5, 800, example=58)
    bolt_circle_mm: float | None = number(SCREW, "Pitch circle of the flange's holes.", 4, 800, example=47)
    max_temperature_c: float | None = number(SCREW, "Highest temperature of use.", 30, 400, example=80)

    @model_validator(mode="after")
    def _agree(self) -> Self:
        self._order("root_diameter_mm", "nominal_diameter_mm")
        self._order("root_diameter_mm", "ball_center_diameter_mm")
        self._order("ball_diameter_mm", "nominal_diameter_mm")
        # Only the smallest screws have a Ca a little over their C0a.
        if self.dynamic_load_n > 1.15 * self.static_load_n:
            raise KeyProblem("static_load_n", "is less than dynamic_load_n; they may have changed places")
        return self


class Phase(KeyTable):
    load_n: float = number(SPECTRUM, "Axial load; negative in the other direction.", -MAX_LOAD_N, MAX_LOAD_N, ..., 900)
    speed_m_s: float = number(SPECTRUM, "Feed speed; 0 for a standstill.", 0, MAX_SPEED_M_S, ..., 0.1)
    time_percent: float = number(SPECTRUM, "Share of the time. The phases add up to 100.", 0, 100, ..., 100)


class Motor(KeyTable):
    rated_speed_rpm: float | None = number(MOTOR, "Greatest speed of the motor.", 1, 1e5, example=3000)
    rated_torque_nm: float | None = number(MOTOR, "Continuous torque.", 1e-4, 1e5, example=2.4)
    peak_torque_nm: float | None = number(MOTOR, "Short-time torque, at the speed in use.", 1e-4, 1e5, example=7.2)
    inertia_kg_m2: float | None = number(MOTOR, "Inertia of the rotor.", 1e-9, 100, example=1.5e-4)
    max_inertia_ratio: float = number(MOTOR, "Greatest load inertia over rotor inertia.", 0.1, 1000, 10)
    gear_ratio: float = number(MOTOR, "Motor turns per screw turn: 2 for a 2:1 reduction.", 0.01, 1000, 1)
    gear_efficiency: float = number(MOTOR, "Efficiency of the gear or belt.", 0.1, 1, 1)
    motor_gear_inertia_kg_m2: float = number(MOTOR, "Gear or coupling on the motor's shaft.", 0, 100, 0)
    screw_gear_inertia_kg_m2: float = number(MOTOR, "Gear or pulley on the screw.", 0, 100, 0)
    encoder_pulses_per_rev: float | None = number(MOTOR, "A servo's resolution.", 1, 1e10, example=4000)
    step_angle_deg: float | None = number(
        MOTOR,
        "A stepper's angle per pulse, after microstepping. A stepper needs twice the torque.",
        1e-4,
        90,
        None,
        1.8,
    )
    holding_brake: bool = key(MOTOR, "Whether a brake holds the load at rest.", False, strict=True)
    brake_torque_nm: float | None = number(MOTOR, "Holding torque of that brake.", 1e-4, 1e5, example=2.4)

    @property
    def has_brake(self) -> bool:
        return self.holding_brake or self.brake_torque_nm is not None

    @model_validator(mode="after")
    def _agree(self) -> Self:
        self._exclude("encoder_pulses_per_rev", "step_angle_deg")
        self._order("rated_torque_nm", "peak_torque_nm")
        return self


class Bearing(KeyTable):
    """A preloaded pair of angular contact bearings, where its rigidity is not known."""

    preload_n: float = number(BEARING, "Preload of the bearing pair.", 1, 1e6, ..., 1000)
    ball_diameter_mm: float = number(BEARING, "Diameter of its balls.", 0.5, 100, ..., 5)
    balls: int = number(BEARING, "Number of balls in one bearing.", 3, 200, ..., 14)
    contact_angle_deg: float = number(BEARING, "Contact angle of the balls.", 5, 90, ..., 60)


class Guide(KeyTable):
    vendor: Names = key(GUIDE, "Only these vendors' guides.", (), "THZK")
    model: str | None = key(GUIDE, "The block to check. Without it, the smallest adequate one.", example="HGH20CA")
    dynamic_load_n: float | None = number(GUIDE, "Rating for 50 km of a block in no catalog.", 1, 1e7, example=17000)
    static_load_n: float | None = number(GUIDE, "That block's static rating.", 1, 1e7, example=27000)
    block_spacing_mm: float | None = number(GUIDE, "Distance between the two blocks on a rail.", 5, 1e4, example=200)
    rail_spacing_mm: float | None = number(GUIDE, "Distance between the two rails.", 5, 1e4, example=250)
    offset_along_mm: float = number(GUIDE, "From the middle of the blocks to the load, along the rails.", -1e4, 1e4, 0)
    offset_across_mm: float = number(GUIDE, "From the screw to the load, across the rails.", -1e4, 1e4, 0)
    offset_height_mm: float = number(GUIDE, "From the screw to the load, away from the rails.", -1e4, 1e4, 0)
    mounting: Literal["floor", "wall", "ceiling"] = key(
        GUIDE, "What the rails are bolted to. On a wall, the weight acts across them.", "floor"
    )
    down_force_n: float = number(GUIDE, "A steady force at the load, onto the rails.", -MAX_LOAD_N, MAX_LOAD_N, 0)
    side_force_n: float = number(GUIDE, "A steady force at the load, across the rails.", -MAX_LOAD_N, MAX_LOAD_N, 0)
    block_load_n: float | None = number(
        GUIDE, "A steady load on one block, in place of the spacings and offsets.", 1e-3, MAX_LOAD_N, example=600
    )
    roll_moment_nm: float = number(GUIDE, "With block_load_n: a moment on that block about the rail.", 0, 1e6, 0)
    pitch_moment_nm: float = number(GUIDE, "With block_load_n: a moment that tips it along the rail.", 0, 1e6, 0)
    yaw_moment_nm: float = number(GUIDE, "With block_load_n: a moment that turns it on its face.", 0, 1e6, 0)
    blocks_in_contact: int = number(GUIDE, "Blocks that touch end to end.", 1, 5, 1)
    hardness_hrc: float = number(GUIDE, "Hardness of the raceways.", 10, 70, 58)
    load_factor: float | None = number(GUIDE, "Load factor, if not the screw's.", 1, 10, example=1.5)
    static_safety_factor: float | None = number(GUIDE, "Least safety, if not the screw's.", 1, 100, example=3)

    @model_validator(mode="after")
    def _agree(self) -> Self:
        self._exclude("model", "dynamic_load_n")
        if self.static_load_n is not None:
            self._need("dynamic_load_n", "goes with static_load_n")
        for spacing in ("block_spacing_mm", "rail_spacing_mm"):
            self._exclude("block_load_n", spacing)
            if self.block_load_n is None:
                self._need(spacing, "is needed to share the load among the blocks, unless block_load_n is given")
        for moment in MOMENTS:
            if getattr(self, moment) and self.block_load_n is None:
                raise KeyProblem(moment, "goes with block_load_n; four blocks turn the offsets into forces")
        for offset in (*OFFSETS, "down_force_n", "side_force_n"):
            if getattr(self, offset) and self.block_load_n is not None:
                raise KeyProblem(offset, f"cannot stand with block_load_n: give {', '.join(MOMENTS)} instead")
        return self
