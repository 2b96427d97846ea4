"""Adaptive mesh refinement, for an allocation that has no closed form.

Each round sorts the tiles of a mesh by f, estimates what each adds to the errors, and halves the
worst. When the errors look small enough, the tiles are dealt out to the treatments in that order.

Rounded arithmetic here only steers: it picks the tiles, their order and the prices. Any choice
gives valid bounds, and `duality_bounds` computes those rigorously.
"""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import gmpy2

from ordgroups._calculus import (
    ChartedFunction,
    Mesh,
    integral,
    integral_above,
    overshoot,
    sum_intervals,
)
from ordgroups._reals import ZERO_INTERVAL, enclosure, to_scalar
from ordgroups._support import limits
from ordgroups._support.gmp import mpfr, mpq, standard_gmpy2
from ordgroups._support.progress import Advance
from ordgroups._support.sympy_nodes import describe
from ordgroups._support.text import short
from ordgroups.allocation.duality_bounds import DualityBounds, TiledPartition
from ordgroups.allocation.treatments import Treatments
from ordgroups.errors import UndecidedError
from ordgroups.groups.numbers import RR

WORK = 1_500_000  # The budget, in the units of `Mesh.work`.
_ROUNDS = 600  # The most rounds of halving.


class ErrorTerms(NamedTuple):
    """A figure for each of the three errors that refinement drives down.

    Attributes:
        gap: The distance between the bounds of the optimal score.
        loss: How far the parts may score below the optimum. It is included in the gap.
        measure_error: How far the measures of the parts may be from their quantities.
    """

    gap: mpfr
    loss: mpfr
    measure_error: mpfr


class _Unmet(NamedTuple):
    """For each of the `ErrorTerms`, whether it has yet to be reduced."""

    gap: bool
    loss: bool
    measure_error: bool

    def is_worth_proving(self, has_fallback: bool) -> bool:
        """Say whether to try a proof now. Only the first result may have too great a loss."""
        return not (self.gap or self.measure_error or (self.loss and has_fallback))


class Refinement:
    """One run of adaptive refinement.

    The gap and the measure error must meet `rtol`. The loss has a goal of its own, which a constant
    added to f does not loosen. That one is pursued afterwards, as far as the budget allows.
    """

    @standard_gmpy2()
    def __init__(
        self, functions: Sequence[ChartedFunction], treatments: Treatments, rtol: mpq
    ) -> None:
        extra_bits = min(rtol.denominator.bit_length() // 64, 16) * 64
        self._mesh = Mesh(functions, extra_bits)
        self._ops, self._treatments, self._rtol = self._mesh.ops, treatments, rtol
        # Rounded copies, which only steer.
        self._potencies = [enclosure(s, self._ops.bits)[0] for s in treatments.potencies]
        self._quantities = [enclosure(q, self._ops.bits)[0] for q in treatments.quantities]

    def run(self, advance: Advance) -> TiledPartition:
        """Refine until the goals are met, calling `advance(1)` for each tile that is halved.

        Raises:
            UndecidedError: The budget ended before the bounds were close enough.
        """
        mesh = self._mesh
        safety = 0.9  # The estimates aim at this fraction of what is allowed.
        fallback = None  # The latest result that meets every goal but that of the loss.
        with standard_gmpy2(self._ops.bits):
            for rounds_left in reversed(range(_ROUNDS)):
                mesh.sort()
                levels, median, errors = self._estimate_errors()
                allowed, spread = self._allowances(median)
                totals = _add_up(errors)
                unmet = _Unmet(*(total > safety * most for total, most in zip(totals, allowed)))
                is_spent = mesh.work > WORK or not rounds_left
                if is_spent or unmet.is_worth_proving(fallback is not None):
                    found, reached = self._deal_and_prove(levels, allowed, spread)
                    if is_acceptable := _is_acceptable(reached, allowed):
                        if reached.loss <= allowed.loss:
                            return found
                        fallback = found
                    if is_spent:
                        break
                    if not (is_acceptable and unmet.loss):  # The estimates were too hopeful.
                        safety /= 2
                        unmet = _Unmet(*map(bool, totals))
                elif fallback is None:
                    unmet = unmet._replace(loss=False)
                weights = _weights(unmet, totals, allowed, safety)
                self._halve_worst_tiles(errors, weights, allowed.gap / self._rtol, advance)
        if fallback is None:
            raise self._out_of_reach(found)
        return fallback

    def _out_of_reach(self, found: TiledPartition) -> UndecidedError:
        """Make the error for a spent budget, with the bounds that were reached."""
        mesh = self._mesh
        return UndecidedError(
            f"rtol={short(self._rtol)} was not reached within the budget, at {len(mesh.tiles):,} "
            f"boxes. The optimum is proved to lie between {short(found.low)} and "
            f"{short(found.high)}. Pass a larger rtol, or use Cells.",
            describe(mesh.charted_functions[0].function.f),
            (RR(found.low), RR(found.high)),
        )

    def _estimate_errors(self) -> tuple[list[mpfr], mpfr, list[ErrorTerms]]:
        """Estimate the level of each cut, the median of f, and the errors due to each tile.

        The tiles must be sorted by f.
        """
        tiles, potencies = self._mesh.tiles, self._potencies
        cumulative = list(accumulate((tile.volume[0] + tile.volume[1]) / 2 for tile in tiles))
        scale = cumulative[-1] / sum(self._quantities)
        targets = [
            *accumulate(volume * scale for volume in self._quantities[:-1]),
            cumulative[-1] / 2,
        ]
        *cut_tiles, median_tile = (
            min(bisect_right(cumulative, target), len(tiles) - 1) for target in targets
        )
        levels, median = [tiles[k].centre for k in cut_tiles], tiles[median_tile].centre
        steps = [b - a for a, b in pairwise(potencies)]
        strongest, errors = max(map(abs, potencies)), []
        first, last = (levels[0], levels[-1]) if levels else (mpfr(0), mpfr(0))
        for k, tile in enumerate(tiles):
            (least, greatest), measure_error = tile.span, tile.volume[1] - tile.volume[0]
            # This is about what a unit of misjudged measure costs, for each unit of potency.
            sensitivity = (
                abs(tile.centre - first)
                + 2 * (last - first)
                + (abs(first) if self._treatments.error_shares else 0)
            )
            integral_width = tile.excess[1] - tile.excess[0]
            quadrature_error = strongest * (integral_width + measure_error * sensitivity)
            # The tile loses at each level that it straddles, on the side away from its own part.
            loss = mpfr(0)
            for j in range(bisect_right(levels, least), bisect_left(levels, greatest)):
                sides = (1, -1) if k == cut_tiles[j] else (1 if k < cut_tiles[j] else -1,)
                loss += steps[j] * max(
                    overshoot(self._ops, tile, (levels[j], levels[j]), side) for side in sides
                )
            errors.append(ErrorTerms(quadrature_error + loss, loss, measure_error))
        return levels, median, errors

    def _allowances(self, median: mpfr) -> tuple[ErrorTerms, mpfr]:
        """Compute what `rtol` allows of each error, and the scale on which f varies.

        The gap may be rtol × max|potency| × ∫ |f|. The loss may be rtol × ∫ |f − median| times
        the range of the potencies, and the measure error rtol × half the measure of the space.
        Lower bounds stand in for these integrals. The scale is the mean of |f − median|, or that
        of |f| if the first is zero.
        """
        ops, tiles, potencies = self._ops, self._mesh.tiles, self._treatments.potencies
        mass, spread = (
            sum_intervals(ops, (ops.abs(integral_above(ops, tile, level)) for tile in tiles))[0]
            for level in (ZERO_INTERVAL, (median, median))
        )
        size = sum_intervals(ops, (tile.volume for tile in tiles))
        factors = max(potencies[-1], -potencies[0]), potencies[-1] - potencies[0], mpq(1, 2)
        allowed = (
            ops.down.mul(enclosure(factor * self._rtol, ops.bits)[0], x)
            for factor, x in zip(factors, (mass, spread, size[0]))
        )
        errors = ErrorTerms(*allowed)
        if self._mesh.is_exact:  # The parts will meet their quantities exactly.
            errors = errors._replace(measure_error=gmpy2.inf())
        return errors, (spread or mass) / size[1]

    def _halve_worst_tiles(
        self, errors: list[ErrorTerms], weights: ErrorTerms, scale: mpfr, advance: Advance
    ) -> None:
        """Halve the tiles with the greatest weighted errors, each of which then loses about half.

        A tile whose error exceeds the `scale` of the whole score is always halved. Such errors
        can differ by many orders of magnitude, and would otherwise take a round each.
        """
        # The badness of a tile is the weighted sum of its errors.
        badness = [
            e.gap * weights.gap + e.loss * weights.loss + e.measure_error * weights.measure_error
            for e in errors
        ]
        total = sum(badness, mpfr(0))
        # Halving a tile at a singular end can cost hundreds more, as it doubles the reach into a
        # tail. So these tiles wait while they use less than half of what is allowed.
        singular_ends = [
            k for k, tile in enumerate(self._mesh.tiles) if tile.absolute_excess is not None
        ]
        if 2 * sum((badness[k] for k in singular_ends), mpfr(0)) < min(mpfr(1), total):
            for k in singular_ends:
                badness[k] = mpfr(0)
        # The tiles that are halved should hold this much of the badness between them.
        wanted = min(total * 0.75, max(3 * (total - sum(map(bool, weights))), total / 16))
        worst_first = sorted(range(len(badness)), key=badness.__getitem__, reverse=True)
        for k in worst_first:
            is_huge = 0 < scale < errors[k].gap - errors[k].loss
            if k != worst_first[0] and wanted <= 0 and not is_huge:
                break
            self._mesh.halve(
                k, by_slope=2 * errors[k].loss * (weights.gap + weights.loss) > badness[k]
            )
            advance(1)
            wanted -= badness[k]
            if self._mesh.work > WORK:
                break

    def _deal_and_prove(
        self, levels: Sequence[mpfr], allowed: ErrorTerms, spread: mpfr
    ) -> tuple[TiledPartition, ErrorTerms]:
        """Deal the sorted tiles to the treatments, and return that with its proven errors.

        Its figures are rounded to short decimals, and its bounds outward.
        """
        mesh, ops, treatments = self._mesh, self._ops, self._treatments
        if mesh.is_exact:
            parts = mesh.partition(list(map(to_scalar, treatments.quantities)))
        else:
            parts = mesh.partition_approximately(self._quantities, allowed.measure_error / 8)
        level_step = _decimal_step(spread * self._rtol)
        rounded_levels = [_round_down(level, level_step) for level in levels]
        proved = DualityBounds(ops, parts, treatments, rounded_levels, mesh.is_exact)
        low, high = proved.bounds()
        mass_step = _decimal_step(spread * proved.size[1] * self._rtol)
        masses = [_round_down(ops.middle(integral(ops, part)), mass_step) for part in parts]
        level_bounds = [
            (
                min(_round_outward(a, level_step, -1), level),
                max(_round_outward(b, level_step, 1), level),
            )
            for (a, b), level in zip(proved.level_bounds(), rounded_levels)
        ]
        score_step = _decimal_step(max(allowed.gap / 2**30, high - low))
        lower, upper = _round_down(low, score_step), -_round_down(ops.down.minus(high), score_step)
        shapes = [[(tile.patch, tile.shape) for tile in part] for part in parts]
        partition = TiledPartition(
            shapes,
            rounded_levels,
            level_bounds,
            masses,
            lower,
            upper,
            ops.bits,
            mass_step,
            self._rtol,
        )
        reached = ErrorTerms(ops.number(upper - lower)[1], proved.loss()[1], proved.measure_error())
        return partition, reached


def _add_up(errors: Sequence[ErrorTerms]) -> ErrorTerms:
    """Add up each of the three errors over the tiles."""
    return ErrorTerms(*(sum(column, mpfr(0)) for column in zip(*errors)))


def _is_acceptable(reached: ErrorTerms, allowed: ErrorTerms) -> bool:
    """Say whether proven errors keep the promise of `rtol`, which does not cover the loss."""
    return bool(reached.gap <= allowed.gap and reached.measure_error <= 2 * allowed.measure_error)


def _weights(unmet: _Unmet, totals: ErrorTerms, allowed: ErrorTerms, safety: float) -> ErrorTerms:
    """Weigh each unmet error by the inverse of its goal, so that it counts by how far off it is."""
    weights = (
        1 / max(safety * most, total / 2**40) if is_unmet else mpfr(0)
        for is_unmet, total, most in zip(unmet, totals, allowed)
    )
    return ErrorTerms(*weights)


def _decimal_step(size: mpfr) -> mpq:
    """Choose a power of ten from a thousandth to a hundredth of the size, or thereabouts."""
    exponent: int = gmpy2.get_exp(size) * 30103 // 100000 - 3  # 0.30103 is log₁₀ 2.
    if abs(exponent) > limits.EXPONENT:
        raise UndecidedError(f"The score is near 1e{exponent}, too far from 1. Rescale f.")
    return mpq(10) ** exponent


def _round_down(x: mpfr, step: mpq) -> mpq:
    """Round x down to a multiple of the step."""
    if gmpy2.get_exp(x) < -limits.POWER_BITS:
        return -step if x < 0 else mpq(0)
    return mpq(x) // step * step


def _round_outward(x: mpfr, step: mpq, side: int) -> mpq | float:
    """Round x to a multiple of the step: up if `side` is 1, down if −1. A huge x becomes ±∞."""
    if not gmpy2.is_finite(x) or gmpy2.get_exp(x) > limits.POWER_BITS:
        return side * math.inf
    below = _round_down(x, step)
    return below + step * (side > 0 and below != x)
