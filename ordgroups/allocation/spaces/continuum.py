"""What `Segment` and `Rectangle` share: reading their arguments, and the proven bounds."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from itertools import chain

from ordgroups.allocation.certificate import Estimate, are_a_tiling, score_bounds
from ordgroups.allocation.refinement import Refinement
from ordgroups.allocation.spaces.formulas import read_formula, read_range
from ordgroups.allocation.spaces.ground import Approximation, Ground
from ordgroups.allocation.spaces.protocol import Part
from ordgroups.allocation.treatments import Treatments
from ordgroups.calculus import BoxFunction, Patch, Shape, integral
from ordgroups.display.progress import progress_bar
from ordgroups.display.text import short
from ordgroups.errors import InputError, VerificationError
from ordgroups.gmp import mpq
from ordgroups.groups.protocol import convert_at
from ordgroups.groups.reals import RR
from ordgroups.inputs.expressions import describe
from ordgroups.reals import (
    Real,
    arithmetic,
    enclosure,
    ratio,
    to_fraction,
    to_scalar,
)


class Continuum(Ground[Part]):
    """A box with a formula for f. `smooth` covers it, each with the formula that holds there."""

    group = RR
    is_always_exact = False
    name: str
    default_rtol: mpq
    smooth: list[BoxFunction]

    def __init__(self, f: object, ranges: Sequence[object], density: object) -> None:
        symbols, sides = zip(*map(read_range, ranges))
        if len(set(symbols)) < len(symbols):
            raise InputError(f"Both ranges are for {symbols[0]}. Use two symbols.")
        self.function = BoxFunction(read_formula(f, symbols), symbols, sides)
        self._density = convert_at(RR, density, "The density must be one constant")
        if self._density <= 0:
            raise InputError(f"The density is {self._density}. Pass a positive number.")

    def fresh(self) -> Continuum[Part]:
        return self

    def size(self) -> Real:
        return self._density * RR(self.function.volume)

    @abstractmethod
    def parts_of(self, estimate: Estimate) -> list[Part]: ...

    @abstractmethod
    def holds(self, part: Part, point: object) -> bool: ...

    def part_at(self, point: object, parts: Sequence[Part]) -> int:
        for rank, part in enumerate(parts):
            if self.holds(part, point):
                return rank
        raise InputError(f"The point {short(point)} lies outside {self}. Pass one inside.")

    def approximate(
        self, treatments: Treatments, rtol: mpq | None, progress: bool
    ) -> Approximation[Part]:
        with progress_bar(progress, "Refining", "boxes") as advance:
            density = to_scalar(self._density)
            search = Refinement(self.smooth, treatments, density, rtol or self.default_rtol)
            return _Tiling(self, search.run(advance))

    def __repr__(self) -> str:
        f, symbols, sides = self.function
        ranges = "".join(f", ({x}, {low}, {high})" for x, (low, high) in zip(symbols, sides))
        density = "" if self._density == 1 else f", density={self._density}"
        return f"{self.name}({describe(f)}{ranges}{density})"


class _Tiling(Approximation[Part]):
    def __init__(self, space: Continuum[Part], estimate: Estimate) -> None:
        self._space, self._estimate = space, estimate
        self.low, self.high = estimate.low, estimate.high
        self.levels, self.masses = estimate.levels, estimate.masses

    def parts(self) -> list[Part]:
        return self._space.parts_of(self._estimate)

    def check(self, treatments: Treatments, low: Real, high: Real) -> None:
        """Enclose every tile afresh, and derive the bounds again."""
        estimate, density = self._estimate, to_scalar(self._space._density)
        ops = arithmetic(estimate.bits)
        patches = [Patch(f, k, ops.bits) for k, f in enumerate(self._space.fresh().smooth)]
        by_patch: list[list[Shape]] = [[] for _ in patches]
        for k, shape in chain.from_iterable(estimate.shapes):
            by_patch[k].append(shape)
        if not all(are_a_tiling(shapes, len(patches[0].whole)) for shapes in by_patch):
            raise VerificationError("The parts overlap, or do not cover the space.")
        parts = [[t for k, s in part if (t := patches[k].tile(s))] for part in estimate.shapes]
        if list(map(len, parts)) != list(map(len, estimate.shapes)):
            raise VerificationError("f has no finite enclosure on one of the boxes.")
        if sorted(estimate.levels) != estimate.levels:
            raise VerificationError("The thresholds are not in order.")
        for part, mass in zip(parts, self.masses):
            least, greatest = ops.mul(integral(ops, part), enclosure(density, ops.bits))
            if not (least <= mass + estimate.grain and mass <= greatest):
                raise VerificationError(f"One of the masses, {short(mass)}, is outside its bounds.")
        volumes = [ratio(q, density) for q in treatments.quantities]
        proved = score_bounds(
            ops, parts, treatments.potencies, list(map(to_scalar, volumes)), estimate.levels
        )
        proved = ops.mul(proved, enclosure(density, ops.bits))
        if not (to_fraction(low) <= proved[0] and proved[1] <= to_fraction(high)):
            raise VerificationError(
                f"The bounds {low} and {high} do not hold what is proved, from "
                f"{proved[0]:.12g} to {proved[1]:.12g}."
            )
