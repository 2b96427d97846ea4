"""Proven bounds on the range and the integral of a formula, by interval arithmetic on boxes.

Read them in this order:

- `tiles`: the bounds on one subbox, by Taylor's theorem.
- `charts`: the same under a change of variables and a density.
- `mesh`: adaptive subdivision into tiles, for bounds and for plots.
"""
