"""Values that extraction worked out from others, and that must follow when those are replaced."""

import math

from ballscrew.extract.derive import rating_ratio
from ballscrew.extract.parse.model_codes import screw_sizes, series_of
from ballscrew.extract.products.kind import derived
from ballscrew.warehouse.records import Record
from ballscrew_checks.fields import Kind

DERIVED_FIELDS = {
    *("dn_speed_rpm", "loaded_turns", "dynamic_load_100km_n", "root_diameter_estimate_mm"),
    *("min_screw_diameter_mm", "max_screw_diameter_mm"),
}


def with_derived(kind: Kind, row: Record, changes: Record) -> Record:
    """The changes, and those that follow from them. A value that was printed otherwise than implied stays."""
    if all(name in row and row[name] == value for name, value in changes.items()):
        return changes
    before, after = _implied(kind, row, row), _implied(kind, row | changes, row)
    following = {
        name: after.get(name)
        for name in (*after, *DERIVED_FIELDS.intersection(before))
        if name in kind.by_name
        and not _agree(after.get(name), before.get(name))
        and _agree(row.get(name), before.get(name))
    }
    return following | changes


def _implied(kind: Kind, row: Record, earlier: Record) -> Record:
    implied: Record = dict(derived(kind.name, row, earlier))
    if rating := row.get("dynamic_load_100km_n"):
        implied["dynamic_load_n"] = round(rating * rating_ratio(earlier), 1)
    if model := row.get("model"):
        implied["series"] = series_of(model)
        if row.get("code_lead_mm") and (sizes := screw_sizes(model)):
            diameter = row.get("shaft_diameter_mm") or sizes[0].diameter
            size = min(sizes, key=lambda size: abs(size.diameter - diameter))
            implied |= {"nominal_diameter_mm": size.diameter, "code_lead_mm": size.lead, "code_turns": size.turns}
    return implied


def _agree(first: object, second: object) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        # A rating that was converted there and back has been rounded twice.
        return math.isclose(first, second, rel_tol=1e-4)
    return first == second
