"""Finds the page numbers of a converted text, which look like a table's first or last cell."""

import re
from collections.abc import Iterator, Sequence

_PAGE_END = re.compile(r"-{3}|-- \d+ of \d+ --")
# A running head or foot may stand between the number and the page's edge.
_NEAR_THE_EDGE = 3
_FEWEST_PAGES = 3
_Page = list[tuple[int, str]]


def page_number_lines(printed: Sequence[str]) -> set[int]:
    """The lines, from 1, of lone whole numbers at the edges of pages that go up with the pages."""
    pages = _pages(printed)
    found = [(int(text) - order, order, line) for order, page in enumerate(pages) for line, text in _at_the_edges(page)]
    seen = {(offset, order) for offset, order, _ in found}
    least = min(_FEWEST_PAGES, max(2, len(pages)))

    def pages_round(offset: int, order: int) -> int:
        return sum((offset, other) in seen for other in range(order - _FEWEST_PAGES, order + _FEWEST_PAGES + 1))

    # A figure may equal its page's number by chance, so a page gives only the one nearest its edge.
    return set({order: line for offset, order, line in found if pages_round(offset, order) >= least}.values())


def _pages(printed: Sequence[str]) -> list[_Page]:
    pages: list[_Page] = [[]]
    for number, line in enumerate(printed, 1):
        text = line.strip()
        if "\f" in line or _PAGE_END.fullmatch(text):
            pages.append([])
        if text and text[0] != "-":
            pages[-1].append((number, text))
    return [page for page in pages if page]


def _at_the_edges(page: _Page) -> Iterator[tuple[int, str]]:
    """Those nearest the edge last."""
    for depth in reversed(range(min(_NEAR_THE_EDGE, len(page)))):
        yield from (line for line in (page[depth], page[-1 - depth]) if re.fullmatch("[0-9]{1,4}", line[1]))
