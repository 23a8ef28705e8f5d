"""Russian words, by Tesseract: the packaged model has no Cyrillic, and reads `Шаг` as `War`."""

import io
import os
import re
import shutil
import subprocess
from dataclasses import replace
from functools import cache

import numpy as np
from PIL import Image

from ballscrew.read.ocr import OcrUnavailable
from ballscrew.read.ocr.pixels import TEXT_HEIGHT
from ballscrew.read.ocr.readings import SURE, Transcript
from ballscrew.read.ocr.segments import Segments
from ballscrew.read.ocr.words import Word

_MISSING = (
    "the words of this scan are not legible as Chinese or English; Russian needs Tesseract with its Russian data "
    "(on Debian: apt install tesseract-ocr tesseract-ocr-rus)"
)
_HANZI = re.compile(r"[\u4e00-\u9fff]{2}")
_RUSSIAN_WORD = re.compile(r"(?=[а-яё]*[бгджзийлпфцчшщыьэюя])[а-яё]{3}", re.IGNORECASE)
_CODE = re.compile(r"\d\d|\d[.,x×]\d|^[A-Za-z]\w?\d?$")
# What Russian units look like in Latin letters.
_UNITS = {"KH": "кН", "MKM": "мкм", "MM": "мм"}
_LATIN_UNIT = re.compile(r"(?<![^\W\d])(?:[Kk]H|MKM|MM)\b")
_LEAST_UNSURE_SHARE = 0.15
_TIMEOUT_SECONDS = 300


def with_russian(words: list[Word], segments: Segments) -> list[Word]:
    """Read the words again if the page is Russian. Numbers and codes stay: Tesseract drops decimal points."""
    lettered = [word for word in words if not _is_figure(word)]
    long = [word for word in lettered if word.sideways or word.rect[2] - word.rect[0] > 2.5 * TEXT_HEIGHT]
    unsure = sum(word.confidence < SURE for word in long)
    chinese = sum(word.confidence >= SURE and bool(_HANZI.search(word.text)) for word in lettered)
    if unsure < 2 or chinese >= max(2, unsure / 2):
        return words
    if not has_tesseract():
        if unsure > len(long) / 2:
            raise OcrUnavailable(_MISSING)
        return words
    if unsure < _LEAST_UNSURE_SHARE * len(long):
        return words
    readings = dict(zip(lettered, _tesseract([segments.crop(word.rect) for word in lettered]), strict=True))
    if sum(_is_russian(word, reading) for word, reading in readings.items()) < 2:
        return words
    better = (_better(word, readings[word]) if word in readings else word for word in words)
    return [replace(word, reading=word.reading.respelled(_with_russian_units)) for word in better]


def _with_russian_units(text: str) -> str:
    return _LATIN_UNIT.sub(lambda unit: _UNITS[unit[0].upper()], text)


def _is_russian(word: Word, second: Transcript) -> bool:
    """Tesseract also finds Russian in English: `Ессеп` for `Eccen`."""
    return word.confidence < 0.98 and second.confidence > 0.8 and bool(_RUSSIAN_WORD.search(second.text))


def _is_figure(word: Word) -> bool:
    return word.is_dash or word.is_number or (word.confidence > 0.6 and bool(_CODE.search(word.text)))


def _better(word: Word, second: Transcript) -> Word:
    if re.search("[а-яё]", second.text, re.IGNORECASE) or second.confidence > word.confidence:
        return replace(word, reading=second, limit=1.0)
    return word


@cache
def has_tesseract() -> bool:
    return bool(shutil.which("tesseract")) and {"rus", "eng"} <= set(_run(["--list-langs"]).split())


def _tesseract(crops: list[np.ndarray]) -> list[Transcript]:
    """One process for all: each word is a page of a TIFF, read as a single line."""
    first, *rest = (Image.fromarray(np.pad(crop, TEXT_HEIGHT // 2, constant_values=255)) for crop in crops)
    tiff = io.BytesIO()
    first.save(tiff, "TIFF", save_all=True, append_images=rest, dpi=(300, 300))
    table = _run(["stdin", "stdout", "-l", "rus+eng", "--psm", "7", "-c", "tessedit_create_tsv=1"], tiff.getvalue())
    pages: list[list[Transcript]] = [[] for _ in crops]
    for _, page, *_, confidence, text in (line.split("\t") for line in table.splitlines()[1:]):
        if text.strip():
            pages[int(page) - 1].append(Transcript.single(text, float(confidence) / 100))
    return [
        Transcript.single(" ".join(part.text for part in parts), min((part.confidence for part in parts), default=0.0))
        for parts in pages
    ]


def _run(arguments: list[str], data: bytes = b"") -> str:
    # Tesseract's threads only wait for each other on images this small.
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
    try:
        done = subprocess.run(
            ["tesseract", *arguments],
            input=data,
            capture_output=True,
            env=environment,
            timeout=_TIMEOUT_SECONDS,
            check=True,
        )
    except (OSError, subprocess.SubprocessError) as error:
        raise OcrUnavailable(f"Tesseract, which reads Russian, failed: {error}") from error
    return done.stdout.decode(errors="replace")
