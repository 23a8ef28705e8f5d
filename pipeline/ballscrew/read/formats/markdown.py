"""Markdown as converters write it: pipe tables, HTML tables and formulas, among plain text."""

import html
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, compress, pairwise

from ballscrew.errors import InputError
from ballscrew.read import limits
from ballscrew.read.archive import File
from ballscrew.read.formats.fixed_width import printed_width
from ballscrew.read.formats.html import html_tables
from ballscrew.read.formats.links import Link, offers_among, without_separators
from ballscrew.read.formats.sheet_tables import split_tables
from ballscrew.read.formats.text import read_text
from ballscrew.read.grid import Cell, Document, Grid, Unreadable, with_last_lines

# After a tab, an HTML table is the content of one cell of a tab-separated row.
_HTML_TABLE = re.compile(r"\s*(?:[^\t\s][^\t]*?)?<table\b[^\t]*$|\s*(<\w+>\s*){0,3}<table\b", re.IGNORECASE)
_TABLE_TAG = re.compile(r"<(/?)table\b", re.IGNORECASE)
_PIPE = re.compile(r"(?<!\\)\|")
_FIGURES = re.compile(r"\d[\d.,]*(?: +\d[\d.,]*)+")
_RULE = re.compile(r"[\s|:+=-]*")

_FORMULA = re.compile(r"\$\$?([^$\n]{1,300})\$\$?|\\\((.{1,300}?)\\\)")
_COMMANDS = {
    "times": "×", "mu": "μ", "pm": "±", "cdot": "·", "bullet": "·", "phi": "φ", "varphi": "φ", "Phi": "φ",
    "varnothing": "Ø", "emptyset": "Ø", "circ": "°", "sim": "~", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥",
    "ell": "l", "ast": "*", "star": "*", "prime": "′", "alpha": "α", "delta": "δ", "Delta": "Δ",
}  # fmt: skip
_FONT_COMMAND = re.compile(
    r"\\(?:math[a-z]+|text[a-z]*|operatorname|boldsymbol|pmb|left|right|rm|bf|sf|tt|it)(?![a-z])"
)
_EMPHASIS = re.compile(r"(?<![\w*\\])(\*\*|__|\*|`)(?=[^\s*])(.{1,300}?)(?<=[^\s\\])\1(?![\w*])")
_LINK = re.compile(r"\[([^\[\]]*)\]\([^()]*\)")
_PICTURE = re.compile(r"!\[[^\[\]]*\]\([^()]*\)")
_ANY_LINK = re.compile(r"\[[^\[\]]*\]\(([^()]*)\)|<a (?:href=.([^<>\"']*))?[^<>]*>.{0,200}?</a>")
_TAG = re.compile(r"<!--.{0,200}?-->|</?(?:sub|b|i|u|em|strong|span|a|img|font|div|p|center|html|body)\b[^<>]*>", re.I)


def has_marked_tables(text: str) -> bool:
    return next(_marked_tables(text.split("\n")), None) is not None


def read_markdown(text: str, path: File) -> Document:
    """Read the marked tables here, and leave the text round them to the plain-text reader."""
    limits.CELLS.check(path, text.count("|"))
    lines = text.split("\n")
    spans = list(_marked_tables(lines))
    rest = list(lines)
    for span in spans:
        rest[span.start : span.stop] = [""] * len(span)
    plain = read_text("\n".join(rest))
    taken = {cell.line for grid in plain.grids for row in grid.rows for cell in row}
    grids, unreadable = list(plain.grids), list(plain.unreadable)
    above: list[str] = []
    position = 0
    for span in spans:
        for number, line in enumerate(lines[position : span.start], position + 1):
            above = [] if number in taken else above
            above += [] if number in taken else filter(None, [_title(line)])
        source = lines[span.start : span.stop]
        if _opens_html_table(source[0]):
            found, above = html_tables("\n".join(source), path, span.start + 1, above, clean=without_formulas)
        else:
            _refuse_cut_off(source, path, span.stop, is_last=span.stop == len(lines))
            rows, ragged = _pipe_rows(source, span.start + 1)
            found, above = split_tables(rows, above)
            unreadable += ragged
        grids += found
        position = span.stop
    after = [*above, *(_title(line) for line in lines[position:] if line.strip())]
    return Document(with_last_lines(sorted(grids, key=_first_line), after), tuple(unreadable), plain.assumptions)


def _first_line(grid: Grid) -> int:
    return next((cell.line for row in grid.rows for cell in row if cell.line), 0)


def _opens_html_table(line: str) -> bool:
    return bool(_TABLE_TAG.search(line)) and not line.lstrip().startswith("|") and bool(_HTML_TABLE.match(line))


def _marked_tables(lines: list[str]) -> Iterator[range]:
    start = 0
    while start < len(lines):
        stop = _end_of_html(lines, start) if _opens_html_table(lines[start]) else _end_of_pipes(lines, start)
        if stop > start:
            yield range(start, stop)
        start = max(stop, start + 1)


def _end_of_html(lines: list[str], start: int) -> int:
    depth = 0
    for index in range(start, len(lines)):
        depth += sum(-1 if closing else 1 for closing in _TABLE_TAG.findall(lines[index]))
        if depth <= 0:
            return index + 1
    return len(lines)


def _end_of_pipes(lines: list[str], start: int) -> int:
    """A table has a rule under its first row, or pipes at both ends of its first two rows."""
    pair = [line.strip() for line in lines[start : start + 2]]
    if len(pair) < 2 or not all("|" in line for line in pair):
        return start
    if not (_is_rule(pair[1]) or all(line[0] == line[-1] == "|" and line.count("|") > 2 for line in pair)):
        return start
    return next((index for index in range(start, len(lines)) if "|" not in lines[index]), len(lines))


def _is_rule(line: str) -> bool:
    return "-" in line and bool(_RULE.fullmatch(line))


def _refuse_cut_off(source: list[str], path: File, line: int, is_last: bool) -> None:
    if is_last and source[0].rstrip().endswith("|") and not source[-1].rstrip().endswith("|"):
        raise InputError(path, "ends in the middle of a table row: it was cut off", f"line {line}")


def _pipe_rows(source: list[str], first_line: int) -> tuple[list[list[Cell]], list[Unreadable]]:
    printed = {number: line for number, line in enumerate(source, first_line) if not _is_rule(line)}
    widths = [len(_pieces(line)) for line in printed.values()]
    # Where the pipes stand under one another, the fullest row shows the columns and the others have merged cells.
    walls = max(map(_walls, printed.values()), key=len, default=[])
    is_drawn = all(set(_walls(line)) <= set(walls) for line in printed.values())
    rows: list[list[Cell]] = []
    ragged = []
    for number, line in printed.items():
        row = [Cell(_cell_text(text), number) for text in _pieces(line)]
        if is_drawn and len(row) < max(widths):
            row = _spread(row, _walls(line), walls)
        elif len(row) < widths[0]:
            row = _with_figures_apart(row, widths[0])
        if rows and len(row) != len(rows[0]) and sum(bool(cell.text) for cell in row) > 1:
            reason = f"the row has {len(row)} cells and its table {len(rows[0])}, so its columns are not known"
            ragged.append(Unreadable(reason, line=number))
        else:
            rows.append(row)
    return rows, ragged


def _pieces(line: str) -> list[str]:
    return _PIPE.split(line.strip().removeprefix("|").removesuffix("|"))


def _walls(line: str) -> list[int]:
    return list(accumulate(printed_width(piece) + 1 for piece in _PIPE.split(line)[:-1]))


def _spread(row: list[Cell], own: list[int], walls: list[int]) -> list[Cell]:
    if len(own) != len(row) + 1 or (own[0], own[-1]) != (walls[0], walls[-1]):
        return row
    spans = (walls.index(right) - walls.index(left) for left, right in pairwise(own))
    return [replace(cell, spanned=at > 0) for cell, span in zip(row, spans, strict=True) for at in range(span)]


def _with_figures_apart(row: list[Cell], width: int) -> list[Cell]:
    """A lost pipe leaves two figures in one cell. They are parted if just that makes the row whole."""
    apart = [
        replace(cell, text=text)
        for cell in row
        for text in (cell.text.split() if _FIGURES.fullmatch(cell.text) else [cell.text])
    ]
    return apart if len(apart) == width else row


def _title(line: str) -> str:
    return re.sub(r"^#+\s*", "# ", _plain(line))


def _cell_text(text: str) -> str:
    if "](" not in text and "<a " not in text:
        return _plain(text)
    text = _PICTURE.sub("", text)
    found = list(_ANY_LINK.finditer(text))
    links = [Link(_plain(link[0]), link[1] or link[2] or "") for link in found]
    offers = {link.start() for link in compress(found, offers_among(links, _plain(_ANY_LINK.sub(" ", text))))}
    shown = _plain(_ANY_LINK.sub(lambda link: "" if link.start() in offers else link[0], text))
    return without_separators(shown) if offers else shown


def _plain(text: str) -> str:
    """A cell or a line without its Markdown, in the form that `Cell.text` asks for."""
    text = _LINK.sub(r"\1", _PICTURE.sub("", without_formulas(text)))
    text = _TAG.sub("", _EMPHASIS.sub(r"\2", text))
    text = re.sub(r"\[\^(\w+)\]|\^([^\s^]{1,4})\^", lambda mark: f"<sup>{mark[1] or mark[2]}</sup>", text)
    text = re.sub(r"\\([|*_#.()\[\]<>~+-])", r"\1", text)
    return "\n".join(html.unescape(line).strip() for line in re.split(r"<br\s*/?>", text, flags=re.I)).strip()


def without_formulas(text: str) -> str:
    r"""Turn inline LaTeX into text: `$C_{0a}$` is `C0a`, and `$1780^{1)}$` is `1780<sup>1)</sup>`."""
    return _FORMULA.sub(lambda match: _formula_text(match[1] or match[2]), text)


def _formula_text(formula: str) -> str:
    text = re.sub(r"\\([A-Za-z]+)", lambda match: _COMMANDS.get(match[1], match[0]), _FONT_COMMAND.sub("", formula))
    # MinerU puts a space between all characters; only TeX's own spacing commands are real.
    text = re.sub(r"\\[ ,;:]|\\quad|\s", lambda match: "" if match[0].isspace() else " ", text)
    text = re.sub(r"\^(\{(?:[^{}]|\{[^{}]*\})*\}|.)", r"<sup>\1</sup>", text)
    return re.sub(r"[{}_]", "", text).replace("\\%", "%")
