"""Linear relations among sparse rational vectors, over the integers and over the rationals."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from math import gcd, lcm
from typing import Any

from ordgroups._linear.echelon import EchelonBasis, SparseVector, kernel
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint
from ordgroups.errors import InputError

RationalVector = Mapping[Hashable, mpq]  # The entries by coordinate. Zeros may be left out.


def clear_denominators(vectors: Sequence[RationalVector]) -> tuple[list[SparseVector], int]:
    """Scale each coordinate to whole numbers, which keeps every relation among the vectors.

    The coordinates are renumbered from 0. Return the new vectors, and the number of coordinates.
    """
    scales: dict[Hashable, int] = {}
    for vector in vectors:
        for key, q in vector.items():
            scales[key] = lcm(scales.get(key, 1), int(q.denominator))
    place = {key: k for k, key in enumerate(scales)}
    whole = [{place[key]: int(q * scales[key]) for key, q in x.items() if q} for x in vectors]
    return whole, len(place)


def _check_cells(height: int, width: int) -> None:
    """Refuse a matrix that is too large, since FLINT aborts the process when memory runs out."""
    if height * width > limits.DENSE_CELLS:
        raise InputError(
            f"The generators need a matrix of {height:,} × {width:,}, past the limit of "
            f"{limits.DENSE_CELLS:,} cells. Use fewer generators."
        )


def _as_rows(vectors: Sequence[SparseVector], width: int) -> Any:
    """Make FLINT's dense `fmpz_mat` that has the vectors as its rows."""
    _check_cells(len(vectors), width)
    matrix = flint.fmpz_mat(len(vectors), width)
    for i, vector in enumerate(vectors):
        for j, n in vector.items():
            matrix[i, j] = n
    return matrix


def is_integer_combination(target: RationalVector, generators: Sequence[RationalVector]) -> bool:
    """Say whether the target is an integer combination of the generators.

    It is, exactly if adding it to them leaves their Hermite normal form as it was.
    """
    (extra, *rows), width = clear_denominators([target, *generators])
    return bool(_as_rows([*rows, extra], width).hnf() == _as_rows([*rows, {}], width).hnf())


def relations(vectors: Sequence[RationalVector]) -> list[list[int]]:
    """Return integer vectors that are a basis over Q of the linear relations among the vectors."""
    _check_cells(len(vectors), len(vectors))
    columns, nullity = _as_rows(*clear_denominators(vectors)).transpose().nullspace()
    return [_primitive([int(x) for x in row]) for row in columns.transpose().tolist()[:nullity]]


def _primitive(vector: Sequence[int]) -> list[int]:
    """Divide a nonzero vector by its common factor, and make its first nonzero entry positive."""
    scales = gcd(*vector) * (1 if next(filter(None, vector)) > 0 else -1)
    return [x // scales for x in vector]


def integer_relations(vectors: Sequence[RationalVector]) -> list[SparseVector]:
    """Return a basis over Z of the integer relations, in the Hermite normal form of `kernel`."""
    return kernel(*clear_denominators(vectors))[0]


def basis_combinations(
    vectors: Sequence[RationalVector], coordinates: Sequence[Hashable]
) -> list[SparseVector]:
    """Return the combinations of the vectors that are their lattice's Hermite normal form.

    That form depends on the order of the coordinates, so `coordinates` lists them all.
    """
    (_, *whole), width = clear_denominators([dict.fromkeys(coordinates, mpq(0)), *vectors])
    echelon = EchelonBasis(width)
    for k, x in enumerate(whole):
        echelon.add(x | {width + k: 1})
    rows = (x for _, x in sorted(echelon.basis.items()))
    return [{k - width: n for k, n in x.items() if k >= width} for x in rows]


def rational_gcd(values: Sequence[mpq]) -> mpq:
    """Return the nonnegative generator of the group that some rationals generate."""
    return mpq(gcd(*(int(q.numerator) for q in values)), lcm(*(int(q.denominator) for q in values)))
