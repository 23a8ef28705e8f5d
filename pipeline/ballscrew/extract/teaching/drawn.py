"""Grids from boxes that a reviewer drew, on that page and wherever the same headings stand."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise, takewhile
from pathlib import Path

from ballscrew.extract.facts.sidecar import folded
from ballscrew.extract.teaching.lesson import DRAWN, Area
from ballscrew.read.archive import File
from ballscrew.read.files import files_in
from ballscrew.read.forms import Form, form_of
from ballscrew.read.grid import Box, Cell, Document, Grid
from ballscrew.read.layout.geometry import holds_middle, hull, intersection, turned
from ballscrew.read.page_lines import Lines, page_count, scanned_lines, typeset_lines

_TITLES_KEPT = 4
# A step this many times the longest of the drawn table ends a table that was found by its headings.
_LAST_ROW = 1.5
# The share of rows in which a group's heading or a remark may cross the gap between two columns.
_CROSSINGS = 0.25


def with_drawn_tables(
    document: Document, path: Path, sha256: str, areas: Sequence[Area]
) -> tuple[Document, dict[int, Area]]:
    """Each takes the place of what was found there. Also returns their areas, by grid."""
    placed: list[tuple[Grid, Area | None]] = [(grid, None) for grid in document.grids]
    own = [area for area in areas if area.sha256 == sha256]
    alike = (found for each in areas for found in _areas_like(each, document, path, sha256))
    for area in (*(found for found in alike if not any(_overlap(found, each) for each in own)), *own):
        grid = drawn_grid(path, sha256, area)
        covered = [pair for pair in placed if _is_covered(pair[0], area)]
        if grid.rows and (area in own or not any(_heads_alike(grid, other) for other, _ in covered)):
            placed = [pair for pair in placed if not any(pair is each for each in covered)]
            placed.insert(sum(_place(other) <= _place(grid) for other, _ in placed), (grid, area))
    pages = {(area.file, area.page) for _, area in placed if area}
    unreadable = tuple(each for each in document.unreadable if (each.file, each.page) not in pages)
    by_grid = {index: area for index, (_, area) in enumerate(placed) if area}
    return replace(document, grids=tuple(grid for grid, _ in placed), unreadable=unreadable), by_grid


def drawn_grid(path: Path, sha256: str, area: Area) -> Grid:
    """A row for each line of text. A phrase goes to the column that holds its middle."""
    rows = []
    for line in _lines_in(path, sha256, area):
        columns: list[list[Cell]] = [[] for _ in range(len(area.lines) + 1)]
        for cell in line:
            x0, _, x1, _ = _upright(cell, area)
            columns[bisect(area.lines, (x0 + x1) / 2)].append(cell)
        rows.append(tuple(_joined(cells, area.page) for cells in columns))
    x0, top, x1, _ = area.box
    over = typeset_lines(_member(path, area), area.page, area.turns, (x0, top - 6 * _pitch(area, rows), x1, top))
    above = tuple(" ".join(cell.text for cell in line) for line in over[-_TITLES_KEPT:])
    return Grid(tuple(rows), above, reader=DRAWN, file=area.file)


def guessed_lines(path: Path, sha256: str, area: Area) -> tuple[float, ...]:
    """Through each gap that the rows of figures leave free, and between two columns that a few of them join."""
    lines = [line for line in _lines_in(path, sha256, replace(area, lines=())) if len(line) > 1]
    lines = [line for line in lines if 2 * sum(cell.text[:1].isdigit() for cell in line) >= len(line)] or lines
    spans = [(box[0], box[2]) for line in lines for cell in line for box in [_upright(cell, area)]]
    edges = sorted({edge for span in spans for edge in span})
    depths = [sum(x0 <= left and right <= x1 for x0, x1 in spans) for left, right in pairwise(edges)]
    full = [at for at, depth in enumerate(depths) if depth > _CROSSINGS * len(lines)]
    gaps = (range(left + 1, right) for left, right in pairwise(full) if right > left + 1)
    clear = {at for at, depth in enumerate(depths) if not depth} | {min(gap, key=depths.__getitem__) for gap in gaps}
    return tuple(round((edges[at] + edges[at + 1]) / 2, 1) for at in sorted(clear))


def with_landmark(path: Path, sha256: str, area: Area) -> Area:
    """With what it takes to find the table again where it has moved."""
    lines = _lines_in(path, sha256, area)
    first = next((line for line in lines if len(line) > 1), None)
    box = first and hull(_upright(cell, area) for cell in first)
    tops = [_upright(line[0], area)[1] for line in lines]
    return replace(
        area,
        sha256=sha256,
        landmark=" ".join(cell.text for cell in first or ()),
        landmark_box=(round(box[0], 1), round(box[1], 1), round(box[2], 1), round(box[3], 1)) if box else None,
        pitch=round(max((below - above for above, below in pairwise(tops)), default=0.0), 1),
    )


def _areas_like(area: Area, document: Document, path: Path, sha256: str) -> Iterator[Area]:
    """Scans are searched on the drawn page alone, as each costs seconds."""
    if not area.landmark_box or (area.file is not None) != (form_of(path) == Form.ZIP):
        return
    file, word = _member(path, area), max(map(folded, area.landmark.split()), key=len)
    worded = {cell.page for cell in document.lines if cell.page and word in folded(cell.text)}
    pages = range(1, page_count(file) + 1)
    for page in sorted((worded | {area.page}).intersection(pages)):
        lines = typeset_lines(file, page, area.turns)
        if not lines and page == area.page and area.sha256 != sha256:
            lines = _scanned(file, sha256, page, area.turns, None)
        yield from _found_in(lines, replace(area, page=page, sha256=""), area.landmark_box)


def _found_in(lines: Lines, area: Area, landmark: Box) -> Iterator[Area]:
    marks = {at: box for at, line in enumerate(lines) if (box := _landmark_in(line, area))}
    for at, (x0, top, x1, _) in marks.items():
        stretch = (x1 - x0) / max(landmark[2] - landmark[0], 1)
        left, right, *walls = (x0 + (x - landmark[0]) * stretch for x in (area.box[0], area.box[2], *area.lines))
        below = takewhile(lambda number: number not in marks, range(at + 1, len(lines)))
        inside = ([box for cell in lines[n] if left <= (box := _upright(cell, area))[0] <= right] for n in below)
        bottom = _last_row(top, [boxes for boxes in inside if boxes], _LAST_ROW * area.pitch * stretch)
        box = (left, top - (landmark[1] - area.box[1]) * stretch, right, bottom)
        yield replace(area, box=box, lines=tuple(walls))


def _last_row(top: float, lines: Sequence[Sequence[Box]], longest_step: float) -> float:
    bottom = top
    for boxes in lines:
        if boxes[0][1] - top > longest_step:
            break
        top = boxes[0][1]
        bottom = hull(boxes)[3] if len(boxes) > 1 else bottom
    return bottom


def _landmark_in(line: Sequence[Cell], area: Area) -> Box | None:
    texts, wanted = [folded(cell.text) for cell in line], folded(area.landmark)
    starts = (start for start, text in enumerate(texts) if wanted.startswith(text))
    runs = (slice(start, end) for start in starts for end in range(start + 1, len(texts) + 1))
    found = next((run for run in runs if "".join(texts[run]) == wanted), None)
    return hull(_upright(cell, area) for cell in line[found]) if found else None


def _lines_in(path: Path, sha256: str, area: Area) -> Lines:
    file = _member(path, area)
    typeset = typeset_lines(file, area.page, area.turns, area.box, area.lines)
    return typeset or _scanned(file, sha256, area.page, area.turns, area.box)


@lru_cache(maxsize=8)
def _scanned(file: File, _sha256: str, page: int, turns: int, box: Box | None) -> Lines:
    """Kept, since a reviewer moves the column lines of one box many times."""
    return scanned_lines(file, page, turns, box)


def _member(path: Path, area: Area) -> File:
    members = (member for member in files_in(path) if member.full_path == area.file) if area.file else ()
    return next(iter(members), path)


def _upright(cell: Cell, area: Area) -> Box:
    return turned(cell.box or area.box, area.turns)


def _pitch(area: Area, rows: Sequence[object]) -> float:
    return (area.box[3] - area.box[1]) / max(len(rows), 1)


def _joined(cells: Sequence[Cell], page: int) -> Cell:
    if not cells:
        return Cell("", page=page)
    confidence = min((cell.confidence for cell in cells if cell.confidence is not None), default=None)
    box = hull(cell.box for cell in cells if cell.box)
    return Cell(" ".join(cell.text for cell in cells), page=page, box=box, confidence=confidence)


def _overlap(one: Area, other: Area) -> bool:
    return (one.file, one.page) == (other.file, other.page) and intersection(one.box, other.box) is not None


def _is_covered(grid: Grid, area: Area) -> bool:
    """Whether most of it lies in the box."""
    cells = [cell for row in grid.rows for cell in row if cell.text]
    inside = sum(
        cell.page == area.page and bool(cell.box) and holds_middle(area.box, _upright(cell, area)) for cell in cells
    )
    return grid.file == area.file and 2 * inside > len(cells)


def _heads_alike(drawn: Grid, found: Grid) -> bool:
    """Then the lesson fits the table as it was found, whose cells are surer than lines from another table."""
    first = next((row for row in drawn.rows if sum(bool(cell.text) for cell in row) > 1), ())
    return any([folded(cell.text) for cell in row] == [folded(cell.text) for cell in first] for row in found.rows[:3])


def _place(grid: Grid) -> tuple[str, int, float]:
    first = next((cell for row in grid.rows for cell in row if cell.box), Cell(""))
    return grid.file or "", first.page or 0, first.box[1] if first.box else 0
