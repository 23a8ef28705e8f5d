"""Static safety and fatigue life."""

import numpy as np

from ballscrew.sizing.cycle import Cycle
from ballscrew.sizing.duty import Duty, SpectrumDuty
from ballscrew.sizing.grades import COARSE_GRADES
from ballscrew.sizing.worksheet import Worksheet, known
from ballscrew_checks.mechanics import life
from ballscrew_checks.mechanics.values import Values


def check_ratings(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    work.section = "Static safety and life"
    dynamic_share, static_share = life.rating_factors(duty.hardness_hrc, duty.temperature_c)
    work.put("dynamic_rating_factor", "Hardness and temperature, on Ca", dynamic_share)
    work.put("static_rating_factor", "Hardness and temperature, on C0a", static_share)
    _static_safety(work, duty)
    _rating_for_life(work)
    _load_for_life(work, duty, cycle)
    _life(work, duty, cycle)
    _limits_of_the_formula(work, cycle)


def _static_safety(work: Worksheet, duty: Duty) -> None:
    load = life.load_with_preload_n(work["max_axial_load_n"], work["preload_n"])
    rating = work["static_rating_factor"] * work["static_load_n"]
    work.given(nut_load_n=load, static_limit_n=rating / duty.static_safety_factor)
    work.put("static_safety", "Static safety", rating / load, "{static_rating_factor} × {static_load_n} / {nut_load_n}")
    advice = "cut the load below {static_limit_n} N or static_safety_factor below {static_safety}"
    work.check("static_safety", "Static safety", load, work["static_limit_n"], "N", advice)
    permissible = work.catalog("permissible_load_n") * work["static_rating_factor"]
    work.put("permissible_load_n", "Permissible load", permissible)
    advice = "cut the load below {permissible_load_n} N"
    work.check("permissible_load", "Permissible load", load, permissible, "N", advice, applies=known(permissible))


def _rating_for_life(work: Worksheet) -> None:
    coarse = np.isin(work["accuracy_grade"], COARSE_GRADES)
    printed = work.catalog("c7_load_factor", coarse)
    factor = work.put("grade_factor", "Accuracy grade, on Ca", np.where(coarse & known(printed), printed, 1))
    text = 'In grade {accuracy_grade} this nut has {grade_factor} of its Ca; accuracy_grade = "C5" gives all of it.'
    work.assume(factor < 1, text)
    rating = factor * work["dynamic_rating_factor"] * work["dynamic_load_n"]
    formula = "{grade_factor} × {dynamic_rating_factor} × {dynamic_load_n}"
    work.put("effective_dynamic_load_n", "Ca in service", rating, formula)


def _mean_with_preload_n(work: Worksheet, cycle: Cycle) -> Values:
    # The half that a load relieves keeps its whole preload here, so that no added load can lengthen the life.
    flanks = [
        life.mean_load_n((life.load_with_preload_n(load, work["preload_n"]) for load in loads), cycle.distances_mm)
        for loads in (cycle.loads_n(1), cycle.loads_n(-1))
    ]
    return np.maximum(*flanks)


def _load_for_life(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    preloaded = (
        work["preload_n"] > 0,
        "the mean load, each F below 2.83 P raised to P × (1 + F / 2.83 P)^1.5; P = {preload_n}",
    )
    work.put("life_load_n", "Mean load with preload", _mean_with_preload_n(work, cycle), "{mean_load_n}", preloaded)
    work.put("load_factor", "Load factor", duty.load_factor or cycle.usual_load_factor)
    work.assume(duty.load_factor is None, "load_factor is not in the duty: taken as {load_factor}, for this speed.")


def _life(work: Worksheet, duty: Duty, cycle: Cycle) -> None:
    share, formula = (
        life.reliability_factor(duty.reliability_percent),
        "(ln({reliability_percent} / 100) / ln 0.9)^(2/3)",
    )
    work.put("reliability_factor", "Reliability factor", share, formula)
    revolutions = share * life.life_rev(work["effective_dynamic_load_n"], work["life_load_n"], work["load_factor"])
    formula = "{reliability_factor} × ({effective_dynamic_load_n} / ({load_factor} × {life_load_n}))³ × 10⁶"
    work.put("life_rev", "Life in revolutions", revolutions, formula)
    hours = life.life_h(revolutions, work["mean_speed_rpm"])
    work.put("life_h", "Life in hours", hours, "{life_rev} / (60 × {mean_speed_rpm})")
    work.put("life_km", "Life in distance", life.life_km(revolutions, work["lead_mm"]), "{life_rev} × {lead_mm} / 10⁶")
    cycles = np.nan if isinstance(duty, SpectrumDuty) else 3600 * hours / cycle.time_s
    work.put("life_cycles", "Life in cycles", cycles, "3600 × {life_h} / {cycle_s}")
    required = work.put("required_life_h", "Life asked for", cycle.hours_of(duty))
    work.given(life_load_percent=100 * (hours / required) ** (1 / 3))
    key = next(key for key in ("life_h", "life_km", "life_cycles") if getattr(duty, key))
    advice = f"lower {key} below {{{key}}}, or the loads below {{life_load_percent}}% of the duty's"
    work.check("life", "Life", required, hours, "h", advice, power=3)


def _limits_of_the_formula(work: Worksheet, cycle: Cycle) -> None:
    advice = "no move makes one turn, so the balls wear one spot and the life formula does not apply; ask the vendor"
    work.refuse("short_stroke", "Stroke of a turn or more", advice, undecided=cycle.longest_run_mm < work["lead_mm"])
    # A cut that opposes gravity relieves the screw, but seldom lasts the whole stroke.
    load = _mean_with_preload_n(work, cycle.without_force) if cycle.without_force else np.nan
    hours = np.where(load > work["life_load_n"], work["life_h"] * (work["life_load_n"] / load) ** 3, np.nan)
    work.put("life_without_force_h", "Life without the working force", hours)
    advice = (
        "it lasts only if the working force relieves it over every whole stroke, and else {life_without_force_h} h; "
        "list the moves, with the force where it acts"
    )
    is_short = (hours < work["required_life_h"]) & (work["life_h"] >= work["required_life_h"])
    work.refuse("life_without_force", "Life without the working force", advice, undecided=is_short)
