"""Walks a document's grids in order, and sorts them into product listings, their continuations and the rest."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from ballscrew.extract.companions.tables import Companions
from ballscrew.extract.design_tables import read_design_table
from ballscrew.extract.design_tables.shaft_list import lengths_in_shaft_list
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context, for_next_table, kept_alive
from ballscrew.extract.facts.unit_lines import units_noted
from ballscrew.extract.matching.field_specs import SCREWS
from ballscrew.extract.matching.ranges import typical_size
from ballscrew.extract.matching.readings import MODEL_COLUMNS, RankedReadings, Reading, decide_again
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.products.accounting import report_unused
from ballscrew.extract.proposals import Proposal, ProposedSection, Setting, first_proposals, second_proposals
from ballscrew.extract.repair.layout import lay_out, loose_headings
from ballscrew.extract.result import ExtractedRow, TableReport
from ballscrew.extract.structure.continuation import Mismatch, ends_with_sizes_of, join_by_size, join_facing
from ballscrew.extract.structure.headers import words_of
from ballscrew.extract.structure.table import HeadedTable, Section
from ballscrew.extract.teaching.teacher import LessonFit, Teacher
from ballscrew.read.grid import Grid

# Small tables of parts and tolerances may stand between a table and its facing page.
_REACH = 4
_FEWEST_FACING_COLUMNS = 3


@dataclass
class Listing:
    """A section that lists products. Its decision is made again whenever more becomes known."""

    decision: RankedReadings
    is_faced: bool = False

    @property
    def reading(self) -> Reading:
        return self.decision.best

    @property
    def index(self) -> int:
        return self.reading.table.index


@dataclass
class Survey:
    sidecar: Sidecar
    rivals: Callable[[Grid], Sequence[Grid]] | None = None
    teacher: Teacher = field(default_factory=Teacher)
    contexts: dict[int, Context] = field(default_factory=dict)
    """By grid: what the titles before it say."""
    listings: list[Listing] = field(default_factory=list)
    companions: Companions = field(default_factory=Companions)
    design_rows: list[ExtractedRow] = field(default_factory=list)
    reports: list[tuple[int, TableReport]] = field(default_factory=list)
    """By grid, for all but the listings."""
    proposals: dict[int, list[Proposal]] = field(default_factory=dict)
    """By grid, best first."""
    _nameless: list[tuple[ProposedSection, int]] = field(default_factory=list)
    """Sections that no table has claimed yet, with their places in `reports`."""
    _file_start: int = 0
    """The first grid of the current file of an archive. No table goes on from another file."""

    def walk(self, grids: Sequence[Grid]) -> None:
        setting = Setting(self.sidecar, Context())
        for index, (grid, following) in enumerate(zip_longest(grids, grids[1:])):
            if index and grid.file != grids[index - 1].file:
                setting, self._file_start, self._nameless = Setting(self.sidecar, Context()), index, []
            context = for_next_table(setting.context, grid.above, self.sidecar.precision_means_ground)
            setting = replace(
                setting, context=context, noted_units=units_noted(grid, following, index == self._file_start)
            )
            self.contexts[index] = context
            if fit := self.teacher.for_grid(index, context, self.sidecar):
                self.listings += self._as_taught(fit)
                setting = replace(setting, context=kept_alive(fit.layout.context))
            elif not (self.companions.claims(grid, index) or self._take_design_table(grid, index, context)):
                setting = self._take_grid(grid, index, setting)
        self.listings = [taught for listing in self.listings for taught in self._with_its_lesson(listing)]

    def _with_its_lesson(self, listing: Listing) -> list[Listing]:
        fit = None if listing.reading.teaching else self.teacher.for_reading(listing.reading)
        return self._as_taught(fit) if fit else [listing]

    def _as_taught(self, fit: LessonFit) -> list[Listing]:
        if reading := fit.reading:
            return [Listing(RankedReadings([reading]), is_faced=True)]
        report = TableReport("skipped", reason="a reviewer found no products in it", title=fit.layout.context.title)
        self.reports.append((fit.index, report))
        return []

    def _take_design_table(self, grid: Grid, index: int, context: Context) -> bool:
        if grid.scattered:
            return False
        process = context.process[0] if context.process else None
        if design := read_design_table(grid, index, process):
            self.design_rows += design[0]
            self.reports.append((index, design[1]))
            return True
        self.design_rows += lengths_in_shaft_list(grid, index, process)
        return False

    def _take_grid(self, grid: Grid, index: int, setting: Setting) -> Setting:
        proposals = first_proposals(grid, index, setting)
        joins = [self._as_continuation(part) for part in proposals[0].parts]
        if not any(report and report.status == "joined" for report in joins):
            first, proposals = proposals[0], second_proposals(grid, index, setting, proposals, self.rivals)
            joins = joins if proposals[0].parts is first.parts else [None] * len(proposals[0].parts)
        self.proposals[index] = proposals
        listed = False
        for part, report in zip(proposals[0].parts, joins, strict=True):
            if part.decision and not (report and report.status == "joined"):
                self._add_listing(Listing(part.decision))
                setting, listed = replace(setting, previous=part.printed, previous_units=part.context.units), True
            else:
                self._add_report(part, report)
        context = proposals[0].parts[-1].context
        if any(part.section.is_card for proposal in proposals for part in proposal.parts):
            context = replace(context, model=None, page_model=None)
        if grid.scattered and not any(part.section.body for part in proposals[0].parts):
            context = replace(context, age=max(0, context.age - 1))
        return replace(setting, context=kept_alive(context) if listed else context)

    def _add_report(self, part: ProposedSection, report: TableReport | None) -> None:
        report = report or report_unused(part.section, self.sidecar)
        if report.status == "unread":
            self._nameless.append((part, len(self.reports)))
        self.reports.append((part.section.index, _about(part, report)))

    def _add_listing(self, listing: Listing) -> None:
        """Its ratings may have been printed before it."""
        self.listings.append(listing)
        for part, place in self._nameless[-1:]:
            if listing.index - part.section.index <= _REACH and (report := self._join_by_size(listing, part.section)):
                self.reports[place] = part.section.index, _about(part, report)

    def _as_continuation(self, part: ProposedSection) -> TableReport | None:
        """Joins the section to a listing that it goes on from. None if it doesn't look like a continuation."""
        section = part.section
        near = [each for each in self.listings[-2 * _REACH :] if 0 < section.index - each.index <= _REACH]
        near = [each for each in near if not each.reading.section.is_card and each.index >= self._file_start]
        if section.is_card or not (near and section.tiers and section.body):
            return None
        if _names_no_product(part) and (report := self._join_by_size(near[-1], section)):
            return report
        if part.decision and not self._may_face(part.decision.best):
            return None
        return self._as_facing_page(section, [each for each in near if not each.is_faced])

    def _may_face(self, reading: Reading) -> bool:
        """A facing page may repeat the models in its last column, or be the only page to name them."""
        last = self.listings[-1].reading
        follows_nameless = last.model is None and not last.section.is_card
        return not reading.lists_screws and (follows_nameless or (reading.model_column or 0) >= MODEL_COLUMNS)

    def _join_by_size(self, listing: Listing, section: Section) -> TableReport | None:
        if listing.reading.is_rated or listing.reading.teaching or not section.aligned:
            return None
        right = lay_out(section, listing.reading.kind, self.sidecar, {}, with_models=False)
        both = join_by_size(listing.reading, right)
        if both is None or not (decision := decide_again(listing.reading, both)).best.is_rated:
            return None
        listing.decision = decision
        return _joined(listing, right, "ratings by size for", len(section.body))

    def _as_facing_page(self, section: Section, near: list[Listing]) -> TableReport | None:
        if max(sum(shape(cell.text) == "number" for cell in row) for row in section.body) < _FEWEST_FACING_COLUMNS:
            return None
        refusal = None
        for listing in _may_be_faced(near, section):
            try:
                return self._face(listing, section)
            except Mismatch as mismatch:
                if listing.reading.lists_screws and refusal is None:
                    reason = f"no model column, and not the facing page of the table before it: {mismatch}"
                    refusal = TableReport("unread", SCREWS, reason)
        describes_nuts = words_of(loose_headings(section, self.sidecar)) & {"nut", "flange", "mass", "load"}
        return refusal if describes_nuts else None

    def _face(self, listing: Listing, section: Section) -> TableReport:
        left = listing.reading
        if not section.aligned and max(left.heights) > 1:
            raise Mismatch("its rows cannot be told apart, as each holds several models")
        right = lay_out(section, left.kind, self.sidecar, _typical_values(left), with_models=False)
        both = join_facing(left, right)
        # The facing page may be the one that names the models.
        named = decide_again(left, replace(both, own_columns=None)) if left.model is None else None
        listing.decision = named if named and named.best.model else decide_again(left, both)
        listing.is_faced = True
        return _joined(listing, right, "facing page of", len(section.body))


def _may_be_faced(near: list[Listing], section: Section) -> list[Listing]:
    """The latest table, and the one just before it if they may share a page. Likeliest first."""
    if len(near) < 2 or near[-1].index - near[-2].index != 1:
        return near[-1:]
    earlier, latest = near[-2:]
    if earlier.reading.lists_screws:
        # Two tables on one page have their facing pages in the same order.
        return [earlier, latest]
    if ends_with_sizes_of(earlier.reading, section):
        return [earlier]
    return [latest]


def _names_no_product(part: ProposedSection) -> bool:
    """Bare sizes under a model heading name none."""
    return part.decision is None or all(model.isdigit() and len(model) < 4 for model in part.decision.best.models)


def _typical_values(reading: Reading) -> dict[str, float]:
    """What a facing page's columns can be measured against."""
    group = reading.groups[0]
    found = {name: value for name, column in group.fields.items() if (value := reading.table.typical(column))}
    return found | typical_size(group.sizes)


def _joined(listing: Listing, right: HeadedTable, relation: str, rows: int) -> TableReport:
    reason = f"{relation} the table that starts with {next(iter(listing.reading.models), 'the same rows')}"
    return TableReport("joined", listing.reading.kind.name, reason, rows_read=rows, notes=right.notes)


def _about(part: ProposedSection, report: TableReport) -> TableReport:
    return replace(report, title=part.context.title, rows_found=len(part.section.body) + len(part.section.lost_rows))
