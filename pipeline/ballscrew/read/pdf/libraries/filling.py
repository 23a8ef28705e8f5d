"""A library's cells, filled with this package's text.

That text leaves out what is hidden, keeps superscripts apart and has its fonts repaired, unlike a library's.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ballscrew.read.grid import Box
from ballscrew.read.layout.body import Patch
from ballscrew.read.layout.geometry import holds_middle, hull
from ballscrew.read.layout.tables import PageTable
from ballscrew.read.layout.words import Phrase, is_grouped_number, phrase_of, without_superscripts
from ballscrew.read.pdf.libraries.finders import Finder, UprightPage
from ballscrew.read.pdf.libraries.merged import with_merged_cells

_SIDE_BY_SIDE = re.compile(r"\d[\d.,]*( \d[\d.,]*)+")
# Points within which two cells' edges are one.
_SAME_EDGE = 1.0


def read_area(finder: Finder, page: UprightPage, area: Box, phrases: Sequence[Phrase]) -> list[PageTable]:
    """The tables that the finder sees, of at least two rows and two columns, with the area's text and no other."""
    within = [part for phrase in phrases if holds_middle(area, phrase.box) for part in _numbers_apart(phrase)]
    tables = []
    for cells in finder.find(page, area):
        boxes = [cell.box for cell in cells]
        tables.append(_fill_ruled(boxes, within) if finder.ruled else _fill_aligned(boxes, within))
    return [table for table in tables if table and len(table.xs) > 1 and len(table.ys) > 2]


def holds_several(text: str) -> bool:
    text = without_superscripts(text)
    return bool(_SIDE_BY_SIDE.fullmatch(text)) and not is_grouped_number(text) and ", " not in text


def phrases_of(table: PageTable) -> list[Phrase]:
    return [phrase for patch in table.patches for phrase in patch.phrases]


def _numbers_apart(phrase: Phrase) -> list[Phrase]:
    if not holds_several(phrase.text) or "<" in phrase.text:
        return [phrase]
    return [phrase_of([run]) for run in phrase.runs]


def _edges(places: Iterable[float]) -> list[float]:
    edges: list[float] = []
    for place in sorted(places):
        if not edges or place - edges[-1] > _SAME_EDGE:
            edges.append(place)
    return edges


def _lines(boxes: Sequence[Box]) -> tuple[list[float], list[float]]:
    return _edges(x for box in boxes for x in box[::2]), _edges(y for box in boxes for y in box[1::2])


def _slot(edges: Sequence[float], place: float) -> int:
    return min(max(bisect_right(edges, place) - 1, 0), len(edges) - 2)


def _between(edges: Sequence[float], start: float, end: float) -> range:
    return range(bisect_right(edges, start) - 1, bisect_right(edges, end) - 1)


def _fill_ruled(boxes: Sequence[Box], phrases: Sequence[Phrase]) -> PageTable | None:
    xs, ys = _lines(boxes)
    outline = hull(boxes)
    inside = [phrase for phrase in phrases if holds_middle(outline, phrase.box)]
    patches = []
    for box in boxes:
        rows, columns = _between(ys, box[1], box[3]), _between(xs, box[0], box[2])
        own = tuple(phrase for phrase in inside if box[0] <= phrase.x < box[2] and box[1] <= phrase.y < box[3])
        if own and rows and columns:
            patches.append(Patch(own, rows, columns))
    # Text that falls between the cells would be lost in silence, and a table with little of the text is another one.
    is_whole = sum(len(patch.phrases) for patch in patches) == len(inside)
    return _without_blanks(xs, ys, patches) if is_whole and 2 * len(inside) > len(phrases) else None


def _fill_aligned(boxes: Sequence[Box], phrases: Sequence[Phrase]) -> PageTable | None:
    xs, ys = _lines(boxes)
    cells: dict[tuple[int, int], list[Phrase]] = {}
    for phrase in phrases:
        cells.setdefault((_slot(ys, phrase.y), _slot(xs, phrase.x)), []).append(phrase)
    patches = [Patch(tuple(cell), range(r, r + 1), range(c, c + 1)) for (r, c), cell in sorted(cells.items())]
    table = _without_blanks(xs, ys, with_merged_cells(patches))
    return table and replace(table, patches=tuple(_widened(patch, table) for patch in table.patches))


def _widened(patch: Patch, table: PageTable) -> Patch:
    """Words that reach over the middle of an empty neighbour head its column too."""
    if any(phrase.is_value or phrase.is_code for phrase in patch.phrases):
        return patch
    x0, _, x1, _ = hull(phrase.box for phrase in patch.phrases)
    used = {other.columns.start for other in table.patches if other.rows == patch.rows}
    reached = [at for at, (left, right) in enumerate(table.xs) if x0 < (left + right) / 2 < x1 and at not in used]
    columns = [patch.columns.start, *reached]
    return Patch(patch.phrases, patch.rows, range(min(columns), max(columns) + 1))


def _without_blanks(xs: list[float], ys: list[float], patches: Sequence[Patch]) -> PageTable | None:
    """Drops the rows and columns that no text needs: the gaps between lines, and the seams of shading."""
    if not patches:
        return None
    rows, columns = _needed([patch.rows for patch in patches]), _needed([patch.columns for patch in patches])

    def among(kept: list[int], span: range) -> range:
        return range(bisect_right(kept, span.start - 1), bisect_right(kept, span.stop - 1))

    lefts, tops = [xs[0], *(xs[at] for at in columns[1:])], [ys[0], *(ys[at] for at in rows[1:])]
    moved = tuple(Patch(patch.phrases, among(rows, patch.rows), among(columns, patch.columns)) for patch in patches)
    return PageTable(tuple(zip(lefts, [*lefts[1:], xs[-1]], strict=True)), (*tops, ys[-1]), moved, heading_rows=0)


def _needed(spans: Sequence[range]) -> list[int]:
    """The fewest indexes such that every span has one."""
    kept: set[int] = set()
    for span in sorted(spans, key=len):
        if kept.isdisjoint(span):
            kept.add(span.start)
    return sorted(kept)
