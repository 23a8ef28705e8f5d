"""Tables in a PDF's text layer, where runs of spaces split cells, cells wrap and empty cells leave no trace."""

import re
from dataclasses import dataclass, replace

from ballscrew.read.formats.fixed_width import align_by_gutters
from ballscrew.read.grid import Cell, Grid, with_last_lines

_GAP = re.compile(r" {2,}")
_WORD = re.compile(r"[^\W\d_A-Z×φΦ]{4,}|[\u4e00-\u9fff]{2,}")
_FIGURE = re.compile(r"[(±+φΦ⌀Ø~≤]? ?\d[\d.,/ ]*(?:[×xх] ?\d[\d.,]* ?)*(?:[-‒–−]\d)?\)?|[-—–‒]+")
_CODED_TITLE = re.compile(r" *[A-Z]{2,6} ?\d{4}\S* [^\W\dA-Z]\w{3}.*:")
# Past these a cell is a sentence, not a heading: the longest heading in the bundled catalogs has 96 characters.
_LONGEST_CELL = 110
_MOST_HEADING_LINES = 28
_CODE_START = 10


@dataclass(frozen=True)
class _LayerLine:
    """A printed line, with the lines that its last cell wraps onto."""

    cells: tuple[Cell, ...]
    page: int
    printed: str
    loose: bool
    """Outside any table: a drawing's label, a page header or prose."""

    @property
    def figures(self) -> int:
        return sum(bool(_FIGURE.fullmatch(cell.text)) for cell in self.cells)

    @property
    def worded(self) -> bool:
        return any(_WORD.search(cell.text) for cell in self.cells)


def read_text_layer(lines: list[str]) -> list[Grid]:
    padded = _cells_are_padded(lines)
    joined = _join_wrapped(lines, padded)
    grids: list[Grid] = []
    done = index = 0
    while index < len(joined):
        if not _has_figures(joined[index]):
            index += 1
            continue
        start, end = _first_heading(joined, index, done), _body_end(joined, index)
        # Where nothing sets a table off, lone lines above its headings are titles.
        while (
            not padded
            and start < index - 1
            and len(joined[start].cells) == 1
            and not joined[start].printed.startswith("  ")
        ):
            start += 1
        # With no page break before it, a card's title looks like one more heading.
        titled = (at + 1 for at in range(start, index) if _CODED_TITLE.match(joined[at].printed))
        start = max(titled, default=start)
        table = joined[start:end]
        if len(table) > 1:
            above = tuple(" ".join(line.printed.split()) for line in joined[done:start])
            aligned = align_by_gutters([(line.printed, line.cells[0]) for line in table])
            grids.append(Grid(aligned or tuple(line.cells for line in table), above, aligned=aligned is not None))
            done = end
        index = end
    return list(with_last_lines(grids, [" ".join(line.printed.split()) for line in joined[done:]]))


def _has_figures(line: _LayerLine) -> bool:
    return not line.loose and len(line.cells) > 1 and line.figures > 0 and 2 * line.figures >= len(line.cells) - 1


def _first_heading(lines: list[_LayerLine], body: int, limit: int) -> int:
    start = body
    while start > limit and body - start < _MOST_HEADING_LINES:
        line = lines[start - 1]
        if line.loose or line.page != lines[body].page:
            break
        start -= 1
    return start


def _body_end(lines: list[_LayerLine], first: int) -> int:
    """Rows of figures go on until prose, a new page or the headings of another table."""
    end = first + 1
    labelled = bool(_WORD.search(lines[first].cells[0].text))
    for index in range(end, len(lines)):
        line = lines[index]
        if line.loose or line.page != lines[first].page:
            break
        # A word or two between rows of figures is a cell of its own; more are the next table's headings.
        words = sum(len(between.cells) for between in lines[end:index] if between.worded)
        if words > 2:
            break
        is_row = _has_figures(line) or (line.figures and not line.worded)
        if is_row or (labelled and _goes_on(line, lines[end - 1])):
            end = index + 1
    return _with_last_codes(lines, first, end)


def _with_last_codes(lines: list[_LayerLine], first: int, end: int) -> int:
    """Where figures are merged over several codes, they follow the first, and the last codes have none after them."""
    starts = {line.cells[0].text[:_CODE_START] for line in lines[first:end] if len(line.cells) == 1 and not line.worded}
    while end < len(lines) and len(lines[end].cells) == 1 and len(text := lines[end].cells[0].text) > _CODE_START:
        if text[:_CODE_START] not in starts:
            break
        end += 1
    return end


def _goes_on(line: _LayerLine, previous: _LayerLine) -> bool:
    """In a table of labels and values, words can be values too."""
    return len(line.cells) > 1 or (line.cells[0].text[0].isdigit() and len(previous.cells) <= 2)


def _join_wrapped(lines: list[str], padded: bool) -> list[_LayerLine]:
    paged = any("\f" in line for line in lines)
    joined: list[_LayerLine] = []
    page, inside_cell = 1, False
    for number, printed in enumerate(lines, start=1):
        if "\f" in printed:
            page += printed.count("\f")
            printed, inside_cell = printed.rpartition("\f")[2], False
        if not printed:
            continue
        cells = tuple(
            Cell(text.strip(), number, page if paged else None) for text in _GAP.split(printed) if text.strip()
        )
        if not cells:
            inside_cell = False
        elif not padded or printed.startswith(" "):
            joined.append(_LayerLine(cells, page, printed, _is_prose(cells)))
            inside_cell = padded
        elif inside_cell and _wraps(joined[-1], cells[0]):
            joined[-1] = _extended(joined[-1], cells, printed)
        else:
            joined.append(_LayerLine(cells, page, printed, loose=True))
            inside_cell = False
    return joined


def _cells_are_padded(lines: list[str]) -> bool:
    """Some converters put a space on both sides of every cell, so a line with none in front is a wrap."""
    rows = [line for line in lines if len(_GAP.findall(line.strip())) > 3 and any(map(str.isdigit, line))]
    return bool(rows) and sum(line.startswith(" ") and line.endswith(" ") for line in rows) > 0.8 * len(rows)


def _wraps(previous: _LayerLine, first: Cell) -> bool:
    last = previous.cells[-1].text
    if not any(map(str.isalnum, first.text)) or (last.endswith(")") and last.startswith("(")):
        return False
    return (
        bool(_WORD.search(last)) or last.endswith((",", "/", "-")) or (first.text[0].islower() and first.text[0] != "φ")
    )


def _extended(line: _LayerLine, cells: tuple[Cell, ...], printed: str) -> _LayerLine:
    last = replace(line.cells[-1], text=f"{line.cells[-1].text}\n{cells[0].text}")
    merged = (*line.cells[:-1], last, *cells[1:])
    return _LayerLine(merged, line.page, f"{line.printed}\n{printed}", line.loose or _is_prose(merged))


def _is_prose(cells: tuple[Cell, ...]) -> bool:
    return any(
        len(cell.text) > _LONGEST_CELL or (len(cell.text) > 30 and cell.text.endswith((".", "。", ":")))
        for cell in cells
    )
