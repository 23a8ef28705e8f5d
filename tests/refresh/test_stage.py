import shutil

import pytest

from ballscrew.refresh import steps
from tests.refresh.workspace import CATALOG, HEADINGS, ROWS, Workspace


def test_only_what_changed_is_read_again(workspace):
    assert workspace.refresh() == ["acme", "bolt"]
    workspace.write("acme.csv")
    assert workspace.refresh() == []
    workspace.write("bolt.toml", 'vendor = "Bolt Works"')
    workspace.write("cogs.csv")
    (workspace.catalogs / "acme.csv").unlink()
    assert workspace.refresh() == ["bolt", "cogs"]
    assert workspace.query("SELECT DISTINCT vendor FROM ball_screws ORDER BY 1") == [("Bolt Works",), ("cogs",)]
    assert sorted(path.name for path in (workspace.out / "staged").iterdir()) == ["bolt", "cogs"]
    assert workspace.leftovers() == []


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("acme.csv", "", "acme.csv: is empty"),
        ("acme.csv", bytes(range(256)) * 8, "acme.csv"),
        ("acme.csv", "Our prices are the best.\n", "acme.csv"),
        ("acme.toml", "vendor = ", "acme.toml"),
    ],
    ids=["empty", "binary", "prose", "sidecar"],
)
def test_an_unreadable_catalog_keeps_its_rows_and_the_others_publish(workspace, name, content, cause):
    workspace.refresh()
    workspace.write(name, content)
    workspace.write("bolt.csv", HEADINGS + "".join(ROWS[:7]))
    workspace.refresh()
    assert workspace.statuses() == {"acme": "stale", "bolt": "ok"}
    assert workspace.rows() == {"acme": 8, "bolt": 7}
    assert cause in workspace.reason("acme")


def test_a_stale_catalog_stays_stale_until_it_is_mended(workspace):
    workspace.refresh()
    workspace.write("acme.csv", "")
    workspace.refresh()
    assert workspace.refresh() == ["acme"]
    assert (workspace.statuses()["acme"], workspace.rows()["acme"]) == ("stale", 8)
    workspace.write("acme.csv")
    workspace.refresh()
    assert (workspace.statuses()["acme"], workspace.reason("acme")) == ("ok", None)


def test_catalogs_that_were_never_readable_are_listed_as_failed(tmp_path):
    workspace = Workspace(tmp_path)
    workspace.write("old.doc", b"\xd0\xcf\x11\xe0" + bytes(600))
    (workspace.catalogs / "link.pdf").symlink_to("unmounted/link.pdf")
    workspace.refresh()
    assert workspace.statuses() == {"link": "failed", "old": "failed"}
    assert "save it as .docx" in workspace.reason("old")


def test_a_large_loss_is_held_back_until_accepted(workspace):
    workspace.refresh()
    for name in ("acme.csv", "bolt.csv"):
        workspace.write(name, HEADINGS + "".join(ROWS[:3]))
    workspace.refresh()
    assert workspace.rows() == {"acme": 8, "bolt": 8}
    assert "from 8 to 3; if that is meant, build with --accept-loss acme" in workspace.reason("acme")
    workspace.refresh(accept_loss=("acme",))
    workspace.refresh()
    assert workspace.rows() == {"acme": 3, "bolt": 8}
    assert workspace.statuses() == {"acme": "ok", "bolt": "stale"}


def test_a_bug_that_one_file_brings_out_spares_the_others(workspace, monkeypatch):
    extract = steps.extract_catalog
    monkeypatch.setattr(steps, "extract_catalog", lambda path, **given: 1 / (path.stem != "acme") and extract(path))
    workspace.refresh()
    assert workspace.statuses() == {"acme": "failed", "bolt": "ok"}
    assert "ZeroDivisionError" in workspace.reason("acme")


def test_a_file_that_changes_while_it_is_read_is_not_cached(workspace, monkeypatch):
    extract = steps.extract_catalog

    def extract_during_a_copy(path, **given):
        path.write_text(HEADINGS + "".join(ROWS[:7]))
        return extract(path)

    with monkeypatch.context() as patch:
        patch.setattr(steps, "extract_catalog", extract_during_a_copy)
        workspace.refresh()
    assert "changed while it was being read" in workspace.reason("acme")
    workspace.write("acme.csv")
    workspace.refresh()
    assert workspace.rows() == {"acme": 8, "bolt": 7}


def test_a_damaged_cache_is_read_again(workspace):
    workspace.write("cogs.csv")
    workspace.refresh()
    before = workspace.tables()
    next((workspace.out / "staged/acme").glob("*/*.parquet")).write_bytes(b"PAR1")
    (workspace.out / "staged/bolt/state.json").write_text("{")
    shutil.rmtree(workspace.out / "staged/cogs")
    assert workspace.refresh() == ["acme", "bolt", "cogs"]
    assert workspace.tables() == before


def test_folders_that_no_build_made_are_left_alone(workspace):
    mine = workspace.out / "staged/mine/notes.txt"
    mine.parent.mkdir(parents=True)
    mine.touch()
    workspace.refresh()
    assert mine.exists()


def test_the_order_in_which_files_arrive_makes_no_difference(workspace, tmp_path):
    other = Workspace(tmp_path / "other")
    workspace.write("bolt.csv", CATALOG.replace("13530", "14530"))
    for name in ("bolt", "acme"):
        workspace.write(f"{name}.toml", 'vendor = "Acme"')
        for suffix in (".csv", ".toml"):
            other.write(name + suffix, (workspace.catalogs / (name + suffix)).read_bytes())
        other.refresh()
    workspace.refresh()
    assert other.tables() == workspace.tables()
