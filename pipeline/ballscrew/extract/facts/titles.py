"""What the lines above a table say about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from ballscrew.extract.facts.subjects import PROCESSES, Said, said_of_screws
from ballscrew.extract.parse import model_codes as codes
from ballscrew.extract.parse.languages import HAN, LOWER, UPPER, phrase, spelled
from ballscrew.extract.parse.vocabulary import meaning
from ballscrew.extract.specs import kind_named
from ballscrew.text.memo import remembered
from ballscrew.text.normal import plain

# Measured on the bundled catalogs, whose longest unmarked title has 97 characters, or 56 in Chinese.
_LONGEST_TITLE = 100
_LONGEST_CHINESE_TITLE = 60
_FULL_LINE = 60
_MOST_WORDS_IN_A_NAME = 5
_HAN = re.compile(f"[{HAN}]")
_TABLE = rf"(?![{LOWER}]){spelled('table')}"
# "Table 3 Ratings" and "表3额定载荷", but not "Table 3 shows".
CAPTION = re.compile(rf"[▼▲■#\s]*{_TABLE} ?\d[\d.-]*(?:\s+[^{LOWER}\s,]|(?<=\d)(?!{spelled('as_shown')})[{HAN}])")
_RUNS_ON = re.compile(rf"[а-я]|[{LOWER}]{{2}}")
_PROSE = re.compile(
    rf"""^(?: (?![{LOWER}]){spelled("note")} | \(?[※*＊▲] | -[ ] )          # a footnote, or an item of a list
      | ^[{LOWER}]{{2}}\S*[ ]\S+[ ]\S+[ ]                                  # the rest of a sentence
      | ^\W*[A-Z]{{1,2}} (?:[ ]?\([A-Z]\))? \W{{0,3}}[:：] | ^[A-Z][a-z]+\s+:[ ]  # a key to an order code: "G: ground"
      | [;；,-]$ | [，。] | {spelled("verb")}                                # a sentence that goes on
      | [{LOWER}]{{5}}\.(?:$|[ ]) | [ ]\.$ | .{{40}}\.$                      # a full stop that ends no abbreviation
    """,
    re.VERBOSE,
)
_STARTS_ANEW = re.compile(rf"[^\w\s]|[{UPPER}][{LOWER}]|[{HAN}]|.*\t")
_LINES_CONSULTED, _LINES_OF_A_FIT = 80, 4
# A title still holds past a small table of ranges and a facing page, but not for a whole chapter.
_TABLES_A_TITLE_COVERS, _LINES_A_TITLE_COVERS = 4, 400
MINOR_PARTS = ("nut_bracket", "lock_nut", "motor_bracket", "shaft_support", "supported_rail", "plain_shaft", "option")
_ACCESSORIES = frozenset({"nut_bracket", "lock_nut", "option"})
_CAPITALS = re.compile(r"(?<![A-Za-z0-9])[A-Z]{2,6}(?![A-Za-z0-9])")
_SPACED_LETTERS = re.compile(r"(?<!\w)[A-Z](?: [A-Z]){1,5}(?!\w)")
# "4.2 Nuts", "4.2 SFU series" and "4.2 螺母". In Chinese a lone number starts a footnote.
_NUMBERED = re.compile(
    rf"(\d\d?\.(?:\d\d?\.?)*) (?:[{UPPER}][{LOWER}]|[A-Z]{{2,6}} [A-Za-z]{{3}}|(?<=\d )[{HAN}]{{2}})"
)
_NUMBERED_TABLE = re.compile(rf"{_TABLE} (\d\d?)\.\d")
# "SFU 1605-4", or "Model SFU1605".
_LEADING_CODE = re.compile(r"(?:\S{1,8} )?([A-Z]{2,} ?\d{3,}[A-Z0-9.,\-]*)(?: |$)")
# A drawing's label, a key, an example or a reference.
_NO_NAME = re.compile(rf"^φ ?[^\d\s]|^[\w ]{0, 6}[A-Za-z\d] ?=| = |=$|⇒|{spelled('reference')}")
# "R ... rolled screw", or "DN ≤ 70,000 for rolled screws".
_KEY_OR_LIMIT = re.compile(r"=|\.\.\.|…|[≤<≦] ?\d\d+[ ,.]?000")
WORDED = re.compile(rf"[^\W\d]{{3}}|[{HAN}]{{2}}")
_NAMED = re.compile(f"{WORDED.pattern}|[A-Z]{{2}}")
_TOPICS = frozenset({
    "screw", "sliding", "guide", "rail", "bushing", "support", "spline", "nut_bracket", "lock_nut", "motor_bracket",
    "plain_shaft", "shaft_support", "supported_rail", "option", "foreign",
})  # fmt: skip


@dataclass(frozen=True)
class Reach:
    """How far the title that gave a process speaks."""

    section: tuple[str, ...] = ()
    """The number of its section, such as ("4", "2")."""
    is_a_fit: bool = False
    is_a_feature: bool = False
    """A plain line such as "For rolled screws" is said of one nut."""
    has_had_a_table: bool = False


@dataclass(frozen=True)
class Context:
    title: str | None = None
    topic: frozenset[str] = frozenset()
    """The concepts of the nearest title that names a kind of product."""
    process: tuple[str, str] | None = None
    """The value, and the title that gives it, as for `preloaded`."""
    preloaded: tuple[bool, str] | None = None
    units: tuple[str, ...] = ()
    model: str | None = None
    page_model: tuple[str, str] | None = None
    """The code among the words of the last marked title that has one, and that title."""
    series: str | None = None
    chapter: str | None = None
    """The first number of the last numbered title or table."""
    reach: Reach = Reach()
    is_fresh: bool = False
    """Whether the topic was named since the last table."""
    age: int = 0
    """Tables since the last title about a product."""

    @property
    def card_model(self) -> tuple[str, str] | None:
        """The model of a card that names none itself, and the title that gives it."""
        return self.page_model or ((self.model, self.title or self.model) if self.model else None)


@remembered
def is_title(line: str, following: str = "") -> bool:
    """Prose in a text layer comes in short lines too, but they run on into each other."""
    if line.startswith("# "):
        return True
    chinese = len(_HAN.findall(line)) > len(line) / 3
    if len(line) > (_LONGEST_CHINESE_TITLE if chinese else _LONGEST_TITLE) or _PROSE.search(line):
        return False
    return not (len(line) > _FULL_LINE and _RUNS_ON.match(following)) or bool(CAPTION.match(line))


@remembered
def names_a_topic(line: str) -> bool:
    """Whether a line names a kind of product, in more words than a heading would, or is only a process."""
    if meaning(line).concepts & PROCESSES and line.isalpha() and not meaning(line).unknown:
        return True
    is_long = len(line.split()) > 1 or len(_HAN.findall(line)) > 3
    return is_long and not meaning(line).concepts.isdisjoint(_TOPICS - {"rail"})


def for_next_table(context: Context, above: tuple[str, ...], precision_means_ground: bool) -> Context:
    """The context of the next table, given the lines since the last one."""
    if context.age >= _TABLES_A_TITLE_COVERS or len(above) > _LINES_A_TITLE_COVERS:
        context = Context()
    context = replace(context, units=(), is_fresh=False, age=context.age + 1)
    return after_lines(context, above[-_LINES_CONSULTED:], precision_means_ground)


def after_lines(context: Context, lines: tuple[str, ...], precision_means_ground: bool) -> Context:
    """The context after these lines, which may be title rows inside a table."""
    for at, (previous, line, following) in enumerate(zip(("", *lines), lines, (*lines[1:], ""), strict=False)):
        if _NAMED.search(line) and is_title(line, following):
            title, is_marked = " ".join(plain(line.removeprefix("# ")).split()), line.startswith("# ")
            goes_on = _goes_on_from(previous, line)
            context = _after_title(context, title, is_poor=goes_on or bool(_NO_NAME.search(title)))
            if not goes_on:
                context = _without_ended(context, title, is_marked)
                said = _said_by(title, () if is_marked else lines[at + 1 : at + _LINES_OF_A_FIT])
                context = _after_facts(context, title, said, is_marked, precision_means_ground)
            context = _after_code(context, title, is_marked)
    return context


def _said_by(title: str, following: Sequence[str]) -> Said:
    """Of process and preload. The screws that a nut is for may be listed over several lines."""
    if said_of_screws(title).is_a_fit:
        title = " ".join((title, *takewhile(lambda line: not _STARTS_ANEW.match(line), following)))
    return Said() if phrase("some_rows").search(title) or _KEY_OR_LIMIT.search(title) else said_of_screws(title)


def _goes_on_from(previous: str, line: str) -> bool:
    """Whether the line is the rest of a sentence, whose subject is not in it."""
    return line[:1].islower() and bool(_NAMED.search(previous)) and not previous.endswith((".", ":"))


def _after_code(context: Context, title: str, is_marked: bool) -> Context:
    """Under a page's title, a code in a plain line or beside "equivalent" is another product's."""
    code, concepts = codes.code_in(title), meaning(title).concepts
    if code is None or concepts & {"equivalent", "fits"}:
        return context
    if is_marked:
        return replace(context, page_model=(code, title))
    return replace(context, model=code) if kind_named(concepts) and not context.model else context


def kept_alive(context: Context) -> Context:
    """A product table keeps its title alive for the tables that continue it."""
    return replace(context, age=0, page_model=None, reach=replace(context.reach, has_had_a_table=True))


def _after_title(context: Context, title: str, is_poor: bool) -> Context:
    """A poor title, such as the end of a sentence, serves only to name a new series."""
    said = meaning(title)
    if "unit" in said.concepts:
        context = replace(context, units=said.units or meaning(re.sub(r"[:：] ?", " (", title, count=1)).units)
        if len(title) < 24:
            return context
    code, series = _LEADING_CODE.match(title), _series_in(title)
    if is_poor and series in {None, context.series}:
        return context
    topic = said.concepts if said.concepts & _TOPICS else None
    if code and (said.concepts or len(title) == len(code[0])):
        own = (context.topic - _ACCESSORIES) or frozenset({"screw"} if "lead" in said.concepts else ())
        context = replace(context, model=codes.model_code(code[1]), topic=own, title=title, age=0)
    elif series and (topic or said.concepts & {"series", "model", "nut", "double"}):
        context = replace(context, series=series, model=None, title=title)
    elif said.concepts == {"series"} and not said.unknown:
        # A new series whose letters are a picture is not the last one.
        context = replace(context, series=None, model=None, title=title)
    if topic:
        context = replace(context, topic=topic, title=title, is_fresh=True, age=0)
    return context if context.title or not said.concepts else replace(context, title=title)


def section_number(title: str) -> tuple[str, ...]:
    """("4", "2") for "4.2 Nuts", and empty for a title that has none."""
    found = _NUMBERED.match(title) or phrase("chapter").match(title)
    return tuple(next(filter(None, found.groups())).rstrip(".").split(".")) if found else ()


def _after_facts(context: Context, title: str, said: Said, is_marked: bool, precision_means_ground: bool) -> Context:
    if said.processes or said.is_precision:
        context = _with_process(context, title, said, is_marked, precision_means_ground)
    if said.preloads:
        return replace(context, preloaded=(True in said.preloads, title) if len(said.preloads) == 1 else None)
    return context


def _without_ended(context: Context, title: str, is_marked: bool) -> Context:
    caption = _NUMBERED_TABLE.match(title)
    if number := section_number(title):
        is_inside = number[: len(context.reach.section)] == context.reach.section
        context = _in_chapter(context, number[0])
        context = replace(context, process=context.process if is_inside else None, preloaded=None)
    elif caption:
        context = _in_chapter(context, caption[1])
    if context.process and (_starts_another_range(title, context.reach) or (is_marked and _leaves_the_screws(title))):
        context = replace(context, process=None, preloaded=None)
    return replace(context, preloaded=None) if context.preloaded and _starts_another_nut(title) else context


def _in_chapter(context: Context, chapter: str) -> Context:
    if context.chapter in {None, chapter}:
        return replace(context, chapter=chapter)
    return replace(context, chapter=chapter, process=None, preloaded=None)


def _starts_another_range(title: str, reach: Reach) -> bool:
    """As "High-load ball screws" does after the tables of rolled ones. A numbered section ends by its number."""
    if reach.section or not reach.has_had_a_table:
        return False
    said = meaning(title)
    if reach.is_a_feature or len(title.split()) > _MOST_WORDS_IN_A_NAME:
        return reach.is_a_feature and bool(said.concepts & {"screw", "nut", "series"})
    is_qualified = bool(said.unknown or said.concepts & {"load", "speed"})
    return "screw" in said.concepts and is_qualified and not (_series_in(title) or phrase("same_range").search(title))


def _leaves_the_screws(title: str) -> bool:
    concepts = meaning(title).concepts
    return bool(concepts & {"guide", "bushing", "support"}) and concepts.isdisjoint({"screw", "nut", "shaft"})


def _starts_another_nut(title: str) -> bool:
    names_a_series = bool(meaning(title).concepts & _TOPICS and _series_in(title))
    return names_a_series or bool(phrase("single_nut").search(title))


def _with_process(context: Context, title: str, said: Said, is_marked: bool, precision_means_ground: bool) -> Context:
    named = said.processes or ({"ground"} if precision_means_ground else set())
    process = (min(named), title) if len(named) == 1 else None
    reach = Reach(section_number(title), said.is_a_fit, not is_marked and bool(phrase("made_for").match(title)))
    if process and context.process and process[0] == context.process[0]:
        # A title that repeats its chapter's process does not shorten the chapter's reach.
        old = context.reach
        reach = Reach(
            old.section or reach.section[:1], old.is_a_fit and said.is_a_fit, old.is_a_feature and reach.is_a_feature
        )
        is_general = said_of_screws(context.process[1]).processes and not _series_in(context.process[1])
        process = context.process if is_general and _series_in(title) else process
    elif context.process and said.is_a_fit and not (is_marked or reach.section or context.reach.is_a_fit):
        # It is one of a nut's features, and no new title. As it contradicts the title, one of them is a misprint.
        process = None
    return replace(context, process=process, reach=reach, preloaded=None, title=title, age=0)


def _series_in(title: str) -> str | None:
    """The first word in capitals that is no word of a language. A logo may space its letters."""
    closed = _SPACED_LETTERS.sub(lambda letters: letters[0].replace(" ", ""), title)
    return next((word for word in _CAPITALS.findall(closed) if _is_no_word(word)), None)


def _is_no_word(capitals: str) -> bool:
    return not meaning(capitals).languages and not codes.is_common_abbreviation(capitals)
