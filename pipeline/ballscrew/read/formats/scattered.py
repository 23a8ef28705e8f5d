"""Tables that a converter broke into one cell to a line. Their rows cannot be rebuilt, so they are only reported."""

import re
from collections.abc import Iterator
from itertools import groupby

from ballscrew.read.grid import Document, Unreadable

_FIGURES = re.compile(r"[\d.,]+(?:[\s/×x]+[\d.,]+\)?){0,3}")
_CODE = re.compile(r"(?=.*\d\d)[A-Z](?:[A-Z]+ ?\d|\d+-\d)[A-Z\d.,/×x-]*(?: [\d.,]+)?")
_LONGEST_CELL = 30
# A drawing's labels also come one to a line, but among them are no more than a model or two.
_FEWEST_CODES = 3
_FEWEST_FIGURES = 9


def scattered_tables(text: str, document: Document) -> Iterator[Unreadable]:
    """Runs of short lines that hold models and figures, and that gave no grid."""
    read = {cell.line for grid in document.grids for row in grid.rows if len(row) > 2 for cell in row}
    lines = ((number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip())
    for is_cell, group in groupby(lines, key=lambda entry: len(entry[1]) <= _LONGEST_CELL and entry[1] != "---"):
        run = [entry for entry in group if entry[0] not in read] if is_cell else []
        codes = [line for _, line in run if _CODE.fullmatch(line)]
        figures = [number for number, line in run if _FIGURES.fullmatch(line)]
        if len(codes) >= _FEWEST_CODES and len(figures) >= max(_FEWEST_FIGURES, len(codes)):
            reason = (
                f"a table of {len(codes)} models, from {codes[0].split()[0]}, came apart into one cell to a line, "
                "so its figures cannot be placed; give the original PDF instead"
            )
            yield Unreadable(reason, line=figures[0])
