"""Finds the tables of one catalog that each lesson fits, and those that it nearly fits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.listings.readings import Reading, Teaching
from ballscrew.extract.result import Note
from ballscrew.extract.teaching.layouts import Layout, as_found, as_printed
from ballscrew.extract.teaching.lesson import MOST_HEADER_ROWS, Taught
from ballscrew.extract.teaching.reading import taught_reading
from ballscrew.read.grid import Grid

_ALIKE, _LATER_PRINTING, _SAME = range(3)
"""How a table stands to the one that was taught: under its headings, that one with other figures, or that one."""


@dataclass(frozen=True)
class LessonFit:
    taught: Taught
    layout: Layout
    columns: tuple[str, ...]
    kinship: int

    @property
    def index(self) -> int:
        return self.layout.table.index

    @property
    def reading(self) -> Reading | None:
        """None if the table holds no products. A series is taught for one table, and for no other."""
        lesson = self.taught.lesson
        teaching = Teaching(lesson.series if self.kinship != _ALIKE else None)
        return taught_reading(self.layout, lesson.kind, self.columns, teaching) if lesson.kind else None


@dataclass
class Teacher:
    lessons: Sequence[Taught] = ()
    """Oldest first."""
    grids: Sequence[Grid] = ()
    table_ids: Sequence[str] = ()
    fits: list[LessonFit] = field(default_factory=list)
    _unfit: dict[int, str] = field(default_factory=dict)

    def for_grid(self, index: int, context: Context, sidecar: Sidecar) -> LessonFit | None:
        """The best of the lessons that set the header rows themselves."""
        own = [each for each in self.lessons if each.table_id == self.table_ids[index]]
        offered = (each for each in own or self.lessons if each.lesson.header_rows is not None)
        return self._chosen([self._fit_as_printed(each, index, context, sidecar) for each in offered])

    def for_reading(self, reading: Reading) -> LessonFit | None:
        """The best of the lessons that keep the reader's rows and columns."""
        offered = [each for each in self.lessons if each.lesson.header_rows is None]
        offered = [each for each in offered if each.lesson.stated_kind == reading.section.stated_kind]
        return self._chosen([self._fit(each, as_found(reading, self.grids[reading.table.index])) for each in offered])

    def notes(self) -> Iterator[tuple[int, Note]]:
        """By grid, once every table has been offered."""
        for fit in self.fits:
            yield fit.index, self._about(fit)
        taught = {fit.index for fit in self.fits}
        for each in (each for each in self.lessons if not self._has_its_table(each)):
            for index in self._successors(each, taught)[:1]:
                self._unfit.setdefault(index, _unfit(each, "its headings or columns have changed"))
        for index in sorted(self._unfit.keys() - taught):
            yield index, Note("lesson_unfit", "warning", self._unfit[index])

    def _chosen(self, fits: Sequence[LessonFit | None]) -> LessonFit | None:
        """The closest kin, and of equals the latest."""
        best = max(filter(None, reversed(fits)), key=lambda fit: fit.kinship, default=None)
        self.fits += [best] if best else []
        return best

    def _fit_as_printed(self, taught: Taught, index: int, context: Context, sidecar: Sidecar) -> LessonFit | None:
        """Another table may have more or fewer rows of titles."""
        lesson, grid = taught.lesson, self.grids[index]
        if not (taught.table_id == self.table_ids[index] or _may_be_alike(taught, grid)):
            return None
        counts = dict.fromkeys([lesson.header_rows or 0, *(range(1, MOST_HEADER_ROWS + 1) if lesson.is_headed else ())])
        layouts = (as_printed(grid, index, count, lesson.sideways, context, sidecar) for count in counts)
        return next(filter(None, (self._fit(taught, layout) for layout in layouts)), None)

    def _fit(self, taught: Taught, layout: Layout) -> LessonFit | None:
        lesson, kinship = taught.lesson, self._kinship(taught, layout)
        columns = lesson.columns_under(layout.headings) if layout.table.lines or not lesson.kind else None
        holds_for_others = lesson.is_headed and not lesson.only_here
        if columns is None or (kinship == _ALIKE and not holds_for_others):
            return None
        if lesson.kind and layout.units != lesson.units:
            now, then = (", ".join(units) or "none" for units in (layout.units, lesson.units))
            self._unfit[layout.table.index] = _unfit(taught, f"the units round it are {now}, and were {then}")
            return None
        return LessonFit(taught, layout, columns, kinship)

    def _kinship(self, taught: Taught, layout: Layout) -> int:
        if taught.table_id in self.table_ids:
            return _SAME if taught.table_id == self.table_ids[layout.table.index] else _ALIKE
        texts = (entry.text for line in layout.table.lines for entry in line if entry)
        is_known = taught.lesson.has_its_title(layout.context.title) and taught.lesson.lists_its_models(texts)
        return _LATER_PRINTING if is_known else _ALIKE

    def _has_its_table(self, taught: Taught) -> bool:
        return any(fit.taught is taught and fit.kinship != _ALIKE for fit in self.fits)

    def _successors(self, taught: Taught, taken: set[int]) -> list[int]:
        """Untaught tables with its models and many of its headings, the likeliest first."""
        shares = {
            index: taught.lesson.share_of_headings(_heading_texts(grid))
            for index, grid in enumerate(self.grids)
            if index not in taken and taught.lesson.lists_its_models(cell.text for row in grid.rows for cell in row)
        }
        is_enough = (index for index, share in shares.items() if share >= 0.5 or not taught.lesson.is_headed)
        return sorted(is_enough, key=lambda index: -shares[index])

    def _about(self, fit: LessonFit) -> Note:
        taught, lesson = fit.taught, fit.taught.lesson
        where = "this table" if fit.kinship == _SAME else f"a table of {taught.catalog_id}"
        said = f"It is read as decision {taught.decision_id} taught for {where}"
        if fit.kinship == _LATER_PRINTING and not lesson.is_headed:
            return Note("lesson_unsure", "warning", f"{said}. No headings show that its columns are still the same.")
        texts = (entry.text for line in fit.layout.table.lines for entry in line if entry)
        if lesson.series and not self._has_its_table(taught) and lesson.lists_its_models(texts):
            doubt = f"Its title differs, so it was not given the series {lesson.series}."
            return Note("lesson_unsure", "warning", f"{said}. {doubt}")
        return Note("table_taught", "info", f"{said}.")


def _heading_texts(grid: Grid) -> list[str]:
    """Cells, and stacks of cells, that may be whole headings."""
    top = [[cell.text for cell in row] for row in grid.rows[:MOST_HEADER_ROWS]]
    stacks = (zip(*top[start : start + depth], strict=False) for start in range(len(top)) for depth in (1, 2, 3))
    return ["".join(dict.fromkeys(column)) for stack in stacks for column in stack]


def _may_be_alike(taught: Taught, grid: Grid) -> bool:
    """Spares most grids from being laid out in every way."""
    width = len(taught.lesson.columns)
    return len(grid.rows) >= width if taught.lesson.sideways else any(len(row) == width for row in grid.rows)


def _unfit(taught: Taught, why: str) -> str:
    return (
        f"Decision {taught.decision_id} taught how to read a table like this one, and does not fit it: {why}. "
        "It was read without that. Compare it with the source, and teach it again."
    )
