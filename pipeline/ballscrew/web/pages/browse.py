"""The list of products: filters, downloads, a plot of rating against size, and a comparison."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response

from ballscrew.extract.specs import DYNAMIC, OTHER, STATIC, kind_specs
from ballscrew.warehouse.lookup import MODEL_KEY, model_key, similar_models
from ballscrew.warehouse.records import IN_LIST, Record, as_json
from ballscrew.web import downloads
from ballscrew.web.display import as_number, quantity, titled
from ballscrew.web.plot import Point, ScatterPlot, scatter
from ballscrew.web.site import Visit, attachment, found
from ballscrew_checks.fields import Kind
from ballscrew_checks.kinds import KINDS

router = APIRouter()

# The list shows a kind's first fields, and these whatever their place.
_ALWAYS_LISTED = (DYNAMIC, STATIC, "rigidity_n_per_um")
_NEVER_LISTED = ("vendor", "series", "model", "variant", "attributes", "shaft_diameter_mm", "ball_center_diameter_mm")
_FIRST_FIELDS = 6
_MOST_POINTS, _MOST_COMPARED, _PLOT_WIDTH = 3000, 12, 1200
_BOUNDS = {"min": ">=", "max": "<="}


@dataclass(frozen=True)
class _Selection:
    """What the address asks for."""

    query: Mapping[str, str]

    def of(self, kind: Kind) -> str:
        """Takes `parameters`. A kind that lacks a field which is filtered on has no match."""
        named = f"contains({MODEL_KEY}, $1)" if "model" in kind.by_name else "false"
        ranges = _ranges(kind)
        limits = (
            f"{ranges[name]} {sign} {limit!r}" if name in ranges else "false" for name, sign, limit in self._limits
        )
        status = "($3 IN ('', status) OR $3 = if(verified, 'verified', 'unverified'))"
        return f"FROM {kind.name} WHERE " + " AND ".join(
            [f"($1 = '' OR {named})", "$2 IN ('', vendor)", status, *limits]
        )

    @property
    def parameters(self) -> tuple[str, str, str]:
        text = self.query.get("q", "")
        return model_key(text) or text.strip(), self.query.get("vendor", ""), self.query.get("status", "")

    def order(self, kind: Kind) -> str:
        sort, order = self.query.get("sort", ""), [*kind.identity, "product_id"]
        if (by := sort.removeprefix("-")) in (*_columns(kind), *kind.identity, "status"):
            order.insert(0, f"{by} DESC" if sort.startswith("-") else by)
        return ", ".join(order)

    @property
    def _limits(self) -> list[tuple[str, str, float]]:
        limits = []
        for name in ("diameter", "lead", "dynamic", "static"):
            for end, sign in _BOUNDS.items():
                if typed := self.query.get(f"{name}_{end}", "").strip():
                    if (limit := as_number(typed)) is None:
                        raise HTTPException(400, f"{name}_{end}: {typed!r} is not a number")
                    limits.append((name, sign, limit))
        return limits


@router.get("/products")
def products(visit: Visit, kind: str = "", q: str = "") -> Response:
    wanted = _Selection(visit.request.query_params)
    counted = ", ".join(f"(SELECT count(*) {wanted.of(each)}) AS {name}" for name, each in KINDS.items())
    [counts] = visit.all(f"SELECT {counted}", *wanted.parameters)
    # A search from the top bar names no kind, and opens the first that has a match.
    shown = found(KINDS.get(kind or max(counts, key=lambda name: counts[name] > 0)), "kind of product")
    vendors = visit.column("SELECT DISTINCT vendor FROM catalogs WHERE vendor IS NOT NULL ORDER BY ALL")
    return visit.render(
        "products.html",
        kind=shown,
        columns=[shown.by_name[name] for name in _columns(shown)],
        ranges=_ranges(shown),
        counts=counts,
        similar=similar_models(visit.con, q, 5) if q and not any(counts.values()) else [],
        page=visit.page(wanted.of(shown), wanted.order(shown), *wanted.parameters, total=counts[shown.name]),
        vendors=vendors,
        can_plot={"diameter", "dynamic"} <= _ranges(shown).keys(),
        plot=_plot(visit, wanted, shown, vendors) if "plot" in wanted.query else None,
    )


@router.get("/products.{extension}")
def download(visit: Visit, extension: str, kind: str = "ball_screws") -> Response:
    """Every page of the list, with all of its fields."""
    shown, wanted = found(KINDS.get(kind), "kind of product"), _Selection(visit.request.query_params)
    media_type = found(downloads.MEDIA_TYPES.get(extension), "format")
    columns = ["product_id", *shown.by_name, "status", "checked", "verified", "discontinued"]
    rows = visit.all(f"{wanted.of(shown)} ORDER BY {wanted.order(shown)}", *wanted.parameters)
    visit.let_go()
    data = downloads.as_csv(columns, rows) if extension == "csv" else downloads.as_workbook(kind, columns, rows)
    return Response(data, media_type=media_type, headers=attachment(f"{kind}.{extension}"))


@router.get("/compare")
def compare(visit: Visit, p: Annotated[list[str] | None, Query()] = None) -> Response:
    ids = list(dict.fromkeys(p or ()))
    if len(ids) > _MOST_COMPARED:
        raise HTTPException(400, f"At most {_MOST_COMPARED} products fit side by side, and {len(ids)} are ticked.")
    listed = {name: visit.all(f"FROM {name} WHERE product_id {IN_LIST}", as_json(ids)) for name in KINDS}
    chosen = sorted((each for rows in listed.values() for each in rows), key=lambda each: ids.index(each["product_id"]))
    fields = (field for name, rows in listed.items() if rows for field in KINDS[name].fields if field.type != "JSON")
    names = [name for name in dict.fromkeys(field.name for field in fields) if name != "model"]
    values = {name: [quantity(product.get(name), name) for product in chosen] for name in names}
    return visit.render("compare.html", products=chosen, values={name: row for name, row in values.items() if any(row)})


def _columns(kind: Kind) -> list[str]:
    names = [field.name for field in kind.fields if field.name not in _NEVER_LISTED]
    return [name for place, name in enumerate(names) if place < _FIRST_FIELDS or name in _ALWAYS_LISTED]


def _ranges(kind: Kind) -> dict[str, str]:
    """The field behind each filter that the kind has."""
    size = kind_specs()[kind.name].size if kind.name in kind_specs().keys() - {OTHER} else "nominal_diameter_mm"
    fields = {"diameter": size, "lead": "lead_mm", "dynamic": DYNAMIC, "static": STATIC}
    return {name: field for name, field in fields.items() if field in kind.by_name}


def _plot(visit: Visit, wanted: _Selection, kind: Kind, vendors: list[str]) -> ScatterPlot | None:
    ranges = _ranges(kind)
    if not (size := ranges.get("diameter")) or "dynamic" not in ranges:
        return None
    query = f"{wanted.of(kind)} AND {size} > 0 AND {DYNAMIC} > 0 ORDER BY product_id LIMIT {_MOST_POINTS}"

    def point(product: Record) -> Point:
        label = f"{product['vendor']} {product['model']}: {quantity(product[DYNAMIC], DYNAMIC)}"
        colour, link = vendors.index(product["vendor"]), f"/products/{product['product_id']}"
        return Point(product[size], product[DYNAMIC], "peer", label, colour, link)

    points = list(map(point, visit.all(query, *wanted.parameters)))
    return scatter(points, titled(size), titled(DYNAMIC), _PLOT_WIDTH) if points else None
