"""The decision form: what it offers for a flag, and the requests that a filled one stands for."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ballscrew.curate.evidence import named_fields
from ballscrew.curate.queue_export import check_code
from ballscrew.curate.request import for_member, offered_values
from ballscrew.curate.review import EXPECTED, Refused, Request
from ballscrew.warehouse.records import Record, as_text
from ballscrew.web.display import Units
from ballscrew_checks.kinds import KINDS

_OTHER = "other."
_NO_UNITS = Units()


@dataclass(frozen=True)
class Offer:
    """What a reviewer can correct on one flag."""

    field: str | None = None
    """The one field that the value goes to. A table's flag has none, and takes a factor."""
    takes_factor: bool = False
    units: Units = _NO_UNITS
    likely: str = ""
    """As it stands in the box: in the vendor's unit."""
    others: Sequence[str] = ()
    likely_others: Mapping[str, str] = dataclasses.field(default_factory=dict)
    """What a flag on several fields offers for each."""

    @property
    def takes_value(self) -> bool:
        return self.takes_factor or self.field is not None


def offer_for(flag: Record, printed_unit: str | None) -> Offer:
    if not (kind := KINDS.get(flag["kind"])):
        return Offer()
    names = named_fields(kind, flag["field"])
    if not flag["row_id"]:
        numeric = bool(names) and all(kind.by_name[name].type == "DOUBLE" for name in names)
        return Offer(takes_factor=numeric, likely=f"{flag['scale']:.7g}" if flag["scale"] else "")
    correctable = [each.name for each in kind.fields if each.type != "JSON" and each.name != "vendor"]
    if len(names) != 1 or names[0] not in correctable:
        likely = {name: as_text(value) or "" for name, value in offered_values(flag).items()}
        return Offer(others=sorted(correctable, key=lambda name: name not in names), likely_others=likely)
    units = Units(kind.by_name[names[0]].unit, printed_unit)
    others = [name for name in correctable if name != names[0]]
    return Offer(names[0], False, units, units.for_input(flag["expected_value"]), others)


@dataclass(frozen=True)
class Verdict:
    """The form as it was filled in."""

    action: str = ""
    value: str | None = None
    unit: str = ""
    others: Mapping[str, str] = field(default_factory=dict)
    reason: str = ""
    by: str = ""
    force: bool = False
    seen: str | None = None
    """The `check_code` of the flag as it was shown."""
    group: Sequence[str] = ()
    """The other flags of its group as they were shown, if that was ticked."""

    @classmethod
    def from_form(cls, form: Mapping[str, object]) -> "Verdict":
        texts = {name: value.strip() for name, value in form.items() if isinstance(value, str)}
        return cls(
            **{name: texts[name] for name in ("action", "value", "unit", "reason", "by", "seen") if name in texts},
            others={
                name.removeprefix(_OTHER): text for name, text in texts.items() if name.startswith(_OTHER) and text
            },
            force="force" in texts,
            group=texts.get("members", "").split() if "group" in texts else (),
        )

    def request(self, flag: Record, offer: Offer) -> Request:
        seen = flag["printed_value"] or ""
        if self.seen not in (None, check_code(flag)):
            raise Refused([(flag["flag_id"], f"a build has changed its printed value to {seen} since it was shown")])
        request = Request(flag["flag_id"], self.action, self.reason, self.by, force=self.force, seen=seen)
        if self.action != "correct":
            return request
        if self.others and self.others == offer.likely_others:
            return replace(request, value=EXPECTED)
        return replace(request, value=self._typed(offer), others=self.others)

    def _typed(self, offer: Offer) -> str | None:
        if not self.value:
            return None
        if self.value == offer.likely and self.unit in ("", *offer.units.names[:1]):
            # The box shows the likely value rounded, and in another unit.
            return EXPECTED
        return f"{self.value} {self.unit}" if self.unit and self.value[-1].isdigit() else self.value


def for_group(lead: Request, flag: Record, members: Sequence[Record]) -> list[Request]:
    try:
        return [lead, *(for_member(lead, flag, member) for member in members)]
    except ValueError as error:
        raise Refused([(flag["flag_id"], f"this cannot be saved for the whole group: {error}")]) from error
