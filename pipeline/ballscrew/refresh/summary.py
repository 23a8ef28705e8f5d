"""What a build made of each catalog, read back from the published database."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection
from tabulate import tabulate

from ballscrew.refresh.publish import Published
from ballscrew.text.inert import for_terminal
from ballscrew.text.phrases import counted, describe_changes
from ballscrew.text.shares import share
from ballscrew.warehouse import census
from ballscrew.warehouse.records import fetch, fetch_column
from ballscrew_checks.kinds import KINDS, PRODUCT_KINDS
from ballscrew_checks.kinds.ball_screws import BALL_SCREWS

_LISTED = 3
_GROUPS = {kind.name: "parts" for kind in PRODUCT_KINDS} | {BALL_SCREWS.name: "screws"}
_ROWS = " UNION ALL ".join(
    f"SELECT catalog_id, '{_GROUPS.get(name, 'design')}' FROM {kind.rows_table}" for name, kind in KINDS.items()
)
_TABLES = """SELECT catalog_id, if(status = 'skipped', 'unread', status) FROM source_tables
    WHERE status <> 'skipped' OR has_models"""
_FLAGS = "SELECT catalog_id, severity FROM flags WHERE status = 'open'"
_HEADINGS = "SELECT catalog_id, unnest(unmapped_headings) FROM source_tables WHERE status = 'unread'"
_REASONS = "SELECT catalog_id, reason FROM source_tables WHERE status = 'unread' AND reason IS NOT NULL"
_COLUMNS = (
    "catalog",
    "vendor",
    "status",
    "screws",
    "parts",
    "other rows",
    "codes read",
    "figures read",
    "errors",
    "warnings",
)


@dataclass(frozen=True)
class CatalogSummary:
    catalog_id: str
    vendor: str | None
    status: str
    reason: str | None
    rows: Counter[str]
    tables: Counter[str]
    """By status, without those that hold no products."""
    open_flags: Counter[str]
    headings: Counter[str]
    """With no field, in tables that were not read."""
    unread: Counter[str]
    """Tables by the reason why they were not read."""
    codes_printed: int | None = None
    """Distinct model codes. Like the other counts of the census, None if the file could not be opened."""
    codes_read: int | None = None
    figures_printed: int | None = None
    figures_read: int | None = None


@dataclass(frozen=True)
class BuildSummary:
    """What a build published. As text it is what `ballscrew build` prints."""

    database: Path
    build_id: int
    catalogs: tuple[CatalogSummary, ...]
    products: Mapping[str, int]
    """By table, with editions merged."""
    changes: Mapping[str, int]
    """Products or flags, by the values of `changes.change`."""
    open_flags: Mapping[str, int]
    """By severity."""
    notices: tuple[str, ...]
    skipped: tuple[str, ...]
    """A line for each file of the folder that was not taken for a catalog."""

    @property
    def problems(self) -> list[str]:
        """A line for each catalog that could not be used."""
        return [
            f"{each.reason} ({'its last good rows are kept' if each.status == 'stale' else 'it is left out'})"
            for each in self.catalogs
            if each.status != "ok"
        ]

    def __str__(self) -> str:
        nouns = {name.replace("_", " ").removesuffix("s"): count for name, count in self.products.items()}
        totals = ", ".join(counted(count, noun) for noun, count in nouns.items() if count) or "no products"
        lines = [_describe(self.catalogs), "", for_terminal(f"Published {self.database}: {totals}.")]
        if self.build_id > 1:
            lines.append(f"Since the last build: {describe_changes(self.changes)}.")
        return "\n".join(lines)


def summarize(con: Connection, published: Published, skipped: Sequence[str]) -> BuildSummary:
    listed = fetch(con, "SELECT catalog_id, vendor, status, reason FROM catalogs ORDER BY catalog_id")
    counts = [_count(con, query) for query in (_ROWS, _TABLES, _FLAGS, _HEADINGS, _REASONS)]
    covered = {row.pop("catalog_id"): row for row in fetch(con, census.CATALOGS)}
    catalogs = (
        CatalogSummary(*row.values(), *(each[row["catalog_id"]] for each in counts), **covered[row["catalog_id"]])
        for row in listed
    )
    products = {kind.name: fetch_column(con, f"SELECT count(*) FROM {kind.name}")[0] for kind in PRODUCT_KINDS}
    return BuildSummary(catalogs=tuple(catalogs), products=products, skipped=tuple(skipped), **vars(published))


def _describe(summaries: Sequence[CatalogSummary]) -> str:
    """A line for each catalog, and under them what was left unread."""
    body = [[_one_line(cell) for cell in _cells(summary)] for summary in summaries]
    table = tabulate(body, _COLUMNS, disable_numparse=True, colalign=("left",) * 3 + ("right",) * 7)
    gaps = [_one_line(f"{summary.catalog_id}: {gap}") for summary in summaries for gap in _gaps(summary)]
    return "\n".join([table, "", *gaps] if gaps else [table])


def _cells(summary: CatalogSummary) -> list[str]:
    names = [summary.catalog_id, summary.vendor or "", "ok" if summary.status == "ok" else summary.status.upper()]
    shares = [share(summary.codes_read, summary.codes_printed), share(summary.figures_read, summary.figures_printed)]
    if summary.status == "failed":
        return [*names, "", "", "", *shares, "", ""]
    rows = [f"{summary.rows[group]:,}" for group in ("screws", "parts", "design")]
    return [*names, *rows, *shares, *(f"{summary.open_flags[severity]:,}" for severity in ("error", "warning"))]


def _gaps(summary: CatalogSummary) -> Iterator[str]:
    if summary.figures_read != summary.figures_printed or summary.codes_read != summary.codes_printed:
        yield f"`ballscrew coverage {summary.catalog_id}` shows what it prints that was not read"
    if partial := summary.tables["partial"]:
        yield f"{counted(partial, 'table')} read only in part"
    commonest = summary.unread.most_common(_LISTED)
    for reason, count in commonest:
        yield f"{counted(count, 'table')} not read: {reason}"
    if others := summary.tables["unread"] - sum(count for _, count in commonest):
        yield f"{counted(others, 'table')} not read for other reasons, given in source_tables"
    if summary.headings:
        shown = ", ".join(f'"{heading}"' for heading, _ in summary.headings.most_common(_LISTED))
        more = f" and {len(summary.headings) - _LISTED} more" if len(summary.headings) > _LISTED else ""
        yield f"headings not understood: {shown}{more}; `ballscrew extract FILE` shows how to map them"


def _one_line(text: str) -> str:
    return for_terminal(text).replace("\n", " ").replace("\t", " ")


def _count(con: Connection, pairs: str) -> Mapping[str, Counter[str]]:
    """Counts a query's (catalog, name) pairs by catalog."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    query = f"SELECT *, count(*) FROM ({pairs}) GROUP BY ALL ORDER BY ALL"
    for catalog_id, name, count in con.execute(query).fetchall():
        counts[catalog_id][name] = count
    return counts
