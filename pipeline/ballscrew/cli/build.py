import atexit
import gc
from dataclasses import replace
from pathlib import Path

import click

from ballscrew.cli.output import say
from ballscrew.cli.workspace import make_settings, workspace_options
from ballscrew.read.grid import ReadOptions
from ballscrew.text.phrases import counted


@click.command(short_help="Read and check the catalogs, and publish the database.")
@workspace_options
@click.option("--strict", is_flag=True, help="Exit 1 if any flag of severity error is open.")
@click.option("--accept-loss", metavar="ID", multiple=True, help="Publish this catalog though it lost many rows.")
@click.option("--workers", type=click.IntRange(min=1), help="Catalogs read at once.  [default: one per core]")
def command(
    catalogs: Path | None,
    out: Path,
    recursive: bool,
    verify: bool,
    scheduler: str | None,
    strict: bool,
    accept_loss: tuple[str, ...],
    workers: int | None,
) -> None:
    """Read the catalogs that changed, check them, and publish OUT/ballscrew.duckdb.

    A catalog that cannot be read keeps its last good rows; the others are published, and the exit code is 1.
    """
    settings = make_settings(catalogs, out, ReadOptions(verify=verify, workers=workers), scheduler, recursive)
    # Imports and reading make millions of objects and few cycles, so collecting them often, or on exit, is wasted.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)

    from ballscrew.assets.build import UnknownCatalog, run_build

    try:
        summary = run_build(replace(settings, accept_loss=accept_loss), say)
    except UnknownCatalog as error:
        raise click.BadParameter(f"{error.cause}.", param_hint="--accept-loss") from error
    click.echo(str(replace(summary, database=out / summary.database.name)))
    if open_flags := sum(summary.open_flags.values()):
        say(f"{counted(open_flags, 'flag')} to review: see `ballscrew flags` or `ballscrew serve`.")
    for notice in summary.notices:
        say(f"warning: {notice}")
    problems = summary.problems
    if strict and (errors := summary.open_flags.get("error")):
        problems.append(f"--strict found {counted(errors, 'open error')}")
    for problem in problems:
        say(f"error: {problem}")
    if problems:
        raise click.exceptions.Exit(1)
