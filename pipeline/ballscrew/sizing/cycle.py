"""A duty as steps of constant load. Positive is outward, or up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from ballscrew.sizing.duty import Duty, MotionDuty, MovesDuty, MovingDuty, SpectrumDuty
from ballscrew_checks.fields import NEWTONS_PER_KGF as GRAVITY_M_S2
from ballscrew_checks.mechanics.motion import Move

# Upper ends of the usual bands of the load factor, each with the speed in m/s up to which it holds.
_LOAD_FACTORS = ((0.25, 1.2), (1, 1.5), (2, 2.0), (math.inf, 3.5))
_RESISTED = {"both-strokes": (1, -1), "outward": (1, 0), "return": (0, -1), "constant": (1, 1)}


@dataclass(frozen=True)
class Step:
    name: str
    load_n: float
    """The axial force of the screw on the table."""
    steady_load_n: float
    """That force without inertia: what the motor's torque works against."""
    speed_m_s: float
    """The greatest in the step, with its sign."""
    distance_mm: float
    time_s: float
    acceleration_m_s2: float = 0
    friction_n: float = 0
    down_n: float = 0
    """What presses the table on its guides, weight included; `side_n` acts across them."""
    side_n: float = 0


@dataclass(frozen=True)
class Cycle:
    steps: tuple[Step, ...]
    mass_kg: float | None
    normal_load_n: float
    """The part of the weight that acts across the axis."""
    reverses: bool
    """Whether the load changes sign, so that clearance shows as backlash."""
    longest_run_mm: float
    """Without a change of direction."""
    hanging_load_n: float = 0
    """What drives the screw backwards once the motor is off."""
    sag_share: float = 1
    """Of the shaft's own weight, the share that bends it."""
    without_force: "Cycle | None" = None
    """The same cycle with no working force, where that is given for whole strokes."""

    @cached_property
    def distances_mm(self) -> list[float]:
        return [step.distance_mm for step in self.steps]

    @property
    def time_s(self) -> float:
        return sum(step.time_s for step in self.steps)

    @property
    def max_load_n(self) -> float:
        return max(abs(step.load_n) for step in self.steps)

    @property
    def max_speed_m_s(self) -> float:
        return max(abs(step.speed_m_s) for step in self.steps)

    @property
    def mean_speed_m_s(self) -> float:
        return sum(self.distances_mm) / 1000 / self.time_s

    @property
    def usual_load_factor(self) -> float:
        return next(factor for speed, factor in _LOAD_FACTORS if self.max_speed_m_s <= speed)

    def loads_n(self, direction: int) -> list[float]:
        """The loads on one flank of the thread; zero where the other flank bears."""
        return [max(direction * step.load_n, 0) for step in self.steps]

    def hours_of(self, duty: Duty) -> float:
        """The life that the duty asks for, in whichever way it does."""
        if duty.life_cycles:
            return duty.life_cycles * self.time_s / 3600
        return duty.life_h or (duty.life_km or 0) / (3.6 * self.mean_speed_m_s)


@dataclass(frozen=True)
class _Load:
    """What acts on the table through one move."""

    mass_kg: float
    force_n: float
    """Against the outward direction, gravity apart."""
    down_n: float = 0
    side_n: float = 0


def plan_cycle(duty: Duty) -> Cycle:
    if isinstance(duty, MovesDuty):
        return _listed_moves(duty)
    if isinstance(duty, MotionDuty):
        is_relieved = duty.external_force_n and duty.external_force_acts != "constant"
        return replace(
            _round_trip(duty, duty.external_force_n), without_force=_round_trip(duty, 0) if is_relieved else None
        )
    assert isinstance(duty, SpectrumDuty)
    weight_n = (duty.mass_kg or 0) * GRAVITY_M_S2
    down_n, side_n = _on_guides(duty, weight_n)
    # The shares of time are laid out over 100 s.
    steps = tuple(
        Step(
            f"phase {n}",
            p.load_n,
            p.load_n,
            p.speed_m_s,
            1000 * p.speed_m_s * p.time_percent,
            p.time_percent,
            down_n=down_n,
            side_n=side_n,
        )
        for n, p in enumerate(duty.phase, 1)
    )
    # A spectrum often lists magnitudes alone, so loads of one sign prove nothing.
    return Cycle(steps, duty.mass_kg, weight_n, reverses=True, longest_run_mm=duty.stroke_mm)


def _round_trip(duty: MotionDuty, force_n: float) -> Cycle:
    steps = []
    for direction, sign in zip((1, -1), _RESISTED[duty.external_force_acts], strict=True):
        steps += _move(duty, _way(duty, direction), direction, duty.move, _Load(duty.mass_kg, sign * force_n))
    time_s = (
        60 / duty.round_trips_per_min - 2 * duty.move.time_s if duty.round_trips_per_min else 2 * (duty.dwell_s or 0)
    )
    constant_n = force_n if duty.external_force_acts == "constant" else 0
    if time_s > 0 or duty.rest_mass_kg is not None:
        steps.append(_rest(duty, "at rest", max(time_s, 0), duty.mass_kg, constant_n))
    return _cycle(duty, steps, [duty.mass_kg], constant_n, duty.stroke_mm)


def _listed_moves(duty: MovesDuty) -> Cycle:
    steps = []
    for number, move in enumerate(duty.move, 1):
        direction, mass_kg = int(math.copysign(1, move.distance_mm)), move.mass_kg or duty.mass_kg
        load = _Load(mass_kg, direction * move.force_n + duty.constant_force_n, move.down_force_n, move.side_force_n)
        steps += _move(duty, f"move {number}, {_way(duty, direction)}", direction, move.profile, load)
        if move.dwell_s:
            steps.append(_rest(duty, f"move {number}, at rest", move.dwell_s, mass_kg, duty.constant_force_n))
    runs = groupby((move.distance_mm for move in duty.move), key=lambda distance: distance > 0)
    masses = [move.mass_kg or duty.mass_kg for move in duty.move]
    return _cycle(duty, steps, masses, duty.constant_force_n, max(abs(sum(run)) for _, run in runs))


def _cycle(duty: MovingDuty, steps: Sequence[Step], masses: list[float], constant_n: float, run_mm: float) -> Cycle:
    (along, across), loads = _gravity(duty), [step.load_n for step in steps]
    held = [*masses, *([] if duty.rest_mass_kg is None else [duty.rest_mass_kg])]
    return Cycle(
        tuple(steps),
        max(masses),
        max(masses) * across,
        reverses=min(loads) <= 0 <= max(loads),
        longest_run_mm=run_mm,
        hanging_load_n=max(abs(mass_kg * along + constant_n) for mass_kg in held),
        sag_share=across / GRAVITY_M_S2,
    )


def _gravity(duty: MovingDuty) -> tuple[float, float]:
    """Along the axis and across it."""
    angle = math.radians(90 if duty.orientation == "vertical" else duty.incline_deg or 0)
    return GRAVITY_M_S2 * math.sin(angle), GRAVITY_M_S2 * round(math.cos(angle), 12)


def _way(duty: MovingDuty, direction: int) -> str:
    return (("return", "outward") if duty.orientation == "horizontal" else ("down", "up"))[direction > 0]


def _on_guides(duty: Duty, weight_n: float) -> tuple[float, float]:
    """The forces onto the guides and across them."""
    if (guide := duty.guide) is None:
        return weight_n, 0
    down, side = {"floor": (1, 0), "wall": (0, 1), "ceiling": (-1, 0)}[guide.mounting]
    return down * weight_n + guide.down_force_n, side * weight_n + guide.side_force_n


def _move(duty: MovingDuty, name: str, direction: int, move: Move, load: _Load) -> list[Step]:
    along, across = _gravity(duty)
    down_n, side_n = _on_guides(duty, load.mass_kg * across)
    down_n, side_n = down_n + load.down_n, side_n + load.side_n
    friction_n = direction * (duty.friction_coefficient * (abs(down_n) + abs(side_n)) + duty.guide_resistance_n)
    steady_n, speed = load.mass_kg * along + load.force_n + friction_n, direction * move.peak_speed_m_s
    parts = (
        ("accelerating", move.accel_time_s, speed / move.accel_time_s, 0.5),
        ("at speed", move.cruise_time_s, 0, 1),
        ("braking", move.decel_time_s, -speed / move.decel_time_s, 0.5),
    )
    return [
        Step(
            f"{name}, {part}",
            steady_n + load.mass_kg * acceleration,
            steady_n,
            speed,
            1000 * share * move.peak_speed_m_s * time_s,
            time_s,
            acceleration,
            friction_n,
            down_n,
            side_n,
        )
        for part, time_s, acceleration, share in parts
        if time_s > 0
    ]


def _rest(duty: MovingDuty, name: str, time_s: float, moved_kg: float, constant_n: float) -> Step:
    (along, across), mass_kg = _gravity(duty), moved_kg if duty.rest_mass_kg is None else duty.rest_mass_kg
    load_n = mass_kg * along + constant_n
    # Friction helps the motor to hold.
    held_n = max(abs(load_n) - duty.friction_coefficient * mass_kg * across - duty.guide_resistance_n, 0)
    steady_n = 0 if duty.motor.has_brake else math.copysign(held_n, load_n)
    down_n, side_n = _on_guides(duty, mass_kg * across)
    return Step(name, load_n, steady_n, 0, 0, time_s, down_n=down_n, side_n=side_n)
