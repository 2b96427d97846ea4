"""Levi's theorem: an Abelian group has a linear order exactly when it has no torsion."""

from __future__ import annotations

from typing import Any

from ordgroups._inputs.sequences import as_items
from ordgroups._linear.echelon import SparseVector, kernel, torsion
from ordgroups._support import limits
from ordgroups._support.text import short
from ordgroups.errors import InputError, TorsionError
from ordgroups.groups.base import Group
from ordgroups.groups.components import Cut, Path
from ordgroups.groups.numbers import integer_at
from ordgroups.groups.source_text import call_source
from ordgroups.groups.subgroups.lattice import WeightOrderedVectors, integer_vector

Relations = tuple[tuple[int, ...], ...]  # Integer vectors, each of which is to be zero.


class Presentation(WeightOrderedVectors):
    """The group Z^n modulo some relations, which `levi_order` returns.

    Its rows of weights are a basis of the integer linear forms that vanish on the relations.
    Without torsion, two vectors are the same element exactly when those forms agree on them.
    """

    _ties_are_equal = True
    _sample_order = 5

    def __init__(self, n: int, relations: Relations) -> None:
        self._relations = relations
        super().__init__(n, _free_coordinates(n, relations))

    def _count_classes(self, start: Path, cut: Cut) -> float:
        """Count rows: they are independent, so each gives one class."""
        return sum(start <= (k,) and (cut is None or (k,) < cut) for k in range(len(self._rows)))

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        return [levi_order(3, [[2, -3, 0]])]

    def _source(self) -> str:
        return call_source("levi_order", self._arguments())

    def _arguments(self) -> tuple[object, ...]:
        return self._dimension, self._relations

    def __repr__(self) -> str:
        return f"levi_order({self._dimension}, {short(list(self._relations))})"


def levi_order(n: int, relations: object = ()) -> Presentation:
    """Put a linear order on Z^n modulo some relations.

    Without torsion the quotient is free, and is ordered lexicographically on a basis. The group
    converts integer vectors to its elements.

    Args:
        n: The number of generators.
        relations: Rows of n integers, each of which is to be zero. By default there are none.

    Raises:
        TorsionError: No order exists. The error holds an element of finite order.
        InputError: The relations are misshapen, or too large to reduce in some seconds.

    >>> G = levi_order(2, [[2, -3]])
    >>> G((2, 0)) == G((0, 3))
    True
    """
    n = integer_at(n, "n")
    if not 0 <= n <= limits.COORDINATES:
        raise InputError(f"n is {short(n)}. Pass from 0 to {limits.COORDINATES:,} generators.")
    rows = []
    for k, row in enumerate(as_items(relations, "a list of relations")):
        try:
            rows.append(integer_vector(row, n))
        except InputError as error:
            raise InputError(f"Relation {k}: {error}") from error
    return Presentation(n, tuple(rows))


def _free_coordinates(n: int, relations: Relations) -> list[SparseVector]:
    """Find a basis of the linear forms that vanish on the relations, or raise `TorsionError`."""
    columns = [{i: row[j] for i, row in enumerate(relations) if row[j]} for j in range(n)]
    forms, basis = kernel(columns, len(relations))
    if found := torsion(columns, basis):
        element, order = found
        sign = 1 if next(filter(None, element)) > 0 else -1
        witness = tuple(sign * x for x in element)
        raise TorsionError(
            f"The vector {short(witness)} is not zero in the quotient, but {short(order)} "
            "times it is, so no linear order exists. Add it as a relation to remove it.",
            witness,
            order,
        )
    return [{k: int(x) for k, x in form.items()} for form in forms]
