"""Model codes, and the sizes that they and packed cells state."""

import re
from functools import lru_cache

from ballscrew.extract.parse.languages import HAN, LOWER, phrase, spelled
from ballscrew.quick import record
from ballscrew.text.memo import remembered
from ballscrew.text.normal import latin, plain, without_marks

_MARKS = re.compile(rf"[\x01-\x08○●◎◯△▲▽▼☆★※*†‡◆◇■•√]|{spelled('note')} ?\d?\)?|(?<!\()\b\d\)|\(\d\)")
_HAND, _DOUBLE = spelled("hand"), spelled("double")
# What shops and footnotes put after a code. A remark on the thread's hand names another product, and so stays.
_REMARK = re.compile(
    rf"""(?: (?<=\d{{3}}) | (?<=-\d) | (?<=\.\d) | (?<=[A-Z]{{2}}) ) [ ]?[*※†‡]\d\)?$              # SFU1605-4 *1)
      | (?<=[\dA-Z]) [ ]?[(\[] (?![^()]*{_HAND}) [^()\d]* (?:[{HAN}]{{2}}|[{LOWER}]{{3}}) [^()]*[)\]]$  # BK12 (steel)
      | (?<=[\dA-Z]) [ ]{spelled("advert")}!?$                                                     # BK12 NEW!
      | (?<=[\dA-Z]) (?:[\s,|/(\[]+{spelled("download")}[)\]]?)+$                                  # BK12 [PDF] [CAD]
      | (?:[ ]?[.·]){{3,}}$                                                                        # BK12 . . . .
      | (?<=\d\d-\d) [\s,]+ (?!.*(?:{_HAND}|{_DOUBLE}))                                            # SFU1605-4, flanged
        (?:[{LOWER}]{{4}}|[а-я][ ]|[{HAN}]{{2}}) \D*$
    """,
    re.VERBOSE,
)
# "SFU", "LM-K", "MR W", or "B1F", in which OCR took the I for a 1.
_SERIES = r"[A-Z][A-Z□/]{0,9}(?:-[A-Z]{1,4}|(?<=[A-Z]{2}) (?:[A-Z]{2,3}|[A-Z](?= ))(?= ?\d))?(?:[12][A-Z]{1,5})?"
_CODE = re.compile(rf"{_SERIES}[ -]{{0,2}}\d[A-Z0-9×.,/+()\- ]*")
# Diameter, lead and the return system's letter with its turns: 16-5T3.
_SIZE_AND_TURNS = r"\d{1,3}[-×]\d{1,3}(?:\.\d\d?)?-?[A-Z]\d"
_SIZE_CODE = re.compile(rf"\d{{4,5}}[A-Z]?-\d|{_SIZE_AND_TURNS}")
_BARE_CODE = re.compile(r"\d[A-Z0-9×./+\- ]*")
# What parts two codes: "BK10, BF10", "BK10 / BF10" or "SFU1605/DFU1605".
_NEXT_CODE = re.compile(r"(?<=[\dA-Z)])(?:\s*[、;]\s*|,\s*|\s+/\s+|/(?=\D{2,6}\d{4})|\s+)(?=[A-Z][A-Z1]{1,6}[ -]?\d)")
# Two codes of one series and size, set so close that they read as one: SM40SM40G.
_RUN_TOGETHER = re.compile(r"^(([A-Z]{2,6}) ?(\d+)[A-Z]?)(?=\2 ?\3)")
# Distributors put words around the code: "Ball nut SFU1605-4".
_WORDS = rf"(?:[A-Za-z][a-z]{{2,}}|[А-яЁё][а-яё]+|[А-Я]*[БГДЖЗИЛПФЦЧШЩЭЮЯ][А-Я]+|[{HAN}]+)"
# "SFU 1605-4", "HGH20CA" or "BK-12", but not "DIN 7".
_SIZED_CODE = r"(?<![A-Za-zА-я])([A-Z]{2,6}(?:[ -]?(?:\d{4,6}|\d\d?[A-Z])|-?\d\d(?:[xх×]\d+)?)[A-Z\d.-]*)"
_DESCRIBED = re.compile(rf"(?:{_WORDS}[ ,-]+){{0,4}}{_WORDS} ?{_SIZED_CODE}(?:,? ?{_WORDS}){{0,4}}")
_IN_TITLE = re.compile(rf"{_SIZED_CODE}(?<![.-])|(?<![\w-])([RL]{_SIZE_AND_TURNS}[A-Z\d-]*)")
_NO_MODEL = re.compile(
    rf"""(?![RL]{_SIZE_AND_TURNS}) (?:[A-Z]|PT|RC|PF|NPT|NO) [ ]?\d\d? (?:[./×(-].*)?   # D1, M6×1, PT1/8, NO 3
      | C[ ]?0\W*AM? | C[ ]?(?:50|100)B? | M[A-Z]?0[A-Z]? | [DH][FGH][5-9] | PH0        # C0a, C100, MR0, Dg6
    """,
    re.VERBOSE,
)
# "to 9.8" and "max 12" are no codes, though a code may be typed in small letters.
_WORD_THEN_NUMBER = re.compile(r"[A-Z]?[a-z]+\.? \d(?!\d{3})")
# "B1F 2005" for BIF 2005.
_MISREAD = re.compile(r"^([A-Z]+)([10])([A-Z]{1,3})(?=[ -]?\d{3})")
_NUMBER = r"\d+(?:\.\d+)?"
# "25 × 10R × 3 - 4"
_PACKED = re.compile(
    rf"({_NUMBER}) ?[×X] ?({_NUMBER}) ?[RL/]*(?: ?[×X] ?({_NUMBER}))?(?: ?- ?({_NUMBER}(?: ?[×X] ?\d)?))?"
)
# In 12-2LS and 20-2RS, the 2 counts a bearing's seals.
_SEPARATED = re.compile(rf"(\d{{1,3}})[-×X/](?!2(?:[LR]S|RZ|ZZ?)(?![A-Z]))({_NUMBER})(?![\d.])")
_TURNS_AFTER_SIZE = re.compile(rf"[A-Z]?-({_NUMBER})(?:/\d)?")
_COMMON_DIAMETERS = {
    3, 4, 5, 6, 8, 10, 12, 13, 14, 15, 16, 18, 20, 25, 28, 30, 32, 36, 40, 45, 50, 55, 63, 70, 80, 100, 120, 125, 140,
}  # fmt: skip
_COMMON_LEADS = {
    0.5, 1, 1.5, 2, 2.5, 2.54, 3, 4, 5, 5.08, 6, 6.35, 8, 10, 12, 12.7, 15, 16, 20, 24, 25, 25.4, 30, 32, 36, 40, 50,
    60, 64, 80, 90, 100,
}  # fmt: skip
_FIFTH_OF_AN_INCH_MM = 5.08
# A shaft may measure under its nominal size: 15 mm for a 16 is the most in the bundled catalogs.
THINNEST_SHAFT = 0.9
# Inch sizes in mm, which no other dimension takes by chance.
INCH_BALLS = frozenset({
    1.588, 1.5875, 2.381, 2.778, 3.175, 3.969, 4.762, 4.763, 5.556, 6.35, 7.144, 7.938, 9.525, 12.7,
})  # fmt: skip


@record
class Size:
    diameter: float
    lead: float
    turns: float | None = None
    ball: float | None = None
    circuits: str | None = None

    @property
    def is_common(self) -> bool:
        """Any part number's digits can be read as a size, but seldom as one that is made."""
        return self.diameter in _COMMON_DIAMETERS and self.lead in _COMMON_LEADS


@remembered
def _tidy(text: str) -> str:
    text = _MARKS.sub(" ", _REMARK.sub("", without_marks(plain(text)).strip())).strip()
    if described := _DESCRIBED.fullmatch(text):
        text = described[1]
    # Only a code's look-alike letters are Latin in disguise; a Russian word keeps its own.
    text = latin(text).upper() if not re.search("[А-яЁё]", latin(text.upper())) else text.upper()
    text = re.sub(r"(?<=\d),(?=\d)", ".", latin(text) if not re.search("[А-Я]", latin(text)) else text)
    return re.sub(r"(?<=\d) ?X ?(?=\d)", "×", text).strip()


@remembered
def model_code(text: str) -> str:
    """`○ SBK 2020-3,6` becomes `SBK2020-3.6`."""
    letters = _MISREAD.sub(lambda match: match[1] + "IO"[match[2] == "0"] + match[3], _tidy(text))
    return "".join(letters.split()).replace("×", "X")


@remembered
def match_key(model: str) -> str:
    """Tables of one catalog write BK12 and BK-12 for one product."""
    return re.sub(r"(?<=[A-Z])-|-(?=[A-Z])", "", model)


@remembered
def has_words(text: str) -> bool:
    return re.search(_WORDS, text) is not None


def is_common_abbreviation(capitals: str) -> bool:
    """Such as DIN, PCD or MAX, which name no series and no maker."""
    return any(phrase(name).fullmatch(capitals) for name in ("standard", "abbreviation"))


@remembered
def code_in(title: str) -> str | None:
    """The one code among a title's words."""
    found = {model_code(match[0]) for match in _IN_TITLE.finditer(title)}
    found = {code for code in found if not is_common_abbreviation(series_of(code) or "")}
    return found.pop() if len(found) == 1 else None


@remembered
def was_misread(text: str) -> bool:
    return _MISREAD.match(_tidy(text)) is not None


@remembered
def split_models(text: str) -> tuple[str, ...]:
    """The printed codes in a cell, which may list several."""
    tidy = _tidy(text)
    lines = [line.strip() for line in tidy.split("\n") if line.strip()]
    if len(lines) > 1 and all(_BARE_CODE.fullmatch(line) or _CODE.fullmatch(line) for line in lines):
        alike = len({line[0].isdigit() for line in lines}) == 1 and not lines[0].endswith("-")
        if alike:
            return tuple(lines)
    parts = _NEXT_CODE.split(_RUN_TOGETHER.sub(r"\1 ", " ".join(lines)))
    return tuple(parts) if all(_CODE.fullmatch(part) for part in parts) else (" ".join(lines),) * bool(lines)


@remembered
def is_model(text: str) -> bool:
    """Whether a cell holds codes that start with series letters."""
    parts = () if _WORD_THEN_NUMBER.match(text) else split_models(text)
    return bool(parts) and all(_CODE.fullmatch(part) and not _NO_MODEL.fullmatch(part) for part in parts)


@remembered
def is_size_code(text: str) -> bool:
    """Whether a cell holds a screw's code without the series letters."""
    return _SIZE_CODE.match(_tidy(text)) is not None


@remembered
def first_model(text: str) -> str:
    """The first of the codes in a cell."""
    return model_code(next(iter(split_models(text)), ""))


@remembered
def series_of(model: str) -> str | None:
    """The letters that start a code. Where those only give the thread's hand, the ones that end it: R16-5T3-FSI."""
    match = re.search(r"(?<=-)[A-Z]{2,}" if re.match(f"[RL]{_SIZE_AND_TURNS}", model) else r"^[^\W\d_]+", model)
    return match[0] if match else None


@remembered
def leading_size(model: str) -> float | None:
    """The size in a guide's or a bearing's code: 20 in HGH20CA. Four digits are a bore and a length."""
    match = re.match(r"\D*(\d+)", model)
    if match is None or len(match[1]) > 4 or not int(match[1][:2]):
        return None
    return float(match[1][:2] if len(match[1]) == 4 else match[1])


@remembered
def screw_sizes(model: str) -> tuple[Size, ...]:
    """Every diameter and lead that a code could state, likeliest first: 10020 is 100×20 or 10×20."""
    if model.isdigit() and len(model) > 4:
        return ()
    start = re.search(r"\d", model)
    rest = model[start.start() :] if start else ""
    readings: list[tuple[bool, float, float, str]] = []
    if separated := _SEPARATED.match(rest):
        readings.append((False, float(separated[1]), float(separated[2]), rest[separated.end() :]))
    if digits := re.match(rf"{_NUMBER}", rest):
        whole, tail = digits[0], rest[digits.end() :]
        for cut in (2, 3, 1):
            diameter, lead = whole[:cut], whole[cut:]
            if diameter.isdigit() and lead[:1].isdigit() and len(lead.split(".")[0]) <= 3 and len(whole) > 2:
                # A bare 5T after the diameter is five threads to the inch.
                inch = lead == "5" and tail.startswith("T")
                readings.append(
                    (len(lead.split(".")[0]) < 2, float(diameter), _FIFTH_OF_AN_INCH_MM if inch else float(lead), tail)
                )
    # A lead is nearly always padded to two digits.
    readings.sort(key=lambda found: (found[0], found[1] not in _COMMON_DIAMETERS, -found[1]))
    return tuple(
        Size(diameter, lead, _turns_after(tail))
        for _, diameter, lead, tail in readings
        if 3 <= diameter <= 200 and 0.5 <= lead <= 4 * diameter
    )


def common_size(model: str) -> Size | None:
    """The size that a screw's code states, if it is one that is made."""
    return next((size for size in screw_sizes(model) if size.is_common), None)


def size_in(text: str) -> Size | None:
    """The common size that a cell's first code states."""
    return common_size(first_model(text))


def _turns_after(tail: str) -> float | None:
    match = _TURNS_AFTER_SIZE.fullmatch(tail)
    return float(match[1]) if match and not match[1].startswith("0") and float(match[1]) <= 24 else None


def packed_size(text: str) -> Size | None:
    """`25 x 10R x 3 - 4` is diameter, lead, ball and turns."""
    match = _PACKED.fullmatch(" ".join(_tidy(text).lstrip("Φ").split()))
    if match is None:
        return None
    size = Size(float(match[1]), float(match[2]), None, float(match[3]) if match[3] else None, circuits(match[4] or ""))
    return size if 3 <= size.diameter <= 200 and 0 < size.lead <= 4 * size.diameter else None


@lru_cache(maxsize=4096)
def circuits(text: str) -> str | None:
    """`1х2,5` and `2.5圈 1列` in one spelling: the numbers in their printed order, joined by ×."""
    tidy = without_marks(plain(text)).replace(",", ".")
    match = re.fullmatch(rf"({_NUMBER})(?:[^\W\d]| )*?(?:(?:[×xXхХ*·]|(?<=[^\W\d])) ?({_NUMBER})(?:[^\W\d]| )*)?", tidy)
    if match is None or not 0 < turns_of("×".join(filter(None, match.groups()))) <= 60:
        return None
    return "×".join(filter(None, match.groups()))


def turns_of(printed_circuits: str) -> float:
    """The product of a `circuits` value's numbers."""
    first, _, second = printed_circuits.partition("×")
    return round(float(first) * float(second or 1), 6)


def is_mark(text: str) -> bool:
    """Whether a cell holds only a footnote mark."""
    return not _tidy(text)
