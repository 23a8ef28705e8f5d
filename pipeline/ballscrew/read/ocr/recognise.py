"""Read one line of text with the model that the rapidocr package ships.

The model is run directly. rapidocr's own wrapper downloads a model that it misses, pads a two-digit cell to the
width of a sentence, and keeps only the likeliest text, with a mean probability that hides one doubtful digit.
"""

import os
from collections import defaultdict
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from ballscrew.read.ocr import INSTALL, OcrUnavailable
from ballscrew.read.ocr.pixels import TEXT_HEIGHT, Pixels, resized
from ballscrew.read.ocr.readings import Transcript

MODEL = "PP-OCRv6_rec_small.onnx"
"""The limits on confidence were measured with this model. pyproject.toml pins the rapidocr that ships it."""

_MODEL_HEIGHT = 48
# Doubt between two spellings of one sign is no doubt about the value.
_TWINS = {"×": "x", "–": "-", "—": "-", "−": "-", "，": ",", "．": ".", "（": "(", "）": ")", "：": ":", "µ": "μ"}
_TWINS |= dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)) | dict.fromkeys("øΦφϕ∅⌀", "Ø")
_TWINS |= dict.fromkeys("[{【〔", "(") | dict.fromkeys("]}】〕", ")")
_CONTRAST = 0.6
_LEAST_CHANCE = 1e-4
_CHARACTERS_KEPT, _TEXTS_KEPT = 6, 16

Step = dict[str, float]
"""The chance of each character at one place along the line. The empty string stands for none."""


class Look(NamedTuple):
    """Another margin, width or blur gives the model a different look at the same ink."""

    margin: float = 0.1
    """In line heights."""
    stretch: float = 1.0
    blur: float = 1.5
    """In pixels. The model keeps more decimal points in soft, grey print than in a JPEG's sharpened grain."""


@cache
def load_model() -> tuple[Any, list[str]]:
    """The model and its alphabet. Raises OcrUnavailable if rapidocr has come without it."""
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    import onnxruntime

    package = find_spec("rapidocr")
    path = Path(package.origin).parent / "models" / MODEL if package and package.origin else None
    if path is None or not path.is_file():
        raise OcrUnavailable(
            f"the installed rapidocr lacks the model {MODEL}; install the version that has it: {INSTALL}"
        )
    options = onnxruntime.SessionOptions()
    # Words are read in parallel, and one is too small to share out.
    options.intra_op_num_threads = 1
    options.log_severity_level = 3
    session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
    characters = session.get_modelmeta().custom_metadata_map["character"].splitlines()
    return session, ["", *(_TWINS.get(character, character) for character in characters), " "]


def recognise(crop: Pixels, look: Look = Look()) -> Transcript:  # noqa: B008 - a tuple
    """The texts that a line of black on white may be."""
    line = np.asarray(cv2.GaussianBlur(_framed(crop, look.margin), (0, 0), look.blur), np.uint8)
    width = max(line.shape[1] * look.stretch * _MODEL_HEIGHT / line.shape[0], _MODEL_HEIGHT / 2)
    return Transcript.of(decode(_steps(resized(line, width, _MODEL_HEIGHT))).items())


def _framed(crop: Pixels, margin: float) -> Pixels:
    """Small letters keep their size in a line of full height instead of being blown up."""
    height = max(crop.shape[0], TEXT_HEIGHT)
    above = round(margin * height) + (height - crop.shape[0]) // 2
    return np.pad(crop, ((above, above), (height // 4, height // 4)), constant_values=255)


def _steps(line: Pixels) -> list[Step]:
    session, alphabet = load_model()
    scaled = 1 - (255 - line.astype(np.float32)) * _CONTRAST / 127.5
    steps = []
    for chances in session.run(None, {session.get_inputs()[0].name: np.broadcast_to(scaled, (1, 3, *line.shape))})[0][
        0
    ]:
        likely = np.flatnonzero(chances > _LEAST_CHANCE)
        step: Step = defaultdict(float)
        for index in likely[np.argsort(-chances[likely])[: 2 * _CHARACTERS_KEPT]]:
            step[alphabet[index]] += float(chances[index])
        steps.append(step)
    return steps


def decode(steps: list[Step]) -> dict[str, float]:
    """The likeliest texts and their chances, by CTC beam search: a run of steps with one character is that one."""
    beams = {("", ""): 1.0}
    for step in steps:
        grown: dict[tuple[str, str], float] = defaultdict(float)
        for (text, last), chance in beams.items():
            for character, own in step.items():
                grown[text if character == last else text + character, character] += chance * own
        beams = dict(sorted(grown.items(), key=lambda beam: -beam[1])[: 3 * _TEXTS_KEPT])
    texts: dict[str, float] = defaultdict(float)
    for (text, _), chance in beams.items():
        texts[" ".join(text.split())] += chance
    return texts
