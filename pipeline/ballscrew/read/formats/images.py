"""Picture files, which go to OCR."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from PIL import Image, ImageOps

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.grid import Document, Grid, Unreadable
from ballscrew.read.ocr import OcrUnavailable, read_image

_FORMATS = ("PNG", "JPEG", "WEBP", "TIFF", "BMP", "GIF")


def open_image(path: File, page: int = 1) -> Image.Image:
    """A page of the picture as a viewer shows it, upright and on white, in the pixels that `Cell.box` counts.

    Raises InputError if the file is damaged or too large, or has no such page.
    """
    with _opened(path) as stored:
        if not 1 <= page <= (last := _page_count(stored)):
            raise InputError(path, f"has no page {page}; its last page is {last}")
        stored.seek(page - 1)
        limits.PIXELS.check(path, stored.width * stored.height)
        image = ImageOps.exif_transpose(stored)
    if image.mode.startswith("I"):
        # Pillow clips 16-bit grey to white instead of scaling it.
        image = image.convert("I").point(lambda value: value / 256).convert("L")
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert("RGB")


def count_pages(path: File) -> int:
    with _opened(path) as stored:
        return _page_count(stored)


def read_image_file(path: File) -> Document:
    pages = count_pages(path)
    limits.PAGES.check(path, pages)
    grids: list[Grid] = []
    unreadable = []
    for page in range(1, pages + 1):
        try:
            found = read_image(open_image(path, page), page, scale=1.0)
        except OcrUnavailable as error:
            raise InputError(path, str(error)) from error
        grids += found
        if not found:
            unreadable.append(Unreadable("OCR found no table in the image", page))
    return Document(tuple(grids), tuple(unreadable))


@contextmanager
def _opened(path: File) -> Iterator[Image.Image]:
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            path.open("rb") as stream,
            Image.open(stream, formats=_FORMATS) as stored,
        ):
            yield stored
    except Image.DecompressionBombError:
        raise InputError(path, f"has more than the limit of {limits.PIXELS.most:,} pixels; make it smaller") from None
    except (OSError, EOFError, SyntaxError, TypeError, ValueError) as error:
        raise InputError(path, f"is a damaged or cut-off image ({error})") from error


def _page_count(stored: Image.Image) -> int:
    """The further frames of other formats are an animation or a preview."""
    return getattr(stored, "n_frames", 1) if stored.format == "TIFF" else 1
