from ballscrew.extract.design_tables.shaft_list import lengths_in_shaft_list
from ballscrew.extract.design_tables.source import DesignGrid
from ballscrew.extract.design_tables.tables import possible_design_tables
from ballscrew.read.grid import Cell, Grid


def grid(text, *above, aligned=True, sheet=None):
    """Cells are split by `|`; one that starts with `=` repeats a merged cell."""
    rows = tuple(
        tuple(Cell(cell.strip().lstrip("="), line, spanned=cell.strip().startswith("=")) for cell in row.split("|"))
        for line, row in enumerate(text.strip().split("\n"), start=1)
    )
    return Grid(rows, above, sheet, aligned)


def read_design_table(found, index, process):
    tables = possible_design_tables(DesignGrid.of(found, index, process))
    best = max(tables, key=lambda each: each.case.score, default=None)
    return best and (best.rows, best.report)


def lengths_listed(found):
    return lengths_in_shaft_list(DesignGrid.of(found, 0, None))


def read(text, *above, process=None, **options):
    return read_design_table(grid(text, *above, **options), 0, process)


def table(rows, *fields):
    return [tuple(row.get(field) for field in fields) for row in rows]
