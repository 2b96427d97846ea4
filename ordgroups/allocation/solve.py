"""`allocate`: the partition with the highest score, by Theorem 3.

The sorted-partition proposition cuts a space into parts of given measures on which f ascends.
Theorem 3 says that no partition scores more than this one, with the potencies ascending too. Their
plain versions are `proposition_sorted_partition.py` and `theorem_3_optimal_score.py`, in
`ordgroups/theorems/`. The solver here departs from them in four ways:

- It takes the treatments in any order, and ranks them by potency.
- It sorts a finite space once, where the proposition finds a level anew for each part. The score
  comes from prefix sums of the sorted values, so the parts are listed only on request.
- It also takes measures other than counting: classes of equal members, divisible cells, and
  formulas on a line or in a plane. There the parts are cut along level sets of f.
- Where those have no closed form, it returns a nearly optimal partition with proven bounds.

Theorem 3's argument by circuits is not needed to find the optimum. `Allocation.prove` runs it.
"""

from __future__ import annotations

from contextlib import suppress

from ordgroups._calculus import closed_form_budget
from ordgroups._reals import rational_value, scalar_at
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.allocation.result import Allocation, BoundedAllocation
from ordgroups.allocation.spaces.core.interface import MeasureSpace, Space
from ordgroups.allocation.spaces.population import Population
from ordgroups.allocation.spaces.random_variables import space_of_variable
from ordgroups.allocation.spaces.user_defined import backend_of
from ordgroups.allocation.treatments import check_treatments, read_treatments
from ordgroups.errors import InputError, UndecidedError


def allocate(
    space: object,
    potencies: object,
    quantities: object = None,
    *,
    shares: object = None,
    rtol: object = None,
    progress: bool = False,
) -> Allocation:
    """Share a space among treatments, in the given quantities, for the highest score.

    The score is Σ potency × ∫ f over the treatment's part, where f is the responsiveness. By
    Theorem 3 the optimum is the partition of the sorted-partition proposition: the stronger
    treatment goes to the more responsive. `ordgroups.theorems` has the plain versions,
    `sorted_partition` and `gains`, for the counting measure.

    Unlike those, this takes other measures, and treatments in any order. A finite space costs one
    sort. A formula without an exact answer gets proven bounds, in up to some seconds.

    Args:
        space: A `MeasureSpace`. Plain data is read as a `Population`, and a formula in a
            `sympy.stats` variable as the `Segment` under its density, or as `Cells` if its
            variables are finite.
        potencies: The strength of each treatment: a sequence, or a dict by name.
        quantities: How much there is of each, in the same form. One may be `...`, which takes the
            rest.
        shares: Proportions in any unit, in place of quantities.
        rtol: Bounds lie within `rtol × max|potency| × ∫ |f|` of each other. The default is 1e-6 on
            a line, and 1e-4 in a plane.
        progress: Show a bar on standard error.

    Returns:
        An `Allocation`, with the parts and their score.

    Raises:
        InputError: The quantities do not fill the space, or do not match the potencies.
        UndecidedError: `rtol` is out of reach. Its `.bounds` are those that were reached.

    >>> a = allocate([4, 1, 9, 6], potencies=[0, 2], quantities=[1, 3])
    >>> a.parts, a.score
    (((1,), (0, 2, 3)), 38)
    """
    # 1. Read the arguments.
    tolerance = _read_rtol(rtol)
    backend = backend_of(_read_space(space))
    total = backend.total_measure()
    given = read_treatments(potencies, quantities, shares)

    # 2. Check the hypotheses: the quantities fill the space, and the potencies can multiply f.
    treatments = check_treatments(given, total, backend.value_group, backend.is_decimal)

    # 3. Solve. An `Allocation` cuts the sorted partition on first use, so a formula is tried now.
    exact = Allocation(backend, treatments)
    is_exact = backend.is_always_exact or (total.is_exact and _has_closed_form(exact))
    solution = None if is_exact else backend.approximate(treatments, tolerance, progress)

    # 4. Report the exact optimum, or else the bounds.
    if solution is None:
        return exact
    return BoundedAllocation(backend, treatments, solution, tolerance or backend.default_rtol)


def _read_rtol(rtol: object) -> mpq | None:
    """Read the relative tolerance. `None` leaves it to the space."""
    if rtol is None:
        return None
    tolerance = rational_value(scalar_at(rtol, "rtol"))
    if tolerance is None or tolerance <= 0:
        raise InputError(f"rtol is {short(rtol)}. Pass a positive rational number, such as 1e-6.")
    return tolerance


def _read_space(space: object) -> MeasureSpace[object]:
    """Take a space as it is, and make one of a random variable or of plain data."""
    if isinstance(space, Space | MeasureSpace):
        return space
    return space_of_variable(space) or Population(space)


def _has_closed_form(allocation: Allocation) -> bool:
    """Try to compute every field exactly, within a budget. The allocation keeps what is found."""
    with suppress(UndecidedError), closed_form_budget():
        _ = allocation.parts, allocation.score, allocation.prices, allocation.is_unique
        return True
    return False
