"""The census in a catalog's reports and findings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ballscrew.extract.census.figures import Tally
from ballscrew.extract.records import OutputRow
from ballscrew.extract.result import TableReport
from ballscrew.extract.specs import OTHER, kind_specs
from ballscrew.text.phrases import counted, describe_place, first_few
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.findings import Finding

NOT_FOUND = TableReport("unread", reason="its figures were not recognised as a table")


def with_losses(report: TableReport, tally: Tally, codes: Sequence[str], is_scattered: bool) -> TableReport:
    """A table that lost products is neither `skipped` nor `read`."""
    if report.status in {"skipped", "unread"}:
        report = replace(report, title=tally.caption or report.title)
    if report.status == "skipped" and (tally.lost_ratings or codes):
        what = "load ratings" if tally.lost_ratings else f"models ({first_few(codes)})"
        return replace(report, status="unread", reason=f"it prints {what}, but gave no row", has_models=bool(codes))
    if report.status == "skipped" and is_scattered and tally.lost:
        return replace(report, status="unread", reason="its cells came apart, and nothing shows what they hold")
    if report.status == "read" and codes:
        return replace(report, status="partial", reason=f"some of its models gave no row ({first_few(codes)})")
    if report.status == "read" and tally.lost:
        return replace(report, reason=f"{tally.unread:,} of its {counted(tally.printed, 'figure')} are not published")
    return report


def loss_findings(catalog_id: str, tables: dict[str, list[OutputRow]]) -> Iterator[Finding]:
    found = tables["source_tables"]
    codes, by_id = tables["unread_codes"], {table["table_id"]: table for table in found}
    with_codes = {code["table_id"] for code in codes}
    missed = [
        table
        for table in found
        if table["status"] in {"unread", "partial"} and (table["kind"] != OTHER or table["table_id"] in with_codes)
    ]
    if missed or codes:
        yield Finding("tables_unread", "warning", _about_products(missed, codes), catalog_id)
    columns = [each for each in tables["unread_columns"] if _leaves_a_gap(each, by_id[each["table_id"]])]
    if columns:
        headings = list(dict.fromkeys(f"'{column['heading']}'" for column in columns if column["heading"]))
        named = f" ({first_few(headings)})" if headings else ""
        message = (
            f"Products lack values that the catalog prints: {counted(len(columns), 'column')} of "
            f"{counted(len({column['table_id'] for column in columns}), 'table')} reached no field or attribute"
            f"{named}. `ballscrew coverage {catalog_id}` "
            "and `unread_columns` list them. Teach each table, or accept this if nothing there is needed."
        )
        yield Finding("columns_unread", "warning", message, catalog_id)


def _leaves_a_gap(column: OutputRow, table: OutputRow) -> bool:
    """In products that are published."""
    return bool(column["in_published_rows"]) and table["kind"] in kind_specs().keys() - {OTHER}


def _about_products(missed: list[OutputRow], codes: list[OutputRow]) -> str:
    causes = []
    if codes:
        named = first_few([str(code["code"]) for code in codes])
        causes.append(f"{counted(len(codes), 'model code')} {'is' if len(codes) == 1 else 'are'} unread ({named})")
    if missed:
        verb = "was" if len(missed) == 1 else "were"
        causes.append(f"{counted(len(missed), 'table')} {verb} not read whole; {listed_by_reason(missed)}")
    return (
        f"Products may be missing, as {' and '.join(causes)}. "
        "Teach each table or add its rows in the review pages, or accept this if nothing there is needed."
    )


def place_of(table: OutputRow) -> str:
    return describe_place(table) or "the file"


def listed_by_reason(tables: list[OutputRow]) -> str:
    """Each reason once, with the places that it holds for."""
    reasons = list(grouped(tables, lambda table: table["reason"]).items())
    named = [f"{first_few([place_of(table) for table in alike], ' and ')}: {reason}" for reason, alike in reasons]
    return first_few(named, "; ")
