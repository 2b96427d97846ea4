"""What `Segment` and `Rectangle` share: reading their arguments, and the proven bounds."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any

from ordgroups.allocation.certificate import Estimate, score_bounds
from ordgroups.allocation.refinement import Mesh
from ordgroups.allocation.spaces.base import Space
from ordgroups.allocation.spaces.protocol import Part
from ordgroups.allocation.treatments import Treatments
from ordgroups.calculus.tiles import Field, Patch, share
from ordgroups.display.progress import progress_bar
from ordgroups.display.text import short
from ordgroups.errors import InputError, VerificationError
from ordgroups.gmp import mpq
from ordgroups.groups.protocol import convert_at
from ordgroups.groups.reals import RR
from ordgroups.inputs.numbers import to_rational, to_sympy_rational
from ordgroups.lazy import is_instance, sympy
from ordgroups.reals import Real, signs
from ordgroups.reals.bridge import check_depth, describe
from ordgroups.reals.element import enclosure
from ordgroups.reals.intervals import arithmetic
from ordgroups.reals.scalars import ratio, to_scalar

_CLOSED_FORM_BITS = 4096


def closed_form_budget() -> AbstractContextManager[None]:
    """A search for an exact answer gives up early, since bounds are there to fall back on."""
    return RR.budget(min(_CLOSED_FORM_BITS, signs.current_budget()))


class Continuum(Space[Part]):
    """A box with a formula for f. `_fields` cover it, each with the formula that holds there."""

    _group = RR
    _default_rtol: mpq
    _fields: list[Field]

    def __init__(self, f: object, ranges: Sequence[Any], density: object) -> None:
        symbols, sides = zip(*map(_read_range, ranges))
        if len(set(symbols)) < len(symbols):
            raise InputError(f"Both ranges are for {symbols[0]}. Use two symbols.")
        self._field = Field(_read_formula(f, symbols), symbols, sides)
        self._density = convert_at(RR, density, "The density must be one constant")
        if self._density <= 0:
            raise InputError(f"The density is {self._density}. Pass a positive number.")

    def _size(self) -> Real:
        return self._density * RR(self._field.volume)

    @abstractmethod
    def _parts_of(self, estimate: Estimate) -> list[Part]: ...

    @abstractmethod
    def _holds(self, part: Part, point: Any) -> bool: ...

    def _part_at(self, point: object, parts: Sequence[Part]) -> int:
        for rank, part in enumerate(parts):
            if self._holds(part, point):
                return rank
        raise InputError(f"The point {short(point)} lies outside {self}. Pass one inside.")

    def _estimate(self, treatments: Treatments, rtol: mpq | None, progress: bool) -> Estimate:
        with progress_bar(progress, "Refining", "boxes") as advance:
            mesh = Mesh(self._fields, rtol or self._default_rtol, advance)
            density = to_scalar(self._density)
            return mesh.estimate(treatments.potencies, treatments.quantities, density)

    def _check(self, estimate: Estimate, treatments: Treatments, low: Real, high: Real) -> None:
        """Enclose every tile afresh, and derive the bounds again."""
        ops = arithmetic(estimate.bits)
        patches = [Patch(field, k, ops.bits) for k, field in enumerate(self._fields)]
        covered = [mpq(0)] * len(patches)
        for part in estimate.shapes:
            for k, shape in part:
                covered[k] += share(shape)
        parts = [[t for k, s in part if (t := patches[k].tile(s))] for part in estimate.shapes]
        enclosed = list(map(len, parts)) == list(map(len, estimate.shapes))
        if (
            not enclosed
            or any(total != 1 for total in covered)
            or sorted(estimate.levels) != estimate.levels
        ):
            raise VerificationError(
                "The boxes do not cover the space, or their levels are not in order."
            )
        volumes = [ratio(q, self._density) for q in treatments.quantities]
        proved = score_bounds(
            ops, parts, treatments.potencies, list(map(to_scalar, volumes)), estimate.levels
        )
        proved = ops.mul(proved, enclosure(to_scalar(self._density), ops.bits))
        if not (to_scalar(low) <= proved[0] and proved[1] <= to_scalar(high)):
            raise VerificationError(
                f"The bounds {low} and {high} do not hold what is proved, from "
                f"{proved[0]:.12g} to {proved[1]:.12g}."
            )

    def __repr__(self) -> str:
        f, symbols, sides = self._field
        ranges = "".join(f", ({x}, {low}, {high})" for x, (low, high) in zip(symbols, sides))
        density = "" if self._density == 1 else f", density={self._density}"
        return f"{type(self).__name__}({describe(f)}{ranges}{density})"


def _read_range(given: Any) -> tuple[Any, tuple[Real, Real]]:
    is_triple = isinstance(given, tuple | list) or is_instance(given, "sympy", "Tuple")
    if not (is_triple and len(given) == 3 and is_instance(given[0], "sympy", "Symbol")):
        raise InputError(f"{short(given)} is no range. Pass (x, low, high) with a sympy Symbol x.")
    x = given[0]
    low, high = (convert_at(RR, end, f"A limit of {x}") for end in given[1:])
    if low >= high:
        raise InputError(
            f"The limits of {x}, from {low} to {high}, are reversed or equal. Put the lower first."
        )
    return x, (low, high)


def _read_formula(f: Any, symbols: Sequence[Any]) -> Any:
    if not is_instance(f, "sympy", "Expr") or is_instance(f, "sympy", "Lambda"):
        if callable(f):
            raise InputError(
                "f is a Python callable, and nothing can be proved about one. Write it as a sympy "
                "expression, or sample it and pass the values to Cells."
            )
        return convert_at(RR, f, "f must be a sympy expression or a number")._sympy_()
    check_depth(f)
    if stray := min(map(str, f.free_symbols - set(symbols)), default=None):
        twin = " Its namesake in the limits has other assumptions." * (stray in map(str, symbols))
        raise InputError(
            f"f holds the symbol {short(stray)}, which has no range.{twin} Substitute a value."
        )
    plain = {x: to_sympy_rational(to_rational(x)) for x in f.atoms(sympy.Float)}
    # sympy takes a bare symbol for complex, so that Abs(exp(x)) becomes exp(re(x)).
    for node in f.atoms(sympy.re, sympy.im, sympy.conjugate):
        if node.args[0] in symbols:
            plain[node] = sympy.S.Zero if isinstance(node, sympy.im) else node.args[0]
    return f.xreplace(plain)
