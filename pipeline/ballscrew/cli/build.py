import atexit
import gc
from dataclasses import replace
from pathlib import Path

import click

from ballscrew.cli.output import say
from ballscrew.cli.workspace import make_settings, workspace_options
from ballscrew.read.grid import ReadOptions
from ballscrew.refresh.settings import Settings
from ballscrew.text.inert import for_terminal
from ballscrew.text.phrases import counted, describe_changes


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
    settings = replace(settings, accept_loss=accept_loss, locked=True)
    _check_inputs(settings)
    # Imports and reading make millions of objects and few cycles, so collecting them often, or on exit, is wasted.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)

    from ballscrew.assets.build import build
    from ballscrew.refresh.cache import build_lock
    from ballscrew.refresh.summary import describe, describe_products, summarize
    from ballscrew.warehouse.connect import connect

    with build_lock(settings.out, say):
        published = build(settings, say)
        with connect(published.database) as con:
            summaries, products = summarize(con), describe_products(con)
    click.echo(describe(summaries))
    click.echo(for_terminal(f"\nPublished {out / published.database.name}: {products}."))
    if published.build_id > 1:
        click.echo(f"Since the last build: {describe_changes(published.changes)}.")
    if open_flags := sum(published.open_flags.values()):
        say(f"{counted(open_flags, 'flag')} to review: see `ballscrew flags` or `ballscrew serve`.")

    for notice in published.notices:
        say(f"warning: {notice}")
    problems = [
        f"{each.reason} ({'its last good rows are kept' if each.status == 'stale' else 'it is left out'})"
        for each in summaries
        if each.status != "ok"
    ]
    if strict and (errors := published.open_flags.get("error")):
        problems.append(f"--strict found {counted(errors, 'open error')}")
    for problem in problems:
        say(f"error: {problem}")
    if problems:
        raise click.exceptions.Exit(1)


def _check_inputs(settings: Settings) -> None:
    """What can be refused before Dagster is imported."""
    from ballscrew.curate.decision_log import read_decisions
    from ballscrew.refresh.folder import list_workspace

    listing = list_workspace(settings)
    for line in listing.passed_over:
        say(f"warning: skipped {line}")
    if unknown := set(settings.accept_loss) - {source.catalog_id for source in listing.sources}:
        raise click.BadParameter(f"no catalog has the id {min(unknown)!r}.", param_hint="--accept-loss")
    read_decisions(settings.out)
