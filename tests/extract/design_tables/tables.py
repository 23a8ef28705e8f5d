from ballscrew.extract.design_tables import read_design_table
from ballscrew.read.grid import Cell, Grid


def grid(text, *above, aligned=True, sheet=None):
    """Cells are split by `|`; one that starts with `=` repeats a merged cell."""
    rows = tuple(
        tuple(Cell(cell.strip().lstrip("="), line, spanned=cell.strip().startswith("=")) for cell in row.split("|"))
        for line, row in enumerate(text.strip().split("\n"), start=1)
    )
    return Grid(rows, above, sheet, aligned)


def read(text, *above, process=None, **options):
    return read_design_table(grid(text, *above, **options), 0, process)


def table(rows, *fields):
    return [tuple(row.get(field) for field in fields) for row in rows]
