"""What a number format makes of a value: its scale, its leading zeros and the words round it, but not its rounding."""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

_TOKEN = re.compile(r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]|(?i:general)|[eE][+-]|.', re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d+)?)\]")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}
_PLACEHOLDERS = frozenset("0#?")


@dataclass(frozen=True)
class _Section:
    before: str = ""
    after: str = ""
    scale: float = 1.0
    whole: tuple[str, ...] = ()
    """The placeholders of the whole part, and the text between them."""
    has_digits: bool = True
    condition: tuple[str, float] | None = None


def number_text(value: float, number_format: str) -> str:
    """With Excel's own 15 digits: 13345 under `0.0," kN"` is `13.345 kN`, and 802 under `0000` is `0802`."""
    section = _section_for(value, _sections(number_format))
    if not section.has_digits:
        return (section.before + section.after).strip()
    digits = f"{abs(value) / section.scale:.15g}"
    if digits.isdigit():
        digits = _laid_out(digits, section.whole)
    sign = "-" if value < 0 and "-" not in section.before else ""
    return f"{section.before}{sign}{digits}{section.after}".strip()


def text_in_format(text: str, number_format: str) -> str:
    """`"SFU"@` puts a series before what was typed."""
    for tokens in _split(number_format) if "@" in number_format else ():
        if "@" in tokens:
            return "".join(text if token == "@" else _literal(token) for token in tokens)
    return text


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section:
    if sections[0].condition:
        fitting = (
            each for each in sections if not each.condition or _TESTS[each.condition[0]](value, each.condition[1])
        )
        return next(fitting, _Section())
    wanted = 0 if value > 0 else 1 if value < 0 else 2
    return sections[wanted] if wanted < len(sections) else sections[0]


def _split(number_format: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append("#" if token.lower() == "general" else token)
    return sections


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> tuple[_Section, ...]:
    numeric = [tokens for tokens in _split(number_format or "General") if "@" not in tokens]
    return tuple(map(_section, numeric)) or (_Section(),)


def _section(tokens: list[str]) -> _Section:
    tested = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (tested[1], float(tested[2])) if tested else None
    places = [at for at, token in enumerate(tokens) if token in _PLACEHOLDERS]
    if not places:
        return _Section("".join(map(_literal, tokens)), has_digits=False, condition=condition)
    body, tail = tokens[places[0] : places[-1] + 1], tokens[places[-1] + 1 :]
    # A comma that no placeholder follows divides by a thousand.
    commas = len(re.findall(",", re.split("[^,]", "".join(tail))[0])) + "".join(body).count(",.")
    scale = 1000.0**commas / 100 ** tokens.count("%")
    before, after = (
        "".join(_literal(each) for each in part if each not in ",.") for part in (tokens[: places[0]], tail)
    )
    is_plain = not any(token in ("/", ".") or token[0] in "eE" for token in body)
    whole = tuple(token if token in _PLACEHOLDERS else _literal(token).strip(" ,\xa0") for token in body)
    # "0.0kN" would be one word.
    after = f" {after}" if after[:1].isalpha() and not is_plain else after
    return _Section(before, after, scale, whole if is_plain else (), condition=condition)


def _literal(token: str) -> str:
    if token[0] == '"':
        return token.strip('"')
    if token[0] == "[":
        return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    return {"\\": token[1:], "_": " ", "*": ""}.get(token[0], token)


def _laid_out(digits: str, whole: tuple[str, ...]) -> str:
    """From the right, as Excel fills a code such as `0000-0`."""
    shown = ""
    for token in reversed(whole):
        if token in _PLACEHOLDERS:
            shown, digits = (digits[-1:] or "0" * (token == "0")) + shown, digits[:-1]
        else:
            shown = token + shown
    return digits + shown
