"""Subscripts and superscripts, which the model drops or reads as digits of the number before them."""

import re

import numpy as np

from ballscrew.read.layout.runs import UNKNOWN
from ballscrew.read.ocr.pixels import Pixels, Rect, outline, resized
from ballscrew.read.ocr.readings import DOUBTFUL, Transcript
from ballscrew.read.ocr.recognise import Look, recognise
from ballscrew.read.ocr.segments import Segments

# What the model makes of a letter with a subscript, which a unit may follow.
_SYMBOL = re.compile(
    r"(?!kg|[μu]m|[a-z]{3}|[A-Z][a-z]{2}$)(?!\d[.,]?\d\d|\d[.,]\d)Ø?[A-Za-zθ80][\w,.:;_ 。]{0,3}(\(.*)?|\w_.*"
)
# A rating has one of few subscripts.
_RATING = re.compile(r"[Cc](0[ar]?|[ar]) ?\(|C0[ar]$")
_FIT = re.compile(r"[gjpqy]\d\d?")
_AS_DIGITS = str.maketrans("lI|!oO", "111100")


def with_subscript(reading: Transcript, rect: Rect, segments: Segments) -> Transcript | None:
    """The word read with its subscript raised to the line and enlarged, if it has one."""
    if not _SYMBOL.fullmatch(reading.text) or not (found := _subscript(segments.crop(rect), reading.text)):
        return None
    lifted = _lifted(segments.crop(rect), *found)
    looks = [recognise(lifted, look) for look in (Look(), Look(0.25, 1.2, blur=0.8))]
    pattern = re.compile(r"(Ø?[A-Za-zθ]) ?([A-Za-z\d|!]{1,3})( ?\(.*)?")

    def spelled(text: str) -> str:
        # The model has learnt to write some subscripts as LaTeX does.
        text = re.sub(r"_\(?(\w+)\)?", r"\1", re.sub(r"^8", "B", text))
        text = re.sub(r"^C ?[B3689DQ。](?= ?\(k?(N|gf))", "C0", text)
        # Only a diameter has an i, for inner.
        text = re.sub(r"^([^dD])i$", r"\g<1>1", text)
        match = pattern.fullmatch(text)
        return f"{match[1]}{match[2][0].translate(_AS_DIGITS)}{match[2][1:]}{match[3] or ''}" if match else text

    whole = Transcript.pooled([reading, *looks]).respelled(spelled)
    if not any(pattern.fullmatch(text) and chance > 0.01 for text, chance in whole.options):
        # A lost subscript would make this another column's symbol.
        return Transcript.single(reading.text[0] + UNKNOWN + "".join(reading.text.partition("(")[1:]), DOUBTFUL)
    return whole.weighed(lambda text: 20.0 if _RATING.match(text) else 1.0 if pattern.fullmatch(text) else 0.005)


def _subscript(crop: Pixels, text: str) -> tuple[Rect, Rect] | None:
    """The first letter of a word, and the smaller glyphs that hang below its line straight after it."""
    ink = crop < 150
    columns = np.flatnonzero(ink.any(axis=0))
    if len(columns) < len(crop) / 2:
        return None
    tops, bottoms = ink.argmax(axis=0), len(crop) - ink[::-1].argmax(axis=0)
    first = columns[: int(0.4 * len(crop))]
    top, baseline = int(tops[first].min()), int(bottoms[first].max())
    height = baseline - top
    hanging = [x for x in columns[len(first) :] if bottoms[x] > baseline + 0.08 * height]
    if not hanging and re.fullmatch(r"[A-Za-z][,.]?", text):
        # Small type leaves a subscript on the line, where only the gap before it marks it off.
        hanging = list(columns[1:][np.diff(columns) > 1])
    if not hanging or hanging[0] - columns[0] > 1.9 * height or tops[hanging[0]] < top + 0.3 * height:
        return None
    start = hanging[0]
    # The subscript's left side may be above the line, as that of 4 or Y is, but the foot of an L is lower still.
    while ink[:, start - 1].any() and top + 0.3 * height < tops[start - 1] < baseline - 0.25 * height:
        start -= 1
    end = next((x for x in columns if x > start and tops[x] < top + 0.25 * height), len(crop[0]))
    if tops[columns[columns < start]].min() < top - 0.1 * height or end - start < 0.12 * height:
        return None
    rows, xs = np.nonzero(ink[:, start:end])
    script = (int(start), int(rows.min()), int(start + xs.max() + 1), int(rows.max()) + 1)
    return ((0, top, int(start), baseline), script) if script[3] - script[1] > 0.35 * height else None


def _lifted(crop: Pixels, letter: Rect, script: Rect) -> Pixels:
    x0, top, x1, bottom = script
    height = letter[3] - letter[1]
    glyph = crop[top:bottom, x0 : x1 + 1]
    glyph = resized(glyph, glyph.shape[1] * height / len(glyph), height)
    # Thin strokes print lighter than the letter does.
    glyph = (255 - (255.0 - glyph) * 255 / max(255 - int(glyph.min()), 1)).astype(np.uint8)
    placed = np.pad(glyph, ((letter[1], len(crop) - letter[3]), (height // 8, height // 8)), constant_values=255)
    return np.hstack([crop[:, :x0], placed, crop[:, x1 + 1 :]])


def split_mark(text: str, glyphs: list[Rect], segments: Segments) -> tuple[list[Rect], str]:
    """The glyphs of a number, and what is raised after it: a degree sign, a footnote mark or a tolerance."""
    # After a lone letter that hangs below the line, as in g6, every digit looks raised.
    count = 0 if _FIT.fullmatch(text) else _small_at_end(glyphs[text.startswith("Ø") :] or glyphs)
    if not count:
        return glyphs, ""
    body, raised = glyphs[:-count], glyphs[-count:]
    # The pieces of a broken digit stand over each other.
    if outline(raised)[0] < outline(body)[2] - 2:
        return glyphs, ""
    # A diameter sign that hangs below the line makes its digits look raised.
    if len(body) == 1 and not re.fullmatch(r"[\dA-Za-z]", recognise(segments.crop(body[0])).text):
        return glyphs, ""
    if text.endswith("°"):
        return body, "°"
    mark = " ".join(recognise(segments.crop(outline(line))).text for line in _lines(raised))
    if " " in mark and not re.search(r"[+-] ?\d", mark):
        return glyphs, ""
    x0, top, x1, bottom = outline(raised)
    is_ring = count == 1 and x1 - x0 > 0.8 * (bottom - top) and not re.fullmatch(r"[1-9*※]", mark)
    return body, "°" if is_ring else f"<sup>{mark}</sup>"


def _small_at_end(glyphs: list[Rect]) -> int:
    """How many glyphs follow the last one of full size on the line, if they start with a raised one."""
    tallest = max(bottom - top for _, top, _, bottom in glyphs)
    _, top, _, baseline = next(glyph for glyph in glyphs if glyph[3] - glyph[1] >= 0.65 * tallest)
    height = baseline - top

    def is_on_line(glyph: Rect) -> bool:
        return glyph[3] > baseline - 0.15 * height and glyph[3] - glyph[1] > 0.82 * height

    def is_raised(glyph: Rect) -> bool:
        # The faint tail of a 9 leaves it short, but no higher than the other digits.
        lift = 0.15 if glyph[1] < top - 0.1 * height else 0.33
        is_high = glyph[3] <= baseline - lift * height and glyph[1] <= top + 0.1 * height
        return is_high and glyph[3] - glyph[1] >= 0.3 * height

    tail = glyphs[max((index for index, glyph in enumerate(glyphs) if is_on_line(glyph)), default=0) + 1 :]
    is_tolerance = len(tail) > 3 and any(map(is_raised, tail)) and len(_lines(tail)) == 2
    if is_tolerance:
        return len(tail)
    return next((count for count, glyph in enumerate(reversed(tail)) if not is_raised(glyph)), len(tail))


def _lines(glyphs: list[Rect]) -> list[list[Rect]]:
    """The two limits of a tolerance stand one over the other."""
    _, top, _, bottom = outline(glyphs)
    if bottom - top < 1.8 * max(glyph[3] - glyph[1] for glyph in glyphs):
        return [glyphs]
    upper = [glyph for glyph in glyphs if glyph[1] + glyph[3] < top + bottom]
    return [line for line in (upper, [glyph for glyph in glyphs if glyph not in upper]) if line]
