"""Tables that list fields down the side, with one product or one variant in each column."""

from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.parse.cells import is_code, shape
from ballscrew.extract.parse.numbers import is_dash
from ballscrew.extract.parse.vocabulary import meaning, unit_named
from ballscrew.extract.specs import DYNAMIC, STATIC, kind_specs
from ballscrew.extract.structure.headers import Heading
from ballscrew.extract.structure.table import Cells, Section
from ballscrew.read.grid import Cell, Grid

_FEWEST_LABELS = 3


def transposed(grid: Grid, index: int, sidecar: Sidecar) -> Section | None:
    """The card as an ordinary table, or None if the grid is no card."""
    if grid.aligned and _has_models_across(grid):
        return _with_models_down(grid, index)
    printed = _in_pairs(grid.rows) if grid.aligned else grid.rows
    rows = [row for row in printed if len(row) > 1 and row[0].text and any(cell.text for cell in row[1:])]
    if not rows or 2 * sum(shape(row[0].text) == "text" for row in rows) < len(rows):
        return None
    rows = _with_whole_labels(rows) if grid.aligned else [_with_whole_label(row) for row in rows]
    fields = [_fields(row[0].text, sidecar) for row in rows if _has_figures(row)]
    has_labels = sum(map(bool, fields)) >= min(_FEWEST_LABELS, max(2, len(fields)))
    if not (has_labels and {DYNAMIC, STATIC} <= set().union(*fields)):
        return None
    rated = next(row for row in rows if DYNAMIC in _fields(row[0].text, sidecar))
    width = max(index for index, cell in enumerate(rated) if cell.text) + 1
    columns = [_filled(row, width) for row in rows]
    body = tuple(tuple(column[at] for column in columns) for at in range(1, width) if not is_dash(rated[at].text))
    return Section(index, grid.above, (tuple(row[0] for row in rows),), body, is_card=True, is_ragged=not grid.aligned)


def _has_figures(row: Cells) -> bool:
    return any(shape(cell.text) == "number" for cell in row[1:])


def _has_models_across(grid: Grid) -> bool:
    shapes = [shape(cell.text) for cell in grid.rows[0][1:] if cell.text and not cell.spanned]
    models = shapes[shapes.index("model") :] if "model" in shapes[:3] else []
    labelled = all(shape(row[0].text) == "text" for row in grid.rows)
    lists_models = len(models) > 1 and set(models) == {"model"}
    return lists_models and labelled and any(map(_has_figures, grid.rows[1:]))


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


def _in_pairs(rows: Sequence[Cells]) -> Sequence[Cells]:
    """A card may put two or three pairs of a label and a value in each row."""
    width = max(map(len, rows))
    if width not in (4, 6) or any(len(row) != width for row in rows):
        return rows
    labels = [cell.text for row in rows for cell in row[2::2] if cell.text and not cell.spanned]
    are_labels = all(shape(text) != "number" and not unit_named(text) for text in labels)
    has_figures = sum(shape(row[1].text) == "number" for row in rows) >= len(rows) / 3
    if not (labels and are_labels and has_figures):
        return rows
    return [row[start : start + 2] for row in rows for start in range(0, width, 2) if not row[start].spanned]


def _with_whole_labels(rows: Sequence[Cells]) -> list[Cells]:
    """Whole columns of symbols and of units join the labels, on whichever side of the values they stand."""
    if len(set(map(len, rows))) > 1:
        return [_with_whole_label(row) for row in rows]
    figured = list(filter(_has_figures, rows))
    naming = [at for at in range(1, len(rows[0])) if all(_qualifies(row[at].text) for row in figured)]
    # A row such as "Parameter, Symbol, Unit, Value" heads those columns.
    has_head = not _has_figures(rows[0]) and not any(is_code(cell.text) for cell in rows[0])
    whole = []
    for row in rows[1:] if naming and figured and has_head else rows:
        said = [f"({row[at].text})" for at in naming if row[at].text and shape(row[at].text) != "dash"]
        label = replace(row[0], text=" ".join([row[0].text, *said])) if _has_figures(row) else row[0]
        whole.append(_with_whole_label((label, *(cell for at, cell in enumerate(row) if at and at not in naming))))
    return [row for row in whole if len(row) > 1]


def _qualifies(text: str) -> bool:
    """Whether it could be a symbol or a unit."""
    longest = 6 if meaning(f"({text})").unknown else 11
    return shape(text) != "number" and len(text) <= longest


def _with_whole_label(row: Cells) -> Cells:
    """Symbols and units often have columns of their own beside the label."""
    while len(row) > 2 and shape(row[1].text) == "text" and _has_figures(row[1:]):
        said = meaning(f"({row[1].text})")
        if said.unknown or not (said.units or said.symbols):
            break
        row = (replace(row[0], text=f"{row[0].text} ({row[1].text})"), *row[2:])
    return row


def _filled(row: Cells, width: int) -> list[Cell]:
    """A value printed once holds for the columns to its right."""
    cells = list(row[:2])
    for at in range(2, width):
        cells.append(row[at] if at < len(row) and row[at].text else replace(cells[-1], spanned=True))
    return cells
