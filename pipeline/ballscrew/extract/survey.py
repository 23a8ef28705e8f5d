"""Walks a document's grids in order, holds the contest for each, and keeps what the winners give."""

from dataclasses import dataclass, field, replace
from itertools import groupby

from ballscrew.extract.companions.tables import Companion
from ballscrew.extract.contest import Contest, hold_contest
from ballscrew.extract.design_tables.shaft_list import lengths_in_shaft_list
from ballscrew.extract.design_tables.tables import DesignTable
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context, for_next_table, kept_alive
from ballscrew.extract.facts.unit_lines import units_noted
from ballscrew.extract.listings.joins import join_to_later
from ballscrew.extract.listings.listing import Listing
from ballscrew.extract.products.accounting import report_unused
from ballscrew.extract.proposals import ProposedSection, Setting, Sources
from ballscrew.extract.proposers import taught_section
from ballscrew.extract.result import ExtractedRow, TableReport
from ballscrew.extract.streams.tables import ScatteredTables
from ballscrew.extract.teaching.teacher import Teacher
from ballscrew.read.grid import Document, Grid


@dataclass
class Survey:
    sidecar: Sidecar
    contexts: dict[int, Context] = field(default_factory=dict)
    """By grid: what the titles before it say."""
    contests: dict[int, Contest] = field(default_factory=dict)
    listings: list[Listing] = field(default_factory=list)
    companions: list[Companion] = field(default_factory=list)
    design_rows: list[ExtractedRow] = field(default_factory=list)
    reports: list[tuple[int, TableReport]] = field(default_factory=list)
    """By grid, for all but the listings and the companions."""


def take_survey(document: Document, sidecar: Sidecar, teacher: Teacher) -> Survey:
    survey, grids = Survey(sidecar), document.grids
    sources = Sources(sidecar, teacher, ScatteredTables(document, sidecar), document.rivals)
    # No table goes on from another file of an archive.
    for _, indexes in groupby(range(len(grids)), key=lambda index: grids[index].file):
        walk = _Walk(survey, sources)
        for order, index in enumerate(indexes):
            following = grids[index + 1] if index + 1 < len(grids) else None
            walk.decide(grids[index], index, units_noted(grids[index], following, is_first=not order))
        walk.finish()
    return survey


@dataclass
class _Walk:
    """Through one file."""

    survey: Survey
    sources: Sources
    context: Context = field(default_factory=Context)
    listings: list[Listing] = field(default_factory=list)
    last_listed: ProposedSection | None = None
    last_unread: tuple[ProposedSection, int] | None = None
    """With its place in the survey's reports. It may hold the ratings of a listing that is still to come."""

    def decide(self, grid: Grid, index: int, noted_units: tuple[str, ...]) -> None:
        survey = self.survey
        self.context = for_next_table(self.context, grid.above, survey.sidecar.precision_means_ground)
        setting = Setting(
            grid, index, self.sources, self.context, noted_units, self.last_listed, self.listings, survey.companions
        )
        contest = hold_contest(setting)
        survey.contexts[index], survey.contests[index] = self.context, contest
        match contest.winner.side_table:
            case Companion() as companion:
                survey.companions.append(companion)
            case DesignTable(rows, report):
                survey.design_rows += rows
                survey.reports.append((index, report))
            case None:
                for part in contest.winner.parts:
                    self._take(part)
                if grid.aligned and not (grid.scattered or contest.winner.case.override):
                    survey.design_rows += lengths_in_shaft_list(setting.design_grid)
                self.context = _context_after(grid, contest)

    def finish(self) -> None:
        """A lesson that keeps the reader's rows and columns can be fitted only now that facing pages are joined."""
        found, self.listings, self.last_unread = self.listings, [], None
        for listing in found:
            if not listing.reading.teaching and (fit := self.sources.teacher.for_reading(listing.reading)):
                self._take(taught_section(fit))
            else:
                self.listings.append(listing)
        self.survey.listings += self.listings

    def _take(self, part: ProposedSection) -> None:
        reports = self.survey.reports
        if part.join:
            self.listings[self.listings.index(part.join.earlier)] = part.join.joined
            reports.append(_about(part, part.join.report))
        elif part.decision:
            self.listings.append(self._with_earlier_ratings(Listing(part.decision, bool(part.decision.best.teaching))))
            self.last_listed = part
        else:
            report = part.refusal or report_unused(part.section, self.survey.sidecar)
            if report.status == "unread":
                self.last_unread = part, len(reports)
            reports.append(_about(part, report))

    def _with_earlier_ratings(self, listing: Listing) -> Listing:
        if self.last_unread is None:
            return listing
        part, place = self.last_unread
        if not (join := join_to_later(part.section, listing)):
            return listing
        self.survey.reports[place] = _about(part, join.report)
        return join.joined


def _context_after(grid: Grid, contest: Contest) -> Context:
    parts = contest.winner.parts
    context = parts[-1].context
    if any(part.section.is_card for proposal, _ in contest.ranked for part in proposal.parts):
        context = replace(context, model=None, page_model=None)
    # The labels of a drawing are no table, and do not use up a title.
    if grid.scattered and not any(part.section.body for part in parts):
        context = replace(context, age=max(0, context.age - 1))
    return kept_alive(context) if contest.winner.readings else context


def _about(part: ProposedSection, report: TableReport) -> tuple[int, TableReport]:
    rows = len(part.section.body) + len(part.section.lost_rows)
    return part.section.index, replace(report, title=part.context.title, rows_found=rows)
