"""Vetoes and overrides decide, and weights rank."""

import gc
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ballscrew import extract
from ballscrew.extract.catalog import extract_catalog
from ballscrew.extract.evidence import WEIGHTS, Case, Criteria

BUSHINGS = "Model,dr,D,L,{},Co (N)\nQX8,8,15,24,270,410\nQX12,12,21,30,410,590\nQX20,20,32,42,860,1370\n"


@pytest.fixture
def criteria(monkeypatch):
    """They judge a dict, which says what each of them finds."""
    monkeypatch.setitem(WEIGHTS, "seen", 0.5)
    made = Criteria()

    @made.override
    def taught(subject):
        return "taught" in subject

    @made.veto
    def impossible(subject):
        return "impossible" in subject

    @made.override
    def stated(subject):
        return "stated" in subject

    @made.weighed
    def seen(subject):
        return subject.get("seen", 0)

    return made


@settings(derandomize=True, max_examples=50, deadline=None, suppress_health_check=["function_scoped_fixture"])
@given(strengths=st.lists(st.floats(-1e6, 1e6), min_size=4, max_size=4))
def test_no_score_changes_the_order_of_overrides_and_vetoes(criteria, strengths):
    rulings = ["taught", "stated", "none", "impossible"]
    ranks = [criteria.judge({ruling: 1, "seen": seen}).rank for ruling, seen in zip(rulings, strengths, strict=True)]
    assert ranks[0] > ranks[1] > ranks[2] > ranks[3]


def test_the_first_ruling_that_applies_decides(criteria):
    assert (
        str(criteria.judge({"taught": 1, "impossible": 1, "seen": 3}))
        == "settled by taught; otherwise 1.50 (seen +1.50)"
    )
    assert str(criteria.judge({"stated": 1, "impossible": 1, "seen": 3})) == "vetoed by impossible"


def test_a_choice_stands_if_it_is_settled_or_scores_above_nothing(criteria):
    assert criteria.judge({"seen": 1}).stands and criteria.judge({"stated": 1, "seen": -9}).stands
    assert not criteria.judge({}).stands
    assert not (criteria.judge({"seen": 9}) + Case(veto="impossible")).stands


def test_every_weight_belongs_to_a_piece_of_evidence(read):
    read("Model | Lead | Ca (kN) | C0a (kN)\nSFU1605-4 | 5 | 13.5 | 29.9")
    every = [each for each in gc.get_objects() if type(each) is Criteria]
    pieces = {piece.__name__ for each in every for piece in each.pieces if piece.__module__.startswith("ballscrew")}
    code = "".join(path.read_text(encoding="utf-8") for path in Path(extract.__file__).parent.rglob("*.py"))
    assert pieces.union(re.findall(r'Case\.of\("(\w+)"', code)) == WEIGHTS.keys()


def explained(tmp_path, table, sidecar=""):
    (tmp_path / "acme.csv").write_text(table, encoding="utf-8")
    (tmp_path / "acme.toml").write_text(sidecar, encoding="utf-8")
    [lines] = extract_catalog(tmp_path / "acme.csv", explain=True).evidence.values()
    return lines


def line_of(lines, start):
    return next(line for line in lines if line.startswith(start))


def test_a_stated_heading_counts_for_a_kind_about_as_much_as_a_worded_one(tmp_path):
    worded = explained(tmp_path, BUSHINGS.format("Dynamic load (N)"))
    stated = explained(tmp_path, BUSHINGS.format("Zork (N)"), '[headings]\n"Zork (N)" = "dynamic_load_n N"')
    assert "settled by its_field_is_stated" in line_of(stated, "dynamic_load_n:")
    scores = [float(line_of(lines, "kind: linear_bearings").split()[3]) for lines in (worded, stated)]
    assert scores[1] == pytest.approx(scores[0], abs=0.25)


def test_a_stated_heading_beats_a_better_worded_one(read):
    table = """
        Model | Lead | Zork | Basic dynamic load Ca (kN) | Basic static load C0a (kN)
        SFU1605-4 | 5 | 11.1 | 13.5 | 29.9
        SFU2005-4 | 5 | 12.2 | 15.2 | 38
        """
    extraction = read(table, '[headings]\nZork = "dynamic_load_n kN"')
    assert [row["dynamic_load_n"] for row in extraction.tables["ball_screw_rows"]] == [11100, 12200]


def test_explain_shows_overrides_and_vetoes_as_such(tmp_path):
    table = BUSHINGS.format("C (N)")
    lines = explained(tmp_path, table, '[kinds]\nlinear_guides = ["QX"]')
    assert line_of(lines, "kind:").startswith("kind: linear_guides = settled by sidecar_lists_the_series; otherwise")
    assert "not: ball_screws, vetoed by nothing_shows_a_thread" in lines
    lines = explained(tmp_path, table.replace(",15,", ",65,").replace(",21,", ",91,"))
    assert "not outer_diameter_mm: column 3 'D', vetoed by values_belie_the_heading" in lines
