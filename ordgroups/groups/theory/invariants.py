"""The invariants of an ordered group, and the index and the saturation of a subgroup.

Each is read off the chain of layers, which `groups/layers.py` explains.
"""

from __future__ import annotations

import math
from contextlib import suppress

from ordgroups._linear.echelon import EchelonBasis
from ordgroups._linear.relations import integer_kernel
from ordgroups._support import limits
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import NoCommonGroup, ambient, common_group, includes
from ordgroups.groups.components import needs_independence
from ordgroups.groups.conversion import require_group
from ordgroups.groups.layers import Layer, combination, least_positive_in
from ordgroups.groups.lex import Lex
from ordgroups.groups.protocol import E, GroupElement, OrderedAbelianGroup
from ordgroups.groups.series.hahn import Hahn
from ordgroups.groups.structure import layers, leading_component, structure_of
from ordgroups.groups.subgroups.finitely_generated import FinitelyGenerated
from ordgroups.groups.subgroups.subgroup import ConvexSubgroup, Subgroup, span

AnyGroup = OrderedAbelianGroup[GroupElement]


def _layers_of(G: OrderedAbelianGroup[E]) -> list[Layer]:
    require_group(G, "G")
    return layers(G)


def archimedean_rank(G: AnyGroup) -> int | float:
    """The number of Archimedean classes besides that of zero, or `math.inf`.

    Args:
        G: A library group.

    Raises:
        InputError: if a group of your own is part of `G`.
        UndecidedError: if the rank hangs on an unproved independence, as of e and π.

    >>> from ordgroups import Hahn, Lex, QQ, RR, Subgroup, ZZ
    >>> G = Lex(ZZ, RR)
    >>> [archimedean_rank(x) for x in (G, Subgroup(G, [(1, 1)]), Hahn(QQ))]
    [2, 1, inf]
    """
    return sum(layer.times for layer in _layers_of(G))


def convex_subgroups(G: OrderedAbelianGroup[E]) -> tuple[OrderedAbelianGroup[E], ...]:
    """The chain of all convex subgroups, from {0} up to `G`.

    Args:
        G: A library group.

    Raises:
        InputError: The chain is endless, or a group of your own is part of `G`.
        UndecidedError: The chain hangs on an unproved independence, as of e and π.

    >>> from ordgroups import Lex, QQ, ZZ
    >>> [(0, 5) in H for H in convex_subgroups(Lex(ZZ, QQ))]
    [False, True, True]
    """
    chain = _layers_of(G)
    if any(layer.times != 1 for layer in chain):
        raise InputError(
            f"The chain of convex subgroups of {short(G)} is endless, or has more than "
            f"{limits.LISTED_CLASSES:,} in a row. Ask for one of them, as ConvexSubgroup(G, a)."
        )
    tops = [G.zero, *(layer.elements[0] for layer in reversed(chain))]
    return (*(ConvexSubgroup(G, a) for a in tops[:-1]), G)


def rational_rank(G: AnyGroup) -> int | float:
    """The dimension of Q ⊗ G, which is the most elements that can be independent, or `math.inf`.

    Args:
        G: A library group.

    Raises:
        InputError: A group of your own is part of `G`.
        UndecidedError: The rank hangs on an unproved independence, as of e and π.

    >>> from ordgroups import Lex, QQ, RR, ZZ
    >>> rational_rank(Lex(ZZ, QQ)), rational_rank(RR)
    (2, inf)
    """
    chain = _layers_of(G)
    least = sum(layer.times * (layer.rank or 1) for layer in chain)
    if least < math.inf and any(layer.rank is None for layer in chain):
        raise needs_independence(f"The rational rank of {short(G)}")
    return least


def least_positive(G: OrderedAbelianGroup[E]) -> E | None:
    """The least positive element, or `None` if the group is dense or trivial.

    Args:
        G: A library group.

    Raises:
        InputError: A group of your own is part of `G`.
        UndecidedError: The answer hangs on an unproved independence, as of e and π.

    >>> from ordgroups import Lex, QQ, ZZ
    >>> least_positive(Lex(QQ, ZZ)), least_positive(Lex(ZZ, QQ))
    ((0, 1), None)
    """
    least: E | None = least_positive_in(_layers_of(G))
    return least


def is_divisible(G: AnyGroup) -> bool:
    """Whether every element has an n-th part for every n. The trivial group is divisible.

    Args:
        G: A library group.

    Raises:
        InputError: A group of your own is part of `G`.

    >>> from ordgroups import Hahn, Lex, QQ, ZZ
    >>> is_divisible(Hahn(QQ, index=ZZ)), is_divisible(Lex(ZZ, QQ))
    (True, False)
    """
    if isinstance(G, FinitelyGenerated):  # This needs no chain, which may be undecided.
        return all(a == G.zero for a in G._generating_set())
    return all(layer.is_divisible for layer in _layers_of(G))


def subgroup_index(G: AnyGroup, A: AnyGroup) -> int | float:
    """The index [G : A], which counts the cosets of `A` in `G`, or `math.inf`.

    It is the product of the indices in the Archimedean components.

    Args:
        G: A library group.
        A: A subgroup of it.

    Raises:
        InputError: `A` does not lie in `G`.
        UndecidedError: The index hangs on an unproved independence, as of e and π.

    >>> from ordgroups import QQ, ZZ, Subgroup
    >>> subgroup_index(Subgroup(QQ, ["3/8"]), 3 * ZZ), subgroup_index(QQ, ZZ)
    (8, inf)
    """
    _require_subgroup(G, A)
    if isinstance(G, Lex) and isinstance(A, Lex):
        return math.prod(map(subgroup_index, G.factors, A.factors))
    with suppress(UndecidedError):  # This needs no rank.
        if includes(A, G):
            return 1
    outer, inner = layers(G), layers(A)
    if any(layer.times != 1 for layer in outer):
        return _index_among_many_classes(G, A)
    if len(outer) != len(inner):
        return math.inf
    return math.prod(_index_in_layer(G, *pair) for pair in zip(outer, inner))


def _require_subgroup(G: AnyGroup, A: AnyGroup) -> None:
    require_group(G, "G")
    require_group(A, "A")
    if common_group(G, A) is None:
        raise NoCommonGroup(G, A, "Build both as subgroups of one group.")
    if not includes(G, A):
        raise InputError(
            f"{short(A)} is no subgroup of {short(G)}. Pass the larger group first, or take G & A."
        )


def _index_in_layer(G: AnyGroup, outer: Layer, inner: Layer) -> float:
    """Return the index of one Archimedean component in another: a determinant, if both are free."""
    if outer.rank is None or inner.rank is None:
        raise needs_independence(f"An index in {short(G)}")
    if (outer.rank, outer.is_free, outer.is_divisible) != (
        inner.rank,
        inner.is_free,
        inner.is_divisible,
    ):
        return math.inf
    if not outer.is_free:
        return 1
    echelon = EchelonBasis(len(outer.elements))
    for a in inner.elements:
        found = leading_component(G, G(a))
        if found is None or (row := outer.coordinates(found.coefficient)) is None:
            raise InputError(f"{short(a)} is not in {short(G)}.")
        echelon.add({k: n for k, n in enumerate(row) if n})
    return math.prod(int(row[k]) for k, row in echelon.basis.items())


def _index_among_many_classes(G: AnyGroup, A: AnyGroup) -> float:
    """Find an index that is 1 or infinite, in a group with more classes than are listed."""
    if includes(A, G):
        return 1
    if isinstance(G, Hahn) and isinstance(A, Hahn) and G.index is not None and not layers(G.index):
        return subgroup_index(G.coefficients, A.coefficients)  # The series have a single term.
    has_fewer_classes = archimedean_rank(A) < archimedean_rank(G)
    # A proper subgroup of these kinds misses a class, or a part of each of endlessly many.
    is_series = ambient(A) is A and ambient(G) is G
    is_convex = isinstance(A, ConvexSubgroup) and includes(A.parent, G)
    if has_fewer_classes or is_series or is_convex or is_divisible(G):
        return math.inf
    raise UndecidedError(f"ordgroups cannot find the index of {short(A)} in {short(G)}.")


def saturation(G: OrderedAbelianGroup[E], A: AnyGroup) -> Subgroup[E]:
    """The subgroup of the elements of `G` that have a nonzero multiple in `A`.

    Args:
        G: A finitely generated group.
        A: A subgroup of it.

    Raises:
        InputError: `G` is not finitely generated, or `A` does not lie in it.

    >>> from ordgroups import Lex, ZZ
    >>> G = Lex(ZZ, ZZ)
    >>> saturation(G, Subgroup(G, [(4, 6)])).basis
    ((2, 3),)
    """
    _require_subgroup(G, A)
    group = structure_of(G)
    basis = group.basis
    rows = [group.coordinates(a) for a in structure_of(A)._generating_set() or ()]
    # The saturation is where all the linear forms vanish that vanish on A.
    forms = integer_kernel(rows, len(basis))
    return span(G, [combination(x, basis, G.zero) for x in integer_kernel(forms, len(basis))])
