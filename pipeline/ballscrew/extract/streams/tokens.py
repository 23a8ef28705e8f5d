"""A cell of a stream, and how unlike two cells are that could share a column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from math import log

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, possible_values, shape
from ballscrew.extract.parse.numbers import DecimalMark, decimal_mark, parse_number
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.read.grid import Cell
from ballscrew.text.memo import remembered

# Symbols with small letters, threads, bolt circles, tolerance grades and standards.
_NO_SERIES = re.compile(r"\w?[a-z]|[MМ]\d|PCD|BCD|IT|DIN|ISO")
_SYMBOL = re.compile(r"[φA-LN-Za-z]{1,2} ?\d")
# +9/-1, 0/-0,2 and -13.
_TOLERANCE = re.compile(r"(?:[-+]?[\d.,]+/)?[-+±][\d.,]+(?:/?[-+]?[\d.,]+)?")
_FEWEST_OPTIONS = 4
# The costs of alignment are in one unit: a number that is 1.9 times what its column holds costs 1.
_PER_LOG = 1.6
# One misprint costs less than a missing and an extra cell, so it moves nothing.
WRONG_MAGNITUDE = 2.2
_OTHER_TEXT, _DASH, _AKIN, WRONG_FORM = 0.1, 0.7, 1.5, 3.5


class Form(Enum):
    NUMBER = "number"
    DASH = "dash"
    TOLERANCE = "tolerance"
    PRODUCT = "product"
    """Such as 2.5×1 or 4.5×7.5×5.3."""
    CODE = "code"
    ENTRY = "entry"
    """Other text with a digit in it, such as M6×1 or 6202ZZ."""
    WORD = "word"
    """A word or a symbol, as headings have."""


_FIGURES = frozenset({Form.NUMBER, Form.DASH, Form.TOLERANCE, Form.PRODUCT})
_TEXTS = frozenset({Form.CODE, Form.ENTRY, Form.WORD})


@dataclass(slots=True, eq=False)
class Token:
    cell: Cell
    line: int
    """Index of its row in the grid."""
    form: Form
    magnitude: float | None = None
    """The logarithm of its value."""
    stacked: tuple["Token", ...] = ()
    """The codes that it stands for, where several head one record."""

    @property
    def text(self) -> str:
        return self.cell.text

    @property
    def is_figure(self) -> bool:
        return self.form in _FIGURES

    @property
    def is_whole(self) -> bool:
        return self.cell.text.replace(" ", "").isdigit()

    @property
    def is_optional(self) -> bool:
        """A second value in brackets or a footnote's star, which may have no column of its own."""
        return self.cell.text[0] in "(*"

    def halves(self) -> tuple["Token", ...]:
        """`192 116` may be two cells. Empty for any other text."""
        parts = self.text.split(" ") if self.form is Form.NUMBER else []
        if len(parts) != 2 or not all(part.isdigit() and part[0] != "0" for part in parts):
            return ()
        return tuple(Token(replace(self.cell, text=part), self.line, self.form, log(int(part))) for part in parts)


Tokens = Sequence[Token]


def tokens_of(lines: Sequence[Sequence[Cell]]) -> list[Token]:
    mark = decimal_mark(parse_number(cell.text) for line in lines for cell in line) or "."
    tokens: list[Token] = []
    for at, line in enumerate(lines):
        own = [Token(cell, at, *_parsed(cell.text, mark)) for cell in line]
        tokens += [replace(token, form=Form.WORD) for token in own] if _is_an_order_code(own) else own
    return tokens


def _is_an_order_code(line: Tokens) -> bool:
    """The example of how to order has a model, and more letters than any row has."""
    lettered = sum(token.form in {Form.ENTRY, Form.WORD} for token in line)
    return lettered >= _FEWEST_OPTIONS and lettered > sum(token.form is Form.NUMBER for token in line) / 2


@remembered
def _parsed(text: str, mark: DecimalMark) -> tuple[Form, float | None]:
    form, values = form_of(text), possible_values(text)
    value = values[0 if mark == "." else -1] if values and form is Form.NUMBER else 0
    return form, log(value) if value else None


@remembered
def form_of(text: str) -> Form:
    if _TOLERANCE.fullmatch(text):
        return Form.TOLERANCE
    if (seen := shape(text)) == "number":
        return Form.NUMBER
    if seen == "dash" or text == "*":
        return Form.DASH
    if seen == "product" or codes.packed_size(text):
        return Form.PRODUCT
    if is_code(text) and not meaning(text).is_understood and not _NO_SERIES.match(text):
        return Form.CODE
    return Form.ENTRY if any(map(str.isdigit, text)) and not _SYMBOL.fullmatch(text) else Form.WORD


def unlike(token: Token, other: Token, growth: float = 0.0, leeway: float = 0.0) -> float:
    """The cost of putting a token in another's column, where values grow by `growth`, give or take `leeway`."""
    form, text, theirs = token.form, token.cell.text, other.cell.text
    if form is not other.form:
        if Form.DASH in (form, other.form):
            return _DASH
        return _AKIN if form in _TEXTS and other.form in _TEXTS else WRONG_FORM
    if text == theirs and not growth:
        return 0.0
    if form is not Form.NUMBER:
        return _OTHER_TEXT * (text != theirs)
    if token.magnitude is None or other.magnitude is None:
        return _DASH * (text != theirs)
    distance = abs(token.magnitude - other.magnitude - growth)
    # Without min and max, as this is the aligner's inner loop.
    cost = _PER_LOG * (distance - leeway if 7 * distance > 8 * leeway else distance / 8) + _OTHER_TEXT * (
        text != theirs
    )
    return cost if cost < WRONG_MAGNITUDE else WRONG_MAGNITUDE


def entries_in(tokens: Tokens) -> Iterator[Token]:
    """Up to the first symbol or word. One alone among figures is a cell, such as a thread's `PT`."""
    for at, token in enumerate(tokens):
        following = tokens[at + 1] if at + 1 < len(tokens) else None
        if token.form is Form.WORD and not (following and following.is_figure and following.line == token.line):
            return
        yield token
