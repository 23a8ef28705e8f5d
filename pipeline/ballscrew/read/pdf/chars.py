"""A page's visible characters, gathered into runs."""

import math
import re
from collections.abc import Hashable, Iterator, Mapping
from ctypes import addressof, c_double, c_uint, create_string_buffer
from functools import cache
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import Matrix, compose, contains, holds_middle, turned, turning
from ballscrew.read.layout.runs import ASCENT, DESCENT, UNKNOWN, WORD_GAP, Run
from ballscrew.read.pdf.graphics import Artwork, Fill
from ballscrew.read.pdf.spacing import closed_up
from ballscrew.read.pdf.watermarks import without_large_marks, without_pale_marks

Cleared = dict[Hashable, set[Hashable]]
"""By font, the glyphs that were found to be what they claim."""
BULLET = "•"
# In ems. A copy printed for bold is shifted by less than this.
_OVERPRINT = 0.13
# Letters that are placed on whole pixels stand up to this far apart.
_TOUCHING = 0.08
# The share of black's contrast with the paper under which text may be a watermark.
_PALE = 0.55
_BOLD_NAME = re.compile(rb"bold|black|heavy|demi", re.IGNORECASE)
# PDFium's code for a hyphen at a line's end, and where Windows puts the Symbol font.
_SPELLINGS = {0x02: "-", 0xAD: "-"} | {
    0xF000 + code: char for code, char in zip(b"\x20\x46\x66\x6d\xb0\xb1\xb4\xc6\xd7", " Φφμ°±×Ø·", strict=True)
}


class _Style(NamedTuple):
    frame: Matrix
    turns: int
    size: float
    bold: bool
    mapped: bool
    order: int
    clip: Box
    firsts: dict[int, int]
    pale: tuple[int, ...] | None
    """Its colour, if that is as faint as a watermark's."""


class PageRuns(NamedTuple):
    shown: list[Run]
    painted_over: list[Run]
    clipped: list[Run]
    """Also those outside the page, such as the facing page's."""
    firsts: list[int]
    """The index at which each font first shows each of its characters."""


def read_runs(text: pdfium.PdfTextPage, artwork: Artwork, spellings: Mapping[int, str] | None = None) -> PageRuns:
    """Leaves out text that is outside the page, clipped, painted over, invisible, a watermark or a second imprint.

    `spellings` overrule the file's characters at their indexes.
    """
    scanner = _Scanner(text, artwork, spellings or {})
    covers = [fill for fill in artwork.fills if fill.opaque]
    own_covers = [fill for fill in covers if fill.order < artwork.added_from]
    shown, painted_over, clipped = [], [], []
    for run, style in scanner.runs():
        box = turned(run[:4], -run.turns)
        if not holds_middle(style.clip, box):
            clipped.append(run)
        elif _is_painted_over(run, box, covers if run.order >= artwork.added_from else own_covers):
            painted_over.append(run)
        else:
            shown.append((run, style.pale))
    runs = without_pale_marks(shown)
    # What is typed on a page is neither a part of its words nor their second imprint.
    layers = ([run for run in runs if (run.order >= artwork.added_from) == added] for added in (False, True))
    words = [word for layer in layers for word in closed_up(_as_words(_without_overprint(layer)))]
    firsts = [index for font in scanner.firsts.values() for index in font.values()]
    return PageRuns(without_large_marks(words), _as_words(painted_over), clipped, firsts)


def _is_painted_over(run: Run, box: Box, covers: list[Fill]) -> bool:
    for cover in reversed(covers):
        if cover.order < run.order:
            break
        if cover.box[1] < box[3] and box[1] < cover.box[3] and contains(cover.box, box, slack=0.2 * run.size):
            return True
    return False


def _without_overprint(runs: list[Run]) -> list[Run]:
    kept: list[Run] = []
    seen: dict[tuple[str, int, int], list[int]] = {}
    for run in runs:
        reach, band = _OVERPRINT * run.size, int(run.top // 8)
        near = (index for step in (-1, 0, 1) for index in seen.get((run.text, run.turns, band + step), ()))
        first = next((i for i in near if abs(kept[i].x0 - run.x0) < reach and abs(kept[i].top - run.top) < reach), None)
        if first is None:
            seen.setdefault((run.text, run.turns, band), []).append(len(kept))
            kept.append(run)
        else:
            kept[first] = kept[first]._replace(bold=True)
    return kept


def _as_words(runs: list[Run]) -> list[Run]:
    """Browsers place each letter on its own, and a lone digit cannot be told from a group of thousands."""
    words = runs[:1]
    for run in runs[1:]:
        last = words[-1]
        level = abs(run.top - last.top) < 0.01 and abs(run.bottom - last.bottom) < 0.01 and run.turns == last.turns
        # Whole words that stand this close may have a rule between them, which only the layout knows.
        widest = _TOUCHING if len(run.text) == 1 else _TOUCHING / 4
        if level and not run.spaced and -_OVERPRINT < (run.x0 - last.x1) / run.size < widest:
            joints = (*last.joints, (len(last.text), run.x0))
            words[-1] = last._replace(x1=run.x1, text=last.text + run.text, bold=last.bold and run.bold, joints=joints)
        else:
            words.append(run)
    return words


@cache
def spell(code: int) -> str:
    if code in _SPELLINGS:
        return _SPELLINGS[code]
    unknown = (code < 0x20 and code not in (9, 10, 13)) or 0x7F <= code < 0xA0 or 0xD800 <= code < 0xF900
    return UNKNOWN if unknown or code > 0x10FFFF else chr(code)


class _Scanner:
    def __init__(self, text: pdfium.PdfTextPage, artwork: Artwork, spellings: Mapping[int, str]) -> None:
        self.spellings = spellings
        self.firsts: dict[int, dict[int, int]] = {}
        self.text = text.raw
        self.artwork = artwork
        self.frames = [compose(artwork.display, turning(turns)) for turns in range(4)]
        self.bold_fonts: dict[int, bool] = {}
        self.rect = raw.FS_RECTF()
        self.colour = [c_uint() for _ in range(4)]
        self.orders = {order for order, _ in artwork.texts.values()}

    def runs(self) -> Iterator[tuple[Run, _Style]]:
        """The one loop over every character, so it is written for speed."""
        text, rect, spellings = self.text, self.rect, self.spellings
        style, owner, letters, first = None, 0, "", 0
        x0 = x1 = last_x0 = tracking = 0.0
        spaced = after_space = False
        for index in range(raw.FPDFText_CountChars(text)):
            code = raw.FPDFText_GetUnicode(text, index)
            char = spell(code)
            if index in spellings:
                char = spellings[index]
                if not char.strip():
                    after_space = after_space or bool(char)
                    continue
            elif char.isspace():
                if raw.FPDFText_IsGenerated(text, index):
                    continue
                if raw.FPDFText_HasUnicodeMapError(text, index) != 1:
                    after_space = after_space or code not in (10, 13)
                    continue
            item = raw.FPDFText_GetTextObject(text, index)
            address = addressof(item.contents) if item else 0
            same = address == owner
            if not same:
                if letters and style:
                    yield self._run(letters, first, x0, x1, style, spaced, tracking), style
                last, style, owner, letters = style, self._style(item, address, index), address, ""
                # PDFium leaves out a string that is only a space.
                if last and style and style.order == last.order + 2 and last.order + 1 in self.orders:
                    after_space = True
            if style is None:
                continue
            if code not in style.firsts:
                style.firsts[code] = index
            if not style.mapped and index not in spellings:
                char = UNKNOWN
            raw.FPDFText_GetLooseCharBox(text, index, rect)
            a, _, c, _, e, _ = style.frame
            start, end = rect.left * a + rect.top * c + e, rect.right * a + rect.bottom * c + e
            if start > end:
                start, end = end, start
            if letters and char == letters[-1] != "f" and abs(start - last_x0) < _OVERPRINT * style.size:
                continue
            # The letters of a ligature share one box.
            apart = start != last_x0 and not -0.6 * style.size < start - x1 < WORD_GAP * style.size
            if letters and (after_space or apart):
                yield self._run(letters, first, x0, x1, style, spaced, tracking), style
                letters = ""
            if not letters:
                first, x0, x1, spaced, tracking = index, start, end, after_space or same, 1e6
            elif start - x1 < tracking:
                tracking = start - x1
            letters += char
            x1, last_x0, after_space = max(x1, end), start, False
        if letters and style:
            yield self._run(letters, first, x0, x1, style, spaced, tracking), style

    def _run(self, letters: str, first: int, x0: float, x1: float, style: _Style, spaced: bool, tracking: float) -> Run:
        x, y = c_double(), c_double()
        raw.FPDFText_GetCharOrigin(self.text, first, x, y)
        _, b, _, d, _, f = style.frame
        baseline = x.value * b + y.value * d + f
        top, bottom = baseline - ASCENT * style.size, baseline + DESCENT * style.size
        tracking = max(0, tracking) if len(letters) > 1 else 0
        return Run(x0, top, x1, bottom, letters, style.turns, style.bold, spaced, tracking, (), first, style.order)

    def _style(self, item: Any, address: int, index: int) -> _Style | None:
        if address not in self.artwork.texts:
            return None
        mode = raw.FPDFTextObj_GetTextRenderMode(item)
        own = raw.FS_MATRIX()
        raw.FPDFText_GetMatrix(self.text, index, own)
        font_size = raw.FPDFText_GetFontSize(self.text, index)
        a, b, c, d, _, _ = compose((own.a, own.b, own.c, own.d, 0, 0), self.artwork.display)
        angle = math.atan2(b * font_size, a * font_size) / (math.pi / 2)
        # Slanted text is a watermark or a label in a drawing.
        if mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE or abs(angle - round(angle)) > 0.05 or not (a or b):
            return None
        size = abs(font_size * (a * d - b * c)) / math.hypot(a, b)
        turns = round(angle) % 4
        if size < 1.5:
            # Type 3 fonts keep their size in the glyphs.
            raw.FPDFText_GetLooseCharBox(self.text, index, self.rect)
            across = self.rect.top - self.rect.bottom if abs(own.a) > abs(own.b) else self.rect.right - self.rect.left
            size = max(abs(across), size, 0.1)
        font = raw.FPDFTextObj_GetFont(item)
        bold = mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE or self._is_bold(font)
        firsts = self.firsts.setdefault(addressof(font.contents), {})
        mapped = raw.FPDFText_HasUnicodeMapError(self.text, index) != 1
        return _Style(
            self.frames[turns], turns, size, bold, mapped, *self.artwork.texts[address], firsts, self._pale(item)
        )

    def _pale(self, item: Any) -> tuple[int, ...] | None:
        raw.FPDFPageObj_GetFillColor(item, *self.colour)
        colour = red, green, blue, alpha = tuple(part.value for part in self.colour)
        ink = (1 - (0.3 * red + 0.59 * green + 0.11 * blue) / 255) * alpha / 255
        return colour if 0.02 < ink < _PALE or alpha < 255 * _PALE else None

    def _is_bold(self, font: Any) -> bool:
        address = addressof(font.contents) if font else 0
        if address not in self.bold_fonts:
            name = create_string_buffer(256)
            raw.FPDFFont_GetBaseFontName(font, name, len(name))
            self.bold_fonts[address] = bool(_BOLD_NAME.search(name.value))
        return self.bold_fonts[address]
