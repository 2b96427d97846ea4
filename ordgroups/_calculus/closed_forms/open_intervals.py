"""Signs, zeros, limits and inverses on an open interval, whose ends may be singular or infinite.

Near such an endpoint, an asymptotic series answers the question. What is left is a compact
interval, where interval arithmetic does. `Inverse` solves g(x) = y for a monotone g, and verifies
every candidate exactly.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple, TypeVar

import gmpy2

from ordgroups._calculus.asymptotics.asymptotic_series import AsymptoticSeries
from ordgroups._calculus.asymptotics.endpoint_expansion import Endpoint, Expander
from ordgroups._calculus.bounds.tiles import BoxFunction
from ordgroups._calculus.closed_forms.nonnegativity import negative_point
from ordgroups._calculus.closed_forms.real_valued import real_conditions, unreal_error
from ordgroups._calculus.closed_forms.step_limit import attempt_on, no_closed_form
from ordgroups._calculus.closed_forms.zeros import factors_of, inner_points, zeros
from ordgroups._calculus.compiled_formula import BITS, arguments, rational_exponent
from ordgroups._calculus.polynomial_form import as_polynomial
from ordgroups._calculus.sets import ExtendedReal
from ordgroups._reals import REAL_ZERO, Real, Unbounded, as_expression, enclosure, evaluate, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import class_name, describe
from ordgroups.errors import InputError, UndecidedError

T = TypeVar("T")

# The neighbourhoods of an endpoint that are tried: the first one, halved this many times.
_HALVINGS = (0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128)
# tan(u) has its poles at the zeros of cos(u), and so on.
_DENOMINATORS = {"tan": "cos", "sec": "cos", "cot": "sin", "csc": "sin"}
_SINGULAR_AT_ZERO = ("log", "gamma", "coth", "csch", "acot", "acsch", "asech")
# The inverse of each function, by sympy's names.
_INVERSES = {
    "exp": "log",
    "log": "exp",
    "erf": "erfinv",
    "erfc": "erfcinv",
    "atan": "tan",
    "asin": "sin",
    "tanh": "atanh",
    "sinh": "asinh",
    "asinh": "sinh",
}


class OpenInterval(NamedTuple):
    """The open interval low < x < high. Either end may be a float infinity."""

    x: sympy.Expr
    low: ExtendedReal
    high: ExtendedReal

    @property
    def ends(self) -> tuple[Endpoint, Endpoint]:
        return Endpoint(self.low, 1), Endpoint(self.high, -1)

    def decide_near(
        self, end: Endpoint, question: Callable[[Expander], T | None], claim: str
    ) -> tuple[Real, T]:
        """Put a question to ever smaller neighbourhoods of an endpoint, until it has an answer.

        `question` returns `None`, or raises `Unbounded`, if it cannot tell. The result is the value
        of x at which the neighbourhood begins, and the answer. If there is none, `UndecidedError`
        is raised, with `claim` as the words for what could not be shown.
        """
        finite = [point for point in (self.low, self.high) if isinstance(point, Real)]
        widest = to_real(mpq(1, 8))  # It is narrowed to stay clear of the other endpoint.
        if isinstance(end.point, float):
            widest = min([widest, *(1 / (1 + abs(point)) for point in finite)])
        elif len(finite) == 2:
            widest = min(widest, (finite[1] - finite[0]) / 4)
        # Round down to a power of two.
        first = mpq(2) ** (gmpy2.get_exp(enclosure(widest, BITS)[1]) - 1)
        for k in _HALVINGS:
            with suppress(Unbounded):
                if (answer := question(end.expander(self.x, first / 2**k))) is not None:
                    return end.at(first / 2**k), answer
        raise UndecidedError(
            f"It could not be shown near {end.describe(self.x)} {claim}. Narrow the limits, or "
            "write the formula in another way.",
            claim,
        )

    def compact_part(
        self, g: sympy.Expr, question: Callable[[AsymptoticSeries], T | None]
    ) -> list[tuple[Real, T | None]]:
        """Cut off a neighbourhood of each endpoint at which g is singular.

        For the left and then the right end, return the end of the compact interval that remains,
        and the answer to `question` about the series of g on the part cut off. The answer is `None`
        where g is regular and nothing is cut off.
        """
        return [
            self.decide_near(end, lambda e: question(e.expand(g)), f"what sign {describe(g)} has")
            if end.is_singular(g, self.x)
            else (to_real(end.point), None)
            for end in self.ends
        ]

    def zeros(self, g: sympy.Expr) -> list[Real]:
        """Return ascending points, between which g keeps a strict sign or is identically zero.

        Raises `UndecidedError` if they cannot all be found in closed form.
        """
        if not g.free_symbols or class_name(g) == "exp":
            return []
        if factors := factors_of(g):
            found = (point for factor in factors for point in self.zeros(factor))
            return inner_points(found, self.low, self.high)
        try:
            (low, _), (high, _) = self.compact_part(g, AsymptoticSeries.sign)
        except UndecidedError:  # The factors of g may still be regular up to finite ends.
            if isinstance(self.low, float) or isinstance(self.high, float):
                raise
            low, high = self.low, self.high
        return zeros(g, self.x, low, high)

    def negative_point(self, g: sympy.Expr) -> Real | None:
        """Return a point where g is negative, or `None` if it is proved nonnegative."""

        def is_negative(series: AsymptoticSeries) -> bool | None:
            low, high = series.leading_bound().coefficient
            return False if low >= 0 else True if high < 0 else None

        if _is_evidently_nonnegative(g):
            return None
        (low, left), (high, right) = self.compact_part(g, is_negative)
        if left or right:
            return low if left else high
        found = negative_point(BoxFunction(g, [self.x], [(low, high)]))
        return found[0] if found else None

    def value(self, g: sympy.Expr, point: ExtendedReal) -> ExtendedReal:
        """Return the exact value of g at a point, or its limit at a singular endpoint."""
        for end in self.ends:
            if point == end.point and end.is_singular(g, self.x):
                _, limit = self.decide_near(
                    end, lambda e: e.expand(g).limit(), f"that {describe(g)} has a limit"
                )
                return limit if isinstance(limit, float) else to_real(limit)
        return evaluate(g, {self.x: to_real(point)})

    def singular_points(self, g: sympy.Basic) -> list[Real]:
        """Return some interior points at which g may be singular, or none if none can be located.

        They are those of the innermost subexpression that has any. There may be more between them,
        so the caller cuts the interval there and asks again.
        """
        for candidate in _vanishing_at_singularities(g):
            with suppress(UndecidedError, InputError):
                if found := self.zeros(candidate):
                    return found
        return []

    def check_real(self, g: sympy.Expr) -> None:
        """Raise `InputError` unless g is real wherever it is defined on the interval."""
        for node, condition in real_conditions(g):
            if (point := self.negative_point(condition)) is not None:
                raise unreal_error(node, BoxFunction(g, [self.x], []), [point])


def _is_evidently_nonnegative(g: sympy.Expr) -> bool:
    """Say whether the form of g alone shows that g ≥ 0 wherever it is real."""
    if g.is_Add or g.is_Mul:
        return all(map(_is_evidently_nonnegative, arguments(g)))
    if not g.free_symbols:
        return to_real(g) >= 0
    if isinstance(g, sympy.Pow):
        q = rational_exponent(g)  # A fractional power is real only where it is not negative.
        return q is None or q % 2 != 1 or _is_evidently_nonnegative(g.base)
    return class_name(g) in ("exp", "Abs", "cosh")


def _vanishing_at_singularities(node: sympy.Basic) -> Iterator[sympy.Expr]:
    """Yield the expressions at whose zeros a formula may be singular, the innermost first."""
    if not node.free_symbols:
        return
    for child in node.args:
        yield from _vanishing_at_singularities(child)
    name = class_name(node)
    if isinstance(node, sympy.Pow) and (node.exp.free_symbols or to_real(node.exp) < 0):
        yield node.base
    elif name in _DENOMINATORS:
        yield getattr(sympy, _DENOMINATORS[name])(*node.args)
    elif name in _SINGULAR_AT_ZERO:
        yield from arguments(node)
    elif name in ("atanh", "acoth"):
        yield 1 - arguments(node)[0] ** 2


class Inverse:
    """The inverse function of g(x), on any interval where g is strictly monotone."""

    def __init__(self, g: sympy.Expr, x: sympy.Expr) -> None:
        self._g, self._x, self._y = g, x, sympy.Dummy("y", real=True)
        self._polynomial = as_polynomial(g, [x])

    @cached_property
    def _formulas(self) -> Sequence[sympy.Expr]:
        """The solutions of g(x) = y that sympy proposes, as expressions in y."""

        def solve(equation: sympy.Expr) -> sympy.Tuple:
            return sympy.Tuple(*sympy.solve(equation, self._x, check=False, simplify=False))

        found = attempt_on(solve, self._g - self._y, budget_divisor=6)
        return () if found is None else arguments(found)

    def at(
        self, value: Real, low: ExtendedReal, high: ExtendedReal, ask_sympy: bool = True
    ) -> Real:
        """Return the x strictly between `low` and `high` at which g has this value.

        Candidates come from the roots of a polynomial, or else from undoing g step by step, or
        else, if `ask_sympy`, from `sympy.solve`. Raises `UndecidedError` if none of them is right.
        """
        candidates = []
        if (p := self._polynomial) and max(p) == (1,):
            if low < (point := (value - p.get((0,), REAL_ZERO)) / p[(1,)]) < high:
                return point
        elif p is not None:
            candidates = OpenInterval(self._x, low, high).zeros(self._g - as_expression(value))
        with suppress(InputError, UndecidedError):
            candidates = candidates or list(_isolate(self._g, value))
        for formula in self._formulas if ask_sympy and not candidates else ():
            with suppress(InputError, UndecidedError):
                candidates.append(evaluate(formula, {self._y: value}))
        for point in candidates:
            with suppress(InputError, UndecidedError):
                if low < point < high and evaluate(self._g, {self._x: point}) == value:
                    return point
        raise no_closed_form(self._g)


def _isolate(g: sympy.Expr, value: Real) -> Iterator[Real]:
    """Yield candidates for g(x) = value, by undoing the operations of g from the outside in.

    This needs x to occur only once.
    """
    varying = [part for part in arguments(g) if part.free_symbols]
    if g.is_Symbol:
        yield value
    if len(varying) != 1:
        return
    (inner,) = varying
    constants = [to_real(part) for part in g.args if not part.free_symbols]
    if g.is_Add:
        yield from _isolate(inner, value - sum(constants))
    elif g.is_Mul:
        yield from _isolate(inner, value / math.prod(constants))
    elif isinstance(g, sympy.Pow) and g.base.free_symbols:
        root = abs(value) ** (1 / constants[0])
        for base in (root, -root):
            with suppress(InputError):
                yield from _isolate(inner, base)
    elif class_name(g) in _INVERSES and not constants:
        y = sympy.Symbol("y")
        inverse = getattr(sympy, _INVERSES[class_name(g)])(y)
        yield from _isolate(inner, evaluate(inverse, {y: value}))
