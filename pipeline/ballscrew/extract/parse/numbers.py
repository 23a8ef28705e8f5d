"""Numbers as catalogs print them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ballscrew.quick import lazy
from ballscrew.text.memo import remembered
from ballscrew.text.normal import plain, without_marks

DecimalMark = Literal[".", ","]

# "14 200,5", "1'400", "3.175" or ".5"
_DIGITS = r"[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d+)?(?![\d.,])|\d+(?:[.,]\d+)*|[.,]\d+"
# "×10^{-3}", "×10-3" or "E-03"
_EXPONENT = re.compile(r" ?(?:[×xх*·] ?10 ?(?:\^\{ ?([-+]? ?\d\d?) ?\}|(- ?\d\d?))|(?<=\d)[eE]([-+]\d\d?))")
_NUMBER = re.compile(
    rf"[φ±≈*★☆※]? ?(?:\( ?(?P<bracketed>{_DIGITS}) ?\)|(?P<digits>{_DIGITS}))"  # φ12, (38)
    rf"(?: ?/ ?(?P<other>{_DIGITS})|\s?[({{\[](?:{_DIGITS})[)}}\]])?"  # 24/22, 9.8 (1000)
    r"(?: ?[gfhH][5-9]|(?:\s?[-+±] ?0[.,]\d+|[\s/]0(?![\d.,])|\s?/(?=[-+]))*)"  # 28 g6, 28 0/-0.02
    r" ?(?P<suffix>[^\W\d][^\d\s]{0,6})?[ *★☆※°†]*"  # 12 kN*
)
_RANGE = re.compile(rf"φ? ?({_DIGITS})? ?(?:~|\.\.\.|…|-|—|÷) ?φ? ?({_DIGITS})?")
_INCH_MARK = re.compile(r"(?<=\d) ?(?:[\"”]|''|′′|in\.?)$")
_MIXED_FRACTION = re.compile(r"(\d\d?)[ -](\d?[13579])/(2|4|8|16|32|64)(?: ?(inch))?")
_DASH = re.compile(r"[-—―一/]+|[nN]/?[aA]|NaN|nan")
# A spreadsheet's numbers have 17.
_MOST_DIGITS = 30
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")


@dataclass(frozen=True)
class Number:
    """Digits whose separators may still be ambiguous, as in `14,200`."""

    digits: str
    exponent: int = 0
    alternative: str | None = None
    """The second of two offered values, as in `24/22`."""
    suffix: str | None = None
    """Letters after the digits, which may be a unit."""

    @lazy
    def ambiguous(self) -> bool:
        return not self.exponent and _GROUPED.fullmatch(self.digits) is not None

    @lazy
    def decimal_mark(self) -> DecimalMark | None:
        """The decimal mark that these digits prove."""
        marks = re.findall("[.,]", self.digits)
        if not marks or self.ambiguous:
            return None
        repeated = marks.count(marks[-1]) > 1
        return "." if (marks[-1] == ".") != repeated else ","

    @property
    def fraction(self) -> float | None:
        """What `5/8` means among inches."""
        if self.alternative not in {"2", "4", "8", "16", "32", "64"} or not self.digits.isdigit():
            return None
        share = int(self.digits) / int(self.alternative or 1)
        return share if share < 1 else None

    def value(self, mark: DecimalMark = ".") -> float:
        """The number, with `mark` as the decimal mark where the digits leave that open."""
        if self.digits.isdigit() and not self.exponent:
            return float(self.digits)
        mark = self.decimal_mark or mark
        kept = "".join("." if char == mark else char for char in self.digits if char.isdigit() or char == mark)
        return float(f"{kept}e{self.exponent}")


@remembered
def parse_number(text: str) -> Number | None:
    """The one number in a cell, without its brackets, tolerance and footnote marks."""
    text, exponent = _INCH_MARK.sub(" inch", plain(text)), 0
    if mixed := _MIXED_FRACTION.fullmatch(text):
        whole, numerator, denominator = map(int, mixed.groups()[:3])
        return Number(f"{whole + numerator / denominator:.6f}", suffix=mixed[4]) if numerator < denominator else None
    if power := _EXPONENT.search(text):
        exponent = int("".join(filter(None, power.groups())).replace(" ", ""))
        text = text[: power.start()] + text[power.end() :]
    match = _NUMBER.fullmatch(without_marks(text).strip())
    if match is None:
        return None
    digits = match["digits"] or match["bracketed"]
    if len(digits) > _MOST_DIGITS or not _well_grouped(digits):
        return None
    return Number(digits, exponent, match["other"], match["suffix"])


def _well_grouped(digits: str) -> bool:
    """Several separators are thousands, and one last of the other kind is the decimal mark."""
    if sum(char in ".," for char in digits) < 2:
        return True
    return re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", digits) is not None


def parse_range(text: str, mark: DecimalMark = ".") -> tuple[float | None, float | None] | None:
    """Both ends of `100 ~ 380`, `6...8` or `~100`."""
    match = _RANGE.fullmatch(without_marks(plain(text)))
    if match is None or not any(match.groups()) or not all(_well_grouped(end) for end in match.groups() if end):
        return None
    low, high = (Number(end).value(mark) if end else None for end in match.groups())
    return low, high


def numbers_in(text: str) -> list[float]:
    """Every small number of a list or a product, such as `φ14, φ15` or `1×2,5`."""
    return [float(found.replace(",", ".")) for found in re.findall(r"\d+(?:\.\d+|,\d\d?(?!\d))?", plain(text))]


def is_dash(text: str) -> bool:
    """Whether the cell says that there is no value."""
    return _DASH.fullmatch(plain(text)) is not None


def decimal_mark(numbers: Iterable[Number | None]) -> DecimalMark | None:
    """The decimal mark that most of these numbers prove, if any does."""
    marks = [mark for number in numbers if number and (mark := number.decimal_mark)]
    if not marks:
        return None
    return "," if marks.count(",") > marks.count(".") else "."
