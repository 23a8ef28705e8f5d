from pathlib import Path

import click

from ballscrew.cli.options import db_option
from ballscrew.cli.output import format_option, print_records, say
from ballscrew_checks.kinds import KINDS


@click.command()
@click.option("--catalog", help="Only this catalog's.")
@click.option("--kind", type=click.Choice(list(KINDS)), help="Only this kind of row.")
@click.option("--field", help="List each unguarded value of this column, with its source.")
@db_option
@format_option
def command(catalog: str | None, kind: str | None, field: str | None, db: Path, output_format: str) -> None:
    """Count the printed numbers that no rule could compare with anything, so that only a reader can find a slip."""
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.unguarded import unguarded_counts, unguarded_values

    with connect(db) as con:
        records = unguarded_values(con, catalog, kind, field) if field else unguarded_counts(con, catalog, kind)
    if records:
        print_records(records, list(records[0]), output_format)
    elif output_format == "table":
        say("No unguarded values match.")
    else:
        print_records([], [], output_format)
