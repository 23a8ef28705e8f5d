"""What to order with a screw, and what its motor must deliver."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from ballscrew.sizing.duty import Duty
from ballscrew.sizing.results import Candidate, Part
from ballscrew.sizing.stock import SmallParts
from ballscrew.sizing.worksheet import Worksheet, at
from ballscrew.warehouse.records import Record
from ballscrew_checks.identity import full_name

# By mounting: how many fixed and floating supports it takes.
_SUPPORTS = {"fixed-free": (1, 0), "supported-supported": (1, 1), "fixed-supported": (1, 1), "fixed-fixed": (2, 0)}
_MOTOR = {
    "speed_rpm": "motor_speed_rpm",
    "peak_torque_nm": "peak_needed",
    "rms_torque_nm": "rms_torque_nm",
    "peak_power_w": "peak_power_w",
    "load_inertia_kg_m2": "load_inertia_kg_m2",
    "min_rotor_inertia_kg_m2": "rotor_needed",
    "brake_torque_nm": "required_brake_torque_nm",
    "pulses_per_rev": "required_pulses_per_rev",
}
_BRACKET_PLAY_MM = 0.5
_RAIL_STEP_MM = 10


@dataclass(frozen=True)
class Bill:
    work: Worksheet
    duty: Duty
    parts: SmallParts
    guide_parts: Sequence[Part]

    def materials(self, index: int, code: str | None) -> tuple[Part, ...]:
        products = self.work.products
        model, length = full_name(products["model"][index], products["series"][index]), self.work["shaft_length_mm"]
        screw = Part("screw", products["vendor"][index], model, 1, code, _whole(at(length, index)))
        return screw, *self._supports(index), *self._bracket(index), *self.guide_parts

    def motor(self, index: int) -> dict[str, float | None]:
        return {key: at(self.work.values.get(name), index) for key, name in _MOTOR.items()}

    def _supports(self, index: int) -> Iterator[Part]:
        work, (fixed, floating) = self.work, _SUPPORTS[self.duty.mounting]
        vendor, model, bore = (at(work[f"support_{name}"], index) for name in ("vendor", "model", "bore_mm"))
        if model is None:
            return
        lasts = at(work["support_lasts"], index)
        yield Part("fixed_support", vendor, model, fixed, note=None if lasts else "Not shown to last the axis's life.")
        if floating and (other := floating_partner(self.parts.floating, vendor, model, bore)):
            yield Part("floating_support", vendor, other["model"], floating)
        nuts = [nut for nut in self.parts.lock_nuts if re.match(rf"M{bore:g}(?![\d.])", nut["thread"] or "")]
        if nut := _own_first(nuts, vendor):
            note = f"{nut['thread']}. A support may come with one."
            yield Part("lock_nut", nut["vendor"], nut["model"], fixed, note=note)

    def _bracket(self, index: int) -> Iterator[Part]:
        products = self.work.products
        body, circle = (at(products[name], index) for name in ("nut_diameter_mm", "bolt_circle_mm"))
        if not (body and circle) or at(self.work["is_rotary"], index):
            return
        fitting = [
            bracket
            for bracket in self.parts.brackets
            if bracket["bolt_circle_mm"] == circle and 0 <= (bracket["bore_mm"] or 0) - body <= _BRACKET_PLAY_MM
        ]
        if bracket := _own_first(fitting, products["vendor"][index]):
            note = "Its bore and bolt circle fit; compare the holes on the drawings."
            yield Part("nut_bracket", bracket["vendor"], bracket["model"], 1, note=note)


def floating_partner(floating: Sequence[Record], vendor: str, model: str, bore_mm: float) -> Record | None:
    """The vendor's floating support of the same size whose code is most like the fixed one's, as BF12 is like BK12."""
    size = re.findall(r"\d+", model)
    fitting = [
        unit
        for unit in floating
        if unit["vendor"] == vendor and re.findall(r"\d+", unit["model"]) == size and unit["bore_mm"] <= bore_mm
    ]
    return max(fitting, key=lambda unit: _likeness(unit["model"], model), default=None)


def _likeness(first: str, second: str) -> tuple[bool, float]:
    return first[0] == second[0], SequenceMatcher(None, first, second).ratio()


def guide_parts(duty: Duty, guide: Candidate | None, parts: SmallParts) -> list[Part]:
    """Nothing for a guide that is not shown to pass."""
    if guide is None or duty.guide is None or guide.verdict != "pass":
        return []
    spacing, block_mm = duty.guide.block_spacing_mm, guide.results["block_length_mm"]
    blocks, rails = (4, 2) if spacing else (duty.guide.blocks_in_contact, 1)
    length = None
    if block_mm:
        carriage = spacing + block_mm if spacing else blocks * block_mm
        length = _RAIL_STEP_MM * math.ceil((duty.stroke_mm + carriage) / _RAIL_STEP_MM)
    note = None if spacing else "The duty describes one block's load: order as many as the layout has."
    return [
        Part("guide_block", guide.vendor, guide.model, blocks, note=note),
        Part("rail", guide.vendor, _rail(guide, parts.rails), rails, length_mm=length, note=note),
    ]


def _rail(guide: Candidate, rails: Sequence[Record]) -> str:
    """The listed rail whose code is the start of the block's series, then its size: HG20 for HGH20CA."""
    if block := re.match(r"([A-Z]+)(\d+)", guide.model):
        for rail in (rail for rail in rails if rail["vendor"] == guide.vendor):
            listed = re.fullmatch(r"([A-Z]+)(\d+)", rail["model"])
            if listed and block[1].startswith(listed[1]) and block[2] == listed[2]:
                return str(rail["model"])
    return f"rail for {guide.model}"


def _own_first(parts: Sequence[Record], vendor: str) -> Record | None:
    return min(parts, key=lambda part: part["vendor"] != vendor, default=None)


def _whole(length_mm: float | None) -> int | None:
    return None if length_mm is None else math.ceil(length_mm - 1e-6)
