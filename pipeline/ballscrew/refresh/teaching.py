"""Saves what a reviewer teaches of a table, and reads the vendor's catalogs again with it."""

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from ballscrew.curate.decision_log import Decision, in_force
from ballscrew.curate.refusals import Refused
from ballscrew.curate.request import signature
from ballscrew.curate.saving import Review, reviewing
from ballscrew.extract.teaching.lesson import Lesson
from ballscrew.refresh.cache import build_lock


def teach(
    out: Path,
    folder: Path | None,
    place: dict[str, str],
    lesson: Lesson,
    by: str,
    reason: str,
    redone: Sequence[str] = (),
) -> Decision:
    """`place` has the catalog_id, vendor and table_id. `redone` are lessons that it takes the place of."""
    with rereading(out) as review:
        earlier = [each for each in in_force(review.recorded) if each.id in redone or _is_outdated(each, place, lesson)]
        held = {"action": "teach", "lesson": lesson, "supersedes": [each.id for each in earlier if each.lesson]}
        try:
            decision = Decision.made(signature(by, reason) | place | held)
        except ValueError as error:
            raise Refused([(place["table_id"], str(error))]) from error
        review.apply([decision], read_again(review, folder, [decision]))
        review.save()
    return decision


@contextlib.contextmanager
def rereading(out: Path) -> Iterator[Review]:
    """A review that may stage catalogs. It takes the locks in the order that a build does."""
    with build_lock(out, on_wait=lambda _: None), reviewing(out) as review:
        review.con.execute("RESET force_compression; RESET threads")
        yield review


def read_again(review: Review, folder: Path | None, new: Sequence[Decision]) -> set[str] | None:
    # Every undo imports this module, and few need the reader.
    from ballscrew.refresh.reread import reread

    needed = {each.catalog_id for each in new}
    return reread(review.con, review.draft.out, folder, [*review.recorded, *new], needed)


def _is_outdated(earlier: Decision, place: dict[str, str], lesson: Lesson) -> bool:
    """A grid that holds several tables may have a lesson for each."""
    if earlier.lesson is None or earlier.table_id != place["table_id"]:
        return False
    is_for_whole_grid = earlier.lesson.header_rows is not None or lesson.header_rows is not None
    return is_for_whole_grid or (earlier.lesson.headings, earlier.lesson.stated_kind) == (
        lesson.headings,
        lesson.stated_kind,
    )
