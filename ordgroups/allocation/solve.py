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

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Any

from ordgroups._calculus import closed_form_budget
from ordgroups._reals import Real, Scalar, ratio, rational_value, scalar_at
from ordgroups._support.gmp import mpq
from ordgroups._support.progress import progress_bar
from ordgroups._support.text import short
from ordgroups.allocation.digits import ApproximateReal
from ordgroups.allocation.duality_bounds import TiledPartition
from ordgroups.allocation.prices import cut_levels, dual_prices
from ordgroups.allocation.refinement import Refinement
from ordgroups.allocation.result import Allocation
from ordgroups.allocation.spaces.core.continuum import ContinuumBackend
from ordgroups.allocation.spaces.core.finite import FiniteBackend, PrefixSums
from ordgroups.allocation.spaces.core.interface import Backend, Extent, MeasureSpace, Space
from ordgroups.allocation.spaces.population import Population
from ordgroups.allocation.spaces.random_variables import space_of_variable
from ordgroups.allocation.spaces.user_defined import UserSubclassBackend, backend_of
from ordgroups.allocation.treatments import Treatments, check_treatments, read_treatments
from ordgroups.allocation.verify_allocation import Claims, verify_bounded, verify_exact
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.numbers import RR


def allocate(
    space: object,
    potencies: object,
    quantities: object = None,
    *,
    shares: object = None,
    signed: bool = False,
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
            variables are finite. sympy's `given` may condition the whole formula.
        potencies: The strength of each treatment: a sequence, or a dict by name.
        quantities: How much there is of each, in the same form. One may be `...`, which takes the
            rest.
        shares: Proportions in any unit, in place of quantities. Counts are rounded by largest
            remainder, and a tie goes to the weaker treatment.
        signed: Allow negative values in plain data. Otherwise they are taken for a mistake. A
            space has its own `signed`.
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
    backend = backend_of(_read_space(space, signed))
    total = backend.total_measure()
    given = read_treatments(potencies, quantities, shares)

    # 2. Check the hypotheses: the quantities fill the space, and the potencies can multiply f.
    treatments = check_treatments(given, total, backend.value_group, backend.is_decimal)

    # 3. Solve. The exact solution sorts the space by f, and cuts it when a figure is asked for.
    exact, base = ExactSolution(backend, treatments), backend.underlying
    if not isinstance(base, ContinuumBackend):  # Only a formula can lack an exact solution.
        return Allocation(exact)
    if total.is_exact and exact.find_closed_form():
        return Allocation(exact)

    # 4. Failing that, refine a partition into tiles until its proven bounds are close enough.
    if isinstance(backend, UserSubclassBackend):
        backend.warn_that_bounds_ignore_overrides()
    with progress_bar(progress, "Refining", "boxes") as advance:
        tolerance = tolerance or base.default_rtol
        partition = Refinement(base.charted_functions, treatments, tolerance).run(advance)
    return Allocation(BoundedSolution(backend, treatments, base, partition))


def _read_rtol(rtol: object) -> mpq | None:
    """Read the relative tolerance. `None` leaves it to the space."""
    if rtol is None:
        return None
    tolerance = rational_value(scalar_at(rtol, "rtol"))
    if tolerance is None or tolerance <= 0:
        raise InputError(f"rtol is {short(rtol)}. Pass a positive rational number, such as 1e-6.")
    return tolerance


def _read_space(space: object, signed: bool) -> MeasureSpace[object]:
    """Take a space as it is, and make one of a random variable or of plain data."""
    if isinstance(space, Space | MeasureSpace):
        return space
    return space_of_variable(space) or Population(space, signed=signed)


class ExactSolution:
    """The sorted partition and its figures. Each is computed when it is first asked for."""

    is_exact = True

    def __init__(self, backend: Backend[Any], treatments: Treatments) -> None:
        self.backend, self.treatments = backend, treatments

    def find_closed_form(self) -> bool:
        """Try to compute every figure within a budget, keep them, and say whether that worked."""
        with suppress(UndecidedError), closed_form_budget():
            _ = self.parts, self.score, self.prices, self.is_unique
            return True
        return False

    @cached_property
    def parts(self) -> Sequence[object]:
        return self.backend.split(self.treatments.quantities)

    @cached_property
    def masses(self) -> Sequence[Scalar]:
        if summary := self._summary():
            return [RR(x) if self.backend.group is RR else x for x in summary.masses()]
        return list(map(self.backend.mass, self.parts))

    @cached_property
    def score(self) -> Scalar | float:
        return self._as_reported(self.treatments.score(self.masses))

    @property
    def bounds(self) -> tuple[object, object]:
        return self.score, self.score

    @cached_property
    def levels(self) -> Sequence[Scalar | float]:
        return list(map(self._as_reported, cut_levels(self.treatments, self.extents)))

    @cached_property
    def level_bounds(self) -> Sequence[tuple[object, object]]:
        return [(level, level) for level in self.levels]

    @cached_property
    def prices(self) -> Sequence[Scalar | float]:
        prices = dual_prices(self.treatments, cut_levels(self.treatments, self.extents))
        return list(map(self._as_reported, prices))

    @cached_property
    def is_unique(self) -> bool:
        nonempty = [(s, e) for s, e in zip(self.treatments.potencies, self.extents) if e]
        return not any(
            weaker == stronger or low.shares_level_with(high)
            for (weaker, low), (stronger, high) in pairwise(nonempty)
        )

    def verify(self, claims: Claims) -> None:
        verify_exact(claims, self.backend, self.treatments)

    @cached_property
    def extents(self) -> list[Extent | None]:
        """The range of f on each part. It is `None` for an empty part."""
        if summary := self._summary():
            return summary.extents()
        pairs = zip(self.parts, self.treatments.quantities)
        return [self.backend.extent(part) if quantity else None for part, quantity in pairs]

    def _summary(self) -> PrefixSums | None:
        """Take prefix sums if the space is finite and f is real, which spares listing the parts."""
        if isinstance(self.backend, FiniteBackend) and self.backend.value_group is None:
            return self.backend.split_summary(self.treatments.quantities)
        return None

    def _as_reported(self, value: Scalar | float) -> Scalar | float:
        """Convert a score, level or price to the group in which it is reported. ±∞ stay floats."""
        is_infinite = isinstance(value, float) and math.isinf(value)
        return RR(value) if self.backend.group is RR and not is_infinite else value


class BoundedSolution:
    """A nearly optimal partition into tiles, with proven bounds of the optimal score.

    Its figures are estimates, which print only the digits that are sure. `formula` is the
    `underlying` backend, whose formulas the bounds were proved from.
    """

    is_exact = False
    is_unique = extents = None

    def __init__(
        self,
        backend: Backend[Any],
        treatments: Treatments,
        formula: ContinuumBackend[Any],
        partition: TiledPartition,
    ) -> None:
        self.backend, self.treatments = backend, treatments
        self._formula, self._partition = formula, partition
        self.bounds = RR(partition.low), RR(partition.high)
        self.score = ApproximateReal(partition.low, *self.bounds)

    @cached_property
    def parts(self) -> Sequence[object]:
        return self._formula.parts_of(self._partition)

    @cached_property
    def masses(self) -> Sequence[Scalar]:
        """The estimated masses, each with a margin that decides how many of its digits print.

        The margin allows for the quadrature, which was refined to `rtol`, and for mass on the wrong
        side of a cut. Such mass costs the score the step in potency there, and the score has lost
        at most the gap between its bounds.
        """
        partition, potencies = self._partition, self.treatments.potencies
        steps = [b - a for a, b in pairwise(potencies) if a != b]
        least_step = min(steps, default=abs(RR(potencies[0])) or 1)
        quadrature = partition.rtol * sum(map(abs, partition.masses))
        margin = quadrature + ratio(partition.high - partition.low, least_step)
        return [
            ApproximateReal(mass, mass - margin, mass + margin) if quantity else RR(mass)
            for mass, quantity in zip(partition.masses, self.treatments.quantities)
        ]

    @cached_property
    def levels(self) -> Sequence[Real]:
        pairs = zip(self._partition.levels, self._partition.level_bounds)
        return [ApproximateReal(level, low, high) for level, (low, high) in pairs]

    @cached_property
    def level_bounds(self) -> Sequence[tuple[object, object]]:
        def number(end: mpq | float) -> Real | float:
            return end if isinstance(end, float) else RR(end)

        return [(number(low), number(high)) for low, high in self._partition.level_bounds]

    @cached_property
    def prices(self) -> Sequence[Real]:
        """The estimated prices. Each rises with the levels below it, so their bounds bound it."""
        partition, treatments = self._partition, self.treatments
        lows, highs = ([ends[side] for ends in partition.level_bounds] for side in (0, 1))
        columns = (dual_prices(treatments, levels) for levels in (partition.levels, lows, highs))
        return [
            RR(price) if low == high else ApproximateReal(price, low, high)
            for price, low, high in zip(*columns)
        ]

    def verify(self, claims: Claims) -> None:
        verify_bounded(claims, self.backend, self.treatments, self._formula, self._partition)
