"""What a decision was made on, and whether the catalogs still print it."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations
from typing import Any

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.decision_log import ATTRIBUTE, Decision, Scalar
from ballscrew.warehouse.editions import product_id_sql
from ballscrew.warehouse.records import IN_LIST, Record, as_json, as_text, fetch, text_sql
from ballscrew_checks.fields import Kind

_READ_LATER = (
    ("dn_limit", "dn_speed_rpm"), ("process",), ("preloaded",), ("nut_mass_kg", "shaft_mass_kg_per_m"),
    ("width_mm", "height_mm", "length_mm"),
)  # fmt: skip
SubjectKey = tuple[str | None, str | None]
"""The table_id and row_id of a flag or a decision."""


class PrintedRow(dict[str, Any]):
    """Has each attribute too, as `attributes.` and its heading."""

    def __missing__(self, name: str) -> str | None:
        if not name.startswith(ATTRIBUTE):
            raise KeyError(name)
        text: str | None = json.loads(self.get("attributes") or "{}").get(name.removeprefix(ATTRIBUTE))
        return text


@dataclass(frozen=True)
class Subject:
    """The printed rows that a flag is about."""

    rows: Sequence[Record] = ()
    """The flagged row, or every row of the flagged table."""
    siblings: Sequence[Record] = ()
    """Every row of the products that those rows print, themselves included."""


def label_sql(kind: Kind) -> str:
    """The model, or for a row of a design table the values that identify it."""
    if "model" in kind.by_name:
        return "order_code" if "order_code" in kind.by_name else "model"
    values = (text_sql(name, kind.by_name[name].type) for name in kind.identity[1:])
    return f"concat_ws(' ', {', '.join(values)})"


def named_fields(kind: Kind | None, field: str | None) -> list[str]:
    """The product columns in a flag's `field`, which may list several."""
    return [name for name in map(str.strip, (field or "").split(",")) if kind and name in kind.by_name]


def same(first: object, second: object) -> bool:
    return as_text(first) == as_text(second)


def find_subjects(con: Connection, kind: Kind, places: Iterable[SubjectKey]) -> dict[SubjectKey, Subject]:
    wanted = set(places)
    if not wanted:
        return {}
    members = defaultdict(list)
    query = f"SELECT table_id, row_id FROM internal.table_rows WHERE table_id {IN_LIST} ORDER BY row_id"
    whole_tables = [table for table, row in wanted if table and not row]
    for member in fetch(con, query, [as_json(whole_tables)]) if whole_tables else ():
        members[member["table_id"]].append(member["row_id"])
    row_ids = {place: [place[1]] if place[1] else members[place[0]] for place in wanted}
    match = " AND ".join(f"printed.{name} IS NOT DISTINCT FROM flagged.{name}" for name in kind.identity)
    found = fetch(
        con,
        f"""SELECT *, {product_id_sql(kind)} AS product_id FROM {kind.rows_table} AS printed
            SEMI JOIN (FROM {kind.rows_table} WHERE row_id {IN_LIST}) AS flagged ON {match} ORDER BY row_id""",
        [as_json(row_id for listed in row_ids.values() for row_id in listed)],
    )
    rows: list[Record] = [PrintedRow(row) for row in found]
    by_id = {row["row_id"]: row for row in rows}
    by_product = group_by_product(rows)

    def subject(listed: list[str]) -> Subject:
        own = [by_id[row_id] for row_id in listed if row_id in by_id]
        return Subject(own, [row for product_id in group_by_product(own) for row in by_product[product_id]])

    return {place: subject(listed) for place, listed in row_ids.items()}


def group_by_product(rows: Iterable[Record]) -> dict[str, list[Record]]:
    products = defaultdict(list)
    for row in rows:
        products[row["product_id"]].append(row)
    return products


def printed_values(subject: Subject, names: Iterable[str]) -> tuple[Record, dict[str, list[Scalar]]]:
    """The flagged row's values, and the different ones that its product's other rows print."""
    printed = {name: subject.rows[0][name] for name in names}
    others = {
        name: sorted({row[name] for row in subject.siblings if row[name] is not None and not same(row[name], value)})
        for name, value in printed.items()
    }
    return printed, {name: values for name, values in others.items() if values}


def digest_rows(kind: Kind, field: str | None, subject: Subject, without: Collection[str] = ()) -> str:
    """Ignores where the rows stand, and the fields that came after the first release."""
    names = sorted({*(named_fields(kind, field) or (each.name for each in kind.first_fields))} - {*without})
    rows = ([(name, as_text(row[name])) for name in names if row[name] is not None] for row in subject.rows)
    return digest_of(sorted(rows))


def _still_holds(kind: Kind, decision: Decision, subject: Subject) -> bool:
    """A decision of the first release may have been made while some facts were not read yet."""
    unread = (chain(*groups) for count in range(len(_READ_LATER) + 1) for groups in combinations(_READ_LATER, count))
    return any(decision.digest == digest_rows(kind, decision.field, subject, set(names)) for names in unread)


def digest_flag(flag: Record) -> str:
    """For a flag that touches no rows."""
    return digest_of([flag["rule"], flag["printed_value"]])


def digest_of(data: object) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:16]


def why_stale(kind: Kind, decision: Decision, subject: Subject) -> str | None:
    if not subject.rows:
        return f"its {'row' if decision.row_id else 'table'} is no longer in the catalog"
    if decision.digest and not _still_holds(kind, decision, subject):
        return f"values in its {'row' if decision.row_id else 'table'} have changed"
    printed, also_printed = printed_values(subject, decision.printed)
    for name, was in decision.printed.items():
        if not same(was, printed[name]):
            return f"{name} was {as_text(was) or 'empty'} and is now {as_text(printed[name]) or 'empty'}"
        for value in also_printed.get(name, ()):
            if not any(same(value, seen) for seen in decision.also_printed.get(name, ())):
                return f"another row of the product now gives {name} as {as_text(value)}"
    return None
