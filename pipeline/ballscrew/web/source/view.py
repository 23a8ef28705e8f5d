"""Gather what a page shows of one source table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from urllib.parse import quote, urlencode

from duckdb import DuckDBPyConnection as Connection

from ballscrew.errors import InputError
from ballscrew.read.files import decode_file, read_file
from ballscrew.read.forms import Form, form_of
from ballscrew.read.grid import Document, ReadOptions
from ballscrew.read.layout.geometry import turned
from ballscrew.warehouse.records import Record, fetch
from ballscrew.web.source import picture
from ballscrew.web.source.excerpt import Excerpt, excerpt, excerpt_as_read, find_grid
from ballscrew.web.source.values import CatalogFile, Mark, SourceValue, catalog_file, values_of_row, values_of_table

_MOST_LINES, _MOST_CHARACTERS = 300, 400


@dataclass(frozen=True)
class SourceView:
    table: Record
    mark: Mark
    location: Record
    """The `source_line`, `source_page` and `source_sheet` of the marked cell."""
    value: SourceValue | None = None
    """The first marked value."""
    excerpt: Excerpt | None = None
    pictured: bool = False
    text: Sequence[tuple[int, str]] = ()
    """The table's lines as the file has them."""
    problem: str | None = None
    values: Sequence[SourceValue] = ()
    """Those of the rows shown that have cells of their own."""

    def url(self, suffix: str = "", **more: object) -> str:
        query = {"row": self.mark.row_id, "field": ",".join(self.mark.fields), **more}
        return f"/tables/{quote(self.table['table_id'], '')}{suffix}?{urlencode({k: v for k, v in query.items() if v})}"


def view_source(con: Connection, folder: Path | None, table_id: str, mark: Mark, reach: int) -> SourceView | None:
    """`reach` rows on either side of the mark. A value from a facing page is shown in that page's table."""
    if not (located := _locate(con, table_id, mark, reach)):
        return None
    view, values = located
    table, line = view.table, view.location["source_line"]

    def as_read(rows: int = reach) -> Excerpt | None:
        return excerpt_as_read(in_reading_order(values), view.mark, rows) if values else None

    try:
        file = catalog_file(con, table, folder)
        if file.has_pages:
            # The picture shows the neighbours; this adds the headings in English.
            return replace(view, excerpt=as_read(1), pictured=True)
        grid = find_grid(_document(file), values, table["source_sheet"], line)
        text = _text_lines(file, table, line) if form_of(file.path) == Form.TEXT and not table["source_sheet"] else ()
    except InputError as error:
        return replace(view, excerpt=as_read(), problem=f"{Path(error.file).name} cannot be shown: {error.cause}.")
    shown = excerpt(grid, values, view.mark, reach) if grid else None
    if shown is None or _is_scattered(shown, view, values):
        shown = as_read()
    return replace(view, excerpt=shown, text=text)


def draw_source(con: Connection, folder: Path | None, table_id: str, mark: Mark, *, whole: bool) -> bytes | None:
    if not (located := _locate(con, table_id, mark, 0)):
        return None
    view, values = located
    file = catalog_file(con, view.table, folder)
    if not file.has_pages:
        return None
    page = view.location["source_page"] or 1
    return picture.draw(file, page, [value for value in values if (value.page or 1) == page], view.mark, whole=whole)


def _locate(con: Connection, table_id: str, mark: Mark, reach: int) -> tuple[SourceView, list[SourceValue]] | None:
    if not (table := _table(con, table_id)):
        return None
    in_row = values_of_row(con, table["catalog_id"], mark.row_id) if mark.row_id else []
    first = next(filter(mark.covers, in_row), None)
    if first and first.origin == "code":
        mark = replace(mark, fields=(*mark.fields, "model"))
    anchor = next((value for value in in_row if mark.covers(value) and value.has_own_cell), None)
    location = table
    if anchor and anchor.table_id:
        table = _table(con, anchor.table_id) or table
    own = [value for value in in_row if value.table_id == table_id and value.has_own_cell and value.origin != "merged"]
    if anchor := anchor or max(own, key=lambda value: sum(each.line == value.line for each in own), default=None):
        location = anchor.location
    # Twice the rows shown, since those on one side may lie further apart than those on the other.
    rows = 2 * (2 * reach + 1)
    values = [value for value in values_of_table(con, table, location["source_line"], rows) if value.has_own_cell]
    value = first or next(filter(mark.covers, values), None)
    return SourceView(table, mark, location, value, values=values), values


def _is_scattered(shown: Excerpt, view: SourceView, values: list[SourceValue]) -> bool:
    """A row that a conversion has strewn over many lines is easier to judge put together again."""
    lost = (
        view.value and view.value.has_own_cell and not any(marked for line in shown.lines for _, marked in line.cells)
    )
    lines = {value.line for value in values if value.row_id == view.mark.row_id and value.origin != "merged"}
    return bool(lost) or (shown.realigned and len(lines) > 2)


def in_reading_order(values: Sequence[SourceValue]) -> list[SourceValue]:
    """A merged cell starts above its row, so it may not be what places the row."""
    turns = picture.quarter_turns(values)
    return sorted(
        values,
        key=lambda v: (v.origin == "merged", v.page or 0, v.line or 0, turned(v.box, turns)[1] if v.box else 0),
    )


def _table(con: Connection, table_id: str) -> Record | None:
    query = "SELECT source_tables.*, file_name, edition FROM source_tables JOIN catalogs USING (catalog_id)"
    return next(iter(fetch(con, f"{query} WHERE table_id = ?", [table_id])), None)


def _text_lines(file: CatalogFile, table: Record, line: int | None) -> list[tuple[int, str]]:
    if not line:
        return []
    lines = _lines(file)
    first = max(1, (table["source_line"] or line) - 3, line - _MOST_LINES // 2)
    last = min(len(lines), (table["source_last_line"] or line + 20) + 1, first + _MOST_LINES)
    return [(number, lines[number - 1][:_MOST_CHARACTERS]) for number in range(first, last + 1)]


@lru_cache(maxsize=8)
def _document(file: CatalogFile) -> Document:
    return read_file(file.path, ReadOptions(encoding=file.encoding))


@lru_cache(maxsize=8)
def _lines(file: CatalogFile) -> list[str]:
    return decode_file(file.path, file.encoding).text.split("\n")
