"""A sympy expression, compiled so that it can be evaluated in interval Taylor arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

from ordgroups._calculus.taylor import TaylorArithmetic, TaylorSeries, constant, is_constant
from ordgroups._reals import (
    DERIVED_CONNECTIVES,
    OF_RECIPROCAL,
    ONE_INTERVAL,
    QUOTIENT_OF,
    RECIPROCAL_OF,
    SIGNS_ALLOWED,
    ZERO_INTERVAL,
    Interval,
    Real,
    Unbounded,
    arithmetic,
    enclosure,
    hull,
    rational_value,
    strict_sign,
    to_real,
)
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import class_name, describe, piecewise_cases
from ordgroups.errors import InputError

# A compiled expression: it takes the series of the variables, and returns its own.
_Evaluator = Callable[[Sequence[TaylorSeries]], TaylorSeries]
# A compiled condition. It returns its truth on the whole box, or None if that is undecided, and
# whether the truth may change along the axis of the series.
_Test = Callable[[Sequence[TaylorSeries]], tuple[bool | None, bool]]

BITS = 128  # The default precision of intervals.

# The functions that `TaylorArithmetic` has under the same name.
_DIRECT = (
    *("exp", "log", "sin", "cos", "sinh", "cosh", "tanh", "erf", "erfc"),
    *("asin", "acos", "atan", "asinh", "acosh", "atanh", "gamma", "floor", "ceiling"),
)
# Arithmetic, and the functions that switch between branches.
_OPERATORS = ("Add", "Mul", "Pow", "Max", "Min", "Abs", "sign", "Heaviside")


class Formula:
    """An expression in `symbols`, ready to be enclosed on boxes.

    Roots and inverse sines and cosines clamp their argument to their domain. So the enclosures are
    valid only once `check_defined` has shown that the expression is real. `size` is the number of
    its nodes, a measure of what one evaluation costs. Raises `InputError` if the expression uses a
    function for which no bounds are known.
    """

    def __init__(
        self, expression: sympy.Expr, symbols: Sequence[sympy.Expr], bits: int = BITS
    ) -> None:
        self.ops = arithmetic(bits)
        self.size = 0
        self._taylor, self._symbols = TaylorArithmetic(self.ops), list(symbols)
        self._root = self._compile(expression)

    def series(self, box: Sequence[Interval], axis: int = 0, length: int = 1) -> TaylorSeries:
        """Enclose the first `length` Taylor coefficients along one axis, throughout a box.

        The result may be shorter. Raises `Unbounded` if the range has no finite enclosure.
        """
        variables = coordinate_series(box, axis, length)
        return self._root(variables)

    def apply(self, variables: Sequence[TaylorSeries]) -> TaylorSeries:
        """Evaluate the formula at the given series of its variables, as under a chart."""
        return self._root(variables)

    def _compile(self, node: sympy.Expr) -> _Evaluator:
        self.size += 1
        name = class_name(node)
        if not node.free_symbols:
            value = enclosure(to_real(node), self.ops.bits)
            return lambda xs: constant(value, len(xs[0]))
        if node in self._symbols:
            k = self._symbols.index(node)
            return lambda xs: xs[k]
        if name == "Piecewise":
            cases = [
                (self._compile(value), self._compile_condition(condition))
                for value, condition in piecewise_cases(node)
            ]
            return partial(_piecewise, cases)
        if name not in (*_DIRECT, *QUOTIENT_OF, *RECIPROCAL_OF, *OF_RECIPROCAL, *_OPERATORS):
            raise InputError(
                f"No bounds are known for {describe(node)}. Write f with arithmetic, powers, "
                "elementary functions, erf, gamma, Abs, Min, Max and Piecewise, or use Cells."
            )
        parts = [self._compile(x) for x in arguments(node)]
        if name in _OPERATORS:
            return self._compile_operator(node, parts)
        return self._compile_function(name, parts)

    def _compile_operator(self, node: sympy.Expr, parts: list[_Evaluator]) -> _Evaluator:
        """Compile one of `_OPERATORS`, whose arguments have been compiled to `parts`."""
        taylor, name, (first, *rest) = self._taylor, class_name(node), parts
        if isinstance(node, sympy.Pow):
            if (q := rational_exponent(node)) is not None:
                return lambda xs: taylor.power(first(xs), q)
            return lambda xs: taylor.real_power(first(xs), rest[0](xs))
        if name == "Mul" and node.args[0] == -1 and len(rest) == 1:
            return lambda xs: taylor.neg(rest[0](xs))
        if name in ("Add", "Mul", "Max", "Min"):
            fold = {"Add": taylor.add, "Mul": taylor.mul, "Max": self._max, "Min": self._min}[name]
            return lambda xs: reduce(fold, [part(xs) for part in parts])
        if name == "Abs":
            return lambda xs: self._abs(first(xs))
        # What remains is `sign`, or `Heaviside`, whose second argument is its value at zero.
        below = self.ops.number(-1 if name == "sign" else 0)
        at_zero = rest[0] if rest else lambda xs: constant(ZERO_INTERVAL, len(xs[0]))
        return lambda xs: _step(first(xs), below, at_zero(xs))

    def _compile_function(self, name: str, parts: list[_Evaluator]) -> _Evaluator:
        """Compile a named function, whose arguments have been compiled to `parts`."""
        taylor, (first, *rest) = self._taylor, parts
        if rest and name != "log":
            raise InputError(f"No bounds are known for {name} of several arguments. Use Cells.")
        if rest:  # log(x, base)
            return lambda xs: taylor.mul(
                taylor.log(first(xs)), taylor.reciprocal(taylor.log(rest[0](xs)))
            )
        if name in QUOTIENT_OF:
            top, bottom = (getattr(taylor, part) for part in QUOTIENT_OF[name])
            return lambda xs: taylor.mul(top(u := first(xs)), taylor.reciprocal(bottom(u)))
        function = getattr(taylor, RECIPROCAL_OF.get(name) or OF_RECIPROCAL.get(name) or name)
        if name in RECIPROCAL_OF:
            return lambda xs: taylor.reciprocal(function(first(xs)))
        if name in OF_RECIPROCAL:
            return lambda xs: function(taylor.reciprocal(first(xs)))
        return lambda xs: function(first(xs))

    def _max(self, u: TaylorSeries, v: TaylorSeries) -> TaylorSeries:
        """Return max(u, v).

        Where the two may cross, the max has a kink. Its one-sided derivatives lie in the hull of u′
        and v′, which is enough for the mean value theorem, and no higher derivative exists.
        """
        if u[0][0] >= v[0][1] or v[0][0] >= u[0][1]:
            return u if u[0][0] >= v[0][1] else v
        value = max(u[0][0], v[0][0]), max(u[0][1], v[0][1])
        both_constant = is_constant(u) and is_constant(v)
        derivatives = [x if x is y else hull(x, y) for x, y in zip(u[1:], v[1:])]
        return [value, *derivatives[: None if both_constant else 1]]

    def _min(self, u: TaylorSeries, v: TaylorSeries) -> TaylorSeries:
        return self._taylor.neg(self._max(self._taylor.neg(u), self._taylor.neg(v)))

    def _abs(self, u: TaylorSeries) -> TaylorSeries:
        return [self.ops.abs(u[0]), *self._max(u, self._taylor.neg(u))[1:]]

    def _compile_condition(self, condition: Any) -> _Test:
        """Compile the condition of a case of a `Piecewise`, which is a sympy Boolean."""
        name = class_name(condition)
        if name in ("BooleanTrue", "BooleanFalse"):
            return lambda xs: (bool(condition), False)
        if condition.is_Relational:
            left, right = map(self._compile, condition.args)
            allowed = SIGNS_ALLOWED[condition.rel_op]
            return lambda xs: _compare(self._taylor.sub(left(xs), right(xs)), allowed, len(xs[0]))
        if name in ("And", "Or"):
            tests = [self._compile_condition(x) for x in condition.args]
            return partial(_and_or, name == "Or", tests)
        if name in DERIVED_CONNECTIVES:
            return self._compile_condition(condition.to_nnf())
        raise InputError(f"The condition {describe(condition)} is not supported. Use < and <=.")


def coordinate_series(box: Sequence[Interval], axis: int, length: int) -> list[TaylorSeries]:
    """Return the series of the coordinates on a box. Only the one along `axis` varies."""
    variables = [constant(side, length) for side in box]
    if length > 1:
        variables[axis][1] = ONE_INTERVAL
    return variables


def arguments(node: sympy.Basic) -> tuple[Any, ...]:
    """Return the arguments of a node.

    sympy annotates them as `Basic`, which has no arithmetic. They are expressions, except for the
    cases of a `Piecewise` and the parts of their conditions.
    """
    return node.args


def rational_exponent(power: sympy.Pow) -> mpq | None:
    """Return the exponent of a power, or `None` unless it is known to be a rational constant."""
    return None if power.exp.free_symbols else rational_value(to_real(power.exp))


def _is_constant_to_order(u: TaylorSeries, length: int) -> bool:
    """Say whether a series is constant, and has not ended before `length` coefficients."""
    return len(u) == length and is_constant(u)


def _step(u: TaylorSeries, below: Interval, at_zero: TaylorSeries) -> TaylorSeries:
    """Return the step function that is `below` where u < 0, `at_zero` where u = 0, and 1 above.

    u may vanish on a set of positive measure, so the value at zero counts in an integral too.
    """
    low, high = u[0]
    if sign := strict_sign(u[0]):
        return constant(ONE_INTERVAL if sign > 0 else below, len(u))
    if low == high:
        return at_zero
    value = at_zero[0]
    if low < 0:
        value = hull(value, below)
    if high > 0:
        value = hull(value, ONE_INTERVAL)
    cannot_jump = is_constant(u) and _is_constant_to_order(at_zero, len(u))
    return constant(value, len(u) if cannot_jump else 1)


def _compare(
    difference: TaylorSeries, allowed: tuple[int, ...], length: int
) -> tuple[bool | None, bool]:
    """Test whether the sign of a difference is among those allowed. The result is a `_Test`'s."""
    low, high = difference[0]
    possible = [sign for sign, can in ((-1, low < 0), (0, low <= 0 <= high), (1, high > 0)) if can]
    answers = {sign in allowed for sign in possible}
    return (
        (answers.pop(), False)
        if len(answers) == 1
        else (None, not _is_constant_to_order(difference, length))
    )


def _and_or(
    decisive: bool, tests: list[_Test], xs: Sequence[TaylorSeries]
) -> tuple[bool | None, bool]:
    """Combine tests in three-valued logic. `decisive` is `True` for Or, and `False` for And."""
    answers = [test(xs) for test in tests]
    if any(answer is decisive for answer, _ in answers):
        return decisive, False
    if all(answer is not None for answer, _ in answers):
        return not decisive, False
    return None, any(may_change for _, may_change in answers)


def _piecewise(cases: list[tuple[_Evaluator, _Test]], xs: Sequence[TaylorSeries]) -> TaylorSeries:
    """Evaluate a `Piecewise`, as the hull of all the cases that may apply on the box.

    If the case may change along the axis, the function may jump, and only its range is enclosed.
    Raises `Unbounded` unless some case is sure to apply.
    """
    candidates, may_jump = [], False
    for value, test in cases:
        answer, may_change = test(xs)
        if answer is not False:
            candidates.append(value(xs))
            may_jump = may_jump or may_change
        if answer:
            merged = [reduce(hull, column) for column in zip(*candidates)]
            return merged[: 1 if may_jump else None]
    raise Unbounded


def enclosing_box(sides: Sequence[tuple[Real, Real]], bits: int = BITS) -> list[Interval]:
    """Round exact ranges outward to intervals."""
    return [(enclosure(low, bits)[0], enclosure(high, bits)[1]) for low, high in sides]
