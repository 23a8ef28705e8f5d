"""Moves back the cells of rows that a converter shifted."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import log

from ballscrew.extract.alignment import shift
from ballscrew.extract.matching.ranges import Texts
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import possible_values, shape
from ballscrew.extract.structure.table import BodyLine
from ballscrew.text.memo import remembered

# One wrong number costs less than a shift, so a misprint never moves a cell.
_WRONG_MAGNITUDE = 2.0
_SHIFT = 2.2
_PER_COLUMN = 0.1
WRONG_SHAPE = 3.5
_SAMPLES = 3
_NEXT_SIZE = log(1.3)


def unshifted(lines: list[BodyLine]) -> list[BodyLine]:
    """Move the cells of rows that don't look like the table's usual row."""
    signatures = [_signature(line) for line in lines]
    weight: Counter[tuple[tuple[int, str], ...]] = Counter()
    for signature, line in zip(signatures, lines, strict=True):
        weight[signature] += sum(map(bool, line)) ** 3
    commonest = weight.most_common(1)[0][0]
    regular = [index for index, signature in enumerate(signatures) if signature == commonest]
    fullest = max(sum(map(bool, lines[index])) for index in regular)
    templates = [index for index in regular if 3 * sum(map(bool, lines[index])) >= 2 * fullest]
    neighbours = Neighbours({index: lines[index] for index in templates})
    sizes = [_size(line) for line in lines]
    result = list(lines)
    for index, line in enumerate(lines):
        if not all(line) and templates != [index]:
            place = bisect_left(templates, index)
            around = [sizes[at] for at in templates[max(0, place - 2) : place + 2] if at != index]
            result[index] = _realigned(line, neighbours.around(index), _leeway(sizes[index], around))
    return result


def _size(line: BodyLine) -> float | None:
    model = next((codes.model_code(entry.text) for entry in line if entry and shape(entry.text) == "model"), "")
    return next((size.diameter for size in codes.screw_sizes(model)), None) or codes.leading_size(model)


def _leeway(size: float | None, around: list[float | None]) -> float:
    """Ratings go with the square of the size, so a row among other sizes may differ that much and be in place."""
    nearest = min((abs(log(size / other)) for other in around if size and other), default=0.0)
    return 2 * max(0.0, nearest - _NEXT_SIZE)


class Neighbours:
    """The cells of a table's regular rows, by column."""

    def __init__(self, regular: Mapping[int, BodyLine]) -> None:
        width = max(map(len, regular.values()), default=0)
        self._columns = [
            [(at, entry.text) for at, line in regular.items() if (entry := line[column])] for column in range(width)
        ]

    def around(self, row: int) -> list[Texts]:
        """For each column, the texts nearest to a row, without its own."""
        samples = []
        for column in self._columns:
            middle = bisect_left(column, (row, ""))
            near = (cell for cell in column[max(0, middle - _SAMPLES) : middle + _SAMPLES + 1] if cell[0] != row)
            samples.append(tuple(text for _, text in sorted(near, key=lambda cell: abs(cell[0] - row))[:_SAMPLES]))
        return samples


def _signature(line: BodyLine) -> tuple[tuple[int, str], ...]:
    shapes = [(index, shape(entry.text)) for index, entry in enumerate(line) if entry]
    return tuple((index, found) for index, found in shapes if found in {"model", "product"})


def _realigned(line: BodyLine, near: Sequence[Texts], leeway: float) -> BodyLine:
    present = [entry for entry in line if entry]
    if sum(misfit(entry.text, near[entry.column], leeway) for entry in present) <= _SHIFT:
        return line

    def cost(item: int, slot: int) -> float:
        # Of two equal fits, the one that leaves the row's start nearer its place is likelier.
        return misfit(present[item].text, near[slot]) + (0 if item else _PER_COLUMN * abs(slot - present[0].column))

    moved: BodyLine = [None] * len(line)
    for entry, slot in zip(present, shift([entry.column for entry in present], len(line), cost, _SHIFT), strict=True):
        moved[slot] = entry if slot == entry.column else replace(entry, origin="shifted")
    return moved


def misfit(text: str, others: Texts, leeway: float = 0.0) -> float:
    """How unlike the same column of the nearest regular rows a cell is."""
    if not others:
        return {"dash": 1.0, "model": 2 * WRONG_SHAPE}.get(shape(text), _WRONG_MAGNITUDE + 1)
    least = 0.0 if text in others else min([_unlike(text, other) for other in others])
    return max(0.0, least - leeway) if least <= _WRONG_MAGNITUDE else least


@remembered
def _unlike(text: str, other: str) -> float:
    shapes = {shape(text), shape(other)}
    if shapes == {"number"}:
        ratios = [
            abs(log(mine / theirs))
            for mine in possible_values(text)
            for theirs in possible_values(other)
            if mine and theirs
        ]
        # Neighbouring sizes differ by a fifth or so, which says nothing.
        return min(_WRONG_MAGNITUDE, max(0.0, min(ratios, default=1.0) - 0.1))
    if len(shapes) == 1:
        return 0.0
    if "dash" in shapes:
        return 0.7
    # A model among numbers is out of place even if it must move alone, which costs two shifts.
    return 1.5 if shapes == {"model", "text"} else WRONG_SHAPE * (1 + ("model" in shapes))
