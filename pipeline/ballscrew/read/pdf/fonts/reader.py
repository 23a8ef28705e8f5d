"""Read all that one font prints on a page: by its claims where they hold, else by names and shapes."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise

from ballscrew.read.layout.geometry import overlap
from ballscrew.read.layout.runs import UNKNOWN
from ballscrew.read.pdf.chars import BULLET, spell
from ballscrew.read.pdf.fonts.choice import CYRILLIC, Choice, Chooser, contenders
from ballscrew.read.pdf.fonts.claims import CYRILLIC_TWINS, LATIN_TWINS, ClaimVerdict, judge, nearest_digit
from ballscrew.read.pdf.fonts.glyphs import Font, Glyph, PageGlyphs, capital_height
from ballscrew.read.pdf.fonts.hanzi import read_hanzi
from ballscrew.read.pdf.fonts.names import name_glyph
from ballscrew.read.pdf.fonts.shapes import FAR, GlyphPicture, Likeness, compare

_TO_CYRILLIC = str.maketrans(LATIN_TWINS, CYRILLIC_TWINS)
# In capitals' heights, between the ink of two glyphs.
_WORD_GAP = 0.45
# A mark has few pixels and so no steady form, but its place on the line sets it far from all else.
_FAR_FOR_MARKS = 0.8


def as_bullets(glyphs: Iterable[Glyph]) -> list[tuple[Glyph, Choice]]:
    return [(glyph, Choice(BULLET)) for glyph in glyphs if (glyph.claim or "").isalnum() and glyph.code < 0x100]


class FontReader:
    """Decides once for each distinct glyph of one font on one page."""

    def __init__(self, page: PageGlyphs, font: Font, glyphs: list[Glyph]) -> None:
        self.page, self.font, self.glyphs = page, font, glyphs
        self.capital = capital_height(font, list({glyph.key: glyph for glyph in glyphs}.values()))
        self._look({glyph.index: glyph.key for glyph in glyphs})

    def read(self) -> list[tuple[Glyph, Choice]]:
        """The imprints that are not what they claim to be."""
        if self._is_pictorial():
            blanks = [(glyph, Choice(" ")) for glyph in self.glyphs if glyph.is_blank]
            return as_bullets(self.glyphs) + blanks
        disbelieved = self._disbelieved()
        distinct = not self._look_at_each(disbelieved)
        if not distinct:
            disbelieved = self._disbelieved()
        believed = {key: spell(self.samples[key].code) for key in self.pictures if key not in disbelieved}
        named = self._named(disbelieved)
        legible = {key: self.likeness[key] for key in disbelieved - named.keys() if self._is_legible(key)}
        choices = Chooser(legible, believed | named, self._key_words()).choose(distinct)
        choices |= {key: Choice(name) for key, name in named.items()}
        choices |= {key: Choice(read_hanzi(self.pictures[key]) or UNKNOWN) for key in disbelieved - choices.keys()}
        choices |= self._unpictured(scrambled=bool(disbelieved))
        choices |= {key: Choice(claim, sure=False) for key, claim in believed.items() if self._is_odd_figure(key)}
        return [
            pair for word in self._words() for pair in _spelled(word, [choices.get(self.keys[g.index]) for g in word])
        ]

    def _look(self, keys: dict[int, Hashable]) -> None:
        """Pictures one imprint for each key: the one on which its neighbours' ink intrudes least."""
        self.keys = keys
        self.samples: dict[Hashable, Glyph] = {}
        self.pictures: dict[Hashable, GlyphPicture] = {}
        tries: Counter[Hashable] = Counter()
        crowding = _crowding(self.glyphs)
        for glyph in sorted(self.glyphs, key=lambda glyph: crowding[glyph.index]):
            key = keys[glyph.index]
            # An imprint may be blank only because it is clipped.
            if key not in self.pictures and tries[key] < 3:
                tries[key] += 1
                self.samples[key] = glyph
                if picture := self.page.picture(glyph, self.capital):
                    self.pictures[key] = picture
        self.likeness: dict[Hashable, Likeness] = dict(
            zip(self.pictures, compare([*self.pictures.values()]), strict=True)
        )
        claims = {key: self.samples[key].claim for key in self.pictures}
        self.verdicts = {key: judge(claim, self.likeness[key]) for key, claim in claims.items() if claim}
        # A ligature comes once for each letter that it claims, and looks like none of them.
        ligatures = {
            keys[glyph.index] for pair in pairwise(self.glyphs) if pair[0].frame == pair[1].frame for glyph in pair
        }
        self.verdicts |= dict.fromkeys(ligatures & self.verdicts.keys(), ClaimVerdict.OPEN)
        self.verdicts |= dict.fromkeys(self._oddly_drawn(), ClaimVerdict.OPEN)

    def _look_at_each(self, disbelieved: set[Hashable]) -> bool:
        """Where a false map gives one character to several glyphs, two of them may well be equally large."""
        sizes = Counter(self.samples[key].code for key in self.pictures)
        shared = {self.samples[key].code for key in disbelieved if sizes[self.samples[key].code] > 1}
        if shared:
            self._look({glyph.index: glyph.index if glyph.code in shared else glyph.key for glyph in self.glyphs})
        return bool(shared)

    def _is_pictorial(self) -> bool:
        """Dingbats stand alone, and those that are claimed as letters mostly look like none."""
        counts = Counter(self.verdicts.values())
        alone = sum(len({glyph.code for glyph in word}) == 1 for word in self._words())
        return 2 * counts[ClaimVerdict.PICTURE] > counts.total() and 2 * alone > len(self._words())

    def _disbelieved(self) -> set[Hashable]:
        """Glyphs with no claim, and all digits, or all other characters, if the shapes refute several of them."""
        keys = self.pictures.keys() - self.verdicts.keys()
        # PDFium makes up claims for those codes of an unmapped font that happen to be printable.
        if len(keys) > len(self.verdicts):
            return set(self.pictures)
        digits = {key for key in self.verdicts if self._concerns_digit(key)}
        for group in (digits, self.verdicts.keys() - digits):
            counts = Counter(self.verdicts[key] for key in group)
            if _is_discredited(counts, digits=group is digits):
                keys |= group | {key for key in self.verdicts if self._is_loosely_claimed(key)}
        return keys

    def _is_loosely_claimed(self, key: Hashable) -> bool:
        """In a font that is known to be false, it is not enough that a Latin claim fits more or less."""
        claim = spell(self.samples[key].code)
        return (
            claim.isascii()
            and self.verdicts[key] is not ClaimVerdict.OPEN
            and claim not in contenders(self.likeness[key])
        )

    def _is_odd_figure(self, key: Hashable) -> bool:
        """A lone refuted claim is believed, but not trusted if a digit is at stake."""
        return self.verdicts[key] is ClaimVerdict.REFUTED and self._concerns_digit(key)

    def _oddly_drawn(self) -> list[Hashable]:
        """Digits that resemble another digit, though the font has a sound glyph for that one and no other for them."""
        sound = {self.samples[key].claim for key, verdict in self.verdicts.items() if verdict is ClaimVerdict.BORNE_OUT}
        claims = {key: spell(self.samples[key].code) for key in self.verdicts}
        digits = [key for key, claim in claims.items() if claim.isdigit() and claim not in sound]
        return [key for key in digits if nearest_digit(self.likeness[key]) in sound]

    def _concerns_digit(self, key: Hashable) -> bool:
        is_disguised = self._is_digit(key) and self.verdicts[key] is not ClaimVerdict.BORNE_OUT
        return is_disguised or spell(self.samples[key].code).isdigit()

    def _is_digit(self, key: Hashable) -> bool:
        return next(iter(self.likeness[key].placed)).isdigit()

    def _is_legible(self, key: Hashable) -> bool:
        nearest, distance = next(iter(self.likeness[key].placed.items()))
        return distance < (_FAR_FOR_MARKS if nearest in ".,:;-" else FAR)

    def _named(self, keys: set[Hashable]) -> dict[Hashable, str]:
        """Names count only if the shapes bear them out, as a font's program may be scrambled like its map."""
        found = {key: self._name(key) for key in keys}
        names = {key: name for key, name in found.items() if name}
        verdicts = Counter(judge(name, self.likeness[key]) for key, name in names.items())
        if _is_discredited(verdicts, digits=False):
            return {}
        return {key: name for key, name in names.items() if _may_be(name, self.likeness[key])}

    def _name(self, key: Hashable) -> str | None:
        glyph = self.samples[key]
        symbol = spell(glyph.code)
        if glyph.code > 0xF000 and symbol != UNKNOWN and judge(symbol, self.likeness[key]) is ClaimVerdict.BORNE_OUT:
            return symbol
        return (
            None if self.font.is_drawn else name_glyph(self.font.program, self.pictures[key], glyph.ink, self.capital)
        )

    def _unpictured(self, scrambled: bool) -> dict[Hashable, Choice]:
        """Spaces, and glyphs whose ink could not be had."""
        glyphs = {key: glyph for key, glyph in self.samples.items() if key not in self.pictures}
        unknown = {key: glyph for key, glyph in glyphs.items() if scrambled or glyph.claim is None}
        return {key: Choice(" " if glyph.is_blank else UNKNOWN) for key, glyph in unknown.items()}

    def _words(self) -> list[list[Glyph]]:
        words: list[list[Glyph]] = []
        for glyph in self.glyphs:
            if words and self._follows(words[-1][-1], glyph):
                words[-1].append(glyph)
            else:
                words.append([glyph])
        return words

    def _follows(self, last: Glyph, glyph: Glyph) -> bool:
        if self.keys[last.index] not in self.pictures or self.keys[glyph.index] not in self.pictures:
            return False
        x0, bottom, _, top = glyph.seen_from(last)
        is_level = overlap(bottom, top, -0.3 * self.capital, self.capital) > 0
        return is_level and last.ink[0] - 0.01 < x0 < last.ink[2] + _WORD_GAP * self.capital

    def _key_words(self) -> list[list[Hashable]]:
        return [[self.keys[glyph.index] for glyph in word] for word in self._words()]


def _is_discredited(verdicts: Counter[ClaimVerdict], digits: bool) -> bool:
    """Two digits may be swapped. Among the many other characters of a font, two odd forms are no proof."""
    refuted, unlikely = verdicts[ClaimVerdict.REFUTED], verdicts[ClaimVerdict.UNLIKELY]
    if refuted >= (2 if digits else 5):
        return True
    if not refuted and unlikely < 3:
        return False
    return (
        2 * (refuted + unlikely + verdicts[ClaimVerdict.PICTURE])
        > verdicts[ClaimVerdict.BORNE_OUT] + verdicts[ClaimVerdict.OPEN]
    )


def _may_be(name: str, likeness: Likeness) -> bool:
    """A name settles a choice between like shapes, and supplies a character that the atlas lacks."""
    if name in likeness.placed:
        return name in contenders(likeness)
    return judge(name, likeness) is not ClaimVerdict.REFUTED


def _crowding(glyphs: Sequence[Glyph]) -> dict[int, float]:
    """By a glyph's index, the ems by which its neighbours' boxes reach into its own."""
    crowding = dict.fromkeys((glyph.index for glyph in glyphs), 0.0)
    for last, glyph in pairwise(glyphs):
        x0, bottom, x1, top = glyph.seen_from(last)
        if overlap(bottom, top, *last.ink[1::2]) > 0:
            reach = max(0, overlap(x0, x1, *last.ink[::2]) + 0.02)
            crowding[last.index] += reach
            crowding[glyph.index] += reach
    return crowding


def _spelled(word: list[Glyph], choices: list[Choice | None]) -> Iterator[tuple[Glyph, Choice]]:
    """In a word with a Cyrillic letter, those that look Latin are Cyrillic too."""
    is_cyrillic = any(choice and CYRILLIC.match(choice.text) for choice in choices)
    for at, (glyph, choice) in enumerate(zip(word, choices, strict=True)):
        # A glyph that claims several characters comes once for each.
        if choice and at and glyph.frame == word[at - 1].frame:
            yield glyph, Choice("")
        elif choice:
            yield glyph, choice._replace(text=choice.text.translate(_TO_CYRILLIC)) if is_cyrillic else choice
