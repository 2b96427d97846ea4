"""Antiderivatives. One from sympy is used only after three checks of our own."""

from __future__ import annotations

from ordgroups.calculus.branches import Piece, first_switch
from ordgroups.calculus.domain import check_defined, finite_tiles
from ordgroups.calculus.sets import between
from ordgroups.calculus.symbolic import ask, polynomial
from ordgroups.calculus.tiles import BoxFunction, Patch, halves, integral
from ordgroups.errors import InputError, UndecidedError
from ordgroups.inputs.expressions import Expression, build, head
from ordgroups.lazy import sympy
from ordgroups.reals import Real, as_expression, enclosure, evaluate

_HALVINGS = 5


def antiderivative(piece: Piece, x: Expression) -> Expression | None:
    """An expression F with F′ = f that is continuous on the closed piece, or `None`."""
    if (p := polynomial(piece.f, [x])) is not None:
        return build("Add", *(as_expression(c / (k + 1)) * x ** (k + 1) for (k,), c in p.items()))
    if first_switch(piece.f) is not None:
        return None
    candidate = ask(lambda f: sympy.integrate(f, x), piece.f)
    if candidate is None or candidate.has(sympy.Integral):
        return None
    try:
        candidate = with_real_logarithms(candidate, x, between(*piece.span))
        function = BoxFunction(candidate, [x], [piece.span])
        if first_switch(candidate) is not None:
            return None
        check_defined(function)  # Bounded, with no switch: so it is continuous.
        trusted = matches_enclosure(candidate, piece, x) and differentiates(candidate, piece.f, x)
    except (InputError, UndecidedError):
        return None
    return candidate if trusted else None


def with_real_logarithms(candidate: Expression, x: Expression, inside: Real) -> Expression:
    """log(−u) has the same derivative as log(u), and sympy may give either."""
    middle = {x: inside}
    return candidate.replace(
        lambda node: head(node) == "log" and evaluate(node.args[0], middle) < 0,
        lambda node: sympy.log(-node.args[0]),
    )


def differentiates(candidate: Expression, f: Expression, x: Expression) -> bool:
    gap = candidate.diff(x) - f
    return any(ask(rule, gap, share=2) == 0 for rule in (sympy.expand, sympy.simplify))


def matches_enclosure(candidate: Expression, piece: Piece, x: Expression) -> bool:
    function = BoxFunction(piece.f, [x], [piece.span])
    patch = Patch(function)
    shapes = [tile.shape for tile in finite_tiles(patch, function)]
    while len(shapes) < 2**_HALVINGS:
        shapes = [half for shape in shapes for half in halves(shape, 0)]
    tiles = [tile for shape in shapes if (tile := patch.tile(shape))]
    low, high = integral(patch.ops, tiles)
    value = evaluate(candidate, {x: piece.high}) - evaluate(candidate, {x: piece.low})
    claimed = enclosure(value, patch.ops.bits)
    return len(tiles) == len(shapes) and bool(low <= claimed[1] and claimed[0] <= high)
