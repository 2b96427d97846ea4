"""Hahn series as Laurent polynomials in several variables.

The indices of finitely many terms lie in a free Abelian group. Over a basis of it each index is a
vector of integers, and each term a monomial. Whether one series divides another, or is an n-th
power, then no longer depends on the order of the indices.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import gcd, lcm
from typing import Any

from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import ambient
from ordgroups.groups.components import component_groups
from ordgroups.groups.series.series import Pairs
from ordgroups.groups.series.series_ring import SeriesRing, inner_terms, is_series
from ordgroups.groups.subgroups.finitely_generated import component_coordinates, rational_vectors

Vector = tuple[int, ...]
Laurent = list[tuple[Vector, Any]]  # Terms (exponents, coefficient), with the dominant one first.


def integer_vectors(ring: SeriesRing, indices: Sequence[Any]) -> tuple[list[Vector], bool] | None:
    """Write indices as integer vectors, and say whether equal sums surely have equal vectors.

    `None` means that the group has no known coordinates, or that they are too many.
    """
    with suppress(InputError, UndecidedError):
        if (group := ring.group_of(indices[0])) is None:
            vectors, independent = component_coordinates(list(indices))
        else:
            for part in component_groups(ambient(group)):
                part._check_subgroups()
            vectors, independent = rational_vectors(ambient(group), indices)
        keys = list(dict.fromkeys(key for vector in vectors for key in vector))
        if len(keys) * len(vectors) <= limits.SERIES_STEPS:
            columns = [_whole([vector.get(key, mpq(0)) for vector in vectors]) for key in keys]
            return list(zip(*columns)) or [()] * len(vectors), independent
    return None


def _whole(column: list[mpq]) -> list[int]:
    """Scale rationals to integers that have no common factor."""
    scale = lcm(*(int(x.denominator) for x in column))
    whole = [int(x * scale) for x in column]
    common = gcd(*whole) or 1
    return [x // common for x in whole]


def index_weights(ring: SeriesRing, h: Pairs) -> tuple[list[int], bool]:
    """Choose the weights for Miller's recurrence, and say whether an index has only one weight.

    The coordinates become the digits of one integer, in a base so large that no sum within the size
    limits carries. That is Kronecker's substitution. Without coordinates every weight is 1, which
    makes the recurrence the binomial series.
    """
    if (found := integer_vectors(ring, [i for i, _ in h])) is None:
        return [0] + [1] * (len(h) - 1), False
    vectors, independent = found
    base = 4 * limits.SERIES_TERMS * max((abs(x) for v in vectors for x in v), default=1)
    return [sum(x * base**place for place, x in enumerate(v)) for v in vectors], independent


def are_independent(ring: SeriesRing, indices: Sequence[Any]) -> bool:
    """Try to prove that no integer combination of the indices is zero, but the trivial one."""
    found = integer_vectors(ring, indices)
    if found is None or not found[1] or len(indices) > len(found[0][0]):
        return False
    return bool(flint.fmpz_mat([list(v) for v in found[0]]).rank() == len(indices))


def laurent_polynomials(ring: SeriesRing, *series: Pairs) -> list[Laurent] | None:
    """Write nonzero series in common variables, or return `None` if none are proved independent.

    Coefficients that are series bring further variables. Each result is divided by the monomial of
    its dominant term.
    """
    rows: list[tuple[int, Vector, Any, Any]]  # The series, exponents so far, index, coefficient.
    rows = [(n, (), i, c) for n, pairs in enumerate(series) for i, c in pairs]
    while True:
        found = integer_vectors(ring, [i for _, _, i, _ in rows])
        if found is None or not found[1]:
            return None
        terms = [(n, outer + v, c) for (n, outer, _, c), v in zip(rows, found[0])]
        if not is_series(sample := terms[0][2]):
            break
        ring = SeriesRing(sample.group.index, sample.group.coefficients)
        rows = [(n, v, ring.working_index(i), x) for n, v, c in terms for i, x in inner_terms(c)]
    return [_over_first([(v, c) for m, v, c in terms if m == n]) for n in range(len(series))]


def _over_first(terms: Laurent) -> Laurent:
    first = terms[0][0]
    return [(tuple(x - y for x, y in zip(v, first)), c) for v, c in terms]
