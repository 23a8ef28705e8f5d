"""Draw a PDF page or an image with cells outlined, whole or cropped to their table."""

import io
import threading
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from statistics import median

from PIL import Image, ImageDraw

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import hull, turned
from ballscrew.web.source.values import CatalogFile, Mark, SourceValue

_PDF_SCALE = 2.5
_LONGEST_SIDE_PX = 2400
_OUTLINE, _FILL, _ROW_FILL = (200, 30, 45), (200, 30, 45, 30), (31, 91, 216, 22)
# In rows of the table: room for a title and stacked headings above it, and the most that a crop shows.
_HEADING_ROWS, _MOST_ROWS = 6, 23
# PDFium is not thread-safe, and requests run on threads.
_RENDERING = threading.Lock()


def quarter_turns(values: Sequence[SourceValue]) -> int:
    """How often to turn the page anticlockwise for its rows to run from left to right."""
    rows: dict[str, dict[int, Box]] = defaultdict(dict)
    for value in values:
        if value.box and value.column and value.origin != "merged":
            rows[value.row_id][value.column] = value.box
    return turns_to_upright([(row[min(row)], row[max(row)]) for row in rows.values()])


def turns_to_upright(row_ends: Sequence[tuple[Box, Box]]) -> int:
    return max(
        range(4), key=lambda turns: sum(turned(last, turns)[0] - turned(first, turns)[0] for first, last in row_ends)
    )


def draw(file: CatalogFile, page: int, values: Sequence[SourceValue], mark: Mark, *, whole: bool) -> bytes:
    """A PNG, upright, with the marked row tinted and the marked cells outlined."""
    with _RENDERING:
        rendered, scale = _page(file, page)
    turns = quarter_turns(values)
    image = rendered.rotate(90 * turns, expand=True)
    left, top, _, _ = turned((0, 0, *rendered.size), turns)

    def in_pixels(box: Box) -> Box:
        x0, y0, x1, y1 = (edge * scale for edge in turned(box, turns))
        return x0 - left, y0 - top, x1 - left, y1 - top

    boxes = [(value, in_pixels(value.box)) for value in values if value.box]
    row = [box for value, box in boxes if value.row_id == mark.row_id and value.origin != "merged"]
    marked = list(dict.fromkeys(box for value, box in boxes if mark.covers(value)))
    pen = ImageDraw.Draw(image, "RGBA")
    width = max(2, image.width // 500)
    if row:
        # Medians, as a merged cell is taller than its row.
        starts, tops, ends, bottoms = zip(*row, strict=True)
        pen.rectangle((min(starts), median(tops), max(ends), median(bottoms)), fill=_ROW_FILL)
    for x0, y0, x1, y1 in marked:
        pen.rectangle((x0 - width, y0 - width, x1 + width, y1 + width), fill=_FILL, outline=_OUTLINE, width=width)
    if boxes and not whole:
        x0, y0, x1, y1 = _crop([box for _, box in boxes], marked or row)
        inside = max(x0, 0), max(y0, 0), min(x1, image.width), min(y1, image.height)
        if inside[0] < inside[2] and inside[1] < inside[3]:
            image = image.crop(inside)
    return _png(image)


def plain_page(file: CatalogFile, page: int) -> bytes:
    with _RENDERING:
        return _png(_page(file, page)[0])


def _png(image: Image.Image) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=2)
    return buffer.getvalue()


def _crop(table: Sequence[Box], marked: Sequence[Box]) -> Box:
    """The table's width, and its height from the headings down; the rows round the mark where that is too tall."""
    x0, top, x1, bottom = hull(table)
    row_height = median(box[3] - box[1] for box in table) * 1.3
    top -= _HEADING_ROWS * row_height
    _, mark_top, _, mark_bottom = hull(marked or table[:1])
    bottom = min(bottom, max(mark_bottom + 3 * row_height, top + _MOST_ROWS * row_height))
    top = max(top, min(mark_top - row_height, bottom - _MOST_ROWS * row_height))
    return x0 - 2 * row_height, top, x1 + 2 * row_height, bottom + row_height


@lru_cache(maxsize=4)
def _page(file: CatalogFile, page: int) -> tuple[Image.Image, float]:
    """The page, and its pixels per unit of a cell's box."""
    if file.path.suffix.lower() == ".pdf":
        from ballscrew.read.pdf.render import render_page

        image, scale = render_page(file.path, page, _PDF_SCALE).convert("RGB"), _PDF_SCALE
    else:
        from ballscrew.read.formats.images import open_image

        image, scale = open_image(file.path, page), 1.0
    full_width = image.width
    image.thumbnail((_LONGEST_SIDE_PX, _LONGEST_SIDE_PX))
    return image, scale * image.width / full_width
