"""The way in from sympy, and back. sympy supplies structure here, and never a sign."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

from ordgroups.display.text import short
from ordgroups.errors import InputError
from ordgroups.gmp import mpq
from ordgroups.inputs.expressions import Expression, describe, head
from ordgroups.inputs.numbers import to_rational
from ordgroups.lazy import sympy
from ordgroups.reals import checked, functions, signs, sums
from ordgroups.reals.atoms import Terms, atom

_FOLDS: dict[str, Callable[[Terms, Terms], Terms]] = {
    "Add": sums.add,
    "Mul": checked.multiply,
    "Pow": checked.real_power,
    "Max": checked.maximum,
    "Min": checked.minimum,
    "atan2": checked.atan2,
}
_CONSTANTS: dict[str, Terms] = {
    "Pi": functions.PI_TERMS,
    "Exp1": functions.exp(sums.ONE),
    "GoldenRatio": sums.scale(
        sums.add(sums.ONE, sums.power(sums.constant(5), sums.HALF)), sums.HALF
    ),
}
SIGNS_ALLOWED = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}


class Reader:
    """Reads sympy expressions as terms, with `values` in place of symbols."""

    def __init__(self, values: Mapping[Expression, Terms] | None = None) -> None:
        self._done: dict[Expression, Terms] = dict(values or {})

    def read(self, expression: Expression) -> Terms:
        if expression not in self._done:
            self._done[expression] = self._translate(expression)
        return self._done[expression]

    def holds(self, condition: Expression) -> bool:
        """Decide a sympy condition by our own signs."""
        name = head(condition)
        if name in ("And", "Or"):
            return (all if name == "And" else any)(map(self.holds, condition.args))
        if name == "Not":
            return not self.holds(condition.args[0])
        if name == "ITE":
            return self.holds(condition.args[1 if self.holds(condition.args[0]) else 2])
        if condition.is_Relational:
            gap = sums.subtract(self.read(condition.lhs), self.read(condition.rhs))
            return signs.sign(gap) in SIGNS_ALLOWED[condition.rel_op]
        if name in ("BooleanTrue", "BooleanFalse"):
            return bool(condition)
        raise InputError(f"The condition {describe(condition)} is not supported. Use < and <=.")

    def _translate(self, node: Any) -> Terms:
        name = head(node)
        if node.is_Rational or node.is_Float:
            return sums.constant(to_rational(node))
        if name in _FOLDS:
            return reduce(_FOLDS[name], map(self.read, node.args))
        if name in checked.FUNCTIONS and len(node.args) == 1:
            return checked.FUNCTIONS[name](self.read(node.args[0]))
        if name == "log":
            return checked.divide(*(checked.log(self.read(x)) for x in node.args))
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        if name == "ComplexRootOf":
            return _real_root(tuple(map(int, node.poly.all_coeffs())), node.index)
        if name == "AlgebraicNumber":
            return self.read(node.as_expr())
        if name == "UnevaluatedExpr":
            return self.read(node.args[0])
        if name == "Heaviside":
            side = signs.sign(self.read(node.args[0]))
            return sums.constant(side > 0) if side else self.read(node.args[1])
        if name == "Piecewise":
            for value, condition in node.args:
                if self.holds(condition):
                    return self.read(value)
            raise InputError(f"No case of {describe(node)} applies. End it with (value, True).")
        raise _refusal(node)


def _refusal(node: Expression) -> InputError:
    if node.is_Symbol:
        return InputError(f"The symbol {short(str(node))} has no value. Substitute one.")
    if head(node) in ("ImaginaryUnit", "NaN", "Infinity", "NegativeInfinity", "ComplexInfinity"):
        return InputError(f"{node} is not a real number. Write the value with finite real terms.")
    return InputError(
        f"RR does not know {describe(node)}. Write it with radicals, CRootOf, pi, exp, log, "
        "trigonometric and hyperbolic functions, erf or gamma, or pass a rational in its place."
    )


@lru_cache(maxsize=256)
def _real_root(coefficients: tuple[int, ...], index: int) -> Terms:
    """sympy numbers the real roots first, in ascending order, and isolates them exactly."""
    polynomial = sympy.Poly(coefficients, sympy.Symbol("x"))
    isolated = polynomial.intervals(sqf=True)
    if index >= len(isolated):
        raise InputError(
            f"Root {index} of {describe(polynomial.as_expr())} is not real. "
            "The real roots have the lowest indices."
        )
    low, high = map(to_rational, isolated[index])
    if len(coefficients) == 2:
        return sums.constant(mpq(-coefficients[1], coefficients[0]))
    if len(coefficients) == 3:
        a, b, c = coefficients
        half_gap = sums.power(sums.constant(mpq(b * b - 4 * a * c, 4 * a * a)), sums.HALF)
        return sums.add(sums.constant(mpq(-b, 2 * a)), sums.scale(half_gap, 2 * index - 1))
    return sums.single(atom("root", (coefficients, low, high, index)))
