"""Validates rows against the schemas, and turns pandera's failure cases into findings."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaErrorReason, SchemaErrors

from ballscrew_checks.borrowing import pools_of
from ballscrew_checks.diagnosis.faults import Fault, faults_of
from ballscrew_checks.diagnosis.offers import with_offers_tried
from ballscrew_checks.diagnosis.reports import as_finding
from ballscrew_checks.evidence.small_series import RATED_KINDS
from ballscrew_checks.examination import Doubt
from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Coverage, Finding
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.rules.across import editions_agree
from ballscrew_checks.rules.rule import Rule
from ballscrew_checks.schemas import Rulebook, kind_named

_FLAG_COLUMNS = [
    *("index", "rule", "severity", "field", "printed_value", "expected_value", "expected_low", "expected_high"),
    *("scale", "diagnosis", "message"),
]


@dataclass(frozen=True)
class Outcome:
    findings: list[Finding]
    examined: Coverage


def flags(frame: pd.DataFrame, kind: str = "ball_screws") -> pd.DataFrame:
    """What a build would say of a frame that `schema(kind)` is for: one row per fault, with its message.

    `index` is the row's label in the frame, and missing for a fault of whole columns.
    """
    labels = {f"{position:09}": label for position, label in enumerate(frame.index)}
    findings = check_catalog({kind_named(kind).name: frame.assign(row_id=list(labels))})
    records = [asdict(each) | {"index": labels.get(each.row_id or "")} for each in findings]
    return pd.DataFrame(records, columns=_FLAG_COLUMNS, dtype=object).convert_dtypes()


def check_catalog(frames: Mapping[str, pd.DataFrame], *, offers: bool = True) -> list[Finding]:
    """Checks one catalog, given its printed rows by the name of their kind. A value gets at most one finding.

    Without `offers` it takes half as long, as no correction is tried out.
    """
    return [finding for _, findings in _checked(frames, offers) for finding in findings]


def examine_catalog(frames: Mapping[str, pd.DataFrame]) -> Outcome:
    return _outcome(list(_checked(frames, offers=True)))


def check_across(frames: Mapping[str, pd.DataFrame]) -> list[Finding]:
    """Runs the rules that compare catalogs, given the printed rows of them all. A small series borrows relatives."""
    return examine_across(frames).findings


def examine_across(frames: Mapping[str, pd.DataFrame]) -> Outcome:
    checked = []
    for kind, frame in _filled(frames):
        if frame["catalog_id"].nunique() > 1:
            book = Rulebook.across_catalogs(kind)
            checked.append((book, [as_finding(fault) for fault in faults_of(_failures(book, frame), ())]))
    outcome = _outcome(checked)
    for kind, frame in _filled(frames):
        if kind in RATED_KINDS:
            _add_borrowed(outcome, kind, frame)
    return outcome


def check_borrowing(kind: Kind, frame: pd.DataFrame, catalog_id: str) -> list[Finding]:
    """What one catalog's rows get from their relatives in the others. Other editions of a row have no say."""
    findings = examine_across({kind.name: frame}).findings
    return [each for each in findings if each.catalog_id == catalog_id and each.rule != editions_agree.name]


def _add_borrowed(outcome: Outcome, kind: Kind, frame: pd.DataFrame) -> None:
    doubted = {(each.row_id, each.field) for each in outcome.findings}
    for pool in pools_of(frame.reset_index(drop=True)):
        found = examine_catalog({kind.name: pool.rows})
        outcome.findings.extend(
            each for each in pool.own_findings(found.findings) if (each.row_id, each.field) not in doubted
        )
        for key, row_ids in pool.own_coverage(found.examined).items():
            outcome.examined.setdefault(key, []).extend(row_ids)


def load_backend() -> None:
    """Pandera imports much of itself on first use. A process that is about to fork does that once for all."""
    pa.DataFrameSchema({}).validate(pd.DataFrame())


def _checked(frames: Mapping[str, pd.DataFrame], offers: bool) -> Iterator[tuple[Rulebook, list[Finding]]]:
    for kind, frame in _filled(frames):
        book = Rulebook.for_catalog(kind)
        failures = _failures(book, frame)
        rows = book.examination.subject
        faults: list[Fault] = faults_of(failures, rows)
        faults = with_offers_tried(faults, rows, book.rules) if offers else [each.unexplained() for each in faults]
        yield book, [as_finding(fault) for fault in faults]


def _outcome(checked: list[tuple[Rulebook, list[Finding]]]) -> Outcome:
    examined: Coverage = {}
    for book, _ in checked:
        for key, row_ids in book.examination.examined().items():
            examined.setdefault(key, []).extend(row_ids)
    return Outcome([finding for _, findings in checked for finding in findings], examined)


def _filled(frames: Mapping[str, pd.DataFrame]) -> list[tuple[Kind, pd.DataFrame]]:
    return [(KINDS[name], frame) for name, frame in frames.items() if len(frame)]


def _failures(book: Rulebook, frame: pd.DataFrame) -> list[tuple[Rule[Any], Doubt]]:
    try:
        pa.DataFrameSchema(checks=book.checks).validate(frame.copy(deep=False), lazy=True, inplace=True)
    except SchemaErrors as errors:
        rules = {rule.name: rule for rule in book.rules}
        failures: dict[int, tuple[Rule[Any], Doubt]] = {}
        for error in errors.schema_errors:
            # Pandera reports a crash as one more failure, which would pass for a catalog with no findings.
            if error.reason_code != SchemaErrorReason.DATAFRAME_CHECK:
                raise error from None
            failures |= {id(doubt): (rules[error.check.name], doubt) for doubt in error.failure_cases["doubt"]}
        return list(failures.values())
    return []
