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
from ballscrew.extract.listings.joins import Join, join_to_earlier, join_to_later
from ballscrew.extract.listings.listing import Listing
from ballscrew.extract.listings.readings import RankedReadings
from ballscrew.extract.products.accounting import report_unused
from ballscrew.extract.proposals import Proposal, ProposedSection, Setting, first_proposals, second_proposals
from ballscrew.extract.repair.scattered_tables import ScatteredTables
from ballscrew.extract.result import ExtractedRow, TableReport
from ballscrew.extract.teaching.teacher import LessonFit, Teacher
from ballscrew.read.grid import Document, Grid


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
    _first_listing: int = 0
    """Of the current file of an archive. No table goes on from another file."""

    def walk(self, document: Document) -> None:
        grids = document.grids
        setting = blank = Setting(self.sidecar, ScatteredTables(document, self.sidecar), Context())
        for index, (grid, following) in enumerate(zip_longest(grids, grids[1:])):
            starts_file = not index or grid.file != grids[index - 1].file
            if starts_file:
                setting, self._first_listing, self._nameless = blank, len(self.listings), []
            context = for_next_table(setting.context, grid.above, self.sidecar.precision_means_ground)
            setting = replace(setting, context=context, noted_units=units_noted(grid, following, starts_file))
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
        for part, place in self._nameless[-1:]:
            if join := join_to_later(part.section, listing):
                listing = join.joined
                self.reports[place] = part.section.index, _about(part, join.report)
        self.listings.append(listing)

    def _as_continuation(self, part: ProposedSection) -> TableReport | None:
        join = join_to_earlier(part.section, part.decision, self.listings[self._first_listing :])
        if not isinstance(join, Join):
            return join
        self.listings[self.listings.index(join.earlier)] = join.joined
        return join.report


def _about(part: ProposedSection, report: TableReport) -> TableReport:
    return replace(report, title=part.context.title, rows_found=len(part.section.body) + len(part.section.lost_rows))
