"""Each law with the factor that a part's neighbouring sizes have, which is far closer than that of any design."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean, median

from ballscrew_checks.evidence.groups import grouped, pairs_of
from ballscrew_checks.parts.comparisons import Comparison
from ballscrew_checks.parts.laws import Law, laws_for
from ballscrew_checks.parts.part import Part
from ballscrew_checks.parts.standards import series_letters

NEAREST_SIZES = 4
FEWEST_SIZES = 3
_FEWEST_FOR_SLOPE = 5
_STEEPEST = 0.6
# A law's own spread counts as this many sizes beside what the series shows.
_ASSUMED_SIZES = 3
# A size that misses by more than this many spreads may be a misprint, and says no more of how the series scatters.
_MOST_SCATTER = 2.5
# How much a factor may drift, as a log ratio, between two sizes of which one is e times the other.
_DRIFT_IN_SPREADS = 1.5
_BEYOND_THE_LAST_SIZE = 1.25
# The range of all known designs, in standard deviations.
_SPREADS_OF_DESIGNS = 5


def series_of(parts: Sequence[Part]) -> list[list[Part]]:
    """By style. The styles that have too few sizes to show a trend are taken together with the like in their table."""
    styles = grouped((part for part in parts if part.size), lambda part: part.style).values()
    long = [style for style in styles if len({part.size for part in style}) >= FEWEST_SIZES]
    rest = (part for style in styles if len({part.size for part in style}) < FEWEST_SIZES for part in style)
    return long + list(grouped(rest, lambda part: (part.row["table_id"], part.build)).values())


def with_neighbours(series: Sequence[Part]) -> Iterator[tuple[Part, Comparison]]:
    factors: dict[Law, dict[Part, float]] = defaultdict(dict)
    for part in series:
        for law in laws_for(part.row.kind.name, part.logs):
            factors[law][part] = law.log_factor(part.logs)
    for law, of_parts in factors.items():
        yield from _by_law(law, of_parts)


def _by_law(law: Law, factors: dict[Part, float]) -> Iterator[tuple[Part, Comparison]]:
    sizes = grouped(factors, lambda part: math.log(part.size or 1))
    if len(sizes) < 2:
        return
    levels = sorted((size, median(factors[part] for part in parts)) for size, parts in sizes.items())
    slope = _slope(levels)
    misses, reaches = {}, {}
    for place, (size, _) in enumerate(levels):
        others = levels[max(place - NEAREST_SIZES, 0) : place] + levels[place + 1 : place + 1 + NEAREST_SIZES]
        nearest = sorted(others, key=lambda other: abs(other[0] - size))[:NEAREST_SIZES]
        expected = _level_at(size, nearest, slope)
        for part in sizes[size]:
            misses[part] = factors[part] - expected
            reaches[part] = _reach(size, [other for other, _ in nearest])
    spreads = _spreads(law.spread, misses)
    is_mixed = len({part.style for part in factors}) > 1
    between_builds = _between_builds(law, factors)
    for parts in sizes.values():
        has_builds = is_mixed or len({tuple(part.logs.values()) for part in parts}) > 1
        least = between_builds if has_builds else law.spread
        for part in parts:
            spread = math.hypot(max(spreads[part] * reaches[part], least), part.rounding_in(law) * 0.7)
            basis = "in the other rows of its table" if is_mixed else "in the nearest sizes of its series"
            yield part, Comparison(law.powers, misses[part], spread, basis)


def _between_builds(law: Law, parts: Iterable[Part]) -> float:
    if law.between_builds and len({series_letters(part.row) for part in parts}) == 1:
        return law.between_builds
    low, high = law.log_span(None)
    return max((high - low) / _SPREADS_OF_DESIGNS, law.spread)


def _slope(levels: Sequence[tuple[float, float]]) -> float:
    if len(levels) < _FEWEST_FOR_SLOPE:
        return 0
    slope = median((second[1] - first[1]) / (second[0] - first[0]) for first, second in pairs_of(levels))
    return min(max(slope, -_STEEPEST), _STEEPEST)


def _level_at(size: float, nearest: Sequence[tuple[float, float]], slope: float) -> float:
    """The median, which a misprint among them does not move. Of two, the nearer counts for more."""
    levels = [level + slope * (size - other) for other, level in nearest]
    if len(nearest) > 2:
        return median(levels)
    return fmean(levels, [1 / abs(size - other) for other, _ in nearest])


def _reach(size: float, neighbours: Sequence[float]) -> float:
    """By how much the spread widens where the neighbours are few, far off, or all on one side."""
    distance = min(abs(size - other) for other in neighbours)
    reach = math.sqrt(0.75 + 1 / len(neighbours) + (_DRIFT_IN_SPREADS * distance) ** 2)
    return reach if min(neighbours) < size < max(neighbours) else reach * _BEYOND_THE_LAST_SIZE


def _spreads(assumed: float, misses: dict[Part, float]) -> dict[Part, float]:
    """For each part, the scatter of the others. In a short series its own misprint would move them all."""
    if len(misses) <= FEWEST_SIZES:
        return dict.fromkeys(misses, assumed)
    most = _MOST_SCATTER * max(assumed, median(map(abs, misses.values())))
    squares = {part: min(abs(miss), most) ** 2 for part, miss in misses.items()}
    total = sum(squares.values()) + _ASSUMED_SIZES * assumed**2
    return {part: math.sqrt((total - own) / (len(misses) - 1 + _ASSUMED_SIZES)) for part, own in squares.items()}
