"""A page's text in lines, with no search for tables: what a box that a reviewer draws is filled from."""

import math
from collections.abc import Sequence
from contextlib import closing

import pypdfium2 as pdfium
from PIL import Image, ImageStat

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.formats.images import count_pages, open_image
from ballscrew.read.formats.struck import without_struck
from ballscrew.read.forms import Form, form_of
from ballscrew.read.grid import Box, Cell, Document, Grid
from ballscrew.read.layout.geometry import holds_middle, intersection, overlap, turned
from ballscrew.read.layout.rulings import merge_rules
from ballscrew.read.layout.words import Phrase, find_lines, find_phrases
from ballscrew.read.ocr import OcrUnavailable, read_lines
from ballscrew.read.pdf.annotations import shown_page
from ballscrew.read.pdf.document import open_pdf
from ballscrew.read.pdf.page import OCR_SCALE
from ballscrew.read.pdf.render import render_page
from ballscrew.read.pdf.text import read_text

Lines = list[list[Cell]]
"""From the top, each from the left, as the turned page shows them. Boxes are those of the page as displayed."""
_SAME_ROW = 0.45
_EVERYWHERE = (-1e6, -1e6, 1e6, 1e6)


def page_count(file: File) -> int:
    if form_of(file) != Form.PDF:
        return count_pages(file) if form_of(file) == Form.IMAGE else 0
    with open_pdf(file) as document:
        return len(document)


def page_size(file: File, page: int) -> tuple[float, float]:
    if form_of(file) != Form.PDF:
        return open_image(file, page).size
    with open_pdf(file) as document, closing(_load(file, document, page)) as loaded:
        width, height = loaded.get_size()
    return width, height


def typeset_lines(file: File, page: int, turns: int, box: Box | None = None, walls: Sequence[float] = ()) -> Lines:
    """Empty for a picture. `box` and `walls`, which no phrase crosses, are on the turned page."""
    if form_of(file) != Form.PDF:
        return []
    box = box or _EVERYWHERE
    with open_pdf(file) as document:
        _load(file, document, page).close()
        with shown_page(document, page) as shown:
            text = read_text(shown, {})
    runs = [] if text.garbled else [run for run in text.runs if run.turns == turns and holds_middle(box, run[:4])]
    phrases = find_phrases(runs, merge_rules((x, box[1], x, box[3]) for x in walls), turns)

    def cell(words: str, place: Box) -> Cell:
        return text.with_doubt(Cell(words, page=page, box=place))

    rows = (tuple(cell(each.text, turned(each.box, -turns)) for each in line) for line in _rows(phrases))
    return [list(grid.rows[0]) for grid in without_struck(Document(tuple(Grid((row,)) for row in rows))).grids]


def _rows(phrases: Sequence[Phrase]) -> list[list[Phrase]]:
    """Uneven baselines are one reason that a table is missed, so lines that nearly meet are one row."""
    rows: list[list[Phrase]] = []
    for line in find_lines(phrases):
        last = rows[-1] if rows else []
        is_near = any(abs(each.y - other.y) < _SAME_ROW * line.size for each in line.phrases for other in last)
        is_beside = not any(
            overlap(each.x0, each.x1, other.x0, other.x1) > 0 for each in line.phrases for other in last
        )
        if is_near and is_beside:
            rows[-1] = sorted([*last, *line.phrases], key=lambda phrase: phrase.x0)
        else:
            rows.append(list(line.phrases))
    return rows


def scanned_lines(file: File, page: int, turns: int, box: Box | None = None) -> Lines:
    image, scale = _picture(file, page)
    wanted = turned(box, -turns) if box else _EVERYWHERE
    x0, top, x1, bottom = (round(edge * scale) for edge in wanted)
    if not (crop := intersection((x0, top, x1, bottom), (0, 0, *image.size))) or min(x1 - x0, bottom - top) < 8:
        return []
    # Blanking the rest, and not cropping it, keeps each word's place on the page.
    part = image.crop(crop)
    masked = Image.new("RGB", image.size, tuple(ImageStat.Stat(part).median))
    masked.paste(part, (int(crop[0]), int(crop[1])))
    try:
        return read_lines(masked, page, scale)
    except OcrUnavailable as error:
        raise InputError(file, str(error), f"page {page}") from error


def _picture(file: File, page: int) -> tuple[Image.Image, float]:
    if form_of(file) != Form.PDF:
        return open_image(file, page), 1.0
    scale = min(OCR_SCALE, math.sqrt(limits.PIXELS.most / 4 / math.prod(page_size(file, page))))
    return render_page(file, page, scale), scale


def _load(file: File, document: pdfium.PdfDocument, page: int) -> pdfium.PdfPage:
    if not 1 <= page <= len(document):
        raise InputError(file, f"has no page {page}; its last page is {len(document)}")
    try:
        return document[page - 1]
    except pdfium.PdfiumError as error:
        raise InputError(file, "is damaged", f"page {page}") from error
