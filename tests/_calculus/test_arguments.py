"""No argument of a function is ignored."""

import pytest
import sympy
from sympy import Eq, Heaviside, Max, Min, Piecewise, log, sign
from sympy.abc import x, y

from ordgroups import InputWarning, Rectangle, Segment, allocate

R = sympy.Rational
RAMP = Max(0, x - R(1, 2))  # Zero on half of [0, 1].


@pytest.mark.parametrize(
    ("f", "best"),
    [
        (Heaviside(RAMP, 5), R(5, 2)),
        (Heaviside(RAMP, 0), R(1, 2)),
        (Heaviside(-RAMP), R(1, 4)),
        (Heaviside(-RAMP, 8 * x), 1),
        (Heaviside(x - R(1, 3), 7), R(1, 2)),
        (1 - sign(RAMP), R(1, 2)),
        (Piecewise((3, Eq(RAMP, 0)), (1, True)), R(3, 2)),
        (Max(x, R(1, 4), 2 - x), R(7, 8)),
        (Min(2, x + 1, 3 - x), R(7, 8)),
        (log(4, x + 2, evaluate=False), None),
    ],
    ids=str,
)
def test_better_half_is_within_the_bounds(f, best):
    best = best or sympy.Integral(log(4) / log(x + 2), (x, 0, R(1, 2))).n()
    for space in (Segment(f, (x, 0, 1)), Rectangle(f, (x, 0, 1), (y, 0, 1))):
        a = allocate(space, [0, 1], [0.5, 0.5], rtol=0.01)
        assert a.bounds[0] <= best <= a.bounds[1]
        assert a.verify()


@pytest.mark.parametrize("assumption", ["positive", "integer"])
def test_assumption_that_the_range_breaks_is_pointed_out(assumption):
    t = sympy.Symbol("t", **{assumption: True})
    with pytest.warns(InputWarning, match="assumptions"):
        Segment(abs(t) + 2, (t, -1, 1))
