import json
from dataclasses import replace

import duckdb
import pytest

from ballscrew import InputError
from ballscrew.curate.review import Request, decide
from ballscrew.extract.result import Extraction
from ballscrew.refresh.publish import Catalog, publish
from ballscrew.refresh.staging import write_staged
from ballscrew.warehouse.connect import connect
from ballscrew_checks.findings import Finding
from tests.warehouse.workshop import Workshop, flag, nut

CHANGES = (
    "SELECT change, model, field, old_value, new_value FROM changes WHERE build_id = ? AND made_by = ? ORDER BY ALL"
)


def write_to(db, statement):
    with duckdb.connect(db) as con:
        con.execute(statement)


@pytest.mark.parametrize("reused", [True, False])
def test_changes_give_old_and_new_values_and_are_kept(shop, reused):
    shop.put("a", [nut("GONE"), nut("KEPT"), nut("NEWER")], [flag("GONE")]).build()
    if not reused:
        (shop.out / ".published").unlink()
    shop.put(
        "a", [nut("ADDED"), nut("KEPT"), nut("NEWER", static_load_n=37000.0)], [flag("NEWER")], first_line=7
    ).build()
    assert shop.build().changes == {}
    *changes, removed = shop.rows(CHANGES, 2, "build")
    assert changes == [
        ("added", "ADDED", None, None, None),
        ("changed", "NEWER", "static_load_n", "36000", "37000"),
        ("changed", "NEWER", "status", "ok", "warning"),
        ("flag_closed", "GONE", "ball_diameter_mm", "open", None),
        ("flag_opened", "NEWER", "ball_diameter_mm", None, "open"),
    ]
    assert removed[:2] == ("removed", "GONE")
    assert json.loads(removed[3])["static_load_n"] == 36000


def test_a_decision_is_a_change_of_its_own_and_not_the_next_builds(shop):
    first = shop.put("a", [nut()], [flag()]).build()
    shop.decide("exclude")
    assert len(shop.rows(CHANGES, 1, "build")) == sum(first.changes.values()) == 2
    assert [row[3:] for row in shop.rows(CHANGES, 1, "review")] == [("warning", "excluded"), ("open", "excluded")]
    assert shop.build().changes == {}


def test_building_step_by_step_gives_the_tables_of_one_build(shop):
    shop.put("a", [nut()], [flag()]).put("b", [nut(dynamic_load_n=21000.0)]).put("c", [nut()], vendor="C").build()
    shop.decide("accept", where="rule = 'odd'")
    for step in (
        lambda: shop.put("b", [nut(dynamic_load_n=21000.0)], vendor="C"),
        lambda: shop.put("d", [{"model": "G20", "dynamic_load_n": 2e4}], [flag(None, None)], kind="linear_guides"),
        lambda: shop.catalogs.pop("a"),
        lambda: shop.catalogs.clear(),
    ):
        step()
        shop.build()
        fresh = Workshop(shop.root / f"fresh{len(list(shop.root.iterdir()))}")
        fresh.out.mkdir(parents=True)
        fresh.log.write_bytes(shop.log.read_bytes())
        publish(fresh.out, list(shop.catalogs.values()))
        assert shop.contents() == fresh.contents()


def test_a_changed_catalog_does_not_need_the_others_files(shop):
    shop.put("a", [nut()]).put("b", [nut("B1")], vendor="B").build()
    for file in shop.catalogs["a"].folder.glob("*.parquet"):
        file.write_bytes(b"")
    assert shop.put("b", [nut("B2")], vendor="B").build().changes == {"added": 1, "removed": 1}
    shop.db.unlink()
    with pytest.raises(InputError, match="staged file is damaged"):
        shop.build()


def test_stale_and_failed_catalogs_are_listed_with_their_reason(shop):
    stale = replace(shop.put("a", [nut()]).catalogs["a"], status="stale", reason="is empty")
    publish(shop.out, [stale, Catalog("b", shop.root / "b.pdf", None, "failed", "is encrypted")])
    listed = shop.rows("SELECT file_name, status, reason FROM catalogs ORDER BY ALL")
    assert listed == [("a.txt", "stale", "is empty"), ("b.pdf", "failed", "is encrypted")]
    assert shop.one("SELECT count(*) FROM ball_screws") == 1


def test_a_flag_on_a_facing_page_marks_the_rows_that_it_gave_values_to(shop):
    place = {"catalog_id": "a", "table_id": "left", "vendor": "Acme"}
    tables = {
        "catalogs": [place],
        "ball_screw_rows": [place | nut(model, row_id=model) for model in ("A1", "A2")],
        "source_values": [place | {"row_id": "A2", "field": "nut_length_mm", "table_id": "right"}],
    }
    write_staged(
        Extraction("a", tables, (Finding("join", "warning", "?", "a", table_id="right"),)), [], shop.root / "a"
    )
    publish(shop.out, [Catalog("a", shop.root / "a.txt", shop.root / "a")])
    assert shop.rows("SELECT status FROM ball_screws ORDER BY model") == [("ok",), ("warning",)]


def test_an_edit_by_another_program_does_not_outlive_a_build(shop):
    shop.put("a", [nut()], [flag()]).build()
    write_to(shop.db, "UPDATE ball_screw_rows SET lead_mm = 99; UPDATE ball_screws SET lead_mm = 99")
    shop.decide("accept")
    shop.build()
    assert shop.one("SELECT lead_mm FROM ball_screws") == 5


def test_a_damaged_database_is_refused_to_readers_and_replaced_by_a_build(shop):
    shop.put("a", [nut()]).build()
    whole = shop.db.read_bytes()
    for damaged in (b"", b"not a database", whole[: len(whole) // 2], whole[:20000] + bytes(len(whole) - 20000)):
        shop.db.write_bytes(damaged)
        assert "history of changes is lost" in shop.build().notices[0]
        assert shop.one("SELECT count(*) FROM ball_screws") == 1
    shop.db.write_text("not a database")
    with pytest.raises(InputError, match="damaged or not a ballscrew database"):
        connect(shop.db)


def test_a_newer_format_is_neither_read_nor_replaced(shop):
    shop.put("a", [nut()], [flag()]).build()
    flag_id = shop.flag_id()
    write_to(shop.db, "UPDATE builds SET format_version = 2")
    before = shop.db.read_bytes()
    for act in (lambda: connect(shop.db), shop.build, lambda: decide(shop.out, [Request(flag_id, "accept", "x", "y")])):
        with pytest.raises(InputError, match=r"ballscrew\.duckdb: it has format 2.*upgrade"):
            act()
    assert shop.db.read_bytes() == before


def test_awkward_folder_names_and_text_pass_unchanged(tmp_path):
    shop = Workshop(tmp_path / "it's [1] *a=b каталог")
    text = '\'); DROP TABLE flags; -- "?" 丝杠\x00'
    shop.put("a", [nut()], [flag(message=text)], vendor=text).build()
    assert shop.one("SELECT vendor, message FROM flags") == (text, text)
