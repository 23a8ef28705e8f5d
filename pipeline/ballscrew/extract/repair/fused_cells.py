"""Parts the cells that a converter ran together: `1743 4959` beside an empty one."""

from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.parse.cells import shape
from ballscrew.extract.repair.shifted_rows import Neighbours, misfit
from ballscrew.extract.structure.table import BodyLine, Entry
from ballscrew.text.normal import plain

# As `misfit` counts: within about twice the values of the rows around.
_FITS = 0.7


def unfused(lines: list[BodyLine]) -> list[BodyLine]:
    """Only where each piece is like the rest of the column that it would go to, as `12 755` may be one number."""
    fused = [at for at, line in enumerate(lines) if not all(line) and any(map(_pieces, line))]
    whole = {at: line for at, line in enumerate(lines) if not any(map(_pieces, line))} if fused else {}
    if len(whole) < 2:
        return lines
    neighbours, result = Neighbours(whole), list(lines)
    for at in fused:
        result[at] = _parted(lines[at], neighbours.around(at))
    return result


def _pieces(entry: Entry | None) -> list[str]:
    pieces = plain(entry.text).split(" ") if entry and " " in entry.text and not entry.cell.spanned else []
    are_figures = len(pieces) > 1 and all(shape(piece) == "number" for piece in pieces[1:])
    return pieces if are_figures and shape(pieces[0]) in {"number", "model"} else []


def _parted(line: BodyLine, near: Sequence[tuple[str, ...]]) -> BodyLine:
    parted = list(line)
    for column, entry in enumerate(line):
        if not (entry and (pieces := _pieces(entry))):
            continue
        for start in (column, column - len(pieces) + 1):
            slots = range(start, start + len(pieces))
            is_free = start >= 0 and slots.stop <= len(line) and not any(parted[at] for at in slots if at != column)
            if is_free and all(misfit(piece, near[at]) < _FITS for piece, at in zip(pieces, slots, strict=True)):
                parted[start : slots.stop] = [replace(entry.saying(piece), origin="shifted") for piece in pieces]
                break
    return parted
