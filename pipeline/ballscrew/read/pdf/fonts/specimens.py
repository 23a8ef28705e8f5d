"""Glyphs drawn from font files, and the atlas that is made of them.

To rebuild the atlas, install Debian's packages of the faces in `FACES` and run
`python -m ballscrew.read.pdf.fonts.specimens /usr/share/fonts /usr/share/texmf/fonts`.
"""

import string
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ballscrew.read.pdf.fonts import shapes
from ballscrew.read.pdf.fonts.shapes import CAPITAL, Atlas, GlyphPicture, Numbers

# Cyrillic and Greek letters that look like Latin ones are left out: only their words can tell.
ALPHABET = (
    string.digits
    + string.ascii_letters
    + "!\"#%&'()*+,-./:;<=>?@[]_{}~"
    + "БГДЖЗИЙЛПУФЦЧШЩЪЫЬЭЮЯбвгджзийклмнптфцчшщъыьэюяё"
    + "ÄÖÜäöüßéèàçØøφμαβγδεηθλπσωΔΩ°±×≤≥–•½¼¾®ﬁﬂ"
    + shapes.SOLIDS
)
FACES = {
    "fonts-dejavu": ("DejaVuSans.", "DejaVuSans-", "DejaVuSansMono.", "DejaVuSerif.", "DejaVuSerif-"),
    "fonts-liberation2": ("Liberation",),
    "fonts-crosextra-carlito": ("Carlito",),
    "fonts-crosextra-caladea": ("Caladea",),
    "fonts-urw-base35": ("Nimbus", "C059", "P052", "URWBookman", "URWGothic"),
    "fonts-open-sans": ("OpenSans",),
    "fonts-roboto-unhinted": ("Roboto",),
    "fonts-lato": ("Lato-Regular", "Lato-Bold", "Lato-Light", "Lato-Italic", "Lato-Black"),
    "fonts-paratype": ("PT",),
    "fonts-cabin": ("Cabin-Regular", "Cabin-Bold.", "Cabin-Italic"),
    "fonts-cantarell": ("Cantarell",),
    "fonts-clear-sans": ("ClearSans",),
    "fonts-wine": ("tahoma",),
    "fonts-b612": ("B612-",),
    "fonts-dosis": ("Dosis",),
    "fonts-jura": ("Jura",),
    "fonts-play": ("Play-",),
    "fonts-quicksand": ("Quicksand",),
    "fonts-opendin": ("OSP-DIN",),
    "fonts-osifont": ("osifont",),
    "fonts-ocr-b": ("OCRB.", "OCRBL."),
    "fonts-lmodern": ("lmroman10", "lmsans10", "lmmono10"),
    "fonts-ipafont": ("ipag", "ipam"),
    "fonts-arphic-uming": ("uming",),
}
"""By Debian package, how the names of its files start."""
_AXES, _SPECIMENS_EACH = 64, 30
# The share of a typeface's usual variation that is assumed on every axis, so that unseen forms lie far away.
_SLACK = 1.0
ENLARGED = 3
"""Glyphs are drawn so many times too large and then reduced, because hinting would sharpen them as no page does."""


def draw(font: ImageFont.FreeTypeFont, character: str) -> GlyphPicture | None:
    """The font's capitals are to be `ENLARGED * CAPITAL` pixels high."""
    capital = ENLARGED * CAPITAL
    ink = Image.new("L", (3 * capital, 3 * capital))
    ImageDraw.Draw(ink).text((capital // 2, 2 * capital - 1), character, fill=255, font=font, anchor="ls")
    return shapes.trimmed(ink.reduce(ENLARGED), 2 * CAPITAL - 1 / ENLARGED)


def draw_alphabet(path: Path, alphabet: str = ALPHABET) -> list[tuple[str, GlyphPicture]]:
    """Those of the characters that the font file has."""
    basic = ImageFont.Layout.BASIC
    capital = -ImageFont.truetype(path, 1000, layout_engine=basic).getbbox("H", anchor="ls")[1]
    font = ImageFont.truetype(path, 1000 * ENLARGED * CAPITAL / capital, layout_engine=basic)
    missing = draw(font, "\U0010fffd")
    drawn = ((character, draw(font, character)) for character in alphabet)
    return [(character, picture) for character, picture in drawn if picture and picture != missing]


def find_faces(folders: Iterable[Path]) -> dict[str, list[Path]]:
    files = {path.name: path for folder in folders for path in folder.rglob("*.[ot]t[fc]")}
    return {
        package: [files[name] for name in sorted(files) if name.startswith(starts)] for package, starts in FACES.items()
    }


def make_atlas(drawn: Sequence[tuple[str, GlyphPicture]]) -> Atlas:
    characters = np.array([character for character, _ in drawn])
    pictures = [picture for _, picture in drawn]
    edges = np.vstack([shapes.edge_directions(pictures[at : at + 500]) for at in range(0, len(pictures), 500)])
    groups = [np.flatnonzero(characters == character) for character in np.unique(characters)]
    projection = _projection(edges, groups)
    forms, places = edges @ projection, shapes.places(pictures)
    kept = np.concatenate([group[_typical(np.hstack([forms[group], places[group]]))] for group in groups])
    return Atlas(characters[kept], forms[kept], places[kept], projection)


def _projection(edges: Numbers, groups: list[Numbers]) -> Numbers:
    """Fisher's discriminant axes, scaled so that the median distance between two characters' means is 1."""
    means = np.stack([edges[group].mean(axis=0) for group in groups])
    within = np.cov(np.vstack([edges[group] - mean for group, mean in zip(groups, means, strict=True)]).T)
    spreads, axes = np.linalg.eigh(within)
    whitening = axes / np.sqrt(spreads + _SLACK * spreads.mean())
    projection = whitening @ np.linalg.eigh(np.cov((edges @ whitening).T))[1][:, -_AXES:]
    unit = np.sqrt(np.median(shapes.squared_distances(means @ projection, shapes.distance_terms(means @ projection))))
    return (projection / unit).astype(np.float32)


def _typical(points: Numbers) -> list[int]:
    """The few points that leave the rest least far from one of them, chosen greedily."""
    distances = shapes.squared_distances(points, shapes.distance_terms(points))
    nearest, chosen = np.full(len(points), np.inf), []
    for _ in range(min(_SPECIMENS_EACH, len(points))):
        chosen.append(int(np.minimum(distances, nearest).sum(axis=1).argmin()))
        nearest = np.minimum(nearest, distances[chosen[-1]])
    return chosen


def main(folders: Sequence[str]) -> None:
    faces = find_faces(map(Path, folders))
    if lacking := [package for package, paths in faces.items() if not paths]:
        sys.exit(f"found no fonts of {', '.join(lacking)}")
    make_atlas([glyph for paths in faces.values() for path in paths for glyph in draw_alphabet(path)]).save()


if __name__ == "__main__":
    main(sys.argv[1:])
