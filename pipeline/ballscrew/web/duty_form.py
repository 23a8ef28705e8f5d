"""A duty as the boxes of a form, named as its errors name them: `span_mm`, `motor.gear_ratio`, `phase[2].load_n`."""

import json
import re
from collections.abc import Mapping
from typing import Any

from ballscrew.sizing.duty import Duty
from ballscrew.sizing.duty_file import LISTS, Typed
from ballscrew.sizing.duty_keys import USUAL_KEYS, DutyKey, duty_keys
from ballscrew.text.inert import for_json_terminal
from ballscrew.web.display import as_number, bare

# The value of the box `load` for each kind of duty that has a list.
_KIND_OF_LIST = {"phase": "spectrum", "move": "moves"}
# Not three digits after the comma, which may be thousands.
_DECIMAL_COMMA = re.compile(r"-?\d+,\d{1,2}|-?0,\d+")


def box_name(key: DutyKey, number: int = 0) -> str:
    table = f"{key.table}[{number}]" if key.table in LISTS else key.table
    return f"{table}.{key.name}" if table else key.name


def hidden_in(key: DutyKey) -> str:
    """The classes that hide a box in the kinds of duty that lack its key."""
    return " ".join(f"not-{kind or 'trip'}" for kind in ("", *_KIND_OF_LIST.values()) if kind not in key.kinds)


def is_needed(key: DutyKey) -> bool:
    """Shown without unfolding anything. A motion cycle needs either its rate or its dwell."""
    return not key.table and (key.required or key.name in (*USUAL_KEYS, "dwell_s"))


def entries_in(boxes: Mapping[str, str], table: str) -> int:
    """The number of the last phase or move that has a box filled in."""
    pattern = re.compile(rf"{table}\[(\d{{1,3}})\]\.")
    return max(
        (int(match[1]) for name, text in boxes.items() if text.strip() and (match := pattern.match(name))), default=0
    )


def to_boxes(duty: Duty) -> dict[str, str]:
    data = duty.model_dump(exclude_unset=True, exclude_none=True)
    boxes: dict[str, str] = {}
    for name, value in data.items():
        if name in LISTS:
            boxes["load"] = _KIND_OF_LIST[name]
            boxes |= {f"{name}[{n}].{key}": bare(v) for n, entry in enumerate(value, 1) for key, v in entry.items()}
        elif isinstance(value, dict):
            boxes |= {f"{name}.{key}": bare(each) for key, each in value.items()}
        else:
            boxes[name] = bare(value)
    # As typed, so that the page doubts them too.
    return boxes | {name: text for name, text in duty.ambiguous.items() if name in boxes}


def from_boxes(boxes: Mapping[str, str]) -> dict[str, Any]:
    """The keys of a duty file. Text that is not a number is passed on, for the duty's own check to name."""
    kind = boxes["load"] if boxes.get("load") in _KIND_OF_LIST.values() else ""
    listed = (name for name in LISTS if _KIND_OF_LIST[name] == kind)
    data: dict[str, Any] = {name: [{} for _ in range(entries_in(boxes, name) or 1)] for name in listed}
    for key in (key for key in duty_keys() if kind in key.kinds):
        if key.table in LISTS:
            for number, entry in enumerate(data[key.table], 1):
                if text := boxes.get(box_name(key, number), "").strip():
                    entry[key.name] = _value(key, text)
        elif text := boxes.get(box_name(key), "").strip():
            (data.setdefault(key.table, {}) if key.table else data)[key.name] = _value(key, text)
    return data


def to_toml(data: Mapping[str, Any]) -> str:
    """JSON's numbers, strings and lists are TOML's too."""

    def settings(table: Mapping[str, Any]) -> str:
        plain = {name: value for name, value in table.items() if name not in LISTS and not isinstance(value, dict)}
        return "".join(
            f"{name} = {for_json_terminal(json.dumps(value, ensure_ascii=False))}\n" for name, value in plain.items()
        )

    lists = [f"[[{name}]]\n{settings(each)}" for name in LISTS for each in data.get(name, ())]
    tables = [f"[{name}]\n{settings(value)}" for name, value in data.items() if isinstance(value, dict)]
    return "\n".join([settings(data), *lists, *tables])


def _value(key: DutyKey, text: str) -> object:
    if key.type == "boolean":
        return {"yes": True, "no": False}.get(text, text)
    if key.type == "text":
        return [name.strip() for name in text.split(";") if name.strip()] if ";" in text else text
    number = as_number(text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text)
    if number is None:
        return text
    if "," not in text and Typed(text).may_mean_thousands:
        return Typed(text)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
