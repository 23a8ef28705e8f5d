import os
import pickle
import subprocess
import sys
import zipfile

import pytest

from ballscrew.read.files import read_file
from ballscrew.read.grid import ReadOptions
from ballscrew.refresh import keys, steps
from ballscrew.refresh.folder import Source
from ballscrew.refresh.kept import Kept, _head
from tests.conftest import ROOT
from tests.refresh.workspace import CATALOG, Workspace

PDF = ROOT / "raw_catalogs/thk_typeset.pdf"


def test_a_changed_sidecar_does_not_read_the_file_again_unless_it_names_an_encoding(workspace, monkeypatch, tmp_path):
    workspace.refresh()
    monkeypatch.delattr(steps, "read_file")
    workspace.write("acme.toml", 'vendor = "Acme Works"')
    workspace.write("bolt.toml", 'encoding = "cp1251"')
    workspace.refresh()
    assert workspace.statuses() == {"acme": "ok", "bolt": "stale"}
    monkeypatch.undo()
    workspace.refresh()
    fresh = Workspace(tmp_path / "fresh")
    for path in workspace.catalogs.iterdir():
        fresh.write(path.name, path.read_bytes())
    fresh.refresh()
    assert workspace.tables() == fresh.tables()


def test_a_changed_rule_repeats_the_checks_alone(workspace, monkeypatch):
    workspace.write("acme.csv", CATALOG.replace("13530", "1353000000"))
    workspace.refresh()
    before, code_key = workspace.tables(), keys.code_key
    monkeypatch.setattr(keys, "code_key", lambda step: "new rules" if step == "staged" else code_key(step))
    monkeypatch.delattr(steps, "read_file")
    monkeypatch.delattr(steps, "extract_catalog")
    assert workspace.refresh() == ["acme", "bolt"]
    assert workspace.tables() == before


@pytest.mark.parametrize("zipped", [False, True])
def test_kept_grids_are_the_files_and_their_rivals_are_asked_once(tmp_path, monkeypatch, zipped):
    path = PDF
    if zipped:
        with zipfile.ZipFile(path := tmp_path / "all.zip", "w") as archive:
            archive.write(PDF, "inner/thk.pdf")
    read = read_file(path, ReadOptions())
    expected = read.rivals(read.grids[0])

    def document():
        return steps.Steps(Source("thk", path), tmp_path / "out", ReadOptions()).printed.document

    document()
    monkeypatch.delattr(steps, "read_file")
    assert document() == read and document().lines == read.lines
    assert document().rivals(read.grids[0]) == expected != []
    monkeypatch.delattr("ballscrew.read.pdf.libraries.rivals.find_rivals")
    assert document().rivals(read.grids[0]) == expected


def test_what_is_damaged_foreign_or_of_another_key_counts_as_absent(tmp_path):
    kept, file = Kept(tmp_path, "acme"), tmp_path / "steps/acme/rows"
    kept.save("rows", "one", [1.5, "text"])
    assert (kept.load("rows", "one"), kept.load("rows", "two")) == ([1.5, "text"], None)
    file.write_bytes(file.read_bytes().replace(b"text", b"test"))
    assert kept.load("rows", "one") is None
    foreign = pickle.dumps(os.getcwd)
    file.write_bytes(_head("one", foreign) + b"\n" + foreign)
    assert kept.load("rows", "one") is None


def test_a_removed_catalog_leaves_nothing_kept(workspace):
    workspace.refresh()
    (workspace.catalogs / "acme.csv").unlink()
    workspace.refresh()
    assert [path.name for path in (workspace.out / "steps").iterdir()] == ["bolt"]


FORKING_BUILD = """
import pathlib
from ballscrew.cli import cli
from ballscrew.read.pdf import reader

def spy(read, batches, workers, start_method, path, real=reader._map):
    if batches:
        pathlib.Path("seen").write_text(f"{workers} {start_method}")
    return real(read, batches, workers, start_method, path)

reader._map = spy
cli(["build", "--workers", "2"])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_a_long_pdf_is_shared_out_within_a_build(tmp_path):
    import pypdfium2

    long = pypdfium2.PdfDocument.new()
    for _ in range(8):
        long.import_pages(pypdfium2.PdfDocument(PDF))
    long.save(Workspace(tmp_path).write("long.pdf", b""))
    subprocess.run([sys.executable, "-c", FORKING_BUILD], cwd=tmp_path, check=True)
    assert (tmp_path / "seen").read_text() == "2 fork"
