"""What the catalogs print and the database lacks."""

from fastapi import APIRouter, Response

from ballscrew.warehouse import census
from ballscrew.web.site import Visit

router = APIRouter()


@router.get("/coverage")
def coverage(visit: Visit, catalog: str = "") -> Response:
    page = visit.page(f"FROM ({census.LOSSES}) WHERE ? IN ('', catalog_id)", census.GREATEST_FIRST, catalog)
    catalogs = visit.column("SELECT catalog_id FROM catalogs ORDER BY ALL")
    return visit.render("coverage.html", page=page, catalogs=catalogs)
