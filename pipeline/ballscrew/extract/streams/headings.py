"""Finds the column of each label, for all of a layout's tables at once."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ballscrew.extract.matching.heading_evidence import matches
from ballscrew.extract.parse.units import FACTORS
from ballscrew.extract.specs import RATINGS, STATIC, KindSpec
from ballscrew.extract.streams.label_fit import FIRM, Judge
from ballscrew.extract.streams.label_order import Span
from ballscrew.extract.streams.labels import first_heading, is_model_label, last_heading
from ballscrew.extract.streams.page_labels import PageLabels
from ballscrew.extract.streams.pooled import Pooled
from ballscrew.extract.streams.rating_columns import RatingPair
from ballscrew.extract.streams.rating_labels import RatingLabels, units_of
from ballscrew.extract.streams.rating_search import may_be_ratings, settled_ratings
from ballscrew.extract.structure.headers import Heading

# A C that stands further than this from C0 is a dimension's, and lends the rating only its name.
_BESIDE = 3
_RAIL_WORDS = frozenset({"width", "height", "pitch", "lead"})


@dataclass(frozen=True)
class Page:
    labels: tuple[Heading, ...]
    columns: range


@dataclass
class Placed:
    headings: dict[Span, Heading] = field(default_factory=dict)
    is_rated_by_physics: bool = False
    is_whole: bool = False
    """Every column has a label, and every label a column."""
    is_told: bool = True
    """False for stacked models whose ratings were not found, as no other column can then be trusted."""
    is_faced: bool = True
    """False if nothing on the facing page suits the sizes of these models."""


def find_headings(pooled: Pooled, pages: tuple[Page, ...]) -> Placed:
    """The models first, then the ratings by physics, then each page's other labels by their order."""
    placed, kind, anchor = Placed(), pooled.kind, pooled.stream.anchor
    labels = [_tidied(page, kind, anchor) for page in pages]
    everything = [label for own in labels for label in own]
    if anchor is not None:
        named = [label for label in reversed(labels[0]) if is_model_label(label)]
        named.sort(key=lambda label: "model" not in label.own.concepts)
        placed.headings[anchor, anchor + 1] = next(iter(named), Heading())
    if pooled.packed is not None and (sized := [label for label in labels[0] if label.own.concepts == {"size"}]):
        placed.headings[pooled.packed, pooled.packed + 1] = sized[0]
    # A facing page may rate another part, such as a bearing round the nut.
    spoken = [RatingLabels(own, kind) for own in labels]
    rated = next((at for at, said in enumerate(spoken) if said.name_a_pair), 0)
    said = spoken[rated]
    pair = settled_ratings(pooled, said, everything, pages[rated].columns, pages[0].columns)
    judge = Judge(pooled, min(said.units) if len(said.units) == 1 else None, everything, pair)
    searches = [PageLabels(own, page.columns, judge, placed.headings) for own, page in zip(labels, pages, strict=True)]
    if pair:
        _settle_ratings(placed, searches[rated], said, pair)
    # Until the ratings are found, nothing shows whether stacked models have a column each.
    placed.is_told = pair is not None or pooled.height == 1 or not (said.name_a_pair or kind.needs_ratings)
    for search in searches if placed.is_told else ():
        search.place()
    if not pair:
        _drop_unlikely_ratings(placed, pooled, said)
    if kind.has_coded_columns and said.units and not pair and not _ratings_among(placed, kind):
        # Labels that missed the ratings may as well have missed their own columns.
        doubtful = [span for span, label in placed.headings.items() if judge.fit(label, span[0]) < FIRM]
        placed.headings = {
            span: each
            for span, each in placed.headings.items()
            if span not in doubtful or span[0] in (anchor, pooled.packed)
        }
    placed.is_rated_by_physics = pair is not None
    labelled = [span for span, label in placed.headings.items() if label]
    placed.is_whole = len(labelled) == len(everything) and sum(end - start for start, end in labelled) == len(
        pooled.columns
    )
    overleaf = [(label, span[0]) for span, label in placed.headings.items() if span[0] in pages[-1].columns]
    placed.is_faced = (
        len(pages) < 2 or (rated == 1 and pair is not None) or any(judge.bears_out(*each) for each in overleaf)
    )
    return placed


def _settle_ratings(placed: Placed, search: PageLabels, said: RatingLabels, pair: RatingPair) -> None:
    for name, first in ((said.dynamic, pair.dynamic), (STATIC, pair.static)):
        span, label = (first, first + pair.span), said.places[name]
        placed.headings[span] = said.heading(name, pair.unit)
        if abs(label - said.places[STATIC]) <= _BESIDE or said.labels[label].own.is_worded:
            search.settled[label] = span


def _ratings_among(placed: Placed, kind: KindSpec) -> dict[str, Span]:
    return {
        match.field.name: span
        for span, label in placed.headings.items()
        for match in matches(label, kind)[:1]
        if match.field.name in RATINGS and (match.sure or len(label.text) > 1 or label.unit)
    }


def _drop_unlikely_ratings(placed: Placed, pooled: Pooled, said: RatingLabels) -> None:
    """Labels that name two ratings must have found two columns whose ratio is possible, or neither is trusted."""
    named = _ratings_among(placed, pooled.kind)
    if said.name_a_pair and named:
        dynamic, static = (named.get(name, (-9,))[0] for name in (said.dynamic, STATIC))
        is_pair = min(dynamic, static) >= 0 and may_be_ratings(pooled, dynamic, static)
        for span in () if is_pair else named.values():
            del placed.headings[span]


def _tidied(page: Page, kind: KindSpec, anchor: int | None) -> list[Heading]:
    labels = page.labels[: last_heading(page.labels)]
    own = labels[first_heading(labels, opens_with_models=anchor == page.columns[0]) :]
    # Labels that are in no order at all may have a rating's before the model's.
    labels = own if RatingLabels(own, kind).name_a_pair or not RatingLabels(labels, kind).name_a_pair else labels
    return [
        _with_its_unit(_with_words(label, labels, kind), labels, kind) for label in _under_their_group(labels, kind)
    ]


def _with_its_unit(label: Heading, labels: Sequence[Heading], kind: KindSpec) -> Heading:
    """A moment's or a mass's unit may stand in its group's label, or in one of its own. A moment needs one."""
    field = next((match.field for match in matches(label, kind) if match.field.unit in {"N·m", "kg"}), None)
    if field is None or label.own.units or label.unit:
        return label
    units = {unit for other in labels for unit in units_of(other) if unit in FACTORS[field.unit]}
    return replace(label, unit=min(units)) if len(units) == 1 else Heading(("?",)) if label.symbols else label


def _under_their_group(labels: Sequence[Heading], kind: KindSpec) -> list[Heading]:
    """A page whose only dimensions are the rail's says whose its width and its height are."""
    groups = [label for label in labels if "size" in label.own.concepts and not label.own.symbols]
    if not groups or not all("rail" in label.own.concepts for label in groups):
        return list(labels)
    symbols = {each.qualified[0] for each in kind.fields.values() if each.qualified}
    is_its = (label.own.concepts & _RAIL_WORDS or symbols & {*label.symbols} for label in labels)
    return [
        replace(label, groups=(groups[0].text,)) if own else label for label, own in zip(labels, is_its, strict=True)
    ]


def _with_words(label: Heading, labels: Sequence[Heading], kind: KindSpec) -> Heading:
    """A bare unit takes the words of the one label that names something in that unit."""
    units = units_of(label)
    if not units or label.own.is_worded or (label.own.symbols and label.own.units):
        return label
    unit = f"({label.text.strip('()[]')})"
    if "mm" in units:
        return Heading()
    if (bare := Heading((unit,))).is_force:
        return bare
    joined = [Heading((*other.parts, unit)) for other in labels if not (other.own.units or other.own.symbols)]
    named = {match.field: each for each in reversed(joined) for match in matches(each, kind) if match.field.is_number}
    return next(iter(named.values())) if len(named) == 1 else bare
