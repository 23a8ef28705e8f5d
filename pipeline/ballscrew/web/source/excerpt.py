"""Rows of a source table with a cell marked, under English headings."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from ballscrew.curate.decision_log import ATTRIBUTE
from ballscrew.read.grid import Cell, Document, Grid
from ballscrew.web.display import UNPLACED, label
from ballscrew.web.source.values import Mark, SourceValue

# In characters. A cell of several models would cover a narrow screen.
_WIDEST_PINNED = 20

Readings = Mapping[tuple[int, int], Sequence[SourceValue]]
"""The values read from each cell of a grid, by row and column."""


@dataclass(frozen=True)
class ExcerptHeading:
    english: str = ""
    unit: str | None = None
    printed: str | None = None
    short: str = ""
    """`printed` without the group heading that it shares with a neighbour."""
    marked: bool = False
    pinned: bool = False
    """Stays in view while a wide table scrolls."""


@dataclass(frozen=True)
class ExcerptLine:
    number: int | None
    cells: Sequence[tuple[str, bool]]
    """Each cell's text, and whether it is marked."""
    current: bool = False
    text: str | None = None
    """Stands for the cells of a line that has no place in the columns."""
    heading: ExcerptHeading | None = None
    """Set where the table lists its fields down the side."""
    links: Sequence[str] = ()
    """For each cell, the `link` of every value that was read from it."""


@dataclass(frozen=True)
class Excerpt:
    headings: Sequence[ExcerptHeading]
    lines: Sequence[ExcerptLine]
    realigned: bool = False
    """The file's rows have lost cells, so the columns are ours."""


def find_grid(document: Document, values: Sequence[SourceValue], sheet: str | None, line: int | None) -> Grid | None:
    """The grid that holds most of these values, or with none, the first that reaches `line`."""
    lines = {value.line for value in values} or {line}
    near = [grid for grid in document.grids if grid.sheet == sheet and _touches(grid, lines)]
    return max(near, key=lambda grid: len(_read_from(grid, values)), default=None)


def excerpt_as_read(values: Sequence[SourceValue], mark: Mark, reach: int) -> Excerpt:
    """One line for each row that was read, for a page or a file that cannot be shown as text."""
    rows: dict[str, dict[tuple[int, int, str], list[SourceValue]]] = defaultdict(lambda: defaultdict(list))
    for value in values:
        rows[value.row_id][value.line or 0, value.column or 0, f"{value.heading} {value.text}"].append(value)
    cells = [[row[key] for key in sorted(row)] for row in rows.values()]
    grid = Grid(tuple(tuple(Cell(first.text or "", first.line) for first, *_ in row) for row in cells), aligned=False)
    readings = {(row, column): found for row, line in enumerate(cells) for column, found in enumerate(line)}
    return _excerpt(grid, readings, mark, reach)


def excerpt(grid: Grid, values: Sequence[SourceValue], mark: Mark, reach: int) -> Excerpt:
    """`reach` rows on either side of the marked one."""
    grid = grid if grid.aligned else _rejoined(grid, values)
    return _excerpt(grid, _read_from(grid, values), mark, reach)


def _excerpt(grid: Grid, readings: Readings, mark: Mark, reach: int) -> Excerpt:
    marked = {at for at, found in readings.items() if any(map(mark.covers, found))}
    own = [row for (row, _), found in readings.items() if any(_is_own(value, mark) for value in found)]
    current = set(own)
    centre = max(current, key=own.count) if own else min((row for row, _ in marked), default=0)
    first = max(0, min(centre - reach, len(grid.rows) - 2 * reach - 1))
    # A merged cell may be printed far above the row that it belongs to.
    shown = sorted({*range(first, min(first + 2 * reach + 1, len(grid.rows))), *(r for r, _ in marked if mark.row_id)})
    by_column, by_row = _by_index(readings, 1), _by_index(readings, 0)
    sideways = len(by_row) > 1 and _one_field_each(by_row) and not _one_field_each(by_column)
    if readings and not sideways and not (grid.aligned and _one_field_each(by_column)):
        return _realigned(grid, readings, shown, marked, current, mark)
    width = max(len(grid.rows[row]) for row in shown)
    lines = [
        ExcerptLine(
            _line_of(grid.rows[row]),
            [(_text(grid.rows[row], column), (row, column) in marked) for column in range(width)],
            row in current and not sideways,
            heading=_heading(by_row.get(row, ()), mark) if sideways else None,
            links=[_links(readings, row, column) for column in range(width)],
        )
        for row in shown
    ]
    columns = range(width) if readings and not sideways else ()
    return Excerpt(_fitted([_heading(by_column.get(column, ()), mark) for column in columns], lines), lines)


def _rejoined(grid: Grid, values: Sequence[SourceValue]) -> Grid:
    """Where spaces part the cells, one value can be several of them: `AB 2008-5`."""
    phrases = defaultdict(set)
    for value in values:
        if value.text and " " in value.text:
            phrases[value.line].add(value.text)

    def rejoin(cells: Sequence[Cell]) -> tuple[Cell, ...]:
        joined, start = [], 0
        while start < len(cells):
            wanted = phrases.get(cells[start].line, ())
            runs = {end: " ".join(cell.text for cell in cells[start:end]) for end in range(len(cells) + 1) if wanted}
            end = max((end for end, text in runs.items() if text in wanted), default=start + 1)
            joined.append(replace(cells[start], text=runs.get(end, cells[start].text)))
            start = end
        return tuple(joined)

    return replace(grid, rows=tuple(map(rejoin, grid.rows)))


def _fitted(headings: Sequence[ExcerptHeading], lines: Sequence[ExcerptLine]) -> list[ExcerptHeading]:
    words = [[], *((heading.printed or "").split() for heading in headings), []]
    fitted = []
    for column, heading in enumerate(headings):
        before, own, after = words[column : column + 3]
        shared = max(sum(takewhile(bool, map(str.__eq__, own, other))) for other in (before, after))
        short = " ".join(own[min(shared, len(own) - 1) :])
        narrow = all(len(line.cells[column][0]) <= _WIDEST_PINNED for line in lines if line.cells)
        fitted.append(
            replace(heading, short="" if short == heading.english else short, pinned=heading.pinned and narrow)
        )
    return fitted


def _realigned(
    grid: Grid, readings: Readings, shown: list[int], marked: set[tuple[int, int]], current: set[int], mark: Mark
) -> Excerpt:
    slots = {row: _slots(grid.rows[row], row, readings) for row in shown}
    order = _merge_orders(slots[row] for row in sorted(slots, key=lambda row: -len(slots[row])))
    found: dict[Hashable, list[SourceValue]] = defaultdict(list)
    lines = []
    for row, columns in slots.items():
        cells = grid.rows[row]
        for slot, column in columns.items():
            found[slot] += readings.get((row, column), ())
        if columns:
            places = [columns.get(slot) for slot in order]
            texts = [(_text(cells, at), (row, at) in marked) for at in places]
            lines.append(
                ExcerptLine(_line_of(cells), texts, row in current, links=[_links(readings, row, at) for at in places])
            )
        else:
            lines.append(ExcerptLine(_line_of(cells), (), text="  ".join(cell.text for cell in cells if cell.text)))
    return Excerpt(_fitted([_heading(found[slot], mark) for slot in order], lines), lines, realigned=True)


def _slots(cells: Sequence[Cell], row: int, readings: Readings) -> dict[Hashable, int]:
    """A column for each cell: its field's, or for a cell that gave no value, one just before the next field's."""
    slots: dict[Hashable, int] = {}
    following, distance = "", 0
    for column in reversed(range(len(cells))):
        if (row, column) in readings:
            following, distance = _principal(readings[row, column]).field, 0
        elif cells[column].text:
            distance += 1
        else:
            continue
        while (following, distance) in slots:
            distance += 1
        slots[following, distance] = column
    return dict(reversed(slots.items())) if following else {}


def _merge_orders(orders: Iterable[Iterable[Hashable]]) -> list[Hashable]:
    merged: list[Hashable] = []
    for order in orders:
        position = len(merged)
        for slot in reversed(list(order)):
            if slot not in merged:
                merged.insert(position, slot)
            position = merged.index(slot)
    return merged


def _read_from(grid: Grid, values: Sequence[SourceValue]) -> Readings:
    """Goes by text as well as by line, because a whole HTML table can stand on one line."""
    rows_with: dict[tuple[int | None, str], list[int]] = defaultdict(list)
    rows_on: dict[int | None, list[int]] = defaultdict(list)
    lines = {value.line for value in values}
    for row, cells in enumerate(grid.rows):
        if not any(cell.line in lines for cell in cells):
            continue
        for key in {(cell.line, cell.text) for cell in cells}:
            rows_with[key].append(row)
        for line in {cell.line for cell in cells}:
            rows_on[line].append(row)
    groups = defaultdict(list)
    for value in values:
        groups[value.row_id, value.line].append(value)
    readings = defaultdict(list)
    for (_, line), group in groups.items():
        holding = sorted(filter(None, (rows_with.get((line, value.text or "")) for value in group)), key=len)
        placings = ([(row, _column(grid.rows[row], v)) for v in group] for row in (holding or [rows_on[line]])[0])
        best = max(placings, key=lambda placing: sum(column is not None for _, column in placing), default=[])
        for (row, column), value in zip(best, group, strict=False):
            if column is not None:
                readings[row, column].append(value)
    return dict(readings)


def _column(cells: Sequence[Cell], value: SourceValue) -> int | None:
    """The cell with this text that is nearest its recorded column; failing that, one that is part of it or holds it."""
    text = value.text or ""
    on_line = [(column, cell.text) for column, cell in enumerate(cells) if cell.text and cell.line == value.line]
    equal = [column for column, printed in on_line if printed == text]
    overlapping = (column for column, printed in on_line if text in printed or printed in text)
    return min(equal or overlapping, key=lambda column: abs(column + 1 - (value.column or 1)), default=None)


def _touches(grid: Grid, lines: set[int | None]) -> bool:
    return any(cell.line in lines for row in grid.rows for cell in row)


def _is_own(value: SourceValue, mark: Mark) -> bool:
    return value.row_id == mark.row_id and value.origin != "merged"


def _principal(values: Sequence[SourceValue]) -> SourceValue:
    return min(values, key=lambda value: (value.field.startswith((ATTRIBUTE, UNPLACED)), value.field))


def _by_index(readings: Readings, axis: int) -> dict[int, list[SourceValue]]:
    grouped = defaultdict(list)
    for at, found in readings.items():
        grouped[at[axis]].append(_principal(found))
    return dict(grouped)


def _one_field_each(grouped: Mapping[int, Sequence[SourceValue]]) -> bool:
    return all(len({value.field for value in values}) == 1 for values in grouped.values())


def _heading(values: Sequence[SourceValue], mark: Mark) -> ExcerptHeading:
    if not values:
        return ExcerptHeading()
    value = _principal(values)
    english = label(value.field)
    printed = None if value.heading == english else value.heading
    fields = {each.field for each in values}
    return ExcerptHeading(
        english, value.unit, printed, marked=not fields.isdisjoint(mark.fields), pinned="model" in fields
    )


def _links(readings: Readings, row: int, column: int | None) -> str:
    return "" if column is None else " ".join(value.link for value in readings.get((row, column), ()))


def _line_of(cells: Sequence[Cell]) -> int | None:
    return max((cell.line for cell in cells if cell.line and not cell.spanned), default=None)


def _text(cells: Sequence[Cell], column: int | None) -> str:
    return cells[column].text if column is not None and column < len(cells) else ""
