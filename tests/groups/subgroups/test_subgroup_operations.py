"""Equality, inclusion, intersection and sum of subgroups, against brute force."""

import operator
import random
from itertools import combinations, product

import numpy as np
import pytest
from sympy import E, log, pi, sqrt

from ordgroups import (
    QQ,
    RR,
    ZZ,
    ConvexSubgroup,
    Hahn,
    InputError,
    Lex,
    Matrix,
    OrderedLattice,
    Quotient,
    Subgroup,
    UndecidedError,
)

PLANE = Lex(ZZ, ZZ)
AXIS = ConvexSubgroup(PLANE, (0, 1))
N = 12  # Each drawn subgroup holds N·Z², so its residues modulo N determine it.
COPIES_OF_THE_PLANE = [
    (PLANE, tuple),
    (OrderedLattice([[1, -sqrt(2)]]), tuple),
    (RR, lambda v: v[0] + v[1] * RR(sqrt(2))),
    (Hahn(QQ), lambda v: {1: QQ(v[0]) / 3, 0: v[1]}),
]


def residues(vectors):
    found = {(0, 0)}
    for x, y in vectors:
        found = {((a + k * x) % N, (b + k * y) % N) for a, b in found for k in range(N)}
    return found


def drawn_pairs(G, embed, count=7):
    """Pairs of subgroups, each with the set of its residues."""
    rng = random.Random(5)
    drawn = []
    for _ in range(count):
        step = rng.choice([1, 2, 3, 6])
        vectors = [(step * rng.randint(-3, 3), step * rng.randint(-3, 3)) for _ in range(2)]
        generators = [embed(v) for v in [*vectors, (N, 0), (0, N)]]
        drawn.append((Subgroup(G, generators), residues(vectors)))
    return list(combinations(drawn, 2))


def spanned(G, embed, cosets):
    return Subgroup(G, [embed(v) for v in [*cosets, (N, 0), (0, N)]])


@pytest.mark.parametrize(("G", "embed"), COPIES_OF_THE_PLANE)
def test_comparisons_are_those_of_the_sets_of_residues(G, embed):
    relations = [operator.eq, operator.le, operator.lt, operator.ge, operator.gt]
    for (A, a), (B, b) in drawn_pairs(G, embed):
        assert [holds(A, B) for holds in relations] == [holds(a, b) for holds in relations]


@pytest.mark.parametrize(("G", "embed"), COPIES_OF_THE_PLANE)
def test_intersection_has_the_common_residues(G, embed):
    for (A, a), (B, b) in drawn_pairs(G, embed, 5):
        assert spanned(G, embed, a & b) == A & B


def test_sum_has_the_sums_of_the_residues():
    for (A, a), (B, b) in drawn_pairs(PLANE, tuple):
        assert residues((A + B).generators) == residues(a | b)


def test_other_generators_give_an_equal_subgroup_with_the_same_hash():
    for (A, a), _ in drawn_pairs(PLANE, tuple, 5):
        assert len({A, spanned(PLANE, tuple, a)}) == 1


def test_basis_is_as_long_as_the_rank_of_the_matrix():
    rng = random.Random(1)
    for _ in range(40):
        rows = [[rng.choice([0, 0, 2, -3]) for _ in range(3)] for _ in range(rng.randint(1, 4))]
        assert len(Subgroup(Lex(ZZ, ZZ, ZZ), rows).basis) == np.linalg.matrix_rank(rows)


@pytest.mark.parametrize(
    ("G", "generators", "rank"),
    [
        (RR, [log(2), log(3), log(6)], 2),
        (RR, [E + pi, 2 * E + 2 * pi], 1),
        (RR, [0], 0),
        (Lex(RR, RR), [(E + pi, 1), (0, E)], 2),
    ],
)
def test_rank_over_the_reals(G, generators, rank):
    assert len(Subgroup(G, generators).basis) == rank


EQUAL = [
    (Subgroup(QQ, ["1/2", "1/3"]), Subgroup(QQ, ["1/6"])),
    (Subgroup(ZZ, [2, 3]), ZZ),
    (Subgroup(PLANE, [(2, 1), (1, 1)]), PLANE),
    (ConvexSubgroup(PLANE, (1, 0)), PLANE),
    (ConvexSubgroup(RR, pi), RR),
    (Subgroup(PLANE, [(0, 2), (0, 3)]), AXIS),
    (Subgroup(PLANE, []), ConvexSubgroup(PLANE, 0)),
    (Subgroup(Subgroup(ZZ, [2]), [4]), Subgroup(ZZ, [-4])),
    (ConvexSubgroup(Subgroup(PLANE, [(1, 1), (1, 3)]), (0, 2)), Subgroup(PLANE, [(0, 2)])),
    (Subgroup(RR, [E, pi]), Subgroup(RR, [E + pi, pi])),
    (PLANE / AXIS, PLANE / Subgroup(PLANE, [(0, -1)])),
    (Quotient(PLANE, PLANE), PLANE / ConvexSubgroup(PLANE, (1, 0))),
]


@pytest.mark.parametrize(("A", "B"), EQUAL)
def test_groups_with_the_same_elements_are_equal(A, B):
    assert A == B


@pytest.mark.parametrize(("A", "B"), EQUAL)
def test_equal_groups_hash_alike(A, B):
    assert hash(A) == hash(B)


@pytest.mark.parametrize(
    ("A", "B"),
    [
        (Subgroup(QQ, ["1/6"]), QQ),
        (Subgroup(RR, [E, pi]), RR),
        (Subgroup(RR, [1]), Subgroup(RR, [E, pi])),
        (Subgroup(PLANE, [(0, 2)]), AXIS),
        (Subgroup(Lex(ZZ, QQ), [(0, 1)]), ConvexSubgroup(Lex(ZZ, QQ), (0, 1))),
        (Subgroup(Hahn(ZZ), [{0: 1}, {1: 1}, {2: 1}]), Hahn(ZZ)),
        (AXIS, PLANE),
        (PLANE / AXIS, Quotient(PLANE, PLANE)),
    ],
)
def test_groups_with_other_elements_are_unequal(A, B):
    assert A != B


@pytest.mark.parametrize("question", [operator.eq, operator.and_, lambda A, B: (A + B).basis])
def test_open_problem_is_undecided(question):
    with pytest.raises(UndecidedError):
        question(Subgroup(RR, [1, E]), Subgroup(RR, [1, pi]))


def test_convex_subgroups_form_a_chain():
    G = Lex(ZZ, QQ, RR)
    chain = [ConvexSubgroup(G, a) for a in [0, (0, 0, 5), (0, -1, 0), (1, 0, 0)]]
    for (i, A), (j, B) in product(enumerate(chain), repeat=2):
        assert (A < B, A & B, A + B) == (i < j, chain[min(i, j)], chain[max(i, j)])


def test_subgroup_meets_a_convex_subgroup_in_its_small_elements():
    assert Subgroup(PLANE, [(2, 1), (3, 0)]) & AXIS == Subgroup(PLANE, [(0, 3)])


def test_subgroup_adds_to_a_finitely_generated_convex_subgroup():
    assert Subgroup(PLANE, [(2, 1)]) + AXIS == Subgroup(PLANE, [(2, 0), (0, 1)])


def test_subgroup_divides_by_a_subgroup():
    Q = Subgroup(PLANE, [(2, 0), (0, 3)]) / Subgroup(PLANE, [(0, 3)])
    assert Q((2, 3)) == Q((2, -6)) > 0


def test_subgroups_of_two_groups_have_no_inclusion():
    with pytest.raises(InputError, match="one group"):
        operator.le(Subgroup(ZZ, [2]), AXIS)


@pytest.mark.parametrize(("A", "B"), EQUAL)
def test_equality_is_symmetric(A, B):
    assert B == A


PERHAPS_EQUAL = Subgroup(RR, [E, pi]), Subgroup(RR, [E, pi, 1])


def test_matrices_add_over_subgroups_that_may_be_equal():
    A, B = PERHAPS_EQUAL
    assert Matrix([[E]], A) + Matrix([[1]], B) == Matrix([[E + 1]], RR)


@pytest.mark.parametrize(
    "build",
    [
        lambda G, x: Matrix(x or [[E]], G),
        lambda G, x: Lex(G)(x or [E]),
        lambda G, x: Hahn(G)(x or {0: E}),
    ],
)
def test_values_convert_between_groups_that_may_be_equal(build):
    A, B = PERHAPS_EQUAL
    assert build(B, build(A, None)) == build(B, None)
