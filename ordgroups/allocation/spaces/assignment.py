"""`Allocation.assignment` for a population: a read-only mapping from member to treatment."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence

from ordgroups._inputs.labels import Labels
from ordgroups._support.text import short
from ordgroups.allocation.spaces.responsiveness import Responsiveness


class Assignment(Mapping[Hashable, Hashable]):
    """The treatment of each member, looked up on demand so that no large dict is built.

    `ranks` has the rank of each member's treatment, by position, and `names` has the treatments by
    rank.
    """

    def __init__(self, values: Responsiveness, ranks: Sequence[int], names: Labels) -> None:
        self._values, self._ranks, self._names = values, ranks, names

    def __getitem__(self, member: Hashable) -> Hashable:
        return self._names[self._ranks[self._values.position(member)]]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._values.labels)

    def __len__(self) -> int:
        return len(self._ranks)

    def __repr__(self) -> str:
        return short(self)
