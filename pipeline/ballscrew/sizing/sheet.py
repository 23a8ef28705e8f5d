"""One product's calculation sheet, as an HTML page that needs no other file."""

import math
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from ballscrew.sizing import plot
from ballscrew.sizing.candidates import Candidates
from ballscrew.sizing.drawing import draw_shaft
from ballscrew.sizing.duty import Duty
from ballscrew.sizing.duty_file import TABLES
from ballscrew.sizing.ranking import Sizing
from ballscrew.sizing.results import Candidate
from ballscrew.sizing.units import margin_text, readable, unit_of, without_unit
from ballscrew.sizing.worksheet import PLACEHOLDER, at
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.records import IN_LIST, Record, as_json, fetch

# The bars are logarithmic between these margins.
_SHORTEST_BAR, _LONGEST_BAR = 0.1, 100
_SUPPORT_FIELDS = ("bore_mm", "dynamic_load_n", "static_load_n", "permissible_load_n", "rigidity_n_per_um")
_SOURCES = f"""
    SELECT v.field, file_name, source_file, source_sheet, source_page, source_line, printed_text, printed_unit, origin,
        c.corrected_value, d.decided_by, d.reason, to_json(p) ->> v.field AS in_use
    FROM source_values v
    JOIN {{table}} p ON p.product_id = ? AND list_contains(p.row_ids, v.row_id)
    JOIN catalogs USING (catalog_id)
    LEFT JOIN corrections c ON c.row_id = v.row_id AND c.field = v.field
    LEFT JOIN decisions d USING (decision_id)
    WHERE v.field {IN_LIST}
    ORDER BY v.field, file_name, source_page, source_line
"""


@dataclass(frozen=True)
class _Row:
    section: str
    label: str
    name: str
    formula: str
    numbers: str
    value: Any


def render_sheet(sizing: Sizing, candidate: Candidate) -> str:
    """The HTML calculation sheet of one of `sizing`'s candidates."""
    work, index = sizing.candidates.work, sizing.candidates.index_of(candidate)
    guide = sizing.guide
    environment = Environment(
        loader=PackageLoader("ballscrew.sizing", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(shown=_shown, margin=margin_text, words=_words, unit=unit_of, bar=_bar_percent)
    return environment.get_template("sheet.html").render(
        candidate=candidate,
        inputs=_inputs(sizing.duty),
        steps=[
            (step, at(torque, index)) for step, torque in zip(sizing.cycle.steps, work["step_torques_nm"], strict=True)
        ],
        rows=_rows(sizing.candidates, candidate),
        plot=plot.plot_duty(sizing.duty, sizing.cycle, candidate),
        frame=plot,
        drawing=draw_shaft(sizing, candidate),
        guide=guide,
        guide_rows=_rows(sizing.guides, guide) if sizing.guides and guide else [],
        version=version("ballscrew-catalog"),
        **_provenance(sizing, candidate, index),
    )


def _inputs(duty: Duty) -> list[tuple[str, Any, bool]]:
    """Each key that has a value, and whether the duty gave it. Phases and moves are shown as steps."""
    tables = (
        ("", duty),
        ("motor.", duty.motor),
        ("bearing.", duty.bearing),
        ("guide.", duty.guide),
        ("screw.", duty.screw),
    )
    return [
        (prefix + name, value, name in table.model_fields_set)
        for prefix, table in tables
        if table is not None
        for name, value in table
        if name not in TABLES and (value or name in table.model_fields_set)
    ]


def _rows(candidates: Candidates, candidate: Candidate) -> list[_Row]:
    work, index = candidates.work, candidates.index_of(candidate)
    rows = []
    for line in work.lines:
        if (value := candidate.results[line.name]) is not None:
            formula = next(text for where, text in line.formulas if at(where, index))
            numbers = work.fill(formula, index) if PLACEHOLDER.search(formula) else ""
            rows.append(_Row(line.section, line.label, line.name, PLACEHOLDER.sub(r"\1", formula), numbers, value))
    return rows


def _provenance(sizing: Sizing, candidate: Candidate, index: int) -> dict[str, Any]:
    work = sizing.candidates.work
    used = [field for field, where in work.used.items() if at(where, index)]
    parts = [(candidate.name, "ball_screws", candidate.product_id, used)]
    if support := work["support_product_id"][index]:
        parts.append((candidate.results["support_unit"], "support_units", support, list(_SUPPORT_FIELDS)))
    if sizing.guides and (guide := sizing.guide):
        parts.append((guide.name, "linear_guides", guide.product_id, list(sizing.guides.work.used)))
    with connect(sizing.db) as con:
        sources: dict[str, list[Record]] = {
            name: fetch(con, _SOURCES.format(table=table), [product_id, as_json(fields)])
            for name, table, product_id, fields in parts
        }
        builds = fetch(con, "SELECT build_id, built_at FROM builds ORDER BY build_id DESC LIMIT 1")
    return {"sources": sources, "builds": builds}


def _shown(value: Any, unit: str = "") -> str:
    return ", ".join(value) if isinstance(value, tuple) else readable(value, unit)


def _words(name: str) -> str:
    return without_unit(name).replace("_", " ").capitalize().replace("Rms", "RMS")


def _bar_percent(margin: float) -> float:
    share = math.log(max(margin, _SHORTEST_BAR) / _SHORTEST_BAR) / math.log(_LONGEST_BAR / _SHORTEST_BAR)
    return round(100 * min(max(share, 0.01), 1), 1)
