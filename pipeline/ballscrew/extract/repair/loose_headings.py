"""Finds the columns of labels that came in no sure order, by what the columns' values bear out."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.matching.heading_evidence import Match, matches, printed_unit
from ballscrew.extract.matching.ranges import LOAD_FACTOR, Known, Texts, is_usual, mostly_has_form, typical_size
from ballscrew.extract.matching.sizes import Sizes, code_size, credible
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.cells import is_code, least_value, shape
from ballscrew.extract.parse.units import FACTORS, FORCE_UNITS
from ballscrew.extract.repair.label_order import DOUBTED, FIRM, LOOSE, NEVER, clear_pairs
from ballscrew.extract.repair.placed_by_physics import place_by_physics
from ballscrew.extract.repair.shifted_headings import coded_sizes
from ballscrew.extract.result import Note
from ballscrew.extract.specs import (
    BUSHINGS,
    DYNAMIC,
    GUIDES,
    RATINGS,
    STATIC,
    FieldSpec,
    KindSpec,
    trade_kind,
)
from ballscrew.extract.structure.headers import Heading, words_of
from ballscrew.extract.structure.table import HeadedTable, Section, entries

_MODEL_LABELS = ({"model"}, {"series"}, {"model", "series"}, {"model", "size"})
_FEWEST_IN_A_LINE = 3
_REBUILT = Note("rows_rebuilt", "info", "The table's cells came apart, and its rows were rebuilt from their order.")


def lay_out_rebuilt(section: Section, kind: KindSpec, sidecar: Sidecar, known: Known) -> HeadedTable:
    """Each label over the column that it clearly belongs to. Unless all find one, all are also kept as strays."""
    lines = [entries(row) for row in section.body]
    bare = HeadedTable(section.index, [Heading()] * len(lines[0]), lines)
    cells = [cell for tier in section.tiers for cell in tier]
    labels = sidecar.applied_to([Heading((cell.text,)) for cell in cells])
    # The model's label is set apart, as it spans all heading rows and so stands in none of their sequences.
    naming = [at for at, label in enumerate(labels) if _names_models(label)]
    model = min(naming, key=lambda at: "model" not in labels[at].own.concepts, default=None)
    anchor = section.anchor if model is not None else None
    if model is not None and anchor is not None:
        bare.headings[anchor] = labels[model]
    sizes = _sizes_for_physics(bare, section.anchor, labels, kind)
    if section.anchor is not None and sizes and (placed := place_by_physics(bare, section.anchor, sizes, labels, kind)):
        return replace(placed, notes=(_REBUILT,))
    slots = [at for at, heading in enumerate(bare.headings) if not heading]
    ordered = [at for at in range(_first_label(labels, model, anchor), len(labels)) if at != model or anchor is None]
    judge = _Judge.of(bare, section.anchor, labels, kind, known)
    columns = [tuple(filter(None, bare.figures(at))) for at in slots]
    fit_of = {at: [judge.fit(labels[at], texts) for texts in columns] for at in ordered}
    if model is not None and anchor == len(slots):
        ordered = _without_upper_tier(ordered, model, labels, fit_of)
    fits = [fit_of[at] for at in ordered]
    headings = list(bare.headings)
    groups = [_may_head_a_group(labels[at], kind) for at in ordered]
    openers = _openers([cells[at].line for at in ordered], groups)
    for label, column in clear_pairs(fits, openers, groups, [labels[at].own.is_worded for at in ordered]):
        headings[slots[column]] = _with_words(labels[ordered[label]], labels, kind)
    is_whole = all(headings) and len(ordered) == len(slots)
    return HeadedTable(section.index, headings, lines, (_REBUILT,), stray=() if is_whole else tuple(labels))


def _sizes_for_physics(table: HeadedTable, anchor: int | None, labels: Sequence[Heading], kind: KindSpec) -> Sizes:
    """Empty for a support, which may print one rating alone, and for a screw whose code and balls pin its columns.

    A column such as `16 x 5R x 3 - 4` gets its heading here.
    """
    if anchor is not None and _may_be_sized_by_code(table.texts(anchor)[0], labels, kind):
        return credible([code_size(kind, text) for text in table.cells(anchor)])
    label = next((each for each in labels if each.own.concepts == {"size"}), None)
    for at in range(len(table.headings)) if "packed_size" in kind.fields else ():
        sizes = [codes.packed_size(text) for text in table.cells(at)]
        if label and all(size and size.ball for size in sizes) and any(size and size.is_common for size in sizes):
            table.headings[at] = label
            return [size.diameter if size else None for size in sizes]
    return []


def _may_be_sized_by_code(model: str, labels: Sequence[Heading], kind: KindSpec) -> bool:
    """A guide prints no size that could bear its code out, and a spline's ratings would pass for either kind's."""
    said = words_of(labels)
    if kind.name == GUIDES:
        return trade_kind(codes.first_model(model)) == GUIDES or {"rail", "block"} <= said
    return kind.name == BUSHINGS and said.isdisjoint({"spline", "torque"})


def _names_models(label: Heading) -> bool:
    said = label.own
    return label.field == "model" or (not said.unknown and said.concepts - {"nut", "screw", "support"} in _MODEL_LABELS)


def _first_label(labels: Sequence[Heading], model: int | None, anchor: int | None) -> int:
    """What stands before the label of a first column of models belongs to a drawing, or to the groups above."""
    if model is not None and anchor == 0:
        return model
    return next((at for at, label in enumerate(labels) if label.own.is_worded), 0)


def _without_upper_tier(
    ordered: list[int], model: int, labels: Sequence[Heading], fits: Mapping[int, list[float]]
) -> list[int]:
    """The label of a last column of models ends a tier. If symbols follow, the words before it head their groups."""
    lower = [at for at in ordered if at > model]
    if len(lower) < _FEWEST_IN_A_LINE or any(labels[at].own.is_worded for at in lower):
        return ordered
    upper = [at for at in ordered if at < model]
    while upper and labels[upper[-1]].own.is_worded and FIRM not in fits[upper[-1]]:
        upper.pop()
    return upper + lower


def _may_head_a_group(label: Heading, kind: KindSpec) -> bool:
    is_plain = label.own.is_worded and not label.own.symbols
    return is_plain and not any(match.sure for match in matches(label, kind))


def _openers(lines: Sequence[int | None], groups: Sequence[bool]) -> set[int]:
    """The first labels, up to one that heads no group, and each that starts a printed line of several."""
    counts = Counter(lines)
    first = range(groups.index(False) + 1 if False in groups else 1)
    return {*first} | {lines.index(line) for line, count in counts.items() if count >= _FEWEST_IN_A_LINE}


def _with_words(label: Heading, labels: Sequence[Heading], kind: KindSpec) -> Heading:
    """A bare unit takes the words of the one label that names something in that unit."""
    is_bare_unit = label.own.units and not (label.own.is_worded or label.own.symbols)
    if not is_bare_unit or label.is_force or "mm" in label.own.units:
        return label
    joined = [Heading((*other.parts, *label.parts)) for other in reversed(labels) if not other.own.units]
    named = {match.field: each for each in joined for match in matches(each, kind) if match.sure}
    return next(iter(named.values())) if len(named) == 1 else label


@dataclass(frozen=True)
class _Judge:
    """How well a label suits a column of one table."""

    kind: KindSpec
    known: Known
    coded_leads: frozenset[float]

    @classmethod
    def of(
        cls, table: HeadedTable, anchor: int | None, labels: Sequence[Heading], kind: KindSpec, known: Known
    ) -> "_Judge":
        known = known or typical_size(coded_sizes(table.lines, kind))
        if len(units := {unit for label in labels for unit in label.own.units} & FORCE_UNITS) == 1:
            known = {**known, LOAD_FACTOR: FACTORS["N"][units.pop()]}
        models = table.texts(anchor) if anchor is not None else ()
        return cls(kind, known, frozenset(size.lead for text in models if (size := codes.size_in(text))))

    def fit(self, label: Heading, texts: Texts) -> float:
        if found := matches(label, self.kind):
            return max(self._fit_as(match, label, texts) for match in found)
        is_numeric = 2 * sum(shape(text) in {"number", "dash"} for text in texts) > len(texts)
        if label.own.units and not is_numeric:
            return NEVER
        if label.is_force and not label.own.is_worded:
            ratings = [self.kind.fields[name] for name in (DYNAMIC, STATIC) if name in self.kind.fields]
            return FIRM if any(is_usual(field, label, texts, self.known) for field in ratings) else 0
        if label.own.concepts & {"oil", "bearing"}:
            return DOUBTED if is_numeric else LOOSE
        return DOUBTED if all(map(is_code, texts)) and not label.own.is_worded else 0

    def _fit_as(self, match: Match, label: Heading, texts: Texts) -> float:
        has_form = mostly_has_form(match.field, texts)
        if has_form is None:
            return 0
        verdict = has_form and self._is_borne_out(match.field, label, texts)
        if verdict is False:
            # A symbol may mean something else, and words cannot.
            return NEVER if match.sure else DOUBTED
        if verdict and self._is_telling(match.field):
            return FIRM
        return LOOSE if verdict or match.sure else 0

    def _is_borne_out(self, field: FieldSpec, label: Heading, texts: Texts) -> bool | None:
        if field.name == "circuits":
            return all(shape(text) == "product" for text in texts) or None
        if field.name == "lead_mm" and self.coded_leads:
            return 2 * sum(least_value(text) in self.coded_leads for text in texts) > len(texts)
        if field.unit == "N/µm" and not printed_unit(label, field):
            label = replace(label, unit="kgf/µm" if self.known.get(LOAD_FACTOR) == FACTORS["N"]["kgf"] else "N/µm")
        return is_usual(field, label, texts, self.known)

    def _is_telling(self, field: FieldSpec) -> bool:
        """Whether values can confirm a label. Most lengths and widths would suit several columns."""
        if field.name == "lead_mm":
            return bool(self.coded_leads)
        spread = field.ratio[1] / field.ratio[0] if field.ratio and not field.of else inf
        return field.name in RATINGS | {"circuits", "ball_diameter_mm"} or spread < 1.8 * field.power
