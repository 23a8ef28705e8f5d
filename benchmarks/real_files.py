"""Builds a folder of vendors' own files with no sidecars, and scores the database against the folder's key.

    python -m benchmarks.real_files [FOLDER]

The folder, by default ../shared/real, has `index.csv` with each file's row count, and `expected.csv` with some rows.
"""

import argparse
import csv
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from math import isclose
from pathlib import Path
from typing import Any

import duckdb
from tabulate import tabulate

from ballscrew.warehouse.records import fetch
from ballscrew_checks.kinds import KINDS, PRODUCT_KINDS

OUTCOMES = ("right", "flagged", "absent", "silently wrong", "wrong kind")
_FIGURES = ("nominal_diameter_mm", "lead_mm", "dynamic_load_n", "static_load_n")
_PRINTED = {"nominal_diameter_mm": ("nominal_diameter_mm", "shaft_diameter_mm", "bore_mm", "size_mm")}
"""The key's diameter is a screw's size or its printed shaft, a bore, or a guide's size."""

# A row that names several models gives a product for each, and counts once.
_PRINTED_ROWS = """
    SELECT DISTINCT * EXCLUDE (row_id) FROM (
        SELECT row_id, printed.table_id, printed.source_page, printed.source_line, list_sort(list(round(box_top)))
        FROM {rows} AS printed JOIN source_values USING (row_id)
        WHERE printed.catalog_id = ? AND field IN ('model', 'dynamic_load_n') AND (dynamic_load_n IS NOT NULL OR ?)
        GROUP BY ALL
    )"""


@dataclass(frozen=True)
class Score:
    file: str
    rows: int
    rows_expected: str
    """As the index has it: a count, or an estimate such as `~350`."""
    keyed: dict[str, str]
    """The outcome of each keyed model."""

    @property
    def exact_count(self) -> int | None:
        return None if "~" in self.rows_expected else sum(map(int, re.findall(r"\d+", self.rows_expected)))


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def build(folder: Path, names: list[str], work: Path) -> Path:
    (work / "catalogs").mkdir()
    for name in names:
        shutil.copy(folder / name, work / "catalogs")
    options = ["--catalogs", str(work / "catalogs"), "--out", str(work / "out")]
    subprocess.run([sys.executable, "-m", "ballscrew", "build", *options], check=True, stdout=sys.stderr)
    return work / "out" / "ballscrew.duckdb"


def score(folder: Path, database: Path, names: list[str]) -> list[Score]:
    key = read_csv(folder / "expected.csv")
    scores = []
    with duckdb.connect(database, read_only=True) as con:
        for entry in (entry for entry in read_csv(folder / "index.csv") if entry["file"] in names):
            catalog = Path(entry["file"]).stem
            keyed = {row["model"]: _outcome(con, catalog, row) for row in key if row["file"] == entry["file"]}
            query = _PRINTED_ROWS.format(rows=KINDS[entry["kinds"]].rows_table)
            rows = fetch(con, query, [catalog, "without ratings" in entry["rating_rows"]])
            scores.append(Score(entry["file"], len(rows), entry["rating_rows"], keyed))
    return scores


def _outcome(con: duckdb.DuckDBPyConnection, vendor: str, wanted: dict[str, str]) -> str:
    found = {
        kind.name: fetch(con, f"FROM {kind.name} WHERE vendor = ? AND model = ?", [vendor, wanted["model"]])
        for kind in PRODUCT_KINDS
    }
    products = found[wanted["kind"]]
    if not products:
        return "wrong kind" if any(found.values()) else "absent"
    if any(_agrees(product, wanted) for product in products):
        return "right"
    return "flagged" if all(product["status"] != "ok" for product in products) else "silently wrong"


def _agrees(product: dict[str, Any], wanted: dict[str, str]) -> bool:
    """The key has ratings as printed, which for some guides is for 100 km."""
    if product.get("dynamic_load_100km_n") == float(wanted["dynamic_load_n"] or 0):
        product = product | {"dynamic_load_n": product["dynamic_load_100km_n"]}
    return all(
        any(isclose(product.get(field) or 0, float(wanted[name]), rel_tol=1e-3) for field in _PRINTED.get(name, [name]))
        for name in _FIGURES
        if wanted[name]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parents[2] / "shared" / "real")
    folder = parser.parse_args().folder
    names = [entry["file"] for entry in read_csv(folder / "index.csv")]
    with tempfile.TemporaryDirectory() as work:
        scores = score(folder, build(folder, names, Path(work)), names)
    tallies = [Counter(each.keyed.values()) for each in scores]
    body = [
        [each.file, each.rows, each.rows_expected, *(tally[outcome] for outcome in OUTCOMES)]
        for each, tally in zip(scores, tallies, strict=True)
    ]
    print(tabulate(body, ["file", "rows", "rows printed", *OUTCOMES], "github"))
    total, exact = sum(tallies, Counter[str]()), [each for each in scores if each.exact_count]
    print(f"\nKeyed rows right: {total['right']} of {total.total()}.")
    print(f"Exact row counts met: {sum(each.rows == each.exact_count for each in exact)} of {len(exact)}.")


if __name__ == "__main__":
    main()
