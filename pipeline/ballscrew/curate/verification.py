"""Sign-offs: which rows still have the values that a reviewer compared with the source."""

import json
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.decision_log import Decision
from ballscrew.curate.derived import DERIVED_FIELDS
from ballscrew.curate.evidence import digest_of
from ballscrew.curate.rulings import RowField, Rulings
from ballscrew.warehouse.records import IN_LIST, as_json, as_text, fetch
from ballscrew_checks.fields import Kind

# The rest come from a sidecar, from the prose or from other values, and are not what the table prints.
_PRINTED_FIELDS = f"""SELECT row_id, list(field) FROM source_values
    WHERE origin NOT IN ('sidecar', 'derived', 'text', 'inferred') AND row_id {IN_LIST} GROUP BY row_id"""


def row_digests(
    con: Connection, kind: Kind, row_ids: Collection[str], corrections: Mapping[RowField, object]
) -> dict[str, str]:
    """Of each row's printed values and their corrections, wherever the row stands."""
    ids = as_json(row_ids)
    printed = dict(con.execute(_PRINTED_FIELDS, [ids]).fetchall())
    corrected = defaultdict(list)
    for (row_id, name), value in corrections.items():
        if name not in DERIVED_FIELDS:
            corrected[row_id].append((name, as_text(value)))
    digests = {}
    for row in fetch(con, f"FROM {kind.rows_table} WHERE row_id {IN_LIST}", [ids]):
        values = sorted((name, as_text(row[name])) for name in printed.get(row["row_id"], ()) if name in row)
        attributes = sorted(json.loads(row.get("attributes") or "{}").items())
        digests[row["row_id"]] = digest_of([values, attributes, sorted(corrected[row["row_id"]])])
    return digests


def rule_on_sign_offs(con: Connection, kind: Kind, rulings: Rulings, decisions: Sequence[Decision]) -> None:
    """After the corrections. A sign-off holds row by row, and is stale once it holds for none."""
    if not decisions:
        return
    corrections = {cell: correction.value for cell, correction in rulings.corrections.items()}
    digests = row_digests(con, kind, {row_id for each in decisions for row_id in each.rows}, corrections)
    for decision in decisions:
        holding = [row_id for row_id, digest in decision.rows.items() if digests.get(row_id) == digest]
        rulings.verified_rows |= {row_id: decision.id for row_id in holding if row_id not in rulings.removed_rows}
        if changed := len(decision.rows) - len(holding):
            reason = f"{changed} of its {len(decision.rows)} rows changed or went, so the table needs a new sign-off"
            rulings.lapsed[decision.id] = ("applied" if holding else "stale", reason)
