"""Exact answers about a formula. What sympy proposes is only a guess, until it is proved here.

Read `zeros` first. Each entry uses only those above it.

- `step_limit`: sympy's searches, stopped after a fixed number of steps.
- `zeros`: the zeros of a smooth function, and the cuts that make a formula smooth.
- `nonnegativity`, `real_valued`: proofs that f ≥ 0 on a box, and that it is real there.
- `open_intervals`: signs, zeros, limits and inverse functions, up to a singular or infinite end.
- `antiderivatives`: indefinite integrals.
- `level_sets`: monotone branches, and the set of a given measure on which f is lowest.
"""
