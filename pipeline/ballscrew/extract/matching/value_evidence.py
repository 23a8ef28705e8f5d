"""Evidence from one column's values, and from its place in the table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import log
from operator import attrgetter
from statistics import median

from ballscrew.extract.matching.column_set import ColumnSet
from ballscrew.extract.matching.evidence import RULED_OUT, Case, total, weigh
from ballscrew.extract.matching.field_specs import DYNAMIC, RATINGS, SCREWS, STATIC, SUPPORTS, FieldSpec
from ballscrew.extract.matching.heading_evidence import (
    WORDED,
    Match,
    matches,
    possible_matches,
    printed_unit,
    states_another_life,
)
from ballscrew.extract.matching.ranges import (
    LIKELY_MASS_UNITS,
    holds_counts,
    mostly_has_form,
    rows_are_usual,
    unit_factor,
)
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value, possible_values, shape
from ballscrew.extract.parse.units import FACTORS, LIKELY_LOAD_UNITS
from ballscrew.extract.structure.headers import Heading
from ballscrew.quick import lazy

# Inch sizes in mm, which no other dimension takes by chance.
_INCH_BALLS = frozenset({
    1.588, 1.5875, 2.381, 2.778, 3.175, 3.969, 4.762, 4.763, 5.556, 6.35, 7.144, 7.938, 9.525, 12.7,
})  # fmt: skip
# The fields that a screw's code states, and how far below it they may be printed.
_CODED = {"lead_mm": (attrgetter("lead"), 1.0), "shaft_diameter_mm": (attrgetter("diameter"), 0.92)}
_SILENT = frozenset({"load", "nominal", "size", "diameter"})
_UNITS_OF_ONE_FIELD = frozenset({"kg", "kg/m", "kg·cm²/mm"})
_MOST = 0.7
_USUAL_STARTS = range(1, 9)
_SLOWEST_LOAD = 1.1
# Two bodies of one nut differ by up to 1.11 in a real catalog, where a flange is at least 1.4 times its body.
_WIDEST_CHOICE = 1.18


@dataclass(frozen=True, eq=False)
class Claim:
    """That a column holds a field."""

    sheet: ColumnSet
    column: int
    field: FieldSpec
    match: Match | None
    """None where the heading does not name the field, and only the values speak for it."""

    @property
    def heading(self) -> Heading:
        return self.sheet.table.headings[self.column]

    @property
    def cells(self) -> tuple[str, ...]:
        return self.sheet.table.figures(self.column)

    @property
    def is_sure(self) -> bool:
        return self.match is not None and self.match.sure

    @property
    def is_worded(self) -> bool:
        return self.match is not None and self.match.score >= WORDED

    @lazy
    def factor(self) -> float | None:
        """From the printed unit to the field's, where the unit is stated."""
        stated = FACTORS["N"].get(self.sheet.load_unit or "") if self.field.is_load else None
        return unit_factor(self.heading, self.field) or stated

    @lazy
    def in_range(self) -> bool | None:
        """For the lines' sizes. A load or a mass that states no unit may be in any of the likely ones."""
        if self.field.of:
            return None
        verdicts = {rows_are_usual(self.field, self.cells, self.sheet.sizes, factor) for factor in self._factors()}
        return max(verdicts - {None}, key=bool, default=None)

    def _factors(self) -> list[float]:
        if self.field.unit == "kg" and self.is_sure and not printed_unit(self.heading, self.field):
            return [FACTORS["kg"][unit] for unit in LIKELY_MASS_UNITS]
        if self.factor:
            return [self.factor]
        return [FACTORS["N"][unit] for unit in LIKELY_LOAD_UNITS] if self.field.is_load else []

    @lazy
    def oddness(self) -> float | None:
        """How far the values lie from the middle of their range, on a log scale: 0.5 at its ends."""
        rows = zip(self.sheet.sizes, map(possible_values, self.cells), strict=True) if self.factor else ()
        ranges = [(values[0], limits) for size, values in rows if values and (limits := self.field.usual_range(size))]
        places = [log(value * (self.factor or 1) / low) / log(high / low) for value, (low, high) in ranges if value]
        return abs(median(places) - 0.5) if places else None

    @lazy
    def alternative(self) -> int | None:
        """The column beside it that offers another value of the field, under the same heading."""
        table = self.sheet.table
        if not self.field.offered_twice or not self.heading:
            return None
        beside = {self.column - 1, self.column + 1}.intersection(self.sheet.columns)
        twins = (at for at in sorted(beside) if table.headings[at].text == self.heading.text)
        return next((at for at in twins if _are_close(table.typical(at), table.typical(self.column))), None)

    def agreements_with_code(self, column: int) -> list[bool]:
        """For each line with a number, whether a column holds what the model code states for this field."""
        if self.field.name not in _CODED:
            return []
        stated, least = _CODED[self.field.name]
        rows = zip(map(least_value, self.sheet.table.figures(column)), self.sheet.coded, strict=True)
        return [least <= value / stated(size) <= 1 for value, size in rows if value and size]

    @lazy
    def case(self) -> Case:
        if self.match is None:
            return weigh(_WITHOUT_HEADING, self)
        return self.match.case + weigh(_WITH_HEADING, self)

    @lazy
    def score(self) -> float:
        return total(self.case)


def _are_close(one: float, other: float) -> bool:
    return one != other and max(one, other) < _WIDEST_CHOICE * min(one, other)


def values_have_another_form(claim: Claim) -> float:
    verdict = mostly_has_form(claim.field, claim.sheet.table.texts(claim.column))
    return 0 if verdict or (verdict is None and claim.is_sure) else RULED_OUT


def values_suit_the_sizes(claim: Claim) -> float:
    return 0.5 if claim.in_range else 0


def values_do_not_suit_the_sizes(claim: Claim) -> float:
    """Loads in a misprinted unit fit nothing, and must reach the checks as they are."""
    if claim.in_range is not False:
        return 0
    is_printed_so = claim.match is not None and not claim.sheet.table.stray
    return -0.5 if is_printed_so and (claim.is_sure or claim.field.is_force) else RULED_OUT


def a_count_is_no_mass(claim: Claim) -> float:
    """Ball rows stand beside the mass, and one heading is easily read as spanning both."""
    if claim.field.unit != "kg" or claim.heading.field or not holds_counts(claim.cells, claim.sheet.sizes):
        return 0
    # The smallest parts do weigh a few grams.
    return 0 if claim.in_range and printed_unit(claim.heading, claim.field) else RULED_OUT


def ball_rows_are_not_counted(claim: Claim) -> float:
    """A heading that spans the mass as well says "rows" of both columns."""
    if claim.field.name != "ball_rows" or "mass" not in claim.heading.concepts:
        return 0
    return 0 if holds_counts(claim.cells, claim.sheet.sizes) else RULED_OUT


def unknown_words_qualify_the_symbol(claim: Claim) -> float:
    """Among known words an unknown one names some detail. In an unknown language it says nothing."""
    if claim.match is None or not claim.match.hedged:
        return 0
    is_rating = claim.field.is_load and claim.in_range is not False
    return -0.25 if is_rating or (claim.in_range and not claim.sheet.is_in_a_known_language) else RULED_OUT


def heading_names_another_field(claim: Claim) -> float:
    if claim.match is None or claim.is_sure:
        return 0
    named = any(match.sure for match in matches(claim.heading, claim.sheet.kind))
    return -0.8 * claim.match.score if named else 0


def symbol_means_something_else_here(claim: Claim) -> float:
    """`D` is a bushing's outer diameter, but in a block that has a width it is some other distance."""
    sheet, other = claim.sheet, claim.field.unless
    if other is None or claim.is_worded or sheet.shows_a_flange:
        return 0
    named = ((at, match) for at in sheet.columns for match in matches(sheet.table.headings[at], sheet.kind))
    rivals = (Claim(sheet, at, match.field, match) for at, match in named if match.field.name == other)
    return RULED_OUT if any(rival.score > 0 for rival in rivals) else 0


def belongs_to_one_of_several_flanges(claim: Claim) -> float:
    """Where round, square and oval flanges share a row, `W` is the width of the oval one alone."""
    sheet = claim.sheet
    if claim.field.name != "width_mm" or claim.is_worded or not sheet.shows_a_flange:
        return 0
    return RULED_OUT if len(sheet.columns) < len(sheet.table.headings) - 1 else 0


def a_plainer_symbol_heads_another_column(claim: Claim) -> float:
    """`D1` is the nut's diameter only in a table that has no `D`, however that one is qualified."""
    plainest, table = claim.field.symbols[:1], claim.sheet.table
    is_own_dimension = not (claim.field.is_force or claim.field.of)
    has_lesser_symbol = not claim.is_worded and bool(plainest) and plainest[0] not in claim.heading.symbols
    if not (is_own_dimension and has_lesser_symbol):
        return 0
    others = (at for at in claim.sheet.columns if table.headings[at].symbols[:1] == plainest and at in table.own)
    unclaimed = (
        at for at in others if not (table.headings[at].concepts or matches(table.headings[at], claim.sheet.kind))
    )
    return RULED_OUT if any(Claim(claim.sheet, at, claim.field, None).in_range for at in unclaimed) else 0


def no_bearing_has_such_a_bore(claim: Claim) -> float:
    """A support's bearing has a bore of whole millimetres, unlike the bolt holes that share its symbol."""
    is_metric_bore = claim.field.name == "bore_mm" and claim.factor in {None, 1}
    if claim.sheet.kind.name != SUPPORTS or not is_metric_bore or claim.is_worded:
        return 0
    return RULED_OUT if _mostly([value % 1 > 0 for text in claim.cells if (value := least_value(text))]) else 0


def is_the_pitch_of_several_starts(claim: Claim) -> float:
    """Then the lead is a multiple of it: in a column of its own, or left to the model code."""
    if claim.field.name != "lead_mm" or claim.heading.own.concepts.isdisjoint({"per_thread", "pitch"}):
        return 0
    table, pitches = claim.sheet.table, list(map(least_value, claim.cells))
    for column in claim.sheet.columns:
        said, values = table.headings[column].own.concepts, map(least_value, table.figures(column))
        pairs = [(value, pitch) for value, pitch in zip(values, pitches, strict=True) if value and pitch]
        if "starts" in said:
            starts = [value for value, _ in pairs]
        else:
            starts = [round(value / pitch, 2) for value, pitch in pairs] if said & {"lead", "pitch"} else []
        if max(starts, default=1) > 1 and _mostly([count in _USUAL_STARTS for count in starts]):
            return RULED_OUT
    return 0


def stands_with_another_model(claim: Claim) -> float:
    return -0.4 * claim.match.score if claim.match and claim.column not in claim.sheet.own else 0


def stands_on_the_facing_page(claim: Claim) -> float:
    own_columns = claim.sheet.table.own_columns
    return -0.3 * claim.match.score if claim.match and own_columns and claim.column >= own_columns else 0


def the_own_page_has_ratings(claim: Claim) -> float:
    """Those on the facing page are then another part's, such as the bearing of a rotary nut."""
    table = claim.sheet.table
    return RULED_OUT if claim.field.name in RATINGS and table.has_own_ratings and claim.column not in table.own else 0


def is_the_largest_of_its_symbol(claim: Claim) -> float:
    """Where a subscript was lost, `L` and `L1` read alike."""
    if not claim.field.largest:
        return 0
    table = claim.sheet.table
    twins = [at for at in claim.sheet.columns if table.headings[at].text == claim.heading.text]
    return 0.2 if twins[1:] and claim.column == max(twins, key=table.typical) else 0


def is_the_larger_of_two_offered(claim: Claim) -> float:
    """Room that is left for the larger of two bodies suits either."""
    other = claim.alternative
    table = claim.sheet.table
    return 0.2 if other is not None and table.typical(claim.column) > table.typical(other) else 0


def equals_the_size_in_the_code(claim: Claim) -> float:
    return 1 if _mostly(claim.agreements_with_code(claim.column)) else 0


def _mostly(verdicts: list[bool]) -> bool:
    return sum(verdicts) > _MOST * len(verdicts)


def another_column_agrees_better_with_the_code(claim: Claim) -> float:
    """In a series of long leads, only a row or two tell the diameter from the lead."""
    if claim.field.name not in _CODED or (claim.match and not claim.sheet.table.stray):
        return 0
    own = claim.agreements_with_code(claim.column)
    others = map(claim.agreements_with_code, claim.sheet.columns)
    return RULED_OUT if any(all(other) and sum(other) > sum(own) for other in others) and not all(own) else 0


def another_column_holds_the_coded_bore(claim: Claim) -> float:
    """Loose headings may be those of a list of parts that stands above the table."""
    sheet = claim.sheet
    if claim.field.name != "bore_mm" or not sheet.table.stray or not all(sheet.sizes):
        return 0
    coded = [at for at in sheet.columns if list(map(least_value, sheet.table.figures(at))) == sheet.sizes]
    return RULED_OUT if coded and claim.column not in coded else 0


def holds_standard_balls(claim: Claim) -> float:
    texts = claim.sheet.table.texts(claim.column) if claim.field.name == "ball_diameter_mm" else ()
    return 1 if 2 * sum(least_value(text) in _INCH_BALLS for text in texts) > len(texts) else 0


def holds_turns_times_rows(claim: Claim) -> float:
    texts = claim.sheet.table.texts(claim.column) if claim.field.name == "circuits" else ()
    turns = [codes.turns_of(found) for text in texts if shape(text) == "product" and (found := codes.circuits(text))]
    return 1 if sum(count <= 12 for count in turns) > _MOST * len(texts) else 0


def has_its_letter_under_its_part(claim: Claim) -> float:
    """Under "Rail dimensions", `W` with any subscript is the rail's width. Small subscripts are often misread."""
    return 0.75 if _has_its_letter(claim.heading, claim.field) and claim.in_range else 0


def _has_its_letter(heading: Heading, field: FieldSpec) -> bool:
    if field.letter is None or heading.own.is_worded or len(heading.own.symbols) != 1:
        return False
    return heading.own.symbols[0].startswith(field.letter) and not field.concepts.isdisjoint(heading.group.concepts)


def its_unit_names_it(claim: Claim) -> float:
    """Of a screw's fields, only the shaft's mass is in kg/m. A heading may have lost all but its unit."""
    return 0.75 if _is_only_its_unit(claim.heading, claim.field) and claim.in_range else 0


def _is_only_its_unit(heading: Heading, field: FieldSpec) -> bool:
    is_bare = not (heading.own.is_worded or heading.own.symbols or heading.concepts - field.concepts)
    return is_bare and field.unit in _UNITS_OF_ONE_FIELD and printed_unit(heading, field) in heading.own.units


def is_the_remaining_moment(claim: Claim) -> float:
    return 1 if claim.sheet.moments.get(claim.column) == claim.field.name else 0


def is_about_another_axis(claim: Claim) -> float:
    known = claim.sheet.moments.get(claim.column, claim.field.name)
    return 0 if known == claim.field.name or claim.heading.field else RULED_OUT


def is_a_force(claim: Claim) -> float:
    """A unit of force over a column, or the word "load", where nothing says which."""
    is_named = printed_unit(claim.heading, claim.field) or "load" in claim.heading.concepts
    if claim.field.is_load:
        return 0.5 if is_named and not claim.sheet.table.stray else 0
    return 0.5 if claim.field.is_force and printed_unit(claim.heading, claim.field) else 0


def a_stray_heading_names_it(claim: Claim) -> float:
    if claim.field.name not in claim.sheet.named_loosely or not claim.field.is_load:
        return 0
    # A screw's code gives its size, which leaves few columns in range. Other kinds need the unit's place too.
    is_placed = claim.sheet.kind.name == SCREWS or claim.heading.is_force
    return 0.5 + 0.5 * claim.heading.is_force if claim.in_range and is_placed else 0


def grows_as_a_load_does(claim: Claim) -> float:
    """Ratings go with the square of the size or so, and dimensions with the size itself."""
    rows = zip(claim.sheet.sizes, map(possible_values, claim.cells), strict=True) if claim.field.is_load else ()
    points = [(log(size), log(values[0])) for size, values in rows if size and values and values[0]]
    pairs = combinations(points[:: len(points) // 20 + 1], 2)
    slopes = [(a[1] - b[1]) / (a[0] - b[0]) for a, b in pairs if abs(a[0] - b[0]) > log(1.45)]
    if len(slopes) < 3:
        return 0
    return 0.5 if median(slopes) > _SLOWEST_LOAD else -0.4


def is_a_typical_load(claim: Claim) -> float:
    """A rating's range is wide, and real ones gather in its middle."""
    return 0 if claim.oddness is None or not claim.field.is_load else max(0, 0.75 - 1.5 * claim.oddness)


def nothing_but_its_range_speaks_for_it(claim: Claim) -> float:
    """Many dimensions share a range, so a range alone names none."""
    return 0 if any(piece(claim) for piece in _TELLING) else RULED_OUT


_TELLING = (
    equals_the_size_in_the_code,
    holds_standard_balls,
    holds_turns_times_rows,
    has_its_letter_under_its_part,
    its_unit_names_it,
    is_the_remaining_moment,
    is_a_force,
    a_stray_heading_names_it,
)
_RANGE = (values_have_another_form, the_own_page_has_ratings, values_do_not_suit_the_sizes)
_WITH_HEADING = (
    *_RANGE,
    a_count_is_no_mass,
    is_about_another_axis,
    ball_rows_are_not_counted,
    unknown_words_qualify_the_symbol,
    values_suit_the_sizes,
    heading_names_another_field,
    a_plainer_symbol_heads_another_column,
    symbol_means_something_else_here,
    belongs_to_one_of_several_flanges,
    no_bearing_has_such_a_bore,
    is_the_pitch_of_several_starts,
    stands_with_another_model,
    stands_on_the_facing_page,
    is_the_largest_of_its_symbol,
    is_the_larger_of_two_offered,
    another_column_holds_the_coded_bore,
    another_column_agrees_better_with_the_code,
)
_WITHOUT_HEADING = (
    values_have_another_form,
    nothing_but_its_range_speaks_for_it,
    *_RANGE[1:],
    *_TELLING,
    another_column_agrees_better_with_the_code,
    grows_as_a_load_does,
    is_a_typical_load,
)
# The fields that values can identify.
_BY_VALUES = ("shaft_diameter_mm", "lead_mm", "ball_diameter_mm", "circuits", DYNAMIC, STATIC, "rigidity_n_per_um")


def claims(sheet: ColumnSet) -> Iterator[Claim]:
    """Every pairing of a column with a field that the evidence does not rule out."""
    for column in sheet.columns:
        heading = sheet.table.headings[column]
        named = possible_matches(heading, sheet.kind)
        found = [Claim(sheet, column, match.field, match) for match in named]
        found += [Claim(sheet, column, field, None) for field in _unnamed_fields(sheet, column, named)]
        yield from (claim for claim in found if claim.score > 0)


def _unnamed_fields(sheet: ColumnSet, column: int, named: Sequence[Match]) -> Iterator[FieldSpec]:
    """The fields that a heading neither names nor contradicts."""
    heading, kind = sheet.table.headings[column], sheet.kind
    if column in sheet.moments:
        yield kind.fields[sheet.moments[column]]
    if not named:
        fields = kind.fields.values()
        yield from (field for field in fields if _has_its_letter(heading, field) or _is_only_its_unit(heading, field))
    if sheet.table.stray and heading.symbols and not (heading.own.concepts - _SILENT or heading.own.units):
        # Among loose headings a lone symbol may be a drawing's label, and the model code is the better witness.
        unnamed = _CODED.keys() - {match.field.name for match in named}
        yield from (field for name, field in kind.fields.items() if name in unnamed)
    if heading.field or heading.own.concepts - _SILENT or not kind.static_over_dynamic:
        return
    if any(match.sure for match in named):
        # OCR drops the 0 of C0a, which leaves two columns called Ca.
        is_twin = named[0].field.name == DYNAMIC and "dynamic" not in heading.concepts
        yield from [kind.fields[STATIC]] if is_twin else []
        return
    for name in _BY_VALUES:
        field = kind.fields.get(name)
        if field and all(match.field is not field for match in named) and _admits(heading, field):
            yield field


def _admits(heading: Heading, field: FieldSpec) -> bool:
    if field.excluded & heading.concepts or states_another_life(heading):
        return False
    if heading.own.units:
        return not FACTORS.get(field.unit, {}).keys().isdisjoint(set(heading.own.units) - {"kg"})
    return not heading.own.symbols
