"""Rows that hold several models, and models that hold several rows."""

from dataclasses import replace

from ballscrew.extract.matching.heading_evidence import names_a_rating
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.repair.unaligned_text import place
from ballscrew.extract.specs import KindSpec
from ballscrew.extract.structure.table import BodyLine, Entry, HeadedTable
from ballscrew.text.normal import plain


def one_model_to_a_line(table: HeadedTable, model_column: int, kind: KindSpec) -> tuple[HeadedTable, list[int]]:
    """The table with a model on each line, and how many lines each printed row became."""
    lines: list[BodyLine] = []
    heights: list[int] = []
    waiting = 0
    for line in table.lines:
        model = line[model_column]
        if waiting and (model is None or shape(model.text) != "model"):
            lines[-waiting] = _continued(lines[-waiting], line, table, model_column, kind)
            waiting -= 1
            continue
        split = _unstacked(line, model_column)
        shares_values = split[0][model_column + 1 :] == split[-1][model_column + 1 :]
        waiting = len(split) - 1 if shares_values and not _is_measured(line) else 0
        lines += split
        heights.append(len(split))
    if names_a_rating(table.headings, kind) and _heads_groups(lines, model_column):
        lines = _with_models_repeated(lines, model_column)
    return replace(table, lines=lines), heights


def _is_measured(line: BodyLine) -> bool:
    """On a page, a row without a model is not the rest of the row above."""
    return any(entry and entry.cell.box for entry in line)


def _unstacked(line: BodyLine, model_column: int) -> list[BodyLine]:
    model = line[model_column]
    models = codes.split_models(model.text) if model else ()
    if model is None or len(models) < 2:
        return [line]
    split = [[part_of(entry, at, len(models)) for entry in line] for at in range(len(models))]
    for new, code in zip(split, models, strict=True):
        new[model_column] = model.saying(code)
    return split


def _heads_groups(lines: list[BodyLine], model_column: int) -> bool:
    """Whether each model is printed on the first row of its group. One row without a model has merely lost it."""
    named = [at for at, line in enumerate(lines) if line[model_column]]
    groups = sum(_is_full(lines[at + 1], lines[at], model_column) for at in named if at + 1 < len(lines))
    nameless = len(lines) - len(named)
    return named[:1] == [0] and nameless > 1 and 2 * groups >= len(named)


def _is_full(line: BodyLine, head: BodyLine, model_column: int) -> bool:
    """A row that lacks only its model, and perhaps some cells that it shares with its group."""
    figures = [sum(entry is not None and shape(entry.text) == "number" for entry in each) for each in (line, head)]
    return line[model_column] is None and figures[0] >= max(2, figures[1] / 2)


def _with_models_repeated(lines: list[BodyLine], model_column: int) -> list[BodyLine]:
    filled, head = [], lines[0]
    for line in lines:
        head = line if line[model_column] else head
        model = head[model_column]
        if model and _is_full(line, head, model_column):
            line = [*line[:model_column], replace(model, origin="merged"), *line[model_column + 1 :]]
        filled.append(line)
    return filled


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


def _continued(shared: BodyLine, rest: BodyLine, table: HeadedTable, model_column: int, kind: KindSpec) -> BodyLine:
    """A later model of a stack can have its own values on a row without a model."""
    after = slice(model_column + 1, None)
    present = [entry for entry in rest if entry]
    placed = place(
        present, table.headings[after], kind, [(entry.text,) if entry else () for entry in shared[after]], {}
    )
    moved = [entry and replace(entry, origin="shifted") for entry in placed]
    return shared[: model_column + 1] + [new or old for new, old in zip(moved, shared[after], strict=True)]
