"""Limits by shaft diameter: the greatest length and the greatest axial clearance."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.design_tables.matrix import Matrix, Placed, heading_grades, read_matrix, split
from ballscrew.extract.design_tables.source import (
    DesignGrid,
    RowsWithReport,
    at,
    distinct,
    filled,
    said_about,
    said_by,
    said_in,
    sole_process,
    where,
)
from ballscrew.extract.facts.subjects import PROCESSES
from ballscrew.extract.parse.limits import coarseness, diameters, figure, fraction, span, whole
from ballscrew.extract.parse.numbers import is_dash
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import Value
from ballscrew.extract.structure.table import BodyLine, Entry
from ballscrew.text.normal import plain
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds.design_tables import AXIAL_CLEARANCE, MAX_SHAFT_LENGTHS

_SCREW_WORDS = frozenset({"screw", *PROCESSES})
_LABEL_WORDS = frozenset({"diameter", "over", "up_to"})
# The shortest greatest length in the bundled catalogs is 80 mm; a run-out, in µm or mm, is mostly less.
_SHORTEST_LIMIT_MM = 60


@dataclass(frozen=True)
class _Column:
    heading: Entry
    grades: tuple[str, ...] = ()
    group: Entry | None = None
    """The heading above it that names a process or a class of clearance."""
    grouped_by_process: bool = False

    @property
    def cells(self) -> list[Entry]:
        return filled([self.group, self.heading])

    @property
    def text(self) -> str:
        return " ".join(" ".join(plain(entry.text) for entry in self.cells).split())


def read_by_diameter(source: DesignGrid) -> RowsWithReport | None:
    head, body = split(source.lines)
    if not (body and _lists_diameters(head) and (kind := _kind(source, head))):
        return None
    matrix = read_matrix(source, head, body, by_length=False)
    if not _has_limits(source, kind, matrix):
        return None
    columns = _graded_columns(source, head, matrix) if kind is MAX_SHAFT_LENGTHS else []
    columns = columns or _named_columns(head, "length" if kind is MAX_SHAFT_LENGTHS else "clearance")
    if len(columns) != len(matrix.positions):
        if not any(column.grades for column in columns):
            return None
        reason = f"{len(matrix.positions)} columns of figures stand under {len(columns)} headings"
        return source.reading(kind.name, [], matrix.found, [reason])
    keys = [list(_keys(source, column)) for column in columns]
    told = [tuple(value and value.value for value in key.values()) for own_keys in keys for key in own_keys]
    if len(set(told)) < len(told):
        return source.reading(kind.name, [], matrix.found, ["the headings do not tell the columns apart"])
    repair = None
    if source.aligned and not _stand_over(head, columns, matrix.positions):
        repair = "The headings stood beside their columns of figures, and were matched to them in order."
    label = said_about("diameter", head)
    # Micrometres above the table are the unit of its values, not of its diameters.
    unit = source.length_unit(label).replace("µm", "mm")
    rows, left_out = [], [*matrix.left_out, *_maybe_merged(source, matrix)]
    for placed in matrix.rows:
        sizes = _diameters(source, placed, unit)
        if not sizes:
            left_out.append(f"{where(placed.anchor)} is not a diameter")
        for column, own_keys, cell in zip(columns, keys, placed.cells, strict=True):
            entry = cell and (replace(cell, origin="shifted") if repair else cell)
            if entry and (limit := _limit(source, kind, column, entry)):
                values = (key | size | limit for key in own_keys for size in sizes)
                rows += [source.row(kind.name, placed.anchor, each, placed.repair) for each in values]
            elif entry and not is_dash(entry.text):
                left_out.append(f"{where(entry)} is not a number")
    return source.reading(kind.name, rows, matrix.found, left_out, repair)


def _lists_diameters(head: Sequence[BodyLine]) -> bool:
    return said_in(head).concepts & {"diameter", "model", "lead"} == {"diameter"}


def _kind(source: DesignGrid, head: Sequence[BodyLine]) -> Kind | None:
    said = source.concepts
    if said & {"radial", "bore", "torque", "speed", "plain_shaft"}:
        return None
    if "length" in said and said & {"permissible", "process"}:
        return MAX_SHAFT_LENGTHS if said & _SCREW_WORDS or any(map(heading_grades, head)) else None
    return AXIAL_CLEARANCE if "clearance" in said else None


def _has_limits(source: DesignGrid, kind: Kind, matrix: Matrix) -> bool:
    if kind is AXIAL_CLEARANCE:
        return bool(matrix.positions)
    unit = source.length_unit(source.headings)
    cells = [(number, cell) for row in matrix.rows for cell in filled(row.cells) if (number := figure(cell.text))]
    long = sum(float(source.millimetres(whole(each), cell, unit).value) >= _SHORTEST_LIMIT_MM for each, cell in cells)
    return 2 * long > len(cells)


def _graded_columns(source: DesignGrid, head: Sequence[BodyLine], matrix: Matrix) -> list[_Column]:
    level = max(range(len(head)), key=lambda index: len(heading_grades(head[index])))
    named = heading_grades(head[level])
    if source.measured and set(matrix.positions) <= set(named):
        named = {position: named[position] for position in matrix.positions}
    groups = next((found for line in reversed(head[:level]) if (found := _groups(line))), {})
    over = _group_of_each(named, groups, source.aligned)
    by_process = any(meaning(group.text).concepts & PROCESSES for group in groups.values())
    return [
        _Column(entry, grades, group, by_process)
        for (position, grades), group in zip(named.items(), over, strict=True)
        if (entry := head[level][position])
    ]


def _groups(line: BodyLine) -> dict[int, Entry]:
    """The headings of a row that divides the grades by process or by clearance."""
    own = distinct(line)
    cells = {
        position: entry
        for position, entry in enumerate(line)
        if entry and entry in own and not meaning(entry.text).concepts & _LABEL_WORDS
    }
    return cells if said_by(cells.values()).concepts & {*PROCESSES, "clearance"} else {}


def _group_of_each(named: dict[int, tuple[str, ...]], groups: dict[int, Entry], aligned: bool) -> list[Entry | None]:
    """Each group lists its grades from fine to coarse, which holds up better than positions do."""
    runs: list[int] = []
    before: tuple[str, ...] = ()
    for grades in named.values():
        restarts = not before or grades == before or coarseness(grades[0]) < coarseness(before[0])
        runs.append(len(set(runs)) - (not restarts))
        before = grades
    ordered = list(groups.values())
    if len(set(runs)) == len(ordered):
        return [ordered[run] for run in runs]
    starts = [max((start for start in groups if start <= position), default=-1) for position in named]
    return [groups.get(start) if aligned else None for start in starts]


def _named_columns(head: Sequence[BodyLine], concept: str) -> list[_Column]:
    """The lowest headings that name the quantity, a process or a class."""
    for line in reversed(head):
        cells = [entry for entry in distinct(line) if not meaning(entry.text).concepts & _LABEL_WORDS - {concept}]
        said = [meaning(entry.text) for entry in cells]
        if cells and all(each.concepts & {concept, *PROCESSES} or _class(each.symbols) for each in said):
            return [_Column(entry) for entry in cells]
    return []


def _class(symbols: Sequence[str]) -> str | None:
    """A short symbol in capitals that is no accuracy grade."""
    return next((each for each in symbols if len(each) <= 2 and each.isupper() and each[0] != "C"), None)


def _stand_over(head: Sequence[BodyLine], columns: Sequence[_Column], positions: Sequence[int]) -> bool:
    pairs = zip(columns, positions, strict=True)
    return all(any(at(line, position) is column.heading for line in head) for column, position in pairs)


def _keys(source: DesignGrid, column: _Column) -> Iterator[dict[str, Value | None]]:
    """What a column's headings say of its values, once for each grade that they list."""
    process = clearance_class = None
    names_process = column.grouped_by_process
    for entry in column.cells:
        said = meaning(entry.text)
        names_process |= bool(said.concepts & PROCESSES)
        if named := sole_process(said.concepts):
            process = source.value(named, entry)
        # Over grades, only a heading that says so names a class. Elsewhere a bare symbol does too.
        is_class = "clearance" in said.concepts if column.grades else said.concepts <= {"clearance"}
        if is_class and (symbol := _class(said.symbols)):
            clearance_class = source.value(symbol, entry)
    words = said_by(column.cells) if names_process else meaning(source.title)
    for grade in column.grades or (None,):
        own = process if names_process else source.process(grade)
        is_peeled_too = own is not None and own.value != "peeled" and "peeled" in words.concepts
        for each in (own, replace(own, value="peeled")) if own and is_peeled_too else (own,):
            yield {
                "process": each,
                "applies_to": source.applies_to,
                "grade": source.value(grade, column.heading) if grade else None,
                "clearance_class": clearance_class,
            }


def _diameters(source: DesignGrid, placed: Placed, unit: str) -> list[dict[str, Value | None]]:
    first, last = placed.label[0], placed.label[-1]
    if first is last:
        ranges = [(each.low, each.high) for each in diameters(placed.anchor.text)]
    elif all(figure(end.text) or is_dash(end.text) for end in filled(placed.label)):
        ranges = [(figure(first.text) if first else None, figure(last.text) if last else None)]
    else:
        ranges = []
    return [
        {
            name: source.millimetres(fraction(end), entry, unit) if end and entry and fraction(end) else None
            for name, end, entry in (("diameter_from_mm", low, first), ("diameter_to_mm", high, last))
        }
        for low, high in ranges
    ]


def _limit(source: DesignGrid, kind: Kind, column: _Column, entry: Entry) -> dict[str, Value | None]:
    unit = source.length_unit(said_by([entry]), said_by(column.cells))
    if kind is MAX_SHAFT_LENGTHS:
        number = figure(entry.text)
        return {"max_length_mm": source.millimetres(whole(number), entry, unit, column.text)} if number else {}
    found = span(entry.text)
    if found is None or found.high is None:
        return {}
    return {"max_clearance_mm": source.millimetres(fraction(found.high), entry, unit, column.text)}


def _maybe_merged(source: DesignGrid, matrix: Matrix) -> list[str]:
    """Where merged cells come as empty ones, nothing tells "as above" from "not made"."""
    count = 0
    for column in zip(*(row.cells for row in matrix.rows), strict=True):
        first = next((index for index, cell in enumerate(column) if cell), len(column))
        count += sum(cell is None for cell in column[first:])
    return [f"{count} empty cells may be merged with one above"] if count and not source.measured else []
