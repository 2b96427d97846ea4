"""Levi's theorem: an Abelian group has a linear order exactly when it has no torsion."""

from __future__ import annotations

from math import gcd

from ordgroups import limits
from ordgroups.display.text import short
from ordgroups.errors import InputError, TorsionError
from ordgroups.groups.integers import whole_at
from ordgroups.groups.lattice import WeightedVectors, integer_vector
from ordgroups.groups.structure import linear
from ordgroups.inputs.sequences import as_items

Relations = tuple[tuple[int, ...], ...]


class Quotient(WeightedVectors):
    """Z^n modulo relations. Its rows are a basis of the linear forms that vanish on them."""

    _ties_are_equal = True

    def __init__(self, n: int, relations: Relations) -> None:
        self._relations = relations
        super().__init__(n, _free_coordinates(n, relations))

    def _arguments(self) -> tuple[object, ...]:
        return self._dimension, self._relations

    def __repr__(self) -> str:
        return f"levi_order({self._dimension}, {short(list(self._relations))})"


def levi_order(n: int, relations: object) -> Quotient:
    """Order Z^n modulo the rows of `relations`, or raise `TorsionError` with a witness.

    The Smith normal form splits the quotient into cyclic factors. If all are infinite, they are
    ordered lexicographically. The group converts integer vectors to its elements.

    >>> G = levi_order(2, [[2, -3]])
    >>> G((2, 0)) == G((0, 3))
    True
    """
    n = whole_at(n, "n")
    if not 0 <= n <= limits.COORDINATES:
        raise InputError(f"n is {short(n)}. Pass from 0 to {limits.COORDINATES:,} generators.")
    rows = []
    for k, row in enumerate(as_items(relations, "a list of relations")):
        try:
            rows.append(integer_vector(row, n))
        except InputError as error:
            raise InputError(f"Relation {k}: {error}") from error
    return Quotient(n, tuple(rows))


def _free_coordinates(n: int, relations: Relations) -> linear.Rows:
    if not any(map(any, relations)):
        return [[int(i == j) for j in range(n)] for i in range(n)]
    # Hermite forms are canonical. They keep the answer the same on every backend of sympy.
    basis = linear.hermite(linear.integer_matrix(relations, n).transpose()).transpose()
    _, left, right = linear.smith(basis)
    # Row k of U·R is the k-th invariant factor times a vector of a basis of Z^n.
    for row in reversed(linear.to_rows(left.to_dense() * basis.to_dense())):
        if (order := gcd(*row)) > 1:
            element = tuple(linear.primitive(row))
            raise TorsionError(
                f"The vector {short(element)} is not zero in the quotient, but {short(order)} "
                "times it is, so no linear order exists. Add it as a relation to remove it.",
                element,
                order,
            )
    rank = basis.shape[0]
    return linear.to_rows(linear.hermite(right[:, rank:]).transpose()) if rank < n else []
