"""The lattice Z^n, ordered by rows of real weights.

Each row gives a vector a weighted sum, and vectors are compared by those sums, lexicographically.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from operator import add, mul, sub
from typing import Any, NamedTuple

from ordgroups._display import latex
from ordgroups._inputs.exact_numbers import is_zero_number
from ordgroups._inputs.operands import is_number
from ordgroups._inputs.sequences import as_items
from ordgroups._linear import relations as linear
from ordgroups._reals import Scalar, coordinates, scalar_at
from ordgroups._support.lazy import sympy
from ordgroups._support.text import count, short
from ordgroups._support.three_valued import holds_for_all
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import Group
from ordgroups.groups.components import Components, Cut, LeadingComponent
from ordgroups.groups.elements import Element
from ordgroups.groups.numbers import RR, integer_at
from ordgroups.groups.source_text import source
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.subgroups.finitely_generated import FinitelyGenerated
from ordgroups.groups.subgroups.weight_orders import (
    DecidingRow,
    coset_forms,
    deciding_rows,
    same_order,
)


class VectorWithSums(NamedTuple):
    """An integer vector with its weighted sum under each row, kept so that comparing is quick."""

    vector: tuple[int, ...]
    sums: tuple[Scalar, ...]


class LatticeElement(Element[VectorWithSums]):
    """An integer vector in an ordered lattice. It can be indexed and iterated.

    Elements have `+`, `-`, `abs` and the six comparisons. `n * a` is a multiple, and `a / n` is the
    exact quotient, or raises `InputError` if the group has none.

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

    def _peer(self, other: object) -> LatticeElement | None:
        """Weigh an element of an equal lattice by our own rows."""
        if not isinstance(other, LatticeElement):
            return super()._peer(other)
        if other._group is self._group:
            return other
        return self._group._adopt(other) if other._group == self._group else None

    def _identity(self) -> tuple[Scalar, ...]:
        return self._data.sums if self._group._ties_are_equal else self._data.vector

    def __iter__(self) -> Iterator[int]:
        yield from self._data.vector

    def __len__(self) -> int:
        return len(self._data.vector)

    def __getitem__(self, position: int) -> int:
        return int(self._data.vector[position])

    def _source(self) -> str:
        return source(self._data.vector)

    def _typeset_(self) -> str:
        return latex.number(self._data.vector)

    def __repr__(self) -> str:
        return short(self._data.vector)


class WeightOrderedVectors(FinitelyGenerated[LatticeElement]):
    """Integer vectors, compared by the first row of weights that tells them apart.

    This is the base of `OrderedLattice` and of the groups of `levi_order`. The sum under row k is
    the component with the path `(k,)`, except that rows which break no tie are counted last. So
    equal lattices give an Archimedean class the same path.
    """

    _has_real_components = True
    _ties_are_equal = False  # Whether vectors with the same weighted sums are one element.

    def __init__(self, dimension: int, rows: Sequence[Mapping[int, Scalar]]) -> None:
        """Take rows that map a position to its weight. They may leave out zeros."""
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
        return deciding_rows(self.rows)

    @cached_property
    def _row_order(self) -> Sequence[int]:
        """The position of the row for each path: first the deciding rows, and then the rest."""
        if self._ties_are_equal or len(self._rows) == 1:
            return range(len(self._rows))
        deciding = [row.position for row in self._deciding_rows]
        return deciding + [k for k in range(len(self._rows)) if k not in deciding]

    @cached_property
    def _coset_forms(self) -> dict[int, list[dict[int, Scalar]]]:
        """The results of `coset_forms` so far, by depth."""
        return {}

    def _generating_set(self) -> list[LatticeElement]:
        places = range(self._dimension)
        return [self._element(tuple(int(i == j) for j in places)) for i in places]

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
            self._coset_forms[depth] = coset_forms(self._deciding_rows, depth)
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
        if self._has_relations() or other._has_relations():
            return False  # The rows of a presentation are in a normal form.
        try:
            return same_order(self._deciding_rows, other._deciding_rows)
        except UndecidedError:
            if self._agrees_on_tied_vectors(other):
                raise
            return False

    def __hash__(self) -> int:
        return hash(self._dimension)  # Anything finer would take a sign, which can raise.

    def _has_relations(self) -> bool:
        return self._ties_are_equal and len(self._rows) < self._dimension

    def _agrees_on_tied_vectors(self, other: WeightOrderedVectors) -> bool:
        """Look for a vector with two signs, among those on which the deciding rows were tried."""
        rows = self._deciding_rows + other._deciding_rows
        vectors = dict.fromkeys(tuple(v) for row in rows for v in row.tied)
        return holds_for_all(lambda v: (self._element(v) > 0) == (other._element(v) > 0), vectors)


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
        UndecidedError: No known theorem says whether there is such a vector.

    >>> from sympy import sqrt
    >>> G = OrderedLattice([[1, sqrt(2)]])
    >>> G((3, -2)) > 0
    True
    """

    _sample_order = 4

    def __init__(self, rows: object) -> None:
        weights = [
            [scalar_at(x, f"Weight ({i}, {j})") for j, x in enumerate(as_items(row, "a row"))]
            for i, row in enumerate(as_items(rows, "a list of rows"))
        ]
        lengths = {len(row) for row in weights}
        if len(lengths) != 1 or 0 in lengths:
            raise InputError(
                f"The rows of weights have lengths {short([len(row) for row in weights])}. "
                "Give one or more rows, each with one weight for every coordinate."
            )
        _refuse_ties(weights)
        super().__init__(lengths.pop(), [dict(enumerate(row)) for row in weights])

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        return [cls([[1, sympy.sqrt(2)]]), cls([[1, 1, 0], [0, 1, sympy.pi]])]

    def _arguments(self) -> tuple[object, ...]:
        return (self.rows,)


def _refuse_ties(rows: list[list[Scalar]]) -> None:
    """Raise an error unless it is proved that only the zero vector has all its sums zero.

    `tied` is a basis of the vectors on which the rows so far vanish, and each row narrows it. That
    needs the rational relations among the row's values. A row whose relations are all known goes
    first, since after it the others may have become easy, or needless.
    """
    n = len(rows[0])
    tied = [[int(i == j) for j in range(n)] for i in range(n)]
    waiting = list(rows)
    is_proved = True
    while tied and waiting:
        # For each row: its values on `tied` as rational vectors, and whether those are conclusive.
        found = [coordinates([RR(sum(map(mul, row, v))) for v in tied]) for row in waiting]
        k = next((k for k, (_, independent) in enumerate(found) if independent), 0)
        vectors, independent = found[k]
        is_proved = is_proved and independent
        del waiting[k]
        columns = list(zip(*tied))
        tied = [
            [sum(map(mul, relation, column)) for column in columns]
            for relation in linear.relations(vectors)
        ]
    if tied:
        raise InputError(
            f"The rows leave a tie: every one is zero on the vector {short(tuple(tied[0]))}. "
            "Add a row that is nonzero on it."
        )
    if not is_proved:
        raise UndecidedError(
            f"No known theorem shows that the weights {short(rows)} leave no tie, whatever "
            "the budget. Add rational rows that would break one, such as those of the identity.",
            short(rows),
        )
