"""A table in rows and columns, ready to be taught: as the reader found it, or cell for cell as it is printed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile, zip_longest

from ballscrew.extract.facts.sidecar import Sidecar, folded
from ballscrew.extract.facts.titles import Context, after_lines
from ballscrew.extract.facts.unit_lines import units_noted
from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.parse.units import FORCE_UNITS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.sections.rows import filled_rows
from ballscrew.extract.sections.splitting import split_sections
from ballscrew.extract.structure.headers import Heading, stacked
from ballscrew.extract.structure.table import Cells, HeadedTable, Section, entries
from ballscrew.extract.teaching.lesson import DRAWN, MOST_HEADER_ROWS
from ballscrew.read.grid import Cell, Grid

_TELLING_UNITS = FORCE_UNITS | {"inch"}
_LINES_ABOVE, _LONGEST_UNIT_LINE = 3, 40


@dataclass(frozen=True)
class Layout:
    section: Section
    table: HeadedTable
    context: Context
    sidecar: Sidecar
    heights: list[int]
    units: tuple[str, ...]

    @property
    def headings(self) -> tuple[str, ...]:
        return tuple(heading.text for heading in self.table.headings)


def as_found(reading: Reading, grid: Grid) -> Layout:
    context = reading.context
    units = _units_round(grid, context)
    return Layout(reading.section, reading.table, context, reading.clues.sidecar, reading.heights, units)


def as_printed(grid: Grid, index: int, header_rows: int, sideways: bool, context: Context, sidecar: Sidecar) -> Layout:
    """Nothing is moved or mended. A row that cannot be put in the columns is reported as lost."""
    rows = printed_rows(grid, sideways)
    is_drawn = grid.reader == DRAWN
    # In a box, a row is a line of text, and may be one word of a tall heading.
    title_rows = list((takewhile if is_drawn else filter)(_as_title, rows[:header_rows]))
    titles = tuple(filter(None, map(_as_title, title_rows)))
    tiers = [row for row in rows[:header_rows] if row not in title_rows]
    body = [row for row in rows[header_rows:] if not any(_texts(row) == _texts(tier) for tier in tiers)]
    width = _usual_width(body or tiers)
    end = next((at for at, row in enumerate(body) if at and _starts_another_table(row)), len(body))
    kept = [row for row in body[:end] if len(row) == width]
    strays = (*(row for row in body[:end] if len(row) != width), *body[end:])
    lost = tuple(next(cell for cell in row if cell.text) for row in strays if _figures(row) > 1)
    tiers = [(*tier, *[Cell("")] * width)[:width] for tier in tiers]
    section = Section(index, (*grid.above, *titles), tuple(tiers), tuple(kept), is_card=sideways, lost_rows=lost)
    headings = [_own_heading(column) for column in zip(*tiers, strict=True)] if is_drawn else stacked(tiers)
    table = HeadedTable(index, headings or [Heading()] * width, [entries(row) for row in kept])
    context = after_lines(context, titles, sidecar.precision_means_ground)
    return Layout(section, table, context, sidecar, [1] * len(kept), _units_round(grid, context))


def printed_rows(grid: Grid, sideways: bool) -> list[Cells]:
    rows = filled_rows(grid)
    turned = (column for column in zip_longest(*rows, fillvalue=Cell("")) if any(cell.text for cell in column))
    return list(turned) if sideways else rows


def likely_header_rows(grid: Grid, sideways: bool) -> int:
    """Down to the first row that the reader takes for a product's."""
    first = next(iter(next(split_sections(grid, 0)).body), None)
    found = (at for at, row in enumerate(filled_rows(grid)) if first and _texts(row) == _texts(first))
    return 1 if sideways else min(next(found, 1), MOST_HEADER_ROWS)


def _own_heading(column: Sequence[Cell]) -> Heading:
    return Heading(tuple(cell.text for cell in column if cell.text))


def _usual_width(rows: Sequence[Cells]) -> int:
    widths = [len(row) for row in rows if _figures(row) > 1] or [len(row) for row in rows]
    return max(sorted(set(widths), reverse=True), key=widths.count, default=0)


def _texts(row: Cells) -> list[str]:
    return [folded(cell.text) for cell in row]


def _figures(row: Cells) -> int:
    return sum(shape(cell.text) == "number" for cell in row)


def _as_title(row: Cells) -> str | None:
    texts = {cell.text for cell in row if cell.text.strip()}
    return texts.pop() if len(texts) == 1 and len(row) != 2 else None


def _starts_another_table(row: Cells) -> bool:
    return not _figures(row) and len({cell.text for cell in row if meaning(cell.text).is_understood}) > 2


def _units_round(grid: Grid, context: Context) -> tuple[str, ...]:
    return tuple(sorted(_TELLING_UNITS.intersection(_units_named(grid, context))))


def _units_named(grid: Grid, context: Context) -> Iterator[str]:
    yield from context.units
    yield from units_noted(replace(grid, below=()), None, is_first=False)
    cells = (cell.text for row in grid.rows[:MOST_HEADER_ROWS] for cell in row if shape(cell.text) == "text")
    for text in (*cells, *(line for line in grid.above[-_LINES_ABOVE:] if len(line) <= _LONGEST_UNIT_LINE)):
        yield from meaning(text).units
        # A wording that is not understood may still change the unit.
        yield from (
            unit for word in re.findall(r"[^\W\d]{2,}", text) if word != "in" for unit in meaning(f"({word})").units
        )
