"""Proven bounds from tiles that have been shared out among the treatments.

The lower bound adds up the enclosed masses. The upper bound is weak duality: for any prices p,
no partition scores more than Σ p_t·q_t + ∫ max_t (s_t·f − p_t).
"""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from ordgroups.allocation.prices import dual_prices
from ordgroups.calculus import Shape, Tile, integral, mean_excess, total
from ordgroups.gmp import mpq
from ordgroups.reals import Arithmetic, Interval, Scalar, enclosure


class Estimate(NamedTuple):
    """For each treatment by rank, its tiles as (patch, shape). `levels` give the prices."""

    shapes: list[list[tuple[int, Shape]]]
    levels: list[mpq]
    masses: list[mpq]
    low: mpq
    high: mpq
    bits: int
    grain: mpq  # The masses are rounded to multiples of this.


def score_bounds(
    ops: Arithmetic,
    parts: Sequence[Sequence[Tile]],
    potencies: Sequence[Scalar],
    volumes: Sequence[Scalar],
    levels: Sequence[mpq],
) -> Interval:
    """Bounds at density 1, for parts of these exact volumes and any ascending levels."""
    strengths = [enclosure(s, ops.bits) for s in potencies]
    exact_prices = dual_prices(potencies, levels)
    prices = [enclosure(price, ops.bits) for price in exact_prices]
    low = total(ops, (ops.mul(s, integral(ops, part)) for s, part in zip(strengths, parts)))
    high = enclosure(sum(p * v for p, v in zip(exact_prices, volumes)), ops.bits)
    cuts = [ops.number(level) for level in levels]
    floors, ceilings = ([cut[end] for cut in cuts] for end in (0, 1))
    for part in parts:
        for tile in part:
            least, greatest = tile.span
            rank = bisect_right(ceilings, least)
            best = ops.sub(ops.mul(strengths[rank], tile.mean), prices[rank])
            for k in range(rank, bisect_left(floors, greatest)):
                excess = mean_excess(ops, tile, floors[k])
                best = ops.add(best, ops.mul(ops.sub(strengths[k + 1], strengths[k]), excess))
            high = ops.add(high, ops.mul(tile.volume, best))
    return low[0], high[1]


def are_a_tiling(shapes: Iterable[Shape], dimension: int) -> bool:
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
