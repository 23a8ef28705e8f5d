"""Calibrates a formula on a row's peers.

A formula fits within 1 to 3% inside a series, but series differ from it by factors of 0.6 to 1.9. So a row is
compared with the nearest sizes of its own series. Each size has one vote, because a misprint is often repeated for
every nut of a size.
"""

import math
from collections.abc import Hashable, Sequence
from functools import lru_cache
from statistics import median
from typing import NamedTuple

import numpy as np

from ballscrew_checks.calibration import calibration
from ballscrew_checks.evidence.groups import grouped, scatter

NEAREST_SIZES = 7
FEWEST_SIZES = 3
SCATTERS = 4.5
"""The tolerance in a series that scatters, in median deviations: 3 standard deviations of a normal spread."""
_QUARTILES, _FEWEST_FOR_QUARTILE = 2.6, 6
"""The same in upper quartiles."""
OTHER_SERIES_TOLERANCE = math.log(1.28)
_OWN_SERIES = "the nearest sizes of its series"
_BLOCK = 400
_SAME_BALL = 0.025
# Neighbours that all lie further than this from their series share a misprint rather than a design.
_LOCAL_LIMIT = math.log(1.4)
# The same for one ball size, which the shipped catalogs rate up to 1.55 times above the rest.
_BALL_LIMIT = math.log(1.75)
# Twice the 3% within which a formula fits a series.
_LIKE_THE_REST = 0.06


class Sample(NamedTuple):
    family: Hashable
    size: Hashable
    position: tuple[float, ...]
    """Where the size lies among its peers. The first coordinate is the log of the ball diameter, or 0."""
    residual: float
    """The natural log of printed over computed."""
    ball_known: bool = True
    """A guessed ball shares nothing with the nuts that really have it."""


class Norm(NamedTuple):
    """The residual that peers lead one to expect, and how far from it a sound value may lie."""

    level: float
    tolerance: float
    basis: str

    @property
    def from_own_series(self) -> bool:
        return self.basis == _OWN_SERIES


def peer_tolerance() -> float:
    return math.log(calibration().peer_factor)


def calibrate(samples: Sequence[Sample], uncalibrated: Norm) -> Sequence[Norm]:
    """One norm for each sample; `uncalibrated` where it has too few peers."""
    return _calibrate(tuple(samples), uncalibrated, peer_tolerance())


# Most rules ask for the same calibration as the one before them.
@lru_cache(maxsize=8)
def _calibrate(samples: tuple[Sample, ...], uncalibrated: Norm, least: float) -> tuple[Norm, ...]:
    sizes = [
        group[0]._replace(residual=median(sample.residual for sample in group))
        for group in grouped(samples, _size_key).values()
    ]
    families = grouped(sizes, lambda size: size.family)
    levels = {family: median(size.residual for size in members) for family, members in families.items()}
    telling = [size for size in sizes if size.ball_known and len(families[size.family]) >= FEWEST_SIZES]
    effects = _ball_effects(telling, levels)
    fallback = _from_other_series(list(levels.values()), uncalibrated)
    norms: dict[Hashable, Norm] = {}
    for members in families.values():
        own = _within_series(members, effects, least) if len(members) >= FEWEST_SIZES else [fallback] * len(members)
        norms.update(zip(map(_size_key, members), own, strict=True))
    return tuple(norms[_size_key(sample)] for sample in samples)


def _size_key(sample: Sample) -> Hashable:
    return sample.family, sample.size, sample.position[0]


def _ball_effects(sizes: list[Sample], levels: dict[Hashable, float]) -> dict[float, float]:
    """How far a vendor rates one ball size above or below the rest of each series that uses it."""
    by_ball = grouped(sizes, lambda size: size.position[0])
    effects = {}
    for ball in by_ball:
        alike = [size for other, users in by_ball.items() if abs(other - ball) < _SAME_BALL for size in users]
        if len({size.size for size in alike}) >= FEWEST_SIZES:
            effects[ball] = median(size.residual - levels[size.family] for size in alike)
    return {ball: effect for ball, effect in effects.items() if abs(effect) < _BALL_LIMIT}


def _within_series(sizes: list[Sample], ball_effects: dict[float, float], least: float) -> list[Norm]:
    effects = [ball_effects.get(size.position[0], 0.0) if size.ball_known else 0.0 for size in sizes]
    residuals = [size.residual - effect for size, effect in zip(sizes, effects, strict=True)]
    overall = median(residuals)
    levels = [overall] * len(sizes)
    if len(sizes) > NEAREST_SIZES:
        nearest = np.sort(np.array(residuals)[_nearest(tuple(size.position for size in sizes))])
        local = nearest[:, NEAREST_SIZES // 2].tolist()
        levels = [level if abs(level - overall) <= _LOCAL_LIMIT else overall for level in local]
    misses = sorted(abs(residual - level) for residual, level in zip(residuals, levels, strict=True))
    # A series of which a quarter is irregular is so by design, unless those sizes are grossly off.
    irregular = misses[-1 - len(misses) // 4] if len(misses) >= _FEWEST_FOR_QUARTILE else 0
    tolerance = max(least, SCATTERS * median(misses), _QUARTILES * irregular if irregular < _LOCAL_LIMIT else 0)
    return [
        Norm(level + _effect_shown(size.residual - level, effect), tolerance, _OWN_SERIES)
        for size, level, effect in zip(sizes, levels, effects, strict=True)
    ]


def _effect_shown(miss: float, effect: float) -> float:
    """A size that is rated like the rest of its series is sound, though other sizes with its ball are not."""
    return 0 if abs(miss) < _LIKE_THE_REST and abs(miss - effect) > abs(miss) else effect


@lru_cache(maxsize=128)
def _nearest(places: tuple[tuple[float, ...], ...]) -> np.ndarray:
    """For each place, the indexes of the nearest ones, itself among them."""
    positions = np.array(places)
    nearest = np.empty((len(places), NEAREST_SIZES), dtype=int)
    # In blocks of like sizes, so that a series of thousands does not need the distance between every two.
    for block in np.array_split(np.lexsort(positions.T[::-1]), 1 + len(places) // _BLOCK):
        distances = np.abs(positions[block, None] - positions[None, block]).sum(axis=2)
        nearest[block] = block[np.argsort(distances, axis=1, kind="stable")[:, :NEAREST_SIZES]]
    return nearest


def _from_other_series(levels: list[float], uncalibrated: Norm) -> Norm:
    if len(levels) <= FEWEST_SIZES:
        return uncalibrated
    tolerance = max(OTHER_SERIES_TOLERANCE, SCATTERS * scatter(levels))
    return Norm(median(levels), tolerance, "the other series") if tolerance < uncalibrated.tolerance else uncalibrated
