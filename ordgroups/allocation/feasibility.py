"""Feasibility: do some parts form a partition of the space with the given quantities?

They do if each has the right measure and no two overlap, for then they also cover the space.
"""

from __future__ import annotations

from collections.abc import Sequence

from ordgroups._support.text import short
from ordgroups.allocation.spaces.backend import Backend
from ordgroups.allocation.spaces.protocol import Part
from ordgroups.allocation.treatments import Treatments
from ordgroups.errors import InputError


def measure_violation(
    backend: Backend[Part], treatments: Treatments, parts: Sequence[Part]
) -> str | None:
    """Describe the first part that is invalid or misses its quantity, or return `None`."""
    for name, quantity, part in zip(treatments.ranked, treatments.quantities, parts):
        try:
            measure = backend.measure(part)
        except InputError as error:
            return f"The part of treatment {short(name)} is wrong. {error}"
        if measure != quantity:
            return (
                f"The part of treatment {short(name)} measures {short(measure)}, "
                f"and its quantity is {short(quantity)}."
            )
    return None


def overlap_violation(
    backend: Backend[Part], treatments: Treatments, parts: Sequence[Part]
) -> str | None:
    """Name two parts that share more than a null set, or return `None` if there are none."""
    if (pair := backend.overlapping_pair(parts)) is None:
        return None
    first, second = (short(treatments.ranked[k]) for k in pair)
    return f"The parts of treatments {first} and {second} overlap."
