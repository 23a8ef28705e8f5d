"""The rows of one source table as they are published, laid out to be compared with the source and edited."""

import json
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.added_rows import ADDED
from ballscrew.curate.decision_log import ATTRIBUTE
from ballscrew.curate.derived import DERIVED_FIELDS
from ballscrew.curate.evidence import PrintedRow, same
from ballscrew.curate.recheck import with_corrections
from ballscrew.extract.specs import DYNAMIC, STATIC
from ballscrew.warehouse.records import IN_LIST, Record, as_json, as_text, fetch
from ballscrew.web.display import Units, bare, label
from ballscrew.web.source.values import SourceValue, cell_link, values_of_rows
from ballscrew.web.source.view import in_reading_order
from ballscrew_checks.fields import Kind
from ballscrew_checks.identity import series_outside_code
from ballscrew_checks.kinds import KINDS

REACH = 100
"""Rows shown on either side of the chosen one."""
_EVERY_ROW = " UNION ALL ".join(
    f"SELECT '{name}' AS kind, row_id, source_page, source_line FROM {kind.rows_table}" for name, kind in KINDS.items()
)


@dataclass(frozen=True)
class SheetColumn:
    name: str
    units: Units

    @property
    def title(self) -> str:
        return self.name.removeprefix(ATTRIBUTE) if self.name.startswith(ATTRIBUTE) else label(self.name)

    @property
    def unit(self) -> str:
        """The vendor's, so that the figures are those of the source."""
        return next(iter(self.units.names), "")

    def text(self, value: object) -> str:
        return self.units.for_input(value) if self.units.ours else bare(value)


@dataclass(frozen=True)
class Box:
    """One value of one row."""

    column: SheetColumn
    text: str
    link: str = ""
    seen: str = ""
    was: str | None = None
    """What was read, if it has been corrected."""
    flags: Sequence[Record] = ()
    is_unguarded: bool = False
    """No rule could compare it with anything."""


@dataclass(frozen=True)
class SheetRow:
    row_id: str
    name: str
    boxes: Sequence[Box]
    state: str = ""
    """verified, removed or added."""
    removed_by: str | None = None


@dataclass(frozen=True)
class EditSheet:
    kind: Kind
    columns: Sequence[SheetColumn]
    rows: Sequence[SheetRow]


@dataclass(frozen=True)
class Window:
    """The stretch of a long table that is shown."""

    members: Sequence[Record]
    first: int
    total: int
    earlier: str | None
    later: str | None
    """The rows to centre the next stretches on."""


def window_of(con: Connection, table_id: str, row_id: str | None) -> Window:
    query = f"""FROM ({_EVERY_ROW}) SEMI JOIN (FROM internal.table_rows WHERE table_id = ?) USING (row_id)
        ORDER BY starts_with(row_id, '{ADDED}'), source_page, source_line, row_id"""
    members = fetch(con, query, [table_id])
    ids = [member["row_id"] for member in members]
    first = max(0, min((ids.index(row_id) if row_id in ids else 0) - REACH, len(ids) - 2 * REACH - 1))
    end = first + 2 * REACH + 1
    earlier = ids[max(0, first - REACH - 1)] if first else None
    return Window(
        members[first:end], first, len(ids), earlier, ids[min(end + REACH, len(ids) - 1)] if ids[end:] else None
    )


def sheets_of(con: Connection, table: Record, window: Window, every_field: bool) -> list[EditSheet]:
    """One for each kind of row."""
    ids = as_json(member["row_id"] for member in window.members)
    values = values_of_rows(con, table["catalog_id"], ids)
    flags = defaultdict(list)
    query = f"""FROM (SELECT *, unnest([row_id] || coalesce(other_row_ids, [])) AS place FROM flags)
        WHERE status = 'open' AND place {IN_LIST} ORDER BY severity, flag_id"""
    for flag in fetch(con, query, [ids]):
        for name in (flag["field"] or "model").split(","):
            flags[flag["place"], name].append(flag)
    query = f"SELECT row_id, field FROM value_checks WHERE catalog_id = ? AND NOT guarded AND row_id {IN_LIST}"
    unguarded = set(con.execute(query, [table["catalog_id"], ids]).fetchall())
    query = f"""SELECT row_id, action, decision_id FROM decisions
            WHERE action IN ('add', 'remove') AND state = 'applied' AND row_id {IN_LIST}
        UNION ALL SELECT row_id, 'verify', NULL FROM verified_rows WHERE row_id {IN_LIST}"""
    done = {(row_id, action): decision for row_id, action, decision in con.execute(query, [ids, ids]).fetchall()}
    places = {row_id: at for at, row_id in enumerate(dict.fromkeys(each.row_id for each in in_reading_order(values)))}
    sheets = []
    for kind in (KINDS[name] for name in dict.fromkeys(member["kind"] for member in window.members)):
        printed = [PrintedRow(row) for row in fetch(con, f"FROM {kind.rows_table} WHERE row_id {IN_LIST}", [ids])]
        printed.sort(key=lambda row: (places.get(row["row_id"], len(places)), row.get("model") or ""))
        current = with_corrections(con, kind, printed)
        columns = columns_for(kind, [*printed, *current.values()], values, every_field, _corrected(printed, current))
        sheets.append(
            EditSheet(
                kind, columns, [_row(row, current[row["row_id"]], columns, flags, done, unguarded) for row in printed]
            )
        )
    return sheets


def columns_for(
    kind: Kind, rows: Sequence[Record], values: Iterable[SourceValue], every_field: bool, also: Iterable[str] = ()
) -> list[SheetColumn]:
    """The model, then the printed columns in their order. With no rows, those that a new row needs."""
    own = {row["row_id"] for row in rows}
    places, units = defaultdict(list), defaultdict[str, Counter[str]](Counter)
    for value in (value for value in values if value.row_id in own):
        places[value.field].append(value.column or 0)
        units[value.field].update([value.unit] if value.unit else [])
    editable = [field.name for field in kind.fields if field.type != "JSON" and field.name != "vendor"]
    attributes = dict.fromkeys(ATTRIBUTE + name for row in rows for name in _attributes(row))
    naming = ["model", "order_code", *(["variant"] if any(row.get("variant") for row in rows) else [])]
    naming += ["series"] * any(series_outside_code(row.get("model"), row.get("series")) for row in rows)
    needed = [field.name for field in kind.fields if field.required] + [DYNAMIC, STATIC]
    printed = sorted(places, key=lambda name: median(places[name]))
    wanted = [*naming, *printed, *attributes, *also, *(() if places else needed), *(editable if every_field else ())]
    return [
        SheetColumn(
            name,
            Units(
                getattr(kind.by_name.get(name), "unit", None),
                max(units[name], key=units[name].__getitem__, default=None),
            ),
        )
        for name in dict.fromkeys(wanted)
        if name in editable or name in attributes
    ]


def _attributes(row: Record) -> Iterable[str]:
    stored = row.get("attributes") or {}
    return json.loads(stored) if isinstance(stored, str) else stored


def _corrected(printed: Sequence[Record], current: Mapping[str, Record]) -> list[str]:
    changed = (name for row in printed for name, value in current[row["row_id"]].items() if value != row[name])
    return [name for name in changed if name not in DERIVED_FIELDS and not name.startswith("code_")]


def _row(
    printed: Record,
    current: Record,
    columns: Sequence[SheetColumn],
    flags: Mapping[tuple[str, str], Sequence[Record]],
    done: Mapping[tuple[str, str], str | None],
    unguarded: Container[tuple[str, str]],
) -> SheetRow:
    row_id = printed["row_id"]
    boxes = [
        Box(
            column,
            column.text(current[column.name]),
            cell_link(row_id, column.name),
            as_text(current[column.name]) or "",
            None if same(printed[column.name], current[column.name]) else column.text(printed[column.name]),
            flags.get((row_id, column.name), ()),
            (row_id, column.name) in unguarded,
        )
        for column in columns
    ]
    states = {"remove": "removed", "verify": "verified", "add": "added"}
    state = next((state for action, state in states.items() if (row_id, action) in done), "")
    name = current.get("order_code") or current.get("model") or "This row"
    return SheetRow(row_id, name, boxes, state, done.get((row_id, "remove")))
