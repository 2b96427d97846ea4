"""Reading a sympy expression as a formal sum. A formula with a node that we do not know is refused.

sympy supplies only the tree of the expression. Every sign that the reading needs, such as that of
a divisor or of a condition, is decided by `signs.py`.

The value of each known node depends only on the values of its arguments. (The index of a `Sum` or a
`Product`, and the unknown of a `CRootOf`, are bound symbols and have no value.) That is what makes
it sound to put a number or another symbol in place of a variable. It fails for an operator:
`Expectation(W)` is not a function of the value of W.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

from ordgroups._inputs.exact_numbers import to_rational
from ordgroups._reals import complexes, elementary, identities, special_functions, sums
from ordgroups._reals.atoms import FormalSum
from ordgroups._reals.complexes import Complex
from ordgroups._reals.correct_rounding import recognize_rational
from ordgroups._reals.elementary import NotReal
from ordgroups._reals.signs import sign
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import is_instance, sympy
from ordgroups._support.sympy_nodes import (
    class_name,
    describe,
    is_expression,
    subexpressions,
)
from ordgroups._support.text import short
from ordgroups.errors import InputError

# These tables are keyed by the names of sympy's classes. An operation with more than two
# arguments, such as a long `Add`, is applied from left to right.
_BINARY_OPERATIONS: dict[str, Callable[[FormalSum, FormalSum], FormalSum]] = {
    "Add": sums.add,
    "Mul": elementary.multiply,
    "Pow": elementary.real_power,
    "Max": elementary.maximum,
    "Min": elementary.minimum,
    "atan2": elementary.atan2,
}
_COMPLEX_OPERATIONS = {"Add": complexes.plus, "Mul": complexes.times, "Pow": complexes.power}
_CONSTANTS: dict[str, FormalSum] = {
    "Pi": identities.PI_SUM,
    "EulerGamma": special_functions.special_value("EulerGamma"),
    "Catalan": special_functions.special_value("Catalan"),
    "Exp1": identities.exp(sums.ONE_SUM),
    "GoldenRatio": sums.scale(
        sums.add(sums.ONE_SUM, sums.power(sums.constant(5), sums.HALF)), sums.HALF
    ),
}
# For each relation, the signs of left − right under which it holds.
SIGNS_ALLOWED = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}


# Each collection holds the names of sympy's classes, as `class_name` gives them.
_NOT_FINITE = ("NaN", "Infinity", "NegativeInfinity", "ComplexInfinity")
_ALGEBRAIC_NUMBERS = ("ComplexRootOf", "AlgebraicNumber", "TribonacciConstant")
_LEAVES = {*_CONSTANTS, *_ALGEBRAIC_NUMBERS, *_NOT_FINITE, "ImaginaryUnit"}
_FUNCTIONS = {*elementary.FUNCTIONS, *special_functions.FUNCTIONS, *complexes.FUNCTIONS}
_CASES = ("Piecewise", "Heaviside", "UnevaluatedExpr")
_SERIES = ("Sum", "Product")
_VALUES = {*_LEAVES, *_BINARY_OPERATIONS, *_FUNCTIONS, *_CASES, *_SERIES}
# The logical connectives that can be rewritten with And and Or.
DERIVED_CONNECTIVES = ("Not", "ITE", "Xor", "Implies", "Equivalent")
_CONNECTIVES = {"BooleanTrue", "BooleanFalse", "And", "Or", *DERIVED_CONNECTIVES}

# A node, and whether it stands where a condition is expected.
_Operand = tuple["sympy.Basic", bool]


@dataclass(slots=True)
class _TermCount:
    """The terms of `Sum` and `Product` expanded so far in one expression, nested ones included."""

    used: int = 0

    def add(self, count: int) -> None:
        self.used += count
        if self.used > limits.TERMS:
            raise InputError(
                f"The sums and products pass the limit of {limits.TERMS:,} terms. Pass a "
                "closed form."
            )


class SympyReader:
    """Reads sympy expressions as formal sums, and decides sympy conditions.

    Args:
        values: The number that each symbol stands for.
        term_count: The count of the enclosing reader, if this one reads a term of a `Sum`.
    """

    def __init__(
        self, values: Mapping[sympy.Basic, FormalSum], term_count: _TermCount | None = None
    ) -> None:
        self._values = dict(values)
        self._term_count = term_count or _TermCount()
        # A subexpression may be shared many times, so each outcome is remembered.
        self._real_values: dict[sympy.Basic, FormalSum] = dict(values)
        self._complex_values: dict[sympy.Basic, Complex] = {}
        self._not_real: dict[sympy.Basic, NotReal] = {}

    def read(self, expression: sympy.Basic) -> FormalSum:
        """Return the value of an expression.

        Raises:
            NotReal: The value is shown not to be a real number.
            InputError: The expression cannot be read.
        """
        if expression in self._not_real:
            raise self._not_real[expression]
        if expression not in self._real_values:
            try:
                self._real_values[expression] = self._read_new(expression)
            except NotReal as error:
                self._not_real[expression] = error
                raise
        return self._real_values[expression]

    def holds(self, condition: sympy.Basic) -> bool:
        """Decide a condition. Each inequality in it is decided by `sign`, and never by sympy."""
        _check_node(condition, is_condition=True)
        name, parts = class_name(condition), condition.args
        if name == "And":
            return all(map(self.holds, parts))
        if name == "Or":
            return any(map(self.holds, parts))
        if name == "Not":
            return not self.holds(parts[0])
        if name == "ITE":  # If, then, else.
            return self.holds(parts[1] if self.holds(parts[0]) else parts[2])
        if name == "Xor":
            return sum(map(self.holds, parts)) % 2 == 1
        if name == "Implies":
            return not self.holds(parts[0]) or self.holds(parts[1])
        if name == "Equivalent":
            return len(set(map(self.holds, parts))) == 1
        if isinstance(condition, sympy.Rel):
            relation: Any = condition  # sympy declares `rel_op` only on the subclasses.
            difference = sums.subtract(self.read(relation.lhs), self.read(relation.rhs))
            return sign(difference) in SIGNS_ALLOWED[relation.rel_op]
        return name == "BooleanTrue"

    def _read_new(self, node: sympy.Basic) -> FormalSum:
        """Read a node in real arithmetic, or failing that in complex arithmetic.

        A real number may have complex parts, as in Cardano's formula for the roots of a cubic.
        """
        try:
            return self._translate(node)
        except NotReal as error:
            if (z := self._translate_complex(node)) is None:
                if any(part in self._not_real for part in subexpressions(node) if part is not node):
                    raise InputError(
                        f"{describe(node)} is read only if its parts are real. {error}"
                    ) from error
                raise
        if sign(z.im):
            raise NotReal(f"{describe(node)} is not a real number. Pass its re() or its Abs().")
        return z.re

    def _translate(self, node: sympy.Basic) -> FormalSum:
        """Compute the value of one node from the real values of its arguments."""
        if node.is_Rational or node.is_Float:
            return sums.constant(to_rational(node))
        _check_node(node)
        name = class_name(node)
        if name in _BINARY_OPERATIONS:
            return reduce(_BINARY_OPERATIONS[name], map(self.read, node.args))
        if name in elementary.FUNCTIONS and len(node.args) == 1:
            return elementary.FUNCTIONS[name](self.read(node.args[0]))
        if name == "log":  # With a second argument, the base.
            return elementary.divide(*(elementary.log(self.read(x)) for x in node.args))
        if name in special_functions.FUNCTIONS:
            return _apply_special_function(node, [self.read(x) for x in node.args])
        if name in ("re", "im", "arg", "conjugate"):
            return _require_real(complexes.FUNCTIONS[name](self._read_complex(node.args[0])))
        if name in _SERIES:
            return self._expand_series(name, node.args[0], node.args[1:])
        if name in _CASES:
            return self._translate_cases(node)
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        return self._translate_algebraic_number(node)

    def _translate_cases(self, node: sympy.Basic) -> FormalSum:
        """Read a node that passes on one of its parts. The cases that do not apply stay unread."""
        name = class_name(node)
        if name == "UnevaluatedExpr":
            return self.read(node.args[0])
        if name == "Heaviside":  # Its second argument is its value at 0.
            side = sign(self.read(node.args[0]))
            return sums.constant(side > 0) if side else self.read(node.args[1])
        for case in node.args:
            value, condition = case.args
            if self.holds(condition):
                return self.read(value)
        raise InputError(f"No case of {describe(node)} applies. End it with (value, True).")

    def _translate_algebraic_number(self, node: sympy.Basic) -> FormalSum:
        """Read a number that is given by a polynomial. Any other node that gets here is refused."""
        if isinstance(node, sympy.CRootOf):
            root: Any = node  # sympy does not declare the attributes `poly` and `index`.
            return special_functions.real_root(tuple(map(int, root.poly.all_coeffs())), root.index)
        if isinstance(node, sympy.AlgebraicNumber):
            return self.read(node.as_expr())
        if node is sympy.TribonacciConstant:
            return special_functions.real_root((1, -1, -1, -1), 0)
        raise _no_real_value(node)

    def _read_complex(self, node: sympy.Basic) -> Complex:
        """Return the value of a node, whether it is real or complex."""
        try:
            return complexes.from_parts(self.read(node))
        except NotReal as error:
            if node not in self._complex_values:  # It has no complex value either.
                raise InputError(str(error)) from error
            return self._complex_values[node]

    def _translate_complex(self, node: sympy.Basic) -> Complex | None:
        """Compute one node in complex arithmetic, or return `None` if we cannot for its kind."""
        name = class_name(node)
        if name == "ImaginaryUnit":
            z = complexes.UNIT_I
        elif name in _COMPLEX_OPERATIONS:
            z = reduce(_COMPLEX_OPERATIONS[name], map(self._read_complex, node.args))
        elif name in complexes.FUNCTIONS and len(node.args) == 1:
            z = complexes.FUNCTIONS[name](self._read_complex(node.args[0]))
        else:
            return None
        self._complex_values[node] = z
        return z

    def _expand_series(
        self, name: str, term: sympy.Basic, ranges: Sequence[sympy.Basic]
    ) -> FormalSum:
        """Work out a finite `Sum` or `Product`, term by term. The innermost range comes first."""
        if not ranges:
            return self.read(term)
        *inner, outer = ranges
        index = outer.args[0]
        start, last = self._read_limits(name, outer)
        # A reversed range means the inverse of the range strictly between its ends, as in sympy.
        first, length = min(start, last + 1), int(abs(last + 1 - start))
        self._term_count.add(length)
        readers = (
            SympyReader(self._values | {index: sums.constant(first + j)}, self._term_count)
            for j in range(length)
        )
        values = [reader._expand_series(name, term, inner) for reader in readers]
        is_reversed = start > last + 1
        if name == "Sum":
            total = _reduce_in_pairs(sums.add, values, empty={})
            return sums.scale(total, -1) if is_reversed else total
        total = _reduce_in_pairs(elementary.multiply, values, empty=sums.ONE_SUM)
        return elementary.power(total, mpq(-1)) if is_reversed else total

    def _read_limits(self, name: str, index_range: sympy.Basic) -> tuple[mpq, mpq]:
        """Return the two limits of a range (index, start, last), which differ by an integer."""
        index, *ends = index_range.args
        if len(ends) != 2 or any(class_name(end) in _NOT_FINITE for end in ends):
            raise InputError(
                f"A {name} of infinitely many terms has no proven bounds here. Pass a closed form."
            )
        start, last = (recognize_rational(self.read(end)) for end in ends)
        if start is None or last is None or (last - start).denominator > 1:
            raise InputError(
                f"The limits of {describe(index)} are no whole distance apart. Correct them."
            )
        return start, last


def _reduce_in_pairs(
    operation: Callable[[FormalSum, FormalSum], FormalSum],
    values: list[FormalSum],
    empty: FormalSum,
) -> FormalSum:
    """Combine values in a balanced tree (binary splitting), so that long numbers meet only late."""
    while len(values) > 1:
        values = [reduce(operation, values[j : j + 2]) for j in range(0, len(values), 2)]
    return values[0] if values else empty


def _apply_special_function(node: sympy.Basic, arguments: list[FormalSum]) -> FormalSum:
    try:
        return special_functions.FUNCTIONS[class_name(node)](*arguments)
    except special_functions.UnsupportedArguments as error:
        raise InputError(
            f"RR cannot bound {describe(node)}: {error}. Pass a rational in its place."
        ) from error


def _require_real(z: Complex) -> FormalSum:
    """Return a number that is real in form. Otherwise `NotReal` sends it to complex arithmetic."""
    if z.im:
        raise _no_real_value(sympy.I)
    return z.re


def _no_real_value(node: sympy.Basic) -> InputError:
    """Make the error for a node that is known but has no real value: a symbol, I or an infinity."""
    if node.is_Symbol:
        return InputError(f"The symbol {short(str(node))} has no value. Substitute one.")
    return NotReal(f"{node} is not a real number. Write the value with finite real terms.")


def check_vocabulary(formula: sympy.Basic, variables: Collection[sympy.Basic] = ()) -> None:
    """Raise `InputError` unless every node of a formula is known. The variables count as known."""
    pending, seen = [(formula, False)], set()
    while pending:
        node, is_condition = operand = pending.pop()
        if operand in seen or (node in variables and not is_condition):
            continue
        seen.add(operand)
        _check_node(node, is_condition)
        pending += _operands(node)
        if class_name(node) in _SERIES:
            _check_indices(node, variables)


def _check_node(node: sympy.Basic, is_condition: bool = False) -> None:
    """Raise `InputError` unless this one node is known, as a value or as a condition."""
    name = class_name(node)
    if is_condition:
        if name not in _CONNECTIVES and not (name and node.is_Relational):
            raise _unknown_condition(node)
    elif name not in _VALUES and not is_expression(node, "Rational", "Float", "Symbol"):
        raise _unknown_value(node)


def _operands(node: sympy.Basic) -> list[_Operand]:
    """List the parts of a known node, each with whether it is a condition."""
    name = class_name(node)
    if name == "Piecewise":
        cases = (case.args for case in node.args)
        return [pair for value, test in cases for pair in ((value, False), (test, True))]
    if name in _SERIES:
        term, *ranges = node.args
        return [(term, False), *((end, False) for span in ranges for end in span.args[1:])]
    return [] if name in _LEAVES else [(x, name in _CONNECTIVES) for x in node.args]


def _check_indices(series: sympy.Basic, variables: Collection[sympy.Basic]) -> None:
    """Refuse a sum that depends on the variables, and also uses one of them as its index."""
    for index, *_ in (span.args for span in series.args[1:]):
        if index in variables and series.free_symbols:
            raise InputError(
                f"{short(str(index))} is both a variable and the index of {describe(series)}. "
                "Give the index another name."
            )


def _unknown_condition(node: sympy.Basic) -> InputError:
    """Make the error for a condition that is not known, with its cure."""
    cure = "Use < and <=."
    if class_name(node) == "Contains":
        cure = "Write Contains(x, S) as S.as_relational(x)."
    return InputError(f"The condition {describe(node)} is not supported. {cure}")


def _unknown_value(node: sympy.Basic) -> InputError:
    """Make the error for a value that is not known, with the cure that fits its kind."""
    if is_instance(node, "sympy.stats.rv", "RandomSymbol"):
        return InputError(
            f"The random variable {describe(node)} has no single value. Pass a formula in it to "
            "allocate() as the space, or put a number in its place, such as sympy.stats.E of it."
        )
    is_statistic = str(type(node).__module__).startswith("sympy.stats.")
    if is_statistic or class_name(node) in ("Integral", "Derivative", "Subs", "Limit"):
        return InputError(
            f"RR does not know {describe(node)}, an operator that sympy has left unevaluated. "
            "Call .doit() on it first, or pass its value in its place."
        )
    return InputError(
        f"RR does not know {describe(node)}. Write it with radicals, CRootOf, pi, exp, log, "
        "trigonometric and hyperbolic functions, erf, gamma or the others in docs/groups.md, or "
        "pass a rational in its place."
    )
