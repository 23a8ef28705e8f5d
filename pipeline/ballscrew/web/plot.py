"""Lay out a scatter plot. The template draws it as SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

WIDTH, HEIGHT = 640, 260
LEFT, RIGHT, TOP, BOTTOM = 62, WIDTH - 18, 14, HEIGHT - 44
# Ratings within one series span orders of magnitude, and a linear axis would crush the small sizes together.
_LOGARITHMIC_ABOVE_RATIO = 12

Role = Literal["other", "peer", "expected", "printed"]


@dataclass(frozen=True)
class Point:
    x: float
    y: float
    role: Role
    label: str
    colour: int | None = None
    link: str | None = None


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    logarithmic: bool
    start_px: float
    end_px: float

    def position(self, value: float) -> float:
        low, high, at = (math.log(v) if self.logarithmic else v for v in (self.low, self.high, value))
        return round(self.start_px + (at - low) / (high - low) * (self.end_px - self.start_px), 1)

    @property
    def ticks(self) -> list[float]:
        if self.logarithmic:
            first, last = math.floor(math.log10(self.low)), math.ceil(math.log10(self.high))
            steps = (1, 2, 5) if self.high / self.low < 300 else (1,)
            powers = range(first, last + 1, 1 + (last - first) // 8)
            values = [step * 10.0**power for power in powers for step in steps]
        else:
            rough = (self.high - self.low) / 6
            decade = 10.0 ** math.floor(math.log10(rough))
            size = next(step * decade for step in (1, 2, 5, 10) if step * decade >= rough)
            values = [n * size for n in range(math.floor(self.low / size), math.ceil(self.high / size) + 1)]
        return [value for value in values if self.low <= value <= self.high]


@dataclass(frozen=True)
class ScatterPlot:
    x: Axis
    y: Axis
    points: Sequence[Point]
    size: tuple[int, int] = (WIDTH, HEIGHT)

    def having(self, role: Role) -> list[Point]:
        return [point for point in self.points if point.role == role]


def scatter(points: Sequence[Point], x_title: str, y_title: str, width: int = WIDTH) -> ScatterPlot:
    x = _axis(x_title, [point.x for point in points], LEFT, RIGHT + width - WIDTH)
    y = _axis(y_title, [point.y for point in points], BOTTOM, TOP)
    return ScatterPlot(x, y, points, (width, HEIGHT))


def tick_text(value: float) -> str:
    for size, suffix in ((1e6, "M"), (1e3, "k")):
        if abs(value) >= size:
            return f"{value / size:.6g}{suffix}"
    return f"{value:.6g}"


def _axis(title: str, values: Sequence[float], start_px: float, end_px: float) -> Axis:
    low, high = min(values), max(values)
    if low > 0 and high / low > _LOGARITHMIC_ABOVE_RATIO:
        margin = (high / low) ** 0.06
        return Axis(title, low / margin, high * margin, True, start_px, end_px)
    margin = max((high - low) * 0.08, max(abs(low), abs(high)) * 0.02) or 1
    return Axis(title, low - margin, high + margin, False, start_px, end_px)
