"""What the cells of design tables say: grades, ranges, lists of diameters and errors per 300 mm."""

import re
from itertools import pairwise
from typing import NamedTuple

from ballscrew.extract.parse.numbers import Number, parse_number
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.text.memo import remembered
from ballscrew.text.normal import latin, plain, without_marks

_GRADE = re.compile(r"(C[PT]?|IT|[GPT]) ?(10|[0-9O])")
_FIGURE = r"[1-9]\d{0,2}(?: \d{3})+|\d+(?:[.,]\d+)?"
_SPAN = re.compile(
    rf"(?P<before>\D*?)(?P<first>{_FIGURE})(?:(?P<between>[^\d.,]\D*?|\.{{2,3}}\D*?)(?P<second>{_FIGURE}))?"
    r"(?P<after>(?![A-Za-z.,])\D*|mm\D*)"
)
_RANGE_SIGN = re.compile(r"[~〜\-—÷]|\.{2,3}|< ?[A-Za-z] ?≤")
_LIST = re.compile(r"\d+(?:\.\d)?(?: ?[·,、;/] ?\d+(?:\.\d)?)+")
_PER_300 = re.compile(r"[±\uf0b1]?\s*(\d+(?:[.,]\d+)?)\s*[^\W\d]{0,3}\s*/\s*300\s*[^\W\d]{0,2}")


class Span(NamedTuple):
    """A lone number is both ends; an open end is None."""

    low: Number | None
    high: Number | None


@remembered
def grades(text: str) -> tuple[str, ...]:
    """`C2·C3` and `C5, Cp5, Ct5` list several grades."""
    tidy = latin(without_marks(plain(text))).upper()
    if not re.fullmatch(rf"(?:{_GRADE.pattern}(?:[\s,·、;/]+|$))+", tidy):
        return ()
    return tuple(
        (letters.capitalize() if letters[0] == "C" else letters) + number.replace("O", "0")
        for letters, number in _GRADE.findall(tidy)
    )


def coarseness(grade: str) -> int:
    return int(re.sub(r"\D", "", grade))


@remembered
def span(text: str) -> Span | None:
    """The range in `6~12`, `φ04-φ14 miniature`, `over 8 up to 12`, `≤0.02` or `0 or less`."""
    match = _SPAN.fullmatch(" ".join(without_marks(plain(text)).replace("φ", " ").split()))
    # A replacement character stands for one that was lost, which may have been a digit.
    if match is None or "\ufffd" in text:
        return None
    before, between, after = (match[part] or "" for part in ("before", "between", "after"))
    first = Number(match["first"])
    said = meaning(f"{before} {after}").concepts
    if before.strip(" ≤<≥>~〜=") and not meaning(before).concepts & {"over", "up_to", "permissible"}:
        return None
    if match["second"]:
        joined = _RANGE_SIGN.fullmatch(between.strip()) or "up_to" in meaning(between).concepts
        return Span(first, Number(match["second"])) if joined else None
    if "up_to" in said or set(before) & set("≤<~〜"):
        return Span(None, first)
    if "over" in said or set(before) & set("≥>") or after.strip() in {"~", "〜", "+"}:
        return Span(first, None)
    return Span(first, first)


def diameters(text: str) -> tuple[Span, ...]:
    """One range, or each size of a list such as `36·40·45`."""
    tidy = without_marks(plain(text)).replace("φ", "")
    if _LIST.fullmatch(tidy):
        sizes = re.findall(r"[\d.]+", tidy)
        # Neighbours in a list are close in size, which tells `6,8` from the decimals `12,7` and `6,35`.
        if all(small < large <= 2 * small for small, large in pairwise(map(float, sizes))):
            return tuple(Span(Number(size), Number(size)) for size in sizes)
    found = span(text)
    return (found,) if found else ()


def per_300mm(text: str) -> Number | None:
    """The error in `±50/300mm`."""
    match = _PER_300.fullmatch(plain(text))
    return Number(match[1]) if match else None


@remembered
def figure(text: str) -> Number | None:
    """The cell's one number. Letters after it that are no unit may be misread digits."""
    number = parse_number(text)
    if number is None or number.alternative:
        return None
    return number if not number.suffix or meaning(f"({number.suffix})").units else None


def whole(number: Number) -> float:
    """For lengths and micrometres, which have no three decimals: `1,200` and `1.200` are both 1200."""
    return number.value("." if "," in number.digits else ",")


def fraction(number: Number) -> float:
    """For diameters and clearances, which have no thousands."""
    return number.value("," if "," in number.digits else ".")
