"""Fields that follow from other fields. A correction runs these again."""

import math
from collections.abc import Mapping

from ballscrew.extract.parse.model_codes import turns_of
from ballscrew.extract.parse.numbers import numbers_in
from ballscrew_checks.mechanics.geometry import typical_ball_mm

# Life goes with the cube of the rating, so twice the distance is the cube root of two less load.
RATING_50_OVER_100_KM = 2 ** (1 / 3)
# On rollers it goes with the power 10/3, for which ISO 14728-1 gives this factor.
ROLLER_RATING_50_OVER_100_KM = 1.23


def derived(kind: str, record: Mapping[str, object], ratio: float = RATING_50_OVER_100_KM) -> dict[str, float]:
    """The values that the record's other fields imply. `ratio` is that of a guide's ratings for 50 and 100 km."""
    if kind == "ball_screws":
        found = {"loaded_turns": _loaded_turns(record), "dn_speed_rpm": _dn_speed_rpm(record)}
        found["root_diameter_estimate_mm"] = _root_diameter_estimate_mm(record)
    elif kind == "linear_guides":
        rating = _number(record, "dynamic_load_n")
        found = {"dynamic_load_100km_n": rating and round(rating / ratio, 1)}
    elif kind == "support_units":
        diameters = numbers_in(str(record.get("screw_diameters") or ""))
        found = {
            "min_screw_diameter_mm": min(diameters, default=None),
            "max_screw_diameter_mm": max(diameters, default=None),
        }
    else:
        found = {}
    return {name: value for name, value in found.items() if value}


def rating_ratio(record: Mapping[str, object]) -> float:
    """The ratio that a guide's two ratings were converted by: that of balls, unless they show that of rollers."""
    shorter, longer = _number(record, "dynamic_load_n"), _number(record, "dynamic_load_100km_n")
    is_on_rollers = shorter and longer and math.isclose(shorter / longer, ROLLER_RATING_50_OVER_100_KM, rel_tol=1e-3)
    return ROLLER_RATING_50_OVER_100_KM if is_on_rollers else RATING_50_OVER_100_KM


def _loaded_turns(record: Mapping[str, object]) -> float | None:
    circuits, coded = record.get("circuits"), _number(record, "code_turns")
    if not isinstance(circuits, str):
        return None
    turns = turns_of(circuits)
    # Some vendors count both halves of a preloaded nut in the table, and one half in the code.
    both_halves = record.get("preloaded") is True and coded is not None and abs(turns - 2 * coded) < 0.01
    return turns / 2 if both_halves or record.get("spacer_balls") is True else turns


def _dn_speed_rpm(record: Mapping[str, object]) -> float | None:
    limit, shaft, ball = (_number(record, name) for name in ("dn_limit", "shaft_diameter_mm", "ball_diameter_mm"))
    # The ball circle is under shaft plus ball, so that estimate errs towards a lower speed.
    circle = _number(record, "ball_center_diameter_mm") or (shaft + ball if shaft and ball else None)
    return round(limit / circle, 1) if limit and circle else None


def _root_diameter_estimate_mm(record: Mapping[str, object]) -> float | None:
    shaft, lead = _number(record, "shaft_diameter_mm"), _number(record, "lead_mm")
    if _number(record, "root_diameter_mm") or not (shaft and lead):
        return None
    # Where both are printed, the root is at most 0.92 balls under the shaft, so this errs on the thin side.
    ball = _number(record, "ball_diameter_mm") or typical_ball_mm(shaft, lead)
    return max(0.0, round(shaft - ball, 1))


def _number(record: Mapping[str, object], name: str) -> float | None:
    value = record.get(name)
    return float(value) if isinstance(value, int | float) and value > 0 else None
