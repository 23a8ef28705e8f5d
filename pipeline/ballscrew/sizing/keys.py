"""How a key of a duty is declared. The template, the docs and the web form come from these declarations."""

from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field
from pydantic.fields import FieldInfo

MountingName = Literal["fixed-free", "supported-supported", "fixed-supported", "fixed-fixed"]
Grade = Literal["C0", "C1", "C2", "C3", "C5", "C7", "C8", "C10"]
Names = Annotated[tuple[str, ...], BeforeValidator(lambda value: (value,) if isinstance(value, str) else value)]

MOTION, SPECTRUM, AXIS, LIFE = "Motion cycle", "Load spectrum", "Axis", "Life and safety"
FILTERS, ENVELOPE, ACCURACY = "Filters", "Size limits", "Accuracy and rigidity"
DRIVE, MOTOR, BEARING, GUIDE = "Drive", "Motor", "Support bearing", "Guide"
MOVES, SHAFT, SCREW = "Moves", "Shaft", "A screw in no catalog"
MOMENTS = ("roll_moment_nm", "pitch_moment_nm", "yaw_moment_nm")
MAX_LOAD_N = 1e7
MAX_LENGTH_MM = 30_000
# Twice what the fastest screws reach, so that m/min typed as m/s is caught.
MAX_SPEED_M_S = 10


class KeyProblem(ValueError):
    """A key whose value cannot hold together with the others."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(cause)
        self.key = key


def key(group: str, description: str, default: Any = None, example: Any = None, **rules: Any) -> Any:
    examples = None if example is None else [example]
    return Field(default, description=description, examples=examples, json_schema_extra={"group": group}, **rules)


def number(group: str, description: str, low: float, high: float, default: Any = None, example: Any = None) -> Any:
    return key(group, description, default, example, ge=low, le=high, strict=True)


def choices_of(field: FieldInfo) -> tuple[str, ...]:
    types = (field.annotation, *get_args(field.annotation))
    return next((get_args(each) for each in types if get_origin(each) is Literal), ())


class KeyTable(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    def _need(self, key: str, why: str) -> None:
        if getattr(self, key) is None:
            raise KeyProblem(key, f"is missing, and {why}")

    def _exclude(self, key: str, other: str) -> None:
        if getattr(self, key) is not None and getattr(self, other) is not None:
            raise KeyProblem(other, f"cannot stand with {key}: give one of the two")

    def _need_one(self, first: str, *others: str) -> None:
        given = [name for name in (first, *others) if getattr(self, name) is not None]
        if not given:
            raise KeyProblem(first, f"is missing; give it, or {' or '.join(others)}")
        if given[1:]:
            self._exclude(*given[:2])

    def _order(self, smaller: str, larger: str) -> None:
        low, high = getattr(self, smaller), getattr(self, larger)
        if low is not None and high is not None and low > high:
            raise KeyProblem(larger, f"{high:g} is less than {smaller}, which is {low:g}")
