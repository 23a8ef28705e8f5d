"""Find the fonts of a page whose glyphs are not the characters that the file claims, and spell their text anew."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ballscrew.read.grid import Box
from ballscrew.read.pdf.chars import Cleared, spell
from ballscrew.read.pdf.fonts.claims import ClaimVerdict, judge
from ballscrew.read.pdf.fonts.glyphs import Font, PageGlyphs, capital_height, claim_of
from ballscrew.read.pdf.fonts.reader import FontReader, as_bullets
from ballscrew.read.pdf.fonts.shapes import compare

# Besides its digits, so many of a font's characters are checked: a scrambled font gets nearly all of them wrong.
_LETTERS_CHECKED = 8
# After so many sound glyphs, only a font's digits are checked on further pages.
_PROOF = 16
_DINGBATS = re.compile(r"dingbat|wingding|webding", re.IGNORECASE)


@dataclass(slots=True)
class Repairs:
    spellings: dict[int, str] = field(default_factory=dict)
    """By a character's index, its text, where that is not what the file claims."""
    respelled: list[Box] = field(default_factory=list)
    """The letters and digits among them, in the file's coordinates."""
    doubts: list[Box] = field(default_factory=list)
    """Glyphs that may be misread."""


@dataclass(frozen=True, slots=True)
class FontCheck:
    page: PageGlyphs
    cleared: Cleared

    def suspects(self, indexes: Iterable[int]) -> list[Font]:
        """The fonts in which one of these characters is amiss."""
        return [
            font for font, own in self.page.by_font(indexes).items() if _is_suspect(self.page, font, own, self.cleared)
        ]

    def repair(self, suspects: Sequence[Font], count: int) -> Repairs:
        """Looks at every glyph of these fonts, among the page's `count` characters."""
        repairs = Repairs()
        indexes = self.page.by_font(range(count))
        for font in suspects:
            glyphs = self.page.glyphs(indexes[font])
            choices = as_bullets(glyphs) if _DINGBATS.search(font.name) else FontReader(self.page, font, glyphs).read()
            for glyph, choice in choices:
                repairs.spellings[glyph.index] = choice.text
                if choice.text.isalnum() and choice.text != spell(glyph.code):
                    repairs.respelled.append(glyph.box)
                if not choice.sure:
                    repairs.doubts.append(glyph.box)
        return repairs


def _is_suspect(page: PageGlyphs, font: Font, indexes: list[int], cleared: Cleared) -> bool:
    if _DINGBATS.search(font.name):
        return True
    if not font.is_in_file:
        return False
    codes = {page.code(index): index for index in indexes}
    if any(claim_of(code, page.is_mapped(index)) is None for code, index in codes.items()):
        return True
    digits = [index for code, index in codes.items() if 0x30 <= code <= 0x39]
    others = [index for code, index in codes.items() if code != 0x20 and index not in digits]
    known = cleared.setdefault((font.name, font.size), set())
    # Without digits of its own, a font may be hiding them among its letters.
    is_proven = bool(digits) and len(known) >= _PROOF
    glyphs = page.glyphs([*digits, *([] if is_proven else others[:: len(others) // _LETTERS_CHECKED + 1])])
    capital = capital_height(font, glyphs)
    pictured = [
        (glyph, picture) for glyph in glyphs if glyph.key not in known and (picture := page.picture(glyph, capital))
    ]
    for (glyph, _), likeness in zip(pictured, compare([picture for _, picture in pictured]), strict=True):
        if judge(spell(glyph.code), likeness) not in (ClaimVerdict.BORNE_OUT, ClaimVerdict.OPEN):
            return True
        known.add(glyph.key)
    return False
