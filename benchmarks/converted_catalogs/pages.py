"""Typesets a made-up vendor's whole catalog: its tables, and what stands between them."""

import os
from bisect import bisect
from functools import cache
from pathlib import Path
from random import Random

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from benchmarks.converted_catalogs.parts import Part
from benchmarks.converted_catalogs.tables import WORDING, Column, Layout, Row, Vendor
from tests.read.pdf.typeset import HEIGHT, WIDTH, Sheet, Table

LAYOUTS = {
    "plain": Layout(),
    "merged, middle": Layout(merged="middle"),
    "merged, top": Layout(merged="top"),
    "model last": Layout(naming="last", merged="middle"),
    "stacked models": Layout(naming="stacked"),
    "model columns": Layout(naming="columns"),
    "part numbers": Layout(naming="part number"),
    "facing, with models": Layout(facing="with models"),
    "facing, no models": Layout(facing="without models"),
    "facing, stacked, summary": Layout(naming="stacked", facing="without models", has_summary=True),
    "drawn by columns": Layout(drawn="by columns"),
    "headings last": Layout(drawn="headings last"),
    "dashes, summary": Layout(missing="-", has_summary=True),
    "empty cells, prices": Layout(missing="", has_prices=True),
}
_FONT_FILE = "wqy-microhei.ttc"
_ROWS_ON_A_PAGE = 18


@cache
def _font() -> str:
    """One face with Latin, Cyrillic and Chinese."""
    folders = os.environ.get("FONT_PATH", "/usr/share/fonts").split(os.pathsep)
    path = next((path for folder in folders for path in Path(folder).rglob(_FONT_FILE)), None)
    if path is None:
        raise SystemExit(f"{_FONT_FILE} is in none of {folders}: install fonts-wqy-microhei, or set FONT_PATH.")
    pdfmetrics.registerFont(TTFont(path.stem, str(path)))
    return path.stem


class _Book(Sheet):
    """Holds a page's text back, so that it can be drawn in another order."""

    def __init__(self, folder: Path, vendor: Vendor) -> None:
        super().__init__(folder)
        self.vendor, self.rng = vendor, vendor.rng
        self.runs: list[tuple[float, float, str, str, float]] = []
        self.style = {
            "font": _font(),
            "size": 7,
            "padding": self.rng.choice([0.3, 0.5, 0.8, 1.2]),
            "leading": self.rng.choice([0.3, 0.6, 1.0]),
            "align": self.rng.choice(["centre", "centre", "left", "right"]),
            "ruling": "three",
        }

    def write(self, x: float, baseline: float, text: str, font: str = "", size: float = 8) -> None:
        self.runs.append((x, baseline, text, font or _font(), size))

    def page(self, title: str, source: str, model: str) -> None:
        say, rng = self.vendor.say, self.rng
        xs, ys = self.table(source, top=230, **self.style)
        body_top = ys[Table(source).depth]
        if self.vendor.layout.drawn == "by columns":
            self.runs.sort(key=lambda run: (run[1] > body_top, bisect(xs, run[0])))
        elif self.vendor.layout.drawn == "headings last":
            self.runs.sort(key=lambda run: run[1] < body_top)
        table, self.runs = self.runs, []
        self.write(40, 50, title, size=13)
        for n, line in enumerate(rng.sample(WORDING[self.vendor.language]["prose"], rng.randint(0, 3))):
            self.write(40, 70 + 11 * n, line.format(model))
        for n, label in enumerate(rng.sample(say("drawing").split(";"), rng.randint(3, 10))):
            self.write(rng.uniform(60, 450), 115 + 10 * n, label, size=6)
        self.write(xs[-1] - 50, 224, say("unit"), size=7)
        self.runs = table + self.runs if self.vendor.layout.drawn == "headings last" else self.runs + table
        if "^{1)}" in source:
            self.write(40, ys[-1] + 14, say("footnote"), size=7)
        if rng.random() < 0.5:
            self.write(40, ys[-1] + 34, say("order").format(model))
        self.write(xs[-1] / 2, HEIGHT - 20, str(self.canvas.getPageNumber() + 10))
        for run in self.runs:
            super().write(*run)
        self.runs = []
        self.canvas.setPageSize((max(WIDTH, xs[-1] + 40), HEIGHT))
        self.canvas.showPage()


def typeset(folder: Path, kinds: list[str], language: str, layout: Layout, rng: Random) -> tuple[Path, list[Row]]:
    """A PDF with a series of each of `kinds`, and its truth."""
    vendor = Vendor(language, layout, rng)
    book = _Book(folder, vendor)
    columns = {kind: vendor.columns(kind) for kind in dict.fromkeys(kinds)}
    stem = "".join(rng.sample("BDGKNRTVZ", 2))
    names = [stem + letter for letter in rng.sample("ACEFHSUWY", len(kinds))]
    series = [(kind, name, vendor.series(kind, name, columns[kind])) for kind, name in zip(kinds, names, strict=True)]
    for kind, name, rows in series if layout.has_summary else ():
        title = f"{vendor.say('summary')}. {vendor.say(kind).format(name)}"
        book.page(title, _summary(vendor, rows, columns[kind]), rows[0][0].model)
    for kind, name, rows in series:
        for start in range(0, len(rows), _ROWS_ON_A_PAGE):
            for source in vendor.pages(rows[start : start + _ROWS_ON_A_PAGE], columns[kind]):
                book.page(vendor.say(kind).format(name), source, rows[0][0].model)
    return book.save(), vendor.rows


def _summary(vendor: Vendor, rows: list[list[Part]], columns: list[Column]) -> str:
    ratings = [column for column in columns if column.group == "ratings"]
    return vendor.table([[part] for row in rows for part in row], ratings)
