"""A reviewer's word that a table's rows are what its source prints."""

from collections.abc import Mapping
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.added_rows import tables_by_id
from ballscrew.curate.decision_log import Decision, in_force
from ballscrew.curate.evidence import digest_of
from ballscrew.curate.refusals import AlreadyDecided, Refused
from ballscrew.curate.request import signature
from ballscrew.curate.saving import as_batch, reviewing
from ballscrew.curate.verification import row_digests
from ballscrew.warehouse.records import IN_LIST, Record, as_json, fetch_column
from ballscrew_checks.kinds import KINDS

USUAL_REASON = "Compared with the source."
_STILL_PUBLISHED = " UNION ALL ".join(
    f"SELECT '{name}' AS kind, row_id FROM {kind.rows_table} WHERE table_id = $1" for name, kind in KINDS.items()
)
Digests = Mapping[str, Mapping[str, str]]
"""By kind, then by row."""


def verify(out: Path, table_id: str, by: str, reason: str = USUAL_REASON, seen: str | None = None) -> list[Decision]:
    """One decision for each kind of row. `seen` is `table_code` as it was when the reviewer saw the table."""
    with reviewing(out) as review:
        table = tables_by_id(review.con, [table_id]).get(table_id)
        if table is None:
            raise Refused([(table_id, "there is no such table; `ballscrew tables` lists them")])
        digests = _digests(review.con, table_id)
        if not digests and table["status"] == "joined":
            raise Refused([(table_id, "its values went to the rows of another table; sign that one off")])
        if seen not in (None, digest_of(digests)):
            raise AlreadyDecided([(table_id, "its rows have changed since they were shown; look at them again")])
        earlier = [each for each in in_force(review.recorded) if each.action == "verify"]
        try:
            decisions = as_batch(_sign_offs(table, digests, earlier, by, reason))
        except ValueError as error:
            raise Refused([(table_id, str(error))]) from error
        review.apply(decisions)
        review.save()
    return decisions


def products_waiting(con: Connection, table_id: str) -> int:
    """How many products of its signed-off rows are not verified, as other tables give them values too."""
    signed = con.execute("SELECT kind, list(row_id) FROM verified_rows WHERE table_id = ? GROUP BY kind", [table_id])
    query = "SELECT count(*) FROM {} WHERE NOT verified AND list_has_any(row_ids, ?)"
    return sum(fetch_column(con, query.format(KINDS[kind].name), [rows])[0] for kind, rows in signed.fetchall())


def table_code(con: Connection, table_id: str) -> str:
    return digest_of(_digests(con, table_id))


def _digests(con: Connection, table_id: str) -> Digests:
    query = f"""SELECT kind, list(row_id) FROM ({_STILL_PUBLISHED})
        ANTI JOIN (FROM decisions WHERE action = 'remove' AND state = 'applied') USING (row_id)
        GROUP BY kind ORDER BY kind"""
    digests = {}
    for kind, row_ids in con.execute(query, [table_id]).fetchall():
        query = f"SELECT ((row_id, field), corrected_value) FROM corrections WHERE row_id {IN_LIST}"
        corrections = dict(fetch_column(con, query, [as_json(row_ids)]))
        digests[kind] = dict(sorted(row_digests(con, KINDS[kind], row_ids, corrections).items()))
    return digests


def _sign_offs(table: Record, digests: Digests, earlier: list[Decision], by: str, reason: str) -> list[Decision]:
    """A table with no rows is signed off as lacking none."""
    decisions = []
    for kind, rows in digests.items() or [(None, {})]:
        own = [each for each in earlier if each.table_id == table["table_id"] or each.rows.keys() & rows.keys()]
        held = {"kind": kind, "rows": rows, "supersedes": [each.id for each in own if each.kind in (kind, None)]}
        place = {name: table[name] for name in ("catalog_id", "table_id")}
        decisions.append(Decision.made(signature(by, reason) | place | held | {"action": "verify"}))
    return decisions
