"""A PDF as text: by three real converters, and by imitations of three more that keep their ways of cutting lines."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import pdfplumber
import pypdfium2 as pdfium
from pdfminer.high_level import extract_text
from pdfplumber.page import Page
from pdfplumber.utils import cluster_objects

CONVERTERS = ("pdfminer", "pdfplumber", "pdfium", "like-pdfjs", "like-mupdf", "like-markdown")
# In ems. A wider gap is a space, and a wider one again parts two cells.
_SPACE, _GAP = 0.15, 1.0
_LEAST_MARKDOWN_CELLS = 4


def convert(path: Path) -> dict[str, str]:
    """The text by each of `CONVERTERS`."""
    with pdfplumber.open(path) as pdf, pdfium.PdfDocument(path) as document:
        count = len(pdf.pages)
        texts = (
            extract_text(path),
            "\n\n".join(page.extract_text() for page in pdf.pages),
            "\n\n".join(page.get_textpage().get_text_range().replace("\r\n", "\n") for page in document),
            "".join(
                _in_drawn_order(page, " \t") + f"\n\n-- {page.page_number} of {count} --\n\n" for page in pdf.pages
            ),
            "\n\n---\n\n".join(_in_drawn_order(page, "\n") for page in pdf.pages),
            "\n\n".join("\n".join(_markdown(page)) for page in pdf.pages),
        )
    return dict(zip(CONVERTERS, texts, strict=True))


def _in_drawn_order(page: Page, between_cells: str) -> str:
    def before(last: dict[str, Any], char: dict[str, Any]) -> str:
        em = max(last["size"], char["size"])
        gap = (char["x0"] - last["x1"]) / em
        if abs(char["matrix"][5] - last["matrix"][5]) > 0.45 * em:
            return "\n"
        return between_cells if abs(gap) > _GAP else " " if gap > _SPACE else ""

    return page.chars[0]["text"] + "".join(before(last, char) + char["text"] for last, char in pairwise(page.chars))


def _markdown(page: Page) -> Iterator[str]:
    """The page's fullest line gives the columns, and each word goes to the nearest."""
    lines = cluster_objects(page.extract_words(keep_blank_chars=True), "top", 3)
    middles = sorted((word["x0"] + word["x1"]) / 2 for word in max(lines, key=len))
    was_row = False
    for line in lines:
        words = sorted(line, key=lambda word: word["x0"])
        is_row = len(words) >= min(_LEAST_MARKDOWN_CELLS, len(middles))
        if is_row:
            cells: list[list[str]] = [[] for _ in middles]
            for word in words:
                distances = [abs(middle - (word["x0"] + word["x1"]) / 2) for middle in middles]
                cells[distances.index(min(distances))].append(word["text"])
            yield "| " + " | ".join(map(" ".join, cells)) + " |"
            if not was_row:
                yield "|" + " --- |" * len(middles)
        else:
            yield " ".join(word["text"] for word in words)
        was_row = is_row
