from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ballscrew.cli.output import format_option, print_records, say
from ballscrew.read.grid import ReadOptions
from ballscrew.text.inert import for_terminal
from ballscrew_checks.kinds import KINDS

if TYPE_CHECKING:
    from ballscrew.extract.result import Extraction

_TABLES = "source_tables"
_KEPT_OFF_SCREEN = {"row_id", "catalog_id", "table_id", "vendor", "series", "attributes"}
_EVIDENCE_COLUMNS = ("table_id", "source_page", "source_line", "title", "status", "reason", "evidence")
_MOST_ON_SCREEN = 16
_MOST_MESSAGES = 12


@click.command("extract")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--kind", type=click.Choice([*KINDS, _TABLES]), default="ball_screws", show_default=True)
@format_option
@click.option("--verify", is_flag=True, help="Read a PDF's tables with two readers and report where they differ.")
@click.option("--explain", is_flag=True, help="In place of the rows, print the evidence for each table's reading.")
def command(file: Path, kind: str, output_format: str, verify: bool, explain: bool) -> None:
    """Print one file's rows, without checks, cache or database.

    The table format leaves out empty and minor columns; csv and json have them all. What could not be read, and
    what was guessed, goes to standard error.
    """
    from ballscrew.columns import SOURCE_TABLES, row_columns
    from ballscrew.extract.catalog import extract_catalog

    extraction = extract_catalog(
        file, ReadOptions(verify=verify), allow_empty=explain or kind == _TABLES, explain=explain
    )
    if explain:
        _print_evidence(extraction, output_format)
        return
    records = extraction.tables[_TABLES if kind == _TABLES else KINDS[kind].rows_table]
    columns = [field.name for field in (SOURCE_TABLES if kind == _TABLES else row_columns(KINDS[kind]))]
    if output_format == "table":
        used = (name for name in columns if any(record.get(name) is not None for record in records))
        columns = [name for name in used if name not in _KEPT_OFF_SCREEN][:_MOST_ON_SCREEN]
    if records or output_format != "table":
        print_records(records, columns, output_format)
    _say_counts(file, extraction, kind)
    _say_some(_doubts(extraction), "warnings; `ballscrew build` and `ballscrew flags` show them all")
    _say_some(_unknown_headings(file, extraction, kind), f"headings; see --kind {_TABLES}")


def _print_evidence(extraction: "Extraction", output_format: str) -> None:
    from ballscrew.extract.losses import place_of

    tables = [(table, extraction.evidence.get(str(table["table_id"]), ())) for table in extraction.tables[_TABLES]]
    if output_format != "table":
        records = [{**table, "evidence": line} for table, lines in tables for line in lines or (None,)]
        print_records(records, _EVIDENCE_COLUMNS, output_format)
        return
    for table, lines in tables:
        title = f" '{table['title']}'" if table["title"] else ""
        reason = f" ({table['reason']})" if table["reason"] else ""
        rows = f"{table['rows_read'] or 0} of {table['rows_found'] or 0} rows"
        for line in (f"{place_of(table)}{title}: {table['status']}, {rows}{reason}", *(f"  {line}" for line in lines)):
            click.echo(for_terminal(line).replace("\n", " "))


def _say_counts(file: Path, extraction: "Extraction", kind: str) -> None:
    counts = [f"{len(rows)} {name}" for name, each in KINDS.items() if (rows := extraction.tables[each.rows_table])]
    statuses = Counter(str(table["status"]) for table in extraction.tables[_TABLES])
    tables = ", ".join(f"{count} {status}" for status, count in statuses.items())
    say(f"{file.name}: {', '.join(counts) or 'no rows'}. Tables: {tables}.")
    if kind != _TABLES and not extraction.tables[KINDS[kind].rows_table]:
        say(f"It has no {kind}; choose another --kind.")


def _say_some(messages: list[str], rest: str) -> None:
    for message in messages[:_MOST_MESSAGES]:
        say(message)
    if len(messages) > _MOST_MESSAGES:
        say(f"... and {len(messages) - _MOST_MESSAGES} more {rest}")


def _doubts(extraction: "Extraction") -> list[str]:
    from ballscrew.extract.losses import place_of

    places = {table["table_id"]: place_of(table) for table in extraction.tables[_TABLES]}
    places |= {
        row["row_id"]: str(row.get("model")) for kind in KINDS.values() for row in extraction.tables[kind.rows_table]
    }
    return [
        ": ".join(
            filter(
                None, (finding.severity, places.get(finding.row_id or finding.table_id), finding.field, finding.message)
            )
        )
        for finding in sorted(extraction.findings, key=lambda finding: (bool(finding.table_id), bool(finding.row_id)))
        if finding.severity != "info" or finding.table_id is None
    ]


def _unknown_headings(file: Path, extraction: "Extraction", kind: str) -> list[str]:
    from ballscrew.extract.facts.sidecar import sidecar_line
    from ballscrew.extract.parse.vocabulary import meaning

    tables: list[dict[str, Any]] = extraction.tables[_TABLES]
    shown = [table for table in tables if table["kind"] == kind] or tables
    unknown = dict.fromkeys(text for table in shown for text in table["unmapped_headings"] if meaning(text).unknown)
    if not unknown:
        return []
    advice = f"Headings not understood, kept in `attributes`. To map one, add to {file.stem}.toml under [headings]:"
    return [advice, *(f"  {sidecar_line(heading, 'FIELD')}" for heading in unknown)]
