"""What the tables that go with products share: rows that each name a product, under some lines of headings."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ballscrew.extract.design_tables.source import DesignGrid, RowsWithReport, at, filled, said_by, said_in
from ballscrew.extract.evidence import Criteria
from ballscrew.extract.parse.vocabulary import Meaning
from ballscrew.extract.result import ExtractedRow
from ballscrew.extract.structure.table import BodyLine, Entry
from ballscrew.quick import lazy


@dataclass(frozen=True)
class CodedRow:
    place: int
    """Among the lines of its grid."""
    line: list[Entry]
    codes: list[Entry]
    cells: list[Entry]
    """All but the codes. A text layer puts merged cells on lines of their own, after the first row that they cover."""


@dataclass(frozen=True)
class CodedTable:
    source: DesignGrid
    head: list[BodyLine]
    rows: list[CodedRow]

    @lazy
    def said(self) -> Meaning:
        return said_in(self.head)

    def headings_over(self, column: int) -> list[Entry]:
        return filled([at(line, column) for line in self.head])

    def said_over(self, column: int) -> Meaning:
        return said_by(self.headings_over(column))


RowsByKind = Mapping[str, Sequence[ExtractedRow]]


@dataclass(frozen=True, eq=False)
class Sort:
    """One sort of table that goes with products."""

    name: str
    read: Callable[[Sequence[CodedTable], RowsByKind], Iterable[RowsWithReport]]
    """Takes all of a file's tables of the sort, once its products are known."""
    find: Callable[[DesignGrid], CodedTable | None] = lambda _: None
    signs: Criteria[CodedTable] = field(default_factory=Criteria)


def coded_table(source: DesignGrid, is_code: Callable[[str], object], reach: int | None = None) -> CodedTable | None:
    """None if no line has such a code among its first `reach` cells."""
    if not (coded := set(filter(is_code, source.texts))):
        return None
    rows: list[CodedRow] = []
    for place, line in enumerate(source.filled_lines):
        if codes := [entry for entry in line[:reach] if entry.cell.text in coded]:
            rows.append(CodedRow(place, line, codes, [entry for entry in line if entry.cell.text not in coded]))
        elif rows and not source.aligned:
            rows[-1].cells.extend(line)
    return CodedTable(source, source.lines[: rows[0].place], rows) if rows else None
