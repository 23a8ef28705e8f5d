"""How long a save takes on a build of the bundled catalogs, beside opening the list of products.

    python -m benchmarks.saving OUT

OUT is copied first. Times are of whole HTTP requests to `ballscrew serve`, with the page that follows. THK has the
most rows, so its screws are the ones decided.
"""

import shutil
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.records import fetch
from benchmarks.pages import serving

REPEATS = 5
SIGNED = {"reason": "Benchmark.", "by": "benchmark"}
ONE_EACH = (
    f"QUALIFY row_number() OVER (PARTITION BY table_id ORDER BY row_id) = 1 ORDER BY row_id LIMIT {2 * REPEATS + 2}"
)


def main() -> None:
    times = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        out = Path(shutil.copytree(sys.argv[1], Path(folder, "out")))
        with connect(out / "ballscrew.duckdb") as con:
            screws = "vendor = 'THK' AND kind = 'ball_screws' AND status = 'open' AND row_id IS NOT NULL"
            flags = fetch(con, f"SELECT DISTINCT ON (product_id) flag_id FROM flags WHERE {screws} ORDER BY flag_id")
            rows = fetch(con, f"FROM ball_screw_rows WHERE catalog_id = 'thk_zh' AND nut_length_mm > 0 {ONE_EACH}")
        with serving(out) as client:

            def timed(name: str, method: str, address: str, **options: object) -> None:
                start = time.perf_counter()
                client.request(method, address, **options).raise_for_status()
                times[name].append(1000 * (time.perf_counter() - start))

            def edit_of(row: dict) -> dict:
                cell = {"kind": "ball_screws", "row": row["row_id"], "field": "nut_length_mm"}
                return cell | {"action": "correct", "value": row["nut_length_mm"] + 1, "force": "on"} | SIGNED

            for flag, row, other in zip(flags, rows[::2], rows[1::2], strict=False):
                table = f"/tables/{row['table_id']}"
                timed("the list of products", "GET", "/products")
                timed("checking an edit", "GET", "/edits/preview", params=edit_of(row))
                timed("saving a checked edit", "POST", f"{table}/edits?part=rows", data=edit_of(row))
                timed(
                    "saving an unchecked edit",
                    "POST",
                    f"/tables/{other['table_id']}/edits?part=rows",
                    data=edit_of(other),
                )
                timed("signing off", "POST", f"{table}/verify?part=rows", data=SIGNED)
                timed(
                    "accepting a flag, and the next",
                    "POST",
                    f"/flags/{flag['flag_id']}",
                    data=SIGNED | {"action": "accept"},
                )
    # The first round pays for imports and compiling the templates.
    medians = {name: statistics.median(each[1:]) for name, each in times.items()}
    for name, median in medians.items():
        print(f"{name:<32}{median:>6.0f} ms{median / medians['the list of products']:>6.1f}")


if __name__ == "__main__":
    main()
