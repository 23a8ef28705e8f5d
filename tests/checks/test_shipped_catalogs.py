"""The flags of a real build."""

import csv
import json
from pathlib import Path

import pytest

from ballscrew.curate import review
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.records import fetch
from ballscrew_checks.fields import NEWTONS_PER_KGF as KGF
from ballscrew_checks.manual import COMMAND, manual
from benchmarks import flag_precision, seeded_faults

DOCS = Path(__file__).parents[2] / "docs"
MOST_FLAGGED = {"thk_zh": 0.06, "thk_ru": 0.06, "wodtop": 0.1, "thzk": 0.3}


@pytest.fixture(scope="module")
def con(built):
    with connect(built / "ballscrew.duckdb") as connection:
        yield connection


def ask(con, query, *parameters):
    return con.execute(query, parameters).fetchall()


def test_every_known_erratum_comes_out_as_listed(con, shared):
    with (shared / "expected/errata.csv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file))
    # Both editions print the same figures.
    cases += [case | {"catalog_id": "thk_ru"} for case in cases if case["catalog_id"] == "thk_zh"]
    query = """
        SELECT list(DISTINCT field) FILTER (severity <> 'info'), count(*)
        FROM ball_screw_rows AS r LEFT JOIN flags USING (row_id) WHERE r.catalog_id = ? AND r.model = ?
    """
    found, expected = {}, {}
    for case in cases:
        key = case["catalog_id"], case["model"]
        [(fields, rows)] = ask(con, query, *key)
        found[key] = (fields or []) if rows else "no such row"
        expected[key] = [case["field"]] if case["verdict"] == "flag" else []
    assert len(expected) > 15
    assert found == expected


def test_the_queue_is_short_and_mostly_real(con):
    counts = {row["catalog_id"]: row for row in flag_precision.screw_rows(con)}
    # Printings that contradict each other are flagged however many they are.
    shares = {
        name: (counts[name]["flagged"] - counts[name]["only_disagree"]) / counts[name]["printed"]
        for name in MOST_FLAGGED
    }
    assert {name: share for name, share in shares.items() if share > MOST_FLAGGED[name]} == {}
    assert sum(row["real"] for row in counts.values()) > 0.85 * sum(row["flagged"] for row in counts.values())


def test_every_value_labelled_as_wrong_is_flagged(con):
    assert flag_precision.missed(con) == []


def test_a_shaft_wider_than_its_ball_circle_does_not_pass(con):
    query = "SELECT shaft_diameter_mm, ball_center_diameter_mm, status FROM ball_screws WHERE model = 'BRSDS-14-5'"
    assert ask(con, query) == [(14, 12.8, "error")]


def test_lead_accuracy_tables_are_held_to_each_other(con):
    query = """
        SELECT source_line, field, printed_value::DOUBLE, expected_value::DOUBLE FROM flags
        WHERE kind = 'lead_accuracy' AND severity <> 'info' AND catalog_id = ? ORDER BY ALL
    """
    assert ask(con, query, "wodtop") == [
        (169, "length_over_mm", 135, 315),
        (173, "length_up_to_mm", 1200, 1000),
        (192, "fluctuation_per_turn_um", 5, 8),
    ]
    assert ask(con, query, "thzk") == [(1621, "length_over_mm,length_up_to_mm", 100, 0)]
    # With its columns put back, the shifted table agrees with the rest.
    query = "SELECT vendor, travel_error_um FROM lead_accuracy WHERE grade = 'C5' AND length_up_to_mm = 2500"
    assert dict(ask(con, query)) == {"THK": 77, "THZK": 77, "WODTOP": 77}


def test_moments_under_the_wrong_unit_are_one_flag_that_marks_the_tables_products(con):
    assert ask(con, "SELECT row_id, scale FROM flags WHERE rule = 'table_unit'") == [(None, 0.001)] * 2
    assert ask(con, "SELECT DISTINCT status FROM linear_guides WHERE model LIKE 'MG%'") == [("error",)]


@pytest.mark.parametrize(
    ("model", "process", "limit"),
    [
        ("SBK3636-5.6", "ground", 210000),
        ("SBK3620-7.6", "ground", 160000),
        ("SBK3232-5.6", "ground", None),
        ("SDA1510-2.8", "ground", None),
        ("HBN5010-7.5", "ground", 130000),
        ("WHF2020-3.4", "ground", 120000),
        ("WHF2020-3.4", "rolled", 100000),
        ("EPA2505-6", "ground", 100000),
        ("BNT2005-2.6", "ground", 70000),
        ("BNT2005-2.6", "rolled", 50000),
        ("BTK2005V-2.6", "rolled", 100000),
        ("WSFNU02005-4", "ground", 70000),
        ("WSFNU02005-4", "rolled", 50000),
        ("SFU2005-4", None, None),
    ],
)
def test_dn_limits_follow_series_and_process(con, model, process, limit):
    query = """SELECT DISTINCT dn_limit, dn_speed_rpm IS NULL FROM ball_screws
        WHERE model = ? AND process IS NOT DISTINCT FROM ?"""
    assert ask(con, query, model, process) == [(limit, limit is None)]


def test_a_buyer_sees_that_vendors_rate_one_geometry_differently(con):
    query = """FROM rating_comparison
        WHERE model = 'SFU1605-4' OR (model = 'WSFNU01605-4' AND process = 'ground') ORDER BY model"""
    low, high = fetch(con, query)
    assert high["dynamic_load_n"] == pytest.approx(1380 * KGF)
    assert (high["lowest_vendor"], high["lowest_dynamic_load_n"]) == ("THZK", round(780 * KGF))
    assert low["dynamic_ratio"] < 0.7 < 1.4 < high["dynamic_ratio"]


@pytest.mark.parametrize("catalog", ["thk_zh", "wodtop"])
def test_planted_faults_are_found_without_a_second_edition(con, catalog):
    frame = con.execute("FROM ball_screw_rows WHERE catalog_id = ? ORDER BY source_line, row_id", [catalog]).df()
    sound = seeded_faults.unflagged(frame)
    hits = [
        hit
        for name, fault in seeded_faults.LARGE_FAULTS.items()
        for hit in seeded_faults.trials(frame, sound, fault, 2 if fault is seeded_faults.table_unit else 16, name)
    ]
    assert sum(hit.found for hit in hits) >= 0.95 * len(hits) > 70


@pytest.mark.parametrize("catalog", ["thk_zh", "wodtop"])
def test_most_faults_of_a_tenth_are_found_and_nearly_every_offer_for_them_is_right(con, catalog):
    frame = con.execute("FROM ball_screw_rows WHERE catalog_id = ? ORDER BY source_line, row_id", [catalog]).df()
    sound = seeded_faults.unflagged(frame)
    trials = list(seeded_faults.trials(frame, sound, seeded_faults.TENTH_IN_RATINGS, 50, "tenth", offers=True))
    assert sum(trial.found for trial in trials) >= 0.88 * len(trials) > 40
    offers = [trial.offer_is_right for trial in trials if trial.offered]
    # A fault in the twin of a row that is misprinted already makes that row look the sound one.
    assert sum(offers) >= 0.95 * len(offers) > 20


def test_the_product_takes_every_value_that_it_offers(con, built):
    query = """SELECT flag_id FROM flags WHERE status = 'open' AND (expected_value IS NOT NULL OR scale IS NOT NULL)
        AND (catalog_id NOT LIKE 'thk%' OR (catalog_id = 'thk_zh' AND rule <> 'rows_disagree'))"""
    requests = [review.Request(flag_id, "correct", "offered", "test", "expected") for (flag_id,) in ask(con, query)]
    assert len(requests) > 20
    assert [finding for request in requests for finding in review.preview(built, request)] == []


def test_an_estimate_is_a_range_that_leaves_out_the_printed_value(con):
    query = """SELECT count(*), count(expected_value),
            count(*) FILTER (printed_value::DOUBLE BETWEEN expected_low AND expected_high)
        FROM flags WHERE rule IN ('rigidity_fits_contact', 'rating_fits_geometry', 'figures_agree', 'nut_mass')"""
    [(flags, offers, within)] = ask(con, query)
    assert (flags > 50, offers, within) == (True, 0, 0)


def test_the_row_after_a_misprinted_range_is_published_as_printed(con):
    query = "SELECT travel_error_um FROM lead_accuracy WHERE vendor = 'THZK' AND grade = 'C5' AND length_up_to_mm = 200"
    assert ask(con, query) == [(20,)]


def test_each_printed_number_says_which_rules_could_examine_it(con, built, ballscrew):
    query = """SELECT field, guarded, rules FROM value_checks JOIN ball_screw_rows USING (catalog_id, row_id)
        WHERE catalog_id = ? AND model = ?"""
    twinned = {field: (guarded, rules) for field, guarded, rules in ask(con, query, "thk_zh", "BIF2505-7")}
    assert {"same_track", "figures_agree", "editions_agree"} <= {*twinned["static_load_n"][1]}
    lone = {field: (guarded, rules) for field, guarded, rules in ask(con, query, "thzk", "SFK0401")}
    assert "rating_fits_geometry" in lone["static_load_n"][1]
    assert {"same_track", "scales_with_turns", "editions_agree"}.isdisjoint(lone["static_load_n"][1])
    listed = ballscrew("unguarded", "--db", built / "ballscrew.duckdb", "--catalog", "wodtop", "--format", "json")
    counts = {(each["kind"], each["field"]): each["unguarded"] for each in json.loads(listed.stdout)}
    assert counts["ball_screws", "bolt_hole_mm"] > 300
    assert ("ball_screws", "dynamic_load_n") not in counts
    refused = ballscrew("unguarded", "--db", built / "ballscrew.duckdb", "--catalog", "wodtopp")
    assert (refused.returncode, "choose from" in refused.stderr) == (1, True)


def test_the_page_of_rules_is_current(con):
    assert (DOCS / "rules.md").read_text(encoding="utf-8") == manual(con), f"run {COMMAND}"


def test_the_documented_queries_find_rows(con):
    pages = ((DOCS / name).read_text(encoding="utf-8") for name in ("rules.md", "checks.md", "design-tables.md"))
    queries = [block.split("```")[0] for page in pages for block in page.split("```sql")[1:]]
    assert len(queries) > 1
    assert [query for query in queries if not ask(con, query)] == []
