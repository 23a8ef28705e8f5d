"""Record the decisions in a filled-in queue: all of them, or none."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ballscrew.curate.decision_log import Decision
from ballscrew.curate.queue_export import CORRECT_ANYWAY, check_code
from ballscrew.curate.queue_sheet import QueueRow, read_sheet
from ballscrew.curate.request import Request
from ballscrew.curate.review import Refused, decide
from ballscrew.errors import InputError
from ballscrew.text.phrases import first_few
from ballscrew.warehouse.connect import connect
from ballscrew.warehouse.lookup import flags_by_id
from ballscrew.warehouse.records import Record
from ballscrew.warehouse.tables import DATABASE_NAME

_ACTION_WORDS = {
    "accept": ("accept", "accepted", "принять", "принято", "接受"),
    "correct": ("correct", "corrected", CORRECT_ANYWAY, "исправить", "исправлено", "更正", "修正"),
    "exclude": ("exclude", "excluded", "исключить", "исключено", "排除"),
}
_ACTIONS = {word: action for action, words in _ACTION_WORDS.items() for word in words}
# An id that a slip of the hand has damaged still counts.
_LIKE_A_FLAG = re.compile(r"f[0-9a-f]{5}|[0-9a-f]{9}")


class QueueRefused(InputError):
    """`problems` pairs each place in the file with the cause."""

    def __init__(self, path: Path, problems: Sequence[tuple[str, str]]) -> None:
        super().__init__(path, "".join(["nothing was recorded", *(f"\n  {place}: {why}" for place, why in problems)]))
        self.problems = list(problems)


@dataclass(frozen=True)
class Imported:
    decisions: list[Decision]
    repeated: int
    """Rows whose decision was already on record, as when a file is imported twice."""
    assumptions: tuple[str, ...]


def import_queue(out: Path, path: Path, by: str, *, encoding: str | None = None, dry_run: bool = False) -> Imported:
    """`by` signs the rows that name no reviewer."""
    sheet, assumptions = read_sheet(path, encoding)
    filled = [row for row in sheet if row.cells.keys() & {"decision", "value"}]
    rows = list(filter(_may_decide, filled))
    if others := [row.place for row in filled if not _may_decide(row)]:
        assumptions += (f"Rows with neither a flag nor a decision were passed over: {first_few(others)}.",)
    with connect(out / DATABASE_NAME) as con:
        flags = flags_by_id(con, [_flag_id(row) for row in rows])
    requests, causes = {}, {}
    for index, row in enumerate(rows):
        try:
            requests[index] = _request(row, flags.get(_flag_id(row)), by)
        except ValueError as error:
            causes[index] = str(error)
    try:
        decisions = decide(out, list(requests.values()), skip_repeats=True, dry_run=dry_run or bool(causes))
    except Refused as refused:
        by_flag = dict(refused.problems)
        causes |= {index: by_flag[each.flag_id] for index, each in requests.items() if each.flag_id in by_flag}
    if causes:
        raise QueueRefused(path, [(rows[index].place, causes[index]) for index in sorted(causes)])
    return Imported(decisions, len(rows) - len(decisions), assumptions)


def _word(row: QueueRow, name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", str(row.cells.get(name, ""))).lower().split())


def _flag_id(row: QueueRow) -> str:
    return _word(row, "flag_id")


def _may_decide(row: QueueRow) -> bool:
    """Unlike a row of units or totals. A row that has lost only its flag, or only its decision, is a fault."""
    return bool(_LIKE_A_FLAG.search(_flag_id(row))) or _word(row, "decision") in _ACTIONS


def _request(row: QueueRow, flag: Record | None, by: str) -> Request:
    word, value = _word(row, "decision"), row.cells.get("value")
    if row.damage:
        raise ValueError(row.damage)
    if flag is None:
        raise ValueError(f"there is no flag {_flag_id(row)!r}; a build may have closed it since the export")
    if not word:
        raise ValueError("it has a value but no decision")
    if _word(row, "check") not in ("", check_code(flag)):
        raise ValueError(f"the printed value has changed to {flag['printed_value']} since the export")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        raise ValueError("the spreadsheet turned the value into a date; format the cell as text and type it again")
    return Request(
        flag["flag_id"],
        _ACTIONS.get(word, word),
        reason=str(row.cells.get("reason", "")),
        by=str(row.cells.get("by", by)),
        value=value if value is None or isinstance(value, float) else str(value),
        force=word == CORRECT_ANYWAY,
        seen=flag["printed_value"] or "",
    )
