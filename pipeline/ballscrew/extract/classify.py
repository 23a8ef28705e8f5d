"""Which kind of product a table lists, going by its headings, its title and its model codes."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ballscrew.extract.facts.sidecar import Sidecar
from ballscrew.extract.facts.titles import Context
from ballscrew.extract.headings import Heading
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.recipes import Recipe, matches, recipes

SCREWS, OTHER = "ball_screws", "other_parts"
RATINGS = ("dynamic_load_n", "static_load_n", "dynamic_load_100km_n")
_ONLY_SCREWS_HAVE = frozenset({"lead", "pitch", "Ph", "P", "circuits", "nut", "root", "ball", "Da", "Dw"})
MINOR_PARTS = ("nut_bracket", "lock_nut", "motor_bracket", "shaft_support", "supported_rail", "plain_shaft", "option")


def classify(
    headings: Sequence[Heading], models: Sequence[str], context: Context, sidecar: Sidecar, packed: bool = False
) -> Recipe:
    """`packed` says that a first column holds sizes such as 25×10."""
    series = commonest(map(codes.series_of, models))
    for kind, listed in sidecar.kinds.items():
        if series in listed and (kind == OTHER or is_rated(headings, recipes()[kind])):
            return recipes()[kind]
    said = words_of(headings)
    # A title about trapezoidal screws may be left over, and they have no balls.
    sliding = "sliding" in said | context.topic and not said & {"ball", "circuits", "Da", "Dw"}
    if sliding or ("spline" in said and "lead" not in said):
        return recipes()[OTHER]
    scores = {name: _score(recipe, said, headings, context) for name, recipe in recipes().items()}
    coded = sum(any(size.is_common for size in codes.screw_sizes(model)) for model in models)
    if packed or 2 * coded > len(models):
        scores[SCREWS] += 2
    elif (
        not said & _ONLY_SCREWS_HAVE
        and not any(heading.field for heading in headings)
        and is_rated(headings, recipes()[SCREWS])
    ):
        # A screw's support bearings have Ca and a rigidity too.
        scores[SCREWS] = 0
    elif said & {"block", "rail", "assembly"} and not said & {"nut", "circuits", "root", "screw"}:
        # A guide's bolts have a pitch, and its blocks have balls.
        scores[SCREWS] = 0
    best = max(scores, key=lambda name: scores[name])
    minor = context.topic.intersection(MINOR_PARTS) and not is_rated(headings, recipes()[best])
    return recipes()[OTHER if minor or not scores[best] else best]


def words_of(headings: Iterable[Heading]) -> set[str]:
    return {word for each in headings for word in (*each.own.concepts, *each.group.concepts, *each.own.symbols)}


def _score(recipe: Recipe, said: set[str], headings: Sequence[Heading], context: Context) -> int:
    """A heading counts twice a title, which may be left over from another table."""
    own = {heading.field for heading in headings if heading.field in recipe.rules} - {*RATINGS}
    return 2 * len(own) + sum(2 * bool(group & said) + bool(group & context.topic) for group in recipe.evidence)


def ratings_named(headings: Iterable[Heading], recipe: Recipe) -> set[str]:
    return {match.rule.name for heading in headings for match in matches(heading, recipe)} & {*RATINGS}


def is_rated(headings: Iterable[Heading], recipe: Recipe) -> bool:
    """A lone C is more often a dimension, so one rating must be named surely, or both by their symbols."""
    found = [match for heading in headings for match in matches(heading, recipe) if match.rule.name in RATINGS]
    return any(match.sure or match.score >= 2 for match in found) or len({match.rule.name for match in found}) > 1


def commonest(values: Iterable[str | None]) -> str | None:
    return next((value for value, _ in Counter(filter(None, values)).most_common(1)), None)
