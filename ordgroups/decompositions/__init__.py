"""Fast solvers for Theorems 1 and 2, and for lotteries under quotas.

Read `ordgroups.theorems` for the mathematics, and then `circuits/circuit_decomposition.py`.

- `circuits/`: Theorem 1, a matrix as a sum of circuits, or of paths and circuits.
- `birkhoff/`: Theorem 2, a matrix as a sum of permutations.
- `quotas/`: its generalization to lotteries that keep sums within one unit of their means.
- `fewest/`: the searches for fewer terms, and lower bounds on their number.
- `algorithms/`: matchings, flows and cycles in plain graphs.

Every entry point takes the same steps, with the modules beside this one:

1. Read. `problem` puts fast stand-ins in place of the entries of a `Matrix`.
2. Check. `hypotheses` tests the shape, the signs and the balance, up to the `float_tolerance`.
3. Solve, by one of the `algorithms`. Then `problem` restores the labels and the group.
4. Report. `terms` and `results` hold the answer, which the `verifiers` add up again on request.
"""
