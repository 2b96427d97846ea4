"""The allocation theorem: the stronger treatment goes to the more responsive."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ordgroups.allocation.result import Allocation, BoundedAllocation
from ordgroups.allocation.spaces.base import Adapter, Space
from ordgroups.allocation.spaces.continuum import Continuum, closed_form_budget
from ordgroups.allocation.spaces.population import Population
from ordgroups.allocation.spaces.protocol import MeasureSpace
from ordgroups.allocation.treatments import read_treatments
from ordgroups.display.text import short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.protocol import convert_at
from ordgroups.groups.rationals import QQ


def allocate(
    space: object,
    potencies: object,
    quantities: object,
    *,
    rtol: object = None,
    progress: bool = False,
) -> Allocation:
    """Share a space among treatments, in the given quantities, for the highest score.

    The score is Σ potency × ∫ f over the treatment's part. `potencies` and `quantities` are
    parallel sequences, or dicts by name. Plain data in place of `space` is read as a `Population`.

    Where a `Segment` or a `Rectangle` has no exact answer, the score gets proven bounds that lie
    within rtol × max|potency| × ∫ f of each other. `rtol` defaults to 1e-6 and 1e-4.

    >>> a = allocate([4, 1, 9, 6], potencies=[0, 2], quantities=[1, 3])
    >>> a.parts, a.score
    (((1,), (0, 2, 3)), 38)
    """
    tolerance = None if rtol is None else convert_at(QQ, rtol, "rtol")
    if tolerance is not None and tolerance <= 0:
        raise InputError(f"rtol is {short(tolerance)}. Pass a positive number, such as 1e-6.")
    ground = _as_space(space)
    treatments = read_treatments(potencies, quantities, ground.group, ground._size())
    exact = Allocation(ground, treatments)
    if not isinstance(ground, Continuum):
        return exact
    with suppress(UndecidedError), closed_form_budget():
        _ = exact.parts, exact.score, exact.prices, exact.is_unique
        return exact
    return BoundedAllocation(ground, treatments, ground._estimate(treatments, tolerance, progress))


def _as_space(space: Any) -> Space[Any]:
    if not isinstance(space, Space) and not isinstance(space, MeasureSpace):
        space = Population(space)
    if type(space) is Population:
        space = space._inner
    return space if isinstance(space, Space) else Adapter(space)
