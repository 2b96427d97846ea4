"""Powers of a matrix, against sympy and closed forms."""

import random
from fractions import Fraction

import gmpy2
import pytest
import sympy

from ordgroups import QQ, RR, ZZ, Hahn, InputError, Lex, Matrix, RationalFunctions


def test_powers_agree_with_sympy():
    rng = random.Random(0)
    for _ in range(80):
        size, n = rng.randint(1, 6), rng.randint(-3, 5)
        rows = [[rng.choice([0, 0, 0, 1, -2, 3]) for _ in range(size)] for _ in range(size)]
        if n < 0 and sympy.Matrix(rows).det() == 0:
            with pytest.raises(InputError, match="singular"):
                Matrix(rows) ** n
        else:
            assert (Matrix(rows) ** n).to_sympy() == sympy.Matrix(rows) ** n


@pytest.mark.parametrize(("n", "group"), [(0, ZZ), (2, ZZ), (-1, QQ)])
def test_only_a_negative_power_leaves_the_integers(n, group):
    P = Matrix([[1, 1], [0, 1]]) ** n
    assert P.group is group
    assert type(P[0, 0]) is type(group.zero)


def test_long_entries_are_exact():
    assert (Matrix([[1, 1], [1, 0]]) ** 10**5)[0, 1] == gmpy2.fib(10**5)


@pytest.mark.parametrize("n", [10**100, -(10**100)], ids=["positive", "negative"])
def test_huge_power_with_short_entries_is_found(n):
    assert (Matrix([[1, 2**2000], [0, 1]]) ** n).tolist() == [[1, n * 2**2000], [0, 1]]


@pytest.mark.parametrize("x", [2, Fraction(1, 2), RR(2) ** 0.5, Hahn(QQ)({0: 1, 1: 2})], ids=repr)
def test_huge_power_with_endless_entries_is_refused(x):
    with pytest.raises(InputError, match="limit"):
        Matrix([[x]]) ** 10**100


def test_powers_go_by_label():
    T = Matrix({("a", "b"): 2, ("b", "c"): 3, ("c", "a"): 5})
    assert (T**2).entries == {("a", "c"): 6, ("b", "a"): 15, ("c", "b"): 10}
    assert (T**-1)["b", "a"] == Fraction(1, 2)


def test_identity_covers_a_node_that_is_on_one_axis_only():
    T = Matrix({("a", "b"): 2, ("b", "c"): 3})
    assert (T**0).entries == {(x, x): 1 for x in "abc"}


def test_rational_functions_invert():
    G = RationalFunctions(sympy.Symbol("e"))
    e = G(G.symbol)
    assert (Matrix([[1 - e, e], [e, 1 - e]]) ** -1)[0, 1] == -e / (1 - 2 * e)


def test_irrationals_invert():
    rows = [[1, sympy.sqrt(2)], [sympy.pi, 3]]
    assert Matrix(rows) ** -1 == Matrix(sympy.Matrix(rows).inv())


def test_series_invert_if_the_determinant_is_one_term():
    H = Hahn(QQ)
    one, e = H({0: 1}), H({1: 1})
    assert Matrix([[one + e, e], [one, one]]) ** -1 == Matrix([[one, -e], [-one, one + e]])


@pytest.mark.parametrize(
    ("data", "n", "says"),
    [
        ([[1, 2]], 2, "square"),
        ([[(1, 2)]], 2, "do not multiply"),
        ([[1]], 0.5, "whole number"),
        ({("ann", "job"): 1}, 2, "by label"),
        (
            [[Hahn(QQ, Lex(ZZ, ZZ))({(0, 0): 1, (0, 1): 1})]],
            -1,
            "RationalFunctions",
        ),
    ],
)
def test_power_that_does_not_exist_is_refused(data, n, says):
    with pytest.raises(InputError, match=says):
        Matrix(data) ** n
