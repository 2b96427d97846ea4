"""`Allocation.verify`: check every public field against the space, trusting no cache.

Parts are *feasible* if each has its quantity and no two overlap, for then they also cover the
space. An exact allocation is optimal if its parts are feasible and satisfy complementary slackness
at its prices (see `prices`). For a bounded one, the bounds are proved again. Each check raises
`VerificationError` at the first thing that fails.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain, pairwise
from typing import Any, Protocol, TypeVar

from ordgroups._calculus import ChartedFunction, Subbox, Tile, integral
from ordgroups._reals import Real, Scalar, arithmetic, leading_digits
from ordgroups._support.gmp import mpq, standard_gmpy2
from ordgroups._support.lazy import is_instance, numpy
from ordgroups._support.text import short
from ordgroups.allocation.duality_bounds import DualityBounds, TiledPartition, are_a_tiling
from ordgroups.allocation.prices import check_complementary_slackness, cut_levels, dual_prices
from ordgroups.allocation.spaces.cells import CellsBackend
from ordgroups.allocation.spaces.core.continuum import ContinuumBackend
from ordgroups.allocation.spaces.core.interface import Backend, Extent, Part, may_be_one
from ordgroups.allocation.spaces.population import MembersBackend
from ordgroups.allocation.treatments import ByTreatment, Treatments
from ordgroups.errors import InputError, VerificationError

V = TypeVar("V")


class Claims(Protocol):
    """The fields of an `Allocation` that are read directly. Others are read by their names."""

    @property
    def parts(self) -> ByTreatment[Any]: ...
    @property
    def prices(self) -> ByTreatment[Scalar]: ...
    @property
    def assignment(self) -> object: ...


def verify_exact(claims: Claims, backend: Backend[Any], treatments: Treatments) -> None:
    """Check that an exact allocation is feasible and optimal, and that its fields are right."""
    backend = backend.without_caches()
    if backend.is_probability:
        _check_total_probability(*backend.size_bounds())
    parts = _feasible_parts(claims, backend, treatments)
    if violation := overlap_violation(backend, treatments, parts):
        raise VerificationError(violation)
    extents = [backend.extent(p) if q else None for p, q in zip(parts, treatments.quantities)]
    check_complementary_slackness(
        treatments, _by_rank(claims.prices, "prices", treatments), extents
    )
    masses = list(map(backend.mass, parts))
    score = treatments.score(masses)
    levels = cut_levels(treatments, extents)
    _check_fields_by_treatment(claims, treatments, masses, levels, list(zip(levels, levels)))
    is_unique = not _has_tie(treatments.potencies, extents)
    _check_fields(claims, score=score, bounds=(score, score), is_exact=True, is_unique=is_unique)
    if isinstance(space := backend.underlying, MembersBackend | CellsBackend):
        _check_assignment(claims.assignment, space.assignment_of(parts, treatments))


def _check_assignment(claim: Any, right: Any) -> None:
    """Check that a claimed assignment has the container, labels and items of the right one."""
    if isinstance(right, Mapping | Sequence):
        agree = isinstance(claim, Mapping | Sequence) and right == claim
    elif is_instance(right, "numpy", "ndarray"):
        agree = type(claim) is type(right) and numpy.array_equal(right, claim)
    else:  # pandas or xarray
        agree = type(claim) is type(right) and right.equals(claim)
    if not agree:
        raise VerificationError("The assignment is not that of the parts.")


def _has_tie(potencies: Sequence[Scalar], extents: Sequence[Extent | None]) -> bool:
    """Say whether two neighbouring parts could trade members and keep the score.

    They can if their potencies agree, or if both hold a set of positive measure on one level of f.
    """
    nonempty = [(s, extent) for s, extent in zip(potencies, extents) if extent]
    return any(
        s == t or (low.greatest == high.least and low.flat_top and high.flat_bottom)
        for (s, low), (t, high) in pairwise(nonempty)
    )


def verify_bounded(
    claims: Claims,
    backend: Backend[Part],
    treatments: Treatments,
    formula: ContinuumBackend[Part],
    partition: TiledPartition,
) -> None:
    """Check that a bounded allocation reports this partition, and prove its bounds again."""
    fresh = formula.without_caches()
    if fresh.is_probability:
        _check_total_probability(*fresh.size_bounds())
    meets_quantities = isinstance(formula.density, Real)  # Otherwise only to within rtol.
    parts = (
        _feasible_parts(claims, backend, treatments)
        if meets_quantities
        else _by_rank(claims.parts, "parts", treatments)
    )
    if parts != formula.parts_of(partition):
        raise VerificationError("The parts are not those that the bounds were proved for.")
    bounds = partition.low, partition.high
    _check_fields(claims, bounds=bounds, score=partition.low, is_exact=False, is_unique=None)
    _prove_bounds(fresh.charted_functions, treatments, partition, meets_quantities)
    _check_fields_by_treatment(
        claims, treatments, partition.masses, partition.levels, partition.level_bounds
    )


@standard_gmpy2()
def _prove_bounds(
    functions: Sequence[ChartedFunction],
    treatments: Treatments,
    partition: TiledPartition,
    meets_quantities: bool,
) -> None:
    """Enclose f on every tile afresh, and derive all the bounds of a partition again."""
    ops = arithmetic(partition.bits)
    parts = _enclose_tiles(functions, partition)
    if sorted(partition.levels) != partition.levels:
        raise VerificationError("The thresholds are not in order.")
    for part, mass in zip(parts, partition.masses):
        least, greatest = integral(ops, part)
        if not (least <= mass + partition.mass_step and mass <= greatest):
            raise VerificationError(f"One of the masses, {short(mass)}, is outside its bounds.")
    proved = DualityBounds(ops, parts, treatments, partition.levels, meets_quantities)
    if not meets_quantities and mpq(proved.measure_error()) > partition.rtol * mpq(proved.size[1]):
        raise VerificationError(
            "The measures of the parts miss their quantities by more than rtol."
        )
    pairs = zip(partition.level_bounds, proved.level_bounds())
    if not all(a <= c and d <= b for (a, b), (c, d) in pairs):
        raise VerificationError("The bounds of a threshold do not hold what is proved.")
    least, greatest = proved.bounds()
    if not (partition.low <= least and greatest <= partition.high):
        raise VerificationError(
            f"The bounds {short(partition.low)} and {short(partition.high)} do not hold what is "
            f"proved, from {float(least):.12g} to {float(greatest):.12g}."
        )


def _enclose_tiles(
    functions: Sequence[ChartedFunction], partition: TiledPartition
) -> list[list[Tile]]:
    """Check that the boxes tile the space, and make the tiles of each part from them anew."""
    shapes = partition.shapes
    patches = [function.patch(k, partition.bits) for k, function in enumerate(functions)]
    by_patch: list[list[Subbox]] = [[] for _ in patches]
    for k, shape in chain.from_iterable(shapes):
        by_patch[k].append(shape)
    if not all(are_a_tiling(boxes, len(patches[0].whole)) for boxes in by_patch):
        raise VerificationError("The parts overlap, or do not cover the space.")
    parts = [[tile for k, box in part if (tile := patches[k].tile(box))] for part in shapes]
    if list(map(len, parts)) != list(map(len, shapes)):
        raise VerificationError("f has no finite enclosure on one of the boxes.")
    return parts


def _check_total_probability(low: Scalar, high: Scalar) -> None:
    if not may_be_one(low, high):
        raise VerificationError(
            f"The whole measures about {leading_digits(low)}, and that of a random variable "
            "should be 1."
        )


def _feasible_parts(claims: Claims, backend: Backend[Part], treatments: Treatments) -> list[Part]:
    """List the claimed parts by rank, after checking that each measures its quantity."""
    parts: list[Part] = _by_rank(claims.parts, "parts", treatments)
    if violation := measure_violation(backend, treatments, parts):
        raise VerificationError(violation)
    return parts


def _by_rank(values: ByTreatment[V], name: str, treatments: Treatments) -> list[V]:
    """List the values of a claimed field by rank, after checking that each treatment has one."""
    keys = values if isinstance(values, Mapping) else range(len(values))
    if set(keys) != set(treatments.names):
        raise VerificationError(f"The {name} are not one for each treatment.")
    return treatments.by_rank(values)


def _check_fields_by_treatment(
    claims: Claims,
    treatments: Treatments,
    masses: Sequence[Scalar],
    levels: Sequence[Scalar | float],
    level_bounds: Sequence[object],
) -> None:
    """Check the measures, masses, thresholds and prices against those that were recomputed."""
    nonempty = [rank for rank, quantity in enumerate(treatments.quantities) if quantity]
    _check_fields(
        claims,
        measures=treatments.by_name(treatments.quantities),
        masses=treatments.by_name(masses),
        thresholds=tuple(levels[rank - 1] for rank in nonempty[1:]),
        threshold_bounds=tuple(level_bounds[rank - 1] for rank in nonempty[1:]),
        prices=treatments.by_name(dual_prices(treatments, levels)),
    )


def _check_fields(claims: Claims, **expected: object) -> None:
    """Check that each named field has the given value."""
    for name, value in expected.items():
        if (claimed := getattr(claims, name)) != value:
            raise VerificationError(f".{name} is {short(claimed)}, and should be {short(value)}.")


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
