"""Everything that offers a way to read a grid. A proposer takes a `Setting`, yields `Proposal`s and decides nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ballscrew.extract.companions.tables import possible_companions
from ballscrew.extract.design_tables.tables import possible_design_tables
from ballscrew.extract.evidence import Case
from ballscrew.extract.facts.titles import after_lines
from ballscrew.extract.listings.continuation import under_earlier_headings
from ballscrew.extract.listings.joins import Join, join_to_earlier
from ballscrew.extract.listings.readings import RankedReadings, decide
from ballscrew.extract.proposals import Proposal, ProposedSection, Setting
from ballscrew.extract.result import TableReport
from ballscrew.extract.sections.mixed_kinds import split_by_kind
from ballscrew.extract.sections.nut_pairs import split_by_nut
from ballscrew.extract.sections.paired_ratings import with_ratings_apart
from ballscrew.extract.sections.split_codes import with_codes_assembled
from ballscrew.extract.sections.splitting import split_at_first_full_row, split_sections
from ballscrew.extract.sections.transposed import transposed
from ballscrew.extract.sections.unit_columns import with_units_in_cells
from ballscrew.extract.structure.table import Section
from ballscrew.extract.teaching.reading import TAUGHT
from ballscrew.extract.teaching.teacher import LessonFit
from ballscrew.read.grid import Grid

# A workbook hides whole columns, so its first rows show whether it hides any.
_ROWS_SEARCHED_FOR_HIDDEN = 9


def as_taught(setting: Setting) -> Iterator[Proposal]:
    sources = setting.sources
    if fit := sources.teacher.for_grid(setting.index, setting.context, sources.sidecar):
        yield Proposal("as taught", TAUGHT, [taught_section(fit)])


def taught_section(fit: LessonFit) -> ProposedSection:
    layout, reading = fit.layout, fit.reading
    refusal = TableReport("skipped", reason="a reviewer found no products in it")
    decision = RankedReadings([reading]) if reading else None
    return ProposedSection(layout.section, layout.context, decision, layout.section, refusal=refusal)


def as_side_tables(setting: Setting) -> Iterator[Proposal]:
    if setting.grid.scattered or len(setting.grid.rows) < 2:
        return
    source = setting.design_grid
    for companion in possible_companions(source, setting.companions):
        yield Proposal(companion.name, companion.case, side_table=companion)
    for table in possible_design_tables(source):
        yield Proposal(table.name, table.case, side_table=table)


def as_products(setting: Setting) -> Iterator[Proposal]:
    """Each structure that the grid shows plainly: by itself, and as the rest of an earlier listing if it can be."""
    if _hides_columns(setting.grid):
        rows = (tuple(replace(cell, text="") if cell.hidden else cell for cell in row) for row in setting.grid.rows)
        setting = replace(setting, grid=replace(setting.grid, rows=tuple(rows)))
    for proposal in _plain_structures(setting):
        parts = _with_joins(proposal.parts, setting)
        if any(part.join for part in parts):
            case = proposal.case + Case.of("rows_pair_with_an_earlier_listing", 1)
            yield Proposal(f"{proposal.name}, joined to an earlier listing", case, parts)
            yield proposal
        else:
            yield replace(proposal, parts=parts)


def with_hidden_columns(setting: Setting) -> Iterator[Proposal]:
    for proposal in _plain_structures(setting) if _hides_columns(setting.grid) else ():
        yield replace(proposal, name=f"{proposal.name}, with its hidden columns")


def as_damaged(setting: Setting) -> Iterator[Proposal]:
    """Structures that a converter or a reader may have hidden."""
    grid = setting.grid
    if grid.scattered:
        return
    if section := split_at_first_full_row(grid, setting.index):
        yield Proposal("headings down to the first full row", Case(), _read_through([section], setting))
    if not any(cell.box or cell.exact for row in grid.rows for cell in row):
        yield from _rebuilt(setting)


def from_other_readers(setting: Setting) -> Iterator[Proposal]:
    for grid in setting.sources.rivals(setting.grid) if setting.sources.rivals else ():
        theirs = replace(setting, grid=grid)
        for proposal in (*_plain_structures(theirs), *as_damaged(theirs)):
            case = proposal.case + Case.of("another_reader_found_it", 1)
            yield replace(proposal, name=f"{proposal.name}, from {grid.reader}", case=case)


def _hides_columns(grid: Grid) -> bool:
    return any(cell.hidden for row in grid.rows[:_ROWS_SEARCHED_FOR_HIDDEN] for cell in row)


def _plain_structures(setting: Setting) -> Iterator[Proposal]:
    if setting.grid.scattered:
        yield from _rebuilt(setting)
    else:
        sections = list(split_sections(setting.grid, setting.index))
        yield Proposal("as printed", Case.of("cells_stand_in_rows", 1), _read_through(sections, setting))
        assembled = [with_codes_assembled(section) for section in sections]
        if any(assembled):
            either = [new or old for new, old in zip(assembled, sections, strict=True)]
            yield Proposal("codes in pieces", Case.of("sizes_stand_by_a_series", 1), _read_through(either, setting))
    if card := transposed(setting.grid, setting.index, setting.sources.sidecar):
        yield Proposal("fields down the side", Case.of("labels_start_the_rows", 1), _read_through([card], setting))


def _rebuilt(setting: Setting) -> Iterator[Proposal]:
    for name, sections in setting.sources.scattered.structures(setting.grid, setting.index):
        yield Proposal(name, Case(), _read_through(sections, setting))


def _read_through(sections: Sequence[Section], setting: Setting) -> list[ProposedSection]:
    """Each section as products, under the titles and headings that those before it leave."""
    sidecar, context, last = setting.sources.sidecar, setting.context, setting.last_listed
    parts = []
    for order, section in enumerate(sections):
        titles = section.above[0 if order else len(setting.grid.above) :]
        context = after_lines(context, titles, sidecar.precision_means_ground)
        printed = under_earlier_headings(section, last.printed if last else None)
        if last and printed is not section and not context.units:
            context = replace(context, units=last.context.units)
        own = context if context.units else replace(context, units=setting.noted_units)
        for each in _one_kind_each(with_units_in_cells(with_ratings_apart(printed))):
            is_read_with_its_models = each.stream is not None and each.stream.faces is not None
            decision = None if is_read_with_its_models else decide(each, own, sidecar)
            parts.append(ProposedSection(each, own, decision, printed))
            last = parts[-1] if parts[-1].decision else last
    return parts


def _one_kind_each(section: Section) -> list[Section]:
    return [section] if section.is_card else [each for part in split_by_kind(section) for each in split_by_nut(part)]


def _with_joins(parts: Sequence[ProposedSection], setting: Setting) -> list[ProposedSection]:
    earlier, joined = list(setting.listings), []
    for part in parts:
        offer = join_to_earlier(part.section, part.decision, earlier)
        if isinstance(offer, Join):
            # The next section must not face the same listing again.
            earlier[earlier.index(offer.earlier)] = offer.joined
            joined.append(replace(part, join=offer))
        else:
            joined.append(replace(part, refusal=offer) if offer else part)
    return joined
