"""Rigorous calculus on sympy formulas: proven bounds, and exact zeros and integrals.

It knows nothing of groups or treatments. Other packages use the names in `__all__`, and no others.

Read `taylor` first, then `patches` and `tiles`: the bounds rest on them. `weighted_curve` shows how
the rest fits together.

Interval bounds on a box:

- `taylor`, `formula`: interval Taylor arithmetic, and a sympy expression compiled to it.
- `boxes`, `patches`, `tiles`: subboxes, and enclosures of the range and the integral of f on each.
- `charts`, `weighted_patches`: the same under a change of variables and a density.
- `mesh`, `sampling`: adaptive subdivision, for bounds and for plots.
- `boundedness`, `nonnegativity`, `domain`: proofs that f is bounded, nonnegative and real.

Near a singular point or at infinity, where intervals fail:

- `growth_orders`: a scale of comparison functions, such as powers, logarithms and exponentials.
- `asymptotic_series`, `asymptotic_expansion`: series in that scale, with a remainder bound.
- `endpoints`, `open_intervals`: signs, zeros and limits up to a singular or infinite endpoint.

Exact answers in one variable:

- `polynomials`, `closed_forms`: polynomials, and sympy's searches under a step limit.
- `zeros`, `inverses`, `antiderivatives`: solutions and integrals in closed form, each one proved.
- `piecewise`, `smooth_pieces`, `level_sets`: smooth pieces, monotone branches and sublevel sets.
- `weighted_curve`: a function of one variable under a density, with all of the above.

Exact geometry:

- `sets`: unions of intervals.

For the interval methods, see W. Tucker, "Validated Numerics: A Short Introduction to Rigorous
Computations" (2011).
"""

from ordgroups._calculus import sets
from ordgroups._calculus.boxes import BoxFunction, Subbox, with_side
from ordgroups._calculus.charts import Trapezoid
from ordgroups._calculus.closed_forms import closed_form_budget, no_closed_form
from ordgroups._calculus.domain import check_defined
from ordgroups._calculus.mesh import Mesh
from ordgroups._calculus.nonnegativity import check_nonnegative, negative_error, negative_point
from ordgroups._calculus.open_intervals import OpenInterval
from ordgroups._calculus.polynomials import as_polynomial
from ordgroups._calculus.tiles import Tile, integral, integral_above, overshoot, sum_intervals
from ordgroups._calculus.weighted_curve import WeightedCurve
from ordgroups._calculus.weighted_patches import ChartedFunction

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
