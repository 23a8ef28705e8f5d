"""A ball screw's fields that follow from its others."""

from ballscrew.extract.derive import Fields, positive
from ballscrew.extract.parse.model_codes import turns_of
from ballscrew_checks.mechanics.geometry import typical_ball_mm


def loaded_turns(record: Fields) -> float | None:
    circuits, coded = record.get("circuits"), positive(record, "code_turns")
    if not isinstance(circuits, str):
        return None
    turns = turns_of(circuits)
    # Some vendors count both halves of a preloaded nut in the table, and one half in the code.
    both_halves = record.get("preloaded") is True and coded is not None and abs(turns - 2 * coded) < 0.01
    return turns / 2 if both_halves or record.get("spacer_balls") is True else turns


def dn_speed_rpm(record: Fields) -> float | None:
    limit, shaft, ball = (positive(record, name) for name in ("dn_limit", "shaft_diameter_mm", "ball_diameter_mm"))
    # The ball circle is under shaft plus ball, so that estimate errs towards a lower speed.
    circle = positive(record, "ball_center_diameter_mm") or (shaft + ball if shaft and ball else None)
    return round(limit / circle, 1) if limit and circle else None


def root_diameter_estimate_mm(record: Fields) -> float | None:
    shaft, lead = positive(record, "shaft_diameter_mm"), positive(record, "lead_mm")
    if positive(record, "root_diameter_mm") or not (shaft and lead):
        return None
    # Where both are printed, the root is at most 0.92 balls under the shaft, so this errs on the thin side.
    ball = positive(record, "ball_diameter_mm") or typical_ball_mm(shaft, lead)
    return max(0.0, round(shaft - ball, 1))
