"""What a page's own styles hide or strike out."""

import re
from collections.abc import Iterator

from lxml.etree import _Element

from ballscrew.read.formats.struck import stroked

_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_AT_RULE = re.compile(r"@[^{};]*\{(?:[^{}]*\{[^{}]*\})*[^{}]*\}")
HIDING = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_STRIKING = re.compile(r"text-decoration(?:-line)?\s*:[^;]*line-through|text-line-through\s*:\s*single", re.IGNORECASE)
_CLASS_SELECTOR = re.compile(r"(?:(?:table|tbody|tr|td|th) +)*\w*\.([\w-]+)")
_COMPOUND = re.compile(r"([A-Za-z]\w*|\*)?((?:[.#][\w-]+)*)")
# What the common frameworks show only to phones and to screen readers.
_FOR_SMALL_SCREENS = re.compile(r"d-(sm|md|lg)-none|(sm|md|lg):hidden|visible-xs[\w-]*|sr-only|visually-hidden")
# A saved page has lost its linked styles, and these names say what they did.
_STRIKING_CLASS = re.compile(r"(?:^|\s)(?:text-(?:decoration-)?)?(?:line-?through|strike(?:-?through|-?out)?)(?:\s|$)")
_LONGEST_STYLE_SHEET = 200_000


def apply_styles(root: _Element) -> None:
    """In place: hidden elements get the attribute `hidden`, and struck-out text its strokes."""
    _mark_hidden(root)
    struck = {*root.iter("del", "s", "strike"), *filter(_strikes_itself, root.xpath("//*[@style or @class]"))}
    for path in filter(None, map(_as_xpath, _selectors(root, _STRIKING))):
        struck.update(root.xpath(path))
    for element in {inner for outer in struck for inner in outer.iter()}:
        element.text = element.text and stroked(element.text)
        for child in element:
            child.tail = child.tail and stroked(child.tail)


def shown_text(element: _Element) -> str:
    return " ".join("".join(element.itertext()).split())


def _mark_hidden(root: _Element) -> None:
    """Only within cells: a page may hide a whole tab of figures until it is chosen."""
    hidden = {match[1] for selector in _selectors(root, HIDING) if (match := _CLASS_SELECTOR.fullmatch(selector))}
    for element in root.xpath("//td//*[@class]"):
        is_hidden = any(name in hidden or _FOR_SMALL_SCREENS.fullmatch(name) for name in element.get("class").split())
        if is_hidden and shown_text(element) != shown_text(next(element.iterancestors("td"))):
            element.set("hidden", "")


def _strikes_itself(element: _Element) -> bool:
    return bool(_STRIKING.search(element.get("style", "")) or _STRIKING_CLASS.search(element.get("class", "")))


def _selectors(root: _Element, declaration: re.Pattern[str]) -> Iterator[str]:
    """Those of the rules that make this declaration on a wide screen."""
    for style in root.iter("style"):
        for rule in _AT_RULE.sub("", _COMMENT.sub("", (style.text or "")[:_LONGEST_STYLE_SHEET])).split("}"):
            selectors, _, declarations = rule.partition("{")
            if declaration.search(declarations):
                yield from map(str.strip, selectors.split(","))


def _as_xpath(selector: str) -> str | None:
    """For tags, classes and ids within one another. A page need not print its `tbody`, so that is passed over."""
    path = ""
    for compound in selector.replace(">", " ").split():
        if not (match := _COMPOUND.fullmatch(compound)):
            return None
        tests = (
            f"[@id='{name}']" if sign == "#" else f"[contains(concat(' ', normalize-space(@class), ' '), ' {name} ')]"
            for sign, name in re.findall(r"([.#])([\w-]+)", match[2])
        )
        path += "" if compound == "tbody" else f"//{(match[1] or '*').lower()}{''.join(tests)}"
    return path
