"""PNG and JPEG files, which go to OCR."""

import warnings
from pathlib import Path

from PIL import Image, ImageOps

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.grid import Document, Unreadable
from ballscrew.read.ocr import OcrUnavailable, read_image


def open_image(path: Path) -> Image.Image:
    """The picture as a viewer shows it, upright and on white, in the pixels that `Cell.box` counts."""
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=("PNG", "JPEG")) as stored:
            limits.PIXELS.check(path, stored.width * stored.height)
            image = ImageOps.exif_transpose(stored)
    except Image.DecompressionBombError:
        raise InputError(path, f"has more than the limit of {limits.PIXELS.most:,} pixels; make it smaller") from None
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError(path, f"is a damaged or cut-off image ({error})") from error
    if image.mode.startswith("I"):
        # Pillow clips 16-bit grey to white instead of scaling it.
        image = image.point(lambda value: value / 256).convert("L")
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert("RGB")


def read_image_file(path: Path) -> Document:
    try:
        grids = read_image(open_image(path), page=1, scale=1.0)
    except OcrUnavailable as error:
        raise InputError(path, str(error)) from error
    return Document(tuple(grids), () if grids else (Unreadable("OCR found no table in the image", page=1),))
