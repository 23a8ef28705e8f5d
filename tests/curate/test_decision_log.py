import shutil
import subprocess

import pytest

from ballscrew import InputError
from ballscrew.curate.decision_log import read_decisions
from tests.warehouse.workshop import Workshop, flag, nut


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    shop = Workshop(tmp_path_factory.mktemp("log"))
    shop.put("a", [nut(ball_diameter_mm=5.175)], [flag()]).build()
    shop.decide("correct", 3.175)
    return shop.log.read_bytes()


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda line: b"<<<<<<< HEAD\n", "merge conflict"),
        (lambda line: line[:40], "not JSON"),
        (lambda line: b"\xff" + line, "not UTF-8"),
        (lambda line: b"[1]", "damaged"),
        (lambda line: line.replace(b'"format":1', b'"format":3'), "format 3.*upgrade"),
        (lambda line: line.replace(b'"correct"', b'"fix"'), "action"),
        (lambda line: line.replace(b'"reason"', b'"why"'), "why|reason"),
        (lambda line: line.replace(b"3.175", b'"3.175"'), "wrong type"),
        (lambda line: line.replace(b"3.175", b"3175"), "impossible"),
        (lambda line: line.replace(b"3.175", b"NaN"), "corrected"),
        (lambda line: line.replace(b'{"ball_diameter_mm":5.175}', b"{}"), "does not hold the value"),
        (lambda line: line.replace(b"ball_diameter_mm", b"size"), "no field 'size'"),
        (lambda line: line.replace(b"Checked", b"Edited"), "id of line 1"),
    ],
)
def test_a_damaged_line_is_refused_with_its_number(tmp_path, line, damage, cause):
    (tmp_path / "decisions.jsonl").write_bytes(line + b"\n" + damage(line))
    with pytest.raises(InputError, match=f"decisions.jsonl, line 3: .*({cause})"):
        read_decisions(tmp_path)


def test_an_editors_mark_and_line_ends_and_a_repeated_line_are_harmless(tmp_path, line):
    (tmp_path / "decisions.jsonl").write_bytes(b"\xef\xbb\xbf" + line.replace(b"\n", b"\r\n") + line.strip())
    assert [decision.corrected for decision in read_decisions(tmp_path)] == [{"ball_diameter_mm": 3.175}]


def test_a_damaged_file_stops_a_build_and_a_decision_and_nothing_is_lost(shop):
    shop.put("a", [nut()], [flag()]).build()
    shop.log.write_text("=======\n")
    before = shop.db.read_bytes()
    for act in (shop.build, lambda: shop.decide("accept")):
        with pytest.raises(InputError, match="line 1"):
            act()
    assert (shop.db.read_bytes(), shop.log.read_text()) == (before, "=======\n")


def test_two_branches_merge_in_git_and_contradicting_decisions_leave_the_flag_open(shop, require):
    require(shutil.which("git"), "git")

    def git(*arguments):
        identity = ["-c", "user.name=qa", "-c", "user.email=qa@example.invalid", "-c", "commit.gpgsign=false"]
        subprocess.run(["git", *identity, *arguments], cwd=shop.out, check=True, capture_output=True)

    def commit(**actions):
        for model, action in actions.items():
            shop.decide(action, where=f"model = '{model}'")
        git("add", "decisions.jsonl", ".gitattributes")
        git("commit", "-m", "Review")

    shop.put("a", [nut(model) for model in "ABCD"], map(flag, "ABCD")).build()
    git("init", "-b", "ours")
    commit(A="accept")
    git("branch", "theirs")
    commit(B="accept", D="accept")
    git("switch", "theirs")
    commit(C="exclude", D="exclude")
    git("merge", "ours", "-m", "Merge")
    assert [notice.split()[0] for notice in shop.build().notices] == ["conflicting"] * 2
    assert dict(shop.rows("SELECT model, status FROM ball_screws")) == {
        "A": "ok",
        "B": "ok",
        "C": "excluded",
        "D": "warning",
    }
    shop.decide("accept", where="model = 'D'")
    assert shop.build().notices == ()
