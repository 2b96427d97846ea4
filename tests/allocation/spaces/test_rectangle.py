"""Rectangles: exact for a linear f, and bounded for any other."""

from itertools import product

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Abs, Piecewise, Rational, exp, pi, sin, sqrt
from sympy.abc import x, y

from ordgroups import InputError, Rectangle, allocate

UNIT = (x, 0, 1), (y, 0, 1)


def sampled(f, a, b, shares, n=600):
    points = float(a) + float(b - a) * (np.arange(n) + 0.5) / n
    values = sympy.lambdify((x, y), f)(*np.meshgrid(points, points)) + np.zeros((n, n))
    potencies = np.repeat(range(len(shares)), [round(n * n * s) for s in shares])
    return float((b - a) ** 2) * np.mean(np.sort(values.ravel()) * potencies)


def test_linear_closed_form():
    a = allocate(Rectangle(x + y, *UNIT), [0, 1], ["3/4", "1/4"])
    assert a.is_exact
    assert a.score == Rational(1, 2) - sqrt(2) / 12
    assert a.thresholds == (2 - sqrt(2) / 2,)
    assert a.is_unique
    assert a.verify()
    assert [len(part.polygons[0]) for part in a.parts] == [5, 3]


@given(st.integers(-3, 3), st.integers(-3, 3), st.lists(st.integers(0, 12), max_size=3))
def test_linear_field_is_exact_and_each_point_has_one_treatment(p, q, marks):
    f, shares = 12 + p * x + q * y, [Rational(int(d), 12) for d in np.diff([0, *sorted(marks), 12])]
    space = Rectangle(f, (x, 0, 2), (y, 0, 2), density=3)
    a = allocate(space, range(len(shares)), [12 * s for s in shares])
    assert a.is_exact
    assert a.verify()
    assert [part.area for part in a.parts] == [4 * s for s in shares]
    assert float(a.score) == pytest.approx(3 * sampled(f, 0, 2, shares, 120), rel=1e-4)
    assert a.is_unique == (p != 0 or q != 0 or max(shares) == 1)
    for point in product(range(3), repeat=2):
        assert [t for t, part in enumerate(a.parts) if point in part] == [a.treatment_at(point)]


def test_paraboloid_closed_form_lies_within_the_bounds():
    a = allocate(Rectangle(x**2 + y**2, (x, -1, 1), (y, -1, 1)), [0, 1], [1, 3])
    low, high = a.bounds
    assert low <= Rational(8, 3) - 1 / (2 * pi) <= high <= low + Rational(8, 3) / 10**4
    assert [part.area for part in a.parts] == [1, 3]
    assert a.verify()
    assert (a.treatment_at((0, 0)), a.treatment_at((1, 1))) == (0, 1)
    assert float(a.thresholds[0]) == pytest.approx(1 / np.pi, abs=0.02)


@pytest.mark.parametrize(
    ("f", "a", "b", "rtol"),
    [
        (exp(-(x**2) - y**2), -2, 2, 1e-2),
        (sin(x) * sin(y), 0, pi, 1e-2),
        (sin(x + y), 0, pi / 2, 1e-2),
        (x**2 - x * y + y**2, -1, 1, 3e-3),
        (sympy.expand((x - y) ** 2), 0, 1, 3e-3),
        (Abs(x - y), 0, 1, 3e-3),
        (Piecewise((1, x < Rational(1, 3)), (2 + y, True)), 0, 1, 3e-3),
        (Piecewise((sqrt(1 - x**2 - y**2), x**2 + y**2 < 1), (0, True)), -1, 1, 3e-2),
    ],
    ids=str,
)
@pytest.mark.filterwarnings("ignore:invalid value")  # NumPy evaluates every case everywhere.
def test_bounds_hold_the_sampled_score(f, a, b, rtol):
    shares = [Rational(1, 2), Rational(1, 3), Rational(1, 6)]
    quantities = [(b - a) ** 2 * s for s in shares]
    found = allocate(Rectangle(f, (x, a, b), (y, a, b)), range(3), quantities, rtol=rtol)
    low, high = map(float, found.bounds)
    assert low - 1e-4 <= sampled(f, a, b, shares) <= high + 1e-4
    assert high - low <= rtol * 2 * float(sum(found.masses))
    assert [part.area for part in found.parts] == quantities
    assert found.verify()


def test_irrational_quantities_are_met_exactly_by_parts_that_do_not_overlap():
    space = Rectangle(x * y, *UNIT, density=pi)
    a = allocate(space, [1, -1], [sqrt(2), pi - sqrt(2)], rtol=1e-2)
    assert a.parts[0].area == sqrt(2) / pi
    assert a.verify()
    assert space.intersect(*a.parts).area == 0
    assert space.intersect(a.parts[0], space.whole).area == sqrt(2) / pi


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((x - y, *UNIT), "negative at x = 1/4, y = 1/2"),
        ((x + y - Rational(1, 10**40), *UNIT), "negative at"),
        (
            (sympy.expand((3 * x - 1) ** 2 + (3 * y - 1) ** 2) - Rational(1, 10**60), *UNIT),
            "x = 1/3",
        ),
        ((1 / (x + y), *UNIT), "pole.*x = 0, y = 0"),
        ((sqrt(x - y), *UNIT), "not real"),
        ((x, UNIT[0], UNIT[0]), "two symbols"),
    ],
)
def test_bad_rectangle_names_the_place(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Rectangle(*arguments)


def test_part_of_another_rectangle_is_refused():
    other = Rectangle(1, (x, -1, 1), (y, 0, 1)).split([1, 1])[0]
    with pytest.raises(InputError, match="no part"):
        allocate(Rectangle(x, *UNIT), [1], [1]).prove([other])


@pytest.mark.parametrize("point", [(2, 0), (0, 0, 0), 1])
def test_bad_point_is_refused(point):
    with pytest.raises(InputError):
        allocate(Rectangle(x, *UNIT), [1], [1]).treatment_at(point)
