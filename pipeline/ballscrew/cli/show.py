from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

from ballscrew.cli.options import db_option
from ballscrew.cli.output import format_option, print_json, print_records
from ballscrew.errors import InputError
from ballscrew.text.inert import for_terminal
from ballscrew_checks.identity import full_name
from ballscrew_checks.kinds import KINDS

_VALUE_COLUMNS = ["field", "value", "unit", "printed", "origin", "source", "checks"]


@click.command()
@click.argument("model", nargs=-1, required=True)
@click.option("--vendor", help="Only this vendor's, where several use the code.")
@db_option
@format_option
def command(model: tuple[str, ...], vendor: str | None, db: Path, output_format: str) -> None:
    """Show a product of any kind, with the source and the past of each value. A removed one is found too.

    Case, spaces, punctuation and Cyrillic lookalikes in MODEL do not matter.
    """
    from ballscrew.warehouse.connect import connect
    from ballscrew.warehouse.history import removed_products
    from ballscrew.warehouse.lookup import find_products, similar_models
    from ballscrew.warehouse.provenance import describe_product, describe_removed

    text = " ".join(model)
    with connect(db) as con:
        found = [describe_product(con, kind, product) for kind, product in find_products(con, text)]
        # A code that a vendor still lists would otherwise bring up every misreading that was ever mended.
        listed = {each["vendor"] for each in found}
        found += [describe_removed(con, each) for each in removed_products(con, text) if each["vendor"] not in listed]
        if not found:
            similar = similar_models(con, text)
            raise InputError(db, f"has no model {text}" + (f"; did you mean {', '.join(similar)}?" if similar else ""))
    products = [each for each in found if not vendor or each["vendor"].casefold() == vendor.casefold()]
    if not products:
        raise InputError(db, f"has {text} only from {', '.join(sorted({each['vendor'] for each in found}))}")
    if output_format == "json":
        print_json(products)
    elif output_format == "csv":
        records = [product | value for product in products for value in _values(product)]
        print_records(records, ["product_id", "vendor", "model", "status", *_VALUE_COLUMNS], "csv")
    else:
        for index, product in enumerate(products):
            click.echo("\n" * bool(index), nl=False)
            _print_product(product)


def _print_product(product: dict[str, Any]) -> None:
    named = product | {"model": full_name(product["model"], product.get("series"))}
    name = " ".join(str(named[field]) for field in KINDS[product["table"]].identity if named[field])
    status = f"removed in build {product['removed_in']}" if "removed_in" in product else product["status"]
    marks = [mark for mark in ("verified", "discontinued") if product[mark]]
    click.echo(
        for_terminal(f"{name} ({product['table']}): {', '.join(filter(None, [status, product['caveat'], *marks]))}")
    )
    history = product["history"] if len(product["history"]) > 1 else []
    for catalog in product["stale_catalogs"]:
        click.echo(for_terminal(f"From the last good reading of {catalog['catalog_id']}: {catalog['reason']}"))
    values = _condensed(value for value in _values(product) if value["field"] not in ("vendor", "series"))
    for records, columns in (
        (values, _VALUE_COLUMNS),
        (product["flags"], ["flag_id", "severity", "status", "catalog_id", "message"]),
        (product["decisions"], ["decision_id", "action", "state", "field", "decided_by", "reason"]),
        (product["edition_changes"], ["field", "old_value", "new_value", "old_catalog_id", "new_catalog_id"]),
        (history, ["build_id", "built_at", "made_by", "change", "field", "old_value", "new_value"]),
    ):
        if records:
            click.echo()
            print_records(records, columns, "table")


def _condensed(values: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Sources that print the same share a line, and a field's further lines stand under its first."""
    lines: dict[tuple[object, ...], dict[str, Any]] = {}
    for value in values:
        key = (value["field"], value.get("printed"), value.get("origin"))
        if key not in lines:
            further = any(field == value["field"] for field, *_ in lines)
            lines[key] = value | dict.fromkeys(("field", "value", "unit") if further else ())
        elif value["source"] not in lines[key]["source"].split("; "):
            lines[key]["source"] += f"; {value['source']}"
    return list(lines.values())


def _values(product: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """A record for each source of each value, the decision that corrected it first."""
    fields = [field for field in KINDS[product["table"]].fields if field.type != "JSON"]
    values = [(field.name, product[field.name], field.unit) for field in fields if product[field.name] is not None]
    values += [(f"attributes.{heading}", text, None) for heading, text in product["attributes"].items()]
    for name, value, unit in values:
        origins = [
            {"origin": "corrected", "source": f"decision {correction['decision_id']}"}
            for correction in product["corrections"]
            if correction["field"] == name
        ]
        # Editions space an attribute's heading differently.
        key = name.replace(" ", "")
        origins += [_origin(source) for source in product["sources"] if source["field"].replace(" ", "") == key]
        yield from ({"field": name, "value": value, "unit": unit} | origin for origin in origins or [{}])


def _origin(source: dict[str, Any]) -> dict[str, Any]:
    places = {
        "file": source["source_file"],
        "sheet": source["source_sheet"],
        "page": source["source_page"],
        "line": source["source_line"],
    }
    return {
        "printed": source["printed_text"] and f"{source['printed_text']} {source['printed_unit'] or ''}".strip(),
        "origin": source["origin"],
        "checks": {True: "guarded", False: "unguarded", None: None}[source["guarded"]],
        "source": " ".join([source["file_name"], *(f"{word} {place}" for word, place in places.items() if place)]),
    }
