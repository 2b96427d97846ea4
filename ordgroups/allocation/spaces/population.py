"""`Population`: finitely many members under the counting measure, one by one or in classes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from ordgroups._inputs.labels import Labels, warn_of_two_spellings
from ordgroups._inputs.readers.labelled_values import LabelledValues, read_members
from ordgroups._inputs.readers.pairing import read_matching_values
from ordgroups._inputs.sequences import as_members, is_collection
from ordgroups._reals import Scalar
from ordgroups._support.frozen import FrozenDict
from ordgroups._support.lazy import numpy
from ordgroups._support.text import count, short
from ordgroups.allocation.spaces.core.finite import AmountsBackend, FiniteBackend
from ordgroups.allocation.spaces.core.interface import Space
from ordgroups.allocation.spaces.core.responsiveness import Responsiveness
from ordgroups.allocation.treatments import Treatments
from ordgroups.errors import InputError
from ordgroups.groups.conversion import require_group
from ordgroups.groups.numbers import ZZ, integer_at
from ordgroups.groups.protocol import OrderedAbelianGroup

_MISSING_CURE = "Fill it in, or leave it out, as dropna() does."
_FRACTION_CURE = "For weights that are no counts, use Cells(values, areas=weights)."

MemberTuple = tuple[Hashable, ...]  # A part: the labels of its members.


class Population(Space[Any]):
    """Members, each with a responsiveness f. A part is a tuple of members.

    Args:
        values: f for each member: a sequence, a dict, an array or a column. Values may be tuples,
            or elements of any library group. The potencies must then be integers, and the score
            lies in that group.
        counts: With these, each value stands for a class of that many equal members, and a part is
            `{class: count}`. No cost depends on the counts. They are matched with the values by
            label, or in order if they are only numbered.
        signed: Allow f to be negative. Otherwise that is taken for a mistake.
        group: The group of the values, such as one of your own. By default it is the smallest of
            the library's that holds them.

    Raises:
        InputError: A value is missing or out of range, or the counts do not match.

    >>> Population({"young": 3, "old": 1}, counts={"young": 10**9, "old": 5}).split([7, 10**9 - 2])
    [{'young': 2, 'old': 5}, {'young': 999999998}]
    """

    def __init__(
        self,
        values: object,
        counts: object = None,
        *,
        signed: bool = False,
        group: OrderedAbelianGroup[Any] | None = None,
    ) -> None:
        if group is not None:
            require_group(group, "group=")
        data = read_members(values, "members")
        warn_of_two_spellings(data.labels)
        sizes = None if counts is None else _read_counts(counts, data)
        noun = "member" if sizes is None else "class"
        f = Responsiveness(
            data.labels, data.values, noun, _MISSING_CURE, signed, any_group=True, group=group
        )
        super().__init__(MembersBackend(f) if sizes is None else _ClassesBackend(ZZ, f, sizes))


def _read_counts(counts: object, classes: LabelledValues) -> list[Scalar]:
    """Read a nonnegative integer for each class, in the order of the classes."""
    sizes: list[Scalar] = []
    for label, given in zip(classes.labels, read_matching_values(counts, classes, "counts")):
        sizes.append(
            given
            if type(given) is int
            else integer_at(given, f"The count of class {short(label)}", _FRACTION_CURE)
        )
        if sizes[-1] < 0:
            raise InputError(f"The count of class {short(label)} is negative. Pass zero or more.")
    return sizes


class _ClassesBackend(AmountsBackend):
    """The backend of a `Population` with counts."""

    def __repr__(self) -> str:
        classes = count(len(self.sizes), "class", "classes")
        return f"Population({short(self.size())} members in {classes})"


class MembersBackend(FiniteBackend[MemberTuple]):
    """The backend of a `Population` without counts. This is the setting of `ordgroups.theorems`."""

    def __init__(self, values: Responsiveness) -> None:
        super().__init__(ZZ, values, 1)

    @property
    def whole(self) -> MemberTuple:
        return tuple(self.values.labels)

    def _read_part(self, part: Iterable[Hashable]) -> list[int]:
        """Check a part, and list the positions of its members."""
        if not is_collection(part) or isinstance(part, Mapping):
            raise InputError(f"{short(part)} is no part of a population. Pass a tuple of members.")
        found = self.values.locate(as_members(part, "a part"))
        if len(set(found)) < len(found):
            member = self.values.labels[Counter(found).most_common(1)[0][0]]
            raise InputError(f"Member {short(member)} is in one part twice. Name it once.")
        return found

    def measure(self, part: MemberTuple) -> int:
        return len(self._read_part(part))

    def mass(self, part: MemberTuple) -> Scalar:
        return sum(map(self.values.exact.__getitem__, self._read_part(part)), self.values.zero)

    def intersect(self, a: MemberTuple, b: MemberTuple) -> MemberTuple:
        common = set(self._read_part(a)).intersection(self._read_part(b))
        return tuple(self.values.labels[k] for k in sorted(common))

    def split(self, quantities: Sequence[Scalar]) -> list[MemberTuple]:
        parts: list[list[Hashable]] = [[] for _ in quantities]
        for member, rank in zip(self.values.labels, self._ranks(quantities)):
            parts[rank].append(member)
        return list(map(tuple, parts))

    def overlapping_pair(self, parts: Sequence[MemberTuple]) -> tuple[int, int] | None:
        owner: dict[int, int] = {}
        for j, part in enumerate(parts):
            for k in self._read_part(part):
                if owner.setdefault(k, j) != j:
                    return owner[k], j
        return None

    def overlaps(
        self, first: Sequence[MemberTuple], second: Sequence[MemberTuple]
    ) -> dict[tuple[int, int], MemberTuple]:
        owner = {k: j for j, part in enumerate(second) for k in self._read_part(part)}
        pieces: dict[tuple[int, int], list[Hashable]] = {}
        for i, part in enumerate(first):
            for k in self._read_part(part):
                pieces.setdefault((i, owner[k]), []).append(self.values.labels[k])
        return {pair: tuple(piece) for pair, piece in pieces.items()}

    def subdivide(self, part: MemberTuple, measures: Sequence[Scalar]) -> list[MemberTuple]:
        members = iter(part)
        return [tuple(islice(members, int(n))) for n in measures]

    def _ranks(self, quantities: Sequence[Scalar]) -> list[int]:
        """Find the rank of each member's part in the sorted partition, by position."""
        return self.values.ranks([int(q) for q in quantities])

    def assignment(self, treatments: Treatments) -> Mapping[Hashable, Hashable]:
        """Give the treatment of each member in the sorted partition."""
        return Assignment(self.values, self._ranks(treatments.quantities), treatments.ranked)

    def assignment_of(self, parts: Sequence[MemberTuple], treatments: Treatments) -> object:
        """Give the treatment of each member in these parts, which need not be sorted."""
        return FrozenDict(
            (member, name) for name, part in zip(treatments.ranked, parts) for member in part
        )

    def __repr__(self) -> str:
        return f"Population({count(len(self.values.labels), 'member')})"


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

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """List the treatments in the order of the members. NumPy would take a mapping's keys."""
        if copy is False:
            raise ValueError("An assignment is a mapping, so an array of it is always a copy.")
        is_plain = set(map(type, self._names)) in ({int}, {str})
        names = numpy.array(self._names) if is_plain else numpy.fromiter(self._names, object)
        return numpy.asarray(names[numpy.asarray(self._ranks, int)], dtype)

    def __repr__(self) -> str:
        return short(self)
