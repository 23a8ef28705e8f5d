"""The readings of one section: a kind, its model columns and a field for each other column, scored together."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ballscrew.extract.evidence import Case
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.matching.column_groups import ColumnGroup, column_groups, with_siblings
from ballscrew.extract.matching.heading_evidence import names_a_rating
from ballscrew.extract.matching.kind_evidence import Clues, kind_case
from ballscrew.extract.matching.model_evidence import ModelClaim, model_claims
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, possible_values
from ballscrew.extract.parse.units import FORCE_UNITS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.repair.layout import lay_out, loose_headings
from ballscrew.extract.repair.multirow import one_model_to_a_line
from ballscrew.extract.repair.shifted_headings import without_labels_if_lost
from ballscrew.extract.sections.unit_columns import with_inches_stated
from ballscrew.extract.specs import DYNAMIC, DYNAMIC_100_KM, OTHER, STATIC, KindSpec, kind_named, kind_specs
from ballscrew.extract.structure.headers import words_of
from ballscrew.extract.structure.table import HeadedTable, Section
from ballscrew.quick import lazy

MODEL_COLUMNS = 4
"""How many columns from the left a model usually stands within."""
# A kind that is this far behind at a glance is not worked out: its columns could not make up for it.
_OUT_OF_REACH = 7.0
NARROW_MARGIN = 1.0


@dataclass(frozen=True)
class Teaching:
    """Marks a reading that a reviewer dictated."""

    series: str | None = None


@dataclass(frozen=True, eq=False)
class Reading:
    section: Section
    table: HeadedTable
    kind: KindSpec
    clues: Clues
    model: ModelClaim | None
    groups: list[ColumnGroup]
    heights: list[int]
    """How many lines each printed row became."""
    case: Case
    """For its kind. The evidence for each column is in `groups`."""
    teaching: Teaching | None = None

    @property
    def score(self) -> float:
        return self.case.score

    @property
    def context(self) -> Context:
        return self.clues.context

    @property
    def model_column(self) -> int | None:
        return self.model.column if self.model else None

    @lazy
    def models(self) -> list[str]:
        texts = self.table.texts(self.model.column) if self.model else ()
        return [codes.model_code(code) for text in texts for code in codes.split_models(text)]

    @lazy
    def ratings(self) -> set[str]:
        return {name for group in self.groups for name in group.solution.best.ratings}

    @lazy
    def is_rated(self) -> bool:
        if self.teaching:
            return bool(self.ratings)
        if self.table.stray:
            return len(self.ratings) > (self.kind.static_over_dynamic is not None)
        return bool(self.ratings) or names_a_rating(self.table.headings, self.kind)

    @property
    def lists_screws(self) -> bool:
        return self.kind.has_coded_columns and self.is_rated

    @lazy
    def sound_lines(self) -> int:
        """How many lines have both ratings, in a ratio that is possible. A support may print only one."""
        fields = self.groups[0].fields
        dynamic = fields.get(DYNAMIC, fields.get(DYNAMIC_100_KM))
        if dynamic is not None and self.kind.static_over_dynamic is None:
            return sum(bool(possible_values(text)) for text in self.table.cells(dynamic))
        if dynamic is None or STATIC not in fields or self.kind.static_over_dynamic is None:
            return 0
        low, high = self.kind.static_over_dynamic
        pairs = zip(self.table.figures(dynamic), self.table.figures(fields[STATIC]), strict=True)
        return sum(
            any(0.8 * low * one <= other <= high * one for one in possible_values(a) for other in possible_values(b))
            for a, b in pairs
        )


@dataclass(frozen=True)
class RankedReadings:
    """A section's readings, best first."""

    readings: Sequence[Reading]
    passed_over: Mapping[str, Case] = field(default_factory=dict)
    """The other kinds, best first: those too far behind to be worked out, or without a model column, or vetoed."""

    @property
    def best(self) -> Reading:
        return self.readings[0]

    @property
    def runner_up(self) -> Reading | None:
        return next(iter(self.readings[1:]), None)

    @property
    def is_narrow(self) -> bool:
        if self.runner_up is None or self.best.case.override:
            return False
        return self.best.score - self.runner_up.score < NARROW_MARGIN


def decide(section: Section, context: Context, sidecar: Sidecar) -> RankedReadings | None:
    """None if nothing in the section names a product."""
    if not section.body or not section.tiers:
        return None
    clues = _clues_of(section, context, sidecar)
    if section.layout == "unaligned" and not _has_model_lines(section, clues):
        return None
    if not (section.is_card or _may_name_products(clues)):
        return None
    return _ranked(clues, lambda kind: _first_reading(section, kind, clues))


def decide_again(reading: Reading, table: HeadedTable, rated_kinds: Mapping[str, str] | None = None) -> RankedReadings:
    """With more to go by: the columns of a facing page, or the rated products of the whole file."""
    headings = [*table.headings, *table.stray]
    clues = replace(reading.clues, headings=headings, models=reading.models, rated_kinds=rated_kinds)
    again = _ranked(clues, lambda kind: _reading(reading.section, table, kind, clues, reading.heights))
    return again or RankedReadings([reading])


def _clues_of(section: Section, context: Context, sidecar: Sidecar) -> Clues:
    headings = loose_headings(section, sidecar)
    reach = MODEL_COLUMNS if section.layout == "unaligned" else None
    firsts = (next((cell.text for cell in row[:reach] if is_code(cell.text)), None) for row in section.body)
    models = [codes.first_model(text) for text in firsts if text]
    if section.is_card and context.card_model and not models:
        models = [context.card_model[0]]
    stated = section.stated_kind
    if section.is_card and context.page_model:
        stated = kind_named(meaning(context.page_model[1]).concepts)
    packed = sum(any(codes.packed_size(cell.text) for cell in row[:3]) for row in section.body)
    if "option" in words_of(headings):
        context = replace(context, topic=frozenset({"option"}))
    return Clues(headings, models, 2 * packed > len(section.body), context, sidecar, stated_kind=stated)


def _may_name_products(clues: Clues) -> bool:
    """Spares half of a catalog's tables from being worked through as every kind."""
    is_telling = (heading.field or heading.is_force for heading in clues.headings)
    return bool(clues.models or clues.is_rated or clues.said & {"model", "load"} or any(is_telling))


def _has_model_lines(section: Section, clues: Clues) -> bool:
    return bool(clues.models) and ("model" in clues.said or 3 * len(clues.models) >= len(section.body))


def _ranked(clues: Clues, read_as: Callable[[KindSpec], Reading | None]) -> RankedReadings | None:
    cases = {kind: kind_case(kind, clues) for kind in kind_specs().values()}
    leader = max(cases.values(), key=lambda case: case.rank)
    tried = [reading for kind, case in cases.items() if _may_win(case, leader) and (reading := read_as(kind))]
    cases |= {reading.kind: reading.case for reading in tried}
    readings = [reading for reading in tried if not reading.case.veto]
    if not readings and (fallback := read_as(kind_specs()[OTHER])):
        readings = [fallback]
    ranked = sorted(_with_columns_weighed(readings), key=lambda reading: reading.case.rank, reverse=True)
    others = cases.keys() - {reading.kind for reading in ranked}
    best_first = sorted(cases, key=lambda kind: cases[kind].rank, reverse=True)
    return RankedReadings(ranked, {kind.name: cases[kind] for kind in best_first if kind in others}) if ranked else None


def _may_win(case: Case, leader: Case) -> bool:
    return not case.veto and case.override == leader.override and case.score > leader.score - _OUT_OF_REACH


def _with_columns_weighed(readings: list[Reading]) -> Iterator[Reading]:
    points = {each: max(group.solution.best.score for group in each.groups) for each in readings}
    for reading in readings:
        # Any part may have the columns that the best kind explains, so other_parts is credited with as many.
        own = max(points.values()) if reading.kind.name == OTHER else points[reading]
        yield replace(reading, case=reading.case + Case.of("columns_fill_fields", own)) if own else reading


def _first_reading(section: Section, kind: KindSpec, clues: Clues) -> Reading | None:
    table = with_inches_stated(lay_out(section, kind, clues.sidecar, {}, with_models=True), clues.context.units)
    heights = [1] * len(table.lines)
    if models := with_siblings(model_claims(table, kind)):
        table = without_labels_if_lost(table, kind, models[0])
    if len(models) == 1:
        table, heights = one_model_to_a_line(table, models[0], kind)
    return _reading(section, table, kind, clues, heights)


def _reading(section: Section, table: HeadedTable, kind: KindSpec, clues: Clues, heights: list[int]) -> Reading | None:
    ranked = model_claims(table, kind)
    if section.is_card and clues.context.card_model:
        ranked = [claim for claim in ranked if _outranks_title(claim, clues.context.card_model[0])]
    groups = column_groups(table, kind, with_siblings(ranked), load_unit_for(table, kind, clues))
    columns = max((group.solution.best for group in groups), key=lambda assignment: assignment.score)
    if ranked and section.layout != "unaligned" and ranked[0].share_of_codes > 0.5:
        clues = replace(clues, models=[codes.first_model(text) for text in ranked[0].texts])
    case = kind_case(kind, clues, columns)
    reading = Reading(section, table, kind, clues, next(iter(ranked), None), groups, heights, case)
    return reading if ranked or _is_named_otherwise(reading) else None


def _outranks_title(claim: ModelClaim, titled: str) -> bool:
    """A shop's article number does not, nor the code of an equivalent, nor a series without the size."""
    if claim.heading.field or len(set(claim.texts)) > 1:
        return True
    is_own = claim.is_headed and claim.share_of_codes == 1 and "equivalent" not in claim.heading.concepts
    return is_own and (codes.size_in(claim.texts[0]) is not None or codes.common_size(titled) is None)


def _is_named_otherwise(reading: Reading) -> bool:
    """A card has its model in its title, and some screws are ordered by diameter and lead."""
    if reading.section.is_card and reading.context.card_model:
        return True
    if "foreign" in reading.context.topic or (reading.section.is_card and reading.section.is_ragged):
        return False
    fields = reading.groups[0].fields.keys()
    return bool(reading.ratings) and any(names <= fields for names in reading.kind.ordered_by)


def load_unit_for(table: HeadedTable, kind: KindSpec, clues: Clues) -> str | None:
    """For loads whose headings state none: from stray headings, a unit line or the sidecar."""
    stray = {unit for heading in table.stray for unit in heading.own.units} & FORCE_UNITS
    lined = (unit for unit in clues.context.units if unit in FORCE_UNITS)
    return min(stray) if len(stray) == 1 else next(lined, clues.sidecar.load_unit_of(kind.name))
