"""How reading holds up when every rated table that can be read is disturbed.

    python -m benchmarks.generalising [--seed N] [--show DISTURBANCE] [FILE ...]

The files default to the bundled catalogs and the text files and typeset PDFs of ../shared/samples and ../shared/real.
A row is right if its kind, model and ratings are those of the undisturbed table, and no other field differs. If not,
it is flagged where reading warns of it or of its table, or reports the table as not read whole. The checks do not run,
so they get no credit.
"""

import argparse
import csv
import random
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isclose
from pathlib import Path

from tabulate import tabulate

from ballscrew.errors import InputError
from ballscrew.extract.catalog import extract_catalog
from ballscrew.extract.facts.sidecar import load_sidecars
from ballscrew.extract.filing import Filing
from ballscrew.extract.listings.readings import RankedReadings
from ballscrew.extract.parse.cells import one_line
from ballscrew.extract.parse.model_codes import model_code
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.pipeline import read_document
from ballscrew.extract.products.tables import read_products
from ballscrew.extract.result import ExtractedRow, Extraction
from ballscrew.extract.specs import DYNAMIC, DYNAMIC_100_KM, RATINGS
from ballscrew.read.files import read_file
from ballscrew.read.grid import ReadOptions
from ballscrew_checks.kinds import KINDS
from benchmarks.disturbances import DISTURBANCES, Column, Sample

ROOT = Path(__file__).parent.parent
OUTCOMES = ("right", "flagged", "silently absent", "silently wrong")


@dataclass(frozen=True)
class Case:
    source: str
    sample: Sample
    truth: list[Mapping[str, float]]
    """For each row, the numbers that its own cells gave."""


def default_files() -> list[Path]:
    shared = ROOT.parent / "shared"
    typeset = [path for folder in ("samples", "real") for path in sorted((shared / folder).glob("*"))]
    others = [path for path in typeset if path.suffix in {".pdf", ".md", ".html", ".xlsx"} and "scan" not in path.name]
    return [*sorted((ROOT / "raw_catalogs").glob("*.txt")), *others]


def cases(path: Path) -> Iterator[Case]:
    outcome = read_document(read_file(path, ReadOptions()), load_sidecars(Filing.alone(path).sidecars))
    for listing in outcome.survey.listings:
        reading = listing.reading
        # A table whose headings came apart has none to disturb.
        if reading.model and len(reading.groups) == 1 and len(reading.ratings) > 1 and not reading.table.stray:
            case = _case(path.name, listing.decision)
            yield from [case] if len(case.truth) > 1 else []


def _case(source: str, decision: RankedReadings) -> Case:
    reading = decision.best
    table, fields = reading.table, {column: name for name, column in reading.groups[0].fields.items()}
    fields[reading.model_column or 0] = "model"
    rows = {id(row.anchor): row for row in read_products(decision)[0] if row.values.keys() >= reading.ratings}
    anchors = [line[reading.model_column or 0] for line in table.lines]
    kept = [
        (line, rows[id(at.cell)]) for line, at in zip(table.lines, anchors, strict=True) if at and id(at.cell) in rows
    ]
    columns = []
    for at, heading in enumerate(table.headings):
        name = fields.get(at)
        stated = next(iter(heading.own.units or heading.group.units), None)
        cells = tuple(_cell_text(line[at] and line[at].text, name, row, stated) for line, row in kept)
        own = one_line(" ".join(heading.parts)).replace("^{", "").replace("}", "") or (
            "Model" if name == "model" else ""
        )
        unit = next((row.values[name].printed_unit for _, row in kept if name in RATINGS & row.values.keys()), None)
        if unit and not stated:
            own += f" ({unit})"
        if any(cells) and (own or heading.groups):
            columns.append(Column(one_line(" ".join(heading.groups)), " ".join(own.split()), cells, name))
    titles = tuple(filter(None, [reading.context.title]))
    truth = [{name: value for name in fields.values() if (value := _printed(row, name))} for _, row in kept]
    return Case(f"{source}, {reading.models[0]}", Sample(titles, tuple(columns), reading.kind.name), truth)


def _printed(row: ExtractedRow, name: str) -> float | None:
    """A sample lacks the sentence that rates its guides for 100 km."""
    is_converted = name == DYNAMIC and name in row.values and row.values[name].origin == "derived"
    return row.number(DYNAMIC_100_KM if is_converted else name)


def _cell_text(printed: str | None, field: str | None, row: ExtractedRow, unit: str | None) -> str:
    """Merged cells are written out, so that a disturbance starts from a whole table. `unit` is the heading's."""
    value = row.values.get(field or "")
    if value and value.origin in {"merged", "shifted", "code"} and field != "model":
        if value.cell and value.origin != "code":
            return one_line(value.cell.text)
        return f"{float(value.value) / FACTORS['mm'].get(unit or '', 1):g}"
    return " ".join((printed or "").split())


def write(sample: Sample, folder: Path) -> Path:
    tiers = [[column.heading for column in sample.columns]]
    if any(column.group for column in sample.columns):
        tiers = [[column.group or column.heading for column in sample.columns], tiers[0]]
    body = list(zip(*(column.cells for column in sample.columns), strict=True))
    if sample.scattered:
        groups = [column.group for column in sample.columns]
        labels = [
            text for at, c in enumerate(sample.columns) for text in (c.group * (c.group not in groups[:at]), c.heading)
        ]
        lines = [*sample.titles, *labels, *(text for row in body for text in row)]
        (folder / "sample.md").write_text("\n".join(filter(None, lines)) + "\n", encoding="utf-8")
        return folder / "sample.md"
    with (folder / "sample.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=";").writerows([*([title] for title in sample.titles), *tiers, *body])
    return folder / "sample.csv"


def judge(case: Case, sample: Sample, folder: Path) -> Iterator[tuple[str, str]]:
    """The outcome of each row, and what differed."""
    try:
        extraction = extract_catalog(write(sample, folder))
    except InputError as error:
        yield from (("flagged", str(error)) for _ in case.truth)
        return
    for text, truth in zip(sample.models, case.truth, strict=True):
        yield _outcome(extraction, sample.kind, model_code(text), truth)


def _outcome(extraction: Extraction, kind: str, model: str, truth: Mapping[str, float]) -> tuple[str, str]:
    rows = [row for row in extraction.tables[KINDS[kind].rows_table] if row["model"] == model]
    row = min(rows, key=lambda row: len(_differences(row, truth)), default=None)
    differences = _differences(row, truth) if row else {}
    if row and not differences:
        return "right", ""
    elsewhere = [name for name, each in KINDS.items() if name != kind and extraction.tables[each.rows_table]]
    warned = [finding for finding in extraction.findings if finding.severity != "info"]
    if row and any(differences.values()):
        # That rows are missing says nothing against the values of this one.
        warned = [finding for finding in warned if finding.table_id and finding.row_id in {None, row["row_id"]}]
    is_wrong = any(differences.values()) or (not row and set(elsewhere) - {"other_parts"})
    outcome = "flagged" if warned else "silently wrong" if is_wrong else "silently absent"
    return outcome, f"{model}: {differences or elsewhere}"


def _differences(row: Mapping[str, object], truth: Mapping[str, float]) -> dict[str, object]:
    """A dimension that stays in `attributes` is absent, and not wrong."""
    found = {name: row.get(name) for name in truth}
    return {
        name: value
        for name, value in found.items()
        if (not isclose(value, truth[name], rel_tol=1e-3) if isinstance(value, float) else name in RATINGS)
    }


def measure(found: Sequence[Case], seed: int, show: str | None = None) -> dict[str, Counter[str]]:
    results: dict[str, Counter[str]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for disturb in (each for each in DISTURBANCES if show in {None, each.__name__}):
            counts = results[disturb.__name__.replace("_", " ")] = Counter()
            for case in found:
                sample = disturb(case.sample, random.Random(f"{seed} {case.source} {disturb.__name__}"))
                outcomes = list(judge(case, sample, Path(folder)))
                counts.update(outcome for outcome, _ in outcomes)
                faults = [each for each in outcomes if each[0] != "right"]
                if show and faults:
                    headings = " | ".join(f"{column.group} {column.heading}".strip() for column in sample.columns)
                    print(
                        case.source,
                        len(faults),
                        *max(faults, key=lambda each: OUTCOMES.index(each[0])),
                        "\n   ",
                        headings,
                    )
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--show", choices=[each.__name__ for each in DISTURBANCES], help="list its faults")
    options = parser.parse_args()
    found = [case for path in options.files or default_files() for case in cases(path)]
    results = measure(found, options.seed, options.show)
    print(f"{len(found)} tables, {sum(len(case.truth) for case in found):,} rows")
    shares = [
        [name, *(f"{counts[each] / counts.total():.1%}" for each in OUTCOMES)] for name, counts in results.items()
    ]
    print(tabulate(shares, ["disturbance", *OUTCOMES], "github"))


if __name__ == "__main__":
    main()
