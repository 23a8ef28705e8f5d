"""What a reviewer should hear about a table's reading: narrow margins, and fields that only values speak for."""

from collections.abc import Iterator

from ballscrew.extract.facts.sidecar import sidecar_line
from ballscrew.extract.listings.readings import NARROW_MARGIN, RankedReadings, Reading
from ballscrew.extract.matching.claims import Claim
from ballscrew.extract.matching.column_groups import ColumnGroup
from ballscrew.extract.matching.heading_evidence import matches, ratings_named, states_another_life
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.products.accounting import unused_columns, unused_forces
from ballscrew.extract.result import Note
from ballscrew.extract.specs import DYNAMIC, DYNAMIC_100_KM, OTHER, SCREWS, STATIC, kind_specs
from ballscrew.extract.structure.headers import Heading

# The ratings of nine in ten real ball-screw tables have less `oddness`. The rest are heavy-duty series.
_RARE = 0.22
_FOR_ANY_PART = frozenset({"any_part_could_be_meant", "columns_fill_fields"})
_NOT_RATINGS = frozenset({"preload", "bearing", "spline", "torque", "moment", "mass"})


def doubts_about(decision: RankedReadings) -> Iterator[Note]:
    reading = decision.best
    if _is_of_unknown_kind(reading):
        yield _unknown_kind(decision)
    elif decision.runner_up and decision.is_narrow and reading.kind.name != OTHER:
        yield _close_kinds(reading, decision.runner_up)
    for group in reading.groups:
        yield from _close_columns(group)
        yield from _named_twice(reading, group)
        yield from _offered_twice(group)
        yield from _odd_under_stray_headings(reading, group)
        yield from _placed_by_values(group)
        yield from _from_hidden_columns(reading, group)
    yield from _unused_ratings(reading)


def _from_hidden_columns(reading: Reading, group: ColumnGroup) -> Iterator[Note]:
    for name, claim in group.solution.best.claims.items():
        if any(entry.cell.hidden for line in reading.table.lines[:9] if (entry := line[claim.column])):
            message = (
                f"The workbook hides {_place(claim)}, which may be out of date. Compare it with the vendor's data."
            )
            yield Note("reading_uncertain", "warning", message, name)


def _is_of_unknown_kind(reading: Reading) -> bool:
    if reading.kind.name != OTHER or reading.case.override:
        return False
    spoken_for = any(each.name not in _FOR_ANY_PART for each in reading.case.evidence)
    has_both = any(len(ratings_named(reading.clues.headings, kind)) > 1 for kind in kind_specs().values())
    return has_both and not spoken_for


def _unknown_kind(decision: RankedReadings) -> Note:
    likeliest = decision.runner_up.kind.name if decision.runner_up and decision.is_narrow else SCREWS
    message = (
        "The table has load ratings, but nothing shows what its products are, so they went to other_parts. "
        f"If they are {_spoken(likeliest)}, {_kind_advice(likeliest, decision.best)}"
    )
    return Note("kind_unknown", "warning", message)


def _close_kinds(best: Reading, second: Reading) -> Note:
    message = (
        f"The table was read as {_spoken(best.kind.name)} ({best.score:.1f} points), and could also list "
        f"{_spoken(second.kind.name)} ({second.score:.1f}). To settle it, {_kind_advice(best.kind.name, best)}"
    )
    return Note("reading_uncertain", "warning", message, None, best.kind.name, second.kind.name)


def _spoken(kind: str) -> str:
    return kind.replace("_", " ")


def _kind_advice(kind: str, reading: Reading) -> str:
    return f'add to the sidecar under [kinds]: {kind} = ["{reading.clues.series}"]'


def _close_columns(group: ColumnGroup) -> Iterator[Note]:
    best, rival = group.solution.best, group.solution.rival
    if rival is None or best.score - rival.score >= NARROW_MARGIN / 2:
        return
    for name, claim in best.ratings.items():
        if (other := rival.claims.get(name)) and other.column != claim.column:
            message = (
                f"This rating was taken from {_place(claim)}, and {_place(other)} fits nearly as well. "
                "Compare them with the source; the sidecar's [headings] can name the right one."
            )
            yield Note("reading_uncertain", "warning", message, name)


def _named_twice(reading: Reading, group: ColumnGroup) -> Iterator[Note]:
    """However the values lean, a second heading for the same rating may be the true one."""
    table = reading.table
    for column in unused_forces(reading):
        named = {match.field.name for match in matches(table.headings[column], reading.kind)[:1] if match.sure}
        for name, claim in group.solution.best.ratings.items():
            if name in named and column in table.own and table.figures(column) != claim.cells:
                message = (
                    f"This rating was taken from {_place(claim)}, and column {column + 1} "
                    f"'{table.headings[column].text}' names it too. Compare them with the source."
                )
                yield Note("reading_uncertain", "warning", message, name)


def _offered_twice(group: ColumnGroup) -> Iterator[Note]:
    for name, claim in group.solution.best.claims.items():
        if claim.alternative is not None:
            message = f"Two columns offer values under '{claim.heading.text}'; the larger was taken."
            yield Note("two_values", "info", message, name)


def _odd_under_stray_headings(reading: Reading, group: ColumnGroup) -> Iterator[Note]:
    """Loose headings can sit one column off, and then name values that are possible but rare."""
    if reading.table.stray and reading.kind.has_coded_columns:
        odd = [claim for claim in group.solution.best.ratings.values() if (claim.oddness or 0) > _RARE]
        for claim in odd[:1]:
            message = (
                f"The headings came apart from their columns, and the values in {_place(claim)} are rare for "
                f"{claim.field.name} at these sizes. Compare both ratings with the source."
            )
            yield Note("reading_uncertain", "warning", message)


def _place(claim: Claim) -> str:
    heading = f" '{claim.heading.text}'" if claim.heading else ""
    return f"column {claim.column + 1}{heading}"


def _placed_by_values(group: ColumnGroup) -> Iterator[Note]:
    claims = [claim for claim in group.solution.best.claims.values() if claim.match is None]
    # A stray heading vouches for a rating under its unit, and two columns called Ca for each other.
    guessed = [claim for claim in claims if claim.field.is_load and not _is_vouched_for(claim)]
    if guessed:
        lines = "; ".join(sidecar_line(claim.heading.label, claim.field.name) for claim in guessed if claim.heading)
        taken = " and ".join(f"{_place(claim)} for {claim.field.name}" for claim in guessed)
        advice = f" To confirm that, add to the sidecar under [headings]: {lines}" if lines else ""
        message = f"No heading that is understood names a rating, so by its values {taken} was taken.{advice}"
        yield Note("heading_unknown", "warning", message)
    if others := [claim for claim in claims if claim not in guessed]:
        listed = ", ".join(f"{claim.field.name} (column {claim.column + 1})" for claim in others)
        yield Note("columns_inferred", "info", f"These fields were placed by their values: {listed}.")


def _is_vouched_for(claim: Claim) -> bool:
    is_in_place = claim.field.name in claim.sheet.named_loosely and claim.heading.is_force
    return is_in_place or bool(ratings_named([claim.heading], claim.sheet.kind))


def _unused_ratings(reading: Reading) -> Iterator[Note]:
    """A column of forces that fills no field, in a table short of a rating, is probably that rating."""
    table, clues = reading.table, reading.clues
    if (
        reading.teaching
        or _is_of_unknown_kind(reading)
        or {"spline", "sliding", "foreign"} & (clues.context.topic | clues.said)
    ):
        return
    found = {DYNAMIC if name == DYNAMIC_100_KM else name for name in reading.ratings}
    missing = [name for name in (DYNAMIC, STATIC) if name not in found]
    numeric = [at for at in unused_columns(reading) if any(shape(text) == "number" for text in table.texts(at))]
    labels = [table.headings[at].label for at in numeric if _may_be_rating(table.headings[at])]
    if lines := "; ".join(sidecar_line(label, name) for label, name in zip(labels, missing, strict=False)):
        message = (
            "A column of forces has a heading that is not understood. "
            f"If it is a rating, add to the sidecar under [headings]: {lines}"
        )
        yield Note("heading_unknown", "warning", message)


def _may_be_rating(heading: Heading) -> bool:
    if heading.concepts & _NOT_RATINGS or states_another_life(heading):
        return False
    is_rating_worded = "load" in heading.concepts and not heading.concepts.isdisjoint({"dynamic", "static"})
    has_its_symbol = "load" in heading.concepts and any(symbol.startswith("C") for symbol in heading.symbols)
    return is_rating_worded or (heading.is_force and (has_its_symbol or bool(heading.own.unknown)))
