import math
from dataclasses import replace

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandera.errors import SchemaError

from ballscrew_checks import registry, schemas, validate
from ballscrew_checks.evidence.digits import same_but_for_rounding, transpositions
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.mechanics import contact
from tests.checks.tables import KGF, accuracy, changed, check, frame, guides, nuts

SOUND = {"ball_screws": nuts() + nuts("D", preloaded=True), "linear_guides": guides(), "lead_accuracy": accuracy()}
NUMBERS = st.none() | st.sampled_from([0.0, -1.0, 1e-9, 1e12, math.inf]) | st.floats(0.1, 1e5)


@settings(max_examples=30)
@given(st.data())
def test_any_numbers_give_findings_rather_than_a_crash_and_one_for_each_value(data):
    kind = data.draw(st.sampled_from(list(SOUND)))
    names = st.sampled_from([field.name for field in KINDS[kind].fields if field.type == "DOUBLE"])
    rows = SOUND[kind]
    for index in range(3):
        rows = changed(rows, index, **data.draw(st.dictionaries(names, NUMBERS, max_size=8)))
    keys = [(found.row_id or found.table_id, name) for found in check(rows, kind) for name in found.field.split(",")]
    assert len(keys) == len(set(keys))
    assert isinstance(validate.check_across({kind: pd.concat([frame(rows), frame(SOUND[kind], "b")])}), list)


def test_the_order_of_rows_does_not_change_the_flags():
    table = frame(changed(SOUND["ball_screws"], "S2505-4", dynamic_load_n=25000))
    forwards, backwards = (validate.check_catalog({"ball_screws": rows}) for rows in (table, table[::-1]))
    assert forwards
    assert set(forwards) == set(backwards)


def test_checking_leaves_the_frame_as_printed():
    table = frame(changed(nuts(), 0, lead_mm=10))
    printed = table.copy()
    assert validate.check_catalog({"ball_screws": table, "weights": pd.DataFrame()})
    pd.testing.assert_frame_equal(table, printed)


def test_a_rule_that_crashes_does_not_pass_for_a_clean_catalog(monkeypatch):
    broken = replace(registry.CATALOG_RULES[0], find=lambda rows, kind: [1 / 0])
    monkeypatch.setattr(schemas, "CATALOG_RULES", [broken])
    with pytest.raises(SchemaError, match="ZeroDivisionError"):
        check(nuts())


def test_the_rules_fill_exactly_the_described_groups():
    assert {rule.group for rule in registry.RULES.values()} == set(registry.GROUPS)


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [(17400, 17500, True), (6760 * KGF, 6763 * KGF, True), (3712 * KGF, 3721 * KGF, False), (300, 340, False)],
)
def test_rounding_is_judged_on_the_printed_digits(first, second, same):
    assert same_but_for_rounding(first, second) == same


def test_digits_are_exchanged_in_the_printed_unit():
    assert [round(value / KGF) for value in transpositions(3571 * KGF)] == [5371, 3751, 3517]


@given(st.floats(8, 120), st.floats(0.1, 2), st.floats(0.03, 0.25), st.floats(1, 8))
def test_the_model_scales_as_contact_mechanics_requires(diameter, lead_share, ball_share, turns):
    track = contact.Track(diameter, diameter * lead_share, diameter * ball_share, turns)
    doubled = contact.Track(2 * diameter, 2 * track.lead_mm, 2 * track.ball_diameter_mm, turns)
    assert contact.static_load_n(doubled) == pytest.approx(4 * contact.static_load_n(track))
    assert contact.dynamic_load_n(doubled) == pytest.approx(2**1.8 * contact.dynamic_load_n(track))
    assert contact.rigidity_n_per_um(track, 8000) == pytest.approx(2 * contact.rigidity_n_per_um(track, 1000))
