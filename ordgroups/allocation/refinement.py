"""Split tiles until the proven bounds are close enough.

Rounded arithmetic here only steers: it picks tiles, their order and the prices. Any choice gives
valid bounds, and `certificate` computes those rigorously.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import gmpy2

from ordgroups import limits
from ordgroups.allocation.certificate import Estimate, score_bounds
from ordgroups.allocation.treatments import Treatments
from ordgroups.calculus import BoxFunction, Mesh, integral
from ordgroups.display.progress import Advance
from ordgroups.display.text import short
from ordgroups.errors import UndecidedError
from ordgroups.gmp import mpfr, mpq
from ordgroups.groups.reals import RR
from ordgroups.inputs.expressions import describe
from ordgroups.reals import Scalar, enclosure, ratio, to_scalar

WORK = 1_500_000  # The budget, in the units of `Mesh.work`.
_ROUNDS = 400


class Gap(NamedTuple):
    """What a tile adds to the distance between the bounds, and whether a cut causes most of it."""

    size: mpfr
    at_a_cut: bool


class Refinement:
    """One search for parts of exactly the given measures, with bounds within `rtol`."""

    def __init__(
        self, functions: Sequence[BoxFunction], treatments: Treatments, density: Scalar, rtol: mpq
    ) -> None:
        self._mesh = Mesh(functions, min(rtol.denominator.bit_length() // 64, 16) * 64)
        self._potencies, self._density, self._rtol = treatments.potencies, density, rtol
        self._volumes = [to_scalar(ratio(q, density)) for q in treatments.quantities]

    def run(self, advance: Advance) -> Estimate:
        """Raises `UndecidedError` if the budget runs out."""
        mesh, ops = self._mesh, self._mesh.ops
        strongest = enclosure(max(max(self._potencies), -min(self._potencies)), ops.bits)[0]
        caution = 0.9
        with gmpy2.context(precision=ops.bits):
            for rounds_left in reversed(range(_ROUNDS)):
                mesh.sort()
                levels, gaps = self._gaps()
                allowed = ops.down.mul(strongest, max(integral(ops, self._mesh.tiles)[0], 0))
                allowed = ops.down.mul(allowed, ops.number(self._rtol)[0])
                spent = mesh.work > WORK or not rounds_left
                if spent or sum(gap for gap, _ in gaps) <= caution * allowed:
                    found = self._conclude(levels, allowed)
                    if found.high - found.low <= _exact(allowed) * self._density:
                        return found
                    if spent:
                        break
                    caution /= 2
                self._split(gaps, caution * allowed, advance)
        raise UndecidedError(
            f"rtol={short(self._rtol)} was not reached within the budget, at {len(mesh.tiles):,} "
            f"boxes. The optimum is proved to lie between {short(found.low)} and "
            f"{short(found.high)}. Pass a larger rtol, or use Cells.",
            describe(mesh.functions[0].f),
            (RR(found.low), RR(found.high)),
        )

    def _gaps(self) -> tuple[list[mpfr], list[Gap]]:
        """The level at each cut, and the gap of each tile."""
        tiles = self._mesh.tiles
        reached = list(accumulate(tile.volume[0] for tile in tiles))
        marks = accumulate(
            enclosure(volume, self._mesh.ops.bits)[0] for volume in self._volumes[:-1]
        )
        cuts = [min(bisect_right(reached, mark), len(tiles) - 1) for mark in marks]
        levels = [tiles[k].centre for k in cuts]
        strengths = [enclosure(s, 64)[0] for s in self._potencies]
        steps = [b - a for a, b in pairwise(strengths)]
        strongest, gaps = max(map(abs, strengths)), []
        for k, tile in enumerate(tiles):
            (least, greatest), (low, high) = tile.span, tile.mean
            rank = bisect_right(cuts, k)
            blur, straddle = strongest * (high - low), mpfr(0)
            for j in range(bisect_right(levels, least), bisect_left(levels, greatest)):
                chord = (greatest - levels[j]) * (high - least) / (greatest - least)
                straddle += steps[j] * (chord - (high - levels[j] if j < rank else 0))
            gaps.append(Gap(tile.volume[0] * (blur + straddle), straddle > blur))
        return levels, gaps

    def _split(self, gaps: list[Gap], goal: mpfr, advance: Advance) -> None:
        """Halve the worst tiles. Halving removes about half of a tile's gap."""
        whole = sum((gap.size for gap in gaps), mpfr(0))
        wanted = min(whole * 0.75, max(3 * (whole - goal), whole / 16))
        for k in sorted(range(len(gaps)), key=lambda k: gaps[k].size, reverse=True):
            self._mesh.halve(k, by_slope=gaps[k].at_a_cut)
            advance(1)
            wanted -= gaps[k].size
            if wanted <= 0 or self._mesh.work > WORK:
                break

    def _conclude(self, levels: Sequence[mpfr], allowed: mpfr) -> Estimate:
        potencies, volumes = self._potencies, self._volumes
        ops, parts = self._mesh.ops, self._mesh.deal(volumes)
        scale, rtol = enclosure(self._density, ops.bits), ops.number(self._rtol)[0]
        mass = integral(ops, self._mesh.tiles)[1]
        step = _decimal_step(mass / sum(tile.volume[0] for tile in self._mesh.tiles) * rtol)
        prices_at = [_on_grid(level, step) for level in levels]
        low, high = ops.mul(score_bounds(ops, parts, potencies, volumes, prices_at), scale)
        grain = _decimal_step(mass * scale[1] * rtol)
        masses = [_on_grid(ops.middle(ops.mul(integral(ops, p), scale)), grain) for p in parts]
        step = _decimal_step(max(allowed * scale[0], high - low))
        shapes = [[(tile.patch, tile.shape) for tile in part] for part in parts]
        bounds = _on_grid(low, step), -_on_grid(ops.down.minus(high), step)
        return Estimate(shapes, prices_at, masses, *bounds, ops.bits, grain)


def _decimal_step(size: mpfr) -> mpq:
    """A power of ten from a thousandth to a hundredth of the size, or thereabouts."""
    exponent: int = gmpy2.get_exp(size) * 30103 // 100000 - 3
    if abs(exponent) > limits.EXPONENT:
        raise UndecidedError(f"The score is near 1e{exponent}, too far from 1. Rescale f.")
    return mpq(10) ** exponent


def _exact(x: mpfr) -> mpq:
    return mpq(x) if gmpy2.get_exp(x) > -limits.POWER_BITS else mpq(0)


def _on_grid(x: mpfr, step: mpq) -> mpq:
    """The greatest multiple of the step that is at most x."""
    if x and not _exact(x):
        return -step if x < 0 else mpq(0)
    return mpq(x) // step * step
