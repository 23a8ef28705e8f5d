"""The decisions that teach tables: which catalogs each is for, and whether it still fits one."""

from collections.abc import Sequence

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.decision_log import Decision, in_force
from ballscrew.extract.teaching.lesson import Taught
from ballscrew.warehouse.records import fetch, fetch_column

_NO_FIT = "no table has its headings, columns and units any more; teach the table again"
_NOT_READ = "its catalog has not been read with it; run `ballscrew build`"


def lessons_for(decisions: Sequence[Decision], catalog_id: str, vendor: str | None) -> tuple[Taught, ...]:
    return tuple(
        Taught(each.id, each.catalog_id, each.table_id or "", each.lesson)
        for each in in_force(decisions)
        if each.lesson and (each.catalog_id == catalog_id or each.vendor == vendor)
    )


def catalogs_behind(con: Connection, decisions: Sequence[Decision]) -> list[str]:
    """Those that were read without a lesson that is in force, or with one that is not."""
    teaching = [each for each in in_force(decisions) if each.lesson]
    behind = []
    for catalog in fetch(con, "SELECT catalog_id, vendor, lessons FROM catalogs ORDER BY catalog_id"):
        read_with = set(catalog["lessons"] or ())
        due = {each.decision_id for each in lessons_for(teaching, catalog["catalog_id"], catalog["vendor"])}
        if due - read_with or read_with - {each.id for each in teaching}:
            behind.append(catalog["catalog_id"])
    return behind


def unfit_lessons(con: Connection, decisions: Sequence[Decision]) -> dict[str, tuple[str, str]]:
    """The state of each that no table is read by, and why."""
    if not decisions:
        return {}
    used = set(fetch_column(con, "SELECT DISTINCT unnest(taught_by) FROM source_tables"))
    tried = set(fetch_column(con, "SELECT DISTINCT unnest(lessons) FROM catalogs"))
    present = set(fetch_column(con, "SELECT catalog_id FROM catalogs"))
    return {
        each.id: ("stale", _NOT_READ if each.catalog_id in present and each.id not in tried else _NO_FIT)
        for each in decisions
        if each.id not in used
    }
