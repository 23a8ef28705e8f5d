"""The lines round a table of products that belong to it, and not to its neighbour."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.facts.prose import families_in, sentences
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
    series: frozenset[str]
    titles: Sequence[Cell]
    """Those since the last table of products. A table that has none goes on from that one."""
    sentences: Sequence[tuple[str, Cell]]
    """From the last of its titles to its first row, and from its last row to the next title."""


def table_notes(document: Document, products: Sequence[ExtractedRow]) -> dict[int, TableNotes]:
    """By the index of each grid that gave some of these rows, in order."""
    by_table = dict(sorted(grouped(products, lambda row: row.table).items()))
    series = [frozenset(str(row.get("series")) for row in rows if row.get("series")) for rows in by_table.values()]
    gaps = list(_between_bodies(document.grids, by_table))
    titles = [_titles(gap, names) for gap, names in zip(gaps, [*series, frozenset()], strict=True)]
    places = grouped((line for line in document.lines if line.line), lambda line: line.text)

    def located(cell: Cell) -> Cell:
        """A grid keeps the text of the lines round it, and the document their places."""
        return min(places.get(cell.text, [cell]), key=lambda line: abs((line.line or 0) - (cell.line or 0)))

    notes = {}
    for order, table in enumerate(by_table):
        before, after = gaps[order], gaps[order + 1]
        # Untitled lines between two tables are notes to the first.
        start = titles[order][-1] if titles[order] else len(before) if order else 0
        above, below = before[start:][-_LINES_ABOVE:], after[: min([*titles[order + 1], _LINES_BELOW])]
        said = [(text, located(cell)) for text, cell in (*sentences(above), *sentences(below))]
        own_titles = [before[at] for at in titles[order] if at >= len(before) - _LINES_ABOVE]
        notes[table] = TableNotes(series[order], own_titles, said)
    return notes


def _between_bodies(grids: Sequence[Grid], by_table: dict[int, list[ExtractedRow]]) -> Iterator[list[Cell]]:
    """The worded lines before each table's first product, and then those after the last table's last.

    The name of a sheet, or of a file in an archive, counts as a title.
    """
    gap: list[Cell] = []
    for index, grid in enumerate(grids):
        first, last = grid.rows[0][0], grid.rows[-1][0]
        if index and (grid.file, grid.sheet) != (grids[index - 1].file, grids[index - 1].sheet):
            gap.append(Cell(f"# {grid.sheet or grid.file}"))
        gap += (Cell(text, first.line, first.page) for text in grid.above if _is_worded(text))
        if index in by_table:
            start, end = _body(grid, by_table[index])
            yield gap + _as_lines(grid.rows[:start])
            gap = _as_lines(grid.rows[end:])
        else:
            gap += _as_lines(grid.rows)
        gap += (Cell(text, last.line, last.page) for text in grid.below if _is_worded(text))
    yield gap


def _body(grid: Grid, rows: Sequence[ExtractedRow]) -> tuple[int, int]:
    anchors = {row.anchor.text for row in rows} - {""}
    found = [at for at, row in enumerate(grid.rows) if any(cell.text in anchors for cell in row)]
    return (found[0], found[-1] + 1) if found else (0, len(grid.rows))


def _as_lines(rows: Sequence[Sequence[Cell]]) -> list[Cell]:
    texts = ("\t".join({cell.text: None for cell in row if cell.text}) for row in rows)
    return [replace(row[0], text=text) for row, text in zip(rows, texts, strict=True) if _is_worded(text)]


def _is_worded(line: str) -> bool:
    return "=" in line or WORDED.search(line) is not None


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
