"""Fits the weights of evidence with one vendor left out, and compares them with the set ones on that vendor.

    python -m benchmarks.fitting [--pull P ...] [--cache FOLDER] [--skip FILE ...] [--show]

It learns from the keyed files of ../shared (catalogs, real, vendors) and from their rated tables, disturbed. A table's
true columns are those that the set weights give it undisturbed. Each fit is then judged by reading the vendor that was
left out from end to end: its keyed rows, and its disturbed tables as `benchmarks.generalising` judges them.
The set weights were chosen with every vendor in view, and each fit starts from them, so neither is wholly unseen.
"""

import argparse
import pickle
import random
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import isclose
from pathlib import Path
from typing import TypeVar

from tabulate import tabulate

from ballscrew.errors import InputError
from ballscrew.extract.evidence import WEIGHTS
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.listings.readings import RankedReadings
from ballscrew.extract.pipeline import DocumentReading, read_document
from ballscrew.extract.result import ExtractedRow
from ballscrew.extract.specs import DYNAMIC, DYNAMIC_100_KM, STATIC, kind_specs
from ballscrew.read.files import read_file
from ballscrew.read.grid import Document, ReadOptions
from ballscrew.refresh.keys import code_key
from benchmarks import generalising
from benchmarks.disturbances import DISTURBANCES, Sample
from benchmarks.fitting.choices import Choice, choices
from benchmarks.fitting.fit import fitted
from benchmarks.real_files import SHARED, read_csv

# From one file, so that the longest catalogs do not outvote the rest.
MOST_TABLES = 8
KEYED = ("keyed right", "keyed unread", "keyed wrong")
# A silently wrong row counts as this many that are flagged or absent.
SILENTLY_WRONG = 20
Result = TypeVar("Result")


@dataclass(frozen=True)
class KeyedFile:
    path: Path
    vendor: str
    key: Sequence[Mapping[str, str]]


def keyed_files() -> Iterator[KeyedFile]:
    key = read_csv(SHARED / "expected" / "ball_screws.csv")
    for path in sorted((SHARED / "catalogs").glob("*.txt")):
        rows = [row | {"kind": "ball_screws"} for row in key if row["catalog_id"] == path.stem]
        yield KeyedFile(path, path.stem.split("_")[0].upper(), rows)
    for folder in (SHARED / "real", SHARED / "vendors"):
        key = read_csv(folder / "expected.csv")
        for entry in read_csv(folder / "index.csv"):
            # A shop that copies a maker's layout counts as that maker.
            vendor = re.search(r"\w+(?= layout)", entry["vendor"]) or re.match(r"\w+", entry["vendor"])
            rows = [row for row in key if row["file"] == entry["file"]]
            yield KeyedFile(folder / entry["file"], vendor[0].upper(), rows)


def cached(path: Path, make: Callable[[], Result]) -> Result:
    if not path.exists():
        path.write_bytes(pickle.dumps(make()))
    return pickle.loads(path.read_bytes())


def document_of(file: KeyedFile, cache: Path) -> Document:
    path = cache / f"{file.path.name}.{code_key('grids')[:8]}.grids"
    return cached(path, lambda: replace(read_file(file.path, ReadOptions(workers=1)), rivals=None))


@dataclass(frozen=True)
class Studied:
    """One file under the set weights."""

    tables: list[generalising.Case]
    choices: list[Choice]
    outcomes: Counter[str]


def study(file: KeyedFile, cache: Path) -> Studied:
    chance, outcome = random.Random(file.path.name), read_document(document_of(file, cache), Sidecar())
    decisions = [listing.decision for listing in outcome.survey.listings]
    chance.shuffle(decisions)
    rated = (generalising._case(file.path.name, each) for each in decisions if _can_be_disturbed(each))
    tables = [table for table in rated if len(table.truth) > 1][:MOST_TABLES]
    # Tables of other parts, and those without ratings, teach what is no rating and no screw.
    found = [choice for decision in decisions[: 4 * MOST_TABLES] for choice in _as_read(decision)]
    for sample in (disturb(table.sample, chance) for table in tables for disturb in DISTURBANCES):
        found += [] if sample.scattered else choices_when_read(sample)
    return Studied(tables, found, _outcomes(file, outcome, tables))


def _can_be_disturbed(decision: RankedReadings) -> bool:
    reading = decision.best
    return bool(reading.model) and len(reading.groups) == 1 and len(reading.ratings) > 1 and not reading.table.stray


def _as_read(decision: RankedReadings) -> list[Choice]:
    reading = decision.best
    return choices(decision, reading.kind.name, reading.model_column, reading.groups[0].fields)


def choices_when_read(sample: Sample) -> list[Choice]:
    with tempfile.TemporaryDirectory() as folder:
        try:
            document = read_file(generalising.write(sample, Path(folder)), ReadOptions())
        except InputError:
            return []
    fields = {column.field: at for at, column in enumerate(sample.columns) if column.field}
    model = fields.pop("model")
    listings = read_document(document, Sidecar()).survey.listings
    whole = (each.decision for each in listings if len(each.reading.table.headings) == len(sample.columns))
    return [choice for decision in whole for choice in choices(decision, sample.kind, model, fields)]


def _outcomes(file: KeyedFile, outcome: DocumentReading, tables: Sequence[generalising.Case]) -> Counter[str]:
    by_model: dict[tuple[str, str], list[ExtractedRow]] = {}
    for row in outcome.rows:
        by_model.setdefault((row.kind, _letters_and_digits(str(row.get("model")))), []).append(row)
    keyed = Counter(_keyed(by_model.get((row["kind"], _letters_and_digits(row["model"])), []), row) for row in file.key)
    return sum(generalising.measure(tables, seed=0).values(), keyed)


def _letters_and_digits(model: str) -> str:
    return re.sub("[^A-Z0-9]", "", model.upper())


def _keyed(rows: Sequence[ExtractedRow], wanted: Mapping[str, str]) -> str:
    """By kind, model and ratings. The key has a guide's rating as printed, which may be for 100 km."""

    def agrees(row: ExtractedRow, name: str, *fields: str) -> bool:
        values = (row.number(field) or 0 for field in (name, *fields))
        return not wanted[name] or any(isclose(value, float(wanted[name]), rel_tol=1e-3) for value in values)

    if any(agrees(row, DYNAMIC, DYNAMIC_100_KM) and agrees(row, STATIC) for row in rows):
        return "keyed right"
    return "keyed wrong" if any(row.number(DYNAMIC) and row.number(STATIC) for row in rows) else "keyed unread"


def use_weights(weights: Mapping[str, float]) -> None:
    """Forgets every result that was worked out with the earlier ones."""
    WEIGHTS.update(weights)
    for name, module in list(sys.modules.items()):
        if name.startswith("ballscrew.extract.") and name.split(".")[2] not in {"parse", "specs"}:
            for function in vars(module).values():
                if hasattr(function, "cache_clear") and function.__module__ == name:
                    function.cache_clear()


def penalty(outcomes: Counter[str]) -> int:
    missed = outcomes["flagged"] + outcomes["silently absent"] + outcomes["keyed unread"]
    return missed + SILENTLY_WRONG * (outcomes["silently wrong"] + outcomes["keyed wrong"])


def compare(files: Sequence[KeyedFile], pulls: Sequence[float], cache: Path, show: bool) -> None:
    kind_specs()
    start, key = dict(WEIGHTS), code_key("rows")[:8]
    studied = {
        file.path: cached(cache / f"{file.path.name}.{key}.choices", lambda file=file: study(file, cache))
        for file in files
    }
    vendors = sorted({file.vendor for file in files})
    results = {"set": {vendor: Counter[str]() for vendor in vendors}}
    for file in files:
        results["set"][file.vendor] += studied[file.path].outcomes
    for pull in pulls:
        by_vendor = results[f"fitted, pull {pull:g}"] = {vendor: Counter[str]() for vendor in vendors}
        for vendor in vendors:
            seen = [choice for file in files if file.vendor != vendor for choice in studied[file.path].choices]
            use_weights(fitted(seen, start, pull))
            for file in (file for file in files if file.vendor == vendor):
                outcome = read_document(document_of(file, cache), Sidecar())
                by_vendor[vendor] += _outcomes(file, outcome, studied[file.path].tables)
    every = [choice for each in studied.values() for choice in each.choices]
    print(
        f"{len(vendors)} vendors, {sum(len(each.tables) for each in studied.values())} tables, {len(every):,} choices"
    )
    _report(results)
    if show:
        fits = [fitted(every, start, pull) for pull in pulls]
        rows = [[name, weight, *(fit[name] for fit in fits)] for name, weight in start.items()]
        print("", tabulate(rows, ["on all vendors", *results], "github"), sep="\n")


def _report(results: Mapping[str, Mapping[str, Counter[str]]]) -> None:
    totals = {name: sum(by_vendor.values(), Counter[str]()) for name, by_vendor in results.items()}
    names = (*KEYED, *generalising.OUTCOMES)
    rows = [[name, *(total[outcome] for outcome in names), penalty(total)] for name, total in totals.items()]
    print(tabulate(rows, ["weights", *names, "penalty"], "github"), end="\n\n")
    rows = [[vendor, *(penalty(each[vendor]) for each in results.values())] for vendor in results["set"]]
    print(tabulate(rows, ["penalty of the vendor left out", *results], "github"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--pull", type=float, nargs="*", default=[0.1, 0.003], help="towards the set weights")
    parser.add_argument("--cache", type=Path, help="keeps the grids and the vectors until the code changes")
    parser.add_argument("--skip", nargs="*", default=[], metavar="FILE", help="names of files to leave unread")
    parser.add_argument("--show", action="store_true", help="list the weights fitted on all vendors")
    options = parser.parse_args()
    if not (SHARED / "vendors").is_dir():
        parser.error(f"it needs the keyed files of {SHARED}")
    files = [file for file in keyed_files() if file.path.name not in options.skip]
    with tempfile.TemporaryDirectory() as folder:
        cache = options.cache or Path(folder)
        cache.mkdir(parents=True, exist_ok=True)
        compare(files, options.pull, cache, options.show)


if __name__ == "__main__":
    main()
