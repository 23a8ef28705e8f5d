"""Cheap looks at a page that decide which reader, if any, it is worth."""

import math
import re
from collections.abc import Iterator
from ctypes import c_float
from itertools import pairwise

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image, ImageChops

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import area, components, holds_middle, hull, intersection
from ballscrew.read.pdf.graphics import Artwork
from ballscrew.read.pdf.render import grey_area, left_out

_NUMBER = re.compile(r"(?<![^\W_])\d+(?:[.,]\d+)?(?![^\W_])|(?<=[\u3400-\u9fff])\d")
# The smallest table of use has one row: a size and two ratings.
_FEWEST_NUMBERS = 3
# Byte codes of a font with no Unicode map, and Cyrillic glyph numbers taken for code points.
_GARBLED = re.compile(
    r"[\x00\x01\x03-\x08\x0e-\x1f\x7f-\x9f\u0180-\u02af\ue000-\uefff\ufffd]"
    # Cyrillic that has lost its upper byte, as in `=03@C7:0`.
    r"|(?=[0-O]*\w[;?@]\w|[0-O]*[<=>][0-O]*[:-@])[0-O]{4,}"
)
# Shares of the page: a three-row table across half of it, and a scan that fills it.
SMALLEST_PICTURE = 0.04
_FULL_PAGE = 0.6
# The share of a picture that has one light tone: over 0.8 in the sample scan, under 0.35 in photographs.
_PAPER = 0.35
# A page with more has drawings, whose lines would take long to look at.
_MOST_PROSE_OBJECTS = 3000
# Points.
_THICKEST_STRIKE = 2.5


def has_numbers(text: str) -> bool:
    """Counts numbers in lines that are largely numbers or end in one, as rows do and prose seldom does."""
    count = 0
    for line in text.splitlines():
        numbers, words = len(_NUMBER.findall(line)), line.split()
        if numbers and (4 * numbers >= len(words) or words[-1][-1].isdigit()):
            count += numbers
    return count >= _FEWEST_NUMBERS


def is_garbled(text: str, share: float) -> bool:
    return sum(map(len, _GARBLED.findall(text))) > max(2, share * len("".join(text.split())))


def lacks_unicode(text: pdfium.PdfTextPage, sample: range) -> bool:
    """Whether many characters, of a sample, are in fonts that do not say what their glyphs mean."""
    return sum(raw.FPDFText_HasUnicodeMapError(text.raw, index) == 1 for index in sample) > max(2, 0.2 * len(sample))


def may_have_strikes(page: pdfium.PdfPage, text: pdfium.PdfTextPage) -> bool:
    """Whether a thin line lies on a letter, on a page of prose."""
    count = raw.FPDFPage_CountObjects(page.raw)
    edges = x0, y0, x1, y1 = [c_float() for _ in range(4)]
    for index in range(count if count < _MOST_PROSE_OBJECTS else 0):
        item = raw.FPDFPage_GetObject(page.raw, index)
        if raw.FPDFPageObj_GetType(item) == raw.FPDF_PAGEOBJ_PATH and raw.FPDFPageObj_GetBounds(item, *edges):
            is_level = y1.value - y0.value < _THICKEST_STRIKE < x1.value - x0.value
            if is_level and text.get_index((x0.value + x1.value) / 2, (y0.value + y1.value) / 2, 3, 0) is not None:
                return True
    return False


def has_outlined_text(page: pdfium.PdfPage, characters: int) -> bool:
    """Text turned into curves leaves next to no characters and a picture that reads as lines of print."""
    if characters > 200:
        return False
    paths = page.get_objects(filter=[raw.FPDF_PAGEOBJ_PATH])
    # A letter takes about 20 segments.
    if sum(raw.FPDFPath_CountSegments(path.raw) for path in paths) < 1500:
        return False
    return _shows_lines(page, (0, 0, page.get_width(), page.get_height()), fewest=4)


def pictured_tables(page: pdfium.PdfPage, artwork: Artwork, tables: list[Box], characters: int) -> Iterator[Box]:
    """The images, whole or in strips, that may show a table where none has been read."""
    images = [box for box in artwork.images if not any(holds_middle(box, table) for table in tables)][:500]
    grown = [(x0 - 1, top - 1, x1 + 1, bottom + 1) for x0, top, x1, bottom in images]
    touching = ((a, b) for a in range(len(images)) for b in range(a) if intersection(grown[a], grown[b]))
    for group in components(len(images), touching):
        box = hull(images[index] for index in group)
        share = area(box) / area(artwork.page)
        is_scan = share > _FULL_PAGE and not characters
        fewest = 1 if is_scan else 4
        if share >= SMALLEST_PICTURE and _shows_lines(page, box, fewest):
            # Prose set over a background picture would make that picture look like a scan.
            with left_out([text.raw for text in page.get_objects(filter=[raw.FPDF_PAGEOBJ_TEXT])]):
                is_print = _shows_lines(page, box, fewest) and (share > _FULL_PAGE or _shows_table(page, box))
            if is_print:
                yield box


def _shows_table(page: pdfium.PdfPage, box: Box) -> bool:
    """A drawing's hatching and rows of holes make stripes too, so this looks closer."""
    from ballscrew.read.pdf import pictures

    return pictures.shows_table(grey_area(page, box, pictures.SCALE * min(1.0, 1200 / max(page.get_size()))))


def _shows_lines(page: pdfium.PdfPage, box: Box, fewest: int) -> bool:
    """Print is ink on paper, in even stripes; a photograph has no paper and a drawing no stripes."""
    grey = grey_area(page, box, min(1.0, 1200 / max(page.get_size())))
    counts = grey.histogram()
    if max(sum(counts[level : level + 30]) for level in range(110, 227)) < _PAPER * math.prod(grey.size):
        return False
    for turned in (grey, grey.transpose(Image.Transpose.TRANSPOSE)):
        # Level rules and shading do not change from one pixel to the next; letters do.
        change = ImageChops.difference(turned, ImageChops.offset(turned, 1, 0)).point(lambda step: 255 * (step > 24))
        # Strips narrow enough that a skewed line stays one stripe.
        strips = max(2, change.width // 70)
        profiles = change.resize((strips, change.height), Image.Resampling.BOX).tobytes()
        if sum(_count_stripes(profiles[strip::strips]) >= fewest for strip in range(strips)) >= 2:
            return True
    return False


def _count_stripes(profile: bytes) -> int:
    """The most stripes of a text line's height that follow one another closely."""
    level = max(20, max(profile) // 2)
    stripes = [match.span() for match in re.finditer(b"\x01{3,16}", bytes(value >= level for value in profile))]
    most = count = min(1, len(stripes))
    for (start, end), (next_start, next_end) in pairwise(stripes):
        alike = 1 < next_start - end < 40 and abs((next_end - next_start) - (end - start)) <= 3
        count = count + 1 if alike else 1
        most = max(most, count)
    return most
