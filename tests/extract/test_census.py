"""What a document prints is published or listed, and nothing else is listed."""

from textwrap import dedent

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew.extract.catalog import NoRows, extract_catalog
from ballscrew.extract.census.words import Sort, words_of
from ballscrew.read.formats.text import located_lines

SCREWS = """
    # Ball screws

    Model | d (mm) | Lead (mm) | Dynamic load Ca (N) | Static load C0a (N)
    AB1605-4 | 16 | 5 | 13530 | 29930
    AB2005-4 | 20 | 5 | 15210 | 38000
    AB2505-4 | 25 | 5 | 16910 | 48090
"""


def codes_in(text):
    return [word.text for word in words_of(text) if word.sort is Sort.CODE]


def unread(extraction):
    return [each["code"] for each in extraction.tables["unread_codes"]]


def one_to_a_line(*rows):
    return "\n" + "".join(f"    {cell}\n" for row in rows for cell in row.split("|"))


@pytest.mark.parametrize(
    ("line", "codes"),
    [
        ("SFNU02005-4☆   20   5   3.175", ["SFNU02005-4"]),
        ("LBCT 20 A-2LS", ["LBCT 20 A-2LS"]),
        ("LM 10 UU 10 19 29", ["LM 10 UU"]),
        ("LME   5", ["LME 5"]),
        ("RA25AN\tRA 1.6\tRZ 6,3", ["RA25AN"]),
        ("LLMHS 7 LA 8 17 2,5", ["LLMHS 7 LA"]),
        ("BK 10 BF 10 25 34\tEK 6 EF 8", ["BK 10", "BF 10", "EK 6", "EF 8"]),
        ("LBBR 32)", ["LBBR 3"]),
        ("BNS 0812 NS 0812\t0.014", ["BNS 0812", "NS 0812"]),
        ("16 x 5R x 3\tR1502 010 65\t12300", ["R1502 010 65"]),
        ("| ВК12 | 12 |", ["BK12"]),
        ("型号SFU1605-4的螺母", ["SFU1605-4"]),
        ("14-10K3-FDC,FDC,0.014,0.01", ["14-10K3-FDC"]),
        ("1502-010-65\tsfu1605-4\tЛП-16\t9RFSW1605-2.5P", ["1502-010-65", "sfu1605-4", "ЛП-16", "9RFSW1605-2.5P"]),
        ("MR W 25-B\tBRH15A(L)\tLMF(K)8UU", ["MR W 25-B", "BRH15A(L)", "LMF(K)8UU"]),
        ("ГОСТ 25329, ТУ 2-024, РИС 3", []),
        ("DIN 69051, ISO 3408-5, SUS440C, HRC 58, FIG 12", []),
        ("M6×1\tPT1/8\tB-M6F\tC100\t1000-2000", []),
        ("![](images/AB1605.png) https://example.org/AB2005", []),
    ],
)
def test_codes_are_told_from_standards_threads_and_symbols(line, codes):
    assert codes_in(line) == codes


@given(st.from_regex(r"X[A-Z]{1,3}", fullmatch=True), st.integers(3, 999), st.lists(st.integers(1, 9999), min_size=3))
def test_a_row_has_its_code_and_all_its_figures_whatever_parts_them(series, size, figures):
    for gap in ("\t", " | ", "   ", " "):
        words = words_of(gap.join([f"{series}{size}", *map(str, figures)]))
        assert [word.sort for word in words] == [Sort.CODE] + [Sort.FIGURE] * len(figures)


@given(st.text(max_size=60))
def test_any_text_has_words(text):
    assert all(word.text for word in words_of(text))


def test_a_table_that_was_read_whole_leaves_nothing(read):
    extraction = read(SCREWS)
    [table], [catalog] = extraction.tables["source_tables"], extraction.tables["catalogs"]
    assert (catalog["codes_printed"], table["figures_printed"], table["figures_read"]) == (3, 12, 12)
    assert not extraction.tables["unread_codes"] + extraction.tables["unread_columns"]


def test_orders_standards_and_figures_are_no_losses(read):
    prose = """
    AB1605-4 RR G0 +600L C7

    Order an AB2005-4-C7-1000 to DIN 69051 and ISO 3408. See Fig. 12 and page A15-96.
    """
    axis = one_to_a_line("100|90|80|70|60|50|40|30|20|10|0|1|2|3|4|5|6|7|8")
    extraction = read(SCREWS + prose + axis)
    assert not extraction.tables["unread_codes"] + extraction.tables["unread_columns"]


def test_models_that_gave_no_row_are_listed_at_their_lines(read):
    lost = "\n    Quick clamps\n" + one_to_a_line("QX 8|?|17|3|250", "QX 10|4|22|1|330", "QX 12|61|2|410")
    extraction = read(SCREWS + lost)
    listed = [(each["code"], each["source_line"]) for each in extraction.tables["unread_codes"]]
    assert listed == [("QX8", 10), ("QX10", 15), ("QX12", 20)]
    [warning] = [each.message for each in extraction.findings if each.rule == "tables_unread"]
    assert "3 model codes are unread (QX8, QX10, QX12)" in warning


def test_figures_in_no_grid_become_an_unread_table_under_their_caption(read):
    rows = ("315|4|3.5|6|6|12", "400|5|3.5|7|6|13", "500|6|4|8|7|15", "630|6|4|9|7|16")
    extraction = read(SCREWS + "\n    Table 3.4 Tolerance classes\n" + one_to_a_line(*rows))
    [column] = extraction.tables["unread_columns"]
    [table] = [each for each in extraction.tables["source_tables"] if each["table_id"] == column["table_id"]]
    assert (table["status"], table["title"]) == ("unread", "Table 3.4 Tolerance classes")
    assert (column["sample"], column["figures"]) == ("315; 4; 3.5; 6; 6; 12", 24)


@pytest.mark.parametrize("heading", ["", "(μm)"])
def test_a_column_with_no_usable_heading_is_listed_and_warned_of(read, heading):
    lines = dedent(SCREWS).strip().split("\n")
    cells = ("", "", f"| {heading} | Note", "| 3201 | a", "| 7 | b", "| 450 | c")
    extraction = read("\n".join(line + more for line, more in zip(lines, cells, strict=True)))
    assert [(each["heading"], each["sample"]) for each in extraction.tables["unread_columns"]] == [
        (heading, "3201; 7; 450")
    ]
    assert [each.rule for each in extraction.findings if each.severity == "warning"] == ["columns_unread"]


def test_a_file_that_gives_no_rows_still_has_its_census(tmp_path):
    path = tmp_path / "acme.txt"
    path.write_text(one_to_a_line("QX 8|?|17|3|250", "QX 10|4|22|1|330", "QX 12|61|2|410"), encoding="utf-8")
    with pytest.raises(NoRows) as refusal:
        extract_catalog(path)
    assert unread(refusal.value.census) == ["QX8", "QX10", "QX12"]


def test_rows_that_a_sidecar_refuses_account_for_nothing(read):
    with pytest.raises(NoRows) as refusal:
        read(SCREWS, "min_rows = 4")
    assert unread(refusal.value.census) == ["AB1605-4", "AB2005-4", "AB2505-4"]


@pytest.mark.parametrize("end", ["---", "-- {} of 6 --"])
def test_a_converters_page_ends_number_the_pages(end):
    text = "".join(f"text {page}\n\n{end.format(page)}\n\n" for page in range(1, 7))
    assert [line.page for line in located_lines(text) if line.text.startswith("text")] == [1, 2, 3, 4, 5, 6]
    assert {line.page for line in located_lines(text.replace("text", "# title"))} == {None}


def test_a_column_that_the_sidecar_ignores_is_no_loss(read):
    lines = dedent(SCREWS).strip().split("\n")
    cells = ("", "", "| Precio", "| 3201", "| 7", "| 450")
    text = "\n".join(line + more for line, more in zip(lines, cells, strict=True))
    extraction = read(text, '[headings]\nPrecio = "ignore"')
    assert not extraction.tables["unread_columns"] and not extraction.tables["ball_screw_rows"][0]["attributes"]


def test_a_code_whose_ending_wraps_is_listed_whole(read):
    lost = "\n    Quick clamps\n" + one_to_a_line("QXE 8 UU|?|17|3|250", "QXE 10|UU|4|22|1|330", "QXE 12|61|2|410")
    assert unread(read(SCREWS + lost)) == ["QXE8UU", "QXE10UU", "QXE12"]
