"""The text that an element shows."""

import re
from collections.abc import Iterator
from itertools import compress

from lxml.etree import _Element

from ballscrew.read.formats.html_rows import is_grid
from ballscrew.read.formats.html_styles import HIDING, shown_text
from ballscrew.read.formats.links import Link, offers_among

_HEADINGS = frozenset({"h1", "h2", "h3", "h4", "h5", "h6", "caption"})
_BLOCKS = _HEADINGS | {"br", "p", "div", "li", "tr", "table", "dt", "dd", "section", "figcaption", "hr", "pre"}
_UNSEEN = frozenset({"script", "style", "head", "template", "svg"})
_BADGE_CLASS = re.compile(r"(?<![a-z])(?:badge|btn|sticker|tooltip|ribbon)(?![a-z])")
_ICON_FONT = re.compile(r"material-(?:icons|symbols)")
_NOTE_MARK = re.compile(r"[\[(]?(\d\d?|\*+)[\])]?")
_RAISED_STYLE = re.compile(r"vertical-align\s*:\s*super", re.IGNORECASE)
# A fuller cell arranges the page, and its links may be titles.
_MOST_CONTROLS, _LONGEST_CELL = 12, 200


def content(element: _Element, in_page: bool = False) -> Iterator[str | _Element]:
    """An element's text in pieces, and the tables within it."""
    yield flowed(element.text)
    for child in element:
        if child.tag == "table" and is_grid(child):
            yield child
        elif not _is_unseen(child):
            opening, closing = _wrapping(child, in_page)
            yield opening
            yield from content(child, in_page)
            yield closing
        yield flowed(child.tail)


def _is_unseen(element: _Element) -> bool:
    """Hidden sort keys would run into a cell's number. Hidden tabs that hold tables are wanted."""
    hidden = element.get("hidden") is not None or HIDING.search(element.get("style", ""))
    if _ICON_FONT.search(element.get("class", "")):
        return True
    return element.tag in _UNSEEN or (bool(hidden) and next(element.iter("table"), None) is None)


def _wrapping(element: _Element, in_page: bool) -> tuple[str, str]:
    if element.tag == "sup" or _RAISED_STYLE.search(element.get("style", "")) or _is_note_mark(element):
        return "<sup>", "</sup>"
    if element.tag in _BLOCKS:
        if not in_page:
            return "\n", "\n"
        line = element.get("data-line", "")
        return "\n# " if element.tag in _HEADINGS else f"\n\0{line}\0" if line.isdigit() else "\n", "\n"
    if element.tag == "input" and not {"readonly", "disabled"}.isdisjoint(element.keys()):
        return element.get("value", "") if element.get("type", "text") in ("text", "number") else "", ""
    return (" ", " ") if element.tag in ("td", "th", "option") else ("", "")


def _is_note_mark(element: _Element) -> bool:
    """A link to a footnote, which a style sheet raises."""
    is_link = element.tag == "a" and element.get("href", "").startswith("#") and element.getparent().tag != "sup"
    follows_text = is_link and bool((element.getparent().text or "").strip())
    return follows_text and bool(_NOTE_MARK.fullmatch(element.text or ""))


def flowed(text: str | None) -> str:
    return re.sub(r"[\n\t\f]", " ", text or "")


def offers_in(cell: _Element) -> list[_Element]:
    """The links, buttons and badges beside a cell's own text."""
    controls = list(filter(_is_control, cell.iterdescendants()))
    if not 0 < len(controls) <= _MOST_CONTROLS or len(shown_text(cell)) > _LONGEST_CELL:
        return []
    # A badge in a link goes with it.
    controls = [each for each in controls if not any(outer in controls for outer in each.iterancestors())]
    links = [Link(shown_text(control), control.get("href", "")) for control in controls]
    return list(compress(controls, offers_among(links, _text_outside(cell, controls))))


def _is_control(element: _Element) -> bool:
    return element.tag in ("a", "button", "select") or bool(_BADGE_CLASS.search(element.get("class", "")))


def _text_outside(element: _Element, controls: list[_Element]) -> str:
    inner = ((" " if child in controls else _text_outside(child, controls)) + (child.tail or "") for child in element)
    return (element.text or "") + "".join(inner)
