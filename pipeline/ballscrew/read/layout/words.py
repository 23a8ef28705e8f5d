"""Runs joined into phrases, the one-line pieces of a cell, and phrases sorted into lines."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from ballscrew.read.formats.struck import unstroked
from ballscrew.read.grid import Box
from ballscrew.read.layout.geometry import hull, turned
from ballscrew.read.layout.rulings import Rules
from ballscrew.read.layout.runs import WORD_GAP, Run

# In ems. A space is 0.22 to 0.35 wide, 0.6 in a typewriter face, and the tightest columns are 0.5 apart.
_PHRASE_GAP = 0.45
_UNSPELLED_GAP = 0.37
_WIDEST_SPACE = 0.7
_PADDING = 0.9
_SUPERSCRIPT = re.compile(r"<sup>.*?</sup>")
_RAISED = re.compile(r"[⁰¹²³⁴-⁾]+|(?<=\d)[①-⑳⑴-⒇]")
_VALUE = re.compile(
    r"[(\[{*※~≈<>≤≥±+\-−–\s]*(?:(?:[MМGRØøΦφϕ⌀∅Фф]|Rc|PT)(?!\s?\d{4}))?\s?[.,]?\d[\d\s.,'’×xXхХ*/+\-−–~～±()\[\]{}°%\"″RLPHh:]*"
    r"(?:mm|kN|N|kgf|kg|мм|кН|Н|кгс|кг)?"
)
_BLANK = re.compile(r"[-−–—―－/]+")
_MODEL = re.compile(r"(?=.*\d\d)(?=.*[A-ZА-Я])\W{0,2}[A-ZА-Я\d][A-ZА-Яa-z\d .,/×+\-–]{3,}\W{0,2}")
_WORD = re.compile(r"[a-zа-яё]{3}|[\u3400-\u9fff]")
_NUMBER_THEN_CODE = re.compile(r"[\d.,]+ [A-Z][A-Z\d]")
_THOUSANDS = re.compile(r"\d{1,3}( \d{3})+([.,]\d+)?")


@dataclass(frozen=True, slots=True, eq=False)
class Phrase:
    text: str
    x0: float
    top: float
    x1: float
    bottom: float
    x: float
    y: float
    size: float
    runs: tuple[Run, ...]
    is_value: bool
    """A number, a size such as M6×1, or the dash that stands for none."""
    is_code: bool
    """Shaped like a part number."""
    upright: bool = True

    @property
    def box(self) -> Box:
        return (self.x0, self.top, self.x1, self.bottom)

    @property
    def is_worded(self) -> bool:
        return not self.is_value and bool(_WORD.search(self.text))

    @property
    def is_series(self) -> bool:
        """Letters that may stand once for several rows of sizes."""
        return bool(re.fullmatch(r"[A-Z]{2,6}", self.text))

    @property
    def is_prose(self) -> bool:
        return self.x1 - self.x0 > 16 * self.size and self.is_worded

    def lines_up_with(self, other: "Phrase") -> bool:
        if self.is_value and other.is_value and self.x0 < other.x1 and other.x0 < self.x1:
            return True
        return min(abs(self.x0 - other.x0), abs(self.x1 - other.x1), abs(self.x - other.x)) < 0.6 * self.size


@dataclass(frozen=True, slots=True, eq=False)
class TextLine:
    phrases: tuple[Phrase, ...]
    y: float
    top: float
    bottom: float
    size: float
    values: int

    @property
    def is_data(self) -> bool:
        count = len(self.phrases)
        if self.values < 2:
            return self.values == 1 and 2 <= count <= 4
        return 3 * self.values >= count or self.values > 3 or any(phrase.is_code for phrase in self.phrases[:3])


def without_superscripts(text: str) -> str:
    return _SUPERSCRIPT.sub("", text) if "<" in text else text


def is_grouped_number(text: str) -> bool:
    return bool(_THOUSANDS.fullmatch(text))


def find_phrases(runs: Sequence[Run], rules: Rules, turns: int) -> list[Phrase]:
    """In the frame where text with these turns stands upright. Text at right angles to it may be a heading."""
    phrases = [phrase_of(chain) for chain in _chains(_parted(runs, rules, turns), rules)]
    for other in ((turns + 1) % 4, (turns + 3) % 4):
        for chain in _chains((run for run in runs if run.turns == other), Rules((), ())):
            lying = phrase_of(chain)
            x0, top, x1, bottom = turned(lying.box, turns - other)
            middle = ((x0 + x1) / 2, (top + bottom) / 2)
            phrases.append(
                Phrase(lying.text, x0, top, x1, bottom, *middle, lying.size, lying.runs, False, False, False)
            )
    return phrases


def _parted(runs: Sequence[Run], rules: Rules, turns: int) -> Iterator[Run]:
    """Text that overflows its cell may end just where its neighbour's begins."""
    for run in (run for run in runs if run.turns == turns):
        joint = next(((at, x) for at, x in run.joints if _starts_a_cell(x, run, rules)), None)
        # Letters that are placed one by one have a joint at any rule that they cross.
        if joint and len(run.joints) < len(run.text) / 2:
            yield run._replace(x1=joint[1], text=run.text[: joint[0]], joints=())
            yield run._replace(x0=joint[1], text=run.text[joint[0] :], joints=())
        else:
            yield run


def _starts_a_cell(x: float, run: Run, rules: Rules) -> bool:
    return bool(rules.walls(x - _PADDING * run.size, x + 0.15 * run.size, (run.top + run.bottom) / 2))


def find_lines(phrases: Iterable[Phrase]) -> list[TextLine]:
    groups: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.y):
        if groups and phrase.y - groups[-1][0].y < 0.3 * min(phrase.size, groups[-1][0].size):
            groups[-1].append(phrase)
        else:
            groups.append([phrase])
    return [
        TextLine(
            tuple(sorted(group, key=lambda phrase: phrase.x0)),
            group[len(group) // 2].y,
            min(phrase.top for phrase in group),
            max(phrase.bottom for phrase in group),
            median(phrase.size for phrase in group),
            sum(phrase.is_value for phrase in group),
        )
        for group in groups
    ]


def phrase_of(runs: Sequence[Run]) -> Phrase:
    main = max(runs, key=lambda run: round(run.size, 1)) if len(runs) > 1 else runs[0]
    text = _text(runs, main) if len(runs) > 1 else main.shown
    if not text.isascii():
        text = _RAISED.sub(lambda match: f"<sup>{unicodedata.normalize('NFKC', match[0])}</sup>", text)
    text = text.replace("</sup><sup>", "")
    x0, _, x1, _ = hull(run[:4] for run in runs) if len(runs) > 1 else main[:4]
    bare = unstroked(without_superscripts(text)).strip()
    is_value = bool(_VALUE.fullmatch(bare) or _BLANK.fullmatch(bare))
    is_code = bool(_MODEL.fullmatch(bare)) and not is_value and not _WORD.search(bare)
    middle = ((x0 + x1) / 2, (main.top + main.bottom) / 2)
    return Phrase(text, x0, main.top, x1, main.bottom, *middle, main.size, tuple(runs), is_value, is_code)


def _text(runs: Sequence[Run], main: Run) -> str:
    text, end = "", runs[0].x0
    for run in runs:
        rise = (main.baseline - run.baseline) / main.size
        gap = (run.x0 - end) / main.size
        # A lower tolerance, or a subscript, would become digits of the number before it.
        lowered_digits = (
            run.size < 0.87 * main.size and not run.text[0].isalpha() and _VALUE.fullmatch(without_superscripts(text))
        )
        stands_apart = rise < -0.05 or run.text.startswith(("+", "-", "−")) or run.text.endswith(")")
        if rise > 0.15 or (lowered_digits and stands_apart):
            text += f"<sup>{' ' if gap < -WORD_GAP else ''}{run.shown}</sup>"
        else:
            text += " " * bool(text and (gap >= WORD_GAP or (run.spaced and gap > 0.08))) + run.shown
        end = max(end, run.x1)
    return text


def _chains(runs: Iterable[Run], rules: Rules) -> list[list[Run]]:
    """Sweeps from left to right, adding each run to the chain that ends just before it."""
    chains: list[list[Run]] = []
    open_at: dict[int, list[tuple[Run, list[Run]]]] = {}
    for run in sorted(runs):
        band = int(run.bottom // 8)
        near = [entry for step in (-1, 0, 1) for entry in open_at.get(band + step, ())]
        fitting = [entry for entry in near if run.x0 - entry[1][-1].x1 < 20 and _continues(*entry, run, rules)]
        if not fitting:
            chains.append([run])
            open_at.setdefault(band, []).append((run, chains[-1]))
            continue
        base, chain = entry = min(fitting, key=lambda entry: abs(entry[0].bottom - run.bottom))
        chain.append(run)
        if run.size > 1.1 * base.size:
            open_at[int(base.bottom // 8)].remove(entry)
            open_at.setdefault(band, []).append((run, chain))
    return chains


def _continues(base: Run, chain: list[Run], run: Run, rules: Rules) -> bool:
    last = chain[-1]
    em = max(base.size, run.size)
    gap = (run.x0 - last.x1 - (2 * max(run.tracking, last.tracking) if run.spaced else 0)) / em
    if gap > _WIDEST_SPACE:
        return False
    rise = (base.baseline - run.baseline) / em
    if run.size < 0.87 * base.size and abs(rise) > 0.05:
        # The two limits of a tolerance start at the same place.
        stacked = last is not base and abs(run.x0 - last.x0) < 0.6 * em
        fits = -0.55 < rise < 0.7 and (-0.3 < gap < 0.35 or stacked)
    elif base.size < 0.87 * run.size and abs(rise) > 0.15:
        fits = -0.7 < rise < 0 and -0.3 < gap < 0.3 and sum(len(part.text) for part in chain) <= 3
    elif abs(rise) > 0.15:
        fits = 0 < rise < 0.5 and abs(gap) < 0.12 and len(run.text) <= 3
    else:
        fits = gap > -0.6 and (gap < WORD_GAP or _is_space(last, run, gap))
    if fits and gap < WORD_GAP and _overflows_into(last, run, rules):
        return False
    if not fits or (abs(gap) < 0.03 and not run.spaced):
        return fits
    return not rules.walls(last.x1 - 0.15 * em, run.x0 + 0.15 * em, (base.top + base.bottom) / 2)


def _overflows_into(last: Run, run: Run, rules: Rules) -> bool:
    are_words = len(last.text) > 3 or min(len(last.text), len(run.text)) > 1
    is_whole = are_words and not run.spaced and abs(last.size - run.size) < 0.1
    return is_whole and last.x0 < run.x0 - _PADDING * run.size and _starts_a_cell(run.x0, run, rules)


def _is_space(last: Run, run: Run, gap: float) -> bool:
    """Whether a gap lies between two words of one cell."""
    if (
        (last.text[-1].isdigit() or last.size < 0.87 * run.size)
        and run.text[0].isdigit()
        and _VALUE.fullmatch(run.text)
    ):
        widest = _PHRASE_GAP if not _is_typewritten(run) else _WIDEST_SPACE
        grouped = is_grouped_number(f"{last.text} {run.text}")
        return gap < widest and (grouped or (run.spaced and not _is_typewritten(run)))
    # A spreadsheet sets a number flush right and the code in the next cell flush left.
    if not run.spaced:
        return gap < _UNSPELLED_GAP and not _NUMBER_THEN_CODE.match(f"{last.text} {run.text}")
    return gap < _PHRASE_GAP or (_is_typewritten(run) and not run.text[0].isdigit())


def _is_typewritten(run: Run) -> bool:
    return abs((run.x1 - run.x0) / len(run.text) / run.size - 0.6) < 0.004
