"""Why a reviewer's request was not saved."""

from collections.abc import Iterator, Sequence

from ballscrew.errors import InputError
from ballscrew_checks.findings import Finding


class Refused(InputError):
    """Nothing was saved. `problems` pairs each id at fault with the cause."""

    def __init__(self, problems: Sequence[tuple[str, str]]) -> None:
        super().__init__(problems[0][0], "\n".join([problems[0][1], *(": ".join(each) for each in problems[1:])]))
        self.problems = list(problems)


class AlreadyDecided(Refused):
    """Someone else was first."""


class Doubted(Refused):
    """The checks only warn about the new value, so `force` would save it."""


Problem = tuple[type[Refused], str, str]


def doubts(name: str, findings: Sequence[Finding], force: bool) -> Iterator[Problem]:
    if errors := [finding for finding in findings if finding.severity == "error"]:
        yield Refused, name, f"the checks find the new value impossible: {errors[0].message}"
    elif findings and not force:
        yield Doubted, name, f"the checks doubt the new value: {findings[0].message}"


def raise_any(problems: Sequence[Problem]) -> None:
    if problems:
        kinds = {kind for kind, _, _ in problems}
        error = AlreadyDecided if AlreadyDecided in kinds else Doubted if kinds == {Doubted} else Refused
        raise error([(name, cause) for _, name, cause in problems])
