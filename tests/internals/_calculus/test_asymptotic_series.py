"""Near an endpoint, a series encloses the values and the integral that mpmath finds."""

import math

import mpmath
import pytest
import sympy
from sympy import Abs, acos, atan, cos, erfc, exp, floor, gamma, log, sin, sqrt, tan, tanh
from sympy.abc import x

from ordgroups import QQ, RR
from ordgroups._calculus.asymptotics.endpoint_expansion import Endpoint
from ordgroups._support.gmp import standard_gmpy2

AT_ZERO = [
    sin(x) / x,
    x * log(x),
    log(x) / sqrt(x),
    (exp(x) - 1 - x) / x**2,
    x**x,
    exp(-1 / x) / x**3,
    sqrt(gamma(x)),
    log(sin(x)),
    acos(1 - x) / sqrt(x),
    sqrt(1 / tan(x)),
    Abs(log(x) + 1),
    log(-log(x)),
    exp(-(log(x) ** 2)) / x,
]
IN_A_TAIL = [
    x**3 * exp(-x),
    exp(x - x**2 / 2),
    1 / (x * log(x) ** 3),
    (sympy.pi / 2 - atan(x)) / x,
    erfc(x),
    1 - tanh(x),
    (2 + cos(x)) * exp(-x),
    exp(-exp(x)),
    floor(x) * exp(-x),
    log(1 + 1 / x**2),
    exp(-sqrt(x)),
]


@pytest.mark.parametrize(
    ("f", "point"), [(f, 0) for f in AT_ZERO] + [(f, math.inf) for f in IN_A_TAIL], ids=str
)
def test_series_encloses_the_values_and_the_integral(f, point):
    end, h = Endpoint(point or RR(0), -1 if point else 1), QQ(1) / 32
    series, function = end.expander(x, h).expand(f), sympy.lambdify(x, f, "mpmath")
    integral = (series * end.jacobian(series.neighbourhood)).integral()
    with mpmath.workdps(60), standard_gmpy2():  # mpmath itself reads the context.
        (least, most), (low, high) = (
            [mpmath.mpf(str(e)) for e in pair] for pair in (series.value_range(), integral)
        )
        for t in (mpmath.mpf(1) / 32, mpmath.mpf(1) / 41, mpmath.mpf(1) / 50):
            assert least - 1e-35 <= function(1 / t if point else t) <= most + 1e-35
        if f.has(exp(-exp(x))) or f == 1 / (x * log(x) ** 3):
            right = 0 if f.has(exp) else 1 / (2 * mpmath.log(32) ** 2)
        else:
            knots = [*range(32, 80), 1000, mpmath.inf] if point else [1e-24, 1e-12, 1e-4, 1 / 32]
            with mpmath.workdps(15 if point else 60):
                right = mpmath.quad(function, knots, maxdegree=5)
        assert low - 1e-7 * abs(right) <= right <= high + 1e-7 * abs(right)
