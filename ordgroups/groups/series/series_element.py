"""What the elements of all groups of series share: they are numbers, and have a first term."""

from __future__ import annotations

import inspect
from abc import abstractmethod
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, ClassVar, TypeVar

from ordgroups._inputs.operands import as_nonfinite_float, base_before_rounding
from ordgroups._reals import is_real_number, to_real
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import Group, common_group
from ordgroups.groups.elements import D, Element
from ordgroups.groups.numbers import QQ

T = TypeVar("T", bound="SeriesElement[Any]")
HASHED_ORDERS = 16  # A hash reads the terms less than so many orders past the first.


def hash_of_head(terms: Iterable[tuple[Any, Any]]) -> int:
    """Hash a series by its first terms, which are all that an endless one can offer.

    So equal series of any class hash alike, and a constant hashes as its coefficient.
    """
    head = tuple(terms)
    return hash(head[0][1] if len(head) == 1 and head[0][0] == 0 else head or 0)


class SeriesElement(Element[D]):
    """A series in an infinitesimal. If the coefficients are numbers, so is a constant series."""

    __slots__ = ()
    _how_to_convert = "Give both groups one symbol, or convert a finite series by H(h.items())."
    # Makes the Levi-Civita field in a symbol. It is built on these groups, and so sets this itself.
    _field_in: ClassVar[Callable[[Any], Group[Any]]]

    @abstractmethod
    def _as_constant(self) -> Any:
        """Return the only coefficient of a constant series, and `None` for any other series."""

    def exp(self) -> Any:
        """Return the exponential, as a `LeviCivitaNumber`.

        Raises:
            InputError: The series is infinite.

        >>> from ordgroups import LeviCivita
        >>> LeviCivita().gen.exp()
        1 + ε + 1/2·ε^2 + 1/6·ε^3 + 1/24·ε^4 + …
        """
        return self._apply("exp")

    def log(self) -> Any:
        """Return the natural logarithm, as a `LeviCivitaNumber`.

        Raises:
            InputError: The series is not positive, or its leading index is not 0.
        """
        return self._apply("log")

    def sin(self) -> Any:
        """Return the sine, as a `LeviCivitaNumber`.

        Raises:
            InputError: The series is infinite.
        """
        return self._apply("sin")

    def cos(self) -> Any:
        """Return the cosine, as a `LeviCivitaNumber`.

        Raises:
            InputError: The series is infinite.
        """
        return self._apply("cos")

    def _apply(self, name: str) -> Any:
        """Apply an elementary function in the Levi-Civita field."""
        return SeriesElement._field_in(self._group._symbol)(self)._apply(name)

    def _peer(self: T, other: object) -> T | None:
        """Keep a number in our own group if it lies there. Otherwise a larger group is found."""
        if type(other) is int and other == 0:
            zero: T = self._group.zero
            return zero
        if self._group._is_number_ring and is_real_number(other):
            with suppress(InputError, UndecidedError):
                constant: T = self._group(other)
                return constant
        return super()._peer(other)

    def _in_field(self) -> Any:
        """Return this series in the Levi-Civita field, or `None` if it does not lie there."""
        with suppress(InputError):
            field = SeriesElement._field_in(self._group._symbol)
            if field._join(self._group) is not None:
                return field(self)
        return None

    def _operands(self: T, other: object) -> tuple[T, T] | None:
        """Meet an irrational number that our group lacks in the Levi-Civita field, if we can."""
        if (peer := self._peer(other)) is not None:
            return self, peer
        is_number = self._group._is_number_ring and is_real_number(other)
        is_finite = is_number and as_nonfinite_float(other) is None
        if is_finite and other not in QQ and (ours := self._in_field()) is not None:
            return ours, ours.group(other)
        return super()._operands(other)

    def _or_in_field(self, own: Callable[[], T], operation: Callable[[Any], Any]) -> T:
        """Return a result in our own group if there is one. Otherwise operate in the field."""
        try:
            return own()
        except InputError:
            if (ours := self._in_field()) is None:
                raise
        result: T = operation(ours)
        return result

    def _infinite_error(self) -> InputError:
        return InputError(
            f"{short(self)} is infinite, so it has no standard part. For its constant term, use "
            ".coefficient(0)."
        )

    def __rtruediv__(self: T, other: object) -> T:
        pair = self._operands(other)
        return self._decline(other) if pair is None else pair[1] / pair[0]

    def __rpow__(self: T, base: object) -> T:
        """Raise a number to the power of a series, in the Levi-Civita field."""
        here = inspect.currentframe()
        base = base_before_rounding(base, here.f_back if here else None)
        power: T = NotImplemented
        if is_real_number(base) and (ours := self._in_field()) is not None:
            power = ours.group(base) ** ours
        return power

    def __eq__(self, other: object) -> bool:
        """Compare by value. Constants are equal if their numbers are, whatever their symbols."""
        group = self._group
        is_peer = type(other) is type(self) and provably_equal(other._group, group)
        if is_peer or not group._is_number_ring:
            return super().__eq__(other)
        if type(other) is int and other == 0:
            return not self
        if is_real_number(other):
            c = self._as_constant() if as_nonfinite_float(other) is None else None
            return c is not None and bool((c if isinstance(c, Element) else to_real(c)) == other)
        if is_expression(other):
            ours = self if other in group else self._in_field()
            return ours is not None and other in ours.group and bool(ours == ours.group(other))
        if not (isinstance(other, SeriesElement) and other._group._is_number_ring):
            return super().__eq__(other)
        if common_group(group, other._group) is None:
            return (c := self._as_constant()) is not None and bool(other == c)
        try:
            return super().__eq__(other)
        except InputError:  # One has an irrational index, and the other lies in the field.
            return False
