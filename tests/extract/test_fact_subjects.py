"""A fact needs a statement about that product: whom a line speaks of, and how far."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ballscrew.extract.catalog import extract_catalog
from ballscrew.extract.facts.statements import Statement
from ballscrew.extract.facts.subjects import said_of_screws


def table(*series, play=""):
    head = "Model | d | Lead | Ca (kN) | C0a (kN)" + (" | Axial play (mm)" if play else "")
    tail = f" | {play}" if play else ""
    rows = (f"{name}{size}05-4 | {size} | 5 | {size - 3} | {size + 14}{tail}" for name in series for size in (16, 20))
    return "\n".join((head, *rows))


XA, XB, XC = table("XA"), table("XB"), table("XC")


@pytest.fixture
def facts(read):
    """One fact of each series, in order."""

    def of(name, *lines):
        rows = read("\n".join(lines)).tables["ball_screw_rows"]
        return list({(row["table_id"], row["series"]): row[name] for row in rows}.values())

    return of


@pytest.mark.parametrize(
    ("title", "process"),
    [
        ("Peeled ball screws", "peeled"),
        ("Whirled ballscrews XA", "peeled"),
        ("Gewirbelte Kugelgewindetriebe", "peeled"),
        ("Muttern für geschälte Spindeln", "peeled"),
        ("旋铣滚珠丝杠", "peeled"),
        ("ШВП с вихревой обработкой резьбы", "peeled"),
        ("Precision ground ball screws", "ground"),
        ("Ground ball screws with finished shaft ends", "ground"),
        ("Flange nut XA, rolled", "rolled"),
        ("Ball screws with rolled thread", "rolled"),
        ("ШВП с катаной резьбой", "rolled"),
        ("Rolled ball screws with ground ends", "rolled"),
        ("Ground nuts for rolled ball screws", "rolled"),
        ("Rolled ball screws, ground on request", "rolled"),
        ("Rolled ball screws (not ground)", "rolled"),
        ("Gerollte Kugelgewindetriebe mit geschliffener Mutter", "rolled"),
        ("Катаные ШВП со шлифованной гайкой", "rolled"),
        ("转造级滚珠丝杠配研磨螺母", "rolled"),
        ("轧制滚珠丝杠(研磨级可选)", "rolled"),
        ("Precision ground ball grooves", None),
        ("Raceways: hardened and ground", None),
        ("Ground shaft ends", None),
        ("Nut with ground thread", None),
        ("Ground flange face", None),
        ("Cold rolled steel housing", None),
        ("Geschliffene Kugellaufbahnen", None),
        ("Шлифованные дорожки качения", None),
        ("Гайка со шлифованной резьбой", None),
        ("螺母滚道精密研磨", None),
        ("轴端研磨加工", None),
        ("Rolled or ground ball screws", None),
        ("Peeled and ground ball screws", None),
        ("Also available ground", None),
        ("Geschliffen auf Anfrage", None),
        ("Quieter than rolled ball screws", None),
        ("Ground ball screws .......... 46", None),
        ("Ground linear shafts", None),
    ],
)
def test_a_title_gives_a_process_only_where_it_is_said_of_the_screw(facts, title, process):
    assert facts("process", title, XA) == [process]


@pytest.mark.parametrize(
    "feature", ["Precision ground ball grooves", "Geschliffene Laufbahnen", "Шлифованные канавки", "滚道研磨"]
)
def test_a_feature_of_the_nut_leaves_the_title_standing(facts, feature):
    assert facts("process", "Rolled ball screws", feature, XA, feature, XB) == ["rolled"] * 2


@pytest.mark.parametrize(
    ("first", "second", "process"),
    [
        ("4. Rolled ball screws", "4.2 Flange nuts", "rolled"),
        ("4. Rolled ball screws", "5. Driven nuts", None),
        ("4.1 Rolled ball screws", "4.1.2 Flange nuts", "rolled"),
        ("4.1 Rolled ball screws", "4.2 Heavy nuts", None),
        ("2.1 轧制滚珠丝杠", "2.2 静音系列", None),
        ("第一章 轧制滚珠丝杠", "第二章 静音系列", None),
        ("Глава 1 Катаные ШВП", "Глава 2 Гайки", None),
        ("Rolled ball screws", "Ball screws", "rolled"),
        ("Rolled ball screws", "Ball screw specifications", "rolled"),
        ("Rolled ball screws", "Heavy-load ball screws", None),
        ("研磨级滚珠丝杠", "高负荷滚珠丝杠", None),
        ("Rolled ball screws XA", "Ball screws XB", None),
        ("ACME rolled ball screws", "Ball screws XB", "rolled"),
        ("Rolled ball screws\nRolled ball screws XA", "Ball screws XB", "rolled"),
    ],
)
def test_a_titles_process_ends_with_its_section(facts, first, second, process):
    assert facts("process", first, XA, second, XB)[1] == process


@pytest.mark.parametrize(
    ("title", "note", "process"),
    [
        ("Ball screws XA", "Note: The shafts are rolled.", "rolled"),
        ("滚珠丝杠 XA", "注：以上均为转造级。", "rolled"),
        ("Ground ball screws XA", "Note: The shafts are rolled.", None),
        ("Peeled ball screws XA", "Grey lines = rolled ball screws", None),
        ("Ground ball screws XA", "Sizes marked * are rolled screws.", None),
        ("Rolled ball screws XA", "Note: Ground screws are available on request.", "rolled"),
        ("Rolled ball screws XA", "Note: The shaft ends are ground.", "rolled"),
    ],
)
def test_a_note_speaks_for_the_table_above_it(facts, title, note, process):
    assert facts("process", title, XA, note, "Ball screws XB", XB) == [process, None]


def test_a_list_of_features_speaks_for_its_own_table(facts):
    lines = "# XA", "- Whirled shaft", "- Ground ball track", XA, "- Preloaded nut", "# XB", "- Preload on request", XB
    assert (facts("process", *lines), facts("preloaded", *lines)) == (["peeled", None], [True, None])


def test_a_markdown_heading_ends_at_the_next_of_its_level(facts):
    lines = "# Rolled ball screws", "## XA", XA, "## XB", XB, "# Special products", "## XC", XC
    assert facts("process", *lines) == ["rolled", "rolled", None]


def test_a_chapter_on_other_products_ends_a_title(facts):
    assert facts("process", "# Rolled ball screws", XA, "# Support units", "# Ball screws", XB) == ["rolled", None]


def test_a_load_under_a_heading_on_dn_is_no_limit(facts):
    rows = "Model | d | Lead | Ca (N) | C0a (N)\nXA4005-4 | 40 | 5 | 24100 | 72000\nXB5005-4 | 50 | 5 | 26900 | 93000"
    assert facts("dn_limit", "DN value", rows) == [None, None]


def test_a_dn_limit_under_a_title_is_that_titles(facts):
    assert facts("dn_limit", "# Ground ball screws", "DN ≤ 90,000", XA, "# Rolled ball screws", XB) == [90000, None]
    assert facts("dn_limit", "# Ball screw XA", "DN ≤ 150,000", XA, "# Ball screw XB", XB) == [150000, None]


def test_a_feature_that_contradicts_the_title_leaves_no_process(facts):
    assert facts("process", "Peeled", XA, "Nut for rolled ballscrews", XB) == ["peeled", None]
    assert facts("process", "Nuts for peeled screws", XA, "Nuts for rolled screws", XB) == ["peeled", "rolled"]


@pytest.mark.parametrize(
    ("sentence", "process"),
    [
        ("The screws of series XB are rolled.", "rolled"),
        ("Die Spindeln der Baureihe XB sind gewirbelt.", "peeled"),
        ("Винты серии XB шлифованные.", "ground"),
        ("XB系列为轧制滚珠丝杠。", "rolled"),
        ("The nuts of series XB have ground raceways.", None),
        ("Series XB is not ground.", None),
        ("Series XB can replace ground screws.", None),
        ("Series XB is as quiet as a ground screw.", None),
        ("XB系列的精度接近研磨级滚珠丝杠。", None),
    ],
)
def test_a_sentence_speaks_for_the_series_that_it_names(facts, sentence, process):
    assert facts("process", sentence, table("XA", "XB")) == [None, process]


@pytest.mark.parametrize(
    ("title", "preloaded"),
    [
        ("Cylindrical double nuts XA", True),
        ("Vorgespannte Einzelmutter XA", True),
        ("Гайка XA без предварительного натяга", False),
        ("Single and double nuts", None),
        ("Preloaded or with axial play", None),
        ("Preloaded on request", None),
        ("Vorgespannt auf Anfrage", None),
        ("Preloaded bearings", None),
        ("С зазором или с натягом", None),
    ],
)
def test_a_title_gives_a_preload_only_where_it_is_said_of_the_nut(facts, title, preloaded):
    assert facts("preloaded", title, XA) == [preloaded]


@pytest.mark.parametrize("second", ["Single nuts", "Einzelmuttern", "Одинарная гайка", "单螺母", "Series XB"])
def test_a_preload_does_not_reach_the_next_nut(facts, second):
    assert facts("preloaded", "Double nuts XA", XA, second, XB) == [True, None]


def test_a_title_that_names_one_series_of_its_table_preloads_that_one(facts):
    assert facts("preloaded", "Double nut XB", table("XA", "XB")) == [None, True]


def test_a_nut_that_prints_its_play_has_no_preload(facts):
    assert facts("preloaded", "Double nuts", XA, "Dimensions", table("XB", play="0.04")) == [True, False]


def test_the_labels_of_a_diagram_state_nothing(facts):
    diagram = ["No Preload", "Model XA", "Model XB", "Preload", "Model XB", "Model XC", "Ball screws"]
    assert facts("preloaded", *diagram, "1. Nuts", table("XA", "XB", "XC")) == [None] * 3


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("DN ≤ 60,000 for rolled screws\nDN ≤ 80,000 for peeled and ground screws", [60, 80, 80, 60]),
        ("DN ≤ 60,000 for rolled screws\nDN ≤ 80,000 for ground screws", [60, 60, 80, 60]),
        ("DN ≤ 60,000 for rolled, 70,000 for peeled and 80,000 for ground screws", [60, 70, 80, 60]),
        ("Max. DN value: rolled 60,000; peeled and ground 80,000", [60, 80, 80, 60]),
        ("Permissible DN value:\nRolled screws: 60,000\nGround screws: 80,000", [60, 60, 80, 60]),
        ("Drehzahlkennwert ≤ 60.000 gerollt\nDrehzahlkennwert ≤ 80.000 gewirbelt und geschliffen", [60, 80, 80, 60]),
        ("Для катаных винтов DN не более 60 000, для шлифованных 80 000.", [60, 60, 80, 60]),
        ("研磨级 Dm×N ≤ 80000，转造级 Dm×N ≤ 60000", [60, 60, 80, 60]),
        ("DN ≤ 80,000\nDN ≤ 160,000 for high-speed ground screws", [80] * 4),
        ("The DN value is limited to 60,000 to 120,000.", [60] * 4),
        ("DN ≤ 60,000 to 120,000, depending on the nut.", [60] * 4),
        ("DN ≤ 80,000 (160,000 on request)", [80] * 4),
        ("DN ≤ 160,000 for high-speed screws", [None] * 4),
        ("高速型 DN ≤ 160000", [None] * 4),
        ("DN ≤ 160,000 for turbo ball screws", [None] * 4),
        ("DN ≤ 60,000 for standard ball screws", [60] * 4),
        ("For ground screws:\nDN ≤ 80,000\nFor rolled screws:\nDN ≤ 60,000", [60, 60, 80, 60]),
        ("For rolled screws the DN value must not\nexceed 60,000. For ground ones it is 80,000.", [60, 60, 80, 60]),
        ("The DN value may be up to 160,000\nfor high-speed screws.", [None] * 4),
        ("DN ≤ 60,000 for grade C7\nDN ≤ 90,000 for grade C3", [60] * 4),
        ("Type | Max. DN value\nRolled | 60,000\nGround | 80,000\nHigh speed | 160,000", [60, 60, 80, 60]),
        ("DN ≤ 160,000 for the ZZ series", [None] * 4),
        ("DN ≤ 80,000 for ground screws", [None, None, 80, None]),
        ("The DN value of the support bearing must not exceed 200,000.", [None] * 4),
    ],
)
def test_a_dn_limit_holds_for_what_it_names_and_a_choice_gives_the_lowest(facts, text, limits):
    chapters = ("1. Rolled screws", XA, "2. Peeled screws", XB, "3. Ground screws", XC, "4. Others", table("XD"))
    assert facts("dn_limit", text, *chapters) == [limit and limit * 1000 for limit in limits]


@pytest.mark.parametrize(
    "text",
    ["The cages are of plastic, for an operating temperature of 120 °C.", "Support units\nService temperature: 120 °C"],
)
def test_another_parts_temperature_is_not_the_screws(facts, text):
    assert facts("max_temperature_c", "Ball screws", XA, text) == [None]


def test_a_peeled_screw_keeps_the_id_that_it_had_with_no_process(read):
    peeled, unstated = (read(f"{title}\n{XA}").tables["ball_screw_rows"] for title in ("Peeled screws", "Screws"))
    assert [row["process"] for row in peeled] == ["peeled"] * 2
    assert [row["row_id"] for row in peeled] == [row["row_id"] for row in unstated]


def test_a_column_and_a_sidecar_may_say_peeled(read):
    text = "Model | Process | d | Lead | Ca (kN) | C0a (kN)\nXA1605-4 | whirled | 16 | 5 | 13 | 30"
    [row] = read(text, 'facts = [{ process = "peeled", set = { dn_limit = 80000 } }]').tables["ball_screw_rows"]
    assert (row["process"], row["dn_limit"]) == ("peeled", 80000)


def test_a_design_table_for_peeled_and_ground_screws_holds_for_both_and_no_others(read):
    extraction = read("Maximum length of peeled and ground screws\nDiameter | 16 | 20\nC5 | 1000 | 1400")
    rows = extraction.tables["max_shaft_length_rows"]
    assert sorted((row["process"], row["max_length_mm"]) for row in rows) == [
        (process, length) for process in ("ground", "peeled") for length in (1000, 1400)
    ]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.sampled_from(["rolled", "ground", "peeled"]),
    st.sampled_from(["rolled", "ground", "peeled"]),
    st.sampled_from(
        [" with {} ends", " with {} raceways", ", {} on request", " (also {})", ", not {}", " with {} nut"]
    ),
)
def test_what_is_added_of_other_things_never_changes_the_process(process, other, addition):
    assert said_of_screws(f"{process} ball screws{addition.format(other)}").processes == {process}


def by_series(path, *names):
    found = {}
    for row in extract_catalog(path).tables["ball_screw_rows"]:
        found.setdefault(row["series"], set()).add(tuple(row[name] for name in names))
    return found


def test_a_whole_catalog_with_three_processes(shared):
    found = by_series(shared / "real" / "hiwin_de_ballscrews.md", "process", "preloaded", "dn_limit")
    assert found["FSCDIN"] == {("rolled", False, 70000)}
    assert found["DEB"] == found["ZE"] == found["SEM"] == {("peeled", False, 90000)}
    assert found["DDB"] == found["ZD"] == {("peeled", True, 90000)}
    assert found["FDC"] == {("ground", True, 90000)}
    assert found["AME"] == {(None, False, 70000)}


def test_a_whole_catalog_whose_notes_stand_among_its_titles(shared):
    found = by_series(shared / "vendors" / "hiwin_compact.md", "process", "preloaded")
    assert (found["FSIDIN"], found["DEB"]) == ({("rolled", False)}, {("peeled", False)})
    assert found["SE"] == found["ZE"] == {(None, False)}
    assert (found["ZD"], found["DDB"]) == ({("peeled", True)}, {(None, True)})


@pytest.mark.parametrize(
    ("lines", "process"),
    [
        ("For precision rolled screws\nZR of classes T7 and T9", "rolled"),
        ("For precision rolled screws\nZR of classes T5, T7 and\nprecision screws ZF of class P3", None),
        ("Для катаных винтов\nZR классов Т5, Т7\nи прецизионных винтов ZF", None),
        ("Für gerollte Spindeln ZR\nund geschliffene Spindeln ZF", None),
        ("Rolled and precision ball screws", None),
        ("Caution: the root may be smaller by up to\n0.3 mm; For the rolled screw of size\n20x20 d1=19 mm.", None),
        ("For rolled screws\nGround raceways", "rolled"),
    ],
)
def test_a_nut_that_fits_screws_of_two_makes_has_no_process(facts, lines, process):
    assert facts("process", lines, XA) == [process]


def test_the_screws_that_one_nut_is_for_are_not_the_next_nuts(facts):
    lines = "Flange nut XA", "For rolled screws", XA, "Dimensions", XA.replace("05-4", "10-4"), "Flange nut XB", XB
    assert facts("process", *lines) == ["rolled", "rolled", None]
    assert facts("process", "# For rolled screws", XA, "Flange nut XB", XB) == ["rolled", "rolled"]


def test_the_range_of_a_grease_is_not_the_screws(facts):
    grease = "Grease G1\nThe grease resists water.\nBase oil: mineral\nOperating temperature: -20 °C to +120 °C"
    assert facts("max_temperature_c", "Ball screws", XA, grease) == [None]


@pytest.mark.parametrize(
    "line",
    [
        "For nut housing see page 41",
        "Grey = stock nuts",
        "Ø Linear shaft",
        "Example: XA nut",
        "Accessories⇒A1-45",
        "Symbol for the number of\nball screws",
    ],
)
def test_a_reference_a_key_or_a_label_is_not_the_tables_title(read, line):
    assert read(f"Flange nut XA\n{line}\n{XA}").tables["source_tables"][0]["title"] == "Flange nut XA"


@pytest.mark.parametrize(
    ("lines", "maker"),
    [
        ("Acme Motion GmbH\n" * 6, "Acme Motion"),
        ("Grease by Acme Motion Ltd\n", None),
        ("www.acme-industrie.fr\n" + "By ACME\n" * 3, "ACME"),
    ],
)
def test_a_maker_is_known_by_its_legal_form_or_its_address(read, lines, maker):
    assert read(lines + XA).tables["catalogs"][0]["detected_vendor"] == maker


def test_statements_are_weighed_once_for_all_the_screws_of_a_series(facts, monkeypatch):
    asked = []
    monkeypatch.setattr(Statement, "names", lambda self, *row: asked.append(row) or True)
    rows = "\n".join(f"XA{size}05-4 | {size} | 5 | {size - 3} | {size + 14}" for size in range(21, 61))
    assert facts("max_temperature_c", *["Operating temperature: 80 °C."] * 10, XA, rows) == [80]
    assert len(asked) == 10
