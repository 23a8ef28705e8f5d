"""How many rows the errors and warnings touch, and how many of those are really wrong.

    python benchmarks/flag_precision.py [curated/ballscrew.duckdb]

The verdicts in flag_labels.csv are model-labelled from the catalogs' text, by the model that set the thresholds. No
vendor has confirmed them. A label with no model is for a table or a design-table row.
A row counts as real only if a flag on it is labelled `real`: `unsure` and no label do not. A row that another printing
of its product contradicts needs no label.
"""

import argparse
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection
from tabulate import tabulate

from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.records import Record, fetch

LABELS = Path(__file__).with_name("flag_labels.csv")

_MATCHES = """l.vendor = f.vendor AND (l.model IS NULL OR l.model = f.model)
    AND list_contains([f.field] || string_split(f.field, ','), l.field)"""
_LABELLED = f"""
WITH labels AS (FROM read_csv(?, all_varchar = true)),
labelled AS (
    SELECT f.*, coalesce(l.verdict, if(rule = 'rows_disagree', 'real', NULL)) AS verdict
    FROM flags AS f
    LEFT JOIN labels AS l ON {_MATCHES}
    WHERE severity <> 'info' AND f.field IS NOT NULL
    QUALIFY row_number() OVER (PARTITION BY flag_id ORDER BY l.verdict <> 'real', l.verdict) = 1
)
"""
_SCREW_ROWS = """
, judged AS (
    SELECT r.catalog_id, count(f.flag_id) > 0 AS flagged, count(*) FILTER (verdict = 'real') > 0 AS is_real,
        bool_and(rule = 'rows_disagree') AS only_disagrees
    FROM ball_screw_rows AS r
    LEFT JOIN labelled AS f ON f.row_id = r.row_id OR (f.row_id IS NULL AND f.table_id = r.table_id)
    GROUP BY r.catalog_id, r.row_id
)
SELECT catalog_id, count(*) AS printed, count(*) FILTER (flagged) AS flagged, count(*) FILTER (is_real) AS real,
    count(*) FILTER (only_disagrees) AS only_disagree
FROM judged GROUP BY catalog_id ORDER BY catalog_id
"""
_VERDICTS = """
SELECT kind, coalesce(verdict, 'no label') AS verdict, count(*) AS flags FROM labelled GROUP BY ALL ORDER BY ALL
"""
_MISSED = f"""
SELECT vendor, model, field FROM labels AS l
WHERE verdict = 'real' AND vendor IN (SELECT vendor FROM catalogs) AND NOT EXISTS (
    FROM labelled AS f WHERE {_MATCHES}
)
"""


def screw_rows(con: Connection) -> list[Record]:
    """For each catalog, its printed ball-screw rows, those flagged, and those rightly so."""
    return _with_labels(con, _SCREW_ROWS)


def missed(con: Connection) -> list[Record]:
    """Values labelled as wrong that have no flag."""
    return _with_labels(con, _MISSED)


def _with_labels(con: Connection, query: str) -> list[Record]:
    return fetch(con, _LABELLED + query, [str(LABELS)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("db", nargs="?", type=Path, default=Path("curated/ballscrew.duckdb"))
    with connect(parser.parse_args().db) as con:
        counts = [list(row.values())[:4] for row in screw_rows(con)]
        counts.append(["all", *map(sum, list(zip(*counts, strict=True))[1:])])
        table = [
            [name, rows, flagged, f"{flagged / rows:.1%}", real, f"{real / flagged:.0%}" if flagged else ""]
            for name, rows, flagged, real in counts
        ]
        headings = ["catalog", "screw rows", "flagged", "share", "real", "precision"]
        print(tabulate(table, headings, tablefmt="github"), end="\n\n")
        print(tabulate(_with_labels(con, _VERDICTS), "keys", tablefmt="github"))


if __name__ == "__main__":
    main()
