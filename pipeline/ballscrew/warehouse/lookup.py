"""The questions that the commands and the pages ask of the database."""

import re
from dataclasses import dataclass
from difflib import get_close_matches

from duckdb import DuckDBPyConnection as Connection

from ballscrew.errors import InputError
from ballscrew.text.normal import latin, plain
from ballscrew.warehouse.records import IN_LIST, Record, as_json, fetch, fetch_column
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import KINDS

MODEL_KEY = "regexp_replace(upper(replace(model, '×', 'X')), '[^\\pL\\pN]', '', 'g')"
"""`model_key` in SQL."""
WORST_FIRST = """list_position(['error', 'warning', 'info'], severity), row_id IS NOT NULL,
    catalog_id, source_page, source_line, flag_id"""


@dataclass(frozen=True)
class FlagFilter:
    """An empty tuple allows any value."""

    statuses: tuple[str, ...] = ()
    """Except that none means undecided, and leaves out info unless `severities` has it."""
    severities: tuple[str, ...] = ()
    catalogs: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()
    model: str | None = None
    """Part of a model code, spelt in any way. Flags on that product's whole table match too."""


def model_key(text: str) -> str:
    """A model code without what people type differently: case, spaces, punctuation and Cyrillic lookalikes."""
    return re.sub(r"[\W_]", "", spelt_model(text).replace("×", "X"))


def spelt_model(text: str) -> str:
    return "".join(latin(plain(text).upper()).split()).replace(",", ".")


def _named_products() -> str:
    named = (name for name, kind in KINDS.items() if "model" in kind.by_name)
    products = " UNION ALL ".join(f"SELECT '{name}' AS kind, product_id, vendor, model FROM {name}" for name in named)
    return f"(SELECT *, {MODEL_KEY} AS key FROM ({products}))"


def find_flags(con: Connection, wanted: FlagFilter) -> list[Record]:
    known = fetch_column(con, "SELECT catalog_id FROM catalogs ORDER BY ALL")
    if unknown := sorted(set(wanted.catalogs) - set(known)):
        near = get_close_matches(unknown[0], known, 5, 0)
        raise InputError(unknown[0], f"there is no such catalog; the nearest are {', '.join(near)}")
    where, parameters = flag_condition(wanted)
    return fetch(con, f"FROM flags WHERE {where} ORDER BY {WORST_FIRST}", parameters)


def flag_condition(wanted: FlagFilter) -> tuple[str, list[str]]:
    """A WHERE clause on `flags`, and its parameters."""
    allowed = {
        "status": wanted.statuses or (("open", "noted") if "info" in wanted.severities else ("open",)),
        "severity": wanted.severities,
        "catalog_id": wanted.catalogs,
        "rule": wanted.rules,
        "kind": wanted.kinds,
    }
    conditions = {f"{column} {IN_LIST}": as_json(values) for column, values in allowed.items() if values}
    if wanted.model:
        matching = (
            f"SELECT flag_id FROM product_flags JOIN {_named_products()} USING (product_id) WHERE contains(key, ?)"
        )
        conditions[f"flag_id IN ({matching})"] = model_key(wanted.model) or wanted.model
    return " AND ".join(conditions), list(conditions.values())


def flags_by_id(con: Connection, flag_ids: list[str]) -> dict[str, Record]:
    return {flag["flag_id"]: flag for flag in fetch(con, f"FROM flags WHERE flag_id {IN_LIST}", [as_json(flag_ids)])}


def find_products(con: Connection, text: str) -> list[tuple[Kind, Record]]:
    """The products of any kind with this model code or product_id. Punctuation counts only to break a tie."""
    query = f"FROM {_named_products()} WHERE key = ? OR product_id = ?"
    found = fetch(con, query, [model_key(text), text.strip()])
    found = [product for product in found if product["model"] == spelt_model(text)] or found
    ids = as_json(product["product_id"] for product in found)
    return [
        (kind, product)
        for kind in KINDS.values()
        if any(product["kind"] == kind.name for product in found)
        for product in fetch(
            con, f"FROM {kind.name} WHERE product_id {IN_LIST} ORDER BY {', '.join(kind.identity)}", [ids]
        )
    ]


def similar_models(con: Connection, text: str, limit: int = 8) -> list[str]:
    """Codes that contain the text or, failing that, resemble it."""
    key = model_key(text)
    models = dict(con.execute(f"SELECT key, min(model) FROM {_named_products()} GROUP BY ALL ORDER BY ALL").fetchall())
    containing = sorted((each for each in models if key and key in each), key=len)
    return [models[each] for each in containing[:limit] or get_close_matches(key, models, limit, 0.7)]


def count_changes(con: Connection, build_id: int, made_by: str) -> dict[str, int]:
    """Products or flags, by what happened to them."""
    query = """SELECT change, count(DISTINCT coalesce(flag_id, product_id)) FROM changes
        WHERE build_id = ? AND made_by = ? GROUP BY change ORDER BY starts_with(change, 'flag'), change"""
    return dict(con.execute(query, [build_id, made_by]).fetchall())


def lapsed_decisions(con: Connection) -> list[str]:
    """A line for each decision that is in force but does not apply, or not to all of its rows."""
    states = {"stale": "stale", "conflict": "conflicting", "applied": "partly stale"}
    return [
        f"{states[each['state']]} decision {each['decision_id']} "
        f"({each['action']} {each['model'] or each['rule'] or 'a table'} in {each['catalog_id']}, "
        f"by {each['decided_by']}): {each['state_reason']}"
        for each in fetch(con, "FROM decisions WHERE state_reason IS NOT NULL ORDER BY decided_at, decision_id")
    ]
