"""Redo the products, flags and decisions of some vendors in a draft. Builds and reviews both come through here.

A product never spans vendors, so the other vendors' rows stay as they are.
"""

from collections.abc import Collection, Sequence
from dataclasses import asdict
from datetime import UTC

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate import changes, flags, merge
from ballscrew.curate.added_rows import place_added_rows, tables_by_id
from ballscrew.curate.decision_log import Decision, in_force
from ballscrew.curate.evidence import find_subjects
from ballscrew.curate.lessons import unfit_lessons
from ballscrew.curate.rulings import Rulings, rule_on
from ballscrew.curate.scope import Models, among, kinds_in_scope, models_touched, set_scope
from ballscrew.curate.verification import rule_on_sign_offs
from ballscrew.warehouse.records import IN_LIST, as_json, as_text, fetch, fetch_column, insert
from ballscrew.warehouse.tables import CHANGES, CORRECTIONS, DECISION_LINES, DECISIONS, VERIFIED_ROWS, product_table
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Finding
from ballscrew_checks.kinds import KINDS

NO_KIND = ""
"""Stands for the null kind of a flag on an unread table or a whole catalog."""
ALL_KINDS = (*KINDS, NO_KIND)


def unapplied(con: Connection, decisions: Sequence[Decision]) -> set[tuple[str, str]]:
    """The catalog and kind of each line that is in the file but not the database, or the reverse."""
    return set(_unapplied_lines(con, decisions).values())


def _unapplied_lines(con: Connection, decisions: Sequence[Decision]) -> dict[str, tuple[str, str]]:
    applied = set(con.execute("SELECT catalog_id, coalesce(kind, ''), line FROM internal.decision_lines").fetchall())
    wanted = {(decision.catalog_id, decision.kind or NO_KIND, decision.line) for decision in decisions}
    return {line: (catalog_id, kind) for catalog_id, kind, line in applied ^ wanted}


def apply_review(con: Connection, decisions: Sequence[Decision], reread_vendors: Collection[str] = ()) -> bool:
    """Bring a draft up to date with the decisions, and say whether anything was to do."""
    lines = _unapplied_lines(con, decisions)
    pending = set(lines.values())
    if not (pending or reread_vendors):
        return False
    vendors = vendors_of(con, {catalog_id for catalog_id, _ in pending}).union(reread_vendors)
    kinds = ALL_KINDS if reread_vendors else {kind for _, kind in pending}
    models = None if reread_vendors else models_touched(con, lines, decisions)
    curate(con, decisions, vendors, kinds, changes.next_review(con), models)
    return True


def vendors_of(con: Connection, catalog_ids: Collection[str]) -> set[str]:
    query = f"SELECT vendor FROM catalogs WHERE vendor IS NOT NULL AND catalog_id {IN_LIST}"
    return set(fetch_column(con, query, [as_json(catalog_ids)]))


def curate(
    con: Connection,
    decisions: Sequence[Decision],
    vendors: set[str],
    kind_names: Collection[str],
    step: changes.Revision,
    models: Models = None,
) -> None:
    set_scope(con, vendors, kind_names, models)
    # Decisions on a catalog that has gone belong to no vendor, so they are always in scope.
    elsewhere = set(fetch_column(con, "SELECT catalog_id FROM catalogs EXCEPT SELECT catalog_id FROM scope"))
    elsewhere -= set(fetch_column(con, "SELECT catalog_id FROM catalogs WHERE vendor IS NULL"))
    in_scope = [each for each in decisions if each.catalog_id not in elsewhere and (each.kind or NO_KIND) in kind_names]
    standing = in_force(decisions)
    ids_in_scope = {decision.id for decision in in_scope}
    to_apply = [decision for decision in standing if decision.id in ids_in_scope]

    rulings = Rulings()
    for kind in (KINDS[name] for name in KINDS if name in kind_names):
        _rule_on_rows(con, kind, rulings, [decision for decision in to_apply if decision.kind == kind.name])
    kinds = kinds_in_scope(con, kind_names, models)
    disagreements: list[Finding] = []
    for kind in kinds:
        disagreements += merge.prepare_rows(con, kind, rulings, among(models))
    flags.raise_flags(con, disagreements, every_row=models is None)
    _rule_on_tables(con, rulings, [decision for decision in to_apply if decision.kind is None])
    flags.settle_flags(con, rulings)
    changes.record_flag_changes(con, step)
    for kind in kinds:
        merge.merge_rows(con, kind)
        changes.record_product_changes(con, kind, step)
        con.execute(
            f"""DELETE FROM {kind.name} WHERE vendor IN (FROM scope_vendors) AND {among(models)};
                INSERT INTO placed BY NAME SELECT unnest(row_ids) AS row_id, product_id
                    FROM {kind.name} WHERE vendor IN (FROM scope_vendors);
                INSERT INTO {kind.name} BY NAME FROM new_{kind.name} ORDER BY {product_table(kind).order};
                DROP TABLE work_{kind.name}; DROP TABLE old_{kind.name}; DROP TABLE new_{kind.name}"""
        )
    con.execute(f"INSERT INTO changes FROM new_changes ORDER BY {CHANGES.order}")
    _store_corrections(con, rulings)
    _store_verified_rows(con, kinds, rulings)
    _store_decisions(con, in_scope, {decision.id for decision in standing}, rulings, elsewhere)


def _doing(decisions: Sequence[Decision], *actions: str) -> list[Decision]:
    return [decision for decision in decisions if decision.action in actions]


def _rule_on_rows(con: Connection, kind: Kind, rulings: Rulings, decisions: Sequence[Decision]) -> None:
    """An added row can be corrected, and a corrected one signed off."""
    rulings.lapsed |= place_added_rows(con, kind, _doing(decisions, "add"))
    on_values = _doing(decisions, "accept", "correct", "exclude", "remove")
    rule_on(rulings, kind, on_values, find_subjects(con, kind, [(each.table_id, each.row_id) for each in on_values]))
    rule_on_sign_offs(con, kind, rulings, _doing(decisions, "verify"))


def _rule_on_tables(con: Connection, rulings: Rulings, decisions: Sequence[Decision]) -> None:
    flags.rule_on_rowless(con, rulings, [decision for decision in decisions if decision.flag_id])
    rulings.lapsed |= unfit_lessons(con, _doing(decisions, "teach"))
    if sign_offs := _doing(decisions, "verify"):
        tables = tables_by_id(con, [each.table_id for each in sign_offs])
        gone = (each.id for each in sign_offs if each.table_id not in tables)
        rulings.lapsed |= dict.fromkeys(gone, ("stale", "its table has changed or gone"))


def _store_corrections(con: Connection, rulings: Rulings) -> None:
    con.execute("DELETE FROM corrections WHERE vendor IN (FROM scope_vendors) AND kind IN (FROM scope_kinds)")
    placed = _placed(con, {row_id for row_id, _ in rulings.corrections})
    records = [
        {
            "row_id": row_id,
            "product_id": placed.get(row_id, {}).get("product_id"),
            "kind": correction.kind,
            "vendor": correction.row["vendor"],
            "field": name,
            "printed_value": as_text(correction.row[name]),
            "corrected_value": as_text(correction.value),
            "decision_id": correction.decision_id,
        }
        for (row_id, name), correction in rulings.corrections.items()
    ]
    insert(con, CORRECTIONS, records)


def _store_verified_rows(con: Connection, kinds: Sequence[Kind], rulings: Rulings) -> None:
    con.execute("DELETE FROM verified_rows WHERE vendor IN (FROM scope_vendors) AND kind IN (FROM scope_kinds)")
    for kind in kinds if rulings.verified_rows else ():
        query = f"SELECT row_id, table_id, catalog_id, vendor FROM {kind.rows_table} WHERE row_id {IN_LIST}"
        rows = fetch(con, query, [as_json(rulings.verified_rows)])
        signed = [row | {"kind": kind.name, "decision_id": rulings.verified_rows[row["row_id"]]} for row in rows]
        insert(con, VERIFIED_ROWS, signed)


def _store_decisions(
    con: Connection, decisions: Sequence[Decision], standing: set[str], rulings: Rulings, elsewhere: set[str]
) -> None:
    for table in (DECISIONS, DECISION_LINES):
        con.execute(
            f"DELETE FROM {table.name} WHERE catalog_id NOT {IN_LIST} AND coalesce(kind, '') IN (FROM scope_kinds)",
            [as_json(elsewhere)],
        )
    placed = _placed(con, {decision.row_id for decision in decisions if decision.row_id})
    records = []
    for decision in decisions:
        usual = "applied" if decision.id in standing or decision.action == "undo" else "withdrawn"
        state, state_reason = rulings.lapsed.get(decision.id, (usual, None))
        records.append(
            dict(decision)
            | {
                "decision_id": decision.id,
                "state": state,
                "state_reason": state_reason,
                "decided_by": decision.by,
                "decided_at": decision.at.astimezone(UTC).replace(tzinfo=None),
                "batch_id": decision.batch or decision.id,
                "product_id": placed.get(decision.row_id or "", {}).get("product_id"),
                "printed": decision.printed or None,
                "corrected": decision.corrected or None,
                "lesson": decision.lesson and asdict(decision.lesson),
                "line": decision.line,
            }
        )
    insert(con, DECISIONS, records)
    insert(con, DECISION_LINES, records)


def _placed(con: Connection, row_ids: set[str]) -> dict[str, dict[str, object]]:
    query = f"SELECT row_id, product_id FROM placed WHERE row_id {IN_LIST}"
    return {row["row_id"]: row for row in fetch(con, query, [as_json(row_ids)])} if row_ids else {}
