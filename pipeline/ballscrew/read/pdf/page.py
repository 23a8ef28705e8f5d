"""One page: screening, the first reading, its tests, and the fallbacks."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace

import pypdfium2 as pdfium

from ballscrew.read import limits
from ballscrew.read.grid import Box, Grid
from ballscrew.read.layout.geometry import holds_middle, hull, turned
from ballscrew.read.layout.grids import to_grids
from ballscrew.read.layout.runs import Run
from ballscrew.read.layout.tables import find_tables
from ballscrew.read.layout.words import find_phrases
from ballscrew.read.pdf import screen
from ballscrew.read.pdf.chars import read_runs
from ballscrew.read.pdf.graphics import Artwork, read_artwork
from ballscrew.read.pdf.second_reader import SecondReader
from ballscrew.read.pdf.shading import find_rules

_OCR_SCALE = 300 / 72
_NO_UNICODE = "a font on the page has no Unicode map, so its text has to be read as a scan"
_OUTLINED = "the page's text is drawn as curves, so it has to be read as a scan"
_PICTURED = "the page holds an image of print"
_MISREAD_CYRILLIC = re.compile(r"[À-ÖØ-öø-ÿ]{4}")
_TO_CYRILLIC = {code: bytes([code]).decode("cp1251") for code in (0xA8, 0xB8, *range(0xC0, 0x100))}
_CYRILLIC_NOTE = "A font gives Cyrillic letters as accented Latin ones; they were read as Windows-1251."


@dataclass(frozen=True, slots=True)
class PageReading:
    grids: tuple[Grid, ...] = ()
    problems: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    needs_ocr: str | None = None
    """Why the page goes on to OCR."""

    def with_scan(self, scan: "PageReading") -> "PageReading":
        """Adds the tables that only OCR saw."""
        known = [_outline(grid) for grid in self.grids]
        new = [grid for grid in scan.grids if not any(holds_middle(box, _outline(grid)) for box in known)]
        grids = (*self.grids, *new)
        if known and new:
            grids = tuple(sorted(grids, key=lambda grid: _outline(grid)[1]))
        problems = [f"{self.needs_ocr}; {problem}" for problem in scan.problems]
        if not grids and not problems:
            problems = [f"{self.needs_ocr}; OCR found no table in it"]
        return PageReading(grids, (*self.problems, *problems), self.assumptions)


def read_page(page: pdfium.PdfPage, number: int, verify: bool) -> PageReading:
    with closing(page.get_textpage()) as text:
        plain = text.get_text_range()
        if screen.is_garbled(plain, share=0.2) or screen.lacks_unicode(text):
            return PageReading(needs_ocr=_NO_UNICODE)
        numeric = screen.has_numbers(plain)
        artwork = read_artwork(page, paths=numeric)
        runs = read_runs(text, artwork) if numeric else []
    reading = _read_runs(page, number, runs, artwork, verify) if runs else PageReading()
    if reading.needs_ocr:
        return reading
    if screen.pictured_tables(page, artwork, [_outline(grid) for grid in reading.grids], len(plain.strip())):
        return replace(reading, needs_ocr=_PICTURED)
    if not reading.grids and screen.has_outlined_text(page, len(plain)):
        return replace(reading, needs_ocr=_OUTLINED)
    return reading


def read_scan(page: pdfium.PdfPage, number: int) -> PageReading:
    from ballscrew.read.ocr import OcrUnavailable, read_image
    from ballscrew.read.pdf.render import picture

    scale = min(_OCR_SCALE, math.sqrt(limits.PIXELS.most / 4 / math.prod(page.get_size())))
    try:
        return PageReading(tuple(read_image(picture(page, scale), number, scale)))
    except OcrUnavailable as error:
        return PageReading(problems=(str(error),))


def _read_runs(page: pdfium.PdfPage, number: int, runs: list[Run], artwork: Artwork, verify: bool) -> PageReading:
    """Once for each direction in which the page has numbers, since a table may lie on its side."""
    misread = sum(bool(_MISREAD_CYRILLIC.search(run.text)) for run in runs) >= 2
    runs = _as_cyrillic(runs) if misread else runs
    grids: list[Grid] = []
    problems: list[str] = []
    for turns in _directions(runs):
        rules = find_rules(artwork, turns)
        second = SecondReader(page, number, turns, turned(artwork.page, turns))
        tables, loose, failed = second.mend(*find_tables(find_phrases(runs, rules, turns), rules))
        found = to_grids(tables, loose, number, turns)
        grids += [second.verify(grid) for grid in found] if verify else found
        problems += failed
        used = {run for table in tables for patch in table.patches for phrase in patch.phrases for run in phrase.runs}
        runs = [run for run in runs if run not in used]
    legible = tuple(grid for grid in grids if not _is_garbled(grid))
    needs_ocr = _NO_UNICODE if len(legible) < len(grids) else None
    return PageReading(legible, tuple(problems), (_CYRILLIC_NOTE,) if misread and grids else (), needs_ocr)


def _directions(runs: Sequence[Run]) -> list[int]:
    numbers = Counter(run.turns for run in runs if run.text[0].isdigit())
    return [turns for turns, count in numbers.most_common() if count >= 3]


def _as_cyrillic(runs: Sequence[Run]) -> list[Run]:
    """Leaves alone the signs that share these codes, as in Ø12 and 3×1."""
    return [
        run if re.search(r"[×Øø]\d|\d[×÷]|^[×Øø].?$", run.text) else run._replace(text=run.text.translate(_TO_CYRILLIC))
        for run in runs
    ]


def _is_garbled(grid: Grid) -> bool:
    """A stray unknown sign stays in its cell, which then parses as no number."""
    texts = [" ".join(cell.text for cell in row if not cell.spanned) for row in grid.rows]
    return screen.is_garbled(texts[0], share=0.3) or screen.is_garbled(" ".join(texts), share=0.1)


def _outline(grid: Grid) -> Box:
    return hull(cell.box for row in grid.rows for cell in row if cell.box)
