"""Every function that `RR` reads, against mpmath, and real numbers that sympy writes with `I`."""

import random
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
import sympy
from sympy import I, Product, Sum, pi, sqrt
from sympy.abc import k, n, x

from ordgroups import RR, InputError
from tests._reals.oracle import exact, mp, number, real_value

R = sympy.Rational
SAME_NAME = """exp log sin cos tan cot sec csc asin acos atan acot asec acsc sinh cosh tanh coth
sech csch asinh acosh atanh acoth asech acsch erf erfc erfi erfinv gamma factorial digamma zeta
sinc sign floor frac Si Shi Ci Chi Ei li LambertW"""
ORACLES = {
    **{name: getattr(mp, name.lower()) for name in SAME_NAME.split()},
    "Abs": abs,
    "ceiling": mp.ceil,
    "erfcinv": lambda a: mp.erfinv(1 - a),
    "catalan": lambda a: mp.binomial(2 * a, a) / (a + 1),
    "loggamma": mp.loggamma,
    "elliptic_k": mp.ellipk,
}
WITH_ORDER = {
    "besselj": (mp.besselj, [0, 1, -3, R(1, 3), R(-5, 2)]),
    "besseli": (lambda v, a: mp.besseli(abs(v), a), [0, -1, R(7, 3)]),  # Even in a whole order.
    "lowergamma": (lambda s, a: mp.gammainc(s, 0, a) if a > 0 else mp.nan, [R(1, 3), 4]),
    "uppergamma": (lambda s, a: mp.gammainc(s, a) if a > 0 else mp.nan, [R(5, 3)]),
    "expint": (mp.expint, [1]),
    "polygamma": (lambda _, a: mp.digamma(a), [0]),
    "beta": (mp.beta, [R(2, 7)]),
    "binomial": (mp.binomial, [R(9, 2)]),
    "Mod": (lambda b, a: b - a * mp.floor(b / a), [R(22, 3)]),
}


def arguments(seed):
    rng = random.Random(seed)
    for size in (R(1, 10**30), R(1, 3), R(1, 2), 2, 5, 40):
        for side in (1, -1):
            q = side * size * R(rng.randint(1, 999), 1000)
            yield q * sqrt(2), number(q) * mp.sqrt(2)


def assert_agrees(expression, right):
    middle = exact(right)
    slack = (abs(middle) or 1) / Fraction(10**70)
    assert middle - slack < RR(expression) < middle + slack, expression
    assert middle - slack < RR(sympy.sympify(RR(expression))) < middle + slack, expression


@pytest.mark.parametrize("name", ORACLES)
def test_function_lies_where_mpmath_puts_it(name):
    compared = 0
    for argument, a in arguments(name):
        expression = getattr(sympy, name)(argument, evaluate=False)
        if (right := real_value(ORACLES[name], a)) is not None:
            compared += assert_agrees(expression, right) is None
        else:
            with pytest.raises(InputError):
                RR(expression)
    assert compared


@pytest.mark.parametrize("name", WITH_ORDER)
def test_function_of_two_arguments_lies_where_mpmath_puts_it(name):
    function, orders = WITH_ORDER[name]
    pairs = [
        (getattr(sympy, name)(v, b, evaluate=False), real_value(function, number(v), a))
        for v in orders
        for b, a in arguments(name)
    ]
    assert len([assert_agrees(*pair) for pair in pairs if pair[1] is not None]) > 3


def test_constants_lie_where_mpmath_puts_them():
    assert_agrees(sympy.EulerGamma, +mp.euler)
    assert_agrees(sympy.Catalan, +mp.catalan)
    assert_agrees(sympy.zeta(3), mp.zeta(3))


def test_lower_branch_of_lambert_w_lies_where_mpmath_puts_it():
    for y in (R(-1, 10**9), R(-1, 5), R(-367879441, 10**9)):
        assert_agrees(sympy.LambertW(y, -1), mp.lambertw(number(y), -1).real)


def test_tribonacci_constant_solves_its_cubic():
    t = RR(sympy.TribonacciConstant)
    assert t**3 == t**2 + t + 1


@pytest.mark.parametrize("q", [R(1, 3), R(-7, 2) + R(1, 9)])
def test_gamma_at_high_precision(q):
    with gmpy2.context(precision=4500):  # MPFR judges here, because mpmath would take seconds.
        middle = exact(gmpy2.gamma(gmpy2.mpq(q.p, q.q) + gmpy2.const_pi()))
    slack = Fraction(1, 2**4400)
    with RR.budget(16 * 4600):
        assert middle - slack < RR(sympy.gamma(q + pi)) < middle + slack


@pytest.mark.parametrize(
    ("expression", "right"),
    [
        (sympy.loggamma(10**9 + R(1, 3)), lambda: mp.loggamma(10**9 + number(R(1, 3)))),
        (sympy.loggamma(10**40 * pi), lambda: mp.loggamma(10**40 * mp.pi)),
        (sympy.besselj(0, 5000), lambda: mp.besselj(0, 5000)),
        (sympy.besselj(900, 1000 * pi), lambda: mp.besselj(900, 1000 * mp.pi)),
        (sympy.besselj(900, pi), lambda: mp.besselj(900, mp.pi)),
        (sympy.Si(10**9 * pi), lambda: mp.si(10**9 * mp.pi)),
        (sympy.Ei(-5000), lambda: mp.ei(-5000)),
    ],
    ids=lambda value: "" if callable(value) else str(value),
)
def test_large_argument_or_order(expression, right):
    assert_agrees(expression, right())


@pytest.mark.parametrize(("branch", "side"), [(0, 1), (-1, -1)])
def test_lambert_w_leaves_its_branch_point_as_a_square_root(branch, side):
    w = RR(sympy.LambertW(-sympy.exp(-1) + R(1, 10**200), branch, evaluate=False))
    assert float((1 + w) * 10**100) == pytest.approx(side * float(mp.sqrt(2 * mp.e)))


def test_beta_at_halves_is_half_pi():
    assert RR(sympy.beta(R(1, 2), R(3, 2))) == pi / 2


@pytest.mark.parametrize(
    ("function", "a", "b"),
    [
        (sympy.binomial, R(1, 2), R(3, 2)),
        (sympy.binomial, pi, pi + 2),
        (sympy.binomial, 5, 3000),
        (sympy.beta, R(1, 3), R(-4, 3)),
    ],
)
def test_pole_in_the_denominator_gives_zero(function, a, b):
    assert RR(function(a, b, evaluate=False)) == 0


def test_binomial_of_a_negative_integer_where_poles_cancel():
    assert RR(sympy.binomial(-2, 3001, evaluate=False)) == -3002


def test_binomial_with_a_pole_in_its_numerator_alone_is_refused():
    with pytest.raises(InputError, match="pole"):
        RR(sympy.binomial(-2, R(1, 2), evaluate=False))


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 2, 3], [2, 5, 7], [3, 7, -4]],
        [[2, 1, 0], [1, 3, 1], [0, 1, 5]],
        [[1, 2, 3, 1], [2, 5, 7, 0], [3, 7, -4, 2], [1, 0, 2, 3]],
    ],
)
def test_eigenvalues_of_a_symmetric_matrix(rows):
    values = sorted(map(RR, sympy.Matrix(rows).eigenvals()))
    assert list(map(float, values)) == pytest.approx(np.linalg.eigvalsh(rows), abs=1e-12)
    assert sum(values) == np.trace(rows)


def test_roots_of_a_cubic_are_real_or_refused():
    roots = sorted(map(RR, sympy.solve(x**3 - 4 * x + 1)))
    assert roots == [sympy.CRootOf(x**3 - 4 * x + 1, j) for j in range(3)]
    assert [root in RR for root in sympy.solve(x**3 - x - 1)].count(True) == 1


@pytest.mark.parametrize(
    "text",
    [
        "I**I",
        "Abs(3 + 4*I)",
        "re((1 + 2*I)**(-2/3))",
        "im(log(-2 - I))",
        "arg(I - 3)",
        "(1 + I)**4",
        "cos(I/2)",
        "I*sin(2*I)",
        "im((-8)**(1/3))",
        "exp(I) + exp(-I)",
        "(2 + I)*conjugate(2 + I)",
        "im(sqrt(-3 - I))",
    ],
)
def test_real_value_of_a_complex_expression(text):
    with sympy.evaluate(False):
        expression = sympy.parse_expr(text)
    assert float(RR(expression)) == pytest.approx(complex(sympy.parse_expr(text)).real, rel=1e-13)


def test_finite_sums_and_products():
    assert RR(Sum(1 / n**2, (n, 1, 300))) == sum(Fraction(1, j * j) for j in range(1, 301))
    for finite in (
        Product(1 + 1 / n, (n, 1, 99)),
        Sum(k * n, (k, 1, n), (n, 1, 3)),
        Sum(n, (n, 5, 2)),
        Product(n, (n, 5, 2)),
        Sum(n, (n, 1, 0)),
    ):
        assert RR(finite) == finite.doit()


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        (Sum(k, (k, 1, 10**9)), "limit of 20,000"),
        (Sum(k, (k, 1, 200), (n, 1, 200)), "limit of 20,000"),
        (Sum(1 / k**2, (k, 1, sympy.oo)), "infinitely many"),
        (sympy.zeta(3, R(1, 3)), r"zeta\(3, 1/3\)"),
        (sympy.LambertW(-1), "LambertW"),
        (sympy.gamma(I), "gamma"),
        (1 + I / 10**400, "not a real number"),
    ],
)
def test_refusal_is_by_name(expression, cause):
    with pytest.raises(InputError, match=cause):
        RR(expression)
