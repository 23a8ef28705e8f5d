"""Evidence of what a table's products are: from its headings, titles and codes, and from the rest of its file."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ballscrew.extract.evidence import Case, Criteria
from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import MINOR_PARTS, Context
from ballscrew.extract.matching.heading_evidence import names_a_rating
from ballscrew.extract.matching.solver import Assignment
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.specs import (
    GUIDES,
    OTHER,
    RATINGS,
    SCREWS,
    SUPPORTS,
    KindSpec,
    kind_specs,
    trade_kind,
)
from ballscrew.extract.structure.headers import Heading, words_of
from ballscrew.quick import lazy, record

_ONLY_SCREWS_HAVE = frozenset({"lead", "pitch", "Ph", "P", "circuits", "nut", "root", "ball", "Da", "Dw"})
_ONLY_BALL_SCREWS_HAVE = frozenset({"ball", "circuits", "Da", "Dw"})
_PARTS_OF_A_SCREW = frozenset({"screw", "nut", "lead", "Ph", "root"})
_FEWEST_WITH_DIMENSIONS = 6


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

    @lazy
    def kinds_of_its_series(self) -> set[str]:
        return {kind for key, kind in (self.rated_kinds or {}).items() if codes.series_of(key) == self.series}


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


KINDS = Criteria[KindClaim]()


@KINDS.override
def sidecar_lists_the_series(claim: KindClaim) -> bool:
    clues = claim.clues
    if clues.series not in clues.sidecar.kinds.get(claim.name, ()):
        return False
    # Rails may share their series letters with the blocks that run on them.
    has_rated_kin = clues.rated_kinds is None or bool(clues.kinds_of_its_series)
    return claim.name == OTHER or clues.is_rated or not has_rated_kin


@KINDS.override
def models_are_rated_in_another_table(claim: KindClaim) -> bool:
    return claim.clues.kind_rated_elsewhere == claim.name


@KINDS.override
def lists_the_speeds_of_screws(claim: KindClaim) -> bool:
    said, rated_kinds = claim.clues.said, claim.clues.rated_kinds or {}
    lists_speeds = ({"permissible", "speed"} <= said or "dn" in said) and claim.clues.trade_kind in {None, SCREWS}
    return claim.name == SCREWS and lists_speeds and SCREWS in rated_kinds.values()


@KINDS.override
def words_name_a_sliding_screw_or_a_spline(claim: KindClaim) -> bool:
    """A title about trapezoidal screws may be left over, and they have no balls."""
    said, topic = claim.clues.said, claim.clues.context.topic
    is_sliding = "sliding" in said | topic and said.isdisjoint(_ONLY_BALL_SCREWS_HAVE)
    is_spline = "spline" in said and "lead" not in said
    return claim.name == OTHER and (is_sliding or is_spline)


@KINDS.veto
def is_nothing_without_ratings(claim: KindClaim) -> bool:
    """Supports and bushings are often sold by their dimensions alone, under their name. Screws and guides are not."""
    clues = claim.clues
    if clues.rated_kinds is None or claim.name == OTHER:
        return False
    is_named = claim.name in {clues.trade_kind, clues.stated_kind} or _is_called_by_name(claim)
    return claim.name in {SCREWS, GUIDES} or not is_named


def _is_called_by_name(claim: KindClaim) -> bool:
    """In its headings or its own title. "Fixed" alone could be said of anything."""
    context = claim.clues.context
    return bool(claim.kind.names[0] & claim.clues.said.union(context.topic if context.is_fresh else ()))


@KINDS.override
def rows_name_the_kind(claim: KindClaim) -> bool:
    """The headings of a list of several kinds say little about any one row."""
    return claim.clues.stated_kind == claim.name


@KINDS.override
def title_names_an_accessory(claim: KindClaim) -> bool:
    clues = claim.clues
    if claim.name != OTHER or clues.context.topic.isdisjoint(MINOR_PARTS) or clues.is_rated:
        return False
    # An option's table lists the products that it fits.
    lists_options = "option" in clues.context.topic and "option" in clues.said
    return lists_options or clues.trade_kind in {None, OTHER, SCREWS, GUIDES}


@KINDS.veto
def headings_speak_of_rollers(claim: KindClaim) -> bool:
    """Of our kinds, only a guide may run on rollers."""
    return "roller" in claim.clues.said and claim.name not in {GUIDES, OTHER}


@KINDS.veto
def nothing_shows_a_thread(claim: KindClaim) -> bool:
    """A screw's support bearings have Ca and a rigidity too, and a guide's bolts have a pitch."""
    clues = claim.clues
    if claim.name != SCREWS or codes_state_diameter_and_lead(claim):
        return False
    is_mapped = any(heading.field for heading in clues.headings)
    lacks_signs = clues.is_rated and not is_mapped and clues.said.isdisjoint(_ONLY_SCREWS_HAVE)
    has_guide_parts = not clues.said.isdisjoint({"block", "rail", "assembly"})
    return lacks_signs or (has_guide_parts and clues.said.isdisjoint({"nut", "circuits", "root", "screw"}))


@KINDS.veto
def nothing_gives_it_a_lead(claim: KindClaim) -> bool:
    """A bushing has balls, circuits and two ratings too. Only a screw has a lead, or is called a screw."""
    clues = claim.clues
    if claim.name != SCREWS or claim.columns is None or not claim.columns.ratings or _is_called_a_screw(claim):
        return False
    if not {"lead_mm", "packed_size"}.isdisjoint(claim.columns.claims):
        return False
    # A short list may leave the lead to its codes, where a table of dimensions would print it.
    is_short = len(clues.headings) < _FEWEST_WITH_DIMENSIONS
    is_like_a_screws = "Ca" in clues.said or headings_show_its_signs(claim) > 1
    has_sizes = clues.has_sized_codes or clues.has_packed_sizes
    return not (has_sizes and (is_short or is_like_a_screws or _codes_vary_as_a_screws(clues)))


def _codes_vary_as_a_screws(clues: Clues) -> bool:
    """They state turns, or a lead below the diameter. A bushing's length, which its code may state, is above it."""
    sizes = filter(None, map(codes.common_size, clues.models))
    return any(size.turns or size.lead < size.diameter for size in sizes)


def _is_called_a_screw(claim: KindClaim) -> bool:
    has_its_words = not _PARTS_OF_A_SCREW.isdisjoint(claim.clues.said | claim.clues.context.topic)
    return has_its_words or bool(sidecar_maps_its_fields(claim) or codes_are_a_series_of_the_trade(claim))


@KINDS.weighed
def sidecar_maps_its_fields(claim: KindClaim) -> int:
    return len({heading.field for heading in claim.clues.headings} & claim.kind.fields.keys() - RATINGS)


@KINDS.weighed
def headings_name_the_kind(claim: KindClaim) -> float:
    count = sum(bool(names & claim.clues.said) for names in claim.kind.names)
    # Supports and brackets have a column for the screws that they fit.
    return count / 2 if claim.name == SCREWS else count


@KINDS.weighed
def headings_show_its_signs(claim: KindClaim) -> int:
    return sum(bool(signs & claim.clues.said) for signs in claim.kind.signs)


@KINDS.weighed
def title_names_the_kind(claim: KindClaim) -> int:
    return sum(bool(names & claim.clues.context.topic) for names in claim.kind.names)


@KINDS.weighed
def title_shows_its_signs(claim: KindClaim) -> int:
    return sum(bool(signs & claim.clues.context.topic) for signs in claim.kind.signs)


@KINDS.weighed
def codes_are_a_series_of_the_trade(claim: KindClaim) -> bool:
    return _traded_as(claim.clues) == claim.name


@KINDS.weighed
def codes_are_another_kinds_series(claim: KindClaim) -> bool:
    return claim.name != OTHER and _traded_as(claim.clues) not in {None, claim.name}


def _traded_as(clues: Clues) -> str | None:
    """The trade's rails and brackets have no ratings, so beside ratings their codes are another column's."""
    return None if clues.trade_kind == OTHER and clues.is_rated else clues.trade_kind


@KINDS.weighed
def codes_state_diameter_and_lead(claim: KindClaim) -> bool:
    return claim.name == SCREWS and (claim.clues.has_sized_codes or claim.clues.has_packed_sizes)


@KINDS.weighed
def codes_state_a_screws_size(claim: KindClaim) -> bool:
    return claim.clues.has_sized_codes and claim.name not in {SCREWS, OTHER, claim.clues.trade_kind}


@KINDS.weighed
def any_part_could_be_meant(claim: KindClaim) -> bool:
    return claim.name == OTHER


@KINDS.weighed
def title_names_a_product_of_another_kind(claim: KindClaim) -> bool:
    topic = claim.clues.context.topic
    is_foreign = "foreign" in topic or ("spline" in topic and "lead" not in claim.clues.said)
    return claim.name == OTHER and is_foreign


@KINDS.weighed
def series_is_rated_in_another_table(claim: KindClaim) -> bool:
    return claim.name == SUPPORTS and SUPPORTS in claim.clues.kinds_of_its_series


@KINDS.weighed
def ratings_suit_its_sizes(claim: KindClaim) -> bool:
    """A guide carries several times what a bushing of its size does."""
    return _ratings_in_range(claim) == {True}


@KINDS.weighed
def ratings_do_not_suit_its_sizes(claim: KindClaim) -> bool:
    return _ratings_in_range(claim) == {False}


def _ratings_in_range(claim: KindClaim) -> set[bool | None]:
    ratings = claim.columns.ratings.values() if claim.columns else ()
    return {rating.in_range for rating in ratings if rating.factor} - {None}


@KINDS.weighed
def dimensions_include_no_lead(claim: KindClaim) -> bool:
    """The code of a rotary bearing, bore then width, reads as a diameter and a lead too."""
    if claim.name != SCREWS or claim.columns is None or len(claim.clues.headings) < _FEWEST_WITH_DIMENSIONS:
        return False
    clues = claim.clues
    is_named = any(name in {"lead_mm", "packed_size"} and made.match for name, made in claim.columns.claims.items())
    return not (is_named or clues.said & (_ONLY_SCREWS_HAVE | {"Ca"}) or "screw" in clues.context.topic)


@KINDS.weighed
def columns_outline_such_a_part(claim: KindClaim) -> bool:
    found = {"lead_mm" if name == "packed_size" else name for name in (claim.columns.claims if claim.columns else ())}
    return bool(claim.kind.outline) and claim.kind.outline <= found


def kind_case(kind: KindSpec, clues: Clues, columns: Assignment | None = None) -> Case:
    """Without `columns`, what can be seen at a glance."""
    return KINDS.judge(KindClaim(kind, clues, columns))
