"""Rows that have a line each, but for their merged cells, which have lines of their own or are left out."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from ballscrew.extract.parse.model_codes import Size
from ballscrew.extract.repair.cell_per_line import Rows
from ballscrew.extract.repair.lost_times import restore_times, with_halves_fused
from ballscrew.extract.repair.row_anchors import LooseCell, Words
from ballscrew.extract.repair.row_pattern import is_within, limits_of, place_runs, stated_sizes, usual_width
from ballscrew.read.grid import Cell

Sizes = Sequence[Size | None]
_SIZE_COLUMNS = 2


def follow_lines(
    anchors: Words, opening: Words, runs: list[list[LooseCell]], sizes: Sizes, has_circuits: bool
) -> tuple[int, Rows, Rows]:
    """How many words of the opening belong to the first row, and each row's cells before and after its anchor."""
    before = [_opening_of(*row) for row in zip(anchors, sizes, [opening, *runs], strict=False)]
    after = [run[: len(run) - len(following)] for run, following in zip(runs, before[1:], strict=False)]
    after.append(_last_row(anchors[-1], runs[-1], after))
    starts, ends = ([[word.cell for word in part] for part in parts] for parts in (before, after))
    if has_circuits:
        ends = [with_halves_fused(size, end) for size, end in zip(sizes, ends, strict=True)]
    width = usual_width(ends)
    full = next((at for at, end in enumerate(ends) if len(end) == width), 0)
    stated = stated_sizes(ends[full], [sizes[full], *sizes])[1:] if not before[0] else []
    placed = place_runs(ends, width, stated).rows
    if has_circuits:
        restore_times(sizes, placed)
    if not before[0] and _has_diameters_with_gaps(sizes, placed):
        _spread_centred(sizes, starts, placed)
        starts = [[] for _ in anchors]
    return len(before[0]), _place_openings(starts, sizes), placed


def _opening_of(anchor: LooseCell, size: Size | None, run: Words) -> list[LooseCell]:
    """The cells before an anchor on its line, and the sizes on lines of their own just above it."""
    taken = [word for word in run if word.line == anchor.line]
    for _, group in groupby(reversed(run[: len(run) - len(taken)]), key=lambda word: word.line):
        line = list(group)[::-1]
        if len(line) + len(taken) > _SIZE_COLUMNS or not all(_is_stated(size, word.text) for word in line):
            break
        taken = line + taken
    return taken


def _is_stated(size: Size | None, text: str) -> bool:
    return size is not None and any(is_within(text, limits) for limits in limits_of(size))


def _last_row(anchor: LooseCell, run: list[LooseCell], others: list[list[LooseCell]]) -> list[LooseCell]:
    """It takes further lines only while it is shorter than the others."""
    shortest = min((len(other) for other in others if other), default=0)
    row: list[LooseCell] = []
    for line, group in groupby(run, key=lambda word: word.line):
        if line != anchor.line and len(row) >= shortest:
            break
        row += group
    return row


def _place_openings(starts: list[list[Cell]], sizes: Sizes) -> Rows:
    """The outer of two merged columns is the first to be left out."""
    width = max(map(len, starts))
    if width > _SIZE_COLUMNS:
        return place_runs(starts, width, stated_sizes(starts[0], sizes) if len(starts[0]) == width else ()).rows
    return [[*[None] * (width - len(start)), *start] for start in starts]


def _has_diameters_with_gaps(sizes: Sizes, rows: Rows) -> bool:
    """In the first column after the codes."""
    filled = [(size, cell) for size, row in zip(sizes, rows, strict=True) if size and row and (cell := row[0])]
    return 0 < len(filled) < len(rows) and all(is_within(cell.text, limits_of(size)[0]) for size, cell in filled)


def _spread_centred(sizes: Sizes, starts: list[list[Cell]], rows: Rows) -> None:
    """A merged diameter between two rows is centred, so it covers as many rows above it as below."""
    diameters = [size.diameter if size else None for size in sizes]
    for at, start in enumerate(starts):
        for step in range(min(at, len(rows) - at) if start else 0):
            pair = [place for place in (at - 1 - step, at + step) if diameters[place] == diameters[at]]
            free = [row for place in pair if (row := rows[place]) and row[0] is None]
            if len(free) < 2:
                break
            for row in free:
                row[0] = replace(start[0], spanned=True)
