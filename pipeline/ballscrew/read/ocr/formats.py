"""Choose among a word's readings by how cells are written, and by how the other cells of its column are.

Only a text that the model saw in the ink can win, and no weight is large enough to overturn clear print. So a
misprint that is legible stays as printed.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial
from statistics import median

from ballscrew.read.layout.runs import UNKNOWN
from ballscrew.read.ocr.readings import Transcript

NUMBER = re.compile(r"\d+(?:(?:[.,] ?| )\d+)*")
# A sign that no number or code has beside a digit, or a second point.
_SMUDGED = re.compile(
    r"""[^\w\s.,/()+*±~°%:#=<>≤≥-]\ ?\d | \d\ ?[^\w\s.,/()+*±~°%"″:#-]
    | (?<!\w)[.,]\ ?\w | \d[.,](?![\d ]) | \.\d{1,2}\.\d | \.\d+\.(?!\d{3}\b) | \.\d{4,}\. | \d[.,]{2} | \d:\d | ^$""",
    re.VERBOSE,
)
_LETTER_FOR_DIGIT = re.compile(r"\d[OoIl](?![A-Za-z]{2}|P)|(?<![A-Za-z])[OoIl][.,]?\d")
# How much less likely than the column's usual form a form is that no other cell of it has.
_STRANGE = 0.03
# Print that is this clear is not weighed at all.
_CLEAR = 0.99


def plausibility(text: str) -> float:
    """From 0 to 1: how likely any cell is to be written so."""
    if _SMUDGED.search(text):
        return 0.02
    # The model drops points, and hardly ever makes one up.
    if text.isdecimal():
        return 0.12 if re.match(r"0\d", text) else 0.3
    return 0.11 if _LETTER_FOR_DIGIT.search(text) else 1.0 if NUMBER.fullmatch(text) else 0.3


def in_column(readings: Sequence[Transcript]) -> list[Transcript]:
    """The entries of one column, each weighed by the forms of the others and by the size of its neighbours."""
    others = len(readings) - 1
    if others < 2:
        return list(readings)
    texts = [reading.text for reading in readings]
    kinds, forms = Counter(map(_kind, texts)), Counter(map(_form, texts))

    def weight(index: int, text: str) -> float:
        kind = kinds[_kind(text)] - (_kind(text) == _kind(texts[index]))
        form = forms[_form(text)] - (_form(text) == _form(texts[index]))
        fit = _STRANGE + min(1, 3 * kind / others) * (1 + 8 * (form / others) ** 2)
        neighbours = _neighbours(texts, index)
        is_undersized = 0 < _value(text) < min(neighbours, default=0) / 4
        return fit * (0.1 if is_undersized or _is_outsize(text, neighbours) else 1)

    return [
        reading if reading.confidence > _CLEAR else reading.weighed(partial(weight, index))
        for index, reading in enumerate(readings)
    ]


def with_diameter_signs(readings: list[Transcript]) -> list[Transcript]:
    """In a column of diameters, a leading zero is the sign with its stroke lost."""
    if sum(reading.text.startswith("Ø") for reading in readings) < 2:
        return readings
    return [reading.respelled(lambda text: re.sub(r"^[0O] ?(?=[1-9])", "Ø", text)) for reading in readings]


def may_be_mispointed(texts: Sequence[str], index: int) -> bool:
    """Whether a number is far from its neighbours in a way that a lost point, or a comma read as one, would explain."""
    text = texts[index]
    has_decimals = any(re.fullmatch(r"\d+[.,]\d\d?", other) for other in texts)
    return _is_outsize(text, _neighbours(texts, index)) and (
        has_decimals if text.isdecimal() else _is_like_thousands(text)
    )


def _neighbours(texts: Sequence[str], index: int) -> list[float]:
    start = max(0, min(index - 2, len(texts) - 5))
    near = [*texts[start:index], *texts[index + 1 : start + 5]]
    return [value for value in map(_value, near) if value]


def _is_like_thousands(text: str) -> bool:
    return bool(re.fullmatch(r"[1-9]\d?\.\d{3}", text))


def _is_outsize(text: str, neighbours: list[float]) -> bool:
    value = _value(text)
    if not value or len(neighbours) < 2:
        return False
    return value < max(neighbours) / 100 if _is_like_thousands(text) else value > 5 * median(neighbours)


def _value(text: str) -> float:
    """0 for what is no number."""
    if re.fullmatch(r"[1-9]\d?,\d{3}", text):
        return float(text.replace(",", ""))
    return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", text) else 0.0


def _kind(text: str) -> str:
    """`M6x12` and `M8x20` are of one kind, and so are all numbers."""
    return re.sub(r"(?<=9)[A-Z]+", "A", re.sub(r"\d+(?:[.,]\d+)*", "9", text.replace(" ", "")))


def _form(text: str) -> str:
    """A number's decimal mark and places, or a code's letters and count of digits."""
    return re.sub(r"\d", "9", re.sub(r"^\d+(?=[.,]|$)", "", text.replace(" ", "")))


def as_heading(reading: Transcript, is_tall: bool | None) -> Transcript:
    """Among symbols, a lone 8 or 0 is rarely a digit, and `Ll` is L1.

    `is_tall` tells whether the first letter is as high as a capital, which alone tells C from c, if that is known.
    """

    def spelled(text: str) -> str:
        if is_tall is not None and re.match(r"(?i)[csvwxz](?![a-z]{2})", text):
            text = (text[0].upper() if is_tall else text[0].lower()) + text[1:]
        # A mark after a lone letter is what is left of its subscript.
        text = re.sub(r"^([A-Za-z])[,.]$", rf"\1{UNKNOWN}", "θ" if text == "日" else text)
        text = re.sub(r"^([A-CE-Z])i$", r"\g<1>1", text)
        # Most faces have one stroke for I and l, and it is l that stands for a lead or a length.
        text = "l" if text in ("I", "|") else text
        return re.sub(r"^(Ø?[A-Za-z])[lI|]$", r"\g<1>1", text)

    def weight(text: str) -> float:
        return 0.01 if re.fullmatch(r"\d|[^\w\s]*|.\ufffd|0[A-Za-z]\d?", text) else 1.0

    return reading.respelled(spelled).weighed(weight)
