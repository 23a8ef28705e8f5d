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
from ballscrew.safe_text import for_terminal
from ballscrew.sizing.results import Candidate, Check, product_name
from ballscrew.sizing.units import number_text, quantity_text, unit_of
from ballscrew.wording import counted
from ballscrew_checks.identity import full_name

if TYPE_CHECKING:
    from ballscrew.sizing.ranking import Sizing

_NAMES = ("vendor", "model", "process", "variant")
_TABLE = (*_NAMES[:3], "size", "grade", "life_h", "verdict", "governing", "margin", "also not met", "assumed", "flags")
_CHECKS = ("check", "needed", "available", "unit", "margin", "verdict")
_SUMMARY = {
    "accuracy_grade": "grade",
    "motor_speed_rpm": "motor speed",
    "peak_torque_nm": "peak torque",
    "rms_torque_nm": "RMS torque",
    "load_inertia_kg_m2": "load inertia",
    "support_unit": "support unit",
}
_GUIDE_SUMMARY = {"life_km": "life", "static_safety": "static safety"}


@click.command("size")
@click.argument("duty_file", metavar="DUTY.toml", type=click.Path(dir_okay=False, path_type=Path))
@db_option
@click.option("--all", "show_all", is_flag=True, help="Add the products that do not pass.")
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="Only the first N products.")
@click.option("--model", help="Only this model code or product_id, whatever its verdict.")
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
    model: str | None,
    report: Path | None,
    output_format: str,
) -> None:
    """Rank the ball screws that pass a duty, smallest first. `ballscrew duty` writes a duty to start from."""
    from ballscrew.sizing.ranking import size

    if report and report.suffix.lower() not in (".html", ".htm"):
        raise click.BadParameter("the name must end in .html.", param_hint="--report")
    sizing = size(duty_file, db)
    counts = sizing.candidates.counts
    if model is None:
        shown = sizing.candidates[: min(len(sizing.candidates) if show_all else counts["pass"], top or 10**9)]
    elif not (shown := sizing.find(model)[:top]):
        raise InputError(db, f"{model} is not among the ball screws that the duty's vendor, series and process allow")
    misses = [] if counts["pass"] or model else sizing.nearest_misses
    _print(sizing, shown, misses, output_format)
    tally = ", ".join(f"{n:,} {verdict}" for verdict, n in counts.items())
    say(f"\n{counted(len(sizing.candidates), 'product')}: {tally}")
    if sizing.duty.guide and not sizing.guide:
        say("The database has no linear guides; give the block's ratings under [guide].")
    if report:
        _write_report(sizing, shown or misses, report)


def _print(sizing: Sizing, shown: list[Candidate], misses: list[Candidate], output_format: str) -> None:
    if output_format == "json":
        data: dict[str, object] = {"candidates": [candidate.to_dict() for candidate in shown]}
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
    # Text after CSV rows would spoil them, so there it goes with the messages.
    as_message = output_format == "csv"
    if misses:
        _echo("\nNothing passes. The nearest misses, and what to relax:", as_message)
    for miss in misses:
        _echo(f"\n{miss.name}: {miss.verdict}", as_message)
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
        "life_h": _number(results["life_h"]),
        "verdict": candidate.verdict,
        "governing": candidate.governing,
        "margin": _margin(candidate.margin),
        "also not met": ", ".join(
            name for name in candidate.failed + candidate.undecided if name != candidate.governing
        ),
        "assumed": len(candidate.assumptions) or None,
        "flags": ", ".join(dict.fromkeys(flag.rule for flag in candidate.flags)),
    }


def _check_row(check: Check) -> dict[str, object]:
    cells = check.name, _number(check.demand), _number(check.capacity), check.unit, _margin(check.margin), check.verdict
    return dict(zip(_CHECKS, cells, strict=True))


def _margin(margin: float | None) -> str | None:
    """A shortfall is never rounded up to 1."""
    return None if margin is None else f"{min(margin, 0.99) if margin < 1 - 1e-9 else margin:,.2f}"


def _print_csv(sizing: Sizing, shown: list[Candidate]) -> None:
    work = sizing.candidates.work
    margins = {f"{limit.name}_margin": limit.name for limit in work.limits if limit.unit}
    texts = ("failed", "undecided", "advice", "assumptions")
    records = []
    for candidate in shown:
        found = {check.name: check.margin for check in candidate.checks}
        record = {name: getattr(candidate, name) for name in ("product_id", *_NAMES, "verdict", "governing", "margin")}
        record |= {name: " | ".join(getattr(candidate, name)) for name in texts}
        record["flags"] = " | ".join(_flag_texts(candidate))
        records.append(record | candidate.results | {column: found.get(name) for column, name in margins.items()})
    results = [line.name for line in work.lines]
    columns = [*_NAMES, "verdict", "governing", "margin", *results, *margins, *texts, "flags", "product_id"]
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
    return None if value is None else number_text(value)


def _write_report(sizing: Sizing, ranked: list[Candidate], report: Path) -> None:
    from ballscrew.sizing.sheet import render_sheet
    from ballscrew.warehouse.files import write_atomically

    if not ranked:
        raise InputError(report, "is not written, since no product fits the duty's filters")
    write_atomically(report, render_sheet(sizing, ranked[0]).encode())
    say(f"Wrote {report} for {ranked[0].name}: {ranked[0].verdict}.")
