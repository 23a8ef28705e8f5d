"""Tables that list fields down the side, with one product or one variant in each column."""

from dataclasses import replace

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.matching.field_specs import DYNAMIC, STATIC, kind_specs
from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Section
from ballscrew.read.grid import Cell, Grid

_FEWEST_LABELS = 3


def transposed(grid: Grid, index: int, sidecar: Sidecar) -> Section | None:
    """The card as an ordinary table, or None if the grid is no card."""
    if grid.aligned and _has_models_across(grid):
        return _with_models_down(grid, index)
    rows = [row for row in grid.rows if len(row) > 1 and row[0].text and any(cell.text for cell in row[1:])]
    if len(rows) < _FEWEST_LABELS or 2 * sum(shape(row[0].text) == "text" for row in rows) < len(rows):
        return None
    rows = [_with_whole_label(row) for row in rows]
    fields = [_fields(row[0].text, sidecar) for row in rows if any(shape(cell.text) == "number" for cell in row[1:])]
    if sum(map(bool, fields)) < _FEWEST_LABELS or not {DYNAMIC, STATIC} <= set().union(*fields):
        return None
    rated = next(row for row in rows if DYNAMIC in _fields(row[0].text, sidecar))
    width = max(index for index, cell in enumerate(rated) if cell.text) + 1
    columns = [_filled(row, width) for row in rows]
    body = tuple(tuple(column[at] for column in columns) for at in range(1, width) if shape(rated[at].text) != "dash")
    return Section(index, grid.above, (tuple(row[0] for row in rows),), body, is_card=True)


def _has_models_across(grid: Grid) -> bool:
    shapes = [shape(cell.text) for cell in grid.rows[0][1:] if cell.text and not cell.spanned]
    models = shapes[shapes.index("model") :] if "model" in shapes[:3] else []
    labelled = all(shape(row[0].text) == "text" for row in grid.rows)
    figures = any(shape(cell.text) == "number" for row in grid.rows[1:] for cell in row[1:])
    lists_models = len(models) > 1 and set(models) == {"model"}
    return lists_models and labelled and figures


def _with_models_down(grid: Grid, index: int) -> Section:
    rows = [row for row in grid.rows if len(row) == len(grid.rows[0])]
    # Labels, symbols and units stand before the first model.
    start = next(at for at, cell in enumerate(rows[0]) if shape(cell.text) == "model")
    labels: list[Cell] = []
    for row in rows:
        text = " ".join(
            f"({cell.text})" if at else cell.text
            for at, cell in enumerate(row[:start])
            if cell.text and not (at and cell.spanned)
        )
        labels.append(replace(row[0], text=text or (labels[-1].text if labels else ""), spanned=False))
    labels[0] = replace(labels[0], text=rows[0][0].text if "model" in meaning(rows[0][0].text).concepts else "model")
    body = tuple(tuple(row[at] for row in rows) for at in range(start, len(rows[0])) if rows[0][at].text)
    return Section(index, grid.above, (tuple(labels),), body, is_card=True)


def _fields(label: str, sidecar: Sidecar) -> set[str]:
    heading = sidecar.applied_to([Heading((label,))])[0]
    return {match.field.name for kind in kind_specs().values() for match in matches(heading, kind) if match.sure}


def _with_whole_label(row: tuple[Cell, ...]) -> tuple[Cell, ...]:
    """Symbols and units often have columns of their own beside the label."""
    while len(row) > 2 and shape(row[1].text) == "text" and any(shape(cell.text) == "number" for cell in row[2:]):
        said = meaning(f"({row[1].text})")
        if said.unknown or not (said.units or said.symbols):
            break
        row = (replace(row[0], text=f"{row[0].text} ({row[1].text})"), *row[2:])
    return row


def _filled(row: tuple[Cell, ...], width: int) -> list[Cell]:
    """A value printed once holds for the columns to its right."""
    cells = list(row[:2])
    for at in range(2, width):
        cells.append(row[at] if at < len(row) and row[at].text else replace(cells[-1], spanned=True))
    return cells
