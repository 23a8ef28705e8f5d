"""Links and badges that stand beside a cell's code or figure and are no part of it: `SFU1605-4 STEP`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

# At least two capitals or a hyphen, as C100 is a heading's symbol.
_CODE = re.compile(r"[A-ZА-Я]{2,}[ -]?\d\d|[A-Z]?\d+[-x×]\d|[A-ZА-Я]\d{3}[\d-]")
_FIGURE = re.compile(r"\d[\d\s.,]*")
_FILE_TYPES = "pdf|ste?p|ige?s|dwg|dxf|stl|zip|rar|x_t|sldprt"
_FILE = re.compile(rf"\.(?:{_FILE_TYPES})(?:$|[?#\s])", re.IGNORECASE)
_FILE_WORD = re.compile(rf"\b(?:{_FILE_TYPES}|cad)\b(?![ -]?\d{{4}})", re.IGNORECASE)
# The end of a code, or its thread's hand, which names another product.
_OF_THE_CODE = re.compile(r"(?![23]D$)[A-Z\d]{1,2}|[-/+].*|.*(?:[左右]|(?i:left|right|лев|прав)).*")
_LONGEST_UNIT = 6
_BETWEEN_LINKS = " \xa0\n|/,;·•"


@dataclass(frozen=True)
class Link:
    text: str
    address: str


def offers_among(links: Sequence[Link], rest: str) -> list[bool]:
    """For each of a cell's links, whether it only offers something. `rest` is the cell's text outside them."""
    texts = [link.text.strip(f"{_BETWEEN_LINKS}()[]") for link in links]
    if _FIGURE.fullmatch(without_separators(rest)):
        return [len(text) > _LONGEST_UNIT and not _CODE.search(text) and not text[0].isdigit() for text in texts]
    coded = [at for at, text in enumerate(texts) if _CODE.search(text) and not _FILE_WORD.search(text)]
    if _CODE.search(rest):
        return [_is_offer(text, link, without_separators(rest)) for text, link in zip(texts, links, strict=True)]
    if not coded:
        return [False] * len(links)
    own = min(coded, key=lambda at: not _CODE.match(texts[at]))
    return [at != own and _is_offer(texts[at], link, texts[own]) for at, link in enumerate(links)]


def _is_offer(text: str, link: Link, code: str) -> bool:
    """Beside this code. Another product's code is built alike, as the name of a file's format is not: AP214."""
    if _FILE_WORD.search(text) or code in text.split():
        return True
    if _CODE.search(text):
        return bool(_FILE.search(link.address)) and _digits(text) != _digits(code)
    return not _OF_THE_CODE.fullmatch(text)


def _digits(text: str) -> int:
    return sum(map(str.isdigit, text))


def without_separators(text: str) -> str:
    """Takes out the brackets and bars that stood round the links."""
    return re.sub(r"[(\[][\s|/,;·•]*[)\]]", "", text).strip(f"{_BETWEEN_LINKS}-–—")
