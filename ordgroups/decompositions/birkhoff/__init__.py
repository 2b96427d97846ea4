"""Theorem 2 (Birkhoff–von Neumann), made fast: a matrix as a sum of weighted permutations.

Read `birkhoff_decomposition` first: it has the entry points and their result. `greedy` is the
method, over `algorithms.matchings`. The plain version is
`ordgroups.theorems.theorem_2_permutations`.
"""
