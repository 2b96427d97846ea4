"""Subgroups and quotients, and the groups that are given by generators.

- `subgroup`: `Subgroup` and `ConvexSubgroup`, with their intersections and sums. Read it first.
- `quotient`: a group modulo a convex subgroup.
- `lattice`: Z^n, ordered by rows of real weights. `weight_orders` compares two such orders.
- `levi`: orders on Z^n modulo relations, and monomial orders.
- `finitely_generated`: a basis from a list of generators, by integer linear algebra.
"""
