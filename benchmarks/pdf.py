"""The PDF reader beside camelot and pdfplumber: rows found whole, what they add, false fonts, and time.

From the project's root, with ../shared beside it: python -m benchmarks.pdf [TOPIC...]
"""

import argparse
import csv
import os
import re
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from itertools import product
from math import isclose
from pathlib import Path
from statistics import median
from unittest import mock

import pypdfium2 as pdfium
from tabulate import tabulate

from ballscrew.errors import InputError
from ballscrew.extract.catalog import extract_catalog
from ballscrew.read import ocr
from ballscrew.read.grid import Cell, Grid, ReadOptions
from ballscrew.read.layout.runs import UNKNOWN
from ballscrew.read.pdf import read_pdf
from ballscrew.read.pdf.fonts.specimens import find_faces
from ballscrew.read.pdf.libraries import finders
from benchmarks.processes import Cost, measure
from tests.read.forms import typeset_pdf
from tests.read.pdf.miscoded import CLAIMS, miscoded
from tests.read.pdf.typeset import RULINGS, SCREWS, Sheet, Table
from tests.read.vendors import LAYOUTS, Layout, score

SHARED = Path(__file__).parents[2] / "shared"
GUIDES = SHARED / "samples" / "nsk_guides_ru.pdf"
VENDORS = [GUIDES, *(SHARED / "real" / f"{name}.pdf" for name in ("hiwin_fsi", "skf_mini", "misumi_mini", "sbr_b"))]
KINDS = ("ball_screw", "linear_guide", "linear_bearing", "support_unit")
AWKWARD = {
    "no rules, rows 7 ems apart": {"ruling": "none", "leading": 7},
    "three rules, rows 5 ems apart": {"ruling": "three", "leading": 5},
    "grid, rows 7 ems apart": {"ruling": "grid", "leading": 7},
    "no rules, columns 0.4 em apart": {"ruling": "none", "padding": 0.2},
    "grid, columns 0.1 em apart": {"ruling": "grid", "padding": 0.05},
}
FONT_FOLDERS = [Path(place) for place in os.environ.get("FONT_PATH", "/usr/share/fonts").split(os.pathsep)]
UNSEEN_FACES = ("wqy", "Manrope", "Oxygen", "Free", "routed-gothic")
OUTCOMES = ("right", "right but doubted", "wrong and doubted", "wrong text", "a wrong number", "left to OCR")
FIGURE = re.compile(r"\d[\d ]*([.,]\d+)?")
TARGET = 6
"""The least times that camelot stream is to take, of `ballscrew extract`'s."""
NEWTONS = (1, 9.80665, 1000)
Rows = list[list[str]]
OTHERS = {
    "camelot stream": "import camelot, sys; camelot.read_pdf(sys.argv[1], pages='all', flavor='stream')",
    "camelot lattice": "import camelot, sys; camelot.read_pdf(sys.argv[1], pages='all', flavor='lattice')",
    "pdfplumber": "import pdfplumber, sys; [page.extract_tables() for page in pdfplumber.open(sys.argv[1]).pages]",
}


def our_rows(path: Path) -> Rows:
    rows = (row for grid in read_pdf(path, ReadOptions()).grids for row in grid.rows)
    return [[re.sub(r"<sup>.*?</sup>", "", cell.text) for cell in row] for row in rows]


def camelot_rows(flavor: str) -> Callable[[Path], Rows]:
    def read(path: Path) -> Rows:
        import camelot

        with warnings.catch_warnings(action="ignore"):
            return [row for table in camelot.read_pdf(str(path), pages="all", flavor=flavor) for row in table.data]

    return read


def pdfplumber_rows(path: Path) -> Rows:
    import pdfplumber

    with pdfplumber.open(path) as pdf:
        return [[cell or "" for cell in row] for page in pdf.pages for table in page.extract_tables() for row in table]


READERS = {
    "ballscrew": our_rows,
    "camelot stream": camelot_rows("stream"),
    "camelot lattice": camelot_rows("lattice"),
    "pdfplumber": pdfplumber_rows,
}


def is_whole(key: dict[str, str], rows: Rows) -> bool:
    """The model is a cell, and each rating is a cell of one row. No reader is asked to join facing pages."""

    def holds(row: list[str], newtons: float) -> bool:
        texts = (cell.strip().replace(",", mark) for cell in row for mark in ("", "."))
        numbers = (float(text) for text in texts if re.fullmatch(r"\d+(\.\d+)?", text))
        return any(isclose(number * unit, newtons, rel_tol=1e-4) for number in numbers for unit in NEWTONS)

    ratings = [float(value) for name, value in key.items() if "load" in name]
    named = any(cell.replace(" ", "").strip() == key["model"] for row in rows for cell in row)
    return named and any(all(holds(row, rating) for rating in ratings) for row in rows)


def read_keys(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def accuracy(folder: Path, _: int) -> None:
    samples = read_keys(SHARED / "samples" / "expected.csv")
    cases = [(GUIDES.name, GUIDES, read_keys(SHARED / "expected" / "nsk_guides.csv"))]
    for name in ("zh_ruled.pdf", "zh_sideways.pdf", "ru_facing.pdf"):
        cases.append((name, SHARED / "samples" / name, [key for key in samples if key["file"] == name]))
    sheet = Sheet(folder)
    for page, ruling in enumerate(RULINGS):
        sheet.table(numbered(page), ruling=ruling)
        sheet.canvas.showPage()
    bodies = [row for page in range(len(RULINGS)) for row in Table(numbered(page)).reading[1:]]
    keys = [{"model": row[0], "dynamic_load": row[4], "static_load": row[5]} for row in bodies]
    cases.append((f"{len(RULINGS)} generated rulings", sheet.save(), keys))
    report = []
    for name, path, keys in cases:
        found = [read(path) for read in READERS.values()]
        report.append([name, len(keys), *(sum(is_whole(key, rows) for key in keys) for rows in found)])
    print(tabulate(report, ["file", "rows", *READERS], tablefmt="github"))


def numbered(page: int) -> str:
    """The same table with models of its own, so that one page cannot answer for another."""
    return SCREWS.replace("FSA", f"FS{chr(ord('A') + page)}")


def layouts(folder: Path, _: int) -> None:
    """Values from file to rows. The reader was mended on these layouts, so this is no estimate for unseen files."""
    report = []
    for ruling in RULINGS:
        counts: Counter[str] = Counter()
        for layout, align in product(LAYOUTS.values(), ("left", "centre", "right")):
            path = typeset_pdf(layout, folder, ruling=ruling, align=align, heading_align=align)
            counts += score(layout.products, extract_catalog(path, allow_empty=True))[0]
        report.append([ruling, *(counts[outcome] for outcome in ("right", "absent", "wrong"))])
    print(tabulate(report, ["ruling", "right", "absent", "wrong"], tablefmt="github"))


def using(chosen: Iterable[finders.Finder]) -> AbstractContextManager[object]:
    return mock.patch.object(finders, "FINDERS", tuple(chosen))


def figure_rows(grids: Iterable[Grid]) -> Counter[tuple[str, ...]]:
    """The rows with four figures or more, each as the figures that have a cell of their own."""
    rows = (row for grid in grids for row in grid.rows)
    figures = ([cell.text for cell in row if not cell.spanned and FIGURE.fullmatch(cell.text)] for row in rows)
    return Counter(tuple(row) for row in figures if len(row) >= 4)


def rivals(_: Path, __: int) -> None:
    """On vendors' files: how many of our rows each library gives alike in a rival, and the tables that it won."""
    report = []
    for path in VENDORS:
        document = read_pdf(path, ReadOptions())
        grids = [grid for grid in document.grids if figure_rows([grid])]
        alike = []
        for finder in finders.FINDERS:
            with using([finder]):
                alike.append(sum((figure_rows([grid]) & figure_rows(document.rivals(grid))).total() for grid in grids))
        rows = [product_rows(path)]
        with using([]):
            rows.append(product_rows(path))
        report.append([path.name, figure_rows(grids).total(), *alike, *rows])
    names = [finder.name for finder in finders.FINDERS]
    print(tabulate(report, ["file", "rows", *names, "products", "without the libraries"], tablefmt="github"))


def product_rows(path: Path) -> int:
    tables = extract_catalog(path, ReadOptions(workers=1), allow_empty=True).tables
    return sum(len(rows) for name, rows in tables.items() if name.removesuffix("_rows") in KINDS)


def awkward(folder: Path, _: int) -> None:
    """Values from file to rows, in settings that defeat the geometry, with no library, with each, and with all."""
    choices = {"none": [], **{finder.name: [finder] for finder in finders.FINDERS}, "all": finders.FINDERS}
    report = []
    for name, style in AWKWARD.items():
        counts: dict[str, Counter[str]] = {choice: Counter() for choice in choices}
        for layout in LAYOUTS.values():
            path = typeset_pdf(layout, folder, **style)
            for choice, chosen in choices.items():
                with using(chosen):
                    counts[choice] += values_read(layout, path)
        total = sum(len(values) for layout in LAYOUTS.values() for values in layout.products.values())
        report.append([name, total, *(f"{found['right']} ({found['wrong']})" for found in counts.values())])
    print(tabulate(report, ["right (wrong)", "values", *choices], tablefmt="github"))


def values_read(layout: Layout, path: Path) -> Counter[str]:
    try:
        return score(layout.products, extract_catalog(path, allow_empty=True))[0]
    except InputError:
        return Counter()


def fonts(folder: Path, _: int) -> None:
    """Cells of a table set in each installed TrueType face that the atlas lacks, with each kind of false map."""
    known = {path for paths in find_faces(FONT_FOLDERS).values() for path in paths}
    files = (path for place in FONT_FOLDERS for path in sorted(place.rglob("*.tt[fc]")))
    faces = [path for path in files if path not in known and path.name.startswith(UNSEEN_FACES)]
    report = []
    for name, claim in {"sound": str, **CLAIMS}.items():
        counts: Counter[str] = Counter()
        for face in faces:
            sheet = Sheet(folder)
            sheet.table(SCREWS, font=miscoded(face, claim))
            with mock.patch.object(ocr, "read_image", return_value=[]):
                counts += body_outcomes(sheet, Table(SCREWS).reading[1:])
        report.append([name, *(counts[outcome] for outcome in OUTCOMES)])
    print(tabulate(report, [f"{len(faces)} faces", *OUTCOMES], tablefmt="github"))


def body_outcomes(sheet: Sheet, body: Rows) -> Counter[str]:
    printed = [text for row in body for text in row]
    try:
        cells = [cell for grid in sheet.read().grids for row in grid.rows[-len(body) :] for cell in row]
    except InputError:
        cells = []
    if len(cells) != len(printed):
        return Counter({"left to OCR": len(printed)})
    return Counter(map(outcome_of, cells, printed))


def outcome_of(cell: Cell, printed: str) -> str:
    is_doubted = cell.confidence is not None or UNKNOWN in cell.text
    if cell.text == printed:
        return "right but doubted" if is_doubted else "right"
    if is_doubted:
        return "wrong and doubted"
    return "a wrong number" if FIGURE.fullmatch(cell.text) else "wrong text"


def extract(path: Path) -> Cost:
    return measure("-m", "ballscrew", "extract", path, "--kind", "linear_guides", "--format", "csv")


def whole_process_time(_: Path, runs: int) -> None:
    commands = {"ballscrew extract": lambda: extract(GUIDES)}
    commands |= {name: lambda code=code: measure("-c", code, GUIDES) for name, code in OTHERS.items()}
    # The first round compiles the modules and is not counted.
    rounds = [{name: run() for name, run in commands.items()} for _ in range(runs + 1)][1:]
    seconds = {name: median(costs[name].seconds for costs in rounds) for name in commands}
    report = [[name, time, time / seconds["ballscrew extract"]] for name, time in seconds.items()]
    print(tabulate(report, ["28 pages", "seconds", "times ballscrew's"], tablefmt="github", floatfmt=".2f"))
    is_met = seconds["camelot stream"] >= TARGET * seconds["ballscrew extract"]
    print(f"\nAt least {TARGET} times faster than camelot stream: {'yes' if is_met else 'no'}")


def length(folder: Path, _: int) -> None:
    extract(GUIDES)
    report = []
    for copies in (1, 5, 15):
        document = pdfium.PdfDocument.new()
        for _copy in range(copies):
            document.import_pages(pdfium.PdfDocument(GUIDES))
        document.save(folder / "long.pdf")
        cost = extract(folder / "long.pdf")
        report.append([len(document), cost.seconds, 1000 * cost.seconds / len(document), cost.megabytes])
    print(tabulate(report, ["pages", "seconds", "ms a page", "MB, all processes"], tablefmt="github", floatfmt=".1f"))


def main() -> None:
    topics = {topic.__name__: topic for topic in (accuracy, layouts, rivals, awkward, fonts, length)}
    topics["time"] = whole_process_time
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", help=f"any of {', '.join(topics)}; default all")
    parser.add_argument("--runs", type=int, default=3, help="timed runs of each reader, of which the median counts")
    arguments = parser.parse_args()
    if unknown := set(arguments.topics) - set(topics):
        parser.error(f"no such topic: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        # Every reader runs from compiled modules, as it would once installed.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        for topic in arguments.topics or topics:
            topics[topic](Path(folder), arguments.runs)
            print()


if __name__ == "__main__":
    main()
