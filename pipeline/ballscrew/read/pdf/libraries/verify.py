"""Compare a grid's figures with those of camelot, which has its own PDF parser."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from ballscrew.read.grid import Box, Cell, Grid
from ballscrew.read.layout.geometry import area, holds_middle, hull, intersection, turned
from ballscrew.read.layout.words import without_superscripts
from ballscrew.read.pdf.libraries.finders import STREAM, UprightPage

_WORDED = re.compile(r"[a-zа-яё]{3}|[\u3400-\u9fff]")


def verified(grid: Grid, page: UprightPage, exempt: Sequence[Box]) -> Grid:
    """Marks each cell with a figure that camelot reads differently.

    Cells that hold a box of `exempt` are passed over, as camelot believes false fonts and sees no edits.
    """
    boxes = {cell: turned(cell.box, page.turns) for row in grid.rows for cell in row if cell.box}
    theirs = [cell for cells in STREAM.find(page, hull(boxes.values())) for cell in cells if cell.text]

    def checked(cell: Cell) -> Cell:
        if not re.search(r"\d", cell.text) or _WORDED.search(cell.text):
            return cell
        if cell.box and any(holds_middle(cell.box, box) for box in exempt):
            return cell
        box = boxes[cell]
        seen = [text for other, text in theirs if area(intersection(box, other)) > 0.2 * min(area(box), area(other))]
        return cell if _agrees(cell.text, seen) else replace(cell, disputed=" ".join(" ".join(seen).split()))

    return replace(grid, rows=tuple(tuple(map(checked, row)) for row in grid.rows))


def _agrees(ours: str, theirs: list[str]) -> bool:
    """camelot may put several cells in one and spaces in other places; a figure cut short or run on is a difference."""
    seen = "\n".join(unicodedata.normalize("NFKC", text) for text in theirs)
    for line in unicodedata.normalize("NFKC", ours).splitlines():
        bare = without_superscripts(line)
        pieces = [bare, line.replace("<sup>", "").replace("</sup>", "")] if re.search(r"\d", bare) else []
        patterns = [r"\s*".join(map(re.escape, "".join(piece.split()))) for piece in pieces]
        if patterns and not re.search(rf"(?<![\d.,])(?:{'|'.join(patterns)})(?![.,]?\d)", seen):
            return False
    return True
