from pathlib import Path

import click

from ballscrew.cli.options import by_option, out_option
from ballscrew.cli.output import say
from ballscrew.text.inert import for_terminal
from ballscrew.text.phrases import counted


@click.command(short_help="Sign a table off as compared with its source.")
@click.argument("table_id")
@click.option("--reason", help="Kept with the decision.  [default: Compared with the source.]")
@by_option
@out_option
def command(table_id: str, reason: str | None, by: str | None, out: Path) -> None:
    """Sign off the rows of a table, as they now stand, as what its source prints.

    Their products become `verified`. That lapses for any row whose values change. `ballscrew tables` lists the ids.
    """
    from ballscrew.curate.request import default_reviewer
    from ballscrew.curate.sign_off import USUAL_REASON, products_waiting, verify
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.tables import DATABASE_NAME

    decisions = verify(out, table_id.strip(), by or default_reviewer(), USUAL_REASON if reason is None else reason)
    for decision in decisions:
        click.echo(for_terminal(f"{decision.id}  {decision.summary}"))
    with connect(out / DATABASE_NAME) as con:
        if waiting := products_waiting(con, table_id.strip()):
            say(f"Not verified yet: {counted(waiting, 'product')} with values from tables that are not signed off.")
    say(f"Saved. To take it back: ballscrew undo {decisions[0].id}{' --group' * (len(decisions) > 1)}")
