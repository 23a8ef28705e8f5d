"""Evidence of what a table's products are: from its headings, titles and codes, and from the rest of its file."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.matching.heading_evidence import names_a_rating
from ballscrew.extract.matching.solver import Assignment
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.specs import OTHER, RATINGS, KindSpec, kind_specs, trade_kind
from ballscrew.extract.structure.headers import Heading, words_of
from ballscrew.quick import lazy, record

_ONLY_BALL_SCREWS_HAVE = frozenset({"ball", "circuits", "Da", "Dw"})


@dataclass(frozen=True)
class Clues:
    """What can be seen of a table before its columns have fields."""

    headings: Sequence[Heading]
    models: Sequence[str]
    has_packed_sizes: bool
    context: Context
    sidecar: Sidecar
    rated_kinds: Mapping[str, str] | None = None
    """The kind of each rated product of the file, by model. Given for a table that has no ratings itself."""
    stated_kind: str | None = None

    @lazy
    def said(self) -> set[str]:
        return words_of(self.headings)

    @lazy
    def series(self) -> str | None:
        return commonest(map(codes.series_of, self.models))

    @lazy
    def trade_kind(self) -> str | None:
        return _of_most([trade_kind(model) for model in self.models])

    @lazy
    def has_sized_codes(self) -> bool:
        return 2 * sum(codes.common_size(model) is not None for model in self.models) > len(self.models)

    @lazy
    def is_rated(self) -> bool:
        return any(names_a_rating(self.headings, kind) for kind in kind_specs().values())

    @lazy
    def kind_rated_elsewhere(self) -> str | None:
        if not self.rated_kinds or not {"option", "spline"}.isdisjoint(self.said) or "option" in self.context.topic:
            return None
        kinds = [self.rated_kinds.get(codes.match_key(model)) for model in self.models]
        return commonest(kinds) if 2 * kinds.count(None) <= len(kinds) else None


def commonest(values: Iterable[str | None]) -> str | None:
    return next((value for value, _ in Counter(filter(None, values)).most_common(1)), None)


def _of_most(values: list[str | None]) -> str | None:
    value = commonest(values)
    return value if 2 * values.count(value) > len(values) else None


@record
class KindClaim:
    kind: KindSpec
    clues: Clues
    columns: Assignment | None = None
    """How the table reads as this kind, once that is known."""

    @property
    def name(self) -> str:
        return self.kind.name


KIND = Criteria[KindClaim]()


@KIND.override
def sidecar_lists_the_series(claim: KindClaim) -> bool:
    clues = claim.clues
    if clues.series not in clues.sidecar.kinds.get(claim.name, ()):
        return False
    if claim.name == OTHER or clues.is_rated:
        return True
    # Rails may share their series letters with the blocks that run on them.
    return clues.rated_kinds is not None and clues.series not in map(codes.series_of, clues.rated_kinds)


@KIND.override
def models_are_rated_in_another_table(claim: KindClaim) -> bool:
    return claim.clues.kind_rated_elsewhere == claim.name


@KIND.override
def adds_to_rated_products_by_size(claim: KindClaim) -> bool:
    """As a table of the screws' permissible speeds does, whose codes lack the turns."""
    clues = claim.clues
    if not clues.rated_kinds or not any(concepts <= clues.said for concepts in claim.kind.listed_by_size):
        return False
    return clues.trade_kind in {None, claim.name} and claim.name in clues.rated_kinds.values()


@KIND.override
def words_name_a_sliding_screw_or_a_spline(claim: KindClaim) -> bool:
    """A title about trapezoidal screws may be left over, and they have no balls."""
    said, topic = claim.clues.said, claim.clues.context.topic
    is_sliding = "sliding" in said | topic and said.isdisjoint(_ONLY_BALL_SCREWS_HAVE)
    is_spline = "spline" in said and "lead" not in said
    return claim.name == OTHER and (is_sliding or is_spline)


@KIND.veto
def is_nothing_without_ratings(claim: KindClaim) -> bool:
    """Supports and bushings are often sold by their dimensions alone, under their name. Screws and guides are not."""
    clues = claim.clues
    if clues.rated_kinds is None or claim.name == OTHER:
        return False
    is_named = claim.name in {clues.trade_kind, clues.stated_kind} or _is_called_by_name(claim)
    return claim.kind.needs_ratings or not is_named


def _is_called_by_name(claim: KindClaim) -> bool:
    """In its headings or its own title. "Fixed" alone could be said of anything."""
    context = claim.clues.context
    return bool(claim.kind.names[0] & claim.clues.said.union(context.topic if context.is_fresh else ()))


@KIND.override
def rows_name_the_kind(claim: KindClaim) -> bool:
    """The headings of a list of several kinds say little about any one row."""
    return claim.clues.stated_kind == claim.name


@KIND.veto
def headings_name_what_it_never_has(claim: KindClaim) -> bool:
    return not claim.kind.excluded.isdisjoint(claim.clues.said)


@KIND.weighed
def sidecar_maps_its_fields(claim: KindClaim) -> int:
    return len({heading.field for heading in claim.clues.headings} & claim.kind.fields.keys() - RATINGS)


@KIND.weighed
def headings_name_the_kind(claim: KindClaim) -> int:
    return sum(bool(names & claim.clues.said) for names in claim.kind.names)


@KIND.weighed
def headings_show_its_signs(claim: KindClaim) -> int:
    return sum(bool(signs & claim.clues.said) for signs in claim.kind.signs)


@KIND.weighed
def title_names_the_kind(claim: KindClaim) -> int:
    return sum(bool(names & claim.clues.context.topic) for names in claim.kind.names)


@KIND.weighed
def title_shows_its_signs(claim: KindClaim) -> int:
    return sum(bool(signs & claim.clues.context.topic) for signs in claim.kind.signs)


@KIND.weighed
def codes_are_a_series_of_the_trade(claim: KindClaim) -> bool:
    return _traded_as(claim.clues) == claim.name


@KIND.weighed
def codes_are_another_kinds_series(claim: KindClaim) -> bool:
    return claim.name != OTHER and _traded_as(claim.clues) not in {None, claim.name}


def _traded_as(clues: Clues) -> str | None:
    """The trade's rails and brackets have no ratings, so beside ratings their codes are another column's."""
    return None if clues.trade_kind == OTHER and clues.is_rated else clues.trade_kind


@KIND.weighed
def ratings_suit_its_sizes(claim: KindClaim) -> bool:
    """A guide carries several times what a bushing of its size does."""
    ratings = claim.columns.ratings.values() if claim.columns else ()
    return {rating.in_range for rating in ratings if rating.factor} - {None} == {True}


@KIND.weighed
def columns_outline_such_a_part(claim: KindClaim) -> bool:
    found = {"lead_mm" if name == "packed_size" else name for name in (claim.columns.claims if claim.columns else ())}
    return bool(claim.kind.outline) and claim.kind.outline <= found


def kind_case(kind: KindSpec, clues: Clues, columns: Assignment | None = None) -> Case:
    """Without `columns`, what can be seen at a glance."""
    return KIND.of(kind.name).judge(KindClaim(kind, clues, columns))
