"""The rows of a rebuilt table and of its siblings, as one kind of product: their columns and their sizes."""

from dataclasses import dataclass
from math import isclose

from ballscrew.extract.matching.sizes import Sizes, code_size, credible
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.parse.numbers import decimal_mark, parse_number
from ballscrew.extract.specs import BUSHINGS, KindSpec, trade_kind
from ballscrew.extract.streams.rating_columns import Column
from ballscrew.extract.structure.table import Stack, Stream, settled
from ballscrew.quick import lazy

_SIXTEENTH_MM = 25.4 / 16
_SIZE_COLUMNS = 3
_MOST = 0.75
_WIDEST_SUMMARY = 5


@dataclass(frozen=True, eq=False)
class Pooled:
    """Equal for all siblings, so that their headings are found once."""

    stream: Stream
    kind: KindSpec
    typical_size: float | None
    """Of the table that this one faces, where nothing pairs their rows yet."""

    def __hash__(self) -> int:
        return hash((self.stream.siblings, self.kind, self.typical_size))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pooled) and hash(self) == hash(other)

    @lazy
    def columns(self) -> list[Column]:
        """The first model's cells, with `14,200` written in the one way that the other numbers allow."""
        texts = [
            tuple(cell.text.split("\n")[0] for cell in each) for each in zip(*self.stream.siblings.rows, strict=True)
        ]
        numbers = [list(map(parse_number, column)) for column in texts]
        usual = decimal_mark(number for column in numbers for number in column)
        return [settled(column, own, decimal_mark(own) or usual) for column, own in zip(texts, numbers, strict=True)]

    @lazy
    def models(self) -> Column:
        anchor = self.stream.anchor
        return self.columns[anchor] if anchor is not None else ("",) * len(self.stream.siblings.rows)

    @lazy
    def is_of_a_trade_series(self) -> bool:
        return trade_kind(codes.first_model(self.models[0])) == self.kind.name

    @lazy
    def height(self) -> int:
        """How many models every row has at least. Only then can a field have a column for each."""
        anchor = self.stream.anchor
        cells = [row[anchor] for row in self.stream.siblings.rows] if anchor is not None else []
        return min((len(cell.parts) if isinstance(cell, Stack) else 1 for cell in cells), default=1)

    @lazy
    def packed(self) -> int | None:
        """The column of a screw's sizes such as `16 x 5R x 3 - 4`."""
        for at, column in enumerate(self.columns[:_SIZE_COLUMNS] if "packed_size" in self.kind.fields else ()):
            sizes = [codes.packed_size(text) for text in column if text]
            if sizes and all(sizes) and 2 * sum(size.is_common for size in sizes if size) > len(sizes):
                return at
        return None

    @lazy
    def screws(self) -> list[codes.Size | None]:
        if self.packed is not None:
            return list(map(codes.packed_size, self.columns[self.packed]))
        return [codes.size_in(text) if self.kind.has_coded_columns else None for text in self.models]

    @lazy
    def sizes(self) -> Sizes:
        if self.packed is not None:
            return [size.diameter if size else None for size in self.screws]
        coded = credible([code_size(self.kind, text) for text in self.models])
        if self.kind.name != BUSHINGS:
            return coded if any(coded) else [self.typical_size] * len(coded)
        # A bushing's code counts millimetres or sixteenths of an inch.
        options = (coded, [size and size * _SIXTEENTH_MM for size in coded])
        borne_out = (sizes for sizes in options if any(holds(column, sizes) for column in self.columns))
        is_a_summary = len(self.columns) <= _WIDEST_SUMMARY
        return next(borne_out, coded if is_a_summary or self.is_of_a_trade_series else [None] * len(coded))

    def is_stack(self, first: int) -> bool:
        """Whether the columns from this one on could hold a value for each model: none stand on one line."""
        spans = (row[first : first + self.height] for row in self.stream.siblings.rows)
        lines = ([cell.line for cell in span if cell.text] for span in spans)
        return 1 < self.height <= len(self.columns) - first and all(len(set(own)) == len(own) for own in lines)


def holds(column: Column, sizes: Sizes, undersize: float = 0.005) -> bool:
    """Whether a column's cells are, for the most part, the sizes of their rows."""
    rows = [(least_value(text) or 0, size) for text, size in zip(column, sizes, strict=True) if text and size]
    agreeing = sum(isclose(value, size, rel_tol=undersize) and value <= size * 1.005 for value, size in rows)
    return bool(rows) and agreeing >= _MOST * len(rows)
