import json
from pathlib import Path
from typing import Any

import click

from ballscrew.cli.options import db_option
from ballscrew.cli.output import format_option, print_records, say
from ballscrew.errors import InputError
from ballscrew.text.phrases import describe_changes
from ballscrew.warehouse.tables import CHANGES

_BRIEF = ["change", "kind", "vendor", "model", "field", "old_value", "new_value", "rule", "flag_id"]


@click.command(short_help="Show what the last build changed.")
@click.option("--build", "build_id", type=click.IntRange(1), help="An earlier build's number.  [default: the last]")
@click.option("--reviews", is_flag=True, help="What decisions have changed since that build, instead.")
@db_option
@format_option
def command(build_id: int | None, reviews: bool, db: Path, output_format: str) -> None:
    """Show what the last build changed: products, values and flags."""
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.lookup import count_changes
    from ballscrew.warehouse.records import fetch, fetch_column

    made_by = "review" if reviews else "build"
    with connect(db) as con:
        [last] = fetch_column(con, "SELECT max(build_id) FROM builds")
        build_id = build_id or last
        if build_id > last:
            raise InputError(db, f"has no build {build_id}; the last is {last}")
        which = [build_id, made_by]
        changes = fetch(con, f"FROM changes WHERE build_id = ? AND made_by = ? ORDER BY {CHANGES.order}", which)
        counts = count_changes(con, build_id, made_by)
        [earlier] = fetch_column(con, "SELECT max(build_id) FROM changes WHERE build_id < ? AND made_by = ?", which)
        [steps] = fetch_column(con, "SELECT max(step) FROM changes WHERE build_id = ?", [build_id])
    if output_format != "table":
        print_records(changes, CHANGES.columns, output_format)
    elif changes:
        brief = [line for change in changes for line in _briefly(change)]
        print_records(brief, [name for name in _BRIEF if any(change[name] for change in brief)], output_format)
    say(f"{'Reviews since build' if reviews else 'Build'} {build_id}: {describe_changes(counts)}.")
    if earlier and not changes:
        say(f"The last changes are in `ballscrew diff --build {earlier}{' --reviews' * reviews}`.")
    if steps and not reviews:
        say("Decisions have been made since: add --reviews to see what they changed.")


def _briefly(change: dict[str, Any]) -> list[dict[str, Any]]:
    """Without a removed product's whole row, and with only those attributes that differ."""
    if change["change"] == "removed":
        return [change | {"old_value": None}]
    if change["change"] != "changed" or change["field"] != "attributes":
        return [change]
    old, new = (json.loads(change[name] or "{}") for name in ("old_value", "new_value"))
    return [
        change | {"field": f"attributes.{heading}", "old_value": old.get(heading), "new_value": new.get(heading)}
        for heading in old | new
        if old.get(heading) != new.get(heading)
    ]
