"""camelot as a second reader: where the first reading fails its tests, and to verify it."""

import io
import logging
import re
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Any

import pypdfium2 as pdfium

from ballscrew.read.grid import Box, Cell, Grid
from ballscrew.read.layout.body import Patch
from ballscrew.read.layout.geometry import area, compose, holds_middle, hull, intersection, turned, turning
from ballscrew.read.layout.tables import Table
from ballscrew.read.layout.words import Line, Phrase, find_lines, is_grouped_number, phrase_of, without_superscripts
from ballscrew.read.pdf.graphics import display_matrix

_SIDE_BY_SIDE = re.compile(r"\d[\d.,]*( \d[\d.,]*)+")
_WORDED = re.compile(r"[a-zа-яё]{3}|[\u3400-\u9fff]")
_CROWDED = "a table's columns stand too close to tell apart"
_UNPLACED = "rows of numbers line up in no table that either reader could find"


@dataclass(frozen=True, slots=True)
class SecondReader:
    page: pdfium.PdfPage
    number: int
    turns: int
    frame: Box
    """The page, turned so that the tables stand upright."""

    def mend(self, tables: list[Table], loose: list[Phrase]) -> tuple[list[Table], list[Phrase], list[str]]:
        """The tables that pass the structure tests after a second try, what is left over, and what failed."""
        sound = [table for table in tables if not _is_crowded(table)]
        doubts = [(_phrases(table), _CROWDED) for table in tables if _is_crowded(table)]
        doubts += [(phrases, _UNPLACED) for phrases in _stray_rows(loose)]
        problems = []
        for phrases, problem in doubts:
            table = self._refit(phrases)
            if table is None or _is_crowded(table):
                problems.append(problem)
            else:
                sound.append(table)
                loose = [phrase for phrase in loose if phrase not in phrases]
        return sound, loose, problems

    def verify(self, grid: Grid, respelled: Sequence[Box]) -> Grid:
        """Marks each cell with a figure that camelot, which has its own PDF parser, reads differently."""
        boxes = {cell: turned(cell.box, self.turns) for row in grid.rows for cell in row if cell.box}
        theirs = [cell for row in self._read(hull(boxes.values())) for cell in row if cell[1]]

        def checked(cell: Cell) -> Cell:
            if not re.search(r"\d", cell.text) or _WORDED.search(cell.text):
                return cell
            if cell.box and any(holds_middle(cell.box, glyph) for glyph in respelled):
                return cell
            box = boxes[cell]
            seen = [
                text for other, text in theirs if area(intersection(box, other)) > 0.2 * min(area(box), area(other))
            ]
            return cell if _agrees(cell.text, seen) else replace(cell, disputed=" ".join(" ".join(seen).split()))

        return replace(grid, rows=tuple(tuple(map(checked, row)) for row in grid.rows))

    def _refit(self, phrases: list[Phrase]) -> Table | None:
        """camelot's rows and columns, filled with the first reader's text, which keeps superscripts apart."""
        rows = self._read(hull(phrase.box for phrase in phrases))
        if len(rows) < 2 or len(rows[0]) < 2:
            return None
        xs = tuple((box[0], box[2]) for box, _ in rows[0])
        ys = (*(row[0][0][1] for row in rows), rows[-1][0][0][3])
        cells: dict[tuple[int, int], list[Phrase]] = {}
        for phrase in (part for whole in phrases for part in _numbers_apart(whole)):
            place = (sum(y < phrase.y for y in ys[1:-1]), sum(x < phrase.x for _, x in xs[:-1]))
            cells.setdefault(place, []).append(phrase)
        if any(len(line.phrases) > 1 and line.values > 1 for cell in cells.values() for line in find_lines(cell)):
            return None
        patches = (Patch(tuple(cell), range(r, r + 1), range(c, c + 1)) for (r, c), cell in sorted(cells.items()))
        return Table(xs, ys, tuple(patches), heading_rows=0)

    def _read(self, box: Box) -> list[list[tuple[Box, str]]]:
        """Rows of cells, each with its box and text."""
        import camelot

        x0, _, _, bottom = self.frame
        corners = f"{box[0] - x0 - 2},{bottom - box[1] + 2},{box[2] - x0 + 2},{bottom - box[3] - 2}"
        logging.getLogger("playa").setLevel(logging.ERROR)
        with warnings.catch_warnings(action="ignore"):
            try:
                found = camelot.read_pdf(self._upright_copy(), flavor="stream", table_areas=[corners])
            except (ValueError, IndexError, ZeroDivisionError):
                # How camelot reports an area in which its parser sees no text.
                return []

        def located(cell: Any) -> tuple[Box, str]:
            return (cell.x1 + x0, bottom - cell.y2, cell.x2 + x0, bottom - cell.y1), cell.text.strip()

        return [[located(cell) for cell in row] for table in found for row in table.cells]

    def _upright_copy(self) -> io.BytesIO:
        """The page alone, unrotated and uncropped, so that both readers mean the same by a coordinate."""
        x0, top, x1, bottom = self.frame
        matrix = compose(compose(display_matrix(self.page), turning(self.turns)), (1, 0, 0, -1, -x0, bottom))
        copy, data = pdfium.PdfDocument.new(), io.BytesIO()
        copy.import_pages(self.page.pdf, [self.number - 1])
        page = copy[0]
        pdfium.raw.FPDFPage_TransFormWithClip(page.raw, pdfium.raw.FS_MATRIX(*matrix), None)
        page.set_rotation(0)
        page.set_mediabox(0, 0, x1 - x0, bottom - top)
        page.set_cropbox(0, 0, x1 - x0, bottom - top)
        copy.save(data)
        copy.close()
        data.seek(0)
        return data


def _phrases(table: Table) -> list[Phrase]:
    return [phrase for patch in table.patches for phrase in patch.phrases]


def _holds_several(text: str) -> bool:
    text = without_superscripts(text)
    return bool(_SIDE_BY_SIDE.fullmatch(text)) and not is_grouped_number(text) and ", " not in text


def _numbers_apart(phrase: Phrase) -> list[Phrase]:
    if not _holds_several(phrase.text) or "<" in phrase.text:
        return [phrase]
    return [phrase_of([run]) for run in phrase.runs]


def _is_crowded(table: Table) -> bool:
    """The first structure test: numbers side by side in a cell, in most rows, mean a missed column."""
    shapes: dict[int, list[str]] = {}
    for patch in table.body:
        lines = find_lines(patch.phrases) if len(patch.phrases) > 1 or " " in patch.phrases[0].text else []
        texts = (" ".join(phrase.text for phrase in line.phrases) for line in lines)
        shapes.setdefault(patch.columns.start, []).extend(re.sub(r"\d", "0", t) for t in texts if _holds_several(t))
    rows = len(table.ys) - 1 - table.heading_rows
    return any(2 * len(found) > rows and not _are_part_numbers(found) for found in shapes.values())


def _are_part_numbers(shapes: list[str]) -> bool:
    """Groups of digits that are equally long in every row."""
    return len(set(shapes)) == 1 and bool(re.fullmatch(r"[0 ]{8,}", shapes[0]))


def _stray_rows(loose: Sequence[Phrase]) -> Iterator[list[Phrase]]:
    """The second: lines with equally many numbers, one under another, that no table took."""
    lines = find_lines(phrase for phrase in loose if phrase.upright)
    for count, group in groupby(enumerate(lines), key=lambda entry: _count_values(entry[1])):
        indexes = [index for index, _ in group]
        rows = lines[indexes[0] : indexes[-1] + 1]
        if count >= 4 and len(rows) >= 3 and all(_start_alike(a, b) for a, b in pairwise(rows)):
            headings = [line for line in lines[max(0, indexes[0] - 2) : indexes[0]] if len(line.phrases) >= 3]
            yield [phrase for line in headings + rows for phrase in line.phrases]


def _count_values(line: Line) -> int:
    words = [word for phrase in line.phrases for word in phrase.text.split()]
    count = sum(word[0].isdigit() for word in words)
    return count if 2 * count > len(words) else 0


def _start_alike(a: Line, b: Line) -> bool:
    return abs(a.phrases[0].x0 - b.phrases[0].x0) < 3 * a.size


def _agrees(ours: str, theirs: list[str]) -> bool:
    """camelot may put several cells in one and spaces in other places; a figure cut short or run on is a difference."""
    seen = "\n".join(unicodedata.normalize("NFKC", text) for text in theirs)
    for line in unicodedata.normalize("NFKC", ours).splitlines():
        bare = without_superscripts(line)
        pieces = [bare, line.replace("<sup>", "").replace("</sup>", "")] if re.search(r"\d", bare) else []
        patterns = [r"\s*".join(map(re.escape, "".join(piece.split()))) for piece in pieces]
        if patterns and not re.search(rf"(?<![\d.,])(?:{'|'.join(patterns)})(?![.,]?\d)", seen):
            return False
    return True
