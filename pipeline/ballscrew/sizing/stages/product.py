"""The catalog's values, safe estimates for those that it lacks, and the limits on size."""

import numpy as np

from ballscrew.sizing.duty import Duty
from ballscrew.sizing.worksheet import Worksheet, either, known
from ballscrew_checks.mechanics.geometry import shaft_inertia_kg_cm2_per_mm
from ballscrew_checks.mechanics.values import Values

# Bounds, not typical values. Of 843 rows that print a root diameter, none has a groove deeper than both of these:
_DEEPEST_GROOVE_IN_DIAMETERS = 0.25
_DEEPEST_GROOVE_IN_LEADS = 0.8
# Of the 90 that also print the ball, the root is at most 0.92 balls under the shaft and 1.16 under the ball circle.
_ROOT_UNDER_BALL_CIRCLE_IN_BALLS = 1.16
# On all 843, the ball circle is at most 0.32 balls over the shaft.
_BALL_CIRCLE_OVER_SHAFT_IN_BALLS = 0.5
# And the shallowest groove takes 0.73 balls off the shaft, or 0.056 of its diameter.
_SHALLOWEST_GROOVE_IN_BALLS = 0.7
_SHALLOWEST_GROOVE_IN_DIAMETERS = 0.05
# The longest nuts in the shipped catalogs are under 8 shaft diameters.
_LONGEST_NUT_IN_DIAMETERS = 8
# The selection examples in those catalogs allow 5 to 6 diameters for the two machined ends.
_SHAFT_ENDS_IN_DIAMETERS = 6


def read_product(work: Worksheet, duty: Duty) -> None:
    work.section = "Product"
    shaft = work.catalog("shaft_diameter_mm")
    nominal = work.catalog("nominal_diameter_mm", ~known(shaft))
    work.put("nominal_diameter_mm", "Nominal diameter", either(nominal, shaft))
    work.put("lead_mm", "Lead", work.catalog("lead_mm"))
    work.put("dynamic_load_n", "Dynamic rating, Ca", work.catalog("dynamic_load_n"))
    work.put("static_load_n", "Static rating, C0a", work.catalog("static_load_n"))
    work.given(shaft_diameter_mm=either(shaft, nominal))
    is_rotary = known(work.catalog("nut_inertia_kg_cm2")) | known(work.catalog("bearing_dynamic_load_n"))
    work.given(is_preloaded=work.catalog("preloaded") == 1, is_rotary=is_rotary)
    _groove(work, shaft_is_printed=known(shaft))
    _shaft(work, duty)
    _size_limits(work, duty)


def _groove(work: Worksheet, shaft_is_printed: Values) -> None:
    shaft = work["shaft_diameter_mm"]
    root, circle = work.catalog("root_diameter_mm"), work.catalog("ball_center_diameter_mm")
    printed_ball = work.catalog("ball_diameter_mm", ~known(root) | ~known(circle))
    largest_ball = np.fmin(_DEEPEST_GROOVE_IN_DIAMETERS * shaft, _DEEPEST_GROOVE_IN_LEADS * work["lead_mm"])
    ball = either(printed_ball, largest_ball)
    # A nominal diameter with no shaft diameter beside it may be the ball circle.
    under_circle = either(circle, shaft) - _ROOT_UNDER_BALL_CIRCLE_IN_BALLS * ball
    least_root = np.where(shaft_is_printed, shaft - ball, under_circle)
    _estimate(work, "root_diameter_mm", "Root diameter", least_root, "{root_diameter_mm} mm, under a deep groove")
    text = "{ball_center_diameter_mm} mm, half a ball over the shaft"
    _estimate(work, "ball_center_diameter_mm", "Ball circle", shaft + _BALL_CIRCLE_OVER_SHAFT_IN_BALLS * ball, text)
    # The other ends of those ranges: a shortfall is certain only if it remains there.
    shallowest = either(_SHALLOWEST_GROOVE_IN_BALLS * printed_ball, _SHALLOWEST_GROOVE_IN_DIAMETERS * shaft)
    work.given(
        root_gain=either(root, shaft - shallowest) / work["root_diameter_mm"],
        least_ball_circle_mm=either(circle, shaft),
    )


def _shaft(work: Worksheet, duty: Duty) -> None:
    shaft = work["shaft_diameter_mm"]
    text = "{shaft_inertia_kg_cm2_per_mm} kg·cm²/mm, that of a solid steel bar"
    _estimate(work, "shaft_inertia_kg_cm2_per_mm", "Shaft inertia", shaft_inertia_kg_cm2_per_mm(shaft), text)
    nut_is_printed = known(work.catalog("nut_length_mm"))
    _estimate(work, "nut_length_mm", "Nut length", _LONGEST_NUT_IN_DIAMETERS * shaft, "{nut_length_mm} mm, a long nut")
    thread = duty.stroke_mm + work["nut_length_mm"]
    work.given(thread_mm=thread)
    is_stocked = work.products["is_stocked"]
    # Which item that is, is settled with the grade.
    stocked = (is_stocked, "that of the stock item")
    if duty.shaft_length_mm is None:
        shortest = work.catalog("min_shaft_length_mm")
        length = np.maximum(duty.span_mm, thread) + _SHAFT_ENDS_IN_DIAMETERS * shaft
        formula = (
            f"max({{span_mm}}, {{stroke_mm}} + {{nut_length_mm}}) + {_SHAFT_ENDS_IN_DIAMETERS} × {{shaft_diameter_mm}}"
        )
        work.put(
            "shaft_length_mm",
            "Shaft length",
            np.fmax(length, shortest),
            formula,
            stocked,
            (shortest > length, "the shortest made"),
        )
        work.assume(~is_stocked, "shaft_length_mm is not in the duty: taken as {shaft_length_mm} mm with both ends.")
    else:
        work.put("shaft_length_mm", "Shaft length", duty.shaft_length_mm, "", stocked)
        shortest, advice = work.catalog("min_shaft_length_mm"), "raise shaft_length_mm to {min_shaft_length_mm}"
        work.check(
            "shortest_shaft",
            "Shortest shaft made",
            shortest,
            duty.shaft_length_mm,
            "mm",
            advice,
            applies=known(shortest),
            governs=False,
        )
        advice = "raise shaft_length_mm above {thread_mm}, the stroke and the nut, and add the ends"
        label, length = "Stroke and nut within the shaft", duty.shaft_length_mm
        work.check(
            "nut_travel",
            label,
            thread,
            length,
            "mm",
            advice,
            applies=~is_stocked,
            doubtful=~nut_is_printed,
            governs=False,
        )


def _estimate(work: Worksheet, field: str, label: str, estimate: Values, text: str) -> None:
    printed = work.catalog(field)
    work.put(field, label, either(printed, estimate), "", (~known(printed), "estimated"))
    work.assume(~known(printed), f"{field} is not in the catalog: estimated as {text}.")


def _size_limits(work: Worksheet, duty: Duty) -> None:
    for name, field in (("diameter", "nominal_diameter_mm"), ("lead", "lead_mm")):
        least, most, value = getattr(duty, f"min_{name}_mm"), getattr(duty, f"max_{name}_mm"), work[field]
        work.check(
            f"min_{name}", f"Least {name}", least, value, "mm", f"lower min_{name}_mm to {{{field}}}", governs=False
        )
        work.check(
            f"max_{name}", f"Greatest {name}", value, most, "mm", f"raise max_{name}_mm to {{{field}}}", governs=False
        )
    for name in ("nut_diameter", "nut_length", "flange_diameter"):
        if (room := getattr(duty, f"max_{name}_mm")) is not None:
            size = work.catalog(f"{name}_mm") if name == "nut_length" else _across(work, name)
            work.given(**{f"{name}_room_mm": size})
            label, advice = f"Room for the {name.replace('_', ' ')}", f"raise max_{name}_mm to {{{name}_room_mm}}"
            work.check(name, label, size, room, "mm", advice, governs=False)
    if duty.process:
        unstated = work.products["process"] != duty.process
        work.refuse("process", "Process", f"the catalog does not say whether it is {duty.process}", undecided=unstated)


def _across(work: Worksheet, name: str) -> Values:
    """The diameter of a round nut or flange. A square nut has no flange, and needs room for its diagonal."""
    diameter = work.catalog(f"{name}_mm")
    square = ~known(diameter)
    return either(diameter, np.hypot(work.catalog("nut_width_mm", square), work.catalog("nut_height_mm", square)))
