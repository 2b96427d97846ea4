"""Treatments with their potencies and quantities, and results by treatment."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from ordgroups.display.text import count, short
from ordgroups.errors import InputError
from ordgroups.frozen import FrozenDict
from ordgroups.groups.protocol import OrderedAbelianGroup, convert_at
from ordgroups.groups.reals import RR
from ordgroups.inputs.columns import read_labelled
from ordgroups.reals import Scalar, scalar_at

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
    names, strengths = read_labelled(potencies, "potencies").as_lists()
    labels, amounts = read_labelled(quantities, "quantities").as_lists()
    if isinstance(names, range) and isinstance(labels, range) and len(names) != len(labels):
        raise InputError(
            f"There are {count(len(names), 'potency', 'potencies')} and "
            f"{count(len(labels), 'quantity', 'quantities')}. Give one of each for every treatment."
        )
    given = dict(zip(labels, amounts))
    potency = {t: scalar_at(s, f"The potency of {short(t)}") for t, s in zip(names, strengths)}
    for name in (*names, *labels):
        if name not in given or name not in potency:
            raise InputError(
                f"Treatment {short(name)} has no {'potency' if name in given else 'quantity'}. "
                "Give two sequences of one length, or two dicts with the same keys."
            )
    ranked = sorted(names, key=potency.__getitem__)
    checked = read_quantities({t: given[t] for t in ranked}, group, size)
    return Treatments(names, ranked, [potency[t] for t in ranked], checked)


def read_quantities(
    given: Mapping[Hashable, object], group: OrderedAbelianGroup[Scalar], size: Scalar
) -> list[Scalar]:
    """Nonnegative elements of the group that add up to the size of the space."""
    quantities = []
    for name, value in given.items():
        quantities.append(q := convert_at(group, value, f"The quantity of {short(name)}"))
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
