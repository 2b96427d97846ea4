"""Signs of real numbers: identities are proved, and their near misses are told apart."""

import json
import math
import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from sympy import CRootOf, E, Rational, cos, exp, gamma, log, pi, sin, sqrt
from sympy.abc import x

from ordgroups import QQ, RR, InputError, UndecidedError
from tests._reals.oracle import exact, mp, number, real_value

LABELLED = json.loads((Path(__file__).parent / "real_signs.json").read_text("utf-8"))
TINY = Rational(1, 10**300)

# Each is a known identity, moved to one side.
ZEROS = """
cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2
cbrt(20 + 14*sqrt(2)) + cbrt(20 - 14*sqrt(2)) - 4
cbrt(cbrt(2) - 1) - cbrt(1/9) + cbrt(2/9) - cbrt(4/9)
((3 + 2*5**(1/4))/(3 - 2*5**(1/4)))**(1/4) - (5**(1/4) + 1)/(5**(1/4) - 1)
sqrt(10 + 2*sqrt(6) + 2*sqrt(10) + 2*sqrt(15)) - sqrt(2) - sqrt(3) - sqrt(5)
sqrt(1000003*1000033) - sqrt(1000003)*sqrt(1000033)
CRootOf(x**5 - x - 1, 0)**5 - CRootOf(x**5 - x - 1, 0) - 1
CRootOf(x**3 - 3*x + 1, 0) + CRootOf(x**3 - 3*x + 1, 1) + CRootOf(x**3 - 3*x + 1, 2)
CRootOf(x**3 - 3*x + 1, 2) - 2*cos(2*pi/9)
CRootOf(x**2 - x - 1, 1, radicals=False) - GoldenRatio
4*cos(acos(1/3)/3)**3 - 3*cos(acos(1/3)/3) - 1/3
log(1000003*1000033) - log(1000003) - log(1000033)
log(1 + sqrt(2)) + log(sqrt(2) - 1)
log(3 + 2*sqrt(2))/log(1 + sqrt(2)) - 2
log(E + E*sqrt(2)) - 1 - log(1 + sqrt(2))
log(pi**2 - 1) - log(pi - 1) - log(pi + 1)
2**log(3) - 3**log(2)
(3 + 2*sqrt(2))**pi - (1 + sqrt(2))**(2*pi)
(1 + pi)**2 - pi**2 - 2*pi - 1
1/(1 + pi) + pi/(1 + pi) - 1
sqrt(1 + pi)*sqrt(2 + pi) - sqrt(2 + 3*pi + pi**2)
cbrt(pi**3 + 3*pi**2 + 3*pi + 1) - pi - 1
sin(2) - 2*sin(1)*cos(1)
sin(sin(1))**2 + cos(sin(1))**2 - 1
sqrt(1 - sin(1)**2) - cos(1)
sin(atan(2) + 1) - (2*cos(1) + sin(1))/sqrt(5)
asin(2*sin(1/2)*cos(1/2)) - 1
asin(3/5) + asin(4/5) - pi/2
atan(pi) + atan(1/pi) - pi/2
44*atan(1/57) + 7*atan(1/239) - 12*atan(1/682) + 24*atan(1/12943) - pi/4
cosh(1)**2 - sinh(1)**2 - 1
tanh(1) - sinh(1)/cosh(1)
atanh(1/2) - log(3)/2
acosh(cosh(2)**2 + sinh(2)**2) - 4
erf(sin(1)**2 + cos(1)**2) + erfc(1) - 1
gamma(1/3)*gamma(2/3) - 2*pi/sqrt(3)
gamma(pi + 1) - pi*gamma(pi)
gamma(pi - 2)*(pi - 2)*(pi - 1) - gamma(pi)
gamma(-2/3) + 3*gamma(1/3)/2
""".strip().splitlines()

# True by the duplication formula, which the prover does not know.
UNPROVED_ZERO = gamma(Rational(1, 6)) - sqrt(3 / pi) * gamma(Rational(1, 3)) ** 2 / sympy.cbrt(2)
HIDDEN_ZERO = sqrt(2) + sqrt(3) - sqrt(5 + 2 * sqrt(6))


def read(text):
    return sympy.sympify(text, rational=True)


def sign(a):
    return (a > 0) - (a < 0)


@pytest.mark.parametrize("case", LABELLED, ids=lambda case: case["expression"][:40])
def test_labelled_sign_is_decided(case):
    if case["sign"] is None:
        with pytest.raises(InputError):
            RR(read(case["expression"]))
    else:
        assert sign(RR(read(case["expression"]))) == case["sign"]


@pytest.mark.parametrize("text", ZEROS)
def test_identity_is_proved_and_its_neighbours_are_not_zero(text):
    zero = RR(read(text))
    assert [sign(zero + shift) for shift in (-TINY, 0, TINY)] == [-1, 0, 1]
    assert hash(zero + TINY) == hash(Fraction(1, 10**300))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("erf(100) - 1", -1),
        ("erf(-10**6) + 1", 1),
        ("tanh(10**12) - 1", -1),
        ("exp(-10**10)", 1),
        ("exp(pi*sqrt(163)) - 640320**3 - 744", -1),
        ("(1 + pi + E + sqrt(2))**1000 - 10**917", 1),
        ("2**(1/1000) - 1", 1),
    ],
)
def test_extreme_size_keeps_its_sign(text, expected):
    assert sign(RR(read(text))) == expected


def test_near_miss_of_a_nested_radical_is_not_zero():
    root, k = RR(sqrt(1 + sqrt(2))), 10**400
    below = Fraction(int(root * k), k)
    assert (below**2 - 1) ** 2 < 2
    assert below < root < below + Fraction(1, k)


def test_algebraic_number_is_decided_past_the_budget():
    assert RR(10**50000 + 1) ** Fraction(1, 2) > 10**25000


@pytest.mark.parametrize(("order", "primes"), [(2, 75), (3, 30)])
def test_root_of_a_long_power_is_decided(order, primes):
    a = RR(sum(sympy.root(p, order) for p in sympy.primerange(primes)))
    assert (a**order) ** Fraction(1, order) == a
    assert (a**order + TINY) ** Fraction(1, order) > a


def test_many_independent_nested_radicals_are_decided():
    zero = 0
    for p in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29):  # (a ± √p)³ = a³ + 3ap ± (3a² + p)√p
        sides = (216 + 18 * p + s * (108 + p) * sqrt(p) for s in (1, -1))
        zero += sum(RR(side) ** Fraction(1, 3) for side in sides) - 12
    assert zero == 0


SHARED_NAMES = """exp log sin cos tan cot sec csc asin acos atan sinh cosh tanh coth sech csch
asinh acosh atanh erf erfc gamma sqrt acot asec acoth acsch"""
UNARY = {"Abs": abs, **{name: getattr(mp, name) for name in SHARED_NAMES.split()}}
BINARY = {
    "Add": lambda a, b: a + b,
    "Mul": lambda a, b: a * b,
    "Pow": lambda a, b: a**b if a > 0 else mp.nan,
    "Max": max,
    "Min": min,
}
trees = st.recursive(
    st.fractions(-4, 4, max_denominator=6) | st.just("pi"),
    lambda inner: (
        st.tuples(st.sampled_from(list(UNARY)), inner)
        | st.tuples(st.sampled_from(list(BINARY)), inner, inner)
    ),
    max_leaves=6,
)


def both(tree):
    """A tree as an unevaluated sympy expression, and its value by mpmath."""
    if tree == "pi":
        return pi, +mp.pi
    if isinstance(tree, Fraction):
        return Rational(tree), number(tree)
    expressions, values = zip(*map(both, tree[1:]))
    function = (UNARY | BINARY)[tree[0]]
    right = real_value(function, *values)
    assume(right is not None and abs(right) < 500)
    # mpmath gives no error bound, so stay off jumps and edges, where rounding could mislead it.
    for nudge in (mp.mpf("1e-100"), mp.mpf("-1e-100")):
        nearby = real_value(function, *(value + nudge for value in values))
        assume(nearby is not None and abs(nearby - right) < 1e-90)
    try:
        return getattr(sympy, tree[0])(*expressions, evaluate=False), right
    except ValueError:  # sympy's Max and Min refuse what they cannot compare.
        assume(False)


@given(st.lists(trees, min_size=5, max_size=5).flatmap(st.sampled_from))
def test_random_expression_lies_where_mpmath_puts_it(tree):
    expression, right = both(tree)
    middle = exact(right)
    value = RR(expression)
    assert middle - Fraction(1, 10**70) < value < middle + Fraction(1, 10**70)
    assert abs(right) < 1e-70 or sign(value) == mp.sign(right)
    assert RR(sympy.sympify(value)) - Fraction(1, 10**70) < value


@given(st.integers(2, 60), st.integers(2, 60), st.integers(2, 5), st.sampled_from(range(5)))
def test_hidden_zero_and_its_neighbours_get_three_signs(a, b, n, kind):
    s, t = sqrt(a), sympy.cbrt(b)
    zero = [
        sympy.root(sympy.expand((s + t) ** n), n) - s - t,
        1 / (s + t) - (s - t) / (a - t**2) if a**3 != b**2 else HIDDEN_ZERO,
        log(sympy.expand((1 + s) * (1 + t))) - log(1 + s) - log(1 + t),
        sin(s + n) - sin(s) * cos(n) - cos(s) * sin(n),
        sympy.atan(a) + sympy.atan(b) - sympy.atan(Rational(a + b, 1 - a * b)) - pi,
    ][kind]
    assert [sign(RR(zero + shift)) for shift in (-TINY, 0, TINY)] == [-1, 0, 1]


@pytest.mark.parametrize(
    "expression",
    [
        x,
        sqrt(-2),
        sympy.Pow(-8, Rational(1, 3), evaluate=False),
        1 / HIDDEN_ZERO,
        sympy.log(HIDDEN_ZERO, evaluate=False),
        sympy.Pow(HIDDEN_ZERO - TINY, Rational(1, 2), evaluate=False),
        sympy.asin(1 + TINY, evaluate=False),
        sympy.acosh(-2, evaluate=False),
        sympy.tan(pi / 2 + HIDDEN_ZERO, evaluate=False),
        gamma(HIDDEN_ZERO - 2, evaluate=False),
        sympy.Pow(-2, pi, evaluate=False),
        CRootOf(x**5 - x - 1, 3),
        sympy.Function("sin")(1),
        sympy.airyai(3),
    ],
    ids=range(14),
)
def test_what_is_no_known_real_is_refused(expression):
    with pytest.raises(InputError):
        RR(expression)


def test_unproved_zero_gets_no_sign():
    zero = RR(UNPROVED_ZERO)
    for question in (lambda: zero > 0, lambda: zero == 0, lambda: 1 / zero, lambda: bool(zero)):
        with pytest.raises(UndecidedError, match="RR.budget"):
            question()
    assert zero + TINY > 0
    assert abs(zero) - TINY < 0
    assert zero == zero


def test_budget_sets_how_hard_a_sign_is_tried():
    gap = RR(cos(Rational(1, 10**200))) - 1
    with RR.budget(bits=200), pytest.raises(UndecidedError):
        sign(gap)
    assert sign(gap) == -1
    with pytest.raises(InputError), RR.budget(bits="many"):
        pass


@pytest.mark.parametrize(
    "text",
    [
        *(f"{f}({k}*pi/12)" for f in ("sin", "cos") for k in range(-13, 26, 3)),
        *(
            f"{f}({q})"
            for f in ("asin", "acos", "atan")
            for q in ("-1", "-1/2", "0", "sqrt(3)/2", "1")
        ),
        *(f"atan2({b}, {a})" for a in (-2, 0, 2) for b in (-1, 0, 1) if a or b),
        *(
            "sqrt(5 - 2*sqrt(6))",
            "log(5, 3)",
            "Max(1, pi, E)",
            "Min(4, pi, E)",
            "sqrt(2*pi/exp(3))",
        ),
    ],
)
def test_special_value_agrees_with_the_float(text):
    library = vars(math) | {"Max": max, "Min": min, "E": math.e}
    with sympy.evaluate(False):
        unevaluated = sympy.parse_expr(text, evaluate=False)
    assert float(RR(unevaluated)) == pytest.approx(eval(text, library), abs=1e-14)


def test_product_too_large_to_expand_keeps_its_value():
    a, b = (sum(RR(log(p)) for p in sympy.primerange(start, start + 1500)) for start in (2, 3000))
    assert float(a * b) == pytest.approx(float(a) * float(b), rel=1e-14)


def test_deep_expression_is_refused():
    expression = sympy.Integer(2)
    for _ in range(150):
        expression = sin(expression, evaluate=False)
    with pytest.raises(InputError, match="nests"):
        RR(expression)


def test_equal_numbers_hash_alike():
    assert hash(RR(sqrt(2) + sqrt(3))) == hash(RR(sqrt(5 + 2 * sqrt(6))))
    assert hash(RR(sin(2))) == hash(RR(2 * sin(1) * cos(1)))


def test_hidden_rational_converts_to_a_rational():
    assert QQ(sin(1) ** 2 / 7 + cos(1) ** 2 / 7) == Fraction(1, 7)


def test_repeated_subtraction_does_not_grow():
    a, b = RR(sqrt(2) + pi), RR(E - log(3))
    total = a
    for _ in range(2000):
        total = total + b - a
    assert sympy.sympify(total) == sympy.expand(sqrt(2) + pi + 2000 * (E - log(3) - sqrt(2) - pi))


def test_root_of_two_multiplies_and_divides():
    root = RR(sqrt(2))
    assert root * root == 2
    assert 2 / root == root
    assert root**-2 == QQ("1/2")


def test_real_goes_back_to_sympy():
    root = RR(sqrt(2))
    assert sympy.sympify(1 / (1 + root)) == sqrt(2) - 1
    assert sympy.sympify(RR(QQ("1/3"))) == Rational(1, 3)
    assert sympy.sympify(RR(0.1 * exp(2))) == exp(2) / 10


def test_real_rounds_and_prints_as_a_number():
    root = RR(sqrt(2))
    assert (float(root), math.floor(-root), math.ceil(root), int(-root)) == (2**0.5, -2, 2, -1)
    assert (round(root), round(root, 2), round(RR("5/2"))) == (1, QQ("1.41"), 2)
    assert (f"{root:.3f}", f"{root}") == ("1.414", "sqrt(2)")


def test_floor_just_below_a_hidden_integer():
    assert math.floor(RR(HIDDEN_ZERO + 3 - TINY)) == 2


def test_root_of_a_polynomial_pickles():
    assert pickle.loads(pickle.dumps(RR(CRootOf(x**3 - 2 * x - 5, 0)))) > 2


def test_division_by_zero_raises():
    root = RR(sqrt(2))
    with pytest.raises(ZeroDivisionError):
        root / 0
