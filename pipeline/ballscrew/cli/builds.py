from pathlib import Path

import click

from ballscrew.cli.options import db_option
from ballscrew.cli.output import format_option, print_records

_COUNTED = ("added", "changed", "removed")
_COLUMNS = ["build_id", "built_at", "catalogs", "catalogs_changed", *_COUNTED, "restores"]


@click.command()
@db_option
@format_option
def command(db: Path, output_format: str) -> None:
    """List the builds, with the products that each added, changed and removed."""
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.records import fetch

    counts = ", ".join(f"count(DISTINCT product_id) FILTER (change = '{name}') AS {name}" for name in _COUNTED)
    query = f"""SELECT builds.*, {counts} FROM builds LEFT JOIN (FROM changes WHERE step = 0) USING (build_id)
        GROUP BY ALL ORDER BY build_id"""
    with connect(db) as con:
        print_records(fetch(con, query), _COLUMNS, output_format)
