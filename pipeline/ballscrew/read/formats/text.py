"""Plain text as PDF converters leave it: tab-separated tables, or cells split by spaces."""

import re
from collections import Counter

from ballscrew.read.formats.text_layer import read_text_layer
from ballscrew.read.grid import Cell, Document, Grid, with_last_lines

_SPACE_BETWEEN_CELLS = re.compile(r"\s+(?![\s(\[])")
# What converters write where a page ends.
_PAGE_MARKER = re.compile(
    r"(?:<!--|<\|?|\[\[?|\{\{?|[-=#*_]{3,})[ \t/]*(?:new|end[ _]?of|end)?[ _-]?(?:page|pb|form[ _-]?feed|ff)[ _-]?"
    r"(?:break|end|sep|separator)?[ _:=#-]*\d*[ \t/]*(?:-->|\|?>|\]\]?|\}\}?|[-=#*_]{3,})|\\newpage|␌",
    re.IGNORECASE,
)
# Any other token that recurs at the start of a line, and is no tag of HTML.
_TOKEN = re.compile(
    r"^(?:<\|?[A-Z][A-Z_\d]{2,30}\|?>|\[\[?[A-Z][A-Z_]{3,30}\]\]?|[A-Z]+_[A-Z_]+$)(?<!<TABLE>)", re.MULTILINE
)
_PAGE_ENDS = (re.compile(r"^-- \d+ of \d+ --\r?$", re.MULTILINE), re.compile(r"^---\r?$", re.MULTILINE))
_FEWEST_PAGES, _FEWEST_LINES_TO_A_PAGE = 5, 10


def with_form_feeds(text: str) -> str:
    if "\f" in text:
        return text
    marked = _PAGE_MARKER.sub("\f", text)
    [(token, count)] = Counter(_TOKEN.findall(marked)).most_common(1) or [("", 0)]
    recurs_by_page = _FEWEST_PAGES <= count <= text.count("\n") / _FEWEST_LINES_TO_A_PAGE
    return text.replace(token, "\f") if recurs_by_page and marked == text else marked


def located_lines(text: str) -> list[Cell]:
    """Those that are not blank."""
    page_end = None if "\f" in text else _page_end(text)
    lines, page = [], 1 if page_end or "\f" in text else None
    for number, line in enumerate(text.split("\n"), 1):
        page = page and page + line.count("\f")
        if line.strip():
            lines.append(Cell(line.strip(" \f"), number, page))
        if page and page_end and page_end.match(line):
            page += 1
    return lines


def _page_end(text: str) -> re.Pattern[str] | None:
    """The line that a converter wrote after each page. In Markdown with many titles, a rule is only a rule."""
    titles = text.count("\n#")
    return next((line for line in _PAGE_ENDS if len(line.findall(text)) >= max(_FEWEST_PAGES, 2 * titles)), None)


def read_text(text: str) -> Document:
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    tabbed = _tab_separated(lines)
    if any(len(grid.rows) > 1 for grid in tabbed):
        return Document(tuple(tabbed))
    return Document(tuple(read_text_layer(lines) or _tab_separated(_with_tabs_for_spaces(lines))))


def _with_tabs_for_spaces(lines: list[str]) -> list[str]:
    """Where single spaces split the cells, only rows of figures of one length, and headings as long, are safe."""
    cells = [_SPACE_BETWEEN_CELLS.split(line.strip()) for line in lines]
    lengths = [len(row) if len(row) > 3 and all(cell[0].isdigit() for cell in row[1:]) else 0 for row in cells]
    tabbed = list(lines)
    for at, length in enumerate(lengths):
        if length and length in lengths[max(0, at - 1) : at] + lengths[at + 1 : at + 2]:
            for row in range(max(0, at - 1), at + 1):
                tabbed[row] = "\t".join(cells[row]) if len(cells[row]) == length else tabbed[row]
    return tabbed


def _tab_separated(lines: list[str]) -> list[Grid]:
    grids: list[Grid] = []
    above: list[str] = []
    rows: list[tuple[Cell, ...]] = []
    for number, line in enumerate([*lines, ""], start=1):
        # A tab that only indents prose starts no table.
        if "\t" in (line if rows else line.lstrip()):
            rows.append(tuple(Cell(text.strip(), number) for text in line.split("\t")))
            continue
        if rows:
            grids.append(Grid(_rectangular(rows), tuple(above)))
            rows, above = [], []
        if line.strip():
            above.append("# " + line.lstrip("# ").strip() if line.startswith("#") else line.strip())
    return list(with_last_lines(grids, above))


def _rectangular(rows: list[tuple[Cell, ...]]) -> tuple[tuple[Cell, ...], ...]:
    width = max(map(len, rows))
    return tuple(row + (Cell("", row[0].line),) * (width - len(row)) for row in rows)
