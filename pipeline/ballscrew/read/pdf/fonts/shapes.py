"""Which character a glyph looks like: the nearest of some thousands of glyphs of open typefaces.

A glyph is described by the directions of its edges in each part of its box, which differ little between typefaces,
and by its place on the line, which alone tells `o` from `O` and a point from a bullet.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Numbers = NDArray[Any]
ATLAS = Path(__file__).with_name("atlas.npz")
_ARRAYS = ("forms", "places", "projection")
CAPITAL = 34
"""Pixels that a capital is high in the pictures of glyphs."""
# Of the digits of typefaces that the atlas lacked, over 90 in 100 were nearer their own character than the first
# distance and 99 nearer than the second. Chinese characters and dingbats are mostly further than both from any.
NEAR, FAR = 0.45, 0.62
SOLIDS = "■●▲◆★"
"""The commonest dingbats, which the atlas holds so that they are not taken for bold letters."""
_SIDE, _MARGIN, _ZONES, _DIRECTIONS = 32, 2, 6, 8
# What a difference of one capital's height in the top and bottom, and of a factor e in width, adds to a distance.
_PLACE_WEIGHTS = np.array([2.0, 2.0, 0.3], np.float32)


class GlyphPicture(NamedTuple):
    """A glyph's ink, white on black and cropped to it, and the heights of its ends in capitals above the baseline."""

    ink: Image.Image
    top: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Likeness:
    """A glyph's distance from each character. At 1 it is as far as one character commonly is from another."""

    placed: dict[str, float]
    """By form, size and place on the line, nearest first."""
    formed: dict[str, float]
    """By form alone, which small capitals and raised or old-style figures share with the plain ones."""


@dataclass(frozen=True)
class Atlas:
    characters: Numbers
    """That of each specimen, in sorted order."""
    forms: Numbers
    places: Numbers
    projection: Numbers
    """From edge directions to the axes on which characters differ most and typefaces least."""

    def save(self) -> None:
        arrays = {name: getattr(self, name).astype(np.float16) for name in _ARRAYS}
        np.savez(ATLAS, characters=self.characters, allow_pickle=False, **arrays)

    @cached_property
    def alphabet(self) -> tuple[Numbers, Numbers]:
        """Each character once, and where its specimens start."""
        starts = np.flatnonzero(self.characters != np.roll(self.characters, 1))
        return self.characters[starts], starts

    @cached_property
    def form_terms(self) -> Numbers:
        return distance_terms(self.forms)

    @cached_property
    def place_terms(self) -> Numbers:
        return distance_terms(self.places)


@cache
def load_atlas() -> Atlas:
    with np.load(ATLAS) as file:
        return Atlas(file["characters"], *(file[name].astype(np.float32) for name in _ARRAYS))


def compare(pictures: Sequence[GlyphPicture]) -> list[Likeness]:
    """The likeness of each picture to the characters of the atlas."""
    if not pictures:
        return []
    atlas = load_atlas()
    characters, starts = atlas.alphabet
    formed = squared_distances(edge_directions(pictures) @ atlas.projection, atlas.form_terms)
    placed = formed + squared_distances(places(pictures), atlas.place_terms)
    formed, placed = (np.sqrt(np.minimum.reduceat(squares, starts, axis=1)) for squares in (formed, placed))

    def ranked(distances: Numbers) -> dict[str, float]:
        order = distances.argsort()
        return dict(zip(characters[order].tolist(), distances[order].tolist(), strict=True))

    return [Likeness(ranked(a), ranked(b)) for a, b in zip(placed, formed, strict=True)]


def distance_terms(points: Numbers) -> Numbers:
    """What distances to these points need of them, worked out once."""
    return np.vstack([-2 * points.T, (points**2).sum(axis=1)])


def squared_distances(rows: Numbers, terms: Numbers) -> Numbers:
    """From each row to each point of which `terms` are the `distance_terms`."""
    return np.maximum((rows**2).sum(axis=1)[:, None] + rows @ terms[:-1] + terms[-1], 0)


def places(pictures: Sequence[GlyphPicture]) -> Numbers:
    measures = [(top, bottom, math.log((ink.width + 2) / (ink.height + 2))) for ink, top, bottom in pictures]
    return np.array(measures, np.float32) * _PLACE_WEIGHTS


def edge_directions(pictures: Sequence[GlyphPicture]) -> Numbers:
    """For each picture, a vector of length 1: how much edge faces each way in each zone."""
    squares = np.stack([_squared(picture.ink) for picture in pictures]).astype(np.float32)
    for axis in (1, 2):
        squares = np.roll(squares, 1, axis) + 2 * squares + np.roll(squares, -1, axis)
    down, across = np.gradient(squares, axis=(1, 2))
    strength = np.hypot(down, across)
    facing = np.arctan2(down, across) * np.float32(_DIRECTIONS / (2 * math.pi))
    apart = np.abs(facing[:, None] - np.arange(-_DIRECTIONS // 2, _DIRECTIONS // 2, dtype=np.float32)[:, None, None])
    edges = np.maximum(1 - np.minimum(apart, _DIRECTIONS - apart), 0) * strength[:, None]
    zones = np.sqrt(_pooling() @ edges @ _pooling().T).reshape(len(pictures), -1)
    return zones / np.maximum(np.linalg.norm(zones, axis=1, keepdims=True), 1e-6)


@cache
def _pooling() -> Numbers:
    step = _SIDE / _ZONES
    middles = (np.arange(_ZONES) + 0.5) * step - 0.5
    return np.exp(-(((np.arange(_SIDE) - middles[:, None]) / (0.6 * step)) ** 2)).astype(np.float32)


def _squared(ink: Image.Image) -> Numbers:
    """Stretched most of the way to a square: a condensed face looks like a wide one, and a stroke stays a stroke."""
    full = _SIDE - 2 * _MARGIN
    short = max(2, round(full * math.sqrt(math.sin(math.pi / 2 * min(ink.size) / max(ink.size)))))
    width, height = (full, short) if ink.width > ink.height else (short, full)
    square = Image.new("L", (_SIDE, _SIDE))
    square.paste(ink.resize((width, height), Image.Resampling.BILINEAR), ((_SIDE - width) // 2, (_SIDE - height) // 2))
    return np.asarray(square)


def trimmed(ink: Image.Image, baseline: float) -> GlyphPicture | None:
    """The picture of the ink, whose baseline is so many pixels from the top. None if it is blank."""
    darkest = int(np.asarray(ink).max(initial=0))
    if not darkest:
        return None
    box = ink.point([255 * (3 * level > darkest) for level in range(256)]).getbbox()
    return box and GlyphPicture(ink.crop(box), (baseline - box[1]) / CAPITAL, (baseline - box[3]) / CAPITAL)
