"""What a reviewer asks for, and the decision that it amounts to."""

import getpass
import json
import os
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from ballscrew.curate.decision_log import Decision
from ballscrew.curate.evidence import Subject, digest_flag, digest_rows, named_fields, printed_values, same
from ballscrew.curate.typed_value import FACTOR, parse_value
from ballscrew.warehouse.records import Record
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import KINDS

ACTIONS = ("accept", "correct", "exclude")
EXPECTED = "expected"
"""As a value, stands for the one that the flag offers."""


@dataclass(frozen=True)
class Request:
    flag_id: str
    action: str
    reason: str
    by: str
    value: str | float | None = None
    """As typed. For a flag on a whole table, the factor; for one on several fields, their values joined by `;`."""
    others: Mapping[str, str | float] = field(default_factory=dict)
    """Other fields of the row to correct with it, as when two ratings are swapped."""
    force: bool = False
    """Save a correction that the checks warn about. One that they find impossible is never saved."""
    seen: str | None = None
    """The flag's printed value as the reviewer saw it, in case a build has changed it since."""


def default_reviewer() -> str:
    try:
        return os.environ.get("BALLSCREW_REVIEWER") or getpass.getuser()
    except (KeyError, OSError):
        return ""


def signature(by: str, reason: str) -> Record:
    """The parts of a new line that say who made it, when and why."""
    said = {"by": by, "reason": reason}
    said = {name: text.strip().encode(errors="replace").decode() for name, text in said.items()}
    if not said["reason"]:
        raise ValueError("a reason is required")
    if not said["by"]:
        raise ValueError("the reviewer's name is required")
    now = datetime.now(UTC)
    return said | {"id": f"d{secrets.token_hex(6)}", "at": now}


def for_member(request: Request, first: Record, member: Record) -> Request:
    """The request on `first`, carried over to another flag with the same cause. Raises ValueError with the cause."""
    if request.others:
        raise ValueError("a correction of several fields is made one flag at a time")
    value = request.value
    alike = all(first[name] == member[name] for name in ("field", "printed_value"))
    if value is not None and (first["row_id"] or member["row_id"]) and not alike:
        if not _is_expected(value, first):
            raise ValueError(f"it prints another value, so the group can only be corrected to {EXPECTED!r}")
        value = EXPECTED
    return replace(request, flag_id=member["flag_id"], value=value, seen=None)


def _is_expected(value: str | float, flag: Record) -> bool:
    if _asks_for_expected(value):
        return True
    offered = flag["expected_value"]
    declared = KINDS[flag["kind"]].by_name.get(flag["field"]) if flag["kind"] else None
    return declared is not None and same(parse_value(declared, _or_expected(value, offered)), offered)


def to_decision(request: Request, flag: Record, subject: Subject) -> Decision:
    """Raises ValueError with the cause."""
    kind = KINDS.get(flag["kind"])
    if request.action not in ACTIONS:
        raise ValueError(f"the decision is one of {', '.join(ACTIONS)}, not {request.action!r}")
    if request.action != "correct" and (request.value is not None or request.others):
        raise ValueError(f"a value goes with correct, not with {request.action}")
    if request.seen is not None and request.seen != (flag["printed_value"] or ""):
        raise ValueError(f"its printed value has changed to {flag['printed_value']} since it was shown")
    held: Record
    if kind is None or not subject.rows:
        if request.action != "accept":
            raise ValueError("it touches no product, so it can only be accepted")
        held = {"digest": digest_flag(flag)}
    elif flag["row_id"]:
        held = _on_row(request, flag, kind, subject)
    else:
        held = {"digest": digest_rows(kind, flag["field"], subject), "scale": _factor(request, flag, kind)}
    place = {
        name: flag[name] for name in ("flag_id", "catalog_id", "kind", "table_id", "row_id", "model", "rule", "field")
    }
    return Decision.made({"action": request.action} | signature(request.by, request.reason) | place | held)


def _on_row(request: Request, flag: Record, kind: Kind, subject: Subject) -> Record:
    flagged = [name for name in named_fields(kind, flag["field"]) if kind.by_name[name].type != "JSON"]
    corrected = _corrected(request, flag, kind, flagged) if request.action == "correct" else {}
    printed, also_printed = printed_values(subject, dict.fromkeys([*flagged, *corrected]))
    if corrected and all(same(printed[name], value) and name not in also_printed for name, value in corrected.items()):
        raise ValueError("that is the printed value; accept it instead")
    digest = None if flagged else digest_rows(kind, flag["field"], subject)
    return {"printed": printed, "also_printed": also_printed, "corrected": corrected, "digest": digest}


def _corrected(request: Request, flag: Record, kind: Kind, flagged: list[str]) -> Record:
    typed = dict(request.others)
    if request.value is not None:
        typed |= _by_field(request.value, flag, flagged)
    if not typed:
        raise ValueError("a correction needs a value")
    if unknown := sorted(set(typed) - set(kind.by_name)):
        raise ValueError(f"{kind.name} has no field {unknown[0]!r}")
    return {name: parse_value(kind.by_name[name], value) for name, value in typed.items()}


def offered_values(flag: Record) -> Record:
    """By field, what a flag on several fields offers."""
    return json.loads(flag["expected_values"]) if flag["expected_values"] else {}


def _by_field(value: str | float, flag: Record, flagged: list[str]) -> Record:
    if len(flagged) == 1:
        return {flagged[0]: _or_expected(value, flag["expected_value"])}
    if _asks_for_expected(value) and flagged:
        return {name: _or_expected(value, offered_values(flag).get(name)) for name in flagged}
    values = str(value).split(";")
    if len(values) != len(flagged):
        in_order = f", or give {' and '.join(flagged)} in that order, joined by ;" if flagged else ""
        raise ValueError(f"the flag is not on one field; name each field to correct{in_order}")
    return dict(zip(flagged, values, strict=True))


def _factor(request: Request, flag: Record, kind: Kind) -> float | None:
    if request.action != "correct":
        return None
    names = named_fields(kind, flag["field"])
    if request.others or not names or any(kind.by_name[name].type != "DOUBLE" for name in names):
        raise ValueError("a whole table is corrected only by a factor on the numbers that its flag names")
    if request.value is None:
        raise ValueError(f"a correction needs a value: the factor to multiply {', '.join(names)} by")
    factor = float(parse_value(FACTOR, _or_expected(request.value, flag["scale"])))
    if factor == 1:
        raise ValueError("a factor of 1 changes nothing; accept the table instead")
    return factor


def _asks_for_expected(value: str | float) -> bool:
    return str(value).strip().lower() == EXPECTED


def _or_expected(value: str | float, expected: str | float | None) -> str | float:
    if not _asks_for_expected(value):
        return value
    if expected is None:
        raise ValueError(
            "the flag offers no expected value, as no one cause explains it; enter the value from the source"
        )
    return expected
