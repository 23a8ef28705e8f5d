"""The census in the database, the build's summary and `ballscrew coverage`."""

import json

import pytest

from tests.refresh.workspace import CATALOG, Workspace

LOST = "Quick clamps\n" + "\n".join(
    ["QX 8", "?", "17", "3", "250", "QX 10", "4", "22", "1", "330", "QX 12", "61", "2", "410"]
)


@pytest.fixture(scope="module")
def built(ballscrew, tmp_path_factory):
    space = Workspace(tmp_path_factory.mktemp("coverage"))
    space.catalogs.mkdir()
    (space.catalogs / "acme.csv").write_text(CATALOG, encoding="utf-8")
    (space.catalogs / "lost.txt").write_text(LOST, encoding="utf-8")
    return space, ballscrew("build", "--catalogs", space.catalogs, "--out", space.out)


def test_a_catalog_that_gave_no_row_fails_and_has_its_losses_published(built):
    space, result = built
    assert result.returncode == 1
    assert space.query("SELECT catalog_id, code, source_line FROM unread_codes") == [
        ("lost", "QX8", 2),
        ("lost", "QX10", 7),
        ("lost", "QX12", 12),
    ]
    assert space.query("SELECT DISTINCT catalog_id FROM unread_columns") == [("lost",)]
    assert space.query("SELECT status FROM catalogs ORDER BY catalog_id") == [("ok",), ("failed",)]


def test_the_summary_gives_the_shares_of_codes_and_figures(built):
    acme, lost = (" ".join(line.split()) for line in built[1].stdout.splitlines()[2:4])
    assert "8/8 100% 40/40 100%" in acme and "FAILED 0/3 0% 0/10 0%" in lost


def test_coverage_names_the_greatest_losses_and_the_empty_fields(ballscrew, built):
    report = json.loads(ballscrew("coverage", "--db", built[0].database, "--format", "json").stdout)
    assert [(each["codes_read"], each["codes_printed"]) for each in report["catalogs"]] == [(8, 8), (0, 3)]
    assert [each["codes"] for each in report["losses"]] == [["QX8", "QX10", "QX12"]]
    [screws] = report["fields"]
    assert (screws["rows"], screws["filled"]["lead_mm"], screws["filled"]["nut_length_mm"]) == (8, 8, 0)
    text = ballscrew("coverage", "acme", "--db", built[0].database).stdout
    assert "acme, line 1: 8 rows of ball_screws" in text and "lost" not in text


def test_coverage_reads_any_file_without_a_database(ballscrew, built, tmp_path):
    result = ballscrew("coverage", built[0].catalogs / "lost.txt", cwd=tmp_path)
    assert result.returncode == 0 and "0/3 0%" in result.stdout and "QX8, QX10, QX12" in result.stdout


def test_coverage_refuses_a_name_that_is_no_catalog(ballscrew, built):
    result = ballscrew("coverage", "acne", "--db", built[0].database)
    assert (
        result.returncode == 1 and "acne: is neither a file nor a catalog; the catalogs are acme, lost" in result.stderr
    )
