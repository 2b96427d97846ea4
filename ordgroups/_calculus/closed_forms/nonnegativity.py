"""Proof that a formula is nonnegative on a box, or else a point where it is negative.

Interval branch and bound settles most formulas. It may never end on one that touches zero, as x² −
2x + 1 does, since the enclosures near that point all reach below zero. Exact arguments take over
there.

Each `_by_…` function is one such argument. Like `negative_point`, it returns a negative point, or
`None` for a proof that there is none. It raises `UndecidedError` if it shows neither.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import count, pairwise

from ordgroups._calculus.bounds.tiles import (
    MOST_TILES,
    BoxFunction,
    Patch,
    Subbox,
    Tile,
    describe_point,
    finite_tiles,
    halves,
    longest_axis,
    unproved_error,
)
from ordgroups._calculus.closed_forms.step_limit import attempt_on
from ordgroups._calculus.closed_forms.zeros import first_switch, split_at_switch, zeros
from ordgroups._calculus.polynomial_form import as_polynomial
from ordgroups._reals import REAL_ZERO, Real, as_expression, evaluate, strict_sign, to_real
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import substitute
from ordgroups.errors import InputError, UndecidedError

BoxPoint = Sequence[Real]  # A value for each symbol.
_QUICK_TILES = 150  # The tiles spent on branch and bound before the exact arguments are tried.


def check_nonnegative(function: BoxFunction, is_density: bool = False) -> None:
    """Raise `InputError` if the function is negative somewhere. `is_density` words the message."""
    if point := negative_point(function):
        raise negative_error(function, point, is_density)


def negative_error(function: BoxFunction, point: BoxPoint, is_density: bool = False) -> InputError:
    """Return the error for f, or for a density, that is negative at a point."""
    place = describe_point(function, point)
    if is_density:
        return InputError(f"The density is negative at {place}. Narrow the limits, or correct it.")
    return InputError(f"f is negative at {place}. If that is meant, pass signed=True.")


def negative_point(function: BoxFunction) -> BoxPoint | None:
    """Return a point where the function is negative, or `None` if it is proved nonnegative.

    The box has one or two dimensions. Raises `UndecidedError` if neither can be shown.
    """
    if not function.f.free_symbols:
        return _middle(function, Patch(function).whole) if to_real(function.f) < 0 else None
    with suppress(UndecidedError):
        return _branch_and_bound(function, _QUICK_TILES)
    # Intervals alone cannot settle a function that touches zero.
    for exact in (_by_zeros,) if len(function.symbols) == 1 else (_by_factors, _by_edges):
        with suppress(UndecidedError):
            return exact(function)
    return _branch_and_bound(function, MOST_TILES)


def _middle(function: BoxFunction, shape: Subbox) -> BoxPoint:
    return function.point([(low + high) / 2 for low, high in shape])


def _branch_and_bound(
    function: BoxFunction, budget: int, minima_only: bool = False
) -> BoxPoint | None:
    """Bisect the tile with the least lower bound, until that bound is ≥ 0 or a midpoint is < 0.

    This is the Moore–Skelboe method. `minima_only` adds the monotonicity test: a tile on which some
    partial derivative has a strict sign contains no interior minimum, and is dropped. The caller
    must then have checked the boundary of the box.
    """
    patch, serial = Patch(function), count()
    heap = [(tile.span[0], next(serial), tile) for tile in finite_tiles(patch)]
    heapq.heapify(heap)
    while heap and heap[0][0] < 0:
        tile = heapq.heappop(heap)[2]
        if minima_only and _is_strictly_monotone(tile):
            continue
        if tile.centre < 0 and _is_negative(function, point := _middle(function, tile.shape)):
            return point
        for shape in halves(tile.shape, longest_axis(tile.shape)):
            half, number = patch.tile(shape), next(serial)
            if half is None or number > budget:
                raise unproved_error(function, "is nonnegative")
            heapq.heappush(heap, (half.span[0], number, half))
    return None


def _is_strictly_monotone(tile: Tile) -> bool:
    """Say whether all partial derivatives are enclosed on a tile, and one has a strict sign."""
    enclosed = [term for term in tile.linear_terms if term]
    return len(enclosed) == len(tile.linear_terms) and any(map(strict_sign, enclosed))


def _is_negative(function: BoxFunction, point: BoxPoint) -> bool:
    return evaluate(function.f, dict(zip(function.symbols, point))) < 0


def _by_zeros(function: BoxFunction) -> BoxPoint | None:
    """In one variable, cut at the switches and then at the zeros, and test a point of each part."""
    (x,), ((low, high),) = function.symbols, function.sides
    pending = [(low, high, function.f)]
    while pending:
        low, high, f = pending.pop()
        find_zeros = partial(zeros, x=x, low=low, high=high)
        if parts := split_at_switch(f, x, (low, high), find_zeros):
            pending += reversed(parts)
            continue
        if first_switch(f) is not None:
            raise unproved_error(function, "is nonnegative")
        for a, b in pairwise([low, *find_zeros(f), high]):
            if evaluate(f, {x: (a + b) / 2}) < 0:
                return [(a + b) / 2]
    return None


def _by_factors(function: BoxFunction) -> None:
    """Factor f, and show that each factor keeps one sign and that the signs multiply to +1."""
    product = attempt_on(sympy.factor, function.f, budget_divisor=8)
    factors = [] if product is None else sympy.Mul.make_args(product)
    signed = [f for f in factors if not _is_even_power(f)]
    is_simpler = len(signed) < len(factors) or sum(bool(f.free_symbols) for f in signed) >= 2
    if not is_simpler or math.prod(_constant_sign(f, function) for f in signed) <= 0:
        raise unproved_error(function, "is nonnegative")


def _is_even_power(f: sympy.Expr) -> bool:
    return isinstance(f, sympy.Pow) and f.exp.is_Integer and f.exp % 2 == 0


def _constant_sign(factor: sympy.Expr, function: BoxFunction) -> int:
    """Return 1 if a factor is ≥ 0 on the function's box, −1 if it is ≤ 0, and 0 if neither."""
    axes = [k for k, x in enumerate(function.symbols) if x in factor.free_symbols] or [0]
    symbols, sides = [function.symbols[k] for k in axes], [function.sides[k] for k in axes]
    if not negative_point(BoxFunction(factor, symbols, sides)):
        return 1
    return 0 if negative_point(BoxFunction(-factor, symbols, sides)) else -1


def _by_edges(function: BoxFunction) -> BoxPoint | None:
    """In two variables, check the four edges of the box, and then the interior critical points."""
    for axis, (x, side) in enumerate(zip(function.symbols, function.sides)):
        for end in side:
            edge = substitute(function.f, {x: as_expression(end)})
            along = BoxFunction(edge, [function.symbols[1 - axis]], [function.sides[1 - axis]])
            if point := negative_point(along):
                return [end, *point] if axis == 0 else [*point, end]
    p = as_polynomial(function.f, function.symbols, degree=2)
    if p is None:
        return _branch_and_bound(function, MOST_TILES, minima_only=True)
    # f = a·x² + b·xy + c·y² + d·x + e·y + constant. Unless its Hessian is definite, the minimum is
    # attained on an edge. If it is, the only other candidate is the point where the gradient is 0.
    a, b, c, d, e = (p.get(k, REAL_ZERO) for k in ((2, 0), (1, 1), (0, 2), (1, 0), (0, 1)))
    determinant = 4 * a * c - b * b
    if determinant <= 0:
        return None
    vertex = [(b * e - 2 * c * d) / determinant, (b * d - 2 * a * e) / determinant]
    inside = all(low <= t <= high for t, (low, high) in zip(vertex, function.sides))
    return vertex if inside and _is_negative(function, vertex) else None
