"""Where pdfplumber and camelot see cells in an area of a page."""

import io
import logging
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import pypdfium2 as pdfium

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import components, compose, hull, intersection, turned, turning
from ballscrew.read.layout.rulings import TOUCH, Rules
from ballscrew.read.pdf.graphics import display_matrix

# Points around an area, so that the rules and letters on its edge are within it.
_MARGIN = 2
_log = logging.getLogger(__name__)


class Found(NamedTuple):
    """One cell, which may be merged, with the text that the library's own PDF parser gives it."""

    box: Box
    text: str = ""


@dataclass(frozen=True)
class UprightPage:
    """Every box that goes in or comes out is in the frame where text with these turns stands upright."""

    page: pdfium.PdfPage
    number: int
    turns: int

    @cached_property
    def frame(self) -> Box:
        return turned((0, 0, self.page.get_width(), self.page.get_height()), self.turns)

    @cached_property
    def file(self) -> bytes:
        """The page alone, unrotated and uncropped, so that every reader means the same by a coordinate."""
        x0, top, x1, bottom = self.frame
        matrix = compose(compose(display_matrix(self.page), turning(self.turns)), (1, 0, 0, -1, -x0, bottom))
        data = io.BytesIO()
        with closing(pdfium.PdfDocument.new()) as copy:
            copy.import_pages(self.page.pdf, [self.number - 1])
            page = copy[0]
            pdfium.raw.FPDFPage_TransFormWithClip(page.raw, pdfium.raw.FS_MATRIX(*matrix), None)
            page.set_rotation(0)
            page.set_mediabox(0, 0, x1 - x0, bottom - top)
            page.set_cropbox(0, 0, x1 - x0, bottom - top)
            copy.save(data)
        return data.getvalue()

    def drawing(self, area: Box) -> bytes:
        """`file` with no text and nothing outside the area, since parsing those takes most of a library's time."""
        x0, top, x1, bottom = self.to_file(area)
        with closing(pdfium.PdfDocument(self.file)) as copy:
            page, data = copy[0], io.BytesIO()
            window = (x0, page.get_height() - bottom, x1, page.get_height() - top)
            for item in page.get_objects(max_depth=1):
                if item.type == pdfium.raw.FPDF_PAGEOBJ_TEXT or not intersection(window, item.get_bounds()):
                    pdfium.raw.FPDFPageObj_SetIsActive(item.raw, False)
            page.gen_content()
            copy.save(data)
        return data.getvalue()

    def to_file(self, box: Box) -> Box:
        """With a margin, from the top left of `file`."""
        x0, top, x1, bottom = self.frame
        grown = (box[0] - x0 - _MARGIN, box[1] - top - _MARGIN, box[2] - x0 + _MARGIN, box[3] - top + _MARGIN)
        return intersection(grown, (0, 0, x1 - x0, bottom - top)) or grown

    def from_file(self, box: Box) -> Box:
        x, y = self.frame[:2]
        return (box[0] + x, box[1] + y, box[2] + x, box[3] + y)


@dataclass(frozen=True, slots=True)
class Finder:
    name: str
    ruled: bool
    """Its cells are bounded by drawn lines, and not guessed from the gaps in the text."""
    _find: Callable[[UprightPage, Box], Iterator[list[Found]]]

    def find(self, page: UprightPage, area: Box) -> list[list[Found]]:
        """The cells of each table that it sees in the area. None at all if the library fails."""
        for parser in ("playa", "pdfminer"):
            logging.getLogger(parser).setLevel(logging.CRITICAL)
        with warnings.catch_warnings(action="ignore"):
            try:
                return [cells for cells in self._find(page, area) if cells]
            # Their parsers raise errors of every kind on odd files, and camelot even on an area with no text.
            except Exception:
                _log.debug("%s failed on page %d", self.name, page.number, exc_info=True)
                return []


def _plumbed(file: bytes) -> Any:
    import pdfplumber

    return pdfplumber.open(io.BytesIO(file)).pages[0]


def _plumb_rules(page: UprightPage, area: Box) -> Iterator[list[Found]]:
    """The area's sides count as rules, since many tables are open at the sides."""
    x0, _, x1, _ = box = page.to_file(area)
    cropped = _plumbed(page.drawing(area)).crop(box, strict=False)
    ends = [(edge["x0"], edge["x1"]) for edge in cropped.horizontal_edges if edge["width"] > 2 * _MARGIN]
    sides = [min((start for start, _ in ends), default=x0), max((end for _, end in ends), default=x1)]
    for table in cropped.find_tables({"explicit_vertical_lines": sides}):
        yield [Found(page.from_file(cell)) for cell in table.cells]


def _plumb_text(page: UprightPage, area: Box) -> Iterator[list[Found]]:
    cropped = _plumbed(page.file).within_bbox(page.to_file(area), strict=False)
    for table in cropped.find_tables({"vertical_strategy": "text", "horizontal_strategy": "text"}):
        yield [Found(page.from_file(cell)) for cell in table.cells]


def _camelot(page: UprightPage, **options: Any) -> Iterator[list[list[tuple[Any, Found]]]]:
    import camelot

    height = page.frame[3] - page.frame[1]

    def located(cell: Any) -> Found:
        return Found(page.from_file((cell.x1, height - cell.y2, cell.x2, height - cell.y1)), cell.text.strip())

    for table in camelot.read_pdf(io.BytesIO(page.file), **options):
        yield [[(cell, located(cell)) for cell in row] for row in table.cells]


def _stream(page: UprightPage, area: Box) -> Iterator[list[Found]]:
    x0, top, x1, bottom = page.to_file(area)
    height = page.frame[3] - page.frame[1]
    for rows in _camelot(page, flavor="stream", table_areas=[f"{x0},{height - top},{x1},{height - bottom}"]):
        yield [found for row in rows for _, found in row]


def _lattice(page: UprightPage, area: Box) -> Iterator[list[Found]]:
    """On the whole page, because camelot takes a given area to be exactly the table's frame."""
    for rows in _camelot(page, flavor="lattice", engine="vector"):
        cells = [found for row in rows for _, found in row]
        if intersection(hull(cell.box for cell in cells), area):
            groups = components(len(cells), _unruled_neighbours(rows))
            yield [Found(hull(cells[index].box for index in group)) for group in groups]


def _unruled_neighbours(rows: list[list[tuple[Any, Found]]]) -> Iterator[tuple[int, int]]:
    width = len(rows[0])
    for index, (cell, _) in enumerate(entry for row in rows for entry in row):
        if index % width and not cell.left:
            yield index - 1, index
        if index >= width and not cell.top:
            yield index - width, index


STREAM = Finder("camelot stream", False, _stream)
FINDERS = (
    Finder("pdfplumber", True, _plumb_rules),
    STREAM,
    Finder("pdfplumber text", False, _plumb_text),
    Finder("camelot lattice", True, _lattice),
)


def finders_for(area: Box, rules: Rules) -> list[Finder]:
    """Those worth their time: without upright rules there are no ruled cells."""
    x0, top, x1, bottom = area
    is_walled = any(rules.walls(x0 + TOUCH, x1 - TOUCH, top + share * (bottom - top)) for share in (0.3, 0.6, 0.9))
    return [finder for finder in FINDERS if is_walled or not finder.ruled]
