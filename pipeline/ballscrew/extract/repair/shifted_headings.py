"""Puts the cells of an aligned grid under the right headings, undoing shifted rows and headings out of step."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.matching.heading_evidence import matches, names_a_rating
from ballscrew.extract.matching.ranges import LOAD_FACTOR, Known, typical_size
from ballscrew.extract.matching.sizes import Sizes, code_size, credible
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.repair.fused_cells import unfused
from ballscrew.extract.repair.heading_fit import FIT, GAP, Fitter
from ballscrew.extract.repair.heading_orders import count_orphans, other_orders, rejoined
from ballscrew.extract.repair.shifted_rows import unshifted
from ballscrew.extract.result import Note
from ballscrew.extract.specs import FieldSpec, KindSpec
from ballscrew.extract.structure.headers import Heading, words_of
from ballscrew.extract.structure.table import BodyLine, Cells, HeadedTable, Section, entries


def lay_out_aligned(section: Section, kind: KindSpec, sidecar: Sidecar, known: Known) -> HeadedTable:
    width = len(section.body[0])
    headings = sidecar.applied_to(section.headings) or [Heading()] * width
    headings = _under_caption(headings, section.above)
    table = HeadedTable(section.index, headings, _lines(section.body), section.notes)
    if _is_measured(section.body) or section.notes or not section.tiers:
        return table
    orphans = count_orphans(section.tiers)
    if not (orphans or _is_out_of_step(table)):
        return table
    known = known or typical_size(coded_sizes(table.lines, kind))
    if unit := sidecar.load_unit_of(kind.name):
        known = {**known, LOAD_FACTOR: FACTORS["N"][unit]}
    fitter = Fitter([table.texts(index) for index in range(width)], kind, known)
    filled = [index for index in range(width) if table.texts(index)]
    orders = dict.fromkeys((tuple(sidecar.applied_to(order)), extra) for order, extra in other_orders(section.tiers))
    tried = ((cost + extra, fitted) for order, extra in orders for cost, fitted in [fitter.placed(order, filled)])
    cost, fitted = min(tried, key=lambda found: found[0])
    if cost >= _cost_as_printed(headings, fitter) + orphans * GAP / 2 - 0.1:
        return table
    if not orphans and _loses_a_field(headings, fitted, fitter, kind):
        return table
    note = Note("headings_realigned", "info", "The headings were out of step with their columns and were put back.")
    return HeadedTable(section.index, fitted, [[line[index] for index in filled] for line in table.lines], (note,))


def _loses_a_field(printed: list[Heading], fitted: list[Heading], fitter: Fitter, kind: KindSpec) -> bool:
    """A heading that its own column bears out is not given up just to fill an empty column at the end."""

    def named(headings: Iterable[Heading]) -> set[FieldSpec]:
        return {match.field for heading in headings for match in matches(heading, kind) if match.sure}

    borne_out = (each for slot, each in enumerate(printed) if fitter.columns[slot] and fitter.fit(each, slot) >= FIT)
    return not fitter.columns[-1] and bool(named(borne_out) - named(fitted))


def _under_caption(headings: list[Heading], above: tuple[str, ...]) -> list[Heading]:
    """A caption such as "Carriage dimensions" says whose the columns are, as a group's heading would."""
    caption = above[-1].removeprefix("# ") if above else ""
    said = meaning(caption)
    if said.unknown or said.concepts not in ({"block", "size"}, {"rail", "size"}):
        return headings
    return [each if each.groups or each.is_force else replace(each, groups=(caption,)) for each in headings]


def _is_measured(body: tuple[Cells, ...]) -> bool:
    """Cells that were placed by their position on a page cannot be out of step."""
    return any(cell.box for cell in body[0])


@lru_cache(maxsize=2)
def _lines(body: tuple[Cells, ...]) -> list[BodyLine]:
    """Cached, as it is the same for every kind that is tried."""
    lines = [entries(row) for row in body]
    return lines if _is_measured(body) else unshifted(unfused(lines))


def coded_sizes(lines: list[BodyLine], kind: KindSpec) -> Sizes:
    models = (next((entry.text for entry in line if entry and shape(entry.text) == "model"), None) for line in lines)
    return credible([code_size(kind, text) for text in models if text])


def _is_out_of_step(table: HeadedTable) -> bool:
    """Values that look wrong are no ground alone: where each column has one heading, they are the vendor's."""
    headings = table.headings
    filled = [slot for slot in range(len(headings)) if table.texts(slot)]
    overhang = any(headings[max(filled, default=0) + 1 :])
    has_a_force_over_mm = any(each.is_force and "mm" in each.own.units for each in headings)
    is_headed = all(headings[slot] for slot in filled) and len(rejoined(headings)) == len(headings)
    return overhang or has_a_force_over_mm or not is_headed


def _cost_as_printed(headings: list[Heading], fitter: Fitter) -> float:
    cost = 0.0
    for slot, (heading, texts) in enumerate(zip(headings, fitter.columns, strict=True)):
        if heading and texts:
            cost -= fitter.fit(heading, slot)
        elif heading or texts:
            cost += GAP
    return cost


def without_labels_if_lost(table: HeadedTable, kind: KindSpec, model_column: int) -> HeadedTable:
    """Series and size in two columns under one heading push the other headings out of step, beyond repair."""
    if model_column != 1 or "model" not in table.headings[0].own.concepts or not table.headings[1]:
        return table
    if "model" in words_of(table.headings[1:2]) or names_a_rating(table.headings, kind):
        return table
    note = Note("headings_dropped", "info", "The headings are out of step, so columns are named by their numbers.")
    headings = [Heading(), Heading(field="model"), *[Heading()] * (len(table.headings) - 2)]
    return replace(table, headings=headings, notes=(note,))
