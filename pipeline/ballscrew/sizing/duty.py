"""What an axis must do: a motion cycle, a list of moves or a load spectrum, and the keys that they share."""

from collections.abc import Mapping
from itertools import accumulate
from typing import Any, Literal, Self

from pydantic import Field, PrivateAttr, model_validator

from ballscrew.sizing.duty_tables import Bearing, Guide, ListedMove, Motor, Phase, Screw, plan_ramps
from ballscrew.sizing.keys import (
    ACCURACY,
    AXIS,
    DRIVE,
    ENVELOPE,
    FILTERS,
    LIFE,
    MAX_LENGTH_MM,
    MAX_LOAD_N,
    MAX_SPEED_M_S,
    MOTION,
    SHAFT,
    Grade,
    KeyProblem,
    KeyTable,
    MountingName,
    Names,
    key,
    number,
)
from ballscrew_checks.mechanics.motion import Move

RankBy = Literal["practical", "size", "life", "margin", "rigidity"]


class Duty(KeyTable):
    """The keys that every kind of duty has."""

    stroke_mm: float = number(AXIS, "Travel of the nut.", 0.1, MAX_LENGTH_MM, ..., 500)
    mounting: MountingName = key(AXIS, "How the bearings hold the two ends.", ..., "fixed-supported")
    span_mm: float = number(AXIS, "Longest free length of the shaft.", 10, MAX_LENGTH_MM, ..., 600)
    buckling_mounting: MountingName | None = key(
        AXIS, "The mounting for buckling, if it differs.", example="fixed-fixed"
    )
    buckling_span_mm: float | None = number(
        AXIS, "The span for buckling, if it differs.", 10, MAX_LENGTH_MM, example=550
    )
    shaft_length_mm: float | None = number(
        AXIS, "Overall length of the shaft; else estimated.", 10, MAX_LENGTH_MM, example=750
    )

    max_slenderness: float = number(SHAFT, "Greatest span over diameter.", 5, 1000, 85)
    max_sag_mm: float | None = number(
        SHAFT, "Greatest sag under the shaft's own weight; else 1/1000 of the span.", 1e-3, 100, example=0.5
    )
    pretension_n: float | None = number(
        SHAFT, "Tension in the cold shaft, between two fixed ends.", 0, MAX_LOAD_N, example=1800
    )
    pretension_k: float | None = number(SHAFT, "That tension as the warming that it takes up.", 0, 100, example=2)
    lead_compensation_k: float = number(
        SHAFT, "The warming for which a ground screw's lead is ordered short.", 0, 100, 0
    )

    life_h: float | None = number(
        LIFE,
        "Hours that the axis must run, its dwells included. Give this, life_km or life_cycles.",
        1,
        1e7,
        example=20000,
    )
    life_km: float | None = number(LIFE, "Distance that it must travel.", 1e-3, 1e7, example=5000)
    life_cycles: float | None = number(LIFE, "Round trips, or runs of the list of moves.", 1, 1e12, example=5000000)
    load_factor: float | None = number(LIFE, "Allowance for shock, 1 to 3.5; else set by speed.", 1, 10, example=1.5)
    static_safety_factor: float = number(LIFE, "Least static rating over greatest load.", 1, 100, 2.5)
    reliability_percent: float = number(LIFE, "Share of screws that must reach that life.", 90, 99.9, 90)
    hardness_hrc: float = number(LIFE, "Hardness of the raceways.", 10, 70, 58)
    temperature_c: float = number(LIFE, "Working temperature.", -60, 350, 20)
    preload_n: float | None = number(LIFE, "Preload of the nut.", 1e-3, MAX_LOAD_N, example=300)
    preload_percent: float | None = number(LIFE, "Preload as a share of the dynamic rating.", 0.5, 15, example=5)

    vendor: Names = key(FILTERS, "Only this vendor, or a list of vendors.", (), "THK")
    series: Names = key(FILTERS, "Only this series, or a list of series.", (), "BNF")
    process: Literal["ground", "rolled", "peeled"] | None = key(FILTERS, "How the thread is made.", example="rolled")
    include_discontinued: bool = key(FILTERS, "Also those that a newer edition has dropped.", False, strict=True)
    rank_by: RankBy = key(FILTERS, "The order of the screws that pass.", "practical")

    min_diameter_mm: float | None = number(ENVELOPE, "Least nominal diameter.", 1, 300, example=12)
    max_diameter_mm: float | None = number(ENVELOPE, "Greatest nominal diameter.", 1, 300, example=32)
    min_lead_mm: float | None = number(ENVELOPE, "Least lead.", 0.25, 300, example=5)
    max_lead_mm: float | None = number(ENVELOPE, "Greatest lead.", 0.25, 300, example=20)
    max_nut_diameter_mm: float | None = number(ENVELOPE, "Room for the nut's body.", 3, 2000, example=50)
    max_nut_length_mm: float | None = number(ENVELOPE, "Room for the nut's length.", 3, 2000, example=100)
    max_flange_diameter_mm: float | None = number(ENVELOPE, "Room for the flange.", 3, 2000, example=80)

    backlash_mm: float | None = number(ACCURACY, "Greatest lost motion on reversing.", 0, 2, example=0.1)
    positioning_accuracy_mm: float | None = number(ACCURACY, "Greatest error over the stroke, ±.", 1e-4, 20, None, 0.2)
    accuracy_grade: Grade | None = key(
        ACCURACY, "Coarsest grade allowed; else the coarsest that will do.", example="C7"
    )
    approach: Literal["one-way", "both-ways"] = key(
        ACCURACY, "Whether positions are approached from both sides, so that backlash adds to the error.", "one-way"
    )
    temperature_rise_k: float = number(ACCURACY, "How much the shaft warms up.", 0, 100, 5)
    pitching_arcsec: float = number(ACCURACY, "How far the table tilts as it runs.", 0, 3600, 0)
    pitching_offset_mm: float = number(ACCURACY, "From the screw to the point that must be accurate.", 0, 1e4, 0)
    min_rigidity_n_per_um: float | None = number(ACCURACY, "Least axial rigidity.", 0.1, 1e4, example=40)
    max_deflection_um: float | None = number(ACCURACY, "Greatest deflection under peak load.", 0.1, 1e4, example=25)
    support_rigidity_n_per_um: float | None = number(
        ACCURACY, "Rigidity of your own bearing; else the support unit's.", 1, 1e5, example=200
    )
    housing_rigidity_n_per_um: float | None = number(
        ACCURACY, "Rigidity of the brackets; else taken as rigid.", 1, 1e5, example=800
    )

    efficiency: float = number(DRIVE, "Efficiency of the screw.", 0.3, 1, 0.9)
    friction_torque_nm: float = number(DRIVE, "Drag of the bearings and seals.", 0, 1000, 0)
    min_feed_mm: float | None = number(DRIVE, "Greatest travel per pulse.", 1e-6, 10, example=0.01)
    shaft_end_diameter_mm: float | None = number(
        DRIVE, "Diameter of the driven end; else the thread's root.", 1, 300, example=10
    )
    shaft_end_moment_nm: float = number(DRIVE, "Bending at the driven end, as from a belt.", 0, 1e5, 0)
    require_support_unit: bool = key(DRIVE, "Fail a screw that no catalog's support unit suits.", False, strict=True)

    motor: Motor = Field(default_factory=Motor)
    bearing: Bearing | None = None
    guide: Guide | None = None
    screw: Screw | None = None
    _ambiguous: dict[str, str] = PrivateAttr(default_factory=dict)

    @property
    def ambiguous(self) -> dict[str, str]:
        """By key, each number that was typed as thousands may be written: 20.000."""
        return self._ambiguous

    @property
    def notices(self) -> list[str]:
        """What may not have been meant."""
        return [
            f"{name} = {text} is read as {float(text):g}. If {text.replace('.', '')} is meant, leave out the point."
            for name, text in self.ambiguous.items()
        ]

    @model_validator(mode="after")
    def _agree(self) -> Self:
        self._need_one("life_h", "life_km", "life_cycles")
        self._exclude("pretension_n", "pretension_k")
        for name in ("pretension_n", "pretension_k"):
            if getattr(self, name) and self.mounting != "fixed-fixed":
                raise KeyProblem(name, f'needs mounting = "fixed-fixed", not "{self.mounting}"')
        for name in ("vendor", "series", "process") if self.screw else ():
            if getattr(self, name):
                raise KeyProblem(name, "filters the catalogs, but [screw] is checked in their place")
        self._order("stroke_mm", "shaft_length_mm")
        self._order("span_mm", "shaft_length_mm")
        self._order("buckling_span_mm", "shaft_length_mm")
        self._order("stroke_mm", "span_mm")
        self._order("min_diameter_mm", "max_diameter_mm")
        self._order("min_lead_mm", "max_lead_mm")
        self._exclude("preload_n", "preload_percent")
        self._exclude("bearing", "support_rigidity_n_per_um")
        if self.pitching_arcsec and "pitching_offset_mm" not in self.model_fields_set:
            raise KeyProblem("pitching_offset_mm", "is missing, and goes with pitching_arcsec")
        return self


class MovingDuty(Duty):
    """A mass on guides. Out is up."""

    orientation: Literal["horizontal", "vertical", "inclined"] = key(MOTION, "How the axis lies.", ..., "horizontal")
    incline_deg: float | None = number(MOTION, "Slope of an inclined axis, from the horizontal.", 0, 90, example=30)
    mass_kg: float = number(MOTION, "Moving mass. In a load spectrum it gives the inertia.", 1e-3, 1e6, ..., 40)
    rest_mass_kg: float | None = number(MOTION, "The mass at rest, if it differs.", 0, 1e6, example=30)
    friction_coefficient: float = number(
        MOTION, "Friction of the guides: 0.003 rolling, about 0.1 sliding.", 0, 1, 0.003
    )
    guide_resistance_n: float = number(MOTION, "Drag of the unloaded guides.", 0, MAX_LOAD_N, 0)

    @model_validator(mode="after")
    def _lies_one_way(self) -> Self:
        if self.orientation == "inclined":
            self._need("incline_deg", "an inclined axis needs it")
        elif self.incline_deg is not None:
            raise KeyProblem("incline_deg", f'needs orientation = "inclined", not "{self.orientation}"')
        return self


class MotionDuty(MovingDuty):
    """Out and back, with a rest at each end."""

    max_speed_m_s: float = number(MOTION, "Greatest feed speed.", 1e-6, MAX_SPEED_M_S, ..., 0.4)
    accel_time_s: float | None = number(
        MOTION, "Time from rest to that speed. Give this or accel_m_s2.", 1e-3, 60, example=0.1
    )
    accel_m_s2: float | None = number(MOTION, "Acceleration.", 1e-4, 300, example=4)
    decel_time_s: float | None = number(MOTION, "Time from that speed to rest, if it differs.", 1e-3, 60, example=0.1)
    decel_m_s2: float | None = number(MOTION, "Deceleration, if it differs.", 1e-4, 300, example=4)
    round_trips_per_min: float | None = number(
        MOTION, "Trips out and back. Give this or dwell_s.", 1e-5, 1e4, example=10
    )
    dwell_s: float | None = number(MOTION, "Rest at each end of the stroke.", 0, 1e6, example=1.5)
    external_force_n: float = number(MOTION, "A working force; negative if it helps.", -MAX_LOAD_N, MAX_LOAD_N, 0)
    external_force_acts: Literal["both-strokes", "outward", "return", "constant"] = key(
        MOTION, "Which strokes it resists. A constant force pushes back, or down, even at rest.", "both-strokes"
    )

    @property
    def move(self) -> Move:
        return plan_ramps(self.stroke_mm, self.max_speed_m_s, self)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        self._need_one("accel_time_s", "accel_m_s2")
        self._exclude("decel_time_s", "decel_m_s2")
        self._exclude("round_trips_per_min", "dwell_s")
        if self.dwell_s is None:
            self._need("round_trips_per_min", "so is dwell_s: give one of the two")
        most = 30 / self.move.time_s
        if self.round_trips_per_min is not None and self.round_trips_per_min > most * (1 + 1e-9):
            raise KeyProblem(
                "round_trips_per_min",
                f"{self.round_trips_per_min:g} is impossible: with this stroke_mm, max_speed_m_s and accel_time_s "
                f"a round trip takes {2 * self.move.time_s:.3g} s, which allows {most:.3g} a minute",
            )
        return self


class MovesDuty(MovingDuty):
    """A list of moves, run over and over. Without `stroke_mm`, the stroke is the stretch that they cover."""

    move: tuple[ListedMove, ...] = Field(min_length=1, max_length=200)
    constant_force_n: float = number(
        MOTION,
        "With moves: a force that pushes back, or down, even at rest. A counterweight is negative.",
        -MAX_LOAD_N,
        MAX_LOAD_N,
        0,
    )

    @property
    def notices(self) -> list[str]:
        offset = sum(move.distance_mm for move in self.move)
        unclosed = f"The moves end {abs(offset):g} mm from where they start: the way back is not counted."
        return [*super().notices, *[unclosed] * (abs(offset) > 1e-6)]

    @model_validator(mode="before")
    @classmethod
    def _with_stroke(cls, data: Any) -> Any:
        if not isinstance(data, Mapping) or "stroke_mm" in data:
            return data
        try:
            reach = _reach_mm([float(move["distance_mm"]) for move in data["move"]])
        except (KeyError, TypeError, ValueError, OverflowError):
            # The move's own check then names the fault.
            reach = 0
        return {**data, "stroke_mm": min(reach, MAX_LENGTH_MM) if reach >= 0.1 else 0.1}

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        reach = _reach_mm([move.distance_mm for move in self.move])
        if reach > self.stroke_mm + 1e-6:
            raise KeyProblem("stroke_mm", f"{self.stroke_mm:g} is less than the {reach:g} mm that the moves cover")
        return self


def _reach_mm(distances_mm: list[float]) -> float:
    positions = list(accumulate(distances_mm, initial=0.0))
    return round(max(positions) - min(positions), 6)


class SpectrumDuty(Duty):
    """Loads and speeds as shares of the time."""

    phase: tuple[Phase, ...] = Field(min_length=1)
    mass_kg: float | None = number(MOTION, "Moving mass.", 1e-3, 1e6)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        total = sum(phase.time_percent for phase in self.phase)
        # Three thirds typed as 33.3 are meant as a whole.
        if abs(total - 100) > 0.5:
            raise KeyProblem("phase.time_percent", f"adds up to {total:g}, not 100; a rest is a phase at speed 0")
        moving = [phase for phase in self.phase if phase.speed_m_s * phase.time_percent > 1e-9]
        if not moving:
            raise KeyProblem("phase.speed_m_s", "is 0 all the time")
        if all(abs(phase.load_n) < 1e-3 for phase in moving):
            raise KeyProblem("phase.load_n", "is 0 in every phase that moves")
        if self.life_cycles is not None:
            raise KeyProblem("life_cycles", "needs a cycle, and a load spectrum has none: give life_h or life_km")
        if self.motor.inertia_kg_m2 is not None:
            self._need("mass_kg", "the inertia ratio to motor.inertia_kg_m2 needs it")
        if self.guide is not None and self.guide.block_load_n is None:
            self._need("mass_kg", "the guide carries it")
        return self
