"""What the formulas share by which a kind derives fields from others. A correction runs those again."""

import math
from collections.abc import Mapping

# Life goes with the cube of the rating, so twice the distance is the cube root of two less load.
RATING_50_OVER_100_KM = 2 ** (1 / 3)
# On rollers it goes with the power 10/3, for which ISO 14728-1 gives this factor.
ROLLER_RATING_50_OVER_100_KM = 1.23

Fields = Mapping[str, object]


def rating_ratio(record: Fields) -> float:
    """The ratio that a guide's two ratings were converted by: that of balls, unless they show that of rollers."""
    shorter, longer = positive(record, "dynamic_load_n"), positive(record, "dynamic_load_100km_n")
    is_on_rollers = shorter and longer and math.isclose(shorter / longer, ROLLER_RATING_50_OVER_100_KM, rel_tol=1e-3)
    return ROLLER_RATING_50_OVER_100_KM if is_on_rollers else RATING_50_OVER_100_KM


def positive(record: Fields, name: str) -> float | None:
    value = record.get(name)
    return float(value) if isinstance(value, int | float) and value > 0 else None
