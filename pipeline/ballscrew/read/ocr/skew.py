"""Find the transform under which a picture's ink gathers most sharply into rows and columns."""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ballscrew.read.ocr.pixels import Pixels

Matrix = NDArray[np.float64]

_MOST_DEGREES = 8
# The share by which a photographed page may narrow from its middle to an edge.
_MOST_TAPER = 0.06
# Flat pictures gain up to 9% in sharpness by chance.
_LEAST_GAIN = 1.15
_SAMPLE = 20_000


class _Shape(NamedTuple):
    """Angles are in radians."""

    row_angle: float
    column_angle: float
    row_taper: float = 0.0
    column_taper: float = 0.0

    def matrix(self, half_size: float) -> Matrix:
        across = [np.cos(self.column_angle), np.sin(self.column_angle), 0]
        down = [-np.sin(self.row_angle), np.cos(self.row_angle), 0]
        return np.array([across, down, [self.row_taper / half_size, self.column_taper / half_size, 1]])


def straightening(ink: Pixels, shrink: float) -> Matrix:
    """A 3 x 3 matrix for the image of which `ink` is a copy at this scale. Perspective is undone where it shows."""
    ys, xs = np.nonzero(ink)
    chance = np.random.default_rng(0)
    sample = chance.integers(len(xs), size=_SAMPLE)
    centring = np.array([[1, 0, -xs.mean()], [0, 1, -ys.mean()], [0, 0, 1]])
    # Points on the pixel grid would favour no turn at all.
    jitter = chance.uniform(-0.5, 0.5, (2, _SAMPLE))
    points = centring @ np.array([xs[sample] + jitter[0], ys[sample] + jitter[1], np.ones(_SAMPLE)])
    half_size = max(ink.shape) / 2

    def sharpness(shape: _Shape) -> float:
        x, y, scale = shape.matrix(half_size) @ points
        # Steps between bins, rather than their heights, so that a transform does not gain by merely shrinking.
        profiles = (np.bincount((at - at.min()).astype(int)) for at in (x / scale, y / scale))
        return sum(float(((profile[3:] - profile[:-3]) ** 2).sum()) for profile in profiles)

    def best(shapes: Iterable[_Shape]) -> _Shape:
        return max(shapes, key=sharpness)

    flat = best(_Shape(angle, angle) for angle in _around(0, np.radians(_MOST_DEGREES), 81))
    tilted = flat = best(_Shape(angle, angle) for angle in _around(flat.row_angle, np.radians(0.2), 21))
    for share in (1, 0.15):
        columns = product(_around(tilted.column_angle, 0.04 * share), _around(tilted.column_taper, _MOST_TAPER * share))
        tilted = best([tilted._replace(column_angle=angle, column_taper=taper) for angle, taper in columns])
        rows = product(_around(tilted.row_angle, 0.025 * share), _around(tilted.row_taper, _MOST_TAPER * share))
        tilted = best([tilted._replace(row_angle=angle, row_taper=taper) for angle, taper in rows])
    shape = tilted if sharpness(tilted) > _LEAST_GAIN * sharpness(flat) else flat
    scaling = np.diag([shrink, shrink, 1])
    return np.asarray(np.linalg.inv(scaling) @ shape.matrix(half_size) @ centring @ scaling, np.float64)


def _around(middle: float, reach: float, steps: int = 13) -> list[float]:
    return [float(value) for value in np.linspace(middle - reach, middle + reach, steps)]
