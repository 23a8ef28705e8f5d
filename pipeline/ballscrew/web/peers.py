"""Choose the rows and the axes that show a flagged value among its peers."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import StatisticsError, correlation

from duckdb import DuckDBPyConnection as Connection

from ballscrew.warehouse.records import Record, fetch
from ballscrew.web.display import as_number, label, quantity, titled
from ballscrew.web.plot import Point, Role, ScatterPlot, scatter
from ballscrew_checks.fields import Kind

_MOST_POINTS = 400
# Circuits are text, and the turns are the number that they state.
_PLOTTED_AS = {"circuits": "loaded_turns"}
# These follow from other fields by arithmetic, so a misprint would lie on the line with the rest.
_DERIVED = ("dn_speed_rpm", "dynamic_load_100km_n")


@dataclass(frozen=True)
class Peers:
    plot: ScatterPlot
    against: str
    choices: Sequence[str]
    """The fields that the horizontal axis could show, the most telling first."""
    series: str | None


def plot_peers(con: Connection, kind: Kind, flag: Record, against: str | None = None) -> Peers | None:
    """A row among its catalog's rows; a table among those of every catalog, in case its own are all wrong alike."""
    flagged = [_PLOTTED_AS.get(name, name) for name in (flag["field"] or "").split(",")]
    numeric = [field.name for field in kind.fields if field.type == "DOUBLE"]
    y = flagged[0]
    if y not in numeric:
        return None
    key = "row_id" if flag["row_id"] else "table_id"
    own = fetch(con, f"FROM {kind.rows_table} WHERE {key} = ? AND {y} IS NOT NULL LIMIT {_MOST_POINTS}", [flag[key]])
    choices = [name for name in numeric if name not in (*flagged, *_DERIVED) and any(row[name] for row in own)]
    if not choices:
        return None
    series = own[0].get("series") if flag["row_id"] else None
    others = _others(con, kind, flag, y, series)
    peers = [row for row in others if series and row["series"] == series]
    basis = peers if len(peers) >= 6 else others
    # A field that the finding speaks of comes first: a ball that does not fit its lead shows against the lead.
    said = flag["message"].lower()
    choices.sort(key=lambda name: (not re.search(rf"\b{label(name).lower()}\b", said), -_fit(basis, name, y)))
    x = against if against in choices else choices[0]
    points = [
        *_points((row for row in others if not (series and row["series"] == series)), x, y, "other"),
        *_points(peers, x, y, "peer"),
    ]
    if not points:
        return None
    points += _points(({**row, y: _expected(flag, y, row[y])} for row in own), x, y, "expected")
    points += _points(own, x, y, "printed")
    return Peers(scatter(points, titled(x), titled(y)), x, choices, series)


def _others(con: Connection, kind: Kind, flag: Record, y: str, series: str | None) -> list[Record]:
    numbers = [field.name for field in kind.fields if field.type == "DOUBLE" or field.name in ("model", "series")]
    scope, parameters = "table_id <> ?", [flag["table_id"]]
    if flag["row_id"]:
        scope, parameters = "catalog_id = ? AND row_id <> ?", [flag["catalog_id"], flag["row_id"]]
    # The hash is a sample that stays the same from one visit to the next.
    order = "series IS DISTINCT FROM ?, hash(row_id)" if series else "hash(row_id)"
    query = f"SELECT {', '.join(numbers)} FROM {kind.rows_table} WHERE {scope} AND {y} IS NOT NULL ORDER BY {order}"
    return fetch(con, f"{query} LIMIT {_MOST_POINTS}", [*parameters, *filter(None, [series])])


def _fit(rows: Sequence[Record], x: str, y: str) -> float:
    """How well x foretells y: the correlation of their logarithms, less for a field that many rows lack."""
    pairs = [(math.log(row[x]), math.log(row[y])) for row in rows if (row[x] or 0) > 0 and row[y] > 0]
    try:
        return abs(correlation(*zip(*pairs, strict=True))) * len(pairs) / len(rows) if len(pairs) > 2 else 0
    except StatisticsError:
        return 0


def _expected(flag: Record, y: str, printed: float) -> float | None:
    if flag["scale"]:
        return float(printed * flag["scale"])
    return as_number(flag["expected_value"]) if flag["row_id"] and flag["field"] == y else None


def _points(rows: Iterable[Record], x: str, y: str, role: Role) -> list[Point]:
    return [
        Point(row[x], row[y], role, f"{row.get('model') or label(x)}: {quantity(row[y], y)} at {quantity(row[x], x)}")
        for row in rows
        if row[x] is not None and row[y] is not None
    ]
