"""A ball-screw row as the contact model sees it, with the gaps in its geometry filled."""

import math
import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property

from ballscrew_checks.identity import full_name
from ballscrew_checks.mechanics import contact, geometry
from ballscrew_checks.mechanics.contact import Track
from ballscrew_checks.rules.rule import Row

DYNAMIC, STATIC, RIGIDITY = "dynamic_load_n", "static_load_n", "rigidity_n_per_um"
RATINGS = (DYNAMIC, STATIC)
MODELLED = (*RATINGS, RIGIDITY)
TYPICAL_TURNS = 3.0
# As in 16-5T3 and R25-10K4: circuits of one turn each, in one half of the nut.
_LETTERED_TURNS = re.compile(r"\d-[\d.]+[TK]([1-9])(?!\d)")
# Printed balls lie within this factor of the usual one for their size.
_BALL_FACTOR = 2.2
# Ball sizes step by about 20%, and the depth of the thread tells one from the next but one.
_THREAD_DOUBT = 0.1
USUAL_LOAD_RATIO = {"preload": 0.1, "load": 0.3}


@dataclass(frozen=True, eq=False)
class Nut:
    row: Row
    track: Track
    size: tuple[float, float]
    """Nominal diameter and lead."""
    family: Hashable
    """Rows that one recipe should fit: a series, made one way, with the same parts of its geometry printed."""
    ball_doubt: float
    """How far the real ball may lie from the track's, as a log ratio."""
    turns_known: bool

    @property
    def ball_known(self) -> bool:
        return not self.ball_doubt

    def computed(self, name: str) -> float:
        """What the uncalibrated model gives for a rating or the rigidity."""
        if name == STATIC:
            return contact.static_load_n(self.track)
        if name == DYNAMIC:
            return contact.dynamic_load_n(self.track)
        return self.rigidity_at(self.row[DYNAMIC] or self.computed(DYNAMIC))

    def rigidity_at(self, dynamic_load_n: float) -> float:
        basis, ratio = self.rigidity_basis
        return contact.rigidity_n_per_um(self.track, ratio * dynamic_load_n, preloaded=basis == "preload")

    @cached_property
    def residuals(self) -> dict[str, float]:
        """Log of printed over computed, for each of the ratings and the rigidity that is printed."""
        return {name: math.log(self.row[name] / self.computed(name)) for name in MODELLED if self.row[name]}

    @cached_property
    def model(self) -> str:
        return full_name(self.row["model"] or "", self.row["series"])

    @property
    def turns_in_code(self) -> bool:
        return bool(self.row["code_turns"] or _turns_in_code(self.row))

    @property
    def name(self) -> str:
        return " ".join(filter(None, (self.row["process"], self.model)))

    @property
    def rigidity_basis(self) -> tuple[str, float]:
        basis = self.row["rigidity_basis"] or ("preload" if self.row["preloaded"] else "load")
        ratio = self.row["rigidity_load_ratio"] or 0
        return basis, ratio if 0 < ratio <= 1 else USUAL_LOAD_RATIO.get(basis, USUAL_LOAD_RATIO["load"])

    @cached_property
    def position(self) -> tuple[float, ...]:
        track = self.track
        return math.log(track.ball_diameter_mm), math.log(self.size[0]), 5 * math.log(track.helix_cosine)


def nuts_of(rows: Iterable[Row]) -> list[Nut]:
    return [nut for row in rows if (nut := nut_of(row))]


def nut_of(row: Row) -> Nut | None:
    """None where the row gives no diameter or no lead, or its geometry is impossible."""
    if "nut" not in row.memo:
        row.memo["nut"] = _as_nut(row)
    return row.memo["nut"]


def _as_nut(row: Row) -> Nut | None:
    diameter = row["shaft_diameter_mm"] or row["nominal_diameter_mm"] or row["ball_center_diameter_mm"]
    lead = row["lead_mm"] or row["code_lead_mm"]
    if not diameter or not lead or min(diameter, lead) < 0:
        return None
    ball, ball_doubt = _likely_ball(row, diameter, lead)
    center = row["ball_center_diameter_mm"] or geometry.typical_ball_center_diameter_mm(diameter, ball)
    turns = row["loaded_turns"] or _turns_in_code(row) or TYPICAL_TURNS
    if not 0 < ball < center or turns < 0 or not math.isfinite(center + lead + turns):
        return None
    turns_known = row["loaded_turns"] is not None
    family = (row["series"] or row["table_id"], row["process"], bool(row["preloaded"]), not ball_doubt, turns_known)
    size = (row["nominal_diameter_mm"] or diameter, lead)
    return Nut(row, Track(center, lead, ball, turns), size, family, ball_doubt, turns_known)


def ball_of(row: Row) -> float | None:
    """From the groove where it is printed, so that series with and without a ball column are measured alike."""
    center, root = row["ball_center_diameter_mm"], row["root_diameter_mm"]
    from_groove = round(geometry.ball_from_groove_mm(center, root), 3) if center and root and center > root else None
    return from_groove or row["ball_diameter_mm"]


def _likely_ball(row: Row, diameter: float, lead: float) -> tuple[float, float]:
    """The ball and its doubt. A thread so deep or shallow that a diameter must be wrong says nothing of it."""
    if known := ball_of(row):
        return known, 0
    usual = geometry.typical_ball_mm(diameter, lead)
    if row["shaft_diameter_mm"] and row["root_diameter_mm"]:
        from_thread = geometry.ball_from_thread_mm(row["shaft_diameter_mm"], row["root_diameter_mm"])
        if usual / _BALL_FACTOR < from_thread < min(usual * _BALL_FACTOR, lead):
            return from_thread, _THREAD_DOUBT
    return usual, math.inf


def _turns_in_code(row: Row) -> float | None:
    """A code counts both halves of some preloaded nuts. A number above 12 is more often an option than turns."""
    lettered = _LETTERED_TURNS.search(row["model"] or "")
    if lettered and not row["code_turns"]:
        return float(lettered[1])
    turns = row["code_turns"]
    if not turns or turns > 12:
        return None
    return turns / 2 if row["preloaded"] else turns
