"""Headings from a text layer: labels come first, in no reliable order, then one line of symbols and units."""

from collections.abc import Sequence
from itertools import takewhile

from ballscrew.extract.matching.heading_evidence import matches, printed_unit
from ballscrew.extract.parse.cells import shape
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.specs import FieldSpec, KindSpec
from ballscrew.extract.structure.headers import Heading, Tiers
from ballscrew.extract.structure.table import Entry

_SIDES = frozenset({"fixed", "floating"})


def headings_in_order(tiers: Tiers, kind: KindSpec, width: int) -> list[Heading]:
    """About `width` headings in column order."""
    rows = [[cell.text for cell in tier] for tier in tiers]
    # A tolerance under a symbol breaks the line of symbols.
    broken = [index for index, row in enumerate(rows) if index and shape(row[0]) == "number"]
    start = broken[0] - 1 if broken else len(rows) - 1
    symbols = [text for row in rows[start:] for text in row if shape(text) != "number"]
    labels = [text for row in rows[:start] for text in row]
    if sum(bool(meaning(text).concepts) for text in symbols) > len(symbols) * (
        0.49 if len(symbols) < 0.6 * width else 0.9
    ):
        return [Heading((text,)) for text in (labels + symbols)[-width:]] if width > 0 else []
    ratings = tuple(text for text in labels if "load" in meaning(text).concepts)[:1]
    taken: set[FieldSpec] = set()
    return [_labelled(symbol, labels, ratings, kind, taken) for symbol in symbols]


def columns_before_model(tiers: Tiers, headings: Sequence[Heading]) -> int:
    """Merged cells leave most rows, so only the order of the labels may show which columns precede the model."""
    labels = [cell.text for tier in tiers for cell in tier]
    place = next(
        (at for at, text in enumerate(labels) if meaning(text).concepts == {"model"} and not meaning(text).symbols), 0
    )
    return sum(1 for _ in takewhile(lambda heading: heading.parts[:1] and heading.parts[0] in labels[:place], headings))


def _labelled(
    symbol: str, labels: list[str], ratings: tuple[str, ...], kind: KindSpec, taken: set[FieldSpec]
) -> Heading:
    """Give a symbol or a unit the first label that it can belong to, and use that label up."""
    bare = Heading((symbol,))
    if bare.own.concepts or bare.own.unknown:
        return bare
    # Symbols on a line of their own keep their order, which words that wrap do not.
    ordered = sorted(labels, key=lambda label: bool(meaning(label).concepts)) if bare.own.units else labels
    for sure in (True, False):
        for label in ordered:
            alone = matches(Heading((label,)), kind)
            named = {found.field for found in alone if found.sure == alone[0].sure} - taken
            heading = Heading((label, symbol))
            for match in matches(heading, kind) if named else ():
                field = match.field
                by_symbol = set(bare.symbols) & {*field.symbols, *field.hints}
                if field in named and match.sure == sure and (by_symbol or printed_unit(bare, field)):
                    labels.remove(label)
                    taken.add(field)
                    return Heading(heading.parts, ratings if field.is_load and not heading.own.concepts else ())
    return bare if bare.symbols else Heading()


def headings_by_period(tiers: Tiers, kind: KindSpec, columns: Sequence[Sequence[Entry]]) -> list[Heading] | None:
    """Labels of numbers keep their order, and so do labels of text; the columns' contents interleave the two."""
    shapes = [{shape(entry.text) for entry in column} - {"dash"} for column in columns]
    labels: list[Heading] = []
    for text in (cell.text for tier in tiers for cell in tier):
        if labels and not meaning(text).concepts and not meaning(text).unknown:
            labels[-1] = Heading((*labels[-1].parts, text))
        else:
            labels.append(Heading((text,)))
    sides = [label for label in labels if label.own.concepts & _SIDES]
    types = {
        label: {match.field.declared.type for match in matches(label, kind)} for label in labels if label not in sides
    }
    of_numbers = [label for label in labels if "DOUBLE" in types.get(label, ())]
    of_text = [
        label
        for label in labels
        if label in types and label not in of_numbers and (types[label] or "model" in label.own.concepts)
    ]
    numeric = [found == {"number"} for found in shapes]
    mixed = any("number" in found and len(found) > 1 for found in shapes)
    counts_agree = 0 < sum(numeric) == len(of_numbers) and 0 < numeric.count(False) <= len(of_text)
    if mixed or not counts_agree:
        return None
    of_text = of_text[-numeric.count(False) :]
    headings = [(of_numbers if is_number else of_text).pop(0) for is_number in numeric]
    for index, found in enumerate(shapes):
        if found == {"model"} and sides:
            headings[index] = Heading(headings[index].parts, sides.pop(0).parts)
    return headings
