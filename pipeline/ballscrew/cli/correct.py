from pathlib import Path
from typing import TYPE_CHECKING

import click

from ballscrew.cli.options import by_option, out_option
from ballscrew.cli.output import say
from ballscrew.errors import InputError
from ballscrew.text.inert import for_terminal

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection as Connection

    from ballscrew.warehouse.records import Record
    from ballscrew_checks.fields import Kind

_CLEARS = "null"


@click.command(short_help="Correct or clear any value of a product, flagged or not.")
@click.argument("model")
@click.option(
    "--set",
    "settings",
    multiple=True,
    required=True,
    metavar="FIELD=VALUE",
    help="In the field's unit or with its own (3712 kgf); `null` clears it. May be repeated.",
)
@click.option("--reason", required=True, help="Why; kept with the decision.")
@click.option("--vendor", help="Whose MODEL is meant, where several vendors use the code.")
@by_option
@click.option("--force", is_flag=True, help="Save it although the checks warn about it.")
@out_option
def command(
    model: str, settings: tuple[str, ...], reason: str, vendor: str | None, by: str | None, force: bool, out: Path
) -> None:
    """Correct values of the product with this model code or product_id, in every edition that prints it.

    The checks run on the new values first. The decision is saved in OUT/decisions.jsonl and reaches the database at
    once.
    """
    from ballscrew.curate import review
    from ballscrew.curate.edits import edit, edits_of_product
    from ballscrew.refresh import withdrawing
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.tables import DATABASE_NAME

    if not reason.strip():
        raise click.UsageError("--reason is empty")
    pairs = [(name.strip(), sign, typed) for name, sign, typed in (setting.partition("=") for setting in settings)]
    if not all(name and sign for name, sign, _ in pairs):
        raise click.UsageError("--set takes FIELD=VALUE")
    values = {name: None if typed.strip().lower() == _CLEARS else typed for name, _, typed in pairs}
    if len(values) < len(pairs):
        raise click.UsageError("--set names one field twice")
    withdrawing.sync(out)
    with connect(out / DATABASE_NAME) as con:
        edits = edits_of_product(con, *_one_product(con, model, vendor, set(values)), values)
    try:
        decisions = edit(out, edits, by or review.default_reviewer(), reason, force=force)
    except review.Doubted as doubt:
        raise InputError(model, f"{doubt.cause}\nNothing was saved. If the value is right, add --force.") from doubt
    except review.Refused as refusal:
        raise InputError(model, refusal.cause) from refusal
    for decision in decisions:
        click.echo(for_terminal(f"{decision.id}  {decision.summary}"))
    say(f"Saved. To take it back: ballscrew undo {decisions[0].id}{' --group' * (len(decisions) > 1)}")


def _one_product(con: "Connection", model: str, vendor: str | None, fields: set[str]) -> tuple["Kind", "Record"]:
    """A screw's stock items and options carry its code too, and are meant only if it lacks the fields."""
    from ballscrew.warehouse.lookup import find_products, similar_models
    from ballscrew_checks.kinds import PRODUCT_KINDS

    if not (found := find_products(con, model)):
        near = similar_models(con, model)
        raise InputError(model, "there is no such product" + f"; try {', '.join(near)}" * bool(near))
    sold = [pair for pair in found if vendor is None or pair[1]["vendor"].casefold() == vendor.casefold()]
    if not sold:
        raise InputError(
            model, f"it is sold by {', '.join(sorted({each['vendor'] for _, each in found}))}, not {vendor}"
        )
    fitting = [pair for pair in sold if {name.partition(".")[0] for name in fields} <= pair[0].by_name.keys()] or sold
    chosen = [pair for pair in fitting if pair[0] in PRODUCT_KINDS] or fitting
    if len(chosen) > 1:
        lines = (
            f"\n  {each['product_id']}  {kind.name}  {' '.join(str(each[n]) for n in kind.identity if each[n])}"
            for kind, each in chosen[:20]
        )
        raise InputError(
            model, f"{len(chosen)} products have this code; add --vendor, or give one's id:{''.join(lines)}"
        )
    return chosen[0]
