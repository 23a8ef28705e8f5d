"""Struck-out text. Each reader puts a stroke on such characters, and `without_struck` takes them out of a document.

The stroke is Unicode's own, so text that was struck out by pasting it is treated alike. It also stays with its
characters however a reader cuts and joins them.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ballscrew.read.grid import Cell, Document, Grid
from ballscrew.text.phrases import describe_place, first_few
from ballscrew.text.placeholders import DASH, is_ditto

Row = tuple[Cell, ...]

STROKE = "\u0336"
# With the arrow or slash that leads from an old value to the new.
_STRUCK = re.compile(rf"(?:[^\n{STROKE}]?{STROKE}+)+(?: ?(?:[→⇒➔➜]|[-=]>|[/;](?= )))?")
_LEFT_EMPTY = re.compile(r"<sup>\s*</sup>|[(（\[]\s*[)）\]]")
_DIGIT = re.compile(r"\d")
_LETTER = re.compile(r"[^\W\d]")
_CODE = re.compile(r"(?<![\w-])(?:[A-ZА-Я]{2,}[ -]?\d|[RL]?\d+-\d+[A-Z])")
_FIGURE = re.compile(r"\d[\d.,]*")
_CHARACTER = re.compile(r"(</?[A-Za-z][^<>]*>)|&#?\w+;|[^\s|]")
# Digits on both outer sides make two ranges: 10~~20 | 30~~40.
_TILDES = re.compile(r"(?<!~)(?!(?<=\d)~~[^~\n]+~~\d)~~(?!~)((?:[^~\n]|~(?!~)){1,2000})~~(?!~)")
_STRIKING_TAG = re.compile(
    r"<(del|s|strike|\w+(?=[^<>]{1,300}line-through))(?:\s[^<>]*)?>(.{0,5000}?)</\1\s*>", re.IGNORECASE | re.DOTALL
)
_STRIKING_COMMAND = re.compile(r"\\(?:sout|[bx]?cancel)\s*\{([^{}]*)\}")
_LONGEST_QUOTE = 40


def stroked(text: str) -> str:
    return re.sub(r"\S", rf"\g<0>{STROKE}", text)


def unstroked(text: str) -> str:
    return text.replace(STROKE, "")


def with_strokes_for_markup(text: str) -> str:
    """Markdown's ways to strike out: `~~13~~`, `<del>13</del>` and `\\sout{13}`. Lines, cells and tags stay."""
    for pattern in (_TILDES, _STRIKING_COMMAND):
        text = pattern.sub(lambda match: _stroked_markup(match[1]), text)
    return _STRIKING_TAG.sub(_stroked_element, text)


def _stroked_element(match: re.Match[str]) -> str:
    return _stroked_markup(match[2] if match[1].lower() in ("del", "s", "strike") else match[0])


def _stroked_markup(text: str) -> str:
    return _CHARACTER.sub(lambda match: match[1] or match[0] + STROKE, text)


def without_struck(document: Document) -> Document:
    """The document as its editor meant it, with a note of the rows and values that went."""
    removal = _Removal()
    grids = tuple(grid for grid in map(removal.from_grid, document.grids) if grid.rows)
    lines = document.lines
    if any(STROKE in line.text for line in lines):
        gone = removal.lines - {cell.line for grid in grids for row in grid.rows for cell in row}
        lines = [
            replace(line, text=text) for line in lines if line.line not in gone and (text := _kept_line(line.text))
        ]
    return replace(document, grids=grids, lines=lines, assumptions=document.assumptions + removal.notes())


class _Removal:
    """Remembers what it took out."""

    def __init__(self) -> None:
        self.rows: list[str] = []
        self.values: list[str] = []
        self.lines: set[int | None] = set()
        """Those of the rows."""

    def notes(self) -> tuple[str, ...]:
        lists = (("rows", self.rows), ("values", self.values))
        return tuple(f"Struck-out {what} were left out: {first_few(named)}." for what, named in lists if named)

    def from_grid(self, grid: Grid) -> Grid:
        if any(STROKE in line for line in (*grid.above, *grid.below)):
            grid = replace(grid, above=_kept_lines(grid.above), below=_kept_lines(grid.below))
        if not any(STROKE in cell.text for row in grid.rows for cell in row):
            return grid
        rows: list[Row] = []
        dropped: Row = ()
        for row in grid.rows:
            struck = [cell for cell in row if STROKE in cell.text and not cell.spanned]
            if _is_withdrawn_row(row):
                self.rows.append(_quoted(next(cell for cell in (*struck, *row) if STROKE in cell.text), grid))
                self.lines.update(cell.line for cell in row if cell.line)
                dropped = row
                continue
            self.values += (_quoted(cell, grid) for cell in struck)
            row = _parted_from(dropped, row, rows[-1]) if rows and dropped else row
            rows.append(tuple(map(_kept_cell, row)))
            dropped = ()
        return replace(grid, rows=_without_withdrawn_columns(rows, grid))


def _quoted(cell: Cell, grid: Grid) -> str:
    gone = " ".join(unstroked(" ".join(_STRUCK.findall(cell.text))).split())[:_LONGEST_QUOTE]
    place = describe_place({"source_sheet": grid.sheet, "source_page": cell.page, "source_line": cell.line})
    return f"'{gone}' ({place})" if place else f"'{gone}'"


def _kept_line(text: str) -> str:
    return _LEFT_EMPTY.sub("", _STRUCK.sub("", text)).strip(" ") if STROKE in text else text


def _kept_lines(lines: Iterable[str]) -> tuple[str, ...]:
    kept = (re.sub(" +", " ", _kept_line(line)) for line in lines)
    return tuple(line for line in kept if line not in ("", "#"))


def _kept_text(cell: Cell) -> str:
    return "\n".join(_kept_lines(cell.text.split("\n"))).strip(" \n/;→")


def _is_withdrawn(cell: Cell) -> bool:
    """Struck out with nothing in its place. A unit or a remark may be left."""
    if STROKE not in cell.text:
        return False
    kept = _kept_text(cell)
    was_figure = cell.text[0].isdigit() or not kept
    return was_figure and not _DIGIT.search(kept)


def _kept_cell(cell: Cell) -> Cell:
    """A dash takes a withdrawn value's place, since an empty cell would be taken for a merged one."""
    if STROKE not in cell.text:
        return cell
    return replace(cell, text=DASH if _is_withdrawn(cell) else _kept_text(cell), exact=False)


def _is_withdrawn_row(row: Row) -> bool:
    """Its number, a remark or a code that was left unstruck do not save a row. A figure among the struck ones does."""
    if _has_withdrawn_code(row):
        return True
    own = [cell for cell in row if cell.text and not cell.spanned]
    withdrawn = list(map(_is_withdrawn, own))
    if True not in withdrawn:
        return False
    kept = [_kept_text(cell) for cell in own]
    has_figures = any(map(_FIGURE.fullmatch, kept[withdrawn.index(True) :]))
    return not has_figures and sum(withdrawn) > sum(bool(_DIGIT.search(text)) for text in kept) and not _is_label(own)


def _has_withdrawn_code(row: Row) -> bool:
    """Striking the code alone withdraws a product, unless another code follows it."""
    worded = [cell for cell in row if _LETTER.search(cell.text)]
    if not worded or STROKE not in worded[0].text or not _CODE.search(unstroked(worded[0].text)):
        return False
    return not _CODE.search(_kept_text(worded[0])) and not any(_CODE.match(_kept_text(cell)) for cell in worded[1:])


def _is_label(own: Sequence[Cell]) -> bool:
    """Whether the row is mostly words that stand, as headings are of which one was struck out."""
    return 2 * sum(STROKE not in cell.text and cell.text != DASH for cell in own) > len(own)


def _parted_from(dropped: Row, row: Row, above: Row) -> Row:
    """A cell that stood for the one in a dropped row must not come to stand for the row before that."""
    if len({len(dropped), len(row), len(above)}) > 1 or sum(bool(cell.text) for cell in row) < 2:
        return row
    differs = (unstroked(gone.text) not in ("", other.text) for gone, other in zip(dropped, above, strict=True))
    return tuple(
        replace(cell, text=DASH) if is_other and (not cell.text or is_ditto(cell.text)) else cell
        for cell, is_other in zip(row, differs, strict=True)
    )


def _without_withdrawn_columns(rows: Sequence[Row], printed: Grid) -> tuple[Row, ...]:
    """Old ratings may be struck out beside the new. Their heading would claim the field."""
    if not printed.aligned or len(set(map(len, printed.rows))) > 1:
        return tuple(rows)
    standing = [row for row in printed.rows if not _is_withdrawn_row(row)]
    gone = {at for at, column in enumerate(zip(*standing, strict=True)) if _is_withdrawn_column(column)}
    return tuple(tuple(cell for at, cell in enumerate(row) if at not in gone) for row in rows)


def _is_withdrawn_column(column: Sequence[Cell]) -> bool:
    withdrawn = [at for at, cell in enumerate(column) if _is_withdrawn(cell)]
    under_headings = column[withdrawn[0] :] if len(withdrawn) > 1 else ()
    standing = [cell for cell in column if _FIGURE.fullmatch(_kept_text(cell))]
    return (
        bool(under_headings) and not standing and all(_is_withdrawn(cell) or not cell.text for cell in under_headings)
    )
