"""Hand to pdfplumber and camelot the rows of numbers that the geometry missed or could not part into columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from ballscrew.read.layout.blocks import TITLE_SIZE
from ballscrew.read.layout.geometry import hull
from ballscrew.read.layout.rulings import Rules
from ballscrew.read.layout.tables import PageTable
from ballscrew.read.layout.words import Phrase, TextLine, find_lines
from ballscrew.read.pdf.libraries.filling import holds_several, phrases_of, read_area
from ballscrew.read.pdf.libraries.finders import UprightPage, finders_for

_CROWDED = "a table's columns stand too close to tell apart"
_UNPLACED = "rows of numbers line up in no table that any reader could find"
# In ems, the widest gap between two rows of one table.
_ROW_GAP = 12
_HEADING_LINES = 10


@dataclass(slots=True)
class Rescue:
    tables: list[PageTable]
    """Those that pass the structure tests."""
    loose: list[Phrase]
    readers: dict[PageTable, str] = field(default_factory=dict)
    """For each table that a library found, its name."""
    problems: list[str] = field(default_factory=list)


def rescue(page: UprightPage, rules: Rules, tables: list[PageTable], loose: list[Phrase]) -> Rescue:
    result = Rescue([table for table in tables if not _is_crowded(table)], loose)
    doubts = [(phrases_of(table), _CROWDED) for table in tables if _is_crowded(table)]
    doubts += [(phrases, _UNPLACED) for phrases in _stray_rows(loose)]
    if not tables:
        doubts = [(phrases, _UNPLACED) for phrases in _ragged_rows(loose)] or doubts
    for phrases, problem in doubts:
        if found := _first_sound(page, rules, phrases):
            reader, table = found
            result.tables.append(table)
            result.readers[table] = reader
            used = {run for phrase in phrases_of(table) for run in phrase.runs}
            result.loose = [phrase for phrase in result.loose if used.isdisjoint(phrase.runs)]
        else:
            result.problems.append(problem)
    return result


def _first_sound(page: UprightPage, rules: Rules, phrases: list[Phrase]) -> tuple[str, PageTable] | None:
    area = hull(phrase.box for phrase in phrases)
    found = (
        (finder.name, table) for finder in finders_for(area, rules) for table in read_area(finder, page, area, phrases)
    )
    return next(((name, table) for name, table in found if _is_sound(table, phrases)), None)


def _is_sound(table: PageTable, phrases: Sequence[Phrase]) -> bool:
    """It has all the text, and a figure to a cell."""
    is_whole = {run for phrase in phrases for run in phrase.runs} <= {run for p in phrases_of(table) for run in p.runs}
    figures = [sum(phrase.is_value for phrase in patch.phrases) for patch in table.patches]
    is_parted = max(figures) == 1 and 2 * sum(figures) > sum(map(_count_values, find_lines(phrases)))
    return is_whole and is_parted and not _is_crowded(table)


def _is_crowded(table: PageTable) -> bool:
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


def _stray_rows(loose: Sequence[Phrase]) -> Iterator[list[Phrase]]:
    """The second: lines with equally many numbers, one under another, that no table took."""
    lines = find_lines(phrase for phrase in loose if phrase.upright)
    for count, group in groupby(range(len(lines)), lambda at: _count_values(lines[at])):
        rows = list(group)
        if count >= 4 and len(rows) >= 3 and all(_start_alike(lines[a], lines[b]) for a, b in pairwise(rows)):
            yield _with_headings(lines, rows)


def _ragged_rows(loose: Sequence[Phrase]) -> Iterator[list[Phrase]]:
    """On a page with no table, lines of numbers count even if they differ and merged cells stand between them."""
    lines = find_lines(phrase for phrase in loose if phrase.upright)
    groups: list[list[int]] = []
    for at in (at for at, line in enumerate(lines) if _count_values(line) >= 4):
        if groups and _are_one_table(lines[groups[-1][-1] : at + 1]):
            groups[-1].append(at)
        else:
            groups.append([at])
    return (
        _with_headings(lines, rows) for rows in groups if len(rows) >= 3 and _share_columns([lines[at] for at in rows])
    )


def _are_one_table(lines: Sequence[TextLine]) -> bool:
    """Two rows, and the lines between them."""
    has_headings = any(phrase.is_worded for line in lines[1:-1] for phrase in line.phrases)
    return not has_headings and lines[-1].y - lines[0].y < _ROW_GAP * lines[0].size


def _share_columns(rows: Sequence[TextLine]) -> bool:
    """Most entries line up with one of the fullest row, as the figures on a drawing do not."""
    fullest = max(rows, key=lambda row: len(row.phrases))
    others = (phrase for row in rows if row is not fullest for phrase in row.phrases)
    under = [any(map(phrase.lines_up_with, fullest.phrases)) for phrase in others]
    return sum(under) > 0.75 * len(under)


def _with_headings(lines: Sequence[TextLine], rows: Sequence[int]) -> list[Phrase]:
    """The rows, and the lines of short phrases in like type that stand over them, up to the highest with several."""
    first, reach = rows[0], 1.5 * max(lines[b].y - lines[a].y for a, b in pairwise(rows))
    for at in reversed(range(max(0, first - _HEADING_LINES), first)):
        is_text = any(phrase.is_prose or phrase.size > TITLE_SIZE * lines[rows[0]].size for phrase in lines[at].phrases)
        if is_text or lines[at + 1].y - lines[at].y > reach:
            break
        if len(lines[at].phrases) >= 2:
            first = at
    return [phrase for line in lines[first : rows[-1] + 1] for phrase in line.phrases]


def _count_values(line: TextLine) -> int:
    words = [word for phrase in line.phrases for word in phrase.text.split()]
    count = sum(word[0].isdigit() for word in words)
    return count if 2 * count > len(words) else 0


def _start_alike(a: TextLine, b: TextLine) -> bool:
    return abs(a.phrases[0].x0 - b.phrases[0].x0) < 3 * a.size
