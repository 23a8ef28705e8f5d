"""The keys of a duty as a list, a commented template and a Markdown reference; and the bundled examples."""

import json
import textwrap
from dataclasses import dataclass
from importlib.resources import files
from itertools import groupby
from typing import Any, Literal, get_args

from pydantic.fields import FieldInfo

from ballscrew.sizing.duty import Duty, MotionDuty, MovesDuty, SpectrumDuty
from ballscrew.sizing.duty_file import TABLE_HEADS, TABLES
from ballscrew.sizing.keys import MOTION, choices_of
from ballscrew.sizing.units import unit_of

_TEMPLATE_HEAD = """\
# A duty for `ballscrew size`. A key behind # is optional, and shows its default or an example.
# Any key in _n may be written in _kgf or _kn, and any key in _m_s in _m_min or _mm_s.
"""
_OPTIONAL_TABLES = ("bearing", "guide", "screw")
# Each has an alternative, so none is required, but a duty needs one of each group.
USUAL_KEYS = ("accel_time_s", "round_trips_per_min", "life_h")
_WAY_BACK = ("distance_mm = -400", "speed_m_s = 0.4", "accel_time_s = 0.1", "dwell_s = 1")
KINDS_OF_DUTY: dict[str, type[Duty]] = {"": MotionDuty, "moves": MovesDuty, "spectrum": SpectrumDuty}


@dataclass(frozen=True)
class DutyKey:
    table: str
    """Empty at the top of the file, else a key of `TABLES`."""
    name: str
    group: str
    type: Literal["number", "integer", "boolean", "text"]
    unit: str
    description: str
    default: Any
    example: Any
    required: bool
    """In its table; and only in the kinds of duty that have it."""
    choices: tuple[str, ...]

    @property
    def kinds(self) -> list[str]:
        """The keys of `KINDS_OF_DUTY` that have it."""
        return [kind for kind, model in KINDS_OF_DUTY.items() if (self.table or self.name) in model.model_fields]


def duty_keys() -> list[DutyKey]:
    top = sorted(
        (MotionDuty.model_fields | MovesDuty.model_fields).items(), key=lambda item: item[0] in Duty.model_fields
    )
    keys = [_describe("", name, field) for name, field in top if name not in TABLES]
    return keys + [_describe(table, *item) for table, model in TABLES.items() for item in model.model_fields.items()]


def examples() -> dict[str, str]:
    """The text of each bundled duty file, by name."""
    found = sorted((files(__package__) / "examples").iterdir(), key=lambda file: file.name)
    return {file.name.removesuffix(".toml"): file.read_text("utf-8") for file in found if file.name.endswith(".toml")}


def template(*, spectrum: bool = False, moves: bool = False) -> str:
    """A duty that runs as it stands, and holds every other key as a comment."""
    kind = "spectrum" if spectrum else "moves" if moves else ""
    keys = [key for key in duty_keys() if kind in key.kinds]
    lines = [_TEMPLATE_HEAD.rstrip()]
    for (table, group), members in groupby(keys, key=lambda key: (key.table, key.group)):
        lines += ["", "# " * (table in _OPTIONAL_TABLES) + TABLE_HEADS.get(table, f"## {group}")]
        lines += [_template_line(key, spectrum) for key in members]
        if table == "move":
            lines += ["", TABLE_HEADS[table], *_WAY_BACK]
    return "\n".join(lines) + "\n"


def reference() -> str:
    """The tables of keys in docs/duty.md."""
    lines = []
    for (table, group), members in groupby(duty_keys(), key=lambda key: (key.table, key.group)):
        title = f"{group}: `{TABLE_HEADS[table]}`" if table else group
        lines += ["", f"### {title}", "", "| key | default | meaning |", "|---|---|---|"]
        for key in members:
            default = "required" if key.required else "" if key.default is None else f"`{json.dumps(key.default)}`"
            lines.append(f"| `{key.name}` | {default} | {_meaning(key)} |")
    return "\n".join(lines).strip() + "\n"


def _describe(table: str, name: str, field: FieldInfo) -> DutyKey:
    types = (field.annotation, *get_args(field.annotation))
    default = None if field.is_required() or field.default == () else field.default
    assert isinstance(field.json_schema_extra, dict)
    return DutyKey(
        table,
        name,
        str(field.json_schema_extra["group"]),
        "number" if float in types else "integer" if int in types else "boolean" if bool in types else "text",
        unit_of(name),
        field.description or "",
        default,
        field.examples[0] if field.examples else default,
        field.is_required(),
        choices_of(field),
    )


def _meaning(key: DutyKey) -> str:
    return f"{key.description} One of: {', '.join(key.choices)}." if key.choices else key.description


def _template_line(key: DutyKey, spectrum: bool) -> str:
    optional = key.table in _OPTIONAL_TABLES or (spectrum and key.group == MOTION)
    in_use = key.name in USUAL_KEYS or (key.required and not optional)
    setting = f"{'' if in_use else '# '}{key.name} = {json.dumps(key.example)}"
    first, *more = textwrap.wrap(_meaning(key), 76)
    return "\n".join([f"{setting:<39} # {first}", *(f"{'':<39} # {line}" for line in more)])
