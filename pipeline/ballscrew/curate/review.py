"""Decide flags, for the command line and the pages alike."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.decision_log import Decision
from ballscrew.curate.evidence import Subject, SubjectKey, find_subjects
from ballscrew.curate.recheck import PendingDecision, objections
from ballscrew.curate.refusals import AlreadyDecided, Doubted, Problem, Refused, doubts, raise_any
from ballscrew.curate.request import EXPECTED, Request, default_reviewer, for_member, to_decision
from ballscrew.curate.saving import as_batch, reviewing
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.lookup import flags_by_id
from ballscrew.warehouse.records import Record, as_text, fetch, fetch_column
from ballscrew.warehouse.tables import DATABASE_NAME
from ballscrew_checks.findings import Finding
from ballscrew_checks.kinds import KINDS

__all__ = ["EXPECTED", "AlreadyDecided", "Doubted", "Refused", "Request"]
__all__ += ["decide", "decisions_behind", "default_reviewer", "group", "group_requests", "preview"]


def decide(
    out: Path, requests: Sequence[Request], *, skip_repeats: bool = False, dry_run: bool = False
) -> list[Decision]:
    """Record all of the requests or none. With `skip_repeats`, one that is already on record is left out."""
    with reviewing(out) as review:
        con = review.con
        flags = flags_by_id(con, [request.flag_id for request in requests])
        proposals, problems = _propose(con, requests, flags)
        earlier = {decision.id: decision for decision in review.recorded}
        fresh = []
        for decision, subject in proposals:
            flag = flags[decision.flag_id or ""]
            if (first := earlier.get(flag["decision_id"])) is None:
                fresh.append((decision, subject))
            elif not (skip_repeats and _outcome(first) == _outcome(decision)):
                problems.append((AlreadyDecided, flag["flag_id"], _already(flag, first)))
        forced = {request.flag_id for request in requests if request.force}
        found = objections(con, fresh)
        for decision, _ in fresh:
            problems += doubts(decision.flag_id or "", found.get(decision.id, ()), decision.flag_id in forced)
        raise_any(list(dict.fromkeys(problems)))
        decisions = as_batch(_replacing_lapsed(con, [decision for decision, _ in fresh], flags))
        review.apply(decisions)
        if decisions and not dry_run:
            review.save()
    return decisions


def preview(out: Path, request: Request) -> list[Finding]:
    """What the checks have against a correction. Saves nothing, and needs no reason or name yet."""
    with connect(out / DATABASE_NAME) as con:
        signed = replace(request, by="preview", reason="preview")
        proposals, problems = _propose(con, [signed], flags_by_id(con, [request.flag_id]))
        raise_any(problems)
        return [finding for findings in objections(con, proposals).values() for finding in findings]


def group(con: Connection, flag_id: str) -> list[str]:
    """This flag, then the open ones with its cause: one for each value, since a decision reaches every edition."""
    query = """
        SELECT other.flag_id FROM flags AS this JOIN flags AS other USING (cause, rule)
        WHERE this.flag_id = ? AND (other.status = 'open' OR other.flag_id = this.flag_id)
        QUALIFY row_number() OVER (
            PARTITION BY coalesce(other.product_id, other.flag_id), other.field
            ORDER BY other.flag_id <> this.flag_id, other.catalog_id <> this.catalog_id, other.flag_id) = 1
        ORDER BY other.catalog_id, other.source_line, other.flag_id"""
    return list(dict.fromkeys([flag_id, *fetch_column(con, query, [flag_id])]))


def group_requests(con: Connection, request: Request) -> list[Request]:
    """The request for each flag of its group. Where they print different values, each gets its own expected one."""
    flag_ids = group(con, request.flag_id)
    flags = flags_by_id(con, flag_ids)
    requests, problems = [request], []
    for flag_id in flag_ids[1:]:
        try:
            requests.append(for_member(request, flags[request.flag_id], flags[flag_id]))
        except ValueError as error:
            problems.append((Refused, flag_id, str(error)))
    raise_any(problems)
    return requests


def decisions_behind(con: Connection, name: str, *, whole_batch: bool = False) -> list[str]:
    """The decisions in force that a flag id or a decision id stands for."""
    # A flag that stands for several rows was decided by one line for each.
    key = "batch_id" if whole_batch else "coalesce(batch_id || flag_id, decision_id)"
    query = f"""
        WITH standing AS (FROM decisions WHERE action <> 'undo' AND state <> 'withdrawn')
        SELECT decision_id FROM standing WHERE {key} IN (
            SELECT {key} FROM standing
            WHERE $1 IN (decision_id, flag_id) OR decision_id IN (SELECT decision_id FROM flags WHERE flag_id = $1))
        ORDER BY decision_id"""
    return fetch_column(con, query, [name])


def _propose(
    con: Connection, requests: Sequence[Request], flags: dict[str, Record]
) -> tuple[list[PendingDecision], list[Problem]]:
    """One decision for each row that a flag stands for."""
    subjects: dict[str, dict[SubjectKey, Subject]] = {
        name: find_subjects(con, kind, [at for flag in flags.values() if flag["kind"] == name for at in _places(flag)])
        for name, kind in KINDS.items()
    }
    proposals: dict[tuple[str, SubjectKey], PendingDecision] = {}
    problems: list[Problem] = []
    for request in requests:
        try:
            if (flag := flags.get(request.flag_id)) is None:
                raise ValueError("no such flag; `ballscrew flags` lists them")
            for place in _places(flag):
                subject = subjects[flag["kind"]][place] if flag["kind"] else Subject()
                decision = to_decision(request, _as_on(flag, place, subject), subject)
                if _outcome(proposals.setdefault((request.flag_id, place), (decision, subject))[0]) != _outcome(
                    decision
                ):
                    raise ValueError("it is decided twice, in different ways")
        except ValueError as error:
            problems.append((Refused, request.flag_id, str(error)))
    return list(proposals.values()), problems


def _places(flag: Record) -> list[SubjectKey]:
    return [(flag["table_id"], row_id) for row_id in (flag["row_id"], *(flag["other_row_ids"] or ()))]


def _as_on(flag: Record, place: SubjectKey, subject: Subject) -> Record:
    """The flag as if it were on another of its rows."""
    if place[1] == flag["row_id"]:
        return flag
    identity = (as_text(subject.rows[0][name]) for name in KINDS[flag["kind"]].identity[1:])
    return flag | {"row_id": place[1], "model": " ".join(filter(None, identity))}


def _outcome(decision: Decision) -> object:
    return decision.action, decision.corrected, decision.scale


def _already(flag: Record, first: Decision) -> str:
    return (
        f"already {flag['status']} by {first.by} at {first.at:%Y-%m-%d %H:%M %Z} ({first.reason}); "
        f"undo decision {first.id} to decide it again"
    )


def _replacing_lapsed(con: Connection, decisions: list[Decision], flags: dict[str, Record]) -> list[Decision]:
    """A new decision takes the place of stale and conflicting ones about the same value."""
    lapsed = fetch(con, "FROM decisions WHERE state IN ('stale', 'conflict') ORDER BY decision_id")

    def topic(record: Record) -> object:
        return (
            (record["product_id"], record["field"]) if record["product_id"] and record["field"] else record["flag_id"]
        )

    by_topic = defaultdict(list)
    for each in lapsed:
        by_topic[topic(each)].append(each["decision_id"])
    return [each.model_copy(update={"replaces": by_topic[topic(flags[each.flag_id or ""])]}) for each in decisions]
