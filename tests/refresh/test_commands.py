import os
import socket
import subprocess
import sys
from importlib.util import find_spec

import pytest
from click.testing import CliRunner

from ballscrew.cli import cli
from ballscrew.cli.workspace import make_settings
from ballscrew.read.grid import ReadOptions
from tests.conftest import ROOT
from tests.refresh.workspace import CATALOG, HEADINGS, ROWS, Workspace


@pytest.fixture
def invoke(tmp_path, monkeypatch):
    """For commands that end before any process is started."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(cli, arguments)


def test_help_imports_nothing_heavy():
    result = subprocess.run([sys.executable, "-X", "importtime", "-m", "ballscrew", "--help"], capture_output=True)
    imported = {line.split("|")[-1].strip().split(".")[0] for line in result.stderr.decode().splitlines()}
    assert b"build" in result.stdout
    assert "click" in imported
    assert not imported & {"dagster", "pandera", "pandas", "duckdb", "numpy", "fastapi", "camelot", "pdfplumber"}


def test_a_messy_folder_publishes_what_it_can_and_names_the_rest(tmp_path):
    workspace = Workspace(tmp_path / "it's [a] *folder*")
    odd = ["丝杠 2026.v2", "--x; 'y' \"z\"|...", "a\x1b[31m\nb"]
    for name in odd:
        workspace.write(f"{name}.csv")
    workspace.write("empty.pdf", "")
    workspace.write("orphan.toml", "")
    workspace.write("README.md", "Notes.")
    workspace.write(os.fsdecode(b"\xea\xe0\xf2.csv"))
    result = workspace.build()
    assert result.returncode == 1
    assert workspace.rows() == dict.fromkeys(odd, 8), result.stderr
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert {"丝杠 2026.v2 丝杠 2026.v2 ok 8 0 0 8/8 100% 40/40 100% 0 0", "empty FAILED - -"} <= set(lines)
    assert lines[-1] == "Published curated/ballscrew.duckdb: 24 ball screws."
    for message in ("error: empty.pdf: is empty", "warning: skipped orphan.toml", "is not valid UTF-8"):
        assert message in result.stderr
    for unwanted in ("Traceback", "README", "\x1b"):
        assert unwanted not in result.stdout + result.stderr


def test_open_errors_fail_only_a_strict_build_and_a_loss_can_be_accepted(workspace):
    workspace.refresh()
    workspace.write("acme.csv", CATALOG.replace("13530", "1353000000"))
    workspace.write("bolt.csv", HEADINGS + "".join(ROWS[:3]))
    result = workspace.build("--accept-loss", "bolt")
    assert result.returncode == 0, result.stderr
    assert "Since the last build: 1 product changed, 5 products removed, 1 flag opened." in result.stdout
    assert workspace.rows() == {"acme": 8, "bolt": 3}
    strict = workspace.build("--strict")
    assert strict.returncode == 1
    assert "0 to read, 2 unchanged" in strict.stderr
    assert "error: --strict found 1 open error" in strict.stderr


def test_locale_hash_seed_and_workers_make_no_difference(built, tmp_path):
    other = Workspace(tmp_path)
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    result = other.build("--catalogs", ROOT / "raw_catalogs", "--workers", 1, env=os.environ | plain)
    assert result.returncode == 0, result.stderr
    first = Workspace(tmp_path / "first")
    first.root.mkdir()
    first.out.symlink_to(built)
    assert other.tables() == first.tables()


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["--catalogs", "missing"], 2, "does not exist"),
        (["--out", "raw_catalogs"], 2, "must be different"),
        (["--accept-loss", "typo"], 2, "no catalog has the id 'typo'"),
        (["--catalogs", "."], 1, "holds no catalog"),
    ],
)
def test_bad_usage_is_refused_before_anything_is_written(workspace, invoke, arguments, code, message):
    result = invoke("build", *arguments)
    assert (result.exit_code, message in result.stderr) == (code, True), result.stderr
    assert not workspace.out.exists()


def test_the_bundled_catalogs_serve_when_there_are_none(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert make_settings(None, tmp_path / "curated", ReadOptions(), None, False).catalogs == ROOT / "raw_catalogs"
    assert "bundled catalogs are used" in capsys.readouterr().err


def test_the_bundled_catalogs_never_replace_a_users_own(workspace, invoke):
    workspace.refresh()
    workspace.catalogs.rename(workspace.root / "elsewhere")
    result = invoke("build")
    assert (result.exit_code, "Give --catalogs" in result.stderr) == (2, True)


def test_init_makes_a_workspace_and_overwrites_nothing(tmp_path, invoke):
    (tmp_path / ".gitignore").write_text("mine")
    assert invoke("init", ".").exit_code == 0
    assert sorted(os.listdir("raw_catalogs")) == sorted(os.listdir(ROOT / "raw_catalogs"))  # noqa: PTH208
    assert (tmp_path / "examples/mill.toml").is_file()
    assert (tmp_path / ".gitignore").read_text() == "mine"
    again = invoke("init", ".")
    assert (again.exit_code, "nothing was changed" in again.stderr) == (1, True)


def test_the_ui_names_a_port_that_is_taken(workspace, invoke, require):
    require(find_spec("dagster_webserver"), "the ui extra")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = invoke("ui", "--port", str(taken.getsockname()[1]))
    assert (result.exit_code, "is not free" in result.stderr) == (1, True)
