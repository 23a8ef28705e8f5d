"""A grid on its way to rows: first split into headings and body, then with every cell in its column."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import Literal

from ballscrew.columns import Origin
from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.parse.numbers import DecimalMark, Number, decimal_mark, parse_number
from ballscrew.extract.result import Note
from ballscrew.extract.structure.headers import Heading, stacked
from ballscrew.quick import lazy, record
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain

Cells = tuple[Cell, ...]
Layout = Literal["aligned", "unaligned", "rebuilt"]


@record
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
        return self if text == self.text else replace(self, cell=replace(self.cell, text=text))


@record
class Undecided(Cell):
    """Stands in each column that a short row's cell could belong to. Its text is a dash, so that it fills no field."""

    printed: str = ""

    @classmethod
    def of(cls, cell: Cell) -> "Undecided":
        return cls("—", cell.line, cell.page, printed=cell.text)


@record
class Stack(Cell):
    """The cells of several models that share a row, each on a line of its text."""

    parts: Cells = ()

    @classmethod
    def of(cls, parts: Sequence[Cell]) -> "Stack":
        return cls("\n".join(part.text for part in parts), parts[0].line, parts[0].page, parts=tuple(parts))


BodyLine = list[Entry | None]


@dataclass(frozen=True, eq=False)
class Siblings:
    """Rows of all of a file's rebuilt tables that have the same labels over the same sorts of column."""

    rows: list[Cells]


@dataclass(frozen=True)
class Stream:
    """What is known of a rebuilt table beside its cells."""

    anchor: int | None
    """The column of the codes by which its rows were found."""
    siblings: Siblings
    summaries: Mapping[str, Sequence[Cells]]
    """By model, its rows in the file's narrow tables that name both ratings."""
    facing: tuple[int, int] | None = None
    """The grid of its facing page and the first column from there. The last tier has that page's labels."""
    faces: int | None = None
    """The grid whose rows it goes on with, if it is a facing page."""


@dataclass(frozen=True)
class Section:
    """One run of rows under one set of heading rows. A grid with new headings half way gives several."""

    index: int
    """Of its grid in the document."""
    above: tuple[str, ...]
    tiers: tuple[Cells, ...]
    body: tuple[Cells, ...]
    layout: Layout = "aligned"
    """A cell's index is its column: in every row, in none, or in the body but not in the headings."""
    is_card: bool = False
    """Printed with the fields down the side."""
    is_ragged: bool = False
    """A card from text in which nothing shows which columns a value covers."""
    stream: Stream | None = None
    """Where its rows were rebuilt from the order of the cells."""
    lost_rows: tuple[Cell, ...] = ()
    """The models of rows whose cells could not be put in columns."""
    stated_kind: str | None = None
    """What its own rows say that they are, in a list of several kinds."""
    notes: tuple[Note, ...] = ()
    """On the repairs that made it."""

    @property
    def aligned(self) -> bool:
        return self.layout == "aligned"

    @property
    def anchor(self) -> int | None:
        return self.stream.anchor if self.stream else None

    @property
    def headings(self) -> list[Heading]:
        """As printed, in a list of the caller's own."""
        return list(self._headings)

    @lazy
    def _headings(self) -> list[Heading]:
        return stacked(self.tiers)


@dataclass(frozen=True, eq=False)
class HeadedTable:
    index: int
    headings: list[Heading]
    lines: list[BodyLine]
    notes: tuple[Note, ...] = ()
    own_columns: int | None = None
    """Columns from here on were joined from another table."""
    has_own_ratings: bool = False
    """Whether both ratings were found before the other table was joined."""
    stray: tuple[Heading, ...] = ()
    """Headings that a converter parted from their columns."""

    @property
    def own(self) -> range:
        return range(len(self.headings))[: self.own_columns]

    @lazy
    def _cells(self) -> list[tuple[str, ...]]:
        rows = [[entry.cell.text if entry else "" for entry in line] for line in self.lines]
        return [tuple([row[at] for row in rows]) for at in range(len(self.headings))]

    def cells(self, column: int) -> tuple[str, ...]:
        """The column's text in every line, empty where the line has none."""
        return self._cells[column]

    def texts(self, column: int) -> tuple[str, ...]:
        return self._texts[column]

    @lazy
    def _texts(self) -> list[tuple[str, ...]]:
        return [tuple(filter(None, column)) for column in self._cells]

    @lazy
    def _figures(self) -> list[tuple[str, ...]]:
        numbers = [[parse_number(text) for text in column] for column in self._cells]
        usual = decimal_mark(number for column in numbers for number in column)
        return [
            settled(texts, own, decimal_mark(own) or usual) for texts, own in zip(self._cells, numbers, strict=True)
        ]

    def figures(self, column: int) -> tuple[str, ...]:
        """As `cells`, with `14,200` written in the one way that the table's other numbers allow."""
        return self._figures[column]

    def typical(self, column: int) -> float:
        """The median of a column of dimensions, or 0."""
        return median([value for text in self.texts(column) if (value := least_value(text))] or [0])


def settled(texts: tuple[str, ...], numbers: list[Number | None], mark: DecimalMark | None) -> tuple[str, ...]:
    if mark is None:
        return texts
    pairs = zip(texts, numbers, strict=True)
    return tuple(f"{number.value(mark):.4f}" if number and number.ambiguous else text for text, number in pairs)


def entries(row: Sequence[Cell]) -> BodyLine:
    return [
        Entry(cell, index, "merged" if cell.spanned else "printed") if plain(cell.text) else None
        for index, cell in enumerate(row)
    ]
