"""The lines round a table of products that belong to it, and not to its neighbour."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.facts.prose import families_in
from ballscrew.extract.facts.titles import CAPTION, WORDED, is_title, names_a_topic, section_number
from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.result import ExtractedRow
from ballscrew.read.grid import Cell, Document, Grid
from ballscrew.text.normal import plain
from ballscrew_checks.evidence.groups import grouped

# In lines with words. A text layer puts up to 40 headings and labels between a title and the first row.
_LINES_ABOVE, _LINES_BELOW = 50, 12


@dataclass(frozen=True)
class TableNotes:
    table: int
    series: frozenset[str]
    titles: tuple[Cell, ...]
    """Those since the last table of products. A table that has none goes on from that one."""
    above: tuple[Cell, ...]
    """From the last of its titles to its first row."""
    below: tuple[Cell, ...]
    """From its last row to the next title."""


def table_notes(document: Document, products: Sequence[ExtractedRow]) -> list[TableNotes]:
    """For each grid that gave some of these rows, in order."""
    by_table = grouped(products, lambda row: row.table)
    tables = sorted(by_table)
    series = [frozenset(str(row.get("series")) for row in by_table[table] if row.get("series")) for table in tables]
    gaps = list(_between_bodies(document.grids, by_table))
    titles = [_titles(gap, names) for gap, names in zip(gaps, [*series, frozenset()], strict=True)]
    notes = []
    for order, table in enumerate(tables):
        before, after = gaps[order], gaps[order + 1]
        # Untitled lines between two tables are notes to the first.
        start = titles[order][-1] if titles[order] else len(before) if order else 0
        end = min([*titles[order + 1], _LINES_BELOW])
        own_titles = tuple(before[at] for at in titles[order] if at >= len(before) - _LINES_ABOVE)
        above = tuple(before[start:][-_LINES_ABOVE:])
        notes.append(TableNotes(table, series[order], own_titles, above, tuple(after[:end])))
    return _located(notes, document.lines)


def _between_bodies(grids: Sequence[Grid], by_table: dict[int, list[ExtractedRow]]) -> Iterator[list[Cell]]:
    """The worded lines before each table's first product, and then those after the last table's last.

    The name of a sheet, or of a file in an archive, counts as a title.
    """
    gap: list[Cell] = []
    for index, grid in enumerate(grids):
        first, last = grid.rows[0][0], grid.rows[-1][0]
        if index and (grid.file, grid.sheet) != (grids[index - 1].file, grids[index - 1].sheet):
            gap.append(Cell(f"# {grid.sheet or grid.file}"))
        gap += _worded([Cell(text, first.line, first.page) for text in grid.above])
        if index in by_table:
            start, end = _body(grid, by_table[index])
            yield gap + _worded(list(map(_as_line, grid.rows[:start])))
            gap = _worded(list(map(_as_line, grid.rows[end:])))
        else:
            gap += _worded(list(map(_as_line, grid.rows)))
        gap += _worded([Cell(text, last.line, last.page) for text in grid.below])
    yield gap


def _body(grid: Grid, rows: Sequence[ExtractedRow]) -> tuple[int, int]:
    anchors = {row.anchor.text for row in rows} - {""}
    found = [at for at, row in enumerate(grid.rows) if any(cell.text in anchors for cell in row)]
    return (found[0], found[-1] + 1) if found else (0, len(grid.rows))


def _as_line(row: Sequence[Cell]) -> Cell:
    return replace(row[0], text="\t".join(dict.fromkeys(cell.text for cell in row if cell.text)))


def _worded(lines: list[Cell]) -> list[Cell]:
    return [line for line in lines if WORDED.search(line.text) or "=" in line.text]


def _titles(gap: Sequence[Cell], series: frozenset[str]) -> list[int]:
    """Only the ends of a long gap are near a table."""
    near = (at for at in range(len(gap)) if at < _LINES_BELOW or at >= len(gap) - _LINES_ABOVE)
    return [at for at in near if _starts_a_table(gap[at].text, series)]


def _starts_a_table(line: str, series: frozenset[str]) -> bool:
    if line.startswith("# ") or CAPTION.match(line):
        return True
    text = plain(line)
    is_a_note = any(phrase(name).search(text) for name in ("remark", "some_rows", "km50", "km100")) or "=" in text
    if is_a_note or "\t" in line or not is_title(line):
        return False
    return len(section_number(text)) > 1 or names_a_topic(text) or bool(families_in(text, series))


def _located(notes: list[TableNotes], lines: Sequence[Cell]) -> list[TableNotes]:
    """A grid keeps the text of the lines round it, and the document their places."""
    places = grouped((line for line in lines if line.line), lambda line: line.text)

    def located(cells: tuple[Cell, ...]) -> tuple[Cell, ...]:
        return tuple(
            min(places.get(cell.text, [cell]), key=lambda line: abs((line.line or 0) - (cell.line or 0)))
            for cell in cells
        )

    return [replace(each, above=located(each.above), below=located(each.below)) for each in notes]
