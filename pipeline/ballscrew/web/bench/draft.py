"""The form that teaches a table: from what it holds to a lesson, and the rows that the lesson would give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ballscrew.extract.facts.sidecar import folded
from ballscrew.extract.facts.titles import Context, for_next_table
from ballscrew.extract.listings.listing import Listing
from ballscrew.extract.listings.readings import RankedReadings, decide
from ballscrew.extract.records import Ledger
from ballscrew.extract.teaching.drawn import drawn_grid, guessed_lines, with_landmark
from ballscrew.extract.teaching.layouts import Layout, as_found, as_printed, likely_header_rows
from ballscrew.extract.teaching.lesson import MODEL, MODELS_KEPT, MOST_HEADER_ROWS, Area, Lesson, Taught
from ballscrew.extract.teaching.teacher import Teacher
from ballscrew.read.grid import Document, Grid
from ballscrew.refresh.folder import vendor_of
from ballscrew.web.bench.menus import Menu, kinds_by_likelihood, menus
from ballscrew.web.bench.study import Study
from ballscrew.web.display import as_number

NO_PRODUCTS, AS_FOUND, NO_LINES = "none", "found", "none"


def whole_number(text: str | None, low: int, high: int) -> int:
    return min(max(int(as_number(text) or low), low), high)


def area_in(form: Mapping[str, str], study: Study) -> Area | None:
    """The box that the form holds, with lines guessed if it has none yet. Raises ValueError with the cause."""
    if not form.get("box"):
        return None
    edges = _numbers(form["box"])
    if len(edges) != 4 or edges[0] >= edges[2] or edges[1] >= edges[3]:
        raise ValueError("a box is its left, top, right and bottom edges")
    page, turns = whole_number(form.get("page"), 1, 10**6), whole_number(form.get("turns"), 0, 3)
    area = Area(page, (edges[0], edges[1], edges[2], edges[3]), (), turns, form.get("file") or None)
    if not (typed := form.get("lines")):
        return replace(area, lines=guessed_lines(study.source.path, study.printed.sha256, area))
    lines = {x for x in _numbers(typed) if edges[0] < x < edges[2]} if typed != NO_LINES else set()
    return replace(area, lines=tuple(sorted(lines)))


def _numbers(text: str) -> list[float]:
    numbers = [as_number(part) for part in text.split(",")]
    if None in numbers:
        raise ValueError(f"{text!r} is not a list of numbers")
    return [round(number, 1) for number in numbers if number is not None]


@dataclass(frozen=True)
class LessonDraft:
    """What the form does not say comes from the table's present lesson, or else from the reader."""

    study: Study
    form: Mapping[str, str]
    found_at: int | None
    """The table's grid in the study, unless it is newly drawn."""
    area: Area | None
    present: Lesson | None

    @cached_property
    def document(self) -> Document:
        if self.area:
            return Document((drawn_grid(self.study.source.path, self.study.printed.sha256, self.area),))
        return self.study.printed.document

    @property
    def index(self) -> int:
        return 0 if self.area else self.found_at or 0

    @property
    def grid(self) -> Grid:
        return self.document.grids[self.index]

    def new_ledger(self) -> Ledger:
        source = self.study.source
        return Ledger(source.catalog_id, vendor_of(source), self.document, self.study.sidecar.precision_means_ground)

    @cached_property
    def table_id(self) -> str:
        return self.new_ledger().table_ids[0] if self.area else self.study.table_ids[self.index]

    @cached_property
    def listings(self) -> list[Listing]:
        """The tables of products that the reader found in the grid."""
        return [] if self.area else [each for each in self.study.outcome.survey.listings if each.index == self.index]

    @property
    def part(self) -> int:
        return whole_number(self.form.get("part"), 0, max(len(self.listings) - 1, 0))

    @property
    def sideways(self) -> bool:
        return "sideways" in self.form if self._is_filled else bool(self.present and self.present.sideways)

    @cached_property
    def header_rows(self) -> int | None:
        asked = self.form.get("header_rows")
        if asked not in (None, "", AS_FOUND):
            return whole_number(asked, 0, MOST_HEADER_ROWS)
        if asked is None and (lesson := self.present) and lesson.header_rows is not None:
            counts = (lesson.header_rows, *range(1, MOST_HEADER_ROWS + 1))
            return next((each for each in counts if lesson.columns_under(self._as_printed(each).headings)), counts[0])
        return None if self.listings and not self.sideways else likely_header_rows(self.grid, self.sideways)

    @cached_property
    def layout(self) -> Layout:
        if self.header_rows is None:
            return as_found(self.listings[self.part].reading, self.grid)
        return self._as_printed(self.header_rows)

    @cached_property
    def kinds(self) -> list[str]:
        section = self.layout.section
        decision: RankedReadings | None = self.listings[self.part].decision if self.listings else None
        return kinds_by_likelihood(decision or decide(section, self.layout.context, self.study.sidecar))

    @cached_property
    def kind(self) -> str | None:
        taught = self.present and (self.present.kind or NO_PRODUCTS)
        asked = self.form.get("kind") or taught
        return None if asked == NO_PRODUCTS else asked if asked in self.kinds else self.kinds[0]

    @property
    def shape(self) -> str:
        """While this stays the same, the choices for the columns still mean what they did."""
        return f"{self.kind} {self.header_rows is None} {self.sideways} {self.part} {len(self.layout.headings)}"

    @cached_property
    def menus(self) -> list[Menu]:
        if not (self.kind and self.layout.table.lines):
            return []
        chosen: Sequence[str] | None = None
        if self.form.get("shape") == self.shape:
            chosen = [self._column(at) for at in range(len(self.layout.headings))]
        elif self.present and self.present.kind == self.kind:
            chosen = self.present.columns_under(self.layout.headings)
        return menus(self.layout, self.kind, chosen)

    @property
    def series(self) -> str:
        return self.form.get("series", (self.present and self.present.series) or "").strip()

    @property
    def only_here(self) -> bool:
        return "only_here" in self.form if self._is_filled else bool(self.present and self.present.only_here)

    def lesson(self) -> Lesson:
        """Raises ValueError with the cause."""
        layout, table = self.layout, self.layout.table
        if self.kind and not table.lines:
            raise ValueError("no rows are left under the header rows" if self.grid.rows else "the box holds no text")
        columns = [menu.choice for menu in self.menus] or [""] * len(layout.headings)
        named = table.texts(columns.index(MODEL) if MODEL in columns else 0) if columns else ()
        return Lesson(
            layout.headings,
            tuple(columns),
            self.kind,
            self.header_rows,
            self.sideways and self.header_rows is not None,
            self.series or None,
            self.only_here,
            layout.units,
            tuple(dict.fromkeys(map(folded, named)))[:MODELS_KEPT],
            layout.context.title,
            layout.section.stated_kind,
            self.area and with_landmark(self.study.source.path, self.study.printed.sha256, self.area),
        )

    def tables_alike(self, lesson: Lesson) -> int:
        """How many other tables that the reader found in this file it would fit."""
        survey, grids = self.study.outcome.survey, self.study.printed.document.grids
        teacher = Teacher([Taught("", "", self.table_id, lesson)], grids, self.study.table_ids)
        for index, context in survey.contexts.items():
            teacher.for_grid(index, context, self.study.sidecar)
        for listing in survey.listings:
            teacher.for_reading(listing.reading)
        return len(
            {fit.index for fit in teacher.fits if self.study.table_ids[fit.index] != self.table_id} - {self.found_at}
        )

    @property
    def _is_filled(self) -> bool:
        return bool(self.form.get("shape"))

    def _column(self, at: int) -> str:
        """The unit that was offered for another field is no choice for this one."""
        name = self.form.get(f"field.{at}", "")
        unit = self.form.get(f"unit.{at}", "") if self.form.get(f"was.{at}", name) == name else ""
        return f"{name} {unit}" if name and unit else name

    def _as_printed(self, header_rows: int) -> Layout:
        sidecar = self.study.sidecar
        context = None if self.area else self.study.outcome.survey.contexts[self.index]
        context = context or for_next_table(Context(), self.grid.above, sidecar.precision_means_ground)
        return as_printed(self.grid, self.index, header_rows, self.sideways, context, sidecar)
