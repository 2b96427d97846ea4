"""Rigorous calculus on sympy formulas: proven bounds, and exact zeros and integrals.

It knows nothing of groups or treatments. Other packages use the names in `__all__`, and no others.
Read `taylor` first, and then `bounds/`. Each entry uses only those above it.

- `taylor`, `compiled_formula`: interval Taylor arithmetic, and a sympy expression compiled to it.
- `polynomial_form`: an expression multiplied out, if it is a polynomial.
- `sets`: unions of intervals with exact ends.
- `asymptotics/`: series near a singular point or at infinity, where intervals fail.
- `bounds/`: enclosures of a function's range and integral, on a mesh of boxes.
- `closed_forms/`: exact zeros, signs, antiderivatives and level sets.
- `weighted_curve`: a function of one variable under a density. It puts all of these together.

For the interval methods, see W. Tucker, "Validated Numerics: A Short Introduction to Rigorous
Computations" (2011).
"""

from ordgroups._calculus import sets
from ordgroups._calculus.bounds.charts import ChartedFunction, Trapezoid
from ordgroups._calculus.bounds.mesh import Mesh
from ordgroups._calculus.bounds.tiles import (
    BoxFunction,
    Subbox,
    Tile,
    integral,
    integral_above,
    overshoot,
    sum_intervals,
    with_side,
)
from ordgroups._calculus.closed_forms.nonnegativity import (
    check_nonnegative,
    negative_error,
    negative_point,
)
from ordgroups._calculus.closed_forms.open_intervals import OpenInterval
from ordgroups._calculus.closed_forms.real_valued import check_defined
from ordgroups._calculus.closed_forms.step_limit import closed_form_budget, no_closed_form
from ordgroups._calculus.polynomial_form import as_polynomial
from ordgroups._calculus.weighted_curve import WeightedCurve

__all__ = [
    "BoxFunction",
    "ChartedFunction",
    "Mesh",
    "OpenInterval",
    "Subbox",
    "Tile",
    "Trapezoid",
    "WeightedCurve",
    "as_polynomial",
    "check_defined",
    "check_nonnegative",
    "closed_form_budget",
    "integral",
    "integral_above",
    "negative_error",
    "negative_point",
    "no_closed_form",
    "overshoot",
    "sets",
    "sum_intervals",
    "with_side",
]
