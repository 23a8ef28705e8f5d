import json
import random

import duckdb
import pytest

from ballscrew.curate.review import Request, decide
from ballscrew.refresh.release import release
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.history import changes_between
from tests.refresh.workspace import CATALOG, HEADINGS, ROWS, Workspace
from tests.sizing.test_commands import run


@pytest.fixture
def built(tmp_path):
    """Builds the next version of one catalog."""
    workspace = Workspace(tmp_path)

    def built(*texts):
        for text in texts:
            workspace.write("acme.csv", text)
            workspace.refresh(accept_loss=("acme",))
        return workspace

    return built


def diff(workspace, *builds):
    listed = json.loads(run("diff", *builds, "--db", workspace.out, "--format", "json").stdout)
    return [
        (
            each["change"],
            each["model"],
            *((each["old_value"], each["new_value"]) if each["change"] == "changed" else ()),
        )
        for each in listed
    ]


def test_any_two_builds_are_compared_in_either_direction(built):
    workspace = built(
        CATALOG, CATALOG.replace(ROWS[1], ""), CATALOG.replace("15210", "15300"), CATALOG.replace(ROWS[7], "")
    )
    assert diff(workspace, 1, 3) == [("changed", "SFU2005-4", "15210", "15300")]
    assert diff(workspace, "--from", 3, "--to", 1) == [("changed", "SFU2005-4", "15300", "15210")]
    assert diff(workspace, 1) == [("removed", "SFU4010-4")]
    assert diff(workspace, 4, 2) == [("added", "SFU4010-4"), ("removed", "SFU2005-4")]
    assert diff(workspace, 2, 2) == []
    assert "has no build 9; the last is 4" in run("diff", 1, 9, "--db", workspace.out).stderr
    assert run("diff", 1, "--reviews", "--db", workspace.out).exit_code == 2


def test_the_difference_is_that_of_the_databases_as_they_were(built):
    dice, states = random.Random(3), {0: ({}, set())}
    for number in range(1, 7):
        rows = [row.replace("0\n", dice.choice(["0\n", "0\n", "5\n", "000\n"])) for row in ROWS if dice.random() < 0.8]
        workspace = built(HEADINGS + "".join(rows))
        flags = {flag for (flag,) in workspace.query("SELECT flag_id FROM flags WHERE status = 'open'")}
        states[number] = dict(workspace.query("SELECT model, static_load_n FROM ball_screws")), flags
        if flags:
            decide(workspace.out, [Request(min(flags), "accept", "Checked.", "qa-1")])
    with connect(workspace.database) as con:
        for first, second in ((first, second) for first in states for second in states):
            loads, flags = dict(states[first][0]), set(states[first][1])
            for change in changes_between(con, first, second):
                if change["change"] == "added":
                    assert change["model"] not in loads
                    loads[change["model"]] = states[second][0][change["model"]]
                elif change["change"] == "removed":
                    del loads[change["model"]]
                elif change["flag_id"]:
                    flags ^= {change["flag_id"]}
                elif change["field"] == "static_load_n":
                    assert loads[change["model"]] == float(change["old_value"]) != float(change["new_value"])
                    loads[change["model"]] = float(change["new_value"])
            assert (loads, flags) == states[second]


def test_show_finds_a_removed_product_and_each_values_past(built):
    workspace = built(CATALOG, CATALOG.replace("15210", "15300"), CATALOG.replace(ROWS[1], ""))
    assert "removed in build 3" in run("show", "sfu 2005-4", "--db", workspace.out).stdout
    assert ",removed,dynamic_load_n,15300" in run("show", "SFU2005-4", "--db", workspace.out, "--format", "csv").stdout
    built(CATALOG)
    [product] = json.loads(run("show", "SFU2005-4", "--db", workspace.out, "--format", "json").stdout)
    assert [(each["build_id"], each["change"], each["old_value"]) for each in product["history"]] == [
        (1, "added", None),
        (2, "changed", "15210"),
        (3, "removed", None),
        (4, "added", None),
    ]


def test_a_rollback_restores_the_last_different_database_and_is_a_build_itself(built):
    workspace = built(CATALOG)
    assert "has no previous database" in run("rollback", "--out", workspace.out).stderr
    good = workspace.tables()
    spoilt = CATALOG.replace("15210", "152100").replace(ROWS[7], "")
    bad = built(spoilt, spoilt).tables()
    assert "Build 4 goes back to build 1" in run("rollback", "--out", workspace.out).stdout
    assert workspace.tables() == good and diff(workspace, 1, 4) == []
    assert "goes back to build 3" in run("rollback", "--out", workspace.out).stdout
    assert workspace.tables() == bad
    run("rollback", "--out", workspace.out)
    assert built(spoilt).tables() == bad
    listed = json.loads(run("builds", "--db", workspace.out, "--format", "json").stdout)
    assert [(each["restores"], each["removed"]) for each in listed[2:]] == [
        (None, 0),
        (1, 0),
        (3, 1),
        (1, 0),
        (None, 1),
    ]


def test_a_rollback_keeps_later_decisions_and_mends_a_damaged_database(built):
    misprinted = CATALOG.replace("15210", "152100")
    workspace = built(misprinted, misprinted.replace(ROWS[7], ""))
    [(flag_id,)] = workspace.query("SELECT flag_id FROM flags WHERE status = 'open'")
    decide(workspace.out, [Request(flag_id, "correct", "Asked.", "qa-1", "15210")])
    workspace.database.write_bytes(b"damaged")
    assert "could not be read" in run("rollback", "--out", workspace.out).stderr
    assert workspace.query("SELECT count(*), max(dynamic_load_n) FROM ball_screws") == [(8, 52950)]


@pytest.mark.parametrize("still_open", [False, True])
def test_what_a_user_added_is_named_when_it_goes_and_can_be_found(built, still_open):
    workspace = built(CATALOG)
    mine = duckdb.connect(workspace.database)
    mine.execute("""CREATE TABLE prices AS SELECT 42 AS price; CREATE SCHEMA shop;
        CREATE VIEW shop.cheap AS FROM prices; CREATE MACRO twice(n) AS 2 * n; ALTER TABLE ball_screws ADD note TEXT""")
    if not still_open:
        mine.close()
    [notice] = release(workspace.settings).notices
    mine.close()
    assert "column ball_screws.note, macro twice, table prices, view shop.cheap." in notice
    assert release(workspace.settings).notices == ()
    with connect(workspace.out / "previous/ballscrew.duckdb") as con:
        assert con.execute("FROM prices").fetchall() == [(42,)]
