"""Tiles that cover some functions, and that are halved and dealt out on request."""

from __future__ import annotations

from collections.abc import Sequence

from ordgroups.calculus.domain import finite_tiles
from ordgroups.calculus.formula import BITS
from ordgroups.calculus.tiles import (
    BoxFunction,
    Patch,
    Shape,
    Tile,
    halves,
    share,
    with_side,
)
from ordgroups.errors import UndecidedError
from ordgroups.gmp import mpfr, mpq
from ordgroups.inputs.expressions import describe
from ordgroups.reals import Scalar, arithmetic, ratio, to_scalar

_OVERHEAD = 12


def _axis(tile: Tile, by_slope: bool) -> int:
    """The axis along which f varies most, or which blurs the mean most."""

    def merit(axis: int) -> tuple[bool, mpfr | int, Scalar]:
        slope, (low, high) = tile.slopes[axis], tile.shape[axis]
        if slope is None:
            return True, 0, high - low
        return False, max(map(abs, slope)) if by_slope else tile.errors[axis], high - low

    return max(range(len(tile.shape)), key=merit)


class Mesh:
    """`work` counts each tile that is made as the nodes of its formula, plus a fixed overhead."""

    def __init__(self, functions: Sequence[BoxFunction], extra_bits: int = 0) -> None:
        self.functions, self.ops = functions, arithmetic(BITS + extra_bits)
        self._patches = [Patch(f, k, self.ops.bits) for k, f in enumerate(functions)]
        self.tiles = [t for p, f in zip(self._patches, functions) for t in finite_tiles(p, f)]
        self.work = 0

    def sort(self) -> None:
        """Put the tiles in ascending order of f."""
        self.tiles.sort(key=lambda tile: (tile.centre, tile.patch, tile.shape))

    def halve(self, k: int, by_slope: bool) -> None:
        """Tile k becomes one of its halves, and the other goes to the end."""
        tile = self.tiles[k]
        shapes = halves(tile.shape, _axis(tile, by_slope))
        self.tiles[k], other = (self._tile(tile, shape) for shape in shapes)
        self.tiles.append(other)

    def deal(self, volumes: Sequence[Scalar]) -> list[list[Tile]]:
        """Deal the tiles in order and in exact arithmetic, and cut one where a part ends in it."""
        waiting, parts = self.tiles[::-1], []
        for need in volumes:
            part = []
            while need > 0:
                tile = waiting.pop()
                room = self._patches[tile.patch].volume * share(tile.shape)
                if need < room:
                    tile, rest = self._cut(tile, ratio(need, room))
                    waiting.append(rest)
                    room = need
                part.append(tile)
                need = need - room
            parts.append(part)
        return parts

    def _cut(self, tile: Tile, fraction: Scalar) -> list[Tile]:
        """That fraction of the tile on which f is lower, and the rest."""
        axis = _axis(tile, by_slope=True)
        (low, high), slope = tile.shape[axis], tile.slopes[axis]
        length = (high - low) * fraction
        falls = slope is not None and slope[0] + slope[1] < 0
        place = to_scalar(high - length if falls else low + length)
        cut = mpq(place) if isinstance(place, int) else place
        sides = [(low, cut), (cut, high)][:: -1 if falls else 1]
        return [self._tile(tile, with_side(tile.shape, axis, side)) for side in sides]

    def _tile(self, parent: Tile, shape: Shape) -> Tile:
        patch = self._patches[parent.patch]
        self.work += patch.formula.size + _OVERHEAD
        if (tile := patch.tile(shape)) is None:
            shown = describe(self.functions[parent.patch].f)
            raise UndecidedError(
                f"{shown} has no finite enclosure near a limit. Narrow them.", shown
            )
        return tile
