"""Classes, convex subgroups and quotients. A huge multiple judges "infinitely larger"."""

import math
import pickle
from datetime import timedelta
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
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
    RationalFunctions,
    Reversed,
    Subgroup,
    UndecidedError,
    archimedean_class,
    archimedean_rank,
    circuit_decomposition,
    hahn_embedding,
    levi_order,
    verify_circuits,
)
from ordgroups.testing import check_laws, check_theorems, elements, groups, sum_symmetric_matrices
from tests.zoo import WRAPPED_INTEGERS, eps

HUGE = 2**700
PLANE, SPACE = Lex(ZZ, ZZ), Lex(ZZ, QQ, ZZ)
FIELD, SERIES = RationalFunctions(eps), Hahn(QQ, index=ZZ)
LATTICE = OrderedLattice([[1, 1, 0], [0, 1, pi]])


def is_within(x, a):
    return abs(x) <= abs(a) or abs(x) <= HUGE * abs(a)


def drawn(count):
    return groups().flatmap(lambda G: st.tuples(st.just(G), *[elements(G)] * count))


def modulo(G, a):
    return Quotient(G, ConvexSubgroup(G, a))


def between(G, high, low):
    return modulo(ConvexSubgroup(G, high), low)


@given(drawn(2))
def test_class_is_greater_exactly_when_no_multiple_reaches_it(case):
    _, a, b = case
    A, B = archimedean_class(a), archimedean_class(b)
    assert (A <= B, A >= B) == (is_within(a, b), is_within(b, a))
    assert archimedean_class(a + b) <= max(A, B)
    assert len({A, archimedean_class(-3 * a), pickle.loads(pickle.dumps(A))}) == 1
    assert archimedean_class(0) <= A


@given(drawn(3))
def test_projection_is_a_monotone_homomorphism_with_kernel_h(case):
    G, a, x, y = case
    H = ConvexSubgroup(G, a)
    Q = Quotient(G, H)
    assert (x in H) == is_within(x, a) == (Q(x) == Q.zero)
    assert Q(x + y) == Q(x) + Q(y)
    assert Q(-x) == -Q(x)
    assert (Q(x) < Q(y)) == (x < y and not is_within(y - x, a))
    assert Q(x + a) == Q(x)
    assert hash(Q(x + a)) == hash(Q(x))
    assert Q(x).value in G
    assert is_within(Q(x).value - x, a)
    assert pickle.loads(pickle.dumps((Q, H, Q(x)))) == (Q, H, Q(x))
    assert archimedean_rank(H) + archimedean_rank(Q) == archimedean_rank(G)


@given(drawn(3), st.integers(-6, 6).filter(bool))
def test_a_multiple_divides_back_and_a_part_adds_up(case, n):
    G, a, x, y = case
    Q = modulo(G, a)
    assert Lex(G)((n * x,)) / n == Lex(G)((x,))
    assert Q(n * x + a) / n == Q(x)
    for value in (Lex(G)((y,)), Q(y)):
        try:
            part = value / n
        except InputError as error:
            assert "times any element" in str(error)
        else:
            assert sum([part if n > 0 else -part] * abs(n)) == value
            assert part in value.group
    assert (Q(n * x + a) / n).value in G


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize(
    "G",
    [
        levi_order(2, [[2, -3]]),
        modulo(OrderedLattice([[2, 3], [1, 0]]), (3, -2)),
        Lex(Subgroup(QQ, ["2/3"]), ZZ),
    ],
)
def test_division_is_refused_only_where_a_search_finds_no_part(G, n):
    def box(reach):
        return [G(v) for v in product(range(-reach, reach + 1), repeat=2) if v in G]

    multiples = {n * x for x in box(9)} | {n * G(("2/3", 0)) if isinstance(G, Lex) else G.zero}
    for a in box(1):
        if a in multiples:
            assert n * (a / n) == a
        else:
            with pytest.raises(InputError, match="times any element"):
                a / n


@pytest.mark.parametrize(
    ("G", "rank"),
    [
        (ZZ, 1),
        (Subgroup(RR, [1, E, pi]), 1),
        (Subgroup(QQ, []), 0),
        (Lex(SPACE, Reversed(PLANE)), 5),
        (Subgroup(SPACE, [(1, 1, 1), (2, 2, 5)]), 2),
        (Subgroup(Lex(RR, ZZ), [(1, 0), (sqrt(2), 1)]), 1),
        (Subgroup(Lex(RR, ZZ), [(log(2), 0), (log(4), 1)]), 2),
        (Subgroup(FIELD, [1 / (1 - eps), 1, eps]), 3),
        (OrderedLattice([[1, sqrt(2)], [1, 0], [0, 1]]), 1),
        (OrderedLattice([[1, 1], [2, 2], [0, 0], [0, 1]]), 2),
        (LATTICE, 2),
        (levi_order(3, [[2, -3, 0]]), 2),
        (levi_order(0, []), 0),
        (FIELD, math.inf),
        (Hahn(ZZ), math.inf),
        (Hahn(Subgroup(ZZ, [])), 0),
        (Hahn(PLANE, index=Subgroup(ZZ, [0])), 2),
        (ConvexSubgroup(Lex(SERIES, ZZ), ({}, 1)), 1),
        (modulo(Lex(ZZ, SERIES), (0, {0: 1})), math.inf),
        (between(FIELD, 1 / eps, eps**3), 4),
        (between(SERIES, {2: 1}, {7: 1}), 5),
        (between(Hahn(QQ, index=QQ), {2: 1}, {7: 1}), math.inf),
        (between(Hahn(PLANE, index=PLANE), {(0, 0): (0, 1)}, {(0, 3): (1, 0)}), 5),
        (between(Hahn(ZZ, index=PLANE), {(0, 0): 1}, {(1, 0): 1}), math.inf),
        (between(Hahn(ZZ, index=Subgroup(QQ, ["1/2", "1/3"])), {0: 1}, {1: 1}), 6),
        (between(Hahn(ZZ, index=Subgroup(RR, [1, sqrt(2)])), {0: 1}, {1: 1}), math.inf),
    ],
    ids=str,
)
def test_rank(G, rank):
    assert archimedean_rank(G) == rank


def test_rank_that_hangs_on_an_open_problem_is_not_guessed():
    with pytest.raises(UndecidedError, match="independence"):
        archimedean_rank(Subgroup(Lex(RR, ZZ), [(E, 0), (pi, 1)]))


def test_classes_compare_where_their_elements_mix():
    assert archimedean_class(3) == archimedean_class(RR(pi)) == archimedean_class(FIELD(1 + eps))
    assert archimedean_class(FIELD(eps)) < archimedean_class(0.5)
    assert archimedean_class((0, 1)) == archimedean_class(Lex(QQ, QQ)((0, "1/2")))
    with pytest.raises(TypeError, match="one group"):
        _ = archimedean_class(PLANE((1, 0))) < archimedean_class(SERIES({0: 1}))


@pytest.mark.parametrize(
    ("G", "generators", "is_convex"),
    [
        (PLANE, [(0, 1)], True),
        (PLANE, [(0, 2), (0, 3)], True),
        (PLANE, [(1, 5), (2, 9)], True),
        (PLANE, [], True),
        (LATTICE, [(1, -1, 0), (0, 0, 1)], True),
        (PLANE, [(0, 2)], False),
        (PLANE, [(1, 0)], False),
        (PLANE, [(2, 0), (0, 1)], False),
        (LATTICE, [(0, 0, 1)], False),
        (QQ, [1, "1/2", "1/3"], False),
        (SERIES, [{0: 1}], False),
    ],
)
def test_subgroup_serves_if_it_is_convex(G, generators, is_convex):
    H = Subgroup(G, generators)
    if is_convex:
        assert Quotient(G, H) == modulo(G, max(map(abs, H.generators), default=0))
    else:
        with pytest.raises(InputError, match="not convex"):
            Quotient(G, H)


@pytest.mark.parametrize(
    ("use", "words"),
    [
        (lambda: Quotient(QQ, ZZ), "not convex"),
        (lambda: Quotient(RR, QQ), "not convex"),
        (lambda: Quotient(ZZ, QQ), "no subgroup"),
        (lambda: Quotient(PLANE, ConvexSubgroup(SPACE, (0, 0, 1))), "no subgroup"),
        (lambda: Quotient(ConvexSubgroup(PLANE, (0, 1)), PLANE), "no subgroup"),
        (lambda: Quotient(PLANE, (0, 1)), "ConvexSubgroup"),
        (lambda: ConvexSubgroup(PLANE, SERIES({0: 1})), "The element a"),
        (lambda: ConvexSubgroup(PLANE, (0, 1))((1, 0)), "every multiple"),
        (lambda: modulo(SPACE, (0, 0, 1))(modulo(SPACE, (0, 1, 0))((1, 1, 1))), "lost"),
        (lambda: archimedean_class(WRAPPED_INTEGERS(1)), "lacks"),
        (lambda: archimedean_class(timedelta(1)), "lacks"),
        (lambda: archimedean_rank(Lex(ZZ, WRAPPED_INTEGERS)), "lacks"),
        (lambda: WRAPPED_INTEGERS(4) / 2, "lacks a division"),
        (lambda: PLANE((1, 2)) / 0, "zero"),
        (lambda: PLANE((1, 2)) / 0.5, "whole"),
    ],
)
def test_refusal_names_the_cause(use, words):
    with pytest.raises(InputError, match=words):
        use()


each_quotient = pytest.mark.parametrize(
    "G", [modulo(SPACE, (0, 0, 1)), modulo(LATTICE, (0, 0, 1)), between(FIELD, 1, eps**2)], ids=str
)


@each_quotient
def test_quotient_passes_the_checks_of_laws_and_theorems(G):
    check_laws(G, max_examples=6)
    check_theorems(G, max_examples=5)


@each_quotient
def test_quotient_embeds_and_has_subgroups(G):
    embed = hahn_embedding(G)

    @settings(max_examples=15)
    @given(elements(G), elements(G))
    def embeds(a, b):
        assert embed(a + b) == embed(a) + embed(b)
        assert (embed(a) < embed(b)) == (a < b)
        assert 2 * a - b in Subgroup(G, [a, b])

    embeds()


@given(sum_symmetric_matrices(SPACE))
def test_a_decomposition_projects_to_one_of_the_projected_matrix(T):
    Q = modulo(SPACE, (0, 0, 1))
    terms = [(Q(w), cycle) for w, cycle in circuit_decomposition(T) if Q(w)]
    assert verify_circuits(Matrix(T, Q), terms)
