"""The reading that a lesson dictates. No evidence can overrule it; the checks still see its rows."""

from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.evidence import Case
from ballscrew.extract.facts.sidecar import IGNORE
from ballscrew.extract.listings.readings import Reading, Teaching, load_unit_for
from ballscrew.extract.matching.claims import Claim
from ballscrew.extract.matching.column_groups import ColumnGroup, side_named
from ballscrew.extract.matching.column_set import ColumnSet
from ballscrew.extract.matching.heading_evidence import possible_matches
from ballscrew.extract.matching.kind_evidence import Clues
from ballscrew.extract.matching.model_evidence import ModelClaim
from ballscrew.extract.matching.sizes import line_sizes
from ballscrew.extract.matching.solver import Assignment, Solution
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.specs import KindSpec, kind_specs
from ballscrew.extract.structure.table import HeadedTable
from ballscrew.extract.teaching.layouts import Layout
from ballscrew.extract.teaching.lesson import MODEL

TAUGHT = Case(override="a_reviewer_taught_it")
# No field has this name, so the column fills none, and is not reported as one that should.
_KEPT = "attribute"


def taught_reading(layout: Layout, kind_name: str, columns: Sequence[str], teaching: Teaching) -> Reading:
    kind = kind_specs()[kind_name]
    headings = [
        replace(heading, field=name or _KEPT, unit=unit or None)
        for heading, (name, _, unit) in zip(
            layout.table.headings, (each.partition(" ") for each in columns), strict=True
        )
    ]
    table = replace(layout.table, headings=headings, stray=())
    models = [at for at, name in enumerate(columns) if name == MODEL]
    context = replace(layout.context, series=teaching.series or layout.context.series)
    named = [codes.first_model(text) for at in models[:1] for text in table.texts(at)]
    clues = Clues(headings, named, False, context, layout.sidecar)
    heads: Sequence[int | None] = models if models else (None,)
    starts, ends = [0, *models[1:]], [*models[1:], len(columns)]
    groups = [
        _group(table, kind, model, range(start, end), load_unit_for(table, kind, clues))
        for model, start, end in zip(heads, starts, ends, strict=True)
    ]
    claim = ModelClaim(table, kind, models[0], has_loads=True) if models else None
    return Reading(layout.section, table, kind, clues, claim, groups, layout.heights, TAUGHT, teaching)


def _group(table: HeadedTable, kind: KindSpec, model: int | None, own: range, load_unit: str | None) -> ColumnGroup:
    """Several columns of models share the other columns, unless a field stands once for each."""
    names = [heading.field for heading in table.headings]
    stand_apart = any(names.count(name) > 1 for name in kind.fields)
    columns = [at for at in (own if stand_apart else range(len(names))) if names[at] not in (MODEL, IGNORE)]
    sheet = ColumnSet(table, kind, model, columns, own, line_sizes(table, kind, model), load_unit)
    claims = {
        name: Claim(sheet, at, field, possible_matches(table.headings[at], kind)[0])
        for name, field in kind.fields.items()
        for at in columns
        if names[at] == name
    }
    return ColumnGroup(
        sheet, Solution(Assignment(claims, dict.fromkeys(claims, TAUGHT)), None, ()), side_named(table, model)
    )
