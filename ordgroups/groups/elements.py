"""`Element`, the base class of the elements of the library's own groups, and their operators.

An ordered group is torsion-free, so a rational multiple (p/q)·a is unique if it exists. For p/q in
lowest terms it exists exactly when a/q does. It is exact, or refused.
"""

from __future__ import annotations

import numbers
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import repeat
from operator import attrgetter, eq, ge, gt, is_, le, lt, ne
from typing import Any, Generic, TypeVar

from ordgroups._display import latex
from ordgroups._display.latex import Typeset
from ordgroups._inputs.arrays import is_array
from ordgroups._inputs.exact_numbers import float_precision
from ordgroups._inputs.operands import (
    as_nonfinite_float,
    compare_with_infinity,
    elementwise,
    is_number,
)
from ordgroups._inputs.sequences import SingleValue
from ordgroups._reals import DivisionByZero, Real, is_real_number, rational_value, to_scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import multiple
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError
from ordgroups.groups.base import Group, NoCommonGroup, common_group
from ordgroups.groups.conversion import convert
from ordgroups.groups.layers import times
from ordgroups.groups.numbers import group_of_number
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.source_text import source
from ordgroups.groups.structure import divide_exactly

S = TypeVar("S", bound="Element[Any]")  # The class of an element, in its own operators.


D = TypeVar("D")  # The type of an element's data.


class Element(SingleValue, Typeset, ABC, Generic[D]):
    """An element of a library group, with its arithmetic and its order.

    A subclass says how to add, subtract and compare its `_data`, which has the type `D`. The
    operators follow from that. They accept the integer 0 for zero, and an element of any group
    that has a common group with ours. An element also compares with ±∞, and is multiplied and
    divided by rationals where the result lies in the group.
    """

    __slots__ = ("_data", "_group")
    _equality_is_by_data = False  # Whether equal elements are those with equal data.
    _how_to_convert = "Convert one element by calling the group of the other."  # For an error.
    __array_ufunc__ = None  # Keeps NumPy from spreading `n * a` over an element's coordinates.

    def __init__(self, group: Any, data: D) -> None:
        self._group = group
        self._data = data

    @property
    def group(self) -> Group[Any]:
        """The group that this element belongs to."""
        group: Group[Any] = self._group
        return group

    @abstractmethod
    def _plus(self, other: D) -> D:
        """Return the data of the sum of this element and the one with the data `other`."""

    @abstractmethod
    def _minus(self, other: D) -> D:
        """Return the data of this element less the one with the data `other`."""

    @abstractmethod
    def _less(self, first: D, second: D) -> bool:
        """Say whether the element with the first data is less than that with the second."""

    def _at_most(self, first: D, second: D) -> bool:
        """Say whether the first is at most the second. By default the order is assumed total."""
        return not self._less(second, first)

    def _typeset_(self) -> str:
        """Write the element in LaTeX."""
        return latex.number(self._data)

    def _source(self) -> str:
        """Write the data, if the group converts that back to this element, or else the `repr`."""
        with suppress(InputError):
            if convert(self._group, self._data) == self:
                return source(self._data)
        return repr(self)

    def _identity(self) -> object:
        """Return the value that equality and the hash compare."""
        return self._data

    def _multiple(self: S, n: int) -> S:
        """Return n times this element. By default it is found by repeated doubling."""
        zero: S = self._group.zero
        return multiple(n, self, zero)

    def _peer(self: S, other: object) -> S | None:
        """Read the other operand as an element of our own group, if it plainly is one."""
        if isinstance(other, type(self)) and other._group is self._group:
            return other
        zero: S = self._group.zero
        return zero if isinstance(other, numbers.Integral) and other == 0 else None

    def _operands(self: S, other: object) -> tuple[S, S] | None:
        """Bring both sides of an operator into one group, or return `None` if there is none."""
        if type(other) is type(self) and (
            other._group is self._group
            or (self._equality_is_by_data and provably_equal(other._group, self._group))
        ):
            return self, other
        if (peer := self._peer(other)) is not None:
            return self, peer
        if isinstance(other, Element):
            theirs = other._group
        elif self._group._is_number_ring and _is_finite_number(other):
            theirs = group_of_number(other := to_scalar(other))
        else:
            return None
        common = common_group(self._group, theirs)
        return None if common is None else (common(self), common(other))

    def _decline(self: S, other: object) -> S:
        """Raise an error that names both groups, or else leave the operator to the other side."""
        if isinstance(other, Element):
            other._group._note_foreign_operand(self)
            raise NoCommonGroup(self._group, other._group, self._how_to_convert)
        if is_scalar(other) and not is_expression(other) and _is_finite_number(other):
            cure = "Call the group on what you mean, to make an element of it."
            raise NoCommonGroup(self._group, group_of_number(to_scalar(other)), cure)
        declined: S = NotImplemented
        return declined

    def __add__(self: S, other: object) -> S:
        if (pair := self._operands(other)) is None:
            return self._decline(other)
        a, b = pair
        return type(a)(a._group, a._plus(b._data))

    def __radd__(self: S, other: object) -> S:
        return self.__add__(other)

    def __sub__(self: S, other: object) -> S:
        if (pair := self._operands(other)) is None:
            return self._decline(other)
        a, b = pair
        return type(a)(a._group, a._minus(b._data))

    def __rsub__(self: S, other: object) -> S:
        return (-self).__add__(other)

    def __neg__(self: S) -> S:
        return type(self)(self._group, self._group.zero._minus(self._data))

    def __pos__(self: S) -> S:
        return self

    def __abs__(self: S) -> S:
        return -self if self < 0 else self

    def __mul__(self: S, factor: object) -> S:
        if isinstance(factor, numbers.Integral):
            return self._multiple(int(factor))
        return scaled(self._group, self, factor) if is_scalar(factor) else NotImplemented

    def __rmul__(self: S, factor: object) -> S:
        return self.__mul__(factor)

    def __truediv__(self: S, divisor: object) -> S:
        return divided(self._group, self, divisor) if is_scalar(divisor) else NotImplemented

    @property
    def _has_own_division(self) -> bool:
        """Whether a subclass has defined `/`, so that its group need not."""
        return type(self).__truediv__ is not Element.__truediv__

    def _compare_outside(self, other: object, relation: Callable[[Any, Any], bool]) -> bool:
        """Apply a relation such as `operator.lt` to an operand that has no group in common with us.

        Every element lies strictly between −∞ and ∞, and an array gets an answer for each cell.
        """
        answer: bool
        if is_array(other):
            cells: Any = elementwise(lambda x: relation(self, x), other)
            answer = cells  # Comparisons are annotated for one value.
        elif self._group._is_number_ring and (end := as_nonfinite_float(other)) is not None:
            answer = relation(0, end)  # As for any number, only != holds of a NaN.
        elif (answer := compare_with_infinity(other, relation)) is NotImplemented:
            self._group._note_foreign_operand(other)
            if relation not in (eq, ne):
                self._decline(other)
        return answer

    def __lt__(self, other: object) -> bool:
        if (pair := self._operands(other)) is None:
            return self._compare_outside(other, lt)
        a, b = pair
        return a._less(a._data, b._data)

    def __gt__(self, other: object) -> bool:
        if (pair := self._operands(other)) is None:
            return self._compare_outside(other, gt)
        a, b = pair
        return a._less(b._data, a._data)

    def __le__(self, other: object) -> bool:
        if (pair := self._operands(other)) is None:
            return self._compare_outside(other, le)
        a, b = pair
        return a._at_most(a._data, b._data)

    def __ge__(self, other: object) -> bool:
        if (pair := self._operands(other)) is None:
            return self._compare_outside(other, ge)
        a, b = pair
        return a._at_most(b._data, a._data)

    def __eq__(self, other: object) -> bool:
        if (pair := self._operands(other)) is None:
            return self._compare_outside(other, eq)
        a, b = pair
        return a._equals(b)

    def _equals(self: S, peer: S) -> bool:
        return bool(self._identity() == peer._identity())

    def __ne__(self, other: object) -> bool:
        equal = self.__eq__(other)
        if type(equal) is bool:
            return not equal
        return self._compare_outside(other, ne)

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        code = hash(self._identity())
        return code if self else 0

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._group, self._data)


def _is_finite_number(value: object) -> bool:
    return is_real_number(value) and as_nonfinite_float(value) is None


def share_a_group(elements: Iterable[object], group: object) -> bool:
    """Say quickly whether library elements all belong to this very group object.

    The answer is `False` for a group that is equal but was built separately.
    """
    return all(map(is_, map(attrgetter("_group"), elements), repeat(group)))


def data_of(elements: Iterable[object]) -> list[Any]:
    """List the `_data` of library elements."""
    return list(map(attrgetter("_data"), elements))


def contains_zero(values: list[E], zero: E) -> bool:
    """Compute `zero in values` for elements of one group, by their data where that is faster."""
    if isinstance(zero, Element) and zero._equality_is_by_data:
        return zero._data in map(attrgetter("_data"), values)
    return zero in values


_CURE = "Use an int or a Fraction."


def is_scalar(value: object) -> bool:
    """Say whether a value is a number of any library, or an element of `RR`."""
    return is_number(value) or isinstance(value, Real)


def scaled(group: OrderedAbelianGroup[E], a: E, factor: object) -> E:
    """Multiply an element by a caller's exact rational, or raise an error that says why not."""
    if float_precision(factor) or (q := rational_value(to_scalar(factor))) is None:
        raise TypeError(
            f"{short(factor)} is no exact rational, and only those multiply the elements of "
            f"{short(group)}. {_CURE}"
        )
    return _rational_multiple(group, a, q)


def divided(group: OrderedAbelianGroup[E], a: E, divisor: object) -> E:
    """Divide an element by a caller's exact rational, or by a float that is a whole number."""
    q = rational_value(to_scalar(divisor))
    if q is None or (q.denominator != 1 and float_precision(divisor)):
        raise InputError(
            f"{short(divisor)} is no whole number or exact fraction, and {short(group)} divides "
            f"only by those. {_CURE}"
        )
    if q == 0:
        raise DivisionByZero(f"{short(a)} is divided by zero. Pass another divisor.")
    return _rational_multiple(group, a, mpq(1) / q)


def _rational_multiple(group: OrderedAbelianGroup[E], a: E, q: mpq) -> E:
    """Return q·a. The division comes first, so that its error speaks of the caller's element."""
    n = int(q.denominator)
    if (part := a if n == 1 else divide_exactly(group, a, n)) is None:
        raise InputError(
            f"{short(a)} is not {short(n)} times any element of {short(group)}. Use a group "
            "that divides, such as one built on QQ in place of ZZ."
        )
    return part if q.numerator == 1 else times(q.numerator, part, group.zero)
