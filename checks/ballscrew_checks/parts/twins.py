"""A part beside those of its size in other series: the catalog's own, and the trade's standard ones.

Two series that print a figure alike in their other sizes should do so in this one, if its other figures agree too.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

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
_MASSES_ALIKE = 0.08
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
    part: Part | None = None
    """None for a standard size."""


@dataclass
class Likeness:
    """Of two series: by field, the sizes in which both print it and those in which they print it alike."""

    compared: Counter[str] = field(default_factory=Counter)
    alike: Counter[str] = field(default_factory=Counter)


Gaps = dict[str, float]


def with_twins(parts: Sequence[Part], wanted: Sequence[Part]) -> Iterator[tuple[Part, WithTwin]]:
    """For the `wanted` parts, which are whole styles: each field against the twin that is nearest in it."""
    relatives = {
        size: [Relative(part.style, part.row["model"], part.logs, part) for part in of_size[:_MOST_TWINS]]
        for size, of_size in grouped(parts, _size_key).items()
    }
    for style in grouped((part for part in wanted if part.size), lambda part: part.style).values():
        found = {
            part: _nearest_of_each_series(
                part, [*relatives[_size_key(part)], *_standard_sizes(part.row.kind.name).get(_size_key(part), ())]
            )
            for part in style
        }
        likenesses: dict[object, Likeness] = {}
        for pairs in found.values():
            for relative, gaps in pairs:
                likeness = likenesses.setdefault(relative.series, Likeness())
                likeness.compared.update(gaps.keys())
                likeness.alike.update(name for name, gap in gaps.items() if _is_alike(name, gap))
        for part, pairs in found.items():
            twins = [twin for relative, gaps in pairs for twin in _twins(relative, gaps, likenesses[relative.series])]
            for of_field in grouped(twins, lambda twin: next(iter(twin.powers))).values():
                yield part, _nearest(of_field)


def _size_key(part: Part) -> int:
    return _rounded(part.size or 1)


def _rounded(size: float) -> int:
    return round(math.log(size) / _ONE_SIZE)


@cache
def _standard_sizes(kind_name: str) -> dict[int, list[Relative]]:
    sizes: dict[int, list[Relative]] = {}
    for standard in standards(kind_name):
        for size, figures in standard.sizes:
            logs = {name: math.log(value) for name, value in figures.items()}
            sizes.setdefault(_rounded(size), []).append(Relative(standard.name, standard.name, logs))
    return sizes


def _nearest_of_each_series(part: Part, relatives: Sequence[Relative]) -> list[tuple[Relative, Gaps]]:
    nearest: dict[object, tuple[Relative, Gaps]] = {}
    own = {name: log for name, log in part.logs.items() if part.row[name] and name not in _UNSHARED}
    for relative in relatives:
        if relative.series == part.style:
            continue
        theirs = relative.logs
        gaps = {name: log - theirs[name] for name, log in own.items() if name in theirs}
        # Several models on one line of a table are one printing, and no witness to each other.
        is_copy = relative.part and relative.part.row["table_id"] == part.row["table_id"] and not any(gaps.values())
        # Bushings that are alike in all else are sold with one row of balls more or less.
        if BALL_ROWS in gaps and round(abs(part.row[BALL_ROWS] - math.exp(theirs[BALL_ROWS]))) == 1:
            del gaps[BALL_ROWS]
        known = nearest.get(relative.series)
        if not is_copy and (known is None or _distance(gaps) < _distance(known[1])):
            nearest[relative.series] = relative, gaps
    return list(nearest.values())


def _distance(gaps: Gaps) -> tuple[int, float]:
    return sum(not _is_alike(name, gap) for name, gap in gaps.items()), sum(map(abs, gaps.values()))


def _tolerance(name: str) -> float:
    return _MASSES_ALIKE if name in MASSES else ALIKE


def _is_alike(name: str, gap: float) -> bool:
    return abs(gap) <= _tolerance(name)


def _twins(relative: Relative, gaps: Gaps, likeness: Likeness) -> Iterator[WithTwin]:
    """One for each shared field, provided that the other shared ones agree."""
    is_standard = relative.part is None
    agreeing = {name for name, gap in gaps.items() if _is_alike(name, gap)}
    chances = {}
    for name in gaps:
        others, alike = likeness.compared[name] - 1, likeness.alike[name] - (name in agreeing)
        if alike >= _SHARED * others and (is_standard or others >= _FEWEST_SIZES):
            chances[name] = max((others - alike + _CHANCE_OF_DESIGN) / (others + 1), _LEAST_CHANCE)
    differing = chances.keys() - agreeing
    # Parts of one size have one bore and mostly as many ball rows, so those show no likeness.
    if len(chances.keys() - {BORE, BALL_ROWS}) < 2 or len(differing) > 1:
        return
    if any(name.endswith("_mm") for name in gaps.keys() - agreeing):
        # Parts of other dimensions weigh alike only by chance.
        chances = {name: chance for name, chance in chances.items() if name not in MASSES}
    for name in chances.keys() & (differing or chances):
        basis = f"in the trade's {relative.name}" if is_standard else f"in {relative.name}"
        yield WithTwin({name: 1}, gaps[name], _tolerance(name) / 1.5, basis, chances[name])


def _nearest(twins: list[WithTwin]) -> WithTwin:
    """Any twin that agrees vouches for the figure. Those that disagree alike speak with more weight than one."""
    nearest = min(twins, key=lambda twin: (round(abs(twin.miss) / twin.spread), twin.chance))
    seconded = sum(abs(twin.miss - nearest.miss) < 2 * nearest.spread for twin in twins) > 1
    chance = nearest.chance / 3 if seconded else nearest.chance
    return WithTwin(nearest.powers, nearest.miss, nearest.spread, nearest.basis, chance)
