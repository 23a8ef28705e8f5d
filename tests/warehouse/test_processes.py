"""Builds, decisions and readers as real processes."""

import contextlib
import pickle
import signal
import subprocess
import sys

import pytest

from ballscrew.curate.decision_log import read_decisions
from ballscrew.refresh import withdrawing
from ballscrew.warehouse.connect import connect
from tests.warehouse.workshop import flag, nut

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals and limits")

PRELUDE = """
import os, pathlib, pickle, resource, signal, sys
from ballscrew import InputError
from ballscrew.curate import review
from ballscrew.refresh import withdrawing
from ballscrew.refresh import publish
from ballscrew.warehouse import draft
out, catalogs, flags = pickle.loads(bytes.fromhex(sys.argv[1]))
def die(*arguments): os.kill(os.getpid(), signal.SIGKILL)
def build(): publish.publish(out, catalogs)
def decide(index): review.decide(out, [review.Request(flags[index], "accept", "Checked.", "qa-1")])
"""
LEFT_BY_A_BUILD = {".publish.lock", ".published", "ballscrew.duckdb"}


@pytest.fixture
def start(shop):
    """Starts a script on a built folder whose catalog has since gained a product."""
    shop.put("a", [nut(model) for model in "ABC"], map(flag, "ABC")).build()
    shop.put("a", [nut(model) for model in "ABCD"], map(flag, "ABC"))
    flags = [flag_id for (flag_id,) in shop.rows("SELECT flag_id FROM flags ORDER BY model")]
    state = pickle.dumps((shop.out, list(shop.catalogs.values()), flags)).hex()
    with contextlib.ExitStack() as stack:

        def run(script):
            pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
            process = stack.enter_context(subprocess.Popen([sys.executable, "-c", PRELUDE + script, state], **pipes))
            stack.callback(process.kill)
            return process

        yield run


def products(shop):
    return shop.one("SELECT count(*) FROM ball_screws")


def files(shop):
    return {path.name for path in shop.out.iterdir()}


@pytest.mark.parametrize(
    ("moment", "expected"), [("publish.compare_catalogs", 3), ("draft.swap_in", 3), ("draft.write_atomically", 4)]
)
def test_a_killed_build_leaves_a_whole_database_and_the_next_cleans_up(shop, start, moment, expected):
    assert start(f"{moment} = die; build()").wait() == -signal.SIGKILL
    assert products(shop) == expected
    assert ".draft" in files(shop)
    shop.build()
    assert (products(shop), files(shop)) == (4, LEFT_BY_A_BUILD | {"previous"})


@pytest.mark.parametrize("reused", [True, False])
def test_a_build_that_runs_out_of_space_says_so_and_changes_nothing(shop, start, reused):
    if not reused:
        (shop.out / ".published").unlink()
    before = shop.db.read_bytes()
    limit = len(before) if reused else 20000
    script = (
        f"resource.setrlimit(resource.RLIMIT_FSIZE, ({limit}, {limit}))\ntry: build()\nexcept InputError as e: print(e)"
    )
    assert b"could not be written, and the previous one is unchanged" in start(script).communicate()[0]
    assert shop.db.read_bytes() == before
    assert files(shop) <= LEFT_BY_A_BUILD


def test_two_builds_and_three_reviewers_at_once_lose_nothing(shop, start):
    scripts = ["build()", "build()", "decide(0)", "decide(1)", "decide(1)"]
    processes = [start(f"print(flush=True); input(); {script}") for script in scripts]
    for process in processes:
        process.stdout.readline()
    for process in processes:
        process.stdin.write(b"\n")
        process.stdin.flush()
    [told] = [error for process in processes if (error := process.communicate()[1])]
    assert b"already accepted by qa-1" in told
    assert len(read_decisions(shop.out)) == 2
    assert dict(shop.rows("SELECT model, status FROM ball_screws")) == {"A": "ok", "B": "ok", "C": "warning", "D": "ok"}
    assert shop.rows("SELECT build_id FROM builds ORDER BY ALL") == [(1,), (2,), (3,)]


@pytest.mark.parametrize(
    ("script", "saved"),
    [
        ("pathlib.Path.write_bytes = lambda path, data: die(open(path, 'wb', 0).write(data[:-50]))", 1),
        ("draft.swap_in = die", 2),
    ],
)
def test_a_reviewer_killed_while_saving_leaves_a_readable_file(shop, start, script, saved):
    shop.decide("exclude", where="model = 'C'")
    assert start(f"{script}; decide(0)").wait() == -signal.SIGKILL
    assert len(read_decisions(shop.out)) == saved
    withdrawing.sync(shop.out)
    assert shop.one("SELECT count(*) FROM flags WHERE status <> 'open'") == saved
    shop.decide("accept", where="model = 'B'")
    assert files(shop) == LEFT_BY_A_BUILD | {"decisions.jsonl", ".gitattributes"}


@pytest.mark.parametrize("read_only", [True, False])
def test_a_client_holding_the_file_neither_blocks_a_build_nor_sees_it(shop, start, read_only):
    client = start(
        f"import duckdb; con = duckdb.connect(out / 'ballscrew.duckdb', read_only={read_only})\n"
        f"{'' if read_only else 'con.execute(WRITE)'.replace('WRITE', repr('DELETE FROM flags'))}\n"
        "print(flush=True); input(); print(len(con.execute('FROM ball_screws').fetchall()))"
    )
    client.stdout.readline()
    shop.build()
    assert client.communicate(b"\n")[0].strip() == b"3"
    assert (products(shop), shop.one("SELECT count(*) FROM flags")) == (4, 3)


def test_a_new_connection_sees_the_new_file_while_an_old_one_is_open(shop, start):
    with connect(shop.db) as old:
        shop.build()
        assert (len(old.execute("FROM ball_screws").fetchall()), products(shop)) == (3, 4)
