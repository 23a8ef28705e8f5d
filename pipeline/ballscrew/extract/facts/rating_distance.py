"""Which distance each guide's dynamic rating is for, and the rating for the other one."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.derive import RATING_50_OVER_100_KM, ROLLER_RATING_50_OVER_100_KM
from ballscrew.extract.facts.distance_wording import Basis, bases_in, element_in, life_formula_basis
from ballscrew.extract.facts.prose import Prose, families_in, sentences
from ballscrew.extract.facts.table_notes import TableNotes, table_notes
from ballscrew.extract.parse.languages import phrase
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.result import ExtractedRow, Note
from ballscrew.extract.specs import DYNAMIC, DYNAMIC_100_KM, GUIDES
from ballscrew.read.grid import Cell, Document
from ballscrew.text.normal import plain
from ballscrew.text.phrases import describe_place

# Of the lines that name a series and a rolling element; the others compare it with other series.
_MAJORITY = 2 / 3
_SET_IT = "set guide_rating_km in the sidecar."


@dataclass(frozen=True)
class Stated:
    basis: Basis
    cell: Cell
    series: frozenset[str] = frozenset()
    """Empty where it holds for every guide."""


@dataclass(frozen=True)
class RatedGuides:
    rows: list[ExtractedRow]
    notes: list[tuple[int, Note]]
    """With the indexes of their grids."""
    assumptions: tuple[str, ...]


def with_rating_distances(
    rows: Sequence[ExtractedRow], document: Document, lines: Sequence[Cell], sidecar_km: int | None
) -> RatedGuides:
    """A column's heading outranks the sidecar, that a note by the table, and that the rest of the text."""
    guides = [row for row in rows if row.kind == GUIDES]
    if not guides:
        return RatedGuides(list(rows), [], ())
    notes = {each.table: each for each in table_notes(document, guides)}
    prose = Prose(lines, {str(row.get("series")) for row in guides})
    noted = {table: list(_in_notes(each)) for table, each in notes.items()}
    general = list(_in_prose(prose, noted))
    elements = _rolling_elements(prose, notes)
    rated, doubts, used = [], {}, []
    for row in rows:
        if row.kind == GUIDES and len(row.values.keys() & {DYNAMIC, DYNAMIC_100_KM}) == 1:
            element = (
                "rollers"
                if phrase("roller_code").match(str(row.get("model")))
                else elements.get(str(row.get("series")))
            )
            stated = _nearest_statements(row, element, notes, noted, general)
            element = element or next((each.basis.element for each in stated if each.basis.element), None)
            if not (km := _km_in_heading(row) or sidecar_km):
                km = min((each.basis.km for each in stated), default=50)
                if doubt := _doubt(stated, element):
                    doubts[row.table] = doubt
                else:
                    used.append(_as_sentence(stated[0]))
            row = _with_both_ratings(row, km, element)
        rated.append(row)
    return RatedGuides(rated, list(doubts.items()), tuple(dict.fromkeys(used)))


def _km_in_heading(row: ExtractedRow) -> int | None:
    if DYNAMIC_100_KM in row.values:
        return 100
    heading = plain(row.values[DYNAMIC].heading or "")
    named = [km for km in (50, 100) if phrase(f"km{km}").search(heading)]
    return named[0] if len(named) == 1 else None


def _with_both_ratings(row: ExtractedRow, km: int, element: str | None) -> ExtractedRow:
    values = dict(row.values)
    printed = values.pop(DYNAMIC, None) or values.pop(DYNAMIC_100_KM)
    ratio = ROLLER_RATING_50_OVER_100_KM if element == "rollers" else RATING_50_OVER_100_KM
    own, other, factor = (DYNAMIC_100_KM, DYNAMIC, ratio) if km == 100 else (DYNAMIC, DYNAMIC_100_KM, 1 / ratio)
    values[own] = printed
    values[other] = replace(printed, value=round(float(printed.value) * factor, 1), origin="derived", printed_unit=None)
    return replace(row, values=values)


def _in_notes(notes: TableNotes) -> Iterator[Stated]:
    for lines in (notes.above, notes.below):
        for sentence, cell in sentences(lines):
            series = families_in(sentence, notes.series) or notes.series
            yield from (Stated(basis, cell, series) for basis in bases_in(sentence, is_by_a_table=True))


def _in_prose(prose: Prose, noted: Mapping[int, list[Stated]]) -> Iterator[Stated]:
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
                yield Stated(replace(basis, element=basis.element or element_in(topic)), prose.lines[at], series)


def _bare(line: Cell) -> str:
    return plain(line.text).removeprefix("# ")


def _rolling_elements(prose: Prose, notes: Mapping[int, TableNotes]) -> dict[str, str]:
    """By series: from the titles of its tables, or else from the lines that name it and its kind."""
    titled: dict[str, set[str]] = defaultdict(set)
    for each in notes.values():
        topics = [title.text for title in each.titles if meaning(title.text).concepts & {"guide", "roller"}]
        if element := element_in(topics[-1] if topics else ""):
            for name in families_in(topics[-1], each.series) or each.series:
                titled[name].add(element)
    described: dict[str, Counter[str]] = defaultdict(Counter)
    for at in prose.having("rollers", "balls") if prose.having("rollers") else ():
        line = prose.lines[at].text
        if (element := element_in(line)) and _describes_a_guide(line):
            for name in families_in(line, prose.series):
                described[name][element] += 1
    usual = {
        name: {each for each in votes if votes[each] > _MAJORITY * votes.total()} for name, votes in described.items()
    }
    return {name: min(found) for name, found in (usual | titled).items() if len(found) == 1}


def _describes_a_guide(line: str) -> bool:
    """And does not compare it with another kind."""
    is_whole = not line.lstrip()[0].islower()
    return is_whole and "guide" in meaning(line).concepts and not phrase("aside").search(line)


def _nearest_statements(
    row: ExtractedRow,
    element: str | None,
    notes: Mapping[int, TableNotes],
    noted: Mapping[int, list[Stated]],
    general: Sequence[Stated],
) -> list[Stated]:
    """The most particular that there are."""
    series = row.get("series")
    run = _run_of(row.table, notes)
    goes_by_element = len({each.basis.km for each in general if each.basis.element and not each.series}) > 1
    levels = (
        [each for each in noted[row.table] if series in each.series or not each.series],
        [each for table in run for each in noted[table] if each.series == notes[table].series],
        [each for found in (*noted.values(), general) for each in found if series in each.series],
        [each for each in general if not each.series and element and each.basis.element == element],
        [each for each in general if not (each.series or each.basis.element or goes_by_element)],
    )
    for level in levels:
        fitting = [each for each in level if None in {element, each.basis.element} or each.basis.element == element]
        if fitting:
            return [each for each in fitting if each.basis.is_sure] or fitting
    return []


def _run_of(table: int, notes: Mapping[int, TableNotes]) -> list[int]:
    """The tables of one family that stand under one title with this one, as those of RGH and RGW may."""
    runs: list[list[int]] = []
    for index, each in notes.items():
        if each.titles or not runs or _families(each) != _families(notes[runs[-1][-1]]):
            runs.append([])
        runs[-1].append(index)
    return next(run for run in runs if table in run)


def _families(notes: TableNotes) -> set[str]:
    return {name[:2] for name in notes.series}


def _doubt(stated: Sequence[Stated], element: str | None) -> Note | None:
    """The ratings for both distances are published, so one of them rests on whatever is doubted here."""
    if not stated:
        message = "The dynamic rating was taken to be for 50 km, and the one for 100 km is scaled from it. "
        if element == "rollers":
            message += f"Roller guides are usually rated for 100 km. If these are, {_SET_IT}"
            return Note("rating_distance_assumed", "warning", message, DYNAMIC)
        return Note("rating_distance_assumed", "info", f"{message}If it is for 100 km, {_SET_IT}", DYNAMIC)
    if len({each.basis.km for each in stated}) > 1:
        places = " and ".join(dict.fromkeys(_place(each) for each in stated[:2]))
        message = f"The text gives both 50 and 100 km ({places}). The dynamic rating was taken to be for 50 km"
        return Note("rating_distance_assumed", "warning", f"{message}, the safe one. To settle it, {_SET_IT}", DYNAMIC)
    if not stated[0].basis.is_sure:
        message = f"The dynamic rating was taken to be for {stated[0].basis.km} km, as a conversion at "
        message += f"{_place(stated[0])} starts from that. To settle it, {_SET_IT}"
        return Note("rating_distance_assumed", "warning", message, DYNAMIC)
    return None


def _as_sentence(stated: Stated) -> str:
    whose = f"The dynamic ratings of {', '.join(sorted(stated.series))}" if stated.series else "Guides' dynamic ratings"
    element = f" on {stated.basis.element}" if stated.basis.element and not stated.series else ""
    return f"{whose}{element} are for {stated.basis.km} km, as the text says at {_place(stated)}."


def _place(stated: Stated) -> str:
    return describe_place({"source_page": stated.cell.page, "source_line": stated.cell.line}) or "the table"
