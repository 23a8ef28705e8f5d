import duckdb

from ballscrew.warehouse.connect import connect
from ballscrew.web.source.values import Mark
from ballscrew.web.source.view import view_source

PAGE = "<h1>Ball nut {}</h1><ul><li>Lead: 5 mm<li>Dynamic load: {}<li>Static load: {}</ul>"
TABLE = "Model,Lead,Ca (kN),C0a (kN)\nZU1605-4,5,13.5,29.9\n"


def test_a_folder_is_one_vendor_and_ids_outlast_a_new_namesake(ballscrew, tmp_path):
    catalogs, out = tmp_path / "raw_catalogs", tmp_path / "curated"
    files = {
        "shop/shop.toml": 'vendor = "Acme"\nload_unit = "kN"',
        "shop/a.html": PAGE.format("XU1605-4", 13.5, 29.9),
        "shop/b.html": PAGE.format("XU2005-4", 1520, 3800),
        "shop/b.toml": 'load_unit = "daN"',
        "old/c.html": PAGE.format("XU2505-4", "17 kN", "48 kN"),
        "zenith.txt": TABLE,
    }
    for name, text in files.items():
        (catalogs / name).parent.mkdir(parents=True, exist_ok=True)
        (catalogs / name).write_text(text, encoding="utf-8")

    def build(*options):
        result = ballscrew("build", *options, cwd=tmp_path)
        assert result.returncode == 0, result.stderr
        with duckdb.connect(out / "ballscrew.duckdb", read_only=True) as con:
            query = "SELECT catalog_id, file_name, r.vendor, dynamic_load_n"
            query += " FROM ball_screw_rows r JOIN catalogs USING (catalog_id)"
            return set(con.execute(query).fetchall()), result.stderr

    first, said = build()
    assert first == {
        ("shop/a", "shop/a.html", "Acme", 13500),
        ("shop/b", "shop/b.html", "Acme", 15200),
        ("zenith", "zenith.txt", "zenith", 13500),
    }
    assert "skipped old: a folder is read only if it has a sidecar, old/old.toml, or under --recursive" in said
    (catalogs / "zenith.csv").write_text(TABLE, encoding="utf-8")
    second, _ = build("--recursive")
    assert second == first | {("old/c", "old/c.html", "c", 17000), ("zenith.csv", "zenith.csv", "zenith", 13500)}
    with connect(out / "ballscrew.duckdb") as con:
        [(table_id,)] = con.execute("SELECT table_id FROM source_tables WHERE catalog_id = 'shop/b'").fetchall()
        assert view_source(con, None, table_id, Mark(), 3).problem is None
    assert "15200" in ballscrew("extract", catalogs / "shop" / "b.html").stdout
