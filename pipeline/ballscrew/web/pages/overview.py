"""What each catalog gave, what is open in it, and what the builds changed."""

from collections import defaultdict

from fastapi import APIRouter, Response

from ballscrew.text.shares import percent
from ballscrew.warehouse import census, risk
from ballscrew.warehouse.records import IN_LIST, Record, as_json
from ballscrew.web.site import Visit, found
from ballscrew_checks.kinds import KINDS, PRODUCT_KINDS

router = APIRouter()

_CATALOGS_PER_PAGE = 12
_LANGUAGES = {"zh": "Chinese", "ru": "Russian", "en": "English"}
_CHANGE_NAMES = {
    "added": "Products added",
    "removed": "Products removed",
    "changed": "Products changed",
    "flag_opened": "Flags opened",
    "flag_closed": "Flags closed",
}
_PRODUCTS = " + ".join(f"(SELECT count(*) FROM {kind.name})" for kind in PRODUCT_KINDS)
_TOTALS = f"""
    SELECT {_PRODUCTS} AS products,
        count(*) FILTER (status = 'open' AND severity = 'error') AS errors,
        count(*) FILTER (status = 'open' AND severity = 'warning') AS warnings,
        (SELECT count(*) FROM decisions WHERE state = 'applied' AND action <> 'undo') AS decided,
        (SELECT count(*) FROM decisions WHERE state_reason IS NOT NULL) AS lapsed
    FROM flags"""
_CATALOGS = f"FROM (SELECT * EXCLUDE (codes_printed) FROM catalogs) JOIN ({census.CATALOGS}) USING (catalog_id)"
_ROWS = " UNION ALL ".join(f"SELECT catalog_id, '{name}' AS kind FROM {k.rows_table}" for name, k in KINDS.items())
# A product is its vendor's, whichever editions print it. The rows of design tables are no products.
_LAST_BUILD = f"""
    SELECT vendor, change, count(DISTINCT coalesce(flag_id, product_id)) AS count FROM changes
    WHERE made_by = 'build' AND build_id = (SELECT max(build_id) FROM builds) AND vendor {IN_LIST}
        AND (flag_id IS NOT NULL OR kind IN {tuple(kind.name for kind in PRODUCT_KINDS)})
    GROUP BY ALL ORDER BY vendor"""
_PER_CATALOG = {
    "rows": _ROWS,
    # Without each table's own counts and lines, so that like reasons add up.
    "unread": r"""SELECT catalog_id, status,
            regexp_replace(regexp_replace(coalesce(reason, status), '(: | \().*', ''), '^\d+ ', 'some ') AS reason
        FROM source_tables WHERE status IN ('unread', 'partial')""",
    "flags": "SELECT catalog_id, severity, rule FROM flags WHERE status = 'open'",
    "verified": f"SELECT catalog_id, is_verified FROM ({risk.ROWS})",
}


@router.get("/")
def overview(visit: Visit) -> Response:
    page = visit.page(_CATALOGS, "status = 'ok', catalog_id", size=_CATALOGS_PER_PAGE)
    shown = as_json(catalog["catalog_id"] for catalog in page.items)
    counts: dict[str, dict[str, list[Record]]] = defaultdict(lambda: {name: [] for name in _PER_CATALOG})
    for name, query in _PER_CATALOG.items():
        counted = f"SELECT *, count(*) AS count FROM ({query}) WHERE catalog_id {IN_LIST} GROUP BY ALL"
        for record in visit.all(f"FROM ({counted}) ORDER BY count DESC, COLUMNS(*)", shown):
            counts[record["catalog_id"]][name].append(record)
    return visit.render(
        "overview.html",
        page=page,
        counts=counts,
        totals=visit.first(_TOTALS),
        covered=visit.first(census.TOTALS),
        percent=percent,
        build=visit.first("FROM builds ORDER BY build_id DESC LIMIT 1"),
        last_build=visit.all(_LAST_BUILD, as_json(catalog["vendor"] for catalog in page.items)),
        languages=_LANGUAGES,
        change_names=_CHANGE_NAMES,
    )


@router.get("/changes")
def changes(visit: Visit, build: str = "", catalog: str = "", change: str = "", vendor: str = "") -> Response:
    builds = visit.all("FROM builds ORDER BY build_id DESC")
    shown = found(next((each for each in builds if build in ("", str(each["build_id"]))), None), "build")
    page = visit.page(
        """FROM changes WHERE made_by = 'build' AND build_id = $1 AND $2 IN ('', change) AND ($3 IN ('', catalog_id)
            OR catalog_id IS NULL AND vendor IN (SELECT vendor FROM catalogs WHERE catalog_id = $3))
            AND $4 IN ('', vendor)""",
        "change = 'added', change, vendor, model, product_id, field, flag_id",
        *(shown["build_id"], change, catalog, vendor),
    )
    catalogs = visit.column("SELECT catalog_id FROM catalogs ORDER BY ALL")
    return visit.render(
        "changes.html", page=page, builds=builds, build=shown, catalogs=catalogs, change_names=_CHANGE_NAMES
    )
