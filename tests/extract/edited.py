"""One small table of screws, written in each format with some cells changed. Text between `~~` is struck out."""

import re

import docx

from ballscrew.extract.catalog import extract_catalog
from tests.read.offices import WRITERS as WORKBOOKS
from tests.read.offices import Page, saved

HEAD = ["Model", "Diameter (mm)", "Lead (mm)", "Ball diameter (mm)", "Ca (kN)", "C0a (kN)"]
ROWS = [
    ["AX1605", "16", "5", "3.175", "13.5", "29.9"],
    ["AX2005", "20", "5", "3.175", "15.2", "38.1"],
    ["AX2505", "25", "5", "3.175", "16.9", "48.1"],
    ["AX2510", "25", "10", "4.762", "28.9", "71.4"],
]
FIELDS = ("model", "nominal_diameter_mm", "lead_mm", "ball_diameter_mm", "dynamic_load_n", "static_load_n")
RIGHT = [[row[0], *map(float, row[1:4]), *(round(float(load) * 1000) for load in row[4:])] for row in ROWS]


def changed(rows, changes):
    return [[changes.get((r, c), value) for c, value in enumerate(row)] for r, row in enumerate(rows)]


def markdown(rows):
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join(["# Ball screws", "", lines[0], "|---" * len(rows[0]) + "|", *lines[1:], ""])


def web_page(rows, struck=r"<del>\1</del>", styles=""):
    body = "\n".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    page = f"<!doctype html><style>{styles}</style><h1>Ball screws</h1><table>\n{body}\n</table>"
    return re.sub("~~(.*?)~~", struck, page)


def delimited(rows):
    text = "Ball screws\n" + "".join(";".join(row) + "\n" for row in rows)
    return re.sub("~~(.*?)~~", lambda match: "".join(f"{each}\u0336" for each in match[1]), text)


def word(rows, strike=lambda run: setattr(run.font, "strike", True), edit=lambda table: None):
    document = docx.Document()
    document.add_heading("Ball screws")
    table = document.add_table(len(rows), len(rows[0]))
    for cells, row in zip(table.rows, rows, strict=True):
        for cell, text in zip(cells.cells, row, strict=True):
            runs = [cell.paragraphs[0].add_run(piece) for piece in text.split("~~")]
            for run in runs[1::2]:
                strike(run)
    edit(table)
    return saved(document)


def _workbook(write):
    return lambda rows: write(Page([["Ball screws"], *([cell or None for cell in row] for row in rows)]))


WRITERS = {"a.md": markdown, "a.html": web_page, "a.csv": delimited, "a.docx": word}
WRITERS |= {name: _workbook(write) for name, write in WORKBOOKS.items()}


class Result:
    def __init__(self, path, content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        extraction = extract_catalog(path)
        self.records = extraction.tables["ball_screw_rows"]
        self.rows = [[row[name] for name in FIELDS] for row in self.records]
        self.warnings = [finding for finding in extraction.findings if finding.severity != "info"]
        self.notes = " ".join(finding.message for finding in extraction.findings if finding.rule == "file_assumption")

    @property
    def clean_rows(self):
        assert not self.warnings, [finding.message for finding in self.warnings]
        return self.rows
