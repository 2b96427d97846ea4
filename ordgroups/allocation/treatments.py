"""The treatments of an allocation: their names, potencies and quantities, read and ranked.

The quantities must add up to the measure of the space. The caller gives them outright, or with one
`...` for the rest, or as proportions.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import permutations
from typing import Any, NamedTuple, Protocol, TypeVar

from ordgroups._inputs.arrays import array_values
from ordgroups._inputs.exact_numbers import float_precision, has_decimals
from ordgroups._inputs.readers.labelled_values import Axis, LabelSource, read_labelled
from ordgroups._inputs.readers.pairing import match_axes
from ordgroups._reals import Scalar, ratio, scalar_at, to_real, to_scalar
from ordgroups._support.frozen import FrozenDict
from ordgroups._support.gmp import mpq
from ordgroups._support.text import count, short
from ordgroups.errors import InputError
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.inference import exact_value
from ordgroups.groups.layers import times
from ordgroups.groups.numbers import ZZ, integer_at
from ordgroups.groups.protocol import OrderedAbelianGroup

V = TypeVar("V")
V_co = TypeVar("V_co", covariant=True)
_INTEGER_CURE = "For proportions, pass them as shares=. For members that can be divided, use Cells."


class ByTreatment(Protocol[V_co]):
    """One value for each treatment, in the form in which the caller gave the treatments.

    That is a tuple for a sequence, and a read-only dict where they have names.
    """

    def __getitem__(self, treatment: Any, /) -> V_co: ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Any]: ...


class TotalMeasure(NamedTuple):
    """The measure of a whole space.

    Attributes:
        group: Where measures lie: ZZ or RR.
        size: The measure, or an estimate if it has no closed form.
        margin: A proven bound on the error of that estimate.
    """

    group: OrderedAbelianGroup[Scalar]
    size: Scalar
    margin: Scalar = 0

    @property
    def is_exact(self) -> bool:
        return not self.margin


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
        value_group: Where f lies, and so the masses and the prices. It is `None` if f is real.
    """

    names: Sequence[Hashable]
    ranked: list[Hashable]
    potencies: list[Scalar]
    quantities: list[Scalar]
    naming: LabelSource = LabelSource.POSITIONS
    error_shares: list[Scalar] | None = None
    is_decimal: bool = False
    value_group: OrderedAbelianGroup[Scalar] | None = None

    @property
    def zero(self) -> Scalar:
        """The zero of the masses and the prices."""
        return 0 if self.value_group is None else self.value_group.zero

    def exact(self, value: Any) -> Scalar:
        """Make a finite level or price exact. A user's space may give it in any type of number."""
        found: Scalar = exact_value(value) if self.value_group is None else value
        return found

    def times(self, potency: Scalar, value: Scalar) -> Scalar:
        """Multiply a value of f, or a mass, by a potency. Outside the reals that is by adding."""
        if self.value_group is None:
            return potency * value
        return times(int(potency), value, self.zero)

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
        return sum(map(self.times, self.potencies, masses), self.zero)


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
        value_group,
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


class Quantities(NamedTuple):
    """The quantities, and the fraction that each takes of any error in the total measure."""

    quantities: list[Scalar]
    error_shares: list[Scalar]


def read_quantities(given: Mapping[Hashable, object], whole: TotalMeasure) -> Quantities:
    """Convert the quantities, and check that they add up to the whole.

    One may be `...`, which takes the rest. Floats may miss the whole by their rounding, and then
    the largest quantity absorbs the difference.
    """
    group, size, _ = whole
    rest = _position_of_rest(given)
    quantities = [_read_quantity(name, value, group) for name, value in given.items()]
    total, margin = sum(quantities, group.zero), _allowed_mismatch(given, whole)
    if rest is not None and total <= size:
        absorber = rest
    elif total == size or (margin and size - margin <= total <= size + margin):
        absorber = max(range(len(quantities)), key=quantities.__getitem__, default=-1)
    else:
        raise InputError(
            f"The quantities add up to {short(total)}, and the space measures "
            f"{'' if whole.is_exact else 'about '}{short(size)}. {_cure_for_total(total, size)}"
        )
    if quantities and (rest is not None or whole.is_exact):
        quantities[absorber] = group(quantities[absorber] + size - total)
    return Quantities(quantities, [int(k == absorber) for k in range(len(quantities))])


def _position_of_rest(given: Mapping[Hashable, object]) -> int | None:
    """Find the quantity that is `...`, or return `None` if there is none."""
    rests = [k for k, value in enumerate(given.values()) if value is ...]
    if len(rests) > 1:
        raise InputError(
            "Two quantities are `...`, and only one can take the rest. Give the other, or pass "
            "shares=."
        )
    return rests[0] if rests else None


def _read_quantity(name: Hashable, value: object, group: OrderedAbelianGroup[Scalar]) -> Scalar:
    """Convert one quantity to a nonnegative element of the group. `...` counts as zero for now."""
    place, value = f"The quantity of {short(name)}", 0 if value is ... else value
    quantity: Scalar = (
        integer_at(value, place, _INTEGER_CURE) if group is ZZ else convert_at(group, value, place)
    )
    if quantity < 0:
        raise InputError(f"{place} is {short(quantity)}. Pass zero or more.")
    return quantity


def _allowed_mismatch(given: Mapping[Hashable, object], whole: TotalMeasure) -> Scalar:
    """Compute by how much the sum of the quantities may miss the whole.

    That is the margin of the whole, plus the last quarter of the bits of the coarsest float.
    """
    bits = min(filter(None, map(float_precision, given.values())), default=None)
    if not bits or whole.group is ZZ:
        return whole.margin
    trusted_bits = bits - bits // 4
    return whole.margin + whole.size * mpq(1, 1 << trusted_bits)


def _cure_for_total(total: Scalar, size: Scalar) -> str:
    """Say how to mend quantities whose total is not the size of the space."""
    if total > size:
        return f"Lower them by {short(total - size)}, or pass proportions as shares=."
    return (
        f"To leave the other {short(size - total)} untreated, add a treatment of potency 0 and "
        "quantity `...`. Or pass proportions as shares=."
    )


def read_shares(given: Mapping[Hashable, object], whole: TotalMeasure) -> Quantities:
    """Turn proportions into quantities that add up to the whole.

    Over ZZ they are rounded by the largest remainder method (Hamilton's apportionment). The shares
    come by rank, so a tie goes to the weaker treatment.
    """
    weights = []
    for name, value in given.items():
        if value is ...:
            raise InputError(
                "A share is `...`, but shares have no fixed total. Give it a number, or pass "
                "quantities."
            )
        weights.append(scalar_at(value, f"The share of {short(name)}"))
        if weights[-1] < 0:
            raise InputError(
                f"The share of {short(name)} is {short(weights[-1])}. Pass zero or more."
            )
    if not (total := sum(weights)):
        raise InputError("The shares add up to zero. Make one of them positive.")
    shares: list[Scalar] = [to_scalar(ratio(weight, total)) for weight in weights]
    exact = [share * whole.size for share in shares]
    if whole.group is not ZZ:
        return Quantities(list(map(whole.group, exact)), shares)
    counts: list[Scalar] = [math.floor(to_real(x)) for x in exact]
    by_remainder = sorted(range(len(counts)), key=lambda k: counts[k] - exact[k])
    for k in by_remainder[: int(whole.size - sum(counts))]:
        counts[k] += 1
    return Quantities(counts, shares)
