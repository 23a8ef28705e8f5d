"""The glyphs of a page: what the file claims each to be, where it stands, and its picture as the page shows it."""

import math
from collections.abc import Iterable, Sequence
from ctypes import addressof, c_double, c_float, c_size_t, c_ubyte, create_string_buffer, string_at
from dataclasses import dataclass
from functools import cached_property
from statistics import median
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import Matrix, compose, transform
from ballscrew.read.layout.runs import UNKNOWN
from ballscrew.read.pdf.chars import spell
from ballscrew.read.pdf.fonts.shapes import CAPITAL, GlyphPicture, Numbers, trimmed
from ballscrew.read.pdf.graphics import inverse, object_matrix

# In ems: the height of capitals in most faces, and the range of all.
_USUAL_CAPITAL, _LOWEST_CAPITAL, _HIGHEST_CAPITAL = 0.7, 0.58, 0.82
_MOST_PIXELS = 20_000_000
_MARGIN = 3


class Font:
    def __init__(self, handle: Any) -> None:
        self.handle = handle
        name, size = create_string_buffer(256), c_size_t()
        raw.FPDFFont_GetBaseFontName(handle, name, len(name))
        raw.FPDFFont_GetFontData(handle, None, 0, size)
        self.name, self.size = name.value.decode("latin-1"), size.value
        self.is_drawn = not self.size
        """A Type 3 font, whose glyphs are drawings of no set scale."""
        self.is_in_file = self.is_drawn or raw.FPDFFont_GetIsEmbedded(handle) == 1
        """Otherwise the page shows a substitute, whose shapes prove nothing."""

    @cached_property
    def program(self) -> bytes:
        data = (c_ubyte * self.size)()
        raw.FPDFFont_GetFontData(self.handle, data, self.size, c_size_t())
        return bytes(data)


@dataclass(frozen=True, slots=True)
class Glyph:
    """One imprint of a glyph."""

    index: int
    """Among PDFium's characters of the page."""
    code: int
    """The Unicode value that the file gives it, or its number in the font if not `mapped`."""
    mapped: bool
    item: Any
    """Its text object."""
    frame: Matrix
    """From ems, rightwards and up from the glyph's origin, to the file's coordinates."""
    ink: Box
    """Left, bottom, right and top, in ems."""

    @property
    def claim(self) -> str | None:
        return claim_of(self.code, self.mapped)

    @property
    def key(self) -> tuple[int, ...]:
        """Differs between two glyphs that claim one character, unless their ink is equally large."""
        return (self.code, *(round(200 * edge + 0.013) for edge in self.ink))

    @property
    def is_blank(self) -> bool:
        width, height = self.ink[2] - self.ink[0], self.ink[3] - self.ink[1]
        return min(width, height) <= 0.01 * max(width, height)

    @property
    def box(self) -> Box:
        return transform(self.ink, self.frame)

    def seen_from(self, other: "Glyph") -> Box:
        """Its ink in the frame of another glyph."""
        return transform(self.box, inverse(other.frame))


class PageGlyphs:
    def __init__(self, page: pdfium.PdfPage, text: pdfium.PdfTextPage) -> None:
        self.page, self.text = page, text.raw
        self.fonts: dict[int, Font] = {}
        self.renderings: dict[tuple[int, float], Image.Image | None] = {}

    def font(self, index: int) -> Font | None:
        """None for the spaces and line ends that PDFium makes up."""
        item = raw.FPDFText_GetTextObject(self.text, index)
        if not item or raw.FPDFText_IsGenerated(self.text, index):
            return None
        handle = raw.FPDFTextObj_GetFont(item)
        address = addressof(handle.contents)
        if address not in self.fonts:
            self.fonts[address] = Font(handle)
        return self.fonts[address]

    def code(self, index: int) -> int:
        return int(raw.FPDFText_GetUnicode(self.text, index))

    def is_mapped(self, index: int) -> bool:
        return bool(raw.FPDFText_HasUnicodeMapError(self.text, index) != 1)

    def by_font(self, indexes: Iterable[int]) -> dict[Font, list[int]]:
        found: dict[Font, list[int]] = {}
        for index in indexes:
            if font := self.font(index):
                found.setdefault(font, []).append(index)
        return found

    def glyphs(self, indexes: Iterable[int]) -> list[Glyph]:
        """Leaves out those that are slanted or invisible, as the reader of the text does."""
        return [glyph for glyph in map(self._glyph, indexes) if glyph]

    def picture(self, glyph: Glyph, capital: float) -> GlyphPicture | None:
        """Upright and to scale, for a font whose capitals are so many ems high. None if it shows no ink."""
        x0, y0, x1, y1 = glyph.ink
        if glyph.is_blank:
            return None
        pixels = CAPITAL / capital
        # A text object within a form is rendered in the form's coordinates.
        to_form = compose(compose(glyph.frame, inverse(self._matrix(glyph.index))), object_matrix(glyph.item))
        scale = pixels / math.hypot(*to_form[:2])
        left, bottom, right, top = bounds = (c_float(), c_float(), c_float(), c_float())
        raw.FPDFPageObj_GetBounds(glyph.item, *bounds)
        if (right.value - left.value) * (top.value - bottom.value) * scale**2 > _MOST_PIXELS:
            return None
        rendering = self._rendering(glyph.item, scale)
        size = (math.ceil((x1 - x0) * pixels) + 2 * _MARGIN, math.ceil((y1 - y0) * pixels) + 2 * _MARGIN)
        if rendering is None or math.prod(size) > _MOST_PIXELS:
            return None
        to_ems = (1 / pixels, 0, 0, -1 / pixels, x0 - _MARGIN / pixels, y1 + _MARGIN / pixels)
        to_rendering = (scale, 0, 0, -scale, -left.value * scale, top.value * scale)
        a, b, c, d, e, f = compose(compose(to_ems, to_form), to_rendering)
        ink = rendering.transform(size, Image.Transform.AFFINE, (a, c, e, b, d, f), Image.Resampling.BILINEAR)
        return trimmed(_without_neighbours(ink), y1 * pixels + _MARGIN - 1)

    def _rendering(self, item: Any, scale: float) -> Image.Image | None:
        """The text object alone, so that neither its colour nor what lies behind it matters."""
        key = (addressof(item.contents), round(scale, 3))
        if key not in self.renderings:
            self.renderings[key] = None
            if handle := raw.FPDFTextObj_GetRenderedBitmap(self.page.pdf.raw, self.page.raw, item, scale):
                size = (raw.FPDFBitmap_GetWidth(handle), raw.FPDFBitmap_GetHeight(handle))
                stride = raw.FPDFBitmap_GetStride(handle)
                pixels = string_at(raw.FPDFBitmap_GetBuffer(handle), stride * size[1])
                raw.FPDFBitmap_Destroy(handle)
                self.renderings[key] = Image.frombuffer("RGBA", size, pixels, "raw", "RGBA", stride, 1).getchannel("A")
        return self.renderings[key]

    def _matrix(self, index: int) -> Matrix:
        matrix = raw.FS_MATRIX()
        raw.FPDFText_GetMatrix(self.text, index, matrix)
        return (matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f)

    def _glyph(self, index: int) -> Glyph | None:
        a, b, c, d, _, _ = self._matrix(index)
        size, item = raw.FPDFText_GetFontSize(self.text, index), raw.FPDFText_GetTextObject(self.text, index)
        is_slanted = min(abs(a), abs(b)) > 0.08 * max(abs(a), abs(b))
        is_invisible = raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
        if is_slanted or is_invisible or not size * (a * d - b * c):
            return None
        x, y, left, right, bottom, top = (c_double() for _ in range(6))
        raw.FPDFText_GetCharOrigin(self.text, index, x, y)
        raw.FPDFText_GetCharBox(self.text, index, left, right, bottom, top)
        # Up is a quarter turn from along the line, whatever the matrix says: Type 3 fonts often flip twice.
        em = size * abs(a * d - b * c) / (a * a + b * b)
        frame = (a * em, b * em, -b * em, a * em, x.value, y.value)
        ink = transform((left.value, bottom.value, right.value, top.value), inverse(frame))
        return Glyph(index, self.code(index), self.is_mapped(index), item, frame, ink)


def _without_neighbours(ink: Image.Image) -> Image.Image:
    """Crops the margin to one pixel, and erases what reaches in from beyond it, as italics and kerned letters do."""
    levels = np.array(ink)
    inked = levels > 60
    foreign = inked.copy()
    foreign[:, 1:-1] = False
    while (grown := _grown(foreign) & inked).sum() > foreign.sum():
        foreign = grown
    inside = (slice(_MARGIN - 1, 1 - _MARGIN),) * 2
    # If most of the ink would go, the glyph touches its neighbour.
    if 2 * foreign[inside].sum() < inked[inside].sum():
        levels[_grown(foreign)] = 0
    return Image.fromarray(levels[inside])


def _grown(mask: Numbers) -> Numbers:
    grown = mask.copy()
    grown[1:] |= mask[:-1]
    grown[:-1] |= mask[1:]
    grown[:, 1:] |= mask[:, :-1]
    grown[:, :-1] |= mask[:, 1:]
    return grown


def claim_of(code: int, mapped: bool) -> str | None:
    """None for a font's own number, a control code or a character for private use."""
    is_private = 0xE000 <= code < 0xF900 or code >= 0xF0000
    return None if is_private or not mapped or spell(code) == UNKNOWN else spell(code)


def capital_height(font: Font, glyphs: Sequence[Glyph]) -> float:
    """In ems, judged from one imprint of each glyph."""
    if font.is_drawn:
        tops = sorted(glyph.ink[3] for glyph in glyphs if glyph.ink[3] > 0)
        return tops[len(tops) * 3 // 4] if tops else _USUAL_CAPITAL
    # Chinese characters are wider than this, and higher than capitals.
    tops = [top for x0, _, x1, top in (glyph.ink for glyph in glyphs) if x1 - x0 < 0.75]
    return median([top for top in tops if _LOWEST_CAPITAL < top < _HIGHEST_CAPITAL] or [_USUAL_CAPITAL])
