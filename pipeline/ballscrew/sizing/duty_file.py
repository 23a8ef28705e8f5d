"""Read a duty from TOML or a mapping. Every error names its key."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from os import PathLike
from pathlib import Path
from typing import Any
from unicodedata import normalize

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ballscrew.errors import InputError
from ballscrew.read.decode import decode
from ballscrew.sizing.duty import Duty, MotionDuty, MovesDuty, SpectrumDuty
from ballscrew.sizing.duty_tables import Bearing, Guide, ListedMove, Motor, Phase, Screw
from ballscrew.sizing.keys import KeyProblem, choices_of
from ballscrew.sizing.units import other_spellings, unit_of, without_unit
from ballscrew.text.normal import without_paste_marks

TABLES: dict[str, type[BaseModel]] = {
    "phase": Phase,
    "move": ListedMove,
    "motor": Motor,
    "bearing": Bearing,
    "guide": Guide,
    "screw": Screw,
}
LISTS = ("phase", "move")
TABLE_HEADS = {name: f"[[{name}]]" if name in LISTS else f"[{name}]" for name in TABLES}
# A last 0 is no precision that anyone would type, so 20.000 and 1.250 are doubted, and 3.175 is not.
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}\.\d\d0")
_MAX_BYTES = 1_000_000
_TOML_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_LINE_KEY = re.compile(r"\s*([\w.]+)\s*[=:]")
_TOML_ADVICE = 'write key = value, with a number bare (0.5, no unit) and a word in straight quotes ("rolled")'


class Typed(float):
    """A number that remembers how it was written."""

    text: str

    def __new__(cls, text: str) -> "Typed":
        number = super().__new__(cls, text)
        number.text = text
        return number

    @property
    def may_mean_thousands(self) -> bool:
        return bool(_THOUSANDS.fullmatch(self.text))


def load_duty(path: str | PathLike[str]) -> Duty:
    """Read a duty file. Raises `InputError`, whose `place` is the key at fault."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise InputError(path, error.strerror or "cannot be read") from None
    if len(data) > _MAX_BYTES:
        raise InputError(path, "is over 1 MB, too large for a duty")
    try:
        text = decode(data, path).text
    except InputError:
        # Keys and numbers are ASCII. What cannot be decoded is harmless in a comment, and is refused anywhere else.
        text = data.decode(errors="replace")
    return parse_duty_text(text, str(path))


def parse_duty_text(text: str, source: str = "duty") -> Duty:
    text = without_paste_marks(text)
    try:
        return parse_duty(tomllib.loads(text, parse_float=Typed), source)
    except ValueError as error:
        raise _syntax_error(str(error), text, source) from None
    except RecursionError:
        raise InputError(source, "is nested too deeply to be a duty") from None


def parse_duty(data: Mapping[str, Any], source: str = "duty") -> Duty:
    """Check a mapping with the keys of a duty file. Raises `InputError`, whose `place` is the key at fault."""
    if not data:
        raise InputError(source, "holds no duty; `ballscrew duty` writes a template")
    model = SpectrumDuty if "phase" in data else MovesDuty if "move" in data else MotionDuty
    typed_as: dict[str, str] = {}
    try:
        duty = model.model_validate(_in_own_units(data, model, "", typed_as))
    except KeyProblem as problem:
        raise InputError(source, str(problem), problem.key) from None
    except ValidationError as error:
        (key, cause), *others = (_explain(details, model) for details in error.errors())
        also = "".join(f"; also {typed_as.get(key, key)}: {cause}" for key, cause in others[:5])
        raise InputError(source, cause + also, typed_as.get(key, key)) from None
    duty.ambiguous.update(_ambiguous(data, ""))
    return duty


def _ambiguous(data: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, str]]:
    for key, value in data.items():
        if isinstance(value, Typed) and value.may_mean_thousands:
            yield prefix + key, value.text
        elif isinstance(value, Mapping):
            yield from _ambiguous(value, f"{key}.")
        elif key in LISTS:
            for number, each in enumerate(value, 1):
                yield from _ambiguous(each, f"{key}[{number}].") if isinstance(each, Mapping) else ()


def _syntax_error(message: str, text: str, source: str) -> InputError:
    cause = f"is not TOML ({_TOML_PLACE.sub('', message).lower()}); {_TOML_ADVICE}"
    found = _TOML_PLACE.search(message)
    if not found:
        return InputError(source, cause)
    lines = text.split("\n")
    line = int(found[1] or len(lines))
    key = _LINE_KEY.match(lines[line - 1])
    return InputError(source, cause, f"line {line}, {key[1]}" if key else f"line {line}")


def _in_own_units(data: Any, model: type[BaseModel], prefix: str, typed_as: dict[str, str]) -> Any:
    """Rename and convert keys such as `load_kgf`, noting in `typed_as` how each was written."""
    if not isinstance(data, Mapping):
        return data
    spellings = {other: (key, factor) for key in model.model_fields for other, factor in other_spellings(key).items()}
    converted = {}
    for typed, value in data.items():
        key, factor = spellings.get(typed, (typed, None))
        if key not in model.model_fields:
            raise KeyProblem(f"{prefix}{typed}", _unknown_key(str(typed), model))
        if key in converted:
            raise KeyProblem(prefix + typed, f"repeats {typed_as[prefix + key]} in another unit")
        typed_as[prefix + key] = prefix + typed
        if key in LISTS and isinstance(value, list | tuple):
            value = [_in_own_units(each, TABLES[key], f"{key}[{n}].", typed_as) for n, each in enumerate(value, 1)]
        elif key in TABLES:
            value = _in_own_units(value, TABLES[key], f"{key}.", typed_as)
        elif isinstance(value, str):
            typed_word = normalize("NFKC", value).strip().casefold()
            value = next((word for word in choices_of(model.model_fields[key]) if word.casefold() == typed_word), value)
        elif factor and isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
            value *= factor
        elif isinstance(value, Typed):
            value = float(value)
        converted[key] = value
    return converted


def _unknown_key(typed: str, model: type[BaseModel]) -> str:
    keys = model.model_fields
    if model is SpectrumDuty and typed in MotionDuty.model_fields:
        return "belongs to a motion cycle, but `phase` makes this duty a load spectrum: give one or the other"
    if model is SpectrumDuty and typed == "move":
        return "cannot stand with phase: give one of the two"
    if model is MovesDuty and _is_spelling_in(typed, MotionDuty):
        return "belongs to a round trip, but `move` lists this duty's moves: give speeds, forces and dwells there"
    if model is MotionDuty and typed in MovesDuty.model_fields:
        return 'goes with [[move]]; a round trip has external_force_n with external_force_acts = "constant"'
    if model is ListedMove and typed in ("max_speed_m_s", "external_force_n"):
        return f"is called {typed.split('_', 1)[1]} in a move"
    if not issubclass(model, Duty) and typed in MotionDuty.model_fields:
        return "belongs at the top of the file, above the first [table]"
    if homes := [TABLE_HEADS[name] for name, table in TABLES.items() if typed in table.model_fields]:
        return f"belongs under {' or '.join(homes)}"
    for key in keys:
        if unit_of(key) and re.fullmatch(rf"{without_unit(key)}(_\w{{1,7}})?", typed):
            return f"has a wrong or missing unit: write {' or '.join([key, *other_spellings(key)])}"
    close = get_close_matches(typed.lower(), [name for key in keys for name in (key, *other_spellings(key))], 1)
    return f"is not a known key; did you mean {close[0]}?" if close else "is not a known key; see `ballscrew duty`"


def _is_spelling_in(typed: str, model: type[BaseModel]) -> bool:
    return any(typed == key or typed in other_spellings(key) for key in model.model_fields)


def _explain(details: ErrorDetails, model: type[Duty]) -> tuple[str, str]:
    """The key, and what is wrong with it."""
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in details["loc"]).lstrip(".")
    context, given, unit = details.get("ctx", {}), details["input"], unit_of(key)
    if isinstance(problem := context.get("error"), KeyProblem):
        return f"{key}.{problem.key}".lstrip("."), str(problem)
    match details["type"]:
        case "missing" if key == "orientation" and model is MotionDuty:
            return key, "is missing: a motion cycle needs it, and a load spectrum needs `phase`"
        case "missing":
            return key, "is missing"
        case "greater_than_equal":
            return key, f"{given:g} is under the least possible value, {context['ge']:g} {unit}".rstrip()
        case "less_than_equal":
            return key, f"{given:g} is over the greatest possible value, {context['le']:g} {unit}".rstrip()
        case "float_type" | "finite_number":
            return key, f"must be a bare number{f' in {unit}' if unit else ''}, not {given!r:.40}"
        case "model_type":
            return key, "must be a table of keys"
        case "too_short" | "tuple_type":
            return key, f"must be a list of [[{key}]] tables" if key in LISTS else "must be a name or a list of names"
        case "too_long":
            return key, f"lists more than {context['max_length']}"
    return key, f"{details['msg'].replace('Input should', 'must')}, not {given!r:.40}"
