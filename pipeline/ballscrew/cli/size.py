"""`ballscrew size`: rank the products for a duty."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ballscrew.cli.options import db_option
from ballscrew.cli.output import format_option, print_json, print_records, say
from ballscrew.errors import InputError
from ballscrew.sizing.results import Candidate, Check, product_name
from ballscrew.sizing.units import margin_text, quantity_text, readable, unit_of, without_unit
from ballscrew.text.inert import for_terminal
from ballscrew.text.phrases import counted
from ballscrew_checks.identity import full_name

if TYPE_CHECKING:
    from ballscrew.sizing.ranking import Sizing

_NAMES = ("vendor", "model", "process", "variant")
_TABLE = (*_NAMES[:3], "size", "grade", "life_h", "verdict", "governing", "margin", "also not met", "assumed", "flags")
_CHECKS = ("check", "needed", "available", "unit", "margin", "verdict")
_SUMMARY = {
    "accuracy_grade": "grade",
    "life_h": "life",
    "sag_mm": "sag",
    "support_unit": "support unit",
}
_ORDERS = ("practical", "size", "life", "margin", "rigidity")
_COMPARED = 3
_PARTS = ("role", "vendor", "model", "quantity", "length_mm", "note")
_GUIDE_SUMMARY = {"life_km": "life", "static_safety": "static safety"}


@click.command("size")
@click.argument("duty_file", metavar="DUTY.toml", type=click.Path(dir_okay=False, path_type=Path))
@db_option
@click.option("--all", "show_all", is_flag=True, help="Add the products that do not pass.")
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="Only the first N products.")
@click.option(
    "--model",
    "models",
    multiple=True,
    help="Only this model code or product_id, whatever its verdict. May be repeated.",
)
@click.option(
    "--rank-by", type=click.Choice(_ORDERS), help="The order of those that pass.  [default: the duty's, or practical]"
)
@click.option("--include-discontinued", is_flag=True, help="Also the products that a newer edition has dropped.")
@click.option(
    "--compare", is_flag=True, help=f"Show the products side by side; without --top or --model, the first {_COMPARED}."
)
@click.option(
    "--report",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE.html",
    help="Write the calculation sheet of --model, or else of the first product.",
)
@format_option
def command(
    duty_file: Path,
    db: Path,
    show_all: bool,
    top: int | None,
    models: tuple[str, ...],
    rank_by: str | None,
    include_discontinued: bool,
    compare: bool,
    report: Path | None,
    output_format: str,
) -> None:
    """Rank the ball screws that pass a duty; `ballscrew duty` writes a duty to start from."""
    from ballscrew.sizing.ranking import size

    if report and report.suffix.lower() not in (".html", ".htm"):
        raise click.BadParameter("the name must end in .html.", param_hint="--report")
    sizing = size(duty_file, db, rank_by, include_discontinued=include_discontinued)
    for notice in sizing.duty.notices:
        say(f"warning: {duty_file}: {notice}")
    top = top or (_COMPARED if compare and not models else None)
    counts = sizing.candidates.counts
    if not models:
        shown = sizing.candidates[: min(len(sizing.candidates) if show_all else counts["pass"], top or 10**9)]
    else:
        shown = [candidate for model in models for candidate in _named(sizing, model)][:top]
    misses = [] if counts["pass"] or models else sizing.nearest_misses
    if compare and output_format != "json":
        _print_side_by_side(shown or misses[:top], output_format)
    else:
        _print(sizing, shown, misses, output_format)
    tally = ", ".join(f"{n:,} {verdict}" for verdict, n in counts.items())
    say(f"\n{counted(len(sizing.candidates), 'product')}: {tally}")
    say(f"Order: {sizing.order}. --rank-by chooses another.")
    if sizing.duty.guide and not sizing.guide:
        say("The database has no linear guides; give the block's ratings under [guide].")
    if report:
        _write_report(sizing, shown or misses, report)


def _named(sizing: Sizing, model: str) -> list[Candidate]:
    if not (found := sizing.find(model)):
        cause = f"{model} is not among the ball screws that the duty's vendor, series and process allow"
        cause += "" if sizing.duty.include_discontinued else "; a discontinued one needs --include-discontinued"
        raise InputError(sizing.db, cause)
    return found


def _print_side_by_side(candidates: list[Candidate], output_format: str) -> None:
    from ballscrew.sizing.comparison import compare

    columns = ["", *(f"{number}. {each.name}" for number, each in enumerate(candidates, 1))]
    records = [dict(zip(columns, (aspect.label, *aspect.texts), strict=True)) for aspect in compare(candidates)]
    print_records(records, columns, output_format)


def _print_order(candidate: Candidate) -> None:
    _echo(f"\nTo order: {candidate.order_code or 'no order code is known'}", as_message=False)
    parts = candidate.to_dict()["bill_of_materials"]
    print_records(parts, [column for column in _PARTS if any(part[column] for part in parts)], "table")
    needs = (
        f"{without_unit(name).replace('_', ' ')} {quantity_text(value, unit_of(name))}"
        for name, value in candidate.motor.items()
        if value
    )
    _bullets([f"the motor must deliver: {', '.join(needs)}"], as_message=False)


def _print(sizing: Sizing, shown: list[Candidate], misses: list[Candidate], output_format: str) -> None:
    if output_format == "json":
        data: dict[str, object] = {"candidates": [candidate.to_dict() for candidate in shown], "order": sizing.order}
        if misses:
            data["nearest_misses"] = [candidate.to_dict() for candidate in misses]
        if sizing.duty.guide:
            data["guide"] = sizing.guide.to_dict() if sizing.guide else None
        print_json(data)
        return
    if output_format == "csv":
        _print_csv(sizing, shown)
    elif shown:
        rows = [_table_row(candidate) for candidate in shown]
        print_records(rows, [column for column in _TABLE if any(row[column] for row in rows)], "table")
        if not misses:
            _print_details("First: " if len(shown) > 1 else "", shown[0], _SUMMARY)
            click.echo()
            print_records([_check_row(check) for check in shown[0].checks], _CHECKS, "table")
            _print_order(shown[0])
    # Text after CSV rows would spoil them, so there it goes with the messages.
    as_message = output_format == "csv"
    if misses:
        _echo("\nNothing passes. The nearest misses, and what to relax:", as_message)
    for miss in misses:
        _echo(f"\n{miss.name} in {miss.results['accuracy_grade']}: {miss.verdict}", as_message)
        _bullets([*miss.advice, *_flag_texts(miss)], as_message)
    if sizing.guide:
        _print_details("Guide: ", sizing.guide, _GUIDE_SUMMARY, as_message)


def _table_row(candidate: Candidate) -> dict[str, object]:
    results = candidate.results
    return {
        "vendor": candidate.vendor,
        "model": product_name("", full_name(candidate.model, candidate.series), None, candidate.variant),
        "process": candidate.process,
        "size": "×".join(_number(results[name]) or "?" for name in ("nominal_diameter_mm", "lead_mm")),
        "grade": results["accuracy_grade"],
        "life_h": readable(results["life_h"], "h"),
        "verdict": candidate.verdict,
        "governing": candidate.governing,
        "margin": margin_text(candidate.margin),
        "also not met": ", ".join(
            name for name in candidate.failed + candidate.undecided if name != candidate.governing
        ),
        "assumed": len(candidate.assumptions) or None,
        "flags": ", ".join(dict.fromkeys(flag.rule for flag in candidate.flags)),
    }


def _check_row(check: Check) -> dict[str, object]:
    cells = (
        check.name,
        _number(check.demand),
        readable(check.capacity, check.unit),
        check.unit,
        margin_text(check.margin),
        check.verdict,
    )
    return dict(zip(_CHECKS, cells, strict=True))


def _print_csv(sizing: Sizing, shown: list[Candidate]) -> None:
    work = sizing.candidates.work
    margins = {f"{limit.name}_margin": limit.name for limit in work.limits if limit.unit}
    texts = ("failed", "undecided", "advice", "assumptions")
    records = []
    for candidate in shown:
        found = {check.name: check.margin for check in candidate.checks}
        record = {
            name: getattr(candidate, name)
            for name in ("product_id", *_NAMES, "verdict", "governing", "margin", "order_code")
        }
        record |= {name: " | ".join(getattr(candidate, name)) for name in texts}
        record["flags"] = " | ".join(_flag_texts(candidate))
        records.append(record | candidate.results | {column: found.get(name) for column, name in margins.items()})
    results = [line.name for line in work.lines]
    columns = [
        *_NAMES,
        "verdict",
        "governing",
        "margin",
        *results,
        *margins,
        *texts,
        "flags",
        "product_id",
        "order_code",
    ]
    print_records(records, columns, "csv")


def _print_details(title: str, candidate: Candidate, labels: dict[str, str], as_message: bool = False) -> None:
    _echo(f"\n{title}{candidate.name}: {candidate.verdict}", as_message)
    values = {name: value for name in labels if (value := candidate.results[name]) is not None}
    texts = [
        ", ".join(
            f"{labels[name]} {value if isinstance(value, str) else quantity_text(value, unit_of(name))}"
            for name, value in values.items()
        ),
        *candidate.advice,
        *_flag_texts(candidate),
        *(f"assumed: {text}" for text in candidate.assumptions),
    ]
    _bullets(texts, as_message)


def _flag_texts(candidate: Candidate) -> list[str]:
    return [f"{flag.severity} on {flag.field or 'the row'}: {flag.message}" for flag in candidate.flags]


def _bullets(texts: Sequence[str], as_message: bool) -> None:
    for text in filter(None, texts):
        _echo(textwrap.fill(text, 118, initial_indent="  - ", subsequent_indent="    "), as_message)


def _echo(text: str, as_message: bool) -> None:
    click.echo(for_terminal(text), err=as_message)


def _number(value: float | None) -> str | None:
    return readable(value, "") or None


def _write_report(sizing: Sizing, ranked: list[Candidate], report: Path) -> None:
    from ballscrew.sizing.sheet import render_sheet
    from ballscrew.warehouse.files import write_atomically

    if not ranked:
        raise InputError(report, "is not written, since no product fits the duty's filters")
    write_atomically(report, render_sheet(sizing, ranked[0]).encode())
    say(f"Wrote {report} for {ranked[0].name}: {ranked[0].verdict}.")
