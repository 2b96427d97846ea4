"""Lotteries under quotas: the generalization of Theorem 2 to a bihierarchy of constraints.

A table of expected amounts is written as a lottery over tables of whole numbers, in which each
cell, row, column and quota has its expected sum rounded down or up. Read `quota_decomposition`
first: it has the entry points and their result.

- Read and check: `lottery_problem`, and `bihierarchy` for the quotas.
- Model: `circulation` turns the table into a flow, and `whole_sums` mends sums that were rounded.
- Solve: `integral_decomposition` lists a whole lottery, and `dependent_rounding` makes one draw.
- Verify: `lottery_verifier`.
"""
