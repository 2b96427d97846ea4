"""Immutable objects: a base class for matrices and results, and a dict for their fields."""

from __future__ import annotations

import inspect
from functools import cached_property
from typing import NoReturn, TypeVar

from ordgroups._support.text import short


class Frozen:
    """An object whose public attributes cannot be set, and whose attributes cannot be deleted.

    A subclass keeps its state under names that start with an underscore, and offers it through
    properties. `functools.cached_property` still works, since it writes to `__dict__` directly.
    """

    __slots__ = ()

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"{type(self).__name__} is immutable: {name} cannot be set.")
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable: {name} cannot be deleted.")


def is_pending(owner: object, name: str) -> bool:
    """Say whether the cached property `name` of `owner` has not been computed yet.

    A `verify` method skips such a property, because there is no stored value to check.
    """
    return isinstance(inspect.getattr_static(owner, name), cached_property)


K = TypeVar("K")
V = TypeVar("V")


class FrozenDict(dict[K, V]):
    """A dict whose methods for changing it raise `TypeError`.

    Unlike `types.MappingProxyType`, it can be pickled, and a large one prints abridged.
    """

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("This mapping is read-only. Call dict() on it for a copy to change.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle it as a plain dict to copy from, since it cannot be filled item by item."""
        return FrozenDict, (dict(self),)

    def __repr__(self) -> str:
        return short(self)
