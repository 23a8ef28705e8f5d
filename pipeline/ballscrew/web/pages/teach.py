"""Teaching a table: its kind, header rows, series and columns, and a box round one that was missed.

It works from the catalog's file, so it serves a catalog that gave the database nothing.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response

from ballscrew.curate.decision_log import read_decisions
from ballscrew.curate.refusals import Refused
from ballscrew.errors import InputError
from ballscrew.extract.teaching.layouts import printed_rows
from ballscrew.extract.teaching.lesson import MOST_HEADER_ROWS, Taught
from ballscrew.read.files import files_in
from ballscrew.read.forms import Form, form_of
from ballscrew.read.grid import Grid
from ballscrew.read.layout.geometry import hull, turned
from ballscrew.read.page_lines import page_count
from ballscrew.refresh.built import built_source
from ballscrew.refresh.folder import vendor_of, with_lessons
from ballscrew.refresh.teaching import teach
from ballscrew.warehouse.records import Record
from ballscrew.web.bench.draft import LessonDraft, area_in, whole_number
from ballscrew.web.bench.page import page_view
from ballscrew.web.bench.study import Study, study
from ballscrew.web.bench.trial import try_out
from ballscrew.web.site import Visit, found, posted
from ballscrew.web.source.picture import turns_to_upright
from ballscrew.web.source.values import file_of
from ballscrew.web.templating import url

router = APIRouter()

_ROWS_SHOWN = 200
_NO_GRID = "The reader found no cells there to teach. Add its rows on its own page, or in a PDF or picture, draw a box."
_PUBLISHED = "SELECT 1 FROM source_tables WHERE table_id = ?"


@router.get("/teach")
def show(visit: Visit, request: Request) -> Response:
    return _page(visit, request.query_params)


@router.post("/teach")
def save(visit: Visit, form: Annotated[Mapping[str, str], Depends(posted)]) -> Response:
    studied, present = _open(visit, form)
    try:
        draft = _draft(studied, form, present)
        if draft is None:
            raise ValueError("draw a box round the table first")
        lesson = draft.lesson()
        if (trial := try_out(draft, lesson)) and not trial.count:
            raise ValueError("it gives no rows; say which column holds the model")
        place = {
            "catalog_id": studied.source.catalog_id,
            "vendor": vendor_of(studied.source),
            "table_id": draft.table_id,
        }
        redone = [present.decision_id] if present and draft.area and _is_taught_here(present, form) else []
        signed = form.get("by", ""), form.get("reason", "")
        decision = teach(visit.let_go(), visit.site.catalogs, place, lesson, *signed, redone)
    except (ValueError, Refused) as error:
        return _page(visit, form, error.cause if isinstance(error, Refused) else str(error))
    is_published = visit.column(_PUBLISHED, draft.table_id)
    target = f"/tables/{draft.table_id}" if is_published else "/teach"
    return visit.redirect(url(target, catalog=not is_published and place["catalog_id"], done=decision.id), decision.by)


def _is_taught_here(present: Taught, form: Mapping[str, str]) -> bool:
    """A new or moved box gives the table another id, so its old lesson has to be named."""
    return present.table_id == form.get("table")


def _open(visit: Visit, form: Mapping[str, str]) -> tuple[Study, Taught | None]:
    """The catalog, and the lesson by which the table is read now."""
    catalog_id = found(
        visit.column("SELECT catalog_id FROM catalogs WHERE catalog_id = ?", form.get("catalog")) or None, "catalog"
    )[0]
    source = with_lessons(built_source(visit.con, visit.site.catalogs, catalog_id), read_decisions(visit.site.out))
    taught_by = visit.column("SELECT unnest(taught_by) FROM source_tables WHERE table_id = ?", form.get("table"))
    # Reading the file may take minutes.
    visit.let_go()
    studied = study(source, visit.site.out)
    if form.get("sha256", studied.printed.sha256) != studied.printed.sha256:
        raise InputError(source.file_name, "it has changed since it was shown; open its table again")
    return studied, next((each for each in source.lessons if each.decision_id in taught_by), None)


def _index(studied: Study, form: Mapping[str, str]) -> int | None:
    if not form.get("table"):
        return None
    return found(next((at for at, each in enumerate(studied.table_ids) if each == form["table"]), None), "table")


def _draft(studied: Study, form: Mapping[str, str], present: Taught | None) -> LessonDraft | None:
    """None on a page where nothing is drawn yet. Raises ValueError with the cause."""
    index = _index(studied, form)
    area = area_in(form, studied) or (None if index is None else studied.printed.areas.get(index))
    return (
        None
        if index is None and area is None
        else LessonDraft(studied, form, index, area, present.lesson if present else None)
    )


def _page(visit: Visit, form: Mapping[str, str], refusal: str | None = None) -> Response:
    studied, present = _open(visit, form)
    if not (form.get("table") or form.get("page")):
        return _catalog_page(visit, studied)
    if form.get("table") not in studied.table_ids and visit.column(_PUBLISHED, form.get("table")):
        return _catalog_page(visit, replace(studied, problem=_NO_GRID))
    try:
        draft = _draft(studied, form, present)
    except ValueError as error:
        raise HTTPException(400, str(error)) from error
    shown: Record = {"trial": None, "problem": None, "alike": 0}
    try:
        if draft:
            lesson = draft.lesson()
            shown |= {"trial": try_out(draft, lesson), "alike": draft.tables_alike(lesson)}
    except ValueError as error:
        shown["problem"] = str(error)
    return visit.render(
        "teach.html",
        422 if refusal else 200,
        **shown,
        **_picture(studied, form, draft),
        form=form,
        source=studied.source,
        sha256=studied.printed.sha256,
        draft=draft,
        table=None if draft is None or draft.found_at is None else studied.tables[draft.found_at],
        printed=printed_rows(draft.grid, draft.sideways)[:_ROWS_SHOWN] if draft else (),
        header_counts=list(map(str, range(MOST_HEADER_ROWS + 1))),
        is_published=bool(visit.column(_PUBLISHED, form.get("table"))),
        refusal=refusal,
        reasons=visit.recent_reasons(),
    )


def _picture(studied: Study, form: Mapping[str, str], draft: LessonDraft | None) -> Record:
    """The page to draw on, if the table is on one."""
    grid, area = (draft.grid, draft.area) if draft else (Grid(()), None)
    member = area.file if area else grid.file or form.get("file") or None
    file = file_of(studied.source, member)
    if not file.has_pages:
        return {"view": None, "spot": {}}
    cells = [cell for row in grid.rows for cell in row if cell.box and cell.text]
    number = (
        area.page if area else (cells and cells[0].page) or whole_number(form.get("page"), 1, page_count(file.path))
    )
    turns = area.turns if area else _turns_of(grid) if cells else whole_number(form.get("turns"), 0, 3)
    boxes = [turned(cell.box, turns) for cell in cells if cell.box]
    spot = {"page": number, "turns": turns, "file": member, "last": page_count(file.path)}
    view = page_view(file, member, number, turns, near=boxes if form.get("table") else ())
    return {"view": view, "spot": spot | {"outline": hull(boxes) if boxes and not area else None}}


def _turns_of(grid: Grid) -> int:
    return turns_to_upright(
        [(boxes[0], boxes[-1]) for row in grid.rows if (boxes := [cell.box for cell in row if cell.box])]
    )


def _catalog_page(visit: Visit, studied: Study) -> Response:
    source = studied.source
    members = [each.full_path for each in files_in(source.path)] if _is_archive(studied) else [None]
    pages = {name: page_count(file.path) for name in members if (file := file_of(source, name)).has_pages}
    return visit.render(
        "catalog.html",
        catalog=visit.first("FROM catalogs WHERE catalog_id = ?", source.catalog_id),
        tables=studied.tables,
        pages=pages,
        problem=studied.problem,
    )


def _is_archive(studied: Study) -> bool:
    return studied.source.path.suffix.lower() == ".zip" and form_of(studied.source.path) == Form.ZIP
