import shutil
import subprocess
import sys

from ballscrew.read.grid import ReadOptions
from ballscrew.refresh.folder import Source
from ballscrew.refresh.keys import catalog_keys
from tests.conftest import ROOT
from tests.refresh.workspace import CATALOG, Workspace


def key(path, **options):
    return catalog_keys(Source(path.stem, path), ReadOptions(**options)).staged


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


def test_code_changes_the_keys_of_its_own_step_and_of_the_later_ones(tmp_path):
    for package in ("pipeline/ballscrew", "checks/ballscrew_checks"):
        shutil.copytree(ROOT / package, tmp_path / package.split("/")[1])

    def key_after_editing(*patterns):
        for pattern in patterns:
            with min(tmp_path.glob(pattern)).open("a", encoding="utf-8") as file:
                file.write("# edited\n")
        code = "import sys; from ballscrew.refresh.keys import code_key; print(*map(code_key, sys.argv[1:]))"
        return subprocess.check_output([sys.executable, "-c", code, "grids", "rows", "staged"], cwd=tmp_path).split()

    before = key_after_editing()
    for patterns, changed in [
        (("ballscrew/sizing/*.py", "ballscrew/web/*.py", "ballscrew/cli/*.py"), [False, False, False]),
        (("ballscrew_checks/rules/*.py",), [False, False, True]),
        (("ballscrew/extract/parse/languages/*.toml",), [False, True, True]),
        (("ballscrew_checks/mechanics/*.py",), [False, True, True]),
        (("ballscrew/read/*.py",), [True, True, True]),
        (("ballscrew/text/*.py",), [True, True, True]),
    ]:
        after = key_after_editing(*patterns)
        assert [old != new for old, new in zip(before, after, strict=True)] == changed, patterns
        before = after
