"""Members of one size, from the least responsive up. Their parts need not be made to be weighed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from operator import index

from ordgroups.allocation.spaces.ground import Extent
from ordgroups.allocation.spaces.responsiveness import Responsiveness
from ordgroups.reals import Scalar, ratio, to_scalar


class Ladder:
    """Each member measures `unit`. `cuts` says how many lie below each part, and may split one."""

    def __init__(self, values: Responsiveness, unit: Scalar, quantities: Sequence[Scalar]) -> None:
        self._values, self._unit = values, unit
        self.cuts = [to_scalar(ratio(x, unit)) for x in accumulate(quantities, initial=0)]

    def spans(self) -> list[range]:
        """The rungs that each part has a share in."""
        pairs = pairwise(self.cuts)
        return [
            range(index(math.floor(a)), index(math.ceil(b))) if a < b else range(0)
            for a, b in pairs
        ]

    def masses(self) -> list[Scalar]:
        wholes = [index(math.floor(cut)) for cut in self.cuts]
        totals = [
            total + (cut - k) * self._values.nth(k) if cut != k else total
            for cut, k, total in zip(self.cuts, wholes, self._values.running_sums(wholes))
        ]
        return [(high - low) * self._unit for low, high in pairwise(totals)]

    def extents(self) -> list[Extent | None]:
        nth = self._values.nth
        return [Extent(nth(span[0]), nth(span[-1])) if span else None for span in self.spans()]
