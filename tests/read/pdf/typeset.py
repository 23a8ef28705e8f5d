"""Typesets tables whose right reading is known.

A table is written one row to a line, with `|` between cells. `<` continues the cell on the left and `^` the one
above; `\\` breaks a line, `_{0}` is a subscript and `^{1)}` a superscript. A line of `=` ends the headings.
"""

import re
from dataclasses import dataclass
from itertools import accumulate, cycle
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfgen.canvas import Canvas

from ballscrew.read.grid import ReadOptions
from ballscrew.read.pdf import read_pdf

WIDTH, HEIGHT = 842, 842
CHINESE = "STSong-Light"
pdfmetrics.registerFont(UnicodeCIDFont(CHINESE))
RULINGS = ("grid", "open", "boxes", "level", "three", "underlined", "bands", "tiles", "plumb", "head", "none")
_SCRIPT = re.compile(r"([_^])\{(.*?)\}|([^_^]+)")

SCREWS = r"""
Model No. | Shaft\dia.\d | Lead\Ph | Ball\dia.\Da | Basic load rating | < | Nut dimensions | < | < | Rigidity\K\N/um
^ | ^ | ^ | ^ | Ca\kN | C_{0}a\kN | D | D_{1} | L | ^
=
FSA1604-3 | 16 | 4 | 2.381 | 5.3 | 8.1 | 34 | 57 | 45 | 281
FSA1605-4 | ^ | 5 | 3.175 | 9.2 | 12.9 | 40 | 63 | 58 | 309
FSA2005-4 | 20 | 5 | 3.175 | 10.3 | 16.2 | 44 | 67 | 57 | 370
FSA2505-4 | 25 | 5 | 3.175 | 11.3 | 20.3 | 50 | 73 | 55 | 442
FSA2506-4 | ^ | 6 | 3.969 | 15.4 | 25.4 | 53 | 76 | 62 | 457
FSA2510-4 | ^ | 10 | 4.762 | 19.6 | 30.9 | 58 | 85 | 101 | 474
FSA3210-5 | 32 | 10 | 6.35 | 48.2 | 112.7 | 74 | 108 | 120 | 1036
"""
PLAIN = """
Model | Diameter | Lead | Ca (kgf) | Coa (kgf) | Nut length
=
RSB1204-4 | 12 | 4 | 902 | 1884 | 40
RSB1605-4 | 16 | 5 | 1380 | 3052 | 50
RSB2005-4 | 20 | 5 | 1551 | 3875 | 51
RSB4010-4 | 40 | 10 | 5399 | 15500 | 93
"""


@dataclass(frozen=True)
class Style:
    ruling: str = "grid"
    font: str = "Helvetica"
    size: float = 8
    align: str = "centre"
    heading_align: str = "centre"
    heading_place: str = "middle"
    padding: float = 0.6
    """In ems, on each side of the widest text."""
    leading: float = 0.6
    """In ems, between rows."""
    overprint: bool = False
    lying: tuple[str, ...] = ()
    """Headings that are turned on their side."""
    widths: tuple[float, ...] = ()
    """The least that each column has."""


class Table:
    def __init__(self, source):
        lines = [line.strip() for line in source.strip().splitlines()]
        self.depth = lines.index("=")
        self.marks = [[cell.strip() for cell in line.split("|")] for line in lines if line != "="]
        self.owner = {}
        for r, row in enumerate(self.marks):
            for c, mark in enumerate(row):
                self.owner[r, c] = (
                    self.owner[r, c - 1] if mark == "<" else self.owner[r - 1, c] if mark == "^" else (r, c)
                )
        self.cells = {owner: (r + 1, c + 1) for (r, c), owner in self.owner.items()}

    def text(self, r, c):
        r, c = self.owner[r, c]
        return re.sub(r"_\{(.*?)\}", r"\1", re.sub(r"\^\{(.*?)\}", r"<sup>\1</sup>", self.marks[r][c])).replace(
            "\\", "\n"
        )

    @property
    def reading(self):
        """Each column's heading words from the top down, then the body's rows."""
        columns = range(len(self.marks[0]))
        stacks = [dict.fromkeys(self.owner[r, c] for r in range(self.depth)) for c in columns]
        headings = [" ".join(" ".join(self.text(*owner) for owner in stack).split()) for stack in stacks]
        return [headings, *([self.text(r, c) for c in columns] for r in range(self.depth, len(self.marks)))]


def reading(grid, body_rows):
    """A grid in the form of `Table.reading`."""
    depth = len(grid.rows) - body_rows
    stacks = [
        dict.fromkeys((cell.box, cell.text) for cell in column[:depth]) for column in zip(*grid.rows, strict=True)
    ]
    headings = [" ".join(" ".join(text for _, text in stack).split()) for stack in stacks]
    return [headings, *([cell.text for cell in row] for row in grid.rows[depth:])]


def assert_reads(document, *sources):
    expected = [Table(source).reading for source in sources]
    found = [reading(grid, len(rows) - 1) for grid, rows in zip(document.grids, cycle(expected))]
    assert found == expected, found
    assert document.unreadable == (), document.unreadable


class Sheet:
    """A PDF in the making. Its coordinates run from the top left, as a cell's box does."""

    def __init__(self, folder, **options):
        self.path = Path(folder) / "catalog.pdf"
        self.canvas = Canvas(str(self.path), pagesize=(WIDTH, HEIGHT), invariant=True, **options)
        self.canvas.setLineWidth(0.4)

    def save(self):
        self.canvas.save()
        return self.path

    def read(self, **options):
        return read_pdf(self.save(), ReadOptions(**options))

    def write(self, x, baseline, text, font="Helvetica", size=8):
        for script, small, plain in _SCRIPT.findall(text):
            own = size * (0.65 if script else 1)
            self.canvas.setFont(font, own)
            self.canvas.drawString(x, HEIGHT - baseline + size * {"^": 0.35, "_": -0.18, "": 0}[script], small or plain)
            x += pdfmetrics.stringWidth(small or plain, font, own)

    def line(self, x0, top, x1, bottom):
        self.canvas.line(x0, HEIGHT - top, x1, HEIGHT - bottom)

    def shade(self, x0, top, x1, bottom, grey=0.85):
        self.canvas.setFillGray(grey)
        self.canvas.rect(x0, HEIGHT - bottom, x1 - x0, bottom - top, stroke=0, fill=1)
        self.canvas.setFillGray(0)

    def frame(self, x0, top, x1, bottom):
        self.canvas.rect(x0, HEIGHT - bottom, x1 - x0, bottom - top)

    def table(self, source, x=40, top=80, **style):
        """Returns the edges of the columns and of the rows."""
        table, style = Table(source), Style(**style)
        xs, ys = _edges(table, style, x, top)
        self._rule(table, style.ruling, xs, ys)
        for (r, c), (below, beyond) in table.cells.items():
            self._cell(table.marks[r][c], (xs[c], ys[r], xs[beyond], ys[below]), style, r < table.depth, c == 0)
        return xs, ys

    def _cell(self, mark, box, style, heading, first):
        x0, top, x1, bottom = box
        width, height = _extent(mark, style)
        if mark in style.lying:
            self.canvas.saveState()
            self.canvas.translate((x0 + x1 - width) / 2, HEIGHT - (top + bottom + height) / 2)
            self.canvas.rotate(90)
            for index, line in enumerate(mark.split("\\")):
                self.write(0, HEIGHT + (1.15 * index + 0.85) * style.size, line, style.font, style.size)
            self.canvas.restoreState()
            return
        align = style.heading_align if heading else "left" if first and style.align != "centre" else style.align
        spare = bottom - top - height - style.leading * style.size
        place = {"top": 0, "middle": 0.5, "bottom": 1}[style.heading_place if heading else "middle"]
        top += spare * place + style.leading * style.size / 2
        for index, line in enumerate(mark.split("\\")):
            room = x1 - x0 - 2 * style.padding * style.size - _width(line, style)
            x = x0 + style.padding * style.size + room * {"left": 0, "centre": 0.5, "right": 1}[align]
            for shift in (0, 0.25, 0.5) if style.overprint else (0,):
                self.write(x + shift, top + (1.15 * index + 0.85) * style.size, line, style.font, style.size)

    def _rule(self, table, ruling, xs, ys):
        if ruling in ("bands", "head"):
            self.shade(xs[0], ys[0], xs[-1], ys[table.depth], 0.7)
        for r in range(table.depth + 1, len(ys) - 1, 2) if ruling == "bands" else ():
            self.shade(xs[0], ys[r], xs[-1], ys[r + 1])
        for y in (ys[0], ys[table.depth], ys[-1]) if ruling in ("three", "underlined", "level", "grid", "open") else ():
            self.line(xs[0], y, xs[-1], y)
        for (r, c), (below, beyond) in table.cells.items():
            x0, top, x1, bottom = xs[c], ys[r], xs[beyond], ys[below]
            if ruling == "boxes" or (ruling == "head" and r < table.depth):
                self.frame(x0, top, x1, bottom)
            if ruling == "tiles":
                self.shade(x0 + 0.6, top + 0.6, x1 - 0.6, bottom - 0.6)
            if ruling in ("grid", "open", "level"):
                self.line(x0, bottom, x1, bottom)
            if ruling == "underlined" and below < table.depth and beyond - c > 1:
                self.line(x0 + 2, bottom, x1 - 2, bottom)
            if ruling == "grid" or (ruling in ("open", "plumb") and c):
                self.line(x0, top, x0, bottom)
        if ruling == "grid":
            self.line(xs[-1], ys[0], xs[-1], ys[-1])


def _width(line, style):
    parts = _SCRIPT.findall(line)
    return sum(
        pdfmetrics.stringWidth(small or plain, style.font, style.size * (0.65 if script else 1))
        for script, small, plain in parts
    )


def _extent(mark, style):
    lines = mark.split("\\")
    extent = max(_width(line, style) for line in lines), 1.15 * style.size * len(lines)
    return extent[::-1] if mark in style.lying else extent


def _edges(table, style, x, top):
    widths, heights = list(style.widths) or [0.0] * len(table.marks[0]), [0.0] * len(table.marks)
    for axis, sizes, margin in ((1, widths, 2 * style.padding), (0, heights, style.leading)):
        for start, stop in sorted(table.cells.items(), key=lambda cell: cell[1][axis] - cell[0][axis]):
            span = range(start[axis], stop[axis])
            needed = _extent(table.marks[start[0]][start[1]], style)[1 - axis] + margin * style.size
            lacking = max(0, needed - sum(sizes[index] for index in span))
            for index in span:
                sizes[index] += lacking / len(span)
    return list(accumulate(widths, initial=x)), list(accumulate(heights, initial=top))
