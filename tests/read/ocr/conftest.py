from importlib.util import find_spec

import pytest

from tests.read.ocr.scans import LATIN_FONT, find_font


@pytest.fixture(autouse=True)
def _needs(require):
    require(find_spec("rapidocr"), "the ocr extra")
    require(find_font(LATIN_FONT), "the DejaVu font")
