"""The loads and speeds of the cycle."""

from ballscrew.sizing.cycle import Cycle
from ballscrew.sizing.duty import Duty, MotionDuty
from ballscrew.sizing.units import number_text
from ballscrew.sizing.worksheet import Worksheet
from ballscrew_checks.mechanics.drive import screw_speed_rpm
from ballscrew_checks.mechanics.life import mean_load_n


def find_loads(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    work.section = "Load and speed"
    work.put("max_axial_load_n", "Greatest axial load", cycle.max_load_n, "the greatest of the steps")
    for name, direction in (("positive", 1), ("negative", -1)):
        loads = cycle.loads_n(direction)
        mean = mean_load_n(loads, cycle.distances_mm)
        work.put(f"mean_load_{name}_n", f"Mean load, {name}", mean, _mean_formula(loads, cycle.distances_mm))
    mean = max(work["mean_load_positive_n"], work["mean_load_negative_n"])
    work.put("mean_load_n", "Mean load", mean, "max({mean_load_positive_n}, {mean_load_negative_n})")

    triangular = isinstance(duty, MotionDuty) and cycle.max_speed_m_s < duty.max_speed_m_s
    work.put("peak_speed_m_s", "Greatest feed speed", cycle.max_speed_m_s)
    work.assume(
        triangular, "The stroke is too short for max_speed_m_s: at the same rates it peaks at {peak_speed_m_s} m/s."
    )
    work.given(cycle_mm=sum(cycle.distances_mm), cycle_s=cycle.time_s)
    lead = work["lead_mm"]
    speed, mean_speed = screw_speed_rpm(cycle.max_speed_m_s, lead), screw_speed_rpm(cycle.mean_speed_m_s, lead)
    work.put("max_speed_rpm", "Greatest screw speed", speed, "{peak_speed_m_s} × 60,000 / {lead_mm}")
    work.put("mean_speed_rpm", "Mean screw speed", mean_speed, "60 × {cycle_mm} / ({cycle_s} × {lead_mm})")


def _mean_formula(loads_n: list[float], distances_mm: list[float]) -> str:
    terms = [f"{number_text(n)}³ × {number_text(mm)}" for n, mm in zip(loads_n, distances_mm, strict=True) if n * mm]
    return f"∛(({' + '.join(terms)}) / {number_text(sum(distances_mm))})" if terms else ""
