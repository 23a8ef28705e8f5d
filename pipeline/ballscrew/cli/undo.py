from pathlib import Path

import click

from ballscrew.cli.options import by_option, out_option
from ballscrew.errors import InputError
from ballscrew.text.inert import for_terminal


@click.command()
@click.argument("name", metavar="ID")
@click.option("--group", "whole_batch", is_flag=True, help="Also undo the decisions that were made together with it.")
@click.option("--reason", default="Undone.", help="Why; kept in the history.")
@by_option
@out_option
def command(name: str, whole_batch: bool, reason: str, by: str | None, out: Path) -> None:
    """Take back a decision, by its own id or its flag's."""
    from ballscrew.curate import review
    from ballscrew.refresh import withdrawing
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.tables import DATABASE_NAME

    withdrawing.sync(out)
    with connect(out / DATABASE_NAME) as con:
        decision_ids = review.decisions_behind(con, name, whole_batch=whole_batch)
    if not decision_ids:
        raise InputError(name, "there is no decision to undo; `ballscrew decisions` lists them")
    for decision in withdrawing.undo(out, decision_ids, by or review.default_reviewer(), reason):
        click.echo(for_terminal(f"{decision.id}  undone: {decision.summary}"))
