"""The grids that pdfplumber and camelot see in the area of one of ours, for extraction to choose among."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import pypdfium2 as pdfium

from ballscrew.errors import InputError
from ballscrew.read.archive import File
from ballscrew.read.formats.shown import as_shown
from ballscrew.read.grid import Document, Grid
from ballscrew.read.layout.geometry import holds_middle, turned
from ballscrew.read.layout.grids import to_grids
from ballscrew.read.layout.words import find_phrases
from ballscrew.read.pdf.annotations import ShownPage, shown_page
from ballscrew.read.pdf.document import open_pdf
from ballscrew.read.pdf.libraries.filling import read_area
from ballscrew.read.pdf.libraries.finders import UprightPage, finders_for
from ballscrew.read.pdf.libraries.verify import verified
from ballscrew.read.pdf.page import outline
from ballscrew.read.pdf.shading import find_rules
from ballscrew.read.pdf.text import PageText, read_text


def find_rivals(path: File, verify: bool, repaired: frozenset[int], grid: Grid) -> list[Grid]:
    """Each different grid once. There are none for a scan, nor if the libraries fail or the file is gone.

    `repaired` are the pages whose fonts need it.
    """
    number = grid.rows[0][0].page
    if number is None:
        return []
    try:
        with open_pdf(path) as document, shown_page(document, number) as shown:
            text = read_text(shown, {} if number in repaired else None)
            rivals = as_shown(Document(tuple(_rivals(shown, number, text, grid, verify)))).grids
    except (InputError, pdfium.PdfiumError):
        return []
    distinct: dict[object, Grid] = {}
    for rival in rivals:
        distinct.setdefault(_texts(rival), rival)
    return list(distinct.values())


def _texts(grid: Grid) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(cell.text for cell in row) for row in grid.rows)


def _figure_rows(grid: Grid) -> list[tuple[str, ...]]:
    return [row for row in _texts(grid) if any(text[:1].isdigit() for text in row)]


def _rivals(shown: ShownPage, number: int, text: PageText, grid: Grid, verify: bool) -> Iterator[Grid]:
    box = outline(grid)
    directions = Counter(run.turns for run in text.runs if holds_middle(box, turned(run[:4], -run.turns)))
    if text.garbled or not directions:
        return
    turns = directions.most_common(1)[0][0]
    upright = UprightPage(shown.page, shown.number, turns)
    area, rules = turned(box, turns), find_rules(text.artwork, turns)
    phrases = find_phrases(text.runs, rules, turns)
    for finder in finders_for(area, rules):
        for rival in to_grids(read_area(finder, upright, area, phrases), (), number, turns):
            rival = text.with_doubts(replace(rival, above=grid.above, reader=finder.name))
            yield verified(rival, upright, text.unlike_file) if verify else rival
            # Where the drawn rules bear out our rows, guesses from the text are not worth their seconds.
            if finder.ruled and _figure_rows(rival) == _figure_rows(grid):
                return
