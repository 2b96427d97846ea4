"""Recognise sympy expressions, walk through them, and show one in a message."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeGuard, cast

from ordgroups._support import limits
from ordgroups._support.gmp import standard_gmpy2
from ordgroups._support.lazy import is_instance, require, sympy
from ordgroups._support.text import clip, is_too_large_to_print
from ordgroups.errors import InputError

# The sympy classes that bind a symbol of their own.
_BINDERS = ("Sum", "Product", "ComplexRootOf", "AlgebraicNumber")
_DEFAULT_SETTINGS = {"evaluate": True, "distribute": True, "exp_is_pow": False}


def is_expression(value: object, *kinds: str) -> TypeGuard[sympy.Expr]:
    """Say whether a value is of one of these sympy classes, by default `Expr`."""
    return is_instance(value, "sympy", *kinds or ["Expr"])


def piecewise_cases(piecewise: sympy.Expr) -> list[tuple[sympy.Expr, Any]]:
    """List the pairs (value, condition) of a `Piecewise`. A condition is a sympy Boolean."""
    pairs: Iterable[Any] = piecewise.args  # sympy declares these as `Basic`, though they are pairs.
    return [(pair.expr, pair.cond) for pair in pairs]


def class_name(expression: object) -> str:
    """Return the name of a node's class if that is sympy's own, and else empty text.

    So a user's `Function("sin")` does not pass for the sine.
    """
    kind = type(expression)
    return str(kind.__name__) if (kind.__module__ or "").startswith("sympy.") else ""


def describe(expression: sympy.Basic) -> str:
    """Write an expression as short text, for a message.

    Its terms are not sorted, since sympy would evaluate them to do that.
    """
    try:
        if is_too_large_to_print(expression):
            return "a large expression"
        return clip(sympy.sstr(expression, order="none"), 100)
    except (ValueError, RecursionError):
        return "a large expression"


def check_depth(expression: sympy.Expr) -> None:
    """Refuse an expression that is nested past the limit."""
    level: list[sympy.Basic] = [expression]
    for _ in range(limits.EXPRESSION_DEPTH):
        level = list({id(child): child for node in level for child in node.args}.values())
        if not level:
            return
    raise InputError(
        f"The expression nests past the limit of {limits.EXPRESSION_DEPTH} levels. Flatten it."
    )


def subexpressions(expression: sympy.Basic) -> Iterable[sympy.Basic]:
    """Return every subexpression, each object once.

    sympy's own walks visit a shared one at every use, which can take exponential time.
    """
    found, pending = {id(expression): expression}, [expression]
    while pending:
        fresh = {id(child): child for child in pending.pop().args if id(child) not in found}
        found |= fresh
        pending += fresh.values()
    return found.values()


def substitute(expression: sympy.Expr, rule: Mapping[sympy.Expr, sympy.Expr]) -> sympy.Expr:
    """Replace subexpressions, but not inside a constant that has a bound symbol of its own.

    `xreplace` alone takes the x of `Sum(x, (x, 1, 3))` or `CRootOf(x**3 - 2, 0)` for the variable.
    """
    binders = (node for node in subexpressions(expression) if class_name(node) in _BINDERS)
    kept: dict[Any, sympy.Basic] = {node: node for node in binders if not node.free_symbols}
    return cast("sympy.Expr", expression.xreplace({**kept, **rule}))


@contextmanager
def standard_sympy() -> Iterator[None]:
    """Build expressions under sympy's default settings, whatever the caller has set."""
    settings = require("sympy.core.parameters").global_parameters
    before = {name: getattr(settings, name) for name in _DEFAULT_SETTINGS}
    try:
        for name, value in _DEFAULT_SETTINGS.items():
            setattr(settings, name, value)
        with standard_gmpy2():  # sympy evaluates by mpmath, which may compute with gmpy2.
            yield
    finally:
        for name, value in before.items():
            setattr(settings, name, value)
