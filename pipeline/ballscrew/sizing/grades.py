"""Which accuracy grades a screw is made in, with their travel error, clearance and greatest length."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ballscrew.sizing.stock import DesignTables
from ballscrew.warehouse.records import Record
from ballscrew_checks.fields import PROCESS

COARSE_GRADES = ("C10", "C8", "C7")
GRADES = (*COARSE_GRADES, "C5", "C3", "C2", "C1", "C0")
# JIS B 1192, as the shipped catalogs quote it.
_ERROR_PER_300MM_UM = {"C10": 210, "C8": 100, "C7": 50}
_USUAL_COARSE, _USUAL_FINE = {"C10", "C7"}, {"C5", "C3"}
# Peeling is finer than rolling, and does not reach the grades of grinding.
_USUAL_PEELED = {"C7", "C5"}
# Length over diameter that the shipped tables of greatest length allow from 14 mm up; thinner shafts get half.
_SLENDERNESS = {"C10": 80, "C8": 80, "C7": 80, "C5": 60, "C3": 60, "C2": 50, "C1": 42, "C0": 36}
_THIN_SHAFT_MM = 14
_USUAL_MAX_LENGTH_MM = 3000

_Lengths = dict[tuple[str | None, str | None], float]
"""The longest shaft, by grade and clearance class."""


class SizeClass(NamedTuple):
    """What the design tables tell screws apart by."""

    vendor: str
    process: str | None
    diameter_mm: float
    lead_mm: float | None
    series: str | None
    standard: str | None
    grades: str | None
    clearance_classes: str | None
    """These two list what the product itself is limited to."""


class GradeOffer(NamedTuple):
    """One grade of one screw."""

    is_made: bool
    travel_error_mm: float
    error_is_borrowed: bool
    clearance_mm: float
    """Of a nut with no preload."""
    clearance_is_estimated: bool
    max_length_mm: float
    length_is_estimated: bool
    length_with_clearance_mm: float
    """A small clearance cannot be held along a long shaft."""
    length_if_standard_mm: float
    """From a table for a standard, such as DIN, where the catalog does not say whether the nut follows it."""
    clearance_class: int
    """A place in `Grades.classes`, as is the class with no clearance."""
    tight_class: int


@dataclass(frozen=True)
class Demands:
    stroke_mm: float
    thread_mm: float
    backlash_mm: float | None


class _Bands:
    """A table's rows, to be looked up by the size of a screw."""

    def __init__(self, rows: Iterable[Record]) -> None:
        self._bands: dict[str, dict[tuple[str | None, float, float], list[Record]]] = defaultdict(dict)
        for row in rows:
            band = row["process"], row["diameter_from_mm"] or 0, row["diameter_to_mm"] or math.inf
            self._bands[row["vendor"]].setdefault(band, []).append(row)

    def covering(self, vendor: str, process: str | None, diameter_mm: float) -> list[Record]:
        return [
            row
            for (made_by, least, most), rows in self._bands[vendor].items()
            if least <= diameter_mm <= most and (process is None or made_by in (process, None))
            for row in rows
        ]


class Grades:
    def __init__(self, tables: DesignTables, demands: Demands) -> None:
        self._demands = demands
        self._clearances, self._lengths = _Bands(tables.axial_clearance), _Bands(tables.max_shaft_lengths)
        scopes = {row["applies_to"] for row in (*tables.axial_clearance, *tables.max_shaft_lengths)} - {None}
        self._series_with_tables, self._standards = scopes & tables.series, scopes - tables.series
        self._by_lead = {
            (row["vendor"], process)
            for row in tables.max_shaft_lengths
            if row["lead_mm"]
            for process in (*PROCESS.choices, None)
            if None in (process, row["process"]) or process == row["process"]
        }
        self.classes = [None, *sorted({row["clearance_class"] for row in tables.axial_clearance} - {None})]
        accuracy = defaultdict(list)
        for row in tables.lead_accuracy:
            accuracy[row["vendor"]].append(row)
        self._listed = {vendor: {row["grade"] for row in rows} for vendor, rows in accuracy.items()}
        self._errors = {vendor: self._travel_errors_mm(rows) for vendor, rows in accuracy.items()}
        standard = [{"grade": grade, "error_per_300mm_um": um} for grade, um in _ERROR_PER_300MM_UM.items()]
        self._standard_errors = self._travel_errors_mm([*standard, *tables.lead_accuracy])

    def size(
        self, vendor: str, process: str | None, diameter_mm: float, lead_mm: float, series: str | None, *own: str | None
    ) -> SizeClass:
        """Without what no table goes by, so that many screws share one look-up."""
        lead = lead_mm if (vendor, process) in self._by_lead else None
        return SizeClass(
            vendor, process, diameter_mm, lead, series if series in self._series_with_tables else None, *own
        )

    def offers(self, size: SizeClass) -> list[GradeOffer]:
        """One for each of `GRADES`."""
        covering = self._lengths.covering(size.vendor, size.process, size.diameter_mm)
        rows = _in_scope(covering, size)
        lengths = _shortest(row for row in rows if row["lead_mm"] in (size.lead_mm, None))
        of_other_leads = _shortest(row for row in rows if row["lead_mm"])
        of_standards = _shortest(row for row in covering if row["applies_to"] in self._standards and not size.standard)
        made = {grade for grade, name in lengths or of_other_leads if grade in GRADES and name is None}
        if own := set(_listed(size.grades)) & set(GRADES):
            made = (own & made) or own
        made = made or self._usual_grades(size.vendor, size.process)
        own_errors = self._errors.get(size.vendor, {})
        coarse = self._clearance_rows(size, size.process)
        fine = coarse if size.process else self._clearance_rows(size, "ground")
        every = self._clearances.covering(size.vendor, size.process, size.diameter_mm)
        tight = next((row["clearance_class"] for row in every if row["max_clearance_mm"] == 0), None)
        offers = []
        for grade in GRADES:
            error = own_errors.get(grade, self._standard_errors.get(grade, math.nan)), grade not in own_errors
            if grade not in made:
                offers.append(GradeOffer(False, *error, math.nan, False, math.nan, False, math.nan, math.nan, 0, 0))
                continue
            printed = lengths.get((grade, None)) or lengths.get((None, None))
            longest = printed or of_other_leads.get((grade, None)) or _usual_max_length_mm(grade, size.diameter_mm)
            clearance, name = self._clearance(coarse if grade in COARSE_GRADES else fine, lengths, grade)
            offers.append(
                GradeOffer(
                    True,
                    *error,
                    # The estimate covers every row of the shipped tables, rolled screws included.
                    max(0.1, size.diameter_mm / 200) if clearance is None else clearance,
                    clearance is None,
                    longest,
                    not printed,
                    (name and (lengths.get((grade, name)) or lengths.get((None, name)))) or math.inf,
                    of_standards.get((grade, None), math.inf),
                    self.classes.index(name),
                    self.classes.index(tight),
                )
            )
        return offers

    def _usual_grades(self, vendor: str, process: str | None) -> set[str]:
        listed = self._listed.get(vendor, set()) & set(GRADES)
        coarse, fine = (listed & set(COARSE_GRADES)) or _USUAL_COARSE, listed - set(COARSE_GRADES)
        if process == "ground":
            return {"C7"} | (fine or _USUAL_FINE)
        if process == "peeled":
            return _USUAL_PEELED
        return coarse if process == "rolled" else coarse | fine

    def _travel_errors_mm(self, rows: Iterable[Record]) -> dict[str, float]:
        """By grade; the greatest where rows overlap."""
        errors: dict[str, float] = {}
        for row in rows:
            over, up_to = row.get("length_over_mm") or 0, row.get("length_up_to_mm") or math.inf
            if not over < self._demands.thread_mm <= up_to:
                continue
            if row.get("travel_error_um"):
                # The true travel wanders about its mean line, within a band as wide as the fluctuation.
                error_um = row["travel_error_um"] + (row["fluctuation_um"] or row["travel_error_um"]) / 2
            elif row["error_per_300mm_um"] and row["grade"] in COARSE_GRADES:
                error_um = row["error_per_300mm_um"] * max(self._demands.stroke_mm / 300, 1)
            else:
                continue
            errors[row["grade"]] = max(errors.get(row["grade"], 0), error_um / 1000)
        return errors

    def _clearance_rows(self, size: SizeClass, process: str | None) -> list[Record]:
        """With no process stated, a ground screw's small clearance cannot be counted on."""
        rows = _in_scope(self._clearances.covering(size.vendor, process, size.diameter_mm), size)
        if own := [row for row in rows if row["clearance_class"] in _listed(size.clearance_classes)]:
            return own
        return [row for row in rows if row["max_clearance_mm"] and (process or row["process"] != "ground")]

    def _clearance(self, rows: Sequence[Record], lengths: _Lengths, grade: str) -> tuple[float | None, str | None]:
        """With its class, where that is the buyer's choice: the loosest that will do. None if it is not given."""
        if not all(row["clearance_class"] for row in rows):
            return max(row["max_clearance_mm"] for row in rows), None
        limited = {name for _, name in lengths}
        classes = [
            (row["max_clearance_mm"], name)
            for row in rows
            if (name := row["clearance_class"]) not in limited or (grade, name) in lengths or (None, name) in lengths
        ]
        allowed = math.inf if self._demands.backlash_mm is None else self._demands.backlash_mm
        return max((each for each in classes if each[0] <= allowed), default=min(classes)) if classes else (None, None)


def _listed(names: str | None) -> list[str]:
    return [name.strip() for name in (names or "").split(",") if name.strip()]


def _in_scope(rows: Sequence[Record], size: SizeClass) -> list[Record]:
    """A series' own table comes before that of its standard, and that before the general one."""
    scopes = (*filter(None, (size.series, size.standard)), None)
    return next((own for scope in scopes if (own := [row for row in rows if row["applies_to"] == scope])), [])


def _shortest(rows: Iterable[Record]) -> _Lengths:
    lengths: _Lengths = {}
    for row in rows:
        if length := row["max_length_mm"]:
            key = row["grade"], row["clearance_class"]
            lengths[key] = min(length, lengths.get(key, math.inf))
    return lengths


def _usual_max_length_mm(grade: str, diameter_mm: float) -> float:
    return min(_SLENDERNESS[grade] * diameter_mm / (2 if diameter_mm < _THIN_SHAFT_MM else 1), _USUAL_MAX_LENGTH_MM)
