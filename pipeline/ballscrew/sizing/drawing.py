"""The shaft with its ends, supports and nut, to scale: the geometry of the sheet's drawing, in millimetres."""

from dataclasses import dataclass

from ballscrew.sizing.bill import floating_partner
from ballscrew.sizing.ranking import Sizing
from ballscrew.sizing.results import Candidate
from ballscrew.sizing.units import number_text
from ballscrew.sizing.worksheet import at
from ballscrew.warehouse.records import Record

# Usual proportions in shaft diameters, for what the catalogs do not print. Such parts are drawn dashed.
_NUT, _FLANGE_WIDTH = 1.8, 0.5
_JOURNAL, _JOURNAL_LENGTH, _DRIVE, _DRIVE_LENGTH, _FLOATING_LENGTH = 0.7, 2.3, 0.55, 1.0, 0.7
_SUPPORT_HEIGHT, _SUPPORT_LENGTH = 2.6, 1.4
_LETTERS_PER_WIDTH = 75


@dataclass(frozen=True)
class Body:
    """A rectangle about the shaft's axis."""

    role: str
    start: float
    length: float
    height: float
    is_estimated: bool = False
    label: str = ""


@dataclass(frozen=True)
class Dimension:
    label: str
    start: float
    length: float


@dataclass(frozen=True)
class Drawing:
    length: float
    bodies: list[Body]
    dimensions: list[Dimension]
    notes: list[str]

    @property
    def half_height(self) -> float:
        return max(body.height for body in self.bodies) / 2

    @property
    def letter(self) -> float:
        return self.length / _LETTERS_PER_WIDTH


def draw_shaft(sizing: Sizing, candidate: Candidate) -> Drawing | None:
    """None if the catalog lacks the diameter."""
    results, mounting = candidate.results, sizing.duty.mounting
    diameter, length = results["nominal_diameter_mm"], results["shaft_length_mm"]
    if not (diameter and length):
        return None
    work, index = sizing.candidates.work, sizing.candidates.index_of(candidate)
    product = {name: at(column, index) for name, column in work.products.items()}
    fixed = {
        name: at(work[f"support_{name}"], index) for name in ("vendor", "model", "bore_mm", "length_mm", "height_mm")
    }
    floating = fixed["model"] and floating_partner(
        sizing.parts.floating, fixed["vendor"], fixed["model"], fixed["bore_mm"]
    )
    is_rotary = at(work["is_rotary"], index)
    near = _end(sizing, fixed, diameter, is_fixed=True, is_driven=not is_rotary)
    far: list[Body] = []
    if mounting != "fixed-free":
        is_fixed = mounting == "fixed-fixed"
        far = _end(sizing, fixed if is_fixed else floating or {}, diameter, is_fixed=is_fixed, is_driven=False)
    start, end = _extent(near), length - _extent(far)
    far = [
        Body(each.role, length - each.start - each.length, each.length, each.height, each.is_estimated, each.label)
        for each in far
    ]
    stroke, nut_length = sizing.duty.stroke_mm, results["nut_length_mm"]
    spare = end - start - stroke - nut_length
    first = start + max(spare, 0) / 2
    nuts = [
        *_nut(product, diameter, nut_length, first, "nut"),
        *_nut(product, diameter, nut_length, first + stroke, "ghost"),
    ]
    thread = Body("thread", start, max(end - start, 0), diameter)
    dimensions = [
        Dimension(f"stroke {number_text(stroke)}", first, stroke),
        Dimension(
            f"thread {number_text(thread.length)}, Ø{number_text(diameter)} × {number_text(results['lead_mm'] or 0)}",
            start,
            thread.length,
        ),
        Dimension(f"overall {number_text(length)}", 0, length),
    ]
    notes = [
        f"{each.label}: Ø{number_text(each.height)} × {number_text(each.length)}"
        for each in (*near, *far)
        if each.role == "end" and not each.is_estimated
    ]
    notes.append(f"nut length {number_text(nut_length)}")
    notes.append(
        f"overrun {number_text(spare / 2)} at each end"
        if spare >= 0
        else f"the ends as drawn leave the thread {number_text(-spare)} short"
    )
    return Drawing(length, [thread, *near, *far, *nuts], dimensions, notes)


def _extent(end: list[Body]) -> float:
    return max((body.start + body.length for body in end if body.role == "end"), default=0)


def _end(sizing: Sizing, support: Record, diameter: float, *, is_fixed: bool, is_driven: bool) -> list[Body]:
    """From the tip of the shaft inward."""
    named = (support.get("vendor"), support.get("model"))
    listed = next((end for end in sizing.parts.shaft_ends if (end["vendor"], end["model"]) == named), {})
    bodies, start = [], 0.0
    if is_driven:
        width, start = (
            sizing.duty.shaft_end_diameter_mm or listed.get("drive_diameter_mm"),
            listed.get("drive_length_mm") or _DRIVE_LENGTH * diameter,
        )
        bodies.append(
            Body("end", 0, start, width or _DRIVE * diameter, not listed.get("drive_length_mm"), "coupling seat")
        )
    printed = listed.get("journal_length_mm")
    journal = printed or (_JOURNAL_LENGTH if is_fixed else _FLOATING_LENGTH) * diameter
    label = " ".join(filter(None, ("fixed journal" if is_fixed else "floating journal", listed.get("thread"))))
    bodies.append(Body("end", start, journal, support.get("bore_mm") or _JOURNAL * diameter, not printed, label))
    width = min(support.get("length_mm") or _SUPPORT_LENGTH * diameter, journal)
    height = support.get("height_mm") or _SUPPORT_HEIGHT * diameter
    return [
        Body(
            "support", start + journal - width, width, height, not support.get("height_mm"), support.get("model") or ""
        ),
        *bodies,
    ]


def _nut(product: Record, diameter: float, length: float, start: float, role: str) -> list[Body]:
    across = product["nut_diameter_mm"] or product["nut_height_mm"]
    bodies = [Body(role, start, length, across or _NUT * diameter, not (across and product["nut_length_mm"]))]
    if flange := product["flange_diameter_mm"]:
        width = product["flange_thickness_mm"]
        bodies.append(Body(role, start, min(width or _FLANGE_WIDTH * diameter, length), flange, not width))
    return bodies
