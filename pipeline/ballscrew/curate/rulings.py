"""Which decisions apply to one kind of product, and what they do to its rows and flags."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ballscrew.curate.decision_log import ATTRIBUTE, Decision
from ballscrew.curate.derived import with_derived
from ballscrew.curate.evidence import Subject, SubjectKey, named_fields, same, why_stale
from ballscrew.warehouse.records import Record, as_text
from ballscrew_checks.fields import Kind

SETTLED = {"accept": "accepted", "correct": "corrected", "exclude": "excluded"}

RowField = tuple[str, str]


@dataclass(frozen=True)
class Correction:
    kind: str
    row: Record
    field: str
    value: object
    decision_id: str


@dataclass
class Rulings:
    """What the decisions amount to. A status comes with the id of the decision responsible."""

    lapsed: dict[str, tuple[str, str]] = field(default_factory=dict)
    """By decision id: the state of one that does not apply, or not to all of its rows, and why."""
    corrections: dict[RowField, Correction] = field(default_factory=dict)
    given: set[RowField] = field(default_factory=set)
    """The corrections that a reviewer gave, as against those derived from them."""
    accepted: set[RowField] = field(default_factory=set)
    excluded_rows: dict[str, str] = field(default_factory=dict)
    removed_rows: dict[str, str] = field(default_factory=dict)
    verified_rows: dict[str, str] = field(default_factory=dict)
    by_flag: dict[str, tuple[str, str]] = field(default_factory=dict)
    by_value: dict[tuple[str, str, str | None], tuple[str, str]] = field(default_factory=dict)
    """By row, field and rule (None for any): the status of flags that a decision on another flag settles."""

    def status_of(self, flag: Record) -> tuple[str, str] | None:
        """A flag that stands for several rows is settled once each of them is."""
        if flag["other_row_ids"]:
            verdicts = [self._status_in(row_id, flag) for row_id in (flag["row_id"], *flag["other_row_ids"])]
            return verdicts[0] if all(verdicts) else None
        return self.by_flag.get(flag["flag_id"]) or self._status_in(flag["row_id"], flag)

    def _status_in(self, row_id: str, flag: Record) -> tuple[str, str] | None:
        if flag["severity"] == "info":
            return None
        if row_id in self.removed_rows:
            return "excluded", self.removed_rows[row_id]
        if flag["other_row_ids"] and row_id in self.excluded_rows:
            return "excluded", self.excluded_rows[row_id]
        verdicts = [
            self.by_value.get((row_id, name, None)) or self.by_value.get((row_id, name, flag["rule"]))
            for name in (flag["field"] or "").split(",")
        ]
        return verdicts[0] if all(verdicts) else None


def rule_on(
    rulings: Rulings, kind: Kind, decisions: Sequence[Decision], subjects: Mapping[SubjectKey, Subject]
) -> None:
    current = []
    for decision in decisions:
        subject = subjects[decision.table_id, decision.row_id]
        if reason := why_stale(kind, decision, subject):
            rulings.lapsed[decision.id] = ("stale", reason)
        else:
            current.append((decision, subject))
    current = _among_true_siblings(current)
    rulings.lapsed |= conflicts(current)
    # Later ones overwrite earlier ones: a row's correction outranks its table's, and both outrank an acceptance.
    for decision, subject in sorted(current, key=lambda pair: (pair[0].action == "correct", bool(pair[0].row_id))):
        if decision.id not in rulings.lapsed:
            _take_effect(rulings, kind, decision, subject)


def _among_true_siblings(current: Sequence[tuple[Decision, Subject]]) -> list[tuple[Decision, Subject]]:
    """A row that was misread as another product's parts from that product once an edit has renamed it."""
    names: dict[str | None, Record] = defaultdict(dict)
    for decision, _ in current:
        if decision.names_the_product:
            names[decision.row_id] |= decision.corrected

    def narrowed(decision: Decision, subject: Subject) -> Subject:
        if not (names and decision.row_id):
            return subject
        own = names.get(decision.row_id)
        return replace(subject, siblings=[row for row in subject.siblings if names.get(row["row_id"]) == own])

    return [(decision, narrowed(decision, subject)) for decision, subject in current]


def conflicts(current: Sequence[tuple[Decision, Subject]]) -> dict[str, tuple[str, str]]:
    """Two branches can decide one thing differently. Neither wins: the flag stays open."""
    claims = defaultdict(list)
    for decision, subject in current:
        for topic, answer in _claims(decision, subject):
            claims[topic].append((answer, decision))
    return {
        decision.id: ("conflict", f"it contradicts decision {rival.id} by {rival.by}{_on_flag(rival)}")
        for rivals in claims.values()
        for answer, decision in rivals
        for other_answer, rival in rivals
        if answer != other_answer
    }


def _on_flag(decision: Decision) -> str:
    return f" on flag {decision.flag_id}" if decision.flag_id else ""


def _claims(decision: Decision, subject: Subject) -> Iterator[tuple[object, object]]:
    if decision.flag_id:
        yield decision.flag_id, (decision.action, decision.scale)
    if decision.row_id and decision.action in ("accept", "correct"):
        reached = tuple(row["row_id"] for row in _reached(decision, subject))
        for name, value in (decision.corrected or decision.printed).items():
            if value is not None or decision.corrected:
                yield from (((row_id, name, decision.action), as_text(value)) for row_id in reached)


def _reached(decision: Decision, subject: Subject) -> Sequence[Record]:
    """Another edition has its own headings, and so its own attributes."""
    if decision.names_the_product:
        return subject.rows
    attributes = [name for name in decision.corrected if name.startswith(ATTRIBUTE)]
    return [
        row for row in subject.siblings if row["row_id"] == decision.row_id or all(row[name] for name in attributes)
    ]


def new_values(kind: Kind, decision: Decision, subject: Subject) -> Iterator[tuple[Record, Record]]:
    """Each row that a correction changes, with the changes. A row's correction reaches other editions too."""
    if decision.scale is None:
        yield from ((row, dict(decision.corrected)) for row in _reached(decision, subject))
        return
    names = named_fields(kind, decision.field)
    for row in subject.rows:
        yield row, {name: float(f"{row[name] * decision.scale:.10g}") for name in names if isinstance(row[name], float)}


def _take_effect(rulings: Rulings, kind: Kind, decision: Decision, subject: Subject) -> None:
    if decision.flag_id:
        rulings.by_flag[decision.flag_id] = (SETTLED[decision.action], decision.id)
    if decision.action == "remove":
        rulings.removed_rows |= {row["row_id"]: decision.id for row in subject.rows}
    elif decision.action == "exclude":
        rulings.excluded_rows |= {row["row_id"]: decision.id for row in subject.rows}
    elif decision.action == "correct":
        _correct(rulings, kind, decision, subject)
    else:
        _accept(rulings, decision, subject)


def _correct(rulings: Rulings, kind: Kind, decision: Decision, subject: Subject) -> None:
    for row, typed in new_values(kind, decision, subject):
        row_id = row["row_id"]
        earlier = {name: found.value for name in kind.by_name if (found := rulings.corrections.get((row_id, name)))}
        changes = _with_attributes_whole(row | earlier, typed)
        for name, value in with_derived(kind, row | earlier, changes).items():
            # A value that a reviewer gave is never replaced by a derived one.
            if name in changes or (row_id, name) not in rulings.given:
                rulings.corrections[row_id, name] = Correction(kind.name, row, name, value, decision.id)
            if decision.row_id:
                rulings.by_value[row_id, name, None] = ("corrected", decision.id)
        rulings.given |= {(row_id, name) for name in changes}


def _with_attributes_whole(row: Record, changes: Record) -> Record:
    single = {name.removeprefix(ATTRIBUTE): text for name, text in changes.items() if name.startswith(ATTRIBUTE)}
    if not single:
        return changes
    kept = {name: text for name, text in (json.loads(row["attributes"] or "{}") | single).items() if text is not None}
    whole = json.dumps(kept, ensure_ascii=False, separators=(",", ":")) if kept else None
    return {name: value for name, value in changes.items() if not name.startswith(ATTRIBUTE)} | {"attributes": whole}


def _accept(rulings: Rulings, decision: Decision, subject: Subject) -> None:
    for name, value in decision.printed.items():
        for row in subject.siblings:
            if same(row[name], value):
                rulings.accepted.add((row["row_id"], name))
                rulings.by_value[row["row_id"], name, decision.rule] = ("accepted", decision.id)
            elif value is not None:
                rulings.by_value[row["row_id"], name, None] = ("corrected", decision.id)
