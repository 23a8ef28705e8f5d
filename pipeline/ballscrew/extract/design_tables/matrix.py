"""Rows of figures labelled by a range of lengths or diameters, with every cell in its column or left out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ballscrew.extract.design_tables.source import DesignGrid, distinct, filled, where
from ballscrew.extract.parse.limits import diameters, figure, grades, whole
from ballscrew.extract.parse.numbers import is_dash
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.structure.table import BodyLine, Entry

_THICKEST_SHAFT_MM = 300
# From one range of lengths to the next, no figure of the JIS table grows by more than a third.
_GREATEST_GROWTH = 1.4


@dataclass(frozen=True)
class Placed:
    label: BodyLine
    """One cell, or two for the ends of a range."""
    cells: BodyLine
    repair: str | None = None

    @property
    def anchor(self) -> Entry:
        return filled(self.label)[0]


@dataclass(frozen=True)
class Matrix:
    rows: list[Placed]
    positions: list[int]
    """Where the columns of values stand in an aligned grid."""
    found: int
    left_out: list[str]


@dataclass(frozen=True)
class _Printed:
    start: int
    label: BodyLine
    cells: dict[int, Entry]
    """By distance from `start`."""
    alone: frozenset[int] = frozenset()
    """Those of `cells` that had a line to themselves."""


def heading_grades(line: BodyLine) -> dict[int, tuple[str, ...]]:
    """By position, for a row of headings. Bare numbers are grades only after a label that says so."""
    cells = {position: entry.text for position, entry in enumerate(line) if entry}
    named = {position: found for position, text in cells.items() if (found := grades(text))}
    bare: dict[int, tuple[str, ...]] = {
        position: (text,) for position, text in cells.items() if text.isascii() and text.isdigit()
    }
    if named or not bare:
        return {} if bare else named
    labelled = any("grade" in meaning(text).concepts for position, text in cells.items() if position not in bare)
    return bare if labelled and all(int(text) <= 10 for (text,) in bare.values()) else {}


def split(lines: Sequence[BodyLine]) -> tuple[list[BodyLine], list[BodyLine]]:
    """The headings, and the rows from the first that has a label and a value."""
    for index, line in enumerate(lines):
        figures = [entry for entry in filled(line) if _is_figure(entry)]
        if len(figures) > 1 and not heading_grades(line):
            return list(lines[:index]), list(lines[index:])
    return list(lines), []


def read_matrix(source: DesignGrid, head: Sequence[BodyLine], body: Sequence[BodyLine], *, by_length: bool) -> Matrix:
    """`by_length` says that the labels are lengths, not diameters."""
    lines = [[entry if entry and _in_row(line, entry) else None for entry in line] for line in body]
    lines = [line for line in lines if any(line)]
    width = 2 if _has_two_ends(head, lines) else 1
    printed = _labelled(lines, width, rejoin=not (source.aligned or by_length))
    patterns = Counter(tuple(row.cells) for row in printed)
    offsets = max(patterns, key=lambda pattern: (len(pattern), patterns[pattern]))
    start = Counter(row.start for row in printed).most_common(1)[0][0]
    rows: list[Placed] = []
    left_out = [
        f"row {where(filled(line)[0])} has no figures" for line in body if not any(map(_is_figure, filled(line)))
    ]
    merged: dict[int, Entry] = {}
    for row in printed:
        above = rows[-1].cells if rows else []
        if source.aligned:
            placed = _by_position(row, offsets, start, above, source.measured)
        else:
            placed, merged = _round_merged(row, len(offsets), merged)
        if placed is None and by_length:
            placed = _by_growth(row, above)
        if placed:
            rows.append(placed)
        else:
            left_out.append(f"the columns of row {where(filled(row.label)[0])} cannot be told")
    left_out += [
        f"{where(entry)} is not a number" for row in rows for entry in filled(row.cells) if not _is_figure(entry)
    ]
    return Matrix(rows, [start + offset for offset in offsets], len(printed), left_out)


def _is_figure(entry: Entry) -> bool:
    return bool(is_dash(entry.text) or figure(entry.text) or diameters(entry.text))


def _in_row(line: BodyLine, entry: Entry) -> bool:
    """Words before a row's label are a heading printed beside the rows."""
    cells = filled(line)
    return any(_is_figure(each) or each.text[0].isdigit() for each in cells[: cells.index(entry) + 1])


def _has_two_ends(head: Sequence[BodyLine], lines: Sequence[BodyLine]) -> bool:
    """Whether the ends of the ranges are headed apart, or most rows start where the one above ends."""
    said = [meaning(entry.text).concepts & {"over", "up_to"} for line in head for entry in distinct(line)]
    if {"over"} in said and {"up_to"} in said:
        return True
    starts = [[_size(entry) for entry in filled(line)[:2]] for line in lines if len(filled(line)) > 2]
    chained = sum(_starts_at(lower[0], upper[1]) for upper, lower in pairwise(starts))
    return 2 * chained >= len(starts) > 1


def _starts_at(start: float | None, end_above: float | None) -> bool:
    """Ranges are printed as 0-315, 315-400 or as 0-315, 316-400."""
    return bool(start and end_above and 0 <= start - end_above <= 1)


def _size(entry: Entry | None) -> float | None:
    number = figure(entry.text) if entry else None
    return whole(number) if number else None


def _labelled(lines: Sequence[BodyLine], width: int, *, rejoin: bool) -> list[_Printed]:
    rows: list[_Printed] = []
    for line in lines:
        cells = {position: entry for position, entry in enumerate(line) if entry}
        start = min(cells)
        if rejoin and rows and (_size(cells[start]) or 0) > _THICKEST_SHAFT_MM:
            rows[-1] = _continued(rows[-1], list(cells.values()), width)
            continue
        # The first range has no lower end, so its one number is where the second range starts.
        if width == 2 and not rows and _lacks_lower_end(lines):
            start -= 1
        label = [cells.get(start + offset) for offset in range(width)]
        rows.append(_Printed(start, label, {at - start: cell for at, cell in cells.items() if at >= start + width}))
    return rows


def _lacks_lower_end(lines: Sequence[BodyLine]) -> bool:
    first, *rest = ([_size(entry) for entry in filled(line)[:2]] for line in lines[:2])
    return any(_starts_at(second[0], first[0]) and second != first for second in rest)


def _continued(row: _Printed, cells: list[Entry], width: int) -> _Printed:
    more = dict(enumerate((replace(cell, origin="shifted") for cell in cells), start=width + len(row.cells)))
    return replace(row, cells=row.cells | more, alone=row.alone | (more.keys() if len(more) == 1 else set()))


def _moved(row: _Printed, cells: BodyLine, repair: str) -> Placed:
    return Placed(row.label, [cell and replace(cell, origin="shifted") for cell in cells], repair)


def _by_position(row: _Printed, offsets: Sequence[int], start: int, above: BodyLine, measured: bool) -> Placed | None:
    cells = [row.cells.get(offset) for offset in offsets]
    if not set(row.cells) <= set(offsets):
        in_order: BodyLine = list(row.cells.values())
        whole_row = len(in_order) == len(offsets)
        return _moved(row, in_order, "The row's cells stood in other columns.") if whole_row else None
    if not (all(cells) or measured) and _strayed(cells, above):
        return None
    if row.start == start:
        return Placed(row.label, cells)
    moved = _moved(row, cells, f"The row stood {'left' if row.start < start else 'right'} of its columns.")
    return replace(moved, label=[end and replace(end, origin="shifted") for end in row.label])


def _strayed(cells: BodyLine, above: BodyLine) -> bool:
    """Converters misplace cells round empty ones. That leaves holes, an early end or figures that fall."""
    present = [column for column, cell in enumerate(cells) if cell]
    if not present:
        return False
    holed = present[-1] - present[0] >= len(present)
    ends_early = cells[-1] is None and any(above[-1:])
    packed_left = ends_early and cells[0] is not None
    # One figure that falls is a misprint, which the checks should see.
    falls = sum(0 < (_size(cell) or 0) < (_size(upper) or 0) for cell, upper in zip(cells, above, strict=False))
    return holed or packed_left or falls > 1


def _round_merged(row: _Printed, columns: int, merged: dict[int, Entry]) -> tuple[Placed | None, dict[int, Entry]]:
    """A text layer gives a cell merged downwards a line of its own, and the rows it covers come one cell short.

    Also returns the cells that are still merged after this row, by column.
    """
    if len(row.cells) == columns:
        merged = {}
    free = [column for column in range(columns) if column not in merged]
    if len(row.cells) != len(free):
        return None, {}
    own = dict(zip(free, row.cells.values(), strict=True))
    repair = "The row was broken over lines or round merged cells." if merged or row.alone else None
    if merged:
        own = {column: replace(cell, origin="shifted") for column, cell in own.items()}
    cells: BodyLine = [(merged | own)[column] for column in range(columns)]
    opened = {column: own[column] for column, offset in zip(free, row.cells, strict=True) if offset in row.alone}
    return Placed(row.label, cells, repair), merged | {
        at: replace(cell, origin="merged") for at, cell in opened.items()
    }


def _by_growth(row: _Printed, above: BodyLine) -> Placed | None:
    """The one run of columns that all of a short row's errors carry on, if there is just one."""
    cells = list(row.cells.values())

    def carries_on(cell: Entry, upper: Entry | None) -> bool:
        return 0 < (_size(upper) or 0) <= (_size(cell) or 0) <= _GREATEST_GROWTH * (_size(upper) or 0)

    spare = len(above) - len(cells)
    fits = [skip for skip in range(spare + 1) if all(map(carries_on, cells, above[skip:]))]
    if len(fits) != 1 or not above:
        return None
    padded: BodyLine = [*[None] * fits[0], *cells, *[None] * (spare - fits[0])]
    return _moved(row, padded, "The row had lost its empty cells; its figures carry on only these columns.")
