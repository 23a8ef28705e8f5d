"""The duty form, the ranked candidates and the calculation sheet. The duty lives in the address."""

from collections import defaultdict
from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Form, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from ballscrew.errors import InputError
from ballscrew.sizing.comparison import compare
from ballscrew.sizing.duty_file import LISTS, parse_duty, parse_duty_text
from ballscrew.sizing.duty_keys import duty_keys, examples
from ballscrew.sizing.merit import ORDERS
from ballscrew.sizing.ranking import Sizing, size
from ballscrew.sizing.sheet import render_sheet
from ballscrew.web import duty_form
from ballscrew.web.site import Visit, attachment, found
from ballscrew.web.templating import url

router = APIRouter()

_CANDIDATES_PER_PAGE = 20
_COMPARED = 3
# The sheet is one self-contained file, with its styles inside it and no script.
_SHEET_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; frame-ancestors 'none'"


@router.get("/sizing")
def form(visit: Visit, example: str = "") -> Response:
    if example:
        return _open_duty(found(examples().get(example), "example"))
    if not _boxes(visit):
        return _page(visit)
    try:
        return _page(visit, size(parse_duty(duty_form.from_boxes(_boxes(visit))), visit.site.database))
    except InputError as error:
        return _page(visit, error=error)


@router.post("/sizing")
def paste(visit: Visit, toml: Annotated[str, Form()] = "") -> Response:
    try:
        return _open_duty(toml)
    except InputError as error:
        return _page(visit, error=error, toml=toml)


@router.get("/sizing/sheet")
def sheet(visit: Visit, product: str = "", download: bool = False) -> Response:
    try:
        sizing = size(parse_duty(duty_form.from_boxes(_boxes(visit))), visit.site.database)
    except InputError as error:
        return _page(visit, error=error)
    candidate = found(next(iter(sizing.find(product)), None), "candidate for this duty")
    headers = {"Content-Security-Policy": _SHEET_POLICY} | (attachment(f"{candidate.model}.html") if download else {})
    return HTMLResponse(render_sheet(sizing, candidate), headers=headers)


@router.get("/sizing/compare")
def side_by_side(visit: Visit) -> Response:
    """The ticked candidates, or else the first few."""
    try:
        sizing = size(parse_duty(duty_form.from_boxes(_boxes(visit))), visit.site.database)
    except InputError as error:
        return _page(visit, error=error)
    ticked = visit.request.query_params.getlist("product")[:_CANDIDATES_PER_PAGE]
    chosen = [found(next(iter(sizing.find(each)), None), "candidate for this duty") for each in ticked]
    chosen = chosen or sizing.candidates[:_COMPARED]
    return visit.render("candidates.html", boxes=_boxes(visit), candidates=chosen, aspects=compare(chosen))


@router.get("/sizing/duty.toml")
def duty_file(visit: Visit) -> Response:
    text = duty_form.to_toml(duty_form.from_boxes(_boxes(visit)))
    return Response(text, media_type="application/toml", headers=attachment("duty.toml"))


def _boxes(visit: Visit) -> dict[str, str]:
    given = visit.request.query_params.items()
    return {name: text for name, text in given if text.strip() and name not in ("page", "product", "download")}


def _open_duty(text: str) -> Response:
    return RedirectResponse(url("/sizing", duty_form.to_boxes(parse_duty_text(text))), 303)


def _page(visit: Visit, sizing: Sizing | None = None, error: InputError | None = None, toml: str = "") -> Response:
    boxes = _boxes(visit)
    groups = defaultdict(list)
    keys = duty_keys()
    for key in keys:
        if key.table not in LISTS and not duty_form.is_needed(key):
            groups[key.group].append(key)
    page = None
    if sizing:
        page = visit.page_of(len(sizing.candidates), _CANDIDATES_PER_PAGE)
        page = replace(page, items=sizing.candidates[page.offset : page.offset + page.size])
    return visit.render(
        "sizing.html",
        422 if error else 200,
        boxes=boxes,
        needed=list(filter(duty_form.is_needed, keys)),
        lists={table: [key for key in keys if key.table == table] for table in LISTS},
        entries={table: range(1, max(4, duty_form.entries_in(boxes, table) + 2) + 1) for table in LISTS},
        groups=groups,
        box_name=duty_form.box_name,
        hidden_in=duty_form.hidden_in,
        orders=list(ORDERS),
        examples=list(examples()),
        vendors=visit.column("SELECT DISTINCT vendor FROM catalogs WHERE vendor IS NOT NULL ORDER BY ALL"),
        sizing=sizing,
        page=page,
        error=error,
        toml=toml,
    )
