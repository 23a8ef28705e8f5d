"""Takes back what a title gave to products that it does not speak for. That shows only once the series are known."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from ballscrew.extract.facts.prose import Prose
from ballscrew.extract.facts.subjects import said_of_screws
from ballscrew.extract.facts.table_notes import TableNotes
from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.text.normal import plain


class TitleReach:
    def __init__(self, prose: Prose, notes: Mapping[int, TableNotes]) -> None:
        self._notes = notes
        self._headings = [line for line in prose.lines if line.text.startswith("#")]
        # A title's series stands for those whose names go on from it too.
        self._starts_in = cache(lambda title: tuple(prose.series_in(title)))
        self._ended: dict[tuple[str, int], bool] = {}

    def applied(self, row: ExtractedRow) -> ExtractedRow:
        """A title that names series gives its preload to those alone, and its process up to the next title."""
        values, series, notes = dict(row.values), str(row.get("series")), self._notes[row.table]
        if (starts := self._starts_in(_title_of(row, "preloaded"))) and not series.startswith(starts):
            del values["preloaded"]
        if title := _title_of(row, "process"):
            if (title, row.table) not in self._ended:
                self._ended[title, row.table] = self._is_of_others(title, notes) or self._is_closed(title, row)
            if self._ended[title, row.table]:
                del values["process"]
        # In a text layer, a title may have been taken for one of the headings.
        for line in notes.titles:
            preloads = said_of_screws(line.text).preloads
            if len(preloads) == 1 and series.startswith(self._starts_in(line.text)):
                values.setdefault("preloaded", Value(min(preloads), "title", line))
        return replace(row, values=values)

    def _is_of_others(self, title: str, notes: TableNotes) -> bool:
        starts = self._starts_in(title)
        return bool(starts and notes.titles) and not any(name.startswith(starts) for name in notes.series)

    def _is_closed(self, title: str, row: ExtractedRow) -> bool:
        """Whether a Markdown title's section has ended above this row.

        Converters give levels at random, so they count only where the title has headings of a lower level under it.
        """
        above = [heading.text for heading in self._headings if (heading.line or 0) < (row.anchor.line or 0)]
        start = next((at for at in reversed(range(len(above))) if plain(above[at].lstrip("#")) == title), None)
        if start is None:
            return False
        own, *later = (len(heading) - len(heading.lstrip("#")) for heading in above[start:])
        if not later or later[0] <= own:
            return False
        ends = (heading for heading, level in zip(above[start + 1 :], later, strict=True) if level <= own)
        return any(not phrase("same_range").search(end) and meaning(end).concepts != {"screw"} for end in ends)


def _title_of(row: ExtractedRow, name: str) -> str:
    own = row.values.get(name)
    return own.cell.text if own and own.cell and own.origin == "title" else ""
