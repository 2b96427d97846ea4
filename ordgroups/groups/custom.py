"""A group from a user's own zero, addition, negation and order."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import Group
from ordgroups.groups.components import Path
from ordgroups.groups.elements import Element
from ordgroups.groups.source_text import source

_REFUSALS = (TypeError, ValueError, ArithmeticError)


class CustomElement(Element[object]):
    """An element of a `CustomGroup`, which wraps a plain value.

    Its comparisons never assume that the order is total, so that `check_laws` can test that.

    Elements have `+`, `-`, `abs`, the six comparisons, and `n * a` for an integer n. Make one by
    calling its group.

    >>> from operator import add, le, neg
    >>> G = CustomGroup(0, add, neg, le)
    >>> (3 * G(2) - G(1)).value
    5
    """

    __slots__ = ()

    @property
    def value(self) -> Any:
        """The plain value."""
        return self._data

    def _plus(self, other: object) -> object:
        return self._group._add(self._data, other)

    def _minus(self, other: object) -> object:
        return self._plus(self._group._neg(other))

    def __neg__(self) -> CustomElement:
        return CustomElement(self._group, self._group._neg(self._data))

    def _at_most(self, first: object, second: object) -> bool:
        return bool(self._group._le(first, second))

    def _less(self, first: object, second: object) -> bool:
        return self._at_most(first, second) and bool(first != second)

    def _source(self) -> str:
        return source(self._data)

    def __repr__(self) -> str:
        return short(self._data)


class CustomGroup(Group[CustomElement]):
    """A group of plain values, with the operations that you supply.

    Nothing is assumed of them: `ordgroups.testing.check_laws` tests the axioms.

    Call the group with a plain value to make a `CustomElement`. The group pickles, and so goes
    through a process pool, if its functions do: a `lambda` does not.

    Args:
        zero: The neutral value.
        add: A function that adds two values.
        neg: A function that negates one.
        le: A function that says whether its first argument is at most its second.
        convert: A function that makes a value of whatever a caller passes, or raises `ValueError`
            or `TypeError`. Without it values are taken as they come, except that beside a zero
            that is a `Fraction` or a `Decimal`, an integer becomes one too and text is refused.
        name: What the group prints as. Groups of different names do not mix.

    Raises:
        InputError: An operation is not callable.

    >>> from fractions import Fraction
    >>> from operator import le, mul
    >>> G = CustomGroup(zero=Fraction(1), add=mul, neg=lambda a: 1 / a, le=le)
    >>> (G(Fraction(6)) - G(Fraction(4))).value
    Fraction(3, 2)
    """

    def __init__(
        self,
        zero: object,
        add: Callable[[Any, Any], Any],
        neg: Callable[[Any], Any],
        le: Callable[[Any, Any], Any],
        *,
        convert: Callable[[Any], Any] | None = None,
        name: str | None = None,
    ) -> None:
        for key, function in (("add", add), ("neg", neg), ("le", le), ("convert", convert or le)):
            if not callable(function):
                raise InputError(f"{key}= is {short(function)}. Pass a function.")
        if not isinstance(name, str | None):
            raise InputError(f"name= is {short(name)}. Pass text.")
        self._add, self._neg, self._le, self._convert, self._name = add, neg, le, convert, name
        with suppress(*_REFUSALS):  # The 1 of a group of fractions must be a fraction too.
            if convert and (converted := convert(zero)) == zero:
                zero = converted
        self._zero = CustomElement(self, zero)

    @property
    def zero(self) -> CustomElement:
        """The neutral element."""
        return self._zero

    def __call__(self, value: object) -> CustomElement:
        if isinstance(value, CustomElement):
            if value.group == self:
                return value
            raise InputError(f"{short(value)} is in another CustomGroup. Pass its .value.")
        # Among numbers 0 may be a value of its own. Among other values it can only mean zero.
        if type(value) is int and value == 0 and not isinstance(self._zero.value, numbers.Number):
            return self._zero
        try:
            return CustomElement(self, (self._convert or self._like_zero)(value))
        except _REFUSALS as error:
            raise InputError(f"{short(value)} is not in {self}: {error}") from error

    def _like_zero(self, value: object) -> object:
        """Convert an integer to the type of an exact zero, since `1 / 3` would be a float."""
        if (kind := type(self._zero.value)) in (Fraction, Decimal):
            if isinstance(value, str):
                raise TypeError("text is read only by a function that you pass as convert=.")
            if isinstance(value, numbers.Integral):
                return kind(int(value))
        return value

    def _small_elements(self, near: Path) -> list[CustomElement]:
        """Make 1, 2 and 3 in the type of the zero, if that is a type of number.

        Without `convert` any value is taken, so only that type tells what may be an element.
        """
        if self._convert:
            return super()._small_elements(near)
        kind: Callable[[int], object] = type(self._zero.value)
        if not isinstance(self._zero.value, numbers.Number):
            raise InputError(
                f"{self} lacks elements to draw from. Draw a matrix over ZZ, and multiply it by "
                "a positive element of yours."
            )
        return [self(kind(n)) for n in (1, 2, 3)]

    def _source(self) -> str:
        return "G"  # Its functions have no source, so it goes by the name that the manual uses.

    def _arguments(self) -> tuple[object, ...]:
        return self._zero.value, self._add, self._neg, self._le, self._convert, self._name

    def __reduce__(self) -> tuple[object, ...]:
        return partial(type(self), convert=self._convert, name=self._name), self._arguments()[:4]

    def __repr__(self) -> str:
        return self._name or f"CustomGroup(zero={self._zero!r}, …)"
