"""Pictures of pages."""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2 as pdfium
from PIL import Image

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.grid import Box
from ballscrew.read.pdf.annotations import shown_page
from ballscrew.read.pdf.document import open_pdf


def render_page(path: File, page: int, scale: float) -> Image.Image:
    """The page as displayed, counted from 1. A cell's box times `scale` is its place in the picture."""
    with open_pdf(path) as document:
        if not 1 <= page <= len(document):
            raise InputError(path, f"has no page {page}; its last page is {len(document)}")
        try:
            with shown_page(document, page, as_viewed=True) as shown:
                limits.PIXELS.check(path, math.prod(shown.page.get_size()) * scale**2, f"page {page}")
                return picture(shown.page, scale)
        except pdfium.PdfiumError as error:
            raise InputError(path, "is damaged", f"page {page}") from error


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


@contextmanager
def left_out(objects: Sequence[Any]) -> Iterator[None]:
    """Pictures of their page are drawn without them."""
    for item in objects:
        pdfium.raw.FPDFPageObj_SetIsActive(item, False)
    try:
        yield
    finally:
        for item in objects:
            pdfium.raw.FPDFPageObj_SetIsActive(item, True)
