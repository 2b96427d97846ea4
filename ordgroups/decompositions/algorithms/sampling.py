"""Exact random sampling: an index in proportion to weights, and a biased coin in any group."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

import gmpy2

from ordgroups._inputs.randomness import random_below
from ordgroups._reals import Real, ratio, to_scalar
from ordgroups.groups.protocol import E


class WeightedSampler:
    """Draws an index with probability exactly proportional to its real weight.

    This is inversion sampling: a uniform point is located among the cumulative weights. Rational
    weights are scaled to integers, and the point is a random integer. Otherwise its digits are
    drawn only as far as they are needed.
    """

    def __init__(self, weights: Sequence[object]) -> None:
        numbers = [to_scalar(weight) for weight in weights]
        rationals = [x for x in numbers if not isinstance(x, Real)]
        if len(rationals) == len(numbers):
            common = gmpy2.lcm(1, *(x.denominator for x in rationals))
            numbers = [int(x * common) for x in rationals]
        self._cumulative = list(accumulate(numbers))

    def draw(self, rng: object) -> int:
        """Draw one index, using Python's or NumPy's generator."""
        cumulative = self._cumulative
        if isinstance(cumulative[-1], int):  # Otherwise it is a `Real`, even if it is whole.
            return bisect_right(cumulative, random_below(cumulative[-1], rng))
        # The random point lies between k·step and (k + 1)·step. Draw more of its digits until no
        # cumulative weight is inside that interval.
        k, step = 0, cumulative[-1]
        while True:
            k, step = k * 2**32 + random_below(2**32, rng), ratio(step, 2**32)
            first = bisect_right(cumulative, k * step)
            if first == bisect_left(cumulative, (k + 1) * step):
                return first


def bernoulli(part: E, whole: E, rng: object) -> bool:
    """Return `True` with probability part/whole, for 0 ≤ part ≤ whole in any ordered group.

    The binary digits of the ratio are found by doubling and subtracting, and are compared with
    those of a uniform random number until two differ. All the digits of an infinitesimal ratio are
    0, so it counts as zero.
    """
    if isinstance(part, int) and isinstance(whole, int):
        return random_below(whole, rng) < part
    while True:
        part = part + part
        if digit := not part < whole:
            part = part - whole
        if random_below(2, rng) != digit:
            return digit
