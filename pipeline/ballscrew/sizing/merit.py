"""The orders in which the screws of one verdict can be ranked."""

import numpy as np

from ballscrew.sizing.cycle import Cycle
from ballscrew.sizing.duty import Duty
from ballscrew.sizing.grades import COARSE_GRADES, GRADES
from ballscrew.sizing.order_codes import have_order_codes
from ballscrew.sizing.worksheet import Worksheet, known
from ballscrew_checks.mechanics.values import Values

ORDERS = {
    "practical": "thin, coarse in grade, rolled or stocked, with a plain flanged nut, a fine lead, some margin, "
    "sound data and an order code; preloaded "
    "where backlash matters",
    "size": "smallest first",
    "life": "longest life first",
    "margin": "greatest least margin first",
    "rigidity": "stiffest first",
}
# In points, where one point is the step from one standard diameter to the next. They are a designer's judgement.
_DIAMETER_STEP = 1.25
_GRADE_POINTS = {"C10": 0, "C8": 0.05, "C7": 0.1, "C5": 0.6, "C3": 1.1, "C2": 1.6, "C1": 2.2, "C0": 3.0}
_GROUND_TO_ORDER, _PEELED, _PROCESS_UNSTATED = 1.0, 0.4, 0.1
_NEEDLESS_PRELOAD, _WANTED_PRELOAD, _ROTARY_NUT = 0.7, 2.5, 4.0
_NO_FLANGE = 0.4
_PER_DOUBLED_LEAD = 1.0
# No margin at all costs a point, and this margin nothing.
_COMFORTABLE_MARGIN = 1.2
_FLAGGED, _UNVERIFIED, _NO_LASTING_SUPPORT, _NO_ORDER_CODE = 0.6, 0.3, 0.3, 1.2
# Wear soon opens a clearance as small as this, and only a preload keeps it shut.
_TIGHT_BACKLASH_MM = 0.01


def sort_keys(work: Worksheet, duty: Duty, cycle: Cycle) -> list[Values]:
    """Earlier ones weigh more, and smaller comes first."""
    sizes = [work[name] for name in ("nominal_diameter_mm", "dynamic_load_n", "nut_length_mm")]
    # Of two that are otherwise alike, the rolled one costs less.
    sizes.append(work.products["process"] != "rolled")
    governing = [np.where(limit.applies, limit.margin, np.inf) for limit in work.limits if limit.governs]
    least_margin = np.fmin.reduce(governing)
    first = {
        "practical": [np.round(_points(work, duty, cycle, least_margin), 6)],
        "size": [],
        "life": [-work["life_h"]],
        "margin": [-least_margin],
        "rigidity": [-work["axial_rigidity_n_per_um"]],
    }
    return [*first[duty.rank_by], *sizes]


def _points(work: Worksheet, duty: Duty, cycle: Cycle, least_margin: Values) -> Values:
    work.section = "Ranking"
    products, grade = work.products, work["accuracy_grade"]
    is_unstated = ~products["process"].astype(bool)
    is_ground = (products["process"] == "ground") | (is_unstated & ~np.isin(grade, COARSE_GRADES))
    has_no_flange = known(products["nut_diameter_mm"]) & ~known(products["flange_diameter_mm"])
    terms = {
        "diameter_points": np.log(work["nominal_diameter_mm"]) / np.log(_DIAMETER_STEP),
        "lead_points": _PER_DOUBLED_LEAD * np.log2(work["lead_mm"]),
        "grade_points": sum(_GRADE_POINTS[each] * (grade == each) for each in GRADES),
        "making_points": _GROUND_TO_ORDER * (is_ground & ~products["is_stocked"])
        + _PEELED * (products["process"] == "peeled")
        + _PROCESS_UNSTATED * is_unstated,
        "nut_points": _preload_points(work, duty, cycle) + _ROTARY_NUT * work["is_rotary"] + _NO_FLANGE * has_no_flange,
        "margin_points": np.clip((_COMFORTABLE_MARGIN - least_margin) / (_COMFORTABLE_MARGIN - 1), 0, 1),
        "data_points": _FLAGGED * (products["status"] != "ok") + _UNVERIFIED * (products["verified"] != 1),
        "supply_points": _NO_LASTING_SUPPORT * ~(work["support_lasts"] | work["is_rotary"])
        + _NO_ORDER_CODE * ~have_order_codes(work),
    }
    work.given(**terms)
    total = sum(terms.values())
    work.put("rank_points", "Points, fewest first", total, " + ".join(f"{{{name}}}" for name in terms))
    return np.where(known(total), total, np.inf)


def _preload_points(work: Worksheet, duty: Duty, cycle: Cycle) -> Values:
    is_tight = duty.backlash_mm is not None and duty.backlash_mm <= _TIGHT_BACKLASH_MM
    is_positioned_both_ways = duty.approach == "both-ways" and duty.positioning_accuracy_mm is not None
    backlash_matters = cycle.reverses and (is_tight or is_positioned_both_ways)
    if backlash_matters or duty.preload_n or duty.preload_percent:
        return _WANTED_PRELOAD * (work["axial_clearance_mm"] != 0)
    return _NEEDLESS_PRELOAD * work["is_preloaded"]
