"""Intervals with a formula for f: closed forms, and bounds where there is none."""

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Abs, Interval, Max, Min, Piecewise, Rational, S, cos, exp, log, pi, sin, sqrt
from sympy.abc import x, y

from ordgroups import RR, InputError, Segment, VerificationError, allocate

HALF, THIRD = Rational(1, 2), Rational(1, 3)


def thirds(f, a, b, **options):
    return allocate(Segment(f, (x, a, b)), [-1, 0, 2], [(b - a) * THIRD] * 3, **options)


def sampled_thirds(f, a, b, n=300_000):
    points = float(a) + float(b - a) * (np.arange(n) + 0.5) / n
    values = np.sort(sympy.lambdify(x, f, ["scipy", "numpy"])(points) + 0 * points)
    return float(b - a) / n * (2 * values[-n // 3 :].sum() - values[: n // 3].sum())


@pytest.mark.parametrize(
    ("f", "end", "quantities", "score"),
    [
        (x, 1, [THIRD] * 3, Rational(13, 18)),
        (x * (1 - x), 1, [HALF] * 2, Rational(11, 96)),
        (sin(x), pi, [pi / 2] * 2, sqrt(2)),
        (exp(-x), 2, [sqrt(2), 2 - sqrt(2)], 1 - exp(sqrt(2) - 2)),
        (0.1 * x, 1, [0, 1, 0], Rational(1, 20)),
    ],
)
def test_closed_form(f, end, quantities, score):
    a = allocate(Segment(f, (x, 0, end)), range(len(quantities)), quantities)
    assert a.is_exact
    assert a.score == score
    assert a.is_unique
    assert a.verify()


def test_parts_are_sets_that_cover_each_point_once():
    a = allocate(Segment(x * (1 - x), (x, 0, 1), density=2), [0, 1], [1, 1])
    assert a.parts[1] == Interval(HALF / 2, 3 * HALF / 2)
    assert a.parts[0] == Interval(0, 1) - a.parts[1]
    assert [a.treatment_at(p) for p in (0, "1/4", 0.5, 0.76, 1)] == [0, 1, 1, 0, 0]
    assert a.thresholds == (Rational(3, 16),)
    assert a.score == Rational(11, 48)


def test_plateau_is_divided_from_the_left():
    a = allocate(Segment(Min(x, 1), (x, 0, 3)), [0, 1, 2], [2, 1, 0])
    assert a.parts == (Interval.Ropen(0, 2), Interval(2, 3), S.EmptySet)
    assert a.is_unique is False
    assert allocate(Segment(Min(x, 1), (x, 0, 3)), [0, 1], [1, 2]).is_unique


def test_point_at_a_jump_follows_its_own_value():
    for condition, expected in ((x <= 1, 0), (x < 1, 1)):
        a = allocate(Segment(Piecewise((0, condition), (5, True)), (x, 0, 2)), [0, 1], [1, 1])
        assert a.treatment_at(1) == expected


@pytest.mark.parametrize(
    ("f", "a", "b"),
    [
        (Abs(x - THIRD) + Max(x, HALF), 0, 1),
        (Abs(Abs(3 * x - 1) - 1), 0, 2),
        (Piecewise((1 - x, (x > 0) & (x < HALF)), (x**0, x <= 0), (2 * x, True)), -1, 1),
        (sympy.floor(3 * x) + sympy.Heaviside(x - 1), 0, 2),
        ((x - sqrt(2)) ** 2, 0, 2),
        (x**2 - pi * x + 3, 0, 2),
        (S(3), 0, 1),
        (sqrt(x) + exp(x), 0, 1),
        (sqrt(1 - x**2), -1, 1),
        (log(1 + x), 0, 1),
        (Abs(exp(x)), 0, 1),
        (x * exp(0.123456789 * x), 0, 1),
        (x**0.123 + x**99, 0, 1),
        (1 / (x + 1000), 0, 1),
        (1 / (2 - x), 0, 1),
        (x + sin(x), 0, 2 * pi),
        (x**3 + 1, -1, 1),
        (1 - cos(x), 0, 4 * pi),
        (Max(exp(x), 2), 0, 2),
        (sympy.asin(x), 0, 1),
        (sin(x) + 1, 0, 3 * pi + 1),
    ],
    ids=str,
)
def test_exact_score_agrees_with_sampling(f, a, b):
    found = thirds(f, a, b)
    assert found.is_exact
    assert found.verify()
    assert float(found.score) == pytest.approx(sampled_thirds(f, a, b), rel=1e-5)


@given(st.lists(st.tuples(st.integers(-2, 3), st.integers(0, 6)), min_size=1, max_size=3))
def test_drawn_piecewise_linear_function_is_exact(kinks):
    f = 40 + sum(slope * Abs(x - place) for slope, place in kinks)
    found = thirds(f, 0, 6)
    assert found.is_exact
    assert found.verify()
    assert float(found.score) == pytest.approx(sampled_thirds(f, 0, 6, 30_000), rel=1e-6)


@pytest.mark.parametrize(
    ("f", "a", "b", "rtol"),
    [
        (sin(7 * x) + x + 1, 0, 2, None),
        (Max(cos(x), x), 0, 2, None),
        (Piecewise((2, cos(x) > x), (x, True)), 0, 2, None),
        (1 / (2 + cos(x)), 0, 2 * pi, None),
        (sympy.expand((x**2 - 2) ** 2), 0, 2, None),
        (exp(x) - 1 - x, -1, 1, None),
        (exp(x**2), 0, 1, None),
        (sympy.gamma(x), 1, 3, 1e-4),  # Its enclosures are only of first order.
    ],
    ids=str,
)
@pytest.mark.usefixtures("no_solutions")
def test_bounds_hold_the_sampled_score(f, a, b, rtol):
    found = thirds(f, a, b, rtol=rtol)
    low, high = map(float, found.bounds)
    slack = 3e-5 if f.has(Piecewise) else 1e-8
    assert low - slack <= sampled_thirds(f, a, b) <= high + slack
    assert high - low <= (rtol or 1e-6) * 2 * float(sum(found.masses))
    assert (found.is_exact, found.is_unique, found.score) == (False, None, found.bounds[0])
    assert all(RR(part.measure) == (b - a) * THIRD for part in found.parts)
    assert found.verify()


@pytest.mark.parametrize("c", [0.37, Rational(1, 2), 1 / pi, Rational(999, 1000)])
def test_spike_is_found_wherever_it_lies(c):
    a = allocate(Segment(exp(-(10**8) * (x - c) ** 2), (x, 0, 1)), [0, 1], ["0.9999", "0.0001"])
    assert a.bounds[0] <= sqrt(pi) * sympy.erf(HALF) / 10**4 <= a.bounds[1]
    assert a.bounds[1] - a.bounds[0] < 2e-10
    assert a.treatment_at(c) == 1


def test_tighter_rtol_gives_close_bounds_that_meet_the_looser():
    f = x**3 - x + 2
    (a, b), (c, d) = thirds(f, -1, 2, rtol=1e-3).bounds, thirds(f, -1, 2, rtol=1e-12).bounds
    assert a <= d
    assert c <= b
    assert d - c < 1e-10


@pytest.mark.parametrize(
    "wrong", [exp(x) + x, exp(x) + sin(2 * pi * x), exp(x) + x**2 / 10**40, exp(x) + sympy.I]
)
def test_wrong_antiderivative_from_sympy_is_not_trusted(monkeypatch, wrong):
    monkeypatch.setattr(sympy, "integrate", lambda f, x: wrong)
    a = allocate(Segment(exp(x), (x, 0, 1)), [0, 1], [HALF, HALF])
    assert not a.is_exact
    assert a.bounds[0] < exp(1) - exp(HALF) < a.bounds[1]


def test_verify_rejects_bounds_that_are_not_proved():
    a = thirds(x**3 - x + 2, -1, 2)
    vars(a)["score"] = a.bounds[1]
    with pytest.raises(VerificationError, match="score"):
        a.verify()


def test_verify_rejects_parts_that_the_bounds_were_not_proved_for():
    a = thirds(x**3 - x + 2, -1, 2)
    vars(a)["parts"] = a.parts[::-1]
    with pytest.raises(VerificationError, match="parts"):
        a.verify()


@pytest.mark.parametrize(
    ("f", "limits", "cause"),
    [
        (x - HALF, (x, 0, 1), "negative at x = 1/4"),
        (x - Rational(1, 10**50), (x, 0, 1), "negative at x"),
        (sin(x), (x, 0, Rational(22, 7)), "negative at x"),
        (1 - 2 * exp(-(10**8) * (x - THIRD) ** 2), (x, 0, 1), "negative at x"),
        (Max(sqrt(x), 2), (x, -1, 3), "not real"),
        (-1, (x, 0, 1), "negative"),
        (1 / x, (x, 0, 1), "pole.*x = 0"),
        (1 / (x - THIRD) ** 2, (x, 0, 1), "pole.*0.33333"),
        (sympy.tan(x) ** 2, (x, 0, 2), "pole.*1.5707"),
        (Max(sqrt(x), 2), (x, -1, 1), "not real at x = -1/2"),
        (Piecewise((1, x < HALF)), (x, 0, 1), "undefined"),
        (x * y, (x, 0, 1), "symbol 'y'"),
        (sympy.Symbol("x", positive=True), (x, 0, 1), "other assumptions"),
        (sympy.besselj(0, x), (x, 0, 1), "besselj"),
        (lambda t: t, (x, 0, 1), "Cells"),
        ("x**2", (x, 0, 1), "never evaluated"),
        (x, (x, 1, 0), "reversed"),
        (x, (x, 0, sympy.oo), "diverges"),
        (x, (0, 1), "no range"),
    ],
)
def test_bad_segment_names_the_place(f, limits, cause):
    with pytest.raises(InputError, match=cause):
        Segment(f, limits)


@pytest.mark.parametrize("f", [(-1) ** sympy.floor(x), (x - 5) ** sympy.ceiling(x), (-1) ** x])
def test_power_that_is_real_at_a_point_is_not_called_unreal_there(f):
    assert f.subs(x, 2).is_real
    with pytest.raises(InputError, match=r"has a negative base at x = 2\..*Piecewise"):
        Segment(f, (x, 0, 4), signed=True)


def test_alternating_sign_can_be_written_with_piecewise():
    f = Piecewise((1, x < 1), (-1, x < 2), (1, x < 3), (-1, True))
    assert allocate(Segment(f, (x, 0, 4), signed=True), [0, 1], [1, 3]).score == 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Segment(x, (x, 0, 1), density=0), "density"),
        (lambda: allocate(Segment(x, (x, 0, 1)), [1], [2]), "quantities"),
        (lambda: allocate(Segment(x, (x, 0, 1)), [1], [1], rtol=0), "rtol"),
        (lambda: allocate(Segment(x, (x, 0, 1)), [1], [1]).treatment_at(2), "outside"),
    ],
)
def test_bad_argument_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
