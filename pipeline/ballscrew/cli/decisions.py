import json
from pathlib import Path

import click

from ballscrew.cli.options import out_option
from ballscrew.cli.output import format_option, print_records, say
from ballscrew.text.phrases import counted
from ballscrew.warehouse.tables import DATABASE_NAME, DECISIONS

_BRIEF = ["decision_id", "day", "decided_by", "action", "catalog_id", "model", "printed", "corrected", "scale"]
_BRIEF += ["state", "reason", "state_reason"]


@click.command(short_help="List the decisions, and whether each still applies.")
@click.option("--lapsed", is_flag=True, help="Only the stale and conflicting ones, which need a new decision.")
@out_option
@format_option
def command(lapsed: bool, out: Path, output_format: str) -> None:
    """List the decisions made, oldest first, and whether each still applies."""
    from ballscrew.refresh.withdrawing import sync
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.records import fetch

    if sync(out):
        say("The decisions file had changed; the database now follows it.")
    where = "WHERE state_reason IS NOT NULL" if lapsed else ""
    with connect(out / DATABASE_NAME) as con:
        decisions = fetch(con, f"SELECT *, decided_at::DATE AS day FROM decisions {where} ORDER BY {DECISIONS.order}")
    if output_format != "table":
        parsed = [
            each | {name: json.loads(each[name] or "null") for name in ("printed", "corrected", "lesson")}
            for each in decisions
        ]
        print_records(parsed, DECISIONS.columns, output_format)
    elif decisions:
        print_records(decisions, [name for name in _BRIEF if any(each[name] for each in decisions)], output_format)
    say(f"{counted(len(decisions), 'decision')}.")
