import pytest

from ballscrew.curate import review
from ballscrew.curate.review import AlreadyDecided, Doubted, Refused, Request
from ballscrew.refresh import withdrawing
from ballscrew.warehouse.connect import connect
from tests.warehouse.workshop import flag, nut

BALL = "SELECT ball_diameter_mm, status FROM ball_screws"
MISPRINT = [nut(ball_diameter_mm=5.175)]
FLAGGED = [flag(expected_value=3.175)]


@pytest.fixture
def editions(shop):
    shop.put("ru", MISPRINT, FLAGGED).put("zh", MISPRINT, FLAGGED).build()
    return shop


def test_a_correction_reaches_the_product_and_both_editions_flags_but_not_the_rows(editions):
    editions.decide("correct", "3,175")
    assert editions.one(BALL) == (3.175, "ok")
    assert editions.rows("SELECT DISTINCT ball_diameter_mm FROM ball_screw_rows") == [(5.175,)]
    assert editions.rows("SELECT status FROM flags WHERE rule = 'odd'") == [("corrected",)] * 2


def test_a_decision_gives_the_database_that_a_build_from_nothing_would(editions):
    editions.put("other", [nut()], [flag()], vendor="Other").build()
    editions.decide("correct", "expected", "catalog_id = 'zh'")
    editions.decide("exclude", where="catalog_id = 'other'")
    at_once = editions.contents()
    editions.db.unlink()
    editions.build()
    assert editions.contents() == at_once


def test_accepting_keeps_the_value_and_leaves_other_rules_flags_open(shop):
    shop.put("a", [nut()], [flag(), flag(rule="other")]).build()
    shop.decide("accept", where="rule = 'odd'")
    assert shop.one(BALL) == (3.175, "warning")
    shop.decide("accept", where="rule = 'other'")
    assert shop.one(BALL) == (3.175, "ok")


def test_accepting_one_side_of_a_disagreement_publishes_it(shop):
    shop.put("a", [nut(flange_thickness_mm=12.0), nut(key="again", flange_thickness_mm=10.0)]).build()
    shop.decide("accept")
    assert shop.one("SELECT flange_thickness_mm, status FROM ball_screws") == (12, "ok")


def test_excluding_closes_the_products_flags_and_undo_restores_everything(editions):
    before = editions.contents(without=["builds", "changes", "decisions"])
    decision = editions.decide("exclude")
    assert editions.one(BALL) == (5.175, "excluded")
    assert editions.rows("SELECT DISTINCT status FROM flags") == [("excluded",)]
    withdrawing.undo(editions.out, [decision.id], "qa-2")
    assert editions.contents(without=["builds", "changes", "decisions"]) == before
    history = editions.rows("SELECT action, state, decided_by FROM decisions ORDER BY decided_at")
    assert history == [("exclude", "withdrawn", "qa-1"), ("undo", "applied", "qa-2")]
    with pytest.raises(AlreadyDecided, match="already undone"):
        withdrawing.undo(editions.out, [decision.id], "qa-1")


def test_a_decision_survives_moved_lines_and_changes_to_other_values(editions):
    editions.decide("correct", 3.175)
    editions.put("ru", [nut("X1"), nut(ball_diameter_mm=5.175, nut_mass_kg=0.4)], FLAGGED, first_line=50)
    assert editions.build().notices == ()
    assert editions.one(f"{BALL} WHERE model <> 'X1'") == (3.175, "ok")


@pytest.mark.parametrize(
    ("catalog_id", "rows", "reason"),
    [
        ("ru", [nut(ball_diameter_mm=5.0)], "ball_diameter_mm was 5.175 and is now 5"),
        ("zh", [nut(ball_diameter_mm=5.0)], "another row of the product now gives ball_diameter_mm as 5"),
        ("ru", [nut("X1")], "its row is no longer in the catalog"),
        ("ru", None, "its row is no longer in the catalog"),
    ],
)
def test_a_decision_goes_stale_when_what_it_was_made_on_changes(editions, catalog_id, rows, reason):
    editions.decide("correct", 3.175, "catalog_id = 'ru'")
    original = editions.catalogs.pop(catalog_id)
    if rows:
        editions.put(catalog_id, rows)
    [notice] = editions.build().notices
    assert notice.startswith("stale") and notice.endswith(reason)
    value, status = editions.one(f"{BALL} WHERE model <> 'X1'")
    assert value in (5.0, 5.175) and status != "ok"
    editions.catalogs[catalog_id] = original
    assert editions.build().notices == ()
    assert editions.one(BALL) == (3.175, "ok")


def test_a_new_decision_replaces_a_stale_one(shop):
    shop.put("a", MISPRINT, FLAGGED).build()
    shop.decide("accept")
    shop.put("a", [nut(ball_diameter_mm=5.0)], FLAGGED).build()
    assert shop.one("SELECT status FROM flags") == "open"
    shop.decide("exclude")
    assert shop.rows("SELECT state FROM decisions ORDER BY decided_at") == [("withdrawn",), ("applied",)]


def test_the_second_to_decide_is_told_even_through_the_other_edition(editions):
    editions.decide("accept", where="catalog_id = 'ru'")
    for catalog_id in ("ru", "zh"):
        with pytest.raises(AlreadyDecided, match="already accepted by qa-1"):
            editions.decide("exclude", where=f"catalog_id = '{catalog_id}'")
    assert len(editions.log.read_text().splitlines()) == 1


def test_bad_requests_are_all_named_and_nothing_is_saved(shop):
    bad = {
        "impossible for ball_diameter_mm": {"value": "500"},
        "checks find the new value impossible": {"value": "30"},
        "not a positive number": {"value": "nan"},
        "needs a value": {},
        "accept it instead": {"value": "5.175"},
        "offers no expected value": {"value": "expected"},
        "has no field 'colour'": {"others": {"colour": "red"}},
        "circuits are written as": {"others": {"circuits": "many"}},
        "vendor cannot be corrected": {"others": {"vendor": "X"}},
        "goes with correct": {"action": "accept", "value": "3"},
        "reason is required": {"action": "accept", "reason": " "},
        "has changed to 5.175": {"action": "accept", "seen": "6"},
        "is one of accept": {"action": "undo"},
        "no such flag": {"flag_id": "f0"},
    }
    models = [f"A{index}" for index in range(len(bad) + 1)]
    shop.put("a", [nut(model, ball_diameter_mm=5.175) for model in models], map(flag, models)).build()
    usual = {"action": "correct", "reason": "Checked.", "by": "qa-1", "force": True}
    requests = [
        Request(**usual | {"flag_id": flag_id} | changes)
        for (flag_id,), changes in zip(
            shop.rows("SELECT flag_id FROM flags"), [*bad.values(), {"action": "accept"}], strict=True
        )
    ]
    with pytest.raises(Refused) as refused:
        review.decide(shop.out, requests)
    causes = dict(refused.value.problems)
    assert len(causes) == len(bad)
    for request, words in zip(requests, bad, strict=False):
        assert words in causes[request.flag_id]
    assert not shop.log.exists()
    assert shop.rows("SELECT DISTINCT status FROM flags") == [("open",)]


def test_a_value_that_the_checks_doubt_needs_force(editions):
    assert review.preview(editions.out, Request(editions.flag_id(), "correct", "", "", "3.175")) == []
    [finding] = review.preview(editions.out, Request(editions.flag_id(), "correct", "", "", "3.333"))
    assert finding.message.startswith("Ball diameter would be 3.333 mm")
    with pytest.raises(Doubted):
        editions.decide("correct", "3.333")
    editions.decide("correct", "3.333", force=True)
    assert editions.one(BALL) == (3.333, "ok")


def test_swapped_ratings_are_corrected_together(shop):
    shop.put("a", [nut(dynamic_load_n=36000.0, static_load_n=14000.0)], [flag(field="dynamic_load_n")]).build()
    shop.decide("correct", "14 kN", others={"static_load_n": "36000"})
    assert shop.one("SELECT dynamic_load_n, static_load_n, status FROM ball_screws") == (14000, 36000, "ok")


def test_derived_values_follow_a_correction(shop):
    row = nut(circuits="1×3", loaded_turns=3.0, ball_center_diameter_mm=35.0, dn_limit=52000.0, dn_speed_rpm=1485.7)
    flags = [flag(field="circuits"), flag(field="ball_center_diameter_mm")]
    shop.put("a", [row], flags).put("b", [row]).build()
    shop.decide("correct", "1x4", "field = 'circuits'", force=True)
    shop.decide("correct", "26", "field = 'ball_center_diameter_mm'", force=True)
    assert shop.one("SELECT loaded_turns, dn_speed_rpm FROM ball_screws") == (4, 2000)


def test_correcting_a_misread_model_merges_it_with_the_other_edition(shop):
    shop.put("a", [nut("A82505-4", series="A")], [flag("A82505-4", "model")]).put("b", [nut(series="AB")]).build()
    shop.decide("correct", "ab 2505-4", force=True)
    assert shop.one("SELECT model, series, len(row_ids), status FROM ball_screws") == ("AB2505-4", "AB", 2, "ok")


def test_a_table_is_corrected_by_a_factor_until_its_values_change(shop):
    rows = [nut(model, dynamic_load_n=14.0, static_load_n=36.0) for model in ("A1", "A2")]
    flags = [flag(None, "dynamic_load_n,static_load_n", scale=1000.0)]
    shop.put("a", rows, flags).build()
    shop.decide("correct", "expected")
    shop.put("a", rows[::-1], flags, first_line=9).build()
    assert shop.rows("SELECT dynamic_load_n, static_load_n, status FROM ball_screws") == [(14000, 36000, "ok")] * 2
    [notice] = shop.put("a", [nut("A1"), nut("A2")]).build().notices
    assert "values in its table have changed" in notice
    assert shop.rows("SELECT dynamic_load_n FROM ball_screws") == [(14000,)] * 2


def test_a_flag_on_a_whole_catalog_can_only_be_accepted(shop):
    shop.put("a", [nut()], [flag(None, None, table_id=None)]).build()
    with pytest.raises(Refused, match="touches no product"):
        shop.decide("exclude")
    shop.decide("accept")
    assert shop.one("SELECT status FROM flags") == "accepted"
    assert "its flag has changed or gone" in shop.put("a", [nut()]).build().notices[0]


def test_a_group_takes_each_flags_own_expected_value_and_is_undone_together(shop):
    rows = [nut("A1", nut_length_mm=510.0), nut("A2", nut_length_mm=620.0), nut("A3")]
    flags = [
        flag(row["model"], "nut_length_mm", cause="x", expected_value=row["nut_length_mm"] / 10) for row in rows[:2]
    ]
    shop.put("a", rows, [*flags, flag("A3", cause="y")]).put("b", rows, flags).build()
    first = shop.flag_id()
    with connect(shop.db) as con:
        with pytest.raises(Refused, match="prints another value"):
            review.group_requests(con, Request(first, "correct", "Slipped point.", "qa-1", "50"))
        requests = review.group_requests(con, Request(first, "correct", "Slipped point.", "qa-1", "51"))
    assert len(review.decide(shop.out, requests)) == 2
    assert shop.rows("SELECT nut_length_mm FROM ball_screws ORDER BY model") == [(51,), (62,), (None,)]
    with connect(shop.db) as con:
        withdrawing.undo(shop.out, review.decisions_behind(con, first, whole_batch=True), "qa-1")
    assert shop.rows("SELECT DISTINCT status FROM flags") == [("open",)]


def test_one_batch_cannot_give_two_editions_different_values(editions):
    requests = [
        Request(editions.flag_id(f"catalog_id = '{name}'"), "correct", "Checked.", "qa-1", value, force=True)
        for name, value in (("ru", 3.175), ("zh", 3.5))
    ]
    with pytest.raises(Refused, match="contradicts"):
        review.decide(editions.out, requests)
    assert editions.one(BALL)[0] == 5.175


def test_sync_follows_a_file_that_changed_from_outside(editions):
    editions.decide("exclude")
    assert not withdrawing.sync(editions.out)
    editions.log.unlink()
    assert withdrawing.sync(editions.out)
    assert editions.one("SELECT count(*) FROM decisions") == 0
    assert editions.one(BALL)[1] != "excluded"
