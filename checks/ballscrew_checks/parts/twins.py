"""A part beside those of its size in other series: the catalog's own, and the trade's standard ones.

Two series that print a figure alike in their other sizes should do so in this one, if its other figures agree too.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.parts.comparisons import ALIKE, WithTwin
from ballscrew_checks.parts.laws import BALL_ROWS, BORE, LARGEST_SCREW, MASSES, SIZE, SMALLEST_SCREW
from ballscrew_checks.parts.part import Part
from ballscrew_checks.parts.standards import standards

# Two series share a figure if it agrees in this share of their other sizes.
_SHARED = 0.7
_FEWEST_SIZES = 2
# The chance that one size alone differs by design, before any other size has borne the likeness out.
_CHANCE_OF_DESIGN, _LEAST_CHANCE = 0.15, 0.005
# Vendors' masses of one standard part differ with the cage and the seals.
_TOLERANCES = dict.fromkeys(MASSES, 0.08)
_TOLERANCE_IN_SPREADS = 1.5
# How many times smaller the chance of another design is where a second series prints the same.
_SECONDED = 3
# Any two parts of one size have these alike, so they show no likeness.
_ALIKE_IN_ANY = {BORE, BALL_ROWS}
# Keeps the cost linear in a catalog of hundreds of series. The shipped ones have up to 45 of one size.
_MOST_TWINS = 48
# Which screws a support is sold for is the vendor's advice, and differs between like supports.
_UNSHARED = (SIZE, SMALLEST_SCREW, LARGEST_SCREW)
_ONE_SIZE = 0.002


@dataclass(frozen=True, eq=False)
class Relative:
    series: object
    name: str
    logs: Mapping[str, float]
    table_id: object = None
    is_standard: bool = False


class Pair(NamedTuple):
    """A part beside one relative."""

    relative: Relative
    gaps: dict[str, float]
    differing: set[str]


@dataclass
class Likeness:
    """Of two series: by field, the sizes in which both print it and those in which they differ."""

    compared: Counter[str]
    differing: Counter[str]

    def chance_of_design(self, name: str, pair: Pair) -> float | None:
        """That this size alone differs in the field, going by the others. None if the series do not share it."""
        others, unlike = self.compared[name] - 1, self.differing[name] - (name in pair.differing)
        if unlike > (1 - _SHARED) * others or (others < _FEWEST_SIZES and not pair.relative.is_standard):
            return None
        return max((unlike + _CHANCE_OF_DESIGN) / (others + 1), _LEAST_CHANCE)


def with_twins(parts: Sequence[Part], wanted: Sequence[Part]) -> Iterator[tuple[Part, WithTwin]]:
    """For the `wanted` parts, which are whole styles: each field against the twin that is nearest in it."""
    relatives = {size: _relatives(of_size) for size, of_size in grouped(parts, _size_key).items()}
    for style in grouped((part for part in wanted if part.size), lambda part: part.style).values():
        pairs = [(part, pair) for part in style for pair in _pairs(part, relatives[_size_key(part)])]
        twins = defaultdict(list)
        for with_series in grouped(pairs, lambda each: each[1].relative.series).values():
            likeness = Likeness(
                Counter(name for _, pair in with_series for name in pair.gaps),
                Counter(name for _, pair in with_series for name in pair.differing),
            )
            for part, pair in with_series:
                for name, chance in _shared(pair, likeness).items():
                    twins[part, name].append((pair, chance))
        yield from ((part, _nearest(name, found)) for (part, name), found in twins.items())


def _size_key(part: Part) -> int:
    return _rounded(part.size or 1)


def _rounded(size: float) -> int:
    return round(math.log(size) / _ONE_SIZE)


def _relatives(of_size: Sequence[Part]) -> list[Relative]:
    own = [Relative(part.style, part.row["model"], part.logs, part.row["table_id"]) for part in of_size[:_MOST_TWINS]]
    return own + _standard_sizes(of_size[0].row.kind.name).get(_size_key(of_size[0]), [])


@cache
def _standard_sizes(kind_name: str) -> dict[int, list[Relative]]:
    sizes: dict[int, list[Relative]] = {}
    for standard in standards(kind_name):
        for size, figures in standard.sizes:
            logs = {name: math.log(value) for name, value in figures.items()}
            relative = Relative(standard.name, f"the trade's {standard.name}", logs, is_standard=True)
            sizes.setdefault(_rounded(size), []).append(relative)
    return sizes


def _pairs(part: Part, relatives: Sequence[Relative]) -> Iterable[Pair]:
    """With the nearest relative in each other series."""
    nearest: dict[object, Pair] = {}
    own = {name: log for name, log in part.logs.items() if part.row[name] and name not in _UNSHARED}
    for relative in (each for each in relatives if each.series != part.style):
        theirs = relative.logs
        gaps = {name: log - theirs[name] for name, log in own.items() if name in theirs}
        # Several models on one line of a table are one printing, and no witness to each other.
        if not relative.is_standard and relative.table_id == part.row["table_id"] and not any(gaps.values()):
            continue
        # Bushings that are alike in all else are sold with one row of balls more or less.
        if gaps.get(BALL_ROWS) and round(abs(part.row[BALL_ROWS] - math.exp(theirs[BALL_ROWS]))) == 1:
            del gaps[BALL_ROWS]
        pair = Pair(relative, gaps, {name for name, gap in gaps.items() if abs(gap) > _TOLERANCES.get(name, ALIKE)})
        known = nearest.get(relative.series)
        nearest[relative.series] = min(known, pair, key=_distance) if known else pair
    return nearest.values()


def _distance(pair: Pair) -> tuple[int, float]:
    return len(pair.differing), sum(map(abs, pair.gaps.values()))


def _shared(pair: Pair, likeness: Likeness) -> dict[str, float]:
    """The fields that the relative speaks for, each with the chance of another design: all agree, or one differs."""
    if pair.gaps.keys() - pair.differing <= _ALIKE_IN_ANY:
        return {}
    chances = {name: chance for name in pair.gaps if (chance := likeness.chance_of_design(name, pair))}
    differing = chances.keys() & pair.differing
    if len(chances.keys() - _ALIKE_IN_ANY) < 2 or len(differing) > 1:
        return {}
    # Parts of other dimensions weigh alike only by chance.
    unrelated = MASSES if any(name.endswith("_mm") for name in pair.differing) else ()
    return {name: chances[name] for name in differing or chances if name not in unrelated}


def _nearest(name: str, twins: list[tuple[Pair, float]]) -> WithTwin:
    """Any twin that agrees vouches for the figure. Those that disagree alike speak with more weight than one."""
    spread = _TOLERANCES.get(name, ALIKE) / _TOLERANCE_IN_SPREADS
    nearest, chance = min(twins, key=lambda twin: (round(abs(twin[0].gaps[name]) / spread), twin[1]))
    gap = nearest.gaps[name]
    is_seconded = sum(abs(pair.gaps[name] - gap) < 2 * spread for pair, _ in twins) > 1
    chance = chance / _SECONDED if is_seconded else chance
    return WithTwin({name: 1}, gap, spread, f"in {nearest.relative.name}", chance, nearest.relative.is_standard)
