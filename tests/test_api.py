import re
import subprocess
import sys

import dagster
import pytest

import ballscrew
from tests.conftest import ROOT
from tests.refresh.workspace import CATALOG, Workspace


def test_a_catalog_is_read_into_frames_and_nothing_is_left_behind(tmp_path):
    workspace = Workspace(tmp_path)
    path = workspace.write("acme.csv", CATALOG.replace("15210", "152100"))
    workspace.write("acme.toml", 'vendor = "Acme"')
    catalog = ballscrew.read_catalog(str(path))
    screws = catalog.ball_screws.set_index("model")
    assert (catalog.vendor, len(screws), screws.loc["SFU1605-4", "dynamic_load_n"]) == ("Acme", 8, 13530)
    assert list(screws.index[screws["status"] != "ok"]) == list(catalog.flags.query("status == 'open'")["model"])
    assert list(catalog.tables["status"]) == ["read"] and "152100" in set(catalog.values["printed_text"])
    assert catalog.linear_guides.empty and "rail_width_mm" in catalog.linear_guides
    assert "8 ball_screws" in repr(catalog) and not hasattr(catalog, "bolts")
    assert sorted(each.name for each in tmp_path.rglob("*.*")) == ["acme.csv", "acme.toml"]


@pytest.mark.parametrize(("content", "cause"), [(None, "is missing"), ("", "is empty"), ("Prose.", "has no tables")])
def test_a_bad_file_raises_an_input_error(tmp_path, content, cause):
    if content is not None:
        (tmp_path / "acme.txt").write_text(content)
    with pytest.raises(ballscrew.InputError, match=rf"acme\.txt.*{cause}"):
        ballscrew.read_catalog(tmp_path / "acme.txt")


def test_a_build_returns_its_summary_and_prints_nothing(tmp_path, capfd):
    workspace = Workspace(tmp_path)
    workspace.write("acme.csv")
    workspace.write("bolt.csv", "")
    summary = ballscrew.build(workspace.catalogs, str(workspace.out))
    assert capfd.readouterr() == ("", "")
    assert (summary.database, summary.products["ball_screws"], summary.changes) == (workspace.database, 8, {"added": 8})
    assert [(each.catalog_id, each.status) for each in summary.catalogs] == [("acme", "ok"), ("bolt", "failed")]
    assert summary.problems == ["bolt.csv: is empty (it is left out)"] and "8 ball screws" in str(summary)


def test_a_build_that_is_refused_makes_no_folder(tmp_path):
    with pytest.raises(ballscrew.InputError, match="no such folder"):
        ballscrew.build(tmp_path / "missing", tmp_path / "out")
    assert not list(tmp_path.iterdir())


def test_the_documented_notebook_runs(tmp_path):
    cells = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    (tmp_path / "raw_catalogs").mkdir()
    for path in (ROOT / "raw_catalogs").glob("wodtop.*"):
        (tmp_path / "raw_catalogs" / path.name).write_bytes(path.read_bytes())
    done = subprocess.run([sys.executable, "-c", "\n".join(cells)], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "438 ball screws" in done.stdout
    assert all(f"`{name}" in (ROOT / "docs/python.md").read_text(encoding="utf-8") for name in ballscrew.__all__)


HOSTED = {
    "busy host": """
import asyncio, ballscrew
from ballscrew.warehouse.connect import keep_spare_connections

async def in_a_notebook():
    keep_spare_connections()
    lines = []
    summary = await asyncio.to_thread(ballscrew.build, workers=2, progress=lines.append)
    assert lines[0] == "Catalogs: 2 to read, 0 unchanged."
    print(summary.products["ball_screws"])

asyncio.run(in_a_notebook())
""",
    "no fork": """
from ballscrew.assets.build import run_build
from ballscrew.refresh import pool, settings

if __name__ == "__main__":
    pool._START_METHOD = "spawn"
    print(run_build(settings.Settings.from_environment({}), lambda _: None).products["ball_screws"])
""",
}


@pytest.mark.parametrize("host", HOSTED)
def test_a_build_runs_among_threads_and_where_there_is_no_fork(tmp_path, host):
    workspace = Workspace(tmp_path)
    workspace.write("acme.csv"), workspace.write("bolt.csv")
    (tmp_path / "script.py").write_text(HOSTED[host])
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert (done.stdout, done.stderr) == ("16\n", "")
    with dagster.DagsterInstance.from_config(str(workspace.out / "dagster")) as history:
        assert [run.is_success for run in history.get_runs()] == [True] * 3
