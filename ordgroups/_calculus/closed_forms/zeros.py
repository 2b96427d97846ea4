"""The exact zeros of a function on a compact interval, and the pieces on which it is smooth.

`zeros` takes a smooth function, and proves that it has no others. Products are taken factor by
factor, and polynomials are solved algebraically. Anything else goes to root isolation by interval
bisection, in which each zero must be guessed and then verified exactly.

`split_at_switch` is a step towards a smooth formula. A *switch* is a node that chooses among
branches, such as `Abs`, `Max`, `floor` or `Piecewise`. Its *guards* are the expressions whose signs
make the choice. Between the zeros of the guards, the switch can be replaced by one branch.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import combinations, groupby, pairwise
from typing import TypeVar

from ordgroups._calculus.closed_forms.step_limit import attempt, attempt_on, no_closed_form
from ordgroups._calculus.compiled_formula import Formula, arguments, enclosing_box
from ordgroups._calculus.polynomial_form import as_polynomial
from ordgroups._calculus.sets import ExtendedReal, between
from ordgroups._inputs.exact_numbers import to_sympy_rational
from ordgroups._reals import (
    REAL_ZERO,
    Real,
    Unbounded,
    as_expression,
    evaluate,
    holds,
    strict_sign,
    to_real,
    to_scalar,
)
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import class_name, piecewise_cases, substitute
from ordgroups.errors import InputError, UndecidedError

_MULTIPLICITY = 6  # The highest multiplicity of a zero that bisection can isolate.
_BOXES = 1500  # The most intervals that it examines.
_DEPTH = 36  # The most times that it cuts one of them.
_SOLVE_FROM_DEPTH = 14  # sympy's `solve` is slow, so it is asked for guesses only from this depth.
_SWITCHES = ("Abs", "sign", "Heaviside", "Max", "Min", "Piecewise", "floor", "ceiling")
MOST_STEPS = 2000  # A `floor` or `ceiling` with more steps than this is left uncut.

P = TypeVar("P", bound=Real | float)  # The type of an endpoint: finite, or perhaps infinite.


def zeros(g: sympy.Expr, x: sympy.Expr, low: Real, high: Real) -> list[Real]:
    """Return ascending points of (low, high), between which g keeps a strict sign or is zero.

    Raises `UndecidedError` if a zero has no closed form that can be found.
    """
    return inner_points(_zeros(g, x, low, high, factored=False), low, high)


def inner_points(points: Iterable[Real], low: ExtendedReal, high: ExtendedReal) -> list[Real]:
    """Return the distinct points that lie strictly between `low` and `high`, in ascending order."""
    return [point for point, _ in groupby(sorted(p for p in points if low < p < high))]


def factors_of(g: sympy.Expr) -> Sequence[sympy.Expr]:
    """Return the factors of a product, or the base of a power. Anything else has none."""
    if isinstance(g, sympy.Pow):
        return [g.base]
    return arguments(g) if g.is_Mul else []


def _zeros(g: sympy.Expr, x: sympy.Expr, low: Real, high: Real, factored: bool) -> list[Real]:
    """Like `zeros`, but unsorted, and perhaps with points outside the interval.

    `factored` says that g came from `sympy.factor`, which need not be tried again.
    """
    if not g.free_symbols or class_name(g) == "exp":
        return []
    if factors := factors_of(g):
        return [point for factor in factors for point in _zeros(factor, x, low, high, factored)]
    if (p := as_polynomial(g, [x])) is not None:
        coefficients = [p.get((k,), REAL_ZERO) for k in range(max(p, default=(0,))[0] + 1)]
        if (roots := _polynomial_zeros(coefficients)) is not None:
            return roots
    search = _ZeroSearch(g, x)
    if search.has_no_inner_zero(low, high):
        return []
    product = None if factored else attempt_on(sympy.factor, g, budget_divisor=8)
    if product is not None and factors_of(product):
        with suppress(UndecidedError, InputError):
            return _zeros(product, x, low, high, factored=True)
    return search.run(low, high)


def _polynomial_zeros(ascending: list[Real]) -> list[Real] | None:
    """Return the real roots of a polynomial, from its coefficients in ascending order of degree.

    Above degree 2, sympy isolates them. Return `None` if it runs out of steps, or if the monic
    polynomial has an irrational coefficient.
    """
    if len(ascending) <= 2:
        return [-ascending[0] / ascending[1]] if len(ascending) == 2 else []
    if len(ascending) == 3:
        c, b, a = ascending
        discriminant = b * b - 4 * a * c
        if discriminant < 0:
            return []
        return [(side * discriminant ** to_real("1/2") - b) / (2 * a) for side in (-1, 1)]
    ratios = [to_scalar(c / ascending[-1]) for c in reversed(ascending)]
    rational = [to_sympy_rational(q) for q in ratios if not isinstance(q, Real)]
    if len(rational) < len(ratios):
        return None
    roots = attempt(lambda: sympy.Poly(rational, sympy.Symbol("x")).real_roots(), budget_divisor=2)
    return None if roots is None else list(map(to_real, roots))


class _ZeroSearch:
    """Root isolation for g, by bisection until no interval has a zero in its interior.

    An interval is cut at a zero whenever one can be guessed, so the zeros end up as the cut points.
    """

    def __init__(self, g: sympy.Expr, x: sympy.Expr) -> None:
        self._g, self._x = g, x
        self._formula = Formula(g, [x])
        self._derivatives = [g]

    def has_no_inner_zero(self, low: Real, high: Real) -> bool:
        """Try to prove that g has no zero strictly between `low` and `high`.

        Let g⁽ᵐ⁾ be the first derivative whose enclosure excludes zero. It is enough that m = 0, or
        that m = 1 and g has the same sign at both ends, or that all lower derivatives vanish at one
        end.
        """
        try:
            series = self._formula.series(enclosing_box([(low, high)]), 0, _MULTIPLICITY + 1)
        except Unbounded:
            return False
        if strict_sign(series[0]):
            return True
        # By Taylor's theorem, g = g⁽ᵐ⁾(ξ)/m! · (x − end)ᵐ if the lower derivatives vanish there.
        order = next((m for m, c in enumerate(series) if strict_sign(c)), None)
        if order == 1 and self._sign(0, low) == self._sign(0, high):
            return True
        return order is not None and any(
            all(self._sign(m, end) == 0 for m in range(order)) for end in (low, high)
        )

    def _sign(self, order: int, point: Real) -> int:
        """Return the exact sign at a point of the derivative of this order."""
        while len(self._derivatives) <= order:
            self._derivatives.append(self._derivatives[-1].diff(self._x))
        try:
            value = evaluate(self._derivatives[order], {self._x: point})
        except InputError as error:
            raise no_closed_form(self._g) from error
        return (value > 0) - (value < 0)

    def run(self, low: Real, high: Real) -> list[Real]:
        """Return the zeros inside the interval, or raise `UndecidedError`."""
        found: list[Real] = []
        pending = [(low, high, 0)]
        for _ in range(_BOXES):
            if not pending:
                return found
            a, b, depth = pending.pop()
            if self.has_no_inner_zero(a, b):
                continue
            if depth > _DEPTH:
                break
            guesses = _simple_points(a, b) + (self._solutions if depth >= _SOLVE_FROM_DEPTH else [])
            cut = next((p for p in guesses if a < p < b and self._sign(0, p) == 0), (a + b) / 2)
            found += [cut] if self._sign(0, cut) == 0 else []
            pending += [(a, cut, depth + 1), (cut, b, depth + 1)]
        raise no_closed_form(self._g)

    @cached_property
    def _solutions(self) -> list[Real]:
        """The zeros that sympy proposes. They are guesses, which `run` tests exactly."""
        points = []
        found = attempt_on(
            lambda g: sympy.Tuple(*sympy.solve(g, self._x, check=False)), self._g, budget_divisor=4
        )
        for candidate in () if found is None else found.args:
            with suppress(InputError, UndecidedError):
                points.append(to_real(candidate))
        return points


def _simple_points(low: Real, high: Real) -> list[Real]:
    """Guess two zeros near the middle: a simple fraction, and a simple rational multiple of π."""
    points = []
    for unit in (to_real(1), to_real(sympy.pi)):
        with suppress(OverflowError, ZeroDivisionError, ValueError):
            middle, width = float((low + high) / (2 * unit)), float((high - low) / unit)
            points.append(unit * Fraction(middle).limit_denominator(int(width**-0.5) + 1))
    return points


def first_switch(node: sympy.Expr) -> sympy.Expr | None:
    """Return the switch to remove first, or `None` if the formula has none.

    It is the outermost one, unless its guards contain switches: then it is the first of those.
    """
    if not node.free_symbols:
        return None
    switches = class_name(node) in _SWITCHES
    for child in _guards(node) if switches else arguments(node):
        if (inner := first_switch(child)) is not None:
            return inner
    return node if switches else None


def _guards(node: sympy.Expr) -> list[sympy.Expr]:
    """Return the expressions that decide a switch.

    Their signs do so, except for `floor` and `ceiling`, where it is the integer part that counts.
    """
    if class_name(node) in ("Max", "Min"):
        return [a - b for a, b in combinations(arguments(node), 2)]
    if class_name(node) != "Piecewise":
        return [arguments(node)[0]]
    nodes = (
        n for _, condition in piecewise_cases(node) for n in sympy.preorder_traversal(condition)
    )
    return [left - right for left, right in (arguments(n) for n in nodes if n.is_Relational)]


def split_at_switch(
    f: sympy.Expr,
    x: sympy.Expr,
    span: tuple[P, P],
    find_zeros: Callable[[sympy.Expr], list[Real]],
    most_steps: int = MOST_STEPS,
) -> list[tuple[P | Real, P | Real, sympy.Expr]]:
    """Cut a span where the first switch of f changes branch. Return (low, high, f) for each part.

    `find_zeros` gives the zeros of a guard in the span. The list is empty if f has no switch, or if
    the cuts have no closed form. Interval bounds still hold for the uncut f, and
    `real_valued.py` reports any fault in it.
    """
    if (node := first_switch(f)) is None:
        return []
    (low, high), guards = span, _guards(node)
    try:
        if class_name(node) in ("floor", "ceiling"):
            if isinstance(low, float) or isinstance(high, float):
                return []
            turning_points = [low, *find_zeros(guards[0].diff(x)), high]
            levels = [int(evaluate(guards[0], {x: to_real(point)})) for point in turning_points]
            if max(levels) - min(levels) > most_steps:
                return []
            guards = [guards[0] - k for k in range(min(levels) - 1, max(levels) + 2)]
        cuts = inner_points((point for g in guards for point in find_zeros(g)), low, high)
        return _replace_switch(f, node, x, [low, *cuts, high])
    except (UndecidedError, InputError):
        return []


def _replace_switch(
    f: sympy.Expr, node: sympy.Expr, x: sympy.Expr, ends: Sequence[P]
) -> list[tuple[P, P, sympy.Expr]]:
    """Replace a switch in f by its branch, between each two neighbouring `ends`.

    Neighbours with the same branch are joined.
    """
    branches = [_branch(node, x, between(a, b)) for a, b in pairwise(ends)]
    has_equality = node.has(sympy.Eq, sympy.Ne)  # Then f may differ at the cut alone.
    starts = [
        k for k in range(len(branches)) if has_equality or k == 0 or branches[k] != branches[k - 1]
    ]
    return [
        (ends[k], ends[stop], substitute(f, {node: branches[k]}))
        for k, stop in pairwise([*starts, len(branches)])
    ]


def _branch(node: sympy.Expr, x: sympy.Expr, point: Real) -> sympy.Expr:
    """Return the branch that a switch takes at a point."""
    name = class_name(node)
    args: Sequence[sympy.Expr] = arguments(node)
    if name == "Piecewise":
        evaluate(node, {x: point})  # Raises if no case applies.
        return next(
            value for value, condition in piecewise_cases(node) if holds(condition, {x: point})
        )
    if name in ("Max", "Min"):
        return (max if name == "Max" else min)(args, key=lambda a: evaluate(a, {x: point}))
    if name == "Abs":
        return -args[0] if evaluate(args[0], {x: point}) < 0 else args[0]
    if name == "Heaviside" and not evaluate(args[0], {x: point}):
        return args[1]
    return as_expression(evaluate(node, {x: point}))
