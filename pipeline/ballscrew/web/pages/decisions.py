"""Every decision on record, and undoing one."""

from typing import Annotated

from fastapi import APIRouter, Form, Response

from ballscrew.curate import review
from ballscrew.refresh import withdrawing
from ballscrew.warehouse.records import IN_LIST, as_json
from ballscrew.web.display import sentence
from ballscrew.web.guards import local_path
from ballscrew.web.site import DECISIONS, Visit, found
from ballscrew.web.templating import url

router = APIRouter()


@router.get("/decisions")
def decisions(visit: Visit, state: str = "", by: str = "") -> Response:
    page = visit.page(
        f"""{DECISIONS} WHERE action <> 'undo' AND $1 IN ('', decided_by)
            AND ($2 = '' OR list_contains(string_split($2, ','), state)
                OR (contains($2, 'stale') AND state_reason IS NOT NULL AND state = 'applied'))""",
        "decided_at DESC, decision_id",
        *(by, state),
    )
    reviewers = visit.column("SELECT DISTINCT decided_by FROM decisions ORDER BY ALL")
    return visit.render("decisions.html", page=page, reviewers=reviewers)


@router.post("/decisions/undo")
def undo(
    visit: Visit,
    batch: Annotated[str, Form()] = "",
    decision: Annotated[str, Form()] = "",
    by: Annotated[str, Form()] = "",
    back: Annotated[str, Form()] = "",
) -> Response:
    """One decision, or all that were made together."""
    query = "FROM decisions WHERE action <> 'undo' AND (decision_id = ? OR batch_id = ?) ORDER BY state = 'withdrawn'"
    named = found(visit.all(query, decision, batch) or None, "decision")
    if together := review.decisions_behind(visit.con, decision):
        named = visit.all(f"FROM decisions WHERE decision_id {IN_LIST}", as_json(together))
    standing = [each for each in named if each["state"] != "withdrawn"] or named
    if not by.strip():
        return visit.render("undo.html", batch=batch, decision=decision, back=back, standing=standing)
    try:
        withdrawing.undo(visit.let_go(), [each["decision_id"] for each in standing], by, catalogs=visit.site.catalogs)
    except review.Refused as error:
        return visit.render("error.html", 409, heading="Nothing was undone", message=sentence(error.problems[0][1]))
    return visit.redirect(local_path(back, url("/decisions")), by)
