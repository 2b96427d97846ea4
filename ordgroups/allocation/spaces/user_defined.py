"""Spaces that a user wrote: a `MeasureSpace` of their own, or a subclass of one of ours.

`backend_of` wraps each in a `Backend`, so that the rest of the package treats all spaces alike.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

from ordgroups._reals import Scalar
from ordgroups._support.text import count, short
from ordgroups.allocation.spaces.core.interface import Backend, Extent, MeasureSpace, Part, Space
from ordgroups.allocation.treatments import TotalMeasure
from ordgroups.errors import InputError, UndecidedError, warn
from ordgroups.groups.numbers import ZZ

# The members of `MeasureSpace`, with the optional `extent`. A user's subclass may replace them.
_OVERRIDABLE = ("group", "whole", "measure", "mass", "intersect", "split", "extent")


def backend_of(space: MeasureSpace[Part]) -> Backend[Part]:
    """Find the backend of a space, or wrap a user's space in one.

    If a user's subclass of one of our spaces replaces some methods, the backend calls those.
    """
    if not isinstance(space, Space):
        return UserSpaceBackend(space)
    backend: Backend[Part] = space._backend
    overrides = [
        name
        for name in _OVERRIDABLE
        if getattr(type(space), name, None) is not getattr(Space, name, None)
    ]
    return UserSubclassBackend(space, backend, overrides) if overrides else backend


class UserSpaceBackend(Backend[Part]):
    """An adapter that passes each method of the protocol on to the user's space."""

    def __init__(self, space: MeasureSpace[Part]) -> None:
        self._space, self.group = space, space.group

    @property
    def whole(self) -> Part:
        return self._space.whole

    def definition(self) -> object:
        return self._space

    def measure(self, part: Part) -> Scalar:
        measure: Scalar = self._space.measure(part)
        return measure

    def mass(self, part: Part) -> Scalar:
        mass: Scalar = self._space.mass(part)
        return mass

    def intersect(self, a: Part, b: Part) -> Part:
        return self._space.intersect(a, b)

    def split(self, quantities: Sequence[Scalar]) -> Sequence[Part]:
        parts = list(self._space.split(list(quantities)))
        if len(parts) < len(quantities):
            raise InputError(
                f"The split of {self} returned {count(len(parts), 'part')}. Return one for each "
                "quantity, an empty one for a quantity of zero."
            )
        return parts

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


class UserSubclassBackend(UserSpaceBackend[Part]):
    """An adapter that asks the subclass for the protocol, and the `inherited` backend for the rest.

    `overrides` names the members that the subclass replaces. Where an inherited answer cannot
    follow one of them, the user gets a warning or an error.
    """

    def __init__(
        self, space: MeasureSpace[Part], inherited: Backend[Part], overrides: Sequence[str]
    ) -> None:
        super().__init__(space)
        self._inherited, self.overrides = inherited, overrides
        self._name = type(space).__name__
        self.is_decimal, self.value_group = inherited.is_decimal, inherited.value_group

    @property
    def underlying(self) -> Backend[Part]:
        return self._inherited

    def without_caches(self) -> UserSubclassBackend[Part]:
        return UserSubclassBackend(self._space, self._inherited.without_caches(), self.overrides)

    def total_measure(self) -> TotalMeasure:
        if {"group", "whole", "measure"}.intersection(self.overrides):
            with suppress(UndecidedError):  # Then the answer is bounded, with a warning.
                whole = super().total_measure()
                if "split" not in self.overrides and whole.size != self._inherited.size():
                    raise self._needs_split()
                return whole
        return self._inherited.total_measure()

    def split(self, quantities: Sequence[Scalar]) -> Sequence[Part]:
        if "split" in self.overrides:
            return super().split(quantities)
        parts = self._inherited.split(quantities)
        if "measure" in self.overrides and list(map(self.measure, parts)) != list(quantities):
            raise self._needs_split()
        if "whole" in self.overrides and any(
            self.measure(self.intersect(part, self.whole)) != self.measure(part) for part in parts
        ):
            raise self._needs_split()
        if "mass" in self.overrides and not self._only_rescales_mass(parts):
            warn(
                f"{self._name} overrides mass, but its parts are still cut in the order of the "
                "values that it was built with. Override split as well."
            )
        return parts

    def _needs_split(self) -> InputError:
        """Make the error for overrides that the inherited `split` does not fit."""
        return InputError(
            f"{self._name} overrides {', '.join(self.overrides)}, and the split that it inherits "
            "does not give parts of the right measures. Override split as well."
        )

    def _only_rescales_mass(self, parts: Sequence[Part]) -> bool:
        """Say whether the masses of these parts are one positive multiple of the inherited ones."""
        pairs = [(self.mass(part), self._inherited.mass(part)) for part in parts]
        if self.value_group is not None or not any(old for _, old in pairs):
            return all(new == old for new, old in pairs)
        first_new, first_old = next(pair for pair in pairs if pair[1])
        are_proportional = all(new * first_old == old * first_new for new, old in pairs)
        return are_proportional and first_new * first_old > 0

    def extent(self, part: Part) -> Extent:
        if "extent" in self.overrides:
            return super().extent(part)
        if "mass" in self.overrides and self.mass(part) != self._inherited.mass(part):
            warn(
                f"{self._name} overrides mass, but thresholds and prices still come from the "
                "values that it was built with. Add extent(part), as MeasureSpace describes."
            )
        return self._inherited.extent(part)

    def overlapping_pair(self, parts: Sequence[Part]) -> tuple[int, int] | None:
        return self._inherited.overlapping_pair(parts)

    def overlaps(
        self, first: Sequence[Part], second: Sequence[Part]
    ) -> dict[tuple[int, int], Part]:
        if "intersect" in self.overrides:
            if not isinstance(self.whole, Mapping):
                return super().overlaps(first, second)
            warn(
                f"{self._name} overrides intersect, which a proof does not use on parts of the "
                "form {class: amount}. To have it used, write a MeasureSpace of your own."
            )
        return self._inherited.overlaps(first, second)

    def warn_that_bounds_ignore_overrides(self) -> None:
        """Announce that a bounded solution cannot follow the overrides."""
        warn(
            f"{self._name} overrides {', '.join(self.overrides)}, but there is no exact answer, "
            "and bounds are proved from the formulas alone. Put the change into f or the density."
        )
