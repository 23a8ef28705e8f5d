"""Tables from pictures of pages. The heavy packages of the `ocr` extra load on first use."""

from importlib.util import find_spec

from PIL import Image

from ballscrew.read.grid import Cell, Grid

INSTALL = 'pip install -c constraints.txt ".[ocr]" in the project\'s folder'


class OcrUnavailable(Exception):
    """The message says what to install."""


def read_image(image: Image.Image, page: int, scale: float) -> list[Grid]:
    """Read a page's tables. Boxes are the image's pixels divided by `scale`."""
    _require_ocr()
    from ballscrew.read.ocr.page import read_page

    return read_page(image, page, scale)


def read_lines(image: Image.Image, page: int, scale: float) -> list[list[Cell]]:
    """The phrases of each line, where no table need be found."""
    _require_ocr()
    from ballscrew.read.ocr.page import read_page_lines

    return read_page_lines(image, page, scale)


def _require_ocr() -> None:
    if not all(map(find_spec, ("rapidocr", "onnxruntime", "cv2"))):
        raise OcrUnavailable(f"a scan needs OCR, which is not installed: {INSTALL}")
