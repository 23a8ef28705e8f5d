"""A page's picture with the cells that were found and the fields that they filled."""

from collections.abc import Iterable, Mapping

from PIL import Image, ImageDraw, ImageFont

from ballscrew.read.grid import Box, Cell
from ballscrew.read.layout.geometry import hull

FOUND, FIELD, ATTRIBUTE, DISPUTED = (0, 90, 220), (0, 170, 70), (255, 170, 0), (230, 0, 0)
_TINT = 60
_LABEL_SIZE = 15


def draw_overlay(
    picture: Image.Image, scale: float, cells: Iterable[Cell], fields: Mapping[Box, list[str]]
) -> Image.Image:
    """Outlines every cell and tints those that gave a value. Each field's name hangs under its column."""
    font = ImageFont.load_default(_LABEL_SIZE)
    labels = _labels(fields)
    margin = max((box[3] * scale + font.getlength(name) + 12 - picture.height for name, box in labels), default=0)
    canvas = Image.new("RGB", (picture.width, picture.height + max(0, round(margin))), "white")
    canvas.paste(picture)
    pen = ImageDraw.Draw(canvas, "RGBA")
    for box, names in fields.items():
        colour = ATTRIBUTE if all(map(_is_attribute, names)) else FIELD
        pen.rectangle([edge * scale for edge in box], fill=(*colour, _TINT))
    for cell in sorted(cells, key=lambda cell: cell.disputed is not None):
        if cell.box:
            colour, width = (FOUND, 1) if cell.disputed is None else (DISPUTED, 3)
            pen.rectangle([edge * scale for edge in cell.box], outline=colour, width=width)
    for name, (x0, _, x1, bottom) in labels:
        tag = Image.new("RGB", (round(font.getlength(name)) + 8, _LABEL_SIZE + 4), FIELD)
        ImageDraw.Draw(tag).text((4, 0), name, fill="white", font=font)
        canvas.paste(
            tag.rotate(-90, expand=True), (round((x0 + x1) / 2 * scale - tag.height / 2), round(bottom * scale) + 2)
        )
    return canvas


def _is_attribute(name: str) -> bool:
    return name.startswith("attributes.")


def _labels(fields: Mapping[Box, list[str]]) -> list[tuple[str, Box]]:
    """One label for each unbroken run of cells that filled the same fields."""
    runs: list[tuple[str, Box]] = []
    for box in sorted(fields):
        name = ", ".join(sorted({name for name in fields[box] if not _is_attribute(name)}))
        touching = [run for run in runs if run[0] == name and _adjoin(run[1], box)]
        if name:
            runs = [run for run in runs if run not in touching] + [(name, hull([box, *(run[1] for run in touching)]))]
    return runs


def _adjoin(a: Box, b: Box) -> bool:
    reach = 2 * min(b[2] - b[0], b[3] - b[1])
    return a[0] - 1 < b[2] and b[0] - 1 < a[2] and a[1] - reach < b[3] and b[1] - reach < a[3]
