"""Orders with chosen positive vectors against SciPy, and monomial orders against sympy."""

from itertools import product
from operator import mul
from random import Random

import pytest
import sympy
from flint import fmpz_mat
from scipy.optimize import linprog
from sympy.polys import orderings

from ordgroups import InputError, OrderedLattice, levi_order, monomial_order

NAMES = ["lex", "grlex", "grevlex"]


def drawn(seed):
    """Draw n, relations that leave no torsion, and vectors, perhaps with a repeat."""
    rng = Random(seed)
    n = rng.randint(1, 5)
    relations = [
        [0] * k + [1] + [rng.randint(-2, 2) for _ in range(n - k - 1)]
        for k in range(rng.randint(0, n // 2))
    ]
    vectors = [[rng.randint(-3, 3) for _ in range(n)] for _ in range(rng.randint(1, n + 2))]
    return n, relations, vectors + vectors[: seed % 2]


def is_feasible(n, relations, vectors):
    equations = {"A_eq": relations, "b_eq": [0] * len(relations)} if relations else {}
    negated = [[-x for x in v] for v in vectors]
    return linprog([0] * n, negated, [-1] * len(vectors), bounds=(None, None), **equations).success


@pytest.mark.parametrize("seed", range(50))
def test_there_is_an_order_if_a_linear_program_is_feasible_and_else_a_certificate(seed):
    n, relations, vectors = drawn(seed)
    if is_feasible(n, relations, vectors):
        G = levi_order(n, relations, positive=vectors)
        assert all(G(v) > 0 for v in vectors)
        assert all(G(v) == G.zero for v in relations)
        assert len(G.basis) == n - len(relations)
        return
    with pytest.raises(InputError) as caught:
        levi_order(n, relations, positive=vectors)
    multipliers = caught.value.multipliers
    assert [type(m) for m in multipliers] == [int] * len(vectors)
    assert min(multipliers) >= 0 < max(multipliers)
    total = [sum(map(mul, multipliers, column)) for column in zip(*vectors)]
    assert fmpz_mat([*relations, total]).rank() == len(relations)


def test_a_cone_too_thin_for_floats_is_made_positive():
    vectors = [(10**30, -(10**30) - 1), (-(10**30) - 1, 10**30 + 2)]
    G = levi_order(2, positive=vectors)
    assert all(G(v) > 0 for v in vectors)


def test_a_relation_cannot_be_positive():
    with pytest.raises(InputError) as caught:
        levi_order(2, [[1, -1]], positive=[(1, 0), (1, -1)])
    assert [m > 0 for m in caught.value.multipliers] == [False, True]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("n", [1, 2, 4])
def test_monomials_sort_as_in_sympy(name, n):
    box = list(product(range(3), repeat=n))
    assert sorted(box, key=monomial_order(name, n)) == sorted(box, key=getattr(orderings, name))


@pytest.mark.parametrize("name", NAMES)
def test_sympy_finds_the_same_groebner_basis(name):
    x, y, z = sympy.symbols("x y z")
    ideal = [x**2 + y * z, x * z - y**2 + 1]
    ours = sympy.groebner(ideal, x, y, z, order=monomial_order(name, 3))
    assert ours.exprs == sympy.groebner(ideal, x, y, z, order=name).exprs


def test_the_identity_of_dimension_200_is_the_lexicographic_order():
    G = OrderedLattice([[int(i == j) for j in range(200)] for i in range(200)])
    assert G([0] * 198 + [1, -9]) > G([0] * 199 + [9]) > 0


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: monomial_order("revlex", 2), "'lex', 'grlex' or 'grevlex'"),
        (lambda: monomial_order("lex", 0), "n is 0"),
        (lambda: levi_order(2, positive=[(1, 2, 3)]), "Positive vector 0"),
        (lambda: levi_order(2, positive=[(1, 0), (1, "1/2")]), "Positive vector 1"),
    ],
)
def test_a_refusal_names_the_argument(ask, message):
    with pytest.raises(InputError, match=message):
        ask()
