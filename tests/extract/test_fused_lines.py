"""Tables whose printed lines a converter ran together, or left one cell to a line."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ballscrew.extract.catalog import extract_catalog
from ballscrew.extract.sections.fused_lines import with_lines_parted
from ballscrew.extract.sections.fused_rows import columns_of
from ballscrew.read.grid import Cell, Grid

KGF = 9.80665
NUTS = """
  XFA01605-3  5  3.175  28  48  42  1x3  900  1900  24
  15
  XFA01610-3  10  3.175  28  48  57  1x3  920  2000  25
  XFA03205-4  32  5  3.175  50  80  52  1x4  1900  6300  54
  XFA03210-3  10  6.35  50  80  75  1x3  3700  9100  46   31   XFA03220-3  20  6.35  50  80  110  1x3  3600  9000  45
"""
TIERS = [
    "  Load Rating  K\n  Model No.  d  I  Da      C0a  kgf/      D  A  L  n  Ca (kgf)      (kgf)  μm",
    "  Load Rating  K\n  Model No.  d  I  Da      kgf/\n  D  A  L  n  Ca (kgf)  C0a (kgf) μm",
    "  Ca  Coa  Stiffness      Model No.  d  I  Da  D  A  L  n\n  (kgf)  (kgf)  (kgf/μm)",
]


@pytest.fixture
def rows_of(tmp_path):
    def extract(text, table):
        path = tmp_path / "acme.md"
        path.write_text(text, encoding="utf-8")
        return extract_catalog(path).tables[table]

    return extract


def grid(text):
    lines = [[part.strip() for part in line.split("  ") if part.strip()] for line in text.split("\n") if line.strip()]
    return Grid(tuple(tuple(Cell(part, at) for part in line) for at, line in enumerate(lines)), aligned=False)


@pytest.mark.parametrize("tiers", TIERS)
def test_units_find_their_symbols_and_merged_cells_their_rows(rows_of, tiers):
    rows = rows_of(tiers + NUTS, "ball_screw_rows")
    assert [row["rigidity_n_per_um"] / KGF for row in rows] == pytest.approx([24, 25, 54, 46, 45])
    assert [row["dynamic_load_n"] / KGF for row in rows] == pytest.approx([900, 920, 1900, 3700, 3600])
    assert [row["shaft_diameter_mm"] for row in rows] == [15, 15, 32, 31, 31]
    assert [row["nut_length_mm"] for row in rows] == [42, 57, 52, 75, 110]


def test_tolerances_that_land_in_any_row_move_no_cell(rows_of):
    text = """
  Ca  Coa  Weight     Model No.     D  L     (kgf)  (kgf)  (g)     d  D  L  D1 PCD H     Tolerance  Tolerance
  LK-08UU  8  15  0  24  32  24  5  27  41  37
  LK-10UU  10  19  -0.011  29  0  40  29  6  38  56  72
  -0.20
  LK-20UU  20  32  42  54  43  8  88  140  180
"""
    rows = rows_of(text, "linear_bearing_rows")
    found = [(row["outer_diameter_mm"], row["length_mm"], row["mass_kg"]) for row in rows]
    assert found == [(15, 24, 0.037), (19, 29, 0.072), (32, 42, 0.18)]
    assert [row["static_load_n"] / KGF for row in rows] == pytest.approx([41, 56, 140])


@pytest.mark.parametrize(
    ("printed", "damaged"),
    [
        ("D  A  L  n", "D  L  n"),
        ("D  A  L  n", "n  D  A  L"),
        ("(kgf)  μm", "(kgf)  μm  (rpm)"),
        ("  15\n", "  15\n  16\n"),
    ],
)
def test_a_table_that_does_not_count_out_is_left_as_it_is(printed, damaged):
    text = TIERS[0] + NUTS
    assert with_lines_parted(grid(text), 0)
    assert with_lines_parted(grid(text.replace(printed, damaged)), 0) is None


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.integers(1, 5), min_size=1, max_size=4))
def test_a_centred_cell_goes_to_the_rows_that_it_was_merged_over(heights):
    lines, expected = [], []
    for group, height in enumerate([1, *heights]):
        merged = str(100 + group)
        for at in range(height):
            lines.append(f"XB{len(lines) + 10}  {merged * (2 * at + 1 == height)}  2.5  M6  4000")
            lines += [merged] * (2 * at + 2 == height)
        expected += [merged] * height
    assert [row.cells[1].text for row in columns_of(grid("\n".join(lines)).rows, 5, False)] == expected


def test_the_sources_own_values_are_read(shared):
    def rows(name, table):
        return {row["model"]: row for row in extract_catalog(shared / name).tables[table]}

    nuts = rows("real/tbi_sfb.md", "ball_screw_rows")
    assert [round(row["rigidity_n_per_um"] / KGF) for row in nuts.values()][-5:] == [51, 55, 43, 27, 42]
    assert [row["shaft_diameter_mm"] for row in nuts.values()][-5:] == [32, 31, 31, 31, 31]
    bushings = rows("vendors/tbi_lm.md", "linear_bearing_rows")
    assert len(bushings) == 21
    assert bushings["LF-30UU"]["dynamic_load_n"] == pytest.approx(159 * KGF)
    assert not any(
        "φ" in str(row["attributes"]) for row in rows("real/pmi_zh_fsbw_fskw.md", "ball_screw_rows").values()
    )
    assert rows("vendors/tpi_supports.md", "support_unit_rows")["TFK10"]["bore_mm"] == 10


def test_headings_that_are_out_of_step_beyond_repair_leave_what_the_values_show(tmp_path):
    path = tmp_path / "acme.md"
    path.write_text("""
  Ca  Coa  Weight     Model No.     D  L     (kgf)  (kgf)  (g)     d  D  L  D1 PCD H     Tolerance  Tolerance
  LK-08UU  8  15  0  24  32  24  5  3.5  27  41  37
  LK-10UU  10  19  -0.011  29  0  40  29  6  4.5  38  56  72
  LK-20UU  20  32  42  54  43  8  5.5  88  140  180
""")
    extraction = extract_catalog(path)
    names = ("dynamic_load_n", "static_load_n", "outer_diameter_mm", "length_mm")
    assert [tuple(row[name] for name in names) for row in extraction.tables["linear_bearing_rows"]] == [
        (pytest.approx(dynamic * KGF), pytest.approx(static * KGF), outer, None)
        for dynamic, static, outer in ((27, 41, 15), (38, 56, 19), (88, 140, None))
    ]
    assert "columns_unread" in {finding.rule for finding in extraction.findings}


def test_a_lone_cell_that_grows_with_the_turns_is_the_rigidity(shared):
    rows = extract_catalog(shared / "real/pmi_zh_fsbw_fskw.md").tables["ball_screw_rows"]
    four_starts = [row for row in rows if row["model"].endswith("7.2P")]
    assert [round(row["rigidity_n_per_um"] / KGF) for row in four_starts] == [52, 65, 81]
    assert [(row["nut_diameter_mm"], row["nut_length_mm"]) for row in four_starts] == [(47, 62), (58, 78), (73, 95)]
