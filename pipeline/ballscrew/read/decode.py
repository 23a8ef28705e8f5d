"""Bytes to text: by byte-order mark, by declaration, or by which code page gives likely words."""

import codecs
import re
from collections import Counter
from dataclasses import dataclass

from ballscrew.errors import InputError

# UTF-32 LE begins like UTF-16 LE, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_CODE_PAGES = {
    "gb18030": "GB18030",
    "cp950": "Big5",
    "cp1251": "Windows-1251",
    "cp1252": "Windows-1252",
    "cp866": "DOS Cyrillic (cp866)",
}
# charset-normalizer chooses among these. It cannot judge the others: it takes GB18030 headings for Korean.
_RARER_CODE_PAGES = {"cp932": "Shift-JIS", "koi8_r": "KOI8-R"}
# Pages that declare the narrow sets use the wide ones, and browsers read them so.
_SUPERSETS = {
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "iso8859-1": "cp1252",
    "ascii": "cp1252",
    "shift_jis": "cp932",
}
_DECLARED = re.compile(rb"<(?:meta|\?xml)[^>]{0,200}?(?:charset|encoding)\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# The padding of fixed-width exports, and the colours of text copied from a terminal.
_UNPRINTED = re.compile(r"\x00|\x1b\[[\d;]*m")
_LINE_END = re.compile(r"\r\r?\n|\r")
_ADVICE = 'save it as UTF-8, or name its encoding in the sidecar, as in encoding = "gb18030"'

_TOKEN = re.compile(r"[А-яЁё]+|[À-ÖØ-öø-ÿ]+|[^\x00-\x7f]")
_SIGNS = frozenset("×°±µμØøφΦ²³·№«»–—‘’“”…•≤≥○●※℃\xa0\u3000、。")
_ACCENTED = frozenset("äöüßÄÖÜéèêàçáíóúñ")
# The bytes of GB and Big5 overlap, and on a few words only the words themselves tell them apart.
_HEADING_HANZI = frozenset(
    "型号號规規格轴軸径徑导導程珠钢鋼球直外公称稱螺母帽丝絲杠桿滚滾动動静靜额額定负負荷载載刚剛性"
    "尺寸单單位长長度圈数數质質重量基本安装裝孔法兰蘭系列精预預压壓"
)
_SAMPLE_CHARACTERS = 200_000
# Right readings of the test headings score over 0.7, and random bytes under 0.4.
_LIKELY = 0.5


@dataclass(frozen=True, slots=True)
class Decoded:
    text: str
    """With no byte-order mark, and a newline for every kind of line end."""
    assumptions: tuple[str, ...] = ()


def decode(data: bytes, file: object, encoding: str | None = None) -> Decoded:
    """Decode a text file. A byte-order mark outranks `encoding`, which outranks a declaration and a guess."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(data):
        decoded = Decoded(_strictly(data, file, known))
    else:
        _refuse_binary(data[:_SAMPLE_CHARACTERS].decode("latin-1"), file)
        decoded = Decoded(_strictly(data, file, "utf-8")) if _is_mostly_utf8(data) else _from_code_page(data, file)
    # DOS programs end a file with Ctrl-Z, and joined files keep a mark in the middle.
    text = decoded.text.replace("\ufeff", "").rstrip("\x1a\x00")
    _refuse_binary(text[:_SAMPLE_CHARACTERS], file)
    return Decoded(_LINE_END.sub("\n", _UNPRINTED.sub("", text)), decoded.assumptions)


def _strictly(data: bytes, file: object, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cut_off = error.end == len(data) and error.reason.startswith(("unexpected end", "truncated", "incomplete"))
        cause = "ends in the middle of a character: it was cut off" if cut_off else f"is not {encoding} here; {_ADVICE}"
        raise InputError(file, cause, f"line {line}") from None
    except (LookupError, ValueError):
        raise InputError(file, f"{encoding!r} is not a known text encoding") from None


def _refuse_binary(sample: str, file: object) -> None:
    """Converters leave a few control characters in text; a tenth of random bytes are such."""
    sample = sample.rstrip("\x00")
    if len(_CONTROL.findall(sample)) > 0.03 * len(sample) + 1:
        raise InputError(file, "holds binary data, not text, a PDF, a workbook or a picture")


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators have a zero byte in UTF-16, always on the same side."""
    sample = data[:_SAMPLE_CHARACTERS]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 20 and min(even, odd) < max(even, odd) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """True for damaged UTF-8 too, which a code page would turn into nonsense without complaint."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return broken <= beyond_ascii / 5


def _from_code_page(data: bytes, file: object) -> Decoded:
    if (declared := _declared(data)) and (text := _attempt(data, declared)) and _likelihood(text) >= _LIKELY:
        return Decoded(text)
    readings = {name: text for name in _CODE_PAGES if (text := _attempt(data, name))}
    scores = {name: _likelihood(text) for name, text in readings.items()}
    best = max(scores, key=scores.__getitem__, default=None)
    if best is None or scores[best] < _LIKELY:
        best = _rarer_code_page(data)
    names = _CODE_PAGES | _RARER_CODE_PAGES
    if best is None:
        raise InputError(file, f"is not text in UTF-8, UTF-16, {', '.join(names.values())}; {_ADVICE}")
    assumption = f"The file is not UTF-8 and was read as {names[best]}. If that is wrong, {_ADVICE}."
    return Decoded(_strictly(data, file, best), (assumption,))


def _rarer_code_page(data: bytes) -> str | None:
    from charset_normalizer import from_bytes

    match = from_bytes(data, cp_isolation=list(_RARER_CODE_PAGES)).best()
    return match.encoding if match and match.encoding in _RARER_CODE_PAGES else None


def _declared(data: bytes) -> str | None:
    match = _DECLARED.search(data[:4096])
    return known_encoding(match[1].decode()) if match else None


def known_encoding(declared: str) -> str | None:
    """The codec that a browser would use for a declared character set."""
    try:
        name = codecs.lookup(declared).name
    except (LookupError, ValueError):
        return None
    return _SUPERSETS.get(name, name)


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        # A file that was cut in its last character still shows its encoding.
        return _attempt(data[: error.start], encoding) if error.reason.startswith("incomplete") else None
    except (LookupError, ValueError):
        return None


def _likelihood(text: str) -> float:
    """From 0 to about 1: how much the characters beyond ASCII look like Chinese, Russian or technical signs."""
    sample = text[:_SAMPLE_CHARACTERS]
    tokens = Counter(
        (match[0], bool(re.search("[A-Za-z]", sample[max(match.start() - 1, 0) : match.end() + 1])))
        for match in _TOKEN.finditer(sample)
    )
    total = sum(len(token) * count for (token, _), count in tokens.items())
    score = sum(_token_likelihood(token, touches) * len(token) * count for (token, touches), count in tokens.items())
    return score / total if total else _LIKELY


def _token_likelihood(token: str, touches_latin: bool) -> float:
    if token in _SIGNS or "！" <= token <= "～":
        return 0.9
    if "А" <= token[0] <= "я" or token[0] in "Ёё":
        return _russian_likelihood(token, touches_latin)
    if "\u4e00" <= token <= "\u9fff":
        return _hanzi_likelihood(token)
    return 0.8 if touches_latin and len(token) <= 2 and _ACCENTED.issuperset(token) else 0.0


def _russian_likelihood(word: str, touches_latin: bool) -> float:
    if len(word) == 1 or touches_latin:
        # Russian typists put these in Latin codes: 1х2,5, М6, Сa.
        return 0.7 if set(word) <= set("АВЕКМНОРСТХаеорсх") else 0.3
    if word[1:].islower() or word in ("кН", "даН"):
        return 1.0
    return 0.9 if word.isupper() else 0.1


def _hanzi_likelihood(character: str) -> float:
    """Both national standards put their common characters in one block."""
    if character in _HEADING_HANZI:
        return 1.3
    simplified, traditional = character.encode("gb2312", "ignore"), character.encode("big5", "ignore")
    return 0.75 if b"\xb0" <= simplified < b"\xd8" or b"\xa4" <= traditional < b"\xc7" else 0.1
