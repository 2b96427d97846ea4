"""Formulas on boxes: enclosures, zeros, integrals, meshes and polygons. It knows no treatment.

Other packages use the names below, and nothing behind them. From the bottom up:

- `jets`, `formula`: interval Taylor coefficients of a sympy expression over a box.
- `symbolic`, `zeros`, `branches`: polynomials, exact zeros, and smooth pieces.
- `tiles`, `domain`: enclosures on a box, and proofs that f is defined and nonnegative there.
- `mesh`: tiles that cover a box, and are refined.
- `antiderivative`, `sweep`, `curve`: exact integrals and level sets in one variable.
- `sets`, `polygons`: parts of the line and of the plane.
"""

from ordgroups.calculus import polygons, sets
from ordgroups.calculus.curve import Curve
from ordgroups.calculus.domain import check_defined, check_nonnegative
from ordgroups.calculus.mesh import Mesh
from ordgroups.calculus.polygons import Polygon, Vertex
from ordgroups.calculus.symbolic import closed_form_budget, no_closed_form, polynomial
from ordgroups.calculus.tiles import (
    BoxFunction,
    Patch,
    Shape,
    Tile,
    integral,
    mean_excess,
    share,
    total,
    with_side,
)

__all__ = [
    "BoxFunction",
    "Curve",
    "Mesh",
    "Patch",
    "Polygon",
    "Shape",
    "Tile",
    "Vertex",
    "check_defined",
    "check_nonnegative",
    "closed_form_budget",
    "integral",
    "mean_excess",
    "no_closed_form",
    "polygons",
    "polynomial",
    "sets",
    "share",
    "total",
    "with_side",
]
