"""Proven bounds of the optimal score, by interval arithmetic and weak duality.

The space is covered by *tiles*: small boxes on which f and its integral are enclosed. They have
been shared out among the treatments, which have potencies s_t and quantities q_t.

Give each cut a level, and take the dual prices p_t of those levels (see `prices`). Let
V = Σ p_t·q_t + Σ ∫ (s_t·f − p_t) over the parts. If the parts meet their quantities, V is their
score, and so a lower bound. By weak duality, no partition scores more than V plus the *loss*: what
the points on the wrong side of a level would gain by crossing it.
"""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise, product, repeat
from typing import NamedTuple

from ordgroups._calculus import Subbox, Tile, integral_above, overshoot, sum_intervals
from ordgroups._reals import ZERO_INTERVAL, Arithmetic, Interval, Scalar, enclosure, to_scalar
from ordgroups._support.gmp import mpfr, mpq
from ordgroups.allocation.prices import dual_prices
from ordgroups.allocation.treatments import Treatments


class TiledPartition(NamedTuple):
    """A nearly optimal partition into tiles, with what has been proved about it.

    Attributes:
        shapes: The tiles of each part, by rank. A tile is given by the index of its charted
            function, and by its box within the unit box of that chart.
        levels: The level chosen for each cut. These give the prices.
        level_bounds: Proven bounds of the level of each cut in the true optimum.
        masses: The estimated mass of each part, by rank.
        low: A proven lower bound of the optimal score.
        high: A proven upper bound of it.
        bits: The precision of the interval arithmetic that proved them.
        mass_step: The masses are rounded down to multiples of this.
        rtol: The relative tolerance that was asked for.
    """

    shapes: list[list[tuple[int, Subbox]]]
    levels: list[mpq]
    level_bounds: list[tuple[mpq | float, mpq | float]]
    masses: list[mpq]
    low: mpq
    high: mpq
    bits: int
    mass_step: mpq
    rtol: mpq


class DualityBounds:
    """The bounds that follow from some parts made of tiles, and a level for each cut.

    Unless `meets_quantities`, the measures of the parts are only near the quantities. `size`
    encloses the measure of the whole space.
    """

    def __init__(
        self,
        ops: Arithmetic,
        parts: Sequence[Sequence[Tile]],
        treatments: Treatments,
        levels: Sequence[mpq],
        meets_quantities: bool,
    ) -> None:
        self._ops, self._parts, self._meets_quantities = ops, parts, meets_quantities
        self._treatments, self._potencies, self._levels = treatments, treatments.potencies, levels
        self._level_intervals = [ops.number(level) for level in levels]
        self._potency_steps = [enclosure(b - a, ops.bits) for a, b in pairwise(self._potencies)]
        self._volumes = [sum_intervals(ops, (tile.volume for tile in part)) for part in parts]
        self.size = sum_intervals(ops, self._volumes)
        size_error = ops.sub(self.size, enclosure(sum(treatments.quantities), ops.bits))
        self._quantities = [
            ops.add(enclosure(q, ops.bits), ops.mul(enclosure(share, ops.bits), size_error))
            for q, share in zip(treatments.quantities, treatments.error_shares or repeat(0))
        ]

    def measure_error(self) -> mpfr:
        """Bound the most by which the measure of a part differs from its quantity."""
        ops = self._ops
        return max(ops.abs(ops.sub(q, v))[1] for q, v in zip(self._quantities, self._volumes))

    def loss(self) -> Interval:
        """Enclose the duality gap: the score lost by points on the wrong side of a level."""
        ops, lost = self._ops, ZERO_INTERVAL
        floors, ceilings = ([level[end] for level in self._level_intervals] for end in (0, 1))
        for rank, part in enumerate(self._parts):
            for tile in part:
                least, greatest = tile.span
                # These are the cuts of which some of the tile may lie on the wrong side.
                first = min(rank, bisect_right(ceilings, least))
                stop = max(rank, bisect_left(floors, greatest))
                for k in range(first, stop):
                    wrong_side = 1 if k >= rank else -1
                    amount = overshoot(ops, tile, self._level_intervals[k], wrong_side)
                    lost = ops.add(
                        lost, ops.mul(self._potency_steps[k], (ZERO_INTERVAL[0], amount))
                    )
        return lost

    def bounds(self) -> Interval:
        """Enclose the optimal score."""
        ops, first = self._ops, next(iter(self._levels), mpq(0))
        value = ZERO_INTERVAL
        prices = map(to_scalar, dual_prices(self._treatments, self._levels))
        for s, price, q, volume, part in zip(
            self._potencies, prices, self._quantities, self._volumes, self._parts
        ):
            # Measured from the first level, so that a constant in f multiplies no error.
            potency, start = enclosure(s, ops.bits), ops.number(first)
            above = sum_intervals(ops, (integral_above(ops, tile, start) for tile in part))
            value = ops.add(value, ops.mul(potency, ops.add(above, ops.mul(start, q))))
            if not self._meets_quantities:  # Add the price of the measure that the part lacks.
                charge = enclosure(price - (s - self._potencies[0]) * first, ops.bits)
                value = ops.add(value, ops.mul(charge, ops.sub(q, volume)))
        return ops.sub(value, self._cost_of_meeting_quantities())[0], ops.add(value, self.loss())[1]

    def _cost_of_meeting_quantities(self) -> Interval:
        """Bound what V falls by if each cut is moved so that the parts meet their quantities.

        The measure that has to cross a cut is taken as an equal fraction of the tiles beside it.
        Its direction is unknown, so both sides are charged.
        """
        if self._meets_quantities:
            return ZERO_INTERVAL
        ops, cost, shortfall = self._ops, ZERO_INTERVAL, ZERO_INTERVAL
        tiles = [tile for part in self._parts for tile in part]
        borders = accumulate(map(len, self._parts))
        for border, level, step, q, volume in zip(
            borders, self._level_intervals, self._potency_steps, self._quantities, self._volumes
        ):
            shortfall = ops.add(shortfall, ops.sub(q, volume))
            moved = ops.abs(shortfall)[1]
            for side, beside in ((1, range(border, len(tiles))), (-1, reversed(range(border)))):
                available, excess = ZERO_INTERVAL, ZERO_INTERVAL
                for k in beside:
                    available = ops.add(available, tiles[k].volume)
                    excess = ops.add(
                        excess, (ZERO_INTERVAL[0], overshoot(ops, tiles[k], level, side))
                    )
                    if available[0] > moved:
                        excess = ops.mul(excess, ops.div((ZERO_INTERVAL[0], moved), available))
                        break
                cost = ops.add(cost, ops.mul(step, excess))
        return cost

    def level_bounds(self) -> list[Interval]:
        """Enclose the true level of each cut, which is a quantile of f.

        Below the lower end lies at most the measure that belongs under the cut, even if every tile
        takes its least value. Up to the upper end lies at least that much, even if every tile takes
        its greatest.
        """
        ops, tiles = self._ops, [tile for part in self._parts for tile in part]
        by_least, by_greatest = (sorted(tiles, key=lambda tile: tile.span[end]) for end in (0, 1))
        most_below = [v[1] for v in accumulate((tile.volume for tile in by_least), ops.add)]
        least_below = [v[0] for v in accumulate((tile.volume for tile in by_greatest), ops.add)]
        return [
            (
                by_least[min(bisect_right(most_below, low), len(tiles) - 1)].span[0],
                by_greatest[min(bisect_right(least_below, high), len(tiles) - 1)].span[1],
            )
            for low, high in accumulate(self._quantities[:-1], ops.add)
        ]


def are_a_tiling(shapes: Iterable[Subbox], dimension: int) -> bool:
    """Say whether boxes cover the unit box once, with neither gap nor overlap.

    The indicator of a box is a signed sum of the orthants at its corners, and orthants are
    linearly independent. So the indicators add up to 1 exactly if all inner corners cancel.
    """
    corners: Counter[tuple[Scalar, ...]] = Counter()
    signs = [math.prod(choice) for choice in product((1, -1), repeat=dimension)]
    for shape in shapes:
        if not all(low < high for low, high in shape):
            return False
        for corner, sign in zip(product(*shape), signs):
            corners[corner] += sign
    outer = dict(zip(product((0, 1), repeat=dimension), signs))
    return {corner: sign for corner, sign in corners.items() if sign} == outer
