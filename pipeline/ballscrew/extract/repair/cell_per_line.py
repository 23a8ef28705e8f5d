"""Rows from cells that each have a line of their own. The cells between two anchors end one row and start the next."""

from collections.abc import Sequence
from dataclasses import dataclass

from ballscrew.extract.parse.model_codes import Size, packed_size
from ballscrew.extract.repair.row_pattern import MISSING, Slots, Stated, place_runs, stated_sizes, usual_width
from ballscrew.extract.repair.shifted_rows import misfit
from ballscrew.read.grid import Cell

Rows = list[Slots | None]
# Figures before the first anchor or after the last row may be a page's number or a drawing's.
_DROPPED_BEFORE, _DROPPED_AFTER = 1.0, 1.5
# A size such as 16×5 is neither.
_DROPPED_SIZE = 6.0
# A cell of the first row in a column that no other row fills.
_UNMATCHED = 1.5
_MOST_CUTS = 8


def share_out(opening: list[Cell], runs: list[list[Cell]], sizes: Sequence[Size | None]) -> tuple[int, Rows, Rows]:
    """How many cells of the opening belong to the first row, and each row's cells before and after its anchor.

    `opening` stands before the first anchor, and a run after each.
    """
    cuts = (_Cut.of(before, after, opening, runs, sizes) for before, after in _likeliest_cuts(opening, runs))
    cut = min(cuts, key=lambda cut: cut.cost)
    starts: Rows = [[*cut.first], *(row and row[cut.after :] for row in cut.rows[: len(runs) - 1])]
    if not cut.first:
        starts = [[] for _ in runs]
    return len(cut.first), starts, [row and row[: cut.after] for row in cut.rows] if cut.after else [[] for _ in runs]


def _likeliest_cuts(opening: list[Cell], runs: list[list[Cell]]) -> list[tuple[int, int]]:
    """How many cells a row could have before and after its anchor: the few that leave fewest over at either end."""
    inner = runs[:-1] or runs
    options = [
        (before, after)
        for before in range(1, len(opening) + 1)
        for after in range(max(0, len(inner[0]) - before), len(inner[0]) + 1)
    ]
    options.sort(key=lambda option: len(opening) - option[0] + abs(len(runs[-1]) - option[1]))
    return [(0, usual_width(inner)), *options[:_MOST_CUTS]]


@dataclass(frozen=True)
class _Cut:
    first: list[Cell]
    """The cells before the first anchor."""
    after: int
    rows: Rows
    """From each anchor to the next."""
    cost: float

    @classmethod
    def of(
        cls, before: int, after: int, opening: list[Cell], runs: list[list[Cell]], sizes: Sequence[Size | None]
    ) -> "_Cut":
        first, tail = opening[len(opening) - before :], runs[0][:after]
        # No row follows the last one, so the first one's opening stands in for that row's.
        last = [runs[-1][:after] + first] if after else []
        placing = place_runs(
            [*runs[:-1], *last], before + after, _stated(first, tail, sizes), tail + first if before else []
        )
        others = [row[after:] for row in placing.rows[: len(runs) - 1] if row]
        columns = [tuple(cell.text for cell in column if cell)[:2] for column in zip(*others, strict=True)]
        stated = stated_sizes(first, sizes)[0]
        unlike = sum(
            misfit(cell.text, column) if column else _UNMATCHED * (at not in stated)
            for at, (cell, column) in enumerate(zip(first, columns, strict=False))
        )
        # Merged cells that open a row are left out so often that it is no ground against a cut.
        forgiven = MISSING * sum(row.count(None) for row in others)
        dropped_after = max(0, min(len(runs[-1]), len(runs[0])) - after)
        left_out = opening[: len(opening) - before]
        dropped = sum(_DROPPED_SIZE if packed_size(cell.text) else _DROPPED_BEFORE for cell in left_out)
        dropped += _DROPPED_AFTER * dropped_after
        return cls(first, after, placing.rows, placing.cost + unlike + dropped - 0.9 * forgiven)


def _stated(first: list[Cell], tail: list[Cell], sizes: Sequence[Size | None]) -> list[Stated]:
    """A run ends with the opening of the next row, and so with that row's sizes."""
    opening = stated_sizes(first, sizes, offset=len(tail))
    return [*opening[1:], opening[0]] if opening[0] else stated_sizes(tail, sizes)
