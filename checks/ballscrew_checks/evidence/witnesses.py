"""For each nut, the other nuts whose figures say something of its own, and how closely the two are related."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.evidence.nuts import Nut

_NEIGHBOURS = 6
_FEWEST_SIZES = 3
# The shipped catalogs print up to 40 nuts of one diameter and lead.
_MOST_OF_A_SIZE = 48
_NEAR = 0.6
_BLOCK = 400
# A ball that is estimated from the groove varies by this much with the groove's rounding.
_SAME_BALL = 0.06
_SAME_BALL_IN_A_SERIES = 0.025


class Kinship(IntEnum):
    SAME_TRACK = 0
    """Of its own series, with any turns."""
    TWIN = 1
    """The same track in another series."""
    SAME_BALL = 2
    """A near size of its series."""
    SAME_SERIES = 3
    SAME_VENDOR = 4
    """For a series of too few sizes."""


@dataclass(frozen=True)
class Pairs:
    """Arrays with one entry for each nut and witness, which are given by their places in the list of nuts."""

    nut: np.ndarray
    witness: np.ndarray
    kinship: np.ndarray
    nearness: np.ndarray
    """Its weight among the nut's witnesses of that kinship."""
    distance: np.ndarray
    """How far apart two sizes are in ball, diameter and helix, as a sum of log ratios; 0 within a size."""
    is_near: np.ndarray
    """Whether it is about as near as the nut's nearest witness of that kinship."""
    bond: np.ndarray
    """Numbers the pairs that should behave alike: of one kinship, between the same two series."""
    sizes: np.ndarray
    """For each bond, how many sizes it spans."""
    family: np.ndarray
    """For each nut, the number of its series."""
    speakers: np.ndarray
    """The nuts that speak for their size in their series."""


def pair_up(nuts: Sequence[Nut], residuals: np.ndarray) -> Pairs:
    """`residuals` has a line for each nut. It decides which nut speaks for a size."""
    family, size = (
        _numbered([(nut.family, bool(nut.row["spacer_balls"])) for nut in nuts]),
        _numbered([nut.size for nut in nuts]),
    )
    positions = np.array([nut.position for nut in nuts])
    ball_doubt = np.array([nut.ball_doubt for nut in nuts])

    nut, witness = _of_one_size(size)
    ball_gap = np.abs(positions[nut, 0] - positions[witness, 0])
    same_track = ball_gap < _SAME_BALL + ball_doubt[nut] + ball_doubt[witness]
    nut, witness = nut[same_track], witness[same_track]
    kinship = np.where(family[nut] == family[witness], Kinship.SAME_TRACK, Kinship.TWIN)
    parts = [(nut, witness, kinship, np.ones(len(nut)))]

    speakers = _speakers(family, size, residuals)
    for members in grouped(range(len(nuts)), family.__getitem__).values():
        own = np.intersect1d(members, speakers)
        is_large = len(own) >= _FEWEST_SIZES
        nut, witness, nearness = _nearest(np.array(members), own if is_large else speakers, positions, size)
        same_ball = np.abs(positions[nut, 0] - positions[witness, 0]) < _SAME_BALL_IN_A_SERIES
        in_series = np.where(same_ball, Kinship.SAME_BALL, Kinship.SAME_SERIES)
        parts.append((nut, witness, np.where(family[nut] == family[witness], in_series, Kinship.SAME_VENDOR), nearness))

    nut, witness, kinship, nearness = map(np.concatenate, zip(*parts, strict=True))
    partner = np.where(kinship == Kinship.TWIN, family[witness], family[nut])
    _, bond = np.unique((family[nut] * len(nuts) + partner) * len(Kinship) + kinship, return_inverse=True)
    spanned = np.unique(bond * len(nuts) + size[nut]) // len(nuts)
    circle, nearest = nut * len(Kinship) + kinship, np.zeros(len(nuts) * len(Kinship))
    np.maximum.at(nearest, circle, nearness)
    return Pairs(
        nut,
        witness,
        kinship,
        nearness,
        np.abs(positions[nut] - positions[witness]).sum(axis=1) * (size[nut] != size[witness]),
        nearness >= _NEAR * nearest[circle],
        bond,
        np.bincount(spanned),
        family,
        speakers,
    )


def _numbered(keys: Sequence[object]) -> np.ndarray:
    numbers: dict[object, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _of_one_size(size: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    order = np.argsort(size, kind="stable")
    firsts, seconds = [order[:0]], [order[:0]]
    for step in range(1, min(_MOST_OF_A_SIZE, int(np.bincount(size).max()))):
        alike = size[order[:-step]] == size[order[step:]]
        firsts.append(order[:-step][alike])
        seconds.append(order[step:][alike])
    return np.concatenate(firsts + seconds), np.concatenate(seconds + firsts)


def _speakers(family: np.ndarray, size: np.ndarray, residuals: np.ndarray) -> np.ndarray:
    """The middle nut of each size in each series, so that a size has one vote."""
    level = np.nansum(residuals, axis=1).tolist()
    cells = grouped(range(len(size)), list(zip(family.tolist(), size.tolist(), strict=True)).__getitem__)
    return np.array([sorted(cell, key=level.__getitem__)[len(cell) // 2] for cell in cells.values()])


def _nearest(
    members: np.ndarray, speakers: np.ndarray, positions: np.ndarray, size: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    found = []
    # In blocks, so that a series of thousands does not need the distance between every two at once.
    for block in np.array_split(members, 1 + len(members) // _BLOCK):
        distances = np.abs(positions[block, None] - positions[None, speakers]).sum(axis=2)
        distances[size[block, None] == size[None, speakers]] = np.inf
        order = np.argsort(distances, axis=1, kind="stable")[:, :_NEIGHBOURS]
        distance = np.take_along_axis(distances, order, axis=1).ravel()
        other = np.isfinite(distance)
        nut = np.repeat(block, order.shape[1])
        found.append((nut[other], speakers[order.ravel()][other], 1 / (0.1 + distance[other]) ** 2))
    nut, witness, nearness = map(np.concatenate, zip(*found, strict=True))
    return nut, witness, nearness
