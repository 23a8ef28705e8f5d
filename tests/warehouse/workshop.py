"""Small hand-built catalogs, staged and published without reading any file."""

import tempfile
from pathlib import Path

import pytest

from ballscrew.curate.review import Request, decide
from ballscrew.extract.result import Extraction
from ballscrew.refresh.publish import Catalog, publish
from ballscrew.refresh.staging import write_staged
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.records import fetch
from ballscrew.warehouse.tables import PUBLIC_TABLES
from ballscrew_checks.findings import Finding
from ballscrew_checks.kinds import KINDS

NUT = {
    "shaft_diameter_mm": 25.0,
    "nominal_diameter_mm": 25.0,
    "lead_mm": 5.0,
    "ball_diameter_mm": 3.175,
    "circuits": "1×4",
    "loaded_turns": 4.0,
    "dynamic_load_n": 14000.0,
    "static_load_n": 36000.0,
}


def nut(model="AB2505-4", **values):
    return {"model": model, **NUT, **values}


def flag(model="AB2505-4", field="ball_diameter_mm", *, rule="odd", severity="warning", **more):
    """With no model, a flag on the catalog's one table."""
    return {"model": model, "field": field, "rule": rule, "severity": severity, **more}


def stage(root, catalog_id, rows, flags=(), *, vendor="Acme", kind="ball_screws", first_line=1, examined=True):
    """No rule is run: `flags` and `examined` say what they found, and whether they had relatives to go by."""
    table_id = f"{catalog_id}:t1"
    place = {"catalog_id": catalog_id, "table_id": table_id}
    records = {
        (name := row.get("key", row.get("model"))): place
        | {"row_id": f"{catalog_id}:{name}", "vendor": vendor, "source_line": line}
        | row
        for line, row in enumerate(rows, first_line)
    }
    values = [
        place | {"row_id": row["row_id"], "field": name, "printed_text": str(value), "origin": "printed"} | at
        for row in records.values()
        for at in [{"source_line": row["source_line"]}]
        for name, value in row.items()
        if name in KINDS[kind].by_name and name != "vendor"
    ]
    findings = []
    for each in map(dict, flags):
        row = records.get(each.pop("model"), {})
        usual = {"message": "It looks odd.", "row_id": row.get("row_id"), "printed_value": row.get(each["field"])}
        findings.append(Finding(**(place | usual | each)))
    tables = {
        "catalogs": [{"catalog_id": catalog_id, "vendor": vendor, "language": "en", "sha256": "0"}],
        "source_tables": [place | {"kind": kind, "status": "read", "source_line": first_line}],
        "source_values": values,
        KINDS[kind].rows_table: list(records.values()),
    }
    folder = Path(tempfile.mkdtemp(dir=root))
    row_ids = [row["row_id"] for row in records.values() if examined]
    coverage = {("figures_agree", name): row_ids for name in ("dynamic_load_n", "static_load_n")}
    write_staged(Extraction(catalog_id, tables, ()), findings, folder, coverage)
    return Catalog(catalog_id, root / f"{catalog_id}.txt", folder)


class Workshop:
    def __init__(self, root):
        self.root = root
        self.out = root / "out"
        self.db = self.out / "ballscrew.duckdb"
        self.log = self.out / "decisions.jsonl"
        self.catalogs = {}

    def put(self, catalog_id, rows, flags=(), **options):
        self.root.mkdir(exist_ok=True)
        self.catalogs[catalog_id] = stage(self.root, catalog_id, rows, flags, **options)
        return self

    def build(self):
        return publish(self.out, list(self.catalogs.values()))

    def rows(self, query, *parameters):
        with connect(self.db) as con:
            return con.execute(query, parameters).fetchall()

    def one(self, query, *parameters):
        [row] = self.rows(query, *parameters)
        return row[0] if len(row) == 1 else row

    def flag_id(self, where="true"):
        return self.rows(f"SELECT flag_id FROM flags WHERE {where} ORDER BY catalog_id, source_line, rule")[0][0]

    def decide(self, action, value=None, where="true", **more):
        return decide(self.out, [Request(self.flag_id(where), action, "Checked.", "qa-1", value, **more)])[0]

    def contents(self, without=("builds", "changes")):
        with connect(self.db) as con:
            return {
                table.name: fetch(con, f"FROM {table.name} ORDER BY ALL")
                for table in PUBLIC_TABLES
                if table.name not in without
            }


@pytest.fixture
def shop(tmp_path):
    return Workshop(tmp_path)
