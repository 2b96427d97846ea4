"""One rule says which groups mix: `ZZ <= QQ <= RR`, carried over to subgroups, `Lex` and series.

The models are fractions, tuples and dicts, and a group is modelled by a test of membership.
"""

from __future__ import annotations

import operator
from fractions import Fraction
from itertools import combinations, product

import pytest
from sympy import E, pi, sqrt

from ordgroups import (
    QQ,
    RR,
    ZZ,
    ConvexSubgroup,
    CustomGroup,
    Hahn,
    InputError,
    InputWarning,
    Lex,
    Matrix,
    OrderedLattice,
    Quotient,
    RationalFunctions,
    Reversed,
    Subgroup,
    birkhoff_decomposition,
    subgroup_index,
)

HALF = Fraction(1, 2)
PLANE, RATIONAL_PLANE = Lex(ZZ, ZZ), Lex(QQ, QQ)
AXIS = ConvexSubgroup(PLANE, (0, 1))
LATTICE = OrderedLattice([[1, sqrt(2)]])
Group = next(kind for kind in Lex.__mro__ if kind.__name__ == "Group")  # It is not exported.
RELATIONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]


class Pairs(Lex):
    """A user's subclass that changes nothing."""


def whole(x):
    return Fraction(x).denominator == 1


def even(x):
    return x % 2 == 0


# Each family has a box of points, and pairs (group, membership) that the box tells apart.
LINE_BOX = [Fraction(n, 12) for n in range(-12, 73)] + [Fraction(1, 7)]
LINES = [
    (ZZ, whole),
    (QQ, lambda x: True),
    (Subgroup(QQ, [1]), whole),
    (Subgroup(RR, [2, 3]), whole),
    (Subgroup(ZZ, [2]), even),
    (Subgroup(QQ, ["3/2"]), lambda x: whole(x * 2 / 3)),
    (Subgroup(RR, ["1/2", "1/3"]), lambda x: whole(6 * x)),
    (ConvexSubgroup(ZZ, 5), whole),
    (ConvexSubgroup(QQ, 5), lambda x: True),
    (ConvexSubgroup(RR, 0), lambda x: x == 0),
    (Subgroup(ZZ, []), lambda x: x == 0),
]
PLANE_BOX = list(product([0, HALF, 1, -1, 2, Fraction(1, 7)], repeat=2))
PLANES = [
    (PLANE, lambda p: all(map(whole, p))),
    (RATIONAL_PLANE, lambda p: True),
    (Lex(ZZ, QQ), lambda p: whole(p[0])),
    (Lex(QQ, ZZ), lambda p: whole(p[1])),
    (Pairs(ZZ, ZZ), lambda p: all(map(whole, p))),
    (Lex(Subgroup(QQ, [1]), ZZ), lambda p: all(map(whole, p))),
    (Lex(Subgroup(ZZ, [2]), ZZ), lambda p: even(p[0]) and whole(p[1])),
    (Lex(Subgroup(ZZ, []), QQ), lambda p: p[0] == 0),
    (Subgroup(PLANE, [(2, 0), (0, 1)]), lambda p: even(p[0]) and whole(p[1])),
    (Subgroup(RATIONAL_PLANE, [(1, 1), (0, 1)]), lambda p: all(map(whole, p))),
    (Subgroup(RATIONAL_PLANE, [(HALF, HALF)]), lambda p: p[0] == p[1] and whole(2 * p[0])),
    (AXIS, lambda p: p[0] == 0 and whole(p[1])),
    (ConvexSubgroup(Lex(ZZ, QQ), (0, 1)), lambda p: p[0] == 0),
    (ConvexSubgroup(Lex(ZZ, QQ), (1, 0)), lambda p: whole(p[0])),
]
SERIES_BOX = [{}, {0: 1}, {0: HALF}, {1: 1}, {1: HALF}, {HALF: 1}, {-1: 2, 2: -2}, {2: 2}, {2: 1}]
SERIES = [
    (Hahn(QQ, QQ), lambda s: True),
    (Hahn(ZZ, QQ), lambda s: all(map(whole, s.values()))),
    (Hahn(QQ, ZZ), lambda s: all(map(whole, s))),
    (Hahn(ZZ, ZZ), lambda s: all(map(whole, [*s, *s.values()]))),
    (Hahn(Subgroup(QQ, [1]), ZZ), lambda s: all(map(whole, [*s, *s.values()]))),
    (Hahn(Subgroup(ZZ, [2]), ZZ), lambda s: all(map(whole, s)) and all(map(even, s.values()))),
    (Hahn(QQ, Subgroup(ZZ, [2])), lambda s: all(map(even, s))),
    (Subgroup(Hahn(QQ, QQ), [{1: 1}]), lambda s: s in ({}, {1: 1})),
    (ConvexSubgroup(Hahn(QQ, ZZ), {1: 1}), lambda s: all(whole(i) and i >= 1 for i in s)),
]
FAMILIES = {
    "lines": (LINES, LINE_BOX),
    "planes": (PLANES, PLANE_BOX),
    "series": (SERIES, SERIES_BOX),
}
over_families = pytest.mark.parametrize(("family", "box"), FAMILIES.values(), ids=FAMILIES)


def model_sum(x, y, sign=1):
    if isinstance(x, tuple):
        return tuple(a + sign * b for a, b in zip(x, y))
    if isinstance(x, dict):
        return {i: c for i in {*x, *y} if (c := x.get(i, 0) + sign * y.get(i, 0))}
    return x + sign * y


def model_sign(x):
    values = [x[i] for i in sorted(x)] if isinstance(x, dict) else x if type(x) is tuple else [x]
    return next((1 if c > 0 else -1 for c in values if c), 0)


def elements(family, box):
    """List pairs (element, model): the first and the last few points of each group."""
    found = []
    for G, holds in family:
        inside = list(filter(holds, box))
        found += [(G(x), x) for x in inside[:2] + inside[2:][-2:]]
    return found


def largest(family):
    return next(G for G, _ in family if G in (QQ, RATIONAL_PLANE, Hahn(QQ, QQ)))


def points(holds, box):
    return {k for k, x in enumerate(box) if holds(x)}


# Known cases.


def test_the_number_groups_form_a_chain():
    for (i, G), (j, H) in product(enumerate([ZZ, QQ, RR]), repeat=2):
        assert [relation(G, H) for relation in RELATIONS] == [r(i, j) for r in RELATIONS]


def test_a_series_over_the_integers_equals_that_over_the_rationals():
    assert Hahn(ZZ)(1) == Hahn(QQ)(1)


def test_a_pair_of_integers_equals_that_of_rationals():
    assert PLANE((2, 1)) == RATIONAL_PLANE((2, 1))


def test_a_sum_lies_in_the_least_common_group():
    assert (Lex(ZZ, QQ)(1, HALF) + Lex(QQ, ZZ)(HALF, 1)).group == RATIONAL_PLANE
    assert (Hahn(ZZ, QQ).gen + Hahn(QQ, ZZ).gen).group == Hahn(QQ, QQ)


def test_half_of_the_halves_is_the_quarters():
    quarters = HALF * Subgroup(QQ, ["1/2"])
    assert points(quarters.__contains__, LINE_BOX) == points(lambda x: whole(4 * x), LINE_BOX)


def test_a_quotient_takes_coordinates_as_arguments():
    Q = PLANE / AXIS
    assert Q(3, 4) == Q((3, 9)) != Q(2, 4)


def test_a_lattice_element_adds_to_a_tuple_on_either_side():
    a = LATTICE((1, 2))
    found = [a + (3, 4), (3, 4) + a, a - (3, 4), (3, 4) - a]  # noqa: RUF005
    assert [(x.group, *x) for x in found] == [
        (LATTICE, *p) for p in [(4, 6), (4, 6), (-2, -2), (2, 2)]
    ]


@pytest.mark.parametrize("relation", RELATIONS)
def test_a_lattice_element_compares_with_a_tuple_in_the_order_of_the_lattice(relation):
    for p, q in product(product(range(-1, 3), repeat=2), repeat=2):
        expected = relation(p[0] + p[1] * 2**0.5, q[0] + q[1] * 2**0.5)
        assert relation(LATTICE(p), q) == relation(p, LATTICE(q)) == expected


def test_a_subgroup_over_a_convex_subgroup_of_its_parent_is_cyclic():
    Q = Subgroup(PLANE, [(2, 0), (0, 1)]) / AXIS
    assert Q.basis == (Q((2, 7)),)


def test_the_second_isomorphism_theorem_gives_a_cyclic_group():
    B = Subgroup(PLANE, [(3, 5)])
    assert len(((B + AXIS) / AXIS).basis) == len((B / (B & AXIS)).basis) == 1


def test_a_subclass_of_lex_decomposes_as_lex_does():
    rows = [[(1, 2), (0, 3)], [(0, 3), (1, 2)]]
    ours, theirs = (birkhoff_decomposition(Matrix(rows, group=G)) for G in (Pairs(ZZ, ZZ), PLANE))
    assert list(ours) == list(theirs)


@pytest.mark.parametrize("base", [object, Group], ids=["plain", "Group"])
def test_a_users_group_divides_inside_lex(base):
    class Fractions(base):
        zero = Fraction(0)

        def __call__(self, value):
            return Fraction(value)

        def __contains__(self, value):
            return isinstance(value, int | Fraction)

    assert tuple(Lex(Fractions(), ZZ)(1, 4) / 2) == (HALF, 2)


# Elements, against their models.


@over_families
@pytest.mark.parametrize("relation", RELATIONS)
def test_elements_compare_as_their_models(family, box, relation):
    for (a, x), (b, y) in product(elements(family, box), repeat=2):
        assert relation(a, b) == relation(model_sign(model_sum(x, y, -1)), 0), (a, b)


@over_families
def test_elements_add_and_subtract_as_their_models(family, box):
    G = largest(family)
    for (a, x), (b, y) in product(elements(family, box), repeat=2):
        assert (G(a + b), G(a - b)) == (G(model_sum(x, y)), G(model_sum(x, y, -1)))


def zoo():
    """List elements of many groups, and plain numbers, with many equalities among them."""
    rings = [ZZ, QQ, RR, Hahn(ZZ), Hahn(RR), Hahn(QQ, RR), Hahn(QQ, symbol="t"), Hahn(Hahn(QQ))]
    found = [G(n) for G in [*rings, RationalFunctions("ε")] for n in (0, 1)]
    found += [G(HALF) for G in rings if HALF in G] + [HALF, 0.5]
    found += [G.gen for G in rings[3:]] + [Hahn(Hahn(QQ))(Hahn(QQ).gen), Hahn(ZZ, ZZ).gen]
    found += [G({HALF: 1}) for G in (Hahn(QQ), Hahn(QQ, QQ), Hahn(QQ, RR))] + [Hahn(QQ)({0.5: 1})]
    pairs = [PLANE, Lex(RR, QQ), Lex(Hahn(QQ), ZZ), Pairs(ZZ, ZZ)]
    return found + [G(p) for G in pairs for p in [(2, 1), (0, 1)]] + [(2, 1)]


def groups():
    others = [RR, Hahn(QQ), Hahn(RR), Hahn(QQ, RR), LATTICE, Reversed(ZZ), PLANE / AXIS]
    others += [Subgroup(Hahn(QQ), [1]), Subgroup(Hahn(QQ), [])]
    others += [Subgroup(LATTICE, [(1, 0), (0, 1)]), Subgroup(Reversed(ZZ), [1])]
    return [G for G, _ in LINES + PLANES + SERIES] + others


@pytest.mark.parametrize("make", [zoo, groups])
def test_equality_is_symmetric(make):
    assert [(a, b) for a, b in combinations(make(), 2) if (a == b) != (b == a)] == []


@pytest.mark.parametrize("make", [zoo, groups])
def test_equality_is_transitive(make):
    values = make()
    equal = [{k for k, b in enumerate(values) if a == b} for a in values]
    faults = [(a, values[k]) for a, row in zip(values, equal) for k in row if equal[k] != row]
    assert faults == []


@pytest.mark.parametrize("make", [zoo, groups])
def test_equal_values_hash_alike(make):
    assert [(a, b) for a, b in combinations(make(), 2) if a == b and hash(a) != hash(b)] == []


def test_equality_of_pairs_is_transitive_through_constant_series():
    a, b, c = (Lex(G, ZZ)(1, 0) for G in (Hahn(QQ), ZZ, Hahn(QQ, symbol="t")))
    assert not (a == b == c) or a == c


# Groups, against membership.


@over_families
def test_membership_is_that_of_the_model(family, box):
    top = largest(family)
    for (G, holds), x in product(family, box):
        assert (top(x) in G) == holds(x), (G, x)


@over_families
@pytest.mark.parametrize("relation", [operator.le, operator.eq, operator.gt])
def test_groups_compare_as_their_sets_of_points(family, box, relation):
    pairs = product([(G, points(holds, box)) for G, holds in family], repeat=2)
    assert [(G, H) for (G, s), (H, t) in pairs if relation(G, H) != relation(s, t)] == []


FINITELY_GENERATED = {
    "lines": ([LINES[k] for k in (0, 2, 3, 4, 5, 6, 7, 9, 10)], LINE_BOX),
    "planes": ([PLANES[k] for k in (0, 6, 8, 9, 10, 11)], PLANE_BOX),
}


def pairs_with_a_subgroup(family):
    for first, second in product(family, repeat=2):
        if any(isinstance(G, Subgroup | ConvexSubgroup) for G, _ in (first, second)):
            yield first, second


@pytest.mark.parametrize(
    ("family", "box"),
    [(LINES, LINE_BOX), (PLANES[8:12], PLANE_BOX), FINITELY_GENERATED["planes"]],
    ids=["lines", "subgroups of planes", "lattices"],
)
def test_the_intersection_with_a_span_holds_the_points_of_both(family, box):
    for (G, first), (H, second) in product(family, repeat=2):
        if isinstance(G, Subgroup):
            for both in (G & H, H & G):
                expected = points(first, box) & points(second, box)
                assert points(both.__contains__, box) == expected, (G, H)


@pytest.mark.parametrize(("family", "box"), FINITELY_GENERATED.values(), ids=FINITELY_GENERATED)
def test_a_sum_of_groups_holds_the_sums_of_their_points(family, box):
    steps = [Fraction(n, 6) for n in range(-36, 37)]
    wide = steps if box is LINE_BOX else list(product(steps[18:55:3], repeat=2))
    for (G, first), (H, second) in pairs_with_a_subgroup(family):
        total, parts = G + H, list(filter(first, wide))
        for x in box:
            assert (x in total) == any(second(model_sum(x, a, -1)) for a in parts), (G, H, x)


@pytest.mark.parametrize(
    ("i", "j"), [(0, 11), (4, 11), (6, 11), (8, 11), (9, 11), (1, 12), (2, 12)]
)
def test_cosets_are_equal_when_the_difference_lies_in_the_subgroup(i, j):
    (G, holds), (C, is_small) = PLANES[i], PLANES[j]
    Q = G / C
    for x, y in product(filter(holds, PLANE_BOX), repeat=2):
        assert (Q(x) == Q(y)) == is_small(model_sum(x, y, -1))


def test_a_quotient_by_a_subgroup_that_is_not_convex_is_refused():
    with pytest.raises(InputError, match="convex"):
        Quotient(Lex(ZZ, QQ), AXIS)


# Matrices.


@over_families
def test_matrices_over_two_groups_add_as_their_models(family, box):
    top = largest(family)
    last = [(G, list(filter(holds, box))[-1]) for G, holds in family]
    for (G, x), (H, y) in product(last, repeat=2):
        total = Matrix([[G(x)]], group=G) + Matrix([[H(y)]], group=H)
        assert top(total[0, 0]) == top(model_sum(x, y)), (G, H)


@over_families
def test_matrices_over_two_groups_are_equal_when_their_models_are(family, box):
    last = [(G, x) for G, holds in family for x in list(filter(holds, box))[-2:]]
    for (G, x), (H, y) in product(last, repeat=2):
        assert (Matrix([[G(x)]], group=G) == Matrix([[H(y)]], group=H)) == (x == y), (G, H)


def test_matrices_of_series_over_two_groups_multiply():
    G, H = Hahn(ZZ, QQ), Hahn(QQ, ZZ)
    result = Matrix([[G({HALF: 3})]], group=G) @ Matrix([[H({1: HALF})]], group=H)
    assert result[0, 0] == Hahn(QQ, QQ)({3 * HALF: 3 * HALF})


# Groups that do not mix.

STRANGERS = [
    PLANE(1, 2),
    Lex(ZZ, ZZ, ZZ)(1, 2, 3),
    LATTICE((1, 2)),
    Reversed(ZZ)(1),
    Hahn(QQ).gen,
    Hahn(QQ, symbol="t").gen,
    (PLANE / AXIS)((1, 2)),
    CustomGroup(0, operator.add, operator.neg, operator.le)(1),
]


def assert_names_both(operation, x, y, G, H):
    with pytest.raises((TypeError, InputError)) as caught:
        operation(x, y)
    assert repr(G)[:20] in str(caught.value)
    assert repr(H)[:20] in str(caught.value)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.lt, operator.ge])
def test_elements_that_do_not_mix_name_both_groups(operation):
    for a, b in combinations(STRANGERS, 2):
        assert_names_both(operation, a, b, a.group, b.group)
        assert_names_both(operation, b, a, a.group, b.group)


def test_groups_that_do_not_mix_name_both():
    for G, H in combinations([a.group for a in STRANGERS], 2):
        assert_names_both(operator.le, G, H, G, H)


def test_matrices_that_do_not_mix_name_both_groups():
    for a, b in combinations(STRANGERS, 2):
        A, B = (Matrix([[x]], group=x.group) for x in (a, b))
        assert_names_both(operator.add, A, B, a.group, b.group)


def test_elements_that_do_not_mix_are_unequal():
    assert [(a, b) for a, b in combinations(STRANGERS, 2) if a == b] == []


# What version 0.3 answered.


@pytest.mark.parametrize(
    ("G", "divisor"), [(Hahn(ZZ), 2), (Hahn(Subgroup(ZZ, [2])), 2), (Hahn(QQ), RR(2))], ids=repr
)
def test_a_matrix_of_series_that_divides_in_its_group_stays_there(G, divisor):
    assert (Matrix([[G({1: 4})]], group=G) / divisor).group == G


def test_a_span_is_smaller_than_a_product_of_undecided_rank():
    G = Lex(Subgroup(RR, [1, E, pi]), ZZ)
    assert Subgroup(G, [(1, 0)]) < G


def test_a_product_of_undecided_rank_equals_the_span_of_its_generators():
    G = Lex(Subgroup(RR, [1, E, pi]), ZZ)
    assert Subgroup(G, [(1, 0), (E, 0), (pi, 0), (0, 1)]) == G


def test_a_span_of_series_whose_indices_do_not_compare_has_a_basis():
    with pytest.warns(InputWarning, match="convex subgroups"):
        assert len(Subgroup(Hahn(QQ), [1, {"a": 1}]).basis) == 2


def test_convex_subgroups_at_indices_that_do_not_compare_are_unequal():
    assert ConvexSubgroup(Hahn(QQ), 1) != ConvexSubgroup(Hahn(QQ), {"a": 1})


def test_the_sum_of_a_span_and_an_equal_convex_subgroup_keeps_its_generators():
    assert (Subgroup(ZZ, [1]) + ConvexSubgroup(ZZ, 1)).generators == (1,)


def test_a_quotient_of_a_subgroup_lies_in_the_quotient():
    whole = PLANE / AXIS
    evens, triples = (Subgroup(PLANE, [(n, 0), (0, 1)]) / AXIS for n in (2, 3))
    assert evens < whole and not evens <= triples and not whole <= evens
    assert subgroup_index(whole, evens) == 2
    assert evens((6, 1)) == triples((6, 2)) == whole((6, 3))
    assert len({evens((6, 1)), triples((6, 2)), whole((6, 3))}) == 1
    assert evens((2, 0)) + triples((3, 0)) == whole((5, 0))
    assert [n for n in range(5) if whole((n, 9)) in evens] == [0, 2, 4]
    assert evens == Subgroup(whole, [(2, 0)]) and hash(evens) == hash(Subgroup(whole, [(2, 0)]))
