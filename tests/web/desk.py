"""Small catalog files, really read, with flags that the tests declare so that no rule's threshold matters."""

import contextlib
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

import lxml.html
from starlette.testclient import TestClient

from ballscrew.curate.decision_log import read_decisions
from ballscrew.extract.catalog import extract_catalog
from ballscrew.refresh.folder import list_workspace
from ballscrew.refresh.publish import Catalog, publish
from ballscrew.refresh.release import release
from ballscrew.refresh.settings import Settings
from ballscrew.refresh.stage import stage_catalog
from ballscrew.refresh.staging import write_staged
from ballscrew.warehouse.connect import connect
from ballscrew.web.app import create_app
from ballscrew_checks.findings import Finding

CHINESE = """\
# 滚珠丝杠

型号\t轴径 d\t导程 l\t珠径 Da\t动额定负荷 Ca (kgf)\t静额定负荷 Coa (kgf)
AB1605-4\t16\t5\t3.175\t1380\t3052
AB2005-4\t20\t5\t5.175\t1551\t3875
AB2505-4\t25\t5\t3.175\t7124\t4904
AB3205-4\t32\t5\t3.715\t1922\t6343
AB4005-4\t40\t5\t3.715\t2110\t7988
"""
UNREADABLE = """
型号\t轴径 d\t导程 l\t动额定负荷 Ca (kgf)\t静额定负荷 Coa (kgf)
?\t?\t5\t1111\t2222
?\t?\t5\t3333\t4444
"""
RUSSIAN = """\
Модель;Диаметр винта, мм;Шаг, мм;Динамическая грузоподъёмность Ca, кН;Статическая грузоподъёмность C0a, кН
AB 1605-4;16;5;13,53;29,93
AB 2505-4;25;5;69,86;48,09
"""
FLAGS = {
    "ball": {"model": "AB2005-4", "field": "ball_diameter_mm", "expected_value": 3.175, "severity": "error"},
    "load": {"model": "AB2505-4", "field": "dynamic_load_n", "expected_value": 1724 * 9.80665},
    "twin": {"model": "AB3205-4", "field": "ball_diameter_mm", "expected_value": 3.175, "cause": "swapped digits"},
    "other_twin": {
        "model": "AB4005-4",
        "field": "ball_diameter_mm",
        "expected_value": 3.175,
        "cause": "swapped digits",
    },
}


class Desk:
    """A catalog folder, its output folder and a browser without script."""

    def __init__(self, root):
        self.root, self.catalogs, self.out = root, root / "catalogs", root / "out"
        self.catalogs.mkdir(exist_ok=True)
        self.client = self.visitor()

    def visitor(self, **options):
        return TestClient(create_app(self.out, self.catalogs, **options), base_url="http://localhost")

    def write(self, name, text, sidecar='vendor = "Acme"', encoding="utf-8"):
        (self.catalogs / name).write_text(text, encoding=encoding)
        (self.catalogs / name).with_suffix(".toml").write_text(sidecar, encoding="utf-8")

    def build(self, **flags):
        """Takes each catalog's flags by its id. A flag with no model is on the first table."""
        files = sorted(path for path in self.catalogs.iterdir() if path.suffix != ".toml")
        # The given flags stand for the rules, so those are not run on borrowed rows either.
        with mock.patch("ballscrew_checks.validate.pools_of", return_value=()):
            publish(self.out, [self._stage(path, flags.get(path.stem, ())) for path in files])

    def refresh(self):
        """A build with the real checks, the cache and the lessons. Returns its notices."""
        settings = Settings(self.catalogs, self.out)
        for source in list_workspace(settings).sources:
            stage_catalog(source, settings)
        return "\n".join(release(settings).notices)

    def table(self, model):
        return self.one("SELECT min(table_id) FROM ball_screw_rows WHERE model = ?", model)

    def all(self, query, *parameters):
        with connect(self.out / "ballscrew.duckdb") as con:
            return [row[0] if len(row) == 1 else row for row in con.execute(query, parameters).fetchall()]

    def _stage(self, path, flags):
        extraction = extract_catalog(path)
        rows = {row["model"]: row for row in extraction.tables["ball_screw_rows"]}
        findings = []
        for flag in map(dict, flags):
            row = rows[model] if (model := flag.pop("model", None)) else {}
            usual = {"rule": "odd_value", "severity": "warning", "message": "It looks odd.", "catalog_id": path.stem}
            table_id = row.get("table_id") or extraction.tables["source_tables"][0]["table_id"]
            place = {"table_id": table_id, "row_id": row.get("row_id"), "printed_value": row.get(flag.get("field"))}
            findings.append(Finding(**usual | place | flag))
        folder = Path(tempfile.mkdtemp(dir=self.root))
        write_staged(extraction, findings, folder)
        return Catalog(path.stem, path, folder)

    def one(self, query, *parameters):
        with connect(self.out / "ballscrew.duckdb") as con:
            [row] = con.execute(query, parameters).fetchall()
        return row[0] if len(row) == 1 else row

    def value(self, model, field, table="ball_screws"):
        return self.one(f"SELECT DISTINCT {field} FROM {table} WHERE model = ?", model)

    def flag(self, model):
        """The address of the declared flag on this model."""
        query = "SELECT flag_id FROM flags WHERE rule = 'odd_value' AND model IS NOT DISTINCT FROM ?"
        return "/flags/" + self.one(query, model)

    @property
    def decisions(self):
        return read_decisions(self.out)

    def open(self, address, status=200):
        return Page(self.client.get(address), status)

    def submit(self, page, form, status=200, client=None, **typed):
        """Sends a form as the page filled it in, with what was typed."""
        [element] = page.tree.xpath(f"//form[@id='{form}' or contains(@action, '{form}')]")[:1]
        data = dict(element.form_values()) | typed
        return Page((client or self.client).post(element.get("action"), data=data), status)

    def decide(self, model, action, status=200, **typed):
        typed = {"action": action, "reason": "Checked.", "by": "qa-1"} | typed
        return self.submit(self.open(self.flag(model)), "decide", status, **typed)


class Page:
    def __init__(self, response, status):
        self.tree = lxml.html.fromstring(response.text)
        self.url = response.url
        assert response.status_code == status, self.text("//main")

    def texts(self, path):
        """`.name` stands for an element of that class."""
        path = re.sub(r"\.([a-z]+)", r"[contains(concat(' ', @class, ' '), ' \1 ')]", path)
        return [" ".join(" ".join([e] if isinstance(e, str) else e.itertext()).split()) for e in self.tree.xpath(path)]

    def text(self, path):
        return " ".join(self.texts(path))


@contextlib.contextmanager
def serving(out, *options, program=("-m", "ballscrew")):
    """`ballscrew serve` on a free loopback port. Yields its address and its process."""
    command = [sys.executable, *program, "serve", "--out", str(out), "--port", "0", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8") as process:
        try:
            address = next((found for line in process.stderr if (found := re.search(r"http://[^/]+", line))), None)
            assert address, "the server did not start"
            yield address[0], process
        finally:
            process.kill()
