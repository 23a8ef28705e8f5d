"""Find the fonts of a page whose glyphs are not the characters that the file claims, and spell their text anew."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field

from ballscrew.read.grid import Box
from ballscrew.read.pdf.chars import spell
from ballscrew.read.pdf.fonts.claims import Verdict, judge
from ballscrew.read.pdf.fonts.glyphs import Font, PageGlyphs, capital_height, claim_of
from ballscrew.read.pdf.fonts.reader import FontReader, as_bullets
from ballscrew.read.pdf.fonts.shapes import compare

# Besides its digits, so many of a font's characters are checked: a scrambled font gets nearly all of them wrong.
_LETTERS_CHECKED = 8
_DINGBATS = re.compile(r"dingbat|wingding|webding", re.IGNORECASE)


@dataclass(slots=True)
class Repairs:
    spellings: dict[int, str] = field(default_factory=dict)
    """By a character's index, its text, where that is not what the file claims."""
    respelled: list[Box] = field(default_factory=list)
    """The letters and digits among them, in the file's coordinates."""
    doubts: list[Box] = field(default_factory=list)
    """Glyphs that may be misread."""


def find_suspects(page: PageGlyphs, indexes: Iterable[int], cleared: set[Hashable]) -> list[Font]:
    """The fonts in which one of these characters is amiss. `cleared` keeps the sound glyphs from page to page."""
    return [font for font, own in page.by_font(indexes).items() if _is_suspect(page, font, own, cleared)]


def repair_fonts(page: PageGlyphs, suspects: Sequence[Font], count: int) -> Repairs:
    """Looks at every glyph of these fonts, among the page's `count` characters."""
    repairs = Repairs()
    indexes = page.by_font(range(count))
    for font in suspects:
        glyphs = page.glyphs(indexes[font])
        choices = FontReader(page, font, glyphs).read() if font.is_in_file else as_bullets(glyphs)
        for glyph, choice in choices:
            repairs.spellings[glyph.index] = choice.text
            if choice.text.isalnum() and choice.text != spell(glyph.code):
                repairs.respelled.append(glyph.box)
            if not choice.sure:
                repairs.doubts.append(glyph.box)
    return repairs


def _is_suspect(page: PageGlyphs, font: Font, indexes: list[int], cleared: set[Hashable]) -> bool:
    if not font.is_in_file:
        return bool(_DINGBATS.search(font.name))
    codes = {page.code(index): index for index in indexes}
    digits = [index for code, index in codes.items() if 0x30 <= code <= 0x39]
    others = [index for code, index in codes.items() if code != 0x20 and index not in digits]
    odd = [index for index in others if claim_of(page.code(index), page.is_mapped(index)) is None]
    glyphs = page.glyphs({*digits, *others[:: len(others) // _LETTERS_CHECKED + 1], *odd[:1]})
    if any(glyph.claim is None for glyph in glyphs):
        return True
    capital = capital_height(font, glyphs)
    new = [glyph for glyph in glyphs if (font.name, font.size, glyph.key) not in cleared]
    pictures = {glyph.index: picture for glyph in new if (picture := page.picture(glyph, capital))}
    for glyph, likeness in zip([g for g in new if g.index in pictures], compare([*pictures.values()]), strict=True):
        if judge(spell(glyph.code), likeness) in (Verdict.REFUTED, Verdict.UNLIKELY, Verdict.PICTURE):
            return True
        cleared.add((font.name, font.size, glyph.key))
    return False
