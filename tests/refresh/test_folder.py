import os
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew.errors import InputError
from ballscrew.refresh.folder import Source, list_catalogs


def listing(folder, *names):
    for name in names:
        (folder / name).touch()
    return list_catalogs(folder)


def test_notes_and_lock_files_are_passed_over_in_silence(tmp_path):
    litter = [
        "README.md",
        "readme.ru.txt",
        "~$a.xlsx",
        ".~lock.a.xlsx#",
        ".a.csv.swp",
        "#a.csv#",
        "a.csv~",
        "Thumbs.db",
    ]
    found = listing(tmp_path, "a.xlsx", "a.toml", *litter)
    assert found.sources == (Source("a", tmp_path / "a.xlsx"),)
    assert found.passed_over == ()


def test_what_might_have_been_meant_as_input_is_named(tmp_path):
    (tmp_path / "old").mkdir()
    found = listing(tmp_path, "a.PDF", "a.djvu", "a.TOML", "b.toml", "c.pdf.crdownload", "a.pdf.bak")
    assert found.sources == (Source("a", tmp_path / "a.PDF"),)
    named = {line.split(":")[0] for line in found.passed_over}
    assert named == {"old", "a.djvu", "a.TOML", "b.toml", "c.pdf.crdownload", "a.pdf.bak"}


def test_a_file_of_unknown_type_is_not_overlooked(tmp_path):
    assert [source.catalog_id for source in listing(tmp_path, "a.rtf", "b").sources] == ["a", "b"]


def ids(found):
    return {source.file_name: source.catalog_id for source in found.sources}


def test_two_files_of_one_name_are_two_catalogs_of_one_vendor(tmp_path):
    found = listing(tmp_path, "a.csv", "a.pdf", "a.toml", "a.csv.toml")
    assert ids(found) == {"a.pdf": "a", "a.csv": "a.csv"}
    assert {source.default_vendor for source in found.sources} == {"a"}
    assert [[path.name for path in source.sidecars] for source in found.sources] == [
        ["a.toml"],
        ["a.toml", "a.csv.toml"],
    ]
    assert found.passed_over == ()


def test_a_file_keeps_its_id_when_a_namesake_comes_or_goes(tmp_path):
    listing(tmp_path, "a.csv", "a.pdf")
    known = ids(list_catalogs(tmp_path, known_ids={"a.csv": "a"}))
    assert known == {"a.csv": "a", "a.pdf": "a.pdf"}
    (tmp_path / "a.csv").unlink()
    assert ids(list_catalogs(tmp_path, known_ids=known)) == {"a.pdf": "a.pdf"}


def tree(root, *names):
    for name in names:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).touch()


@pytest.mark.parametrize("sidecar", ["acme.toml", "acme/acme.toml"])
def test_a_folder_with_a_sidecar_is_read_but_not_the_folders_in_it(tmp_path, sidecar):
    tree(tmp_path, sidecar, "acme/p1.html", "acme/p1_files/logo.png", "acme/p2.pdf", "acme/old/p1.html")
    found = list_catalogs(tmp_path)
    assert ids(found) == {"acme/p1.html": "acme/p1", "acme/p2.pdf": "acme/p2"}
    assert {(source.default_vendor, *source.sidecars) for source in found.sources} == {("acme", tmp_path / sidecar)}
    assert found.passed_over == (
        "acme/old: a folder is read only if it has a sidecar, old/old.toml, or under --recursive",
    )


def test_a_files_sidecar_does_not_open_a_folder_of_its_name(tmp_path):
    tree(tmp_path, "acme.pdf", "acme.toml", "acme/2019.pdf", "bolt/bolt.pdf", "bolt/bolt.toml")
    assert ids(list_catalogs(tmp_path)) == {"acme.pdf": "acme"}


def test_recursive_reads_every_folder_once_but_not_the_output(tmp_path):
    tree(tmp_path, "a.csv", "x/a.csv", "x/y/b.csv", "out/flags.csv")
    (tmp_path / "x" / "loop").symlink_to(tmp_path)
    found = list_catalogs(tmp_path, recursive=True, out=tmp_path / "out")
    assert ids(found) == {"a.csv": "a", "x/a.csv": "x/a", "x/y/b.csv": "x/y/b"}


def test_a_name_that_is_not_utf8_is_a_problem(tmp_path):
    (source,) = listing(tmp_path, os.fsdecode(b"\xea\xe0\xf2.csv")).sources
    assert "rename" in source.problem
    assert source.catalog_id.isascii()


def test_a_folder_with_no_catalog_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no catalog"):
        listing(tmp_path, "README.md", "a.toml")
    with pytest.raises(InputError, match="no such folder"):
        list_catalogs(tmp_path / "missing")


@given(st.lists(st.text(min_size=1, max_size=120), min_size=2, max_size=2, unique=True))
def test_partitions_are_distinct_and_safe_as_folder_names(ids):
    first, second = (Source(catalog_id, Path()).partition for catalog_id in ids)
    assert first != second
    assert re.fullmatch(r"[\w-]+", first)
    assert len(first.encode()) < 255
