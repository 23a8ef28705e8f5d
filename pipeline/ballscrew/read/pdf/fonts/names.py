"""The characters that an embedded font program itself gives to its glyphs, by their names or its character map.

PDFium does not say which glyph it drew, so the glyph is found again among the program's by its picture.
"""

import io
from functools import lru_cache
from itertools import chain

from PIL import ImageFont

from ballscrew.read.grid import Box
from ballscrew.read.pdf.fonts.shapes import CAPITAL, Picture, edge_directions
from ballscrew.read.pdf.fonts.specimens import ENLARGED, draw

_LETTERS_AND_SIGNS = (range(0x21, 0x7F), range(0xA1, 0x180), range(0x391, 0x460), range(0x2010, 0x2310))
_EAST_ASIAN = (range(0x3001, 0x3100), range(0x4E00, 0xA000), range(0xFF01, 0xFF5F))
_NO_CHARACTER = "\U0010fffd"
_UNITS = 1000
# Thousandths of an em by which two programs round one height, and the least cosine of two renderings of one glyph.
_ROUNDING, _SAME = 6, 0.97


def name_glyph(program: bytes, picture: Picture, ink: Box, capital: float) -> str | None:
    """The character under which the program holds this glyph, whose ink has this box in ems."""
    x0, bottom, x1, top = ink
    heights = _heights(program, east_asian=max(x1 - x0, top - bottom) > 0.75)
    own = (min(0, bottom * _UNITS), max(0, top * _UNITS))
    alike = [name for name, ends in heights.items() if max(abs(ends[0] - own[0]), abs(ends[1] - own[1])) < _ROUNDING]
    drawn = ((name, _specimen(program, name, ENLARGED * CAPITAL / capital)) for name in alike)
    named = {name: specimen for name, specimen in drawn if specimen and _is_as_large(specimen, picture)}
    if not named:
        return None
    seen, *held = edge_directions([picture, *named.values()])
    # Of two characters with one glyph, the Latin one comes first.
    cosine, name = max(((float(seen @ edges), name) for edges, name in zip(held, named, strict=True)), key=_cosine)
    return name if cosine > _SAME else None


def _cosine(match: tuple[float, str]) -> float:
    return round(match[0], 4)


def _is_as_large(a: Picture, b: Picture) -> bool:
    return abs(a.ink.width - b.ink.width) <= 2 and abs(a.ink.height - b.ink.height) <= 2


@lru_cache(maxsize=8)
def _load(program: bytes, size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(io.BytesIO(program), size, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def _specimen(program: bytes, character: str, size: float) -> Picture | None:
    try:
        return draw(_load(program, size), character)
    except OSError:
        return None


@lru_cache(maxsize=8)
def _heights(program: bytes, east_asian: bool) -> dict[str, tuple[float, float]]:
    """The bottom and top of each character that has a glyph. Empty for a program that FreeType cannot use."""
    characters = map(chr, chain(*_LETTERS_AND_SIGNS, *(_EAST_ASIAN if east_asian else ())))
    try:
        font = _load(program, _UNITS)
        missing = font.getbbox(_NO_CHARACTER, anchor="ls")
        boxes = {character: font.getbbox(character, anchor="ls") for character in characters}
    except OSError:
        return {}
    return {character: (-box[3], -box[1]) for character, box in boxes.items() if box != missing and box[1] != box[3]}
