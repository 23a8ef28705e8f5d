"""Lead accuracy: errors by grade and thread length, and by grade alone for 300 mm and for one turn."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.design_tables.matrix import Matrix, Placed, heading_grades, read_matrix, split
from ballscrew.extract.design_tables.source import (
    DesignGrid,
    RowsWithReport,
    at,
    distinct,
    filled,
    garbled,
    said_about,
    where,
)
from ballscrew.extract.parse.limits import coarseness, figure, per_300mm, span, whole
from ballscrew.extract.parse.numbers import Number, is_dash
from ballscrew.extract.parse.units import convert
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.extract.structure.table import BodyLine, Entry
from ballscrew.text.normal import plain
from ballscrew_checks.kinds.design_tables import LEAD_ACCURACY

_ERROR, _FLUCTUATION = "travel_error_um", "fluctuation_um"
_PER_300, _PER_TURN = "error_per_300mm_um", "fluctuation_per_turn_um"
_SYMBOLS = {_ERROR: re.compile(r"±?Ep?|±?ep"), _FLUCTUATION: re.compile(r"e|[Vvυν]up?")}
# A text layer may lose the π, or give the Symbol font's code for it.
_ONE_TURN = re.compile(r"2 ?[π\uf070]|/ ?2$")
_FIRST_COARSE_GRADE = 7
# Where the first range of the JIS table ends. Rows that all end sooner are labelled by something else.
_SHORTEST_RANGE_MM = 100


@dataclass(frozen=True)
class _Grade:
    name: str
    entry: Entry
    position: int


def read_accuracy(source: DesignGrid) -> RowsWithReport | None:
    if source.concepts & {"torque", "clearance"} or source.headings.concepts & {"diameter", "model"}:
        return None
    lines, stated = _without_errors_per_300mm(source.lines)
    by_grade = [(field, line) for line in lines if (field := _field_of_row(line))]
    head, body = split([line for line in lines if not _field_of_row(line)])
    grades = _grades(head)
    if not grades or not (_is_about_travel(source, head) if body else by_grade):
        return None
    rows: list[ExtractedRow] = []
    left_out: list[str] = []
    found, repair = len(by_grade), None
    without_columns = _names(grades)
    if body:
        matrix = read_matrix(source, head, body, by_length=True)
        if not any((_upper_end(row) or 0) >= _SHORTEST_RANGE_MM for row in matrix.rows):
            return None
        found += matrix.found
        columns = _columns(grades, len(matrix.positions), head, source.title, bool(stated))
        if columns is None:
            reason = f"{len(matrix.positions)} columns of figures do not fit the grades {', '.join(_names(grades))}"
            return source.reading(LEAD_ACCURACY.name, [], found, [reason])
        if source.aligned and _headings_are_shifted(columns, matrix.positions):
            repair = "The grades stood beside their columns of figures, and were matched to them in order."
        rows, left_out = _rows_by_length(source, matrix, columns, shifted=bool(repair))
        without_columns = [name for name in without_columns if all(grade.name != name for grade, _ in columns)]
    first = {grade.name: grade for grade in reversed(grades)}
    if len(stated) == len(without_columns):
        anchor = rows[0].anchor if rows else None
        for name, entry in zip(without_columns, stated, strict=True):
            row = _row_by_grade(source, first[name], _PER_300, entry, per_300mm(entry.text), entry)
            rows += [replace(each, anchor=anchor or each.anchor) for each in row]
    else:
        left_out += [f"the grade of {where(entry)} cannot be told" for entry in stated]
    for field, line in by_grade:
        cells = _under_grades(source, line, grades)
        if cells is None:
            left_out.append(f"the columns of row {where(filled(line)[0])} cannot be told")
        for grade, entry in cells or ():
            rows += _row_by_grade(source, grade, field, entry, figure(entry.text), filled(line)[0])
        left_out += garbled(entry for _, entry in cells or ())
    return source.reading(LEAD_ACCURACY.name, rows, found, left_out, repair)


def _is_about_travel(source: DesignGrid, head: Sequence[BodyLine]) -> bool:
    """Tables of run-out and parallelism have the same shape."""
    named = source.concepts & {"lead", "travel", "stroke"} and source.concepts & {"tolerance", "fluctuation"}
    return bool(named) or any(_SYMBOLS[_ERROR].fullmatch(plain(each.text)) for line in head for each in filled(line))


def _upper_end(row: Placed) -> float | None:
    found = span(filled(row.label)[-1].text)
    return whole(found.high) if found and found.high else None


def _without_errors_per_300mm(lines: Sequence[BodyLine]) -> tuple[list[BodyLine], list[Entry]]:
    """Cells such as `±50/300mm` run down the whole table, and belong to no length."""
    stated: dict[tuple[int, str], Entry] = {}
    kept = []
    for line in lines:
        taken = {position for position, entry in enumerate(line) if entry and per_300mm(entry.text)}
        for position in sorted(taken):
            entry = filled([line[position]])[0]
            stated.setdefault((position, entry.text), entry)
        kept.append([None if position in taken else entry for position, entry in enumerate(line)])
    return [line for line in kept if any(line)], list(stated.values())


def _field_of_row(line: BodyLine) -> str | None:
    """For a row of one figure a grade, labelled e300 or e2π."""
    label, *rest = distinct(line)
    text = plain(label.text)
    if not any(figure(entry.text) for entry in rest) or span(text):
        return None
    if not (re.match(r"[eEvVυν] ?[23]", text) or meaning(text).concepts & {"fluctuation", "tolerance"}):
        return None
    return _PER_300 if re.search(r"(?<!\d)300(?!\d)", text) else _PER_TURN if _ONE_TURN.search(text) else None


def _grades(head: Sequence[BodyLine]) -> list[_Grade]:
    line = max(head, key=lambda line: len(heading_grades(line)), default=[])
    named = heading_grades(line)
    if any(len(names) > 1 for names in named.values()):
        return []
    return [_Grade(names[0], entry, position) for position, names in named.items() if (entry := line[position])]


def _names(grades: Sequence[_Grade]) -> list[str]:
    return list(dict.fromkeys(grade.name for grade in grades))


def _quantities(head: Sequence[BodyLine]) -> list[str]:
    """Those that the headings name, in the order of their columns."""
    found = []
    for _, text in sorted((place, plain(each.text)) for line in head for place, each in enumerate(line) if each):
        said = meaning(text).concepts
        if "fluctuation" in said or _SYMBOLS[_FLUCTUATION].fullmatch(text):
            found.append(_FLUCTUATION)
        elif _SYMBOLS[_ERROR].fullmatch(text) or ("tolerance" in said and "grade" not in said):
            found.append(_ERROR)
    return list(dict.fromkeys(found))


def _columns(
    grades: Sequence[_Grade], count: int, head: Sequence[BodyLine], title: str, has_stated: bool
) -> list[tuple[_Grade, str]] | None:
    """The grade and the field of each column. Coarse grades may have none, being stated per 300 mm."""
    quantities = _quantities(head) or [_FLUCTUATION if _only_fluctuation(title) else _ERROR]
    pair = quantities if len(quantities) == 2 else [_ERROR, _FLUCTUATION]

    def fits(taken: int) -> bool:
        rest = grades[taken:]
        return 0 < taken <= len(grades) and all(coarseness(grade.name) >= _FIRST_COARSE_GRADE for grade in rest)

    repeats = Counter(grade.name for grade in grades[:count])
    if fits(count) and set(repeats.values()) == {2}:
        seen = [sum(before.name == grade.name for before in grades[:end]) for end, grade in enumerate(grades[:count])]
        return [(grade, pair[times]) for grade, times in zip(grades, seen, strict=False)]
    if max(repeats.values(), default=0) > 1:
        return None
    single = fits(count) and len(quantities) == 1
    has_one_for_each = single and count == len(grades) and not has_stated
    if count % 2 == 0 and fits(count // 2) and not has_one_for_each:
        return [(grade, field) for grade in grades[: count // 2] for field in pair]
    return [(grade, quantities[0]) for grade in grades[:count]] if single else None


def _only_fluctuation(title: str) -> bool:
    return meaning(title).concepts & {"fluctuation", "tolerance"} == {"fluctuation"}


def _headings_are_shifted(columns: Sequence[tuple[_Grade, str]], positions: Sequence[int]) -> bool:
    over = {grade.name for (grade, _), position in zip(columns, positions, strict=True) if grade.position == position}
    return any(grade.name not in over for grade, _ in columns)


def _rows_by_length(
    source: DesignGrid, matrix: Matrix, columns: Sequence[tuple[_Grade, str]], *, shifted: bool
) -> tuple[list[ExtractedRow], list[str]]:
    numbers = [number for row in matrix.rows for cell in filled(row.cells) if (number := figure(cell.text))]
    unit = _unit(numbers)
    rows, left_out, previous_end = [], list(matrix.left_out), None
    for placed in matrix.rows:
        ends = _lengths(source, placed, previous_end)
        if ends is None:
            left_out.append(f"{where(placed.anchor)} is not a range of lengths")
            continue
        previous_end = ends["length_up_to_mm"]
        by_grade: dict[str, dict[str, Value | None]] = {}
        for (grade, field), cell in zip(columns, placed.cells, strict=True):
            if cell and (number := figure(cell.text)):
                values = by_grade.setdefault(grade.name, {"grade": source.value(grade.name, grade.entry), **ends})
                entry = replace(cell, origin="shifted") if shifted else cell
                values[field] = source.value(convert(whole(number), unit, "µm"), entry, unit, grade.name)
        rows += [source.row(LEAD_ACCURACY.name, placed.anchor, values, placed.repair) for values in by_grade.values()]
    return rows, left_out


def _unit(errors: Sequence[Number]) -> str:
    """Headings name the lengths' unit too, so the figures decide: no grade allows under 1 µm or over 1 mm."""
    return "mm" if errors and 2 * sum(whole(error) < 1 for error in errors) > len(errors) else "µm"


def _lengths(source: DesignGrid, placed: Placed, previous_end: Value | None) -> dict[str, Value | None] | None:
    first, last = placed.label[0], placed.label[-1]
    upper, lower = span(last.text) if last else None, span(first.text) if first else None
    if last is None or upper is None or upper.high is None:
        return None
    if first and not (lower or is_dash(first.text)):
        return None
    unit = next((unit for unit in said_about("length", source.lines).units if unit in {"cm", "inch"}), "mm")
    over = None
    is_lone_figure = first is last and upper.low == upper.high
    start = lower.low if lower and not is_lone_figure else None
    if first and start:
        over = source.millimetres(whole(start), first, unit) if whole(start) else None
    elif first is last and previous_end:
        over = replace(previous_end, origin="derived")
    return {"length_over_mm": over, "length_up_to_mm": source.millimetres(whole(upper.high), last, unit)}


def _under_grades(source: DesignGrid, line: BodyLine, grades: Sequence[_Grade]) -> list[tuple[_Grade, Entry]] | None:
    first = list({grade.name: grade for grade in reversed(grades)}.values())
    first.sort(key=lambda grade: grade.position)
    cells = [entry for entry in distinct(line)[1:] if not meaning(entry.text).units or figure(entry.text)]
    if len(cells) == len(first):
        return list(zip(first, cells, strict=True))
    under = [(grade, entry) for grade in first if source.aligned and (entry := at(line, grade.position))]
    return under if [entry for _, entry in under] == cells else None


def _row_by_grade(
    source: DesignGrid, grade: _Grade, field: str, entry: Entry, number: Number | None, label: Entry
) -> list[ExtractedRow]:
    if number is None:
        return []
    unit = _unit([number])
    error = source.value(convert(whole(number), unit, "µm"), entry, unit, grade.name)
    return [source.row(LEAD_ACCURACY.name, label, {"grade": source.value(grade.name, grade.entry), field: error})]
