"""Theorem 2 (Birkhoff–von Neumann): equal line sums make a matrix a sum of permutations.

Let T be a nonnegative square matrix over any linearly ordered Abelian group. If all its rows and
columns have one sum S, then T is a sum of permutation matrices with nonnegative weights.

Proof. Let S > 0. Any k rows hold kS together, which is more than k − 1 columns can take. So their
positive entries meet at least k columns, and by Hall's marriage theorem some permutation lies on
positive entries. Subtract the least of them from each. What remains is nonnegative, with equal
line sums and fewer positive entries, so induction finishes the proof. ∎

The paper asks for each permutation to be a single cycle through all indices. That is a misprint:
the 2 × 2 identity is no sum of swaps.
"""

from collections.abc import Sequence
from typing import Any

from ordgroups.groups.protocol import E
from ordgroups.theorems.assumptions import NOT_A_GROUP, require_equal_line_sums, require_nonnegative

Permutation = tuple[int, ...]  # Row i meets column permutation[i].


def permutations(rows: Sequence[Sequence[E]], zero: Any = 0) -> list[tuple[E, Permutation]]:
    """Write a nonnegative matrix with equal line sums as a list of (weight, permutation).

    Args:
        rows: The rows of a square matrix.
        zero: The zero of the group, if its elements do not add and compare with `0`.

    Raises:
        ValueError: The matrix is not square or not nonnegative, or two line sums differ.

    >>> permutations([[1, 2], [2, 1]])
    [(2, (1, 0)), (1, (0, 1))]
    """
    require_nonnegative(rows, zero)
    require_equal_line_sums(rows)
    rest, terms = [list(row) for row in rows], []
    while any(entry > zero for row in rest for entry in row):
        permutation = positive_permutation(rest, zero)
        weight = min(rest[i][j] for i, j in enumerate(permutation))
        for i, j in enumerate(permutation):
            rest[i][j] = rest[i][j] - weight  # At least one of these falls to zero.
        terms.append((weight, permutation))
    return terms


def positive_permutation(rows: Sequence[Sequence[E]], zero: E) -> Permutation:
    """Find the permutation that Hall's theorem promises, by augmenting paths."""
    row_of: dict[int, int] = {}  # The row that each column is matched to so far.

    def augment(i: int, visited: set[int]) -> bool:
        """Give row i a column: a free one, or one whose row can move to another."""
        for j, entry in enumerate(rows[i]):
            if j not in visited and entry > zero:
                visited.add(j)
                if j not in row_of or augment(row_of[j], visited):
                    row_of[j] = i
                    return True
        return False

    for i in range(len(rows)):
        if not augment(i, set()):
            raise ValueError(NOT_A_GROUP)
    return tuple(sorted(row_of, key=lambda j: row_of[j]))
