"""Text whose columns line up, as `pdftotext -layout` writes it."""

import re
import unicodedata
from dataclasses import replace
from itertools import pairwise

from ballscrew.read.grid import Cell

_RUN = re.compile(r"\S+(?: \S+)*")
Span = tuple[int, int]


def align_by_gutters(lines: list[tuple[str, Cell]]) -> tuple[tuple[Cell, ...], ...] | None:
    """Rows with a cell for every column, or None where spacing doesn't show the columns.

    Each line comes with a cell that gives its location.
    """
    if any("\n" in printed for printed, _ in lines):
        return None
    runs = [_runs(printed) for printed, _ in lines]
    body = [row for row in runs if 2 * sum(text[0].isdigit() for _, text in row) >= len(row) > 2]
    columns = _merged([span for row in body for span, _ in row])
    gaps = [right[0][0] - left[0][1] for row in body for left, right in pairwise(row)]
    # Cells that are merely joined by a fixed gap can line up by chance.
    if len(body) < 2 or len(columns) < max(map(len, body)) or sum(gap > 2 for gap in gaps) < len(gaps) / 2:
        return None
    last_heading = runs.index(body[0]) - 1
    if last_heading > 0:
        runs[last_heading] = [word for run in runs[last_heading] for word in _by_column(run, columns)]
    return tuple(_placed(row, columns, origin) for row, (_, origin) in zip(runs, lines, strict=True))


def _by_column(run: tuple[Span, str], columns: list[Span]) -> list[tuple[Span, str]]:
    """The lowest headings span nothing, so words that only one space parts may belong to different columns."""
    (start, end), text = run
    if sum(left < end and start < right for left, right in columns) < 2:
        return [run]
    return [
        ((start + printed_width(text[: word.start()]), start + printed_width(text[: word.end()])), word[0])
        for word in re.finditer(r"\S+", text)
    ]


def _runs(printed: str) -> list[tuple[Span, str]]:
    return [
        ((printed_width(printed[: run.start()]), printed_width(printed[: run.end()])), run[0])
        for run in _RUN.finditer(printed)
    ]


def printed_width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in text)


def _merged(spans: list[Span]) -> list[Span]:
    columns: list[Span] = []
    for start, end in sorted(spans):
        if columns and start <= columns[-1][1]:
            columns[-1] = (columns[-1][0], max(end, columns[-1][1]))
        else:
            columns.append((start, end))
    return columns


def _placed(row: list[tuple[Span, str]], columns: list[Span], origin: Cell) -> tuple[Cell, ...]:
    cells = [replace(origin, text="")] * len(columns)
    for (start, end), text in row:
        distances = [max(left - end, start - right) for left, right in columns]
        covered = [index for index, distance in enumerate(distances) if distance < 0]
        for order, index in enumerate(covered or [distances.index(min(distances))]):
            cells[index] = replace(origin, text=f"{cells[index].text} {text}".strip(), spanned=order > 0)
    return tuple(cells)
