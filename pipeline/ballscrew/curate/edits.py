"""Changes to rows that need no flag: a cell corrected or cleared, a missed row added, a false one removed."""

import secrets
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.added_rows import ADDED, added_row, tables_by_id
from ballscrew.curate.decision_log import ATTRIBUTE, Decision, Scalar, field_named, in_force
from ballscrew.curate.evidence import Subject, digest_rows, find_subjects, printed_values, same
from ballscrew.curate.recheck import PendingDecision, current_rows, objections
from ballscrew.curate.refusals import AlreadyDecided, Refused, doubts, raise_any
from ballscrew.curate.request import signature
from ballscrew.curate.saving import as_batch, reviewing
from ballscrew.curate.typed_value import parse_value
from ballscrew.warehouse.records import Record, as_text, fetch_column
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Finding
from ballscrew_checks.kinds import KINDS

# Stated once for a whole table or series, so they hold for a missed row too.
_SHARED_FACTS = """SELECT field FROM source_values WHERE table_id = ?
    GROUP BY field HAVING bool_and(origin IN ('title', 'sidecar', 'text', 'inferred', 'reviewer'))
        AND bool_or(origin <> 'reviewer')"""


@dataclass(frozen=True)
class Edit:
    action: str
    """correct, add or remove."""
    kind: str
    place: str
    """The row_id, or for a row to add, the table_id."""
    values: Mapping[str, str | None] = field(default_factory=dict)
    """As typed, by field. None clears one."""
    seen: Mapping[str, str] = field(default_factory=dict)
    """The values that the reviewer was shown, in case they have changed since."""


def edit(out: Path, edits: Sequence[Edit], by: str, reason: str, *, force: bool = False) -> list[Decision]:
    """Record all of the edits or none."""
    with reviewing(out) as review:
        standing = in_force(review.recorded)
        proposals = _propose_all(review.con, edits, by, reason)
        found = objections(review.con, proposals)
        problems = (each for one, _ in proposals for each in doubts(_name(one), found.get(one.id, ()), force))
        raise_any(list(dict.fromkeys(problems)))
        decisions = as_batch(_in_place_of_earlier(proposals, standing, _applied(review.con)))
        review.apply(decisions)
        review.save()
    return decisions


def edits_of_product(con: Connection, kind: Kind, product: Record, values: Mapping[str, str | None]) -> list[Edit]:
    """A value goes to one row, and reaches the others from there. A new name must be given to each."""
    naming = {name: text for name, text in values.items() if name in (*kind.identity, "series")}
    rows = [row for row_id in product["row_ids"] for row in current_rows(con, kind, "row_id", row_id).values()]
    edits = [Edit("correct", kind.name, row["row_id"], naming) for row in rows if naming]
    for name in (name for name in values if name not in naming):
        printing = (row for row in rows if name.partition(".")[0] in row and row[name] is not None)
        edits.append(Edit("correct", kind.name, next(printing, rows[0])["row_id"], {name: values[name]}))
    return edits


def preview(con: Connection, wanted: Edit) -> tuple[Record, list[Finding]]:
    """The values that an edit would save, and what the checks have against them."""
    proposals = _propose_all(con, [wanted], "preview", "preview")
    found = objections(con, proposals)
    values = {name: value for decision, _ in proposals for name, value in decision.corrected.items()}
    return values, list(dict.fromkeys(finding for findings in found.values() for finding in findings))


def _propose_all(con: Connection, edits: Sequence[Edit], by: str, reason: str) -> list[PendingDecision]:
    proposals = [proposal for each in edits for proposal in _propose(con, each, by, reason)]
    if not proposals:
        raise Refused([(edits[0].place, "it has that value already")])
    return proposals


def _propose(con: Connection, wanted: Edit, by: str, reason: str) -> list[PendingDecision]:
    try:
        if (kind := KINDS.get(wanted.kind)) is None:
            raise ValueError(f"there is no kind {wanted.kind!r}")
        typed = {name: _parsed(kind, name, text) for name, text in wanted.values.items()}
        if wanted.action == "add":
            return [_addition(con, kind, wanted.place, typed, signature(by, reason))]
        subject = find_subjects(con, kind, [(None, wanted.place)])[None, wanted.place]
        if not subject.rows:
            raise ValueError("there is no such row; a build may have removed it")
        now = current_rows(con, kind, "row_id", wanted.place).get(wanted.place)
        if now is None:
            raise AlreadyDecided([(subject.rows[0].get("model") or wanted.place, "its row has been removed")])
        place = {name: now.get(name) for name in ("catalog_id", "table_id", "row_id", "model")} | {"kind": kind.name}
        if wanted.action == "remove":
            held = {"action": "remove", "digest": digest_rows(kind, None, subject)}
            return [(Decision.made(signature(by, reason) | place | held), subject)]
        changes = _changes(wanted, typed, now, subject)
        return [(_correction(subject, name, value, signature(by, reason) | place), subject) for name, value in changes]
    except ValueError as error:
        raise Refused([(wanted.place, str(error))]) from error


def _parsed(kind: Kind, name: str, text: str | None) -> Scalar | None:
    declared = field_named(kind, name)
    return None if text is None else parse_value(declared, text)


def _changes(wanted: Edit, typed: Record, now: Record, subject: Subject) -> list[tuple[str, Scalar | None]]:
    if wanted.action != "correct" or not typed:
        raise ValueError("an edit adds a row, removes one, or corrects at least one field")
    for name, seen in wanted.seen.items():
        if name in typed and seen != (as_text(now[name]) or ""):
            cause = f"{name} has become {as_text(now[name]) or 'empty'} since it was shown"
            raise AlreadyDecided([(now.get("model") or wanted.place, cause)])
    _, elsewhere = printed_values(subject, typed)
    is_disputed = {name for name in elsewhere if same(now[name], subject.rows[0][name])}
    return [(name, value) for name, value in typed.items() if name in is_disputed or not same(now[name], value)]


def _correction(subject: Subject, name: str, value: Scalar | None, about: Record) -> Decision:
    """One for each cell, so that a later edit can take its place and leave the row's others."""
    printed, also_printed = printed_values(subject, [name])
    held = {"field": name, "printed": printed, "also_printed": also_printed, "corrected": {name: value}}
    return Decision.made(about | held | {"action": "correct"})


def _addition(con: Connection, kind: Kind, table_id: str, typed: Record, signed: Record) -> PendingDecision:
    if (table := tables_by_id(con, [table_id]).get(table_id)) is None:
        raise ValueError("there is no such table; a build may have changed it")
    neighbours = list(current_rows(con, kind, "table_id", table_id).values())
    shared = (name for name in fetch_column(con, _SHARED_FACTS, [table_id]) if name in kind.by_name)
    facts = {name: neighbours[0][name] for name in shared if len({row[name] for row in neighbours}) == 1}
    values = {name: value for name, value in (facts | typed).items() if value is not None}
    if "model" in kind.by_name and typed.get("model") is None:
        raise ValueError("a row needs a model")
    if any(name.startswith(ATTRIBUTE) for name in values):
        raise ValueError("add the row first, and then its attributes")
    place = {"catalog_id": table["catalog_id"], "kind": kind.name, "table_id": table_id, "model": values.get("model")}
    decision = Decision.made(
        signed | place | {"action": "add", "row_id": ADDED + secrets.token_hex(6), "corrected": values}
    )
    row = added_row(kind, decision, table)
    if any(all(same(row[name], other[name]) for name in kind.identity) for other in neighbours):
        raise ValueError("the table has that row already; correct its cells, or give this one a variant")
    return decision, Subject([row], [row])


def _applied(con: Connection) -> set[str]:
    return set(fetch_column(con, "SELECT decision_id FROM decisions WHERE state = 'applied'"))


def _in_place_of_earlier(
    proposals: Sequence[PendingDecision], standing: Sequence[Decision], applied: set[str]
) -> list[Decision]:
    """An earlier decision on the same cell gives way. What it said of other cells is said again."""
    edited = {(decision.row_id, decision.field) for decision, _ in proposals}
    decisions = []
    carried: dict[object, Decision] = {}
    for decision, subject in proposals:
        earlier = [each for each in standing if _is_on_same_cell(each, decision, subject)]
        decisions.append(decision.model_copy(update={"supersedes": [each.id for each in earlier]}))
        for each in (each for each in earlier if each.id in applied and len(each.corrected) > 1):
            rest = _said_again(each, decision)
            carried |= {(each.id, one.field): one for one in rest if (decision.row_id, one.field) not in edited}
    return [*decisions, *carried.values()]


def _is_on_same_cell(earlier: Decision, new: Decision, subject: Subject) -> bool:
    if earlier.action == "remove":
        return new.action == "remove" and earlier.row_id == new.row_id
    reached = replace(subject, siblings=subject.rows) if new.names_the_product else subject
    is_on_row = earlier.row_id in {row["row_id"] for row in reached.siblings}
    is_accepted = earlier.action == "accept" and earlier.field == new.field
    is_corrected = earlier.action == "correct" and new.field in earlier.corrected
    return new.action == "correct" and is_on_row and (is_accepted or is_corrected)


def _said_again(earlier: Decision, new: Decision) -> Iterator[Decision]:
    place = earlier.model_dump(include={"catalog_id", "kind", "table_id", "row_id", "model"})
    for name, value in earlier.corrected.items():
        also_printed = {name: earlier.also_printed[name]} if name in earlier.also_printed else {}
        held = {"field": name, "printed": {name: earlier.printed[name]}, "also_printed": also_printed}
        reason = f"Kept from {earlier.by}'s decision {earlier.id}: {earlier.reason}"
        yield Decision.made(
            signature(new.by, reason) | place | held | {"action": "correct", "corrected": {name: value}}
        )


def _name(decision: Decision) -> str:
    return decision.model or decision.row_id or ""
