"""The samples beside the project, from file to rows, against their answer keys."""

import csv
import io
import json
from itertools import takewhile

import pytest

from ballscrew.extract.catalog import extract_catalog
from ballscrew.read.grid import ReadOptions
from tests.read.vendors import score

TYPED = ["zh_ruled.pdf", "zh_sideways.pdf", "ru_facing.pdf", "zh_merged.xlsx", "ru_excel.csv", "zh_page.html"]


def key(path, file=None):
    with path.open(encoding="utf-8") as lines:
        rows = [row for row in csv.DictReader(lines) if row.pop("file", None) == file]
    assert rows
    return {row.pop("model"): {name: float(value) for name, value in row.items() if value} for row in rows}


@pytest.mark.parametrize("name", [*TYPED, "zh_converted.md"])
def test_every_value_of_a_sample_is_right_and_no_row_is_added(shared, name):
    folder = shared / "samples"
    assert score(key(folder / "expected.csv", name), extract_catalog(folder / name))[1] == []


def test_the_scan_is_98_percent_right_and_marked_as_ocr(shared, with_ocr):
    extraction = extract_catalog(shared / "samples" / "zh_scan.pdf")
    counts, faults = score(key(shared / "samples" / "expected.csv", "zh_scan.pdf"), extraction)
    assert counts["right"] >= 0.98 * counts.total(), faults
    assert {value["origin"] for value in extraction.tables["source_values"] if "_load" in value["field"]} == {"ocr"}


def test_the_command_prints_all_62_guides_of_a_makers_own_pdf(shared, ballscrew):
    result = ballscrew("extract", shared / "samples" / "nsk_guides_ru.pdf", "--kind=linear_guides", "--format=csv")
    expected = key(shared / "expected" / "nsk_guides.csv")
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert len(rows) == 62
    assert {row["model"]: {name: float(row[name]) for name in expected["NH15AN"]} for row in rows} == expected


@pytest.mark.parametrize("name", TYPED[:3])
def test_the_second_reader_confirms_the_samples(shared, name):
    findings = extract_catalog(shared / "samples" / name, ReadOptions(verify=True)).findings
    assert [finding.message for finding in findings if finding.rule == "readers_differ"] == []


@pytest.mark.parametrize(("name", "model"), [("cells_missing_en.md", "R12-05K4"), ("distributor_ru.md", "SFUR1204")])
def test_tables_that_came_apart_beyond_repair_are_listed_with_the_cause(shared, ballscrew, name, model):
    tables = json.loads(ballscrew("extract", shared / "hard" / name, "--kind=source_tables", "--format=json").stdout)
    reasons = [table["reason"] for table in tables if table["status"] == "unread"]
    assert any(model in reason and "one cell to a line" in reason for reason in reasons)


def test_double_nuts_whose_columns_came_one_after_the_other_are_right_and_flagged(shared):
    extraction = extract_catalog(shared / "hard" / "distributor_ru.md")
    rows = [row for row in extraction.tables["ball_screw_rows"] if row["series"] == "DFU"]
    # The headings say newtons, but the figures are kilograms-force.
    names = ("dynamic_load_n", "static_load_n")
    assert {
        row["model"]: (row["nominal_diameter_mm"], row["lead_mm"], *(round(row[name] / 9.80665) for name in names))
        for row in rows
    } == {
        "DFU1605-4": (16, 5, 1380, 3052),
        "DFU1610-3": (16, 10, 1103, 2401),
        "DFU2005-4": (20, 5, 1551, 3875),
        "DFU2505-4": (25, 5, 1724, 4904),
        "DFU2510-4": (25, 10, 2954, 7295),
        "DFU3205-4": (32, 5, 1922, 6343),
        "DFU3210-4": (32, 10, 4805, 12208),
        "DFU4005-4": (40, 5, 2110, 7988),
        "DFU5010-4": (50, 10, 6004, 19614),
    }
    warned = {finding.table_id for finding in extraction.findings if finding.severity == "warning"}
    assert {row["table_id"] for row in rows} <= warned


def test_rows_from_a_conversion_that_lost_cells_are_right_and_flagged(shared):
    path = shared / "hard" / "cells_missing_en.md"
    extraction, lines = extract_catalog(path), path.read_text(encoding="utf-8").split("\n")
    rows = extraction.tables["ball_screw_rows"]
    warned = {finding.table_id for finding in extraction.findings if finding.severity == "warning"}
    assert len(rows) > 30
    assert {row["table_id"] for row in rows} <= warned
    for row in rows:
        own = takewhile(lambda line: not line.startswith("R"), lines[row["source_line"] :])
        cells = [line.strip().replace(",", "") for line in own]
        pairs = [[f"{row[name] / factor:.0f}" for name in ("dynamic_load_n", "static_load_n")] for factor in (1, 1000)]
        assert any(cells[at : at + 2] in pairs for at in range(len(cells))), row["model"]
