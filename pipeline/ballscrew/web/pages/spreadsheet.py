"""The queue as a file to fill in, and that file back."""

import shutil
import tempfile
from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, Form, Response, UploadFile

from ballscrew.curate.queue_export import export_queue
from ballscrew.curate.queue_file import QueueRefused, import_queue
from ballscrew.errors import InputError
from ballscrew.warehouse.lookup import WORST_FIRST, flag_condition
from ballscrew.web.pages.queue import Filters
from ballscrew.web.site import Visit, attachment

router = APIRouter()

_MEDIA_TYPES = {"xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "csv": "text/csv"}


@router.get("/spreadsheet")
def spreadsheet(visit: Visit, filters: Filters) -> Response:
    return _page(visit, filters)


@router.get("/spreadsheet/queue.{suffix}")
def export(visit: Visit, filters: Filters, suffix: Literal["xlsx", "csv"]) -> Response:
    condition, parameters = flag_condition(filters.wanted)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"queue.{suffix}")
        export_queue(visit.all(f"FROM flags WHERE {condition} ORDER BY {WORST_FIRST}", *parameters), path)
        return Response(path.read_bytes(), media_type=_MEDIA_TYPES[suffix], headers=attachment(path.name))


@router.post("/spreadsheet")
def upload(
    visit: Visit,
    filters: Filters,
    file: UploadFile,
    by: Annotated[str, Form()] = "",
    check: Annotated[bool, Form()] = False,
) -> Response:
    with tempfile.TemporaryDirectory() as folder:
        # The reader goes by content, so the name that the browser sent never reaches the disk.
        path = Path(folder, "upload")
        with path.open("wb") as copy:
            shutil.copyfileobj(file.file, copy)
        try:
            imported = import_queue(visit.let_go(), path, by, dry_run=check)
        except QueueRefused as refused:
            return _page(visit, filters, 422, problems=refused.problems, reviewer=by)
        except InputError as error:
            name = file.filename if error.file == str(path) else error.file
            problems = [(", ".join(filter(None, (name, error.place))), error.cause)]
            return _page(visit, filters, 422, problems=problems, reviewer=by)
    return _page(visit, filters, imported=imported, checked_only=check, reviewer=by)


def _page(visit: Visit, filters: Filters, status: int = 200, **outcome: object) -> Response:
    condition, parameters = flag_condition(filters.wanted)
    [total] = visit.column(f"SELECT count(*) FROM flags WHERE {condition}", *parameters)
    context = {"problems": None, "imported": None} | outcome
    return visit.render("spreadsheet.html", status, filters=filters.query, total=total, **context)
