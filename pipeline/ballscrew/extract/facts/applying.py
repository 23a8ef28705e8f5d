"""Gives each screw what the catalog's text says of it, and names what nothing says."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ballscrew.extract.facts.builds import inferred_preloads, titled_preloads
from ballscrew.extract.facts.dn_limits import dn_limits
from ballscrew.extract.facts.duty_limits import reverse_loads, temperatures
from ballscrew.extract.facts.grade_tables import sole_grades
from ballscrew.extract.facts.processes import listed_with_limits, noted_facts, stated_of_series, with_noted_facts
from ballscrew.extract.facts.prose import Prose
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.statements import WEAK_ORIGINS, Statement, Statements
from ballscrew.extract.facts.table_notes import table_notes
from ballscrew.extract.facts.title_reach import TitleReach
from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Note, Value
from ballscrew.extract.specs import SCREWS
from ballscrew.read.grid import Cell, Document
from ballscrew_checks.evidence.groups import grouped

# What the sidecar would set, for each fact that sizing needs.
_NEEDED = {"dn_limit": "dn_limit = 50000", "process": 'process = "rolled"', "preloaded": "preloaded = false"}
_SERIES_NAMED = 8
_LONGEST_TITLE = 80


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
    titles = filter(phrase("process").search, {line.text for line in lines if len(line.text) <= _LONGEST_TITLE})
    about_screws = [
        said for title in titles if "screw" in (said := meaning(title).concepts) and len(meaning(title).unknown) < 2
    ]
    named = [said & {"precision", "rolled", "ground"} for said in about_screws]
    return {"precision"} in named and {"rolled"} in named and not any("ground" in each for each in named)


def with_stated_facts(
    screws: Sequence[ExtractedRow], document: Document, lines: Sequence[Cell], sidecar: Sidecar
) -> list[ExtractedRow]:
    """A table's own column outranks the sidecar, that a statement about the series, and that a title."""
    prose, notes = Prose(lines, {str(row.get("series")) for row in screws}), table_notes(document, screws)
    noted = {table: list(noted_facts(each, prose)) for table, each in notes.items()}
    reach, limits = TitleReach(prose, notes), dn_limits(prose)
    rows = [with_noted_facts(reach.applied(row), noted[row.table]) for row in screws]
    # A process comes first, as it decides which limits hold.
    said = [*listed_with_limits(limits), *stated_of_series(prose), *titled_preloads(prose)]
    said += [*inferred_preloads(screws, prose), *temperatures(prose), *reverse_loads(prose), *sole_grades(prose)]
    return list(map(_with_play, with_facts(rows, said + limits, sidecar)))


def with_facts(screws: Sequence[ExtractedRow], said: Sequence[Statement], sidecar: Sidecar) -> list[ExtractedRow]:
    by_field = {name: Statements(each) for name, each in grouped(said, lambda each: each.field).items()}
    return [_with_facts(row, by_field, sidecar) for row in screws]


def _with_play(row: ExtractedRow) -> ExtractedRow:
    """A nut whose own row prints a clearance has no preload, whatever is said round it."""
    own = row.values.get("preloaded")
    if row.number("axial_clearance_mm") and own and own.value and own.origin in {"title", "text", "inferred"}:
        unloaded = Value(False, "inferred", row.values["axial_clearance_mm"].cell)
        return replace(row, values={**row.values, "preloaded": unloaded})
    return row


def _with_facts(row: ExtractedRow, by_field: dict[str, Statements], sidecar: Sidecar) -> ExtractedRow:
    # The sidecar comes first too, as its process decides which statements hold.
    values = _with_sidecar(row, sidecar)
    current = replace(row, values=values)
    for name, statements in by_field.items():
        own = values.get(name)
        if (not own or own.origin in WEAK_ORIGINS) and (stated := statements.value_for(current, has_one=bool(own))):
            values[name] = stated
    return replace(row, values=_with_sidecar(current, sidecar))


def _with_sidecar(row: ExtractedRow, sidecar: Sidecar) -> dict[str, Value]:
    values = dict(row.values)
    for fact in sidecar.facts:
        process = values["process"].value if "process" in values else None
        if fact.covers(row.get("series"), str(row.get("model")), process):
            for name, value in fact.values.items():
                if name not in values or values[name].origin in {*WEAK_ORIGINS, "text", "sidecar"}:
                    values[name] = Value(value, "sidecar")
    return values


def inference_notes(screws: Sequence[ExtractedRow]) -> Iterator[tuple[int, Note]]:
    """One for each table and field, with the index of its grid."""
    inferred = ((row, name) for row in screws for name, value in row.values.items() if value.origin == "inferred")
    for (table, name), group in grouped(inferred, lambda each: (each[0].table, each[1])).items():
        stated = {str(row.get("series")): _as_toml(row.get(name)) for row, _ in group}
        listed = ", ".join(map(" ".join, stated.items()))
        series, value = next(iter(stated.items()))
        message = f"The catalog implies {name} and does not state it: {listed}. To confirm or change that, "
        yield table, Note("fact_inferred", "info", message + _sidecar_advice([series], f"{name} = {value}"), name)


def missing_facts(rows: Sequence[ExtractedRow]) -> str | None:
    """A message, if any screw lacks a fact that sizing needs."""
    screws = [row for row in rows if row.kind == SCREWS]
    lacking = {name: found for name in _NEEDED if (found := [row for row in screws if _lacks(row, name)])}
    if not lacking:
        return None
    series = dict.fromkeys(str(row.get("series")) for row in next(iter(lacking.values())) if row.get("series"))
    advice = _sidecar_advice(list(series)[:_SERIES_NAMED], ", ".join(_NEEDED[name] for name in lacking))
    counts = ", ".join(f"{name} ({len(found)} screws)" for name, found in lacking.items())
    return f"The catalog does not state {counts}. With the vendor's own values, {advice}"


def _lacks(row: ExtractedRow, name: str) -> bool:
    """A printed speed serves for a limit on DN."""
    return name not in row.values and not (name == "dn_limit" and "permissible_speed_rpm" in row.values)


def _sidecar_advice(series: Sequence[str], setting: str) -> str:
    listed = f"series = [{', '.join(map(_as_toml, series))}], " if series else ""
    return f"add to the sidecar: facts = [{{ {listed}set = {{ {setting} }} }}]"


def _as_toml(value: object) -> str:
    return f'"{value}"' if isinstance(value, str) else f"{value:g}" if isinstance(value, float) else str(value).lower()
