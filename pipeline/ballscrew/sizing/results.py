"""What sizing says about one product."""

from dataclasses import dataclass, field
from typing import Any, Literal

from ballscrew_checks.identity import full_name

Verdict = Literal["pass", "unknown", "fail"]
Role = Literal["screw", "fixed_support", "floating_support", "nut_bracket", "lock_nut", "guide_block", "rail"]
FAR_ABOVE = 1.25
"""A rating over other vendors' for the same geometry. Those who agree differ by a fifth; this doubles the life."""


@dataclass(frozen=True, slots=True)
class Flag:
    """A doubt about a value that the result used."""

    flag_id: str | None
    """None where sizing itself raises the doubt."""
    rule: str
    severity: str
    field: str | None
    message: str


@dataclass(frozen=True, slots=True)
class Check:
    name: str
    label: str
    verdict: Verdict
    margin: float | None
    """Capacity over demand, so 1 is just enough. None where either is unknown, or nothing is demanded."""
    demand: float | None
    capacity: float | None
    unit: str


@dataclass(frozen=True, slots=True)
class Part:
    """A line of a bill of materials."""

    role: Role
    vendor: str
    model: str
    quantity: int
    order_code: str | None = None
    length_mm: int | None = None
    note: str | None = None


@dataclass(frozen=True, slots=True)
class Candidate:
    product_id: str
    vendor: str
    model: str
    process: str | None
    variant: str | None
    verdict: Verdict
    failed: tuple[str, ...]
    undecided: tuple[str, ...]
    """Checks that lack a value, or that fall short only on a rough estimate."""
    governing: str | None
    """The check with the least margin; one that is not met comes first."""
    margin: float | None
    checks: tuple[Check, ...]
    advice: tuple[str, ...]
    """What to relax, for each check that is not met."""
    assumptions: tuple[str, ...]
    flags: tuple[Flag, ...]
    results: dict[str, Any]
    series: str | None = None
    order_code: str | None = None
    """None where the vendor's scheme is not known, or the screw is not made as the duty needs it."""
    bill_of_materials: tuple[Part, ...] = ()
    motor: dict[str, float | None] = field(default_factory=dict)
    """What the motor must deliver."""

    @property
    def name(self) -> str:
        return product_name(self.vendor, full_name(self.model, self.series), self.process, self.variant)

    def to_dict(self) -> dict[str, Any]:
        """As in `ballscrew size --format json`."""
        lists = {name: list(getattr(self, name)) for name in ("failed", "undecided", "advice", "assumptions")}
        tables = {
            name: [_fields(each) for each in getattr(self, name)] for name in ("checks", "flags", "bill_of_materials")
        }
        return _fields(self) | lists | tables | {"results": dict(self.results), "motor": dict(self.motor)}


def _fields(record: Any) -> dict[str, Any]:
    """Several times faster than `dataclasses.asdict`, which copies every value."""
    return {name: getattr(record, name) for name in record.__slots__}


def product_name(vendor: str, model: str, process: str | None, variant: str | None) -> str:
    details = ", ".join(filter(None, (process, variant)))
    return f"{vendor} {model}".strip() + (f" ({details})" if details else "")
