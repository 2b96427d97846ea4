"""What a space is, in three classes.

`MeasureSpace` is what Theorem 3 and the sorted-partition proposition ask of a space. `Backend` adds
what prices and proofs need, and does the work. `Space` is the base of the public classes, each of
which reads its arguments and builds a backend.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import combinations
from typing import Any, Generic, NamedTuple, Protocol, TypeVar, runtime_checkable

from ordgroups._inputs.sequences import as_items
from ordgroups._reals import Scalar
from ordgroups._support.frozen import Frozen
from ordgroups._support.gmp import mpq
from ordgroups.allocation.treatments import TotalMeasure, read_quantities
from ordgroups.groups.protocol import OrderedAbelianGroup

Part = TypeVar("Part")  # How a space represents a measurable subset of itself.
_ROUNDING = mpq(1, 10**12)  # What probabilities that were written as floats may miss 1 by.


@runtime_checkable
class MeasureSpace(Protocol[Part]):
    """A set with a measure ν and a responsiveness f ≥ 0, which can be cut at any measure.

    A space over RR may also have `extent(part)`, which returns `(least, greatest, flat_bottom,
    flat_top)`: the essential bounds of f on the part, and whether f takes each on a set of
    positive measure. Thresholds, prices, uniqueness and `verify` rest on it.

    A subclass of one of the library's spaces may override any member, and `allocate` uses its
    version. Where an inherited member no longer fits, you get a warning or an error.

    >>> from ordgroups import Population
    >>> space = Population([4, 1, 9])
    >>> isinstance(space, MeasureSpace), space.split([2, 1]), space.mass(space.whole)
    (True, [(0, 1), (2,)], 14)
    """

    @property
    def group(self) -> OrderedAbelianGroup[Any]:
        """The group in which measures lie, which is `ZZ` or `RR`."""

    @property
    def whole(self) -> Part:
        """The part that is everything."""

    def measure(self, part: Part, /) -> Any:
        """Return ν(part), the size of a part.

        Args:
            part: A part of this space, such as `whole` or one that `split` returns.
        """

    def mass(self, part: Part, /) -> Any:
        """Return μ(part), the integral of f over a part.

        Args:
            part: A part of this space, such as `whole` or one that `split` returns.
        """

    def intersect(self, a: Part, b: Part, /) -> Part:
        """Return what two parts have in common.

        Args:
            a: A part of this space.
            b: Another part of it.
        """

    def split(self, quantities: Sequence[Any], /) -> Sequence[Part]:
        """Cut the sorted partition: parts of these measures, in ascending order of f.

        Args:
            quantities: The measure of each part, starting with the part where f is least. They add
                up to the measure of `whole`.
        """


class Extent(NamedTuple):
    """The range of f on a part, null sets aside.

    Attributes:
        least: The essential infimum. It is a float only if it is infinite.
        greatest: The essential supremum. It is a float only if it is infinite.
        flat_bottom: Whether f equals `least` on a set of positive measure.
        flat_top: Whether f equals `greatest` on a set of positive measure.
    """

    least: Scalar | float
    greatest: Scalar | float
    flat_bottom: bool = True
    flat_top: bool = True

    def shares_level_with(self, above: Extent) -> bool:
        """Say whether this part and a higher one divide a plateau of f between them."""
        return self.flat_top and above.flat_bottom and self.greatest == above.least


class Backend(ABC, Generic[Part]):
    """The implementation of a space: a `MeasureSpace`, with what prices and proofs need.

    A subclass sets `group` and writes the abstract methods. The others have defaults. Wherever
    there is a part for each treatment, the parts go by rank. What only some spaces can do is in
    `FiniteBackend` and `ContinuumBackend`.

    Attributes:
        group: Where measures lie: ZZ or RR.
        value_group: Where f lies, or `None` if f is real.
        is_decimal: Whether f was written in decimals, so that results are shown in them.
        is_probability: Whether the space stands for a random variable, and so must measure 1.
    """

    group: OrderedAbelianGroup[Scalar]
    value_group: OrderedAbelianGroup[Scalar] | None = None
    is_decimal = False
    is_probability = False

    @property
    @abstractmethod
    def whole(self) -> Part:
        """The part that is everything."""

    @abstractmethod
    def measure(self, part: Part) -> Scalar:
        """Compute ν(part). Raise `InputError` if it is no part of this space."""

    @abstractmethod
    def mass(self, part: Part) -> Scalar:
        """Compute the integral of f over a part."""

    @abstractmethod
    def intersect(self, a: Part, b: Part) -> Part:
        """Find what two parts have in common."""

    @abstractmethod
    def split(self, quantities: Sequence[Scalar]) -> Sequence[Part]:
        """Cut the sorted partition. The quantities have been checked to add up to the whole."""

    @abstractmethod
    def extent(self, part: Part) -> Extent:
        """Find the range of f on a part of positive measure."""

    @abstractmethod
    def definition(self) -> object:
        """Return a value that is equal only for spaces with the same members, measure and f."""

    @property
    def underlying(self) -> Backend[Part]:
        """The backend that a user's subclass was built on. For any other space it is this one."""
        return self

    def without_caches(self) -> Backend[Part]:
        """Return the same space with nothing worked out on it yet, for a verifier."""
        return self

    def size(self) -> Scalar:
        """Compute the exact measure of the whole."""
        return self.measure(self.whole)

    def size_bounds(self) -> tuple[Scalar, Scalar]:
        """Prove bounds of the measure of the whole, without trusting `size`."""
        return (self.measure(self.whole),) * 2

    def total_measure(self) -> TotalMeasure:
        """Find what the quantities must add up to, even where `size` has no closed form."""
        return TotalMeasure(self.group, self.size())

    def overlapping_pair(self, parts: Sequence[Part]) -> tuple[int, int] | None:
        """Find the ranks of two parts that share more than a null set, or return `None`."""
        pairs = combinations(range(len(parts)), 2)
        return next(
            ((i, j) for i, j in pairs if self.measure(self.intersect(parts[i], parts[j]))), None
        )

    def overlaps(
        self, first: Sequence[Part], second: Sequence[Part]
    ) -> dict[tuple[int, int], Part]:
        """Intersect each part of one partition with each part of another.

        The keys are pairs of ranks. Empty intersections may be left out.
        """
        return {
            (i, j): self.intersect(a, b) for i, a in enumerate(first) for j, b in enumerate(second)
        }


class Space(Frozen, Generic[Part]):
    """A `MeasureSpace` that reads its arguments, and leaves the rest to a `Backend`."""

    def __init__(self, backend: Backend[Part]) -> None:
        self._backend = backend

    @property
    def group(self) -> OrderedAbelianGroup[Any]:
        """The group in which measures lie, which is `ZZ` or `RR`."""
        return self._backend.group

    @property
    def whole(self) -> Part:
        """The part that is everything."""
        return self._backend.whole

    def measure(self, part: Part) -> Any:
        """Return ν(part), the size of a part.

        Args:
            part: A part of this space, such as `whole` or one that `split` returns.
        """
        return self._backend.measure(part)

    def mass(self, part: Part) -> Any:
        """Return μ(part), the integral of f over a part.

        Args:
            part: A part of this space, such as `whole` or one that `split` returns.
        """
        return self._backend.mass(part)

    def intersect(self, a: Part, b: Part) -> Part:
        """Return what two parts have in common.

        Args:
            a: A part of this space.
            b: Another part of it.
        """
        return self._backend.intersect(a, b)

    def split(self, quantities: Sequence[object]) -> Sequence[Part]:
        """Cut the sorted partition: parts of these measures, in ascending order of f.

        Args:
            quantities: The measure of each part, starting with the part where f is least. They add
                up to the measure of `whole`.
        """
        backend, items = self._backend, as_items(quantities, "a list of quantities")
        return backend.split(
            read_quantities(dict(enumerate(items)), backend.total_measure()).quantities
        )

    def __repr__(self) -> str:
        return repr(self._backend)


def may_be_one(low: Scalar, high: Scalar) -> bool:
    """Say whether a total probability between these bounds can be 1, rounding aside."""
    return low <= 1 + _ROUNDING and high >= 1 - _ROUNDING
