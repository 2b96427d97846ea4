"""Proof that a formula is real and bounded on a box, or else a point where it is not.

A root or an inverse sine is real where certain expressions are nonnegative, so the question is
passed on to `nonnegativity.py`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ordgroups._calculus.bounds.tiles import BoxFunction, Patch, describe_point, finite_tiles
from ordgroups._calculus.closed_forms.nonnegativity import negative_point
from ordgroups._calculus.compiled_formula import arguments, rational_exponent
from ordgroups._reals import OF_RECIPROCAL, Real
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import class_name, describe, piecewise_cases
from ordgroups.errors import InputError


def check_defined(function: BoxFunction, patch: Patch | None = None) -> None:
    """Raise `InputError` unless a function is real and bounded on its box.

    If the function was pulled back through a chart, pass the patch of the original under that
    chart. Errors then name the original formula and its variables.
    """
    patch = patch or Patch(function)
    for node, condition in real_conditions(function.f):
        if point := negative_point(function._replace(f=condition)):
            if patch.function is function:
                raise unreal_error(node, function, point)
            raise unreal_error(node, patch.function, patch.point(point), is_pulled_back=True)
    finite_tiles(patch)


def unreal_error(
    node: sympy.Expr,
    function: BoxFunction,
    point: Sequence[Real | float],
    is_pulled_back: bool = False,
) -> InputError:
    """Return the error for a subexpression that breaks one of the `real_conditions` at a point.

    One that was pulled back through a chart is not in the user's variables, so it is not shown.
    """
    part = f"A part of {describe(function.f)}" if is_pulled_back else describe(node)
    place = describe_point(function, point)
    if isinstance(node, sympy.Pow) and node.exp.free_symbols:
        return InputError(
            f"{part} has a negative base at {place}. That is not supported where the exponent "
            "varies. Narrow the limits, or write the cases with Piecewise."
        )
    return InputError(f"{part} is not real at {place}. Narrow the limits, or correct f.")


def real_conditions(node: sympy.Expr) -> Iterator[tuple[sympy.Expr, sympy.Expr]]:
    """Yield pairs (subexpression, g), where the subexpression is real if g ≥ 0.

    It is not real elsewhere, unless it is a power whose varying exponent is an integer there.
    Inner subexpressions come first, so each g is real once the earlier conditions are proved.
    """
    name = class_name(node)
    if not node.free_symbols:
        return
    if name == "Piecewise":
        yield from _piecewise_conditions(node)
        return
    for child in arguments(node):
        yield from real_conditions(child)
    if isinstance(node, sympy.Pow):
        if (q := rational_exponent(node)) is None or q.denominator > 1:
            yield node, node.base
    elif (plain := OF_RECIPROCAL.get(name, name)) in ("asin", "acos", "acosh"):
        argument = arguments(node)[0]
        u = argument if plain == name else 1 / argument
        yield from [(node, u - 1)] if plain == "acosh" else [(node, 1 - u), (node, 1 + u)]


def _piecewise_conditions(node: sympy.Expr) -> Iterator[tuple[sympy.Expr, sympy.Expr]]:
    """Yield the `real_conditions` of a `Piecewise`.

    A case needs to be real only where it applies, so its g is replaced by 1 everywhere else.
    """
    cases = piecewise_cases(node)
    for k, (value, condition) in enumerate(cases):
        yield from real_conditions(condition)
        for inner, needed in real_conditions(value):
            if not _is_implied(needed, condition):
                earlier = [(1, c) for _, c in cases[:k]]
                guarded = sympy.Piecewise(*earlier, (needed, condition), (1, True), evaluate=False)
                yield inner, guarded


def _is_implied(needed: sympy.Expr, condition: sympy.Expr) -> bool:
    """Say whether a condition, or one of its conjuncts, is literally the inequality `needed` ≥ 0.

    The greater and the lesser side of a sympy inequality are its `gts` and `lts`.
    """
    return any(
        hasattr(part, "gts")
        and hasattr(part, "lts")
        and sympy.expand(part.gts - part.lts - needed) == 0
        for part in (condition.args if class_name(condition) == "And" else [condition])
    )
