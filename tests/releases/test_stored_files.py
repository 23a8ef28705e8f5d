"""What a release stored keeps opening. Each folder was made by the commit that names it, from its `catalogs`."""

import lzma
import shutil
from pathlib import Path

import duckdb
import pytest

from ballscrew import size
from tests.sizing.axis import steady
from tests.web.desk import Desk

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/decisions.jsonl"))
# A later release may add notes on the whole catalog.
IDS = """SELECT row_id, table_id FROM ball_screw_rows
    UNION SELECT flag_id, status FROM flags WHERE rule <> 'facts_missing' ORDER BY ALL"""
PRODUCTS = "SELECT product_id, model, process, ball_diameter_mm, dynamic_load_n, status FROM ball_screws ORDER BY ALL"


def contents(database):
    with duckdb.connect(database, read_only=True) as con:
        return con.execute(IDS).fetchall(), con.execute(PRODUCTS).fetchall()


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_its_database_opens_and_its_decisions_hold_after_a_build(ballscrew, tmp_path, release):
    database = tmp_path / "ballscrew.duckdb"
    database.write_bytes(lzma.decompress((release / "ballscrew.duckdb.xz").read_bytes()))
    shutil.copy(release / "decisions.jsonl", tmp_path)
    before = contents(database)
    assert {(product[3], product[5]) for product in before[1]} >= {(3.175, "ok"), (4.762, "excluded")}
    assert "Acme SFU2005-4" in ballscrew("show", "SFU2005-4", "--db", database).stdout
    sized = ballscrew("alternatives", "SFU2005-4", "--db", database)
    assert "Traceback" not in sized.stderr + ballscrew("export", tmp_path / "export", "--db", database).stderr
    assert ballscrew("build", "--catalogs", release / "catalogs", "--out", tmp_path).returncode == 0
    assert contents(database) == before


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_its_files_can_be_reviewed_before_any_build(tmp_path, release):
    shutil.copytree(release / "catalogs", tmp_path / "catalogs")
    desk = Desk(tmp_path)
    desk.out.mkdir()
    (desk.out / "ballscrew.duckdb").write_bytes(lzma.decompress((release / "ballscrew.duckdb.xz").read_bytes()))
    lines = Path(shutil.copy(release / "decisions.jsonl", desk.out)).read_text(encoding="utf-8").splitlines()
    for address in ("/", "/tables", "/decisions", "/products", f"/products/{desk.value('SFU2005-4', 'product_id')}"):
        desk.open(address)
    desk.submit(desk.open(f"/tables/{desk.table('SFU2005-4')}"), "sign-off", by="qa-1")
    assert desk.value("SFU2005-4", "verified")
    assert set(lines) < set((desk.out / "decisions.jsonl").read_text(encoding="utf-8").splitlines())


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_its_database_is_sized_on_and_a_build_over_it_can_be_rolled_back(ballscrew, tmp_path, release):
    database = tmp_path / "ballscrew.duckdb"
    database.write_bytes(lzma.decompress((release / "ballscrew.duckdb.xz").read_bytes()))
    shutil.copy(release / "decisions.jsonl", tmp_path)
    before = contents(database)
    assert size(steady(100), database).passing[0].bill_of_materials[0].role == "screw"
    shutil.copytree(release / "catalogs", tmp_path / "catalogs")
    shutil.copy(release / "catalogs/acme.csv", tmp_path / "catalogs/bolt.csv")
    for result in (
        ballscrew("build", "--catalogs", tmp_path / "catalogs", "--out", tmp_path),
        ballscrew("rollback", "--out", tmp_path),
    ):
        assert result.returncode == 0 and "warning" not in result.stderr
    assert contents(database) == before
    assert ballscrew("diff", 1, 2, "--db", database).returncode == 0
