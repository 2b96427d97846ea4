"""What the library's spaces share, and the adapter that gives it to a user's space."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import combinations
from typing import Any, Generic, NamedTuple

from ordgroups.allocation.spaces.protocol import MeasureSpace, Part
from ordgroups.allocation.treatments import read_quantities
from ordgroups.display.text import short
from ordgroups.errors import InputError
from ordgroups.frozen import Frozen
from ordgroups.groups.integers import ZZ
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.inputs.sequences import as_items


class Extent(NamedTuple):
    """The essential bounds of f on a part, and whether each is taken with positive measure."""

    least: Any
    greatest: Any
    flat_bottom: bool = True
    flat_top: bool = True


class Space(Frozen, ABC, Generic[Part]):
    """A `MeasureSpace`, with what prices, checks and proofs need besides."""

    _group: OrderedAbelianGroup[Any]

    @property
    def group(self) -> OrderedAbelianGroup[Any]:
        """Where measures lie: ZZ or RR."""
        return self._group

    @property
    @abstractmethod
    def whole(self) -> Part:
        """The part that is everything."""

    @abstractmethod
    def measure(self, part: Part) -> Any:
        """ν(part)."""

    @abstractmethod
    def mass(self, part: Part) -> Any:
        """μ(part), the integral of f over it."""

    @abstractmethod
    def intersect(self, a: Part, b: Part) -> Part:
        """What two parts have in common."""

    def split(self, quantities: Sequence[Any]) -> Sequence[Part]:
        """Cut the whole into parts of these measures, in ascending order of f."""
        given = dict(enumerate(as_items(quantities, "a list of quantities")))
        return self._split(read_quantities(given, self._group, self._size()))

    @abstractmethod
    def _split(self, quantities: Sequence[Any]) -> Sequence[Part]: ...

    @abstractmethod
    def _extent(self, part: Part) -> Extent:
        """For a part of positive measure."""

    def _size(self) -> Any:
        return self.measure(self.whole)

    def _clash(self, parts: Sequence[Part]) -> tuple[int, int] | None:
        """Two parts that share more than a null set."""
        pairs = combinations(range(len(parts)), 2)
        return next(
            (p for p in pairs if self.measure(self.intersect(*(parts[k] for k in p)))), None
        )

    def _overlaps(
        self, first: Sequence[Part], second: Sequence[Part]
    ) -> dict[tuple[int, int], Part]:
        """The common refinement of two partitions. Empty pieces may be left out."""
        return {
            (i, j): self.intersect(a, b) for i, a in enumerate(first) for j, b in enumerate(second)
        }


class Adapter(Space[Part]):
    """Passes the protocol's members on to another space."""

    def __init__(self, inner: MeasureSpace[Part]) -> None:
        self._inner = inner
        self._group = inner.group

    @property
    def whole(self) -> Part:
        return self._inner.whole

    def measure(self, part: Part) -> Any:
        return self._inner.measure(part)

    def mass(self, part: Part) -> Any:
        return self._inner.mass(part)

    def intersect(self, a: Part, b: Part) -> Part:
        return self._inner.intersect(a, b)

    def _split(self, quantities: Sequence[Any]) -> Sequence[Part]:
        return self._inner.split(list(quantities))

    def _extent(self, part: Part) -> Extent:
        if own := getattr(self._inner, "extent", None):
            return Extent(*own(part))
        if self._group is not ZZ:
            raise InputError(
                f"{short(self._inner)} has no extent(part), so the range of f on a part is "
                "unknown. Add that method, as the docstring of MeasureSpace describes."
            )
        members = self._split([1] * self._size())
        values = [self.mass(m) for m in members if self.measure(self.intersect(m, part))]
        return Extent(min(values), max(values))

    def __repr__(self) -> str:
        return short(self._inner)
