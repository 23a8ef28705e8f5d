"""Counts and places in words."""

from collections.abc import Mapping, Sequence

_MOST_NAMED = 5


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def first_few(names: Sequence[str], joint: str = ", ") -> str:
    more = len(names) - _MOST_NAMED
    return joint.join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def describe_changes(counts: Mapping[str, int]) -> str:
    """`counts` is by the values of `changes.change`."""
    phrases = []
    for change, count in counts.items():
        noun, _, verb = change.rpartition("_")
        phrases.append(f"{counted(count, noun or 'product')} {verb}")
    return ", ".join(phrases) or "no changes"


def describe_place(record: Mapping[str, object]) -> str:
    """Such as `prices.xlsx, sheet Nuts, row 4`, from a record's `source_` columns."""
    file, sheet, page, line = (record.get(f"source_{name}") for name in ("file", "sheet", "page", "line"))
    parts = (file, sheet and f"sheet {sheet}", page and f"page {page}", line and f"{'row' if sheet else 'line'} {line}")
    return ", ".join(map(str, filter(None, parts)))
