"""Vendors' and shops' own files, built with no sidecars, against their key."""

from importlib.util import find_spec

import duckdb
import pytest

from benchmarks import real_files

# Its 1,902 pages take as long as all the others together; the benchmark reads it.
LEFT_OUT = "thk_general.md"


@pytest.fixture(scope="module")
def real(shared, require, tmp_path_factory):
    require(find_spec("rapidocr"), "the ocr extra")
    folder = shared / "real"
    names = [entry["file"] for entry in real_files.read_csv(folder / "index.csv") if entry["file"] != LEFT_OUT]
    database = real_files.build(folder, names, tmp_path_factory.mktemp("real"))
    return database, real_files.score(folder, database, names)


@pytest.fixture
def query(real):
    with duckdb.connect(real[0], read_only=True) as con:
        yield lambda sql: con.execute(sql).fetchall()


def test_every_keyed_row_is_right(real):
    outcomes = {(score.file, model): outcome for score in real[1] for model, outcome in score.keyed.items()}
    assert len(outcomes) > 50
    assert {place: outcome for place, outcome in outcomes.items() if outcome != "right"} == {}


def test_the_row_counts_are_the_printed_ones(real):
    exact = [score for score in real[1] if score.exact_count]
    assert {score.file: score.rows for score in exact} == {score.file: score.exact_count for score in exact}


def test_the_series_comes_from_the_logo(query):
    assert query("SELECT DISTINCT series FROM ball_screws WHERE vendor = 'hiwin_fsi'") == [("FSI",)]


def test_a_long_lead_is_not_taken_for_the_diameter(query):
    assert query("SELECT shaft_diameter_mm, lead_mm FROM ball_screws WHERE model = 'FSKW1510-5.6P'") == [(15, 10)]


def test_a_code_that_is_printed_with_two_bores_is_flagged_where_it_is_wrong(query):
    found = query("SELECT bore_mm, status FROM support_units WHERE vendor LIKE 'shop%' AND model = 'EK15' ORDER BY 1")
    assert found == [(5, "warning"), (15, "ok")]


def test_a_times_sign_that_could_be_a_letter_raises_no_doubt(query):
    assert query("SELECT DISTINCT status FROM ball_screws WHERE vendor = 'hiwin_rolled_fsh'") == [("ok",)]
