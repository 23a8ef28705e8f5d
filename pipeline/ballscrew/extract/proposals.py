"""The structures that a grid could have, each read through, and the choice between them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context, after_lines
from ballscrew.extract.listings.continuation import under_earlier_headings
from ballscrew.extract.listings.readings import RankedReadings, Reading, decide
from ballscrew.extract.parse.cells import is_code, shape
from ballscrew.extract.parse.units import FORCE_UNITS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.repair.scattered_tables import ScatteredTables
from ballscrew.extract.sections.mixed_kinds import split_by_kind
from ballscrew.extract.sections.nut_pairs import split_by_nut
from ballscrew.extract.sections.paired_ratings import with_ratings_apart
from ballscrew.extract.sections.split_codes import with_codes_assembled
from ballscrew.extract.sections.splitting import split_at_first_full_row, split_sections
from ballscrew.extract.sections.transposed import transposed
from ballscrew.extract.sections.unit_columns import with_units_in_cells
from ballscrew.extract.structure.table import Section
from ballscrew.quick import record
from ballscrew.read.grid import Grid

AS_PRINTED, TRANSPOSED, SPLIT_CODES = "as printed", "fields down the side", "codes in pieces"
DEEP_HEADER = "headings down to the first full row"
WITH_HIDDEN = "with its hidden columns"
# Below this share of rows with two plausible ratings, other structures and other readers are tried.
_CONFIDENT_SHARE = 0.7


@dataclass(frozen=True)
class Setting:
    """What the tables before a grid leave for it."""

    sidecar: Sidecar
    scattered: ScatteredTables
    context: Context
    previous: Section | None = None
    """The last section that listed products, whose headings may hold for this grid too."""
    previous_units: tuple[str, ...] = ()
    noted_units: tuple[str, ...] = ()
    """From the notes round this grid."""


@dataclass(frozen=True)
class ProposedSection:
    section: Section
    context: Context
    decision: RankedReadings | None
    printed: Section
    """Before its columns were split or joined, as a table that continues it would be."""


@dataclass(frozen=True)
class Proposal:
    structure: str
    parts: Sequence[ProposedSection]
    reader: str | None = None
    case: Case = field(default_factory=Case)

    @property
    def name(self) -> str:
        return f"{self.structure}, from {self.reader}" if self.reader else self.structure

    @property
    def readings(self) -> list[Reading]:
        return [part.decision.best for part in self.parts if part.decision]

    @property
    def sound_lines(self) -> int:
        return sum(reading.sound_lines for reading in self.readings)

    @property
    def is_confident(self) -> bool:
        lines = sum(len(part.decision.best.table.lines if part.decision else part.section.body) for part in self.parts)
        return self.sound_lines >= max(1, _CONFIDENT_SHARE * lines)


def first_proposals(grid: Grid, index: int, setting: Setting) -> list[Proposal]:
    """The structures that the grid shows plainly, best first."""
    if not any(cell.hidden for row in grid.rows[:9] for cell in row):
        return rank(_plain_proposals(grid, index, setting))
    shown = rank(_plain_proposals(_without_hidden_columns(grid), index, setting))
    whole = (replace(each, structure=WITH_HIDDEN) for each in _plain_proposals(grid, index, setting))
    return sorted([*shown, *whole], key=lambda proposal: -proposal.sound_lines)


def _without_hidden_columns(grid: Grid) -> Grid:
    rows = tuple(tuple(replace(cell, text="") if cell.hidden else cell for cell in row) for row in grid.rows)
    return replace(grid, rows=rows)


def second_proposals(
    grid: Grid, index: int, setting: Setting, first: Sequence[Proposal], rivals: Callable[[Grid], Sequence[Grid]] | None
) -> list[Proposal]:
    """The first proposals and, if their best is in doubt, those that take more work. Best first."""
    if first[0].is_confident or not _may_hold_ratings(grid, first[0]):
        return list(first)
    more = [] if _headings_hold(first[0]) else list(_deeper_proposals(grid, index, setting))
    for rival in rivals(grid) if rivals else ():
        found = [*_plain_proposals(rival, index, setting), *_deeper_proposals(rival, index, setting)]
        more += [replace(proposal, reader=rival.reader) for proposal in found]
    # Only more rows with sound ratings are a reason to leave the plain reading.
    return rank([*first, *(proposal for proposal in more if proposal.sound_lines > first[0].sound_lines)])


def _plain_proposals(grid: Grid, index: int, setting: Setting) -> Iterator[Proposal]:
    if grid.scattered:
        yield from _rebuilt_proposals(grid, index, setting)
    else:
        sections = list(split_sections(grid, index))
        yield _read_through(AS_PRINTED, sections, grid, setting)
        assembled = [with_codes_assembled(section) for section in sections]
        if any(assembled):
            either = [new or old for new, old in zip(assembled, sections, strict=True)]
            yield _read_through(SPLIT_CODES, either, grid, setting)
    if card := transposed(grid, index, setting.sidecar):
        yield _read_through(TRANSPOSED, [card], grid, setting)


def _deeper_proposals(grid: Grid, index: int, setting: Setting) -> Iterator[Proposal]:
    if grid.scattered:
        return
    if section := split_at_first_full_row(grid, index):
        yield _read_through(DEEP_HEADER, [section], grid, setting)
    if not any(cell.box or cell.exact for row in grid.rows for cell in row):
        yield from _rebuilt_proposals(grid, index, setting)


def _rebuilt_proposals(grid: Grid, index: int, setting: Setting) -> Iterator[Proposal]:
    for structure, sections in setting.scattered.structures(grid, index):
        yield _read_through(structure, sections, grid, setting)


def _headings_hold(proposal: Proposal) -> bool:
    """Whole rows under headings that name ratings. Odd values there are misprints, for the checks to find."""
    return bool(proposal.readings) and all(map(_is_tidy, proposal.readings))


def _is_tidy(reading: Reading) -> bool:
    ratings = reading.groups[0].solution.best.ratings.values()
    is_whole = reading.section.aligned and all(all(line) for line in reading.table.lines[:1])
    return is_whole and sum(claim.is_sure for claim in ratings) + all(reading.table.headings) > 1


def _may_hold_ratings(grid: Grid, best: Proposal) -> bool:
    if any(reading.is_rated for reading in best.readings):
        return True
    texts = {cell.text for row in grid.rows for cell in row}
    said = [meaning(text) for text in texts if shape(text) == "text"]
    concepts = {concept for each in said for concept in each.concepts}
    has_forces = any(FORCE_UNITS.intersection(each.units) for each in said) and "preload" not in concepts
    speaks_of_loads = has_forces or not concepts.isdisjoint({"dynamic", "static"})
    return speaks_of_loads and any(map(is_code, texts))


def _read_through(structure: str, sections: Sequence[Section], grid: Grid, setting: Setting) -> Proposal:
    context, previous, units = setting.context, setting.previous, setting.previous_units
    parts = []
    for order, section in enumerate(sections):
        titles = section.above[0 if order else len(grid.above) :]
        context = after_lines(context, titles, setting.sidecar.precision_means_ground)
        printed = under_earlier_headings(section, previous)
        if printed is not section and not context.units:
            context = replace(context, units=units)
        for each in _one_kind_each(with_units_in_cells(with_ratings_apart(printed))):
            own = context if context.units else replace(context, units=setting.noted_units)
            decision = decide(each, own, setting.sidecar)
            parts.append(ProposedSection(each, own, decision, printed))
            if decision:
                previous, units = printed, own.units
    return Proposal(structure, parts)


def _one_kind_each(section: Section) -> list[Section]:
    return [section] if section.is_card else [each for part in split_by_kind(section) for each in split_by_nut(part)]


@record
class _Contest:
    proposal: Proposal
    most_sound_lines: int


STRUCTURES = Criteria[_Contest]()


@STRUCTURES.weighed
def readings_are_good(contest: _Contest) -> float:
    readings = contest.proposal.readings
    lines = sum(len(reading.table.lines) for reading in readings)
    return sum(reading.score * len(reading.table.lines) for reading in readings) / max(lines, 1)


@STRUCTURES.weighed
def rows_have_sound_ratings(contest: _Contest) -> float:
    return contest.proposal.sound_lines / max(contest.most_sound_lines, 1)


@STRUCTURES.weighed
def layout_shows_the_structure(contest: _Contest) -> float:
    """A card and codes in pieces are proposed only for grids that look the part. The rest assume some damage."""
    proposal = contest.proposal
    return {TRANSPOSED: 6, SPLIT_CODES: 6, AS_PRINTED: 2}.get(proposal.structure, 0) - bool(proposal.reader)


def rank(proposals: Iterable[Proposal]) -> list[Proposal]:
    listed = list(proposals)
    most = max(proposal.sound_lines for proposal in listed)
    scored = [replace(proposal, case=STRUCTURES.judge(_Contest(proposal, most))) for proposal in listed]
    return sorted(scored, key=lambda proposal: -proposal.case.score)
