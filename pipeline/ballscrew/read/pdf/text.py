"""A page's text as it looks, whatever its fonts claim it to be."""

import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import pypdfium2 as pdfium

from ballscrew.read.grid import Box, Cell, Grid
from ballscrew.read.layout.geometry import holds_middle, transform
from ballscrew.read.layout.runs import Run
from ballscrew.read.pdf import screen
from ballscrew.read.pdf.chars import Cleared, read_runs
from ballscrew.read.pdf.graphics import Artwork, read_artwork

if TYPE_CHECKING:
    from ballscrew.read.pdf.fonts.repair import FontCheck

DOUBTFUL = 0.5
"""The confidence of a cell that holds a glyph whose shape fits two characters, or none well."""
_SAMPLES = 40
_MISREAD_CYRILLIC = re.compile(r"[À-ÖØ-öø-ÿ]{4}")
_TO_CYRILLIC = {code: bytes([code]).decode("cp1251") for code in (0xA8, 0xB8, *range(0xC0, 0x100))}
_CYRILLIC_NOTE = "A font gives Cyrillic letters as accented Latin ones; they were read as Windows-1251."
_SHAPES_NOTE = "A font does not give the right characters for its glyphs; they were recognised by their shapes."


@dataclass(frozen=True, slots=True)
class PageText:
    artwork: Artwork
    characters: int
    runs: Sequence[Run] = ()
    """Empty on a page with no rows of numbers."""
    garbled: bool = False
    """Much of the text is illegible, even by its shapes."""
    respelled: Sequence[Box] = ()
    """The glyphs that were read as other letters or digits than the file claims."""
    doubts: Sequence[Box] = ()
    notes: tuple[str, ...] = ()
    repaired: bool = False
    plain: str = ""
    """As the file has it; empty if a font is suspect."""

    def with_doubts(self, grid: Grid) -> Grid:
        def marked(cell: Cell) -> Cell:
            is_doubtful = cell.box and any(holds_middle(cell.box, doubt) for doubt in self.doubts)
            return replace(cell, confidence=DOUBTFUL) if is_doubtful else cell

        return replace(grid, rows=tuple(tuple(map(marked, row)) for row in grid.rows)) if self.doubts else grid


def read_text(page: pdfium.PdfPage, cleared: Cleared | None) -> PageText:
    """`cleared` is kept for the pages of one file. With None the fonts are taken to be sound."""
    with closing(page.get_textpage()) as text:
        plain, count = text.get_text_range(), text.count_chars()
        sample = range(0, count, max(1, count // _SAMPLES))
        garbled = screen.is_garbled(plain, share=0.2) or screen.lacks_unicode(text, sample)
        numeric, characters = screen.has_numbers(plain), len(plain.strip())
        check = None if cleared is None else _font_check(page, text, cleared)
        if not (numeric or garbled or (check and check.suspects(sample))):
            return PageText(read_artwork(page, paths=False), characters, plain=plain)
        artwork = read_artwork(page)
        runs, firsts = read_runs(text, artwork)
        if not (check and (suspects := check.suspects(firsts))):
            return _in_cyrillic(PageText(artwork, characters, runs if numeric else (), garbled, plain=plain))
        repairs = check.repair(suspects, count)
        runs, _ = read_runs(text, artwork, repairs.spellings)
    garbled = screen.is_garbled(" ".join(run.text for run in runs), share=0.2)
    respelled = [transform(box, artwork.display) for box in repairs.respelled]
    doubts = [transform(box, artwork.display) for box in repairs.doubts]
    notes = (_SHAPES_NOTE,) if respelled else ()
    return _in_cyrillic(PageText(artwork, characters, runs, garbled, respelled, doubts, notes, repaired=True))


def _font_check(page: pdfium.PdfPage, text: pdfium.PdfTextPage, cleared: Cleared) -> "FontCheck":
    # Here and not above, because numpy starts threads, and a process with threads cannot fork its workers.
    from ballscrew.read.pdf.fonts.glyphs import PageGlyphs
    from ballscrew.read.pdf.fonts.repair import FontCheck

    return FontCheck(PageGlyphs(page, text), cleared)


def _in_cyrillic(text: PageText) -> PageText:
    if sum(bool(_MISREAD_CYRILLIC.search(run.text)) for run in text.runs) < 2:
        return text
    runs = [run if _is_sign(run.text) else run._replace(text=run.text.translate(_TO_CYRILLIC)) for run in text.runs]
    return replace(text, runs=runs, notes=(*text.notes, _CYRILLIC_NOTE))


def _is_sign(text: str) -> bool:
    """Some signs share their codes with Cyrillic letters, as in Ø12 and 3×1."""
    return bool(re.search(r"[×Øø]\d|\d[×÷]|^[×Øø].?$", text))
