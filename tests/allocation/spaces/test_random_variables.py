"""What `sympy.stats` says of a distribution is checked before it is used."""

import math

import pytest
import scipy.stats
import sympy
from scipy.integrate import quad
from sympy import Interval, Symbol, stats
from sympy import Rational as R
from sympy.abc import x

from ordgroups import InputError, InputWarning, Segment, allocate

REAL_X = Symbol("x", real=True)


def mean(space):
    return allocate(space, [1], shares=[1]).score


@pytest.mark.parametrize(
    ("variable", "quantile"),
    [
        (stats.Frechet("G", 3, 1, -2), scipy.stats.invweibull(3, -2).ppf),
        (stats.Kumaraswamy("K", 2, 5), lambda p: math.sqrt(1 - (1 - p) ** 0.2)),
    ],
    ids=["Frechet", "Kumaraswamy"],
)
@pytest.mark.usefixtures("no_antiderivatives")
def test_true_support_is_used(variable, quantile):
    low, high = allocate(variable, [0, 1], shares=[9, 1], rtol=1e-2).bounds
    assert float(low) - 1e-9 <= quad(quantile, 0.9, 1)[0] <= float(high) + 1e-9


@pytest.mark.parametrize(
    ("variable", "expected"),
    [
        (stats.DiscreteUniform("Y", [1, 1.0, 4]), 2),
        (stats.Bernoulli("B", 0.3, 1, 1.0), 1),
        (stats.Bernoulli("B", 0.3, 2, 2), 2),
        (stats.Binomial("B", 3, 0.5, 1, 1), 3),
        (stats.FiniteRV("F", {sympy.Float(0.5): 0.25, R(1, 2): 0.25, 2: 0.5}), R(5, 4)),
    ],
    ids=range(5),
)
def test_equal_outcomes_keep_their_probabilities(variable, expected):
    assert mean(variable) == expected


WRONG_TOTALS = [
    stats.FiniteRV("F", {1: 2, 2: 3}),
    stats.ContinuousRV(x, x, Interval(0, 2)),
    stats.ContinuousRV(x, sympy.exp(x**2), Interval(0, 1)),
]


@pytest.mark.parametrize("variable", WRONG_TOTALS, ids=["finite", "exact", "bounded"])
def test_total_far_from_one_is_refused(variable):
    with pytest.raises(InputError, match="total probability"):
        mean(variable)


@pytest.mark.parametrize(
    "variable",
    [
        stats.FiniteRV("F", {1: 0.333, 2: 0.333, 3: 0.333}),
        stats.ContinuousRV(x, 0.222 * x, Interval(0, 3)),
    ],
    ids=["finite", "continuous"],
)
def test_rounded_figures_are_rescaled_with_a_warning(variable):
    with pytest.warns(InputWarning, match="0.999"):
        assert mean(variable) == 2


def test_rounding_of_floats_passes_in_silence():
    assert allocate(stats.FiniteRV("F", {1: 1 / 3, 2: 1 / 3, 3: 1 / 3}), [1], [...]).verify()


def test_segment_may_have_any_measure():
    assert allocate(Segment(x, (x, 0, 2), density=x), [0, 1], [1, 1]).verify()


@pytest.mark.parametrize(
    ("space", "cause"),
    [
        (stats.Uniform("x", 0, 1) * REAL_X, "namesake"),
        (stats.Normal("x", REAL_X, 1), "symbol 'x'"),
        (sympy.Sum(stats.Uniform("x", 0, 1) * REAL_X, (REAL_X, 1, 3)), "Sum"),
        (stats.BernoulliProcess("B", 0.3)[1], "process"),
    ],
    ids=["factor", "parameter", "index", "process"],
)
def test_what_is_no_formula_in_the_variable_alone_is_refused(space, cause):
    with pytest.raises(InputError, match=cause):
        mean(space)


def test_assumption_that_fails_on_the_support_is_announced():
    with pytest.warns(InputWarning, match="assumptions"):
        mean(abs(stats.Uniform(Symbol("p", positive=True), -1, 1)))


A, B, D = stats.Die("A", 4), stats.Die("B", 4), stats.Die("D")
X, Y = stats.Normal("X", 0, 1), stats.Normal("Y", 1, 2)


def top(variable, percent, **options):
    return allocate(variable, [0, 1], shares=[100 - percent, percent], **options)


def is_bounded_by(allocation, value):
    low, high = allocation.bounds
    return float(low) - 1e-9 <= value <= float(high) + 1e-9


def test_independent_dice_are_multiplied():
    assert top(A * B, 25).score == R(16 + 12 + 12 + 9, 16)


def test_joint_outcome_goes_by_the_names_of_the_variables():
    assert top(D - 10 * A, 25).parts[1].keys() == {(1, d) for d in range(1, 7)}


def test_too_many_joint_outcomes_are_refused():
    with pytest.raises(InputError, match="limit"):
        mean(sum(stats.Die(f"D{k}") for k in range(30)))


@pytest.mark.parametrize(
    ("variable", "expected"),
    [
        (lambda: stats.given(D, D > 2), R(9, 2)),
        (lambda: stats.given(A, A > B), R(2 + 3 * 2 + 4 * 3, 6)),
        (lambda: stats.given(A - B, A > B) + D, R(3 + 2 * 2 + 3, 6) + R(7, 2)),
    ],
    ids=["alone", "hidden", "mixed"],
)
def test_finite_variable_may_be_conditioned(variable, expected):
    assert mean(variable()) == expected


@pytest.mark.parametrize("f", [stats.given(D, D > 2) + D, stats.given(A, A > B) + B], ids=range(2))
def test_variable_with_two_distributions_is_refused(f):
    with pytest.raises(InputError, match="independent"):
        mean(f)


@pytest.mark.parametrize(
    ("condition", "ends"), [(X > 0, (0, math.inf)), ((X > -0.5) & (X < 2), (-0.5, 2))], ids=range(2)
)
def test_normal_variable_may_be_truncated(condition, ends):
    a = top(stats.given(X, condition), 50, rtol=1e-4)
    assert is_bounded_by(a, quad(scipy.stats.truncnorm(*ends).ppf, 0.5, 1, epsabs=1e-11)[0])


def test_truncation_of_a_wrong_support_is_refused():
    G = stats.Frechet("G", 3, 1, -2)
    with pytest.raises(InputError, match="total probability"):
        mean(stats.given(G, G < 5))


@pytest.mark.usefixtures("no_antiderivatives")
def test_cure_for_a_truncation_without_a_closed_form_works():
    weight = quad(lambda t: t * math.exp(t**3), 0, 1)[0]
    S = stats.ContinuousRV(x, x * sympy.exp(x**3) / weight, Interval(0, 1))
    with pytest.raises(InputError, match="Segment"):
        mean(stats.given(S, R(1, 2) < S))
    cured = allocate(Segment(x, (x, R(1, 2), 1), x * sympy.exp(x**3)), [1], shares=[1])
    moments = [quad(lambda t, k=k: t**k * math.exp(t**3), 0.5, 1)[0] for k in (1, 2)]
    assert float(cured.score / sum(cured.measures)) == pytest.approx(moments[1] / moments[0], 1e-5)
