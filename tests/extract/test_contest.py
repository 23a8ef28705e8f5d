"""Every way to read a grid meets the others in one contest."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ballscrew.extract import contest, proposers
from ballscrew.extract.evidence import Case
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.pipeline import read_document
from ballscrew.extract.proposals import Proposal
from ballscrew.extract.structure.table import Section
from ballscrew.extract.teaching.lesson import Lesson, Taught
from ballscrew.extract.teaching.teacher import Teacher
from ballscrew.read.grid import Document
from tests.extract.design_tables.tables import grid

SCREWS = """
    Model | Lead | Ca (kN) | C0a (kN)
    SFU1605-4 | 5 | 13.5 | 29.9
    SFU2005-4 | 5 | 15.2 | 38
"""
STOCK = """
    Model | Stroke | Overall length
    SFU1605-4-A | 300 | 450
    SFU2005-4-A | 400 | 560
"""


def outcome_of(*texts):
    return read_document(Document(tuple(map(grid, texts))), Sidecar())


def names(outcome, index=0):
    return [proposal.name for proposal, _ in outcome.survey.contests[index].ranked]


def doubts(outcome):
    return [note for report in outcome.reports for note in report.notes if note.rule == "reading_uncertain"]


@pytest.mark.parametrize(
    ("columns", "loser"),
    [("Stroke | Overall length", "stock items"), ("Wiper | Nut length", "nut options")],
)
@pytest.mark.parametrize("ratings", ["C (kN) | Co (kN)", "Zork (kN) | Zurk (kN)"])
def test_sound_ratings_beat_the_signs_of_a_side_table(columns, loser, ratings):
    outcome = outcome_of(f"""
    Model | Lead | {columns} | {ratings}
    SFU1605-4 | 5 | 30 | 50 | 13.5 | 29.9
    SFU2005-4 | 5 | 40 | 56 | 15.2 | 38
    SFU2505-4 | 5 | 50 | 68 | 17 | 48
    """)
    assert names(outcome) == ["as printed", loser]
    assert [row.get("dynamic_load_n") for row in outcome.rows] == [13500, 15200, 17000]
    assert doubts(outcome) == []


def test_a_side_table_beats_a_listing_without_ratings_which_is_kept_as_the_runner_up():
    outcome = outcome_of(SCREWS, STOCK)
    assert names(outcome, 1) == ["stock items", "as printed"]
    assert [report.kind for report in outcome.reports] == ["ball_screws", "stock_items"]
    assert doubts(outcome) == []


def test_a_close_runner_up_of_another_sort_is_named_in_a_flag():
    outcome = outcome_of("""
    Model | Lead | Stroke | Overall length | C (kN)
    SFU1605-4 | 5 | 300 | 450 | 13.5
    SFU2005-4 | 5 | 400 | 560 | 15.2
    """)
    [doubt] = doubts(outcome)
    assert (doubt.severity, doubt.printed_value, doubt.expected_value) == ("warning", "as printed", "stock items")
    assert [row.get("dynamic_load_n") for row in outcome.rows] == [13500, 15200]


def test_a_veto_stands_whatever_the_signs():
    outcome = outcome_of("Model | Stroke | Length | Load\nSFU1605-4+450 | 300 | 450 | light")
    (winner, won), (loser, case) = outcome.survey.contests[0].ranked
    assert (winner.name, loser.name, case.veto) == ("as printed", "stock items", "headings_speak_of_loads")
    assert case.score > won.score


def test_a_facing_page_beats_the_same_rows_by_themselves():
    outcome = outcome_of(SCREWS, "Nut diameter | Flange diameter | Nut length\n28 | 48 | 50\n36 | 58 | 51")
    assert names(outcome, 1) == ["as printed, joined to an earlier listing", "as printed"]
    assert [row.get("nut_diameter_mm") for row in outcome.rows] == [28, 36]


def test_ratings_by_size_may_stand_before_their_models():
    outcome = outcome_of(
        "Size | Dynamic load (N) | Static load (N)\n8 | 270 | 410\n12 | 510 | 780\n20 | 860 | 1370",
        "Model | Size | Outer diameter | Length\nLM8UU | 8 | 15 | 24\nLM12UU | 12 | 21 | 30\nLM20UU | 20 | 32 | 42",
    )
    assert [report.status for report in outcome.reports] == ["joined", "read"]
    assert [row.get("dynamic_load_n") for row in outcome.rows] == [270, 510, 860]


@pytest.mark.parametrize(("static", "winner"), [("38", "as printed, from another"), ("3?", "as printed")])
def test_another_readers_grid_wins_only_by_more_sound_ratings(static, winner):
    ours, theirs = grid(SCREWS.replace("38", "??")), replace(grid(SCREWS.replace("38", static)), reader="another")
    outcome = read_document(Document((ours,), rivals=lambda _: [theirs]), Sidecar())
    assert names(outcome)[0] == winner
    assert "as printed, from another" in names(outcome)


def test_a_lesson_beats_a_side_table_and_may_find_no_products():
    grids = tuple(map(grid, (SCREWS, STOCK)))
    lesson = Lesson(("Model", "Stroke", "Overall length"), ("", "", ""), None, header_rows=1)
    teacher = Teacher([Taught("d1", "acme", "stock", lesson)], grids, ["screws", "stock"])
    outcome = read_document(Document(grids), Sidecar(), teacher)
    assert names(outcome, 1) == ["as taught", "stock items", "as printed"]
    assert (outcome.reports[1].status, outcome.reports[1].taught_by) == ("skipped", ("d1",))
    assert {row.kind for row in outcome.rows} == {"ball_screws"}


@pytest.mark.parametrize(
    ("text", "status", "reason"),
    [
        ("Symbol | G0 | G1 | G2\nAxial clearance | 0.01 | 0.02", "unread", "2 limits stand under 3 classes"),
        ("Symbol | G0 | G1\nAxial clearance | 0.01 | over 0.02", "partial", "is not a greatest clearance"),
        ("Model | Nut weight (kg)\nSFU1605 | 0.2\n | 0.3", "partial", "has no model"),
        ("Model | Nut weight (kg)\nSFU1605 | 0.2\nSFU2005 | 0.3x", "partial", "is not a number"),
    ],
)
def test_a_damaged_design_table_still_wins_and_says_what_it_lost(text, status, reason):
    [report] = outcome_of(text).reports
    assert report.status == status
    assert reason in report.reason


def with_rival(monkeypatch, text, case):
    """Adds a proposer that takes every grid for this text."""

    def propose(setting):
        head, *body = grid(text).rows
        yield Proposal("rival", case, proposers._read_through([Section(0, (), (head,), tuple(body))], setting))

    monkeypatch.setattr(contest, "_PROPOSERS", (*contest._PROPOSERS, propose))


AS_GOOD = Case.of("cells_stand_in_rows", 1)


def test_a_tie_that_gives_another_value_is_flagged_with_that_value(monkeypatch):
    with_rival(monkeypatch, SCREWS.replace("15.2", "16.2"), AS_GOOD)
    [doubt] = doubts(outcome_of(SCREWS))
    assert "it gives SFU2005-4 a dynamic_load_n of 16.2, and not 15.2" in doubt.message


@pytest.mark.parametrize(
    ("text", "case"),
    [
        (SCREWS, AS_GOOD),
        (SCREWS.replace("15.2", "16.2"), Case()),
        (SCREWS.replace("15.2", "16.2"), AS_GOOD + Case(veto="impossible")),
    ],
    ids=["agrees", "is far behind", "is vetoed"],
)
def test_no_flag_names_a_runner_up_that(monkeypatch, text, case):
    with_rival(monkeypatch, text, case)
    outcome = outcome_of(SCREWS)
    assert (names(outcome), doubts(outcome)) == (["as printed", "rival"], [])


def test_an_override_wins_against_any_score_and_raises_no_doubt(monkeypatch):
    with_rival(monkeypatch, "Model | Lead | Ca (kN)\nSFU1605-4 | 5 | 11", Case(override="a_reviewer_taught_it"))
    outcome = outcome_of(SCREWS)
    assert (names(outcome), doubts(outcome)) == (["rival", "as printed"], [])
    assert [row.get("dynamic_load_n") for row in outcome.rows] == [11000]


CELLS = ["", "Model", "Stroke", "Length", "Option WW", "Screw diameter", "Ca (kN)", "Grade", "Axial clearance", "C5"]
CELLS += ["SFU1605-4", "SFU2005-4+300L", "BK12", "φ16 φ20", "○", "—", "5", "16", "300", "0.02"]
TABLES = st.lists(st.lists(st.sampled_from(CELLS), min_size=1, max_size=5).map(" | ".join), min_size=1, max_size=5)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(TABLES.map("\n".join), min_size=1, max_size=3))
def test_every_grid_has_one_winner_that_is_not_vetoed_and_one_report(texts):
    outcome = outcome_of(*texts)
    assert len(outcome.reports) == len(outcome.survey.contests) == len(texts)
    assert not any(each.ranked[0][1].veto for each in outcome.survey.contests.values())
