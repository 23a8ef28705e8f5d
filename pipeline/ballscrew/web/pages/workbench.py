"""One table beside its source: edit its cells, add and remove rows, and sign it off.

The script asks for `part=rows`, which is the page without the source, and swaps that in.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from ballscrew.curate import edits, sign_off
from ballscrew.curate.decision_log import Decision
from ballscrew.curate.refusals import Doubted, Refused
from ballscrew.errors import InputError
from ballscrew.extract.specs import SCREWS, kind_specs
from ballscrew.warehouse import risk
from ballscrew.warehouse.lookup import WORST_FIRST
from ballscrew.warehouse.records import Record
from ballscrew.web.bench.page import table_view
from ballscrew.web.bench.sheet import REACH, EditSheet, columns_for, sheets_of, window_of
from ballscrew.web.display import quantity
from ballscrew.web.site import DECISIONS, Visit, found, posted, status_after
from ballscrew.web.source.values import Mark, catalog_file
from ballscrew.web.source.view import view_source
from ballscrew.web.templating import render, url
from ballscrew_checks.kinds import KINDS

router = APIRouter()

Posted = Annotated[Mapping[str, str], Depends(posted)]
_VALUE, _UNIT = "value.", "unit."
_KEPT_IN_ADDRESS = ("part", "all", "kind")


@router.get("/edits/preview")
def preview(visit: Visit, request: Request) -> Response:
    """What the checks say of the values in an edit's form."""
    try:
        values, findings = edits.preview(visit.con, _edit(request.query_params))
    except InputError as error:
        return render("preview.html", problem=error.cause)
    saved = [quantity(value, name) or "empty" for name, value in values.items()] if len(values) == 1 else []
    return render("preview.html", problem=None, findings=findings, saved=saved)


@router.post("/tables/{table_id}/edits")
def edit(visit: Visit, table_id: str, form: Posted) -> Response:
    try:
        signed = form.get("by", ""), form.get("reason", "")
        decisions = edits.edit(visit.let_go(), [_edit(form, table_id)], *signed, force="force" in form)
    except Refused as refusal:
        return _page(visit, table_id, form, refusal)
    return _back(visit, table_id, decisions, row=decisions[0].row_id, field=form.get("field"))


@router.post("/tables/{table_id}/verify")
def verify(visit: Visit, table_id: str, form: Posted) -> Response:
    try:
        decisions = sign_off.verify(visit.let_go(), table_id, form.get("by", ""), seen=form.get("seen"))
    except Refused as refusal:
        return _page(visit, table_id, form, refusal)
    return _back(visit, table_id, decisions, row=form.get("row"))


@router.get("/tables/{table_id:path}")
def table(visit: Visit, table_id: str) -> Response:
    return _page(visit, table_id)


def _edit(form: Mapping[str, str], table_id: str = "") -> edits.Edit:
    def typed(text: str, unit: str) -> str | None:
        return f"{text} {unit}" if unit and text[-1:].isdigit() else text or None

    action, kind = form.get("action", ""), form.get("kind", "")
    if action == "add":
        names = (name.removeprefix(_VALUE) for name, text in form.items() if name.startswith(_VALUE) and text.strip())
        values = {name: typed(form[_VALUE + name].strip(), form.get(_UNIT + name, "")) for name in names}
        return edits.Edit(action, kind, table_id or form.get("table", ""), values)
    if action == "remove":
        return edits.Edit(action, kind, form.get("row", ""))
    name, value = form.get("field", ""), typed(form.get("value", "").strip(), form.get("unit", ""))
    return edits.Edit(action, kind, form.get("row", ""), {name: value}, {name: form["seen"]} if "seen" in form else {})


def _back(visit: Visit, table_id: str, decisions: list[Decision], **chosen: str | None) -> Response:
    kept = {name: visit.request.query_params.get(name) for name in _KEPT_IN_ADDRESS}
    target = url(f"/tables/{table_id}", kept | chosen, done=decisions[0].batch or decisions[0].id)
    return visit.redirect(target, decisions[0].by)


def _page(
    visit: Visit, table_id: str, typed: Mapping[str, str] = MappingProxyType({}), refusal: Refused | None = None
) -> Response:
    query = {**visit.request.query_params, **{name: typed[name] for name in ("row", "field") if name in typed}}
    named = "SELECT source_tables.*, file_name FROM source_tables JOIN catalogs USING (catalog_id) WHERE table_id = ?"
    table = found(visit.first(named, table_id), "table")
    mark = Mark.of(query.get("row"), query.get("field"))
    window = window_of(visit.con, table_id, mark.row_id)
    sheets = sheets_of(visit.con, table, window, every_field="all" in query)
    decisions = visit.all(
        f"""{DECISIONS} WHERE action <> 'undo' AND state <> 'withdrawn'
            AND (table_id = $1 OR list_contains($2, decision_id)
            OR row_id IN (SELECT row_id FROM internal.table_rows WHERE table_id = $1)) ORDER BY decided_at DESC""",
        *(table_id, table["taught_by"] or [""]),
    )
    chosen = [
        (sheet, row, box) for sheet in sheets for row in sheet.rows for box in row.boxes if row.row_id == mark.row_id
    ]
    return visit.render(
        "table.html",
        status_after(refusal),
        typed=typed,
        causes=[cause for _, cause in refusal.problems] if refusal else (),
        doubted=isinstance(refusal, Doubted),
        **({"source": None} if "part" in query else _source(visit, table, mark)),
        path=f"/tables/{table_id}",
        kept={name: query.get(name) for name in _KEPT_IN_ADDRESS if name != "part"},
        table=table,
        window=window,
        sheets=sheets,
        chosen=next((each for each in chosen if each[2].column.name in mark.fields), next(iter(chosen), None)),
        new_row=_sheet_to_add_to(table, sheets, query.get("kind")),
        kinds=list(kind_specs()),
        progress=visit.first(risk.OF_ONE_TABLE, table_id),
        seen=sign_off.table_code(visit.con, table_id),
        waiting=sign_off.products_waiting(visit.con, table_id),
        decisions=decisions,
        lessons=[each for each in decisions if each["decision_id"] in (table["taught_by"] or ())],
        alike=visit.column(
            "SELECT count(*) FROM source_tables WHERE list_has_any(taught_by, ?)", table["taught_by"] or [""]
        )[0]
        - 1,
        flags=visit.all(
            f"FROM flags WHERE table_id = ? AND row_id IS NULL AND status = 'open' ORDER BY {WORST_FIRST}", table_id
        ),
        unread_codes=visit.column("SELECT code FROM unread_codes WHERE table_id = ?", table_id),
        unread_columns=visit.all("FROM unread_columns WHERE table_id = ?", table_id),
        reasons=visit.recent_reasons(),
        is_taken=not visit.site.seats.take_first(visit.seat, [table_id]),
    )


def _source(visit: Visit, table: Record, mark: Mark) -> Record:
    source = found(view_source(visit.con, visit.site.catalogs, table["table_id"], mark, REACH), "table")
    if not source.pictured:
        return {"source": source, "view": None}
    file = catalog_file(visit.con, source.table, visit.site.catalogs)
    page = source.location["source_page"] or 1
    return {"source": source, "view": table_view(file, source.table["source_file"], page, source.values)}


def _sheet_to_add_to(table: Record, sheets: list[EditSheet], asked: str | None) -> EditSheet:
    usual = sheets[0].kind if sheets else KINDS.get(table["kind"], KINDS[SCREWS])
    kind = KINDS.get(asked or "", usual)
    return next(
        (sheet for sheet in sheets if sheet.kind is kind), EditSheet(kind, columns_for(kind, (), (), False), ())
    )
