"""Cut a converted catalog down to its tables, their titles and their unit lines.

    python scripts/excerpt.py WHOLE.txt raw_catalogs/ID.txt

Every kept line stays on its line number and keeps its damage. The sidecar beside the excerpt is used if there is one.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from ballscrew.extract.facts.sidecar import Sidecar, load_sidecars
from ballscrew.extract.facts.titles import CAPTION, Context, after_lines, for_next_table, is_title
from ballscrew.extract.filing import Filing
from ballscrew.extract.pipeline import read_document
from ballscrew.read.formats.text import read_text
from ballscrew.read.grid import Grid

OMISSION = "[…]"
_SENTENCE = re.compile(r"[。；]|\.{4}|[\u4e00-\u9fff，、]{16}|(?:[а-яёa-z-]+,? ){7}|^[*＊].{40}|.{50}\.$|<p>|请|請")
# Lines of prose that look like titles, because the next line starts with a capital or a figure.
_REMARK = re.compile(r"^\W*[*＊]\w.{40}|^\w ?: |^(?:[^\d\s]+ ){8}.*(?:\([^)]*| и)$|^(?:\S+ ){12}.* и$")
_LOOK_BACK = 80


def excerpt(text: str, sidecar: Sidecar) -> str:
    lines = text.split("\n")
    document = read_text(text)
    grids, reports = document.grids, read_document(document, sidecar).reports
    kept: set[int] = set()
    context, previous_end = Context(), 0
    for grid, report in zip(grids, reports, strict=True):
        first, last = _extent(grid, lines)
        kept.update(_titles(lines, range(previous_end, first), context, sidecar))
        if report.status != "skipped" or not _holds_prose(grid):
            kept.update(range(first, last))
        context, previous_end = for_next_table(context, grid.above, sidecar.precision_means_ground), last
    kept -= {at for at in kept if "\t" not in lines[at] and _REMARK.search(" ".join(lines[at].split()))}
    return "\n".join(_blanked(lines, kept, marked="\t" not in text))


def _extent(grid: Grid, lines: list[str]) -> tuple[int, int]:
    """Indexes of the table's first line and of the line after its last, which a wrapped cell pushes down."""
    numbers = [cell.line or 0 for row in grid.rows for cell in row]
    end = max(numbers)
    for _ in range(sum(cell.text.count("\n") for cell in grid.rows[-1])):
        end = next(at for at in range(end, len(lines)) if lines[at]) + 1
    return min(numbers) - 1, end


def _holds_prose(grid: Grid) -> bool:
    return any(_SENTENCE.search(" ".join(cell.text.split())) for row in grid.rows for cell in row)


def _titles(lines: list[str], span: range, context: Context, sidecar: Sidecar) -> Iterator[int]:
    """The nearest title and caption, and the last line to say each thing that the table depends on."""
    decisive: dict[str, int] = {}
    filled = [at for at in span if lines[at].strip()][-_LOOK_BACK:]
    texts = [re.sub("^#+ ?", "# ", " ".join(lines[at].split())) for at in filled]
    # A caption may wrap, and its unit line follows it.
    caption = next(
        (order for order in range(len(texts))[-3:] if CAPTION.match(texts[order]) and "。" not in texts[order]),
        len(texts),
    )
    yield from (
        at
        for at, line in zip(filled[caption:], texts[caption:], strict=True)
        if at == filled[caption] or not re.search("[.。]$|^[*＊]", line)
    )
    for at, line, following in zip(filled, texts, [*texts[1:], ""], strict=False):
        if not is_title(line, following) or "$" in line[:12]:
            continue
        if line.startswith("# "):
            decisive["heading"] = at
        after = after_lines(context, (line,), sidecar.precision_means_ground)
        fresh = after_lines(Context(), (line,), sidecar.precision_means_ground)
        for name, value in vars(after).items():
            if name != "age" and (value != vars(context)[name] or (vars(fresh)[name] and name != "title")):
                decisive[name] = at
        context = after
    yield from decisive.values()


def _blanked(lines: list[str], kept: set[int], marked: bool) -> Iterator[str]:
    """A text layer's tables end only at other text, so there a mark stands in for each stretch left out."""
    due = marked
    for at, line in enumerate(lines):
        if at in kept:
            due = marked
            yield line
        elif "\f" in line:
            yield "\f" * line.count("\f")
        elif due and line.strip():
            due = False
            yield OMISSION
        else:
            yield ""


if __name__ == "__main__":
    whole, target = map(Path, sys.argv[1:])
    text = whole.read_bytes().decode("utf-8")
    target.write_bytes(excerpt(text, load_sidecars(Filing.alone(target).sidecars)).encode("utf-8"))
