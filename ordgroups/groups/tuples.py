"""The base class of elements that are written as tuples, for which a plain tuple may stand."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator
from decimal import Decimal
from operator import eq, ne
from typing import Any, TypeVar

from ordgroups._display import latex
from ordgroups._inputs.arrays import is_array
from ordgroups._inputs.exact_numbers import to_rational
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.elements import D, Element
from ordgroups.groups.source_text import source

T = TypeVar("T", bound="TupleElement[Any]")


class TupleElement(Element[D]):
    """An element that can be indexed and iterated, and that equals the tuple of its coordinates.

    `+` and `-` convert a tuple. A comparison takes one only as it stands, so that `<=` agrees with
    `==`, and `==` with the hash.
    """

    __slots__ = ()

    @abstractmethod
    def _coordinates(self) -> tuple[Any, ...]: ...

    def _from_tuple(self: T, other: object) -> Any:
        """Convert a tuple into our group, or raise the `TypeError` of an unfit operand."""
        try:
            return self._group(other)
        except InputError as error:
            raise TypeError(f"{short(other)} is not in {short(self._group)}. {error}") from error

    def __add__(self: T, other: object) -> T:
        if type(other) is type(self) and other._group is self._group:
            return type(self)(self._group, self._plus(other._data))
        return super().__add__(self._from_tuple(other) if isinstance(other, tuple) else other)

    def __sub__(self: T, other: object) -> T:
        if type(other) is type(self) and other._group is self._group:
            return type(self)(self._group, self._minus(other._data))
        return super().__sub__(self._from_tuple(other) if isinstance(other, tuple) else other)

    def _equals_tuple(self, other: tuple[object, ...]) -> bool:
        return len(other) == len(self) and all(map(_is_coordinate, self, other))

    def _compare_outside(self, other: object, relation: Callable[[Any, Any], bool]) -> bool:
        if is_array(other) and len(self) in other.shape:
            if not any(isinstance(x, tuple | TupleElement) for x in other.flat):
                raise TypeError(
                    f"{short(self)} is compared with an array that holds no tuples. numpy.array "
                    "unpacks each into its coordinates: use a list, or numpy.fromiter(…, object)."
                )
        elif isinstance(other, tuple):
            if relation in (eq, ne):
                return relation(self._equals_tuple(other), True)
            if (element := self._from_tuple(other)) != other:
                raise TypeError(
                    f"{short(other)} converts to {short(element)} but does not equal it. Convert "
                    f"it before you compare, with G({short(other)}) for G = {short(self._group)}."
                )
            return relation(self, element)
        return super()._compare_outside(other, relation)

    def __iter__(self) -> Iterator[Any]:
        yield from self._coordinates()

    def __len__(self) -> int:
        return len(self._coordinates())

    def __getitem__(self, position: int) -> Any:
        return self._coordinates()[position]

    def _source(self) -> str:
        return source(self._coordinates())

    def _typeset_(self) -> str:
        return latex.number(self._coordinates())

    def __repr__(self) -> str:
        return short(self._coordinates())


def _is_coordinate(ours: object, given: object) -> bool:
    """Say whether an item of a caller's tuple equals a coordinate. An unfit item does not."""
    if isinstance(ours, TupleElement) and not isinstance(given, tuple | TupleElement):
        return False  # A 0 in place of (0, 0) would give the tuple another hash than ours.
    try:
        # gmpy2 cannot compare its rationals with a `Decimal`.
        return bool(ours == (to_rational(given) if isinstance(given, Decimal) else given))
    except UndecidedError:
        raise
    except (TypeError, ValueError, ArithmeticError):  # As from an array, or a signalling NaN.
        return False
