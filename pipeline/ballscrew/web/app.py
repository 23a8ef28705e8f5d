"""Wire the pages, the guards and the error pages together."""

from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from ballscrew.curate.saving import Unpublished
from ballscrew.errors import InputError
from ballscrew.web.display import sentence
from ballscrew.web.guards import Access, Guard
from ballscrew.web.pages import (
    browse,
    coverage,
    decisions,
    flag,
    overview,
    product,
    queue,
    sizing,
    spreadsheet,
    tables,
    teach,
    workbench,
)
from ballscrew.web.site import Site
from ballscrew.web.templating import render


def create_app(out: Path, catalogs: Path | None = None, access: Access | None = None) -> FastAPI:
    access = access or Access()
    # FastAPI's own documentation pages load their assets from the network.
    app = FastAPI(openapi_url=None)
    app.state.site = Site(out, catalogs)
    app.state.shared = access.token is not None
    reviewing = (overview, coverage, tables, workbench, teach, queue, spreadsheet, flag, decisions)
    for page in (*reviewing, browse, product, sizing):
        app.include_router(page.router)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    for error in (HTTPException, RequestValidationError, InputError, OSError):
        app.add_exception_handler(error, _error_page)
    app.add_middleware(Guard, access=access)
    return app


def _error_page(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        status, message = error.status_code, error.detail.replace("Not Found", "There is no page at this address.")
    elif isinstance(error, RequestValidationError):
        status, message = 400, "; ".join(f"{each['loc'][-1]}: {each['msg']}" for each in error.errors())
    elif isinstance(error, Unpublished):
        status, message = 202, sentence(error.cause)
    else:
        status, message = 503, str(error)
    heading = {202: "Saved", 404: "Not found", 503: "The data cannot be opened"}.get(
        status, "That request cannot be met"
    )
    return render("error.html", status, heading=heading, message=message, open_flags=0, trouble=None, done=())
