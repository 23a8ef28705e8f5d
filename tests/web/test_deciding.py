from concurrent.futures import ThreadPoolExecutor

import pytest

from ballscrew.curate.review import Request, decide
from ballscrew.web.guards import Access
from tests.web.desk import CHINESE, FLAGS

ALERT = "//*[@role='alert']"


@pytest.mark.parametrize(
    ("action", "ball", "status"), [("accept", 5.175, "ok"), ("correct", 3.175, "ok"), ("exclude", 5.175, "excluded")]
)
def test_a_decision_reaches_the_product_and_the_next_flag_opens(desk, action, ball, status):
    page = desk.decide("AB2005-4", action)
    assert desk.value("AB2005-4", "ball_diameter_mm, status") == (ball, status)
    assert desk.value("AB2005-4", "ball_diameter_mm", "ball_screw_rows") == 5.175
    assert [(each.action, each.by, each.reason) for each in desk.decisions] == [(action, "qa-1", "Checked.")]
    assert page.url.path == desk.flag("AB2505-4")
    assert page.text("//form[@id='decide']//input[@name='by']/@value") == "qa-1"


def test_the_filters_follow_the_reviewer_to_the_end_of_the_queue(desk):
    page = desk.open(desk.flag("AB2005-4") + "?severity=error")
    page = desk.submit(page, "decide", action="accept", reason="Checked.", by="qa-1")
    assert (page.url.path, page.url.params["severity"]) == ("/flags", "error")


@pytest.mark.parametrize(
    ("typed", "newtons"),
    [({"value": "1725"}, 1725 * 9.80665), ({"value": "16900", "unit": "N"}, 16900), ({"value": "16,9 kN"}, 16900)],
)
def test_a_value_is_typed_in_the_vendors_unit_unless_another_is_named(desk, typed, newtons):
    desk.decide("AB2505-4", "correct", **typed)
    assert desk.value("AB2505-4", "dynamic_load_n") == pytest.approx(newtons)


def test_other_values_of_the_row_are_corrected_with_it(desk):
    desk.decide("AB2005-4", "correct", **{"other.static_load_n": "3876 kgf"})
    assert desk.value("AB2005-4", "ball_diameter_mm, static_load_n") == pytest.approx((3.175, 3876 * 9.80665))


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"value": "6.35"}, "impossible"),
        ({"value": "three"}, "not a positive number"),
        ({"value": ""}, "needs a value"),
        ({"reason": " "}, "reason is required"),
        ({"by": ""}, "name is required"),
    ],
)
def test_a_refused_correction_saves_nothing_and_keeps_what_was_typed(desk, typed, cause):
    page = desk.decide("AB2005-4", "correct", 422, **typed)
    assert cause in page.text(ALERT)
    assert not desk.decisions
    [(name, text)] = typed.items()
    assert page.text(f"//form[@id='decide']//input[@name='{name}']/@value") == text.strip()


def test_a_value_that_the_checks_doubt_is_saved_only_when_they_are_overruled(desk):
    assert "would be 2 mm" in desk.open(desk.flag("AB2005-4") + "/preview?action=correct&value=2").text("//*.warning")
    page = desk.decide("AB2005-4", "correct", 422, value="2")
    assert not desk.decisions
    desk.submit(page, "decide", force="on")
    assert desk.value("AB2005-4", "ball_diameter_mm") == 2


def test_a_group_is_decided_and_undone_as_one(desk):
    page = desk.decide("AB3205-4", "correct", group="on")
    assert [desk.value(model, "ball_diameter_mm") for model in ("AB3205-4", "AB4005-4")] == [3.175, 3.175]
    assert "AB3205-4 and 1 other flag" in page.text("//*[@role='status']")
    page = desk.submit(page, "undo")
    assert [desk.value(model, "ball_diameter_mm") for model in ("AB3205-4", "AB4005-4")] == [3.715, 3.715]
    assert page.url.path == desk.flag("AB3205-4")


def test_a_group_is_left_alone_unless_it_is_ticked(desk):
    desk.decide("AB3205-4", "correct")
    assert desk.value("AB4005-4", "ball_diameter_mm") == 3.715


def test_a_group_with_a_flag_that_someone_has_since_decided_is_refused_whole(desk):
    shown = desk.open(desk.flag("AB3205-4"))
    desk.decide("AB4005-4", "accept", by="qa-2")
    page = desk.submit(shown, "decide", 409, action="correct", reason="Swapped.", group="on", by="qa-1")
    assert "already accepted by qa-2" in page.text(ALERT)
    assert len(desk.decisions) == 1


def test_a_whole_table_is_corrected_by_its_factor(empty_desk):
    empty_desk.write(
        "zh.txt",
        CHINESE.replace("kgf", "N").replace("7124", "1724").replace("5.175", "3.175").replace("3.715", "3.175"),
    )
    empty_desk.build(zh=[{"field": "dynamic_load_n,static_load_n", "scale": 9.80665}])
    empty_desk.decide(None, "correct")
    assert empty_desk.value("AB1605-4", "dynamic_load_n") == pytest.approx(1380 * 9.80665)


def test_reviewers_who_decide_at_once_during_a_build_lose_nothing_and_the_second_is_told(desk):
    def post(address, by):
        return desk.client.post(address, data={"action": "accept", "reason": "Checked.", "by": by})

    desk.open("/flags")
    work = [(desk.flag("AB2005-4"), "qa-1"), (desk.flag("AB2005-4"), "qa-2"), (desk.flag("AB2505-4"), "qa-3")]
    with ThreadPoolExecutor(4) as pool:
        build = pool.submit(desk.build, zh=FLAGS.values())
        first, second, third = pool.map(lambda each: post(*each), work)
        build.result()
    assert (sorted([first.status_code, second.status_code]), third.status_code) == ([200, 409], 200)
    winner, told = ("qa-1", second) if first.status_code == 200 else ("qa-2", first)
    assert f"Already accepted by {winner}" in told.text
    assert {each.by for each in desk.decisions} == {winner, "qa-3"}
    assert desk.one("SELECT count(*) FROM flags WHERE status = 'accepted'") == 2


def test_a_value_that_a_build_changed_while_the_page_was_open_is_not_decided_unseen(desk):
    shown = desk.open(desk.flag("AB2005-4"))
    desk.write("zh.txt", CHINESE.replace("5.175", "6.175"))
    desk.build(zh=FLAGS.values())
    page = desk.submit(shown, "decide", 422, action="accept", reason="Checked.")
    assert "changed its printed value to 6.175" in page.text(ALERT)
    assert not desk.decisions


def test_a_stale_decision_is_reported_on_the_overview_and_on_its_flag(desk):
    desk.decide("AB2005-4", "correct")
    desk.write("zh.txt", CHINESE.replace("5.175", "6.175"))
    desk.build(zh=FLAGS.values())
    listed = desk.open(desk.open("/").text("//p.notice/a/@href"))
    assert "was 5.175 and is now 6.175" in listed.text("//tbody")
    assert "was 5.175 and is now 6.175" in desk.open(desk.flag("AB2005-4")).text("//*[@id='decision']")


def test_undoing_twice_is_refused(desk):
    page = desk.decide("AB2005-4", "accept")
    desk.submit(page, "undo")
    assert "already undone" in desk.submit(page, "undo", 409).text("//main")


def test_a_shared_server_asks_who_is_undoing(desk):
    decide(desk.out, [Request(desk.flag("AB2005-4").removeprefix("/flags/"), "accept", "Checked.", "qa-1")])
    desk.client = desk.visitor(access=Access("a-token-for-these-tests"))
    asked = desk.submit(desk.open("/decisions?token=a-token-for-these-tests"), "undo")
    assert len(desk.decisions) == 1
    desk.submit(asked, "undo", by="审核员")
    assert [each.by for each in desk.decisions if each.action == "undo"] == ["审核员"]


def test_a_decisions_file_that_changes_on_disk_is_applied_or_its_fault_is_shown(desk):
    desk.decide("AB2005-4", "correct")
    log = desk.out / "decisions.jsonl"
    damaged = log.read_text() + "<<<<<<< HEAD\n"
    log.write_text(damaged)
    assert "line 2: a merge conflict" in desk.open("/").text(ALERT)
    desk.decide("AB2505-4", "accept", 422)
    assert log.read_text() == damaged
    log.write_text("")
    assert not desk.open("/").texts(ALERT)
    assert desk.value("AB2005-4", "ball_diameter_mm") == 5.175
