"""A netting round: cancel as much debt as can be cancelled without any money moving."""

import random

from ordgroups import Matrix, circuit_decomposition

rng = random.Random(1)
firms = [f"firm {k}" for k in range(60)]
debts = Matrix.from_edges((*rng.sample(firms, 2), rng.randint(100, 9000)) for _ in range(400))
owed = sum(debts.row_sums)

for method in ("greedy", "largest"):
    d = circuit_decomposition(debts, partial=True, method=method)
    print(f"{method}: {1 - sum(d.residual.row_sums) / owed:.1%} of the debt is cleared")
print("No round clears more:", d.verify())
