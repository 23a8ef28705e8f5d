"""Screw threads and pipe threads, in one spelling."""

import re

from ballscrew.text.normal import latin, plain

_METRIC = re.compile(r"(?:\d-)?M ?(\d+(?:[.,]\d)?)(?: ?[×xX*] ?(\d(?:[.,]\d+)?)P?)?")
_PIPE = re.compile(r"(?:\d-)?(PT|Rc|RC|NPT|PF|G)? ?(1/(?:16|8|4))(\"|′′|PT)?")


def thread(text: str) -> str | None:
    """`M6x1P` is M6×1, and `PT 1/8` is PT1/8."""
    tidy = latin(plain(text))
    if metric := _METRIC.fullmatch(tidy):
        return "M" + "×".join(part.replace(",", ".") for part in metric.groups() if part)
    pipe = _PIPE.fullmatch(tidy)
    return f"{pipe[1] or ''}{pipe[2]}" if pipe and (pipe[1] or pipe[3]) else None
