"""One product: each value with its sources and history, and what goes with it."""

import json
from collections import defaultdict
from dataclasses import dataclass

from fastapi import APIRouter, Response

from ballscrew.curate.decision_log import ATTRIBUTE
from ballscrew.sizing.replacements import replacements_for
from ballscrew.warehouse.lookup import WORST_FIRST
from ballscrew.warehouse.provenance import caveat_of
from ballscrew.warehouse.records import IN_LIST, Record, as_json
from ballscrew.web.site import DECISIONS, Visit, found
from ballscrew.web.source.values import SourceValue, values_of_row
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.kinds.ball_screws import BALL_SCREWS

router = APIRouter()


@dataclass(frozen=True)
class _Entry:
    name: str
    value: object
    description: str
    sources: list[SourceValue]


@router.get("/products/{product_id}")
def product(visit: Visit, product_id: str) -> Response:
    anywhere = " UNION ALL ".join(f"SELECT '{name}' FROM {name} WHERE product_id = $1" for name in KINDS)
    kind = KINDS[found(next(iter(visit.column(anywhere, product_id)), None), "product")]
    [record] = visit.all(f"FROM {kind.name} WHERE product_id = ?", product_id)
    rows = visit.all(f"FROM {kind.rows_table} WHERE row_id {IN_LIST} ORDER BY catalog_id", as_json(record["row_ids"]))
    sources = [value for row in rows for value in values_of_row(visit.con, row["catalog_id"], row["row_id"])]
    flags = visit.all(
        f"FROM flags WHERE flag_id IN (SELECT flag_id FROM product_flags WHERE product_id = ?) ORDER BY {WORST_FIRST}",
        product_id,
    )
    corrections = visit.all(
        """SELECT corrections.*, decided_by, reason FROM corrections JOIN decisions USING (decision_id)
           WHERE corrections.product_id = ?""",
        product_id,
    )
    return visit.render(
        "product.html",
        kind=kind,
        product=record,
        catalogs=list(dict.fromkeys(row["catalog_id"] for row in rows)),
        entries=_entries(kind, record, sources),
        flags=flags,
        caveat=caveat_of(record, flags),
        rows=rows,
        companions=_companions(visit, record) if kind is BALL_SCREWS else None,
        corrections={correction["field"]: correction for correction in corrections},
        decisions=visit.all(
            f"{DECISIONS} WHERE action <> 'undo' AND (product_id = ? OR flag_id {IN_LIST}) ORDER BY decided_at DESC",
            *(product_id, as_json(flag["flag_id"] for flag in flags)),
        ),
        changes=visit.all(
            """FROM changes JOIN builds USING (build_id) WHERE product_id = ? AND flag_id IS NULL
               ORDER BY build_id DESC, step DESC, field""",
            product_id,
        ),
    )


def _companions(visit: Visit, screw: Record) -> Record:
    own = "WHERE vendor = ? AND model = ? AND status <> 'excluded'"
    named = screw["vendor"], screw["model"]
    # A database of the first release has no such view.
    has_supports = visit.column("SELECT 1 FROM duckdb_views() WHERE view_name = 'screw_supports'")
    supports = "FROM screw_supports WHERE product_id = ? ORDER BY side, support_vendor, support_model"
    return {
        "alternatives": replacements_for(visit.con, screw),
        "stock": visit.all(
            f"FROM stock_items {own} AND process IS NOT DISTINCT FROM ? ORDER BY grade, shaft_length_mm, order_code",
            *(*named, screw["process"]),
        ),
        "options": visit.all(f"FROM nut_options {own} ORDER BY option", *named),
        "supports": visit.all(supports, screw["product_id"]) if has_supports else [],
    }


def _unspaced(field: str) -> str:
    """Merging unites attributes whose headings differ only in spaces."""
    return "".join(field.split())


def _entries(kind: Kind, product: Record, sources: list[SourceValue]) -> list[_Entry]:
    by_field = defaultdict(list)
    for source in sources:
        by_field[_unspaced(source.field)].append(source)
    entries = [
        _Entry(field.name, product[field.name], field.description, by_field[field.name])
        for field in kind.fields
        if field.type != "JSON" and (product[field.name] is not None or by_field[field.name])
    ]
    attributes = json.loads(product.get("attributes") or "{}")
    return entries + [
        _Entry(ATTRIBUTE + name, text, name, by_field[_unspaced(ATTRIBUTE + name)]) for name, text in attributes.items()
    ]
