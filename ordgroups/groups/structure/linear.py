"""Integer linear algebra on sparse rational vectors, through sympy's normal forms."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from math import gcd, lcm
from typing import Protocol

from ordgroups.gmp import mpq
from ordgroups.groups.structure.echelon import Sparse, kernel
from ordgroups.lazy import require, sympy

Vector = Mapping[Hashable, mpq]
Rows = list[list[int]]


class IntegerMatrix(Protocol):
    """What we use of sympy's `DomainMatrix`."""

    def to_list(self) -> Rows: ...
    def to_dense(self) -> IntegerMatrix: ...
    def nullspace(self) -> IntegerMatrix: ...
    def __getitem__(self, part: tuple[slice, slice], /) -> IntegerMatrix: ...


def integer_matrix(rows: Sequence[Sequence[int]], width: int) -> IntegerMatrix:
    cells = [[sympy.ZZ(x) for x in row] for row in rows]
    kind = require("sympy.polys.matrices").DomainMatrix
    matrix: IntegerMatrix = kind(cells, (len(rows), width), sympy.ZZ)
    return matrix


def to_rows(matrix: IntegerMatrix) -> Rows:
    return [[int(x) for x in row] for row in matrix.to_list()]


def hermite(matrix: IntegerMatrix) -> IntegerMatrix:
    """The canonical basis, as columns, of the lattice that the columns generate."""
    forms = require("sympy.polys.matrices.normalforms")
    basis: IntegerMatrix = forms.hermite_normal_form(matrix.to_dense())
    return basis


def as_columns(vectors: Sequence[Vector]) -> IntegerMatrix:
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


def integer_relations(vectors: Sequence[Vector]) -> list[Sparse]:
    """A basis over Z of those multipliers. Each ends later than the last, as low as it can."""
    common: dict[Hashable, int] = {}
    for vector in vectors:
        for key, q in vector.items():
            common[key] = lcm(common.get(key, 1), int(q.denominator))
    row = {key: k for k, key in enumerate(common)}
    columns = [{row[key]: int(q * common[key]) for key, q in x.items() if q} for x in vectors]
    return kernel(columns, len(row))[0]
