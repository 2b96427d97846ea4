"""Proof that a formula is bounded on a box, by bisection until every enclosure is finite."""

from __future__ import annotations

from collections.abc import Sequence

from ordgroups._calculus.boxes import BoxFunction, halves, longest_axis
from ordgroups._calculus.patches import Patch
from ordgroups._calculus.tiles import Tile
from ordgroups._reals import Real, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.sympy_nodes import describe
from ordgroups.errors import InputError, UndecidedError

_SMALLEST_SIDE = mpq(1, 2**100)  # A smaller subbox with no finite enclosure is taken for a pole.
MOST_TILES = 12_000  # A proof by bisection gives up after this many.


class PoleError(InputError):
    """A formula has no finite enclosure near some point: it has a pole, or is undefined there."""


def finite_tiles(patch: Patch, function: BoxFunction) -> list[Tile]:
    """Cover a patch with tiles that have finite enclosures. `function` is named in the errors.

    Raises `PoleError` if bisection closes in on a point, and `UndecidedError` if it takes too many
    tiles.
    """
    tiles: list[Tile] = []
    pending = [patch.whole]
    for _ in range(MOST_TILES):
        if not pending:
            return tiles
        shape = pending.pop()
        if tile := patch.tile(shape):
            tiles.append(tile)
            continue
        axis = longest_axis(shape)
        if shape[axis][1] - shape[axis][0] < _SMALLEST_SIDE:
            near = [to_real(f"{float(u):.12f}") for u, _ in shape]
            raise PoleError(
                f"{describe(function.f)} has a pole, or is undefined, at or near "
                f"{describe_point(function, patch.point(near))}. Narrow the limits, or cancel the "
                "factor."
            )
        pending += reversed(halves(shape, axis))
    raise unproved_error(function, "is bounded")


def describe_point(function: BoxFunction, point: Sequence[Real | float]) -> str:
    """Write a point for a message, as in "x = 1/2, y ≈ 0.707106781"."""

    def show(value: Real | float) -> str:
        return f"= {value}" if len(repr(value)) <= 12 else f"≈ {float(value):.9g}"

    return ", ".join(f"{x} {show(value)}" for x, value in zip(function.symbols, point))


def unproved_error(function: BoxFunction, claim: str) -> UndecidedError:
    """Return the error for a claim about f, such as "is bounded", that could not be decided."""
    shown = describe(function.f)
    return UndecidedError(
        f"It could not be proved within {MOST_TILES:,} boxes that {shown} {claim}. Write it so "
        "that this shows, as a square or inside Max(0, …) or Abs(…), or use Cells.",
        shown,
    )
