from pathlib import Path
from typing import Any

import click

from ballscrew.cli.options import by_option, db_option, flag_filters, out_option
from ballscrew.cli.output import say
from ballscrew.errors import InputError
from ballscrew.text.inert import for_terminal
from ballscrew.text.phrases import counted

_FILE = click.argument("file", type=click.Path(dir_okay=False, path_type=Path))


@click.group()
def command() -> None:
    """Review the open flags in a spreadsheet."""


@command.command("export")
@_FILE
@flag_filters
@click.option("--overwrite", is_flag=True, help="Replace FILE, and any decisions typed in it.")
@db_option
def export_file(file: Path, overwrite: bool, db: Path, **filters: Any) -> None:
    """Write the open flags to FILE, an .xlsx or .csv, with columns to fill in."""
    from ballscrew.curate.queue_export import export_queue
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.lookup import FlagFilter, find_flags

    if file.exists() and not overwrite:
        raise InputError(file, "exists, and may hold a reviewer's work; choose another name or add --overwrite")
    with connect(db) as con:
        flags = find_flags(con, FlagFilter(**filters))
    export_queue(flags, file)
    say(f"Wrote {counted(len(flags), 'flag')}. Fill in decision, value and reason, then: ballscrew queue import {file}")


@command.command("import")
@_FILE
@by_option
@click.option("--encoding", help="A CSV file's code page, where the guess is wrong.")
@click.option("--dry-run", is_flag=True, help="Check every row and save nothing.")
@out_option
def import_file(file: Path, by: str | None, encoding: str | None, dry_run: bool, out: Path) -> None:
    """Record the decisions in FILE: all of them, or none if any row is at fault."""
    from ballscrew.curate.queue_file import import_queue
    from ballscrew.curate.request import default_reviewer

    imported = import_queue(out, file, by or default_reviewer(), encoding=encoding, dry_run=dry_run)
    for assumption in imported.assumptions:
        say(assumption)
    for decision in imported.decisions:
        click.echo(for_terminal(f"{decision.flag_id}  {decision.summary} ({decision.by}: {decision.reason})"))
    repeated = f"; {imported.repeated} already on record" if imported.repeated else ""
    say(f"{'Would record' if dry_run else 'Recorded'} {counted(len(imported.decisions), 'decision')}{repeated}.")
