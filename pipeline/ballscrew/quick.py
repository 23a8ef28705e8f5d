"""Quicker forms of two standard tools, for the objects that reading makes by the hundred thousand."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar, dataclass_transform

Instance = TypeVar("Instance")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: type[Instance]) -> type[Instance]:
    """A dataclass that mypy keeps frozen. One that is frozen at run time takes three times as long to make."""
    return dataclass(slots=True, unsafe_hash=True)(cls)


if TYPE_CHECKING:
    from functools import cached_property as lazy
else:

    class lazy:
        """`cached_property`, which in Python 3.11 takes a lock on every first use."""

        def __init__(self, work: Callable[[Any], object]) -> None:
            self._work, self._name, self.__doc__ = work, work.__name__, work.__doc__

        def __get__(self, owner: object, _: type | None = None) -> object:
            if owner is None:
                return self
            value = owner.__dict__[self._name] = self._work(owner)
            return value


__all__ = ["lazy", "record"]
