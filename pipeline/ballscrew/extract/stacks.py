"""Splits a printed row that holds several models into a line for each."""

from dataclasses import replace

from ballscrew.extract.flowed import place
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.text import plain
from ballscrew.extract.recipes import Recipe
from ballscrew.extract.table import Entry, Line, Table, shape


def unstacked(table: Table, model_column: int, recipe: Recipe) -> tuple[Table, list[int]]:
    """The table with one model to a line, and how many lines each printed row became."""
    lines: list[Line] = []
    heights: list[int] = []
    waiting = 0
    for line in table.lines:
        model = line[model_column]
        if waiting and (model is None or shape(model.text) != "model"):
            lines[-waiting] = _continued(lines[-waiting], line, table, model_column, recipe)
            waiting -= 1
            continue
        models = codes.split_models(model.text) if model else ()
        split = (
            [[part_of(entry, at, len(models)) for entry in line] for at in range(len(models))] if models[1:] else [line]
        )
        if model and models[1:]:
            for new, code in zip(split, models, strict=True):
                new[model_column] = model.saying(code)
        shared = all(
            one == other for one, other in zip(split[0][model_column + 1 :], split[-1][model_column + 1 :], strict=True)
        )
        waiting = len(split) - 1 if shared else 0
        lines += split
        heights.append(len(split))
    return replace(table, lines=lines), heights


def part_of(entry: Entry | None, at: int, height: int) -> Entry | None:
    """One model's share of a cell: its own value where the cell has one for each, or else all of it."""
    if entry is None or height == 1:
        return entry
    parts = [part for part in entry.text.split("\n") if part.strip()]
    if len(parts) != height:
        parts = plain(entry.text).split()
        if len(parts) != height or any(
            shape(part) not in {"number", "product", "dash"} or "φ" in part for part in parts
        ):
            return entry
    return entry.saying(parts[at])


def _continued(shared: Line, rest: Line, table: Table, model_column: int, recipe: Recipe) -> Line:
    """A later model of a stack can have its own values on a row without a model."""
    after = slice(model_column + 1, None)
    present = [entry for entry in rest if entry]
    placed = place(
        present, table.headings[after], recipe, [(entry.text,) if entry else () for entry in shared[after]], {}
    )
    moved = [entry and replace(entry, origin="shifted") for entry in placed]
    return shared[: model_column + 1] + [new or old for new, old in zip(moved, shared[after], strict=True)]
