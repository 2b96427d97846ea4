"""Finitely many members under the counting measure. A part is a tuple of members."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from ordgroups.allocation.spaces.base import Extent, Space
from ordgroups.allocation.spaces.responsiveness import Responsiveness
from ordgroups.display.text import count, short
from ordgroups.errors import InputError
from ordgroups.groups.integers import ZZ

Part = tuple[Any, ...]


class Members(Space[Part]):
    _group = ZZ

    def __init__(self, values: Responsiveness) -> None:
        self._values = values

    @property
    def whole(self) -> Part:
        return tuple(self._values.labels)

    def _size(self) -> int:
        return len(self._values.labels)

    def _locate(self, part: Iterable[Any]) -> list[int]:
        if not isinstance(part, Iterable) or isinstance(part, str | Mapping):
            raise InputError(f"{short(part)} is no part of a population. Pass a tuple of members.")
        found = self._values.locate(part)
        if len(set(found)) < len(found):
            member = self._values.labels[Counter(found).most_common(1)[0][0]]
            raise InputError(f"Member {short(member)} is in one part twice. Name it once.")
        return found

    def measure(self, part: Part) -> int:
        return len(self._locate(part))

    def mass(self, part: Part) -> Any:
        return sum(map(self._values.exact.__getitem__, self._locate(part)))

    def intersect(self, a: Part, b: Part) -> Part:
        common = set(self._locate(a)).intersection(self._locate(b))
        return tuple(self._values.labels[k] for k in sorted(common))

    def _split(self, quantities: Sequence[int]) -> list[Part]:
        parts: list[list[Hashable]] = [[] for _ in quantities]
        for member, rank in zip(self._values.labels, self._values.ranks(quantities)):
            parts[rank].append(member)
        return list(map(tuple, parts))

    def _extent(self, part: Part) -> Extent:
        return Extent(*self._values.span(self._locate(part)))

    def _clash(self, parts: Sequence[Part]) -> tuple[int, int] | None:
        owner: dict[int, int] = {}
        for j, part in enumerate(parts):
            for k in self._locate(part):
                if owner.setdefault(k, j) != j:
                    return owner[k], j
        return None

    def _overlaps(
        self, first: Sequence[Part], second: Sequence[Part]
    ) -> dict[tuple[int, int], Part]:
        owner = {k: j for j, part in enumerate(second) for k in self._locate(part)}
        pieces: dict[tuple[int, int], list[Hashable]] = {}
        for i, part in enumerate(first):
            for k in self._locate(part):
                pieces.setdefault((i, owner[k]), []).append(self._values.labels[k])
        return {cell: tuple(piece) for cell, piece in pieces.items()}

    def __repr__(self) -> str:
        return f"Population({count(self._size(), 'member')})"


class Assignment(Mapping[Any, Any]):
    """The treatment of each member, without a dict of them all."""

    def __init__(self, values: Responsiveness, counts: Sequence[int], names: Sequence[Any]) -> None:
        self._values, self._ranks, self._names = values, values.ranks(counts), names

    def __getitem__(self, member: Any) -> Any:
        return self._names[self._ranks[self._values.position(member)]]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._values.labels)

    def __len__(self) -> int:
        return len(self._ranks)

    def __repr__(self) -> str:
        return short(self)
