"""Heuristic costs, by which the beam search judges how hard a remainder is to decompose.

These figures only steer the search, and decide no sign. The constants were fitted by an evolution
strategy on random sums of n² permutations. Most vary with `rarity`.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from operator import add
from typing import NamedTuple

AVERAGE_SIZE = 128  # Entries are scaled to integer sizes, so that an average one has this size.
LARGEST_SIZE = 12 * AVERAGE_SIZE  # No entry is scaled to more.
_COST_UNIT = 4096  # Costs are integers, and this one stands for 1.


class CostParameters(NamedTuple):
    """The costs that add up to the cost of a remainder, and how to choose moves from it.

    Attributes:
        mass: The cost of an entry, by its size. It is concave, which rewards nearly emptying one.
        distinct: The cost of each distinct value, by its size. Equal entries pay it once, since
            they can be emptied together.
        entry: The cost of each nonzero entry.
        crowding: The cost of lines that have more entries than others, since those empty last.
        heavy_tries: How many of the heaviest possible weights are tried.
        ranked_tries: How many more weights are tried, for having the best scores.
        shortlist: How many weights are scored in full to find those.
        repeat_score: What a weight scores for each entry that equals it.
        difference_score: What it scores for each two values that differ by it.
        size_score: What it scores for its own size.
        pace: What one depth of the search may spend, in percent of an even share of the steps.
    """

    mass: list[int]
    distinct: list[int]
    entry: int
    crowding: int
    heavy_tries: int
    ranked_tries: int
    shortlist: int
    repeat_score: int
    difference_score: int
    size_score: int
    pace: int


CostModel = Callable[[int], CostParameters]  # It gives the parameters for each level of `rarity`.


def rarity(mean: int, entries: int) -> int:
    """Grade how rare equal entries should be, from 0, where most values repeat, to 8.

    The grade is logarithmic in the mean entry divided by the number of entries.
    """
    return min(max((4 * mean // entries).bit_length() - 1, 0), 8)


def _interpolate(level: int, common: float, rare: float) -> float:
    """Interpolate geometrically between `common` at rarity 0 and `rare` at rarity 8."""
    return float(common * (rare / common) ** (level / 8))


def _tabulate(cost: Callable[[float], float]) -> list[int]:
    """List the integer cost for each size, from a function that takes the average size as 1."""
    return [round(_COST_UNIT * cost(size / AVERAGE_SIZE)) for size in range(LARGEST_SIZE + 1)]


@cache
def few_terms_model(level: int) -> CostParameters:
    """Return the costs for a sum of few terms, whose repeated values are its weights."""
    return CostParameters(
        mass=_tabulate(lambda _: 0),
        distinct=_tabulate(lambda _: 1),
        entry=_COST_UNIT,
        crowding=0,
        heavy_tries=1,
        ranked_tries=4,
        shortlist=24,
        repeat_score=6,
        difference_score=1,
        size_score=0,
        pace=100,
    )


@cache
def small_dense_model(level: int) -> CostParameters:
    """Return the costs for a small dense matrix, which favour making entries equal.

    Such a matrix has too few permutations to lose mass quickly.
    """
    distinct = _interpolate(level, 0.55, 1.5)
    return CostParameters(
        mass=_tabulate(lambda x: x**0.72),
        distinct=_tabulate(lambda x: distinct / (1 + 2 * x * x)),
        entry=round(_COST_UNIT * _interpolate(level, 2, 3.3)),
        crowding=round(_COST_UNIT * 0.32),
        heavy_tries=round(_interpolate(level, 0.6, 21)),
        ranked_tries=round(_interpolate(level, 8, 2)),
        shortlist=5,
        repeat_score=9,
        difference_score=6,
        size_score=15,
        pace=170,
    )


@cache
def large_dense_model(level: int) -> CostParameters:
    """Return the costs for a larger dense matrix, which favour taking away mass."""
    power, distinct = min(_interpolate(level, 1.25, 0.54), 0.98), _interpolate(level, 0.5, 0.35)
    return CostParameters(
        mass=_tabulate(lambda x: x**power + 0.6 * x / (x + 0.1)),
        distinct=_tabulate(lambda x: distinct / (1 + x * x)),
        entry=round(_COST_UNIT * _interpolate(level, 0.8, 1.5)),
        crowding=round(_COST_UNIT * _interpolate(level, 0.36, 0.15)),
        heavy_tries=math.ceil(_interpolate(level, 0.4, 10)) + 1,
        ranked_tries=1,
        shortlist=1,
        repeat_score=1,
        difference_score=0,
        size_score=15,
        pace=140,
    )


@cache
def unique_entry_costs(model: CostModel, level: int) -> list[int]:
    """List, by size, the cost of an entry that equals no other: `mass` plus `distinct`."""
    return list(map(add, model(level).mass, model(level).distinct))
