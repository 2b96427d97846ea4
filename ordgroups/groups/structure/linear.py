"""Integer linear algebra on sparse rational vectors, through sympy's normal forms."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from math import gcd, lcm
from typing import Any

from ordgroups.gmp import mpq
from ordgroups.lazy import require, sympy

Vector = Mapping[Hashable, mpq]
Rows = list[list[int]]


def integer_matrix(rows: Sequence[Sequence[int]], width: int) -> Any:
    """A sympy `DomainMatrix` over the integers."""
    cells = [[sympy.ZZ(x) for x in row] for row in rows]
    return require("sympy.polys.matrices").DomainMatrix(cells, (len(rows), width), sympy.ZZ)


def to_rows(matrix: Any) -> Rows:
    return [[int(x) for x in row] for row in matrix.to_list()]


def hermite(matrix: Any) -> Any:
    """The canonical basis, as columns, of the lattice that the columns generate."""
    return require("sympy.polys.matrices.normalforms").hermite_normal_form(matrix.to_dense())


def as_columns(vectors: Sequence[Vector]) -> Any:
    """The vectors as the columns of a matrix, each row scaled to whole numbers."""
    rows = []
    for key in dict.fromkeys(key for vector in vectors for key in vector):
        row = [vector.get(key, mpq(0)) for vector in vectors]
        common = lcm(*(int(q.denominator) for q in row))
        rows.append([int(q * common) for q in row])
    return integer_matrix(rows or [[0] * len(vectors)], len(vectors))


def is_integer_combination(target: Vector, generators: Sequence[Vector]) -> bool:
    """Say whether adding the target to the generators leaves their lattice as it is."""
    if not generators:
        return not any(target.values())
    matrix = as_columns([*generators, target])
    return to_rows(hermite(matrix)) == to_rows(hermite(matrix[:, :-1]))


def relations(vectors: Sequence[Vector]) -> Rows:
    """A basis, over Q, of the whole multipliers under which the vectors add up to zero."""
    return [primitive(row) for row in to_rows(as_columns(vectors).nullspace())]


def primitive(vector: Sequence[int]) -> list[int]:
    """A nonzero vector over its common factor, with its first nonzero entry positive."""
    common = gcd(*vector) * (1 if next(filter(None, vector)) > 0 else -1)
    return [x // common for x in vector]
