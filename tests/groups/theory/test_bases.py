"""Bases, coordinates, indices and saturations, judged by FLINT's Hermite and Smith forms."""

from fractions import Fraction
from math import inf, lcm, prod
from random import Random

import pytest
from flint import fmpz_mat
from sympy import E, pi, sqrt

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
    archimedean_class,
    convex_subgroups,
    saturation,
    subgroup_index,
)

PLANE = Lex(ZZ, ZZ)
SERIES = Hahn(ZZ, index=ZZ)
FIELD = RationalFunctions("e")
e = FIELD.gen

# Copies of Z^3, each as a parent and three independent elements of it.
COPIES = [
    (Lex(ZZ, ZZ, ZZ), [(1, 0, 0), (0, 1, 0), (0, 0, 1)]),
    (Lex(QQ, Reversed(Lex(ZZ, QQ))), [("1/2", (1, 0)), ("1/3", (0, "1/5")), (0, (2, 1))]),
    (RR, [1, sqrt(2), sqrt(3) / 2]),
    (Lex(RR, ZZ), [(1, 1), (sqrt(2), 0), (1 + sqrt(2), 3)]),
    (OrderedLattice([[1, sqrt(2), 1 + sqrt(2)], [1, 0, 0]]), [(1, 0, 0), (0, 1, 0), (0, 0, 1)]),
    (OrderedLattice([[2, 3, 5], [0, -1, pi]]), [(1, 0, 0), (0, 1, 0), (0, 0, 1)]),
    (Hahn(QQ, index=QQ), [{0: 1, 1: 1}, {0: "1/2", 2: 1}, {"1/2": -3}]),
    (FIELD, [1 / (1 - e), 1 + e, 1 / (2 + e)]),
]
SEEDS = range(2 * len(COPIES))


def combine(G, multipliers, elements):
    return sum((int(n) * a for n, a in zip(multipliers, elements, strict=True)), G.zero)


def drawn(seed):
    """Draw integer rows, and give a copy of Z^3 with the subgroup that they generate in it."""
    rng = Random(seed)
    parent, units = COPIES[seed % len(COPIES)]
    G = Subgroup(parent, units)
    rows = [[rng.randint(-4, 4) for _ in range(3)] for _ in range(rng.randint(1, 4))]
    return G, Subgroup(parent, [combine(G, row, G.generators) for row in rows]), rows


def hermite(rows):
    return [list(map(int, row)) for row in fmpz_mat(rows).hnf().tolist() if any(row)]


def smith(rows):
    return [int(x) for x in fmpz_mat(rows).snf().entries() if x]


@pytest.mark.parametrize("seed", range(16))
def test_a_basis_spans_what_the_hermite_form_does(seed):
    rng = Random(seed)
    n, density = rng.choice([2, 5, 22]), rng.choice([0.15, 1])
    rows = [
        [rng.randint(-9, 9) * (rng.random() < density) for _ in range(n)]
        for _ in range(n + seed % 3 - 1)
    ]
    basis = [list(a) for a in Subgroup(Lex(*[ZZ] * n), rows).basis]
    assert (len(basis), hermite(basis)) == (len(hermite(rows)), hermite(rows))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_basis_is_positive_and_as_long_as_the_rank(seed):
    _, A, rows = drawn(seed)
    assert [a > A.zero for a in A.basis] == [True] * fmpz_mat(rows).rank()


@pytest.mark.parametrize("seed", SEEDS)
def test_each_convex_subgroup_is_generated_by_a_tail_of_the_basis(seed):
    _, A, _ = drawn(seed)
    classes = [archimedean_class(a) for a in A.basis]
    assert classes == sorted(classes, reverse=True)
    for C in convex_subgroups(A):
        assert Subgroup(A, [a for a in A.basis if a in C]) == C


@pytest.mark.parametrize("seed", SEEDS)
def test_coordinates_rebuild_the_element(seed):
    _, A, _ = drawn(seed)
    for a in A.generators:
        assert {type(n) for n in A.coordinates(a)} <= {int}
        assert combine(A, A.coordinates(a), A.basis) == a


@pytest.mark.parametrize("seed", SEEDS)
def test_a_member_is_what_leaves_the_hermite_form_alone(seed):
    G, A, rows = drawn(seed)
    for row in [*hermite(rows), [0, 0, 1], [1, -1, 2], [0, 6, 12]]:
        assert (combine(G, row, G.generators) in A) == (hermite([*rows, row]) == hermite(rows))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_index_is_the_product_of_the_smith_form(seed):
    G, A, rows = drawn(seed)
    assert subgroup_index(G, A) == (prod(smith(rows)) if len(smith(rows)) == 3 else inf)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_saturation_exceeds_a_subgroup_by_the_torsion_of_the_quotient(seed):
    G, A, rows = drawn(seed)
    S = saturation(G, A)
    assert S <= G
    assert subgroup_index(S, A) == prod(smith(rows))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_multiples_by_n_have_index_n_to_the_rank(seed):
    _, A, rows = drawn(seed)
    assert subgroup_index(A, -3 * A) == 3 ** fmpz_mat(rows).rank()


@pytest.mark.parametrize(
    ("G", "A", "index"),
    [
        pytest.param(Subgroup(QQ, ["3/8"]), 3 * ZZ, 8, id="eighths"),
        pytest.param(Subgroup(QQ, [1, "1/2"]), ZZ, 2, id="Q_2(i) over Q_2"),
        pytest.param(Subgroup(QQ, [1, "1/6"]), ZZ, 6, id="Q_7(zeta_7) over Q_7"),
        pytest.param(Subgroup(QQ, ["1/2", "1/3"]), Subgroup(QQ, ["1/2"]), 3, id="tame compositum"),
        pytest.param(
            Subgroup(Lex(QQ, QQ), [(1, 0), (0, 1), ("1/2", "1/2")]), PLANE, 2, id="root of xy"
        ),
        pytest.param(Subgroup(RR, [1, sqrt(2) / 3]), Subgroup(RR, [1, sqrt(2)]), 3, id="Abhyankar"),
        pytest.param(QQ, ZZ, inf, id="algebraic closure"),
        pytest.param(RR, QQ, inf, id="reals"),
        pytest.param(Lex(ZZ, QQ), Lex(2 * ZZ, QQ), 2, id="divisible factor"),
        pytest.param(Lex(ZZ, SERIES), Lex(2 * ZZ, SERIES), 2, id="endless factor"),
        pytest.param(SERIES, Hahn(2 * ZZ, index=ZZ), inf, id="even series"),
    ],
)
def test_textbook_indices(G, A, index):
    assert subgroup_index(G, A) == index


def test_series_with_a_single_index_have_the_index_of_their_coefficients():
    G, A = (Hahn(Lex(top, SERIES), index=Subgroup(ZZ, [])) for top in (ZZ, 2 * ZZ))
    assert subgroup_index(G, A) == 2


def test_a_group_of_unknown_rank_has_index_one_in_itself():
    G = Subgroup(RR, [E, pi])
    assert subgroup_index(G, G) == 1


def test_a_rational_multiple_scales_the_generators():
    assert Fraction(1, 2) * Subgroup(QQ, ["1/2"]) == Subgroup(QQ, ["1/4"])


def test_unit_fractions_generate_the_multiples_of_one_over_their_lcm():
    G = Subgroup(QQ, [Fraction(1, i) for i in range(1, 1000)])
    assert G.basis == (Fraction(1, lcm(*range(1, 1000))),)


def test_a_thousand_sparse_generators_telescope():
    H = Hahn(ZZ)
    A = Subgroup(H, [{j: 1, j + 1: 1} for j in range(1000)])
    assert [H({0: 1, 1000: sign}) in A for sign in (-1, 1)] == [True, False]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: QQ.basis, "not finitely generated"),
        (lambda: SERIES.coordinates(1), "not finitely generated"),
        (lambda: saturation(QQ, ZZ), "not finitely generated"),
        (lambda: (2 * ZZ).coordinates(3), "is not in"),
        (lambda: subgroup_index(2 * ZZ, 3 * ZZ), "no subgroup"),
        (lambda: saturation(PLANE, ZZ), "do not mix"),
        (lambda: Fraction(1, 2) * ZZ, "not 2 times"),
        (lambda: sqrt(2) * ZZ, "rational"),
    ],
)
def test_a_refusal_says_why(ask, message):
    with pytest.raises(InputError, match=message):
        ask()
