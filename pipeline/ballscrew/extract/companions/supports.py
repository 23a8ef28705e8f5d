"""Tables of the screws that each support fits, and of the shaft ends that it takes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ballscrew.extract.companions.coded_tables import CodedRow, CodedTable, RowsByKind, Sort, coded_table
from ballscrew.extract.design_tables.source import DesignGrid, RowsWithReport, filled
from ballscrew.extract.evidence import Criteria
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import one_line, shape
from ballscrew.extract.parse.numbers import numbers_in
from ballscrew.extract.parse.threads import thread
from ballscrew.extract.parse.vocabulary import Meaning, meaning
from ballscrew.extract.result import ExtractedRow, TableReport, Value
from ballscrew.extract.specs import SUPPORTS, trade_kind
from ballscrew.extract.structure.table import Entry
from ballscrew.text.memo import remembered
from ballscrew_checks.kinds.companions import SHAFT_ENDS, SUPPORT_FITS

_DIAMETERS = re.compile(r"(?:φ ?\d+(?:\.\d)?[ ,、;]*)+")
_OWN_TABLE_WORDS = frozenset({"load", "dynamic", "static", "rigidity", "mass"})
# The letters of the trade's drawing of a shaft end.
_END_FIELDS = {"B": "drive_diameter_mm", "E": "journal_length_mm", "F": "drive_length_mm"}
_REACH = 3
# A support's own table has this many dimensions at least, and one of shaft ends fewer.
_MOST_FIGURES = 8
# A text layer gives the merged cells of a list of fits up to three lines for each support.
_FEWEST_NAMED = 0.3

_SIGNS = Criteria[CodedTable]()


@_SIGNS.veto
def few_lines_name_a_support(table: CodedTable) -> bool:
    return len(table.rows) < _FEWEST_NAMED * (len(table.source.lines) - len(table.head))


@_SIGNS.veto
def has_a_supports_own_columns(table: CodedTable) -> bool:
    figures = max(sum(shape(entry.text) == "number" for entry in row.cells) for row in table.rows)
    return figures > _MOST_FIGURES or bool(table.said.concepts & _OWN_TABLE_WORDS)


@_SIGNS.weighed
def heading_names_screw_diameters(table: CodedTable) -> bool:
    return any(_is_screw_diameter(meaning(entry.text)) for line in table.head for entry in filled(line))


@_SIGNS.weighed
def cells_list_several_diameters(table: CodedTable) -> bool:
    return any(len(numbers_in(entry.text)) > 1 for row in table.rows for entry in _diameter_lists(row))


def _find(source: DesignGrid) -> CodedTable | None:
    if not (table := coded_table(source, _supports_in)):
        return None
    rows = [replace(row, cells=[entry for entry in row.cells if shape(entry.text) != "dash"]) for row in table.rows]
    return replace(table, rows=rows)


def _is_screw_diameter(said: Meaning) -> bool:
    return "diameter" in said.concepts and not said.concepts.isdisjoint({"screw", "fits"})


@remembered
def _supports_in(text: str) -> tuple[str, ...]:
    models = map(codes.model_code, codes.split_models(text)) if shape(text) == "model" else ()
    return tuple(codes.match_key(model) for model in models if trade_kind(model) == SUPPORTS)


def _diameter_lists(row: CodedRow) -> list[Entry]:
    return [entry for entry in row.cells if _DIAMETERS.fullmatch(one_line(entry.text))]


def _lists_ends(table: CodedTable) -> bool:
    """The screw's diameter comes first there, and the journal's after it."""
    return "fixed" not in table.said.concepts and 2 * sum(len(row.cells) > 1 for row in table.rows) > len(table.rows)


def _read(tables: Sequence[CodedTable], known: RowsByKind) -> Iterator[RowsWithReport]:
    supports = {str(row.get("model")): row for row in known[SUPPORTS]}
    return (_read_list(table, supports) for table in tables)


def _pass_over(tables: Sequence[CodedTable], _: RowsByKind) -> Iterator[RowsWithReport]:
    for table in tables:
        yield [], TableReport("skipped", reason=MORE_OF_ENDS.name, title=table.source.title or None)


FIT_LISTS = Sort("fits and shaft ends", _read, _find, _SIGNS)
MORE_OF_ENDS = Sort("further dimensions of the shaft ends before it", _pass_over)


def _read_list(table: CodedTable, supports: dict[str, ExtractedRow]) -> RowsWithReport:
    source, listed = table.source, table.rows
    lists_ends = _lists_ends(table)
    if not (lists_ends or source.aligned):
        reason = "its cells came apart, so the screws cannot be paired with the supports"
        return [], TableReport("unread", SUPPORT_FITS.name, reason, len(listed), has_models=True, title=source.title)
    rows: list[ExtractedRow] = []
    for row, screws, rest in (_ends if lists_ends else _fits)(table):
        named = [(model, entry) for entry in row.codes for model in _supports_in(entry.text)]
        for model, entry in named:
            own = supports[model].values if model in supports else {}
            shared = {name: replace(own[name], origin="joined") for name in ("side", "bore_mm") if name in own}
            for diameter, cell in {size: each for each in screws for size in numbers_in(each.text)}.items():
                values = {"model": source.value(model, entry), "screw_diameter_mm": source.value(diameter, cell, "mm")}
                rows.append(source.row(SUPPORT_FITS.name, entry, {**shared, **values}))
                rows += [source.row(SHAFT_ENDS.name, entry, {**shared, **values, **rest})] if rest else []
    kind = SHAFT_ENDS if lists_ends else SUPPORT_FITS
    return rows, source.report(kind.name, len(listed), len(listed) if rows else 0, [], has_models=True)


_Parts = Iterator[tuple[CodedRow, list[Entry], dict[str, Value | None]]]


def _fits(table: CodedTable) -> _Parts:
    screws: list[Entry] = []
    for row in table.rows:
        figures = (entry for entry in row.cells if entry.text[0].isdigit())
        worded = [entry for entry in figures if _is_screw_diameter(table.said_over(entry.column))]
        screws = _diameter_lists(row) or worded or [replace(entry, origin="merged") for entry in screws]
        yield row, screws, {}


def _ends(table: CodedTable) -> _Parts:
    source = table.source
    [(width, _)] = Counter(len(row.cells) for row in table.rows).most_common(1)
    letters = _letters(table, width)
    screw = None
    for row in table.rows:
        cells = row.cells
        # A diameter that is merged over two rows stands in the first.
        if len(cells) == width - 1 and screw:
            cells = [replace(screw, origin="merged"), *cells]
        if len(cells) != width:
            continue
        screw, is_threaded = cells[0], any(thread(entry.text) for entry in cells)
        values = {"journal_diameter_mm": source.dimension(cells[1])}
        for letter, entry in zip(letters[2:], cells[2:], strict=True):
            if pitch := thread(entry.text):
                values["thread"] = source.value(pitch, entry)
            elif letter in _END_FIELDS and (is_threaded or letter == "E"):
                values[_END_FIELDS[letter]] = source.dimension(entry, letter)
        yield row, [screw], values


def _letters(table: CodedTable, width: int) -> list[str]:
    """The symbol over each of a whole row's cells."""
    if table.source.aligned:
        whole = next(row for row in table.rows if len(row.cells) == width)
        return [" ".join(one_line(each.text) for each in table.headings_over(entry.column)) for entry in whole.cells]
    lowest = [one_line(entry.text) for line in table.head[-1:] for entry in filled(line)]
    return lowest[-width:] if len(lowest) >= width else [""] * width


def goes_on_from_ends(source: DesignGrid, ends: CodedTable) -> bool:
    """Its keyways and grooves are the shaft's, and would pass for the support's own dimensions."""
    if source.index - ends.source.index > _REACH or not _lists_ends(ends):
        return False
    body = [line for line in source.filled_lines if sum(shape(entry.text) == "number" for entry in line) > 2]
    has_own_words = source.headings.concepts & {"bearing", *_OWN_TABLE_WORDS}
    is_own_table = has_own_words or any(_supports_in(line[0].text) for line in body)
    return not is_own_table and len(body) >= 0.7 * len(ends.rows)


def with_each_fit_once(rows: Sequence[ExtractedRow]) -> list[ExtractedRow]:
    """A fit is printed in the list of fits, and again with its shaft end."""
    fits = {
        (row.get("model"), row.get("screw_diameter_mm")): row for row in rows[::-1] if row.kind == SUPPORT_FITS.name
    }
    return [*(row for row in rows if row.kind != SUPPORT_FITS.name), *reversed(fits.values())]


def with_fitting_screws(supports: Sequence[ExtractedRow], fits: Sequence[ExtractedRow]) -> list[ExtractedRow]:
    """Gives each support the diameters of all its fits."""
    found: dict[object, dict[float, Value]] = {}
    for fit in (row for row in fits if row.kind == SUPPORT_FITS.name):
        found.setdefault(fit.get("model"), {}).setdefault(
            fit.number("screw_diameter_mm") or 0, fit.values["screw_diameter_mm"]
        )
    rows = []
    for row in supports:
        if row.kind == SUPPORTS and (sizes := found.get(row.get("model"))):
            listed = sorted({*sizes, *numbers_in(str(row.get("screw_diameters") or ""))})
            value = replace(
                sizes[min(sizes)], value=" ".join(f"φ{size:g}" for size in listed), origin="joined", printed_unit=None
            )
            row = replace(row, values={**row.values, "screw_diameters": value})
        rows.append(row)
    return rows
