"""Compare the products and flags in scope with what they were, into `changes`."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.evidence import label_sql
from ballscrew.warehouse.records import fetch_column, text_sql
from ballscrew_checks.fields import Kind


@dataclass(frozen=True)
class Revision:
    """Step 0 is the build; each review after it is one more."""

    build_id: int
    number: int = 0

    @property
    def sql(self) -> str:
        made_by = "review" if self.number else "build"
        return f"{self.build_id} AS build_id, {self.number} AS step, '{made_by}' AS made_by"


def next_review(con: Connection) -> Revision:
    [build_id] = fetch_column(con, "SELECT max(build_id) FROM builds")
    [last] = fetch_column(con, "SELECT coalesce(max(step), 0) FROM changes WHERE build_id = ?", [build_id])
    return Revision(build_id, last + 1)


def record_product_changes(con: Connection, kind: Kind, step: Revision) -> None:
    """Compares `temp.old_<kind>` with `temp.new_<kind>`."""
    old, new = f"old_{kind.name}", f"new_{kind.name}"
    common = f"{step.sql}, '{kind.name}' AS kind, vendor, {label_sql(kind)} AS model, product_id"
    types = {field.name: field.type for field in kind.fields if field.name not in kind.identity} | {"status": "VARCHAR"}
    # An earlier release's products are null there.
    was = {name: f"old.{name}" for name in types} | {"discontinued": "coalesce(old.discontinued, false)"}
    types["discontinued"] = "BOOLEAN"
    differences = ", ".join(
        f"('{name}', {text_sql(was[name], sql_type)}, {text_sql(f'new.{name}', sql_type)})"
        for name, sql_type in types.items()
    )
    differs = " OR ".join(f"{was[name]} IS DISTINCT FROM new.{name}" for name in types)
    identity = ", ".join(f"new.{name}" for name in kind.identity)
    con.execute(
        f"""INSERT INTO new_changes BY NAME
            SELECT {common}, 'added' AS change FROM {new} ANTI JOIN {old} USING (product_id)
            UNION ALL BY NAME
            SELECT {common}, 'removed' AS change, to_json(old)::VARCHAR AS old_value
            FROM {old} AS old ANTI JOIN {new} USING (product_id)
            UNION ALL BY NAME
            SELECT {common}, 'changed' AS change, pair[1] AS field, pair[2] AS old_value, pair[3] AS new_value FROM (
                SELECT product_id, {identity}, unnest([{differences}]) AS pair
                FROM {old} AS old JOIN {new} AS new USING (product_id) WHERE {differs}
            ) WHERE pair[2] IS DISTINCT FROM pair[3]"""
    )


def record_flag_changes(con: Connection, step: Revision) -> None:
    """Compares `temp.old_flags` with `temp.new_flags`."""
    shared = ("kind", "vendor", "catalog_id", "model", "field", "product_id", "rule")
    con.execute(
        f"""INSERT INTO new_changes BY NAME
            SELECT {step.sql}, flag_id, old.status AS old_value, new.status AS new_value,
                if(new.status = 'open', 'flag_opened', 'flag_closed') AS change,
                {", ".join(f"coalesce(new.{name}, old.{name}) AS {name}" for name in shared)}
            FROM old_flags AS old FULL JOIN new_flags AS new USING (flag_id)
            WHERE coalesce(old.status = 'open', false) <> coalesce(new.status = 'open', false)"""
    )
