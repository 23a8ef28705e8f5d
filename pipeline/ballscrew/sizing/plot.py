"""The duty against the speed and load limits: the geometry of a plot with logarithmic axes."""

import math
from dataclasses import dataclass
from typing import Any

from ballscrew.sizing.cycle import Cycle
from ballscrew.sizing.duty import Duty
from ballscrew.sizing.results import Candidate
from ballscrew.sizing.units import number_text, quantity_text
from ballscrew_checks.mechanics.drive import screw_speed_rpm

LEFT, RIGHT, TOP, BOTTOM = 70, 520, 14, 314
_SPEED_CHECKS = ("critical_speed", "dn_limit", "permissible_speed", "bearing_speed", "motor_speed")
_LOAD_CHECKS = ("static_safety", "permissible_load", "buckling", "tensile")
_MOST_DECADES = 5


@dataclass(frozen=True)
class PlotMark:
    label: str
    x: float
    y: float
    x2: float = 0
    y2: float = 0


@dataclass(frozen=True)
class Plot:
    x_ticks: list[PlotMark]
    y_ticks: list[PlotMark]
    limits: list[PlotMark]
    life: PlotMark
    """The mean loads and speeds that just reach the required life."""
    corner: PlotMark
    """Of the region inside every limit."""
    steps: list[PlotMark]
    mean: PlotMark


class _Axis:
    def __init__(self, values: list[float], start: float, end: float) -> None:
        powers = [math.log10(value) for value in values if value > 0] or [0]
        self.high = math.ceil(max(powers) + 0.05)
        self.low = max(math.floor(min(powers) - 0.05), self.high - _MOST_DECADES)
        self.start, self.end = start, end

    def __call__(self, value: float) -> float:
        """A value under the axis, such as a standstill, is drawn at its start."""
        share = (math.log10(max(value, 10.0**self.low)) - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self) -> list[float]:
        return [10.0**power for power in range(self.low, self.high + 1)]


def plot_duty(duty: Duty, cycle: Cycle, candidate: Candidate) -> Plot | None:
    """None if the catalog lacks what places the duty."""
    results: dict[str, Any] = candidate.results
    speeds, loads = _capacities(duty, candidate, _SPEED_CHECKS), _capacities(duty, candidate, _LOAD_CHECKS)
    if not (speeds and loads and results["life_h"] and results["lead_mm"]):
        return None
    points = [(s.name, screw_speed_rpm(abs(s.speed_m_s), results["lead_mm"]), abs(s.load_n)) for s in cycle.steps]
    mean_speed, mean_load = results["mean_speed_rpm"], results["life_load_n"]
    x = _Axis([mean_speed, *speeds.values(), *(speed for _, speed, _ in points)], LEFT, RIGHT)
    y = _Axis([mean_load, *loads.values(), *(load for _, _, load in points)], BOTTOM, TOP)

    def life_limit(speed_rpm: float) -> float:
        return y(mean_load * (results["life_h"] / results["required_life_h"] * mean_speed / speed_rpm) ** (1 / 3))

    limits = [
        PlotMark(f"{name}: {quantity_text(rpm, 'rpm')}", x(rpm), BOTTOM, x(rpm), TOP) for name, rpm in speeds.items()
    ]
    limits += [PlotMark(f"{name}: {quantity_text(n, 'N')}", LEFT, y(n), RIGHT, y(n)) for name, n in loads.items()]
    slowest, fastest = x.ticks()[0], x.ticks()[-1]
    return Plot(
        x_ticks=[PlotMark(number_text(tick), x(tick), BOTTOM) for tick in x.ticks()],
        y_ticks=[PlotMark(number_text(tick), LEFT, y(tick)) for tick in y.ticks()],
        limits=limits,
        life=PlotMark(
            f"Mean load for {number_text(results['required_life_h'])} h",
            LEFT,
            life_limit(slowest),
            RIGHT,
            life_limit(fastest),
        ),
        corner=PlotMark("Within every limit", x(min(speeds.values())), y(min(loads.values()))),
        steps=[PlotMark(name, x(speed), y(load)) for name, speed, load in points],
        mean=PlotMark("Mean load at mean speed", x(mean_speed), y(mean_load)),
    )


def _capacities(duty: Duty, candidate: Candidate, names: tuple[str, ...]) -> dict[str, float]:
    """Lowest first, with the motor's speed as the screw sees it."""
    limits = {
        check.label: check.capacity / (duty.motor.gear_ratio if check.name == "motor_speed" else 1)
        for check in candidate.checks
        if check.name in names and check.capacity
    }
    return dict(sorted(limits.items(), key=lambda item: item[1]))
