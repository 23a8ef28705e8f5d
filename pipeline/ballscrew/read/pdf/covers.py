"""How much of a word still shows under an annotation or a pasted picture. Only drawing the page can tell."""

from collections.abc import Sequence
from ctypes import cast

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from PIL import Image, ImageChops

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import hull, intersection, turned
from ballscrew.read.layout.runs import Run
from ballscrew.read.pdf.graphics import Artwork
from ballscrew.read.pdf.render import grey_area, left_out

_SCALE, _MOST_PIXELS_A_SIDE = 2.5, 3000
# Of 255, the faintest print that can be read.
_CONTRAST = 24
# The share of a character's ink that may stick out from under a box that was meant to hide it.
_SLIVER = 0.25


def hidden_characters(page: pdfium.PdfPage, artwork: Artwork, runs: Sequence[Run]) -> dict[Run, int]:
    """For each run that has characters which do not show, how many."""
    area = intersection(hull(turned(run[:4], -run.turns) for run in runs), artwork.page) if runs else None
    if not area or min(area[2] - area[0], area[3] - area[1]) < 1:
        return {}
    scale = min(_SCALE, _MOST_PIXELS_A_SIDE / max(page.get_size()))
    orders = {order for run in runs for order in _orders(run, artwork)}
    texts = [cast(address, raw.FPDF_PAGEOBJECT) for address, (order, _) in artwork.texts.items() if order in orders]

    def ink() -> Image.Image:
        with left_out(texts):
            paper = grey_area(page, area, scale)
        return ImageChops.difference(grey_area(page, area, scale), paper).point(lambda step: 255 * (step > _CONTRAST))

    shown = ink()
    with left_out([cover.item for cover in artwork.covers]):
        printed = ink()

    def is_hidden(box: Box) -> bool | None:
        x0, top, x1, bottom = (round((edge - start) * scale) for edge, start in zip(box, area[:2] * 2, strict=True))
        left, whole = (mask.crop((x0, top, x1, bottom)).histogram()[255] for mask in (shown, printed))
        return left < _SLIVER * whole if whole else None

    counts = {}
    for run in runs:
        verdicts = [is_hidden(box) for box in _character_boxes(run)]
        if True in verdicts:
            counts[run] = len(verdicts) - verdicts.count(False)
    return counts


def _orders(run: Run, artwork: Artwork) -> range:
    """Of the strings that make it up."""
    cover = min(cover.order for cover in artwork.covers if cover.order > run.order)
    return range(run.order, min(run.order + len(run.text), cover, artwork.added_from))


def _character_boxes(run: Run) -> list[Box]:
    """As if all were equally wide, which digits are."""
    step = (run.x1 - run.x0) / len(run.text)
    boxes = ((run.x0 + at * step, run.top, run.x0 + (at + 1) * step, run.bottom) for at in range(len(run.text)))
    return [turned(box, -run.turns) for box in boxes]
