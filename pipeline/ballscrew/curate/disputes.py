"""Choose between rows of one product that print different values, and see that each such choice is flagged."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from ballscrew.curate.derived import DERIVED_FIELDS, with_derived
from ballscrew.curate.evidence import same
from ballscrew.curate.rulings import RowField, Rulings
from ballscrew.warehouse.records import Record, as_text
from ballscrew_checks.evidence.digits import same_but_for_rounding
from ballscrew_checks.fields import Field, Kind
from ballscrew_checks.findings import Diagnosis, Finding
from ballscrew_checks.kinds import KINDS
from ballscrew_checks.wording import CHECK_AND_CORRECT, CHECK_BOTH, quantity, sentence, statement

DISAGREEMENT_RULE = "rows_disagree"
_ROUNDING = 0.01
"""Two printings of one figure to three digits, in different units, differ by up to this share."""

Suspicion = Mapping[RowField, int]
"""The number of errors and warnings on each printed value."""


def compared_fields(kind: Kind) -> list[Field]:
    return [field for field in kind.fields if field.type != "JSON" and field.name not in kind.identity]


def resolve(
    kind: Kind, rows: Sequence[Record], suspicion: Suspicion, rulings: Rulings | None
) -> tuple[Sequence[Finding], Record]:
    """The findings on a product whose rows differ, and the values to publish. `rulings` is None if none touch it."""
    if rulings:
        return list(_unflagged_disagreements(kind, rows, suspicion)), _settle(kind, rows, suspicion, rulings)
    row_ids = {row["row_id"] for row in rows}
    doubts = frozenset(pair for pair in suspicion.items() if pair[0][0] in row_ids)
    return _undecided(kind.name, tuple(rows[0]), tuple(tuple(row.values()) for row in rows), doubts)


@lru_cache(maxsize=4096)
def _undecided(
    kind_name: str,
    columns: tuple[str, ...],
    cells: tuple[tuple[object, ...], ...],
    doubts: frozenset[tuple[RowField, int]],
) -> tuple[Sequence[Finding], Record]:
    """Kept, since each save redoes the vendor's products, and changes few."""
    kind, rows = KINDS[kind_name], [dict(zip(columns, row, strict=True)) for row in cells]
    findings, values = resolve(kind, rows, dict(doubts), Rulings())
    return findings, {name: value for name, value in values.items() if any(row[name] != value for row in rows)}


def _settle(kind: Kind, rows: Sequence[Record], suspicion: Suspicion, rulings: Rulings) -> Record:
    """The values to publish for a product whose printed rows differ."""
    current = [
        row | {name: found.value for name in kind.by_name if (found := rulings.corrections.get((row["row_id"], name)))}
        for row in rows
    ]
    chosen = {name: ranked[0][name] for name, ranked in _differences(kind, current, suspicion, rulings)}
    return {field.name: current[0][field.name] for field in compared_fields(kind)} | chosen


def _unflagged_disagreements(kind: Kind, rows: Sequence[Record], suspicion: Suspicion) -> Iterator[Finding]:
    """A finding on each overruled value, unless a rule has already spoken about that field of the product."""
    # A row whose range or name is in doubt may be no printing of this product at all.
    rows = [row for row in rows if not _is_misnamed(kind, row, suspicion)]
    for name, (chosen, *others) in _differences(kind, list(rows), suspicion, Rulings()) if rows else ():
        if any(suspicion.get((row["row_id"], name)) for row in rows):
            continue
        agreeing = {row["catalog_id"]: row for row in others if same(row[name], chosen[name])}
        for row in others:
            if not same(row[name], chosen[name]):
                votes = Counter(as_text(each[name]) for each in (chosen, *others))
                is_outvoted = votes[as_text(chosen[name])] > votes[as_text(row[name])]
                yield _disagreement(kind, kind.by_name[name], row, agreeing.get(row["catalog_id"], chosen), is_outvoted)


def _is_misnamed(kind: Kind, row: Record, suspicion: Suspicion) -> bool:
    return any(suspicion.get((row["row_id"], name)) for name in kind.identity if kind.by_name[name].type == "DOUBLE")


def _differences(
    kind: Kind, rows: list[Record], suspicion: Suspicion, rulings: Rulings
) -> Iterator[tuple[str, list[Record]]]:
    """Each field on which the rows differ, with the rows that give it, best first. Leaves `rows` agreeing."""
    order = _order_of_rows(kind, rows)
    order |= {row["row_id"]: order[row["row_id"]] + len(rows) for row in rows if _is_misnamed(kind, row, suspicion)}
    # Derived fields come last, and follow the choice of their inputs before they are compared.
    for name in sorted((field.name for field in compared_fields(kind)), key=lambda name: name in DERIVED_FIELDS):
        if len({row[name] for row in rows}) > 1:
            ranked = _ranked([row for row in rows if row[name] is not None], name, order, suspicion, rulings)
            yield name, ranked
            rows[:] = [row | _following(kind, row, {name: ranked[0][name]}, rulings) for row in rows]


def _order_of_rows(kind: Kind, rows: Sequence[Record]) -> dict[str, int]:
    """One order for all fields, so that the product is one of the printed rows and no blend of them.

    First is the row that most others agree with. Of equals, the one with the smaller ratings is safe to size on.
    """
    names = [field.name for field in compared_fields(kind) if field.name not in DERIVED_FIELDS]
    differing = [name for name in names if len({row[name] for row in rows} - {None}) > 1]
    votes = {name: Counter(as_text(row[name]) for row in rows) for name in differing}
    by_weight = sorted(differing, key=lambda name: not name.endswith("load_n"))

    def merit(row: Record) -> tuple[object, ...]:
        support = sum(votes[name][as_text(row[name])] for name in differing if row[name] is not None)
        return -support, [(row[name] is None, row[name]) for name in by_weight], row["row_id"]

    return {row["row_id"]: place for place, row in enumerate(sorted(rows, key=merit))}


def _following(kind: Kind, row: Record, choice: Record, rulings: Rulings) -> Record:
    changes = with_derived(kind, row, choice)
    return {name: value for name, value in changes.items() if (row["row_id"], name) not in rulings.given}


def _ranked(
    rows: list[Record], name: str, order: Mapping[str, int], suspicion: Suspicion, rulings: Rulings
) -> list[Record]:
    def merit(row: Record) -> tuple[object, ...]:
        cell = (row["row_id"], name)
        decided = (cell not in rulings.given, cell not in rulings.accepted)
        return (*decided, suspicion.get(cell, 0), order[row["row_id"]])

    return sorted(rows, key=merit)


def _is_rounding(first: float, second: float) -> bool:
    """0.02 is 0.017 to two places, though the two are 18% apart."""
    places = min(len(f"{value:.9f}".rstrip("0").partition(".")[2]) for value in (first, second))
    is_rounded = places > 0 and abs(first - second) <= 0.5001 * 10**-places
    return is_rounded or bool(first and second and same_but_for_rounding(first, second))


def _disagreement(kind: Kind, field: Field, row: Record, chosen: Record, is_outvoted: bool) -> Finding:
    value, published = row[field.name], chosen[field.name]
    if isinstance(value, float):
        is_close = abs(value - published) <= _ROUNDING * max(abs(value), abs(published))
        matters = not (is_close or _is_rounding(value, published))
    else:
        # Free text differs between languages.
        matters = field.type == "BOOLEAN" or bool(field.choices)
    same_catalog = chosen["catalog_id"] == row["catalog_id"]
    where = "another row of this catalog" if same_catalog else f"the vendor's catalog {chosen['catalog_id']}"
    shown = [as_text(each) if isinstance(each, bool) else each for each in (value, published)]
    text = sentence(f"{statement(field, *shown)}: {where} prints that for the same product, and that is published")
    if matters:
        text += " " + (CHECK_AND_CORRECT.format(quantity(shown[1] or 0.0, field)) if is_outvoted else CHECK_BOTH)
    return Finding(
        DISAGREEMENT_RULE,
        "warning" if matters else "info",
        text,
        row["catalog_id"],
        kind.name,
        row["table_id"],
        row["row_id"],
        field.name,
        as_text(value),
        as_text(published) if is_outvoted else None,
        diagnosis=(Diagnosis.UNKNOWN if is_outvoted else Diagnosis.NEIGHBOUR).value,
    )
