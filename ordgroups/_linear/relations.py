"""Linear relations among sparse rational vectors, and bases of the lattices that they generate."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from math import gcd, lcm
from typing import Any

from ordgroups._linear.echelon import EchelonBasis, SparseVector, kernel
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint
from ordgroups.errors import InputError

RationalVector = Mapping[Hashable, mpq | int]  # The entries by coordinate. Zeros may be left out.


def clear_denominators(vectors: Sequence[RationalVector]) -> tuple[list[SparseVector], int]:
    """Scale each coordinate to whole numbers, which keeps every relation among the vectors.

    The coordinates are renumbered from 0, as they are first met. Return the new vectors, and the
    number of coordinates.
    """
    scales: dict[Hashable, int] = {}
    for vector in vectors:
        for key, q in vector.items():
            scales[key] = lcm(scales.get(key, 1), int(q.denominator))
    place = {key: k for k, key in enumerate(scales)}
    whole = [{place[key]: int(q * scales[key]) for key, q in x.items() if q} for x in vectors]
    return whole, len(place)


def is_dense(nonzeros: int, height: int, width: int) -> bool:
    """Say whether a matrix is full enough for FLINT to be quicker than sparse elimination."""
    return 4 * nonzeros >= height * width


def dense_hermite_form(rows: Sequence[Sequence[int]]) -> list[list[int]]:
    """Return the nonzero rows of the Hermite normal form, by FLINT.

    FLINT aborts the process when memory runs out, so the size is bounded first. By Hadamard's
    inequality, no entry is much longer than a column of the matrix.
    """
    height, width = len(rows), len(rows[0])
    longest = max(max(map(abs, row)) for row in rows).bit_length() + height.bit_length()
    if height * width * longest * min(height, width) > limits.HERMITE_BITS:
        raise InputError(
            f"A dense matrix of {height:,} × {width:,} with these entries is past the limit on "
            "size. Use fewer or shorter generators."
        )
    form = flint.fmpz_mat([list(row) for row in rows]).hnf().tolist()
    return [list(map(int, row)) for row in form if any(row)]


def has_full_rank(vectors: Sequence[Any], rank: int) -> bool:
    """Try to prove that dense rational vectors have at least this rank, modulo one large prime."""
    whole, width = clear_denominators(vectors)
    if not is_dense(sum(map(len, whole)), len(whole), width) or len(whole) * width > 10**7:
        return False
    rows = [[x.get(k, 0) for k in range(width)] for x in whole]
    return width > 0 and int(flint.nmod_mat(rows, 2**61 - 1).rank()) >= rank


def integer_relations(vectors: Sequence[RationalVector]) -> list[SparseVector]:
    """Return a basis over Z of the integer relations, in the Hermite normal form of `kernel`."""
    return kernel(*clear_denominators(vectors))[0]


def integer_kernel(rows: Sequence[Sequence[int]], width: int) -> list[list[int]]:
    """Return a basis of the integer vectors of this width on which every row vanishes."""
    columns = [{i: row[j] for i, row in enumerate(rows) if row[j]} for j in range(width)]
    return [[int(x.get(j, 0)) for j in range(width)] for x in kernel(columns, len(rows))[0]]


def rational_relations(vectors: Sequence[RationalVector]) -> list[SparseVector]:
    """Return the one basis over Q of the relations in which no two end at the same vector.

    Each is zero where another ends, has no common factor, and starts with a positive entry.
    """
    whole, width = clear_denominators(vectors)
    echelon, found = EchelonBasis(width), []
    for k, x in enumerate(whole):
        x = x | {width + k: 1}
        while (first := min(x)) in echelon.basis:
            y = echelon.basis[first]
            x = _primitive(echelon.combine(y[first], x, -x[first], y))
        if first < width:
            echelon.basis[first] = x
        else:
            found.append({j - width: int(n) for j, n in x.items()})
    return found


def _primitive(x: SparseVector) -> SparseVector:
    common = gcd(*x.values()) * (1 if x[min(x)] > 0 else -1)
    return {k: n // common for k, n in x.items()}


def integer_solution(
    vectors: Sequence[RationalVector], target: RationalVector
) -> SparseVector | None:
    """Write the target as an integer combination of the vectors, or return `None`.

    In Hermite normal form only the last relation can involve the target, and its multiplier there
    is the least possible. So there is a solution exactly if that is 1.
    """
    for relation in integer_relations([*vectors, target])[-1:]:
        if relation.pop(len(vectors), 0) == 1:
            return {k: -int(n) for k, n in relation.items()}
    return None


def sparse_combination(multipliers: SparseVector, vectors: Sequence[SparseVector]) -> SparseVector:
    """Add up `multipliers[j]` times `vectors[j]`."""
    total: SparseVector = {}
    for j, times in multipliers.items():
        for k, n in vectors[j].items():
            total[k] = total.get(k, 0) + times * n
    return {k: n for k, n in total.items() if n}


def rational_gcd(values: Sequence[mpq]) -> mpq:
    """Return the nonnegative generator of the group that some rationals generate."""
    return mpq(gcd(*(int(q.numerator) for q in values)), lcm(*(int(q.denominator) for q in values)))
