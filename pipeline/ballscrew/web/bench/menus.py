"""What each column of a table could be, with the reader's own choice and its runners-up first."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ballscrew.extract.facts.sidecar import IGNORE
from ballscrew.extract.listings.readings import RankedReadings, Teaching, load_unit_for
from ballscrew.extract.matching.column_groups import column_groups, with_siblings
from ballscrew.extract.matching.kind_evidence import Clues
from ballscrew.extract.matching.model_evidence import model_claims
from ballscrew.extract.matching.solver import judged_claims
from ballscrew.extract.parse.cells import is_code, one_line
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.products.rows import column_scales
from ballscrew.extract.specs import KindSpec, kind_specs
from ballscrew.extract.teaching.layouts import Layout
from ballscrew.extract.teaching.lesson import ATTRIBUTE, MODEL
from ballscrew.extract.teaching.reading import taught_reading
from ballscrew.web.display import label

_SAMPLES, _RUNNERS_UP = 3, 4
_WITHOUT_FIELD = {ATTRIBUTE: "Keep as an attribute", IGNORE: "Leave out"}


@dataclass(frozen=True)
class Menu:
    heading: str
    samples: Sequence[str]
    field: str
    likely: Mapping[str, str]
    others: Mapping[str, str]
    unit: str
    units: Sequence[str]

    @property
    def choice(self) -> str:
        """As in `Lesson.columns`."""
        return f"{self.field} {self.unit}".strip()


def kinds_by_likelihood(decision: RankedReadings | None) -> list[str]:
    return list(dict.fromkeys([*(each.kind.name for each in (decision.readings if decision else ())), *kind_specs()]))


def menus(layout: Layout, kind_name: str, chosen: Sequence[str] | None) -> list[Menu]:
    """`chosen` is as in `Lesson.columns`. Where it is None or has no unit, the reader's choice stands in."""
    kind, table = kind_specs()[kind_name], layout.table
    best, ranked = _reader_says(layout, kind)
    wanted = [each.partition(" ")[::2] for each in chosen or best]
    fields = [name if name in (*kind.fields, MODEL, IGNORE) else ATTRIBUTE for name, _ in wanted]
    read_in = _units_read(layout, kind_name, fields)
    every = {MODEL: "Model"} | {name: label(name) for name in sorted(kind.fields, key=label)} | _WITHOUT_FIELD
    found = []
    for at, (name, (_, unit)) in enumerate(zip(fields, wanted, strict=True)):
        likely = {each: every[each] for each in (best[at], *ranked[at][:_RUNNERS_UP])}
        known = list(FACTORS.get(kind.fields[name].unit, ())) if name in kind.fields else []
        units = sorted(known, key=lambda each: each != read_in.get(at))
        samples = [one_line(text) for text in table.texts(at)[:_SAMPLES]]
        others = {each: text for each, text in every.items() if each not in likely}
        unit = unit if unit in units else next(iter(units), "")
        found.append(Menu(table.headings[at].text, samples, name, likely, others, unit, units))
    return found


def _reader_says(layout: Layout, kind: KindSpec) -> tuple[list[str], list[list[str]]]:
    """For each column, its best field, and every field that has a claim to it."""
    table = layout.table
    models = model_claims(table, kind)
    coded = [at for at in range(len(table.headings)) if 2 * sum(map(is_code, table.texts(at))) > len(table.lines)]
    heads = with_siblings(models) or coded[:1]
    clues = Clues(table.headings, (), False, layout.context, layout.sidecar)
    best = [
        MODEL if at in heads else IGNORE if each.field == IGNORE else ATTRIBUTE
        for at, each in enumerate(table.headings)
    ]
    ranked = [[MODEL] if at in (*coded, *(claim.column for claim in models)) else [] for at in range(len(best))]
    for group in column_groups(table, kind, heads, load_unit_for(table, kind, clues)):
        for name, at in group.fields.items():
            best[at] = name
        for claim, case in sorted(judged_claims(group.sheet), key=lambda judged: judged[1].rank, reverse=True):
            if case.stands:
                ranked[claim.column].append(claim.field.name)
    return best, ranked


def _units_read(layout: Layout, kind_name: str, fields: Sequence[str]) -> dict[int, str | None]:
    reading = taught_reading(layout, kind_name, fields, Teaching())
    scales = ((group, column_scales(reading, group)) for group in reading.groups)
    return {group.fields[name]: scale.unit for group, by_field in scales for name, scale in by_field.items()}
