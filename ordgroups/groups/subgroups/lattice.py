"""The lattice Z^n, ordered by rows of real weights.

Each row gives a vector a weighted sum, and vectors are compared by those sums, lexicographically.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import cached_property
from operator import add, sub
from typing import Any, NamedTuple, cast

from ordgroups._inputs.exact_numbers import is_zero_number
from ordgroups._inputs.operands import is_number
from ordgroups._inputs.sequences import as_items
from ordgroups._linear.relations import has_full_rank
from ordgroups._reals import Real, Scalar, scalar_at
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.text import count, short
from ordgroups._support.three_valued import holds_for_all
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import Group
from ordgroups.groups.columns import Elements, IntegerColumns, NotPackable, rational_column
from ordgroups.groups.components import Components, Cut, LeadingComponent, component_coordinates
from ordgroups.groups.elements import Element
from ordgroups.groups.numbers import integer_at
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.subgroups.finitely_generated import FinitelyGenerated
from ordgroups.groups.subgroups.weight_orders import (
    DecidingRow,
    Row,
    coset_forms,
    deciding_rows,
    narrowed,
    same_order,
    weighted_sums,
)
from ordgroups.groups.tuples import TupleElement


class VectorWithSums(NamedTuple):
    """An integer vector with its weighted sum under each row, kept so that comparing is quick."""

    vector: tuple[int, ...]
    sums: tuple[Scalar, ...]


class LatticeElement(TupleElement[VectorWithSums]):
    """An integer vector in an ordered lattice. It can be indexed and iterated.

    Elements have `+`, `-`, `abs` and the six comparisons. `n * a` is a multiple, and `a / n` is the
    exact quotient, or raises `InputError` if the group has none. A plain tuple may stand for an
    element, as in `a + (1, 0)` and `a == (2, -1)`.

    Make one by calling its group, an `OrderedLattice`.

    >>> a = OrderedLattice([[1, 1], [0, 1]])((2, -1))
    >>> a > 0, list(3 * a)
    (True, [6, -3])
    """

    __slots__ = ()

    def _plus(self, other: VectorWithSums) -> VectorWithSums:
        vector, sums = self._data
        return VectorWithSums(
            tuple(map(add, vector, other.vector)), tuple(map(add, sums, other.sums))
        )

    def _minus(self, other: VectorWithSums) -> VectorWithSums:
        vector, sums = self._data
        return VectorWithSums(
            tuple(map(sub, vector, other.vector)), tuple(map(sub, sums, other.sums))
        )

    def _less(self, first: VectorWithSums, second: VectorWithSums) -> bool:
        return first.sums < second.sums

    def _multiple(self, n: int) -> LatticeElement:
        vector, sums = self._data
        scaled = VectorWithSums(tuple([n * x for x in vector]), tuple([n * x for x in sums]))
        return LatticeElement(self._group, scaled)

    def _coordinates(self) -> tuple[int, ...]:
        return self._data.vector

    def _identity(self) -> tuple[Scalar, ...]:
        return self._data.sums if self._group._ties_are_equal else self._data.vector

    def _equals_tuple(self, other: tuple[object, ...]) -> bool:
        """Modulo relations, several tuples equal one element."""
        if not self._group._ties_are_equal or other not in self._group:
            return super()._equals_tuple(other)
        peer: LatticeElement = self._group(other)
        return peer._coordinates() == other and self == peer


class WeightOrderedVectors(FinitelyGenerated[LatticeElement]):
    """Integer vectors, compared by the first row of weights that tells them apart.

    This is the base of `OrderedLattice` and of the groups of `levi_order`. The sum under row k is
    the component with the path `(k,)`, except that rows which break no tie are counted last. So
    equal lattices give an Archimedean class the same path.
    """

    _has_real_components = True
    _ties_are_equal = False  # Whether there are relations, so that tied vectors are one element.
    _all_rows_decide = False  # Whether each row is known to give an Archimedean class.

    def __init__(self, dimension: int, rows: Sequence[Row]) -> None:
        """Take rows that map a position to its weight. They leave out zeros."""
        self._dimension = dimension
        self._rows = rows
        self._zero = self._element((0,) * dimension)

    @property
    def dimension(self) -> int:
        """The length of the vectors."""
        return self._dimension

    @property
    def rows(self) -> tuple[tuple[Any, ...], ...]:
        """The rows of weights, the dominant one first."""
        places = range(self._dimension)
        return tuple(tuple(row.get(k, 0) for k in places) for row in self._rows)

    @property
    def zero(self) -> LatticeElement:
        """The neutral element."""
        return self._zero

    def __call__(self, value: object, *more: object) -> LatticeElement:
        """Convert an integer vector, given as one sequence or coordinate by coordinate.

        >>> G = OrderedLattice([[1, 1], [0, 1]])
        >>> G(2, -1) == G((2, -1))
        True
        """
        if more or (self._dimension == 1 and is_number(value)):
            value = (value, *more)
        if isinstance(value, LatticeElement) and value._group == self:
            return self._adopt(value)
        if is_zero_number(value):
            return self._zero
        if isinstance(value, Element):
            raise InputError(f"{short(value)} is in {value.group}, not {self}. Pass a tuple.")
        return self._element(integer_vector(value, self._dimension))

    def _element(self, vector: tuple[int, ...]) -> LatticeElement:
        """Make an element from a vector that is already checked."""
        sums = tuple(sum([x * vector[k] for k, x in row.items()]) for row in self._rows)
        return LatticeElement(self, VectorWithSums(vector, sums))

    def _adopt(self, a: LatticeElement) -> LatticeElement:
        """Return an element of an equal lattice as one of ours, with the sums of our own rows."""
        return a if a._group is self else self._element(a._data.vector)

    @cached_property
    def _deciding_rows(self) -> list[DecidingRow]:
        return deciding_rows(self._dimension, self._rows)

    @cached_property
    def _row_order(self) -> Sequence[int]:
        """The position of the row for each path: first the deciding rows, and then the rest."""
        if self._all_rows_decide or len(self._rows) == 1:
            return range(len(self._rows))
        deciding = [row.position for row in self._deciding_rows]
        return deciding + [k for k in range(len(self._rows)) if k not in deciding]

    @cached_property
    def _coset_forms(self) -> dict[int, list[dict[int, Scalar]]]:
        """The results of `coset_forms` so far, by depth."""
        return {}

    def _generating_set(self) -> list[LatticeElement]:
        n = self._dimension
        return [self._element((0,) * k + (1,) + (0,) * (n - k - 1)) for k in range(n)]

    def _leading_component(self, a: LatticeElement) -> LeadingComponent | None:
        for k, x in enumerate(self._adopt(a)._data.sums):
            if x != 0:
                return LeadingComponent((self._row_order.index(k) if k else 0,), x)
        return None

    def _divide(self, a: LatticeElement, n: int, cut: Cut) -> LatticeElement | None:
        """Divide each coordinate if possible.

        If not, there may still be an answer modulo a cut or modulo relations, which takes linear
        algebra.
        """
        if not any(x % n for x in a):
            return self._element(tuple(x // n for x in a))
        return None if cut is None and not self._ties_are_equal else super()._divide(a, n, cut)

    def _integer_columns(self, values: Elements) -> IntegerColumns:
        """Give the weighted sums, which order the vectors, and then the vectors themselves."""
        if self._ties_are_equal or not _are_rational(self._rows):
            raise NotPackable
        vectors, sums = zip(*(self._adopt(cast("LatticeElement", a))._data for a in values))
        columns = [rational_column(list(map(mpq, x))).columns[0] for x in zip(*sums)]
        places = []  # Where each coordinate stands. A row that picks it out serves.
        for k, column in enumerate(map(list, zip(*vectors))):
            if {k: 1} in self._rows:
                places.append(self._rows.index({k: 1}))
            else:
                places.append(len(columns))
                columns.append(column)
        return IntegerColumns(
            columns, lambda found: list(map(self._element, zip(*(found[k] for k in places))))
        )

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        vectors: ElementStrategy = kit.st.tuples(*[kit.integers] * self._dimension)
        return vectors.map(self)

    def _components(self, a: LatticeElement, cut: Cut, ordered: bool) -> Components:
        a = self._adopt(a)
        values: Sequence[Scalar]
        depth: Any = cut[0] if cut else None
        if not ordered and not cut:
            values = a._identity()
        elif ordered:
            values = [a._data.sums[k] for k in self._row_order[:depth]]
        else:
            values = self._coset_coordinates(a, depth)
        return [((k,), x) for k, x in enumerate(values)]

    def _coset_coordinates(self, a: LatticeElement, depth: int) -> Sequence[Scalar]:
        """Identify `a` modulo the classes from `(depth,)` on, as every equal lattice does."""
        if self._ties_are_equal:
            return a._data.sums[:depth]
        if depth not in self._coset_forms:
            self._coset_forms[depth] = coset_forms(self._dimension, self._deciding_rows, depth)
        return [sum(x * a[k] for k, x in form.items()) for form in self._coset_forms[depth]]

    def __eq__(self, other: object) -> bool:
        """Say whether two lattices give every vector the same sign.

        >>> OrderedLattice([[1, 0], [0, 1]]) == OrderedLattice([[3, 0], [-7, 2]])
        True
        """
        if self is other:
            return True
        if not isinstance(other, WeightOrderedVectors):
            return NotImplemented
        if self._dimension != other._dimension:
            return False
        with suppress(UndecidedError):
            if self._rows == other._rows:
                return True
        if self._ties_are_equal or other._ties_are_equal:
            return False  # The rows of a presentation are in a normal form.
        try:
            return same_order(self._deciding_rows, other._deciding_rows)
        except UndecidedError:  # One of the tied vectors may still have two signs.
            rows, places = self._deciding_rows + other._deciding_rows, range(self._dimension)
            tied = {tuple(v.get(k, 0) for k in places) for row in rows for v in row.tied}
            if holds_for_all(lambda v: (self(v) > 0) == (other(v) > 0), sorted(tied)):
                raise
            return False

    def __hash__(self) -> int:
        return hash(self._dimension)  # Anything finer would take a sign, which can raise.


def integer_vector(value: object, length: int) -> tuple[int, ...]:
    """Read a vector of whole numbers."""
    items = as_items(value, "an integer vector")
    if len(items) != length:
        raise InputError(f"{short(value)} has {count(len(items), 'coordinate')}. Give {length}.")
    return tuple(
        x if type(x) is int else integer_at(x, f"Coordinate {k}") for k, x in enumerate(items)
    )


class OrderedLattice(WeightOrderedVectors):
    """Z^n, where a vector takes the sign of the first row of weights that is nonzero on it.

    Lattices with the same order are equal, whatever their rows, and their elements mix.

    Call the group with n integers to make a `LatticeElement`, as in `G(1, 2)`.

    Args:
        rows: Rows of n real weights each.

    Raises:
        InputError: Every row is zero on some nonzero vector, which the message gives.
        UndecidedError: Whether there is such a vector hangs on an independence that is not proved.

    >>> from sympy import sqrt
    >>> G = OrderedLattice([[1, sqrt(2)]])
    >>> G((3, -2)) > 0
    True
    """

    _sample_order = 4

    def __init__(self, rows: object) -> None:
        weights = [
            [
                x if type(x) is int else scalar_at(x, f"Weight ({i}, {j})")
                for j, x in enumerate(as_items(row, "a row"))
            ]
            for i, row in enumerate(as_items(rows, "a list of rows"))
        ]
        lengths = {len(row) for row in weights}
        if len(lengths) != 1 or 0 in lengths:
            raise InputError(
                f"The rows of weights have lengths {short([len(row) for row in weights])}. "
                "Give one or more rows, each with one weight for every coordinate."
            )
        n = lengths.pop()
        sparse = [{k: x for k, x in enumerate(row) if type(x) is not int or x} for row in weights]
        _refuse_ties(n, sparse)
        self._all_rows_decide = len(sparse) == n and _are_rational(sparse)
        super().__init__(n, sparse)

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        return [cls([[1, sympy.sqrt(2)]]), cls([[1, 1, 0], [0, 1, sympy.pi]])]

    def _arguments(self) -> tuple[object, ...]:
        return (self.rows,)


def _are_rational(rows: Sequence[Row]) -> bool:
    return not any(isinstance(x, Real) for row in rows for x in row.values())


def _refuse_ties(n: int, rows: Sequence[Row]) -> None:
    """Raise an error unless it is proved that only the zero vector has all its sums zero.

    `tied` is a basis of the vectors on which the rows so far vanish. The rows whose relations are
    all known narrow it together, since after them the others may have become easy, or needless.
    """
    if _are_rational(rows) and len(rows) >= n and has_full_rank(rows, n):
        return
    tied = [{k: 1} for k in range(n)]
    waiting, is_proved = dict(enumerate(rows)), True
    while tied and waiting:
        found = {i: component_coordinates(weighted_sums(row, tied)) for i, row in waiting.items()}
        known = [i for i, (_, independent) in found.items() if independent]
        is_proved = is_proved and bool(known)
        values: list[dict[Hashable, mpq]] = [{} for _ in tied]
        for i in known or [min(waiting)]:
            del waiting[i]
            for value, vector in zip(values, found[i][0]):
                value.update({(i, key): q for key, q in vector.items()})
        tied = narrowed(tied, values)
    if tied:
        witness = tuple(tied[0].get(k, 0) for k in range(n))
        raise InputError(
            f"The rows leave a tie: every one is zero on the vector {short(witness)}. "
            "Add a row that is nonzero on it."
        )
    if not is_proved:
        shown = short([[row.get(k, 0) for k in range(n)] for row in rows])
        raise UndecidedError(
            f"ordgroups cannot prove that the weights {shown} leave no tie, whatever the budget. "
            "Add rational rows that would break one, such as those of the identity.",
            shown,
        )
