"""The proposition: a finite set splits into parts of any given sizes, in order of value.

Let each member x have a value f(x), and let the quantities q₁, …, qₖ add up to the number of
members. Then there is a partition B₁, …, Bₖ in which Bᵢ has qᵢ members, and no value in one part
exceeds a value in a later part.

Proof. Take the least level at which the members with f ≤ level number q₁ or more. Fewer than q₁
lie strictly below it. Put those in B₁, and fill it up with members that lie on the level. No
member that is left lies below the level, so induction on k finishes the proof. ∎

This is the case of counting measure. The paper's proof also covers a finite measure without
atoms, since the set on the level can then be cut at any measure too.
"""

from collections.abc import Sequence

from ordgroups.groups.protocol import E
from ordgroups.theorems.assumptions import require_ordered, require_quantities


def sorted_partition(values: Sequence[E], quantities: Sequence[int]) -> list[list[int]]:
    """Cut the indices of `values` into parts of the given sizes, from the least values up.

    Among equal values, the earlier index goes to the earlier part.

    Args:
        values: The value f(x) of each member x = 0, 1, 2, ….
        quantities: The size of each part.

    Raises:
        ValueError: The quantities are not nonnegative integers that add up to `len(values)`.

    >>> sorted_partition([4, 1, 9, 4], [2, 0, 2])
    [[0, 1], [], [2, 3]]
    """
    require_ordered(values, "values")
    require_quantities(quantities, len(values))
    rest, parts = list(range(len(values))), []
    for quantity in quantities:
        part = lowest_members(rest, values, quantity)
        parts.append(sorted(part))
        rest = [x for x in rest if x not in part]
    return parts


def lowest_members(members: list[int], f: Sequence[E], quantity: int) -> set[int]:
    """Choose `quantity` of the members, so that none that is left has a lesser value."""
    if quantity == 0:
        return set()
    level = sorted(f[x] for x in members)[quantity - 1]
    below = [x for x in members if f[x] < level]
    on_the_level = [x for x in members if f[x] == level]
    return {*below, *on_the_level[: quantity - len(below)]}
