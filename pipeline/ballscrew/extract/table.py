"""A grid on its way to rows: split into headings and body, then with every cell in its column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal

from ballscrew.extract.headings import Heading
from ballscrew.extract.parse.model_codes import is_model, model_code
from ballscrew.extract.parse.numbers import is_dash, parse_number
from ballscrew.extract.parse.text import plain
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import Note, Origin
from ballscrew.read.grid import Cell, Grid

_SECTION_CONCEPTS = frozenset({"ground", "rolled", "preloaded", "unloaded", "screw", "unit"})
Shape = Literal["number", "dash", "model", "product", "text"]
_PRODUCT = re.compile(r"\d[\d.,]* ?(?:[×xXх*] ?\d[\d.,]* ?)+|\d[\d.,]* ?[^\W\d]+ ?[×x]? ?\d ?[^\W\d]+")


@dataclass(frozen=True, slots=True)
class Entry:
    """A cell with text, and its place in the printed row, from 0."""

    cell: Cell
    column: int
    origin: Origin = "printed"
    table: int | None = None
    """The grid that it was joined from, if not its row's."""

    @property
    def text(self) -> str:
        return self.cell.text

    def saying(self, text: str) -> "Entry":
        return replace(self, cell=replace(self.cell, text=text))


Line = list[Entry | None]


@dataclass(frozen=True)
class Draft:
    """One run of rows under one set of heading rows. A grid with new headings half way gives several."""

    index: int
    above: tuple[str, ...]
    tiers: tuple[tuple[Cell, ...], ...]
    body: tuple[tuple[Cell, ...], ...]
    aligned: bool


@dataclass
class Table:
    index: int
    headings: list[Heading]
    lines: list[Line]
    notes: list[Note] = field(default_factory=list)
    own_columns: int | None = None
    """Columns from here on were joined from a facing table."""

    def column(self, index: int) -> list[Entry]:
        return [entry for line in self.lines if (entry := line[index])]


@lru_cache(maxsize=65536)
def shape(text: str) -> Shape:
    if is_dash(text):
        return "dash"
    if (number := parse_number(text)) and (not number.suffix or meaning(f"({number.suffix})").units):
        return "number"
    if is_model(text):
        return "model"
    parts = {shape(part) for part in plain(text).split()} if re.search(r"\d\s+\d", text) else set()
    if parts in ({"number"}, {"product"}):
        return parts.pop()
    return "product" if _PRODUCT.fullmatch(plain(text)) else "text"


def is_code(text: str) -> bool:
    """A model, or the size part of one, as in a table that prints the series once."""
    return shape(text) == "model" or (shape(text) == "text" and bool(re.match(r"\d{4,5}[A-Z]?-\d", plain(text))))


def entries(row: Sequence[Cell]) -> Line:
    return [
        Entry(cell, index, "merged" if cell.spanned else "printed") if plain(cell.text) else None
        for index, cell in enumerate(row)
    ]


def drafts(grid: Grid, index: int) -> Iterator[Draft]:
    rows = [row for row in grid.rows if any(cell.text.strip() for cell in row)]
    if grid.aligned and rows:
        width = max(map(len, rows))
        rows = [row + (replace(row[-1], text="", spanned=False),) * (width - len(row)) for row in rows]
    elif rows:
        rows = [_with_whole_codes(row) for row in rows]
    above = list(grid.above)
    tiers: list[tuple[Cell, ...]] = []
    body: list[tuple[Cell, ...]] = []
    carried = False
    for row in rows:
        texts = _texts(row)
        if _is_data(texts, bool(body)) or (not grid.aligned and (body or _opens_tolerance(texts))):
            body.append(row)
            carried = False
        elif _is_title(row, texts, grid.aligned, first=not tiers or bool(body) or carried or _is_section(texts)):
            if body and _is_section(texts):
                yield Draft(index, tuple(above), tuple(tiers), tuple(body), grid.aligned)
                above, body, carried = [], [], True
            above += texts[:1] * (not body)
        elif not body and not carried:
            tiers.append(_under_its_labels(row, tiers) if grid.aligned else row)
        elif _repeats(row, tiers):
            continue
        elif sum(bool(meaning(text).concepts or meaning(text).units) for text in texts) >= 2:
            if body:
                yield Draft(index, tuple(above), tuple(tiers), tuple(body), grid.aligned)
                above = []
            tiers, body, carried = _revised(tiers, row), [], False
        else:
            body.append(row)
    yield Draft(index, tuple(above), tuple(tiers), tuple(body), grid.aligned)


def _with_whole_codes(row: tuple[Cell, ...]) -> tuple[Cell, ...]:
    """A text layer may split a code between its series and its size, where the sizes were set in line."""
    joined: list[Cell] = []
    for cell in row:
        if joined and re.match(r"\d{4}", cell.text) and re.fullmatch(r"[A-Z]{2,6}", model_code(joined[-1].text)):
            joined[-1] = replace(joined[-1], text=f"{joined[-1].text} {cell.text}")
        else:
            joined.append(cell)
    return tuple(joined)


def _under_its_labels(row: tuple[Cell, ...], tiers: list[tuple[Cell, ...]]) -> tuple[Cell, ...]:
    """A converter that forgets a tall model heading starts the row of symbols one column early."""
    first = meaning(row[0].text)
    early = tiers and "model" in meaning(tiers[0][0].text).concepts and first.symbols and not first.concepts
    return (row[-1], *row[:-1]) if early and not row[0].spanned and not row[-1].text else row


def _revised(tiers: list[tuple[Cell, ...]], row: tuple[Cell, ...]) -> list[tuple[Cell, ...]]:
    """New headings half way down start afresh, unless they only restate a lower row, as new units do."""
    return [tiers[0], row] if len(tiers) > 1 and not row[0].text and tiers[0][0].text else [row]


def _texts(row: Sequence[Cell]) -> list[str]:
    """A cell merged across columns counts once."""
    pairs = zip(row, (None, *row), strict=False)
    return [
        cell.text
        for cell, left in pairs
        if cell.text.strip() and not (left and cell.spanned and left.text == cell.text)
    ]


def _is_data(texts: list[str], in_body: bool) -> bool:
    # A tolerance under a symbol is still part of the heading.
    figures = sum(
        shape(text) == "number" and not plain(text).startswith("±") and not _is_tolerance(text) for text in texts
    )
    models = sum(is_code(text) and not meaning(text).concepts and not meaning(text).units for text in texts)
    if in_body:
        return bool(figures or models)
    named = sum(bool(meaning(text).concepts or meaning(text).units) for text in texts if shape(text) == "text")
    if models and not named and any(is_code(text) and re.search(r"\d{4}", text) for text in texts):
        return True
    return (figures >= 2 and figures >= named) or bool(models and (figures or (2 * models >= len(texts) and not named)))


def _opens_tolerance(texts: list[str]) -> bool:
    """A row's first figure may have a line to itself, with its upper tolerance."""
    return len(texts) == 2 and shape(texts[0]) == "number" and texts[0] != "0" and texts[1].startswith("+")


def _is_tolerance(text: str) -> bool:
    return re.fullmatch(r"0[.,]0\d", text) is not None


def _is_section(texts: list[str]) -> bool:
    return bool(meaning(texts[0]).concepts & _SECTION_CONCEPTS)


def _is_title(row: Sequence[Cell], texts: list[str], aligned: bool, first: bool) -> bool:
    if len(texts) == 1 and "unit" in meaning(texts[0]).concepts:
        return True
    return aligned and first and len(row) > 2 and len(set(texts)) == 1 and bool(row[0].text)


def _repeats(row: Sequence[Cell], tiers: Sequence[Sequence[Cell]]) -> bool:
    """Whether a row says what a heading row said, its first cell aside, column for column."""
    return any([_squeezed(cell) for cell in row[1:]] == [_squeezed(cell) for cell in tier[1:]] for tier in tiers)


def _squeezed(cell: Cell) -> str:
    return "".join(plain(cell.text).split())
