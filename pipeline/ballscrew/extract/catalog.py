"""One catalog file, with its sidecar, to records."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from pathlib import Path

from ballscrew.errors import InputError
from ballscrew.extract.census.census import take_census
from ballscrew.extract.explain import explain_grid
from ballscrew.extract.facts.applying import missing_facts, text_lines
from ballscrew.extract.facts.edition import edition_date
from ballscrew.extract.facts.maker import detected_maker
from ballscrew.extract.facts.sidecar import IGNORE, Sidecar, folded, load_sidecars
from ballscrew.extract.filing import Filing, own_sidecars
from ballscrew.extract.losses import NOT_FOUND, listed_by_reason, loss_findings, with_losses
from ballscrew.extract.matching.kind_evidence import commonest
from ballscrew.extract.parse.cells import one_line
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.pipeline import DocumentReading, read_document
from ballscrew.extract.records import Ledger, OutputRow
from ballscrew.extract.result import ExtractedRow, Extraction
from ballscrew.extract.source import Printed, read_printed
from ballscrew.extract.specs import OTHER, kind_specs
from ballscrew.extract.teaching.teacher import Teacher
from ballscrew.read.files import OUT_OF_MEMORY, read_file
from ballscrew.read.grid import Cell, Document, ReadOptions
from ballscrew.text.memo import forget_large
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.findings import Finding, Severity

_ADVICE = "`ballscrew extract FILE --kind source_tables` lists every table"
_NOTHING_READ = "no table in it could be read as products or design data"


class NoRows(InputError):
    """A file that was opened, and gave no rows or too few. `census` has its tables and all that they print."""

    def __init__(self, file: object, cause: str, census: Extraction) -> None:
        super().__init__(file, cause)
        self.args, self.census = (self.file, cause, census), census


def extract_catalog(
    path: Path,
    options: ReadOptions | None = None,
    allow_empty: bool = False,
    printed: Printed | None = None,
    explain: bool = False,
    filing: Filing | None = None,
) -> Extraction:
    """Raises NoRows if the file gives no rows, or fewer than its sidecar demands.

    `printed` is the file's content, if it has been read already. With `explain`, the result has the evidence.
    """
    options = options or ReadOptions()
    filing = filing or Filing.alone(path)
    catalog_id, sidecar = filing.catalog_id, load_sidecars(filing.sidecars)
    options = replace(options, encoding=options.encoding or sidecar.encoding)
    printed = printed or read_printed(path, partial(read_file, path, options), filing.areas)
    document = printed.document
    ledger = Ledger(catalog_id, sidecar.vendor or filing.default_vendor, document, sidecar.precision_means_ground)
    with _within_memory(path):
        outcome = read_document(document, sidecar, Teacher(filing.lessons, document.grids, ledger.table_ids))
        rows = outcome.rows
        refusal = None if allow_empty else _why_too_few(rows, sidecar)
        codes_printed, table_ids = _record_tables(ledger, document, outcome, [] if refusal else rows)
    catalog: OutputRow = {
        "catalog_id": catalog_id,
        "vendor": ledger.vendor,
        "edition": sidecar.edition,
        "language": sidecar.language or _language(rows),
        "file_name": filing.file_name,
        "sha256": printed.sha256,
        "codes_printed": codes_printed,
        "detected_vendor": detected_maker(text_lines(document), {str(row.get("series")) for row in rows}),
    }
    models = [str(row.get("model")) for row in rows if row.get("model")]
    catalog["edition_date"] = edition_date(sidecar.date, sidecar.edition, filing.file_name, models)
    if filing.lessons:
        catalog["lessons"] = [each.decision_id for each in filing.lessons]
    tables = {"catalogs": [catalog], **ledger.tables}
    if refusal or not tables["source_tables"]:
        raise NoRows(path, _refusal_with_reasons(refusal, tables["source_tables"]), Extraction(catalog_id, tables, ()))
    for row in rows:
        ledger.add_row(row)
    evidence = {table_id: tuple(explain_grid(outcome, index)) for index, table_id in table_ids.items() if explain}
    findings = tuple(ledger.findings)
    if assumptions := " ".join((*document.assumptions, *outcome.assumptions)):
        findings += (Finding("file_assumption", "info", assumptions, catalog_id),)
    findings += tuple(loss_findings(catalog_id, ledger.tables))
    findings += tuple(_unmet_headings(filing, sidecar, document))
    if missing := missing_facts(rows):
        findings += (Finding("facts_missing", "info", missing, catalog_id),)
    return Extraction(catalog_id, tables, findings, evidence)


@contextmanager
def _within_memory(path: Path) -> Iterator[None]:
    try:
        with suppress(MemoryError):
            yield
            return
    finally:
        forget_large()
    raise InputError(path, OUT_OF_MEMORY)


def _record_tables(
    ledger: Ledger, document: Document, outcome: DocumentReading, published: list[ExtractedRow]
) -> tuple[int, dict[int, str]]:
    """Every table with what it lost. Returns the count of printed codes, and the ids of the grids that were listed."""
    reports = outcome.reports
    dismissed = {index for index, report in enumerate(reports) if report.status == "skipped" and report.taught_by}
    census = take_census(document, published, dismissed, _ignored_cells(outcome))
    codes = grouped(census.unread_codes, lambda unread: unread[1])
    table_ids: dict[int, str] = {}
    for index, (grid, tally) in enumerate(zip(document.grids, census.tallies, strict=False)):
        report = with_losses(reports[index], tally, [code.code for code, _ in codes.get(index, ())], grid.scattered)
        # A stretch of text that is no table is a drawing or a formula.
        is_no_table = grid.scattered and report.status == "skipped" and not tally.printed
        if report.taught_by or not is_no_table:
            table_ids[index] = ledger.add_table(index, report, tally)
    missed_ids = {
        index: ledger.add_missed(table, replace(NOT_FOUND, title=table.title, has_models=index in codes), tally)
        for index, table in enumerate(census.missed, len(document.grids))
        for tally in [census.tallies[index]]
    }
    for each in document.unreadable:
        ledger.add_unreadable(each)
    listed = {**table_ids, **missed_ids}
    for code, place in census.unread_codes:
        ledger.add_unread_code(code, None if place is None else listed.get(place))
    return census.codes_read + len(census.unread_codes), table_ids


def _ignored_cells(outcome: DocumentReading) -> Iterator[tuple[int, Cell]]:
    """Those of the columns that a sidecar or a lesson says to leave out, each with its grid."""
    for table in (listing.reading.table for listing in outcome.survey.listings):
        columns = [at for at, heading in enumerate(table.headings) if heading.field == IGNORE]
        entries = filter(None, (line[at] for at in columns for line in table.lines))
        yield from ((table.index if entry.table is None else entry.table, entry.cell) for entry in entries)


def _why_too_few(rows: list[ExtractedRow], sidecar: Sidecar) -> str | None:
    products = sum(row.kind != OTHER and row.kind in kind_specs() for row in rows)
    if not rows:
        return _NOTHING_READ
    if products < sidecar.min_rows:
        return f"gave {products} product rows, and its sidecar's min_rows demands {sidecar.min_rows}"
    return None


def _refusal_with_reasons(refusal: str | None, tables: list[OutputRow]) -> str:
    if not (tables and refusal):
        return "has no tables"
    if refusal != _NOTHING_READ:
        return refusal
    reasons = listed_by_reason([table for table in tables if table["status"] != "skipped"] or tables)
    return f"{refusal} ({reasons}); {_ADVICE}"


def _unmet_headings(filing: Filing, sidecar: Sidecar, document: Document) -> Iterator[Finding]:
    """A folder's sidecar speaks for many files, so only a file's own is wrong to name a heading that it lacks."""
    if not (unmet := [key for key in sidecar.headings if key not in sidecar.headings_met]):
        return
    own = load_sidecars(set(own_sidecars(filing.path)) & set(filing.sidecars)).headings
    texts = {folded(cell.text): cell.text for grid in document.grids for row in grid.rows[:12] for cell in row}
    for key in unmet:
        near = "".join(
            f" The nearest is '{one_line(texts[each])}'." for each in get_close_matches(folded(key), texts, 1)
        )
        message = f"The sidecar's [headings] names '{key}', which heads no column of products here.{near}"
        severity: Severity = "warning" if key in own else "info"
        yield Finding("sidecar_unused", severity, message, filing.catalog_id, printed_value=key)


def _language(rows: list[ExtractedRow]) -> str | None:
    """Latin symbols and a few English words stand in every language's headings, so English comes last."""
    headings = {value.heading for row in rows for value in row.values.values() if value.heading}
    languages = [language for heading in sorted(headings) for language in sorted(meaning(heading).languages)]
    return commonest(language for language in languages if language != "en") or commonest(languages)
