"""Antiderivatives and inverses on an open interval. sympy proposes, and each is then proved."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from ordgroups.calculus.antiderivative import (
    antiderivative,
    differentiates,
    matches_enclosure,
    with_real_logarithms,
)
from ordgroups.calculus.branches import Piece, first_switch
from ordgroups.calculus.domain import finite_tiles
from ordgroups.calculus.ends import Open
from ordgroups.calculus.sets import Point, between
from ordgroups.calculus.symbolic import ask, no_closed_form, polynomial
from ordgroups.calculus.tiles import BoxFunction, Patch
from ordgroups.errors import InputError, UndecidedError
from ordgroups.inputs.expressions import Expression, build
from ordgroups.lazy import sympy
from ordgroups.reals import NOUGHT, Real, as_expression, evaluate


def primitive(g: Expression, domain: Open) -> Expression | None:
    """An F with F′ = g that is continuous inside the interval, and has limits at its ends."""
    x = domain.x
    if polynomial(g, [x]) is not None:
        return antiderivative(Piece(NOUGHT, NOUGHT, g), x)
    if first_switch(g) is not None:
        return None
    candidate = ask(lambda f: sympy.integrate(sympy.powsimp(f), x), g, share=3)
    if candidate is None or candidate.has(sympy.Integral) or first_switch(candidate) is not None:
        return None
    with suppress(InputError, UndecidedError):
        candidate = with_real_logarithms(candidate, x, between(domain.low, domain.high))
        domain.check_real(candidate)
        both = build("Add", candidate, g, evaluate=False)
        (low, _), (high, _) = domain.core(both, lambda _: True)  # Germs are continuous too.
        finite_tiles(Patch(core := BoxFunction(candidate, [x], [(low, high)])), core)
        has_limits = all(
            isinstance(domain.value(candidate, end.point), Real) for end in domain.ends
        )
        if (
            has_limits
            and matches_enclosure(candidate, Piece(low, high, g), x)
            and differentiates(candidate, g, x)
        ):
            return candidate
    return None


class Inverse:
    """The points at which a monotone function takes given values."""

    def __init__(self, g: Expression, x: Expression) -> None:
        self._g, self._x, self._y = g, x, build("Dummy", "y", real=True)

    @cached_property
    def _formulas(self) -> Sequence[Expression]:
        def solve(gap: Expression) -> Expression:
            return build("Tuple", *sympy.solve(gap, self._x, check=False, simplify=False))

        found = ask(solve, self._g - self._y, share=6)
        return () if found is None else found.args

    def at(self, value: Real, low: Point, high: Point) -> Real:
        """Raises `UndecidedError` if no closed form is found."""
        candidates = []
        if polynomial(self._g, [self._x]) is not None:
            candidates = Open(self._x, low, high).zeros(self._g - as_expression(value))
        for formula in () if candidates else self._formulas:
            with suppress(InputError, UndecidedError):
                candidates.append(evaluate(formula, {self._y: value}))
        for point in candidates:
            with suppress(InputError, UndecidedError):
                if low < point < high and evaluate(self._g, {self._x: point}) == value:
                    return point
        raise no_closed_form(self._g)
