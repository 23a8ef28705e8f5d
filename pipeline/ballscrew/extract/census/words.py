"""A document's text as words, each a figure, a model code, a symbol or prose. No table finder has a say in it."""

import re
from collections.abc import Sequence
from enum import Enum
from itertools import chain, groupby
from operator import attrgetter
from typing import NamedTuple

from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.languages import HAN, spelled
from ballscrew.read.grid import Document, Grid
from ballscrew.text.memo import remembered
from ballscrew.text.normal import latin, plain, without_marks

_LINK_TARGET = re.compile(r"!\[[^\]]*\]\([^)]*\)|(?<=\])\([^)]*\)|https?://\S+|www\.\S+")
_CELL_BREAK = re.compile(r"\t|\||[ \xa0]{2,}|</?(?:t[dhr]|table|tbody|thead|br)\b[^<>]*>|\n")
_COMMA_SEPARATED = re.compile(r",\d+\.\d+,\d|[A-Za-z]\S*(?:,\d+){4}")
# Sizes are set flush right under each other: LME  5.
_PADDED_SIZE = re.compile(r"(?<![\w-])([A-Z]{3,6}) {2,6}(?=\d+(?![\d.,]))")
_MARKS = re.compile(r"[\x00-\x08○●◎◯△▲▽▼☆★※*＊†‡◆◇■•√#]")
_HAN = re.compile(rf"([{HAN}]+|[、;。])")
_PROSE = re.compile(rf"[^\W\d_A-ZА-Я×φ]{{3}}|[{HAN}]|[А-Я]{{4}}|\.{{4}}|=")
# 12, φ6.5, (38), ±0.02, 4.5×7.5×5.3, 1x4, 24/22, 45°
_FIGURE = re.compile(r"[-+±φ(~≤≥<>]{0,2}[.,]?\d[\d.,×xXх/~()°%+±-]*(?:[gfhjkH]\d\d?|[RL])?")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
_SERIES = re.compile(r"[A-Z][A-Z□]{1,7}(?:-[A-Z]{1,4})?-?|[А-Я]{2,4}")
_WHOLE_CODE = re.compile(
    r"""(?: [A-Z][A-Z□]{1,7} (?:-[A-Z]{1,4}|\([A-Z]\))? -?\d    # SFU1605-4, LM-04UU, LMF(K)8UU
          | [А-Я]{2,4} -?\d                                      # ЛП-16
          | [a-z]{3,5} \d{4}                                     # sfu1605-4
          | [A-Z] -?\d{3} | (?:[A-Z]\d)? [RL]\d\d?-\d            # R1502, A-1625, R16-5T3-FSI
          | \d[A-Z]{2,5}\d{3}                                    # 9RFSW1605
        ) [A-Z\d.,/×x+□-]* (?:uu|\([A-Z]{1,2}\)?)?
      | \d{4}-\d{3}-\d\d                                         # a part number
    """,
    re.VERBOSE,
)
_SIZE = re.compile(r"\d[A-Z\d.,/×x+□-]*")
# UU, A-2LS, A/HV6. A thread such as M6 is the next cell.
_SUFFIX = re.compile(r"-?[A-Z]{1,4}(?:[-/][A-Z\d/-]+)?|T\d|-\d[A-Z\d.,]*")
# MR W 25-B. With a bare number after them, they are two symbols and a figure.
_TYPE_LETTER_AND_SIZE = re.compile(r"[A-Z] \d+-?[A-Z][A-Z\d-]*")
# A longer one is a list of series.
_LONGEST_CODE = 32
_DIGIT_GROUP = re.compile(r"\d{2,4}")
_NOT_A_PRODUCT = re.compile(
    rf"""(?:{spelled("standard")}|{spelled("abbreviation")}|{spelled("material")}) -?\d   # DIN 69051, FIG 2, SUS440
      | (?:[A-Z]-)? (?:MT?|PT|PF|RC|NPT|NPTF|UNF) \d\d? (?:[X./].*|[A-Z])? $    # threads and grease nipples
      | [A-Z]+-[A-Z]\d[A-Z]*$                                                   # a type with no size: HSR-M1A
      | [A-Z][A-Z]?0[A-Z]{{0,3}}$ | C(?:50|100)[A-Z]?$ | [DH][FGH][5-9]$        # symbols such as MR0, C100 and DH7
    """,
    re.VERBOSE,
)


class Sort(Enum):
    FIGURE = "figure"
    CODE = "code"
    SYMBOL = "symbol"
    PROSE = "prose"


class Word(NamedTuple):
    text: str
    sort: Sort


class Spot(NamedTuple):
    """Where a line stands. A PDF's lines have no numbers."""

    file: str | None
    sheet: str | None
    page: int | None
    line: int | None

    @property
    def place(self) -> tuple[object, ...]:
        """As exactly as both a line and a cell can say it."""
        return self.file, self.sheet, self.line or self.page


class PrintedLine(NamedTuple):
    spot: Spot
    text: str
    words: tuple[Word, ...]


def printed_lines(document: Document) -> list[PrintedLine]:
    """The reader's own lines, and for each page or sheet that has none, its tables with the lines round them."""
    file = document.grids[0].file if document.grids else None
    misspelt = document.pdfs.get(file, frozenset())
    found = [
        (Spot(file, None, cell.page, cell.line), cell.text) for cell in document.lines if cell.page not in misspelt
    ]
    pages = {spot.page for spot, _ in found}
    if not any(spot.line for spot, _ in found):
        found += [line for grid in document.grids for line in _lines_of(grid) if line[0].page not in pages]
        found.sort(key=lambda line: 0 if line[0].file else line[0].page or 0)
    return _with_wrapped_codes_joined([PrintedLine(spot, text, words_of(text)) for spot, text in found])


def _with_wrapped_codes_joined(lines: list[PrintedLine]) -> list[PrintedLine]:
    """A code's last letters may have a line of their own, if other codes of the document end so."""
    alone = [at for at, line in enumerate(lines[:-1]) if len(line.words) == 1 and line.words[0].sort is Sort.CODE]
    endings = {part for at in alone for part in lines[at].words[0].text.split()[2:] if part.isalpha() and part[1:]}
    for at in alone:
        rest = [word.text for word in lines[at + 1].words]
        if rest and endings.issuperset(rest):
            code = Word(" ".join([lines[at].words[0].text, *rest]), Sort.CODE)
            lines[at], lines[at + 1] = lines[at]._replace(words=(code,)), lines[at + 1]._replace(words=())
    return lines


def _lines_of(grid: Grid) -> list[tuple[Spot, str]]:
    """The cells of a row may stand on several lines, as in a web page."""
    own = [
        (Spot(grid.file, grid.sheet, page, line), "\t".join(cell.text for cell in cells))
        for row in grid.rows
        for (page, line), cells in groupby(
            (cell for cell in row if not (cell.spanned or cell.hidden)), attrgetter("page", "line")
        )
    ]
    above = [(spot, text) for spot, _ in own[:1] for text in grid.above]
    return [*above, *own, *((spot, text) for spot, _ in own[-1:] for text in grid.below)]


@remembered
def words_of(text: str) -> tuple[Word, ...]:
    return tuple(chain.from_iterable(map(_cell_words, cells_of(text))))


@remembered
def cells_of(text: str) -> Sequence[str]:
    """A line's pieces between tabs, tags and wide gaps."""
    text = _LINK_TARGET.sub(" ", text) if "/" in text or "w." in text else text
    text = text.replace(",", "\t") if _COMMA_SEPARATED.search(text) else text
    return [cell for cell in _CELL_BREAK.split(_PADDED_SIZE.sub(r"\1 ", text) if "  " in text else text) if cell]


@remembered
def numbers_of(text: str) -> tuple[str, ...]:
    """Each group of digits, so that a figure is known however its cell was split or joined."""
    return tuple(number.replace(",", ".") for number in _NUMBER.findall(without_marks(plain(text))))


@remembered
def _cell_words(cell: str) -> tuple[Word, ...]:
    text = _MARKS.sub(" ", without_marks(plain(cell)))
    parts = list(map(_bare, " ".join(_HAN.split(text)).split()))
    words, at = [], 0
    while at < len(parts):
        length = _code_length(parts, at) if _may_start_a_code(parts[at]) else 0
        words.append(_as_code(" ".join(parts[at : at + length])) if length else _as_word(parts[at]))
        at += length or 1
    return tuple(words)


@remembered
def _bare(part: str) -> str:
    """Without the punctuation round a code, or a footnote's `2)` after it, and with look-alike letters in Latin."""
    if part[0].isdigit() and not part.endswith(")"):
        return latin(part) if part.isupper() else part
    part = re.sub(r"(?<=\w)\d\)$", "", part) if part.endswith(")") and "(" not in part else part
    stripped = latin(part.strip("()[],:.")) if part.isupper() else part
    stripped += ")" * (stripped.count("(") > stripped.count(")"))
    return stripped if stripped.isascii() and stripped[:1].isalpha() else part


@remembered
def _as_word(part: str) -> Word:
    return Word(part, Sort.FIGURE if _FIGURE.fullmatch(part) else Sort.PROSE if _PROSE.search(part) else Sort.SYMBOL)


def _as_code(code: str) -> Word:
    model = codes.model_code(code)
    return Word(code, Sort.SYMBOL if len(model) > _LONGEST_CODE or _NOT_A_PRODUCT.match(model) else Sort.CODE)


@remembered
def _may_start_a_code(part: str) -> bool:
    return bool(_SERIES.fullmatch(part) or _WHOLE_CODE.fullmatch(part) or _is_size_code(part))


def _code_length(parts: Sequence[str], at: int) -> int:
    """How many parts from here on make one code, or 0."""
    if not _SERIES.fullmatch(parts[at]):
        end = at + 1 + _digit_groups(parts[at + 1 :])
    elif _starts_a_code(parts, at):
        end = at + 2
    elif _TYPE_LETTER_AND_SIZE.fullmatch(" ".join(parts[at + 1 : at + 3])):
        end = at + 3
    else:
        return 0
    while end < len(parts) and _SUFFIX.fullmatch(parts[end]) and not _starts_a_sibling(parts, at, end):
        end += 1
    return end - at


def _is_size_code(part: str) -> bool:
    """1605-4 and 16-5T3, but not the range 1000-2000."""
    return part[0].isdigit() and codes.is_size_code(part) and bool(re.search(r"[A-Z]|-\d(?:[.,]\d)?$", part))


def _starts_a_code(parts: Sequence[str], at: int) -> bool:
    return bool(_SERIES.fullmatch(parts[at])) and at + 1 < len(parts) and bool(_SIZE.fullmatch(parts[at + 1]))


def _starts_a_sibling(parts: Sequence[str], start: int, at: int) -> bool:
    """As BF does in `BK 10 BF 10`. In `LLMHS 7 LA 8 17`, LA ends the code, and the row's figures follow."""
    if not _starts_a_code(parts, at):
        return False
    first, other = parts[start], parts[at]
    is_a_figure = _FIGURE.fullmatch(parts[at + 1]) and parts[at + 1] != parts[start + 1] and parts[at + 2 :]
    return first.startswith(other[:2]) or first.endswith(other) or (first[0] == other[0] and not is_a_figure)


def _digit_groups(rest: Sequence[str]) -> int:
    """A part number set in groups fills its cell: R1502 010 65."""
    is_grouped = len(rest) == 2 and all(map(_DIGIT_GROUP.fullmatch, rest)) and len(rest[0]) > 2
    return len(rest) if is_grouped else 0
