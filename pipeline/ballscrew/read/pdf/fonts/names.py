"""The characters that an embedded font program itself gives to its glyphs, by their names or its character map.

PDFium does not say which glyph it drew, so the glyph is found again among the program's by its picture.
"""

import io
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

from PIL import ImageFont

from ballscrew.read.grid import Box
from ballscrew.read.pdf.fonts.shapes import CAPITAL, GlyphPicture, edge_directions
from ballscrew.read.pdf.fonts.specimens import ENLARGED, draw

_LETTERS_AND_SIGNS = (range(0x21, 0x7F), range(0xA1, 0x180), range(0x391, 0x460), range(0x2010, 0x2310))
_EAST_ASIAN = (range(0x3001, 0x3100), range(0x4E00, 0xA000), range(0xFF01, 0xFF5F))
_NO_CHARACTER = "\U0010fffd"
_UNITS = 1000
# Thousandths of an em by which two programs round one edge.
_ROUNDING = 2.5
# A whole Chinese font has thousands of glyphs of one height, and measuring one takes milliseconds.
_MOST_TRIED = 150
# Cosines of edge directions: the least between two renderings of one glyph, and the least lead over another glyph.
_SAME, _LEAD = 0.96, 0.015


def name_glyph(program: bytes, picture: GlyphPicture, ink: Box, capital: float) -> str | None:
    """The character under which the program holds this glyph, whose ink has this box in ems."""
    try:
        return _find(program, picture, ink, capital)
    except OSError:
        # FreeType cannot use the program, as with many subsets that have no character map.
        return None


def _find(program: bytes, picture: GlyphPicture, ink: Box, capital: float) -> str | None:
    left, bottom, right, top = (edge * _UNITS for edge in ink)
    heights = _heights(program, east_asian=max(right - left, top - bottom) > 0.75 * _UNITS)
    alike = [name for name, (low, high) in heights.items() if _meet([low], [min(0, bottom)]) and _is_top(high, top)]
    if len(alike) > _MOST_TRIED:
        return None
    alike = [name for name in alike if _meet(_sides(program, name), (left, right))]
    size = ENLARGED * CAPITAL / capital
    drawn = {name: specimen for name in alike if (specimen := draw(_load(program, size), name))}
    if not drawn:
        return None
    seen, *held = edge_directions([picture, *drawn.values()])
    cosines = {name: float(seen @ edges) for name, edges in zip(drawn, held, strict=True)}
    best = max(cosines.values())
    names = [name for name, cosine in cosines.items() if cosine > best - _LEAD]
    return names[0] if best > _SAME and len(names) == 1 else None


def _meet(edges: Sequence[float], others: Sequence[float]) -> bool:
    return all(abs(edge - other) < _ROUNDING for edge, other in zip(edges, others, strict=True))


def _is_top(held: float, seen: float) -> bool:
    """PDFium raises the tops of a CID font's glyphs by a 64th."""
    return _meet([held], [max(0, seen)]) or _meet([held * 65 / 64], [max(0, seen)])


@lru_cache(maxsize=8)
def _load(program: bytes, size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(io.BytesIO(program), size, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def _sides(program: bytes, character: str) -> tuple[float, float]:
    mask, (x, _) = _load(program, _UNITS).getmask2(character, "1", anchor="ls")
    x0, _, x1, _ = mask.getbbox() or (0, 0, 0, 0)
    return x + x0, x + x1


@lru_cache(maxsize=8)
def _heights(program: bytes, east_asian: bool) -> dict[str, tuple[float, float]]:
    """The bottom and top of each character that has a glyph."""
    characters = map(chr, chain(*_LETTERS_AND_SIGNS, *(_EAST_ASIAN if east_asian else ())))
    font = _load(program, _UNITS)
    missing = font.getbbox(_NO_CHARACTER, anchor="ls")
    boxes = {character: font.getbbox(character, anchor="ls") for character in characters}
    return {character: (-box[3], -box[1]) for character, box in boxes.items() if box != missing and box[1] != box[3]}
