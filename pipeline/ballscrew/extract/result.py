"""What extraction returns for one catalog."""

from collections.abc import Mapping
from dataclasses import field

from ballscrew.columns import Origin, TableStatus
from ballscrew.quick import record
from ballscrew.read.grid import Cell
from ballscrew_checks.findings import Finding, Severity

Scalar = float | str | bool


@record
class Value:
    """One field of one row, in the field's own unit, with where it came from."""

    value: Scalar
    origin: Origin
    cell: Cell | None = None
    printed_unit: str | None = None
    heading: str | None = None
    column: int | None = None
    """The cell's place in its printed row, from 1."""
    table: int | None = None
    """Index of the cell's grid in the document."""


@record
class Note:
    """A repair, an assumption or a doubt from reading. It becomes a finding once rows and tables have ids."""

    rule: str
    severity: Severity
    message: str
    field: str | None = None
    printed_value: float | str | None = None
    expected_value: float | str | None = None


@record
class ExtractedRow:
    kind: str
    table: int
    anchor: Cell
    """The cell that locates the row: its model, where it has one."""
    values: Mapping[str, Value]
    attributes: Mapping[str, Value] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    unplaced: tuple[Value, ...] = ()
    """Cells whose headings are not certain. They are kept as source values, and published nowhere."""

    def get(self, name: str) -> Scalar | None:
        found = self.values.get(name)
        return None if found is None else found.value

    def grid_of(self, value: Value) -> int:
        return self.table if value.table is None else value.table

    def number(self, name: str) -> float | None:
        value = self.get(name)
        return value if isinstance(value, float) else None


@record
class TableReport:
    """What became of one grid.

    `joined` gave its values to another table's rows, `skipped` holds no products, and `unread` seems to but
    could not be read.
    """

    status: TableStatus
    kind: str | None = None
    reason: str | None = None
    rows_found: int = 0
    rows_read: int = 0
    has_models: bool = False
    title: str | None = None
    unmapped: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    taught_by: tuple[str, ...] = ()


@record
class Extraction:
    """One catalog as plain records, keyed by the name of the DuckDB table that they belong in.

    `tables` has `catalogs`, `source_tables`, `source_values`, `unread_codes`, `unread_columns` and the rows table of
    every kind.
    """

    catalog_id: str
    tables: Mapping[str, list[dict[str, object]]]
    findings: tuple[Finding, ...]
    evidence: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Why each table was read as it was, by table_id. Only on request."""
