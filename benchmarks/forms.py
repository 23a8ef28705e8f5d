"""Reads a folder of small files in the forms that vendors send, and scores the ball screws against its key.

    python -m benchmarks.forms [FOLDER]

The folder, by default ../shared/forms, has `expected.csv` with every ball screw of every file.
"""

import argparse
from math import isclose
from pathlib import Path

from ballscrew.errors import InputError
from ballscrew.extract.catalog import extract_catalog
from benchmarks.real_files import read_csv

FORMS = Path(__file__).parents[2] / "shared" / "forms"
_FIGURES = ("nominal_diameter_mm", "lead_mm", "dynamic_load_n", "static_load_n")


def faults(path: Path, key: list[dict[str, str]]) -> list[str]:
    """Missing, extra and wrong rows, and any warning."""
    try:
        extraction = extract_catalog(path)
    except InputError as error:
        return [error.cause]
    rows = extraction.tables["ball_screw_rows"]
    wanted = {row["model"]: row for row in key if row["file"] == path.name}
    found = [f"missing {model}" for model in wanted.keys() - {row["model"] for row in rows}]
    for row in rows:
        if not (expected := wanted.pop(str(row["model"]), None)):
            found.append(f"extra {row['model']}")
            continue
        wrong = (
            name for name in _FIGURES if not isclose(float(str(row[name] or 0)), float(expected[name]), rel_tol=1e-3)
        )
        found += [f"{row['model']} has {name} {row[name]}" for name in wrong]
    return found + [finding.message for finding in extraction.findings if finding.severity != "info"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, default=FORMS)
    folder = parser.parse_args().folder
    key = read_csv(folder / "expected.csv")
    results = {name: faults(folder / name, key) for name in sorted({row["file"] for row in key})}
    for name, found in results.items():
        print(f"{name}: {'; '.join(found[:3])}" if found else "", end="\n" * bool(found))
    print(f"Files right, with no extra row and no warning: {list(results.values()).count([])} of {len(results)}.")


if __name__ == "__main__":
    main()
