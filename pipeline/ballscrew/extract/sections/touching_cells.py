"""Parts a model code from a figure that is set so close to it that the two were read as one cell."""

import re
from dataclasses import replace

from ballscrew.extract.parse.cells import is_code, least_value
from ballscrew.extract.structure.table import Cells

_CODE_THEN_FIGURE = re.compile(r"(.*\d[A-Z]+) ?(\d[\d.,]*)")
# From one size to the next, a dimension grows by less.
_NEXT_SIZE = 1.5


def with_codes_apart(rows: list[Cells]) -> list[Cells]:
    """Only where the cell covers the next column too, and a row beside it has a like figure there."""
    parted = list(rows)
    for at, row in enumerate(rows):
        if len(row) < 2 or not row[1].spanned or row[1].text != row[0].text:
            continue
        found = _CODE_THEN_FIGURE.fullmatch(row[0].text)
        figure = least_value(found[2]) if found and is_code(found[1]) else None
        beside = (least_value(other[1].text) for other in rows[max(0, at - 1) : at + 2])
        if found and figure and any(other and 1 / _NEXT_SIZE < figure / other < _NEXT_SIZE for other in beside):
            parted[at] = (replace(row[0], text=found[1]), replace(row[1], text=found[2], spanned=False), *row[2:])
    return parted
