"""The tables found in the catalogs, and the source of any value."""

from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from ballscrew.refresh.built import built_source
from ballscrew.warehouse import risk
from ballscrew.warehouse.tables import SOURCE_TABLES
from ballscrew.web.site import Visit, found
from ballscrew.web.source.picture import plain_page
from ballscrew.web.source.values import Mark, file_of
from ballscrew.web.source.view import draw_source

router = APIRouter()


@router.get("/tables")
def tables(visit: Visit, catalog: str = "", status: str = "", order: str = "") -> Response:
    """With no status chosen, those that still need a sign-off."""
    wanted = {"": risk.NEEDS_SIGN_OFF, "any": "true", "verified": "verified"}.get(status, "false")
    page = visit.page(
        f"""FROM ({risk.TABLES}) WHERE ? IN ('', catalog_id)
            AND ({wanted} OR list_contains(string_split(?, ','), status))""",
        SOURCE_TABLES.order if order == "place" else risk.RISKIEST_FIRST,
        *(catalog, status),
    )
    catalogs = visit.column("SELECT catalog_id FROM catalogs ORDER BY ALL")
    return visit.render("tables.html", page=page, catalogs=catalogs)


@router.get("/tables/next")
def next_table(visit: Visit, after: str = "") -> Response:
    """The riskiest table of the same catalog that still needs a sign-off, and that no other reviewer has open."""
    query = f"""SELECT table_id, {risk.NEEDS_SIGN_OFF} AS is_due FROM ({risk.TABLES}) WHERE is_due OR table_id = $1
        ORDER BY catalog_id NOT IN (SELECT catalog_id FROM source_tables WHERE table_id = $1), {risk.RISKIEST_FIRST}"""
    due = dict(visit.con.execute(query, [after]).fetchall())
    order = list(due)
    start = order.index(after) + 1 if due.get(after) else 0
    free = visit.site.seats.take_first(visit.seat, (each for each in order[start:] + order[:start] if each != after))
    return visit.seated(RedirectResponse(f"/tables/{free}" if free else "/tables", 303))


@router.get("/picture")
def page_picture(visit: Visit, catalog: str, page: int = 1, file: str = "") -> Response:
    shown = file_of(built_source(visit.con, visit.site.catalogs, catalog), file)
    visit.let_go()
    return Response(found(plain_page(shown, page) if shown.has_pages else None, "page"), media_type="image/png")


@router.get("/tables/{table_id:path}/picture")
def picture(visit: Visit, table_id: str, row: str = "", field: str = "", whole: bool = False) -> Response:
    png = draw_source(visit.con, visit.site.catalogs, table_id, Mark.of(row, field), whole=whole)
    return Response(found(png, "page"), media_type="image/png")
