"""A page of a PDF or a picture, with boxes over it. The template draws it as SVG, upright."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median

from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import hull, intersection, turned
from ballscrew.read.page_lines import page_size
from ballscrew.web.source.picture import quarter_turns
from ballscrew.web.source.values import CatalogFile, SourceValue
from ballscrew.web.templating import url

# In rows of the table: room for a title and stacked headings above it, and a margin on the other sides.
_ABOVE, _MARGIN = 8, 2


@dataclass(frozen=True)
class PageView:
    """Every box is on the turned page."""

    address: str
    size: tuple[float, float]
    turns: int
    whole: Box
    shown: Box
    cells: dict[Box, str] = field(default_factory=dict)
    """The links of the values that were read from each."""


def page_view(
    file: CatalogFile,
    member: str | None,
    page: int,
    turns: int,
    values: Sequence[SourceValue] = (),
    near: Sequence[Box] = (),
) -> PageView:
    """Cropped to the values' table, or to the boxes `near`, if there are any."""
    width, height = page_size(file.path, page)
    whole = turned((0, 0, width, height), turns)
    links = defaultdict(list)
    for value in values:
        if value.box and (value.page or 1) == page:
            links[turned(value.box, turns)].append(value.link)
    shown = whole
    if boxes := [*links, *near]:
        row = median(box[3] - box[1] for box in boxes)
        x0, top, x1, bottom = hull(boxes)
        around = (x0 - _MARGIN * row, top - _ABOVE * row, x1 + _MARGIN * row, bottom + _MARGIN * row)
        shown = intersection(around, whole) or whole
    address = url("/picture", catalog=file.filing.catalog_id, page=page, file=member)
    return PageView(address, (width, height), turns, whole, shown, {box: " ".join(each) for box, each in links.items()})


def table_view(file: CatalogFile, member: str | None, page: int, values: Sequence[SourceValue]) -> PageView:
    return page_view(file, member, page, quarter_turns(values), values)
