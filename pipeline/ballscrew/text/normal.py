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
# A PDF's font gives one glyph to a character and its radical. NFKC knows the Kangxi radicals, and not these,
# whose characters are from Unicode's property Equivalent_Unified_Ideograph.
_RADICALS = str.maketrans(
    "⺁⺂⺃⺄⺅⺆⺇⺈⺉⺊⺋⺌⺍⺎⺏⺐⺑⺒⺓⺔⺕⺖⺗⺘⺙⺛⺜⺝⺞⺟⺠⺡⺢⺣⺤⺥⺦⺧"
    "⺨⺩⺪⺫⺬⺭⺮⺯⺰⺱⺲⺳⺴⺵⺶⺷⺸⺹⺺⺻⺼⺽⺾⺿⻀⻁⻂⻃⻄⻅⻆⻇⻈⻉⻊⻋⻌⻍"
    "⻎⻏⻐⻑⻒⻓⻔⻕⻖⻗⻘⻙⻚⻛⻜⻝⻞⻟⻠⻡⻢⻣⻤⻥⻦⻧⻨⻩⻪⻫⻬⻭⻮⻯⻰⻱⻲⻳",
    "厂乛乚乙亻冂𠘨刀刂卜㔾小小兀尣尢𡯂巳幺彑彐忄心扌攵旡日月歺母民氵氺灬爫爫丬牛"
    "犭王𤴔目示礻𥫗糹纟罓罒㓁冗𦉫羊𦍌𦍋耂肀聿肉𦥑艹艹艹虎衤覀西见角𧢲讠贝𧾷车辶辶"
    "辶邑钅長镸长门𨸏阝雨青韦页风飞食𩙿飠饣𩠐马骨鬼鱼鸟卤麦黄黾斉齐歯齿竜龙龜亀龟",
)
RADICAL = re.compile("[\u2e80-\u2fd5]")
_DASHES = "‐‑‒–−\uf02d\ue02d"
_SIGNS = str.maketrans(
    {**dict.fromkeys(_DASHES, "-"), **dict.fromkeys("•∙⋅・", "·"), **dict.fromkeys("Φϕ⌀Øø∅", "φ"), **_SYMBOL_FONT}
)
_RAISED = re.compile(r" ?[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾]+")
_RAISED_DOT = re.compile(r"<sup>[•∙⋅・·]</sup>")
_SUPERSCRIPT = re.compile(r" ?(?:<sup>(.*?)</sup>|\^\{([^{}]*)\}|\^(-?\w))", re.S)
_SUBSCRIPT = re.compile(r"(\S?) ?(?:<sub>(.*?)</sub>|_\{([^{}]*)\}|_(\w)|([₀-₉ₐ]+))", re.S)
_TAG = re.compile(r"</?(?:p|b|i|u|em|strong|span|div|font)\b[^<>]*>|\*\*")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_ODD_SPACE = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")
_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
_LOOKALIKES = str.maketrans("АВЕКМНОРСТУХаеорсух", "ABEKMHOPCTYXaeopcyx")
_SNAKE_CASE = re.compile(r"(?=.*[a-z]{3}|.*_(?:mm|k?[nN])$)[A-Za-z0-9]+(?:_[A-Za-z0-9]{2,}|_[nN](?=_|$)|_m$)+")
# Letters that no step changes, and signs that start no markup.
_UNMARKED = re.compile(r"[ A-Za-z0-9А-яЁё\u4e00-\u9fff.,:;()\[\]/×+=%°-]*")
_MARKED = re.compile(r"\^\{[^{}]*\}")


@remembered
def plain(text: str) -> str:
    """Subscripts run on, superscripts become `^{…}`, and full-width forms, dashes and dots get one spelling."""
    if text.isascii() and not any(mark in text for mark in "<\\^_&$*\t\r"):
        return text.strip()
    if _UNMARKED.fullmatch(text):
        return " ".join(text.split())
    if _SNAKE_CASE.fullmatch(text):
        words = text.replace("_per_", "/").replace("_", " ")
        return re.sub(" m$", " (m)", re.sub(" n(?=$|/)", " N", re.sub(" n m$", " N·m", words)))
    text = re.sub(r"<br\s*/?>", "\n", text)
    # The invisible space ends a command before it, as in \mu\text{m}.
    text = re.sub(r"\\(?:text|mathrm|mathbf|rm)\s*\{([^{}]*)\}", "\u200b\\1", _TAG.sub("", text))
    text = re.sub(r"\\([A-Za-z]+) ?", lambda match: _LATEX_WORDS.get(match[1], ""), text).replace("$", "")
    text = _INVISIBLE.sub("", text)
    text = _RAISED.sub(lambda match: f"<sup>{match[0].strip()}</sup>", text)
    text = _SUBSCRIPT.sub(_run_on, _RAISED_DOT.sub("·", text))
    text = _SUPERSCRIPT.sub(lambda match: "^{" + (match[1] or match[2] or match[3] or "").strip() + "}", text)
    text = unicodedata.normalize("NFKC", without_radicals(html.unescape(text))).translate(_SIGNS)
    return re.sub(r"[^\S\n]+", " ", text).strip()


def without_radicals(text: str) -> str:
    """`⻓` becomes `长`."""
    return RADICAL.sub(lambda radical: unicodedata.normalize("NFKC", radical[0].translate(_RADICALS)), text)


def without_paste_marks(text: str) -> str:
    """Settings that were pasted from a document or a web page bring other spaces along, or their code fence."""
    return _FENCE.sub("", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text)))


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
