from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ballscrew.cli.options import db_option
from ballscrew.cli.output import format_option, print_json, print_records, say
from ballscrew.errors import InputError
from ballscrew.text.inert import for_terminal
from ballscrew.text.phrases import counted, describe_place, first_few
from ballscrew.text.shares import percent, share
from ballscrew_checks.kinds import KINDS

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection as Connection

Records = Sequence[dict[str, Any]]
_COUNTS = ("catalog_id", "codes_printed", "codes_read", "figures_printed", "figures_read")


@click.command(short_help="Show how much of what each catalog prints was read.")
@click.argument("catalog", required=False)
@click.option("--pages", default=10, show_default=True, type=click.IntRange(0), help="How many losses to list.")
@db_option
@format_option
def command(catalog: str | None, pages: int, db: Path, output_format: str) -> None:
    """Show the model codes and figures printed and read, the pages that lost most, and how full each field is.

    CATALOG is a catalog's id, or the path of any file, which is then read without a database. With it, fields are
    counted for each printed table. As csv, only the totals are printed.
    """
    from ballscrew.warehouse import census
    from ballscrew.warehouse.records import fetch

    con, catalog = _open(catalog, db)
    wanted = "catalog_id = coalesce(?, catalog_id)"
    with con:
        totals = fetch(con, f"FROM ({census.CATALOGS}) WHERE {wanted} ORDER BY catalog_id", [catalog])
        query = f"FROM ({census.LOSSES}) WHERE {wanted} ORDER BY {census.GREATEST_FIRST} LIMIT ?"
        losses = fetch(con, query, [catalog, pages])
        fields = census.fields_filled(con, catalog, by_table=catalog is not None)
    if output_format == "json":
        print_json({"catalogs": totals, "losses": losses, "fields": fields})
    elif output_format == "csv":
        print_records(totals, _COUNTS, "csv")
    else:
        _print_report(totals, losses, fields)
    if uncounted := [each["catalog_id"] for each in totals if each["codes_printed"] is None]:
        say(f"Nothing was counted in {first_few(uncounted)}: it could not be opened, or was read by an older release.")


def _open(catalog: str | None, db: Path) -> tuple["Connection", str | None]:
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.records import fetch_column

    if catalog and Path(catalog).is_file():
        return _read_alone(Path(catalog))
    con = connect(db)
    known = fetch_column(con, "SELECT catalog_id FROM catalogs ORDER BY ALL")
    if catalog is not None and catalog not in known:
        con.close()
        raise InputError(catalog, f"is neither a file nor a catalog; the catalogs are {first_few(known)}")
    return con, catalog


def _read_alone(file: Path) -> tuple["Connection", str]:
    from ballscrew.extract.catalog import NoRows, extract_catalog
    from ballscrew.warehouse.connect import scratch_connection
    from ballscrew.warehouse.records import insert
    from ballscrew.warehouse.schema import create_schema
    from ballscrew.warehouse.tables import PUBLIC_TABLES

    try:
        extraction = extract_catalog(file, allow_empty=True)
    except NoRows as refusal:
        extraction = refusal.census
    con = scratch_connection()
    create_schema(con)
    for table in PUBLIC_TABLES:
        insert(con, table, extraction.tables.get(table.name, ()))
    return con, extraction.catalog_id


def _print_report(totals: Records, losses: Records, fields: Records) -> None:
    _print_section(
        "Read of printed",
        [
            {"catalog": each["catalog_id"]}
            | {noun: share(each[f"{noun}_read"], each[f"{noun}_printed"]) for noun in ("codes", "figures")}
            for each in totals
        ],
    )
    _print_section(
        "\nGreatest losses (all are in unread_codes and unread_columns)",
        [
            {"catalog": each["catalog_id"], "place": describe_place(each), "codes": each["codes_unread"]}
            | {"figures": each["figures_unread"], "unread codes": first_few(each["codes"])}
            for each in losses
        ],
    )
    if fields:
        click.echo("\nFields")
    for each in fields:
        _print_fields(each)


def _print_section(title: str, records: Records) -> None:
    if records:
        click.echo(title)
        print_records(records, list(records[0]), "table")


def _print_fields(counts: dict[str, Any]) -> None:
    rows, filled = counts["rows"], counts["filled"]
    numbers = {field.name for field in KINDS[counts["kind"]].fields if field.type == "DOUBLE"}
    groups = {
        "full": [name for name, count in filled.items() if count == rows],
        "in part": [f"{name} {percent(count, rows)}%" for name, count in filled.items() if 0 < count < rows],
        "empty": [name for name, count in filled.items() if not count and name in numbers],
    }
    place = ", ".join(filter(None, (counts["catalog_id"], describe_place(counts))))
    click.echo(for_terminal(f"{place}: {counted(rows, 'row')} of {counts['kind']}"))
    for name, listed in groups.items():
        if listed:
            click.echo(click.wrap_text(", ".join(listed), 120, f"  {name + ':':9}", " " * 11))
