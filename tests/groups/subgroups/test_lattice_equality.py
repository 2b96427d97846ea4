"""Lattices are equal when their orders are, against the signs of all short vectors."""

import random
from itertools import combinations, product

import pytest
from sympy import E, Matrix, pi, sqrt

from ordgroups import (
    ConvexSubgroup,
    OrderedLattice,
    Subgroup,
    UndecidedError,
    archimedean_class,
    levi_order,
)

IDENTITY = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
SAME_ORDER = [
    ([[1, 1, 0], [0, 1, 0], [0, 0, 1]], [[2, 2, 0], [-1, -1, 0], [-pi, 0, 0], [4, 5, 6]]),
    ([[1, sqrt(2), 0], [0, 0, 1]], [[sqrt(2), 2, 0], [7, 1, 3]]),
    ([[1, E, 0], [0, 0, 1]], [[pi, pi * E, 0], *IDENTITY]),
    ([[E, pi, 0], *IDENTITY], [[2 * E, 2 * pi, 0], [3, 0, 0], [1, 1, 0], [1, 1, 2]]),
]


def signs(rows, vectors):
    return [[sum(x * k for x, k in zip(row, v)) for row in rows] > [0] * len(rows) for v in vectors]


def test_equality_is_agreement_on_all_short_vectors():
    rng = random.Random(2)
    vectors = list(product(range(-4, 5), repeat=2))
    drawn = [[[rng.randint(-2, 2) for _ in range(2)] for _ in range(3)] for _ in range(50)]
    lattices = [(OrderedLattice(x), signs(x, vectors)) for x in drawn if Matrix(x).rank() == 2]
    for (G, ours), (H, theirs) in combinations(lattices, 2):
        assert (G == H) == (ours == theirs)


@pytest.fixture(params=SAME_ORDER, scope="module")
def twins(request):
    return [OrderedLattice(rows) for rows in request.param]


def test_equal_lattices_are_one_member_of_a_set(twins):
    assert len(set(twins)) == 1


def test_elements_of_equal_lattices_compare_as_in_one(twins):
    G, H = twins
    for u, v in product([(1, -1, 0), (0, 0, 1), (3, -2, 5), (2, -2, -1)], repeat=2):
        assert (G(u) - H(v) > 0, H(u) > G(v)) == (G(u) > G(v),) * 2


def test_elements_of_equal_lattices_hash_alike(twins):
    assert len({G(1, 2, 3) for G in twins}) == 1


def test_equal_lattices_have_the_same_classes(twins):
    assert len({archimedean_class(G(0, 0, 1)) for G in twins}) == 1


def test_cosets_in_equal_lattices_hash_alike(twins):
    assert len({(G / ConvexSubgroup(G, (0, 0, 1)))((1, 2, k)) for k, G in enumerate(twins)}) == 1


def test_lattice_divides_by_a_subgroup_of_an_equal_lattice():
    G, H = map(OrderedLattice, SAME_ORDER[0])
    assert G / Subgroup(H, [(0, 0, 1)]) == G / ConvexSubgroup(G, (0, 0, 1))


def test_orders_that_differ_on_a_possible_tie_are_undecided():
    G, H = (OrderedLattice([[E, pi], [sign, 0]]) for sign in (1, -1))
    with pytest.raises(UndecidedError):
        _ = G == H


def test_known_tie_tells_orders_apart_despite_a_possible_one():
    G, H = (OrderedLattice([[E, pi, 0], [1, 0, 0], [0, 0, sign]]) for sign in (1, -1))
    assert G != H


def test_presentations_with_the_same_relations_are_equal():
    assert levi_order(2, [[2, -3]]) == levi_order(2, [[-4, 6], [6, -9]]) != levi_order(2)


def test_presentation_without_relations_is_lexicographic():
    assert levi_order(3) == OrderedLattice(IDENTITY)
