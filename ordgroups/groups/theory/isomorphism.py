"""Decide whether two finitely generated ordered groups are isomorphic.

Such a group is the lexicographic product of its Archimedean components. So two are isomorphic
exactly if their components are, in order. By Hion's lemma, an order isomorphism between two groups
of reals is multiplication by a positive number.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import islice, product
from operator import mul

from ordgroups._linear.relations import RationalVector, integer_relations, integer_solution
from ordgroups._reals import Scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint
from ordgroups._support.text import short
from ordgroups.errors import UndecidedError
from ordgroups.groups.components import component_coordinates
from ordgroups.groups.conversion import require_group
from ordgroups.groups.layers import combination
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.groups.structure import structure_of
from ordgroups.groups.theory.homomorphisms import A, B, Homomorphism

IntegerMatrix = list[list[int]]
_TRIES = 3_000  # Small combinations that are tried, where many numbers take one group into another.


def isomorphism(G: OrderedAbelianGroup[A], H: OrderedAbelianGroup[B]) -> Homomorphism[A, B] | None:
    """An order isomorphism from `G` onto `H`, or `None` if it is proved that there is none.

    It decides where the Archimedean components differ in rank, where all are cyclic, and where each
    is the other's times a ratio of two members of the bases. It often decides more.

    Args:
        G: A finitely generated library group.
        H: Another.

    Raises:
        InputError: A group is not finitely generated.
        UndecidedError: No isomorphism was found, and none was ruled out.

    >>> from sympy import sqrt
    >>> from ordgroups import RR, Lex, Subgroup, ZZ
    >>> G = Subgroup(RR, [1, sqrt(2)])
    >>> isomorphism(G, Subgroup(RR, [sqrt(3), sqrt(6)]))(1), isomorphism(G, Lex(ZZ, ZZ))
    (sqrt(3), None)
    """
    require_group(G, "G")
    require_group(H, "H")
    ours, theirs = structure_of(G)._free_layers, structure_of(H)._free_layers
    if [layer.rank for layer in ours] != [layer.rank for layer in theirs]:
        return None
    pairs, is_open = [], False
    for source, target in zip(ours, theirs):
        matrix, is_decided = _similarity(source.coefficients, target.coefficients)
        if matrix is None and is_decided:
            return None
        is_open = is_open or matrix is None
        for a, row in zip(source.elements, matrix or ()):
            pairs.append((a, combination(row, target.elements, H.zero)))
    if is_open:
        raise UndecidedError(
            f"ordgroups finds no isomorphism from {short(G)} to {short(H)}, and cannot rule one "
            "out. If you know of one, build it as a Homomorphism."
        )
    return Homomorphism(G, H, pairs)


def _similarity(a: Sequence[Scalar], b: Sequence[Scalar]) -> tuple[IntegerMatrix | None, bool]:
    """Find a unimodular M with c·a = M·b for some c > 0. If not, say whether that is a proof.

    With c eliminated, the conditions a₀·(M·b)ₖ = aₖ·(M·b)₀ are linear in M.
    """
    n = len(a)
    if n == 1:
        return [[1]], True
    flat, independent = component_coordinates([x * y for x in a for y in b])
    products = [flat[k * n : k * n + n] for k in range(n)]  # aₖ·bⱼ is at [k][j].
    unknowns: list[dict[Hashable, mpq]] = [
        {(k, key): -q for k in range(1, n) for key, q in products[k][j].items()} for j in range(n)
    ]
    unknowns += [{(k, key): q for key, q in x.items()} for k in range(1, n) for x in products[0]]
    solutions = [[int(x.get(k, 0)) for k in range(n * n)] for x in integer_relations(unknowns)]
    for matrix in _candidates(products, solutions) if solutions else ():
        if abs(flint.fmpz_mat(matrix).det()) == 1:
            is_positive = sum(map(mul, matrix[0], b)) > 0
            return (matrix if is_positive else [[-x for x in row] for row in matrix]), True
    # One solution is unique up to an integer factor, and has been tried.
    return None, independent and len(solutions) <= 1


def _candidates(
    products: Sequence[Sequence[RationalVector]], solutions: IntegerMatrix
) -> Iterator[IntegerMatrix]:
    """Give the matrices of the ratios c = bⱼ/aᵢ, and then small combinations of all solutions."""
    n = len(products)
    for i, j in product(range(n), repeat=2):
        rows = [integer_solution(products[i], products[k][j]) for k in range(n)]
        if None not in rows:
            yield [[row.get(k, 0) for k in range(n)] for row in rows if row is not None]
    short_ones = flint.fmpz_mat(solutions).lll().tolist()
    for multipliers in islice(product((0, 1, -1, 2, -2, 3, -3), repeat=len(solutions)), _TRIES):
        flat = [int(sum(map(mul, multipliers[::-1], column))) for column in zip(*short_ones)]
        yield [flat[k * n : k * n + n] for k in range(n)]
