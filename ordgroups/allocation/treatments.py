"""The treatments of an allocation: their names, potencies and quantities, read and ranked."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import permutations
from typing import Any, NamedTuple, Protocol, TypeVar

from ordgroups._inputs.arrays import array_values
from ordgroups._inputs.exact_numbers import has_decimals
from ordgroups._inputs.readers.labelled_values import Axis, LabelSource, read_labelled
from ordgroups._inputs.readers.pairing import match_axes
from ordgroups._reals import Scalar, scalar_at
from ordgroups._support.frozen import FrozenDict
from ordgroups._support.text import count, short
from ordgroups.allocation.quantities import TotalMeasure, read_quantities, read_shares
from ordgroups.errors import InputError
from ordgroups.groups.numbers import integer_at
from ordgroups.groups.protocol import OrderedAbelianGroup

V = TypeVar("V")
V_co = TypeVar("V_co", covariant=True)


class ByTreatment(Protocol[V_co]):
    """One value for each treatment, in the form in which the caller gave the treatments.

    That is a tuple for a sequence, and a read-only dict where they have names.
    """

    def __getitem__(self, treatment: Any, /) -> V_co: ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Any]: ...


class GivenTreatments(NamedTuple):
    """The treatments as read, before they are checked against a space.

    Attributes:
        names: The treatments, in the caller's order.
        naming: Where the names came from, such as positions or the keys of a dict.
        potencies: The potency of each treatment, by name.
        amounts: The quantity or the share of each, by name, as the caller wrote it.
        are_shares: Whether the amounts are proportions rather than quantities.
        is_decimal: Whether some of these numbers were written as decimals.
    """

    names: Sequence[Hashable]
    naming: LabelSource
    potencies: dict[Hashable, Scalar]
    amounts: dict[Hashable, object]
    are_shares: bool
    is_decimal: bool


class Treatments(NamedTuple):
    """Checked treatments, whose quantities fill a space.

    Attributes:
        names: The treatments, in the caller's order.
        ranked: The same names by rank, that is, from the least potency up.
        potencies: The potencies, by rank.
        quantities: The measure that each part must have, by rank.
        naming: Where the names came from, such as positions or the keys of a dict.
        error_shares: `None` if the measure of the space is known exactly. Otherwise the quantities
            add up to an estimate of it, and each takes this fraction of the error, by rank.
        is_decimal: Whether the problem was written in decimals, and so is shown in them.
    """

    names: Sequence[Hashable]
    ranked: list[Hashable]
    potencies: list[Scalar]
    quantities: list[Scalar]
    naming: LabelSource = LabelSource.POSITIONS
    error_shares: list[Scalar] | None = None
    is_decimal: bool = False

    def by_name(self, by_rank: Sequence[V]) -> ByTreatment[V]:
        """Put values that go by rank into the caller's order and form."""
        found = dict(zip(self.ranked, by_rank))
        if isinstance(self.names, range):
            return tuple(found[name] for name in self.names)
        return FrozenDict((name, found[name]) for name in self.names)

    def by_rank(self, by_name: ByTreatment[V]) -> list[V]:
        """List values that go by name in the order of the ranks."""
        return [by_name[name] for name in self.ranked]

    def score(self, masses: Iterable[Scalar]) -> Scalar:
        """Compute Σ potency × mass, from the masses of the parts by rank."""
        return sum(s * mass for s, mass in zip(self.potencies, masses))


def read_treatments(potencies: object, quantities: object, shares: object) -> GivenTreatments:
    """Name the treatments, and pair each potency with its quantity or its share."""
    if (quantities is None) == (shares is None):
        raise InputError(
            "Pass either quantities or shares=, and not both: quantities add up to the space, "
            "and shares are proportions of it."
        )
    potency_column = read_labelled(potencies, "potencies")
    if shares is None:
        amount_column = read_labelled(quantities, "quantities")
    else:
        amount_column = read_labelled(shares, "shares")
    (axis,), (amount_axis,) = potency_column.axes, amount_column.axes
    _check_same_treatments(axis, amount_axis)
    order = match_axes(axis, amount_axis, "the potencies and the quantities", False)
    amounts, potency_values = map(array_values, (amount_column.values, potency_column.values))
    labels = amount_axis.labels
    if axis.naming is LabelSource.POSITIONS and all(isinstance(x, str) for x in labels) and labels:
        axis = Axis([labels[k] for k in order], amount_axis.naming)  # Only the amounts have names.
    names = axis.labels
    return GivenTreatments(
        names,
        axis.naming,
        potencies={
            t: scalar_at(s, f"The potency of {short(t)}") for t, s in zip(names, potency_values)
        },
        amounts={name: amounts[k] for name, k in zip(names, order)},
        are_shares=shares is not None,
        is_decimal=has_decimals([*potency_values, *amounts]),
    )


def check_treatments(
    given: GivenTreatments,
    total: TotalMeasure,
    value_group: OrderedAbelianGroup[Scalar] | None,
    f_is_decimal: bool,
) -> Treatments:
    """Rank the treatments, and check that they suit a space of this total measure.

    Equal potencies keep the caller's order. `value_group` is where f lies, or `None` if f is real.
    """
    ranked = sorted(given.names, key=given.potencies.__getitem__)
    read = read_shares if given.are_shares else read_quantities
    quantities, error_shares = read({t: given.amounts[t] for t in ranked}, total)
    if value_group is None:
        potencies = [given.potencies[t] for t in ranked]
    else:
        potencies = _integer_potencies(given, ranked, value_group)
    return Treatments(
        given.names,
        ranked,
        potencies,
        quantities,
        given.naming,
        None if total.is_exact else error_shares,
        given.is_decimal or f_is_decimal,
    )


def _integer_potencies(
    given: GivenTreatments, ranked: Sequence[Hashable], group: OrderedAbelianGroup[Scalar]
) -> list[Scalar]:
    """List the potencies by rank as integers, since only those multiply in every group."""
    cure = f"Responsiveness in {short(group)} takes no other. Scale all the potencies alike."
    return [integer_at(given.potencies[t], f"The potency of {short(t)}", cure) for t in ranked]


def _check_same_treatments(potencies: Axis, quantities: Axis) -> None:
    """Refuse potencies and quantities that do not describe the same treatments.

    They are paired by position if one side has only positions and neither is a dict, and otherwise
    by label.
    """
    either_way = permutations((potencies, quantities))
    if any(a.coordinates and set(a.coordinates) == set(b.labels) for a, b in either_way):
        return
    namings = {potencies.naming, quantities.naming}
    if LabelSource.POSITIONS in namings and LabelSource.KEYS not in namings:
        if len(potencies.labels) != len(quantities.labels):
            raise InputError(
                f"There are {count(len(potencies.labels), 'potency', 'potencies')} and "
                f"{count(len(quantities.labels), 'quantity', 'quantities')}. "
                "Give one of each for every treatment."
            )
        return
    with_potency, with_quantity = set(potencies.labels), set(quantities.labels)
    for name in (*potencies.labels, *quantities.labels):
        if name not in with_potency or name not in with_quantity:
            missing = "potency" if name in with_quantity else "quantity"
            raise InputError(
                f"Treatment {short(name)} has no {missing}. "
                "Give two sequences of one length, or two dicts with the same keys."
            )
