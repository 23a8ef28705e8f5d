"""A sheet as every format gives it: its values, and what decides how they look."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO

from lxml import etree
from lxml.etree import _Element

CellAddress = tuple[int, int]
"""Row and column, from 1."""


@dataclass(frozen=True)
class Run:
    """A part of a cell's text in one font."""

    text: str
    is_raised: bool = False
    is_struck: bool | None = None
    """None where the cell's font holds."""


@dataclass
class Sheet:
    name: str
    is_hidden: bool = False
    values: dict[CellAddress, object] = field(default_factory=dict)
    formats: dict[CellAddress, str] = field(default_factory=dict)
    """Number formats, in Excel's notation."""
    runs: dict[CellAddress, Sequence[Run]] = field(default_factory=dict)
    """The text of the cells whose parts differ in their font."""
    struck: set[CellAddress] = field(default_factory=set)
    """The cells whose own font strikes out."""
    strikes_by_rule: bool = False
    """Whether a conditional format strikes out, which only a spreadsheet can work out."""
    unsaved: dict[CellAddress, str] = field(default_factory=dict)
    """Formulas that a script wrote and no spreadsheet has calculated."""
    merges: list[tuple[CellAddress, CellAddress]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    has_pictures: bool = False
    extent: CellAddress = (0, 0)
    """The last row and the last column that hold a value."""

    def reach(self, row: int, column: int) -> None:
        if row > self.extent[0] or column > self.extent[1]:
            self.extent = max(row, self.extent[0]), max(column, self.extent[1])


def elements(stream: IO[bytes], *names: str) -> Iterator[tuple[str, _Element]]:
    """Each element of these names in any namespace, once it has ended. It is emptied afterwards."""
    tags = [f"{{*}}{name}" for name in names]
    for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False, no_network=True):
        yield local_name(element), element
        element.clear()


def local_name(element: _Element) -> str:
    return str(element.tag).rpartition("}")[2]


def attributes(element: _Element | None) -> dict[str, str]:
    """By their names without a namespace."""
    return {} if element is None else {name.rpartition("}")[2]: value for name, value in element.items()}
