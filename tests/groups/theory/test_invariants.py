"""The invariants of a group, judged by closed forms and by search in small boxes."""

from itertools import pairwise, product
from math import inf
from random import Random

import pytest
from hypothesis import given
from sympy import E, log, pi, sqrt

from ordgroups import (
    QQ,
    RR,
    ZZ,
    ConvexSubgroup,
    CustomGroup,
    Hahn,
    InputError,
    Lex,
    OrderedLattice,
    Quotient,
    RationalFunctions,
    Reversed,
    Subgroup,
    UndecidedError,
    archimedean_rank,
    convex_subgroups,
    is_divisible,
    least_positive,
    levi_order,
    rational_rank,
)
from ordgroups.testing import groups

PLANE = Lex(ZZ, ZZ)
FIELD = RationalFunctions("e")
SERIES = Hahn(ZZ, index=ZZ)
e, t = FIELD.gen, SERIES.gen

# Each group has its components, the greatest first, as pairs (rational rank, is divisible).
Z, Q, R, Z2 = (1, False), (1, True), (inf, True), (2, False)
KNOWN = [
    (ZZ, [Z]),
    (QQ, [Q]),
    (RR, [R]),
    (Subgroup(ZZ, []), []),
    (Subgroup(QQ, ["1/2", "1/3"]), [Z]),
    (Subgroup(RR, [1, sqrt(2), 3 - sqrt(8)]), [Z2]),
    (Subgroup(FIELD, [1 / (1 - e), 1, e]), [Z, Z, Z]),
    (OrderedLattice([[1, sqrt(2), 1 + sqrt(2)], [1, 0, 0]]), [Z2, Z]),
    (OrderedLattice([[1, 1, 1], [2, 2, 2], [0, 1, pi]]), [Z, Z2]),
    (OrderedLattice([[1, log(3, 2)]]), [Z2]),
    (levi_order(3, [[2, -3, 0]]), [Z, Z]),
    (levi_order(1, [[1]]), []),
    (Hahn(QQ, index=Subgroup(ZZ, [])), [Q]),
    (ConvexSubgroup(SERIES, t) / ConvexSubgroup(SERIES, t**4), [Z, Z, Z]),
    (ConvexSubgroup(FIELD, e) / ConvexSubgroup(FIELD, e**3), [Q, Q]),
]


def nested(rng, depth):
    """Draw a group, and work out its components from the way that it is built."""
    if depth == 0:
        return rng.choice(KNOWN)
    G, parts = nested(rng, depth - 1)
    kind = rng.randrange(4)
    if kind == 0:
        H, more = nested(rng, depth - 1)
        return Lex(G, H), parts + more
    if kind == 1:
        return Reversed(G), parts
    k = rng.randint(0, len(parts))
    C = convex_subgroups(G)[len(parts) - k]
    return (C, parts[k:]) if kind == 2 else (Quotient(G, C), parts[:k])


def invariants(G):
    return archimedean_rank(G), rational_rank(G), least_positive(G) is not None, is_divisible(G)


def closed_forms(parts):
    return len(parts), sum(r for r, _ in parts), parts[-1:] == [Z], all(d for _, d in parts)


@pytest.mark.parametrize(("G", "parts"), KNOWN)
def test_invariants_follow_from_the_components(G, parts):
    assert invariants(G) == closed_forms(parts)


@pytest.mark.parametrize("seed", range(40))
def test_invariants_of_a_nested_group_follow_from_its_parts(seed):
    G, parts = nested(Random(seed), 1 + seed % 4)
    assert invariants(G) == closed_forms(parts)


@pytest.mark.parametrize("seed", range(20))
def test_convex_subgroups_ascend_strictly_by_one_component(seed):
    G, parts = nested(Random(seed), 1 + seed % 3)
    chain = convex_subgroups(G)
    tails = [parts[k:] for k in range(len(parts), -1, -1)]
    assert list(map(invariants, chain)) == list(map(closed_forms, tails))
    assert all(A < B for A, B in pairwise(chain))


@pytest.mark.parametrize(
    ("G", "least", "divisible"),
    [
        (FIELD, None, True),
        (SERIES, None, False),
        (Hahn(QQ, index=PLANE), None, True),
        (Lex(SERIES, ZZ), (0, 1), False),
        (Lex(ZZ, FIELD), None, False),
        (SERIES / ConvexSubgroup(SERIES, t), 1, False),
        (Reversed(SERIES / ConvexSubgroup(SERIES, t)), -1, False),
        (Hahn(ZZ) / ConvexSubgroup(Hahn(ZZ), 1), None, False),
    ],
)
def test_invariants_of_a_group_with_endlessly_many_classes(G, least, divisible):
    assert (rational_rank(G), is_divisible(G)) == (inf, divisible)
    assert least_positive(G) == (least and G(least))


@given(groups())
def test_a_lexicographic_square_doubles_the_ranks_and_keeps_the_rest(G):
    classes, rank, *rest = invariants(G)
    assert invariants(Lex(G, Reversed(G))) == (2 * classes, 2 * rank, *rest)


@pytest.mark.parametrize("seed", range(8))
def test_no_point_of_a_box_is_positive_and_below_the_least_positive(seed):
    rng = Random(seed)
    rows = [[rng.randint(-1, 1) for _ in range(3)] for _ in range(2)]
    G = OrderedLattice([*rows, [1, 0, 0], [0, -1, 0], [0, 0, 1]])
    box = map(G, product(range(-2, 3), repeat=3))
    assert least_positive(G) == min(a for a in box if a > 0)


def test_the_least_positive_element_is_the_tie_of_irrational_weights():
    G = OrderedLattice([[1, sqrt(2), 1 + sqrt(2)], [1, 0, 0]])
    assert least_positive(G) == (1, 1, -1)
    assert convex_subgroups(G) == (Subgroup(G, []), Subgroup(G, [(1, 1, -1)]), G)


def test_a_group_is_divided_by_each_of_its_convex_subgroups():
    assert [rational_rank(PLANE / C) for C in convex_subgroups(PLANE)] == [2, 1, 0]


def test_the_second_isomorphism_theorem_gives_cyclic_groups():
    A, B = Subgroup(PLANE, [(2, 0), (0, 1)]), Subgroup(PLANE, [(2, 3)])
    C = ConvexSubgroup(PLANE, (0, 1))
    for quotient in (A / C, (B + C) / C):
        assert quotient.basis == (quotient(2, 7),)


@pytest.mark.parametrize("G", [FIELD, SERIES, Lex(ZZ, Hahn(QQ))])
def test_an_endless_chain_is_refused(G):
    with pytest.raises(InputError, match="endless"):
        convex_subgroups(G)


@pytest.mark.parametrize("ask", [convex_subgroups, rational_rank, least_positive, is_divisible])
def test_a_users_group_is_refused(ask):
    G = CustomGroup(zero=0, add=int.__add__, neg=int.__neg__, le=int.__le__)
    with pytest.raises(InputError, match="operations alone"):
        ask(Lex(ZZ, G))


@pytest.mark.parametrize("ask", [rational_rank, least_positive])
def test_what_hangs_on_the_independence_of_e_and_pi_is_undecided(ask):
    with pytest.raises(UndecidedError):
        ask(Subgroup(RR, [E, pi]))
