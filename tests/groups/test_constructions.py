"""Lattices, subgroups, rational functions, Levi's theorem and Hahn's embedding."""

from fractions import Fraction
from itertools import combinations, product
from math import gcd

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import CRootOf, E, cos, exp, log, pi, sin, sqrt
from sympy.abc import x

from ordgroups import (
    QQ,
    RR,
    ZZ,
    Hahn,
    InputError,
    Lex,
    OrderedLattice,
    RationalFunctions,
    Reversed,
    Subgroup,
    TorsionError,
    UndecidedError,
    hahn_embedding,
    levi_order,
)
from tests.oracles import BareGroup
from tests.zoo import WRAPPED_INTEGERS, eps

small = st.integers(-6, 6)
ROOT = CRootOf(x**3 - x - 1, 0)


@given(st.integers(-(10**30), 10**30), st.integers(-(10**30), 10**30))
def test_lattice_sign_is_that_of_the_weighted_sum(a, b):
    assert (OrderedLattice([[1, sqrt(2)]])((a, b)) > 0) == (a * abs(a) + 2 * b * abs(b) > 0)


def test_later_row_breaks_a_tie():
    G = OrderedLattice([[1, 1], [0, -1]])
    assert G((1, 0)) > G((0, 1)) > 1000 * G((1, -1)) > 0


def test_lattice_element_is_a_sequence_of_its_coordinates():
    G = OrderedLattice([[1, 1], [0, -1]])
    assert (tuple(G((1, 2))), G((1, 2))[1], len(G.zero)) == ((1, 2), 2, 2)


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 2]],
        [[0]],
        [[sqrt(2), sqrt(8)]],
        [[1, 0, 1], [pi, 1, pi]],
        [[log(2), log(3), log(6)]],
        [[1, ROOT, ROOT**3]],
        [[1, sqrt(2), sympy.cbrt(7 + 5 * sqrt(2))]],
    ],
)
def test_rows_that_leave_a_tie_are_refused(rows):
    with pytest.raises(InputError, match="tie"):
        OrderedLattice(rows)


@pytest.mark.parametrize(
    "row", [[1, pi, pi**2], [1, log(2), log(3), pi], [1, E, exp(sqrt(2))], [1, sin(1)], [1, ROOT]]
)
def test_weights_that_a_theorem_makes_independent_are_accepted(row):
    assert OrderedLattice([row]).dimension == len(row)


def test_open_independence_is_undecided_unless_a_later_row_settles_it():
    with pytest.raises(UndecidedError):
        OrderedLattice([[E, pi]])
    assert OrderedLattice([[E, pi], [1, 0]])((1, -1)) < 0


@pytest.mark.parametrize("rows", [[], [[]], [[1, 0], [1]], [1, 2], [["a"]]])
def test_malformed_rows_are_refused(rows):
    with pytest.raises(InputError):
        OrderedLattice(rows)


@given(st.lists(small, max_size=3), small)
def test_subgroup_of_integers_is_the_multiples_of_the_gcd(generators, n):
    common = gcd(*generators)
    assert (n in Subgroup(ZZ, generators)) == (n % common == 0 if common else n == 0)


@given(*[st.tuples(small, small)] * 3)
def test_membership_in_a_plane_lattice_follows_cramers_rule(u, v, w):
    def det(p, q):
        return p[0] * q[1] - p[1] * q[0]

    if det(u, v):
        expected = det(w, v) % det(u, v) == det(u, w) % det(u, v) == 0
        for G in (Lex(ZZ, ZZ), Reversed(Lex(QQ, RR)), OrderedLattice([[1, pi]])):
            assert (w in Subgroup(G, [u, v])) == expected


@pytest.mark.parametrize(
    ("G", "generators", "inside", "outside"),
    [
        (QQ, ["1/2", "1/3"], "5/6", "1/4"),
        (RR, [1, sqrt(2)], sqrt(3 + 2 * sqrt(2)), sqrt(2) / 2),
        (RR, [1, sqrt(2)], sqrt(8), pi),
        (RR, [log(2), log(3)], log(12), log(5)),
        (RR, [1, ROOT], ROOT**3, ROOT**2),
        (RR, [1, 2 * cos(pi / 7)], 2 * cos(pi / 7) - 3, 2 * cos(2 * pi / 7)),
        (RR, [E], 3 * E, pi),
        (RR, [1, log(1 + sqrt(2))], log(3 + 2 * sqrt(2)), log(1 + sqrt(2)) / 2),
        (Hahn(QQ), [{0: 1, 1: 1}, {1: 2}], {0: 1, 1: 3}, {0: 1}),
        (RationalFunctions(eps), [1, 1 / (1 - eps)], eps / (1 - eps), eps),
        (levi_order(2, [[2, -3]]), [(2, 0)], (0, 3), (1, 0)),
        (Subgroup(ZZ, [2]), [4, 8], 12, 2),
    ],
)
def test_membership_is_decided(G, generators, inside, outside):
    H = Subgroup(G, generators)
    assert inside in H
    assert outside not in H
    assert H(inside) - G(inside) == G.zero


def test_subgroup_says_where_it_cannot_decide():
    with pytest.raises(UndecidedError):
        Subgroup(RR, [1, E])(pi)
    with pytest.raises(InputError, match="cannot be decided"):
        Subgroup(Lex(ZZ, WRAPPED_INTEGERS), [(1, 1)])


@given(*[st.lists(small, min_size=3, max_size=3)] * 2)
def test_rational_function_has_its_sign_at_a_tiny_number(top, bottom):
    p, q = (sum(c * eps**k for k, c in enumerate(cs)) for cs in (top, bottom))
    if q != 0:
        a, tiny = RationalFunctions(eps)(p / q), sympy.Rational(1, 10**6)
        assert (a > 0) == bool((p / q).subs(eps, tiny) > 0)
        assert sympy.cancel(sympy.sympify(a) - p / q) == 0


def test_rational_functions_form_a_field():
    G = RationalFunctions(eps)
    a = G(1 + eps)
    assert a * G(1 - eps) == G(1 - eps**2)
    assert 1 / a == a**-1 == G(1) / a == G(1 / (1 + eps))
    assert a * Fraction(1, 2) == a / 2 == G(0.5 + eps / 2)
    assert G(1 / eps) > G(10**100)
    assert a**0 == G(1)


def test_what_is_no_rational_function_of_modest_degree_is_no_member():
    G = RationalFunctions(eps)
    for bad in (sqrt(eps), pi, x, eps ** (10**9), 1 / ((eps + 1) ** 2 - eps**2 - 2 * eps - 1)):
        assert bad not in G


@given(st.lists(st.lists(small, min_size=3, max_size=3), max_size=3))
def test_levi_orders_the_quotient_or_shows_its_torsion(relations):
    R = sympy.Matrix(len(relations), 3, [c for row in relations for c in row])
    rank = R.rank()
    picks = product(combinations(range(R.rows), rank), combinations(range(3), rank))
    torsion = gcd(*(int(R.extract(list(i), list(j)).det()) for i, j in picks))
    if torsion > 1:
        with pytest.raises(TorsionError) as caught:
            levi_order(3, relations)
        element, order = caught.value.element, caught.value.order
        span = Subgroup(Lex(ZZ, ZZ, ZZ), relations)
        multiples = [tuple(k * c for c in element) in span for k in range(1, order + 1)]
        assert multiples == [False] * (order - 1) + [True]
        assert torsion % order == 0
        return
    G = levi_order(3, relations)
    for v in product(range(-1, 2), repeat=3):
        assert (G(v) == 0) == (R.col_join(sympy.Matrix([v])).rank() == rank)
        assert [G(v) < 0, G(v) == 0, G(v) > 0].count(True) == 1
    assert all(G(row) == 0 and hash(G(row)) == 0 for row in relations)


def test_levi_names_a_bad_relation():
    with pytest.raises(InputError, match="Relation 1"):
        levi_order(2, [[1, 0], [1]])
    with pytest.raises(InputError, match="n is -1"):
        levi_order(-1, [])


@pytest.mark.parametrize(
    "G", [BareGroup(), WRAPPED_INTEGERS, RationalFunctions(eps), Hahn(RationalFunctions(eps))]
)
def test_embedding_refuses_what_it_cannot_see_into(G):
    with pytest.raises(InputError):
        hahn_embedding(G)
