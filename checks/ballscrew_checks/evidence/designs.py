"""One slip changes one number, so neighbouring sizes whose different figures miss alike are so by design."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from ballscrew_checks.evidence.digits import gap
from ballscrew_checks.evidence.groups import grouped, pairs_of
from ballscrew_checks.evidence.nuts import Nut
from ballscrew_checks.rules.rule import Row

_NEXT_SIZE = math.log(1.35)
# The rounding of a figure of two digits.
_SCALED_WITHIN = 0.015


class Miss(NamedTuple):
    row: Row
    printed: float
    deviation: float
    """Log of printed over expected."""
    position: tuple[float, ...]
    """The logs of the dimensions that make a neighbour."""


def by_design(misses: Iterable[Miss], most: float, alike: float) -> set[Row]:
    """The rows that miss by under `most`, and within `alike` of a neighbour."""
    moderate = sorted((miss for miss in misses if abs(miss.deviation) < most), key=lambda miss: miss.position)
    return {
        miss.row
        for first, second in pairs_of(moderate)
        if _are_neighbours(first, second) and abs(first.deviation - second.deviation) < alike
        for miss in (first, second)
    }


def scaled_alike(nuts: Iterable[Nut], name: str) -> set[Nut]:
    """The nuts whose figure is that of a nut of their series and track with other turns, scaled to their own."""
    printing = (nut for nut in nuts if nut.row.trusted(name))
    tracks = grouped(printing, lambda nut: (nut.family, nut.size, nut.track.ball_diameter_mm))
    return {
        nut
        for track in tracks.values()
        for first, second in pairs_of(track)
        if first.track.loaded_turns != second.track.loaded_turns
        and abs(first.residuals[name] - second.residuals[name]) < _SCALED_WITHIN
        for nut in (first, second)
    }


def _are_neighbours(first: Miss, second: Miss) -> bool:
    distance = max(abs(one - other) for one, other in zip(first.position, second.position, strict=True))
    sizes = {
        (miss.row["nominal_diameter_mm"] or miss.row["shaft_diameter_mm"], miss.row["lead_mm"])
        for miss in (first, second)
    }
    return len(sizes) > 1 and gap(first.printed, second.printed) > 0 and distance < _NEXT_SIZE
