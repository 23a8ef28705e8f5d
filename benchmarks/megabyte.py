"""The CPU time per megabyte of extracting a catalog whose tables came apart, beside that of a tab-separated one.

    python -m benchmarks.megabyte [--scattered FILE] [--tabbed FILE]

Each file is extracted once, in a fresh process, so that no cache serves both. The imports are not timed.
"""

import argparse
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from tabulate import tabulate

from ballscrew.errors import InputError
from ballscrew.extract.catalog import extract_catalog

SHARED = Path(__file__).parent.parent.parent / "shared"


def cpu_seconds(path: Path) -> float:
    start = time.process_time()
    try:
        extract_catalog(path)
    except InputError as error:
        raise SystemExit(str(error)) from None
    return time.process_time() - start


def in_a_fresh_process(path: Path) -> float:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(cpu_seconds, path).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--scattered", type=Path, default=SHARED / "vendors/thk_guides_ru.md")
    parser.add_argument("--tabbed", type=Path, default=SHARED / "catalogs/thk_ru.txt")
    options = parser.parse_args()
    rows = []
    for path in (options.scattered, options.tabbed):
        seconds, megabytes = in_a_fresh_process(path), path.stat().st_size / 1e6
        rows.append((path.name, megabytes, seconds, seconds / megabytes))
    print(tabulate(rows, ["file", "MB", "CPU s", "CPU s per MB"], "github", floatfmt=".2f"))
    print(f"A scattered megabyte takes {rows[0][-1] / rows[1][-1]:.2f} times as long.")


if __name__ == "__main__":
    main()
