"""Faults of a tenth, which only a row's closest relatives can show."""

from itertools import product

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ballscrew_checks.evidence.precision import printed_steps
from ballscrew_checks.kinds import BALL_SCREWS
from ballscrew_checks.rules.rule import rows_of
from ballscrew_checks.validate import check_across
from tests.checks.tables import KGF, NUTS, changed, check, frame, nuts, scaled, summary

CA, C0A, K = "dynamic_load_n", "static_load_n", "rigidity_n_per_um"


def longer(rows):
    rows = [row | {"model": row["model"] + "L", "loaded_turns": 6, "code_turns": 6} for row in rows]
    return scaled(scaled(rows, 1.5, C0A, K), 1.5**0.86, CA)


def test_a_tenth_is_mostly_found_in_a_lone_series_and_never_in_another_place():
    rows, found = nuts(), []
    for index, name, factor in product(range(len(rows)), (CA, C0A), (0.9, 1.1)):
        places = [place[1:] for place in summary(check(changed(rows, index, **{name: rows[index][name] * factor})))]
        assert places in ([], [(rows[index]["model"], name)])
        found += places
    assert len(found) >= 30


@settings(max_examples=20)
@given(st.integers(0, 2 * len(NUTS) - 1), st.sampled_from([CA, C0A]), st.sampled_from([0.9, 1.1]))
def test_of_two_nuts_with_one_track_the_sound_one_is_never_blamed_alone(index, name, factor):
    rows = nuts() + longer(nuts())
    findings = check(changed(rows, index, **{name: rows[index][name] * factor}))
    assert (rows[index]["model"], name) in [place[1:] for place in summary(findings)]
    offers = [found.expected_value for found in findings if found.expected_value]
    assert offers == pytest.approx([rows[index][name]] * len(offers), rel=0.003)


@pytest.mark.parametrize("factor", [0.92, 0.96])
def test_a_nut_with_fewer_balls_moves_all_three_figures_and_is_sound(factor):
    row = nuts()[2]
    other = {C0A: row[C0A] * factor, CA: row[CA] * factor**0.75, K: row[K] * factor**0.7}
    assert check(changed(nuts(), 2, **other)) == []


def test_a_column_shows_how_exact_its_round_figures_are():
    def step(*values):
        rows = rows_of(pd.DataFrame({"table_id": "t", CA: values}), BALL_SCREWS)
        return printed_steps(rows, CA)[rows[0]]

    assert step(300.0, 287.0, 412.0, 533.0) == pytest.approx(1)
    assert step(300.0, 290.0, 410.0, 530.0) == pytest.approx(10)


def test_a_reseller_is_held_to_the_makers_figures_but_offered_none():
    reseller = frame(changed(nuts("R"), 2, **{CA: 1900 * KGF}), "b", "Reseller")
    (finding,) = check_across({"ball_screws": pd.concat([frame(nuts()), reseller])})
    assert (finding.rule, finding.row_id, finding.expected_value) == ("equivalents_agree", "b/R2505-4/2", None)
    assert finding.expected_low < 1724 * KGF < finding.expected_high


def stock(model="K1205"):
    return [
        {"order_code": f"{model}-{length}", "model": model, "clearance_class": "G2", "axial_clearance_mm": 0.02}
        | {"shaft_length_mm": length, "code_length_mm": length, "stroke_mm": length - 130}
        for length in (180, 230, 280, 330)
    ]


@pytest.mark.parametrize(
    ("values", "rule", "expected"),
    [
        ({"stroke_mm": 160}, "stroke_follows_length", 150),
        ({"axial_clearance_mm": 0.2}, "class_has_one_clearance", 0.02),
    ],
)
def test_a_stock_item_follows_the_other_lengths_of_its_model(values, rule, expected):
    assert check(stock(), "stock_items") == []
    (finding,) = check(changed(stock(), 2, **values), "stock_items")
    assert (finding.rule, finding.field, finding.expected_value) == (rule, *values, expected)


def test_an_option_adds_one_length_to_the_nuts_of_a_size():
    rows = [
        {"model": f"N2505-{turns}", "option": "WW", "plain_nut_length_mm": plain, "nut_length_mm": plain + 10}
        for turns, plain in ((3, 50), (4, 55), (6, 70))
    ]
    assert check(rows, "nut_options") == []
    (finding,) = check(changed(rows, 1, nut_length_mm=56), "nut_options")
    assert (finding.rule, finding.expected_value) == ("option_adds_one_length", 65)
    tied = check(changed(rows, 1, nut_length_mm=56)[:2], "nut_options")
    assert [(found.diagnosis, found.expected_value) for found in tied] == [("neighbour at fault", None)] * 2


def test_supports_with_one_bearing_have_its_bore_and_one_rating():
    rows = [{"model": f"{each}12", "side": "fixed", "bearing": "7001A", "bore_mm": 12, CA: 6660} for each in "BEF"]
    assert check(rows, "support_units") == []
    (rating,) = check(changed(rows, 0, **{CA: 6060}), "support_units")
    assert (rating.rule, rating.expected_value) == ("same_bearing", 6660)
    (bore,) = check(changed(rows, 0, bore_mm=17), "support_units")
    assert (bore.rule, bore.expected_value) == ("bearing_fits_bore", 12)
