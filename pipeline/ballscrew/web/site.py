"""What every page needs: the output folder, a connection to it and paging."""

import contextlib
import secrets
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, TypeVar
from urllib.parse import quote, unquote

from duckdb import DuckDBPyConnection as Connection
from fastapi import Depends, HTTPException, Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response

from ballscrew.curate import review
from ballscrew.curate.decision_log import DECISIONS_NAME
from ballscrew.errors import InputError
from ballscrew.refresh import withdrawing
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.records import Record, fetch, fetch_column
from ballscrew.warehouse.tables import DATABASE_NAME
from ballscrew.web import display
from ballscrew.web.seats import Seats
from ballscrew.web.templating import render

PAGE_SIZE = 50
DECISIONS = """SELECT *, flag_id IN (SELECT flag_id FROM flags) AS has_flag,
    table_id IN (SELECT table_id FROM source_tables) AS has_table FROM decisions"""
_REVIEWER_COOKIE = "ballscrew_reviewer"
_SEAT_COOKIE = "ballscrew_seat"
_NOBODY = {
    "root",
    "admin",
    "administrator",
    "system",
    "user",
    "nobody",
    "www-data",
    "daemon",
    "ubuntu",
    "ec2-user",
    "docker",
    "app",
}
"""Logins that name no person."""
_YEAR_S = 365 * 24 * 3600
Found = TypeVar("Found")
Sent = TypeVar("Sent", bound=Response)


def attachment(file_name: str) -> dict[str, str]:
    return {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(file_name, safe='')}"}


def found(value: Found | None, what: str) -> Found:
    if value is None:
        raise HTTPException(404, f"There is no such {what}. A later build may have removed it.")
    return value


def status_after(refusal: InputError | None) -> int:
    return 200 if refusal is None else 409 if isinstance(refusal, review.AlreadyDecided) else 422


async def posted(request: Request) -> dict[str, str]:
    return {name: value for name, value in (await request.form()).items() if isinstance(value, str)}


@dataclass
class Site:
    out: Path
    catalogs: Path | None = None
    """Where the catalog files are, if not where they were built."""
    seats: Seats = field(default_factory=Seats)
    _synced: object = None
    _syncing: threading.Lock = field(default_factory=threading.Lock)

    @property
    def database(self) -> Path:
        return self.out / DATABASE_NAME

    def sync(self, visit: "_Visit") -> str | None:
        """Apply a decisions file that has changed on disk, as by `git pull`. Returns what is wrong with it."""
        with self._syncing:
            stamp: object = "absent"
            with contextlib.suppress(FileNotFoundError):
                status = (self.out / DECISIONS_NAME).stat()
                stamp = (status.st_ino, status.st_mtime_ns, status.st_size)
            if stamp != self._synced:
                try:
                    if withdrawing.is_behind(visit.con, self.out):
                        withdrawing.sync(visit.let_go(), self.catalogs)
                except (InputError, OSError) as error:
                    return str(error)
                self._synced = stamp
        return None


@dataclass(frozen=True)
class Page:
    """One page of a long list."""

    number: int
    total: int
    size: int = PAGE_SIZE
    items: Sequence[Any] = ()

    @property
    def last(self) -> int:
        return max(1, -(-self.total // self.size))

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size


@dataclass
class _Visit:
    request: Request
    site: Site
    seat: str
    """Tells one browser from another."""
    trouble: str | None = None
    _con: Connection | None = None

    @property
    def con(self) -> Connection:
        self._con = self._con or connect(self.site.database)
        return self._con

    def let_go(self) -> Path:
        """Closes the database, which Windows will not replace while it is open, and returns the folder to save in."""
        if self._con:
            self._con.close()
        self._con = None
        return self.site.out

    def all(self, query: str, *parameters: object) -> list[Record]:
        return fetch(self.con, query, parameters)

    def first(self, query: str, *parameters: object) -> Record | None:
        return next(iter(self.all(query, *parameters)), None)

    def column(self, query: str, *parameters: object) -> list[Any]:
        return fetch_column(self.con, query, parameters)

    def page_of(self, total: int, size: int = PAGE_SIZE) -> Page:
        """The page that the address asks for, or the nearest that exists."""
        asked = display.as_number(self.request.query_params.get("page")) or 1
        return Page(min(max(1, int(asked)), Page(1, total, size).last), total, size)

    def page(
        self, query: str, order: str, *parameters: object, size: int = PAGE_SIZE, total: int | None = None
    ) -> Page:
        if total is None:
            [total] = self.column(f"SELECT count(*) FROM ({query})", *parameters)
        page = self.page_of(total, size)
        items = self.all(f"{query} ORDER BY {order} LIMIT {size} OFFSET {page.offset}", *parameters)
        return replace(page, items=items)

    @property
    def reviewer(self) -> str:
        """On a shared server the account that started it is not the person at the browser."""
        default = "" if self.request.app.state.shared else review.default_reviewer()
        return unquote(self.request.cookies.get(_REVIEWER_COOKIE, "")) or (
            "" if default.lower() in _NOBODY else default
        )

    def recent_reasons(self) -> list[str]:
        """The reviewer's own first."""
        query = """SELECT reason FROM decisions WHERE action <> 'undo' GROUP BY reason
            ORDER BY bool_or(decided_by = ?) DESC, max(decided_at) DESC LIMIT 8"""
        return self.column(query, self.reviewer)

    def seated(self, response: Sent) -> Sent:
        if self.seat != self.request.cookies.get(_SEAT_COOKIE):
            response.set_cookie(_SEAT_COOKIE, self.seat, httponly=True, samesite="lax")
        return response

    def redirect(self, target: str, reviewer: str) -> Response:
        response = RedirectResponse(target, 303)
        response.set_cookie(_REVIEWER_COOKIE, quote(reviewer.strip()), _YEAR_S, httponly=True, samesite="lax")
        return self.seated(response)

    def render(self, template: str, status: int = 200, **context: object) -> HTMLResponse:
        query = dict(self.request.query_params)
        batch = query.pop("done", None)
        just_saved = "FROM decisions WHERE batch_id = ? AND state = 'applied' ORDER BY decision_id <> batch_id"
        frame = {
            "path": self.request.url.path,
            "query": query,
            "open_flags": self.column("SELECT count(*) FROM flags WHERE status = 'open'")[0],
            "trouble": self.trouble,
            "done": self.all(just_saved, batch) if batch else [],
            "reviewer": self.reviewer,
        }
        return self.seated(render(template, status, **frame | context))


def _visit(request: Request) -> Iterator[_Visit]:
    site: Site = request.app.state.site
    visit = _Visit(request, site, request.cookies.get(_SEAT_COOKIE) or secrets.token_hex(8))
    try:
        visit.trouble = site.sync(visit)
        yield visit
    finally:
        visit.let_go()


Visit = Annotated[_Visit, Depends(_visit)]
"""One request, with a connection to the database as it was when first used."""
