"""The cells of a scattered table, from words that a converter parted and joined at will."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code
from ballscrew.extract.parse.text import plain
from ballscrew.extract.structure.table import Cells
from ballscrew.read.grid import Cell

# A sign in a font of its own reaches the text as a control character.
_TIMES = re.compile(r"(?<=\d) ?[×xXх*\x01-\x08] ?(?=[\d(])")
_FOOTNOTE = re.compile(r"(?<!\S)(?:\(?[*※]\d?\)?|\d\)|[\x01-\x08○●◎]+)(?!\S)")
_TOLERANCE = re.compile(r"[-+±] ?0[.,]\d+")
_SERIES = re.compile(r"[A-ZА-Я]{1,8}(?:-[A-Z]{1,3})?")
_SUFFIX = re.compile(r"[A-Z]{1,4}|[gfhjk][5-9]|[hH]1[0-3]|P[0-6]")
_THOUSANDS = re.compile(r"(?<![\d.,×])([1-9]\d{0,2}) (\d{3})(?![\d.,×])")
_TIE = "\u00a0"


def split_cells(rows: Sequence[Cells]) -> list[list[Cell]]:
    """The cells of each printed line. `1 670` is one number or two, whichever makes the rows more alike."""
    apart = _lines(rows, group_thousands=False)
    if not any(_THOUSANDS.search(cell.text) for row in rows for cell in row):
        return apart
    grouped = _lines(rows, group_thousands=True)
    has_gaps = 2 * sum(len(cell.text.split()) <= 2 for row in rows for cell in row) > sum(map(len, rows))
    return grouped if _regularity(grouped) + has_gaps > _regularity(apart) else apart


def _regularity(lines: list[list[Cell]]) -> int:
    """How many rows have the commonest count of cells."""
    starts = [at for at, cell in enumerate(cell for line in lines for cell in line) if is_code(cell.text)]
    counts = Counter(b - a for a, b in pairwise(starts)) or Counter(map(len, lines))
    return max(counts.values(), default=0)


def _lines(rows: Sequence[Cells], group_thousands: bool) -> list[list[Cell]]:
    lines: list[list[Cell]] = []
    for row in rows:
        line: list[Cell] = []
        for word in _words(row, group_thousands):
            if _TOLERANCE.fullmatch(word.text):
                _drop_zero_limit(line or next(filter(None, reversed(lines)), []))
            elif line and _SERIES.fullmatch(line[-1].text) and _is_a_size(word.text):
                line[-1] = replace(line[-1], text=f"{line[-1].text} {word.text}")
            else:
                line.append(word)
        lines.append(line)
    return lines


def _is_a_size(text: str) -> bool:
    return text[0].isdigit() or bool(re.fullmatch(r"[A-Z]{1,3} \d.*", text))


def _drop_zero_limit(line: list[Cell]) -> None:
    """A tolerance's other limit may be a bare 0."""
    if line and line[-1].text == "0":
        line.pop()


def _words(row: Cells, group_thousands: bool) -> Iterator[Cell]:
    for cell in row:
        text = _FOOTNOTE.sub(" ", _TIMES.sub("×", plain(cell.text))) if not cell.spanned else ""
        text = re.sub(r"([-+±]) (?=0[.,]\d)", r"\1", text)
        words = (_THOUSANDS.sub(rf"\1{_TIE}\2", text) if group_thousands else text).replace("\n", " ").split(" ")
        for word in _with_suffixes(list(filter(None, words))):
            yield replace(cell, text=word.replace(_TIE, " "))


def _with_suffixes(words: list[str]) -> list[str]:
    """Letters after a code or a diameter belong to it, unless they start the next code."""
    joined: list[str] = []
    for word, following in zip(words, [*words[1:], ""], strict=False):
        starts_code = word.isalpha() and following[:1].isdigit()
        if joined and joined[-1][-1].isalnum() and _SUFFIX.fullmatch(word) and not starts_code:
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def with_times_restored(model: str, cells: list[Cell]) -> list[Cell]:
    """A text layer may lose the sign of 1×2.5, which leaves `12.5`, or `1` and `2.5`. The code's turns show it."""
    size = codes.common_size(codes.model_code(model))
    if size is None or size.turns is None:
        return cells
    texts = [cell.text for cell in cells]
    for at, text in enumerate(texts):
        if _is_stated(text, size):
            continue
        for count, rows, turns in ((1, text[:1], text[1:]), (2, text, "".join(texts[at + 1 : at + 2]))):
            if _gives_turns(rows, turns, size.turns):
                return [*cells[:at], replace(cells[at], text=f"{rows}×{turns}"), *cells[at + count :]]
    return cells


def _is_stated(text: str, size: codes.Size) -> bool:
    return text in {f"{size.diameter:g}", f"{size.lead:g}"} and float(text) > 8


def _gives_turns(rows: str, turns: str, coded: float) -> bool:
    """A preloaded nut's code may count both halves. No circuit has turns such as 2.4, as a diameter could."""
    if not re.fullmatch("[1-8]", rows) or not re.fullmatch(r"[0-4](?:\.(?:[5-8]|[67]5))?", turns):
        return False
    product = int(rows) * float(turns)
    return min(abs(product - coded), abs(2 * product - coded)) < 0.11
