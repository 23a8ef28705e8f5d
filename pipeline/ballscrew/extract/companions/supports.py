"""Tables of the screws that each support fits, and of the shaft ends that it takes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ballscrew.extract.design_tables.source import DesignGrid, RowsWithReport, at, filled, said_by
from ballscrew.extract.matching.field_specs import SUPPORTS, trade_kind
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import one_line, shape
from ballscrew.extract.parse.limits import figure, fraction
from ballscrew.extract.parse.numbers import numbers_in
from ballscrew.extract.parse.threads import thread
from ballscrew.extract.parse.vocabulary import Meaning, meaning
from ballscrew.extract.result import ExtractedRow, TableReport, Value
from ballscrew.extract.structure.table import BodyLine, Entry
from ballscrew.text.memo import remembered
from ballscrew_checks.kinds.companions import SHAFT_ENDS, SUPPORT_FITS

_DIAMETERS = re.compile(r"(?:φ ?\d+(?:\.\d)?[ ,、;]*)+")
_OWN_TABLE_WORDS = frozenset({"load", "dynamic", "static", "rigidity", "mass"})
# The letters of the trade's drawing of a shaft end.
_END_FIELDS = {"B": "drive_diameter_mm", "E": "journal_length_mm", "F": "drive_length_mm"}
_REACH = 3
# A support's own table has this many dimensions at least, and one of shaft ends fewer.
_MOST_FIGURES = 8


@dataclass
class _Listed:
    models: list[tuple[str, Entry]]
    cells: list[Entry]
    """All its other cells."""


def lists_fits(source: DesignGrid) -> bool:
    listed = _rows(source)
    if not listed or len(listed) < 0.3 * (len(source.lines) - len(_head(source, listed))):
        return False
    said = said_by(entry for line in _head(source, listed) for entry in filled(line))
    is_worded = any(_is_screw_diameter(meaning(entry.text)) for line in _head(source, listed) for entry in filled(line))
    has_lists = any(len(numbers_in(entry.text)) > 1 for row in listed for entry in _diameter_lists(row))
    is_narrow = max(sum(shape(entry.text) == "number" for entry in row.cells) for row in listed) <= _MOST_FIGURES
    return (is_worded or has_lists) and is_narrow and said.concepts.isdisjoint(_OWN_TABLE_WORDS)


def _is_screw_diameter(said: Meaning) -> bool:
    return "diameter" in said.concepts and not said.concepts.isdisjoint({"screw", "fits"})


def _rows(source: DesignGrid) -> list[_Listed]:
    listed: list[_Listed] = []
    for line in map(filled, source.lines):
        models = [(model, entry) for entry in line for model in _supports_in(entry.text)]
        if not (models or listed):
            continue
        rest = [entry for entry in line if not _supports_in(entry.text) and shape(entry.text) != "dash"]
        if models:
            listed.append(_Listed(models, rest))
        elif listed and not source.aligned:
            listed[-1].cells += rest
    return listed


@remembered
def _supports_in(text: str) -> tuple[str, ...]:
    models = map(codes.model_code, codes.split_models(text)) if shape(text) == "model" else ()
    return tuple(codes.match_key(model) for model in models if trade_kind(model) == SUPPORTS)


def _head(source: DesignGrid, listed: Sequence[_Listed]) -> list[BodyLine]:
    return source.lines[: next(index for index, line in enumerate(source.lines) if listed[0].models[0][1] in line)]


def _diameter_lists(row: _Listed) -> list[Entry]:
    return [entry for entry in row.cells if _DIAMETERS.fullmatch(one_line(entry.text))]


def _lists_ends(source: DesignGrid, listed: Sequence[_Listed]) -> bool:
    """The screw's diameter comes first there, and the journal's after it."""
    head = said_by(entry for line in _head(source, listed) for entry in filled(line))
    return "fixed" not in head.concepts and 2 * sum(len(row.cells) > 1 for row in listed) > len(listed)


def read_fits(source: DesignGrid, products: Sequence[ExtractedRow]) -> RowsWithReport:
    listed = _rows(source)
    supports = {str(row.get("model")): row for row in products if row.kind == SUPPORTS}
    lists_ends = _lists_ends(source, listed)
    if not (lists_ends or source.aligned):
        reason = "its cells came apart, so the screws cannot be paired with the supports"
        return [], TableReport("unread", SUPPORT_FITS.name, reason, len(listed), has_models=True, title=source.title)
    rows: list[ExtractedRow] = []
    for row, screws, rest in (_ends if lists_ends else _fits)(source, listed):
        for model, entry in row.models:
            own = supports[model].values if model in supports else {}
            shared = {name: replace(own[name], origin="joined") for name in ("side", "bore_mm") if name in own}
            for diameter, cell in {size: each for each in screws for size in numbers_in(each.text)}.items():
                values = {"model": source.value(model, entry), "screw_diameter_mm": source.value(diameter, cell, "mm")}
                rows.append(source.row(SUPPORT_FITS.name, entry, {**shared, **values}))
                rows += [source.row(SHAFT_ENDS.name, entry, {**shared, **values, **rest})] if rest else []
    kind = SHAFT_ENDS if lists_ends else SUPPORT_FITS
    _, report = source.reading(kind.name, rows, len(listed), [])
    return rows, replace(report, rows_read=len(listed) * bool(rows), has_models=True)


_Parts = Iterator[tuple[_Listed, list[Entry], dict[str, Value | None]]]


def _fits(source: DesignGrid, listed: Sequence[_Listed]) -> _Parts:
    head = _head(source, listed)
    screws: list[Entry] = []
    for row in listed:
        worded = [
            entry
            for entry in row.cells
            if entry.text[0].isdigit()
            and _is_screw_diameter(said_by(filled([at(line, entry.column) for line in head])))
        ]
        screws = _diameter_lists(row) or worded or [replace(entry, origin="merged") for entry in screws]
        yield row, screws, {}


def _ends(source: DesignGrid, listed: Sequence[_Listed]) -> _Parts:
    [(width, _)] = Counter(len(row.cells) for row in listed).most_common(1)
    letters = _letters(source, listed, width)
    screw = None
    for row in listed:
        cells = row.cells
        # A diameter that is merged over two rows stands in the first.
        if len(cells) == width - 1 and screw:
            cells = [replace(screw, origin="merged"), *cells]
        if len(cells) != width:
            continue
        screw, is_threaded = cells[0], any(thread(entry.text) for entry in cells)
        values = {"journal_diameter_mm": _length(source, cells[1])}
        for letter, entry in zip(letters[2:], cells[2:], strict=True):
            if pitch := thread(entry.text):
                values["thread"] = source.value(pitch, entry)
            elif letter in _END_FIELDS and (is_threaded or letter == "E"):
                values[_END_FIELDS[letter]] = _length(source, entry, letter)
        yield row, [screw], values


def _letters(source: DesignGrid, listed: Sequence[_Listed], width: int) -> list[str]:
    """The symbol over each of a whole row's cells."""
    head = _head(source, listed)
    if source.aligned:
        whole = next(row for row in listed if len(row.cells) == width)
        return [
            " ".join(one_line(each.text) for each in filled([at(line, entry.column) for line in head]))
            for entry in whole.cells
        ]
    lowest = [one_line(entry.text) for entry in filled(head[-1])]
    return lowest[-width:] if len(lowest) >= width else [""] * width


def _length(source: DesignGrid, entry: Entry, heading: str | None = None) -> Value | None:
    number = figure(entry.text)
    return source.millimetres(fraction(number), entry, source.length_unit(), heading) if number else None


def goes_on_from_ends(source: DesignGrid, ends: DesignGrid) -> bool:
    """Its keyways and grooves are the shaft's, and would pass for the support's own dimensions."""
    listed = _rows(ends)
    if source.index - ends.index > _REACH or not _lists_ends(ends, listed):
        return False
    body = [line for line in map(filled, source.lines) if sum(shape(entry.text) == "number" for entry in line) > 2]
    said = said_by(entry for line in source.lines for entry in filled(line)).concepts
    is_own_table = said & {"bearing", *_OWN_TABLE_WORDS} or any(_supports_in(line[0].text) for line in body)
    return not is_own_table and len(body) >= 0.7 * len(listed)


def passed_over(source: DesignGrid) -> RowsWithReport:
    return [], TableReport(
        "skipped", reason="further dimensions of the shaft ends before it", title=source.title or None
    )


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
