"""Theorem 3: a sorted partition has the highest score among all with the same sizes.

Given potencies s₁ ≤ … ≤ sₖ, the *score* of a partition A₁, …, Aₖ is Σ sᵢ·f(Aᵢ), where f(A) is the
sum of the values in A. Let B be a sorted partition, as in the proposition, and let A be a rival
whose parts have the same sizes. Then B scores at least as much as A.

Proof. In the matrix of the sizes |Aᵢ ∩ Bⱼ|, row i adds up to |Aᵢ| and column i to |Bᵢ|, which is
the same. So by Theorem 1 it is a sum of circuits. A circuit of weight w moves, on each of its
steps i → j, w members of Aᵢ ∩ Bⱼ from potency sᵢ to sⱼ. Together the circuits turn A into B.

Let uⱼ be the sum of the values that one circuit moves into Bⱼ. These are sums of equally many
values from sorted parts, so they ascend with j, as the sⱼ do. The circuit gains Σ (sⱼ − sᵢ)·uⱼ:
the sum of products in matching order, less that in another order. By the rearrangement
inequality, this is not negative. ∎

This is the case of counting measure. The paper takes f ≥ 0, which this case does not need.
"""

from collections.abc import Sequence
from typing import Any

from ordgroups.theorems.arithmetic import product, total
from ordgroups.theorems.assumptions import (
    require_ascending,
    require_rival,
    require_sorted_partition,
)
from ordgroups.theorems.theorem_1_circuits import Cycle, circuits, steps

Partition = Sequence[Sequence[int]]


def gains(
    values: Sequence[Any], potencies: Sequence[Any], best: Partition, rival: Partition
) -> list[tuple[Cycle, Any]]:
    """Split the lead of a sorted partition over a rival into a list of (cycle, gain).

    No gain is negative, and together they are the score of `best` less that of `rival`.

    Args:
        values: The value f(x) of each member x = 0, 1, 2, …. They may lie in any ordered group
            if the potencies are integers. Otherwise a potency must multiply with a value.
        potencies: The potency of each part, in ascending order.
        best: A sorted partition, as lists of members.
        rival: Any partition whose parts have the same sizes.

    Raises:
        ValueError: An argument is not as described.

    >>> gains([1, 5, 3], [0, 2], best=[[0], [1, 2]], rival=[[1], [0, 2]])
    [((0, 1), 8), ((1,), 0)]
    """
    require_ascending(potencies)
    require_sorted_partition(best, values, len(potencies))
    require_rival(rival, best)
    overlaps = [[sorted(set(A) & set(B)) for B in best] for A in rival]
    result = []
    for weight, cycle in circuits([[len(members) for members in row] for row in overlaps]):
        changes = []
        for i, j in steps(cycle):
            moved, overlaps[i][j] = overlaps[i][j][:weight], overlaps[i][j][weight:]
            u = total([values[x] for x in moved])
            changes.append(product(potencies[j] - potencies[i], u))
        result.append((cycle, total(changes)))
    return result
