"""Antiderivatives. One from sympy is used only after three checks of our own."""

from __future__ import annotations

from typing import Any

from ordgroups.calculus.branches import Piece, first_switch
from ordgroups.calculus.domain import check_defined, finite_tiles
from ordgroups.calculus.symbolic import ask, polynomial
from ordgroups.calculus.tiles import Field, Patch, halves, integral
from ordgroups.errors import InputError, UndecidedError
from ordgroups.lazy import sympy
from ordgroups.reals.bridge import head
from ordgroups.reals.element import enclosure, evaluate

_HALVINGS = 5


def antiderivative(piece: Piece, x: Any) -> Any:
    """An expression F with F′ = f that is continuous on the closed piece, or `None`."""
    if (p := polynomial(piece.f, [x])) is not None:
        return sympy.Add(*((c / (k + 1))._sympy_() * x ** (k + 1) for (k,), c in p.items()))
    if first_switch(piece.f) is not None:
        return None
    candidate = ask(lambda f: sympy.integrate(f, x), piece.f)
    if candidate is None or candidate.has(sympy.Integral):
        return None
    try:
        candidate = _with_real_logarithms(candidate, x, piece)
        field = Field(candidate, [x], [piece[:2]])
        if first_switch(candidate) is not None:
            return None
        check_defined(field)  # Bounded, with no switch: so it is continuous.
        trusted = _matches_enclosure(candidate, piece, x) and _differentiates(candidate, piece.f, x)
    except (InputError, UndecidedError):
        return None
    return candidate if trusted else None


def _with_real_logarithms(candidate: Any, x: Any, piece: Piece) -> Any:
    """log(−u) has the same derivative as log(u), and sympy may give either."""
    middle = {x: (piece.low + piece.high) / 2}
    return candidate.replace(
        lambda node: head(node) == "log" and evaluate(node.args[0], middle) < 0,
        lambda node: sympy.log(-node.args[0]),
    )


def _differentiates(candidate: Any, f: Any, x: Any) -> bool:
    gap = candidate.diff(x) - f
    return any(ask(rule, gap, share=2) == 0 for rule in (sympy.expand, sympy.simplify))


def _matches_enclosure(candidate: Any, piece: Piece, x: Any) -> bool:
    field = Field(piece.f, [x], [piece[:2]])
    patch = Patch(field)
    shapes = [tile.shape for tile in finite_tiles(patch, field)]
    while len(shapes) < 2**_HALVINGS:
        shapes = [half for shape in shapes for half in halves(shape, 0)]
    tiles = [tile for shape in shapes if (tile := patch.tile(shape))]
    low, high = integral(patch.ops, tiles)
    value = evaluate(candidate, {x: piece.high}) - evaluate(candidate, {x: piece.low})
    claimed = enclosure(value, patch.ops.bits)
    return len(tiles) == len(shapes) and bool(low <= claimed[1] and claimed[0] <= high)
