"""What one pass of curation redoes: some vendors' products of some kinds, or of those, only some models."""

from collections.abc import Collection, Sequence

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.decision_log import Decision
from ballscrew.warehouse.records import IN_LIST, as_json, fetch_column, select_records
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import KINDS, PRODUCT_KINDS

Models = Collection[str] | None
"""None stands for all."""


def among(models: Models) -> str:
    """A condition on a table that has `model`."""
    return "true" if models is None else "model IN (FROM scope_models)"


def models_touched(con: Connection, lines: Collection[str], decisions: Sequence[Decision]) -> Models:
    """Those whose products these new lines may change, if each is about single rows of one kind of product."""
    new = [each for each in decisions if each.line in lines]
    about = [each for each in _with_those_set_aside(new, decisions) if each.action != "undo"]
    kinds = [kind for kind in PRODUCT_KINDS if {each.kind for each in (*new, *about)} == {kind.name}]
    if len(new) < len(lines) or not kinds or not all(each.row_id or each.rows for each in about):
        return None
    # A renamed row leaves one model's products for another's, and an added one is not in the table yet.
    naming = [each for each in decisions if each.kind == kinds[0].name and "model" in each.corrected]
    row_ids = {row_id for each in (*about, *naming) for row_id in (each.row_id, *each.rows) if row_id}
    printed = fetch_column(con, f"SELECT model FROM {kinds[0].rows_table} WHERE row_id {IN_LIST}", [as_json(row_ids)])
    return {*printed, *(str(each.corrected["model"]) for each in naming)}


def _with_those_set_aside(new: Sequence[Decision], decisions: Sequence[Decision]) -> list[Decision]:
    """An undo withdraws a decision, and brings back what that one superseded."""
    ids = {each.id for each in new}
    for _ in range(2):
        ids |= {name for each in decisions if each.id in ids for name in (*each.replaces, *each.supersedes)}
    return [each for each in decisions if each.id in ids]


def set_scope(con: Connection, vendors: set[str], kind_names: Collection[str], models: Models) -> None:
    """Make the temporary tables that the steps share."""
    for name, values in (("scope_vendors", vendors), ("scope_kinds", kind_names), ("scope_models", models or ())):
        query = f"CREATE OR REPLACE TEMP TABLE {name} AS {select_records({'name': 'VARCHAR'})}"
        con.execute(query, [as_json({"name": value} for value in values)])
    con.execute(
        f"""CREATE OR REPLACE TEMP TABLE scope AS
                SELECT catalog_id, vendor FROM catalogs WHERE vendor IN (FROM scope_vendors);
            CREATE OR REPLACE TEMP TABLE placed (
                row_id TEXT, product_id TEXT, kind TEXT, model TEXT, source_line INTEGER, source_page INTEGER);
            CREATE OR REPLACE TEMP TABLE old_products (product_id TEXT);
            CREATE OR REPLACE TEMP TABLE outdated (row_id TEXT, field TEXT);
            CREATE OR REPLACE TEMP TABLE dropped (product_id TEXT);
            CREATE OR REPLACE TEMP TABLE new_changes AS FROM changes LIMIT 0;
            CREATE OR REPLACE TEMP TABLE old_flags AS FROM flags WHERE vendor IN (FROM scope_vendors)
                AND coalesce(kind, '') IN (FROM scope_kinds) AND (row_id IS NULL OR {among(models)})"""
    )


def kinds_in_scope(con: Connection, kind_names: Collection[str], models: Models) -> list[Kind]:
    """Those that have any rows or products there. The products are kept to compare with."""
    kinds = []
    for kind in (KINDS[name] for name in KINDS if name in kind_names):
        any_vendor = f"SELECT vendor FROM {kind.rows_table} UNION ALL SELECT vendor FROM {kind.name}"
        if fetch_column(con, f"FROM ({any_vendor}) WHERE vendor IN (FROM scope_vendors) LIMIT 1"):
            con.execute(
                f"""CREATE TEMP TABLE old_{kind.name} AS
                        FROM {kind.name} WHERE vendor IN (FROM scope_vendors) AND {among(models)};
                    INSERT INTO old_products SELECT product_id FROM old_{kind.name}"""
            )
            kinds.append(kind)
    return kinds
