"""Edits, sign-offs and decisions made together, through the pages and the commands."""

import json
import os
import random
from contextlib import suppress
from pathlib import Path

import pytest
from click.testing import CliRunner

from ballscrew.cli import cli
from ballscrew.curate import edits, review, sign_off
from ballscrew.curate.decision_log import in_force
from ballscrew.curate.edits import Edit
from ballscrew.refresh import withdrawing
from ballscrew.warehouse import files
from tests.web.desk import CHINESE, RUSSIAN, Page

KGF = 9.80665
SIGNED = {"reason": "As printed.", "by": "qa-1"}
CLEAN = """\
Ball screws;;;;;
Model;Shaft diameter (mm);Lead (mm);Dynamic load Ca (kgf);Static load C0a (kgf);Nut length L (mm);Tap
AB1605-4;16;5;1380;3052;50;M6
AB2005-4;20;5;1551;3875;51;M6
AB2505-4;25;5;1724;4904;51;M6
AB3205-4;32;5;1922;6343;52;M6
"""


@pytest.fixture
def bench(empty_desk):
    empty_desk.write("acme.csv", CLEAN)
    empty_desk.refresh()
    return empty_desk


def run(desk, *arguments, code=0):
    result = CliRunner().invoke(cli, [*arguments, "--out", str(desk.out)], catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result.output


def correct(desk, model, *settings, code=0):
    sets = [part for setting in settings for part in ("--set", setting)]
    return run(desk, "correct", model, *sets, "--reason", "Asked the vendor.", code=code)


def cell(desk, model, field, catalog="%"):
    query = (
        "SELECT table_id, row_id FROM ball_screw_rows WHERE model = ? AND catalog_id LIKE ? ORDER BY source_line DESC"
    )
    table_id, row_id = desk.all(query, model, catalog)[0]
    return desk.open(f"/tables/{table_id}?row={row_id}&field={field}")


def edit(desk, model, field, value, status=200, **more):
    return desk.submit(
        cell(desk, model, field), "edit", status, **SIGNED | {"action": "correct", "value": value} | more
    )


def undo_last(desk):
    last = max((each for each in desk.decisions if each.action != "undo"), key=lambda each: each.at)
    run(desk, "undo", last.id, "--group")


def verified(desk):
    return desk.all("SELECT model FROM ball_screws WHERE verified ORDER BY model")


def test_each_cell_shows_the_printed_figure_and_is_linked_to_its_place(bench):
    page = cell(bench, "AB2005-4", "dynamic_load_n")
    [link] = page.texts("//td[@aria-selected]/@data-link")
    assert page.texts("//td[@aria-selected]") == ["1551"]
    assert page.texts(f"//*[@id='source']//td[contains(@data-links, '{link}')]") == ["1551"]


def test_an_unflagged_value_is_edited_in_the_vendors_unit_and_survives_a_build(bench):
    page = edit(bench, "AB2005-4", "dynamic_load_n", "1560")
    assert page.texts("//td.edited") == ["1560"]
    (bench.out / "ballscrew.duckdb").unlink()
    bench.refresh()
    assert bench.value("AB2005-4", "dynamic_load_n") == pytest.approx(1560 * KGF)
    assert bench.value("AB2005-4", "dynamic_load_n", "ball_screw_rows") == pytest.approx(1551 * KGF)


def test_the_checks_run_before_an_edit_is_saved(bench):
    assert "Not saved" in edit(bench, "AB2005-4", "lead_mm", "10", 422).text("//*[@id='refusal']")
    assert "impossible" in correct(bench, "AB2005-4", "lead_mm=9000", code=1)
    assert not bench.decisions


def test_undoing_a_second_edit_gives_back_the_first(bench):
    correct(bench, "AB2005-4", "nut_length_mm=52", "dynamic_load_n=1560 kgf")
    correct(bench, "ab 2005-4", "nut_length_mm=53")
    assert bench.value("AB2005-4", "(nut_length_mm, round(dynamic_load_n))") == (53, round(1560 * KGF))
    undo_last(bench)
    assert bench.value("AB2005-4", "nut_length_mm") == 52


def test_a_value_is_cleared_with_what_was_derived_from_it(bench):
    correct(bench, "AB2005-4", "shaft_diameter_mm=null", "static_load_n=NULL", "attributes.Tap=null")
    columns = "(shaft_diameter_mm, root_diameter_estimate_mm, static_load_n, attributes)"
    assert bench.value("AB2005-4", columns) == (None,) * 4
    assert "cannot be cleared" in correct(bench, "AB1605-4", "model=null", code=1)


def test_an_attribute_is_edited(bench):
    edit(bench, "AB2005-4", "attributes.Tap", "M8")
    assert json.loads(bench.value("AB2005-4", "attributes")) == {"Tap": "M8"}


@pytest.mark.parametrize(
    ("model", "setting", "cause"),
    [
        ("AB2006-4", "lead_mm=5", "try AB2005-4"),
        ("AB2005-4", "lead=5", "did you mean lead_mm"),
        ("AB2005-4", "lead_mm=5", "has that value already"),
        ("AB2005-4", "lead_mm=five", "not a positive number"),
        ("AB2005-4", "vendor=X", "cannot be corrected"),
    ],
)
def test_a_bad_correction_is_named(bench, model, setting, cause):
    assert cause in correct(bench, model, setting, code=1)


def test_a_code_that_two_vendors_use_needs_the_vendor(bench):
    bench.write("other.csv", CLEAN, 'vendor = "Other"')
    bench.refresh()
    assert "add --vendor" in correct(bench, "AB2005-4", "nut_length_mm=52", code=1)
    run(bench, "correct", "AB2005-4", "--set", "nut_length_mm=52", "--vendor", "other", "--reason", "Measured.")
    assert bench.all("SELECT nut_length_mm FROM ball_screws WHERE model = 'AB2005-4' ORDER BY vendor") == [51, 52]


def test_an_edit_goes_stale_loudly_when_its_cell_changes(bench):
    correct(bench, "AB2005-4", "nut_length_mm=52")
    bench.write("acme.csv", CLEAN.replace("3875;51", "3875;54"))
    assert "nut_length_mm was 51 and is now 54" in bench.refresh()
    assert bench.value("AB2005-4", "nut_length_mm") == 54


def test_the_second_of_two_reviewers_on_one_cell_is_told(bench):
    shown = cell(bench, "AB2005-4", "nut_length_mm")
    correct(bench, "AB2005-4", "nut_length_mm=52")
    page = bench.submit(shown, "edit", 409, action="correct", value="53", **SIGNED)
    assert "has become 52" in page.text("//*[@id='refusal']")


def test_edits_of_two_branches_merge_and_contradicting_ones_both_lapse(bench):
    log = bench.out / "decisions.jsonl"
    correct(bench, "AB2005-4", "nut_length_mm=52")
    correct(bench, "AB1605-4", "nut_length_mm=49")
    theirs = log.read_text()
    log.unlink()
    correct(bench, "AB2005-4", "nut_length_mm=53")
    log.write_text(theirs + log.read_text())
    withdrawing.sync(bench.out)
    assert bench.all("SELECT nut_length_mm FROM ball_screws ORDER BY model")[:2] == [49, 51]
    assert bench.all("SELECT state FROM decisions ORDER BY ALL") == ["applied", "conflict", "conflict"]


def test_a_row_that_was_misread_as_another_product_parts_from_it(bench):
    bench.write("acme.csv", CLEAN + "AB3205-4;32;5;1922;6343;52;M6\n")
    bench.refresh()
    edit(bench, "AB3205-4", "model", "AC3205-4", force="on")
    edit(bench, "AB3205-4", "nut_length_mm", "54", force="on")
    rows = bench.all("SELECT model, nut_length_mm FROM ball_screws WHERE nominal_diameter_mm = 32 ORDER BY model")
    assert rows == [("AB3205-4", 52), ("AC3205-4", 54)]


def test_rows_are_added_and_removed_and_that_can_be_undone(bench):
    values = {"value.model": "AB4005-4", "value.dynamic_load_n": "2110", "value.static_load_n": "7988"}
    bench.submit(cell(bench, "AB2005-4", "model"), "adding", **SIGNED | values)
    edit(bench, "AB1605-4", "model", "", action="remove")
    correct(bench, "AB4005-4", "nut_length_mm=55")
    (bench.out / "ballscrew.duckdb").unlink()
    assert bench.refresh() == ""
    assert bench.all("SELECT nominal_diameter_mm FROM ball_screws ORDER BY ALL") == [20, 25, 32, 40]
    assert bench.value("AB4005-4", "(lead_mm, round(dynamic_load_n), nut_length_mm)") == (5, round(2110 * KGF), 55)
    assert cell(bench, "AB2005-4", "model").texts("//tr.removed/@data-name") == ["AB1605-4"]
    assert "already" in bench.submit(cell(bench, "AB2005-4", "model"), "adding", 422, **SIGNED | values).text("//main")
    withdrawing.undo(bench.out, [each.id for each in bench.decisions], "qa-1")
    assert bench.all("SELECT nominal_diameter_mm FROM ball_screws ORDER BY ALL") == [16, 20, 25, 32]


def test_a_sign_off_lapses_for_the_rows_that_change_and_no_others(bench):
    correct(bench, "AB1605-4", "nut_length_mm=49")
    run(bench, "verify", bench.table("AB2005-4"), "--by", "qa-1")
    assert "100% 4 of 4 rows" in bench.open("/").text("//p.share")
    bench.write("acme.csv", "Edition 2\n" + CLEAN.replace("1551", "1555") + "AB4005-4;40;5;2110;7988;55;M8\n")
    assert "1 of its 4 rows changed" in bench.refresh()
    assert verified(bench) == ["AB1605-4", "AB2505-4", "AB3205-4"]
    withdrawing.undo(bench.out, [each.id for each in bench.decisions if each.action == "correct"], "qa-1")
    assert verified(bench) == ["AB2505-4", "AB3205-4"]
    bench.submit(cell(bench, "AB2005-4", "model"), "sign-off", by="qa-1")
    assert (len(verified(bench)), bench.refresh()) == (5, "")


def test_a_sign_off_is_refused_if_the_rows_changed_since_they_were_shown(bench):
    shown = cell(bench, "AB2005-4", "model")
    correct(bench, "AB2005-4", "nut_length_mm=52")
    bench.submit(shown, "sign-off", 409, by="qa-1")
    assert verified(bench) == []
    assert "no such table" in run(bench, "verify", "nothing", code=1)


def test_a_product_is_not_verified_while_another_edition_gives_it_unseen_values(desk):
    said = run(desk, "verify", desk.one("SELECT table_id FROM source_tables WHERE catalog_id = 'ru'"))
    assert "Not verified yet: 2 products" in said
    assert (desk.one("SELECT count(*) FROM verified_rows"), verified(desk)) == (2, [])
    run(desk, "verify", desk.table("AB2005-4"))
    assert len(verified(desk)) == 5


def test_tables_are_offered_riskiest_first(bench):
    bench.write("unsure.csv", CLEAN.replace(" (kgf)", "").replace("AB", "AD"))
    bench.refresh()
    assert bench.open("/tables").texts("//a.model") == ["unsure", "acme"]
    assert bench.open("/tables/next").url.path.endswith(bench.table("AD2005-4"))
    run(bench, "verify", bench.table("AD2005-4"))
    assert [
        each["catalog_id"] for each in json.loads(run(bench, "tables", "--format", "json").rpartition("]")[0] + "]")
    ] == ["acme"]


def test_ticked_flags_are_decided_together(desk):
    ticks = desk.open("/flags?rule=odd_value").texts("//input[@name='flag']/@value")
    Page(desk.client.post("/flags", data={"flag": ticks[:3], "action": "accept"} | SIGNED), 200)
    assert len(desk.decisions) == 3 and len({each.batch for each in desk.decisions}) == 1
    Page(desk.client.post("/flags", data={"flag": ticks[2:], "action": "exclude"} | SIGNED), 409)
    assert len(desk.decisions) == 3


def test_two_reviewers_are_not_handed_the_same_flag(desk):
    other = type(desk.client)(desk.client.app, base_url="http://localhost")
    mine, theirs = desk.open("/flags/next"), Page(other.get("/flags/next"), 200)
    assert mine.url != theirs.url
    following = desk.submit(mine, "decide", action="accept", **SIGNED)
    assert following.url.path not in (mine.url.path, theirs.url.path)
    assert "Another reviewer" in desk.open(theirs.url.path).text("//*[@id='decision']")


@pytest.mark.parametrize(("login", "shown"), [("root", ""), ("Administrator", ""), ("qa-7", "qa-7")])
def test_only_a_persons_login_is_offered_as_the_name(reading_desk, monkeypatch, login, shown):
    monkeypatch.delenv("BALLSCREW_REVIEWER", raising=False)
    monkeypatch.setattr("getpass.getuser", lambda: login)
    assert reading_desk.open(reading_desk.flag("AB2005-4")).texts("//form[@id='decide']//input[@name='by']/@value") == [
        shown
    ]


@pytest.fixture
def like_windows(monkeypatch, require):
    """A file that this process has open cannot be replaced."""
    require(Path("/proc/self/fd").is_dir(), "/proc")
    replace = Path.replace

    def refusing(self, target):
        if str(Path(target).resolve()) in {os.path.realpath(each) for each in Path("/proc/self/fd").iterdir()}:
            raise PermissionError(13, "The process cannot access the file", str(target))
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(files, "_PAUSES_S", (0.01,))


def test_the_server_lets_go_of_the_database_to_save(desk, like_windows):
    page = desk.decide("AB2005-4", "accept")
    desk.submit(page, "undo")
    edit(desk, "AB4005-4", "dynamic_load_n", "2115", force="on")
    assert desk.all("SELECT state FROM decisions ORDER BY decided_at") == ["withdrawn", "applied", "applied"]


def test_a_decision_that_another_program_keeps_out_of_the_database_is_said_to_be_saved(desk, like_windows):
    with (desk.out / "ballscrew.duckdb").open("rb"):
        assert "is saved in decisions.jsonl" in desk.decide("AB2005-4", "accept", 202).text("//main")
    desk.open("/")
    assert desk.all("SELECT state FROM decisions") == ["applied"]


def test_the_overview_counts_a_product_of_two_editions_once(empty_desk):
    empty_desk.write("zh.txt", CHINESE)
    empty_desk.write("ru.csv", RUSSIAN)
    empty_desk.build()
    assert empty_desk.open("/").texts("//a[contains(@href, 'change=added')]") == ["5"]


def test_a_sidecar_heading_that_matches_nothing_is_reported(bench):
    bench.write(
        "acme.csv", CLEAN, 'vendor = "Acme"\n[headings]\n"Tap" = "ignore"\n"Nut lenght L (mm)" = "nut_length_mm"'
    )
    assert "'Nut lenght L (mm)'" in bench.refresh()
    severity, message = bench.one("SELECT severity, message FROM flags WHERE rule = 'sidecar_unused'")
    assert severity == "warning" and "nearest is 'Nut length L (mm)'" in message


@pytest.mark.parametrize("seed", range(2))
def test_any_run_of_edits_leaves_what_a_build_from_nothing_gives(desk, seed):
    """A save redoes only the models that it touches."""
    chance = random.Random(seed)
    desk.write("zh.txt", CHINESE.replace("kgf", "N"))
    desk.refresh()
    for _ in range(12):
        row_id, table_id = chance.choice(
            desk.all("SELECT row_id, table_id FROM ball_screw_rows ORDER BY model, catalog_id")
        )
        flag_id = chance.choice(desk.all("SELECT flag_id FROM flags WHERE row_id IS NOT NULL ORDER BY ALL"))
        model = chance.choice(["AB1605-4", "AC1605-4", "AC2505-4"])
        wanted = chance.choice(
            [
                Edit("correct", "ball_screws", row_id, {"nut_length_mm": chance.choice(["50", "52", None])}),
                Edit("correct", "ball_screws", row_id, {"model": model}),
                Edit("remove", "ball_screws", row_id),
                Edit(
                    "add",
                    "ball_screws",
                    table_id,
                    {"model": model, "dynamic_load_n": "13000", "static_load_n": "30000"},
                ),
                *("verify", "accept", "exclude", "undo"),
            ]
        )
        with suppress(review.Refused):
            if isinstance(wanted, Edit):
                edits.edit(desk.out, [wanted], "qa-1", "Why.", force=True)
            elif wanted == "verify":
                sign_off.verify(desk.out, table_id, "qa-1")
            elif wanted == "undo":
                withdrawing.undo(desk.out, [each.id for each in in_force(desk.decisions)[-1:]], "qa-1")
            else:
                review.decide(desk.out, [review.Request(flag_id, wanted, "Why.", "qa-1")])
    names = ("ball_screws", "flags", "product_flags", "corrections", "decisions", "verified_rows")
    saved = [desk.all(f"FROM {name} ORDER BY ALL") for name in names]
    (desk.out / "ballscrew.duckdb").unlink()
    desk.refresh()
    assert len(desk.decisions) > 3
    assert [desk.all(f"FROM {name} ORDER BY ALL") for name in names] == saved
