"""The benchmark that fits the weights of evidence."""

from collections import Counter

import pytest

from ballscrew.extract.evidence import WEIGHTS
from benchmarks.disturbances import Column, Sample
from benchmarks.fitting.__main__ import choices_when_read, penalty, use_weights
from benchmarks.fitting.choices import WRONG_RATING, Option
from benchmarks.fitting.fit import fitted

SCREWS = Sample(
    (),
    (
        Column("", "Model", ("SFU1605-4", "SFU2005-4"), "model"),
        Column("", "Lead", ("5", "5"), "lead_mm"),
        Column("", "Ca (kN)", ("13.5", "15.2"), "dynamic_load_n"),
        Column("", "C0a (kN)", ("29.9", "38"), "static_load_n"),
        Column("", "Cr (kN)", ("11.2", "12.9"), None),
    ),
    "ball_screws",
)


def score(option, weights):
    return sum(strength * weights[name] for name, strength in option.strengths.items())


def test_weights_in_the_wrong_order_are_turned_but_keep_their_signs_and_an_unused_one_stays():
    choice = [Option({"helps": 1}, 0), Option({"misleads": 1}, 1)]
    weights = fitted([choice], {"helps": 0.2, "misleads": 0.5, "unused": 0.7}, pull=0.001)
    assert weights["helps"] - 1 > weights["misleads"] > 0
    assert weights["unused"] == 0.7


def test_a_strong_pull_keeps_the_weights_near_their_start():
    choice = [Option({"helps": 1}, 0), Option({}, 1)]
    assert fitted([choice], {"helps": -1}, pull=100)["helps"] == pytest.approx(-1, abs=0.05)


def test_the_vectors_rank_a_tables_options_as_reading_does():
    *_, columns = choices_when_read(SCREWS)
    assert max(columns, key=lambda option: score(option, WEIGHTS)).cost == 0
    assert WRONG_RATING in {option.cost for option in columns}


def test_other_weights_reach_the_reading_of_headings_that_were_met_before(read):
    table = "Model | Lead | Ca (kN) | C0a (kN) | Cr (kN)\nSFU1605-4 | 5 | 13.5 | 29.9 | 11.2"
    start = dict(WEIGHTS)
    assert read(table).tables["ball_screw_rows"][0]["dynamic_load_n"] == 13500
    try:
        use_weights({"symbol_is_a_rarer_one": 1})
        assert read(table).tables["ball_screw_rows"][0]["dynamic_load_n"] == 11200
    finally:
        use_weights(start)


def test_one_silently_wrong_row_outweighs_ten_unread_ones():
    assert penalty(Counter({"silently wrong": 1})) > penalty(Counter({"keyed unread": 10}))
