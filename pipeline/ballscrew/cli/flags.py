import shutil
import sys
import textwrap
from collections import Counter
from pathlib import Path
from typing import Any

import click

from ballscrew.cli.options import db_option, flag_filters
from ballscrew.cli.output import format_option, print_records, say
from ballscrew.text.inert import for_terminal
from ballscrew.text.phrases import counted
from ballscrew.warehouse.tables import FLAGS

_STATUSES = next(field.choices for field in FLAGS.fields if field.name == "status")
_BRIEF = ["flag_id", "severity", "catalog_id", "model", "rule", "message"]


@click.command()
@flag_filters
@click.option("--status", "statuses", multiple=True, type=click.Choice(_STATUSES), help="[default: open]")
@click.option("--all", "everything", is_flag=True, help="Decided flags and info too.")
@db_option
@format_option
def command(db: Path, output_format: str, everything: bool, statuses: tuple[str, ...], **filters: Any) -> None:
    """List the open flags, worst first."""
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.lookup import FlagFilter, find_flags, lapsed_decisions

    wanted = FlagFilter(statuses=statuses or (_STATUSES if everything else ()), **filters)
    with connect(db) as con:
        flags = find_flags(con, wanted)
        lapsed = lapsed_decisions(con)
    if output_format != "table":
        print_records(flags, FLAGS.columns, output_format)
    elif sys.stdout.isatty():
        for flag in flags:
            click.echo(_paragraph(flag, shutil.get_terminal_size().columns))
    elif flags:
        print_records(flags, [*_BRIEF[:2], "status", *_BRIEF[2:]] if wanted.statuses else _BRIEF, output_format)
    by_severity = Counter(flag["severity"].replace("info", "note") for flag in flags)
    severities = ", ".join(counted(count, name) for name, count in by_severity.items())
    say(f"{counted(len(flags), 'flag')}: {severities}." if flags else "No flags match.")
    if lapsed:
        say(f"Not applied: {counted(len(lapsed), 'decision')}. See `ballscrew decisions --lapsed`.")


def _paragraph(flag: dict[str, Any], width: int) -> str:
    """For a terminal, where a table's lines would be too long to read."""
    place = [f"{word} {flag[f'source_{word}']}" for word in ("page", "line") if flag[f"source_{word}"]]
    status = flag["severity"] if flag["status"] in ("open", "noted") else f"{flag['severity']} ({flag['status']})"
    heading = (flag["flag_id"], status, flag["model"], " ".join([flag["catalog_id"], *place]), flag["rule"])
    message = textwrap.fill(for_terminal(flag["message"]), width, initial_indent="    ", subsequent_indent="    ")
    return f"{click.style(for_terminal('  '.join(filter(None, heading))), bold=True)}\n{message}"
