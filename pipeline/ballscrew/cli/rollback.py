from pathlib import Path

import click

from ballscrew.cli.options import out_option
from ballscrew.cli.output import say
from ballscrew.text.phrases import describe_changes


@click.command(short_help="Go back to the previous database.")
@out_option
def command(out: Path) -> None:
    """Publish again the database that the last build to change anything replaced. Doing it twice undoes it.

    Decisions made since then still apply. The catalog files are not touched, so the next build publishes them again.
    """
    from ballscrew.refresh.rollback import roll_back

    published, restored = roll_back(out)
    click.echo(f"Build {published.build_id} goes back to build {restored}: {describe_changes(published.changes)}.")
    for notice in published.notices:
        say(f"warning: {notice}")
    say("The catalog files are as they were: mend them before the next build.")
