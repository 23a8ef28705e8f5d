"""A series that stands beside a title as a logo: letters in circles or boxes, as text, outlines or small pictures."""

import re
import string
import unicodedata
from collections.abc import Iterator, Sequence
from statistics import median
from typing import Any

import pypdfium2 as pdfium
from PIL import Image

from ballscrew.read.grid import Box
from ballscrew.read.layout.blocks import TITLE_SIZE
from ballscrew.read.layout.geometry import holds_middle, hull, intersection, overlap, turned
from ballscrew.read.layout.runs import Run
from ballscrew.read.layout.tables import PageTable
from ballscrew.read.layout.words import Phrase, phrase_of
from ballscrew.read.pdf.render import grey_area

_BARE_TITLE = re.compile(
    r"\W*(types?|typ|tipo|series?|baureihe|тип|серия|型|型式|形|系列|シリーズ|タイプ)\W*", re.IGNORECASE
)
_LETTERLESS_CODE = re.compile(r"\d+[-×x][\d.]+[A-Z]\w*|\d{4}-?[A-Z]?\d")
_SERIES = re.compile(r"(?=.*[A-Z])[A-Z\d]{2,6}")
# In the title's ems: how far a logo reaches, the widest gap in it, and the least and most height of its letters.
_REACH, _GAP, _LOWEST, _HIGHEST = 16, 3.0, 0.45, 1.8
_PIXELS_PER_EM = 60
_GREYS = (70, 130, 190)
Letters = list[tuple[Box, str]]


def with_logos(page: pdfium.PdfPage, turns: int, tables: Sequence[PageTable], loose: list[Phrase]) -> list[Phrase]:
    """The loose phrases, in which a title that wants a series has been joined with the logo beside it."""
    for title in dict.fromkeys(title for table in tables for title in _titles_without_series(table, loose)):
        for side in (-1, 1):
            letters = _typeset(title, side, loose) or _drawn(page, turns, title, side, loose)
            series = "".join(letter for _, letter in sorted(letters))
            if _SERIES.fullmatch(series):
                logo = hull(box for box, _ in letters)
                loose = [phrase for phrase in loose if phrase is not title and not holds_middle(logo, phrase.box)]
                loose.append(_joined(title, series, logo))
                break
    return loose


def _joined(title: Phrase, series: str, logo: Box) -> Phrase:
    text = f"{series} {title.text}" if logo[0] < title.x0 else f"{title.text} {series}"
    x0, _, x1, _ = hull([logo, title.box])
    return phrase_of([Run(x0, title.top, x1, title.bottom, text, title.runs[0].turns, bold=True, spaced=False)])


def _titles_without_series(table: PageTable, loose: Sequence[Phrase]) -> list[Phrase]:
    """A bare word such as TYPE, or else the largest title over a table whose codes have no leading letters."""
    body = [patch.phrases[0] for patch in table.body]
    em = median(phrase.size for phrase in body) if body else 0
    above = [phrase for phrase in loose if phrase.upright and phrase.bottom < table.box[1] + em]
    titles = [phrase for phrase in above if phrase.size > TITLE_SIZE * em or phrase.runs[0].bold]
    if bare := [title for title in titles if _BARE_TITLE.fullmatch(title.text)]:
        return bare
    first = [patch.phrases[0].text for patch in table.body if patch.columns.start == 0]
    if 2 * sum(bool(_LETTERLESS_CODE.fullmatch(text)) for text in first) <= len(first):
        return []
    return sorted((title for title in titles if title.is_worded), key=lambda title: title.size)[-1:]


def _chain(title: Phrase, side: int, pieces: Letters) -> Letters:
    """Those that follow one another closely, outwards from the title."""
    chain: Letters = []
    last = title.box
    for box, text in sorted(pieces, reverse=side < 0):
        if (box[0] - title.x) * side > 0:
            if -overlap(box[0], box[2], last[0], last[2]) > _GAP * title.size:
                break
            chain.append((box, text))
            last = box
    return chain


def _is_level(box: Box, title: Phrase) -> bool:
    return overlap(box[1], box[3], title.top, title.bottom) > 0.6 * min(box[3] - box[1], title.size)


def _typeset(title: Phrase, side: int, loose: Sequence[Phrase]) -> Letters:
    level = [phrase for phrase in loose if phrase is not title and _is_level(phrase.box, title)]
    texts = [(phrase.box, unicodedata.normalize("NFKC", phrase.text)) for phrase in level]
    single = [(box, text.replace(" ", "")) for box, text in texts if re.fullmatch(r"[A-Z\d]( [A-Z\d])*", text)]
    return _chain(title, side, single)


def _drawn(page: pdfium.PdfPage, turns: int, title: Phrase, side: int, loose: Sequence[Phrase]) -> Letters:
    """The longest row of equally high shapes that are all plainly letters. Of two, the one within the other."""
    x0, x1 = (title.x0 - _REACH * title.size, title.x0) if side < 0 else (title.x1, title.x1 + _REACH * title.size)
    whole = turned((0, 0, page.get_width(), page.get_height()), turns)
    strip = intersection((x0, title.y - 1.3 * title.size, x1, title.y + 1.3 * title.size), whole)
    if strip is None or strip[2] - strip[0] < title.size:
        return []
    scale = _PIXELS_PER_EM / title.size
    picture = grey_area(page, turned(strip, -turns), scale).rotate(90 * turns, expand=True)
    rows = []
    for pieces in _blots(picture, strip, scale):
        level = {box: ink for box, ink in pieces.items() if _is_level(box, title) and not _is_text(box, loose)}
        for row in _equally_high(list(level)):
            # Any other shape in the row that is no letter's frame may be a letter, and a series must be whole.
            strays = [box for box in level if not any(holds_middle(box, letter) for letter in row)]
            chain = [box for box, _ in _chain(title, side, [(box, "") for box in (*row, *strays)])]
            if {*chain}.isdisjoint(strays):
                rows.append(list(zip(chain, _recognise([level[box] for box in chain]), strict=True)))
    legible = [row for row in rows if row and all(letter for _, letter in row)]
    return max(legible, key=lambda row: (len(row), row[0][0][1] - row[0][0][3]), default=[])


def _is_text(box: Box, loose: Sequence[Phrase]) -> bool:
    return any(holds_middle(phrase.box, box) for phrase in loose)


def _blots(picture: Image.Image, strip: Box, scale: float) -> Iterator[dict[Box, Any]]:
    """For dark and for light ink at each of a few greys, the connected shapes of a letter's height."""
    import cv2
    import numpy as np

    grey = np.asarray(picture)
    for mask in (mask for level in _GREYS for mask in (grey < level, grey >= level)):
        _, labels, stats, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8))
        pieces = {}
        for label, (x, y, width, height, _) in enumerate(stats.tolist()):
            is_whole = label and x > 0 and y > 0 and x + width < picture.width and y + height < picture.height
            if is_whole and _LOWEST < height / _PIXELS_PER_EM < _HIGHEST:
                left, top = strip[0] + x / scale, strip[1] + y / scale
                ink = Image.fromarray(labels[y : y + height, x : x + width] == label).convert("L")
                pieces[left, top, left + width / scale, top + height / scale] = ink
        yield pieces


def _equally_high(boxes: Sequence[Box]) -> list[list[Box]]:
    rows: list[list[Box]] = []
    for box in sorted(boxes, key=lambda box: box[3] - box[1]):
        if rows and box[3] - box[1] < 1.2 * (rows[-1][0][3] - rows[-1][0][1]):
            rows[-1].append(box)
        else:
            rows.append([box])
    return rows


def _recognise(inks: Sequence[Image.Image]) -> list[str]:
    """A capital or a digit for each, and nothing for one that is not plainly either."""
    from ballscrew.read.pdf.fonts.shapes import CAPITAL, NEAR, SOLIDS, GlyphPicture, compare

    sizes = [(max(1, round(ink.width * CAPITAL / ink.height)), CAPITAL) for ink in inks]
    pictures = [
        GlyphPicture(ink.resize(size, Image.Resampling.BOX), 1, 0) for ink, size in zip(inks, sizes, strict=True)
    ]
    letters = []
    for likeness in compare(pictures):
        # A series is of letters far more often than of digits, so a digit has to be clearly nearer.
        costs = {c: likeness.placed[c] + 0.15 * c.isdigit() for c in string.ascii_uppercase + string.digits + SOLIDS}
        best, second = sorted(costs, key=costs.__getitem__)[:2]
        is_plain = likeness.placed[best] < NEAR and costs[second] - costs[best] > 0.05
        letters.append(best if is_plain and best not in SOLIDS else "")
    return letters
