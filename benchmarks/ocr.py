"""How many cells OCR reads right as pictures get worse, whether the wrong ones are doubted, and how fast it is.

From the project's root:
    python -m benchmarks.ocr scans|shops [--seed N]    made-up tables
    python -m benchmarks.ocr pdf FILE:PAGE...          pages with a text layer, shrunk to JPEGs
    python -m benchmarks.ocr copies PICTURE...         rescaled copies of pictures, against the reading of the originals
    python -m benchmarks.ocr speed PICTURE...          time, against bare rapidocr
"""

import argparse
import os
import random
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

from PIL import Image
from tabulate import tabulate

from ballscrew.read.files import read_file
from ballscrew.read.formats.images import open_image
from ballscrew.read.grid import Grid, ReadOptions
from ballscrew.read.ocr import read_image
from ballscrew.read.pdf.render import render_page
from tests.read.ocr import scans, shops
from tests.read.ocr.scoring import OUTCOMES, compare, has_entries

# The tables are drawn as 7-point type looks at 300 dpi.
SCANS = {
    "300 dpi": {},
    "skewed 3 degrees": {"skew": 3},
    "150 dpi": {"zoom": 0.5, "skew": -1},
    "100 dpi": {"zoom": 0.33, "skew": 0.5},
    "75 dpi": {"zoom": 0.25, "skew": -0.5},
    "blurred and noisy": {"blur": 1.8, "noise": 12, "skew": 1},
    "dust": {"dust": 400, "skew": -0.7},
    "shadow": {"shadow": 0.5, "skew": 1.5},
    "black and white, 200 dpi": {"zoom": 0.67, "bilevel": True, "noise": 20, "skew": 0.8},
}
SHOPS = {
    "digits 12 px": {"digit_pixels": 12},
    "digits 9 px": {"digit_pixels": 9},
    "digits 7 px": {"digit_pixels": 7},
    "digits 6 px": {"digit_pixels": 6},
    "9 px, watermark": {"digit_pixels": 9, "watermark": True},
    "9 px, two tables": {"digit_pixels": 9, "tables": 2},
}
FONTS = ("DejaVuSans.ttf", "DejaVuSansCondensed.ttf", "DejaVuSans-Bold.ttf", "DejaVuSerif.ttf")
PDF_SCALE = 1.9
"""An A4 page becomes 1,130 pixels wide."""

Case = tuple[str, Image.Image, list[Grid]]
"""The line of the report that a picture counts for, the picture, and its true grids."""


def score_scans(seed: int) -> str:
    styles = [(scans.ENGLISH, scans.LATIN_FONT), (scans.CHINESE, scans.find_font(*scans.CHINESE_FONTS))]
    report = []
    for name, condition in SCANS.items():
        outcomes: Counter[str] = Counter()
        for own, ((headings, font), rules) in enumerate(product(styles, ("grid", "level", "none")), seed):
            printed = scans.figures(12, own)
            image = scans.scanned(scans.draw([headings, *printed], rules, font), seed=own, **condition)
            outcomes += _score_rows(read_image(image, 1, 1.0), printed)
        report.append([name, *(outcomes[outcome] for outcome in OUTCOMES)])
    return tabulate(report, ["scan", *OUTCOMES], tablefmt="github")


def _score_rows(grids: list[Grid], printed: list[list[str]]) -> Counter[str]:
    found = [row for grid in grids for row in grid.rows][-len(printed) :]
    if len(found) < len(printed) or any(len(row) != len(printed[0]) for row in found):
        return Counter({"not in place": sum(map(len, printed))})
    outcomes: Counter[str] = Counter()
    for row, texts in zip(found, printed, strict=True):
        for cell, text in zip(row, texts, strict=True):
            doubted = (cell.confidence or 0) < 0.9
            right = cell.text.replace(",", ".").replace(" ", "") == text
            outcomes[OUTCOMES[doubted if right else 3 - doubted]] += 1
    return outcomes


def shop_cases(seed: int) -> Iterator[Case]:
    for own, ((name, condition), style) in enumerate(product(SHOPS.items(), shops.STYLES.values()), seed):
        yield name, *shops.shop_picture(replace(style, font=random.Random(own).choice(FONTS)), own, **condition)


def pdf_cases(pages: list[str]) -> Iterator[Case]:
    for name, _, page in (argument.rpartition(":") for argument in pages):
        grids = [grid for grid in read_file(Path(name), ReadOptions()).grids if grid.rows[0][0].page == int(page)]
        image = shops.published(render_page(Path(name), int(page), 2 * PDF_SCALE), 0.5)
        yield f"{Path(name).name}, page {page}", image, [shops.moved(grid, PDF_SCALE) for grid in grids]


def copy_cases(paths: list[str]) -> Iterator[Case]:
    for path in paths:
        image = open_image(Path(path))
        grids = read_image(image, 1, 1.0)
        smaller = [shops.moved(grid, 0.85) for grid in grids]
        yield "85% of the size, quality 60", shops.published(image, 0.85, 0, 60), smaller
        yield "watermark, quality 75", shops.published(shops.watermarked(image, random.Random(0)), 1, 0, 75), grids


def score_cases(cases: Iterable[Case]) -> str:
    counts: dict[tuple[str, str], Counter[str]] = {}
    for name, image, true in cases:
        found = read_image(image, 1, 1.0)
        for part, outcome, _, _ in (result for grid in filter(has_entries, true) for result in compare(found, grid)):
            counts.setdefault((part, name), Counter())[outcome] += 1
    ordered = sorted(counts.items(), key=lambda item: item[0][0])
    report = [[name, part, *(count[outcome] for outcome in OUTCOMES)] for (part, name), count in ordered]
    return tabulate(report, ["picture", "part", *OUTCOMES], tablefmt="github")


def compare_speed(paths: list[str]) -> str:
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    from rapidocr import RapidOCR

    bare = RapidOCR(params={"Global.log_level": "error"})
    read_file(Path(paths[0]), ReadOptions())
    bare(paths[0])
    report = []
    for path in paths:
        ours, theirs = _seconds(partial(read_file, Path(path), ReadOptions())), _seconds(partial(bare, path))
        report.append([Path(path).name, ours, theirs, ours / theirs])
    return tabulate(report, ["picture", "seconds", "rapidocr", "ratio"], tablefmt="github", floatfmt=".2f")


def _seconds(run: Callable[[], object]) -> float:
    started = time.perf_counter()
    run()
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=["scans", "shops", "pdf", "copies", "speed"])
    parser.add_argument("files", nargs="*")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if arguments.what not in ("scans", "shops") and not arguments.files:
        parser.error(f"{arguments.what} needs files")
    reports: dict[str, Callable[[], str]] = {
        "scans": lambda: score_scans(arguments.seed),
        "shops": lambda: score_cases(shop_cases(arguments.seed)),
        "pdf": lambda: score_cases(pdf_cases(arguments.files)),
        "copies": lambda: score_cases(copy_cases(arguments.files)),
        "speed": lambda: compare_speed(arguments.files),
    }
    print(reports[arguments.what]())


if __name__ == "__main__":
    main()
