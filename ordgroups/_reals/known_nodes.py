"""The kinds of sympy node whose meaning we know. A formula with any other node is refused.

The value of each node listed here depends only on the values of its arguments. (The index of a
`Sum` or a `Product`, and the unknown of a `CRootOf`, are bound symbols and have no value.) That is
what makes it sound to put a number or another symbol in place of a variable. It fails for an
operator: `Expectation(W)` is not a function of the value of W.
"""

from __future__ import annotations

from collections.abc import Collection

from ordgroups._reals import complexes, domain_checks, special_functions
from ordgroups._support.lazy import is_instance, sympy
from ordgroups._support.sympy_nodes import class_name, describe, is_expression
from ordgroups._support.text import short
from ordgroups.errors import InputError

# Each collection holds the names of sympy's classes, as `class_name` gives them.
NOT_FINITE = ("NaN", "Infinity", "NegativeInfinity", "ComplexInfinity")
_CONSTANTS = {
    *("Pi", "Exp1", "EulerGamma", "Catalan", "GoldenRatio", "TribonacciConstant"),
    *("ImaginaryUnit", "ComplexRootOf", "AlgebraicNumber", *NOT_FINITE),
}
_FUNCTIONS = {
    *("Add", "Mul", "Pow", "Max", "Min", "atan2", "Heaviside", "UnevaluatedExpr"),
    *domain_checks.FUNCTIONS,
    *special_functions.FUNCTIONS,
    *complexes.FUNCTIONS,
}
_SERIES = ("Sum", "Product")
_VALUES = {*_CONSTANTS, *_FUNCTIONS, *_SERIES, "Piecewise"}
# The logical connectives that can be rewritten with And and Or.
DERIVED_CONNECTIVES = ("Not", "ITE", "Xor", "Implies", "Equivalent")
_CONNECTIVES = {"BooleanTrue", "BooleanFalse", "And", "Or", *DERIVED_CONNECTIVES}

# A node, and whether it stands where a condition is expected.
_Operand = tuple["sympy.Basic", bool]


def check_vocabulary(formula: sympy.Basic, variables: Collection[sympy.Basic] = ()) -> None:
    """Raise `InputError` unless every node of a formula is known. The variables count as known."""
    pending, seen = [(formula, False)], set()
    while pending:
        node, is_condition = operand = pending.pop()
        if operand in seen or (node in variables and not is_condition):
            continue
        seen.add(operand)
        check_node(node, is_condition)
        pending += _operands(node)
        if class_name(node) in _SERIES:
            _check_indices(node, variables)


def check_node(node: sympy.Basic, is_condition: bool = False) -> None:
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
        return [(term, False), *((end, False) for limits in ranges for end in limits.args[1:])]
    return [] if name in _CONSTANTS else [(x, name in _CONNECTIVES) for x in node.args]


def _check_indices(series: sympy.Basic, variables: Collection[sympy.Basic]) -> None:
    """Refuse a sum that depends on the variables, and also uses one of them as its index."""
    for index, *_ in (limits.args for limits in series.args[1:]):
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
