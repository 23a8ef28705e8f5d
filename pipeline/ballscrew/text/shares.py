"""A part of a whole in words."""


def percent(part: int, whole: int) -> int:
    """Rounded down, so that 100% means all."""
    return 100 * part // whole if whole else 0


def share(part: int | None, whole: int | None) -> str:
    """`881/895 98%`. Where nothing was counted there is no share, and so no good news."""
    return f"{part or 0:,}/{whole:,} {percent(part or 0, whole):>3}%" if whole else "-"
