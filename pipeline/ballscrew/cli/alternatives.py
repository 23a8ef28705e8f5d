"""`ballscrew alternatives`: what could replace a ball screw."""

from dataclasses import asdict
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

import click

from ballscrew.cli.options import db_option
from ballscrew.cli.output import format_option, print_json, print_records, say
from ballscrew.sizing.results import product_name
from ballscrew.sizing.units import without_unit
from ballscrew.text.inert import for_terminal
from ballscrew_checks.identity import full_name

_NAMES = ("vendor", "model", "process", "variant")
_SYMBOLS = {"dynamic_load_n": "Ca", "static_load_n": "C0a", "rigidity_n_per_um": "K"}
_SHORT = {
    "nut_diameter_mm": "D",
    "bolt_circle_mm": "PCD",
    "nut_width_mm": "W",
    "nut_height_mm": "H",
    "flange_diameter_mm": "Df",
    "nut_length_mm": "L",
    "flange_thickness_mm": "T",
}
_LEGEND = (
    "D, W, H, L: the nut's diameter, width, height, length. Df, T, PCD: its flange and bolt circle. ?: not printed."
)


@click.command("alternatives")
@click.argument("model")
@click.option("--vendor", help="Whose MODEL is meant, where several vendors use the code.")
@db_option
@format_option
def command(model: str, vendor: str | None, db: Path, output_format: str) -> None:
    """List the ball screws with MODEL's diameter and lead, drop-in replacements first."""
    from ballscrew.sizing.replacements import DIMENSIONS, alternatives

    found = [asdict(each) for each in alternatives(model, db, vendor)]
    if output_format == "json":
        print_json(found)
    elif output_format == "csv":
        numbers = [*(f"delta_{name}" for name in DIMENSIONS), *(f"{without_unit(name)}_ratio" for name in _SYMBOLS)]
        columns = ["replaces", "replaces_status", *_NAMES, "fit", "status", *numbers, "notes", "product_id", "grades"]
        print_records([_csv_row(each) for each in found], columns, "csv")
    else:
        for (original, status), group in groupby(found, key=itemgetter("replaces", "replaces_status")):
            doubt = "" if status == "ok" else f", whose status is {status} (see `ballscrew show`)"
            click.echo(for_terminal(f"In place of {original}{doubt}:"))
            columns = [*_NAMES[:3], "grades", "fit", *_SYMBOLS.values(), "differences, mm", "notes"]
            print_records([_table_row(each) for each in group], columns, "table")
            click.echo()
        if found:
            say(_LEGEND)
    if found:
        say("Replace the nut and its shaft together, and compare the drawings: bolt patterns are not checked.")
    else:
        say(f"No other product has the diameter and lead of {model}.")


def _csv_row(each: dict[str, Any]) -> dict[str, Any]:
    differences = {f"delta_{name}": value for name, value in each["differences"].items()}
    ratios = {f"{without_unit(name)}_ratio": value for name, value in each["ratios"].items()}
    return each | differences | ratios | {"notes": "; ".join(each["notes"])}


def _table_row(each: dict[str, Any]) -> dict[str, Any]:
    differences = [
        f"{_SHORT[name]} {'?' if value is None else f'{value:+g}'}"
        for name, value in each["differences"].items()
        if value != 0
    ]
    return each | {
        "model": product_name("", full_name(each["model"], each["series"]), None, each["variant"]),
        **{_SYMBOLS[name]: f"{ratio - 1:+.0%}" for name, ratio in each["ratios"].items() if ratio},
        "differences, mm": ", ".join(differences),
        "notes": "; ".join(each["notes"]),
    }
