"""A formula is read only if each of its nodes is known, at every entrance."""

import math

import mpmath
import pytest
import sympy
from sympy import Abs, Contains, Interval, Not, Piecewise, Sum, log, stats
from sympy import Rational as R
from sympy.abc import x, y

from ordgroups import RR, InputError, Parcel, Rectangle, Segment, allocate

W = stats.Exponential("W", R(1, 2))
HIDDEN_ZERO = log(6) - log(2) - log(3)
ENTRANCES = {
    "RR": RR,
    "Segment": lambda e: Segment(x * e, (x, 0, 1)),
    "Rectangle": lambda e: Rectangle(x * e, (x, 0, 1), (y, 0, 1)),
    "Parcel": lambda e: Parcel(x * e, (x, y), [(0, 0), (1, 0), (0, 1)]),
    "density": lambda e: Segment(x, (x, 0, 1), density=x * e),
    "limit": lambda e: Segment(x, (x, 0, e)),
    "continuous": lambda e: allocate(W * e, [1], [1]),
    "potency": lambda e: allocate([1, 2], [0, e], [1, 1]),
    "quantity": lambda e: allocate(Segment(x, (x, 0, 9)), [0, 1], [..., e]),
}
OPERATORS = [
    stats.Expectation(W),
    stats.Variance(W),
    stats.Probability(W > 1),
    sympy.Integral(x, (x, 0, 1)),
    sympy.Derivative(x**2, x),
    sympy.Subs(x + 1, x, 2),
    sympy.Limit(sympy.sin(x) / x, x, 0),
]


def mean(space):
    return allocate(space, [1], shares=[1]).score


@pytest.mark.parametrize("operator", OPERATORS, ids=lambda e: type(e).__name__)
@pytest.mark.parametrize("entrance", ENTRANCES)
def test_unevaluated_operator_is_refused_with_its_cure(entrance, operator):
    with pytest.raises(InputError, match="doit"):
        ENTRANCES[entrance](operator)


def test_variable_is_not_replaced_inside_its_expectation():
    with pytest.raises(InputError, match="Expectation"):
        allocate(W / stats.Expectation(W), [0, 1], shares=[9, 1])


def test_evaluated_expectation_is_read():
    a = allocate((W / stats.Expectation(W)).doit(), [0, 1], shares=[9, 1])
    assert a.score == (1 + log(10)) / 10


def test_function_that_only_has_a_known_name_is_refused():
    with pytest.raises(InputError, match="does not know"):
        Segment(sympy.Function("sin")(x), (x, 0, 1))


def test_index_of_a_sum_is_not_taken_for_the_variable():
    assert mean(Segment(Abs(x) * Sum(Abs(x), (x, -2, 2)), (x, 0, 1))) == 3


def test_sum_whose_index_is_also_its_variable_is_refused():
    with pytest.raises(InputError, match="index"):
        Segment(Sum(x, (x, 0, sympy.floor(x))), (x, 0, 3))


def test_negated_membership_is_refused_with_its_cure():
    f = Piecewise((1, Not(Contains(x, Interval(0, 1)))), (0, True))
    with pytest.raises(InputError, match="as_relational"):
        Segment(f, (x, 0, 3))


@pytest.mark.parametrize(
    ("condition", "length"),
    [
        (Not(Interval(0, 1).as_relational(x)), 3),
        (sympy.Xor(x > 1, x > 2), 1),
        (sympy.Implies(x > 1, x > 3), 2),
        (sympy.Equivalent(x > 1, x > 2), 3),
    ],
    ids=str,
)
def test_connective_is_read(condition, length):
    assert mean(Segment(Piecewise((1, condition), (0, True)), (x, 0, 4))) == length


def test_elliptic_integral_at_a_hidden_zero():
    assert RR(sympy.elliptic_k(HIDDEN_ZERO)) == sympy.pi / 2


def test_beta_of_one_argument_repeats_it():
    value = RR(sympy.beta(R(1, 3), evaluate=False))
    assert float(value) == pytest.approx(float(mpmath.beta(1 / 3, 1 / 3)))


def test_catalan_number_between_the_integers():
    assert float(RR(sympy.catalan(R(1, 2)))) == pytest.approx(8 / (3 * math.pi))
