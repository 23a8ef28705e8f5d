"""The decisions file: one JSON object a line, never changed once written, in an order that merges well."""

import codecs
import json
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, ValidationError, model_validator

from ballscrew.errors import InputError
from ballscrew.extract.parse.model_codes import circuits
from ballscrew.extract.teaching.lesson import Lesson
from ballscrew.text.phrases import counted
from ballscrew.warehouse.files import write_atomically
from ballscrew.warehouse.records import as_text
from ballscrew_checks import fields
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import KINDS

DECISIONS_NAME = "decisions.jsonl"
DECISIONS_FORMAT = 2
FLAG_FORMAT = 1
"""A decision on a flag needs no more, so a file of those alone opens in every release."""
ATTRIBUTE = "attributes."
MERGE_RULE = f"{DECISIONS_NAME} merge=union text eol=lf\n"
_CONFLICT_MARKS = ("<<<<<<<", "=======", ">>>>>>>", "|||||||")

Scalar = bool | float | str


class Decision(BaseModel):
    """One line. An undo is a line too, so that merging two files is taking the lines of both."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True, allow_inf_nan=False)

    format: Literal[1, 2]
    catalog_id: str
    model: str | None = None
    field: str | None = None
    action: Literal["accept", "correct", "exclude", "undo", "add", "remove", "teach", "verify"]
    printed: dict[str, Scalar | None] = {}
    """The values on the flagged row that it was made on."""
    corrected: dict[str, Scalar | None] = {}
    """The new values, or those of an added row. None clears one."""
    scale: float | None = Field(None, gt=0)
    reason: str = Field(min_length=1)
    by: str = Field(min_length=1)
    at: AwareDatetime
    rule: str | None = None
    kind: str | None = None
    also_printed: dict[str, list[Scalar]] = {}
    """What the product's other rows gave for those fields, where that differed."""
    digest: str | None = None
    """Stands in for `printed` where the flag concerns a whole row, table or catalog."""
    flag_id: str | None = None
    table_id: str | None = None
    row_id: str | None = None
    id: str
    batch: str | None = None
    replaces: list[str] = []
    """Withdrawn for good."""
    supersedes: list[str] = []
    """Set aside until this one is undone."""
    vendor: str | None = None
    lesson: Lesson | None = None
    rows: dict[str, str] = {}
    """For a sign-off, the digest of each row."""

    @classmethod
    def made(cls, parts: Mapping[str, Any]) -> Self:
        """In the oldest format that can hold it. Raises ValueError with the cause."""
        try:
            return cls.model_validate({**parts, "format": FLAG_FORMAT if parts.get("flag_id") else DECISIONS_FORMAT})
        except ValidationError as error:
            raise ValueError(_cause(error)) from error

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.kind is not None and self.kind not in KINDS:
            raise ValueError(f"there is no kind {self.kind!r}")
        declared = {name: field_named(KINDS.get(self.kind or ""), name) for name in (*self.printed, *self.corrected)}
        if lacking := self._lacking():
            raise ValueError(lacking)
        for name, value in self.corrected.items():
            if problem := _unclearable(declared[name]) if value is None else unfit(declared[name], value):
                raise ValueError(problem)
        return self

    def _lacking(self) -> str | None:
        has_values = bool(self.corrected if self.row_id else self.scale)
        is_on_a_row = bool(self.kind and self.row_id)
        is_held = bool(self.printed or self.digest) and self.corrected.keys() <= self.printed.keys()
        demands = (
            (("correct", "add"), has_values, "a correction has `corrected` or, for a table, `scale`"),
            (("accept", "exclude", "remove", "undo"), not has_values, "only a correction has `corrected` or `scale`"),
            (("undo",), self.replaces, "an undo names what it withdraws in `replaces`"),
            (("accept", "correct", "exclude", "remove"), is_held, "it does not hold the value that it was made on"),
            (("accept", "exclude"), self.flag_id, "it names no flag in `flag_id`"),
            (("correct",), self.flag_id or is_on_a_row, "it names neither a flag nor a row"),
            (("add", "remove"), is_on_a_row, "it needs `kind` and `row_id`"),
            (("add", "teach", "verify"), self.table_id, "it names no table in `table_id`"),
            (
                ("teach",),
                self.lesson and self.vendor and not self.kind,
                "it needs `lesson` and `vendor`, and no `kind`",
            ),
            (("verify",), bool(self.kind) == bool(self.rows), "a sign-off has `kind` and `rows`, or neither"),
        )
        return next((cause for actions, holds, cause in demands if self.action in actions and not holds), None)

    @property
    def names_the_product(self) -> bool:
        """Whether it is an edit of what tells products apart, which is true of its own row alone."""
        identity = {*KINDS[self.kind].identity, "series"} if self.kind else set()
        return self.action == "correct" and not self.flag_id and not identity.isdisjoint(self.corrected)

    @property
    def line(self) -> str:
        return self.model_dump_json(exclude_defaults=True)

    @property
    def summary(self) -> str:
        subject = self.model or (f"a table of {self.catalog_id}" if self.table_id else self.catalog_id)
        return f"{self.action} {subject}: {self._detail()}"

    def _detail(self) -> str:
        if self.lesson:
            return self.lesson.kind or "no products"
        if self.action in ("add", "remove", "verify"):
            return counted(len(self.rows), "row") if self.action == "verify" else f"a row of {self.catalog_id}"
        changes = (
            f"{name} {as_text(self.printed[name]) or 'null'} -> {as_text(new) or 'null'}"
            for name, new in self.corrected.items()
        )
        return ", ".join(changes) or (f"{self.field} × {self.scale:g}" if self.scale else self.field or self.rule or "")


def field_named(kind: Kind | None, name: str) -> fields.Field:
    """A column, or one attribute as `attributes.` and its heading. Raises ValueError with the cause."""
    known = kind.by_name if kind else {}
    if name.startswith(ATTRIBUTE) and name != ATTRIBUTE and "attributes" in known:
        return fields.text(name, "An attribute.")
    if name not in known:
        advice = "".join(f"; did you mean {near}?" for near in get_close_matches(name, known, 1))
        raise ValueError(f"there is no field {name!r}{advice}")
    return known[name]


def _unclearable(field: fields.Field) -> str | None:
    is_needed = field.type == "JSON" or field.name in ("vendor", "model", "order_code")
    return f"{field.name} cannot be cleared" if is_needed else None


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
        raise ValueError(f"the line is damaged: {_cause(error)}") from error


def _cause(error: ValidationError) -> str:
    first = error.errors()[0]
    return ": ".join([*map(str, first["loc"][:1]), first["msg"].removeprefix("Value error, ")])


def write_decisions(out: Path, decisions: Iterable[Decision]) -> None:
    """Sorted by product, so that two branches seldom touch neighbouring lines; where they do, git keeps both."""
    ordered = sorted(
        decisions, key=lambda each: (each.catalog_id, each.model or "", each.flag_id or "", each.at, each.id)
    )
    if not (out / ".gitattributes").exists():
        write_atomically(out / ".gitattributes", MERGE_RULE.encode())
    write_atomically(out / DECISIONS_NAME, "".join(f"{decision.line}\n" for decision in ordered).encode())


def in_force(decisions: Sequence[Decision]) -> list[Decision]:
    """Those that nothing has withdrawn, oldest first."""
    withdrawn = {earlier for decision in decisions for earlier in decision.replaces}
    withdrawn |= {earlier for each in decisions if each.id not in withdrawn for earlier in each.supersedes}
    standing = (decision for decision in decisions if decision.action != "undo" and decision.id not in withdrawn)
    return sorted(standing, key=lambda decision: (decision.at, decision.id))
