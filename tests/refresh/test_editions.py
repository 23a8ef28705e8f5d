import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ballscrew import alternatives, size
from ballscrew.curate.review import Request, decide
from ballscrew.extract.facts.edition import DATE, edition_date
from ballscrew.sizing.duty_keys import template
from tests.refresh.workspace import CATALOG, HEADINGS, ROWS, Workspace
from tests.sizing.axis import steady
from tests.sizing.test_commands import run

MODELS = [row.split(",")[0] for row in ROWS]
RAISED = CATALOG.replace("15210,38000", "15500,38700").replace(ROWS[4], "")
MISPRINTED = CATALOG.replace("15210", "152100")


def editions(folder, **catalogs):
    """A name holds its year, if it has one."""
    workspace = Workspace(folder)
    for name, text in catalogs.items():
        workspace.write(f"{name}.csv", text)
        workspace.write(f"{name}.toml", 'vendor = "Acme"')
    workspace.refresh()
    return workspace


def product(workspace, columns, model="SFU2005-4"):
    [row] = workspace.query(f"SELECT {columns} FROM ball_screws WHERE model = '{model}'")
    return row


def open_flags(workspace):
    return workspace.query("SELECT catalog_id, model, field FROM flags WHERE status = 'open' ORDER BY ALL")


def dropped(workspace):
    return [model for (model,) in workspace.query("SELECT model FROM ball_screws WHERE discontinued ORDER BY 1")]


@pytest.mark.parametrize(
    ("edition", "name", "date"),
    [
        ("2026", "acme_2019.pdf", "2026"),
        ("Ausgabe 2024/25, Stand 2025-03-01", "acme.pdf", "2025-03-01"),
        ("2026年03月版", "acme.pdf", "2026-03"),
        ("3rd edition", "acme-2024.pdf", "2024"),
        (None, "acme2023_ru.xlsx", "2023"),
        (None, "каталог 2022 г.pdf", "2022"),
        (None, "acme/2021/screws.csv", "2021"),
        (None, "acme_20260301.csv", "2026"),
        (None, "acme_2020.csv", "2020"),
        (None, "SFU2005.csv", None),
        (None, "sfu_2005.csv", None),
        (None, "IMG_2019.jpg", None),
        (None, "order 120254.csv", None),
        ("No. 515-2E", "nuts_2060.csv", None),
    ],
)
def test_the_date_comes_from_the_edition_or_the_name_but_not_from_a_size(edition, name, date):
    assert edition_date(None, edition, name, [*MODELS, "SFE2020-3"]) == date


def test_a_file_of_one_size_is_not_dated_by_it():
    assert edition_date(None, None, "nuts 2010.csv", ["AB2010-3", "CD2010-4"]) is None


@given(st.text("0129-./_ a年月", max_size=20), st.text("0129-_ a", min_size=1, max_size=20))
def test_any_text_gives_a_date_or_none(edition, name):
    date = edition_date(None, edition, f"x{name}.csv", MODELS)
    assert date is None or (DATE.fullmatch(date) and date[:4] in edition + name)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('edition = "2025"', 'edition = "2026"'),
        ("date = 2026-01-10", "date = 2026-03-01"),
        ('date = "2025-12"\nedition = "2030"', "date = 2026"),
    ],
)
@pytest.mark.parametrize(("old_name", "new_name"), ["az", "za"])
def test_the_newer_value_wins_with_no_flag_and_a_dropped_model_is_discontinued(tmp_path, old, new, old_name, new_name):
    workspace = Workspace(tmp_path)
    for name, text, line in ((old_name, CATALOG, old), (new_name, RAISED, new)):
        workspace.write(f"{name}.csv", text)
        workspace.write(f"{name}.toml", f'vendor = "Acme"\n{line}')
    workspace.refresh()
    assert product(workspace, "dynamic_load_n, static_load_n, status, discontinued") == (15500, 38700, "ok", False)
    assert (open_flags(workspace), dropped(workspace)) == ([], ["SFU4005-4"])
    assert workspace.query("SELECT field, old_value, new_value, new_catalog_id FROM edition_changes") == [
        ("dynamic_load_n", "15210", "15500", new_name),
        ("static_load_n", "38000", "38700", new_name),
    ]


def test_a_bad_date_is_named(workspace):
    workspace.write("acme.toml", 'date = "March 2026"')
    workspace.refresh()
    assert workspace.reason("acme").startswith("acme.toml, date: must be a date")


def test_an_edition_that_arrives_later_is_a_change_and_its_removal_undoes_it(tmp_path):
    workspace = editions(tmp_path, acme_2025=CATALOG)
    before = workspace.tables()
    workspace = editions(tmp_path, acme_2026=RAISED)
    assert workspace.query("SELECT model, field, new_value FROM changes WHERE build_id = 2 ORDER BY ALL") == [
        ("SFU2005-4", "dynamic_load_n", "15500"),
        ("SFU2005-4", "static_load_n", "38700"),
        ("SFU4005-4", "discontinued", "true"),
    ]
    (workspace.catalogs / "acme_2026.csv").unlink()
    workspace.refresh()
    assert workspace.tables() == before


@pytest.mark.parametrize("names", [("ru", "zh"), ("ru_2026", "zh_2026"), ("ru", "zh_2026")])
def test_undated_editions_and_translations_cross_check(tmp_path, names):
    workspace = editions(tmp_path, **dict(zip(names, (CATALOG, RAISED), strict=True)))
    assert {model for _, model, _ in open_flags(workspace)} == {"SFU2005-4"}
    assert (product(workspace, "dynamic_load_n"), dropped(workspace)) == ((15210,), [])


def test_physics_checks_the_newer_value_and_forgets_the_older(tmp_path):
    spoilt = editions(tmp_path / "a", acme_2025=CATALOG, acme_2026=MISPRINTED)
    assert open_flags(spoilt) == [("acme_2026", "SFU2005-4", "dynamic_load_n")]
    assert product(spoilt, "dynamic_load_n, status <> 'ok'") == (152100, True)
    mended = editions(tmp_path / "b", acme_2025=MISPRINTED, acme_2026=CATALOG)
    assert (open_flags(mended), product(mended, "dynamic_load_n, status")) == ([], (15210, "ok"))


def test_a_correction_outlives_an_edition_that_repeats_the_misprint_but_not_one_that_differs(tmp_path):
    workspace = editions(tmp_path, acme_2025=MISPRINTED)
    [(flag_id,)] = workspace.query("SELECT flag_id FROM flags WHERE status = 'open'")
    decide(workspace.out, [Request(flag_id, "correct", "Asked.", "qa-1", "15210")])
    editions(tmp_path, acme_2026=MISPRINTED)
    assert (open_flags(workspace), product(workspace, "dynamic_load_n")) == ([], (15210,))
    editions(tmp_path, acme_2027=RAISED)
    assert product(workspace, "dynamic_load_n") == (15500,)
    assert workspace.query("SELECT state FROM decisions") == [("stale",)]


def test_an_older_edition_fills_gaps_unless_the_design_has_changed(tmp_path):
    old = HEADINGS.replace("\n", ",Nut length (mm)\n") + "".join(row.replace("\n", ",90\n") for row in ROWS)
    new = RAISED.replace("SFU2510-4,25,10,4.762,28970,71540", "SFU2510-4,25,10,3.969,22900,60000")
    workspace = editions(tmp_path, acme_2025=old, acme_2026=new)
    assert product(workspace, "nut_length_mm") == (90,)
    assert product(workspace, "ball_diameter_mm, nut_length_mm", "SFU2510-4") == (3.969, None)


def test_only_a_series_that_the_newer_edition_lists_loses_models(tmp_path):
    other = "".join(row.replace("SFU", "SFI") for row in ROWS)
    assert dropped(editions(tmp_path, acme_2024=CATALOG + other, acme_2025=RAISED)) == ["SFU4005-4"]
    assert dropped(editions(tmp_path, acme_2026=CATALOG)) == []


def test_a_model_that_could_not_be_read_in_the_newer_edition_is_not_discontinued(tmp_path):
    workspace = editions(tmp_path, acme_2025=CATALOG, acme_2026=CATALOG.replace("SFU4005-4,40,5", "???,40,5"))
    assert workspace.query("SELECT status FROM source_tables ORDER BY catalog_id") == [("read",), ("partial",)]
    assert dropped(workspace) == []


def test_sizing_leaves_a_discontinued_screw_out_unless_asked(tmp_path):
    workspace = editions(tmp_path, acme_2025=CATALOG + "SFU2005-3,20,5,3.175,11900,28500\n", acme_2026=CATALOG)
    db, duty = workspace.database, workspace.write("../axis.toml", template())
    assert not size(steady(100), db).find("SFU2005-3") and not alternatives("SFU2005-4", db)
    assert [each.model for each in alternatives("SFU2005-3", db)] == ["SFU2005-4"]
    [asked] = size(steady(100, include_discontinued=True), db).find("SFU2005-3")
    assert any("discontinued" in text for text in asked.assumptions)
    assert "--include-discontinued" in run("size", duty, "--db", db, "--model", "SFU2005-3").stderr
    listed = run("size", duty, "--db", db, "--all", "--include-discontinued", "--format", "json").stdout
    assert len(json.loads(listed)["candidates"]) == 9
    assert "ok, discontinued" in run("show", "SFU2005-3", "--db", db).stdout
