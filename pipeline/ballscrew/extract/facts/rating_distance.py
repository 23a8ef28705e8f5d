"""Which distance each guide's dynamic rating is for, and the rating for the other one."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from ballscrew.extract.derive import RATING_50_OVER_100_KM, ROLLER_RATING_50_OVER_100_KM
from ballscrew.extract.facts.distance_wording import Basis, bases_in, distances_in, element_in, life_formula_basis
from ballscrew.extract.facts.prose import Prose, families_in, sentences
from ballscrew.extract.facts.table_notes import TableNotes, table_notes
from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Note
from ballscrew.extract.specs import DYNAMIC, DYNAMIC_100_KM
from ballscrew.read.grid import Cell, Document
from ballscrew.text.normal import plain
from ballscrew.text.phrases import describe_place

# Of the lines that name a series and a rolling element; the others compare it with other series.
_MAJORITY = 2 / 3
_SET_IT = "set guide_rating_km in the sidecar."


@dataclass(frozen=True)
class RatedGuides:
    rows: list[ExtractedRow]
    notes: list[tuple[int, Note]]
    """With the indexes of their grids."""
    assumptions: tuple[str, ...]


def with_rating_distances(
    guides: Sequence[ExtractedRow], document: Document, lines: Sequence[Cell], sidecar_km: int | None
) -> RatedGuides:
    """A column's heading outranks the sidecar, that a note by the table, and that the rest of the text."""
    text = _GuideText(guides, document, lines)
    rated, doubts, used = [], {}, []
    for row in guides:
        if len(row.values.keys() & {DYNAMIC, DYNAMIC_100_KM}) == 1:
            series, is_a_roller_code = str(row.get("series")), phrase("roller_code").match(str(row.get("model")))
            element = "rollers" if is_a_roller_code else text.elements.get(series)
            stated = text.bases_of(row.table, series, element)
            element = element or next((each.element for each in stated if each.element), None)
            if not (km := _km_in_heading(row) or sidecar_km):
                km = min((each.km for each in stated), default=50)
                if doubt := _doubt(stated, element):
                    doubts[row.table] = doubt
                else:
                    used.append(_as_sentence(stated[0]))
            row = _with_both_ratings(row, km, element)
        rated.append(row)
    return RatedGuides(rated, list(doubts.items()), tuple(dict.fromkeys(used)))


class _GuideText:
    """What the notes by the tables, and the rest of the text, say of the guides."""

    def __init__(self, guides: Sequence[ExtractedRow], document: Document, lines: Sequence[Cell]) -> None:
        prose, notes = Prose(lines, {str(row.get("series")) for row in guides}), table_notes(document, guides)
        self.elements = _rolling_elements(prose, notes)
        self._noted = {table: list(_in_notes(each)) for table, each in notes.items()}
        self._general = list(_in_prose(prose, self._noted))
        self._of_its_run: dict[int, list[Basis]] = {}
        for run in _runs(notes):
            shared = [basis for table in run for basis in self._noted[table] if basis.series == notes[table].series]
            self._of_its_run |= dict.fromkeys(run, shared)
        self.bases_of = cache(self._most_particular)

    def _most_particular(self, table: int, series: str, element: str | None) -> list[Basis]:
        of_all = [each for each in self._general if not each.series]
        goes_by_element = len({each.km for each in of_all if each.element}) > 1
        for level in (
            [each for each in self._noted[table] if series in each.series or not each.series],
            self._of_its_run[table],
            [each for found in (*self._noted.values(), self._general) for each in found if series in each.series],
            [each for each in of_all if element and each.element == element],
            [each for each in of_all if not (each.element or goes_by_element)],
        ):
            if fitting := [each for each in level if element is None or each.element in {element, None}]:
                return [each for each in fitting if each.is_sure] or fitting
        return []


def _runs(notes: Mapping[int, TableNotes]) -> list[list[int]]:
    """The tables of one family that stand under one title, as those of RGH and RGW may."""
    families = {table: {name[:2] for name in each.series} for table, each in notes.items()}
    runs: list[list[int]] = []
    for table, each in notes.items():
        if each.titles or not runs or families[table] != families[runs[-1][-1]]:
            runs.append([])
        runs[-1].append(table)
    return runs


def _km_in_heading(row: ExtractedRow) -> int | None:
    named = [100] if DYNAMIC_100_KM in row.values else distances_in(plain(row.values[DYNAMIC].heading or ""))
    return named[0] if len(named) == 1 else None


def _with_both_ratings(row: ExtractedRow, km: int, element: str | None) -> ExtractedRow:
    values = dict(row.values)
    printed = values.pop(DYNAMIC, None) or values.pop(DYNAMIC_100_KM)
    ratio = ROLLER_RATING_50_OVER_100_KM if element == "rollers" else RATING_50_OVER_100_KM
    own, other, factor = (DYNAMIC_100_KM, DYNAMIC, ratio) if km == 100 else (DYNAMIC, DYNAMIC_100_KM, 1 / ratio)
    values[own] = printed
    values[other] = replace(printed, value=round(float(printed.value) * factor, 1), origin="derived", printed_unit=None)
    return replace(row, values=values)


def _in_notes(notes: TableNotes) -> Iterator[Basis]:
    for sentence, cell in notes.sentences:
        series = families_in(sentence, notes.series) or notes.series
        yield from (replace(basis, cell=cell, series=series) for basis in bases_in(sentence, is_by_a_table=True))


def _in_prose(prose: Prose, noted: Mapping[int, list[Basis]]) -> Iterator[Basis]:
    """Definitions of the rating, and formulas for life. A note by one table says nothing of the others."""
    footnotes = {_bare(each.cell) for found in noted.values() for each in found}
    formulas = (at for at, line in enumerate(prose.lines) if "=" in line.text and life_formula_basis(prose.lines, at))
    for at in sorted({*prose.having("km50", "km100"), *formulas}):
        topic = prose.topic_above(at)
        for sentence, cell in sentences(prose.paragraph(at)):
            is_a_footnote = _bare(cell) in footnotes and not phrase("everything").search(sentence)
            if is_a_footnote or not prose.may_be_about("guide", at, sentence):
                continue
            series = families_in(sentence, prose.series) or families_in(topic, prose.series)
            for basis in life_formula_basis(prose.lines, at) or bases_in(sentence):
                yield replace(basis, element=basis.element or element_in(topic), cell=prose.lines[at], series=series)


def _bare(line: Cell) -> str:
    return plain(line.text).removeprefix("# ")


def _rolling_elements(prose: Prose, notes: Mapping[int, TableNotes]) -> dict[str, str]:
    """By series: from the titles of its tables, or else from the lines that name it and its kind."""
    described: dict[str, Counter[str]] = defaultdict(Counter)
    for line in (prose.lines[at].text for at in prose.having("rollers") and prose.having("rollers", "balls")):
        if (element := element_in(line)) and _describes_a_guide(line):
            for name in families_in(line, prose.series):
                described[name][element] += 1
    titled: dict[str, Counter[str]] = defaultdict(Counter)
    for each in notes.values():
        topics = [title.text for title in each.titles if meaning(title.text).concepts & {"guide", "roller"}]
        if topics and (element := element_in(topics[-1])):
            for name in families_in(topics[-1], each.series) or each.series:
                titled[name][element] = 1
    votes = (described | titled).items()
    return {name: each for name, counts in votes for each in counts if counts[each] > _MAJORITY * counts.total()}


def _describes_a_guide(line: str) -> bool:
    """And does not compare it with another kind."""
    is_whole = not line.lstrip()[0].islower()
    return is_whole and "guide" in meaning(line).concepts and not phrase("aside").search(line)


def _doubt(stated: Sequence[Basis], element: str | None) -> Note | None:
    """The ratings for both distances are published, so one of them rests on whatever is doubted here."""
    if not stated:
        message = "The dynamic rating was taken to be for 50 km, and the one for 100 km is scaled from it. "
        if element == "rollers":
            message += f"Roller guides are usually rated for 100 km. If these are, {_SET_IT}"
            return Note("rating_distance_assumed", "warning", message, DYNAMIC)
        return Note("rating_distance_assumed", "info", f"{message}If it is for 100 km, {_SET_IT}", DYNAMIC)
    if len({each.km for each in stated}) > 1:
        places = " and ".join(dict.fromkeys(_place(each) for each in stated[:2]))
        message = f"The text gives both 50 and 100 km ({places}). The dynamic rating was taken to be for 50 km"
        return Note("rating_distance_assumed", "warning", f"{message}, the safe one. To settle it, {_SET_IT}", DYNAMIC)
    if not stated[0].is_sure:
        message = f"The dynamic rating was taken to be for {stated[0].km} km, as a conversion at "
        message += f"{_place(stated[0])} starts from that. To settle it, {_SET_IT}"
        return Note("rating_distance_assumed", "warning", message, DYNAMIC)
    return None


def _as_sentence(stated: Basis) -> str:
    whose = f"The dynamic ratings of {', '.join(sorted(stated.series))}" if stated.series else "Guides' dynamic ratings"
    element = f" on {stated.element}" if stated.element and not stated.series else ""
    return f"{whose}{element} are for {stated.km} km, as the text says at {_place(stated)}."


def _place(stated: Basis) -> str:
    return describe_place({"source_page": stated.cell.page, "source_line": stated.cell.line}) or "the table"
