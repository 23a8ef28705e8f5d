"""Find the quarter turn at which a picture's words read best."""

import numpy as np

from ballscrew.read.ocr.picture import Picture
from ballscrew.read.ocr.pixels import TEXT_HEIGHT, Pixels
from ballscrew.read.ocr.recognise import recognise
from ballscrew.read.ocr.segments import Segments, segment

_SAMPLE_WORDS = 12
_CLEARLY_LEGIBLE = 0.5


def upright(picture: Picture) -> tuple[Picture, Segments]:
    """Segmenting is slow, so the words are turned over one by one, and the picture only when that has helped."""
    tried: list[tuple[float, int, Picture, Segments]] = []
    for _ in range(2):
        segments = segment(picture.grey)
        crops = _sample(segments)
        legibility = _legibility(crops)
        if legibility > 0.9:
            return picture, segments
        upside_down = _legibility([np.rot90(crop, 2) for crop in crops])
        tried += [(legibility, 0, picture, segments), (upside_down - 0.05, 2, picture, segments)]
        if max(legibility, upside_down) > _CLEARLY_LEGIBLE:
            break
        picture = picture.turned()
    _, turns, picture, segments = max(tried, key=lambda trial: trial[0])
    if turns:
        picture = picture.turned().turned()
        segments = segment(picture.grey)
    return picture, segments


def _sample(segments: Segments) -> list[Pixels]:
    def is_level(width: int, height: int) -> bool:
        return 2 * TEXT_HEIGHT < width < 12 * TEXT_HEIGHT and 0.7 * TEXT_HEIGHT < height < 1.5 * TEXT_HEIGHT

    wide = sorted(rect for rect in segments.words if is_level(rect[2] - rect[0], rect[3] - rect[1]))
    return [segments.crop(rect) for rect in wide[:: len(wide) // _SAMPLE_WORDS + 1]]


def _legibility(crops: list[Pixels]) -> float:
    readings = [recognise(crop) for crop in crops]
    return sum(reading.confidence for reading in readings if len(reading.text) > 1) / max(len(crops), _SAMPLE_WORDS / 2)
