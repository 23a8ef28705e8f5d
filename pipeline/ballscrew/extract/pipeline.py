"""From a document's grids to rows of every kind, with a report on each grid."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.companions.small_parts import typed_parts
from ballscrew.extract.companions.supports import with_fitting_screws
from ballscrew.extract.companions.tables import read_companions
from ballscrew.extract.facts.applying import (
    precision_is_not_rolled,
    text_lines,
)
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.listed_products import read_listings
from ballscrew.extract.products.accounting import combined
from ballscrew.extract.products.kind import WholeFile, completed
from ballscrew.extract.result import ExtractedRow, Note, TableReport
from ballscrew.extract.survey import Survey, take_survey
from ballscrew.extract.teaching.teacher import Teacher
from ballscrew.read.grid import Document
from ballscrew_checks.evidence.groups import grouped


@dataclass(frozen=True)
class DocumentReading:
    rows: list[ExtractedRow]
    reports: list[TableReport]
    """One for each grid."""
    survey: Survey
    assumptions: tuple[str, ...] = ()


def read_document(document: Document, sidecar: Sidecar, teacher: Teacher | None = None) -> DocumentReading:
    lines = text_lines(document)
    sidecar = replace(sidecar, precision_means_ground=sidecar.precision_means_ground or precision_is_not_rolled(lines))
    teacher = teacher or Teacher()
    survey = take_survey(document, sidecar, teacher)
    listed = read_listings(survey.listings, bool(survey.design_rows))
    whole = completed(listed.rows, WholeFile(document, lines, sidecar, survey.design_rows))
    companions, companion_reports = read_companions(survey.companions, [*whole.rows, *survey.design_rows])
    products = with_fitting_screws(whole.rows, companions)
    rows = sorted([*products, *typed_parts(products), *companions, *survey.design_rows], key=lambda row: row.table)
    reports = _one_for_each_grid([*survey.reports, *listed.reports, *companion_reports], teacher)
    doubts = ((index, doubt) for index, contest in survey.contests.items() for doubt in contest.doubts())
    for index, note in (*whole.notes, *teacher.notes(), *doubts):
        reports[index] = replace(reports[index], notes=(*reports[index].notes, note))
    survey = replace(survey, listings=listed.listings)
    return DocumentReading(rows, _with_units_confirmed(reports, rows), survey, tuple(whole.assumptions))


def _one_for_each_grid(parts: Sequence[tuple[int, TableReport]], teacher: Teacher) -> list[TableReport]:
    by_grid, lessons = grouped(parts, lambda part: part[0]), grouped(teacher.fits, lambda fit: fit.index)
    reports = [combined([report for _, report in by_grid[index]]) for index in range(len(by_grid))]
    for index, fits in lessons.items():
        reports[index] = replace(reports[index], taught_by=tuple(dict.fromkeys(fit.taught.decision_id for fit in fits)))
    return reports


def _with_units_confirmed(reports: list[TableReport], rows: list[ExtractedRow]) -> list[TableReport]:
    """An inferred unit is in no doubt where every other table that has the field prints that unit."""
    inferred = {
        (index, note.field)
        for index, report in enumerate(reports)
        for note in report.notes
        if note.rule == "unit_inferred"
    }
    fields = {name for _, name in inferred if name}
    printed: dict[tuple[str | None, str | None], set[object]] = defaultdict(set)
    for row in rows:
        for name in fields & row.values.keys():
            if (row.table, name) not in inferred:
                printed[row.kind, name].add(row.values[name].printed_unit)

    def judged(note: Note, kind: str | None) -> Note:
        confirmed = note.rule == "unit_inferred" and printed[kind, note.field] == {note.expected_value}
        return replace(note, severity="info") if confirmed else note

    return [replace(report, notes=tuple(judged(note, report.kind) for note in report.notes)) for report in reports]
