import shutil
import subprocess
import sys

from ballscrew.read.grid import ReadOptions
from ballscrew.refresh.folder import Source
from ballscrew.refresh.keys import catalog_key
from tests.conftest import ROOT
from tests.refresh.workspace import CATALOG, Workspace


def key(path, **options):
    return catalog_key(Source(path.stem, path), ReadOptions(**options))


def test_the_key_follows_the_file_its_sidecar_and_the_options(workspace):
    path = workspace.catalogs / "acme.csv"
    keys = [key(path), key(path, verify=True), key(workspace.catalogs / "bolt.csv")]
    for name, text in [("acme.toml", ""), ("acme.toml", 'vendor = "Acme"'), ("acme.csv", CATALOG + "\n")]:
        workspace.write(name, text)
        keys.append(key(path))
    assert len(set(keys)) == len(keys)


def test_the_key_ignores_folder_time_and_workers(workspace, tmp_path):
    moved = Workspace(tmp_path / "moved").write("acme.csv")
    assert key(moved, workers=7) == key(workspace.catalogs / "acme.csv")


def test_vocabulary_reading_and_rules_change_the_key_but_sizing_and_pages_do_not(tmp_path):
    for package in ("pipeline/ballscrew", "checks/ballscrew_checks"):
        shutil.copytree(ROOT / package, tmp_path / package.split("/")[1])

    def key_after_editing(*patterns):
        for pattern in patterns:
            with min(tmp_path.glob(pattern)).open("a", encoding="utf-8") as file:
                file.write("# edited\n")
        code = "from ballscrew.refresh.keys import reader_key; print(reader_key())"
        return subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path)

    keys = [key_after_editing()]
    assert key_after_editing("ballscrew/sizing/*.py", "ballscrew/web/*.py", "ballscrew/cli/*.py") == keys[0]
    for pattern in ("ballscrew/extract/parse/vocabulary/*.toml", "ballscrew/read/*.py", "ballscrew_checks/rules/*.py"):
        keys.append(key_after_editing(pattern))
    assert len(set(keys)) == 4
