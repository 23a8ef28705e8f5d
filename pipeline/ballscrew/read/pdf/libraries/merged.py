"""Merged cells in a grid that a library has cut at every line of text."""

from collections import Counter
from collections.abc import Mapping, Sequence
from statistics import mean, median

from ballscrew.read.layout.body import Patch

# In ems, how far from the middle of its rows a merged cell's text may stand.
_OFF_CENTRE = 0.3


def with_merged_cells(patches: Sequence[Patch]) -> list[Patch]:
    """The patches, each of one row, where those of a column that are centred on runs of rows span them.

    Empty if a figure stands between two rows and cannot be placed: it would pass for that of the rows below it only.
    """
    counts = Counter(patch.rows.start for patch in patches if patch.phrases[0].is_value)
    full = sorted(row for row, count in counts.items() if 2 * count > max(counts.values()))
    if len(full) < 2:
        return list(patches)
    heights = {row: median(_height(patch) for patch in patches if patch.rows.start == row) for row in full}
    body = [patch for patch in patches if full[0] <= patch.rows.start <= full[-1]]
    # With nothing between the rows, a figure with a blank above and below is more likely to be just that.
    if all(patch.rows.start in heights for patch in body):
        return list(patches)
    placed = [patch for patch in patches if not full[0] <= patch.rows.start <= full[-1]]
    for column in sorted({patch.columns.start for patch in body}):
        entries = [patch for patch in body if patch.columns.start == column]
        spanning = _spanning(entries, heights)
        if not spanning and any(_is_adrift(entry, counts, heights) for entry in entries):
            return []
        placed += spanning or entries
    return placed


def _height(patch: Patch) -> float:
    return mean(phrase.y for phrase in patch.phrases)


def _is_adrift(entry: Patch, counts: Counter[int], heights: Mapping[int, float]) -> bool:
    """A bare figure on a line with few others, which is no row."""
    return entry.rows.start not in heights and entry.phrases[0].text[0].isdigit() and counts[entry.rows.start] < 4


def _spanning(entries: Sequence[Patch], heights: Mapping[int, float]) -> list[Patch]:
    """One column's entries, if from the top down each is centred on the next rows, and no row is left over."""
    rows, spanning = list(heights), []
    for entry in entries:
        reach = _OFF_CENTRE * entry.phrases[0].size
        fits = (row for row in rows if abs((heights[rows[0]] + heights[row]) / 2 - _height(entry)) < reach)
        last = next(fits, None)
        if last is None:
            return []
        spanning.append(Patch(entry.phrases, range(rows[0], last + 1), entry.columns))
        rows = [row for row in rows if row > last]
    return [] if rows else spanning
