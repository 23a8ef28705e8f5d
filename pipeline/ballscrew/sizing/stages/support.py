"""Choose the fixed-side support unit: the smallest that fits the shaft, carries the load and lasts."""

from collections import defaultdict

import numpy as np

from ballscrew.sizing.duty import Duty
from ballscrew.sizing.worksheet import Columns, Worksheet, either, known
from ballscrew_checks.mechanics import life
from ballscrew_checks.mechanics.values import Values

# From the recommended shaft ends in the shipped catalogs: the bore is at least 0.6 of the screw's diameter,
# and the driven end at least 0.75 of the bore.
LEAST_BORE_IN_DIAMETERS = 0.6
_DRIVEN_END_IN_BORES = 0.75
# The shipped units that print both are allowed at least 0.42 of their dynamic rating.
_LEAST_LIMIT_IN_DYNAMIC_RATINGS = 0.4
_NUMBERS = ("bore_mm", "limit_n", "dynamic_load_n", "min_screw_diameter_mm", "max_screw_diameter_mm")


def choose_support(work: Worksheet, duty: Duty, supports: Columns) -> None:
    work.section = "Support unit"
    units = _rated(duty, supports)
    # Two fixed ends also carry what the shaft pushes or pulls with.
    force = work["built_in_force_n"] + np.zeros(work.count)
    work.given(support_load_n=work["max_axial_load_n"] + force, support_mean_load_n=work["mean_load_n"] + force)
    # A rotary nut turns in a bearing of its own, on a shaft that is clamped.
    needs_one = ~work["is_rotary"]
    choice = np.where(needs_one, _choose(work, duty, units), -1)
    found, lacking = choice >= 0, (choice < 0) & needs_one
    # The appended blank is what a choice of -1 picks.
    unit = {name: np.append(column, _blank(column))[choice] for name, column in units.items()}
    work.given(
        support_product_id=unit["product_id"],
        support_dynamic_load_n=unit["dynamic_load_n"],
        unit_rigidity_n_per_um=unit["rigidity_n_per_um"],
        **{f"support_{name}": unit[name] for name in ("vendor", "model", "length_mm", "height_mm")},
    )
    work.put("support_unit", "Support unit, fixed side", unit["name"])
    work.put("support_bore_mm", "Its bore", unit["bore_mm"])
    estimated = unit["limit_is_estimated"] == 1
    work.put("support_load_limit_n", "Its permissible axial load", unit["limit_n"], "", (estimated, "estimated"))
    work.assume(
        estimated, "{support_unit} has no static rating in the catalog: estimated to carry {support_load_limit_n} N."
    )
    none_fits = (
        "listed support unit carries {support_load_n} N, fits under this thread and leaves a driven end of "
        "{min_shaft_end_diameter_mm} mm"
    )
    formula = (
        "{reliability_factor} × ({support_dynamic_load_n} / ({load_factor} × {support_mean_load_n}))³ × 10⁶ "
        "/ (60 × {mean_speed_rpm})"
    )
    hours = work.put("support_life_h", "Its life", _life_h(work, unit["dynamic_load_n"], slice(None)), formula)
    required = work["required_life_h"]
    work.given(support_lasts=hours >= required)
    if duty.require_support_unit:
        advice = f"no {none_fits}"
        work.refuse(
            "support_unit", "Support unit", advice, failed=lacking & bool(len(units["name"])), undecided=lacking
        )
        advice = "lower life_h below {support_life_h}, which {support_unit} reaches"
        work.check("support_life", "Life of the support unit", required, hours, "h", advice, applies=found, power=3)
    else:
        work.assume(lacking, f"No {none_fits}: design the bearings.")
        work.assume(
            hours < required,
            "{support_unit} carries the load but lasts {support_life_h} h: plan a stronger bearing.",
        )
        work.assume(
            found & ~known(hours), "{support_unit} has no dynamic rating in the catalog: its life is not known."
        )


def _blank(column: Values) -> Values:
    return None if column.dtype == object else np.nan


def _life_h(work: Worksheet, dynamic_load_n: Values, screws: Values) -> Values:
    revolutions = life.life_rev(dynamic_load_n, work["support_mean_load_n"][screws], work["load_factor"])
    return work["reliability_factor"] * life.life_h(revolutions, work["mean_speed_rpm"][screws])


def _rated(duty: Duty, supports: Columns) -> Columns:
    """The units with their load limit."""
    printed = either(supports["permissible_load_n"], supports["static_load_n"] / duty.static_safety_factor)
    limit = either(printed, _LEAST_LIMIT_IN_DYNAMIC_RATINGS * supports["dynamic_load_n"])
    names = supports["vendor"] + " " + supports["model"]
    worked = {"limit_n": limit, "limit_is_estimated": ~known(printed)}
    return {**supports, "name": names, **worked}


def _choose(work: Worksheet, duty: Duty, units: Columns) -> Values:
    """An index into `units` for each screw, or -1. A vendor's own unit comes first, unless only another's lasts."""
    choice, lasts = np.full(work.count, -1), np.zeros(work.count, bool)
    carrying = np.flatnonzero(units["limit_n"] >= work["max_axial_load_n"])
    own_units = _by_vendor(units["vendor"], carrying)
    for vendor, screws in _by_vendor(work.products["vendor"], np.arange(work.count)).items():
        choice[screws], lasts[screws] = _best(work, duty, np.array(screws), units, own_units.get(vendor, []))
    # Vendors copy each other's units; one of each is enough, and keeps the work in step with the screws.
    numbers = np.nan_to_num([units[name][carrying] for name in _NUMBERS]).T
    distinct = carrying[np.sort(np.unique(numbers, axis=0, return_index=True)[1])]
    wanting = np.flatnonzero(~lasts)
    other, other_lasts = _best(work, duty, wanting, units, distinct.tolist())
    choice[wanting] = np.where(other_lasts | (choice[wanting] < 0), other, choice[wanting])
    return choice


def _best(work: Worksheet, duty: Duty, screws: Values, units: Columns, among: list[int]) -> tuple[Values, Values]:
    """The first unit that fits and lasts, or else the longest-lived that fits; and whether it lasts."""
    if not among:
        return np.full(len(screws), -1), np.zeros(len(screws), bool)
    bore, least, most = (units[name][among] for name in ("bore_mm", "min_screw_diameter_mm", "max_screw_diameter_mm"))
    diameter, root, load, end = (
        work[name][screws, None]
        for name in ("nominal_diameter_mm", "root_diameter_mm", "support_load_n", "min_shaft_end_diameter_mm")
    )
    listed = (least <= diameter) & (diameter <= either(most, least))
    # The bearing sits on a journal that is turned down from the thread's root.
    fits = (units["limit_n"][among] >= load) & (bore <= root) & (listed | (bore >= LEAST_BORE_IN_DIAMETERS * diameter))
    fits &= bore >= duty.shaft_end_diameter_mm if duty.shaft_end_diameter_mm else _DRIVEN_END_IN_BORES * bore >= end
    reach = np.nan_to_num(
        np.minimum(_life_h(work, units["dynamic_load_n"][among], screws[:, None]) / work["required_life_h"], 1)
    )
    score = np.where(fits, reach + (listed & (reach >= 1)), -1)
    best = score.max(axis=1)
    return np.where(best >= 0, np.array(among)[score.argmax(axis=1)], -1), best >= 1


def _by_vendor(vendors: Values, indexes: Values) -> dict[str, list[int]]:
    grouped = defaultdict(list)
    for index, vendor in zip(indexes.tolist(), vendors[indexes], strict=True):
        grouped[vendor].append(index)
    return grouped
