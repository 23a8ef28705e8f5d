import json
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ballscrew.cli.options import db_option
from ballscrew.cli.output import format_option, print_records, say
from ballscrew.errors import InputError
from ballscrew.text.phrases import describe_changes
from ballscrew.warehouse.tables import CHANGES

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection as Connection

_BRIEF = ["change", "kind", "vendor", "model", "field", "old_value", "new_value", "rule", "flag_id"]


@click.command(short_help="Show what a build changed, or how two builds differ.")
@click.argument("builds", nargs=-1, type=click.IntRange(0), metavar="[FROM [TO]]")
@click.option("--from", "first", type=click.IntRange(0), help="The same as FROM.")
@click.option("--to", "second", type=click.IntRange(0), help="The same as TO.")
@click.option("--build", "build_id", type=click.IntRange(1), help="An earlier build's number.  [default: the last]")
@click.option("--reviews", is_flag=True, help="What decisions have changed since that build, instead.")
@db_option
@format_option
def command(
    builds: tuple[int, ...],
    first: int | None,
    second: int | None,
    build_id: int | None,
    reviews: bool,
    db: Path,
    output_format: str,
) -> None:
    """Show what the last build changed: products, values and flags.

    Given build numbers, show how they differ, reviews between them included. TO is by default the last.
    `ballscrew builds` lists them.
    """
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.records import fetch_column

    builds += tuple(number for number in (first, second) if number is not None)
    mixes_forms = bool(builds and (build_id or reviews))
    lacks_from = second is not None and len(builds) < 2
    if len(builds) > 2 or mixes_forms or lacks_from:
        raise click.UsageError("Give FROM and TO, or FROM alone, or else --build and --reviews.")
    with connect(db) as con:
        [last] = fetch_column(con, "SELECT max(build_id) FROM builds")
        if (highest := max(*builds, build_id or 0, 0)) > last:
            raise InputError(db, f"has no build {highest}; the last is {last}")
        if builds:
            _compare(con, builds[0], (*builds, last)[1], output_format)
        else:
            _show_one(con, build_id or last, reviews, output_format)


def _compare(con: "Connection", first: int, second: int, output_format: str) -> None:
    from ballscrew.warehouse.history import changes_between

    changes = changes_between(con, first, second)
    _print(changes, output_format)
    subjects = dict.fromkeys((change["change"], change["flag_id"] or change["product_id"]) for change in changes)
    counts = Counter(sorted((name for name, _ in subjects), key=lambda name: (name.startswith("flag"), name)))
    say(f"From build {first} to build {second}: {describe_changes(counts)}.")


def _show_one(con: "Connection", build_id: int, reviews: bool, output_format: str) -> None:
    from ballscrew.warehouse.lookup import count_changes
    from ballscrew.warehouse.records import fetch, fetch_column

    made_by = "review" if reviews else "build"
    which = [build_id, made_by]
    changes = fetch(con, f"FROM changes WHERE build_id = ? AND made_by = ? ORDER BY {CHANGES.order}", which)
    [earlier] = fetch_column(con, "SELECT max(build_id) FROM changes WHERE build_id < ? AND made_by = ?", which)
    [steps] = fetch_column(con, "SELECT max(step) FROM changes WHERE build_id = ?", [build_id])
    _print(changes, output_format)
    counts = count_changes(con, build_id, made_by)
    say(f"{'Reviews since build' if reviews else 'Build'} {build_id}: {describe_changes(counts)}.")
    if earlier and not changes:
        say(f"The last changes are in `ballscrew diff --build {earlier}{' --reviews' * reviews}`.")
    if steps and not reviews:
        say("Decisions have been made since: add --reviews to see what they changed.")


def _print(changes: list[dict[str, Any]], output_format: str) -> None:
    if output_format != "table":
        print_records(changes, CHANGES.columns, output_format)
    elif changes:
        brief = [line for change in changes for line in _briefly(change)]
        print_records(brief, [name for name in _BRIEF if any(change[name] for change in brief)], output_format)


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
