"""Pandera schemas that carry the rules: each rule is a check, and each value that it doubts a failure case."""

import threading
import weakref
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pandas as pd
import pandera.pandas as pa
from pandera.api.base.checks import CheckResult

from ballscrew_checks.examination import Doubt, Examination
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.registry import ACROSS_RULES, CATALOG_RULES
from ballscrew_checks.rules.bounds import is_needed
from ballscrew_checks.rules.rule import Rule, Suspect, rows_of

_CASE_COLUMNS = ["column", "index", "failure_case", "doubt"]


def schema(kind: str) -> pa.DataFrameSchema:
    """The schema for one vendor's rows of a kind, such as `ball_screws`, in the columns of the data dictionary.

    Only the model and the required ratings must be present. Validate with `lazy=True` to get every failure case.
    Raises ValueError for a kind that does not exist.
    """
    declared = kind_named(kind)
    columns = {
        field.name: pa.Column(
            float if field.type == "DOUBLE" else None,
            coerce=field.type == "DOUBLE",
            nullable=True,
            required=is_needed(field),
            description=field.description,
        )
        for field in declared.fields
    }
    return pa.DataFrameSchema(
        columns, Rulebook.for_catalog(declared).checks, name=kind, description=declared.description
    )


def kind_named(name: str) -> Kind:
    if name not in KINDS:
        raise ValueError(f"there is no kind {name!r}; choose from {', '.join(KINDS)}")
    return KINDS[name]


class Rulebook:
    """The checks of one kind. While a frame is validated they share an examination, as later rules build on earlier."""

    def __init__(self, kind: Kind, rules: Iterable[Rule[Any]], subject: Callable[[pd.DataFrame, Kind], object]) -> None:
        self.kind = kind
        self.rules = [rule for rule in rules if kind in rule.kinds]
        self._subject = subject
        self._current = threading.local()

    @classmethod
    def for_catalog(cls, kind: Kind) -> "Rulebook":
        return cls(kind, CATALOG_RULES, rows_of)

    @classmethod
    def across_catalogs(cls, kind: Kind) -> "Rulebook":
        return cls(kind, ACROSS_RULES, lambda frame, _: frame)

    @property
    def checks(self) -> list[pa.Check]:
        return [_RuleCheck(_Turn(self, rule), name=rule.name, description=rule.description) for rule in self.rules]

    @property
    def examination(self) -> Examination:
        """That of the frame which this thread validated last."""
        examination: Examination = self._current.examination
        return examination

    def doubts(self, rule: Rule[Any], frame: pd.DataFrame) -> Sequence[Doubt]:
        if rule is self.rules[0] or getattr(self._current, "frame", lambda: None)() is not frame:
            # Pandera keeps a schema for as long as its frame lives, so the schema must not keep the frame.
            self._current.frame = weakref.ref(frame)
            self._current.examination = Examination(self.kind, self._subject(_prepared(frame, self.kind), self.kind))
        return self.examination.run(rule)

    def __deepcopy__(self, memo: object) -> "Rulebook":
        """Pandera copies a schema whenever one is derived from it, and the copied checks must still share this."""
        return self


class _Turn:
    """One rule's failure cases, for any frame."""

    def __init__(self, book: Rulebook, rule: Rule[Any]) -> None:
        self.book, self.rule = book, rule

    def __call__(self, frame: pd.DataFrame) -> list[tuple[str, int, object, Doubt]]:
        return [
            (name, row["position"], row.printed.get(name), doubt)
            for doubt in self.book.doubts(self.rule, frame)
            for row, name in _cells(doubt)
        ]


class _RuleCheck(pa.Check):
    """A plain check on a frame can only fail whole rows or values that are present. This names the very cells."""

    def __call__(self, check_obj: Any, column: str | None = None) -> CheckResult:
        self.ignore_na = False
        if not (found := self._check_fn(check_obj)):
            return CheckResult(True, True, check_obj, None)
        cases = pd.DataFrame(found, columns=_CASE_COLUMNS, dtype=object)
        positions = cases["index"].to_numpy(dtype=int)
        passes = pd.Series(~pd.RangeIndex(len(check_obj)).isin(positions), index=check_obj.index)
        return CheckResult(passes, False, check_obj, cases.assign(index=list(check_obj.index[positions])))


def _cells(doubt: Doubt) -> list[tuple[Any, str]]:
    if isinstance(doubt, Suspect):
        return [(doubt.row, doubt.field)]
    return [(row, name) for row in doubt.rows for name in doubt.fields]


def _prepared(frame: pd.DataFrame, kind: Kind) -> pd.DataFrame:
    """With the rows numbered, and with text among numbers left out: the column's own check reports that."""
    numbers = (field.name for field in kind.fields if field.type == "DOUBLE" and field.name in frame)
    parsed = {name: pd.to_numeric(frame[name], errors="coerce") for name in numbers if _holds_text(frame[name])}
    ids = {} if "row_id" in frame else {"row_id": [f"{position:09}" for position in range(len(frame))]}
    return frame.reset_index(drop=True).assign(position=range(len(frame)), **parsed, **ids)


def _holds_text(column: pd.Series) -> bool:
    return column.dtype.kind == "O" and pd.api.types.infer_dtype(column) not in ("empty", "floating")
