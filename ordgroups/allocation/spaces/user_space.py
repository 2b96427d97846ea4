"""The backend for a `MeasureSpace` that a user wrote."""

from __future__ import annotations

from collections.abc import Sequence

from ordgroups._reals import Scalar
from ordgroups._support.text import short
from ordgroups.allocation.spaces.backend import Backend, Extent
from ordgroups.allocation.spaces.protocol import MeasureSpace, Part
from ordgroups.errors import InputError
from ordgroups.groups.numbers import ZZ


class UserSpaceBackend(Backend[Part]):
    """An adapter that passes each method of the protocol on to the user's space."""

    def __init__(self, space: MeasureSpace[Part]) -> None:
        self._space, self.group = space, space.group

    @property
    def whole(self) -> Part:
        return self._space.whole

    def measure(self, part: Part) -> Scalar:
        measure: Scalar = self._space.measure(part)
        return measure

    def mass(self, part: Part) -> Scalar:
        mass: Scalar = self._space.mass(part)
        return mass

    def intersect(self, a: Part, b: Part) -> Part:
        return self._space.intersect(a, b)

    def split(self, quantities: Sequence[Scalar]) -> Sequence[Part]:
        return self._space.split(list(quantities))

    def extent(self, part: Part) -> Extent:
        """Ask the space for the range of f. Over ZZ, it can also be found member by member."""
        if own := getattr(self._space, "extent", None):
            return Extent(*own(part))
        if self.group is not ZZ:
            raise InputError(
                f"{self} has no extent(part), so the range of f on a part is "
                "unknown. Add that method, as the docstring of MeasureSpace describes."
            )
        members = self.split([1] * int(self.size()))
        values = [self.mass(m) for m in members if self.measure(self.intersect(m, part))]
        return Extent(min(values), max(values))

    def __repr__(self) -> str:
        return short(self._space)
