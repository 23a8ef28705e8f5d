"""The decisions file: one JSON object a line, never changed once written, in an order that merges well."""

import codecs
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Literal, Self

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, ValidationError, model_validator

from ballscrew.errors import InputError
from ballscrew.extract.parse.model_codes import circuits
from ballscrew.warehouse.files import write_atomically
from ballscrew.warehouse.records import as_text
from ballscrew_checks import fields
from ballscrew_checks.kinds import KINDS

DECISIONS_NAME = "decisions.jsonl"
DECISIONS_FORMAT = 1
MERGE_RULE = f"{DECISIONS_NAME} merge=union text eol=lf\n"
_CONFLICT_MARKS = ("<<<<<<<", "=======", ">>>>>>>", "|||||||")

Scalar = bool | float | str


class Decision(BaseModel):
    """One line. An undo is a line too, so that merging two files is taking the lines of both."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, allow_inf_nan=False)

    format: Literal[1]
    catalog_id: str
    model: str | None = None
    field: str | None = None
    action: Literal["accept", "correct", "exclude", "undo"]
    printed: dict[str, Scalar | None] = {}
    """The values on the flagged row that it was made on."""
    corrected: dict[str, Scalar] = {}
    scale: float | None = Field(None, gt=0)
    reason: str = Field(min_length=1)
    by: str = Field(min_length=1)
    at: AwareDatetime
    rule: str
    kind: str | None = None
    also_printed: dict[str, list[Scalar]] = {}
    """What the product's other rows gave for those fields, where that differed."""
    digest: str | None = None
    """Stands in for `printed` where the flag concerns a whole row, table or catalog."""
    flag_id: str
    table_id: str | None = None
    row_id: str | None = None
    id: str
    batch: str | None = None
    replaces: list[str] = []

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.kind is not None and self.kind not in KINDS:
            raise ValueError(f"there is no kind {self.kind!r}")
        known = KINDS[self.kind].by_name if self.kind else {}
        if unknown := sorted({*self.printed, *self.corrected} - set(known)):
            raise ValueError(f"there is no field {unknown[0]!r}")
        if (self.action == "correct") != bool(self.corrected if self.row_id else self.scale):
            raise ValueError("a correction, and only a correction, has `corrected` or, for a table, `scale`")
        if self.action == "undo" and not self.replaces:
            raise ValueError("an undo names what it withdraws in `replaces`")
        if (self.action != "undo" and not (self.printed or self.digest)) or set(self.corrected) - set(self.printed):
            raise ValueError("it does not hold the value that it was made on")
        for name, value in self.corrected.items():
            if problem := unfit(known[name], value):
                raise ValueError(problem)
        return self

    @property
    def line(self) -> str:
        return self.model_dump_json(exclude_defaults=True)

    @property
    def summary(self) -> str:
        changes = [f"{name} {as_text(self.printed[name])} -> {as_text(new)}" for name, new in self.corrected.items()]
        detail = ", ".join(changes) or (f"{self.field} × {self.scale:g}" if self.scale else self.field or self.rule)
        subject = self.model or (f"a table of {self.catalog_id}" if self.table_id else self.catalog_id)
        return f"{self.action} {subject}: {detail}"


def unfit(field: fields.Field, value: Scalar) -> str | None:
    """Why no reviewer may put this value in this field."""
    wanted = {"DOUBLE": float, "BOOLEAN": bool, "VARCHAR": str}.get(field.type)
    if wanted is None or field is fields.VENDOR:
        return f"{field.name} cannot be corrected"
    if not isinstance(value, wanted):
        return f"{value!r} is of the wrong type for {field.name}"
    if field.choices and value not in field.choices:
        return f"{field.name} is one of {', '.join(field.choices)}, not {value!r}"
    if field.name == "circuits" and circuits(str(value)) != value:
        return f"circuits are written as 4 or 2×2.5, not {value!r}"
    if field.bounds and isinstance(value, float) and not field.bounds[0] <= value <= field.bounds[1]:
        low, high = field.bounds
        return (
            f"{value:g} is impossible for {field.name}, which lies from {low:g} to {high:g} {field.unit or ''}".strip()
        )
    return None


def read_decisions(out: Path) -> list[Decision]:
    path = out / DECISIONS_NAME
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        return []
    found: dict[str, tuple[int, Decision]] = {}
    for number, line in enumerate(data.removeprefix(codecs.BOM_UTF8).split(b"\n"), 1):
        if not line.strip():
            continue
        try:
            decision = _parse(line)
        except ValueError as error:
            raise InputError(path, str(error), f"line {number}") from error
        first, same_id = found.setdefault(decision.id, (number, decision))
        if same_id != decision:
            raise InputError(path, f"it has the id of line {first} but differs from it; keep one", f"line {number}")
    return [decision for _, decision in found.values()]


def _parse(line: bytes) -> Decision:
    try:
        text = line.decode()
        if text.startswith(_CONFLICT_MARKS):
            raise ValueError("a merge conflict is unresolved; keep the lines of both sides and delete the markers")
        data = json.loads(text)
    except UnicodeDecodeError as error:
        raise ValueError("the line is damaged: it is not UTF-8") from error
    except json.JSONDecodeError as error:
        raise ValueError(f"the line is damaged: it is not JSON ({error.msg}: column {error.colno})") from error
    version = data.get("format") if isinstance(data, dict) else None
    if isinstance(version, int) and version > DECISIONS_FORMAT:
        raise ValueError(
            f"it has format {version}, and this release reads {DECISIONS_FORMAT}; upgrade ballscrew-catalog"
        )
    try:
        return Decision.model_validate_json(text)
    except ValidationError as error:
        first = error.errors()[0]
        cause = ": ".join([*map(str, first["loc"][:1]), first["msg"].removeprefix("Value error, ")])
        raise ValueError(f"the line is damaged: {cause}") from error


def write_decisions(out: Path, decisions: Iterable[Decision]) -> None:
    """Sorted by product, so that two branches seldom touch neighbouring lines; where they do, git keeps both."""
    ordered = sorted(decisions, key=lambda each: (each.catalog_id, each.model or "", each.flag_id, each.at, each.id))
    if not (out / ".gitattributes").exists():
        write_atomically(out / ".gitattributes", MERGE_RULE.encode())
    write_atomically(out / DECISIONS_NAME, "".join(f"{decision.line}\n" for decision in ordered).encode())


def in_force(decisions: list[Decision]) -> list[Decision]:
    """Those that nothing has withdrawn, oldest first."""
    withdrawn = {earlier for decision in decisions for earlier in decision.replaces}
    standing = (decision for decision in decisions if decision.action != "undo" and decision.id not in withdrawn)
    return sorted(standing, key=lambda decision: (decision.at, decision.id))
