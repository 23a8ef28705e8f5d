"""One catalog file, with its sidecar, to records."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from pathlib import Path

from ballscrew.errors import InputError
from ballscrew.extract.explain import explain_grid
from ballscrew.extract.facts.applying import missing_facts, text_lines
from ballscrew.extract.facts.edition import edition_date
from ballscrew.extract.facts.filing import Filing, own_sidecars
from ballscrew.extract.facts.maker import detected_maker
from ballscrew.extract.facts.sidecar import Sidecar, folded, load_sidecars
from ballscrew.extract.matching.field_specs import OTHER
from ballscrew.extract.matching.kind_evidence import commonest
from ballscrew.extract.parse.cells import one_line
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.pipeline import DocumentReading, read_document
from ballscrew.extract.records import Ledger, Record
from ballscrew.extract.result import ExtractedRow, Extraction
from ballscrew.extract.source import Printed, read_printed
from ballscrew.extract.teaching.teacher import Teacher
from ballscrew.read.files import OUT_OF_MEMORY, read_file
from ballscrew.read.grid import Document, ReadOptions
from ballscrew.text.memo import forget_large
from ballscrew.text.phrases import describe_place
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.findings import Finding, Severity
from ballscrew_checks.kinds import PRODUCT_KINDS

_PLACES_NAMED = 5


def extract_catalog(
    path: Path,
    options: ReadOptions | None = None,
    allow_empty: bool = False,
    printed: Printed | None = None,
    explain: bool = False,
    filing: Filing | None = None,
) -> Extraction:
    """Raises InputError if the file gives no rows, or fewer than its sidecar demands.

    `printed` is the file's content, if it has been read already. With `explain`, the result has the evidence.
    """
    options = options or ReadOptions()
    filing = filing or Filing.alone(path)
    catalog_id, sidecar = filing.catalog_id, load_sidecars(filing.sidecars)
    options = replace(options, encoding=options.encoding or sidecar.encoding)
    printed = printed or read_printed(path, partial(read_file, path, options), filing.areas)
    document = printed.document
    ledger = Ledger(catalog_id, sidecar.vendor or filing.default_vendor, document, sidecar.precision_means_ground)
    outcome = _within_memory(path, document, sidecar, Teacher(filing.lessons, document.grids, ledger.table_ids))
    rows, reports = outcome.rows, outcome.reports
    evidence = {}
    for index, report in enumerate(reports):
        # A stretch of figures that rebuilds into no table is a drawing or a formula.
        if report.status != "skipped" or report.taught_by or not document.grids[index].scattered:
            table_id = ledger.add_table(index, report)
            if explain:
                evidence[table_id] = tuple(explain_grid(outcome, index))
    for each in document.unreadable:
        ledger.add_unreadable(each)
    for row in rows:
        ledger.add_row(row)
    tables = ledger.tables["source_tables"]
    if not (allow_empty and tables):
        _require_rows(path, rows, tables, sidecar)
    catalog: Record = {
        "catalog_id": catalog_id,
        "vendor": ledger.vendor,
        "edition": sidecar.edition,
        "language": sidecar.language or _language(rows),
        "file_name": filing.file_name,
        "sha256": printed.sha256,
        "detected_vendor": detected_maker(text_lines(document), {str(row.get("series")) for row in rows}),
    }
    models = [str(row.get("model")) for row in rows if row.get("model")]
    catalog["edition_date"] = edition_date(sidecar.date, sidecar.edition, filing.file_name, models)
    if filing.lessons:
        catalog["lessons"] = [each.decision_id for each in filing.lessons]
    findings = (*ledger.findings, *_catalog_findings(catalog_id, (*document.assumptions, *outcome.assumptions), tables))
    findings += tuple(_unmet_headings(filing, sidecar, document))
    if missing := missing_facts(rows):
        findings += (Finding("facts_missing", "info", missing, catalog_id),)
    return Extraction(catalog_id, {"catalogs": [catalog], **ledger.tables}, findings, evidence)


def _within_memory(path: Path, document: Document, sidecar: Sidecar, teacher: Teacher) -> DocumentReading:
    try:
        with suppress(MemoryError):
            return read_document(document, sidecar, teacher)
    finally:
        forget_large()
    raise InputError(path, OUT_OF_MEMORY)


def _require_rows(path: Path, rows: list[ExtractedRow], tables: list[Record], sidecar: Sidecar) -> None:
    if not tables:
        raise InputError(path, "has no tables")
    if not rows:
        reasons = _listed([table for table in tables if table["status"] != "skipped"] or tables)
        advice = "`ballscrew extract FILE --kind source_tables` lists every table"
        raise InputError(path, f"no table in it could be read as products or design data ({reasons}); {advice}")
    products = sum(row.kind in {kind.name for kind in PRODUCT_KINDS} - {OTHER} for row in rows)
    if products < sidecar.min_rows:
        raise InputError(path, f"gave {products} product rows, and its sidecar's min_rows demands {sidecar.min_rows}")


def place_of(table: Record) -> str:
    return describe_place(table) or "the file"


def _listed(tables: list[Record]) -> str:
    """Each reason once, with the places that it holds for."""
    reasons = list(grouped(tables, lambda table: table["reason"]).items())
    named = [f"{_some([place_of(table) for table in alike], ' and ')}: {reason}" for reason, alike in reasons]
    return _some(named, "; ")


def _some(texts: list[str], joint: str) -> str:
    more = len(texts) - _PLACES_NAMED
    return joint.join(texts[:_PLACES_NAMED]) + f"{joint.removesuffix('and ')}and {more} more" * (more > 0)


def _catalog_findings(catalog_id: str, assumptions: tuple[str, ...], tables: list[Record]) -> list[Finding]:
    findings = []
    if assumptions:
        findings.append(Finding("file_assumption", "info", " ".join(assumptions), catalog_id))
    missed = [table for table in tables if table["status"] in {"unread", "partial"} and table["kind"] != OTHER]
    if missed:
        count = "1 table was" if len(missed) == 1 else f"{len(missed)} tables were"
        message = (
            f"Products may be missing, as {count} not read whole; {_listed(missed)}. "
            "Teach each table or add its rows in the review pages, or accept this if nothing there is needed."
        )
        findings.append(Finding("tables_unread", "warning", message, catalog_id))
    return findings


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
