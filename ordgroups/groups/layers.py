"""A group as a chain of layers, one for each Archimedean class.

The elements of one class and those below it form a convex subgroup. Modulo the lower classes, that
is a group of real numbers, by Hölder's theorem: the *Archimedean component*, whose members are the
leading coefficients. A `Layer` describes one, and each group lists its own, the greatest first.
Every invariant, and the basis of a finitely generated group, is read off that list.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from operator import index
from typing import Any, NamedTuple

from ordgroups._linear.relations import integer_solution, rational_relations
from ordgroups._reals import Real, Scalar, ratio
from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import multiple
from ordgroups.groups.components import Path, component_coordinates, needs_independence
from ordgroups.groups.protocol import E


class Layer(NamedTuple):
    """One Archimedean class of a group, and its component.

    Attributes:
        path: The path of the class.
        elements: Positive elements of the class. If the component is free, their leading
            coefficients are a basis of it. Otherwise one element will do.
        coefficients: Their leading coefficients.
        rank: The dimension of the component over Q, or `math.inf`. It is `None` if the
            coefficients generate it, and are not proved to be independent.
        is_free: Whether the component is finitely generated, as Z is.
        is_divisible: Whether it is divisible, as Q is.
        times: If this is not 1, the layer stands for so many with the same component, perhaps
            `math.inf`, which are too many to list. It then has no elements, and no true path.
    """

    path: Path
    elements: Sequence[Any]
    coefficients: Sequence[Scalar]
    rank: float | None
    is_free: bool
    is_divisible: bool = False
    times: float = 1

    def mapped(self, function: Callable[[Any], Any], prefix: Path = ()) -> Layer:
        """Carry the layer into another group, in which its path starts with `prefix`."""
        return self._replace(path=prefix + self.path, elements=list(map(function, self.elements)))

    def coordinates(self, x: Scalar) -> Sequence[int] | None:
        """Write a real number in the basis of a free component, or return `None`."""
        if len(self.coefficients) == 1:
            n = index(math.floor(ratio(x, self.coefficients[0]) + mpq(1, 2)))
            return [n] if n * self.coefficients[0] == x else None
        (target, *vectors), independent = component_coordinates([x, *self.coefficients])
        if (found := integer_solution(vectors, target)) is not None:
            return [found.get(k, 0) for k in range(len(vectors))]
        if independent:
            return None
        raise needs_independence("Whether a number is an integer combination of others")


def least_positive_in(layers: Sequence[Layer]) -> Any:
    """Return the generator of the last layer if there is a last, and it is cyclic."""
    if not layers or (last := layers[-1]).times != 1 or not last.is_free:
        return None
    if last.rank is not None:
        return last.elements[0] if last.rank == 1 else None
    for x in last.coefficients[1:]:  # One irrational ratio makes the component dense.
        vectors, independent = component_coordinates([last.coefficients[0], x])
        if independent and not rational_relations(vectors):
            return None
    raise needs_independence("Whether the group is dense")


def times(n: int, a: E, zero: E) -> E:
    """Return n·a, by the element's own `*` if it is one of the library's, and else by adding."""
    x: Any = a
    if isinstance(a, int | mpq | Real) or hasattr(a, "_multiple"):
        product: E = x * int(n)
        return product
    return multiple(int(n), a, zero)


def combination(multipliers: Iterable[int], elements: Iterable[E], zero: E) -> E:
    """Return the sum of the multiples n·a, for parallel lists of n and a."""
    return sum((times(n, a, zero) for n, a in zip(multipliers, elements) if n), zero)
