"""Typesets whole catalogs of made-up vendors, converts them to text, builds that, and scores every published value.

    python -m benchmarks.converted_catalogs [--seed N] [--texts FOLDER] [--only PATTERN] [--list OUTCOME...]

A row is right with both ratings and no wrong value. With a wrong value it is flagged, or silently wrong if its product
is `ok`. A stray is an `ok` product with ratings and a model that is not printed. `values` is the share of the printed
values with a field of their own that were published, in rows with no wrong value.
"""

import argparse
import json
import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from itertools import product
from pathlib import Path
from random import Random

from tabulate import tabulate

from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.records import fetch
from benchmarks.converted_catalogs.converters import convert
from benchmarks.converted_catalogs.pages import LAYOUTS, typeset
from benchmarks.converted_catalogs.parts import SERIES
from benchmarks.converted_catalogs.scoring import OUTCOMES, Verdict, judge
from benchmarks.converted_catalogs.tables import Row
from benchmarks.real_files import build

LANGUAGES = ("ru", "zh", "ru", "zh", "en")
_COUNTED = (*OUTCOMES, "stray")
_TRUTH = "truth.json"


def make(folder: Path, seed: int) -> None:
    """Each layout has two catalogs of screws, and one of guides or bushings. The truth is written last."""
    folder.mkdir(parents=True, exist_ok=True)
    truth = {}
    for n, (layout, place) in enumerate(product(LAYOUTS, range(3))):
        other = ("linear_guides", "linear_bearings")[(n // 3 + seed) % 2]
        kinds = (["ball_screws"] * 3, ["ball_screws", "ball_screws", "support_units"], [other] * 3)[place]
        language = LANGUAGES[(n + seed) % len(LANGUAGES)]
        name = f"{n:02}_{re.sub('[^a-z]+', '-', layout)}_{kinds[0]}_{language}"
        pdf, rows = typeset(folder, kinds, language, LAYOUTS[layout], Random(f"{seed} {n}"))
        files = {"none": f"{name}.pdf"}
        for converter, text in convert(pdf.replace(folder / files["none"])).items():
            files[converter] = f"{name}_{converter}.md"
            (folder / files[converter]).write_text(text, encoding="utf-8")
        for converter, file in files.items():
            traits = {"converter": converter, "layout": layout, "language": language}
            truth[file] = {"traits": traits, "rows": [asdict(row) for row in rows]}
    (folder / _TRUTH).write_text(json.dumps(truth), encoding="utf-8")


def verdicts(folder: Path, truth: dict[str, list[Row]]) -> Iterator[tuple[str, Verdict]]:
    products, fields = defaultdict(list), {}
    with tempfile.TemporaryDirectory() as work:
        database = build(folder, list(truth), Path(work))
        if not database.exists():
            raise SystemExit("The build published nothing.")
        with connect(database) as con:
            for kind in SERIES:
                fields[kind] = set(con.table(kind).columns)
                for record in fetch(con, f"SELECT *, '{kind}' AS kind FROM {kind}"):
                    products[record["vendor"]].append(record)
    for file, rows in truth.items():
        yield from ((file, verdict) for verdict in judge(rows, products[Path(file).stem], fields))


def _line_of(model: str, path: Path) -> int:
    """The first line that has the model outside a sentence, or 0."""
    code = re.compile(r"(?<![A-Z])" + r"\s*".join(map(re.escape, model.replace(" ", ""))) + r"(?![A-Z])")
    is_prose = re.compile(r"C7|[a-zа-я]{5}|选用").search
    lines = enumerate(path.read_text(encoding="utf-8").split("\n"), 1)
    return next((number for number, line in lines if code.search(line) and not is_prose(line)), 0)


def _tally(name: str, found: list[Verdict]) -> list[object]:
    counts = Counter(verdict.outcome for verdict in found)
    rows = len(found) - counts["stray"]
    values = sum(each.values_right for each in found) / max(1, sum(each.values_printed for each in found))
    right = counts["right"] / max(1, rows)
    return [name, rows, f"{right:.0%}", *(counts[outcome] for outcome in _COUNTED), f"{values:.0%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--texts", type=Path, help="keep each seed's PDFs and texts under this folder, and reuse them")
    parser.add_argument("--only", type=re.compile, default="", help="score the files whose names match this pattern")
    parser.add_argument("--list", nargs="+", default=[], choices=_COUNTED, help="print each row with these outcomes")
    parser.add_argument("--by-file", action="store_true", help="add a table with a line for each file")
    parser.add_argument("--pdfs", action="store_true", help="score the PDFs instead: what is lost with no converter")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.texts or Path(scratch)) / f"seed{options.seed}"
        if not (folder / _TRUTH).exists():
            make(folder, options.seed)
        files = json.loads((folder / _TRUTH).read_text(encoding="utf-8"))
        chosen = [file for file in files if options.only.search(file) and file.endswith(".pdf") == options.pdfs]
        truth = {file: [Row(**row) for row in files[file]["rows"]] for file in chosen}
        if not truth:
            parser.error(f"--only matches no file in {folder}")
        groups: dict[str, dict[str, list[Verdict]]] = defaultdict(lambda: defaultdict(list))
        for file, verdict in verdicts(folder, truth):
            traits = {"file": file} if options.by_file else {}
            for trait, name in (traits | files[file]["traits"] | {"kind": verdict.kind, "": "all"}).items():
                groups[trait][name].append(verdict)
            if verdict.outcome in options.list:
                line = 0 if options.pdfs else _line_of(verdict.model, folder / file)
                print(f"{folder / file}:{line}: {verdict.model}: {verdict.outcome}: {verdict.detail}")
    for trait, named in groups.items():
        body = [_tally(name, found) for name, found in named.items()]
        print("", tabulate(body, [trait, "rows", "share right", *_COUNTED, "values"], "github"), sep="\n")


if __name__ == "__main__":
    main()
