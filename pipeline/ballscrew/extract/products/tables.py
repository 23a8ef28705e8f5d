"""Turns the best reading of a table into rows of its kind, with a report on how much of it they cover."""

from ballscrew.extract.listings.readings import RankedReadings, Reading
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.matching.heading_evidence import ratings_named
from ballscrew.extract.products.accounting import report_read
from ballscrew.extract.products.doubts import doubts_about
from ballscrew.extract.products.kind import product_kind
from ballscrew.extract.products.misread_sizes import mend_misread_sizes
from ballscrew.extract.products.rows import RowDraft, column_scales, read_lines, split_listed
from ballscrew.extract.products.variants import tell_apart
from ballscrew.extract.result import ExtractedRow, Note, TableReport, Value
from ballscrew.read.grid import Cell


def read_products(decision: RankedReadings) -> tuple[list[ExtractedRow], TableReport]:
    reading = decision.best
    drafts: list[RowDraft] = []
    notes: list[Note] = [*reading.table.notes]
    for group in reading.groups:
        scales = column_scales(reading, group)
        notes += [scale.note for scale in scales.values() if scale.note]
        drafts += _finished(read_lines(reading, group, scales), reading, group)
    mend_misread_sizes(drafts)
    products = [] if _lost_its_ratings(reading, drafts) else [each for each in drafts if not _came_apart(each, reading)]
    if reading.teaching and reading.teaching.series:
        for draft in products:
            draft.values["series"] = Value(reading.teaching.series, "reviewer")
    rows = [draft.row(reading.kind.name, reading.table.index) for draft in products]
    report = report_read(reading, {draft.line for draft in products}, (*notes, *doubts_about(decision)))
    return tell_apart(rows, reading.kind, reading.section.is_card), report


def _finished(drafts: list[RowDraft], reading: Reading, group: ColumnGroup) -> list[RowDraft]:
    context = reading.context
    if reading.section.is_card and group.model is None and context.card_model:
        model, title = context.card_model
        for draft in drafts:
            draft.values["model"] = Value(model, "title", Cell(title))
    return product_kind(reading.kind.name).finish(split_listed(drafts), reading, group)


def _lost_its_ratings(reading: Reading, drafts: list[RowDraft]) -> bool:
    """Headings that were placed by their order, and name ratings that no row has, are out of step everywhere."""
    is_by_order = reading.section.layout == "unaligned" and not (reading.section.is_card or reading.teaching)
    names_both = len(ratings_named(reading.clues.headings, reading.kind)) > 1
    return is_by_order and names_both and not any(draft.is_rated for draft in drafts)


def _came_apart(draft: RowDraft, reading: Reading) -> bool:
    """A rebuilt row that lacks one of its table's ratings, as the other could be either."""
    return reading.section.layout == "rebuilt" and len(reading.ratings & draft.values.keys()) < 2 <= len(
        reading.ratings
    )
