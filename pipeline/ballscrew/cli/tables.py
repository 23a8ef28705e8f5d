from pathlib import Path

import click

from ballscrew.cli.options import db_option
from ballscrew.cli.output import format_option, print_records, say
from ballscrew.errors import InputError
from ballscrew.text.phrases import counted, describe_place

_BRIEF = ["table_id", "catalog_id", "place", "kind", "status", "published_rows", "verified_rows", "risks"]


@click.command(short_help="List the tables that are not signed off, riskiest first.")
@click.option("--catalog", metavar="ID", help="Only this catalog.")
@click.option("--all", "every", is_flag=True, help="Also those that are signed off or hold no products.")
@db_option
@format_option
def command(catalog: str | None, every: bool, db: Path, output_format: str) -> None:
    """List the tables that are not signed off, riskiest first. `ballscrew verify` signs one off."""
    from ballscrew.warehouse import risk
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.records import fetch, fetch_column

    wanted = f"coalesce(catalog_id = ?, true) AND {'true' if every else risk.NEEDS_SIGN_OFF}"
    with connect(db) as con:
        if catalog not in (None, *(known := fetch_column(con, "SELECT catalog_id FROM catalogs ORDER BY ALL"))):
            raise InputError(catalog or "", f"there is no such catalog; there are {', '.join(known[:10])}")
        tables = fetch(con, f"FROM ({risk.TABLES}) WHERE {wanted} ORDER BY {risk.RISKIEST_FIRST}", [catalog])
    shown = [table | {"place": describe_place(table), "risks": "; ".join(table["risks"])} for table in tables]
    print_records(shown, _BRIEF if output_format == "table" else [*_BRIEF, "verified", "title"], output_format)
    say(f"{counted(len(tables), 'table')}.")
