"""Groups that are given by generators: their bases and their layers, by integer linear algebra."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from heapq import heapify, heappop, heappush
from itertools import count
from operator import itemgetter
from typing import Any

from ordgroups._linear.echelon import EchelonBasis
from ordgroups._linear.relations import (
    RationalVector,
    clear_denominators,
    dense_hermite_form,
    integer_solution,
    is_dense,
)
from ordgroups._support.text import short
from ordgroups.errors import UndecidedError
from ordgroups.groups.base import Group
from ordgroups.groups.columns import NotPackable
from ordgroups.groups.components import (
    Cut,
    Path,
    component_coordinates,
    is_above,
    needs_independence,
)
from ordgroups.groups.layers import Layer, combination, times
from ordgroups.groups.packing import integer_columns
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.structure import components, leading_component, rational_vectors

_FEW_CELLS = 400  # Up to here sparse elimination is as good as FLINT's, even on a dense matrix.


class FinitelyGenerated(Group[E]):
    """A group that works out its layers and its division from a finite list of generators."""

    @abstractmethod
    def _generating_set(self) -> Sequence[E]:
        """List elements that generate the group. They need not be independent."""

    @cached_property
    def _reduced_generators(self) -> tuple[list[E], bool]:
        """The result of `hermite_basis` for the generators."""
        return hermite_basis(self, self._generating_set())

    @cached_property
    def _chain(self) -> list[Layer]:
        """Find all the layers, the greatest first.

        Each round takes the pending elements of the greatest class, and reduces their leading
        coefficients to a basis. A combination whose coefficient cancels falls into a smaller class,
        and joins the pending elements.
        """
        chain: list[Layer] = []
        serial = count()  # It keeps the heap from comparing elements.

        def entries(elements: Sequence[E]) -> list[tuple[Any, int, E]]:
            leading = ((leading_component(self, a), a) for a in elements)
            return [(found.path, next(serial), a) for found, a in leading if found]

        heapify(pending := entries(self._reduced_generators[0]))
        while pending:
            path, members = pending[0][0], []
            while pending and pending[0][0] == path:
                members.append(heappop(pending)[2])
            layer, lower = self._reduce_class(path, members)
            chain.append(layer)
            for entry in entries(lower):
                heappush(pending, entry)
        return chain

    def _reduce_class(self, path: Path, members: list[E]) -> tuple[Layer, list[E]]:
        """Make a layer from elements of one class, and list the combinations that fall below it."""
        lower: list[E] = []
        independent = True
        if len(members) > 1:
            vectors, independent = component_coordinates(self._leading_coefficients(members))
            members, lower = _eliminate(vectors, members, self.zero)
        independent = independent or len(members) == 1
        # An unknown relation could hide a smaller class, unless it could only give zero.
        others = (x for a in members for p, x in components(self, a) if p != path)
        if not independent and any(x != 0 for x in others):
            raise needs_independence(f"The chain of convex subgroups of {short(self)}")
        members = [-a if a < self.zero else a for a in members]
        rank = len(members) if independent else None
        return Layer(path, members, self._leading_coefficients(members), rank, is_free=True), lower

    def _leading_coefficients(self, elements: Sequence[E]) -> list[Any]:
        return [found.coefficient for a in elements if (found := leading_component(self, a))]

    def _layers(self, start: Path, cut: Cut) -> list[Layer]:
        return [layer for layer in self._chain if start <= layer.path and is_above(layer.path, cut)]

    def _divide(self, a: E, n: int, cut: Cut) -> E | None:
        """Write `a`, above the cut, as an integer combination of n times the generators."""
        generators = self._generating_set()
        (target, *vectors), independent = rational_vectors(self, [a, *generators], cut)
        multiples = [{key: n * q for key, q in vector.items()} for vector in vectors]
        if (found := integer_solution(multiples, target)) is not None:
            return combination(found.values(), map(generators.__getitem__, found), self.zero)
        if independent:
            return None
        raise needs_independence(f"Whether {short(a)} divides by {short(n)} in {self}")

    def _small_elements(self, near: Path) -> list[E]:
        """List the generators, and an element of each class that they do not reach."""
        found = list(self._generating_set())
        with suppress(UndecidedError):
            paths = [x.path for a in found if (x := leading_component(self, a))]
            found += [a for layer in self._chain if layer.path not in paths for a in layer.elements]
        return found


def hermite_basis(group: OrderedAbelianGroup[E], elements: Sequence[E]) -> tuple[list[E], bool]:
    """Reduce elements to a basis of their span, and say whether it is proved independent.

    The basis is in Hermite normal form, in coordinates of the group's own choice.
    """
    if not elements:
        return [], True
    with suppress(NotPackable):
        columns, build = integer_columns(group, elements)
        nonzeros = sum(len(column) - column.count(0) for column in columns)
        if is_dense(nonzeros, len(elements), len(columns)):
            rows = dense_hermite_form(list(zip(*columns)))
            basis: Any = build(list(zip(*rows))) if rows else []
            return list(basis), True
    vectors, independent = rational_vectors(group, elements)
    keys: list[Any] = list(dict.fromkeys(key for vector in vectors for key in vector))
    return _eliminate(vectors, elements, group.zero, sorted(keys, key=itemgetter(0)))[
        0
    ], independent


def _eliminate(
    vectors: Sequence[RationalVector], elements: Sequence[E], zero: E, keys: Sequence[Any] = ()
) -> tuple[list[E], list[E]]:
    """Bring vectors into Hermite normal form, and do the same to an element for each.

    Return the elements whose vectors are then a basis, and those whose vectors are zero. `keys`
    gives the order of the coordinates.
    """
    (_, *rows), width = clear_denominators([dict.fromkeys(keys, 0), *vectors])
    height = len(rows)
    if height * width > _FEW_CELLS and width > 1 and is_dense(sum(map(len, rows)), height, width):
        # Beside the vectors stands the identity matrix, which records the combinations.
        tagged = [row | {width + k: 1} for k, row in enumerate(rows)]
        form = dense_hermite_form([[x.get(j, 0) for j in range(width + height)] for x in tagged])
        found = [combination(row[width:], elements, zero) for row in form]
        rank = sum(any(row[:width]) for row in form)
        return found[:rank], found[rank:]
    echelon = EchelonBasis(width)
    carried: list[Any] = [_Carried(a, zero) for a in elements]
    rests: list[Any] = [echelon.add(row | {width: a}) for row, a in zip(rows, carried)]
    basis: list[Any] = echelon.hermite_form()
    return [x[width].element for x in basis], [x[width].element for x in rests if x is not None]


class _Carried:
    """An element that rides along with a vector in `EchelonBasis`, as a tag that is never zero."""

    def __init__(self, element: Any, zero: Any) -> None:
        self.element, self._zero = element, zero

    def __add__(self, other: _Carried) -> _Carried:
        return _Carried(self.element + other.element, self._zero)

    def __rmul__(self, n: int) -> _Carried:
        return _Carried(times(n, self.element, self._zero), self._zero)

    def __neg__(self) -> _Carried:
        return _Carried(-self.element, self._zero)

    def bit_length(self) -> int:
        return 0
