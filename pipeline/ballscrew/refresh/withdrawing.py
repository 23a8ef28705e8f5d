"""Undoes decisions, and follows a decisions file that changed from outside. Either may change what is taught."""

from collections.abc import Sequence
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.apply import unapplied
from ballscrew.curate.decision_log import DECISIONS_NAME, Decision, in_force, read_decisions
from ballscrew.curate.lessons import catalogs_behind
from ballscrew.curate.refusals import AlreadyDecided, Refused, raise_any
from ballscrew.curate.request import signature
from ballscrew.curate.saving import as_batch, reviewing
from ballscrew.errors import InputError
from ballscrew.refresh.teaching import read_again, rereading
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.tables import DATABASE_NAME


def undo(
    out: Path, decision_ids: Sequence[str], by: str, reason: str = "Undone.", catalogs: Path | None = None
) -> list[Decision]:
    """Withdraw all of these decisions or none, and return them. They stay in the file as history.

    Withdrawing a lesson reads its catalogs again, from `catalogs` if they have moved since the build.
    """
    is_lesson = any(each.lesson for each in read_decisions(out) if each.id in decision_ids)
    with (rereading if is_lesson else reviewing)(out) as review:
        standing = {decision.id: decision for decision in in_force(review.recorded)}
        known = {decision.id for decision in review.recorded if decision.action != "undo"}
        raise_any(
            [
                (AlreadyDecided, name, "it is already undone") if name in known else (Refused, name, "no such decision")
                for name in decision_ids
                if name not in standing
            ]
        )
        withdrawn = [standing[name] for name in dict.fromkeys(decision_ids)]
        try:
            undos = as_batch([_undoing(each, by, reason) for each in withdrawn])
        except ValueError as error:
            raise InputError(out / DECISIONS_NAME, str(error)) from error
        review.apply(undos, read_again(review, catalogs, undos) if is_lesson else None)
        if undos:
            review.save()
    return withdrawn


def _undoing(decision: Decision, by: str, reason: str) -> Decision:
    place = decision.model_dump(
        include={"flag_id", "catalog_id", "kind", "table_id", "row_id", "model", "rule", "field"}
    )
    return Decision.made(place | signature(by, reason) | {"action": "undo", "replaces": [decision.id]})


def is_behind(con: Connection, out: Path) -> bool:
    """Whether `sync` has anything to do."""
    decisions = read_decisions(out)
    return bool(unapplied(con, decisions) or catalogs_behind(con, decisions))


def sync(out: Path, catalogs: Path | None = None) -> bool:
    """Apply a decisions file that changed from outside, as by `git pull`. Says whether it had."""
    with connect(out / DATABASE_NAME) as con:
        decisions = read_decisions(out)
        has_changed, behind = bool(unapplied(con, decisions)), catalogs_behind(con, decisions)
    if not (has_changed or behind):
        return False
    with (rereading if behind else reviewing)(out) as review:
        if behind and (vendors := read_again(review, catalogs, ())) is not None:
            review.apply((), vendors)
            review.draft.finish()
            review.draft.swap_in()
    return has_changed
