"""The past of the products, told by `changes`. A build's state is the one that it published, before any review."""

import json
from collections.abc import Iterator, Sequence

from duckdb import DuckDBPyConnection as Connection

from ballscrew.warehouse.lookup import MODEL_KEY, model_key
from ballscrew.warehouse.records import IN_LIST, Record, as_json, as_text, fetch
from ballscrew.warehouse.tables import CHANGES
from ballscrew_checks.kinds import KINDS

_AFTER = "(build_id, step) > (?, 0)"
_SUBJECT = ("kind", "vendor", "model", "product_id", "flag_id", "rule", "catalog_id")
_Texts = dict[str, str | None]


def changes_between(con: Connection, first: int, second: int) -> list[Record]:
    """What turns the one build into the other, as rows of `changes`. Build 0 is an empty database."""
    earlier, later = sorted((first, second))
    log = fetch(con, f"FROM changes WHERE {_AFTER} ORDER BY build_id DESC, step DESC", [earlier])
    is_between = [(change["build_id"], change["step"]) <= (later, 0) for change in log]
    after_both, between = log[: is_between.count(False)], log[is_between.count(False) :]
    products = _products_now(con, log)
    _undo(products, after_both)
    at_later = {product_id: dict(values) for product_id, values in products.items()}
    _undo(products, between)
    before, after = (products, at_later) if first <= second else (at_later, products)
    found = [*_product_changes(between, before, after), *_flag_changes(between, is_forward=first <= second)]
    order = CHANGES.order.split(", ")[2:]
    found.sort(key=lambda change: [change.get(name) or "" for name in order])
    return [dict.fromkeys(CHANGES.columns) | change | {"build_id": second} for change in found]


def past_of(con: Connection, product_id: str) -> list[Record]:
    """Oldest first, from when it was added."""
    query = """SELECT build_id, built_at, made_by, change, field, if(change = 'changed', old_value, NULL) AS old_value,
        new_value FROM changes JOIN builds USING (build_id) WHERE product_id = ? AND flag_id IS NULL
        ORDER BY build_id, step, field"""
    return fetch(con, query, [product_id])


def removed_products(con: Connection, text: str) -> list[Record]:
    """Those with this model code or product_id that are gone, as they last were, with `table` and `removed_in`."""
    query = f"""FROM changes WHERE change IN ('added', 'removed') AND ({MODEL_KEY} = ? OR product_id = ?)
        QUALIFY row_number() OVER (PARTITION BY product_id ORDER BY build_id DESC, step DESC) = 1
            AND change = 'removed' ORDER BY kind, vendor, model, product_id"""
    return [
        {"table": change["kind"], **json.loads(change["old_value"]), "removed_in": change["build_id"]}
        for change in fetch(con, query, [model_key(text), text.strip()])
    ]


def _products_now(con: Connection, log: Sequence[Record]) -> dict[str, _Texts]:
    ids = as_json({change["product_id"] for change in log if not change["flag_id"]})
    kinds = {change["kind"] for change in log} & KINDS.keys()
    rows = (row for kind in sorted(kinds) for row in fetch(con, f"FROM {kind} WHERE product_id {IN_LIST}", [ids]))
    return {row["product_id"]: _as_texts(row) for row in rows}


def _as_texts(row: Record) -> _Texts:
    """As `changes` has single values. Of what is no value of the catalog, only the status is followed."""
    if isinstance(attributes := row.get("attributes"), dict):
        row = row | {"attributes": json.dumps(attributes, ensure_ascii=False, separators=(",", ":"))}
    followed = {name: value for name, value in row.items() if name not in ("row_ids", "checked", "verified")}
    return {
        name: as_text(value) for name, value in (followed | {"discontinued": bool(row.get("discontinued"))}).items()
    }


def _undo(products: dict[str, _Texts], newest_first: Sequence[Record]) -> None:
    for change in newest_first:
        if change["change"] == "added":
            products.pop(change["product_id"], None)
        elif change["change"] == "removed":
            products[change["product_id"]] = _as_texts(json.loads(change["old_value"]))
        elif change["change"] == "changed" and change["product_id"] in products:
            products[change["product_id"]][change["field"]] = change["old_value"]


def _product_changes(log: Sequence[Record], before: dict[str, _Texts], after: dict[str, _Texts]) -> Iterator[Record]:
    for product_id, change in {each["product_id"]: each for each in log if not each["flag_id"]}.items():
        subject, old, new = {name: change[name] for name in _SUBJECT}, before.get(product_id), after.get(product_id)
        if old and new:
            for name in (name for name in old | new if old.get(name) != new.get(name)):
                yield subject | {
                    "change": "changed",
                    "field": name,
                    "old_value": old.get(name),
                    "new_value": new.get(name),
                }
        elif old:
            yield subject | {"change": "removed", "old_value": json.dumps(old, ensure_ascii=False)}
        elif new:
            yield subject | {"change": "added"}


def _flag_changes(newest_first: Sequence[Record], is_forward: bool) -> Iterator[Record]:
    oldest = {change["flag_id"]: change for change in newest_first if change["flag_id"]}
    newest = {change["flag_id"]: change for change in reversed(newest_first)}
    for flag_id, change in oldest.items():
        old, new = (change["old_value"], newest[flag_id]["new_value"])[:: 1 if is_forward else -1]
        if (old == "open") != (new == "open"):
            happened = {"change": "flag_opened" if new == "open" else "flag_closed", "old_value": old, "new_value": new}
            yield {name: change[name] for name in (*_SUBJECT, "field")} | happened
