"""The grades that a series is made in, from a line of its chapter or a table that lists it against grades."""

from collections.abc import Collection, Iterator, Sequence

from ballscrew.extract.facts.prose import Prose
from ballscrew.extract.facts.statements import Statement, grade_list
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.parse.limits import grades
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow
from ballscrew.read.grid import Cell, Grid
from ballscrew.text.normal import plain
from ballscrew_checks.evidence.groups import grouped

_HEADING_ROWS = 6


def sole_grades(prose: Prose) -> Iterator[Statement]:
    """A line such as "Lead accuracy: C5" in a series' chapter."""
    for at in prose.having("grade_line"):
        listed = grades(plain(prose.lines[at].text).split(":", 1)[-1].strip())
        series = frozenset().union(*map(prose.as_title, prose.above(at)))
        if listed and series:
            yield Statement("grades", grade_list(listed), prose.lines[at], series, is_inferred=True)


def grades_in_tables(grids: Sequence[Grid], screws: Sequence[ExtractedRow]) -> Iterator[Statement]:
    known = grouped(screws, lambda row: str(row.get("series")))
    listings = {row.table for row in screws}
    for index, grid in enumerate(grids):
        head = [cell for row in grid.rows[:_HEADING_ROWS] for cell in row if cell.text]
        if index in listings or not any(grades(cell.text) for cell in head if len(cell.text) < 12):
            continue
        if any("grade" in meaning(cell.text).concepts for cell in head if shape(cell.text) == "text"):
            for series, cells in (_by_type(grid, known) or _by_model(grid, head, known)).items():
                process = min(known[series], key=lambda row: abs(row.table - index)).get("process")
                listed = grade_list([grade for cell in cells for grade in grades(cell.text)])
                processes = frozenset([str(process)] if process else [])
                yield Statement("grades", listed, cells[0], frozenset({series}), processes=processes)


def _by_model(grid: Grid, head: Sequence[Cell], known: Collection[str]) -> dict[str, list[Cell]]:
    """A table of tolerances has the models down its side, and a column for each grade that they come in."""
    models = [
        codes.model_code(row[0].text) for row in grid.rows if shape(row[0].text) == "model" and not grades(row[0].text)
    ]
    series = set(map(codes.series_of, models))
    graded = [cell for cell in head if grades(cell.text)]
    is_sized = len(models) > 1 and all(codes.screw_sizes(model) and "+" not in model for model in models)
    return {str(name): graded for name in series} if is_sized and len(series) == 1 and series.issubset(known) else {}


def _by_type(grid: Grid, known: Collection[str]) -> dict[str, list[Cell]]:
    """Types side by side with grades. Merged cells make it unsure whose each is, so all get them all."""
    graded = [cell for row in grid.rows for cell in row if grades(cell.text)]
    return {row[0].text: graded for row in grid.rows if row[0].text in known}
