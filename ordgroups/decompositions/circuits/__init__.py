"""Theorem 1, made fast: a sum-symmetric matrix as a sum of circuits, and flows as paths too.

Read `circuit_decomposition` first, whose method is `algorithms.cycle_cancelling`. The plain version
is `ordgroups.theorems.theorem_1_circuits`.

`flow_decomposition` extends it to a matrix that need not balance. `flow_paths` finds its paths,
`float_flows` keeps rounding errors out of its terms, and `flow_verifier` checks what they leave.
"""
