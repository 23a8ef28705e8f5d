"""One pass of the rules over one kind's rows, in which each rule sees what the earlier ones concluded."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from ballscrew_checks.fields import Kind
from ballscrew_checks.findings import Coverage
from ballscrew_checks.rules.rule import Examined, Row, Rule, Suspect, SuspectTable, point_value

Doubt = Suspect | SuspectTable


class Examination:
    def __init__(self, kind: Kind, subject: Any) -> None:
        """`subject` is what the rules take: rows, or a frame."""
        self.kind = kind
        self.subject = subject
        self._compared: dict[tuple[str, str], list[Row]] = defaultdict(list)
        self._rules: list[Rule[Any]] = []

    def run(self, rule: Rule[Any]) -> list[Doubt]:
        """Its doubts about values that no earlier rule has doubted."""
        self._rules.append(rule)
        doubts: list[Doubt] = []
        # The rule finishes before any value is replaced, so its verdicts do not depend on the order of rows.
        for verdict in list(rule.find(self.subject, self.kind)):
            if isinstance(verdict, Examined):
                self._compared[rule.name, verdict.field] += verdict.rows
            elif isinstance(verdict, SuspectTable):
                _set_aside_columns(verdict)
                doubts.append(verdict)
            elif verdict.field not in verdict.row.doubted:
                _set_aside_value(verdict)
                doubts.append(verdict)
        return doubts

    def examined(self) -> Coverage:
        return {
            key: row_ids
            for key, rows in self._rows_by_rule_and_field().items()
            if (row_ids := sorted({row["row_id"] for row in rows if row.printed.get(key[1]) is not None}))
        }

    def _rows_by_rule_and_field(self) -> dict[tuple[str, str], list[Row]]:
        compared = defaultdict(list, {key: list(rows) for key, rows in self._compared.items()})
        for rule in self._rules:
            for group in rule.compares:
                rows = _having(self.subject, group)
                for field in group:
                    compared[rule.name, field] += rows
        return compared


def _having(rows: Sequence[Row], fields: Iterable[str]) -> Sequence[Row]:
    for field in fields:
        rows = [row for row in rows if row.printed.get(field) is not None]
    return rows


def _set_aside_value(suspect: Suspect) -> None:
    suspect.row.doubted[suspect.field] = suspect
    suspect.row.revise({suspect.field: point_value(suspect.expected)} if suspect.likely is None else suspect.likely)


def _set_aside_columns(suspect: SuspectTable) -> None:
    for row in suspect.rows:
        for name in suspect.fields:
            if suspect.scale is None:
                row.doubted[name] = None
                row.revise({name: None})
            elif row[name] is not None:
                row.revise({name: row[name] * suspect.scale})
                row.scales[name] = suspect.scale
