"""The enclosures that all proven bounds rest on, against mpmath."""

import mpmath
import pytest
import sympy
from sympy.abc import x

from ordgroups import QQ, RR
from ordgroups._calculus.bounds.tiles import BoxFunction, Patch
from ordgroups._calculus.compiled_formula import Formula, enclosing_box

NAMES = "exp log sqrt sin cos tan cot sec csc sinh cosh tanh coth sech csch erf erfc gamma"
NAMES += " asin acos atan acot asinh atanh asech acsch"
INNER = x**2 / 2 + x / 4
FORMULAS = [
    *(getattr(sympy, name)(INNER) for name in NAMES.split()),
    *(f(INNER + 1) for f in (sympy.acosh, sympy.asec, sympy.acsc, sympy.acoth)),
    *(INNER**e for e in (-2, 2, 3, sympy.Rational(5, 3), sympy.pi, x)),
]


def holds(interval, value):
    return float(interval[0]) - 1e-12 <= value <= float(interval[1]) + 1e-12


@pytest.mark.parametrize("f", FORMULAS, ids=str)
def test_series_encloses_the_taylor_coefficients(f):
    formula, function = Formula(f, [x]), sympy.lambdify(x, f, "mpmath")
    wide = formula.series(enclosing_box([(RR("0.7"), RR("0.8"))]), 0, 5)
    assert len(wide) == (2 if f.has(sympy.gamma) else 5)
    for point in ("0.7", "0.75", "0.8"):
        with mpmath.workdps(30):
            expected = mpmath.taylor(function, mpmath.mpf(point), 4)
        narrow = formula.series(enclosing_box([(RR(point), RR(point))]), 0, 5)
        assert all(map(holds, wide, expected))
        shorter = formula.series(enclosing_box([(RR(point), RR(point))]), 0, 3)
        assert all(map(holds, shorter, expected))
        assert [float(c[0]) for c in narrow] == pytest.approx(expected[: len(narrow)], rel=1e-12)


@pytest.mark.parametrize(
    "f",
    [
        sympy.exp(3 * x),
        sympy.cos(9 * x),
        sympy.sqrt(x),
        x**sympy.pi,
        sympy.gamma(x + 1),
        sympy.Abs(x - 0.3),
        sympy.Min(x, 1 - 2 * x),
        sympy.sign(x - 0.3),
        sympy.ceiling(x / 0.3),
        sympy.Piecewise((x, (x < 0.1) | (x > 0.3)), (2, True)),
    ],
    ids=str,
)
@pytest.mark.parametrize("side", [(0, 1), (0, "1/8"), ("1/4", "3/8"), ("1/2", "17/32")])
def test_tile_encloses_the_mean_and_the_range(f, side):
    tile = Patch(BoxFunction(f, [x], [(RR(0), RR(1))])).tile((tuple(map(QQ, side)),))
    function = sympy.lambdify(x, f, "mpmath")
    low, high = (float(QQ(end)) for end in side)
    knots = [low, *(p for p in (0.1, 0.3, 1 / 3, 0.6, 0.9) if low < p < high), high]
    assert holds(tile.mean, mpmath.quad(function, knots) / (high - low))
    assert all(holds(tile.span, function(p)) for p in mpmath.linspace(low, high, 41))
