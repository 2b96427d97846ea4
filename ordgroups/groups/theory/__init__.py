"""The theory of an ordered group: what can be asked about it as a whole, and its maps.

- `archimedean_classes`: which elements are infinitely larger than which. Read it first.
- `invariants`: ranks, convex subgroups, density and divisibility; the index and the saturation.
- `homomorphisms`: maps from a finitely generated group, and whether they preserve the order.
- `isomorphism`: whether two such groups are isomorphic.
- `hahn_embedding`: every element as a series.
"""
