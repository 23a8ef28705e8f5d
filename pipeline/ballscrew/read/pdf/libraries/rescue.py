"""Hand to pdfplumber and camelot the rows of numbers that the geometry missed or could not part into columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from ballscrew.read.layout.geometry import hull
from ballscrew.read.layout.rulings import Rules
from ballscrew.read.layout.tables import Table
from ballscrew.read.layout.words import Line, Phrase, find_lines
from ballscrew.read.pdf.libraries.filling import holds_several, phrases_of, read_area
from ballscrew.read.pdf.libraries.finders import UprightPage, finders_for

_CROWDED = "a table's columns stand too close to tell apart"
_UNPLACED = "rows of numbers line up in no table that any reader could find"


@dataclass(slots=True)
class Rescue:
    tables: list[Table]
    """Those that pass the structure tests."""
    loose: list[Phrase]
    readers: dict[Table, str] = field(default_factory=dict)
    """For each table that a library found, its name."""
    problems: list[str] = field(default_factory=list)


def rescue(page: UprightPage, rules: Rules, tables: list[Table], loose: list[Phrase]) -> Rescue:
    result = Rescue([table for table in tables if not _is_crowded(table)], loose)
    doubts = [(phrases_of(table), _CROWDED) for table in tables if _is_crowded(table)]
    for phrases, problem in [*doubts, *((phrases, _UNPLACED) for phrases in _stray_rows(loose, ragged=not tables))]:
        if found := _first_sound(page, rules, phrases):
            reader, table = found
            result.tables.append(table)
            result.readers[table] = reader
            used = {run for phrase in phrases_of(table) for run in phrase.runs}
            result.loose = [phrase for phrase in result.loose if used.isdisjoint(phrase.runs)]
        elif problem == _CROWDED or _are_even(phrases):
            result.problems.append(problem)
    return result


def _first_sound(page: UprightPage, rules: Rules, phrases: list[Phrase]) -> tuple[str, Table] | None:
    area = hull(phrase.box for phrase in phrases)
    found = (
        (finder.name, table) for finder in finders_for(area, rules) for table in read_area(finder, page, area, phrases)
    )
    return next(((name, table) for name, table in found if _is_sound(table, phrases)), None)


def _is_sound(table: Table, phrases: Sequence[Phrase]) -> bool:
    """It has all the text, a figure to a cell, and is not mostly empty as the labels of a drawing would leave it."""
    is_whole = {run for phrase in phrases for run in phrase.runs} <= {run for p in phrases_of(table) for run in p.runs}
    is_parted = all(sum(phrase.is_value for phrase in patch.phrases) < 2 for patch in table.patches)
    filled = sum(len(patch.rows) * len(patch.columns) for patch in table.patches)
    return is_whole and is_parted and 2 * filled > len(table.xs) * (len(table.ys) - 1) and not _is_crowded(table)


def _is_crowded(table: Table) -> bool:
    """The first structure test: numbers side by side in a cell, in most rows, mean a missed column."""
    shapes: dict[int, list[str]] = {}
    for patch in table.body:
        lines = find_lines(patch.phrases) if len(patch.phrases) > 1 or " " in patch.phrases[0].text else []
        texts = (" ".join(phrase.text for phrase in line.phrases) for line in lines)
        shapes.setdefault(patch.columns.start, []).extend(re.sub(r"\d", "0", t) for t in texts if holds_several(t))
    rows = len(table.ys) - 1 - table.heading_rows
    return any(2 * len(found) > rows and not _are_part_numbers(found) for found in shapes.values())


def _are_part_numbers(shapes: list[str]) -> bool:
    """Groups of digits that are equally long in every row."""
    return len(set(shapes)) == 1 and bool(re.fullmatch(r"[0 ]{8,}", shapes[0]))


def _stray_rows(loose: Sequence[Phrase], ragged: bool) -> Iterator[list[Phrase]]:
    """The second: lines of numbers, one under another, that no table took. Unless `ragged`, equally many in each."""
    lines = find_lines(phrase for phrase in loose if phrase.upright)
    counts = [_count_values(line) for line in lines]
    kinds = [count >= 3 for count in counts] if ragged else [count if count >= 4 else 0 for count in counts]
    for is_row, group in groupby(range(len(lines)), kinds.__getitem__):
        indexes = list(group)
        rows = lines[indexes[0] : indexes[-1] + 1]
        if is_row and len(rows) >= 3 and all(_start_alike(a, b) for a, b in pairwise(rows)):
            headings = [line for line in lines[max(0, indexes[0] - 2) : indexes[0]] if len(line.phrases) >= 3]
            yield [phrase for line in headings + rows for phrase in line.phrases]


def _are_even(phrases: Sequence[Phrase]) -> bool:
    """Three lines running with equally many numbers are a table for certain; ragged ones may be a drawing's labels."""
    runs = groupby(map(_count_values, find_lines(phrases)))
    return any(count >= 4 and len(list(lines)) >= 3 for count, lines in runs)


def _count_values(line: Line) -> int:
    words = [word for phrase in line.phrases for word in phrase.text.split()]
    count = sum(word[0].isdigit() for word in words)
    return count if 2 * count > len(words) else 0


def _start_alike(a: Line, b: Line) -> bool:
    return abs(a.phrases[0].x0 - b.phrases[0].x0) < 3 * a.size
