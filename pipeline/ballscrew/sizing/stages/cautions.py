"""The limits of use that a catalog states outside its table of ratings, and a rotary nut's own bearing."""

import numpy as np

from ballscrew.sizing.cycle import Cycle
from ballscrew.sizing.duty import Duty
from ballscrew.sizing.worksheet import Worksheet, either, known
from ballscrew_checks.mechanics import life

# Every shipped catalog that states a limit gives this, for the resin of the seals and ball returns.
_USUAL_MAX_TEMPERATURE_C = 80


def check_cautions(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    work.section = "Limits of use"
    _temperature(work, duty)
    _reverse_load(work, cycle)
    _nut_bearing(work, duty)
    caution = work.catalog("caution")
    work.assume(caution.astype(bool), "From the catalog: {caution}")


def _temperature(work: Worksheet, duty: Duty) -> None:
    stated = work.catalog("max_temperature_c")
    rise = duty.temperature_rise_k if "temperature_rise_k" in duty.model_fields_set else 0
    warmest, limit = duty.temperature_c + rise, either(stated, _USUAL_MAX_TEMPERATURE_C)
    work.put("max_temperature_c", "Highest temperature of use", limit, "", (~known(stated), "estimated"))
    is_given = warmest > 0 and "temperature_c" in duty.model_fields_set
    advice = "keep the screw under {max_temperature_c} °C, or order a heat-resistant build"
    applies = is_given | (warmest > limit)
    work.check(
        "temperature",
        "Temperature",
        warmest,
        limit,
        "°C",
        advice,
        applies=applies,
        doubtful=~known(stated),
        governs=False,
    )


def _reverse_load(work: Worksheet, cycle: Cycle) -> None:
    """The nut is taken to be mounted so that the greater load acts in its main direction."""
    ratio = work.catalog("reverse_load_ratio")
    load = min(max(cycle.loads_n(direction)) for direction in (1, -1))
    formula = "{reverse_load_ratio} × {dynamic_load_n}"
    limit = work.put("reverse_load_limit_n", "Load against the main direction", ratio * work["dynamic_load_n"], formula)
    advice = "cut the lesser of the two directions' loads below {reverse_load_limit_n} N, or take another nut"
    work.check("reverse_load", "Reverse load", load, limit, "N", advice, applies=known(ratio))
    work.assume(known(ratio), "This nut has a main direction of load: mount it so that the greater load acts that way.")
    work.assume(
        known(ratio) & (load == 0) & cycle.reverses,
        "The duty has no load the other way: any must stay under {reverse_load_limit_n} N.",
    )


def _nut_bearing(work: Worksheet, duty: Duty) -> None:
    """It carries the whole axial load, and is often rated well under the screw."""
    is_rotary = work["is_rotary"]
    dynamic, static = (work.catalog(f"bearing_{name}_load_n", is_rotary) for name in ("dynamic", "static"))
    revolutions = life.life_rev(work["dynamic_rating_factor"] * dynamic, work["mean_load_n"], work["load_factor"])
    hours = work["reliability_factor"] * life.life_h(revolutions, work["mean_speed_rpm"])
    formula = (
        "{reliability_factor} × ({dynamic_rating_factor} × {bearing_dynamic_load_n} / ({load_factor} × {mean_load_n}))³"
        " × 10⁶ / (60 × {mean_speed_rpm})"
    )
    work.put("bearing_life_h", "Life of the nut's own bearing", hours, formula)
    advice = "lower life_h below {bearing_life_h}, which the nut's own bearing reaches"
    work.check(
        "bearing_life",
        "Life of the nut's bearing",
        work["required_life_h"],
        hours,
        "h",
        advice,
        applies=is_rotary,
        power=3,
    )
    limit = work["static_rating_factor"] * static / duty.static_safety_factor
    formula = "{static_rating_factor} × {bearing_static_load_n} / {static_safety_factor}"
    work.put("bearing_load_limit_n", "Its permissible load", np.where(is_rotary, limit, np.nan), formula)
    advice = "cut the load below {bearing_load_limit_n} N"
    work.check(
        "bearing_static_safety",
        "Static safety of the nut's bearing",
        work["max_axial_load_n"],
        limit,
        "N",
        advice,
        applies=is_rotary,
    )
