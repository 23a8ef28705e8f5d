"""Results to standard output, messages to standard error."""

import csv
import json
import sys
from collections.abc import Mapping, Sequence

import click

from ballscrew.text.inert import for_json_terminal, for_spreadsheet, for_terminal

format_option = click.option(
    "--format", "output_format", type=click.Choice(["table", "csv", "json"]), default="table", show_default=True
)


def say(message: str) -> None:
    click.echo(for_terminal(message), err=True)


def print_json(data: object) -> None:
    click.echo(for_json_terminal(json.dumps(data, ensure_ascii=False, indent=1, default=str)))


def print_records(records: Sequence[Mapping[str, object]], columns: Sequence[str], output_format: str) -> None:
    if output_format == "json":
        print_json([{name: record.get(name) for name in columns} for record in records])
    elif output_format == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(map(_csv_text, columns))
        writer.writerows([_csv_text(record.get(name)) for name in columns] for record in records)
    else:
        from tabulate import tabulate

        body = [[_table_text(record.get(name)) for name in columns] for record in records]
        click.echo(tabulate(body, headers=list(map(_table_text, columns)), disable_numparse=True))


def _csv_text(value: object) -> object:
    if isinstance(value, dict | list):
        value = json.dumps(value, ensure_ascii=False)
    return for_spreadsheet(for_terminal(value)) if isinstance(value, str) else value


def _table_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1e5 else f"{value:.6g}"
    return for_terminal(" ".join(str(value).split()))
