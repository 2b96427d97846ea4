"""The quantities of the treatments, checked to add up to the measure of the space.

The caller gives them outright, or with one `...` for the rest, or as proportions.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from ordgroups._inputs.exact_numbers import float_precision
from ordgroups._reals import Scalar, ratio, scalar_at, to_real, to_scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.numbers import ZZ, integer_at
from ordgroups.groups.protocol import OrderedAbelianGroup

_INTEGER_CURE = "For proportions, pass them as shares=. For members that can be divided, use Cells."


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
