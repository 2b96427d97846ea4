"""Orders on Z^n: Levi's, modulo relations and with chosen vectors positive, and monomial orders.

By Levi's theorem, an Abelian group has a linear order exactly when it has no torsion. By Gordan's,
some of its elements can all be positive unless a nonnegative combination of them is zero.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ordgroups._inputs.sequences import as_items
from ordgroups._linear.echelon import SparseVector, kernel, torsion
from ordgroups._linear.inequalities import Inequality
from ordgroups._linear.relations import sparse_combination
from ordgroups._linear.simplex import Cone, unconstrained_cone
from ordgroups._support import limits
from ordgroups._support.text import short
from ordgroups.errors import InputError, TorsionError
from ordgroups.groups.base import Group
from ordgroups.groups.numbers import integer_at
from ordgroups.groups.source_text import source
from ordgroups.groups.subgroups.lattice import OrderedLattice, WeightOrderedVectors, integer_vector

Vectors = tuple[tuple[int, ...], ...]


class Presentation(WeightOrderedVectors):
    """The group Z^n modulo some relations, which `levi_order` returns.

    Its rows of weights are a basis over Q of the linear forms that vanish on the relations. Without
    torsion, two vectors are the same element exactly when those forms agree on them.
    """

    _all_rows_decide = True
    _sample_order = 5

    def __init__(self, n: int, relations: Vectors, positive: Vectors = ()) -> None:
        self._relations, self._positive = relations, positive
        forms = _free_coordinates(n, relations)
        self._ties_are_equal = len(forms) < n
        super().__init__(n, _making_positive(forms, positive))

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        return [levi_order(3, [[2, -3, 0]])]

    def _arguments(self) -> tuple[object, ...]:
        return self._dimension, self._relations, self._positive

    def _written(self, write: Callable[[object], str]) -> str:
        positive = f", positive={write(list(self._positive))}" if self._positive else ""
        return f"levi_order({self._dimension}, {write(list(self._relations))}{positive})"

    def _source(self) -> str:
        return self._written(source)

    def __repr__(self) -> str:
        return self._written(short)


class NoSuchOrder(InputError):
    """Some vectors cannot all be positive. `multipliers` is Gordan's certificate of that."""

    def __init__(self, message: str, multipliers: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.multipliers = multipliers


def levi_order(n: int, relations: object = (), *, positive: object = ()) -> Presentation:
    """Put a linear order on Z^n modulo some relations.

    Without torsion the quotient is free, and is ordered lexicographically on a basis. The group
    converts integer vectors to its elements.

    Args:
        n: The number of generators.
        relations: Rows of n integers, each of which is to be zero. By default there are none.
        positive: Rows of n integers, each of which is to be positive.

    Raises:
        TorsionError: No order exists. The error holds an element of finite order.
        InputError: No order makes those vectors positive. Then the error's `.multipliers` are
            nonnegative integers, one for each and not all zero, that add them up to zero in the
            group. It is also raised if the rows are misshapen, or too large to reduce.

    >>> G = levi_order(2, [[2, -3]])
    >>> G((2, 0)) == G((0, 3))
    True
    >>> levi_order(2, positive=[(-1, 2), (1, -1)])(-1, 2) > 0
    True
    """
    n = _read_dimension(n, least=0)
    return Presentation(
        n, _read_vectors(relations, n, "Relation"), _read_vectors(positive, n, "Positive vector")
    )


def monomial_order(name: str, n: int) -> OrderedLattice:
    """Order the exponents of monomials in n variables, as sympy does under that name.

    The result can be passed as `order=` to `sympy.groebner`.

    Args:
        name: `"lex"`, in which the first variable dominates. Or `"grlex"` or `"grevlex"`, in which
            the total degree does. The one breaks ties as `"lex"` would, and the other in favour of
            the lower power of the last variable.
        n: The number of variables.

    Raises:
        InputError: The name is unknown, or n is not positive.

    >>> [monomial_order(name, 3)(1, 0, 2) > (0, 2, 1) for name in ("lex", "grlex", "grevlex")]
    [True, True, False]
    """
    n = _read_dimension(n, least=1)
    if not isinstance(name, str) or name not in ("lex", "grlex", "grevlex"):
        raise InputError(f"name is {short(name)}. Pass 'lex', 'grlex' or 'grevlex'.")
    units = [[0] * k + [1] + [0] * (n - k - 1) for k in range(n)]
    if name == "lex":
        return OrderedLattice(units)
    ties = units[:-1] if name == "grlex" else [[-x for x in row] for row in units[:0:-1]]
    return OrderedLattice([[1] * n, *ties])


def _read_dimension(given: object, least: int) -> int:
    if not least <= (n := integer_at(given, "n")) <= limits.COORDINATES:
        raise InputError(f"n is {short(n)}. Pass from {least} to {limits.COORDINATES:,}.")
    return n


def _read_vectors(given: object, n: int, noun: str) -> Vectors:
    rows = []
    for k, row in enumerate(as_items(given, f"a list of {noun.lower()}s")):
        try:
            rows.append(integer_vector(row, n))
        except InputError as error:
            raise InputError(f"{noun} {k}: {error}") from error
    return tuple(rows)


def _making_positive(forms: list[SparseVector], positive: Vectors) -> list[SparseVector]:
    """Put first a combination of the forms that is positive on these vectors, if one is needed.

    The simplex method finds it, or Gordan's certificate. It replaces the last form that it uses, so
    that equal orders have equal rows.
    """
    images = [[sum(n * v[k] for k, n in form.items()) for form in forms] for v in positive]
    if all(image > [0] * len(forms) for image in images):
        return forms
    used = [j for j in range(len(forms)) if any(image[j] for image in images)]
    system = [Inequality(tuple(image[j] for j in used), strict=True) for image in images]
    cone = unconstrained_cone(len(used))
    for inequality in system:
        if not isinstance(found := cone.intersect(inequality), Cone):
            multipliers = [0] * len(system)
            for times, culprit in found:
                multipliers[system.index(culprit)] += times
            raise NoSuchOrder(
                f"The vectors cannot all be positive: with the multipliers {short(multipliers)} "
                "they add up to zero. Drop one of those that has a multiplier.",
                tuple(multipliers),
            )
        cone = found
    weights = {j: times for j, times in zip(used, cone.example) if times}
    return [sparse_combination(weights, forms), *forms[: max(weights)], *forms[max(weights) + 1 :]]


def _free_coordinates(n: int, relations: Vectors) -> list[SparseVector]:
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
