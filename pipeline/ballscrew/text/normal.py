"""A cell's text without the markup that converters leave in it."""

import html
import re
import unicodedata

from ballscrew.text.memo import remembered

_LATEX_WORDS = {
    "times": "×", "cdot": "·", "mu": "μ", "pm": "±", "phi": "φ", "Phi": "φ", "varphi": "φ", "ell": "l", "sim": "~",
    "theta": "θ", "pi": "π", "circ": "°", "leq": "≤", "le": "≤", "geq": "≥", "ge": "≥",
}  # fmt: skip
# The Symbol font's signs reach a text layer as private-use characters.
_SYMBOL_FONT = {"\uf0b1": "±", "\uf0b0": "°", "\uf071": "θ", "\uf066": "φ", "\uf06d": "μ", "\uf0b4": "×"}
_SIGNS = str.maketrans(
    {**dict.fromkeys("‐‑‒–−", "-"), **dict.fromkeys("•∙⋅・", "·"), **dict.fromkeys("Φϕ⌀Øø∅", "φ"), **_SYMBOL_FONT}
)
_RAISED = re.compile(r" ?[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾]+")
_RAISED_DOT = re.compile(r"<sup>[•∙⋅・·]</sup>")
_SUPERSCRIPT = re.compile(r" ?(?:<sup>(.*?)</sup>|\^\{([^{}]*)\}|\^(-?\w))", re.S)
_SUBSCRIPT = re.compile(r"(\S?) ?(?:<sub>(.*?)</sub>|_\{([^{}]*)\}|_(\w)|([₀-₉ₐ]+))", re.S)
_TAG = re.compile(r"</?(?:p|b|i|u|em|strong|span|div|font)\b[^<>]*>|\*\*")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_LOOKALIKES = str.maketrans("АВЕКМНОРСТУХаеорсух", "ABEKMHOPCTYXaeopcyx")
_SNAKE_CASE = re.compile(r"(?=.*[a-z]{3}|.*_(?:mm|k?[nN])$)[A-Za-z0-9]+(?:_[A-Za-z0-9]{2,}|_[nN](?=_|$))+")
_MARKED = re.compile(r"\^\{[^{}]*\}")


@remembered
def plain(text: str) -> str:
    """Subscripts run on, superscripts become `^{…}`, and full-width forms, dashes and dots get one spelling."""
    if text.isascii() and not any(mark in text for mark in "<\\^_&$*\t\r"):
        return text.strip()
    if _SNAKE_CASE.fullmatch(text):
        return re.sub(" n(?=$|/)", " N", text.replace("_per_", "/").replace("_", " "))
    text = re.sub(r"<br\s*/?>", "\n", text)
    # The invisible space ends a command before it, as in \mu\text{m}.
    text = re.sub(r"\\(?:text|mathrm|mathbf|rm)\s*\{([^{}]*)\}", "\u200b\\1", _TAG.sub("", text))
    text = re.sub(r"\\([A-Za-z]+) ?", lambda match: _LATEX_WORDS.get(match[1], ""), text).replace("$", "")
    text = _INVISIBLE.sub("", text)
    text = _RAISED.sub(lambda match: f"<sup>{match[0].strip()}</sup>", text)
    text = _SUBSCRIPT.sub(_run_on, _RAISED_DOT.sub("·", text))
    text = _SUPERSCRIPT.sub(lambda match: "^{" + (match[1] or match[2] or match[3] or "").strip() + "}", text)
    text = unicodedata.normalize("NFKC", html.unescape(text)).translate(_SIGNS)
    return re.sub(r"[^\S\n]+", " ", text).strip()


def _run_on(match: re.Match[str]) -> str:
    before, lowered = match[1], "".join(filter(None, match.groups()[1:])).strip()
    # After a number it is a lower tolerance, which must not become a digit.
    after_number = (before.isdigit() and not lowered[:1].isalpha()) or before in ">}"
    return f"{before} {lowered}" if after_number or lowered[:1] in "+-−" else before + lowered


def without_marks(text: str) -> str:
    """Drop the superscripts of plain text: footnote marks and upper tolerances."""
    return _MARKED.sub("", text) if "^" in text else text


def latin(text: str) -> str:
    """Replace Cyrillic letters that look Latin."""
    return text.translate(_LOOKALIKES)
