"""A grid's rows, with the codes that a converter split or ran into a figure made whole again."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ballscrew.extract.parse.cells import is_code, least_value
from ballscrew.extract.parse.model_codes import model_code
from ballscrew.extract.structure.table import Cells
from ballscrew.read.grid import Grid
from ballscrew.text.memo import remembered
from ballscrew.text.normal import plain
from ballscrew.text.placeholders import is_ditto

_SERIES, _SIZE = re.compile(r"[A-Z]{2,6}"), re.compile(r"\d{4}")
_CODE_THEN_FIGURE = re.compile(r"(.*\d[A-Z]+) ?(\d[\d.,]*)")
# From one size to the next, a dimension grows by less.
_NEXT_SIZE = 1.5


def filled_rows(grid: Grid) -> list[Cells]:
    """Row for row as printed, without the empty ones."""
    rows = [row for row in grid.rows if any(cell.text.strip() for cell in row)]
    if not grid.aligned:
        return [_with_whole_codes(row) for row in rows]
    width = max(map(len, rows), default=0)
    return _with_codes_apart([row if len(row) == width else _padded(row, width) for row in rows])


def mended_rows(grid: Grid) -> Iterable[Cells]:
    """With what a row takes from the one above or below it, too."""
    return _without_dittos(_with_wrapped_codes_whole(filled_rows(grid))) if grid.aligned else filled_rows(grid)


def _padded(row: Cells, width: int) -> Cells:
    return row + (replace(row[-1], text="", spanned=False),) * (width - len(row))


def _with_whole_codes(row: Cells) -> Cells:
    """A text layer may split a code between its series and its size, where the sizes were set in line."""
    joined = list(row[:1])
    for cell in row[1:]:
        if _SIZE.match(cell.text) and _SERIES.fullmatch(model_code(joined[-1].text)):
            joined[-1] = replace(joined[-1], text=f"{joined[-1].text} {cell.text}")
        else:
            joined.append(cell)
    return tuple(joined)


def _with_wrapped_codes_whole(rows: list[Cells]) -> list[Cells]:
    """A code that wraps at its hyphen looks like two rows, with the figures merged over both."""
    whole: list[Cells] = []
    for row in rows:
        is_short = row[-1].spanned or not row[-1].text
        own = [at for at, cell in enumerate(row) if cell.text and not cell.spanned] if is_short else []
        start = whole[-1][own[0]] if whole and len(own) == 1 else None
        if start and start.text.endswith("-") and is_code(start.text):
            code = replace(start, text=f"{start.text}\n{row[own[0]].text}")
            whole[-1] = (*whole[-1][: own[0]], code, *whole[-1][own[0] + 1 :])
        else:
            whole.append(row)
    return whole


def _without_dittos(rows: Iterable[Cells]) -> Iterator[Cells]:
    """A ditto mark stands for the cell above it, as if the two were merged."""
    above: Cells = ()
    for row in rows:
        if above and any(map(_is_ditto, [cell.text for cell in row])):
            pairs = zip(row, above, strict=True)
            row = tuple(replace(over, spanned=True) if _is_ditto(cell.text) else cell for cell, over in pairs)
        above = row
        yield row


@remembered
def _is_ditto(text: str) -> bool:
    return 0 < len(text) < 7 and is_ditto(plain(text))


def _with_codes_apart(rows: list[Cells]) -> list[Cells]:
    """A code that touches a figure covers its column too. They are parted if a row beside has a like figure there."""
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
