"""Gives each screw what the catalog's text says of it, and names what nothing says."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ballscrew.extract.facts.builds import inferred_preloads, titled_preloads
from ballscrew.extract.facts.dn_limits import dn_limits
from ballscrew.extract.facts.processes import (
    listed_with_limits,
    noted_facts,
    stated_of_series,
    with_noted_facts,
)
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.statements import Statement, Text
from ballscrew.extract.facts.table_notes import table_notes
from ballscrew.extract.facts.title_reach import as_titled
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Note, Value
from ballscrew.extract.specs import SCREWS
from ballscrew.read.grid import Cell, Document

# What the sidecar would set, for each fact that sizing needs.
_NEEDED = {"dn_limit": "dn_limit = 50000", "process": 'process = "rolled"', "preloaded": "preloaded = false"}
_SERIES_NAMED = 8
_LONGEST_TITLE = 50


def text_lines(document: Document) -> Sequence[Cell]:
    """Where a reader keeps no prose, the lines round its tables, located at those."""
    if document.lines:
        return document.lines
    return [
        Cell(text, grid.rows[0][0].line, grid.rows[0][0].page)
        for grid in document.grids
        for text in (*grid.above, *("\t".join(cell.text for cell in row) for row in grid.rows[:40]), *grid.below)
    ]


def precision_is_not_rolled(lines: Sequence[Cell]) -> bool:
    """Whether titles set precision screws against rolled ones, and call none ground."""
    titles = {line.text for line in Text(lines, ()).where("process") if len(line.text) <= _LONGEST_TITLE + 30}
    about_screws = [
        said for title in titles if "screw" in (said := meaning(title).concepts) and len(meaning(title).unknown) < 2
    ]
    named = [said & {"precision", "rolled", "ground"} for said in about_screws]
    return {"precision"} in named and {"rolled"} in named and not any("ground" in each for each in named)


def with_stated_facts(
    rows: Sequence[ExtractedRow], document: Document, lines: Sequence[Cell], sidecar: Sidecar
) -> list[ExtractedRow]:
    """A table's own column outranks the sidecar, that a statement about the series, and that a title."""
    screws = [row for row in rows if row.kind == SCREWS]
    if not screws:
        return list(rows)
    text = Text(lines, {str(row.get("series")) for row in screws})
    notes = {each.table: each for each in table_notes(document, screws)}
    noted = {table: list(noted_facts(each, text)) for table, each in notes.items()}
    rows = [
        with_noted_facts(as_titled(row, notes[row.table], text), noted[row.table]) if row.kind == SCREWS else row
        for row in rows
    ]
    limits = dn_limits(text)
    said = [
        *listed_with_limits(limits),
        *stated_of_series(text),
        *titled_preloads(text),
        *inferred_preloads(screws, text),
    ]
    said += [*text.temperatures(), *text.reverse_loads(), *text.sole_grades(), *limits]
    return [_with_play(row) if row.kind == SCREWS else row for row in with_facts(rows, said, sidecar)]


def with_facts(rows: Sequence[ExtractedRow], said: Sequence[Statement], sidecar: Sidecar) -> list[ExtractedRow]:
    by_field: dict[str, list[Statement]] = defaultdict(list)
    for statement in said:
        by_field[statement.field].append(statement)
    return [_with_facts(row, by_field, sidecar) if row.kind == SCREWS else row for row in rows]


def _with_play(row: ExtractedRow) -> ExtractedRow:
    """A nut whose own row prints a clearance has no preload, whatever is said round it."""
    own = row.values.get("preloaded")
    if row.number("axial_clearance_mm") and own and own.value and own.origin in {"title", "text", "inferred"}:
        unloaded = Value(False, "inferred", row.values["axial_clearance_mm"].cell)
        return replace(row, values={**row.values, "preloaded": unloaded})
    return row


def _with_facts(row: ExtractedRow, statements: dict[str, list[Statement]], sidecar: Sidecar) -> ExtractedRow:
    # The sidecar comes first too, as its process decides which statements hold.
    values = _with_sidecar(row, sidecar)
    current = replace(row, values=values)
    for name, candidates in statements.items():
        own = values.get(name)
        if own and own.origin not in {"title", "inferred"}:
            continue
        covering = [each for each in candidates if _covers(each, current) and not (own and each.yields_to_titles)]
        if not covering:
            continue
        rank = max(map(_precedence, covering))
        chosen, *rivals = sorted((each for each in covering if _precedence(each) == rank), key=lambda each: each.value)
        # Of two limits the lower is safe. Two other statements that differ settle nothing.
        if isinstance(chosen.value, float) or all(each.value == chosen.value for each in rivals):
            values[name] = Value(chosen.value, "inferred" if chosen.is_inferred else "text", chosen.cell)
    return replace(row, values=_with_sidecar(current, sidecar))


def _covers(statement: Statement, row: ExtractedRow) -> bool:
    if statement.has_exceptions and "permissible_speed_rpm" in row.values:
        return False
    return statement.names(row) and (not statement.processes or row.get("process") in statement.processes)


def _precedence(statement: Statement) -> tuple[bool, ...]:
    scope = bool(statement.models), bool(statement.series), bool(statement.processes)
    return *scope, not statement.is_inferred, not statement.yields_to_titles


def _with_sidecar(row: ExtractedRow, sidecar: Sidecar) -> dict[str, Value]:
    values = dict(row.values)
    series, model = row.get("series"), str(row.get("model"))
    for fact in sidecar.facts:
        if fact.covers(series, model, values["process"].value if "process" in values else None):
            open_to_it = {"title", "text", "inferred", "sidecar"}
            values |= {
                name: Value(value, "sidecar")
                for name, value in fact.values.items()
                if name not in values or values[name].origin in open_to_it
            }
    return values


def inference_notes(rows: Sequence[ExtractedRow]) -> Iterator[tuple[int, Note]]:
    """One for each table and field, with the index of its grid."""
    inferred: dict[tuple[int, str], list[ExtractedRow]] = defaultdict(list)
    for row in (row for row in rows if row.kind == SCREWS):
        for name in (name for name, value in row.values.items() if value.origin == "inferred"):
            inferred[row.table, name].append(row)
    for (table, name), group in inferred.items():
        stated = {str(row.get("series")): row.get(name) for row in group}
        listed = ", ".join(f"{series} {_as_toml(value)}" for series, value in stated.items())
        series, value = next(iter(stated.items()))
        advice = _sidecar_advice([series], f"{name} = {_as_toml(value)}")
        yield (
            table,
            Note(
                "fact_inferred",
                "info",
                f"The catalog implies {name} and does not state it: {listed}. To confirm or change that, {advice}",
                name,
            ),
        )


def missing_facts(rows: Sequence[ExtractedRow]) -> str | None:
    """A message, if any screw lacks a fact that sizing needs."""
    parts = []
    for name, setting in _NEEDED.items():
        lacking = [row for row in rows if row.kind == SCREWS and name not in row.values]
        lacking = [row for row in lacking if name != "dn_limit" or "permissible_speed_rpm" not in row.values]
        if series := list(dict.fromkeys(str(row.get("series") or "") for row in lacking)):
            parts.append((f"{name} ({len(lacking)} screws)", setting, series))
    if not parts:
        return None
    advice = _sidecar_advice(
        [name for name in parts[0][2] if name][:_SERIES_NAMED], ", ".join(part[1] for part in parts)
    )
    return f"The catalog does not state {', '.join(part[0] for part in parts)}. With the vendor's own values, {advice}"


def _sidecar_advice(series: Sequence[str], setting: str) -> str:
    listed = f"series = [{', '.join(map(_as_toml, series))}], " if series else ""
    return f"add to the sidecar: facts = [{{ {listed}set = {{ {setting} }} }}]"


def _as_toml(value: object) -> str:
    return f'"{value}"' if isinstance(value, str) else f"{value:g}" if isinstance(value, float) else str(value).lower()
