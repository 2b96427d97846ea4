"""Subgroups and quotients, and the finitely generated groups.

subgroup, convex      the integer combinations of some elements; all below an Archimedean class
operations            equality, inclusion, intersection and sum, for both kinds
quotient              a group modulo a convex subgroup
lattice               Z^n, ordered by rows of real weights. weight_orders compares two of them
levi                  an order on Z^n modulo relations
finitely_generated    classes and division from a list of generators, by linear algebra
"""
