"""A whole file: its pages in batches, on several cores where there is enough work, with progress."""

import math
import multiprocessing
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from functools import lru_cache, partial
from pathlib import Path
from textwrap import shorten
from uuid import UUID, uuid4

from pypdfium2 import PdfiumError

from ballscrew.errors import InputError
from ballscrew.processes import cores, follow_parent
from ballscrew.read.archive import File
from ballscrew.read.grid import Cell, Document, ReadOptions, Unreadable
from ballscrew.read.pdf.annotations import shown_page
from ballscrew.read.pdf.chars import Cleared
from ballscrew.read.pdf.document import open_pdf
from ballscrew.read.pdf.libraries.rivals import find_rivals
from ballscrew.read.pdf.page import PageReading, read_page, read_scan
from ballscrew.read.pdf.page_breaks import with_breaks_mended
from ballscrew.text.inert import for_terminal
from ballscrew.text.phrases import first_few

# PDFium keeps every object that it has parsed until the file is closed, so each batch opens the file anew.
_BATCH = 16
# A forked worker starts in the time of one typeset page, and a spawned one in that of about 15.
_PAGES_PER_WORKER = {"fork": 4, "spawn": 30}
_SCANS_PER_WORKER = 2
_QUIET_SECONDS = 3.0
_LONGEST_QUOTE = 80


def read_pdf(path: File, options: ReadOptions) -> Document:
    """Every table of the file in reading order, and the pages that could not be read."""
    with open_pdf(path) as document:
        numbers = range(1, len(document) + 1)
    pages = dict(zip(numbers, _read_all(path, numbers, options, scans=False), strict=True))
    scans = [number for number, page in pages.items() if page.needs_ocr]
    for number, scan in zip(scans, _read_all(path, scans, options, scans=True), strict=True):
        pages[number] = pages[number].with_scan(scan)
    pages = with_breaks_mended(path, pages)
    grids = tuple(grid for page in pages.values() for grid in page.grids)
    unreadable = tuple(Unreadable(reason, number) for number, page in pages.items() for reason in page.problems)
    if unreadable and not grids:
        others = f" ({len(unreadable) - 1} more like it)" if len(unreadable) > 1 else ""
        raise InputError(path, unreadable[0].reason + others, f"page {unreadable[0].page}")
    assumptions = dict.fromkeys(assumption for page in pages.values() for assumption in page.assumptions)
    repaired = frozenset(number for number, page in pages.items() if page.repaired)
    lines = [
        Cell(text, page=number)
        for number, page in pages.items()
        for line in page.plain.splitlines()
        if (text := line.strip())
    ]
    rivals = partial(find_rivals, path, options.verify, repaired)
    return Document(grids, unreadable, (*assumptions, *_notes_of_edits(pages)), rivals, lines, {None: repaired})


def _notes_of_edits(pages: Mapping[int, PageReading]) -> Iterator[str]:
    if corrections := [f"{each} (page {number})" for number, page in pages.items() for each in page.corrections]:
        yield f"Corrections typed on the page were read: {first_few(corrections)}."
    quoted = ((shorten(each, _LONGEST_QUOTE), number) for number, page in pages.items() for each in page.comments)
    if comments := [f"'{each}' (page {number})" for each, number in quoted]:
        yield f"Comments on the page changed no value: {first_few(comments)}."


def _read_all(path: File, numbers: Sequence[int], options: ReadOptions, scans: bool) -> list[PageReading]:
    # OCR's runtime starts threads of its own, and so must not be forked.
    start_method = "fork" if not scans and _has_one_thread() else "spawn"
    worth = len(numbers) // (_SCANS_PER_WORKER if scans else _PAGES_PER_WORKER[start_method])
    workers = min(options.workers or cores(), worth)
    size = 1 if scans else min(_BATCH, math.ceil(len(numbers) / (4 * workers))) if workers > 1 else _BATCH
    batches = [numbers[start : start + size] for start in range(0, len(numbers), size)]
    pages: list[PageReading] = []
    spoke = started = time.monotonic()
    for batch in _map(partial(_read_batch, path, uuid4(), options.verify, scans), batches, workers, start_method, path):
        pages += batch
        done = len(pages) == len(numbers)
        if spoke > started if done else time.monotonic() - spoke > _QUIET_SECONDS:
            spoke = time.monotonic()
            message = f"{path.name}: read {len(pages)} of {len(numbers)} pages{' by OCR' if scans else ''}"
            print(for_terminal(message), file=sys.stderr, flush=True)
    return pages


def _has_one_thread() -> bool:
    """A fork starts at once, but would copy the locks that other threads hold. Only Linux can tell."""
    return len(list(Path("/proc/self/task").glob("*"))) == 1


def _map(
    read: Callable[[Sequence[int]], list[PageReading]],
    batches: list[Sequence[int]],
    workers: int,
    start_method: str,
    path: File,
) -> Iterator[list[PageReading]]:
    if workers < 2 or multiprocessing.current_process().daemon:
        yield from map(read, batches)
        return
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context(start_method), _start_worker)
    try:
        yield from pool.map(read, batches)
    except BrokenProcessPool as error:
        raise InputError(path, "stopped a process that was reading it: it is damaged, or memory ran out") from error
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    follow_parent()
    # Each core has a worker, so numpy's own threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@lru_cache(maxsize=1)
def _cleared_glyphs(reading: UUID) -> Cleared:
    """Lasts from batch to batch of one reading of one file, in each process."""
    return {}


def _read_batch(path: File, reading: UUID, verify: bool, scans: bool, numbers: Sequence[int]) -> list[PageReading]:
    pages = []
    cleared = _cleared_glyphs(reading)
    with open_pdf(path) as document:
        for number in numbers:
            try:
                with shown_page(document, number) as shown:
                    pages.append(read_scan(shown.page, number) if scans else read_page(shown, number, verify, cleared))
            except PdfiumError:
                pages.append(PageReading(problems=("the page is damaged and cannot be opened",)))
    return pages
