"""Bases of finitely generated groups, beside FLINT's Hermite form, and sparse membership."""

import math
import random
from fractions import Fraction
from functools import partial

from flint import fmpz_mat

from ordgroups import QQ, ZZ, Hahn, Lex, OrderedLattice, Subgroup
from tests.benchmarks.measure import best_times, head, row, seconds


def basis_of(G, generators):
    """A group remembers its basis, so each round builds a new one."""
    return Subgroup(G, generators).basis


def hermite_form(rows):
    return fmpz_mat(rows).hnf()


def is_member(a, G, generators):
    return a in Subgroup(G, generators)


def unit_fractions(count):
    fractions = [Fraction(1, k) for k in range(1, count + 1)]
    ((t, basis),) = best_times(partial(basis_of, QQ, fractions), rounds=3)
    assert basis == (Fraction(1, math.lcm(*range(1, count + 1))),)
    row(f"The basis of 1, 1/2, …, 1/{count:,} in `QQ`", seconds(t), "", "")


def identity_lattice(n):
    rows = [[int(i == j) for j in range(n)] for i in range(n)]
    ((t, basis),) = best_times(lambda: OrderedLattice(rows).basis, rounds=3)
    assert [list(a) for a in basis] == rows
    row(f"`OrderedLattice` of the {n} × {n} identity, and its basis", seconds(t), "", "")


def dense_generators(n):
    rng = random.Random(n)
    rows = [[rng.randint(-100, 100) for _ in range(n)] for _ in range(n)]
    ours = partial(basis_of, Lex(*[ZZ] * n), rows)
    (t, basis), (u, form) = best_times(ours, partial(hermite_form, rows), rounds=3)
    assert hermite_form([list(a) for a in basis]) == form
    row(f"The basis of dense generators, n = {n}", seconds(t), seconds(u), f"{t / u:.2g}")


def sparse_membership(count):
    """For an even count, the alternating sum of all the generators is 1 - ε^count."""
    H = Hahn(ZZ)
    generators = [H({j: 1, j + 1: 1}) for j in range(count)]
    ((t, found),) = best_times(partial(is_member, 1 - H.gen**count, H, generators), rounds=3)
    assert found
    assert not is_member(1 + H.gen**count, H, generators)
    row(f"Membership among sparse generators, n = {count:,}", seconds(t), "", "")


def bases():
    head("Work", "Ours", "FLINT's `hnf`", "Ratio")
    unit_fractions(1000)
    identity_lattice(200)
    for n in (50, 100, 200):
        dense_generators(n)
    for count in (1000, 9000):
        sparse_membership(count)
