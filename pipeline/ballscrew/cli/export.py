from pathlib import Path

import click

from ballscrew.cli.options import db_option
from ballscrew.text.inert import for_terminal
from ballscrew.warehouse.tables import PUBLIC_TABLES

_TABLES = click.Choice([table.name for table in PUBLIC_TABLES])


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--format", "file_format", type=click.Choice(["parquet", "csv"]), default="parquet", show_default=True)
@click.option("--table", "names", multiple=True, type=_TABLES, metavar="NAME", help="Only this table; may be repeated.")
@db_option
def command(folder: Path, file_format: str, names: tuple[str, ...], db: Path) -> None:
    """Write the database's tables to FOLDER as Parquet or CSV."""
    from ballscrew.warehouse.export import export_tables

    for path in export_tables(db, folder, file_format, names):
        click.echo(for_terminal(str(path)))
