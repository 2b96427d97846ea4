"""Cutting an interval into pieces on which a formula is smooth.

A *switch* is a node that chooses among branches, such as `Abs`, `Max`, `floor` or `Piecewise`. Its
*guards* are the expressions whose signs make the choice. Between the zeros of the guards, the
switch can be replaced by one branch.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations, pairwise
from typing import NamedTuple, TypeVar

from ordgroups._calculus.formula import arguments
from ordgroups._calculus.sets import between
from ordgroups._calculus.zeros import inner_points, zeros
from ordgroups._reals import Real, as_expression, evaluate, holds, to_real
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import class_name, piecewise_cases, substitute
from ordgroups.errors import InputError, UndecidedError

_SWITCHES = ("Abs", "sign", "Heaviside", "Max", "Min", "Piecewise", "floor", "ceiling")
MOST_STEPS = 2000  # A `floor` or `ceiling` with more steps than this is left uncut.

P = TypeVar("P", bound=Real | float)  # The type of an endpoint: finite, or perhaps infinite.


class Piece(NamedTuple):
    """A formula f on (low, high). It is smooth, unless a switch in it could not be located."""

    low: Real
    high: Real
    f: sympy.Expr

    @property
    def span(self) -> tuple[Real, Real]:
        return self.low, self.high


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


def pieces(f: sympy.Expr, x: sympy.Expr, low: Real, high: Real) -> list[Piece]:
    """Cut (low, high) at each switch of f that can be located, into pieces from left to right."""
    done, pending = [], [Piece(low, high, f)]
    while pending:
        piece = pending.pop()
        find_zeros = partial(zeros, x=x, low=piece.low, high=piece.high)
        parts = [Piece(*part) for part in split_at_switch(piece.f, x, piece.span, find_zeros)]
        pending += reversed(parts)
        done += [] if parts else [piece]
    return done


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
    the cuts have no closed form. Interval bounds still hold for the uncut f, and `domain.py`
    reports any fault in it.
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
