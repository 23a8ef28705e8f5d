"""Reads folders of small files in the forms that vendors send, and scores the ball screws against their keys.

    python -m benchmarks.forms [FOLDER...]

Each folder, by default ../shared/forms and ../shared/more_forms, has `expected.csv` with all their ball screws.
"""

import argparse
from math import isclose
from pathlib import Path

from ballscrew.errors import InputError
from ballscrew.extract.catalog import extract_catalog
from ballscrew.extract.result import Extraction
from benchmarks.real_files import read_csv

FOLDERS = [Path(__file__).parents[2] / "shared" / name for name in ("forms", "more_forms")]
# By file: the printed values that must each leave their field empty, with a warning.
_MUST_WARN = {"xl_error_cells.xlsx": {"#N/A", "#REF!"}}
_FIGURES = ("nominal_diameter_mm", "lead_mm", "dynamic_load_n", "static_load_n")


def faults(path: Path, key: list[dict[str, str]]) -> list[str]:
    """Missing, extra and wrong rows, and warnings that are needless or missing."""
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
    return found + _warning_faults(extraction, _MUST_WARN.get(path.name, set()))


def _warning_faults(extraction: Extraction, errors: set[str]) -> list[str]:
    warnings = [finding for finding in extraction.findings if finding.severity != "info"]
    rows = {row["row_id"]: row for row in extraction.tables["ball_screw_rows"]}
    emptied = {each.printed_value for each in warnings if rows.get(each.row_id, {}).get(each.field, 0) is None}
    unexpected = [each.message for each in warnings if each.printed_value not in errors]
    return unexpected + [f"{error} is not an empty field with a warning" for error in sorted(errors - emptied)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="*", type=Path, default=FOLDERS, metavar="FOLDER")
    for folder in parser.parse_args().folders:
        key = read_csv(folder / "expected.csv")
        results = {name: faults(folder / name, key) for name in sorted({row["file"] for row in key})}
        for name, found in results.items():
            print(f"{name}: {'; '.join(found[:3])}" if found else "", end="\n" * bool(found))
        right = list(results.values()).count([])
        print(f"{folder.name}: {right} of {len(results)} files are right, with no extra row and no needless warning.")


if __name__ == "__main__":
    main()
