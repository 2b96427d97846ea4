"""Split tiles until the proven bounds are close enough.

Rounded arithmetic here only steers: it picks tiles, their order and the prices. Any choice gives
valid bounds, and `certificate` computes those rigorously.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import gmpy2

from ordgroups import limits
from ordgroups.allocation.certificate import Estimate, score_bounds
from ordgroups.calculus.domain import finite_tiles
from ordgroups.calculus.formula import BITS
from ordgroups.calculus.tiles import (
    Field,
    Patch,
    Shape,
    Tile,
    halves,
    integral,
    share,
    with_side,
)
from ordgroups.display.progress import Advance, silent
from ordgroups.display.text import short
from ordgroups.errors import UndecidedError
from ordgroups.gmp import mpq
from ordgroups.groups.reals import RR
from ordgroups.reals.bridge import describe
from ordgroups.reals.element import enclosure
from ordgroups.reals.intervals import arithmetic
from ordgroups.reals.scalars import ratio, to_scalar

# The budget: tiles, each counted as the nodes of its formula plus a fixed overhead.
WORK = 1_500_000
_OVERHEAD = 12
_ROUNDS = 400


class Mesh:
    """Tiles that cover some fields."""

    def __init__(self, fields: Sequence[Field], rtol: mpq, advance: Advance = silent) -> None:
        self._fields, self._rtol, self._advance = fields, rtol, advance
        self.ops = arithmetic(BITS + min(rtol.denominator.bit_length() // 64, 16) * 64)
        self._patches = [Patch(field, k, self.ops.bits) for k, field in enumerate(fields)]
        self.tiles = [t for p, field in zip(self._patches, fields) for t in finite_tiles(p, field)]
        self._work = 0

    def estimate(
        self, potencies: Sequence[Any], quantities: Sequence[Any], density: Any
    ) -> Estimate:
        """Parts of exactly these measures. Raises `UndecidedError` if the budget runs out."""
        ops, volumes = self.ops, [to_scalar(ratio(q, density)) for q in quantities]
        strongest = enclosure(max(map(abs, potencies)), ops.bits)[0]
        caution = 0.9
        with gmpy2.context(precision=ops.bits):
            for rounds_left in reversed(range(_ROUNDS)):
                self.tiles.sort(key=lambda tile: (tile.centre, tile.patch, tile.shape))
                levels, gaps = self._gaps(potencies, volumes)
                allowed = ops.down.mul(strongest, max(integral(ops, self.tiles)[0], 0))
                allowed = ops.down.mul(allowed, ops.number(self._rtol)[0])
                spent = self._work > WORK or not rounds_left
                if spent or sum(gap for gap, _ in gaps) <= caution * allowed:
                    found = self._conclude(potencies, volumes, density, levels, allowed)
                    if found.high - found.low <= _exact(allowed) * density:
                        return found
                    if spent:
                        break
                    caution /= 2
                self._split(gaps, caution * allowed)
        raise UndecidedError(
            f"rtol={short(self._rtol)} was not reached within the budget, at {len(self.tiles):,} "
            f"boxes. The optimum is proved to lie between {short(found.low)} and "
            f"{short(found.high)}. Pass a larger rtol, or use Cells.",
            describe(self._fields[0].f),
            (RR(found.low), RR(found.high)),
        )

    def _gaps(
        self, potencies: Sequence[Any], volumes: Sequence[Any]
    ) -> tuple[list[Any], list[Any]]:
        """The level at each cut. For each tile, its gap and whether a cut causes that."""
        tiles = self.tiles
        reached = list(accumulate(tile.volume[0] for tile in tiles))
        marks = accumulate(enclosure(volume, self.ops.bits)[0] for volume in volumes[:-1])
        cuts = [min(bisect_right(reached, mark), len(tiles) - 1) for mark in marks]
        levels = [tiles[k].centre for k in cuts]
        strengths = [enclosure(s, 64)[0] for s in potencies]
        steps = [b - a for a, b in pairwise(strengths)]
        strongest, gaps = max(map(abs, strengths)), []
        for k, tile in enumerate(tiles):
            (least, greatest), (low, high) = tile.span, tile.mean
            rank = bisect_right(cuts, k)
            blur, straddle = strongest * (high - low), 0
            for j in range(bisect_right(levels, least), bisect_left(levels, greatest)):
                chord = (greatest - levels[j]) * (high - least) / (greatest - least)
                straddle += steps[j] * (chord - (high - levels[j] if j < rank else 0))
            gaps.append((tile.volume[0] * (blur + straddle), straddle > blur))
        return levels, gaps

    def _split(self, gaps: list[Any], goal: Any) -> None:
        """Halve the worst tiles. Halving removes about half of a tile's gap."""
        whole = sum(gap for gap, _ in gaps)
        wanted = min(whole * 0.75, max(3 * (whole - goal), whole / 16))
        for k in sorted(range(len(gaps)), key=lambda k: gaps[k][0], reverse=True):
            tile = self.tiles[k]
            self.tiles[k], other = (
                self._tile(tile, s) for s in halves(tile.shape, _axis(tile, gaps[k][1]))
            )
            self.tiles.append(other)
            self._advance(1)
            wanted -= gaps[k][0]
            if wanted <= 0 or self._work > WORK:
                break

    def _tile(self, parent: Tile, shape: Shape) -> Tile:
        patch = self._patches[parent.patch]
        self._work += patch.formula.size + _OVERHEAD
        if (tile := patch.tile(shape)) is None:
            shown = describe(self._fields[parent.patch].f)
            raise UndecidedError(
                f"{shown} has no finite enclosure near a limit. Narrow them.", shown
            )
        return tile

    def _share_out(self, volumes: Sequence[Any]) -> list[list[Tile]]:
        """Deal the sorted tiles in exact arithmetic, and cut one where a part ends inside it."""
        waiting, parts = self.tiles[::-1], []
        for need in volumes:
            part = []
            while need > 0:
                tile = waiting.pop()
                room = self._patches[tile.patch].volume * share(tile.shape)
                if need < room:
                    axis = _axis(tile, by_slope=True)
                    (low, high), slope = tile.shape[axis], tile.slopes[axis]
                    length = (high - low) * need / room
                    falls = slope is not None and slope[0] + slope[1] < 0
                    cut = to_scalar(high - length if falls else low + length)
                    cut = mpq(cut) if isinstance(cut, int) else cut
                    sides = [(low, cut), (cut, high)][:: -1 if falls else 1]
                    tile, rest = (self._tile(tile, with_side(tile.shape, axis, s)) for s in sides)
                    waiting.append(rest)
                    room = need
                part.append(tile)
                need = need - room
            parts.append(part)
        return parts

    def _conclude(
        self,
        potencies: Sequence[Any],
        volumes: Sequence[Any],
        density: Any,
        levels: Sequence[Any],
        allowed: Any,
    ) -> Estimate:
        ops, parts = self.ops, self._share_out(volumes)
        scale, rtol = enclosure(density, ops.bits), ops.number(self._rtol)[0]
        mass = integral(ops, self.tiles)[1]
        step = _decimal_step(mass / sum(tile.volume[0] for tile in self.tiles) * rtol)
        prices_at = [_on_grid(level, step) for level in levels]
        low, high = ops.mul(score_bounds(ops, parts, potencies, volumes, prices_at), scale)
        step = _decimal_step(mass * scale[1] * rtol)
        masses = [_on_grid(ops.middle(ops.mul(integral(ops, p), scale)), step) for p in parts]
        step = _decimal_step(max(allowed * scale[0], high - low))
        shapes = [[(tile.patch, tile.shape) for tile in part] for part in parts]
        bounds = _on_grid(low, step), -_on_grid(ops.down.minus(high), step)
        return Estimate(shapes, prices_at, masses, *bounds, ops.bits)


def _axis(tile: Tile, by_slope: bool) -> int:
    """The axis along which f varies most, or which blurs the mean most."""

    def merit(axis: int) -> tuple[Any, ...]:
        slope, (low, high) = tile.slopes[axis], tile.shape[axis]
        if slope is None:
            return True, 0, high - low
        return False, max(map(abs, slope)) if by_slope else tile.errors[axis], high - low

    return max(range(len(tile.shape)), key=merit)


def _decimal_step(size: Any) -> mpq:
    """A power of ten from a thousandth to a hundredth of the size, or thereabouts."""
    exponent: int = gmpy2.get_exp(size) * 30103 // 100000 - 3
    if abs(exponent) > limits.EXPONENT:
        raise UndecidedError(f"The score is near 1e{exponent}, too far from 1. Rescale f.")
    return mpq(10) ** exponent


def _exact(x: Any) -> mpq:
    return mpq(x) if gmpy2.get_exp(x) > -limits.POWER_BITS else mpq(0)


def _on_grid(x: Any, step: mpq) -> mpq:
    """The greatest multiple of the step that is at most x."""
    if x and not _exact(x):
        return -step if x < 0 else mpq(0)
    return mpq(x) // step * step
