"""One flag beside its source, and the decision on it."""

import math
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from ballscrew.curate import review
from ballscrew.curate.derived import DERIVED_FIELDS
from ballscrew.curate.evidence import named_fields
from ballscrew.curate.queue_export import check_code
from ballscrew.curate.saving import Unpublished
from ballscrew.curate.typed_value import parse_value
from ballscrew.errors import InputError
from ballscrew.warehouse.lookup import WORST_FIRST, flag_condition
from ballscrew.warehouse.records import IN_LIST, Record, as_json
from ballscrew.warehouse.tables import SOURCE_TABLES
from ballscrew.web.display import Units
from ballscrew.web.pages.queue import Filters
from ballscrew.web.peers import plot_peers
from ballscrew.web.site import DECISIONS, PAGE_SIZE, Visit, found, status_after
from ballscrew.web.source.values import Mark, values_of_row
from ballscrew.web.source.view import SourceView, view_source
from ballscrew.web.templating import render, url
from ballscrew.web.verdict import Offer, Verdict, for_group, offer_for
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.registry import RULES

router = APIRouter()

_ROWS_EITHER_SIDE = 5
_MOST_EDITIONS = 3
_UNREAD = f"""FROM source_tables WHERE catalog_id = ? AND status IN ('unread', 'partial')
    ORDER BY {SOURCE_TABLES.order} LIMIT {PAGE_SIZE}"""


@dataclass(frozen=True)
class _Edition:
    row: Record
    source: SourceView | None
    differences: list[str]


async def _posted(request: Request) -> Verdict:
    return Verdict.from_form(await request.form())


@router.get("/flags/{flag_id}")
def show(visit: Visit, filters: Filters, flag_id: str) -> Response:
    return _flag_page(visit, filters, _flag(visit, flag_id), Verdict(by=visit.reviewer))


@router.get("/flags/{flag_id}/preview")
def preview(visit: Visit, flag_id: str) -> Response:
    """What the checks say of the value in the form, as a piece of the flag's page."""
    flag = _flag(visit, flag_id)
    offer = _offer(visit, flag)
    try:
        request = Verdict.from_form(visit.request.query_params).request(flag, offer)
        findings = review.preview(visit.site.out, request)
    except InputError as error:
        return render("preview.html", problem=error.cause)
    saved: object = flag["expected_value"] if request.value == review.EXPECTED else None
    if offer.field and request.value not in (None, review.EXPECTED):
        saved = parse_value(KINDS[flag["kind"]].by_name[offer.field], request.value or "")
    return render("preview.html", problem=None, findings=findings, saved=offer.units.show(saved) if offer.field else [])


@router.post("/flags/{flag_id}")
def decide(visit: Visit, filters: Filters, flag_id: str, verdict: Annotated[Verdict, Depends(_posted)]) -> Response:
    flag = _flag(visit, flag_id)
    # One that has been decided since the page was shown must be refused, not dropped.
    members = visit.all(f"FROM flags WHERE flag_id {IN_LIST} AND cause = ?", as_json(verdict.group), flag["cause"])
    order = _order(visit, filters, flag_id)
    try:
        requests = for_group(verdict.request(flag, _offer(visit, flag)), flag, members)
        first, *_ = review.decide(visit.let_go(), requests)
    except Unpublished:
        raise
    except InputError as error:
        return _flag_page(visit, filters, _flag(visit, flag_id), verdict, error)
    undecided = set(visit.column("SELECT flag_id FROM flags WHERE status IN ('open', 'noted')"))
    at = order.index(flag_id)
    following = visit.site.seats.take_first(visit.seat, (each for each in order[at:] + order[:at] if each in undecided))
    target = f"/flags/{following}" if following else "/flags"
    return visit.redirect(url(target, filters.query, done=first.batch or first.id), verdict.by)


def _flag_page(
    visit: Visit, filters: Filters, flag: Record, verdict: Verdict, refusal: InputError | None = None
) -> Response:
    kind = KINDS.get(flag["kind"])
    row = visit.first(f"FROM {kind.rows_table} WHERE row_id = ?", flag["row_id"]) if kind and flag["row_id"] else None
    source = _source(visit, flag["table_id"], Mark.of(flag["row_id"], flag["field"]), _ROWS_EITHER_SIDE)
    printed_unit = source.value.unit if source and source.value else None
    decisions = visit.all(
        f"{DECISIONS} WHERE action <> 'undo' AND (flag_id = ? OR decision_id = ?) ORDER BY decided_at DESC",
        *(flag["flag_id"], flag["decision_id"]),
    )
    return visit.render(
        "flag.html",
        status_after(refusal),
        flag=flag,
        row=row,
        source=source,
        unread=[] if source else visit.all(_UNREAD, flag["catalog_id"]),
        units=Units(flag["unit"], printed_unit),
        offer=offer_for(flag, printed_unit),
        editions=_editions(visit, flag, row) if row else [],
        peers=kind and plot_peers(visit.con, kind, flag, visit.request.query_params.get("against")),
        group=_group(visit, flag),
        related=visit.all(
            f"""FROM flags WHERE flag_id IN (SELECT flag_id FROM product_flags WHERE product_id = ?)
                AND flag_id <> ? AND status = 'open' ORDER BY {WORST_FIRST}""",
            *(flag["product_id"], flag["flag_id"]),
        ),
        touched=visit.column("SELECT count(*) FROM product_flags WHERE flag_id = ?", flag["flag_id"])[0],
        history=[each for each in decisions if each["decision_id"] != flag["decision_id"]],
        standing=next((each for each in decisions if each["decision_id"] == flag["decision_id"]), None),
        rule=RULES.get(flag["rule"]),
        seen=check_code(flag),
        reasons=visit.recent_reasons(),
        position=_position(visit, _order(visit, filters, flag["flag_id"]), flag["flag_id"]),
        is_taken=flag["status"] == "open" and not visit.site.seats.take_first(visit.seat, [flag["flag_id"]]),
        filters=filters.query,
        verdict=verdict,
        refusal=refusal,
        problems=refusal.problems if isinstance(refusal, review.Refused) else [],
        doubted=isinstance(refusal, review.Doubted),
    )


def _flag(visit: Visit, flag_id: str) -> Record:
    return found(visit.first("FROM flags WHERE flag_id = ?", flag_id), "flag")


def _offer(visit: Visit, flag: Record) -> Offer:
    values = values_of_row(visit.con, flag["catalog_id"], flag["row_id"]) if flag["row_id"] else []
    return offer_for(flag, next((value.unit for value in values if value.field == flag["field"]), None))


def _order(visit: Visit, filters: Filters, flag_id: str) -> list[str]:
    """The queue that the reviewer came from, with this flag in its place even if it has left it."""
    condition, parameters = flag_condition(filters.wanted)
    query = f"SELECT flag_id FROM flags WHERE ({condition}) OR flag_id = ? ORDER BY {WORST_FIRST}"
    return visit.column(query, *parameters, flag_id)


def _position(visit: Visit, order: list[str], flag_id: str) -> Record:
    at = order.index(flag_id)
    taken = visit.site.seats.taken_by_others(visit.seat)
    before, after = (
        next((each for each in side if each not in taken), None) for side in (order[:at][::-1], order[at + 1 :])
    )
    return {"number": at + 1, "total": len(order), "previous": before, "next": after}


def _group(visit: Visit, flag: Record) -> list[Record]:
    others = as_json(review.group(visit.con, flag["flag_id"])[1:])
    return visit.all(f"FROM flags WHERE flag_id {IN_LIST} ORDER BY {WORST_FIRST}", others)


def _source(visit: Visit, table_id: str | None, mark: Mark, reach: int) -> SourceView | None:
    return view_source(visit.con, visit.site.catalogs, table_id, mark, reach) if table_id else None


def _differ(first: object, second: object) -> bool:
    """Editions in different units agree only to their rounding."""
    if isinstance(first, float) and isinstance(second, float):
        return not math.isclose(first, second, rel_tol=1e-3)
    return first != second


def _editions(visit: Visit, flag: Record, row: Record) -> list[_Edition]:
    """The product's other printed rows, those of other catalogs first."""
    kind = KINDS[flag["kind"]]
    others = visit.all(
        f"""FROM {kind.rows_table} WHERE row_id <> ?
            AND row_id IN (SELECT unnest(row_ids) FROM {kind.name} WHERE product_id = ?)
            ORDER BY catalog_id = ?, catalog_id, source_page, source_line LIMIT {_MOST_EDITIONS}""",
        *(row["row_id"], flag["product_id"], row["catalog_id"]),
    )
    printed = (field for field in kind.fields if field.type != "JSON" and field.name not in DERIVED_FIELDS)
    compared = [field.name for field in printed if row[field.name] is not None]
    return [
        _Edition(
            other,
            _source(visit, other["table_id"], Mark(other["row_id"], tuple(named_fields(kind, flag["field"]))), 1),
            [name for name in compared if other[name] is not None and _differ(other[name], row[name])],
        )
        for other in others
    ]
