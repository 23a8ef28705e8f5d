"""Go back to the database that the last build replaced."""

from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.apply import ALL_KINDS, curate
from ballscrew.curate.changes import Revision
from ballscrew.curate.decision_log import read_decisions
from ballscrew.errors import InputError
from ballscrew.refresh.cache import build_lock
from ballscrew.refresh.publish import Published, carry_over, every_vendor, record_build, summary_of
from ballscrew.warehouse.draft import drafting
from ballscrew.warehouse.records import fetch
from ballscrew.warehouse.tables import PREVIOUS_DATABASE


def roll_back(out: Path) -> tuple[Published, int]:
    """Also returns the build gone back to. It counts as a build itself, so no history and no decision is lost."""
    if not (out / PREVIOUS_DATABASE).is_file():
        raise InputError(out, "has no previous database; one is kept from the first build that changes something")
    with build_lock(out, on_wait=lambda _: None), drafting(out) as draft:
        con, decisions = draft.con, read_decisions(out)
        notices = draft.attach_replaced()
        draft.start_from_previous()
        [restored] = fetch(con, "FROM builds ORDER BY build_id DESC LIMIT 1")
        restored_id = restored["restores"] or restored["build_id"]
        vendors = every_vendor(con)
        if draft.has_replaced:
            notices += draft.foreign_objects_notice()
            carry_over(con)
        build_id = record_build(con, restored["catalog_folder"], _count_changed(con, draft.has_replaced), restored_id)
        curate(con, decisions, vendors | every_vendor(con), ALL_KINDS, Revision(build_id))
        published = summary_of(draft, build_id, notices)
        draft.finish()
        draft.swap_in(keep_previous=True)
    return published, restored_id


def _count_changed(con: Connection, has_replaced: bool) -> int:
    inputs = ["internal.inputs", "replaced.internal.inputs"][: 1 + has_replaced]
    first, *others = (set(con.execute(f"FROM {table}").fetchall()) for table in inputs)
    return len({catalog_id for catalog_id, _ in first ^ set().union(*others)})
