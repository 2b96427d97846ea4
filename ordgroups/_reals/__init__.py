"""Exact real numbers: the engine behind `RR`. Read `atoms.py` first, and then `signs.py`.

How a number is stored. A `Real` wraps a *formal sum*: a dict from monomials to nonzero rational
coefficients. A *monomial* is a product of rational powers of atoms. An *atom* is a number that is
not taken apart, such as a prime, π, or the sine of another formal sum. So 1/3 + 5·√2·sin(1) is

    {1: 1/3, 2^(1/2)·sin(1): 5}

Arithmetic treats the atoms much as the variables of a polynomial, and never rounds. The form is
not unique: sin(1)² + cos(1)² − 1 is zero, but is stored as three terms.

How numbers are compared. x < y asks for the sign of x − y. A nonzero sign comes from an
*enclosure*, which is an interval proved to contain the number. Zero comes only from an exact
proof. If neither is found within the budget, `UndecidedError` is raised. `signs.py` lists the steps
and the theorems that they rest on.

The files, from the bottom up:

- Bounds on functions: `intervals` is interval arithmetic, and `function_table` says what we know
  about each function.
- Formal sums: `atoms` defines them, `sums` adds and multiplies them, `identities` applies exp, log
  and so on, and `enclosures` bounds them.
- Proofs of zero: `cyclotomic`, `algebraic` and `normal_form`.
- Decisions: `signs`, with the budget, and `correct_rounding`.
- Functions that need a sign to check their domain: `elementary`, `special_functions`, `complexes`.
- In and out: `from_sympy` reads a formula, `notation` writes one, and `trees` serves storage.
- What other packages hold: `real` defines `Real`, and `scalars` mixes it with rationals.
- Linear algebra over Q, for subgroups and lattices: `coordinates`.

Other packages use only the names in `__all__`.
"""

from ordgroups._reals.coordinates import SparseVectors, coordinates
from ordgroups._reals.elementary import DivisionByZero
from ordgroups._reals.from_sympy import DERIVED_CONNECTIVES, SIGNS_ALLOWED, check_vocabulary
from ordgroups._reals.function_table import OF_RECIPROCAL, QUOTIENT_OF, RECIPROCAL_OF
from ordgroups._reals.intervals import (
    ONE_INTERVAL,
    ZERO_INTERVAL,
    Arithmetic,
    Interval,
    Unbounded,
    arithmetic,
    hull,
    intersection,
    strict_sign,
)
from ordgroups._reals.real import (
    REAL_ZERO,
    Real,
    apply_function,
    as_expression,
    enclosure,
    evaluate,
    holds,
    to_real,
)
from ordgroups._reals.scalars import (
    Scalar,
    coefficients,
    combination,
    exact_or_rounded,
    is_real_number,
    leading_digits,
    ratio,
    rational_value,
    require_rational,
    scalar_at,
    scalars,
    to_scalar,
)
from ordgroups._reals.signs import DEFAULT_BITS, current_budget, precision_budget
from ordgroups._reals.trees import Tree, product_tree, real_operation, real_tree, sum_tree

__all__ = [
    "DEFAULT_BITS",
    "DERIVED_CONNECTIVES",
    "OF_RECIPROCAL",
    "ONE_INTERVAL",
    "QUOTIENT_OF",
    "REAL_ZERO",
    "RECIPROCAL_OF",
    "SIGNS_ALLOWED",
    "ZERO_INTERVAL",
    "Arithmetic",
    "DivisionByZero",
    "Interval",
    "Real",
    "Scalar",
    "SparseVectors",
    "Tree",
    "Unbounded",
    "apply_function",
    "arithmetic",
    "as_expression",
    "check_vocabulary",
    "coefficients",
    "combination",
    "coordinates",
    "current_budget",
    "enclosure",
    "evaluate",
    "exact_or_rounded",
    "holds",
    "hull",
    "intersection",
    "is_real_number",
    "leading_digits",
    "precision_budget",
    "product_tree",
    "ratio",
    "rational_value",
    "real_operation",
    "real_tree",
    "require_rational",
    "scalar_at",
    "scalars",
    "strict_sign",
    "sum_tree",
    "to_real",
    "to_scalar",
]
