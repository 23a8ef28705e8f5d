"""Converter text with one cell to a line."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.pipeline import read_document
from ballscrew.read.files import read_file
from ballscrew.read.grid import ReadOptions
from ballscrew_checks.mechanics import contact

KGF = 9.80665
LABELS = ["Shaft diameter", "Lead", "Ball diameter", "Circuits", "Dynamic load Ca (kgf)", "Static load Coa (kgf)"]
SIZES = [(16, 5, 3.175), (20, 5, 3.175), (25, 5, 3.175), (25, 10, 4.762), (32, 10, 6.35), (40, 10, 6.35)]


def nut(diameter, lead, ball, rows=1):
    track = contact.Track(diameter, lead, ball, 2.5 * rows)
    ratings = [round(rating(track) / KGF) for rating in (contact.dynamic_load_n, contact.static_load_n)]
    return [f"FSW{diameter}{lead:02}-{2.5 * rows:g}", diameter, lead, ball, f"2.5×{rows}", *ratings]


def read_lines(folder, lines):
    path = folder / "converted.md"
    path.write_text("\n".join(map(str, lines)) + "\n", encoding="utf-8")
    return read_document(read_file(path, ReadOptions()), Sidecar())


def assert_read(outcome, nuts):
    names = ("model", "shaft_diameter_mm", "lead_mm", "dynamic_load_n", "static_load_n")
    assert [tuple(map(row.get, names)) for row in outcome.rows] == [
        (*each[:3], pytest.approx(each[5] * KGF), pytest.approx(each[6] * KGF)) for each in nuts
    ]


@settings(max_examples=40)
@given(st.sets(st.sampled_from(SIZES), min_size=3), st.booleans(), st.booleans())
def test_rows_are_rebuilt_wherever_the_model_stands(tmp_path_factory, sizes, model_last, merged):
    nuts = [nut(*size) for size in sorted(sizes)]
    lines = [*LABELS, "Model"] if model_last else ["Model", *LABELS]
    for above, (model, *cells) in zip([None, *nuts], nuts, strict=False):
        cells = cells[1:] if merged and above and above[1] == cells[0] else cells
        lines += [*cells, model] if model_last else [model, *cells]
    assert_read(read_lines(tmp_path_factory.mktemp("lines"), lines), nuts)


def test_a_row_that_shares_its_nut_prints_only_what_differs(tmp_path):
    nuts, lines = [], [*LABELS, "Model", "D", "L", "A", "T", "W", "X"]
    for diameter, lead, ball in SIZES[1:]:
        first, second = nut(diameter, lead, ball), nut(diameter, lead, ball, rows=2)
        outer = 2 * diameter
        lines += [*first[1:], outer, 9 * lead, outer + 24, 12, outer + 12, 6.6, first[0], *second[4:], second[0]]
        nuts += [first, second]
    assert_read(read_lines(tmp_path, lines), nuts)


def test_one_row_tells_the_diameter_from_a_long_lead(tmp_path):
    nuts = [nut(15, 10, 3.175), *(nut(size, size, 3.175) for size in (16, 20, 25, 32))]
    lines = ["φ", "Ball diameter", "Circuits", *LABELS[4:], "Model"]
    lines += [cell for model, *cells in nuts for cell in (*cells, model)]
    assert_read(read_lines(tmp_path, lines), nuts)


@pytest.mark.parametrize(("factor", "doubted"), [(1, False), (5, True)])
def test_rare_ratings_under_loose_headings_are_doubted(tmp_path, factor, doubted):
    nuts = [[*each[:5], *(rating * factor for rating in each[5:])] for each in (nut(*size) for size in SIZES)]
    outcome = read_lines(tmp_path, ["Model", *LABELS, "Nut", "Flange", *(cell for each in nuts for cell in each)])
    assert_read(outcome, nuts)
    assert any(note.rule == "reading_uncertain" for note in outcome.reports[0].notes) == doubted


def test_rows_that_lost_their_last_tabs_did_not_come_apart(tmp_path):
    nuts = [nut(*size) for size in SIZES]
    rows = [["Model", *LABELS, "Q", "Z"], nuts[0], [*nuts[1], "M6", 7], *nuts[2:]]
    outcome = read_lines(tmp_path, ["Ball screws", "", *("\t".join(map(str, row)) for row in rows)])
    assert_read(outcome, nuts)
    assert outcome.rows[1].attributes["Q"].value == "M6"


def test_prose_with_figures_lists_no_tables(tmp_path, ballscrew):
    prose = [f"Section {number} says that 20 mm of 400 is 5%, as model BNF2505 shows." for number in range(200)]
    table = ["Model", *LABELS, *(cell for size in SIZES for cell in nut(*size))]
    (tmp_path / "long.md").write_text("\n".join(map(str, [*prose, *table])), encoding="utf-8")
    assert "6 ball_screws. Tables: 1 read." in ballscrew("extract", tmp_path / "long.md").stderr
