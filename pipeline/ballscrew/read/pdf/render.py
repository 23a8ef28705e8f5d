"""Pictures of pages."""

import math
from contextlib import closing

import pypdfium2 as pdfium
from PIL import Image

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.grid import Box
from ballscrew.read.pdf.document import open_pdf


def render_page(path: File, page: int, scale: float) -> Image.Image:
    """The page as displayed, counted from 1. A cell's box times `scale` is its place in the picture."""
    with open_pdf(path) as document:
        if not 1 <= page <= len(document):
            raise InputError(path, f"has no page {page}; its last page is {len(document)}")
        try:
            loaded = document[page - 1]
        except pdfium.PdfiumError as error:
            raise InputError(path, "is damaged", f"page {page}") from error
        limits.PIXELS.check(path, math.prod(loaded.get_size()) * scale**2, f"page {page}")
        return picture(loaded, scale)


def picture(page: pdfium.PdfPage, scale: float) -> Image.Image:
    bitmap = page.render(scale=scale)
    try:
        return bitmap.to_pil().convert("RGB")
    finally:
        bitmap.close()


def grey_area(page: pdfium.PdfPage, box: Box, scale: float) -> Image.Image:
    """A part of the page as displayed."""
    width, height = page.get_size()
    crop = (max(0, box[0]), max(0, height - box[3]), max(0, width - box[2]), max(0, box[1]))
    with closing(page.render(scale=scale, crop=crop, grayscale=True)) as bitmap:
        return bitmap.to_pil().convert("L")
