"""A code that lacks its series names one product in each series."""

import duckdb
import pytest

TABLE = """{0} TYPE
Model,Nominal Dia.,Lead,Ball Dia.,Circuits,Dynamic Load C (kgf),Static Load Co (kgf),Nut D
16-5T3,16,5,3.175,3,{1},1331,{2}
20-5T4,20,5,3.175,4,1091,2356,36

"""
FSI, FSC = TABLE.format("FSI", 731, 30), TABLE.format("FSC", 790, 28)


@pytest.mark.parametrize("files", [[FSI + FSC], [FSI, FSC], [FSI + FSC, FSI]], ids=["one file", "two", "an edition"])
def test_two_series_are_two_products(ballscrew, tmp_path, files):
    (tmp_path / "raw").mkdir()
    for number, text in enumerate(files):
        (tmp_path / "raw" / f"acme{number}.csv").write_text(text)
        (tmp_path / "raw" / f"acme{number}.toml").write_text('vendor = "Acme"\n')
    assert ballscrew("build", "--catalogs", tmp_path / "raw", "--out", tmp_path / "out").returncode == 0
    database = tmp_path / "out" / "ballscrew.duckdb"
    with duckdb.connect(database, read_only=True) as con:
        found = con.execute("SELECT series, nut_diameter_mm, status FROM ball_screws WHERE model = '16-5T3'").fetchall()
    assert sorted(found) == [("FSC", 28, "ok"), ("FSI", 30, "ok")]
    shown = ballscrew("show", "16-5T3", "--db", database).stdout
    assert "Acme FSI 16-5T3" in shown and "Acme FSC 16-5T3" in shown
