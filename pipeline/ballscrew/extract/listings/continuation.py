"""Tables that go on elsewhere: over the page, on the facing page, or in a table of ratings by size."""

from dataclasses import replace
from itertools import pairwise

from ballscrew.extract.listings.readings import Reading
from ballscrew.extract.matching.heading_evidence import WORDED, matches
from ballscrew.extract.matching.ranges import SIZE, is_usual, mostly_has_form
from ballscrew.extract.matching.sizes import Sizes
from ballscrew.extract.parse.cells import is_code, least_value
from ballscrew.extract.repair.multirow import part_of
from ballscrew.extract.structure.table import BodyLine, Entry, HeadedTable, Section

# A facing page with a misprint or two is still the right page.
_SHARE_THAT_MUST_AGREE = 0.75


class Mismatch(Exception):
    """Why two tables don't belong together."""


def under_earlier_headings(section: Section, previous: Section | None) -> Section:
    """A table that goes on over the page need not repeat its headings."""
    if section.tiers or not section.body or previous is None or (previous.stream is None) != (section.stream is None):
        return section
    # The labels of a drawing may stand between the pages of a scattered table.
    if section.index - previous.index > (3 if section.layout == "rebuilt" else 1):
        return section
    return replace(section, tiers=previous.tiers) if _outline(section) == _outline(previous) else section


def _outline(section: Section) -> tuple[int, set[int]]:
    """The width, and the columns that hold codes."""
    coded = {at for row in section.body for at, cell in enumerate(row[:3]) if is_code(cell.text)}
    return max(map(len, section.body)), coded


def join_by_size(left: Reading, right: HeadedTable) -> HeadedTable | None:
    """Both tables as one, if the right one has a row for each size of the left one's products."""
    keys = [least_value(text) for text in right.cells(0)]
    if not all(keys) or len(set(keys)) < len(keys):
        return None
    heading = right.headings[0]
    repeated = (at for at in left.table.own if heading and left.table.headings[at].parts[-1:] == heading.parts[-1:])
    options = [[least_value(text) for text in left.table.cells(at)] for at in repeated]
    if heading.own.concepts & {"size", "model", "series"} and not left.kind.has_coded_columns:
        options.append(left.groups[0].sizes)
    sizes = next((sizes for sizes in options if set(sizes) == set(keys)), None)
    if sizes is None:
        return None
    lines = [right.lines[keys.index(size)][1:] for size in sizes]
    return _side_by_side(left.table, replace(right, headings=right.headings[1:], lines=lines))


def ends_with_sizes_of(left: Reading, right: Section) -> bool:
    """Whether a facing page guides the eye with the end of each row's model, as `15AY` for `ABC15AY`."""
    rows = left.section.body
    if not right.aligned or len(rows) != len(right.body):
        return False

    def is_guide(column: int) -> bool:
        ends = ["".join(row[column].text.split()) for row in right.body]
        codes = ([cell.text.replace(" ", "") for cell in row if is_code(cell.text)] for row in rows)
        return all(end and any(code.endswith(end) for code in own) for end, own in zip(ends, codes, strict=True))

    return is_guide(-1) or is_guide(0)


def join_facing(left: Reading, right: HeadedTable) -> HeadedTable:
    """Both tables as one, row by row. Raises Mismatch if the right one does not suit the left one's sizes."""
    right = replace(right, lines=_paired_lines(right, left.heights))
    verdicts = [_follows_sizes(right, column, left) for column in range(len(right.headings))]
    for heading, verdict in zip(right.headings, verdicts, strict=True):
        if verdict is False:
            raise Mismatch(f"its '{heading.label}' does not fit the sizes of those models")
    if right.stray and not left.kind.has_coded_columns:
        raise Mismatch("its headings came apart from their columns")
    if left.kind.has_coded_columns and not any(verdicts):
        raise Mismatch("none of its columns can be checked against the sizes of those models")
    return _side_by_side(replace(left.table, has_own_ratings=len(left.ratings) > 1), right)


def _side_by_side(left: HeadedTable, right: HeadedTable) -> HeadedTable:
    moved = [[each and Entry(each.cell, each.column, "joined", right.index) for each in line] for line in right.lines]
    return replace(
        left,
        headings=left.headings + right.headings,
        lines=[mine + theirs for mine, theirs in zip(left.lines, moved, strict=True)],
        own_columns=left.own_columns or len(left.headings),
        stray=left.stray + right.stray,
    )


def _paired_lines(right: HeadedTable, heights: list[int]) -> list[BodyLine]:
    """A line of the right table for each of the left's."""
    first = next((index for index in range(len(right.headings)) if right.texts(index)), 0)
    # Lines that only add a shaft length to the row above leave the first column empty.
    for lines in (right.lines, [line for line in right.lines if line[first]]):
        if len(lines) == sum(heights):
            return lines
        if len(lines) == len(heights):
            pairs = zip(lines, heights, strict=True)
            return [[part_of(entry, at, height) for entry in line] for line, height in pairs for at in range(height)]
    raise Mismatch(f"it has {len(right.lines)} rows for {len(heights)}")


def _follows_sizes(right: HeadedTable, column: int, left: Reading) -> bool | None:
    """True if the column follows the models' sizes row by row, and False if it should and doesn't."""
    heading, cells, sizes = right.headings[column], right.cells(column), left.groups[0].sizes
    verdict = None
    for match in matches(heading, left.kind):
        if not mostly_has_form(match.field, right.texts(column)):
            continue
        rows = zip(cells, sizes, strict=True)
        answers = [is_usual(match.field, heading, (text,), {SIZE: size}) for text, size in rows if text and size]
        agreeing, told = answers.count(True), len(answers) - answers.count(None)
        if not told:
            continue
        if match.sure and match.field.name.endswith("diameter_mm") and _runs_against(cells, sizes):
            return False
        if _enough_agree(agreeing, told):
            return match.sure or match.score > WORDED or None
        # Forces that all disagree are in a misprinted unit, and say nothing about the page.
        if match.sure and (agreeing or not match.field.is_force):
            verdict = False
    return verdict


def _enough_agree(agreeing: int, told: int) -> bool:
    return agreeing >= _SHARE_THAT_MUST_AGREE * told or (told > 2 and agreeing == told - 1)


def _runs_against(cells: tuple[str, ...], sizes: Sizes) -> bool:
    """Whether a diameter mostly falls where the size rises."""
    rows = [(size, value) for text, size in zip(cells, sizes, strict=True) if size and (value := least_value(text))]
    steps = [(one[0] - other[0]) * (one[1] - other[1]) for one, other in pairwise(rows)]
    return sum(step < 0 for step in steps) > max(1, 2 * sum(step > 0 for step in steps))
