"""The design tables of the whole catalogs, against values read off their text."""

from collections import defaultdict

import pytest

from ballscrew.read.formats.text import read_text
from ballscrew_checks.kinds.design_tables import DESIGN_KINDS
from tests.extract.design_tables.tables import lengths_listed, read_design_table, table

CATALOGS = ("thk_zh", "thk_ru", "wodtop", "thzk", "antfa")
IDENTITY = {kind.name: kind.identity for kind in DESIGN_KINDS}


@pytest.fixture(scope="module")
def grids(shared):
    return {name: read_text((shared / f"catalogs/{name}.txt").read_text(encoding="utf-8")).grids for name in CATALOGS}


@pytest.fixture(scope="module")
def readings(grids):
    """By catalog, then by the line of the table's last row."""
    return {
        name: {
            grid.rows[-1][0].line: reading
            for index, grid in enumerate(found)
            if (reading := read_design_table(grid, index, None))
        }
        for name, found in grids.items()
    }


@pytest.fixture(scope="module")
def line(readings):
    """The rows of one printed line."""
    return lambda name, number: [
        row for rows, _ in readings[name].values() for row in rows if row.anchor.line == number
    ]


def facts(readings):
    found = defaultdict(set)
    for rows, _ in readings:
        for row in rows:
            key = (row.kind, *map(row.get, IDENTITY[row.kind]))
            for field in row.values.keys() - IDENTITY[row.kind]:
                found[*key, field].add(row.get(field))
    return found


def test_only_the_design_tables_are_claimed(readings):
    counts = {name: len(found) for name, found in readings.items()}
    assert counts == {"thk_zh": 28, "thk_ru": 23, "wodtop": 6, "thzk": 3, "antfa": 0}


@pytest.mark.parametrize(("name", "number"), [("thk_zh", 383), ("thk_ru", 617), ("wodtop", 177), ("thzk", 1632)])
def test_every_vendor_has_the_standards_errors_for_2500mm(line, name, number):
    rows = line(name, number)
    assert set(table(rows, "length_over_mm", "length_up_to_mm")) == {(2000, 2500)}
    assert table(rows, "grade", "travel_error_um", "fluctuation_um") == [
        ("C1", 22, 13), ("C2", 30, 18), ("C3", 41, 24), ("C5", 77, 46),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("name", "number", "expected"),
    [
        ("thk_zh", 372, {"C7": 50, "C8": 100, "C10": 210}),
        ("thk_ru", 586, {"C7": 50, "C8": 100, "C10": 210}),
        ("wodtop", 166, {"C7": 50, "C10": 210}),
        ("thzk", 1644, {"C0": 3.5, "C1": 5, "C2": 7, "C3": 8, "C5": 18, "C7": 50, "C10": 210}),
    ],
)
def test_errors_per_300mm(line, name, number, expected):
    rows = [row for row in line(name, number) if not row.get("length_up_to_mm")]
    assert dict(table(rows, "grade", "error_per_300mm_um")) == expected


def test_misprints_stay_as_printed(line):
    assert line("wodtop", 169)[0].get("length_over_mm") == 135
    assert line("wodtop", 173)[0].get("length_up_to_mm") == 1200
    assert table(line("wodtop", 192), "grade", "fluctuation_per_turn_um")[-1] == ("C5", 5)
    assert table(line("thzk", 1621), "length_over_mm", "length_up_to_mm", "travel_error_um")[0] == (100, 200, 3)


def test_shifted_headings_and_rows_are_put_back_and_noted(readings, line):
    rows, report = readings["thzk"][1639]
    assert {row.values["travel_error_um"].origin for row in rows} == {"shifted"}
    assert [(note.rule, note.severity) for note in report.notes] == [("headings_realigned", "info")]
    (row,) = line("wodtop", 184)
    assert table([row], "grade", "length_up_to_mm", "travel_error_um", "fluctuation_um") == [("C5", 12500, 320, 170)]
    assert [note.rule for note in row.notes] == ["row_shifted"]
    error = row.values["travel_error_um"]
    assert (error.cell.text, error.cell.line, error.column) == ("320", 184, 11)


@pytest.mark.parametrize(
    ("name", "number", "expected"),
    [
        ("thk_zh", 663, [("rolled", 14, 28, 0.1)]),
        ("thk_ru", 1159, [("rolled", 36, 45, 0.17)]),
        ("wodtop", 225, [("rolled", 15, 40, 0.08), ("ground", 15, 40, 0.025)]),
        ("thzk", 1703, [("rolled", 100, None, 0.18), ("ground", 100, None, 0.08)]),
    ],
)
def test_clearance_by_diameter(line, name, number, expected):
    assert table(line(name, number), "process", "diameter_from_mm", "diameter_to_mm", "max_clearance_mm") == expected


def test_classes_of_clearance(line):
    classes = dict(table(line("thk_ru", 1093), "clearance_class", "max_clearance_mm"))
    assert classes == {"G0": 0, "GT": 0.005, "G1": 0.01, "G2": 0.02, "G3": 0.05}


def test_lengths_of_different_scope_are_kept_apart(readings):
    rows = [row for rows, _ in readings["thk_zh"].values() for row in rows]
    wanted = [row for row in rows if (row.get("diameter_to_mm"), row.get("grade")) == (40, "C7")]
    assert set(table(wanted, "process", "applies_to", "clearance_class", "max_length_mm")) == {
        ("ground", None, None, 4300),
        ("ground", None, "G2", 1500),
        ("ground", "DIN", None, 4300),
        ("ground", "DIN", "G2", 1500),
        ("rolled", None, None, 3000),
    }


def test_a_text_layer_gives_its_merged_lengths(line):
    rows = line("thk_ru", 1631)
    assert [row.get("max_length_mm") for row in rows] == [2000, 4000, 6300, 10000, 10000, 10000]
    assert [row.values["max_length_mm"].cell.line for row in rows] == [1604, 1618, 1624, 1631, 1631, 1629]


def test_both_editions_and_every_reprint_agree(readings):
    both = facts([*readings["thk_zh"].values(), *readings["thk_ru"].values()])
    assert {key: values for key, values in both.items() if len(values) > 1} == {}
    # The Chinese text lost the cells that are merged downwards, and the Russian the lone class G0.
    assert len(both.keys() - facts(readings["thk_zh"].values()).keys()) == 14
    assert len(both.keys() - facts(readings["thk_ru"].values()).keys()) == 1


@pytest.mark.parametrize(
    ("last_line", "status", "reason"),
    [
        (843, "partial", "14 empty cells may be merged with one above"),
        (9366, "partial", "the columns of row '70' (line 9364) cannot be told"),
        (12134, "partial", "the grade of '±50/ 300mm' (line 12117) cannot be told"),
        (12395, "unread", "7 columns of figures stand under 9 headings"),
    ],
)
def test_what_the_text_does_not_fix_is_reported(readings, last_line, status, reason):
    _, report = readings["thk_zh"][last_line]
    assert report.status == status
    assert reason in report.reason


def test_weights(readings, line):
    assert [len(readings["wodtop"][last][0]) for last in (2571, 2610)] == [31, 32]
    rows = line("wodtop", 2561) + line("wodtop", 2581)
    assert table(rows, "model", "nut_mass_kg", "shaft_mass_kg_per_m") == [
        ("SFA03232-2.8", 1.176, 5.89), ("XCNH01210-1.8", 0.08, 0.87),
    ]  # fmt: skip


def test_lists_of_rolled_shafts(grids):
    rows = [row for found in grids.values() for grid in found for row in lengths_listed(grid)]
    assert {row.get("process") for row in rows} == {"rolled"}
    assert len({row.anchor.line for row in rows}) == 33 + 14 + 17
    lengths = dict(zip(table(rows, "diameter_to_mm", "lead_mm", "grade"), table(rows, "max_length_mm"), strict=True))
    assert [lengths[key] for key in ((8, 1, "C5"), (14, 2, "C7"), (14, 4, "C7"), (80, 20, "C10"))] == [
        (1000,), (1800,), (3000,), (7000,),
    ]  # fmt: skip
    assert (14, 4, "C5") not in lengths
