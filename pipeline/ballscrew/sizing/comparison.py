"""Candidates side by side: one line for each thing that a designer weighs."""

from collections.abc import Sequence
from dataclasses import dataclass

from ballscrew.sizing.results import Candidate
from ballscrew.sizing.units import margin_text, readable, unit_of

_RESULTS = {
    "nominal_diameter_mm": "Diameter",
    "lead_mm": "Lead",
    "accuracy_grade": "Grade",
    "preload_n": "Preload",
    "backlash_mm": "Backlash",
    "dynamic_load_n": "Ca",
    "life_h": "Life",
    "static_safety": "Static safety",
    "positioning_error_mm": "Positioning error",
    "axial_rigidity_n_per_um": "Rigidity",
    "sag_mm": "Sag",
    "shaft_length_mm": "Shaft length",
    "nut_length_mm": "Nut length",
    "motor_speed_rpm": "Motor speed",
    "peak_torque_nm": "Peak torque",
    "rms_torque_nm": "RMS torque",
    "support_unit": "Support unit",
    "rank_points": "Points",
}


@dataclass(frozen=True)
class Aspect:
    label: str
    texts: tuple[str, ...]
    """One for each candidate."""

    @property
    def differs(self) -> bool:
        return len(set(self.texts)) > 1


def compare(candidates: Sequence[Candidate]) -> list[Aspect]:
    aspects = [
        Aspect("Verdict", tuple(each.verdict for each in candidates)),
        Aspect("Order code", tuple(each.order_code or "" for each in candidates)),
    ]
    for name, label in _RESULTS.items():
        texts = tuple(readable(each.results[name], unit_of(name)) for each in candidates)
        aspects.append(Aspect(", ".join(filter(None, (label, unit_of(name)))), texts))
    checks = [{check.name: check for check in each.checks} for each in candidates]
    for name, check in {name: check for own in checks for name, check in own.items()}.items():
        texts = tuple(_margin(own[name].margin, own[name].verdict) if name in own else "" for own in checks)
        aspects.append(
            Aspect(
                f"Margin: {check.label[0].lower()}{check.label[1:]}"
                if check.label[1].islower()
                else f"Margin: {check.label}",
                texts,
            )
        )
    aspects.append(Aspect("Flags", tuple(str(len(each.flags) or "") for each in candidates)))
    return [aspect for aspect in aspects if any(aspect.texts)]


def _margin(margin: float | None, verdict: str) -> str:
    return " ".join(filter(None, (margin_text(margin), verdict if verdict != "pass" or margin is None else None)))
