"""Fonts that draw the right glyphs and tell a reader of the file something else."""

import io
import random
import string
from itertools import count
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream
from reportlab.pdfbase.ttfonts import TTFont, makeToUnicodeCMap

_NUMBERS = count()


def shuffled(characters, seed):
    return dict(zip(characters, random.Random(seed).sample(characters, len(characters)), strict=True))


def by_table(table):
    return lambda character: table.get(character, character)


CLAIMS = {
    "private use": lambda character: chr(0xF000 + (0x120 - ord(character)) % 0xFFF),
    "no map": None,
    "shifted": lambda character: chr(ord(character) + 3),
    "digits permuted": by_table(shuffled(string.digits, 1)),
    "two digits swapped": by_table({"3": "8", "8": "3"}),
    "digits as letters": by_table(dict(zip(string.digits, "qwertyuiop", strict=True))),
    "letters as Chinese": lambda character: chr(0x7280 + ord(character)) if character.isalpha() else character,
    "all one character": lambda character: "?",
}
"""What a font's Unicode map gives for each character."""
FORMS = ("subset", "numbered names", "cid", "type 3")


def miscoded(path, claim, form="subset"):
    """Registers the font and returns its name. Only a "cid" font keeps its program's own character map."""
    font = _Font(f"Miscoded{next(_NUMBERS)}", str(path), asciiReadable=False, shapable=False)
    # reportlab would hand back an earlier font of the same face.
    font.face.name, font.claim, font.form = font.fontName.encode(), claim, form
    pdfmetrics.registerFont(font)
    return font.fontName


class _Font(TTFont):
    def splitString(self, text, doc, encoding="utf-8"):
        parts = super().splitString(text, doc, encoding)
        return (
            [(part, codes.decode("latin-1").encode("utf-16-be")) for part, codes in parts]
            if self.form == "cid"
            else parts
        )

    def addObjects(self, doc):
        for part, subset in enumerate(self.state[doc].subsets):
            name = self.getSubsetInternalName(part, doc)[1:]
            entries = {"Type": "/Font", "BaseFont": PDFName(f"{self.fontName}-{part}")}
            entries |= {"FirstChar": 0, "LastChar": len(subset) - 1, "Widths": self._widths(subset)}
            entries |= {"type 3": self._bitmaps, "cid": self._whole}.get(self.form, self._subset)(doc, name, subset)
            if self.claim:
                claims = makeToUnicodeCMap(name, [code and ord(self.claim(chr(code))) for code in subset])
                entries["ToUnicode"] = doc.Reference(PDFStream(content=claims))
            doc.idToObject["BasicFonts"].dict[name] = doc.Reference(PDFDictionary(entries))

    def _widths(self, subset):
        return PDFArray([self.face.getCharWidth(code) for code in subset])

    def _subset(self, doc, name, subset):
        entries = {"Subtype": "/TrueType", "FontDescriptor": self.face.addSubsetObjects(doc, name, subset)}
        return entries | ({"Encoding": _numbered(subset)} if self.form == "numbered names" else {})

    def _whole(self, doc, name, subset):
        program = doc.Reference(PDFStream(content=Path(self.face.filename).read_bytes(), filters=[]))
        descriptor = {"Type": "/FontDescriptor", "Flags": 4, "FontName": PDFName(name), "FontFile2": program}
        glyphs = b"".join(self.face.charToGlyph.get(code, 0).to_bytes(2) for code in subset)
        descendant = {
            "Type": "/Font",
            "Subtype": "/CIDFontType2",
            "BaseFont": PDFName(self.fontName),
            "FontDescriptor": doc.Reference(PDFDictionary(descriptor)),
            "CIDToGIDMap": doc.Reference(PDFStream(content=glyphs)),
            "W": PDFArray([0, self._widths(subset)]),
        }
        fonts = PDFArray([PDFDictionary(descendant)])
        return {"Subtype": "/Type0", "Encoding": "/Identity-H", "DescendantFonts": fonts}

    def _bitmaps(self, doc, name, subset):
        """As TeX's drivers write them: pictures of 100 pixels to the em, named by number."""
        font = ImageFont.truetype(io.BytesIO(Path(self.face.filename).read_bytes()), 100)
        drawings = {
            f"g{number}": doc.Reference(PDFStream(content=_bitmap(font, chr(code), self.face.getCharWidth(code))))
            for number, code in enumerate(subset)
        }
        return {
            "Subtype": "/Type3",
            "FontBBox": PDFArray([0, 0, 0, 0]),
            "FontMatrix": PDFArray([0.001, 0, 0, 0.001, 0, 0]),
            "CharProcs": PDFDictionary(drawings),
            "Encoding": _numbered(subset),
        }


def _numbered(subset):
    return PDFDictionary({"Differences": PDFArray([0, *(f"/g{number}" for number in range(len(subset)))])})


def _bitmap(font, character, advance):
    page = Image.new("1", (300, 300))
    ImageDraw.Draw(page).text((100, 200), character, fill=1, font=font, anchor="ls")
    if not page.getbbox():
        return f"{advance} 0 0 0 0 0 d1"
    x0, top, x1, bottom = page.getbbox()
    ink, left, low = page.crop((x0, top, x1, bottom)), 10 * (x0 - 100), 10 * (200 - bottom)
    return (
        f"{advance} 0 {left} {low} {left + 10 * ink.width} {low + 10 * ink.height} d1 "
        f"{10 * ink.width} 0 0 {10 * ink.height} {left} {low} cm "
        f"BI /IM true /W {ink.width} /H {ink.height} /D [1 0] /F /AHx ID {ink.tobytes().hex()}> EI"
    )
