"""Builds folders of vendors' own files with no sidecars, and scores the database against each folder's key.

    python -m benchmarks.real_files [FOLDER...]

The folders, by default ../shared/real and ../shared/vendors, have `index.csv` with each file's row count, and
`expected.csv` with some rows. Coverage, the share of the printed codes and figures that were read, needs no key.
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

from ballscrew.text.shares import share
from ballscrew.warehouse import census
from ballscrew.warehouse.records import fetch
from ballscrew_checks.kinds import KINDS, PRODUCT_KINDS

OUTCOMES = ("right", "flagged", "listed as unread", "silently absent", "silently wrong", "wrong kind")
SHARED = Path(__file__).parents[2] / "shared"
_KEY = "regexp_replace(upper({}), '[^A-Z0-9]', '', 'g')"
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
    coverage: dict[str, Any]

    @property
    def exact_count(self) -> int | None:
        return None if "~" in self.rows_expected else sum(map(int, re.findall(r"\d+", self.rows_expected))) or None


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def build(folder: Path, names: list[str], work: Path) -> Path:
    (work / "catalogs").mkdir()
    for name in names:
        shutil.copy(folder / name, work / "catalogs")
    options = ["--catalogs", str(work / "catalogs"), "--out", str(work / "out")]
    # It exits with 1 if a file gives no rows, and publishes the others.
    subprocess.run([sys.executable, "-m", "ballscrew", "build", *options], check=False, stdout=sys.stderr)
    return work / "out" / "ballscrew.duckdb"


def score(folder: Path, database: Path, names: list[str]) -> list[Score]:
    key = read_csv(folder / "expected.csv")
    scores = []
    with duckdb.connect(database, read_only=True) as con:
        for entry in (entry for entry in read_csv(folder / "index.csv") if entry["file"] in names):
            catalog = Path(entry["file"]).stem
            keyed = {row["model"]: _outcome(con, catalog, row) for row in key if row["file"] == entry["file"]}
            unrated = "without ratings" in entry["rating_rows"]
            queries = (_PRINTED_ROWS.format(rows=KINDS[kind].rows_table) for kind in entry["kinds"].split(";"))
            rows = sum(len(fetch(con, query, [catalog, unrated])) for query in queries)
            [coverage] = fetch(con, f"FROM ({census.CATALOGS}) WHERE catalog_id = ?", [catalog])
            scores.append(Score(entry["file"], rows, entry["rating_rows"], keyed, coverage))
    return scores


def _outcome(con: duckdb.DuckDBPyConnection, vendor: str, wanted: dict[str, str]) -> str:
    """Models are compared by their letters and digits."""
    named, model = [vendor, wanted["model"]], _KEY.format("?")
    found = {
        kind.name: fetch(con, f"FROM {kind.name} WHERE vendor = ? AND {_KEY.format('model')} = {model}", named)
        for kind in PRODUCT_KINDS
    }
    products = found[wanted["kind"]]
    is_listed = fetch(con, f"FROM unread_codes WHERE catalog_id = ? AND {_KEY.format('code')} = {model}", named)
    if is_listed and not any(product["dynamic_load_n"] for product in products):
        return "listed as unread"
    if not products:
        return "wrong kind" if any(found.values()) else "silently absent"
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


def report(folder: Path) -> None:
    names = [entry["file"] for entry in read_csv(folder / "index.csv")]
    with tempfile.TemporaryDirectory() as work:
        scores = score(folder, build(folder, names, Path(work)), names)
    tallies = [Counter(each.keyed.values()) for each in scores]
    body = [
        [each.file, each.rows, each.rows_expected, *_shares([each]), *(tally[outcome] for outcome in OUTCOMES)]
        for each, tally in zip(scores, tallies, strict=True)
    ]
    total, exact = sum(tallies, Counter[str]()), [each for each in scores if each.exact_count]
    body.append(["all", "", "", *_shares(scores), *(total[outcome] for outcome in OUTCOMES)])
    print(tabulate(body, ["file", "rows", "rows printed", "codes read", "figures read", *OUTCOMES], "github"))
    print(f"\nKeyed rows right: {total['right']} of {total.total()}.")
    print(f"Exact row counts met: {sum(each.rows == each.exact_count for each in exact)} of {len(exact)}.\n")


def _shares(scores: list[Score]) -> list[str]:
    def total(name: str) -> int:
        return sum(each.coverage[name] or 0 for each in scores)

    return [share(total(f"{noun}_read"), total(f"{noun}_printed")) for noun in ("codes", "figures")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="*", type=Path, default=[SHARED / "real", SHARED / "vendors"])
    for folder in parser.parse_args().folders:
        report(folder)


if __name__ == "__main__":
    main()
