"""`Group` and `Element`, the base classes of the library's own groups and elements.

To add a group, follow the steps in `groups/__init__.py`. A user's group needs neither class: it
only has to satisfy `protocol.py`.

Methods that start with an underscore are how a group answers for itself. Other packages reach them
through plain functions, such as `ambient`, `pack` and `source`, which also accept a user's group.
"""

from __future__ import annotations

import numbers
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sized
from contextlib import suppress
from itertools import repeat
from operator import attrgetter, eq, ge, gt, is_, le, lt, ne
from typing import Any, Generic, TypeVar

from ordgroups._display import latex
from ordgroups._display.latex import Typeset
from ordgroups._display.text import short
from ordgroups._inputs.arrays import is_array
from ordgroups._inputs.operands import compare_with_infinity, elementwise
from ordgroups._inputs.sequences import SingleValue
from ordgroups._support import limits
from ordgroups._support.frozen import Frozen
from ordgroups.errors import InputError
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.structure.columns import HasColumns
from ordgroups.groups.structure.components import ArchimedeanStructure
from ordgroups.groups.structure.conversion import convert, require_group
from ordgroups.groups.structure.equality import provably_equal
from ordgroups.groups.structure.multiples import multiple
from ordgroups.groups.structure.scaling import divided, is_scalar, scaled
from ordgroups.groups.structure.source import HasSource, call_source, source
from ordgroups.groups.structure.strategies import HasStrategy

S = TypeVar("S", bound="Element[Any]")  # The class of an element, in its own operators.
D = TypeVar("D")  # The type of an element's data.


class Group(Frozen, HasSource, HasStrategy, HasColumns, ArchimedeanStructure[E]):
    """A library group. It is immutable, and determined by the arguments that it was built from.

    A subclass must define `zero` and `__call__`, and `_arguments` if its constructor takes any.
    Everything else has a default, here or in one of the base classes.
    """

    _depth = 0  # How many levels of other groups this one is built on.
    _built_on: tuple[Group[Any], ...] = ()  # The library groups among its arguments.
    _is_number_ring = False  # Whether the elements multiply with each other, as numbers do.
    _sample_order = 100  # Where `_samples` stand in `testing.groups()`, which shrinks to the least.

    def _arguments(self) -> tuple[object, ...]:
        """Return the arguments of the constructor. Equality, hashing, pickles and text use them."""
        return ()

    def _ambient(self) -> OrderedAbelianGroup[E]:
        """Return the group that our elements belong to. For a subgroup it is the whole group."""
        return self

    def _build_on(self, *groups: object) -> None:
        """Check the groups that this one is built on, and that they do not nest too deeply."""
        for group in groups:
            require_group(group, f"An argument of {type(self).__name__}")
        self._built_on = tuple(G for G in groups if isinstance(G, Group))
        self._depth = 1 + max((G._depth for G in self._built_on), default=0)
        if self._depth > limits.NESTING:
            raise InputError(f"Groups nest past the limit of {limits.NESTING}. Flatten them.")

    def _note_foreign_operand(self, other: object) -> None:
        """Hear that one of our elements is being compared with something that it cannot read.

        The symbols of a proof must know, even deep inside a tuple, so the news is passed down.
        """
        for group in self._built_on:
            group._note_foreign_operand(other)

    def _extends(self, other: OrderedAbelianGroup[Any]) -> bool:
        """Say whether our elements include those of another group, as `QQ` includes `ZZ`."""
        return False

    def _multiplies_by(self, other: OrderedAbelianGroup[Any]) -> bool:
        """Say whether `*` takes one of our elements and one of `other` to one of ours.

        `ZZ` is never asked about, since integers multiply the elements of every group.
        """
        return self._is_number_ring and (provably_equal(other, self) or self._extends(other))

    def _tuple_factors(self) -> tuple[OrderedAbelianGroup[Any], ...]:
        """List the groups of the coordinates, if a plain tuple is read as one of our elements."""
        return ()

    def _source(self) -> str:
        """Write the call that builds this group, or the name of a group that pickles by name."""
        if isinstance(name := self.__reduce__(), str):
            return name
        return call_source(type(self).__name__, self._arguments())

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        """List a few groups of this class for `testing.groups()` to draw and to build on.

        Each must be nontrivial, and have a strategy and known Archimedean classes.
        """
        return []

    def __contains__(self, value: object) -> bool:
        try:
            self(value)
        except InputError:
            return False
        return True

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Group) or type(self) is not type(other):
            return NotImplemented  # A subgroup on the right may still be the whole of us.
        return self is other or self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash((type(self).__name__, self._arguments()))

    def __reduce__(self) -> str | tuple[object, ...]:
        return type(self), self._arguments()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({short(list(self._arguments()))[1:-1]})"


def ambient(group: OrderedAbelianGroup[E]) -> OrderedAbelianGroup[E]:
    """Return the group whose elements `group` uses: itself, unless it is a subgroup."""
    return group._ambient() if isinstance(group, Group) else group


def note_foreign_operand(group: object, other: object) -> None:
    """Tell a group that a value over it is called unequal to `other`, without a look at either."""
    if isinstance(group, Group):
        group._note_foreign_operand(other)


def sample_groups() -> list[Group[Any]]:
    """Collect the `_samples` of every class of group in this package, the simplest first."""
    classes: set[type[Group[Any]]] = set()
    waiting = Group.__subclasses__()
    while waiting:
        kind = waiting.pop()
        waiting += kind.__subclasses__()
        if "_samples" in vars(kind) and kind.__module__.startswith("ordgroups.groups."):
            classes.add(kind)
    in_order = sorted(classes, key=attrgetter("_sample_order", "__name__"))
    return [group for kind in in_order for group in kind._samples()]


class Element(SingleValue, Typeset, HasSource, ABC, Generic[D]):
    """An element of a library group, with its arithmetic and its order.

    A subclass says how to add, subtract and compare its `_data`, which has the type `D`. The
    operators follow from that. They accept an element of the same group, or the integer 0 for its
    zero. An element also compares with ±∞, and is multiplied and divided by rationals where the
    result lies in the group.
    """

    __slots__ = ("_data", "_group")
    _equality_is_by_data = False  # Whether equal elements are those with equal data.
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

    def _peer(self: S, other: object) -> S | None:
        """Read the other operand as an element of our group, or return `None` if it is not one."""
        if isinstance(other, type(self)):
            return other if other._group is self._group or other._group == self._group else None
        zero: S = self._group.zero
        return zero if isinstance(other, numbers.Integral) and other == 0 else None

    def __add__(self: S, other: S | int) -> S:
        if (peer := self._peer(other)) is None:
            return NotImplemented
        return type(self)(self._group, self._plus(peer._data))

    def __radd__(self: S, other: int) -> S:
        return NotImplemented if self._peer(other) is None else self

    def __sub__(self: S, other: S | int) -> S:
        if (peer := self._peer(other)) is None:
            return NotImplemented
        return type(self)(self._group, self._minus(peer._data))

    def __rsub__(self: S, other: int) -> S:
        return NotImplemented if self._peer(other) is None else -self

    def __neg__(self: S) -> S:
        return type(self)(self._group, self._group.zero._minus(self._data))

    def __pos__(self: S) -> S:
        return self

    def __abs__(self: S) -> S:
        return -self if self < 0 else self

    def __mul__(self: S, factor: object) -> S:
        if isinstance(factor, numbers.Integral):
            zero: S = self._group.zero
            return multiple(int(factor), self, zero)
        return scaled(self._group, self, factor) if is_scalar(factor) else NotImplemented

    def __rmul__(self: S, factor: object) -> S:
        return self.__mul__(factor)

    def __truediv__(self: S, divisor: object) -> S:
        return divided(self._group, self, divisor) if is_scalar(divisor) else NotImplemented

    def _compare_outside(self, other: object, relation: Callable[[Any, Any], bool]) -> bool:
        """Apply a relation such as `operator.lt` to an operand that is not in our group.

        Every element lies strictly between −∞ and ∞, and an array gets an answer for each cell.
        Anything else gives `NotImplemented`.
        """
        if is_array(other):
            if isinstance(self, Sized) and len(self) in other.shape:
                self._refuse_unpacked(other.flat)
            cells: Any = elementwise(lambda x: relation(self, x), other)
            return cells  # type: ignore[no-any-return]  # Comparisons are annotated for one value.
        if (answer := compare_with_infinity(other, relation)) is NotImplemented:
            self._group._note_foreign_operand(other)
        return answer

    def _refuse_unpacked(self, cells: Iterable[object]) -> None:
        """Refuse an array that may hold the coordinates of elements like us, in place of them."""
        if not any(isinstance(x, tuple | type(self)) for x in cells):
            raise TypeError(
                f"{short(self)} is compared with an array that holds no tuples. numpy.array "
                "unpacks each into its coordinates: use a list, or numpy.fromiter(…, object)."
            )

    def __lt__(self, other: object) -> bool:
        if (peer := self._peer(other)) is None:
            return self._compare_outside(other, lt)
        return self._less(self._data, peer._data)

    def __gt__(self, other: object) -> bool:
        if (peer := self._peer(other)) is None:
            return self._compare_outside(other, gt)
        return self._less(peer._data, self._data)

    def __le__(self, other: object) -> bool:
        if (peer := self._peer(other)) is None:
            return self._compare_outside(other, le)
        return self._at_most(self._data, peer._data)

    def __ge__(self, other: object) -> bool:
        if (peer := self._peer(other)) is None:
            return self._compare_outside(other, ge)
        return self._at_most(peer._data, self._data)

    def __eq__(self, other: object) -> bool:
        if (peer := self._peer(other)) is None:
            return self._compare_outside(other, eq)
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
