"""What sizing reads from the database, all in one connection, so that it comes from one build."""

from collections import defaultdict
from collections.abc import Container, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from ballscrew.errors import InputError
from ballscrew.sizing.duty import Duty
from ballscrew.sizing.duty_tables import Screw
from ballscrew.sizing.results import Flag
from ballscrew.sizing.worksheet import Columns
from ballscrew.warehouse.connect import Connection, connect, require_database
from ballscrew.warehouse.lookup import spelt_model
from ballscrew.warehouse.records import Record, fetch, fetch_column
from ballscrew_checks.evidence.groups import grouped
from ballscrew_checks.kinds import BALL_SCREWS

_SCREWS = """
    SELECT s.* EXCLUDE (attributes, row_ids, preloaded), preloaded::DOUBLE AS preloaded,
        peer_dynamic_load_n, peer_static_load_n
    FROM ball_screws s LEFT JOIN (
        SELECT product_id, peer_dynamic_load_n, peer_static_load_n FROM rating_comparison
    ) USING (product_id)
"""
_GUIDES = """
    SELECT product_id, vendor, series, model, NULL::VARCHAR AS process, variant, status,
        coalesce(discontinued, false) AS discontinued, size_mm, block_length_mm, dynamic_load_n, static_load_n,
        roll_moment_nm, pitch_moment_nm, yaw_moment_nm
    FROM linear_guides
"""
_USABLE = "status IN ('ok', 'warning') AND discontinued IS NOT TRUE"
_SUPPORTS = f"""
    SELECT product_id, vendor, model, bore_mm, dynamic_load_n, static_load_n, permissible_load_n, rigidity_n_per_um,
        min_screw_diameter_mm, max_screw_diameter_mm, length_mm, height_mm
    FROM support_units
    WHERE side = 'fixed' AND {_USABLE} AND bore_mm IS NOT NULL
    ORDER BY bore_mm, status, dynamic_load_n, vendor, model, product_id
"""
_STOCK_ITEMS = f"FROM stock_items WHERE {_USABLE} AND shaft_length_mm IS NOT NULL"
_SMALL_PARTS = {
    "floating": "support_units WHERE side = 'floating' AND bore_mm IS NOT NULL AND",
    "shaft_ends": "shaft_ends WHERE",
    "brackets": "nut_brackets WHERE",
    "lock_nuts": "lock_nuts WHERE",
    "rails": "other_parts WHERE kind = 'rail' AND",
}
_FLAGS = """
    SELECT p.product_id, flag_id, rule, severity, field, message
    FROM product_flags p JOIN flags USING (flag_id)
    WHERE status = 'open' AND severity IN ('error', 'warning')
    ORDER BY severity, rule, field, flag_id
"""


@dataclass(frozen=True)
class DesignTables:
    """Rows with no open flag: a doubtful row is left out, and an estimate takes its place."""

    lead_accuracy: Sequence[Record]
    axial_clearance: Sequence[Record]
    max_shaft_lengths: Sequence[Record]
    series: frozenset[str | None]
    """Of all screws, whatever the duty's filters: tells a table for a series from one for a standard."""


@dataclass(frozen=True)
class SmallParts:
    floating: Sequence[Record]
    shaft_ends: Sequence[Record]
    brackets: Sequence[Record]
    lock_nuts: Sequence[Record]
    rails: Sequence[Record]


@dataclass(frozen=True)
class Stock:
    screws: Columns
    supports: Columns
    guides: Columns
    design: DesignTables
    flags: dict[str, list[Flag]]
    """Open errors and warnings, by product."""
    items: dict[tuple[str, str, str | None], list[Record]]
    """Stock items by vendor, model and process."""
    parts: SmallParts


def load_stock(db: Path, duty: Duty) -> Stock:
    """The products that the duty's filters allow."""
    require_database(db)
    file = db.stat()
    stock = _read(db, (file.st_dev, file.st_ino, file.st_mtime_ns, file.st_ctime_ns, file.st_size))
    screws = _named(stock.screws, db, "ball_screws", "", vendor=duty.vendor, series=duty.series)
    if not duty.include_discontinued:
        screws = _keep(screws, "discontinued", {False})
    if duty.screw:
        screws = _described(duty.screw, screws)
    if duty.process:
        # A product whose process is not stated stays, to be reported as unknown.
        screws = _keep(screws, "process", {duty.process, None})
    guides = stock.guides
    if duty.guide and duty.guide.dynamic_load_n is None:
        model = (spelt_model(duty.guide.model),) if duty.guide.model else ()
        guides = _named(guides, db, "linear_guides", "guide.", vendor=duty.guide.vendor, model=model)
        if not (duty.include_discontinued or model):
            guides = _keep(guides, "discontinued", {False})
    return replace(stock, screws=screws, guides=guides)


@lru_cache(maxsize=1)
def _read(db: Path, version: tuple[int, ...]) -> Stock:
    """Reading costs several times what a duty does, so the next duty on the same `version` of the file skips it."""
    with connect(db) as con, con.cursor() as second, ThreadPoolExecutor(1) as pool:
        # DuckDB compares the vendors' ratings while Python builds the other records.
        second.execute(f"USE {fetch_column(con, 'SELECT current_database()')[0]}")
        reading_screws = pool.submit(_columns, second, _SCREWS)
        accuracy, clearance, lengths = (
            fetch(con, f"SELECT * EXCLUDE (row_ids, product_id, status) FROM {table} WHERE status = 'ok'")
            for table in ("lead_accuracy", "axial_clearance", "max_shaft_lengths")
        )
        supports, guides, flags = _columns(con, _SUPPORTS), _columns(con, _GUIDES), _open_flags(con)
        items = grouped(fetch(con, _STOCK_ITEMS), lambda item: (item["vendor"], item["model"], item["process"]))
        parts = {
            name: fetch(con, f"FROM {rows} {_USABLE} ORDER BY status, vendor, model, product_id")
            for name, rows in _SMALL_PARTS.items()
        }
        screws = _with_every_column(reading_screws.result())
    names = zip(*(screws[name] for name in ("vendor", "model", "process")), strict=True)
    screws["is_stocked"] = np.array([name in items for name in names], bool)
    design = DesignTables(accuracy, clearance, lengths, frozenset(screws["series"]))
    return Stock(screws, supports, guides, design, flags, items, SmallParts(**parts))


def _with_every_column(screws: Columns) -> dict[str, np.ndarray]:
    """A database of an earlier release lacks some."""
    count = len(screws["product_id"])
    numbers = {field.name: np.full(count, np.nan) for field in BALL_SCREWS.fields if field.type == "DOUBLE"}
    texts = {field.name: np.full(count, None, object) for field in BALL_SCREWS.fields if field.type == "VARCHAR"}
    is_discontinued = screws.get("discontinued", np.zeros(count)) == 1
    return {**numbers, **texts, "verified": np.zeros(count), **screws, "discontinued": is_discontinued}


def _described(screw: Screw, like: Columns) -> Columns:
    """The screw that the duty gives, as a table of one product. It is taken to be made in any length."""
    given = dict(screw) | {"product_id": "", "vendor": "", "status": "ok", "is_stocked": False, "discontinued": False}
    given |= {"shaft_diameter_mm": screw.nominal_diameter_mm, "max_shaft_length_mm": np.inf}
    return {name: np.array([given.get(name)], column.dtype) for name, column in like.items()}


def _named(products: Columns, db: Path, table: str, prefix: str, **filters: Sequence[str]) -> Columns:
    """A name that matches nothing is a slip of the pen, and must not look like a duty that nothing can do."""
    for key, names in filters.items():
        if not names:
            continue
        present = sorted(filter(None, set(products[key])))
        wanted = {name.strip().casefold(): name for name in names}
        matches = {name for name in present if name.casefold() in wanted}
        if missing := sorted(wanted.keys() - {name.casefold() for name in matches}):
            listed = ", ".join(present[:40]) + (" and more" if len(present) > 40 else "")
            cause = f'"{wanted[missing[0]]}" is not in {table}, which has: {listed or "nothing"}'
            raise InputError(db, cause, f"the duty's {prefix}{key}")
        products = _keep(products, key, matches)
    return products


def _keep(products: Columns, key: str, allowed: Container[object]) -> Columns:
    kept = np.array([value in allowed for value in products[key]], bool)
    return {name: column[kept] for name, column in products.items()}


def _columns(con: Connection, query: str) -> Columns:
    """Null becomes NaN in a number and None in a text."""
    return {
        name: np.where(np.ma.getmaskarray(column), None if column.dtype == object else np.nan, np.ma.getdata(column))  # type: ignore[arg-type]
        for name, column in con.execute(query).fetchnumpy().items()
    }


def _open_flags(con: Connection) -> dict[str, list[Flag]]:
    flags = defaultdict(list)
    for product_id, *flag in con.execute(_FLAGS).fetchall():
        flags[product_id].append(Flag(*flag))
    return dict(flags)
