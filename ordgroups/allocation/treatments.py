"""Treatments with their potencies and quantities, and results by treatment."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from ordgroups.display.text import count, short
from ordgroups.errors import InputError
from ordgroups.frozen import FrozenDict
from ordgroups.groups.integers import ZZ, whole_at
from ordgroups.groups.protocol import OrderedAbelianGroup, convert_at
from ordgroups.groups.reals import RR
from ordgroups.inputs.arrays import array_values
from ordgroups.inputs.columns import Axis, Naming, read_labelled
from ordgroups.inputs.pairing import pair
from ordgroups.reals import Scalar, scalar_at

_WHOLE_CURE = "Count whole members, or use Cells if they can be divided."

V = TypeVar("V")
V_co = TypeVar("V_co", covariant=True)


class ByTreatment(Protocol[V_co]):
    """A tuple where treatments were given in a sequence, a read-only dict where they have names."""

    def __getitem__(self, treatment: Any, /) -> V_co: ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Any]: ...


class Treatments(NamedTuple):
    """`names` is in the caller's order. The other fields go by rank, from the weakest up."""

    names: Sequence[Hashable]
    ranked: list[Hashable]
    potencies: list[Scalar]
    quantities: list[Scalar]
    naming: Naming = Naming.POSITIONS

    def by_name(self, by_rank: Sequence[V]) -> ByTreatment[V]:
        found = dict(zip(self.ranked, by_rank))
        if isinstance(self.names, range):
            return tuple(found[name] for name in self.names)
        return FrozenDict((name, found[name]) for name in self.names)

    def score(self, masses: Iterable[Scalar]) -> Scalar:
        return sum(s * mass for s, mass in zip(self.potencies, masses))

    def by_rank(self, by_name: ByTreatment[V]) -> list[V]:
        return [by_name[name] for name in self.ranked]


def read_treatments(
    potencies: object, quantities: object, group: OrderedAbelianGroup[Scalar], size: Scalar
) -> Treatments:
    """Check and rank the treatments. Equal potencies keep the caller's order."""
    strengths, amounts = (
        read_labelled(potencies, "potencies"),
        read_labelled(quantities, "quantities"),
    )
    (axis,), (other,) = strengths.axes, amounts.axes
    _check_match(axis, other)
    order, values = (
        pair(axis, other, "the potencies and the quantities", False),
        array_values(amounts.values),
    )
    if axis.naming is Naming.POSITIONS and all(isinstance(x, str) for x in other.labels):
        axis = other if other.labels else axis
    names = axis.labels
    given = {name: values[k] for name, k in zip(names, order)}
    pairs = zip(names, array_values(strengths.values))
    potency = {t: scalar_at(s, f"The potency of {short(t)}") for t, s in pairs}
    ranked = sorted(names, key=potency.__getitem__)
    checked = read_quantities({t: given[t] for t in ranked}, group, size)
    return Treatments(names, ranked, [potency[t] for t in ranked], checked, axis.naming)


def _check_match(potencies: Axis, quantities: Axis) -> None:
    namings = {potencies.naming, quantities.naming}
    if Naming.POSITIONS in namings and Naming.KEYS not in namings:
        if len(potencies.labels) != len(quantities.labels):
            raise InputError(
                f"There are {count(len(potencies.labels), 'potency', 'potencies')} and "
                f"{count(len(quantities.labels), 'quantity', 'quantities')}. "
                "Give one of each for every treatment."
            )
        return
    strong, measured = set(potencies.labels), set(quantities.labels)
    for name in (*potencies.labels, *quantities.labels):
        if name not in strong or name not in measured:
            raise InputError(
                f"Treatment {short(name)} has no {'potency' if name in measured else 'quantity'}. "
                "Give two sequences of one length, or two dicts with the same keys."
            )


def read_quantities(
    given: Mapping[Hashable, object], group: OrderedAbelianGroup[Scalar], size: Scalar
) -> list[Scalar]:
    """Nonnegative elements of the group that add up to the size of the space."""
    quantities = []
    for name, value in given.items():
        place = f"The quantity of {short(name)}"
        q = whole_at(value, place, _WHOLE_CURE) if group is ZZ else convert_at(group, value, place)
        quantities.append(q)
        if q < 0:
            raise InputError(f"The quantity of {short(name)} is {short(q)}. Pass zero or more.")
    total = sum(quantities, group.zero)
    if total != size:
        cure = f"Lower them by {short(total - size)}."
        if total < size:
            cure = (
                f"To leave the other {short(size - total)} untreated, add a treatment of potency 0."
            )
        if group is RR and 10**6 * max(total - size, size - total) < size:
            cure += " Floats count as decimals, so write thirds and the like exactly, as '1/3'."
        raise InputError(
            f"The quantities add up to {short(total)}, and the space measures {short(size)}. {cure}"
        )
    return quantities
