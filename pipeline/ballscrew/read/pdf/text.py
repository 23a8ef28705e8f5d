"""A page's text as it looks, whatever its fonts claim it to be."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import TYPE_CHECKING

import pypdfium2 as pdfium

from ballscrew.read.formats.struck import stroked
from ballscrew.read.grid import Box, Cell, Grid
from ballscrew.read.layout.geometry import holds_middle, transform, turned
from ballscrew.read.layout.rulings import Rules
from ballscrew.read.layout.runs import Run
from ballscrew.read.layout.words import find_lines, find_phrases, without_superscripts
from ballscrew.read.pdf import screen
from ballscrew.read.pdf.annotations import ShownPage
from ballscrew.read.pdf.chars import Cleared, PageRuns, read_runs, spell
from ballscrew.read.pdf.edits import Edits, apply_edits
from ballscrew.read.pdf.graphics import Artwork, read_artwork

if TYPE_CHECKING:
    from ballscrew.read.pdf.fonts.repair import FontCheck

DOUBTFUL = 0.5
"""The confidence of a cell that holds a glyph whose shape fits two characters, or none well."""
_SAMPLES = 40
_MOST_LINES_TO_A_WORD = 1.5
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
    """What shows, in the file's order, with strokes on what is struck out; empty if a font is suspect."""
    edits: Edits = field(default_factory=lambda: Edits([]))

    @property
    def unlike_file(self) -> list[Box]:
        """Where a reader that believes the file sees other text."""
        struck = (turned(run[:4], -run.turns) for run in self.runs if run.struck)
        return [*self.respelled, *struck, *(each.box for each in self.edits.corrections)]

    def with_doubts(self, grid: Grid) -> Grid:
        if not (self.doubts or self.edits.doubts):
            return grid
        return replace(grid, rows=tuple(tuple(map(self.with_doubt, row)) for row in grid.rows))

    def with_doubt(self, cell: Cell) -> Cell:
        if not (box := cell.box):
            return cell
        is_doubtful = any(holds_middle(box, doubt) for doubt in self.doubts)
        doubt = next((each.text for each in self.edits.doubts if holds_middle(box, each.box)), None)
        return replace(cell, confidence=DOUBTFUL if is_doubtful else cell.confidence, doubt=doubt)


def read_text(shown: ShownPage, cleared: Cleared | None, whole: bool = False) -> PageText:
    """`cleared` is kept for the pages of one file; with None the fonts are taken to be sound.

    `whole` asks for the runs of a page that has no rows of numbers too.
    """
    page = shown.page
    with closing(page.get_textpage()) as text:
        plain, count = text.get_text_range(), text.count_chars()
        sample = range(0, count, max(1, count // _SAMPLES))
        garbled = screen.is_garbled(plain, share=0.2) or screen.lacks_unicode(text, sample)
        numeric, characters = whole or screen.has_numbers(plain), len(plain.strip())
        check = None if cleared is None else _font_check(page, text, cleared)
        is_suspect = garbled or (not numeric and check and check.suspects(sample))
        if not (numeric or is_suspect or shown.annotations or screen.may_have_strikes(page, text)):
            return PageText(read_artwork(page, shown.own_objects, paths=False), characters, plain=plain)
        artwork = read_artwork(page, shown.own_objects)
        runs = read_runs(text, artwork)
        if not ((numeric or is_suspect) and check and (suspects := check.suspects(runs.firsts))):
            edits = apply_edits(shown, artwork, runs.shown, runs.painted_over)
            found = PageText(artwork, characters, edits.runs if numeric else (), garbled, edits=edits)
            return _in_cyrillic(replace(found, plain=_as_shown(text, plain, runs, edits)))
        repairs = check.repair(suspects, count)
        runs = read_runs(text, artwork, repairs.spellings)
    edits = apply_edits(shown, artwork, runs.shown, runs.painted_over)
    garbled = screen.is_garbled(" ".join(run.text for run in runs.shown), share=0.2)
    respelled = [transform(box, artwork.display) for box in repairs.respelled]
    doubts = [transform(box, artwork.display) for box in repairs.doubts]
    notes = (_SHAPES_NOTE,) if respelled else ()
    return _in_cyrillic(PageText(artwork, characters, edits.runs, garbled, respelled, doubts, notes, True, edits=edits))


def _in_lines(runs: Sequence[Run]) -> str:
    directions = sorted({run.turns for run in runs})
    phrases = (find_phrases([run for run in runs if run.turns == turns], Rules((), ()), turns) for turns in directions)
    lines = (line for level in phrases for line in find_lines(level))
    return "\r\n".join(" ".join(without_superscripts(phrase.text) for phrase in line.phrases) for line in lines)


def _as_shown(text: pdfium.PdfTextPage, plain: str, runs: PageRuns, edits: Edits) -> str:
    """The page's text with strokes on what is struck out, and without what is replaced or cannot be seen."""
    # PDFium may take a page of narrow columns for vertical writing, and give each letter a line.
    unseen = [*edits.gone, *runs.painted_over, *runs.clipped]
    if plain.count("\n") > _MOST_LINES_TO_A_WORD * (len(runs.shown) + len(unseen)) > 0:
        return _in_lines(edits.runs)
    struck = [run for run in edits.runs if run.struck]
    if not (unseen or struck):
        return plain
    characters = list(plain)
    if len(plain) != (count := text.count_chars()):
        characters = [spell(pdfium.raw.FPDFText_GetUnicode(text.raw, index)) for index in range(count)]

    def places(run: Run, start: int, stop: int) -> Iterator[int]:
        return islice((at for at in range(run.first, count) if not characters[at].isspace()), start, stop)

    for at in [at for run in struck for at in places(run, *run.struck)]:
        characters[at] = stroked(characters[at])
    for at in [at for run in unseen for at in places(run, 0, len(run.text))]:
        characters[at] = ""
    return "".join(characters)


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
