"""Closes the space that OCR and typists leave at a decimal mark: `15. 5`, `15 .5` and `15, 5`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from ballscrew.read.grid import Cell, Document, Grid
from ballscrew.text.phrases import first_few

_GAP = r"[ \xa0\u2009\u202f\u3000]{1,2}"
_ANY_SPLIT = re.compile(r"\d(?:\s{1,2}[.,．，]|[.,．，。]\s{1,2})\s{0,2}\d")
# A number with perhaps a sign before it and a unit or mark after it, or a product of such numbers: 2. 5×1.
_FIGURES = re.compile(r"[ØøφΦ±≈(M]? ?\d(?:[\d\s.,．，。×xх*/~+()-]|<sup>.{1,4}</sup>)*(?:[^\W\d]\S{0,6}\)?)?")
_AFTER_POINT = re.compile(rf"(?<![\d.,])(\d+(?:,\d{{3}})*)(?:{_GAP})?[.．。](?:{_GAP}|\n)(\d+)(?![\d.,])")
_BEFORE_POINT = re.compile(rf"(?<![\d.,])(\d+)(?:{_GAP}|\n)[.．](\d+)(?![\d.,])")
_AT_COMMA = re.compile(rf"[ØøφΦ]?(\d{{1,4}})(?:{_GAP}[,，](?:{_GAP})?|[,，]{_GAP})(\d{{1,3}})(?: ?[^\W\d]\D{{0,6}})?")
_DECIMAL = re.compile(r"[ØøφΦ]?\d+([.,])(\d+)(?: ?[^\W\d]\D{0,6})?")
_LETTER_SPACED = re.compile(r"(?:\d )+\.(?: \d)+")
_OPEN_END = re.compile(r"\d+\.")
_NO_LEADING_ZERO = re.compile(r"\.\d+")
# In lists of leads, bores and lengths, an entry is at most this many times the one before.
_WIDEST_STEP = 5


def with_decimals_whole(document: Document) -> Document:
    printed = tuple(map(_with_halves_in_one_cell, document.grids))
    grids = tuple(map(_mended, printed))
    mended = [pair for old, new in zip(printed, grids, strict=True) if old is not new for pair in _changes(old, new)]
    if not mended:
        return document
    examples = first_few([f"'{' '.join(old.text.split())}'" for old, _ in mended])
    note = f"Figures with a space at the decimal mark were read as one number each: {examples}."
    lines = _lines_alike(document.lines, mended)
    return replace(document, grids=grids, lines=lines, assumptions=(*document.assumptions, note))


def _changes(old: Grid, new: Grid) -> Iterator[tuple[Cell, Cell]]:
    pairs = zip(chain(*old.rows), chain(*new.rows), strict=True)
    return ((before, after) for before, after in pairs if before is not after)


def _lines_alike(lines: Sequence[Cell], mended: Sequence[tuple[Cell, Cell]]) -> list[Cell]:
    """Or else the halves would count as figures that no table holds."""
    by_place = defaultdict(list)
    for old, new in mended:
        by_place[old.line or old.page].append((old.text, new.text))
    alike = []
    for line in lines:
        for printed, whole in by_place.get(line.line or line.page, ()):
            line = replace(line, text=line.text.replace(printed, whole))
        alike.append(line)
    return alike


def _with_halves_in_one_cell(grid: Grid) -> Grid:
    """Where spaces part the cells, `15. 5` has become two. A row may start with its number, as in `1. 16`."""
    if grid.aligned or not any(cell.text.endswith(".") for row in grid.rows for cell in row[1:]):
        return grid
    rows = []
    for row in grid.rows:
        cells = list(row[:2])
        for cell in row[2:]:
            if _OPEN_END.fullmatch(cells[-1].text) and cell.text.isdigit() and cell.line == cells[-1].line:
                cells[-1] = replace(cells[-1], text=f"{cells[-1].text} {cell.text}")
            else:
                cells.append(cell)
        rows.append(tuple(cells))
    return replace(grid, rows=tuple(rows))


def _mended(grid: Grid) -> Grid:
    if not any(_ANY_SPLIT.search(cell.text) for row in grid.rows for cell in row):
        return grid
    texts = [cell.text for row in grid.rows for cell in row]
    # Where a table prints .25 for a quarter, `1 .25` may be two numbers.
    patterns = [_AFTER_POINT] if any(map(_NO_LEADING_ZERO.fullmatch, texts)) else [_AFTER_POINT, _BEFORE_POINT]
    rows = [[_with_points_closed(cell, patterns) for cell in row] for row in grid.rows]
    uses_commas = _uses_decimal_commas(texts)
    for column in range(max(map(len, rows))):
        long_enough = [row for row in rows if len(row) > column]
        closed = _with_commas_closed([row[column] for row in long_enough], uses_commas)
        for row, cell in zip(long_enough, closed, strict=True):
            row[column] = cell
    return replace(grid, rows=tuple(map(tuple, rows)))


def _with_points_closed(cell: Cell, patterns: Iterable[re.Pattern[str]]) -> Cell:
    """No list is written with points."""
    text = cell.text.replace(" ", "") if _LETTER_SPACED.fullmatch(cell.text) else cell.text
    for pattern in patterns if _ANY_SPLIT.search(text) and _FIGURES.fullmatch(text) else ():
        text = pattern.sub(r"\1.\2", text)
    return cell if text == cell.text else replace(cell, text=text)


def _uses_decimal_commas(texts: Sequence[str]) -> bool:
    marks = [match[1] for text in texts if (match := _DECIMAL.fullmatch(text)) and len(match[2]) < 3]
    marks += ["," for text in texts if (match := _AT_COMMA.fullmatch(text)) and _is_no_list(match)]
    return marks.count(",") > marks.count(".")


def _is_no_list(split: re.Match[str]) -> bool:
    """`13, 0`, `0, 25` and `3, 175`."""
    first, second = split.groups()
    return "0" in (first, second[0]) or int(second) > 4 * _WIDEST_STEP * int(first)


def _may_be_list(split: re.Match[str]) -> bool:
    """`40, 50` and `16, 10`."""
    first, second = map(int, split.groups())
    return not _is_no_list(split) and (first < second <= _WIDEST_STEP * first or second % 10 == 0)


def _with_commas_closed(column: Sequence[Cell], uses_commas: bool) -> list[Cell]:
    """`15, 5` is one number where its column has such decimals, or its table has and the column is not of lists."""
    splits = [_AT_COMMA.fullmatch(cell.text) for cell in column]
    decimals = [match for cell in column if (match := _DECIMAL.fullmatch(cell.text))]
    places = {len(match[2]) for match in decimals}
    mark = decimals[0][1] if decimals else ","
    unlike_lists = [split for split in splits if split and not _may_be_list(split)]
    is_of_lists = 2 * len(unlike_lists) <= sum(map(bool, splits))
    if (uses_commas or any(map(_is_no_list, unlike_lists))) and not is_of_lists:
        places |= {len(split[2]) for split in unlike_lists}
    found = list(filter(None, splits))
    are_thousands = all(len(split[2]) == 3 for split in found) and any(map(_is_no_list, found))

    def is_one_number(split: re.Match[str]) -> bool:
        return are_thousands or (len(split[2]) in places and (uses_commas or not _may_be_list(split)))

    return [
        replace(cell, text=f"{cell.text[: split.end(1)]}{mark}{cell.text[split.start(2) :]}")
        if split and is_one_number(split)
        else cell
        for cell, split in zip(column, splits, strict=True)
    ]
