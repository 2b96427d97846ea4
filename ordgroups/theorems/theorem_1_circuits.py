"""Theorem 1: a nonnegative sum-symmetric matrix is a sum of nonnegative circuit matrices.

The entries lie in any linearly ordered Abelian group. *Sum-symmetric* means that row i and
column i have the same sum, for each i. A *circuit matrix* has one weight on each step i → j of a
cycle of distinct indices, and is zero elsewhere.

Proof. Read the entry (i, j) as an amount that i sends to j. An index that receives something also
sends something, so a walk along positive entries never stops, and must repeat an index. Subtract
the least entry of that cycle from each of its steps. What remains is nonnegative and
sum-symmetric, with fewer positive entries, so induction finishes the proof. ∎
"""

from collections.abc import Sequence
from typing import Any

from ordgroups.groups.protocol import E
from ordgroups.theorems.assumptions import NOT_A_GROUP, require_nonnegative, require_sum_symmetric

Cycle = tuple[int, ...]


def circuits(rows: Sequence[Sequence[E]], zero: Any = 0) -> list[tuple[E, Cycle]]:
    """Write a nonnegative sum-symmetric matrix as a list of (weight, cycle).

    Args:
        rows: The rows of a square matrix.
        zero: The zero of the group, if its elements do not add and compare with `0`.

    Raises:
        ValueError: The matrix is not square, not nonnegative or not sum-symmetric.

    >>> circuits([[1, 2, 0], [0, 0, 2], [2, 0, 0]])
    [(1, (0,)), (2, (0, 1, 2))]
    """
    require_nonnegative(rows, zero)
    require_sum_symmetric(rows)
    rest, terms = [list(row) for row in rows], []
    for start in range(len(rest)):
        while any(entry > zero for entry in rest[start]):
            cycle = walk_until_repeat(rest, start, zero)
            weight = min(rest[i][j] for i, j in steps(cycle))
            for i, j in steps(cycle):
                rest[i][j] = rest[i][j] - weight  # At least one of these falls to zero.
            terms.append((weight, cycle))
    return terms


def walk_until_repeat(rows: Sequence[Sequence[E]], start: int, zero: E) -> Cycle:
    """Follow positive entries from `start` until an index repeats, and return that cycle."""
    walk, i = [], start
    while i not in walk:
        walk.append(i)
        receivers = [j for j, entry in enumerate(rows[i]) if entry > zero]
        if not receivers:
            raise ValueError(NOT_A_GROUP)
        i = receivers[0]
    return tuple(walk[walk.index(i) :])


def steps(cycle: Cycle) -> list[tuple[int, int]]:
    """List the steps (i, j) of a cycle, with the one that closes it."""
    return list(zip(cycle, cycle[1:] + cycle[:1]))
