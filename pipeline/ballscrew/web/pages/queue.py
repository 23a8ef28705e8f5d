"""The flags, worst first. The filters live in the address, and follow the reviewer from flag to flag."""

from dataclasses import asdict, dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Form, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel

from ballscrew.curate import review
from ballscrew.curate.queue_export import check_code
from ballscrew.warehouse.lookup import WORST_FIRST, FlagFilter, flag_condition, flags_by_id
from ballscrew.web.site import Visit, status_after
from ballscrew.web.templating import url

router = APIRouter()


@dataclass(frozen=True)
class _Filters:
    catalog: str = ""
    rule: str = ""
    severity: str = ""
    status: str = ""
    """Blank is the queue: open flags, or the noted ones where the severity is info."""
    q: str = ""

    @property
    def query(self) -> dict[str, str]:
        return {name: value for name, value in asdict(self).items() if value}

    @property
    def wanted(self) -> FlagFilter:
        status = self.status or ("noted" if self.severity == "info" else "open")
        return FlagFilter(
            statuses=() if status == "any" else (status,),
            severities=_chosen(self.severity),
            catalogs=_chosen(self.catalog),
            rules=_chosen(self.rule),
            model=self.q.strip() or None,
        )


Filters = Annotated[_Filters, Depends(_Filters)]


def _chosen(value: str) -> tuple[str, ...]:
    return (value,) if value else ()


@router.get("/flags")
def queue(visit: Visit, filters: Filters) -> Response:
    return _queue_page(visit, filters, _Together())


@router.get("/flags/next")
def next_flag(visit: Visit, filters: Filters) -> Response:
    """The worst flag that no other reviewer has open."""
    condition, parameters = flag_condition(filters.wanted)
    flag_ids = visit.column(f"SELECT flag_id FROM flags WHERE {condition} ORDER BY {WORST_FIRST}", *parameters)
    free = visit.site.seats.take_first(visit.seat, flag_ids)
    return visit.seated(RedirectResponse(url(f"/flags/{free}" if free else "/flags", filters.query), 303))


class _Together(BaseModel):
    """The form that decides the ticked flags."""

    flag: list[str] = []
    """Each flag's id and its `check_code` as it was shown."""
    action: str = ""
    reason: str = ""
    by: str = ""
    force: bool = False


@router.post("/flags")
def decide_together(visit: Visit, filters: Filters, form: Annotated[_Together, Form()]) -> Response:
    shown = dict(each.partition(" ")[::2] for each in form.flag)
    flags = flags_by_id(visit.con, list(shown))
    value = review.EXPECTED if form.action == "correct" else None
    requests = [review.Request(name, form.action, form.reason, form.by, value, force=form.force) for name in shown]
    try:
        if not requests:
            raise review.Refused([("", "tick the flags to decide")])
        if changed := [name for name, flag in flags.items() if check_code(flag) != shown[name]]:
            raise review.Refused(
                [(name, "a build has changed its printed value since it was shown") for name in changed]
            )
        first, *_ = review.decide(visit.let_go(), requests)
    except review.Refused as refusal:
        return _queue_page(visit, filters, form, refusal)
    return visit.redirect(url("/flags", filters.query, done=first.batch or first.id), form.by)


def _queue_page(visit: Visit, filters: _Filters, form: _Together, refusal: review.Refused | None = None) -> Response:
    condition, parameters = flag_condition(filters.wanted)
    page = visit.page(f"FROM flags WHERE {condition}", WORST_FIRST, *parameters)
    return visit.render(
        "queue.html",
        status_after(refusal),
        page=page,
        filters=filters.query,
        catalogs=visit.column("SELECT catalog_id FROM catalogs ORDER BY ALL"),
        rules=visit.column("SELECT DISTINCT rule FROM flags ORDER BY ALL"),
        ticks={
            flag["flag_id"]: f"{flag['flag_id']} {check_code(flag)}"
            for flag in page.items
            if flag["status"] in ("open", "noted")
        },
        form=form,
        problems=refusal.problems if refusal else (),
        doubted=isinstance(refusal, review.Doubted),
        reasons=visit.recent_reasons(),
    )
