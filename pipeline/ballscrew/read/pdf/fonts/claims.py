"""Whether a glyph's shape bears out the character that the file claims it to be."""

import string
import unicodedata
from enum import Enum, auto

from ballscrew.read.pdf.fonts.shapes import FAR, NEAR, SOLIDS, Likeness

# By form, 999 in 1,000 letters of typefaces that the atlas lacked were less than this further from their own
# character than from the nearest, and no digit was.
_MISMATCH = 0.25
_DIGIT_MISMATCH = 0.08
LATIN_TWINS, CYRILLIC_TWINS = "ABCEHKMOPTXaceopxy", "АВСЕНКМОРТХасеорху"
_ALIKE = (
    *map("".join, zip(LATIN_TWINS, CYRILLIC_TWINS, strict=True)),
    *("0OoОΟο°º○〇◯口□ㅇ", "1lI/ı|ⅠІі丨工", "3Зз", "6б", "-–—−‐一", "+十", "x×хХ", "μµ", "Øø⌀∅ΦφϕФф", "ПпΠ∏口□"),
    *("AΑ", "BΒ", "EΕ", "HΗ", "KΚκ", "MΜ", "NΝ", "PΡ", "pρ", "TΤτ丁", "vν∨√", "VⅤ", "XΧχⅩ", "ZΖ", "Θθ", "Δ∆△"),
)


class ClaimVerdict(Enum):
    BORNE_OUT = auto()
    REFUTED = auto()
    """The glyph is plainly another letter or digit."""
    UNLIKELY = auto()
    """The glyph is like a letter or digit, but so may be the claimed character, which the atlas lacks."""
    PICTURE = auto()
    """A letter or digit is claimed, and the glyph is like no character."""
    OPEN = auto()
    """The shape says nothing: the atlas lacks the character, or the face is odd."""


def judge(claim: str, likeness: Likeness) -> ClaimVerdict:
    nearest, distance = next(iter(likeness.placed.items()))
    own = min((likeness.formed[form] for form in _forms(claim) if form in likeness.formed), default=None)
    if claim.isascii() and claim.isdigit() and _is_another_digit(claim, likeness):
        return ClaimVerdict.REFUTED
    if own is not None and own < min(FAR, min(likeness.formed.values()) + _MISMATCH):
        return ClaimVerdict.BORNE_OUT
    is_plain = claim.isascii() and claim.isalnum()
    if distance > NEAR or nearest in SOLIDS:
        return ClaimVerdict.PICTURE if is_plain else ClaimVerdict.OPEN
    # Signs have many look-alikes that the atlas lacks, so one sign does not refute another.
    if not (is_plain or nearest.isalnum()):
        return ClaimVerdict.OPEN
    return ClaimVerdict.UNLIKELY if own is None else ClaimVerdict.REFUTED


def nearest_digit(likeness: Likeness) -> str:
    return min(string.digits, key=likeness.formed.__getitem__)


def _is_another_digit(claim: str, likeness: Likeness) -> bool:
    """A bold 3 is much like an 8, so between digits less of a mismatch counts."""
    other = likeness.formed[nearest_digit(likeness)]
    return other < FAR and other < min(
        likeness.formed[claim] - _DIGIT_MISMATCH, min(likeness.formed.values()) + _MISMATCH
    )


def _forms(claim: str) -> set[str]:
    """The characters whose shape a glyph with this claim may honestly have."""
    forms = {claim, "".join(part for part in unicodedata.normalize("NFKD", claim) if not unicodedata.combining(part))}
    if "\xc0" <= claim <= "\xff":
        # Cyrillic under its Windows-1251 code, which the reader of the page restores.
        forms.add(claim.encode("latin-1").decode("cp1251"))
    forms |= {form.upper() for form in forms}
    return forms.union(*(group for group in _ALIKE if not forms.isdisjoint(group)))
