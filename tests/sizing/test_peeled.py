"""Peeled screws lie between rolled and ground ones."""

import pytest

from ballscrew import size
from ballscrew.order_scheme import fill_scheme
from tests.sizing.axis import MOTION, assumed, one, screw


@pytest.fixture
def db(database):
    return database([screw(process.upper(), process=process) for process in ("ground", "peeled", "rolled")])


def test_a_duty_may_ask_for_peeled_screws(db):
    assert [each.model for each in size(MOTION | {"process": "peeled"}, db).candidates] == ["PEELED"]


def test_they_rank_between_the_others(db):
    assert [each.model for each in size(MOTION | {"accuracy_grade": "C7"}, db).passing] == [
        "ROLLED",
        "PEELED",
        "GROUND",
    ]


def test_they_are_made_in_c5_and_no_finer(db):
    failed = [one(MOTION | {"accuracy_grade": grade}, db, "PEELED").failed for grade in ("C5", "C3")]
    assert ["accuracy_grade" in each for each in failed] == [False, True]


def test_their_lead_is_not_compensated(db):
    duty = MOTION | {"temperature_rise_k": 3, "lead_compensation_k": 3, "accuracy_grade": "C5"}
    assert assumed(one(duty, db, "PEELED"), "not compensated")


def test_a_scheme_with_no_symbol_for_the_process_gives_no_order_code():
    schemes = ("A{process|ground=G,rolled=F}", "A{process|peeled=W}", "A{process|ground=G,*=}")
    assert [fill_scheme(scheme, {"process": "peeled"}) for scheme in schemes] == [None, "AW", "A"]
