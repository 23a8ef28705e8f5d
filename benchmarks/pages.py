"""How quickly the pages answer with 100,000 products and 10,000 flags, beside 1,000 and 100.

A catalog is a CSV file of 1,000 ball screws, really read, with a flag on every tenth. Every catalog has the same rows
under its own vendor and model codes, so one reading serves for all. Times are of whole HTTP requests to
`ballscrew serve`, taken in turn from the two sizes so that other work on the machine slows both alike.
"""

import argparse
import contextlib
import hashlib
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path

import httpx

from ballscrew.extract.catalog import extract_catalog
from ballscrew.refresh.publish import Catalog, publish
from ballscrew.refresh.staging import write_staged
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.records import fetch
from ballscrew_checks.findings import Finding

ROWS = 1000
HEADINGS = "Model,Shaft diameter (mm),Lead (mm),Ball diameter (mm),Circuits,Ca (N),C0a (N),Nut length (mm)\n"
SERIES, NAME = "QQ", "template"


def catalog_text() -> str:
    """Ratings follow size and turns roughly as real ones do."""
    lines = []
    for size, lead, turns in list(product(range(16, 66), (5, 6, 8, 10, 12), (2, 3, 4, 5)))[:ROWS]:
        dynamic, static = round(1250 * size**0.4 * turns**0.86), round(440 * size * turns)
        lines.append(
            f"{SERIES}{size}{lead:02}-{turns},{size},{lead},3.175,1×{turns},{dynamic},{static},{lead * turns + 30}"
        )
    return HEADINGS + "\n".join(lines) + "\n"


def stage_catalogs(work: Path, count: int) -> list[Catalog]:
    text = catalog_text()
    (work / f"{NAME}.csv").write_text(text, encoding="utf-8")
    template = extract_catalog(work / f"{NAME}.csv")
    records = json.dumps(template.tables)
    catalogs = []
    for number in range(count):
        name, series = f"catalog{number:03}", "Q" + "".join(chr(65 + digit) for digit in divmod(number, 26))
        path = work / f"{name}.csv"
        path.write_text(text.replace(SERIES, series), encoding="utf-8")
        own = re.sub(r'("(?:row|table)_id": ")', rf"\g<1>{number:03}", records)
        tables = json.loads(own.replace(NAME, name).replace(SERIES, series))
        tables["catalogs"][0]["sha256"] = hashlib.sha256(path.read_bytes()).hexdigest()
        findings = [finding_on(row, index) for index, row in enumerate(tables["ball_screw_rows"][::10])]
        write_staged(replace(template, catalog_id=name, tables=tables, findings=()), findings, work / name)
        catalogs.append(Catalog(name, path, work / name))
    return catalogs


def finding_on(row: dict, index: int) -> Finding:
    return Finding(
        "rating_fits_geometry",
        "warning" if index % 5 else "error",
        "The rating does not fit the geometry.",
        **{name: row[name] for name in ("catalog_id", "table_id", "row_id")},
        field="dynamic_load_n",
        printed_value=row["dynamic_load_n"],
        expected_value=row["dynamic_load_n"] + 10,
    )


@contextlib.contextmanager
def serving(out: Path) -> Iterator[httpx.Client]:
    command = [sys.executable, "-m", "ballscrew", "serve", "--out", str(out), "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = re.search(r"http://\S+", server.stderr.readline())[0]
            with httpx.Client(base_url=address, timeout=300, follow_redirects=True, trust_env=False) as client:
                yield client
        finally:
            server.terminate()


def visits(out: Path, client: httpx.Client, repeats: int) -> dict[str, Callable[[int], httpx.Response]]:
    """Each repeat opens another flag or product, from all over the database."""
    with connect(out / "ballscrew.duckdb") as con:
        flags = fetch(con, f"FROM flags ORDER BY flag_id LIMIT {repeats + 1}")
        print(
            *con.execute("SELECT (SELECT count(*) FROM ball_screws), count(*) FROM flags").fetchone(),
            sep=" products, ",
            end=" flags\n",
        )
    pages = {
        "overview": "/",
        "queue": "/flags",
        "queue, last page": "/flags?page=9999",
        "queue, by model": "/flags?q={model}",
        "flag": "/flags/{flag_id}",
        "products": "/products",
        "products, sorted, last page": "/products?sort=-dynamic_load_n&page=9999",
        "products, by model": "/products?q={model}",
        "product": "/products/{product_id}",
        "sizing": "/sizing?example=lift",
        "checking a correction": "/flags/{flag_id}/preview?action=correct&value=expected",
    }
    verdict = {"action": "accept", "reason": "Benchmark.", "by": "benchmark"}
    gets = {name: lambda n, path=path: client.get(path.format(**flags[n])) for name, path in pages.items()}
    return gets | {"saving, and the next flag": lambda n: client.post(f"/flags/{flags[n]['flag_id']}", data=verdict)}


def milliseconds(visit: Callable[[int], httpx.Response], repeat: int) -> float:
    start = time.perf_counter()
    visit(repeat).raise_for_status()
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--catalogs", type=int, default=100, help=f"of {ROWS} products each")
    parser.add_argument("--repeats", type=int, default=7)
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as name, contextlib.ExitStack() as servers:
        catalogs = stage_catalogs(Path(name), options.catalogs)
        sizes = []
        for out, chosen in ((Path(name, "small"), catalogs[:1]), (Path(name, "large"), catalogs)):
            publish(out, chosen)
            sizes.append(visits(out, servers.enter_context(serving(out)), options.repeats))
        print(f"{'median ms':<30}{'small':>8}{'large':>8}{'ratio':>8}")
        for page in sizes[0]:
            # The first round pays for imports and compiling the templates.
            _, *rounds = ([milliseconds(size[page], n) for size in sizes] for n in range(options.repeats + 1))
            small, large = map(statistics.median, zip(*rounds, strict=True))
            print(f"{page:<30}{small:>8.0f}{large:>8.0f}{large / small:>8.1f}", flush=True)


if __name__ == "__main__":
    main()
