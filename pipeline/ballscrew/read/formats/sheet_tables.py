"""Cut the rows of a sheet, or of anything laid out like one, into tables and the titles above them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ballscrew.read.formats.data_frames import without_fillers
from ballscrew.read.grid import Cell, Grid

Row = Sequence[Cell]

_NUMBER = re.compile(r"[\W_ØøφΦ]{0,3}\d")
_UNIT_LINE = re.compile(r"[:：]|\bunits?\b|单位|單位|\bед(\.|иниц)", re.IGNORECASE)
# Under this width, a row of two cells is as likely part of the table as a title with a unit line beside it.
_WIDE = 5


@dataclass(slots=True)
class _Block:
    above: list[str]
    rows: list[Row] = field(default_factory=list)
    has_data: bool = False


def split_tables(
    rows: Iterable[Row], above: Sequence[str] = (), sheet: str | None = None
) -> tuple[list[Grid], list[str]]:
    """Return the tables and the lines of text after the last. Blank rows alone do not end a table; headings do."""
    rows = without_fillers(list(rows))
    most_in_a_line = 2 if any(len(_own_texts(row)) >= _WIDE for row in rows) else 1
    blocks: list[_Block] = []
    pending: list[Row] = []
    for row in rows:
        if len(_own_texts(row)) <= most_in_a_line and not _continues_merge(row, pending, blocks):
            pending.append(row)
            continue
        if not blocks or _starts_table(row, blocks[-1], after_gap=bool(pending)):
            if blocks:
                _take_last_rows(blocks[-1], pending)
            heading = [pending.pop()] if pending and _is_group_heading(pending[-1], row) else []
            blocks.append(_Block([*(() if blocks else above), *_lines(pending)], heading))
        else:
            blocks[-1].rows += filter(_own_texts, pending)
        pending = []
        blocks[-1].rows.append(row)
        blocks[-1].has_data |= is_data(row)
    if blocks:
        _take_last_rows(blocks[-1], pending)
    grids = [_grid(part, block.above, sheet) for block in blocks for part in _side_by_side(block.rows)]
    return grids, [*(() if blocks else above), *_lines(pending)]


def _own_texts(row: Row) -> list[str]:
    return [cell.text for cell in row if cell.text and not cell.spanned]


def _filled(row: Row) -> list[int]:
    return [index for index, cell in enumerate(row) if cell.text]


def is_data(row: Row) -> bool:
    texts = _own_texts(row)
    return bool(texts) and sum(bool(_NUMBER.match(text)) for text in texts) >= 0.3 * len(texts)


def _lines(rows: Iterable[Row]) -> list[str]:
    return [line for row in rows for line in " ".join(_own_texts(row)).split("\n") if line]


def _repeats(cell: Cell, upper: Cell) -> bool:
    return bool(cell.spanned and cell.text) and (cell.line, cell.text) == (upper.line, upper.text)


def _continues_merge(row: Row, pending: list[Row], blocks: list[_Block]) -> bool:
    """A row with little text of its own still belongs to the table whose merged cells reach into it."""
    if pending or not blocks or not _own_texts(row):
        return False
    return any(
        _repeats(cell, upper) and not _spans_left(row, index)
        for index, (cell, upper) in enumerate(zip(row, blocks[-1].rows[-1], strict=False))
    )


def _spans_left(row: Row, index: int) -> bool:
    return index > 0 and row[index - 1].text == row[index].text


def _starts_table(row: Row, block: _Block, after_gap: bool) -> bool:
    if not block.has_data or is_data(row):
        return False
    return after_gap or len(set(_own_texts(row)) & set(_own_texts(block.rows[0]))) >= 2


def _take_last_rows(block: _Block, pending: list[Row]) -> None:
    """Keep short rows that follow a table directly and hold numbers, so that no product is taken for a note."""
    while pending and is_data(pending[0]) and all(len(text) < 40 for text in _own_texts(pending[0])):
        block.rows.append(pending.pop(0))


def _is_group_heading(row: Row, below: Row) -> bool:
    """Tell a sparse first row of headings (`Model;;;Load;`) from a title."""
    filled, first = _filled(row), _filled(below)[0]
    if not filled:
        return False
    if is_data(below):
        return len(_own_texts(row)) > 1
    if any(_UNIT_LINE.search(text) for text in _own_texts(row)):
        return False
    return filled[0] > first or (len(_own_texts(row)) > 1 and (filled[0] < first or below[first].spanned))


def _side_by_side(rows: list[Row]) -> Iterator[list[Row]]:
    """Split at an empty column, unless it is only a spacer within one table."""
    used = sorted({index for row in rows for index in _filled(row)})
    start = used[0]
    for previous, index in pairwise(used):
        if index > previous + 1:
            left, right = [row[start : previous + 1] for row in rows], [row[index:] for row in rows]
            if min(previous - start, used[-1] - index) >= 2 and _are_separate(left, right):
                yield left
                start = index
    yield [row[start : used[-1] + 1] for row in rows]


def _are_separate(left: list[Row], right: list[Row]) -> bool:
    first_headings = [
        next(text for row in side for text in _own_texts(row)) for side in (left, right) if any(map(_own_texts, side))
    ]
    if len(set(first_headings)) < len(first_headings):
        return True
    return any(is_data(beside) and not _filled(row) for row, beside in zip(left, right, strict=True))


def _grid(rows: list[Row], above: list[str], sheet: str | None) -> Grid:
    rows = [row for row in rows if _filled(row)]
    width = max(map(len, rows))
    padded = tuple((*row, *[Cell("", row[-1].line)] * (width - len(row))) for row in rows)
    return Grid(padded, tuple(above), sheet)
