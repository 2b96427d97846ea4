"""The core of the finite spaces: members, classes of equal members, and cells.

The sorted partition needs one sort. Lay the members end to end along a line, in ascending order of
f, each as long as its measure. Each part is then an interval of that line, and its mass is a
difference of two prefix sums. A *span* is a range of places in that order.
"""

from __future__ import annotations

import copy
import math
from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Hashable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from operator import index, mul

from ordgroups._inputs.readers.labelled_values import as_mapping
from ordgroups._reals import Scalar, ratio, to_scalar
from ordgroups._support.frozen import FrozenDict
from ordgroups._support.text import short
from ordgroups.allocation.spaces.core.interface import Backend, Extent, Part
from ordgroups.allocation.spaces.core.responsiveness import Responsiveness
from ordgroups.errors import InputError
from ordgroups.groups.layers import times
from ordgroups.groups.numbers import ZZ, integer_at
from ordgroups.groups.protocol import OrderedAbelianGroup

ClassAmounts = Mapping[Hashable, Scalar]  # A part: how much it takes of each class, by label.


class FiniteBackend(Backend[Part]):
    """Finitely many members, with one value of f each. A subclass says what a part looks like.

    Attributes:
        values: The labels of the members, and their values.
        unit: The measure of every member, or 0 if they were given one by one.
    """

    def __init__(
        self, group: OrderedAbelianGroup[Scalar], values: Responsiveness, unit: Scalar
    ) -> None:
        self.group, self.values, self.unit = group, values, unit
        self.value_group, self.is_decimal = values.group, values.is_decimal

    @abstractmethod
    def _read_part(self, part: Part) -> Collection[int]:
        """Check a part, and find the positions of the members that it has a share in."""

    @abstractmethod
    def subdivide(self, part: Part, measures: Sequence[Scalar]) -> list[Part]:
        """Cut a part into pieces of these measures, in no particular order of f."""

    def member_measures(self) -> list[Scalar]:
        """List the measure of each member, by position."""
        return [self.unit] * len(self.values.labels)

    def size(self) -> Scalar:
        return self.group(self.unit * len(self.values.labels) or sum(self.member_measures()))

    def extent(self, part: Part) -> Extent:
        keys = list(map(self.values.sort_keys.__getitem__, self._read_part(part)))
        return Extent(self.values.exact_value(min(keys)), self.values.exact_value(max(keys)))

    def split_summary(self, quantities: Sequence[Scalar]) -> PrefixSums:
        """Summarise `split(quantities)` without making the parts. The values must be real."""
        if self.unit:
            return UniformPrefixSums(self.values, self.unit, quantities)
        return WeightedPrefixSums(self.values, self.member_measures(), quantities)

    def definition(self) -> object:
        return self.group, tuple(self.values.labels), self.values.exact, self.member_measures()

    def without_caches(self) -> FiniteBackend[Part]:
        duplicate = copy.copy(self)
        duplicate.values = self.values.without_caches()
        return duplicate


class AmountsBackend(FiniteBackend[ClassAmounts]):
    """Classes with a size each: a count of members over ZZ, or an area over RR.

    Class k has `sizes[k]` units to share out, and each unit of it measures `densities[k]`. Either
    may be given as one number for all.

    This serves `Cells`, and a `Population` with counts. A part is `{class: amount}`: it says how
    much of a class it takes, and not which members. So where two parts are intersected, they are
    taken to have as much in common as they can.
    """

    def __init__(
        self,
        group: OrderedAbelianGroup[Scalar],
        values: Responsiveness,
        sizes: Scalar | list[Scalar],
        densities: Scalar | list[Scalar] = 1,
    ) -> None:
        unit = 0 if isinstance(sizes, list) or isinstance(densities, list) else sizes * densities
        super().__init__(group, values, unit)
        self.sizes, self._densities = (
            x if isinstance(x, list) else [x] * len(values.labels) for x in (sizes, densities)
        )

    def member_measures(self) -> list[Scalar]:
        return list(map(mul, self.sizes, self._densities))

    @cached_property
    def whole(self) -> ClassAmounts:
        return self._write_part(dict(enumerate(self.sizes)))

    def _write_part(self, amounts: dict[int, Scalar]) -> ClassAmounts:
        """Turn amounts by position into a part, which goes by label and leaves out zeros."""
        labels = self.values.labels
        return FrozenDict(
            (labels[k], self.group(amounts[k])) for k in sorted(amounts) if amounts[k]
        )

    def _read_part(self, part: ClassAmounts) -> dict[int, Scalar]:
        """Check a part, and return its nonzero amounts by the position of their class."""
        if (taken := as_mapping(part, "amounts")) is None:
            raise InputError(f"{short(part)} is no part of {self}. Pass {{label: amount}}.")
        amounts = {}
        for k, (label, given) in zip(self.values.locate(taken), taken.items()):
            try:
                amount = integer_at(given, "it") if self.group is ZZ else to_scalar(given)
                if not 0 <= amount <= self.sizes[k]:
                    raise InputError(
                        f"it is {short(amount)}. Give from 0 to {short(self.sizes[k])}."
                    )
            except InputError as error:
                raise InputError(f"The amount of {short(label)}: {error}") from error
            if amount:
                amounts[k] = amount
        return amounts

    def measure(self, part: ClassAmounts) -> Scalar:
        return self.group(sum(x * self._densities[k] for k, x in self._read_part(part).items()))

    def mass(self, part: ClassAmounts) -> Scalar:
        exact, densities = self.values.exact, self._densities
        amounts, zero = self._read_part(part).items(), self.values.zero
        if self.group is ZZ:  # f may lie in a group that has no product.
            return sum((times(int(n), exact[k], zero) for k, n in amounts), zero)
        return self.group(sum(x * densities[k] * exact[k] for k, x in amounts))

    def intersect(self, a: ClassAmounts, b: ClassAmounts) -> ClassAmounts:
        first, second = self._read_part(a), self._read_part(b)
        return self._write_part({k: min(x, second[k]) for k, x in first.items() if k in second})

    def split(self, quantities: Sequence[Scalar]) -> list[ClassAmounts]:
        return self._share_out(self.values.order()[::-1], list(self.sizes), quantities)

    def subdivide(self, part: ClassAmounts, measures: Sequence[Scalar]) -> list[ClassAmounts]:
        left = self._read_part(part)
        return self._share_out(list(left), left, measures)

    def _share_out(
        self,
        waiting: list[int],
        left: list[Scalar] | dict[int, Scalar],
        quantities: Sequence[Scalar],
    ) -> list[ClassAmounts]:
        """Fill the parts in turn from a stack of classes, and divide a class where a part ends.

        `waiting` has the positions of the classes, with the next one last. `left` has the amount
        that remains of each. Both are used up.
        """
        parts = []
        for need in map(to_scalar, quantities):
            amounts: dict[int, Scalar] = {}
            while need > 0:
                k = waiting[-1]
                available = left[k] * self._densities[k]
                if available <= need:
                    amounts[waiting.pop()], need = left[k], need - available
                else:
                    amounts[k], need = to_scalar(ratio(need, self._densities[k])), 0
                    left[k] = left[k] - amounts[k]
            parts.append(self._write_part(amounts))
        return parts

    def _by_class(self, parts: Sequence[ClassAmounts]) -> dict[int, dict[int, Scalar]]:
        """For the position of each class, give the amount that each rank takes of it."""
        shares: dict[int, dict[int, Scalar]] = {}
        for j, part in enumerate(parts):
            for k, amount in self._read_part(part).items():
                shares.setdefault(k, {})[j] = amount
        return shares

    def overlapping_pair(self, parts: Sequence[ClassAmounts]) -> tuple[int, int] | None:
        for k, shares in self._by_class(parts).items():
            if sum(shares.values()) > self.sizes[k]:
                return min(shares), max(shares)
        return None

    def overlaps(
        self, first: Sequence[ClassAmounts], second: Sequence[ClassAmounts]
    ) -> dict[tuple[int, int], ClassAmounts]:
        """Intersect two partitions class by class, matching parts of the same rank first."""
        pieces: dict[tuple[int, int], dict[int, Scalar]] = {}
        others = self._by_class(second)
        for k, mine in self._by_class(first).items():
            theirs = others[k]
            pairs = sorted(((i, j) for i in mine for j in theirs), key=lambda c: c[0] != c[1])
            for i, j in pairs:
                if common := min(mine[i], theirs[j]):
                    pieces.setdefault((i, j), {})[k] = common
                    mine[i], theirs[j] = mine[i] - common, theirs[j] - common
        return {pair: self._write_part(piece) for pair, piece in pieces.items()}


class PrefixSums(ABC):
    """The figures of the sorted partition that can be had without listing its parts."""

    _values: Responsiveness
    _starts: Sequence[Scalar]  # Where on the line each member begins, and then where the last ends.
    cuts: list[Scalar]  # Where each part begins, and then where the last ends.

    @abstractmethod
    def spans(self) -> list[range]:
        """Find for each part the span of the members that it has a share in."""

    @abstractmethod
    def masses(self) -> list[Scalar]:
        """Compute the mass of each part."""

    def majority_ranks(self) -> list[int]:
        """Find for each member, by position, the rank of the part with most of it.

        A tie goes to the lower rank.
        """
        starts, spans = self._starts, self.spans()
        # Only the ends of a span can be shared. Each gets its greatest share, and whose that is.
        majority: dict[int, tuple[Scalar, int]] = {}
        for rank, (span, (low, high)) in enumerate(zip(spans, pairwise(self.cuts))):
            for k in (span[0], span[-1]) if span else ():
                share = min(high, starts[k + 1]) - max(low, starts[k])
                if k not in majority or share > majority[k][0]:
                    majority[k] = share, rank
        # A part keeps its last member unless a later part has more of it.
        stops = [
            span[-1] + (majority[span[-1]][1] <= rank) if span else 0
            for rank, span in enumerate(spans[:-1])
        ]
        borders = [0, *accumulate(stops, max), len(starts) - 1]
        return self._values.ranks([stop - start for start, stop in pairwise(borders)])

    def extents(self) -> list[Extent | None]:
        """Find the range of f on each part, from the two ends of its span."""
        nth_smallest = self._values.nth_smallest
        return [
            Extent(nth_smallest(span[0]), nth_smallest(span[-1])) if span else None
            for span in self.spans()
        ]


class UniformPrefixSums(PrefixSums):
    """Prefix sums for members that all measure `unit`.

    The line is scaled so that each has length 1. A cut that is no integer divides a member.
    """

    def __init__(self, values: Responsiveness, unit: Scalar, quantities: Sequence[Scalar]) -> None:
        self._values, self._unit = values, unit
        self._starts = range(len(values.labels) + 1)
        self.cuts = [to_scalar(ratio(x, unit)) for x in accumulate(quantities, initial=0)]

    def spans(self) -> list[range]:
        pairs = pairwise(self.cuts)
        return [
            range(index(math.floor(a)), index(math.ceil(b))) if a < b else range(0)
            for a, b in pairs
        ]

    def masses(self) -> list[Scalar]:
        whole_members = [index(math.floor(cut)) for cut in self.cuts]
        totals = [
            total + (cut - k) * self._values.nth_smallest(k) if cut != k else total
            for cut, k, total in zip(
                self.cuts, whole_members, self._values.prefix_sums(whole_members)
            )
        ]
        masses = ((high - low) * self._unit for low, high in pairwise(totals))
        return list(map(self._values.typed_as_sum, masses, self.spans()))


class WeightedPrefixSums(PrefixSums):
    """Prefix sums for members of any measures, zero included. `measures` go by position."""

    def __init__(
        self, values: Responsiveness, measures: list[Scalar], quantities: Sequence[Scalar]
    ) -> None:
        self._values, self._measures = values, list(map(measures.__getitem__, values.order()))
        self._starts = list(accumulate(self._measures, initial=0))
        self.cuts = list(map(to_scalar, accumulate(quantities, initial=0)))

    def masses(self) -> list[Scalar]:
        exact, totals, total, done = self._values.exact_ascending(), [], 0, 0
        for cut in self.cuts:
            k = bisect_right(self._starts, cut) - 1
            total, done = total + sum(map(mul, self._measures[done:k], exact[done:k])), k
            rest = cut - self._starts[k]
            totals.append(total + rest * exact[k] if rest else total)
        masses = (high - low for low, high in pairwise(totals))
        return list(map(self._values.typed_as_sum, masses, self.spans()))

    def spans(self) -> list[range]:
        starts = self._starts
        return [
            range(bisect_right(starts, a) - 1, bisect_left(starts, b)) if a < b else range(0)
            for a, b in pairwise(self.cuts)
        ]
