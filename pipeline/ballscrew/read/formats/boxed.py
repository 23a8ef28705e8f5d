"""Tables drawn with box characters, as terminals and databases print them."""

import re

_WALLS = "│┃║┆┊╎"
_BOX = re.compile("[\u2500-\u257f]")
_RULE = re.compile(r"[\s\u2500-\u257f+|=:-]+")
# A rule that stops at a merged cell shares its line with that cell's text.
_PIECE_OF_RULE = re.compile(rf"[{_WALLS}]?(?:(?![{_WALLS}])[\u2500-\u257f])+[{_WALLS}]?")
_PIPES = str.maketrans(dict.fromkeys(_WALLS, "|"))
_ASCII_RULE = re.compile(r"^ *\+[-=+]{8,}\+ *$", re.MULTILINE)
_STROKES = "─━═┄┈╌"


def with_pipes_for_boxes(text: str) -> str:
    """The same lines, with each drawn table as a Markdown one."""
    has_walls = sum(map(text.count, _WALLS)) > 3
    if not (has_walls or _ASCII_RULE.search(text)):
        return text
    return "\n".join(map(_redrawn, text.split("\n")))


def _redrawn(line: str) -> str:
    if _ASCII_RULE.match(line):
        return re.sub("=", "-", line).replace("+", "|")
    if not _BOX.search(line):
        return line
    if _RULE.fullmatch(line) and any(stroke in line for stroke in _STROKES):
        return "|-|-|"
    return _PIECE_OF_RULE.sub(lambda rule: "".join(map(_wall_or_blank, rule[0])), line).translate(_PIPES)


def _wall_or_blank(character: str) -> str:
    return " " if character in _STROKES else "|"
