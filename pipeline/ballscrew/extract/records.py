"""Gives rows and tables their ids, and flattens them into the records of the database's tables."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ballscrew.extract.census.census import MissedTable
from ballscrew.extract.census.figures import Tally
from ballscrew.extract.census.models import UnreadCode
from ballscrew.extract.census.words import Spot
from ballscrew.extract.products.kind import derived
from ballscrew.extract.result import ExtractedRow, Note, TableReport, Value
from ballscrew.read.grid import Cell, Document, Grid, Unreadable
from ballscrew_checks.findings import Finding
from ballscrew_checks.kinds import KINDS

OutputRow = dict[str, object]
_NO_BOX = (None,) * 4
_RANK = {"error": 0, "warning": 1, "info": 2}


class Ledger:
    """Collects one catalog's records."""

    def __init__(self, catalog_id: str, vendor: str, document: Document, precision_means_ground: bool) -> None:
        self._later_origins = {"text"} if precision_means_ground else {"text", "inferred"}
        self.catalog_id, self.vendor, self.grids = catalog_id, vendor, document.grids
        names = ["source_tables", "source_values", "unread_codes", "unread_columns"]
        names += [kind.rows_table for kind in KINDS.values()]
        self.tables: dict[str, list[OutputRow]] = {name: [] for name in names}
        self.findings: list[Finding] = []
        self._pages = {line.line: line.page for line in document.lines if line.line and line.page}
        self._seen: Counter[str] = Counter()
        self.table_ids = [self._id([[cell.text for cell in row] for row in grid.rows]) for grid in self.grids]

    def _id(self, *parts: object) -> str:
        """Made from content and not from position, so that it survives moved lines."""
        key = ascii((self.catalog_id, *parts))
        self._seen[key] += 1
        return hashlib.sha256(f"{key}{self._seen[key]}".encode()).hexdigest()[:14]

    def _page_of(self, cell: Cell) -> int | None:
        return cell.page or self._pages.get(cell.line or 0)

    def _location(self, grid: Grid) -> OutputRow:
        cells = [cell for row in grid.rows for cell in row]
        lines = {cell.line for cell in cells if cell.line}
        pages = {cell.page for cell in cells} | set(map(self._pages.get, lines))
        return {
            "source_line": min(lines, default=None),
            "source_page": min(filter(None, pages), default=None),
            "source_sheet": grid.sheet,
            "source_file": grid.file,
            "source_last_line": max(lines, default=None),
        }

    def add_table(self, index: int, report: TableReport, tally: Tally | None = None) -> str:
        table_id = self.table_ids[index]
        self._add_report(table_id, self._location(self.grids[index]), report, tally or Tally())
        self._add_notes(report.notes, report.kind, table_id, None)
        return table_id

    def add_unreadable(self, lost: Unreadable) -> None:
        place: OutputRow = {"source_line": lost.line, "source_page": lost.page, "source_sheet": lost.sheet}
        place |= {"source_file": lost.file, "source_last_line": None}
        self._add_report(self._id("unreadable", lost.reason), place, TableReport("unread", reason=lost.reason), Tally())

    def add_missed(self, table: MissedTable, report: TableReport, tally: Tally) -> str:
        table_id = self._id("missed", [cell.text for column in tally.lost for cell in column.cells])
        self._add_report(table_id, _spot_record(table.first) | {"source_last_line": table.last.line}, report, tally)
        return table_id

    def add_unread_code(self, code: UnreadCode, table_id: str | None) -> None:
        record: OutputRow = {"catalog_id": self.catalog_id, "code": code.code, "table_id": table_id}
        self.tables["unread_codes"].append(record | _spot_record(code.spot))

    def _add_report(self, table_id: str, place: OutputRow, report: TableReport, tally: Tally) -> None:
        copied = ("title", "kind", "status", "reason", "has_models", "rows_found", "rows_read")
        self.tables["source_tables"].append(
            {"table_id": table_id, "catalog_id": self.catalog_id, **place}
            | {name: getattr(report, name) for name in copied}
            | {"unmapped_headings": list(report.unmapped), "taught_by": list(report.taught_by)}
            | {"figures_printed": tally.printed, "figures_read": tally.printed - tally.unread}
        )
        self.tables["unread_columns"] += [
            {"catalog_id": self.catalog_id, "table_id": table_id, "heading": column.heading, "sample": column.sample}
            | {
                "figures": len(column.cells),
                "source_page": self._page_of(column.cells[0]),
                "source_line": column.cells[0].line,
            }
            | {"in_published_rows": column.in_published_rows}
            for column in tally.lost
        ]

    def add_row(self, row: ExtractedRow) -> None:
        kind = KINDS[row.kind]
        values = dict(row.values)
        for name, number in derived(row.kind, {name: value.value for name, value in values.items()}).items():
            values.setdefault(name, Value(number, "derived"))
        row_id = self._id(row.kind, [self._as_identified(row, name) for name in kind.identity])
        record: OutputRow = {"row_id": row_id, "catalog_id": self.catalog_id, "table_id": self.table_ids[row.table]}
        record |= {"source_line": row.anchor.line, "source_page": self._page_of(row.anchor)}
        record |= {name: values[name].value if name in values else None for name in kind.by_name}
        record["vendor"] = self.vendor
        if row.attributes and "attributes" in kind.by_name:
            record["attributes"] = {name: value.value for name, value in row.attributes.items()}
        self.tables[kind.rows_table].append(record)
        named = {name: value for name, value in values.items() if name in kind.by_name}
        named |= {f"attributes.{name}": value for name, value in row.attributes.items()}
        named |= {f"unplaced.{self.table_ids[row.grid_of(value)][:4]}.{value.column}": value for value in row.unplaced}
        self.tables["source_values"] += self._sources(row_id, row, named)
        self._add_notes(row.notes, row.kind, self.table_ids[row.table], row_id)

    def _as_identified(self, row: ExtractedRow, name: str) -> object:
        """A process from the text, and peeling, were read only after rows had ids, and decisions name those."""
        if name not in row.values or row.values[name].origin in self._later_origins:
            return None
        value = row.values[name].value
        return None if (name, value) == ("process", "peeled") else value

    def _sources(self, row_id: str, row: ExtractedRow, values: Mapping[str, Value]) -> Iterator[OutputRow]:
        for name, value in values.items():
            cell, table = value.cell, row.grid_of(value)
            x0, top, x1, bottom = (cell and cell.box) or _NO_BOX
            yield {
                "row_id": row_id,
                "catalog_id": self.catalog_id,
                "field": name,
                "printed_text": cell and cell.text,
                "printed_unit": value.printed_unit,
                "heading": value.heading,
                "origin": value.origin,
                "table_id": self.table_ids[table],
                "source_line": cell and cell.line,
                "source_page": cell and self._page_of(cell),
                "source_sheet": self.grids[table].sheet,
                "source_file": self.grids[table].file,
                "source_column": value.column,
                "box_x0": x0,
                "box_top": top,
                "box_x1": x1,
                "box_bottom": bottom,
                "confidence": cell and cell.confidence,
            }

    def _add_notes(self, notes: Sequence[Note], kind: str | None, table_id: str, row_id: str | None) -> None:
        worst_first = sorted(notes, key=lambda note: _RANK[note.severity], reverse=True)
        for note in {(note.rule, note.field): note for note in worst_first}.values():
            where = (self.catalog_id, kind, table_id, row_id, note.field)
            self.findings.append(
                Finding(note.rule, note.severity, note.message, *where, note.printed_value, note.expected_value)
            )


def _spot_record(spot: Spot) -> OutputRow:
    return {f"source_{name}": value for name, value in spot._asdict().items()}
