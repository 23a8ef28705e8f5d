"""Takes back what a title gave to products that it does not speak for. That shows only once the series are known."""

from collections.abc import Sequence
from dataclasses import replace

from ballscrew.extract.facts.statements import Text
from ballscrew.extract.facts.subjects import said_of_screws
from ballscrew.extract.facts.table_notes import TableNotes
from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Value
from ballscrew.read.grid import Cell
from ballscrew.text.normal import plain


def as_titled(row: ExtractedRow, notes: TableNotes, text: Text) -> ExtractedRow:
    """A title that names series gives its preload to those alone, and its process up to the next title."""
    values, series = dict(row.values), row.get("series")
    if series not in (_named_by_title(row, "preloaded", text) or {series}):
        del values["preloaded"]
    named = _named_by_title(row, "process", text)
    is_of_others = named and notes.titles and named.isdisjoint(notes.series)
    if is_of_others or _is_ended_by_a_heading(_title_of(row, "process"), row.anchor.line or 0, text.headings):
        del values["process"]
    # In a text layer, a title may have been taken for one of the headings.
    for title in notes.titles:
        preloads = said_of_screws(title.text).preloads
        if len(preloads) == 1 and str(series).startswith(tuple(text.series_in(title.text))):
            values.setdefault("preloaded", Value(min(preloads), "title", title))
    return replace(row, values=values)


def _title_of(row: ExtractedRow, name: str) -> str:
    own = row.values.get(name)
    return own.cell.text if own and own.cell and own.origin == "title" else ""


def _named_by_title(row: ExtractedRow, name: str, text: Text) -> frozenset[str]:
    """The series in the title that gave the row this fact, with those whose names go on from theirs."""
    named = tuple(text.series_in(_title_of(row, name)))
    return frozenset(series for series in text.series if series.startswith(named))


def _is_ended_by_a_heading(title: str, line: int, headings: Sequence[Cell]) -> bool:
    """Whether a Markdown title's section has ended by this line.

    Converters give levels at random, so they count only where the title has headings of a lower level under it.
    """
    above = [heading.text for heading in headings if (heading.line or 0) < line] if title else []
    start = next((at for at in reversed(range(len(above))) if plain(above[at].lstrip("#")) == title), None)
    if start is None:
        return False
    own, *later = (len(heading) - len(heading.lstrip("#")) for heading in above[start:])
    if not later or later[0] <= own:
        return False
    ends = (heading for heading, level in zip(above[start + 1 :], later, strict=True) if level <= own)
    return any(not phrase("same_range").search(heading) and meaning(heading).concepts != {"screw"} for heading in ends)
