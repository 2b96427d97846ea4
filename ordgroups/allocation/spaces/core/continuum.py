"""The core of `Segment`, `Rectangle` and `Parcel`, where f and the density are sympy formulas.

`ContinuumBackend` is the base of their backends. The functions below it read their arguments.
"""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ordgroups._calculus import ChartedFunction, Mesh, sets
from ordgroups._inputs.exact_numbers import to_rational, to_sympy_rational
from ordgroups._inputs.operands import as_nonfinite_float
from ordgroups._reals import Real, as_expression, check_vocabulary, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import is_instance, sympy
from ordgroups._support.sympy_nodes import (
    check_depth,
    describe,
    is_expression,
    standard_sympy,
    substitute,
)
from ordgroups._support.text import short
from ordgroups.allocation.duality_bounds import TiledPartition
from ordgroups.allocation.spaces.core.interface import Backend, Part
from ordgroups.allocation.treatments import TotalMeasure
from ordgroups.errors import InputError, UndecidedError, warn
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.numbers import RR

# Budgets for enclosing the measure of the whole, in the units of `Mesh.work`.
_SIZE_WORK = 150_000  # When the quantities must add up to it.
_CHECK_WORK = 20_000  # When it is only checked.


class ContinuumBackend(Backend[Part]):
    """A part of the line or of the plane, with formulas for f and the density.

    `split`, `measure` and `mass` raise `UndecidedError` where they find no closed form.

    Attributes:
        default_rtol: The tolerance of a bounded solution, if the caller gives none.
        f: The responsiveness.
        density: A formula, or a `Real` if it is constant.
        signed: Whether f may be negative.
        charted_functions: Pieces that cover the space, each with a chart from a box and the
            formulas that hold there. A mesh starts from these.
    """

    group = RR
    default_rtol: mpq
    charted_functions: list[ChartedFunction]
    f: sympy.Expr
    density: sympy.Expr | Real
    signed: bool

    def size_bounds(self) -> tuple[mpq, mpq]:
        low, high = Mesh(self.charted_functions).measure(1e-6, _CHECK_WORK)
        return mpq(low), mpq(high)

    def total_measure(self) -> TotalMeasure:
        return self._total_measure

    @cached_property
    def _total_measure(self) -> TotalMeasure:
        """The measure of the whole: exact if possible, and otherwise 13 digits with a margin."""
        try:
            whole = TotalMeasure(RR, self.size())
        except UndecidedError:
            low, high = map(
                mpq,
                Mesh(self.charted_functions).measure(float(self.default_rtol) ** 1.4, _SIZE_WORK),
            )
            whole = TotalMeasure(RR, RR(f"{RR((low + high) / 2):.12e}"), high - low + high / 10**11)
        if not whole.size > whole.margin:
            raise InputError(
                f"The density of {self} is not seen to be positive anywhere. Correct it."
            )
        return whole

    def definition(self) -> object:
        return self.whole, self.f, self.density

    def without_caches(self) -> ContinuumBackend[Part]:
        return self

    @abstractmethod
    def parts_of(self, partition: TiledPartition) -> list[Part]:
        """Join the tiles of each rank into a part of this space."""

    @abstractmethod
    def holds(self, part: Part, point: object) -> bool:
        """Say whether a part holds a point, which is as the user gave it."""

    def _as_call(self, name: str, domain: str) -> str:
        """Write the space as a call of its public class, for `repr`."""
        density = self.density if isinstance(self.density, Real) else describe(self.density)
        options = f", density={density}" if self.density != 1 else ""
        options += ", signed=True" if self.signed else ""
        return f"{name}({describe(self.f)}, {domain}{options})"


def read_range(given: Any) -> tuple[sympy.Symbol, sets.Span]:
    """Read `(x, low, high)` as a symbol and its two limits. An infinite limit stays a float."""
    is_sequence = isinstance(given, tuple | list) or is_instance(given, "sympy", "Tuple")
    if not (is_sequence and len(given) == 3 and is_instance(given[0], "sympy", "Symbol")):
        raise InputError(f"{short(given)} is no range. Pass (x, low, high) with a sympy Symbol x.")
    x, *ends = given
    low, high = (
        sets.read_point(end)
        if math.isinf(as_nonfinite_float(end) or 0)
        else convert_at(RR, end, f"A limit of {x}")
        for end in ends
    )
    if low >= high:
        raise InputError(
            f"The limits of {x}, from {low} to {high}, are reversed or equal. Put the lower first."
        )
    _warn_of_false_assumptions(x, low, high)
    return x, (low, high)


def _warn_of_false_assumptions(x: sympy.Symbol, low: Real | float, high: Real | float) -> None:
    """Warn if the symbol was declared to be something that it is not between these limits."""
    has_wrong_sign = (low < 0 and x.is_nonnegative) or (high > 0 and x.is_nonpositive)
    if has_wrong_sign or x.is_rational or x.is_real is False:
        warn(
            f"The assumptions of the symbol {x} do not hold from {low} to {high}, and sympy may "
            f"have simplified f by them. Use Symbol({short(x.name)}, real=True)."
        )


@standard_sympy()
def read_formula(f: object, symbols: Sequence[sympy.Expr], name: str = "f") -> sympy.Expr:
    """Check a formula in these symbols, and rewrite it for exact work on the reals.

    Floats become rationals, `frac` and `Mod` become floors, and the symbols count as real. `name`
    is what errors call the formula.
    """
    if not is_expression(f) or is_instance(f, "sympy", "Lambda"):
        if callable(f):
            raise InputError(
                f"{name} is a Python callable, and nothing can be proved about one. Write it as "
                "a sympy expression, or sample it and pass the values to Cells."
            )
        return as_expression(convert_at(RR, f, f"{name} must be a sympy expression or a number"))
    check_formula(f, symbols, name)
    formula: sympy.Expr = _with_floors(without_floats(f))
    # sympy takes a bare symbol for complex, so that Abs(exp(x)) becomes exp(re(x)).
    real: dict[Any, Any] = {
        node: sympy.S.Zero if isinstance(node, sympy.im) else node.args[0]
        for node in formula.atoms(sympy.re, sympy.im, sympy.conjugate)
        if node.args[0] in symbols
    }
    return substitute(formula, real)


def check_formula(f: sympy.Expr, variables: Sequence[sympy.Expr], name: str = "f") -> None:
    """Refuse a formula with an unknown node or a stray symbol. Call it before any substitution."""
    check_depth(f)
    try:
        check_vocabulary(f, variables)
    except InputError as error:
        raise InputError(f"{name} cannot be read. {error}") from error
    if stray := min(map(str, f.free_symbols - set(variables)), default=None):
        message = f"{name} holds the symbol {short(stray)}, which has no range."
        if stray in map(str, variables):
            message += " Its namesake is another symbol, with other assumptions or a distribution."
        raise InputError(f"{message} Substitute a value.")


def without_floats(expression: Any) -> Any:
    """Replace each float by the rational that it prints as, in any sympy object."""
    floats = expression.atoms(sympy.Float)
    return expression.xreplace({x: to_sympy_rational(to_rational(x)) for x in floats})


def _with_floors(node: Any) -> Any:
    """Rewrite `frac` and `Mod` by `floor`, whose steps can be located.

    The node may be any part of a formula, such as a condition of a `Piecewise`.
    """
    if not (node.free_symbols and node.has(sympy.frac, sympy.Mod)):
        return node
    arguments = list(map(_with_floors, node.args))
    if isinstance(node, sympy.frac):
        return arguments[0] - sympy.floor(arguments[0])
    if isinstance(node, sympy.Mod):
        dividend, divisor = arguments
        return dividend - divisor * sympy.floor(dividend / divisor)
    return node.func(*arguments)


def read_density(density: object, symbols: Sequence[sympy.Expr]) -> sympy.Expr | Real:
    """Read a density as a formula, or as a positive `Real` if it is constant."""
    formula = (
        read_formula(density, symbols, "The density") if not isinstance(density, Real) else None
    )
    if formula is not None and formula.free_symbols:
        return formula
    if (constant := to_real(density if formula is None else formula)) <= 0:
        raise InputError(f"The density is {constant}. Pass a positive number.")
    return constant
