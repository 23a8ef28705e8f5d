"""The cells of a scattered table, from words that a converter parted and joined at will."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ballscrew.extract.parse.cells import is_code
from ballscrew.extract.parse.languages import UPPER
from ballscrew.extract.parse.model_codes import packed_size
from ballscrew.extract.structure.table import Cells
from ballscrew.read.grid import Cell
from ballscrew.text.memo import remembered
from ballscrew.text.normal import plain

# A sign in a font of its own reaches the text as a control character.
_TIMES = re.compile(r"(?<=\d) ?[×xXх*\x01-\x08] ?(?=[\d(])")
_FOOTNOTE = re.compile(r"(?<!\S)(?:\(?[*※]\d?\)?|\d\)|[\x01-\x08○●◎◯△▲☆★◆◇■†]+)(?!\S)")
_TOLERANCE = re.compile(r"[-+±] ?0[.,]\d+")
# 0/ - 19 and +9 /-1.
_SPACED_LIMITS = re.compile(r"(\d) ?/ ?([-+]) ?(?=\d)")
_SERIES = re.compile(rf"[{UPPER}]{{1,8}}(?:-[A-Z]{{1,3}})?")
_SUFFIX = re.compile(r"[A-Z]{1,4}|[gfhjk][5-9]|[hH]1[0-3]|P[0-6]")
_THOUSANDS = re.compile(r"(?<![-+/\w.,×])([1-9]\d{0,2}) (\d{3})(?![\d.,×])")
_UNGROUPED = re.compile(r"(?<!\S)(?<![A-Z] )\d{4,6}(?!\S)")
_POWER = re.compile(r"(\d\.\d+?)×?10 - ?(\d)")
_WRAPPED_THREAD = re.compile(r"M\d[\d.,]*(?: ?[x×] ?\n|\s*\n ?[x×] ?)\d[\d.,]*")
_SIZE_WITH_BALL = re.compile(r"\d+ ?[x×х] ?[\d.,]+ ?[RL]? ?[x×х] ?[\d.,]+(?: ?- ?[\d.,]+)?")
_CODE_WITH_SUFFIX = re.compile(r"[A-Z]{2,6} ?\d+ [A-Z]{1,3}[-/][A-Z\d/-]+")
_PART_NUMBER = re.compile(r"(?<!\S)[A-Z]\d{4} \d{3} \d\d(?!\S)")
# A footnote's number loses its raised type: 22 with the mark 1) becomes 221).
_MARK_AFTER_A_VALUE = re.compile(r"(?<=[\dA-Z])\d\)(?!\S)")
_MOST_THOUSANDS, _SHARE_OF_LARGE = 60, 0.15
_LONGEST_ROW, _MOST_CODES_IN_A_ROW = 50, 3
_TIE = "\u00a0"


def with_lines_restored(rows: Sequence[Cells]) -> Iterator[Cells]:
    """A web page's table may arrive as one line. Each of its words then gets a line, as no line marks a row."""
    for row in rows:
        words = [(cell, word) for cell in row for word in cell.text.split()]
        has_many_rows = len(words) > _LONGEST_ROW and sum(is_code(word) for _, word in words) > _MOST_CODES_IN_A_ROW
        yield from ((replace(cell, text=word),) for cell, word in words) if has_many_rows else [row]


def split_cells(rows: Sequence[Cells]) -> list[list[Cell]]:
    """The cells of each printed line. `1 670` is one number or two, whichever makes the rows more alike."""
    rows = _with_wrapped_threads_joined(rows)
    apart = _lines(rows, group_thousands=False)
    if not any(_THOUSANDS.search(cell.text) for row in rows for cell in row):
        return apart
    grouped = _lines(rows, group_thousands=True)
    texts = [cell.text for row in rows for cell in row]
    pairs = [match for text in texts for match in _THOUSANDS.finditer(text)]
    # No cell starts with a 0, and a converter that groups thousands leaves none ungrouped.
    proofs = sum(match[2][0] == "0" for match in pairs) - sum(len(_UNGROUPED.findall(text)) for text in texts)
    has_gaps = 2 * sum(len(text.split()) <= 2 for text in texts) > len(texts)
    large = sum(int(match[1]) >= _MOST_THOUSANDS for match in pairs)
    is_likely = proofs > 0 or (proofs == 0 and has_gaps and _SHARE_OF_LARGE * len(pairs) >= large)
    # Two cells that share a line by chance spoil their row, but the aligner can part them again.
    lead = _regularity(grouped) - _regularity(apart) + (2 * large + 1) * is_likely
    needed = 0 if is_likely else max(1 - proofs, _regularity(apart) / 2)
    return grouped if lead > needed or proofs > 1 else apart


def _with_wrapped_threads_joined(rows: Sequence[Cells]) -> list[Cells]:
    """M3×3.5 may wrap before or after its sign. The line that it leaves stays, empty."""
    joined = list(rows)
    for at, (row, following) in enumerate(pairwise(rows)):
        if (
            row
            and following
            and joined[at]
            and _WRAPPED_THREAD.fullmatch(text := f"{row[-1].text}\n{following[0].text}")
        ):
            joined[at] = (*joined[at][:-1], replace(row[-1], text=" ".join(text.split())))
            joined[at + 1] = following[1:]
    return joined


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
            else:
                line.append(word)
                _join_last(line)
        lines.append(line)
    return lines


def _join_last(line: list[Cell]) -> None:
    """Joins a size to its series, and an exponent to its number, which may have lost its sign of multiplication."""
    texts = [cell.text for cell in line[-3:]]
    if texts[1:] and _SERIES.fullmatch(texts[-2]) and _is_a_size(texts[-1]):
        line[-2:] = [replace(line[-2], text=" ".join(texts[-2:]))]
        _join_last(line)
        return
    for count in (2, 3):
        if power := _POWER.fullmatch(" ".join(texts[-count:])):
            line[-count:] = [replace(line[-count], text=f"{power[1]}×10<sup>-{power[2]}</sup>")]
            return


def _is_a_size(text: str) -> bool:
    return text[0].isdigit() or bool(re.fullmatch(r"[A-Z]{2,3} \d.*", text))


def _drop_zero_limit(line: list[Cell]) -> None:
    """A tolerance's other limit may be a bare 0."""
    if line and line[-1].text == "0":
        line.pop()


def _words(row: Cells, group_thousands: bool) -> Iterator[Cell]:
    if row and (whole := _one_cell(" ".join(cell.text for cell in row))):
        yield replace(row[0], text=whole)
        return
    cells = [(cell, _split(cell.text, group_thousands)) for cell in row if not cell.spanned]
    cells = [(cell, words) for cell, words in cells if words]
    for at, (cell, words) in enumerate(cells):
        following = cells[at + 1][1][0] if cells[at + 1 :] else ""
        yield from (replace(cell, text=word.replace(_TIE, " ")) for word in _with_suffixes(words, following))


@remembered
def _one_cell(line: str) -> str | None:
    """A line that holds one cell with spaces in it: a screw's size, a part number in groups, or LBCT 12 A-2LS."""
    text = " ".join(plain(line).split())
    is_a_size = _SIZE_WITH_BALL.fullmatch(text) and packed_size(text)
    # Alone on its line, a star stands in a cell for a note.
    return (
        text if text == "*" or is_a_size or _PART_NUMBER.fullmatch(text) or _CODE_WITH_SUFFIX.fullmatch(text) else None
    )


def _split(text: str, group_thousands: bool) -> list[str]:
    text = plain(text) if "(" in text else _MARK_AFTER_A_VALUE.sub("", plain(text))
    text = _FOOTNOTE.sub(" ", _TIMES.sub("×", _PART_NUMBER.sub(lambda found: found[0].replace(" ", _TIE), text)))
    text = re.sub(r"(?<=φ) (?=\d)|(?<=\d-) (?=\d[A-Z])", "", text)
    text = re.sub(r"([-+±]) (?=0[.,]\d)", r"\1", _SPACED_LIMITS.sub(r"\1/\2", text))
    return re.findall("[^ \n]+", _THOUSANDS.sub(rf"\1{_TIE}\2", text) if group_thousands else text)


def _with_suffixes(words: list[str], after: str) -> list[str]:
    """Letters after a code or a diameter belong to it, unless they start the next code."""
    joined: list[str] = []
    for word, following in zip(words, [*words[1:], after], strict=True):
        ends_code = bool(joined) and is_code(joined[-1]) and following == after
        starts_code = word.isalpha() and following[:1].isdigit() and not ends_code
        if joined and joined[-1][-1].isalnum() and _SUFFIX.fullmatch(word) and not starts_code:
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined
