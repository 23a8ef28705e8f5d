"""The benchmark of converted catalogs tells right from wrong, and its truth is what its tables print."""

from random import Random

import pytest

from benchmarks.converted_catalogs.pages import LAYOUTS
from benchmarks.converted_catalogs.parts import SERIES
from benchmarks.converted_catalogs.scoring import judge
from benchmarks.converted_catalogs.tables import Row, Vendor

PRINTED = {"dynamic_load_n": 9000.0, "static_load_n": 17000.0, "nut_length_mm": 40.0}
ROW = Row("ball_screws", "KT", "KT 16x5-3", PRINTED, {"nominal_diameter_mm": 16})
PRODUCT = {"kind": "ball_screws", "series": "KT", "model": "KT16×5-3", "status": "ok", **PRINTED}


@pytest.mark.parametrize(
    ("change", "outcomes"),
    [
        ({}, ["right"]),
        ({"nut_length_mm": None, "nominal_diameter_mm": 16.0}, ["right"]),
        ({"static_load_n": None}, ["unread"]),
        ({"nut_length_mm": 41.0}, ["silently wrong"]),
        ({"nut_length_mm": 41.0, "status": "warning"}, ["flagged"]),
        ({"nut_diameter_mm": 40.0}, ["silently wrong"]),
        ({"kind": "support_units"}, ["silently wrong"]),
        ({"model": "KT16×5-31"}, ["stray", "unread"]),
    ],
)
def test_a_product_is_judged_by_every_value_that_it_publishes(change, outcomes):
    verdicts = judge([ROW], [PRODUCT | change], {"ball_screws": set(PRINTED)})
    assert [verdict.outcome for verdict in verdicts] == outcomes


@pytest.mark.parametrize("kind", SERIES)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_truth_has_each_model_once_with_the_ratings_of_its_cells(kind, layout):
    for seed, language in enumerate(["ru", "zh", "en"] * 3):
        vendor = Vendor(language, LAYOUTS[layout], Random(f"{kind} {layout} {seed}"))
        columns = vendor.columns(kind)
        rows = vendor.series(kind, "KT", columns)
        source = "".join(vendor.pages(rows, columns))
        newtons = {"N": 1, "kN": 1000, "kgf": 9.80665, "daN": 10}[vendor.load]
        assert len({row.model for row in vendor.rows}) == len(vendor.rows) > 0
        for part, truth in zip((part for row in rows for part in row), vendor.rows, strict=True):
            cell = part.figures["static_load_n"]
            number = float(cell.replace(vendor.thousands, "").replace(vendor.point, "."))
            assert truth.model in source and cell in source
            assert number * newtons == pytest.approx(truth.printed["static_load_n"])
