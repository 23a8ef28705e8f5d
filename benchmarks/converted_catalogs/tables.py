"""A made-up vendor's tables, in the notation of `tests.read.pdf.typeset`, with what each row truly says."""

import re
import textwrap
import tomllib
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from random import Random
from typing import Literal

from benchmarks.converted_catalogs.parts import SERIES, Part

WORDING = tomllib.loads(Path(__file__).with_name("wording.toml").read_text(encoding="utf-8"))
_LOADS = {"N": 1, "kN": 1000, "kgf": 9.80665, "daN": 10}
_MERGED = ["shaft_diameter_mm", "lead_mm", "ball_diameter_mm", "nut_diameter_mm", "oil_hole", "bore_mm", "ball_rows"]
_MERGED += ["outer_diameter_mm", "height_mm", "clearance", "offset", "block_width_mm", "holes_across", "thread"]
_MERGED += ["rail_width_mm", "rail_height_mm", "rail_pitch_mm", "counterbore", "rail_mass_kg_per_m"]
_NEVER_MISSING = ("shaft_diameter_mm", "lead_mm", "bore_mm", "dynamic_load_n", "static_load_n")


@dataclass(frozen=True)
class Layout:
    naming: Literal["first", "last", "stacked", "columns", "part number"] = "first"
    merged: Literal["middle", "top"] | None = None
    facing: Literal["with models", "without models"] | None = None
    drawn: Literal["by rows", "by columns", "headings last"] = "by rows"
    missing: str | None = None
    """What stands in a cell that has no figure."""
    has_summary: bool = False
    has_prices: bool = False


@dataclass(frozen=True)
class Column:
    figure: str
    group: str
    name: str
    symbol: str = ""
    unit: str = ""
    factor: float | None = None
    """From the printed unit to the field's. None for figures that are printed as they are."""


@dataclass(frozen=True)
class Row:
    """The truth about one model."""

    kind: str
    series: str
    model: str
    printed: dict[str, float | str]
    implied: dict[str, float | str]
    """Figures that its code states, and so may be published though no cell has them."""


class Vendor:
    """The habits that hold throughout one catalog."""

    def __init__(self, language: str, layout: Layout, rng: Random) -> None:
        self.language, self.layout, self.rng = language, layout, rng
        self.words, self.symbols, self.codes = rng.randrange(3), rng.randrange(3), rng.randrange(12)
        self.load = rng.choice(["N", "kN", "kgf"] * 3 + ["daN"] * (language != "zh"))
        self.mass = rng.choice(["kg", "kg", "g"])
        self.point = "," if rng.random() < {"ru": 0.75, "en": 0.25, "zh": 0}[language] else "."
        self.thousands = rng.choice(["", "", "," if self.point == "." and language != "ru" else " "])
        self.units_place = rng.choice(["heading", "group", "row"])
        self.names_dimensions, self.has_ratings_last = rng.random() < 0.5, rng.random() < 0.5
        self.rows: list[Row] = []

    def say(self, key: str) -> str:
        return _chosen(WORDING[self.language].get(key, ""), self.words)

    def columns(self, kind: str) -> list[Column]:
        listed = [self._column(*entry) for *entry, share in WORDING["columns"][kind] if self.rng.random() < share]
        if self.has_ratings_last:
            listed.sort(key=lambda column: column.group in ("ratings", "moments", "masses") or not column.symbol)
        return listed + [Column("price", "", self.say("price"))] * self.layout.has_prices

    def _column(self, figure: str, group: str, symbols: str, quantity: str) -> Column:
        force = "kgf" if self.load == "kgf" else "N"
        lever = self.load if self.load != "daN" else "N"
        unit, factor = {
            "load": (self.load, _LOADS[self.load]),
            "rigidity": (f"{force}/μm", _LOADS[force]),
            "moment": (f"{lever}·m", _LOADS[lever]),
            "mass": (self.mass, 0.001 if self.mass == "g" else 1),
            "kg/m": ("kg/m", 1),
        }.get(quantity, (quantity, None))
        spelt = WORDING[self.language].get("units", {})
        unit = re.sub(r"\w+", lambda word: spelt.get(word[0], word[0]), unit)
        is_bare = bool(symbols) and group not in ("", "screw", "ratings") and not self.names_dimensions
        return Column(figure, group, "" if is_bare else self.say(figure), _chosen(symbols, self.symbols), unit, factor)

    def series(self, kind: str, letters: str, columns: list[Column]) -> list[list[Part]]:
        """The printed rows, each with its models. Their figures are the cells' text, and their truth joins `rows`."""
        rng, naming = self.rng, self.layout.naming
        pairs = list(SERIES[kind](letters, self.codes, rng))
        if naming == "stacked" and rng.random() < 0.6:
            rows = [list(pair) for pair in pairs]
        elif naming in ("stacked", "columns"):
            endings = ("", "UU", "M")[: 2 if naming == "stacked" else rng.randint(2, 3)]
            rows = [[replace(part, model=part.model + ending) for ending in endings] for part, _ in pairs]
        else:
            share_longer = 0 if naming == "part number" else 0.8 if kind == "linear_guides" else 0.3
            rows = [[part] for pair in pairs for part in pair[: 1 + (rng.random() < share_longer)]]
        if naming == "part number":
            family, step = rng.randint(1000, 9999), rng.randint(10, 99)
            rows = [
                [replace(row[0], model=f"{letters[0]}{family} {110 + 10 * n} {step}")] for n, row in enumerate(rows)
            ]
        optional = [column.figure for column in columns if column.figure not in _NEVER_MISSING]
        patchy = rng.sample(optional, 2) if self.layout.missing is not None else []
        printed = []
        for row in rows:
            missing = [figure for figure in patchy if rng.random() < 0.3]
            printed.append([self._print(kind, letters, part, columns, missing) for part in row])
        return printed

    def _print(self, kind: str, letters: str, part: Part, columns: list[Column], missing: list[str]) -> Part:
        figures = part.figures | {"price": round(float(part.figures["dynamic_load_n"]) ** 0.6) * 10}
        cells: dict[str, float | str] = dict.fromkeys(missing, self.layout.missing or "")
        truth: dict[str, float | str] = {}
        for column in (column for column in columns if column.figure not in missing):
            value = figures[column.figure]
            if isinstance(value, str):
                cells[column.figure], truth[column.figure] = value.replace(".", self.point), value
                continue
            if column.factor:
                value /= column.factor
                value = round(value) if value >= 100 else float(f"{value:.3g}")
            cells[column.figure] = f"{value:,g}".translate({ord(","): self.thousands, ord("."): self.point})
            truth[column.figure] = float(f"{value:g}") * (column.factor or 1)
        implied = {name: value for name, value in figures.items() if name in ("nominal_diameter_mm", "size_mm")}
        self.rows.append(Row(kind, letters, part.model, truth, implied))
        return replace(part, figures=cells)

    def pages(self, rows: list[list[Part]], columns: list[Column]) -> list[str]:
        """One table, or its halves on facing pages."""
        if not self.layout.facing:
            return [self.table(rows, columns)]
        starts = [n for n in range(1, len(columns)) if columns[n].group != columns[n - 1].group]
        cut = min(starts, key=lambda start: abs(start - len(columns) / 2))
        is_named = self.layout.facing == "with models"
        return [self.table(rows, columns[:cut]), self.table(rows, columns[cut:], is_named)]

    def table(self, rows: list[list[Part]], columns: list[Column], is_named: bool = True) -> str:
        body = [(column, self._cells(column, rows)) for column in columns]
        names = self._names(rows) if is_named else []
        headed, cells = zip(*(body + names if self.layout.naming == "last" else names + body), strict=True)
        lines = [*self._headings(list(headed)), ["="], *zip(*cells, strict=True)]
        return "\n".join(" | ".join(line) for line in lines)

    def _names(self, rows: list[list[Part]]) -> list[tuple[Column, list[str]]]:
        models = ["\\".join(part.model for part in row) for row in rows]
        if self.layout.naming == "columns":
            names = self.say("twins").split(";")[: min(map(len, rows))]
            return [(Column("", "model", name), [row[n].model for row in rows]) for n, name in enumerate(names)]
        if self.layout.naming == "part number":
            sizes = [row[0].size for row in rows]
            return [(Column("", "", self.say("size")), sizes), (Column("", "", self.say("part")), models)]
        marked = [model + "^{1)}" * (self.rng.random() < 0.04) for model in models]
        return [(Column("", "", self.say("model")), marked)]

    def _cells(self, column: Column, rows: list[list[Part]]) -> list[str]:
        cells = ["\\".join(dict.fromkeys(str(part.figures[column.figure]) for part in row)) for row in rows]
        if not self.layout.merged or column.figure not in _MERGED:
            return cells
        # A merged cell stays within one size.
        runs = groupby(zip(cells, (row[0].size.split("×")[0] for row in rows), strict=True))
        below = "^" if self.layout.merged == "middle" else ""
        return [below if n else cell for (cell, _), run in runs for n, _ in enumerate(run)]

    def _headings(self, columns: list[Column]) -> list[list[str]]:
        stacks = []
        for group, run in groupby(columns, key=lambda column: column.group):
            members = list(run)
            units = {column.unit for column in members} - {""}
            shared = units.pop() if group and len(units) == 1 and self.units_place == "group" else ""
            for n, column in enumerate(members):
                is_implied = column.factor is None and bool(group)
                unit = "" if shared or is_implied or self.units_place == "row" else column.unit
                leaf = "\\".join(filter(None, [*self._wrap(column.name), column.symbol, unit and f"({unit})"]))
                title = "\\".join([*self._wrap(self.say(group), len(members)), *[f"({shared})"] * bool(shared)])
                tiers = ["<" if n else title, leaf] if group else [leaf, "^"]
                stacks.append(tiers + [column.unit] * (self.units_place == "row"))
        return [list(tier) for tier in zip(*stacks, strict=True)]

    def _wrap(self, text: str, columns: int = 1) -> list[str]:
        is_chinese = self.language == "zh"
        return textwrap.wrap(text, columns * (4 if is_chinese else 9), break_long_words=is_chinese)


def _chosen(choices: str, habit: int) -> str:
    options = choices.split("/")
    return options[habit % len(options)]
