"""One step of review under the folder's lock: the decisions file is replaced, then the database.

If the process dies between the two, the next decision, `sync` or build brings the database up to the file.
"""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from duckdb import DuckDBPyConnection as Connection

from ballscrew.curate.apply import apply_review
from ballscrew.curate.decision_log import DECISIONS_NAME, Decision, read_decisions, write_decisions
from ballscrew.curate.refusals import Refused, raise_any
from ballscrew.errors import InputError
from ballscrew.warehouse.connect import require_database
from ballscrew.warehouse.draft import Draft, HeldOpen, drafting
from ballscrew.warehouse.records import IN_LIST, as_json
from ballscrew.warehouse.tables import DATABASE_NAME


class Unpublished(InputError):
    """The decisions are saved, and the database does not show them yet."""


@dataclass
class Review:
    draft: Draft
    recorded: list[Decision]

    @property
    def con(self) -> Connection:
        return self.draft.con

    def apply(self, decisions: Sequence[Decision], reread_vendors: set[str] | None = None) -> None:
        """To the draft alone. Raises Refused if one of them would have no effect."""
        self.recorded += decisions
        apply_review(self.con, self.recorded, reread_vendors or set())
        query = f"""SELECT coalesce(flag_id, model, table_id), state_reason FROM decisions
            WHERE state <> 'applied' AND action <> 'teach' AND decision_id {IN_LIST}"""
        lapsed = self.con.execute(query, [as_json(decision.id for decision in decisions)]).fetchall()
        raise_any([(Refused, name, reason) for name, reason in lapsed])

    def save(self) -> None:
        self.draft.finish()
        write_decisions(self.draft.out, self.recorded)
        try:
            self.draft.swap_in()
        except HeldOpen as error:
            cause = f"the decision is saved in {DECISIONS_NAME}, but {error.cause}; the next command then applies it"
            raise Unpublished(error.file, cause) from error


@contextlib.contextmanager
def reviewing(out: Path) -> Iterator[Review]:
    """With a draft of a database that agrees with the decisions file."""
    require_database(out / DATABASE_NAME)
    with drafting(out) as draft:
        recorded = read_decisions(out)
        # Compressing the rewritten tables would be much of a save's time.
        draft.con.execute("SET force_compression = 'uncompressed'")
        # Its queries are too small to share out.
        draft.con.execute("SET threads = 1")
        draft.start_from_published()
        if apply_review(draft.con, recorded):
            draft.finish()
            draft.swap_in()
            draft.start_from_published()
        yield Review(draft, recorded)


def as_batch(decisions: Sequence[Decision]) -> list[Decision]:
    if len(decisions) < 2:
        return list(decisions)
    return [decision.model_copy(update={"batch": decisions[0].id}) for decision in decisions]
