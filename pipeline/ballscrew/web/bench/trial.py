"""The rows that a lesson would give, with what the checks say of them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from ballscrew.curate.decision_log import ATTRIBUTE
from ballscrew.extract.facts.applying import text_lines
from ballscrew.extract.facts.rating_distance import with_rating_distances
from ballscrew.extract.listings.readings import RankedReadings, Teaching
from ballscrew.extract.products.tables import read_products
from ballscrew.extract.result import TableReport
from ballscrew.extract.specs import GUIDES
from ballscrew.extract.teaching.lesson import Lesson
from ballscrew.extract.teaching.reading import taught_reading
from ballscrew.warehouse.records import Record
from ballscrew.web.bench.draft import LessonDraft
from ballscrew.web.bench.sheet import REACH, Box, EditSheet, SheetColumn, SheetRow, columns_for
from ballscrew.web.source.values import SourceValue, cell_link
from ballscrew_checks.findings import Finding
from ballscrew_checks.kinds import KINDS


@dataclass(frozen=True)
class Trial:
    sheet: EditSheet
    report: TableReport
    findings: Sequence[Finding]
    count: int


def try_out(draft: LessonDraft, lesson: Lesson) -> Trial | None:
    """None for a table with no products. Only its own first rows are checked, and not against the other tables'."""
    import pandas as pd

    from ballscrew_checks.validate import check_catalog

    if lesson.kind is None:
        return None
    kind, ledger = KINDS[lesson.kind], draft.new_ledger()
    found, report = read_products(
        RankedReadings([taught_reading(draft.layout, kind.name, lesson.columns, Teaching(lesson.series))])
    )
    if kind.name == GUIDES:
        document, stated_km = draft.document, draft.study.sidecar.guide_rating_km
        found = with_rating_distances(found, document, text_lines(document), stated_km).rows
    ledger.add_table(draft.index, report)
    for row in found[: 2 * REACH]:
        ledger.add_row(row)
    rows: list[Record] = ledger.tables[kind.rows_table]
    findings = [
        each for each in (*ledger.findings, *check_catalog({kind.name: pd.DataFrame(rows)})) if each.severity != "info"
    ]
    flags = defaultdict(list)
    for finding in findings:
        for name in (finding.field or "model").split(","):
            flags[finding.row_id, name].append({"severity": finding.severity, "message": finding.message})
    values = [value for value in map(SourceValue.of, ledger.tables["source_values"]) if value.has_own_cell]
    columns = columns_for(kind, rows, values, every_field=False, also=["series"] * bool(lesson.series))

    def box(row: Record, column: SheetColumn) -> Box:
        value = row.get(column.name, (row.get("attributes") or {}).get(column.name.removeprefix(ATTRIBUTE)))
        link = cell_link(row["row_id"], column.name)
        return Box(column, column.text(value), link, flags=flags.get((row["row_id"], column.name), ()))

    shown = [SheetRow(row["row_id"], row["model"], [box(row, column) for column in columns]) for row in rows]
    return Trial(EditSheet(kind, columns, shown), report, sorted(findings, key=lambda each: each.severity), len(found))
