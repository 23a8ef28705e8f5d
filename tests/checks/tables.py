"""Small sound tables for the rules to be tried on. The figures are from the shipped catalogs."""

import math
import re

import pandas as pd
import pytest

from ballscrew_checks.fields import NEWTONS_PER_KGF as KGF
from ballscrew_checks.validate import check_catalog

# Diameter, lead, ball, turns, Ca, C0a (kgf) and rigidity (kgf/µm).
NUTS = (
    (16, 5, 3.175, 4, 1380, 3052, 32),
    (20, 5, 3.175, 4, 1551, 3875, 39),
    (25, 5, 3.175, 4, 1724, 4904, 45),
    (25, 10, 4.762, 4, 2954, 7295, 50),
    (32, 5, 3.175, 4, 1922, 6343, 54),
    (32, 10, 6.35, 4, 4805, 12208, 61),
    (40, 8, 4.762, 4, 3712, 11947, 70),
    (40, 10, 6.35, 4, 5399, 15500, 73),
    (63, 10, 6.35, 4, 6719, 25358, 99),
)
# Size, rail width, block length, C, C0 (kN), roll and pitch moments (kN·m).
GUIDES = (
    (15, 15, 60.5, 11.38, 16.97, 0.12, 0.10),
    (20, 20, 76.7, 17.75, 27.76, 0.27, 0.20),
    (25, 23, 84, 26.48, 36.49, 0.42, 0.33),
    (30, 28, 98.4, 38.74, 52.19, 0.66, 0.53),
    (35, 34, 112.4, 49.52, 69.16, 1.16, 0.81),
    (45, 45, 137.4, 77.57, 102.71, 1.98, 1.55),
)
# Up to (mm), ±E and e (µm) in grade C5.
ACCURACY = ((100, 18, 18), (200, 20, 18), (315, 23, 18), (400, 25, 20), (500, 27, 20), (630, 30, 23))


def nuts(series="S", **common):
    return [
        {
            "model": f"{series}{diameter}{lead:02}-{turns}",
            "series": series,
            "process": "ground",
            "nominal_diameter_mm": diameter,
            "shaft_diameter_mm": diameter,
            "lead_mm": lead,
            "code_lead_mm": lead,
            "ball_diameter_mm": ball,
            "circuits": f"1×{turns}",
            "loaded_turns": turns,
            "code_turns": turns,
            "dynamic_load_n": dynamic * KGF,
            "static_load_n": static * KGF,
            "rigidity_n_per_um": rigidity * KGF,
        }
        | common
        for diameter, lead, ball, turns, dynamic, static, rigidity in NUTS
    ]


def guides():
    return [
        {
            "model": f"G{size}C",
            "series": "G",
            "size_mm": size,
            "rail_width_mm": rail,
            "block_length_mm": length,
            "dynamic_load_n": dynamic * 1000,
            "static_load_n": static * 1000,
            "roll_moment_nm": roll * 1000,
            "pitch_moment_nm": pitch * 1000,
        }
        for size, rail, length, dynamic, static, roll, pitch in GUIDES
    ]


def accuracy():
    starts = (0, *(band[0] for band in ACCURACY))
    return [
        {"grade": "C5", "length_over_mm": over, "length_up_to_mm": end, "travel_error_um": error, "fluctuation_um": e}
        for over, (end, error, e) in zip(starts, ACCURACY, strict=False)
    ]


def changed(rows, which, **values):
    """`which` is a model or an index."""
    return [row | values if which in (index, row.get("model")) else row for index, row in enumerate(rows)]


def scaled(rows, factor, *names):
    return [row | {name: row[name] * factor for name in names} for row in rows]


def frame(rows, catalog="a", vendor="V"):
    return pd.DataFrame(
        {"row_id": f"{catalog}/{row.get('model', '')}/{index}", "catalog_id": catalog, "vendor": vendor}
        | {"table_id": f"{catalog}/{row.get('series')}/{row.get('process')}"}
        | row
        for index, row in enumerate(rows)
    )


def check(rows, kind="ball_screws"):
    return check_catalog({kind: frame(rows)})


def summary(findings):
    """(rule, model or index, field) of each finding; the place is None for a table."""
    return [(found.rule, found.row_id and re.search(r"/([^/]+)", found.row_id)[1], found.field) for found in findings]


def points_to(finding, right):
    """Whether it offers the right value, or else shows a range with the right value in its middle."""
    if isinstance(right, str | None):
        return (finding.expected_value, finding.expected_low) == (right, None)
    if finding.expected_value is not None:
        return finding.expected_value == pytest.approx(right, rel=0.002)
    return math.sqrt(finding.expected_low * finding.expected_high) == pytest.approx(right, rel=0.1)
