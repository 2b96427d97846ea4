"""Dual prices, which certify an optimal partition by linear programming duality.

Allocation is a transportation problem, with potencies s_t and quantities q_t. Its dual has a price
p_t for each treatment, and minimises Σ p_t·q_t + ∫ max_t (s_t·f − p_t) dν. By weak duality, no
partition scores more than that, whatever the prices. A feasible partition reaches it exactly if
*complementary slackness* holds: almost every member has a treatment that maximises s_t·f − p_t.

One constant may be added to all the prices, so the weakest treatment gets the price zero.

Reference: A. Schrijver (1986), Theory of Linear and Integer Programming.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ordgroups._reals import Scalar
from ordgroups._support.text import short
from ordgroups.allocation.spaces.core.interface import Extent
from ordgroups.allocation.treatments import Treatments
from ordgroups.errors import UndecidedError, VerificationError


def _is_infinite(level: Scalar | float) -> bool:
    return isinstance(level, float) and math.isinf(level)


def cut_levels(treatments: Treatments, extents: Sequence[Extent | None]) -> list[Scalar | float]:
    """Find the level of each cut, which is the least value of f in the part above it.

    `extents` go by rank, with `None` for an empty part. The cut below an empty part has the level
    of the next cut up, or the greatest value of f if all the parts from there on are empty.
    """
    level = max((extent.greatest for extent in extents if extent), default=treatments.zero)
    levels = []
    for extent in reversed(extents[1:]):
        level = extent.least if extent else level
        if isinstance(level, float) and level == -math.inf:
            raise UndecidedError(
                "f has no lower bound, and nobody gets the treatment whose price is zero."
            )
        levels.append(level)
    return levels[::-1]


def dual_prices(treatments: Treatments, levels: Sequence[Scalar | float]) -> list[Scalar | float]:
    """Compute the prices, by rank, at which a member on a cut is indifferent between its two sides.

    So the price rises at each cut by the step in potency times the level. If f has no upper bound
    and nobody gets the strongest treatment, that level is infinite, and so is the price.
    """
    prices: list[Scalar | float] = [treatments.zero] * bool(treatments.potencies)
    for (weaker, stronger), level in zip(pairwise(treatments.potencies), levels):
        if stronger == weaker:
            prices.append(prices[-1])
        elif _is_infinite(level):
            prices.append(level)
        else:
            rise = treatments.times(stronger - weaker, treatments.exact(level))
            prices.append(treatments.exact(prices[-1]) + rise)
    return prices


def check_complementary_slackness(
    treatments: Treatments, prices: Sequence[Scalar | float], extents: Sequence[Extent | None]
) -> None:
    """Raise `VerificationError` unless every member's treatment maximises potency × f − price.

    The advantage of one treatment over another is linear in f, so it is enough to test the least
    and the greatest f in each part. If the parts ascend and the prices are those of their cuts, it
    is also enough to compare each treatment with its two neighbours.
    """
    offers = list(map(_Offer, treatments.ranked, treatments.potencies, prices))
    parts_ascend = all(a.greatest <= b.least for a, b in pairwise(filter(None, extents)))
    neighbours_suffice = parts_ascend and (
        list(prices) == dual_prices(treatments, cut_levels(treatments, extents))
    )
    for rank, (own, extent) in enumerate(zip(offers, extents)):
        if extent is None:
            continue
        alternatives = offers[max(rank - 1, 0) : rank + 2] if neighbours_suffice else offers
        for other in alternatives:
            level = extent.greatest if other.potency > own.potency else extent.least
            if _would_switch(treatments, level, own, other):
                raise VerificationError(
                    f"At these prices, responsiveness {short(level)} in the part of "
                    f"{short(own.name)} would rather have {short(other.name)}."
                )


class _Offer(NamedTuple):
    """A treatment at its price."""

    name: Hashable
    potency: Scalar
    price: Scalar | float


def _would_switch(
    treatments: Treatments, level: Scalar | float, own: _Offer, other: _Offer
) -> bool:
    """Say whether a member with f = level strictly prefers the other offer to its own.

    An infinite level must have the sign that favours the other potency.
    """
    if _is_infinite(own.price) or _is_infinite(other.price) or other.potency == own.potency:
        return other.price < own.price
    if _is_infinite(level):
        return True
    extra_benefit = treatments.times(other.potency - own.potency, treatments.exact(level))
    extra_cost = treatments.exact(other.price) - treatments.exact(own.price)
    return bool(extra_benefit > extra_cost)
