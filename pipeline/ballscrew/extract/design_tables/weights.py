"""Tables of nothing but models and the masses of their nuts and shafts."""

from collections.abc import Sequence
from dataclasses import dataclass

from ballscrew.extract.design_tables.source import (
    DesignGrid,
    RowsWithReport,
    at,
    distinct,
    filled,
    garbled,
    said_by,
    said_in,
    where,
)
from ballscrew.extract.parse.limits import figure, whole
from ballscrew.extract.parse.model_codes import is_model, model_code, split_models
from ballscrew.extract.parse.numbers import DecimalMark, decimal_mark
from ballscrew.extract.parse.units import FACTORS, convert
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import Value
from ballscrew.extract.structure.table import BodyLine, Entry
from ballscrew.text.normal import plain
from ballscrew_checks.kinds.design_tables import WEIGHTS

_HEADING_WORDS = frozenset({"model", "series", "size", "mass", "nut", "shaft", "screw"})


@dataclass(frozen=True)
class _Column:
    position: int
    field: str
    heading: str
    unit: str | None


def read_weights(source: DesignGrid) -> RowsWithReport | None:
    first = next((index for index, line in enumerate(source.lines) if any(figure(e.text) for e in filled(line))), 0)
    head, body = source.lines[:first], source.lines[first:]
    said = said_in(head).concepts
    if "mass" not in source.concepts or not said <= _HEADING_WORDS or not (columns := _columns(source, head)):
        return None
    # A column under a bare symbol, such as Ca, makes it a table of products.
    beside_others = (meaning(entry.text) for line in head if len(distinct(line)) > 1 for entry in filled(line))
    if any(each.symbols and not each.concepts for each in beside_others):
        return None
    panels = [panel for line in body for panel in _panels(line)]
    if not panels or any(len(cells) > len({column.field for column in columns}) for _, _, cells in panels):
        return None
    mark = decimal_mark(figure(cell.text) for _, _, cells in panels for cell in cells.values()) or "."
    rows = []
    left_out = [f"the unit of '{column.heading}' is not printed" for column in columns if not column.unit]
    orphans = [line for line in body if not _panels(line) and any(figure(entry.text) for entry in filled(line))]
    left_out += [f"row {where(filled(line)[0])} has no model" for line in orphans]
    for start, model, cells in panels:
        placed = _placed(source, columns, start, cells)
        if placed is None:
            left_out.append(f"the columns of row {where(model)} cannot be told")
            continue
        left_out += garbled(cell for _, cell in placed)
        masses = {column.field: _mass(source, column, cell, mark) for column, cell in placed}
        for code in split_models(model.text) if any(masses.values()) else ():
            rows.append(source.row(WEIGHTS.name, model, {"model": source.value(model_code(code), model), **masses}))
    return source.reading(WEIGHTS.name, rows, len(panels) + len(orphans), left_out)


def _columns(source: DesignGrid, head: Sequence[BodyLine]) -> list[_Column]:
    """From the lowest row of headings that names a nut or a shaft."""
    for level in reversed(range(len(head))):
        columns = []
        for position, entry in enumerate(head[level]):
            parts = meaning(entry.text).concepts if entry and entry in distinct(head[level]) else frozenset()
            if entry and parts & {"nut", "shaft", "screw"} and not parts & {"model", "series", "size"}:
                field = WEIGHTS.by_name["nut_mass_kg" if "nut" in parts else "shaft_mass_kg_per_m"]
                stack = filled([at(line, position) for line in head]) if source.aligned else []
                units = (*said_by([entry, *stack]).units, *source.units_above)
                unit = next((unit for unit in units if unit in FACTORS[str(field.unit)]), None)
                columns.append(_Column(position, field.name, " ".join(plain(entry.text).split()), unit))
        if columns:
            # A shaft's mass alone may be a plain shaft's.
            return columns if "screw" in source.concepts or "nut" in source.headings.concepts else []
    return []


def _panels(line: BodyLine) -> list[tuple[int, Entry, dict[int, Entry]]]:
    """Each model of a row with its position and the cells after it: long lists are printed side by side."""
    panels: list[tuple[int, Entry, dict[int, Entry]]] = []
    for position, entry in enumerate(line):
        if entry and is_model(entry.text):
            panels.append((position, entry, {}))
        elif entry and panels:
            panels[-1][2][position] = entry
    return panels


def _placed(
    source: DesignGrid, columns: Sequence[_Column], start: int, cells: dict[int, Entry]
) -> list[tuple[_Column, Entry]] | None:
    count = len({column.field for column in columns})
    own = [column for column in columns if column.position > start][:count] if source.aligned else columns[:count]
    if len(cells) == len(own):
        return list(zip(own, cells.values(), strict=True))
    under = [(column, cells[column.position]) for column in own if source.aligned and column.position in cells]
    return under if len(under) == len(cells) else None


def _mass(source: DesignGrid, column: _Column, cell: Entry, mark: DecimalMark) -> Value | None:
    number = figure(cell.text)
    if number is None or column.unit is None:
        return None
    mass = number.value(".") if cell.cell.exact else whole(number) if column.unit == "g" else number.value(mark)
    converted = convert(mass, column.unit, str(WEIGHTS.by_name[column.field].unit))
    return source.value(converted, cell, column.unit, column.heading)
