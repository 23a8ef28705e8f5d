"""Compares the grids that OCR gives with the true ones, by position."""

import re
from collections import Counter

from ballscrew.read.layout.geometry import holds_middle

OUTCOMES = ("right", "right but doubted", "wrong and doubted", "wrong", "not in place")
_TWINS = str.maketrans("×–—−φΦø⌀（）[]µ", "x---ØØØØ()()μ")


def compare(found, true):
    """For each body cell, and for each column's headings taken together: which it is, the outcome and both texts."""
    depth = next(index for index, row in enumerate(true.rows) if _is_entries(row))
    # The middle of a merged cell says nothing of the row and column that it is wanted for.
    rows = [min((cell.box for cell in row), key=lambda box: box[3] - box[1]) for row in true.rows]
    columns = [min((row[at].box for row in true.rows), key=lambda b: b[2] - b[0]) for at in range(len(true.rows[0]))]
    spots = {
        (row, at): (columns[at][0], rows[row][1], columns[at][2], rows[row][3])
        for row in range(depth, len(rows))
        for at in range(len(columns))
        if true.rows[row][at].text
    }
    grid, places = max(((grid, _places(grid, spots)) for grid in found), key=lambda pair: len(pair[1]), default=(0, {}))
    for row, at in spots:
        cells = [grid.rows[places[row, at][0]][places[row, at][1]]] if (row, at) in places else []
        yield "body", *_outcome([true.rows[row][at]], cells)
    first = min((row for row, _ in places.values()), default=0)
    for at in range(len(columns)):
        own = Counter(place[1] for (_, column), place in places.items() if column == at).most_common(1)
        cells = [row[own[0][0]] for row in grid.rows[:first]] if own else []
        yield "headings", *_outcome([row[at] for row in true.rows[:depth]], cells)


def has_entries(grid):
    return any(map(_is_entries, grid.rows))


def _is_entries(row):
    return 3 * sum(bool(re.fullmatch(r"[\d.,]+", cell.text)) for cell in row) > len(row)


def _places(grid, spots):
    rows = [min((cell.box for cell in row), key=lambda box: box[3] - box[1]) for row in grid.rows]
    columns = [min((row[at].box for row in grid.rows), key=lambda b: b[2] - b[0]) for at in range(len(grid.rows[0]))]
    boxes = {(row, at): (x[0], y[1], x[2], y[3]) for row, y in enumerate(rows) for at, x in enumerate(columns)}
    return {key: place for key, spot in spots.items() for place, box in boxes.items() if holds_middle(box, spot)}


def _text(cells):
    joined = "".join(text for _, text in dict.fromkeys((cell.box, cell.text) for cell in cells))
    # A subscript zero and an o are one in a heading such as Co.
    return re.sub(r"(?<=C)[oO]", "0", re.sub(r"\s", "", joined).translate(_TWINS))


def _outcome(true, cells):
    printed, read = _text(true), _text(cells)
    if not read:
        return "not in place", printed, read
    doubted = any(cell.confidence < 0.9 for cell in cells)
    return OUTCOMES[doubted if read == printed else 3 - doubted], printed, read
