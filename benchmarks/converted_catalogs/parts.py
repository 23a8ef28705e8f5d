"""Series of made-up parts. Their figures are in the fields' own units, and grow with size as real ones do."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random

from ballscrew_checks.mechanics import contact

Figures = dict[str, float | str]


@dataclass(frozen=True)
class Part:
    model: str
    size: str
    figures: Figures


Pairs = Iterator[tuple[Part, Part]]
"""For each size, the usual part and a longer one that carries more."""

_SCREW_CODES = (
    "{series}{d}{lead:02}-{turns:g}",
    "{series} {d}{lead:02}-{turns:g}",
    "{series}{d:03}{lead:02}-{turns:g}",
    "{series}{d}-{lead}T{turns:g}",
    "{series} {d}x{lead}-{turns:g}",
    "{d}-{lead}T{turns:g}",
)
# Balls by diameter and lead.
_BALLS = {
    12: {4: 2.381, 5: 2.0},
    16: {4: 2.381, 5: 3.175, 10: 3.175},
    20: {4: 2.381, 5: 3.175, 10: 3.969, 20: 3.175},
    25: {5: 3.175, 6: 3.969, 10: 4.763},
    32: {5: 3.175, 8: 4.763, 10: 6.35, 20: 3.969},
    40: {5: 3.175, 10: 6.35, 20: 6.35},
    50: {10: 6.35, 20: 9.525},
    63: {10: 6.35, 20: 9.525},
    80: {10: 6.35, 20: 9.525},
}


def screws(series: str, habit: int, rng: Random) -> Pairs:
    strength, wall, end = rng.uniform(0.9, 1.25), rng.randint(5, 9), rng.randint(18, 30)
    code = _SCREW_CODES[habit % len(_SCREW_CODES)]
    has_tubes = "T" not in code and rng.random() < 0.3

    def part(d: int, lead: int, ball: float, turns: float) -> Part:
        track = contact.Track(round(d + 0.22 * ball, 1), lead, ball, turns)
        dynamic = strength * contact.dynamic_load_n(track) * rng.uniform(0.99, 1.01)
        nut, hole = round(1.1 * d + 2 * ball + wall), 4.5 if d < 16 else 5.5 if d < 25 else 9 if d < 50 else 11
        length = round(lead * (turns + 1) + end + d / 4)
        figures: Figures = {
            "shaft_diameter_mm": d,
            "nominal_diameter_mm": d,
            "lead_mm": lead,
            "ball_diameter_mm": ball,
            "ball_center_diameter_mm": track.ball_center_diameter_mm,
            "root_diameter_mm": round(track.ball_center_diameter_mm - 1.03 * ball, 1),
            "circuits": f"2.5×{turns / 2.5:g}" if has_tubes else ("{}", "1×{}")[habit % 2].format(turns),
            "dynamic_load_n": dynamic,
            "static_load_n": strength * contact.static_load_n(track) * rng.uniform(0.99, 1.01),
            "rigidity_n_per_um": contact.rigidity_n_per_um(track, 0.3 * dynamic),
            "nut_diameter_mm": nut,
            "flange_diameter_mm": round(nut + 3.6 * hole),
            "flange_thickness_mm": round(hole + 5),
            "nut_length_mm": length,
            "bolt_circle_mm": round(nut + 1.8 * hole),
            "flats": round(nut + 2 * hole + 2),
            "bolt_hole_mm": hole,
            "oil_hole": "M6" if d < 40 else "M8×1",
            "nut_mass_kg": 5.5e-6 * ((nut**2 - d**2) * length + 7.2 * hole * nut * (hole + 5)),
        }
        return Part(code.format(series=series, d=d, lead=lead, turns=turns), f"{d}×{lead}", figures)

    for d in list(_BALLS)[rng.randint(0, 2) : rng.randint(6, 9)]:
        for lead, ball in _BALLS[d].items():
            if rng.random() < 0.8:
                few, many = (2.5, 5) if has_tubes else rng.choice([(3, 4), (3, 5), (4, 6)])
                yield part(d, lead, ball, few), part(d, lead, ball, many)


def guides(series: str, habit: int, rng: Random) -> Pairs:
    strength, tall, wide = rng.uniform(0.8, 1.3), rng.uniform(1.3, 1.6), rng.choice([2.1, 2.8])
    code = ("{}{}{}A", "{} {}{}", "{}-{}-{}A", "{}{}{}")[habit % 4]

    def part(size: int, rail: int, pitch: int, bolt: int, stretch: float) -> Part:
        body, height, width = round(2.4 * size * stretch, 1), round(tall * size + 4), round(wide * size + 3)
        dynamic = 78 * strength * size**1.8 * stretch**0.7 * rng.uniform(0.96, 1.04)
        static = dynamic * (1.4 + size / 150) * stretch**0.3
        figures: Figures = {
            "size_mm": size,
            "height_mm": height,
            "clearance": round(size / 5 + 1.2, 1),
            "offset": (width - rail) / 2,
            "block_width_mm": width,
            "holes_across": round(0.76 * width),
            "holes_along": round(0.65 * body),
            "body_length": body,
            "block_length_mm": round(body + 0.7 * size + 9, 1),
            "thread": f"M{bolt}×{bolt + 2}",
            "rail_width_mm": rail,
            "rail_height_mm": round(1.6 * size + 4) / 2,
            "rail_pitch_mm": pitch,
            "counterbore": f"{bolt + 0.5:g}×{round(1.6 * bolt + 1)}×{round(1.4 * bolt)}",
            "dynamic_load_n": dynamic,
            "static_load_n": static,
            "roll_moment_nm": static * rail * 0.00048,
            "pitch_moment_nm": static * body * 0.00015,
            "yaw_moment_nm": static * body * 0.00015,
            "block_mass_kg": 4.6e-6 * width * height * body,
            "rail_mass_kg_per_m": 0.0066 * rail * (0.8 * size + 2),
        }
        return Part(code.format(series, size, "C" if stretch == 1 else "H"), str(size), figures)

    sizes = zip((15, 20, 25, 30, 35, 45, 55, 65), (15, 20, 23, 28, 34, 45, 53, 63), strict=True)
    holes = zip((60, 60, 60, 80, 80, 105, 120, 150), (4, 5, 6, 8, 8, 12, 14, 16), strict=True)
    for size, hole in list(zip(sizes, holes, strict=True))[: rng.randint(5, 8)]:
        yield part(*size, *hole, 1), part(*size, *hole, 1.32)


def bushings(series: str, habit: int, rng: Random) -> Pairs:
    strength, slender = rng.uniform(0.8, 1.3), rng.uniform(1.5, 1.8)
    code = ("{}{}{}", "{} {}{}", "{}-{}{}")[habit % 3]

    def part(bore: int, count: int) -> Part:
        outer, length = round(1.42 * bore + 4), round((slender * bore + 10) * count**0.93)
        dynamic = 17 * strength * bore**1.35 * count**0.67 * rng.uniform(0.93, 1.07)
        figures: Figures = {
            "ball_rows": 4 if bore < 16 else 5 if bore < 25 else 6,
            "bore_mm": bore,
            "tolerance": f"0/-{9 if bore < 20 else 10 if bore < 35 else 12}",
            "outer_diameter_mm": outer,
            "length_mm": length,
            "grooves_apart": round(1.44 * length) / 2,
            "groove_width": 1.1 if bore < 12 else 1.6 if bore < 25 else 2.1,
            "groove_diameter": round(0.955 * outer, 1),
            "dynamic_load_n": dynamic,
            "static_load_n": dynamic * (1.3 + bore / 80) * count**0.33,
            "mass_kg": 4e-6 * (outer**2 - bore**2) * length,
        }
        return Part(code.format(series, bore, "L" * (count - 1)), str(bore), figures)

    for bore in (5, 6, 8, 10, 12, 13, 16, 20, 25, 30, 35, 40, 50, 60)[rng.randint(0, 3) : rng.randint(10, 14)]:
        yield part(bore, 1), part(bore, 2)


def supports(series: str, habit: int, rng: Random) -> Pairs:
    strength = rng.uniform(0.85, 1.2)

    def part(bore: int, bearing: int, pairs: int) -> Part:
        width, height, length = round(3 * bore + 28), round(2.3 * bore + 16), round((bore + 14) * pairs**0.5)
        dynamic = 330 * strength * bore**1.25 * pairs**0.7 * rng.uniform(0.95, 1.05)
        figures: Figures = {
            "bore_mm": bore,
            "length_mm": length,
            "width_mm": width,
            "height_mm": height,
            "centre_height": round(0.56 * height),
            "holes_across": round(0.78 * width),
            "bearing": f"{bearing}A",
            "dynamic_load_n": dynamic,
            "static_load_n": dynamic * (1.2 + bore / 50) * pairs**0.3,
            "mass_kg": 5.6e-6 * width * height * length,
        }
        return Part(f"{series}{' ' * (habit % 2)}{bore}{'D' * (pairs - 1)}", str(bore), figures)

    for bore, bearing in {10: 7000, 12: 7001, 15: 7002, 17: 7203, 20: 7204, 25: 7205, 30: 7206, 40: 7208}.items():
        yield part(bore, bearing, 1), part(bore, bearing, 2)


SERIES: dict[str, Callable[[str, int, Random], Pairs]] = {
    "ball_screws": screws,
    "linear_guides": guides,
    "linear_bearings": bushings,
    "support_units": supports,
}
"""Each takes the series' letters, and a number that picks the vendor's way of writing codes."""
