"""What a page paints besides text: strokes, fills and images, in display coordinates."""

import sys
from collections.abc import Callable, Iterable, Iterator
from ctypes import addressof, c_float, c_int, c_uint
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import Matrix, Point, area, compose, hull, intersection, moved, transform, turning

WHITE = (255, 255, 255)
# Points. Table rules measure 0.1 to 2; the shortest wall of a cell is a line of 4-point text.
_THICKEST_RULE = 2.5
_SHORTEST_RULE = 3.5
_SLANT = 0.6
_SMALLEST_TABLE = 80
# Points: a stroke through one digit of 4-point text, and the highest cell that is crossed from corner to corner.
_SHORTEST_STRIKE, _HIGHEST_STRIKE = 2.0, 40
# The share of a page up to which a picture may be a patch over a figure.
_LARGEST_PATCH = 0.01


class Fill(NamedTuple):
    box: Box
    colour: tuple[int, ...]
    order: int
    opaque: bool


class Cover(NamedTuple):
    """An annotation or a small picture, which may or may not let the print under it show."""

    box: Box
    order: int
    item: Any


class Line(NamedTuple):
    """A path that may strike text out."""

    box: Box
    order: int
    item: Any
    matrix: Matrix | None = None
    """That of its parent; None for a level or plumb line, which its box describes."""

    @property
    def is_straight(self) -> bool:
        return self.matrix is None

    @property
    def is_white(self) -> bool:
        get = raw.FPDFPageObj_GetStrokeColor if _is_stroked(self.item) else raw.FPDFPageObj_GetFillColor
        return _colour(self.item, get)[:3] == WHITE

    def strokes(self) -> list[list[Point]]:
        if self.matrix is None:
            return [[self.box[:2], self.box[2:]]]
        if not _is_stroked(self.item):
            return []
        outlines = _outlines(self.item, compose(object_matrix(self.item), self.matrix))
        return [points for points, _ in outlines if points[0] != points[-1]]


@dataclass(slots=True)
class Artwork:
    page: Box
    display: Matrix
    strokes: list[Box] = field(default_factory=list)
    """Level and plumb lines, as boxes with no thickness."""
    fills: list[Fill] = field(default_factory=list)
    images: list[Box] = field(default_factory=list)
    texts: dict[int, tuple[int, Box]] = field(default_factory=dict)
    """By a text object's address: its place in the painting order and the box that clips it."""
    lines: list[Line] = field(default_factory=list)
    covers: list[Cover] = field(default_factory=list)
    added_from: int = sys.maxsize
    """The place in the painting order at which the annotations start. Their lines and fills are no rules."""


def display_matrix(page: pdfium.PdfPage) -> Matrix:
    """From the file's coordinates to those of the page as displayed, cropped and rotated."""
    matrix = compose((1, 0, 0, -1, 0, 0), turning(-page.get_rotation() // 90))
    x0, top, _, _ = transform(page.get_bbox(), matrix)
    return compose(matrix, (1, 0, 0, 1, -x0, -top))


def read_artwork(page: pdfium.PdfPage, own_objects: int | None, paths: bool = True) -> Artwork:
    """The objects after the first `own_objects` are annotations."""
    width, height = page.get_size()
    artwork = Artwork((0.0, 0.0, width, height), display_matrix(page))
    objects = [raw.FPDFPage_GetObject(page.raw, index) for index in range(raw.FPDFPage_CountObjects(page.raw))]
    walker = _Walker(artwork, paths)
    walker.walk(objects[:own_objects], artwork.display, artwork.page)
    artwork.strokes += [(x0, y, x1, y) for y, x0, x1 in _dotted((y, x) for x, y in walker.dots)]
    artwork.strokes += [(x, top, x, bottom) for x, top, bottom in _dotted(walker.dots)]
    if own_objects is not None:
        walker.walk_annotations(objects[own_objects:])
    return artwork


class _Walker:
    def __init__(self, artwork: Artwork, paths: bool) -> None:
        self.artwork = artwork
        self.paths = paths
        self.order = 0
        self.item: Any = None
        self.dots: list[Point] = []
        self.clips: dict[tuple[int, Matrix], Box] = {}
        self.floats = (c_float(), c_float(), c_float(), c_float())

    def walk(self, objects: Iterable[Any], matrix: Matrix, window: Box) -> None:
        for item in objects:
            self.order += 1
            self.item = item
            kind = raw.FPDFPageObj_GetType(item)
            if kind == raw.FPDF_PAGEOBJ_PATH and self.paths:
                self._path(item, matrix, window)
            elif kind == raw.FPDF_PAGEOBJ_TEXT and self.paths:
                if clip := self._clip(item, matrix, window):
                    self.artwork.texts[addressof(item.contents)] = (self.order, clip)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                self._image(item, matrix, window)
            elif kind == raw.FPDF_PAGEOBJ_FORM and (clip := self._clip(item, matrix, window)):
                self.walk(_parts(item), compose(object_matrix(item), matrix), clip)

    def walk_annotations(self, forms: list[Any]) -> None:
        """Flattening puts them all in one form."""
        artwork = self.artwork
        artwork.added_from = self.order + 1
        strokes, lines = len(artwork.strokes), len(artwork.lines)
        self.walk(forms, artwork.display, artwork.page)
        del artwork.strokes[strokes:], artwork.lines[lines:]
        for form in forms:
            matrix = compose(object_matrix(form), artwork.display)
            artwork.covers += [Cover(transform(self._bounds(item), matrix), self.order, item) for item in _parts(form)]

    def _bounds(self, item: Any) -> Box:
        x0, y0, x1, y1 = self.floats
        raw.FPDFPageObj_GetBounds(item, x0, y0, x1, y1)
        return (x0.value, y0.value, x1.value, y1.value)

    def _clip(self, item: Any, matrix: Matrix, window: Box) -> Box | None:
        clip = raw.FPDFPageObj_GetClipPath(item)
        visible: Box | None = window
        for path in range(raw.FPDFClipPath_CountPaths(clip)):
            first = raw.FPDFClipPath_GetPathSegment(clip, path, 0)
            if not first or not visible:
                continue
            key = (addressof(first.contents), matrix)
            if key not in self.clips:
                count = raw.FPDFClipPath_CountPathSegments(clip, path)
                segments = (raw.FPDFClipPath_GetPathSegment(clip, path, index) for index in range(count))
                self.clips[key] = hull(_point(segment, matrix) * 2 for segment in segments)
            visible = intersection(visible, self.clips[key])
        return visible

    def _image(self, item: Any, matrix: Matrix, window: Box) -> None:
        clip = self._clip(item, matrix, window)
        box = clip and intersection(transform(self._bounds(item), matrix), clip)
        # Some printer drivers draw rules as stretched images.
        if box and not self._thin(box):
            self.artwork.images.append(box)
            if self.artwork.texts and area(box) < _LARGEST_PATCH * area(self.artwork.page):
                self.artwork.covers.append(Cover(box, self.order, item))

    def _path(self, item: Any, matrix: Matrix, window: Box) -> None:
        x0, y0, x1, y1 = bounds = transform(self._bounds(item), matrix)
        if max(x1 - x0, y1 - y0) < _SHORTEST_RULE:
            self.dots.append(((x0 + x1) / 2, y := (y0 + y1) / 2))
            if x1 - x0 > max(_SHORTEST_STRIKE, 2 * (y1 - y0)):
                self.artwork.lines.append(Line((x0, y, x1, y), self.order, item))
            return
        if not intersection(bounds, window):
            return
        # One look at the bounds also takes in rules that are made of dots.
        if (thickness := min(x1 - x0, y1 - y0)) <= _THICKEST_RULE:
            if raw.FPDFPath_CountSegments(item) == 2:
                # A stroke's bounds are padded by its width at the ends too.
                bounds = (x0 + thickness / 2, y0 + thickness / 2, x1 - thickness / 2, y1 - thickness / 2)
                bounds = hull((bounds[:2] * 2, bounds[2:] * 2))
            clip = self._clip(item, matrix, window)
            if visible := clip and intersection(bounds, clip):
                self._thin(visible)
            return
        if thickness < _HIGHEST_STRIKE:
            self.artwork.lines.append(Line(bounds, self.order, item, matrix))
        # A small path that is neither a box nor a corner belongs to a drawing, as most paths do.
        if max(x1 - x0, y1 - y0) < _SMALLEST_TABLE and not (min(x1 - x0, y1 - y0) > 5 and _is_boxy(item)):
            return
        filled, stroked = c_int(), c_int()
        raw.FPDFPath_GetDrawMode(item, filled, stroked)
        outlines = list(_outlines(item, compose(object_matrix(item), matrix)))
        clip = self._clip(item, matrix, window) if any(sides for _, sides in outlines) else None
        if not clip:
            return
        for points, sides in outlines:
            for side in sides if stroked.value else ():
                if visible := intersection(side, clip):
                    self._thin(visible)
            if filled.value and len(sides) >= 2:
                self._fill(item, points, sides, clip, alone=len(outlines) == 1)

    def _fill(self, item: Any, points: list[Point], sides: list[Box], clip: Box, alone: bool) -> None:
        whole = hull(point * 2 for point in points)
        box = intersection(whole, clip)
        if not box or self._thin(box):
            return
        # Rounded corners take a little of a band's area; a letter or a part's outline takes more.
        if _enclosed(points) < 0.95 * area(whole):
            return
        # A path with several outlines may be a frame with a hole, which hides nothing.
        opaque = alone and len(sides) >= 3 and not raw.FPDFPageObj_HasTransparency(item)
        self.artwork.fills.append(Fill(box, _colour(item, raw.FPDFPageObj_GetFillColor)[:3], self.order, opaque))

    def _thin(self, box: Box) -> bool:
        """Keeps a box that is thin enough to be a rule."""
        x0, top, x1, bottom = box
        if min(x1 - x0, bottom - top) > _THICKEST_RULE:
            return False
        if max(x1 - x0, bottom - top) >= _SHORTEST_RULE:
            x, y = (x0 + x1) / 2, (top + bottom) / 2
            stroke = (x0, y, x1, y) if x1 - x0 > bottom - top else (x, top, x, bottom)
            self.artwork.strokes.append(stroke)
            self.artwork.lines.append(Line(stroke, self.order, self.item))
        return True


def _outlines(item: Any, matrix: Matrix) -> Iterator[tuple[list[Point], list[Box]]]:
    """Each subpath's points, and those of its sides that are level or plumb."""
    points: list[Point] = []
    sides: list[Box] = []
    for index in range(raw.FPDFPath_CountSegments(item)):
        segment = raw.FPDFPath_GetPathSegment(item, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        x, y = point = _point(segment, matrix)
        if kind == raw.FPDF_SEGMENT_MOVETO and points:
            yield points, sides
            points, sides = [], []
        elif kind == raw.FPDF_SEGMENT_LINETO and points:
            last_x, last_y = points[-1]
            if (abs(x - last_x) < _SLANT) != (abs(y - last_y) < _SLANT):
                sides.append((min(x, last_x), min(y, last_y), max(x, last_x), max(y, last_y)))
        points.append(point)
    if points:
        yield points, sides


def _point(segment: Any, matrix: Matrix) -> Point:
    x, y = c_float(), c_float()
    raw.FPDFPathSegment_GetPoint(segment, x, y)
    return moved((x.value, y.value), matrix)


def _parts(form: Any) -> Iterator[Any]:
    return (raw.FPDFFormObj_GetObject(form, index) for index in range(raw.FPDFFormObj_CountObjects(form)))


def _colour(item: Any, get: Callable[..., int]) -> tuple[int, ...]:
    channels = (c_uint(), c_uint(), c_uint(), c_uint())
    get(item, *channels)
    return tuple(channel.value for channel in channels)


def _is_stroked(item: Any) -> bool:
    filled, stroked = c_int(), c_int()
    raw.FPDFPath_GetDrawMode(item, filled, stroked)
    return bool(stroked.value)


def _is_boxy(item: Any) -> bool:
    if not 3 <= raw.FPDFPath_CountSegments(item) <= 8:
        return False
    return bool(raw.FPDFPathSegment_GetType(raw.FPDFPath_GetPathSegment(item, 2)) != raw.FPDF_SEGMENT_BEZIERTO)


def _dotted(dots: Iterable[Point]) -> Iterator[tuple[float, float, float]]:
    """Rules whose dots are separate paths: the coordinate that they share, their start and their end."""
    for at, group in groupby(sorted((round(at, 1), along) for at, along in dots), key=lambda dot: dot[0]):
        places = [along for _, along in group]
        breaks = [index for index, (a, b) in enumerate(pairwise(places), 1) if b - a > 2 * _SHORTEST_RULE]
        yield from ((at, places[i], places[j - 1]) for i, j in pairwise([0, *breaks, len(places)]) if j - i >= 5)


def inverse(matrix: Matrix) -> Matrix:
    a, b, c, d, e, f = matrix
    det = a * d - b * c
    return (d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det)


def object_matrix(item: Any) -> Matrix:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, matrix)
    return (matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f)


def _enclosed(points: list[Point]) -> float:
    return abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise([*points, points[0]]))) / 2
