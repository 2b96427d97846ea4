"""The four statements of Pinelis's paper, each with code that follows its proof.

Read them in this order. Each file gives the statement, then the proof, then the code.

- `theorem_1_circuits`: a nonnegative sum-symmetric matrix is a sum of circuits.
- `theorem_2_permutations`: one with equal line sums is a sum of permutations.
- `proposition_sorted_partition`: a set can be cut into sorted parts of given sizes.
- `theorem_3_optimal_score`: no partition with those sizes has a higher score.

`assumptions` checks what they assume, and `arithmetic` has sums and multiples in a group.

These functions are for reading and for checking against. They take plain lists, convert nothing
and have no fast path. The entries may come from any ordered Abelian group, or be the symbols of
`ordgroups.symbolic`. Floats round, so they form no group: pass `Fraction` values. For real work,
call `circuit_decomposition`, `birkhoff_decomposition` and `allocate`.

Reference: I. Pinelis, "Nonnegative sum-symmetric matrices, optimal-score partitions, and optimal
resource allocation", arXiv:1906.11227.
"""

from ordgroups.theorems.proposition_sorted_partition import sorted_partition
from ordgroups.theorems.theorem_1_circuits import circuits
from ordgroups.theorems.theorem_2_permutations import permutations
from ordgroups.theorems.theorem_3_optimal_score import gains

__all__ = ["circuits", "gains", "permutations", "sorted_partition"]
