"""How the figures of one guide, bushing or support unit go together, whoever makes it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ballscrew_checks.evidence.nuts import DYNAMIC, RIGIDITY, STATIC
from ballscrew_checks.kinds import LINEAR_BEARINGS, LINEAR_GUIDES, SUPPORT_UNITS

PART_KINDS = (LINEAR_GUIDES, SUPPORT_UNITS, LINEAR_BEARINGS)
DYNAMIC_100_KM, PERMISSIBLE = "dynamic_load_100km_n", "permissible_load_n"
MOMENTS = ROLL, PITCH, YAW = "roll_moment_nm", "pitch_moment_nm", "yaw_moment_nm"
MASSES = BLOCK_MASS, RAIL_MASS, MASS = "block_mass_kg", "rail_mass_kg_per_m", "mass_kg"
SIZE, HEIGHT, BLOCK_WIDTH, BLOCK_LENGTH = "size_mm", "height_mm", "block_width_mm", "block_length_mm"
RAIL_WIDTH, RAIL_HEIGHT, RAIL_PITCH = "rail_width_mm", "rail_height_mm", "rail_pitch_mm"
BORE, OUTER, LENGTH, WIDTH, BALL_ROWS = "bore_mm", "outer_diameter_mm", "length_mm", "width_mm", "ball_rows"
SMALLEST_SCREW, LARGEST_SCREW = "min_screw_diameter_mm", "max_screw_diameter_mm"

_LM_BUILDS = ("bare", "flanged", "housed")

Span = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Law:
    """A field is a factor times the product of other fields, each to a power, all in their declared units."""

    of: str
    per: Mapping[str, float]
    factors: Span
    """The least and greatest factor of any design."""
    spread: float
    """How far the factor of one size departs from those of its neighbours in a series: a standard deviation."""
    between_builds: float | None = None
    """The same among short and long, or narrow and flanged, parts of a series. None where they differ as designs do."""
    unless: str | None = None
    """Where this field is printed, a closer law takes over."""
    builds: Mapping[str, Span] = field(default_factory=dict)
    """Narrower factors, for rows whose build is known."""

    @cached_property
    def powers(self) -> dict[str, float]:
        return {self.of: 1} | {name: -power for name, power in self.per.items()}

    def log_factor(self, logs: Mapping[str, float]) -> float:
        return sum(power * logs[name] for name, power in self.powers.items())

    def log_span(self, build: str | None) -> Span:
        low, high = self.builds.get(build or "", self.factors)
        return math.log(low), math.log(high)


def laws_for(kind_name: str, logs: Mapping[str, float]) -> Iterator[Law]:
    """The laws that have all their fields among `logs`."""
    return (law for law in LAWS[kind_name] if law.powers.keys() <= logs.keys() and law.unless not in logs)


# The factors are the range of 1,700 rows of THK, HIWIN, SKF, MISUMI, FLI and THZK, widened by a tenth to a half where
# designs are known that those lack. They take in miniature, wide, roller and long guides; drawn-cup, self-aligning,
# flanged and housed bushings, up to four in a housing; and supports with radial or thrust bearings. Each spread is
# near the scatter within those series.
LAWS: dict[str, tuple[Law, ...]] = {
    "linear_guides": (
        Law(STATIC, {DYNAMIC: 1}, (0.9, 2.9), 0.04, 0.12),
        Law(STATIC, {SIZE: 2}, (15, 210), 0.12),
        Law(DYNAMIC, {SIZE: 1.9}, (15, 150), 0.1),
        Law(STATIC, {SIZE: 1.2, BLOCK_LENGTH: 1}, (2.5, 22), 0.1, 0.16),
        Law(DYNAMIC, {SIZE: 1.3, BLOCK_LENGTH: 0.7}, (5.5, 40), 0.08, 0.11),
        # A moment is C0 times a lever arm: half the rail's width in roll, and a tenth of the block's length otherwise.
        Law(ROLL, {STATIC: 1, RAIL_WIDTH: 1}, (2.9e-4, 9e-4), 0.035, 0.04),
        Law(ROLL, {STATIC: 1, SIZE: 1}, (2.8e-4, 1.55e-3), 0.05, 0.06, unless=RAIL_WIDTH),
        Law(ROLL, {SIZE: 3}, (0.008, 0.13), 0.15, unless=STATIC),
        Law(PITCH, {STATIC: 1, BLOCK_LENGTH: 1}, (5e-5, 1.9e-4), 0.055, 0.13),
        Law(YAW, {STATIC: 1, BLOCK_LENGTH: 1}, (3e-5, 1.9e-4), 0.055, 0.13),
        # C0 itself says how long the loaded part of the block is.
        Law(PITCH, {STATIC: 1.6, SIZE: -0.3}, (2e-5, 9.5e-5), 0.08, 0.12, unless=BLOCK_LENGTH),
        Law(YAW, {STATIC: 1.6, SIZE: -0.3}, (1.3e-5, 9.5e-5), 0.08, 0.12, unless=BLOCK_LENGTH),
        Law(PITCH, {SIZE: 3}, (0.0035, 0.17), 0.2, unless=STATIC),
        Law(YAW, {SIZE: 3}, (0.0025, 0.17), 0.2, unless=STATIC),
        Law(YAW, {PITCH: 1}, (0.48, 1.3), 0.02, 0.03),
        # The size of a wide guide is its height, or half the width of its rail.
        Law(HEIGHT, {SIZE: 1}, (0.85, 2), 0.055, 0.1),
        Law(BLOCK_WIDTH, {SIZE: 0.9}, (2.1, 6.8), 0.05),
        Law(BLOCK_LENGTH, {SIZE: 0.9}, (2.5, 15), 0.05),
        Law(RAIL_WIDTH, {SIZE: 1}, (0.7, 3), 0.05, 0.05),
        Law(RAIL_HEIGHT, {SIZE: 1}, (0.42, 1.2), 0.05, 0.05),
        Law(RAIL_PITCH, {SIZE: 0.7}, (2.4, 10), 0.1, 0.1),
        Law(BLOCK_WIDTH, {RAIL_WIDTH: 1}, (1.35, 3.8), 0.06),
        Law(RAIL_HEIGHT, {HEIGHT: 1}, (0.42, 0.78), 0.04, 0.09),
        # Solid steel would give 7.85e-6 for a block and 7.85e-3 for a rail. The lightest blocks are of aluminium.
        Law(BLOCK_MASS, {BLOCK_WIDTH: 1, HEIGHT: 1, BLOCK_LENGTH: 1}, (1.4e-6, 5.5e-6), 0.075, 0.12),
        Law(BLOCK_MASS, {SIZE: 2.7}, (2.5e-5, 3.2e-4), 0.14),
        Law(BLOCK_MASS, {STATIC: 0.8, SIZE: 1}, (1.8e-6, 1.3e-5), 0.15, unless=BLOCK_LENGTH),
        Law(RAIL_MASS, {RAIL_WIDTH: 1, RAIL_HEIGHT: 1}, (5.2e-3, 8.4e-3), 0.03, 0.03),
        Law(RAIL_MASS, {SIZE: 1.8}, (5e-3, 2.6e-2), 0.07, 0.07),
    ),
    "linear_bearings": (
        Law(STATIC, {DYNAMIC: 1.1}, (0.21, 1.6), 0.045, 0.14, builds=dict.fromkeys(_LM_BUILDS, (0.55, 1.3))),
        Law(DYNAMIC, {BORE: 1.5}, (4.5, 95), 0.17, builds=dict.fromkeys(_LM_BUILDS, (5.5, 32))),
        Law(STATIC, {BORE: 1.6}, (5, 68), 0.18, builds=dict.fromkeys(_LM_BUILDS, (5.3, 36))),
        Law(STATIC, {BORE: 0.8, LENGTH: 1}, (0.9, 10), 0.15, builds=dict.fromkeys(_LM_BUILDS, (1.1, 6))),
        Law(OUTER, {BORE: 0.9}, (1.7, 3), 0.045, 0.05),
        Law(LENGTH, {BORE: 0.8}, (2.4, 14), 0.07),
        Law(WIDTH, {BORE: 0.75}, (3.5, 16.5), 0.05, 0.06),
        Law(HEIGHT, {BORE: 0.8}, (2.9, 6.6), 0.045, 0.08),
        Law(BALL_ROWS, {BORE: 0.2}, (1.6, 5.5), 0.09),
        # The cube over the bore stands for the area of the wall. A plastic cage weighs a third of a steel one.
        Law(
            MASS,
            {OUTER: 3, BORE: -1.1, LENGTH: 1},
            (4.5e-7, 9e-6),
            0.08,
            unless=HEIGHT,
            builds={"bare": (1.1e-6, 2.9e-6), "flanged": (1.9e-6, 6.5e-6)},
        ),
        Law(MASS, {WIDTH: 1, HEIGHT: 1, LENGTH: 1}, (7e-7, 4.5e-6), 0.055, 0.12, builds={"housed": (1.5e-6, 3e-6)}),
        Law(MASS, {WIDTH: 1.8, LENGTH: 1}, (1e-6, 7.5e-6), 0.08, unless=HEIGHT, builds={"housed": (2e-6, 6e-6)}),
        Law(MASS, {BORE: 2.4}, (1.3e-5, 1.7e-3), 0.17, builds={"bare": (1.8e-5, 3.2e-4), "flanged": (8e-5, 5e-4)}),
    ),
    "support_units": (
        # A fixed support's ratings may be radial or axial, and a thrust bearing's are three times a radial one's.
        Law(STATIC, {DYNAMIC: 1.15}, (0.1, 0.75), 0.06, builds={"floating": (0.1, 0.165)}),
        Law(DYNAMIC, {BORE: 1.5}, (45, 520), 0.24, builds={"floating": (60, 210)}),
        Law(STATIC, {BORE: 1.6}, (25, 560), 0.2, builds={"floating": (25, 75)}),
        Law(PERMISSIBLE, {DYNAMIC: 1}, (0.33, 2.4), 0.17),
        Law(PERMISSIBLE, {BORE: 1.4}, (55, 800), 0.18),
        # Thrust bearings of 60° are up to ten times as rigid as angular ones of 30°.
        Law(RIGIDITY, {BORE: 1}, (3.5, 75), 0.12),
        Law(RIGIDITY, {DYNAMIC: 0.65}, (0.15, 2), 0.14),
        Law(WIDTH, {BORE: 0.7}, (7, 20), 0.08),
        Law(HEIGHT, {BORE: 0.75}, (5.2, 13), 0.08),
        Law(LENGTH, {BORE: 0.6}, (2.7, 15), 0.13),
        Law(HEIGHT, {WIDTH: 1}, (0.5, 1.1), 0.06),
        Law(MASS, {WIDTH: 1, HEIGHT: 1, LENGTH: 1}, (1.8e-6, 7.5e-6), 0.07),
        Law(MASS, {BORE: 2}, (5e-4, 1.1e-2), 0.3, unless=HEIGHT),
        Law(SMALLEST_SCREW, {BORE: 0.95}, (0.68, 2.5), 0.12),
        Law(LARGEST_SCREW, {BORE: 0.9}, (1.4, 3.3), 0.12),
    ),
}
