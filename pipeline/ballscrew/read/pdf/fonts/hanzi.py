"""A Chinese character from its picture, by the model of the `ocr` extra, as the atlas holds none."""

import re
from importlib.util import find_spec

import numpy as np

from ballscrew.read.pdf.fonts.shapes import CAPITAL, GlyphPicture

_HANZI = re.compile(r"[\u3400-\u9fff]")
_SURE = 0.9


def read_hanzi(picture: GlyphPicture) -> str | None:
    """None without the extra, for a glyph that is too small to be one, and where the model is not sure."""
    if max(picture.ink.size) < CAPITAL or not all(map(find_spec, ("rapidocr", "onnxruntime", "cv2"))):
        return None
    from ballscrew.read.ocr import OcrUnavailable
    from ballscrew.read.ocr.recognise import recognise

    try:
        reading = recognise(255 - np.asarray(picture.ink))
    except OcrUnavailable:
        return None
    return reading.text if _HANZI.fullmatch(reading.text) and reading.confidence > _SURE else None
