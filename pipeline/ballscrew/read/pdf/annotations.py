"""Annotations and form fields: what people add to a finished PDF. PDFium leaves them out of a page's text."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from ctypes import POINTER, c_float, c_uint, cast, create_string_buffer
from dataclasses import dataclass
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import Matrix, Point, compose, hull, moved, transform, turning
from ballscrew.read.pdf.graphics import display_matrix, inverse

_DRAWN_LINES = {raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_POLYLINE}
# The others point at print and say nothing themselves: highlights, links, and the icons of notes.
_PRINTED = _DRAWN_LINES | {
    raw.FPDF_ANNOT_FREETEXT,
    raw.FPDF_ANNOT_WIDGET,
    raw.FPDF_ANNOT_STAMP,
    raw.FPDF_ANNOT_SQUARE,
    raw.FPDF_ANNOT_CIRCLE,
    raw.FPDF_ANNOT_POLYGON,
    raw.FPDF_ANNOT_INK,
    raw.FPDF_ANNOT_STRIKEOUT,
    raw.FPDF_ANNOT_REDACT,
}
_IGNORED = {raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP}
_BUTTONS = {raw.FPDF_FORMFIELD_PUSHBUTTON, raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON}
_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_COMB = 1 << 24
_FONT_SIZE = re.compile(r"(\d*\.?\d+)\s+Tf")
# Points.
_USUAL_SIZE, _PADDING, _THICKEST_LINE, _NEAR_PRINT = 9.0, 2.0, 4.0, 200


@dataclass(frozen=True, slots=True)
class Annotation:
    """In the coordinates of the page as displayed."""

    kind: int
    """PDFium's number for its subtype."""
    box: Box
    comment: str
    """What it says that the page does not show."""
    strokes: tuple[tuple[Point, ...], ...]
    """The lines that it draws, other than a frame."""


@dataclass(frozen=True, slots=True)
class ShownPage:
    page: pdfium.PdfPage
    number: int
    """In `page.pdf`, which may be a copy of this page alone."""
    annotations: tuple[Annotation, ...] = ()
    own_objects: int | None = None
    """How many of the page's objects come before those of its annotations."""


@contextmanager
def shown_page(document: pdfium.PdfDocument, number: int, as_viewed: bool = False) -> Iterator[ShownPage]:
    """The page, counted from 1, with its annotations made a part of its content.

    Only `as_viewed` has the highlights, ticks and icons, which would be in the way of reading.
    """
    with closing(document[number - 1]) as page:
        _give_appearances(page)
        annotations = tuple(_described(each, display_matrix(page)) for each in _visible(page))
        _hide(page, unprinted=not as_viewed)
        if not any(each.kind in _PRINTED for each in annotations):
            yield ShownPage(page, number, annotations)
            return
        # Drawing a page makes PDFium write the appearances that it can.
        page.render(scale=8 / max(page.get_size())).close()
        with _flattened(document, number) as flat:
            yield ShownPage(flat, 1, annotations, raw.FPDFPage_CountObjects(page.raw))


def _give_appearances(page: pdfium.PdfPage) -> None:
    """A file may leave it to the viewer to draw an annotation, and PDFium draws only some kinds."""
    for each in _visible(page):
        kind = raw.FPDFAnnot_GetSubtype(each)
        if kind == raw.FPDF_ANNOT_WIDGET and (value := _undrawn_value(page, each)):
            _set_appearance(each, _typed(page, each, value))
        elif _has_appearance(each):
            continue
        elif kind == raw.FPDF_ANNOT_FREETEXT and _is_latin(text := _string(each, b"Contents")):
            _set_appearance(each, _background(each) + _typed(page, each, text))
        elif kind in _DRAWN_LINES and (points := _vertices(each)):
            path = " ".join(f"{x:f} {y:f} {'l' if at else 'm'}" for at, (x, y) in enumerate(points))
            _set_appearance(each, f"{_colour(each) or '0 0 0'} RG {path} S")


@contextmanager
def _flattened(document: pdfium.PdfDocument, number: int) -> Iterator[pdfium.PdfPage]:
    """A copy, because flattening loses the size and the fonts that a page inherits."""
    with closing(pdfium.PdfDocument.new()) as copy:
        copy.import_pages(document, [number - 1])
        with closing(copy[0]) as page:
            if raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY) == raw.FLATTEN_FAIL:
                raise pdfium.PdfiumError("The annotations cannot be drawn.")
        with closing(copy[0]) as page:
            yield page


def _hide(page: pdfium.PdfPage, unprinted: bool) -> None:
    """Flattening would show what is only for paper. A tick is a digit in a font of dingbats, so it is no print."""
    for each in _annotations(page):
        is_printed = raw.FPDFAnnot_GetSubtype(each) in _PRINTED and _field_type(page, each) not in _BUTTONS
        if (unprinted and not is_printed) or raw.FPDFAnnot_GetFlags(each) & _UNSEEN:
            raw.FPDFAnnot_SetFlags(each, raw.FPDF_ANNOT_FLAG_HIDDEN)


def _annotations(page: pdfium.PdfPage) -> Iterator[Any]:
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        if each := raw.FPDFPage_GetAnnot(page.raw, index):
            try:
                yield each
            finally:
                raw.FPDFPage_CloseAnnot(each)


def _visible(page: pdfium.PdfPage) -> Iterator[Any]:
    for each in _annotations(page):
        if raw.FPDFAnnot_GetSubtype(each) not in _IGNORED and not raw.FPDFAnnot_GetFlags(each) & _UNSEEN:
            yield each


def _described(each: Any, display: Matrix) -> Annotation:
    kind = raw.FPDFAnnot_GetSubtype(each)
    is_shown = kind in (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_WIDGET) and _has_appearance(each)
    comment = "" if is_shown else " ".join(_string(each, b"Contents").split())
    strokes = tuple(tuple(moved(point, display) for point in stroke) for stroke in _strokes(each, kind) if stroke)
    return Annotation(kind, transform(_rect(each), display), comment, strokes)


def _strokes(each: Any, kind: int) -> list[list[Point]]:
    x0, y0, x1, y1 = rect = _rect(each)
    if kind == raw.FPDF_ANNOT_STRIKEOUT:
        return [line for box in list(_marked_boxes(each)) or [rect] for line in _midlines(box)]
    if kind == raw.FPDF_ANNOT_SQUARE and min(x1 - x0, y1 - y0) <= _THICKEST_LINE:
        return _midlines(rect)
    if kind == raw.FPDF_ANNOT_INK:
        paths = range(raw.FPDFAnnot_GetInkListCount(each))
        return [_points(raw.FPDFAnnot_GetInkListPath, each, index) for index in paths]
    return [_vertices(each)] if kind in _DRAWN_LINES else []


def _midlines(box: Box) -> list[list[Point]]:
    """Both, as the text may run either way."""
    x0, y0, x1, y1 = box
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    return [[(x0, y), (x1, y)], [(x, y0), (x, y1)]]


def _marked_boxes(each: Any) -> Iterator[Box]:
    quad = raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(each)):
        if raw.FPDFAnnot_GetAttachmentPoints(each, index, quad):
            yield hull([(quad.x1, quad.y1, quad.x1, quad.y1), (quad.x2, quad.y2) * 2, (quad.x3, quad.y3) * 2])


def _vertices(each: Any) -> list[Point]:
    start, end = raw.FS_POINTF(), raw.FS_POINTF()
    if raw.FPDFAnnot_GetLine(each, start, end):
        return [(start.x, start.y), (end.x, end.y)]
    return _points(raw.FPDFAnnot_GetVertices, each)


def _points(get: Callable[..., int], *of: Any) -> list[Point]:
    points = (raw.FS_POINTF * get(*of, None, 0))()
    get(*of, points, len(points))
    return [(point.x, point.y) for point in points]


def _rect(each: Any) -> Box:
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(each, rect)
    return transform((rect.left, rect.bottom, rect.right, rect.top), (1, 0, 0, 1, 0, 0))


def _text(get: Callable[..., int], *of: Any) -> str:
    buffer = create_string_buffer(max(2, get(*of, None, 0)))
    get(*of, cast(buffer, POINTER(raw.FPDF_WCHAR)), len(buffer))
    return buffer.raw[:-2].decode("utf-16-le", errors="replace")


def _string(each: Any, key: bytes) -> str:
    return _text(raw.FPDFAnnot_GetStringValue, each, key)


def _has_appearance(each: Any) -> bool:
    return bool(_text(raw.FPDFAnnot_GetAP, each, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL))


def _set_appearance(each: Any, content: str) -> None:
    buffer = create_string_buffer(content.encode("utf-16-le") + b"\0\0")
    raw.FPDFAnnot_SetAP(each, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, cast(buffer, raw.FPDF_WIDESTRING))


def _field_type(page: pdfium.PdfPage, each: Any) -> int:
    return int(raw.FPDFAnnot_GetFormFieldType(page.formenv, each)) if page.formenv else raw.FPDF_FORMFIELD_UNKNOWN


def _undrawn_value(page: pdfium.PdfPage, each: Any) -> str:
    """A field's value, if no viewer has drawn it or it is drawn among other options or a box to each digit."""
    kind = _field_type(page, each)
    if kind == raw.FPDF_FORMFIELD_UNKNOWN:
        value = "" if _has_appearance(each) else _string(each, b"V")
    else:
        is_comb = kind == raw.FPDF_FORMFIELD_TEXTFIELD and raw.FPDFAnnot_GetFormFieldFlags(page.formenv, each) & _COMB
        is_unclear = is_comb or kind == raw.FPDF_FORMFIELD_LISTBOX
        value = _text(raw.FPDFAnnot_GetFormFieldValue, page.formenv, each) if is_unclear else ""
    return value if _is_latin(value) else ""


def _is_latin(text: str) -> bool:
    """Whether the font that every viewer has can show it."""
    return text.encode("cp1252", errors="ignore").decode("cp1252") == text


def _colour(each: Any) -> str | None:
    parts = [c_uint() for _ in range(4)]
    if not raw.FPDFAnnot_HasKey(each, b"C") or not raw.FPDFAnnot_GetColor(each, raw.FPDFANNOT_COLORTYPE_Color, *parts):
        return None
    return " ".join(f"{part.value / 255:f}" for part in parts[:3])


def _background(each: Any) -> str:
    x0, y0, x1, y1 = _rect(each)
    opacity = c_float(1)
    raw.FPDFAnnot_GetNumberValue(each, b"CA", opacity)
    colour = _colour(each) if opacity.value == 1 else None
    # PDFium gives black for an empty colour, which means none; and black print on black is nobody's wish.
    is_painted = colour is not None and any(map(float, colour.split()))
    return f"{colour} rg {x0:f} {y0:f} {x1 - x0:f} {y1 - y0:f} re f " if is_painted else ""


def _frame_of_print(page: pdfium.PdfPage, box: Box) -> Matrix:
    """From the file's coordinates to those in which the print nearest to the box stands upright."""
    with closing(page.get_textpage()) as text:
        index = text.get_index((box[0] + box[2]) / 2, (box[1] + box[3]) / 2, _NEAR_PRINT, _NEAR_PRINT)
        if index is None:
            return display_matrix(page)
        clockwise = raw.FPDFText_GetCharAngle(text.raw, index)
    return compose((1, 0, 0, -1, 0, 0), turning(round(clockwise / (math.pi / 2))))


def _typed(page: pdfium.PdfPage, each: Any, text: str) -> str:
    """The text in the direction of the print, and small enough for its box."""
    frame = _frame_of_print(page, _rect(each))
    x0, top, x1, bottom = transform(_rect(each), frame)
    lines = text.splitlines() or [""]
    stated = _FONT_SIZE.search(_string(each, b"DA"))
    fitting = min((bottom - top) / len(lines), (x1 - x0 - _PADDING) / (0.6 * max(1, *map(len, lines))))
    size = min((stated and float(stated[1])) or _USUAL_SIZE, fitting)
    baseline = (top + bottom) / 2 - size * (len(lines) / 2 - 0.8)
    place = " ".join(f"{part:f}" for part in compose((1, 0, 0, -1, x0 + _PADDING, baseline), inverse(frame)))
    shown = " T* ".join(f"<{line.encode('cp1252').hex()}> Tj" for line in lines)
    return f"0 g BT /Helvetica {size:f} Tf {size:f} TL {place} Tm {shown} ET"
