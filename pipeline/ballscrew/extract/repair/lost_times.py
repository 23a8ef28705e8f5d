"""A text layer may lose the sign of 1×2.5, which leaves `12.5`, or `1` and `2.5`. The turns in the codes show it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.parse.model_codes import Size
from ballscrew.extract.repair.row_pattern import Slots
from ballscrew.read.grid import Cell

_FUSED = re.compile(r"([1-8])([0-4](?:\.\d\d?)?)")
_MOST = 0.7


def with_halves_fused(size: Size | None, cells: list[Cell]) -> list[Cell]:
    """So that the row has as many cells as those in which the two numbers ran together."""
    for at in range(len(cells) - 1) if size else ():
        one, other = cells[at].text, cells[at + 1].text
        is_size = size is not None and at < 2 and least_value(one) in {size.diameter, size.lead}
        if len(one) == 1 and not is_size and _gives_turns(one + other, size):
            return [*cells[:at], replace(cells[at], text=one + other), *cells[at + 2 :]]
    return cells


def restore_times(sizes: Sequence[Size | None], rows: Sequence[Slots | None]) -> None:
    """In the first column whose numbers, split after one digit, mostly multiply to the turns in the codes."""
    coded = [(size, row) for size, row in zip(sizes, rows, strict=True) if size and row]
    for column in range(len(coded[0][1]) if coded else 0):
        filled = [(size, cell.text) for size, row in coded if (cell := row[column])]
        are_diameters = all(0.65 < (least_value(text) or 0) / size.diameter < 1.15 for size, text in filled)
        if not are_diameters and sum(_gives_turns(text, size) for size, text in filled) > _MOST * len(filled):
            for row in filter(None, rows):
                if (cell := row[column]) and (fused := _FUSED.fullmatch(cell.text)):
                    row[column] = replace(cell, text="×".join(fused.groups()))
            return


def _gives_turns(text: str, size: Size | None) -> bool:
    """A code may round its turns down, and that of a preloaded nut may count both halves."""
    fused = _FUSED.fullmatch(text)
    if fused is None or size is None or size.turns is None:
        return False
    turns = int(fused[1]) * float(fused[2])
    return -0.1 < turns - size.turns < 0.7 or abs(2 * turns - size.turns) < 0.11
