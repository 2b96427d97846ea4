"""Finitely generated subgroups, with membership decided by integer linear algebra."""

from __future__ import annotations

from collections.abc import Sequence
from math import floor
from typing import Any

from ordgroups.display.text import short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.gmp import mpq
from ordgroups.groups.base import Group, ambient
from ordgroups.groups.lattice import WeightedVectors
from ordgroups.groups.protocol import E, OrderedAbelianGroup, convert, convert_at
from ordgroups.groups.rational_functions import (
    RationalFunction,
    RationalFunctions,
    over_one_denominator,
)
from ordgroups.groups.reals import RR
from ordgroups.groups.structure import linear
from ordgroups.groups.structure.components import Path, components, leaves
from ordgroups.groups.structure.inference import is_real
from ordgroups.inputs.sequences import as_items
from ordgroups.reals import Coordinates, Real, coordinates


class Subgroup(Group[E]):
    """The integer combinations of `generators` in `G`. Its elements are those of `G` itself.

    >>> from ordgroups import QQ
    >>> G = Subgroup(QQ, ["1/2", "1/3"])
    >>> "1/6" in G, "1/4" in G
    (True, False)
    """

    def __init__(self, G: OrderedAbelianGroup[E], generators: object) -> None:
        self._nest(G)
        for leaf in leaves(G):
            if not is_real(leaf) and not isinstance(leaf, WeightedVectors | RationalFunctions):
                raise InputError(
                    f"Membership in a subgroup of {short(leaf)} cannot be decided from its "
                    "operations alone. Use the group itself, or an OrderedLattice in its place."
                )
        self._parent = G
        self._generators = tuple(
            convert_at(G, x, f"Generator {k}")
            for k, x in enumerate(as_items(generators, "a list of generators"))
        )

    @property
    def parent(self) -> OrderedAbelianGroup[E]:
        """The group that this one lies in."""
        return self._parent

    @property
    def generators(self) -> tuple[E, ...]:
        """The generators, as elements of the parent."""
        return self._generators

    @property
    def zero(self) -> E:
        return self._parent.zero

    def __call__(self, value: object) -> E:
        a: E = convert(ambient(self), value)
        (target, *generators), independent = _vectors(self._parent, [a, *self._generators])
        combination = linear.is_integer_combination(target, generators)
        if combination or (not independent and self._is_multiple(a)):
            return a
        raise InputError(
            f"{short(value)} is not in {self}: it is no integer combination of the generators. "
            "Add it to them, or use the parent group."
        )

    def _is_multiple(self, a: object) -> bool:
        """Without independent coordinates, only one real generator still gives an answer."""
        nonzero = [g for g in self._generators if g != self.zero]
        if not nonzero:
            return bool(a == self.zero)
        if len(nonzero) == 1 and isinstance(a, Real):
            quotient = a / nonzero[0]
            return bool(quotient == floor(quotient))
        raise UndecidedError(
            f"Whether {short(a)} is in {self} hangs on a linear independence that no known theorem "
            "gives, whatever the budget. Write it as a combination of the generators.",
            short(a),
        )

    def _ambient(self) -> OrderedAbelianGroup[E]:
        return ambient(self._parent)

    def _arguments(self) -> tuple[object, ...]:
        return self._parent, self._generators

    def __hash__(self) -> int:
        return hash((self._parent, len(self._generators)))  # Hashing a real can raise.


def _vectors(group: OrderedAbelianGroup[E], elements: Sequence[E]) -> tuple[Coordinates, bool]:
    """Rational coordinates of the elements, and whether their basis is proved independent."""
    paths: list[Path] = []  # A list, because an index may be unhashable.
    columns: list[dict[int, object]] = []
    for k, a in enumerate(elements):
        for path, x in components(group, a, weighted=False):
            if path not in paths:
                paths.append(path)
                columns.append({})
            columns[paths.index(path)][k] = x
    vectors: Coordinates = [{} for _ in elements]
    independent = True
    for place, column in enumerate(columns):
        found, proved = _leaf_coordinates(list(column.values()))
        independent = independent and proved
        for k, vector in zip(column, found):
            vectors[k].update({(place, key): q for key, q in vector.items()})
    return vectors, independent


def _leaf_coordinates(values: list[Any]) -> tuple[Coordinates, bool]:
    if isinstance(values[0], RationalFunction):
        return [{k: mpq(c) for k, c in top.items()} for top in over_one_denominator(values)], True
    if any(isinstance(x, Real) for x in values):
        return coordinates([RR(x) for x in values])
    return [{0: mpq(x)} for x in values], True
