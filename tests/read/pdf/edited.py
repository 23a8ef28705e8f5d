"""A typeset table, and the marks that people put on one."""

import pypdfium2 as pdfium
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream, PDFString
from reportlab.pdfbase.pdfmetrics import stringWidth

from ballscrew.read.files import read_file
from ballscrew.read.grid import ReadOptions
from tests.read.pdf.typeset import HEIGHT, PLAIN, Table

SIZE = 8


class EditedTable:
    """Boxes run from the top left, as the sheet's do."""

    def __init__(self, sheet, source=PLAIN, **style):
        self.sheet, self.table = sheet, Table(source)
        self.xs, self.ys = sheet.table(source, padding=1.5, leading=1, **style)

    def cell(self, row, column):
        return self.xs[column], self.ys[row], self.xs[column + 1], self.ys[row + 1]

    def text(self, row, column, grown=0):
        """The box of a cell's text."""
        x0, top, x1, bottom = self.cell(row, column)
        half = stringWidth(self.table.marks[row][column], "Helvetica", SIZE) / 2 + grown
        x, baseline = (x0 + x1) / 2, (top + bottom) / 2 + 0.275 * SIZE
        return x - half, baseline - 0.8 * SIZE - grown, x + half, baseline + 0.2 * SIZE + grown

    def annotate(self, kind, box, appearance=None, **keys):
        x0, top, x1, bottom = box
        keys = {"Type": "/Annot", "Subtype": f"/{kind}", "Rect": [x0, HEIGHT - bottom, x1, HEIGHT - top], "F": 4} | keys
        if appearance is not None:
            font = {"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"}
            resources = {"Font": {"F": font}, "ExtGState": {"Half": {"ca": 0.4}}}
            form = {"Subtype": "/Form", "BBox": [0, 0, x1 - x0, bottom - top], "Resources": resources}
            keys["AP"] = {"N": self.sheet.canvas._doc.Reference(PDFStream(_pdf(form), appearance))}
        self.sheet.canvas._addAnnotation(_pdf(keys))

    def read(self, rotation=0, **options):
        path = self.sheet.save()
        if rotation:
            document = pdfium.PdfDocument(path.read_bytes())
            document[0].set_rotation(rotation)
            document.save(path)
        return read_file(path, ReadOptions(**options))

    def rows(self, changes=(), without=None):
        """The body as printed, with other texts at some places."""
        rows = [
            [dict(changes).get((r, c), mark) for c, mark in enumerate(row)] for r, row in enumerate(self.table.marks)
        ]
        return [row for r, row in enumerate(rows) if r >= self.table.depth and r != without]


def typing(text, fill="1 g"):
    """An appearance: text on a ground."""
    return (f"q {fill} 0 0 500 500 re f Q " if fill else "") + f"BT /F 9 Tf 3 3 Td ({text}) Tj ET"


def in_file(*points):
    return [part for x, y in points for part in (x, HEIGHT - y)]


def body(document):
    (grid,) = document.grids
    return [[cell.text for cell in row] for row in grid.rows[1:]]


def doubted(document):
    return [cell.text for grid in document.grids for row in grid.rows for cell in row if cell.doubt]


def _pdf(value):
    if isinstance(value, dict):
        return PDFDictionary({key: _pdf(each) for key, each in value.items()})
    if isinstance(value, list):
        return PDFArray(list(map(_pdf, value)))
    if isinstance(value, str):
        return PDFName(value[1:]) if value.startswith("/") and " " not in value else PDFString(value)
    return value
