"""How well a label suits a column of a rebuilt table, by the column's form and its values for the rows' sizes."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from math import inf
from statistics import median
from typing import cast

from ballscrew.extract.matching.heading_evidence import Match, matches, printed_unit
from ballscrew.extract.matching.ranges import holds_counts, mostly_has_form, rows_are_usual, unit_factor
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import least_value
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.specs import RATINGS, FieldSpec
from ballscrew.extract.streams.pooled import Pooled, holds
from ballscrew.extract.streams.rating_columns import Column, RatingPair, are_of_a_stack, growth_of, steps_between
from ballscrew.extract.streams.tokens import Form, form_of
from ballscrew.extract.structure.headers import Heading
from ballscrew.quick import lazy

PINNED, FIRM, LOOSE, DOUBTED, UNLIKELY, NEVER = 2.5, 1.5, 0.5, -0.75, -2.0, -inf
_OVER_A_THREAD, _NAMED = -0.25, 0.3
_THREAD_SYMBOLS = {("Q",), ("S",), ("M",)}
# The rail of a size 25 guide is 23 mm wide.
_UNDERSIZE = 0.13
# A root diameter is further under the size than this.
_UNDERSIZE_SHAFT = 0.07
_SIZE_FIELDS = frozenset({"bore_mm", "rail_width_mm", "shaft_diameter_mm", "nominal_diameter_mm", "size_mm"})
# As powers of the size. A dimension goes with 1.
_SLOWEST_MASS, _SLOWEST_MOMENT = 1.25, 2.0
# A range this narrow suits few columns. Most lengths and widths would suit several.
_TELLING_SPREAD = 1.8


class Judge:
    def __init__(
        self, pooled: Pooled, load_unit: str | None, labels: Sequence[Heading], pair: RatingPair | None
    ) -> None:
        """`pair` has the ratings, if they are settled."""
        self.pooled, self.load_unit, self.labels, self._pair = pooled, load_unit, labels, pair
        self.kind, self.columns, self.sizes = pooled.kind, pooled.columns, pooled.sizes
        self.leads = [size.lead if size else None for size in pooled.screws]
        self._fits: dict[tuple[Heading, int], float] = {}
        self._meanings: dict[Heading, list[Match]] = {}
        self._stacks: dict[int, bool | None] = {}
        self._found: dict[str, int] = {}

    @property
    def count_found(self) -> int:
        """Fits hold as long as this does."""
        return len(self._found)

    def note(self, label: Heading, column: int) -> None:
        """A label is settled, so no other column is its field's, and others can be measured against it."""
        fits = [(self._fit_as(match, label, column), match.field) for match in self.meanings(label)]
        fit, field = max(fits, key=lambda each: each[0], default=(0, None))
        if field and fit >= LOOSE and field.name not in self._found:
            self._found[field.name] = column
            self._fits = {key: fit for key, fit in self._fits.items() if not self.meanings(key[0])}

    @lazy
    def _letters(self) -> set[tuple[FieldSpec, str]]:
        """The fields that a symbol without a digit names, each with that symbol's letter."""
        plain = [label for label in self.labels if label.symbols and label.symbols[0].isalpha()]
        return {(match.field, label.symbols[0][0]) for label in plain for match in matches(label, self.kind)}

    def meanings(self, label: Heading) -> list[Match]:
        """Once the ratings are found, their symbols are those of dimensions."""
        if (known := self._meanings.get(label)) is None:
            found = (each for each in matches(label, self.kind) if not (self._pair and each.field.name in RATINGS))
            known = self._meanings[label] = [
                each for each in found if label.own.is_worded or self._may_mean(label, each)
            ]
        return known

    def _may_mean(self, label: Heading, match: Match) -> bool:
        """W is a block's width, but on a plain bushing that of a groove. Where there is an L, L1 is not the length."""
        has_another_meaning = any(other.unless == match.field.name for other in self.kind.fields.values())
        symbol = next(iter(label.symbols), "")
        is_secondary = symbol[1:] == "1" and (match.field, symbol[0]) in self._letters
        return not (has_another_meaning or is_secondary)

    @lazy
    def forms(self) -> list[Form]:
        """What most of each column's cells are. A column of nothing but dashes could be any."""
        seen = (Counter(form_of(text) for text in column if text) for column in self.columns)
        return [max(each, key=lambda form: (form is not Form.DASH, each[form]), default=Form.DASH) for each in seen]

    @lazy
    def sized(self) -> set[int]:
        """The columns that repeat the size in the codes, or failing any, that measure a little under it."""
        places = range(len(self.columns))
        undersize = _UNDERSIZE_SHAFT if self.kind.has_coded_columns else _UNDERSIZE
        exact = {at for at in places if holds(self.columns[at], self.sizes)}
        return exact or {at for at in places if holds(self.columns[at], self.sizes, undersize)}

    def bears_out(self, label: Heading, column: int, fields: Collection[FieldSpec] = ()) -> bool:
        """Whether the column's values suit a field that the label names, and that is one of these if any are given."""
        found = (match for match in self.meanings(label) if not fields or match.field in fields)
        return self.forms[column] is not Form.DASH and any(self._fit_as(each, label, column) >= LOOSE for each in found)

    def may_be_stacked(self, label: Heading, first: int) -> bool:
        """Only where the ratings are, and rising or falling with them. A size is the same for all its models."""
        if not self._pair or self._pair.span == 1:
            return False
        if first not in self._stacks:
            self._stacks[first] = self.pooled.is_stack(first) and self._differ_as_a_stack(first, self._pair)
        found, verdict = self.meanings(label), self._stacks[first]
        return not found if verdict is None else verdict and not (found and found[0].field.merged)

    def _differ_as_a_stack(self, first: int, pair: RatingPair) -> bool | None:
        """None where dashes hide it."""
        own = self.columns[first : first + pair.span]
        if len(forms := set(self.forms[first : first + pair.span])) == 1 and Form.NUMBER not in forms:
            return len(set(own)) > 1
        if not are_of_a_stack(own):
            return None if Form.DASH in forms else False
        direction = median(steps_between(*self.columns[pair.dynamic : pair.dynamic + 2]) or [0])
        return direction * median(steps_between(*own[:2])) > 0

    def fit(self, label: Heading, column: int) -> float:
        if (fit := self._fits.get((label, column))) is None:
            fit = self._fits[label, column] = self._fit(label, column)
        return fit

    def _fit(self, label: Heading, column: int) -> float:
        form = self.forms[column]
        if self._pair and label.is_force and not label.own.symbols:
            return (
                LOOSE
                if column in {self._pair.dynamic, self._pair.static}
                else DOUBTED
                if self.meanings(label)
                else NEVER
            )
        if form is Form.ENTRY and label.symbols[-1:] in _THREAD_SYMBOLS:
            return 2 * LOOSE
        if form is Form.TOLERANCE:
            return LOOSE if "tolerance" in label.own.concepts else NEVER
        if form is Form.DASH:
            return 0
        # A symbol whose field has another column means something else.
        found = [
            each for each in self.meanings(label) if each.sure or self._found.get(each.field.name, column) == column
        ]
        found = [each for each in found if each.sure] or found
        if found:
            first, *others = (self._fit_as(match, label, column) for match in found)
            return max([first, *(min(fit, FIRM) for fit in others)])
        if label.is_force and not label.own.is_worded and form is Form.NUMBER:
            ratings = (field for name, field in self.kind.fields.items() if name in RATINGS)
            return LOOSE * any(self._is_borne_out(field, label, column) for field in ratings)
        if label.own.concepts & {"oil", "bearing", "thread"}:
            return LOOSE * 2 if form is not Form.NUMBER else 0 if label.own.symbols else DOUBTED
        if len(label.own.symbols) > 1 and not label.own.is_worded:
            return FIRM if form in {Form.PRODUCT, Form.ENTRY} else UNLIKELY * ("×" in label.text) + DOUBTED
        if form is Form.NUMBER:
            return 0
        # A lone symbol may head a thread, and words a code.
        return (
            NEVER
            if label.own.units
            else 0
            if label.own.is_worded
            else _OVER_A_THREAD
            if form is Form.ENTRY
            else UNLIKELY
        )

    def _fit_as(self, match: Match, label: Heading, column: int) -> float:
        field = match.field
        verdict = mostly_has_form(field, tuple(filter(None, self.columns[column])))
        if match.sure and (verdict is False or self._found.get(field.name, column) != column):
            return NEVER
        # No misprinted unit would explain it.
        if field.unit == "kg" and self._grows_slower(column, _SLOWEST_MASS):
            return NEVER if match.sure else DOUBTED
        verdict = verdict and self._is_borne_out(field, label, column)
        if verdict is False:
            return UNLIKELY if match.sure or field.name in _SIZE_FIELDS else DOUBTED
        if verdict and self._is_stated(field):
            return PINNED
        return FIRM if verdict and self._is_telling(field, column) else LOOSE if verdict else _NAMED * match.sure

    @lazy
    def _count_columns(self) -> int:
        """How many could be counts. A flange's thickness is a small whole number too."""
        return sum(holds_counts(column, self.sizes) for column in self.columns)

    def _is_telling(self, field: FieldSpec, column: int) -> bool:
        """A bolt's hole is as large as a ball, but no fraction of an inch."""
        if field.name == "ball_diameter_mm":
            return any(least_value(text) in codes.INCH_BALLS for text in self.columns[column])
        if field.name == "ball_rows":
            return self._count_columns == 1
        spread = field.ratio[1] / field.ratio[0] if field.ratio and not field.of else inf
        is_distinct = field.name in RATINGS | {"circuits", "packed_size", "bearing"}
        return is_distinct or field.unit == "kg" or spread < _TELLING_SPREAD * field.power

    def _grows_slower(self, column: int, power: float) -> bool:
        growth = growth_of(self.columns[column], self.sizes)
        return growth is not None and growth < power

    def _is_stated(self, field: FieldSpec) -> bool:
        """A screw's code is believed even where no column bears it out, as that column may be lost."""
        if field.name in _SIZE_FIELDS:
            return bool(self.sized) or any(self.leads)
        return field.name == "lead_mm" and any(self.leads)

    def _is_borne_out(self, field: FieldSpec, label: Heading, column: int) -> bool | None:
        cells = self.columns[column]
        if self._found.get(field.name, column) != column:
            return False
        if self._is_stated(field):
            return self._holds_what_the_codes_state(field, column)
        if field.name == "packed_size":
            return all(size.is_common for text in cells[:3] if (size := codes.packed_size(text))) or None
        if field.name == "circuits":
            return self.forms[column] is Form.PRODUCT or (None if holds_counts(cells, self.sizes) else False)
        if field.name in {"ball_rows", "circuit_rows"}:
            return holds_counts(cells, self.sizes)
        if field.unit == "N·m":
            return False if self._grows_slower(column, _SLOWEST_MOMENT) else None
        if field.name == "bearing":
            return (self.forms[column] in {Form.CODE, Form.ENTRY} and not cells[0].startswith("M")) or None
        factor = unit_factor(self._with_unit(label, field), field)
        if field.of and field.of not in self._found:
            return None if self._is_possible(field, cells) else False
        base = self.columns[self._found[field.of]] if field.of else ()
        references = list(map(least_value, base)) if field.of else self.sizes
        return rows_are_usual(field, cells, references, factor) if factor and references else None

    def _is_possible(self, field: FieldSpec, cells: Column) -> bool:
        """For any value that the field which it is measured against could have."""
        low, high, base = 1.0, 1.0, cast("FieldSpec | None", field)
        while base and base.ratio:
            low, high, base = low * base.ratio[0], high * base.ratio[1], self.kind.fields.get(base.of or "")
        shares = [
            value / size for text, size in zip(cells, self.sizes, strict=True) if size and (value := least_value(text))
        ]
        return not shares or low <= median(shares) <= high

    def _holds_what_the_codes_state(self, field: FieldSpec, column: int) -> bool:
        if field.name in {"lead_mm", self.kind.size}:
            return holds(self.columns[column], self.leads if field.name == "lead_mm" else self.sizes)
        return column in self.sized

    def _with_unit(self, label: Heading, field: FieldSpec) -> Heading:
        """A force's unit may have a label of its own."""
        if not field.is_force or printed_unit(label, field):
            return label
        printed = (unit for other in self.labels for unit in other.own.units if unit in FACTORS[field.unit])
        likely = "kgf/µm" if self.load_unit == "kgf" else field.unit
        return replace(label, unit=self.load_unit if field.is_load else next(printed, likely))
