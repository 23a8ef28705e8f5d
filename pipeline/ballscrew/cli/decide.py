from pathlib import Path

import click

from ballscrew.cli.options import by_option, out_option
from ballscrew.cli.output import say
from ballscrew.errors import InputError
from ballscrew.text.inert import for_terminal


@click.command(short_help="Accept, correct or exclude what a flag doubts.")
@click.argument("flag_id")
@click.argument("action", type=click.Choice(["accept", "correct", "exclude"]))
@click.option(
    "--value",
    metavar="V",
    help="The right value, in the field's unit or with its own (3712 kgf); for a whole table, the factor. "
    "The word `expected` takes what the flag offers.",
)
@click.option("--set", "settings", multiple=True, metavar="FIELD=V", help="Correct another field of the row too.")
@click.option("--reason", required=True, help="Why; kept with the decision.")
@by_option
@click.option("--group", "as_group", is_flag=True, help="Also decide the open flags that have the same cause.")
@click.option("--force", is_flag=True, help="Save a correction although the checks warn about it.")
@out_option
def command(
    flag_id: str,
    action: str,
    value: str | None,
    settings: tuple[str, ...],
    reason: str,
    by: str | None,
    as_group: bool,
    force: bool,
    out: Path,
) -> None:
    """Accept a flagged value as printed, correct it, or exclude its product.

    The decision is saved in OUT/decisions.jsonl and reaches the database at once.
    """
    from ballscrew.curate import review
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.tables import DATABASE_NAME

    if (action == "correct") != bool(value is not None or settings):
        raise click.UsageError("correct needs --value" if action == "correct" else f"{action} takes no value")
    if not reason.strip():
        raise click.UsageError("--reason is empty")
    if not all("=" in setting for setting in settings):
        raise click.UsageError("--set takes FIELD=V")
    others = {name.strip(): typed for name, _, typed in (setting.partition("=") for setting in settings)}
    requests = [review.Request(flag_id, action, reason, by or review.default_reviewer(), value, others, force)]
    if as_group:
        with connect(out / DATABASE_NAME) as con:
            requests = review.group_requests(con, requests[0])
    try:
        decisions = review.decide(out, requests)
    except review.Doubted as doubt:
        raise InputError(
            doubt.file, f"{doubt.cause}\nNothing was saved. If the value is right, add --force."
        ) from doubt
    for decision in decisions:
        click.echo(for_terminal(f"{decision.id}  {decision.summary}"))
    say(f"Saved. To take it back: ballscrew undo {flag_id}{' --group' * (len(decisions) > 1)}")
